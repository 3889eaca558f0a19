//! Finding a GPU and opening it.

use wgpu::{
    Adapter, AdapterInfo, Backends, Device, DeviceType, DownlevelFlags, Features, Instance, Limits,
    Queue,
};

use super::platform::block_on;
use crate::error::Error;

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
    block_on(adapters_async(instance, name))
}

/// The async form of [`adapters`]. A browser offers one adapter at most.
///
/// # Errors
/// As for [`adapters`].
pub async fn adapters_async(
    instance: &Instance,
    name: Option<&str>,
) -> Result<Vec<Adapter>, Error> {
    check_environment()?;
    let mut found = instance.enumerate_adapters(Backends::all()).await;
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

/// Refuses a misspelt `WGPU_BACKEND`, which wgpu passes over in silence.
pub(crate) fn check_environment() -> Result<(), Error> {
    let Ok(names) = std::env::var("WGPU_BACKEND") else { return Ok(()) };
    let unknown = names.split(',').find(|name| Backends::from_comma_list(name).is_empty());
    unknown.map_or(Ok(()), |name| Err(Error::UnknownGraphicsApi(name.to_owned())))
}

/// Whether an adapter runs on the CPU. wgpu takes some that do for hardware.
pub fn is_software(info: &AdapterInfo) -> bool {
    info.device_type == DeviceType::Cpu || has_a_software_name(&info.name)
}

fn has_a_software_name(name: &str) -> bool {
    let names = ["softpipe", "llvmpipe", "swiftshader", "software rasterizer", "basic render"];
    names.iter().any(|software| name.to_lowercase().contains(software))
}

fn rank(info: &AdapterInfo) -> (u8, bool) {
    let kind = match info.device_type {
        _ if is_software(info) => 3,
        DeviceType::DiscreteGpu => 0,
        DeviceType::IntegratedGpu => 1,
        _ => 2,
    };
    (kind, info.backend == wgpu::Backend::Gl)
}

/// An adapter's name, its graphics API and whether it is software, for people to read.
pub fn describe(info: &AdapterInfo) -> String {
    let kind = if is_software(info) { "software" } else { "hardware" };
    format!("{} [{}, {kind}]", info.name, info.backend)
}

/// Opens a device with no optional feature and downlevel limits, but for the adapter's
/// full texture size.
///
/// # Errors
/// The driver refuses. The error names the adapter.
pub fn open_device(adapter: &Adapter) -> Result<(Device, Queue), Error> {
    open_device_with(adapter, Features::empty())
}

/// The async form of [`open_device`].
///
/// # Errors
/// As for [`open_device`].
pub async fn open_device_async(adapter: &Adapter) -> Result<(Device, Queue), Error> {
    request_device(adapter, Features::empty()).await
}

/// [`open_device`], with those of the `wanted` features that the adapter has.
///
/// # Errors
/// As for [`open_device`].
pub fn open_device_with(adapter: &Adapter, wanted: Features) -> Result<(Device, Queue), Error> {
    block_on(request_device(adapter, wanted))
}

async fn request_device(adapter: &Adapter, wanted: Features) -> Result<(Device, Queue), Error> {
    let request = adapter.request_device(&wgpu::DeviceDescriptor {
        label: Some("ellipsograph"),
        required_features: wanted & adapter.features(),
        required_limits: Limits::downlevel_defaults().using_resolution(adapter.limits()),
        memory_hints: wgpu::MemoryHints::MemoryUsage,
        ..Default::default()
    });
    request.await.map_err(|error| {
        Error::Gpu(format!("cannot open {}: {error}", describe(&adapter.get_info())))
    })
}

#[cfg(feature = "conformance")]
pub(crate) fn none_opened() -> Error {
    Error::Gpu("no adapter could be opened".to_owned())
}

/// What `open` makes of the first of `candidates` that it accepts. If it accepts none, the
/// error gives every cause.
pub(crate) async fn open_first<C, T, F: Future<Output = Result<T, Error>>>(
    candidates: impl IntoIterator<Item = C>,
    mut open: impl FnMut(C) -> F,
) -> Result<T, Error> {
    let mut causes = Vec::new();
    for candidate in candidates {
        match open(candidate).await {
            Err(Error::Gpu(cause)) => causes.push(cause),
            outcome => return outcome,
        }
    }
    Err(if causes.is_empty() { Error::NoAdapter } else { Error::Gpu(causes.join("; ")) })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn software_is_known_by_its_name() {
        assert!(["softpipe", "Microsoft Basic Render Driver"].into_iter().all(has_a_software_name));
        assert!(!has_a_software_name("AMD Radeon RX 6800 (RADV NAVI21)"));
    }

    #[test]
    fn an_adapter_that_will_not_open_is_passed_over() {
        let open =
            async |name: &str| if name == "c" { Ok(3) } else { Err(Error::Gpu(name.into())) };
        let first = |names: &[&'static str]| block_on(open_first(names.iter().copied(), open));
        assert_eq!(first(&["a", "c", "b"]), Ok(3));
        assert_eq!(first(&["a", "b"]), Err(Error::Gpu("a; b".to_owned())));
        assert_eq!(first(&[]), Err(Error::NoAdapter));
    }
}
