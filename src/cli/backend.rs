//! Opening the back end that the options ask for.

use clap::Args;

use super::usage::{UsageError, named};
use crate::cli::report;
use crate::{Backend, Error, Renderer, gpu};

/// What does the drawing.
#[derive(Args, Clone)]
pub struct BackendArguments {
    /// What draws. auto uses the CPU, unless the job is large enough to gain from a hardware GPU. gpu uses the best adapter, even a software one, and never falls back to the CPU
    #[arg(long, default_value = "auto", value_parser = named(Backend::all()), help_heading = "Back end")]
    pub backend: Backend,
    /// Part of an adapter's line in `ellipsograph adapters`; `WGPU_BACKEND` is honoured too
    #[arg(long, value_name = "NAME", help_heading = "Back end")]
    pub adapter: Option<String>,
}

/// The adapters that match `name`, best first.
pub fn adapters(name: Option<&str>) -> Result<Vec<wgpu::Adapter>, Error> {
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    gpu::adapters(&wgpu::Instance::new(descriptor), name)
}

fn on_adapter(adapter: &wgpu::Adapter) -> Result<Renderer, Error> {
    let (device, queue) = gpu::open_device(adapter)?;
    Renderer::on_device(&device, &queue)
}

/// What `open` makes of each adapter in turn. One that will not open is named and passed over.
pub fn opened<T>(
    adapters: impl IntoIterator<Item = wgpu::Adapter>,
    mut open: impl FnMut(&wgpu::Adapter) -> Result<T, Error>,
) -> impl Iterator<Item = T> {
    adapters.into_iter().filter_map(move |adapter| open(&adapter).inspect_err(report_unopened).ok())
}

pub fn report_unopened(error: &Error) {
    report::note(format_args!("warning: {error}"));
}

impl BackendArguments {
    pub fn uses_gpu(&self) -> bool {
        matches!(self.backend, Backend::Auto | Backend::Gpu)
    }

    pub fn check(&self) -> Result<(), UsageError> {
        if self.adapter.is_some() && !self.uses_gpu() {
            return Err(UsageError(format!(
                "--adapter does not go with --backend {}",
                self.backend.name()
            )));
        }
        Ok(())
    }

    /// Naming an adapter is asking for it, so `auto` then takes a software one too.
    pub fn open(&self) -> Result<Renderer, Error> {
        if self.adapter.is_none() && self.backend != Backend::Gpu {
            return Renderer::new(self.backend);
        }
        match opened(adapters(self.adapter.as_deref())?, on_adapter)
            .next()
            .ok_or_else(gpu::none_opened)
        {
            Ok(renderer) if self.backend == Backend::Auto => Ok(renderer.with_cpu_fallback()),
            Err(failure) if self.backend == Backend::Auto => {
                report_fallback(&failure);
                Renderer::new(Backend::Cpu)
            }
            opened => opened,
        }
    }
}

pub fn report_fallback(failure: &Error) {
    report::note(format_args!("warning: {failure}; fell back to the cpu back end"));
}

/// "cpu", or "gpu" and its adapter.
pub fn describe(renderer: &Renderer) -> String {
    let name = renderer.backend().name();
    renderer.adapter().map_or_else(|| name.to_owned(), |adapter| format!("{name}, {adapter}"))
}
