//! What a window needs on Wayland, and nothing elsewhere.

use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::ActiveEventLoop;
use winit::window::WindowAttributes;

/// With the `app_id` by which a compositor's rules know it. On X11 that is its class.
pub fn named(attributes: WindowAttributes, name: &str) -> WindowAttributes {
    let attributes = attributes.with_title(name);
    #[cfg(all(unix, not(target_vendor = "apple")))]
    let attributes =
        winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, name, name);
    attributes
}

/// Keeps a new window at the size in physical pixels that it was opened with. A compositor may
/// tell its scale only once it shows, and would then multiply its size by that.
#[derive(Default)]
pub struct FirstSize(Option<PhysicalSize<u32>>);

impl FirstSize {
    pub fn new(event_loop: &ActiveEventLoop, size: (u32, u32)) -> Self {
        Self(is_wayland(event_loop).then(|| size.into()))
    }

    pub fn see(&mut self, event: &mut WindowEvent) {
        match event {
            WindowEvent::ScaleFactorChanged { scale_factor, inner_size_writer } => {
                if let Some(size) = self.0.take() {
                    // It fails only once the event is over.
                    let _ = inner_size_writer.request_inner_size(holding(size, *scale_factor));
                }
            }
            WindowEvent::Resized(size) => self.0 = self.0.filter(|first| first == size),
            _ => {}
        }
    }
}

/// The smallest window that holds `size`, as windows here are whole in logical pixels.
fn holding(size: PhysicalSize<u32>, scale: f64) -> PhysicalSize<u32> {
    let LogicalSize { width, height } = size.to_logical::<f64>(scale);
    LogicalSize::new(width.ceil(), height.ceil()).to_physical(scale)
}

#[cfg(all(unix, not(target_vendor = "apple")))]
fn is_wayland(event_loop: &ActiveEventLoop) -> bool {
    winit::platform::wayland::ActiveEventLoopExtWayland::is_wayland(event_loop)
}

#[cfg(not(all(unix, not(target_vendor = "apple"))))]
fn is_wayland(_: &ActiveEventLoop) -> bool {
    false
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_pixel_is_cut_off_at_any_scale() {
        let sizes: [(u32, u32); 4] =
            [1.0, 1.5, 2.0, 3.0].map(|scale| holding((400, 301).into(), scale).into());
        assert_eq!(sizes, [(400, 301), (401, 302), (400, 302), (402, 303)]);
    }
}
