//! A screen for a browser without WebGPU.

use std::sync::Arc;

use winit::window::Window;

use crate::window::composition::Composition;
use crate::window::renderers::Gpu;
use crate::window::session::Screen;
use crate::{Error, Image};

pub struct PlainScreen {
    pub window: Arc<Window>,
    pub show: Box<dyn Fn(&Image)>,
}

impl Screen for PlainScreen {
    fn window(&self) -> Option<&Window> {
        Some(&self.window)
    }

    fn gpu(&self) -> Option<(&wgpu::Device, &wgpu::Queue)> {
        None
    }

    fn present(
        &mut self,
        composition: &Composition<'_>,
        _: Option<&mut Gpu>,
    ) -> Result<bool, Error> {
        (self.show)(&composition.on_cpu()?);
        Ok(true)
    }
}
