//! Finding a GPU and opening it.

use wgpu::{
    Adapter, AdapterInfo, Backends, Device, DeviceType, DownlevelFlags, Instance, Limits, Queue,
};

use crate::Error;

/// The adapters that run compute shaders, best first; never none.
///
/// With a `name`, only those whose [description](describe) contains it, in any letter case.
///
/// ```
/// use ellipsograph::{gpu, wgpu};
///
/// let instance = wgpu::Instance::new(wgpu::InstanceDescriptor::new_without_display_handle_from_env());
/// assert!(gpu::adapters(&instance, Some("no such card")).is_err());
/// ```
///
/// # Errors
/// There is no such adapter, or `WGPU_BACKEND` is misspelt.
pub fn adapters(instance: &Instance, name: Option<&str>) -> Result<Vec<Adapter>, Error> {
    // wgpu passes over an unknown name in silence.
    if let Ok(names) = std::env::var("WGPU_BACKEND")
        && let Some(unknown) =
            names.split(',').find(|name| Backends::from_comma_list(name).is_empty())
    {
        return Err(Error::UnknownGraphicsApi(unknown.to_owned()));
    }
    let mut found = pollster::block_on(instance.enumerate_adapters(Backends::all()));
    found.retain(|adapter| {
        adapter.get_downlevel_capabilities().flags.contains(DownlevelFlags::COMPUTE_SHADERS)
    });
    if found.is_empty() {
        return Err(Error::NoAdapter);
    }
    found.sort_by_cached_key(|adapter| rank(&adapter.get_info()));
    let Some(name) = name else { return Ok(found) };

    let description = |adapter: &Adapter| describe(&adapter.get_info());
    let available = found.iter().map(description).collect();
    found.retain(|adapter| description(adapter).to_lowercase().contains(&name.to_lowercase()));
    if found.is_empty() {
        return Err(Error::UnknownAdapter { name: name.to_owned(), available });
    }
    Ok(found)
}

fn rank(info: &AdapterInfo) -> (u8, bool) {
    let kind = match info.device_type {
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        DeviceType::VirtualGpu | DeviceType::Other => 2,
        DeviceType::Cpu => 3,
    };
    (kind, info.backend == wgpu::Backend::Gl)
}

/// An adapter's name, its graphics API and whether it is software, for people to read.
pub fn describe(info: &AdapterInfo) -> String {
    let kind = if info.device_type == DeviceType::Cpu { "software" } else { "hardware" };
    format!("{} [{}, {kind}]", info.name, info.backend)
}

/// Opens a device with no optional feature and downlevel limits, but for the adapter's
/// full texture size.
///
/// # Errors
/// The driver refuses.
pub fn open_device(adapter: &Adapter) -> Result<(Device, Queue), Error> {
    let request = adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("ellipsograph"),
        required_limits: Limits::downlevel_defaults().using_resolution(adapter.limits()),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    });
    pollster::block_on(request).map_err(|error| Error::Gpu(error.to_string()))
}
