//! Opening an event loop and a window.

use std::sync::OnceLock;

use winit::error::EventLoopError;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::Window;

use super::wayland;
use crate::gpu;
use crate::window::WindowError;
use crate::window::events::printable;
use crate::window::surface::Surface;

/// The process's one event loop.
pub fn event_loop() -> Result<EventLoop<()>, WindowError> {
    // winit refuses a second try even if the first failed, and then the first cause is the true one.
    static FIRST_FAILURE: OnceLock<WindowError> = OnceLock::new();
    let builder = &mut EventLoop::builder();
    // The default menu's Cmd+Q would end the process inside `run`. We close the window on that key.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(builder, false);
    builder.build().map_err(|error| {
        if matches!(error, EventLoopError::RecreationAttempt) {
            let second = || {
                WindowError::window("a program can run only one, and this one has run one before")
            };
            return FIRST_FAILURE.get().cloned().unwrap_or_else(second);
        }
        // winit's message starts with a place in its own source.
        let error = error.to_string();
        let cause = error
            .split_once(".rs:")
            .and_then(|(_, rest)| rest.split_once(": "))
            .map_or(&*error, |(_, cause)| cause);
        FIRST_FAILURE
            .get_or_init(|| WindowError::Display(cause.trim_end_matches('.').to_owned()))
            .clone()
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
    pub fn open(self, event_loop: &ActiveEventLoop) -> Result<Surface, WindowError> {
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
        let attributes = wayland::named(Window::default_attributes(), &printable(self.title))
            .with_inner_size(self.size);
        let window = event_loop.create_window(attributes).map_err(WindowError::window)?;
        let present_mode = if self.has_vsync {
            wgpu::PresentMode::AutoVsync
        } else {
            wgpu::PresentMode::AutoNoVsync
        };
        pollster::block_on(Surface::new(window.into(), instance, &adapters, present_mode))
    }
}
