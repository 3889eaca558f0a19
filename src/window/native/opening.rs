//! Opening an event loop and a window.

use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::Window;

use super::wayland;
use crate::gpu;
use crate::window::WindowError;
use crate::window::surface::Display;

pub fn event_loop() -> Result<EventLoop<()>, WindowError> {
    EventLoop::new().map_err(|error| {
        // winit's message starts with a place in its own source.
        let error = error.to_string();
        let cause = error
            .split_once(".rs:")
            .and_then(|(_, rest)| rest.split_once(": "))
            .map_or(&*error, |(_, cause)| cause);
        WindowError::Display(cause.trim_end_matches('.').to_owned())
    })
}

/// A window that is to be opened.
pub struct Opening<'a> {
    pub title: &'a str,
    pub size: winit::dpi::Size,
    /// Part of the description of the adapter to use.
    pub adapter: Option<&'a str>,
    pub has_vsync: bool,
}

impl Opening<'_> {
    pub fn open(self, event_loop: &ActiveEventLoop) -> Result<Display, WindowError> {
        let display = Box::new(event_loop.owned_display_handle());
        let instance = wgpu::Instance::new(
            wgpu::InstanceDescriptor::new_with_display_handle_from_env(display),
        );
        let adapters = gpu::adapters(&instance, self.adapter).map_err(WindowError::window)?;
        let (limit, (width, height)) = (
            adapters[0].limits().max_texture_dimension_2d,
            <(u32, u32)>::from(self.size.to_physical::<u32>(1.0)),
        );
        if width.max(height) > limit {
            return Err(WindowError::Window(format!(
                "{width}x{height} is over this adapter's texture limit of {limit}"
            )));
        }
        let attributes =
            wayland::named(Window::default_attributes(), self.title).with_inner_size(self.size);
        let window = event_loop.create_window(attributes).map_err(WindowError::window)?;
        let present_mode = if self.has_vsync {
            wgpu::PresentMode::AutoVsync
        } else {
            wgpu::PresentMode::AutoNoVsync
        };
        pollster::block_on(Display::new(window.into(), instance, &adapters, present_mode))
    }
}
