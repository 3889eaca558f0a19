//! The adapters that GPU tests run on.

use std::io::Write;
use std::sync::OnceLock;

use ellipsograph::{Renderer, gpu, wgpu};

pub const SKIP_VARIABLE: &str = "ELLIPSOGRAPH_SKIP_GPU";

/// Whether the GPU tests were turned off. Each test that asks says so, past the harness's capture.
pub fn is_skipped() -> bool {
    let is_skipped = std::env::var_os(SKIP_VARIABLE).is_some_and(|value| value == "1");
    if is_skipped {
        let test = std::thread::current().name().unwrap_or("a test").to_owned();
        let notice = format!("{test}: GPU part SKIPPED, as {SKIP_VARIABLE}=1\n");
        std::io::stderr().write_all(notice.as_bytes()).unwrap();
    }
    is_skipped
}

/// Every adapter present. With none the test fails, unless it is told to skip.
pub fn adapters() -> &'static [wgpu::Adapter] {
    static ADAPTERS: OnceLock<Vec<wgpu::Adapter>> = OnceLock::new();
    if is_skipped() {
        return &[];
    }
    ADAPTERS.get_or_init(new_adapters)
}

fn new_adapters() -> Vec<wgpu::Adapter> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    gpu::adapters(&wgpu::Instance::new(descriptor), None).unwrap_or_else(|error| {
        panic!(
            "{error}\nRun scripts/test, which installs mesa-vulkan-drivers, libegl1, libgles2 \
             and libgl1-mesa-dri, or set {SKIP_VARIABLE}=1."
        )
    })
}

/// As [`devices`], but on adapters that no other test has. Under GL, wgpu's devices on one adapter share
/// a vertex array binding, so dropping any of them stops the render passes of all.
pub fn lone_devices() -> Vec<(wgpu::Device, wgpu::Queue)> {
    let adapters = if is_skipped() { Vec::new() } else { new_adapters() };
    open_all(&adapters, &wgpu::Limits::downlevel_defaults())
}

/// A new device on every adapter, with downlevel limits and no optional feature.
pub fn devices() -> Vec<(wgpu::Device, wgpu::Queue)> {
    devices_with(&wgpu::Limits::downlevel_defaults())
}

pub fn devices_with(limits: &wgpu::Limits) -> Vec<(wgpu::Device, wgpu::Queue)> {
    open_all(adapters(), limits)
}

fn open_all(adapters: &[wgpu::Adapter], limits: &wgpu::Limits) -> Vec<(wgpu::Device, wgpu::Queue)> {
    let descriptor =
        wgpu::DeviceDescriptor { required_limits: limits.clone(), ..Default::default() };
    let open =
        |adapter: &wgpu::Adapter| pollster::block_on(adapter.request_device(&descriptor)).unwrap();
    adapters.iter().map(open).collect()
}

pub fn renderers_with(limits: &wgpu::Limits) -> Vec<Renderer> {
    devices_with(limits)
        .iter()
        .map(|(device, queue)| Renderer::on_device(device, queue).unwrap())
        .collect()
}
