//! The threads and renderers of this process.
//!
//! A forked child inherits its parent's memory, but neither its threads nor a usable GPU device.
//! So nothing runs on rayon's global pool, and a child starts afresh: what it inherited is neither
//! used nor dropped.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Duration;

use ellipsograph::{Backend, Error, Renderer, gpu, wgpu};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

/// How long a call goes on before it looks for Ctrl-C, which takes the GIL.
const PATIENCE: Duration = Duration::from_millis(50);
/// How many threads may become a pool of their own. Each leaks a few kilobytes.
const LONE_THREADS: usize = 64;

pub struct Process {
    id: u32,
    is_forked: bool,
    pool: OnceLock<Result<ThreadPool, String>>,
    /// What one call passes on to the next, for the sake of its allocations and pipelines. Each is
    /// kept with the back end that was asked for.
    idle: Mutex<Vec<(Backend, Renderer)>>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Raises `KeyboardInterrupt` after Ctrl-C.
#[expect(clippy::redundant_closure_for_method_calls, reason = "the method fixes a lifetime")]
fn check_signals() -> PyResult<()> {
    Python::attach(|py| py.check_signals())
}

impl Process {
    /// It takes the GIL, as `os.fork` does, so that no child inherits the lock held.
    pub fn current(_: Python<'_>) -> &'static Self {
        static LATEST: Mutex<Option<&Process>> = Mutex::new(None);
        let (id, mut latest) = (std::process::id(), lock(&LATEST));
        let is_forked = latest.take_if(|process| process.id != id).is_some();
        latest.get_or_insert_with(|| {
            Box::leak(Box::new(Self {
                id,
                is_forked,
                pool: OnceLock::new(),
                idle: Mutex::default(),
            }))
        })
    }

    fn pool(&self) -> PyResult<&ThreadPool> {
        let start = || ThreadPoolBuilder::new().build().map_err(|error| error.to_string());
        self.pool.get_or_init(start).as_ref().map_err(|cause| {
            PyRuntimeError::new_err(format!(
                "cannot start threads ({cause}); try RAYON_NUM_THREADS=1"
            ))
        })
    }

    /// Runs `work`, which may use rayon. If it `is_small` it stays on this thread, as it would be
    /// done before another woke.
    pub fn run<T: Send>(&self, is_small: bool, work: impl FnOnce() -> T + Send) -> PyResult<T> {
        Ok(if is_small && can_work_alone() { work() } else { self.pool()?.install(work) })
    }

    /// Runs `work`, and on Ctrl-C sets the flag that it is given and waits for it to give up.
    pub fn run_interruptibly<T: Send>(
        &self,
        work: impl FnOnce(&AtomicBool) -> T + Send,
    ) -> PyResult<T> {
        let (is_interrupted, (sender, receiver)) = (&AtomicBool::new(false), mpsc::channel());
        self.pool()?.in_place_scope(|scope| {
            scope.spawn(move |_| drop(sender.send(work(is_interrupted))));
            loop {
                match receiver.recv_timeout(PATIENCE) {
                    Err(RecvTimeoutError::Timeout) => {
                        check_signals().inspect_err(|_| is_interrupted.store(true, Relaxed))?;
                    }
                    // With no answer the work has panicked, which the scope passes on.
                    answer => {
                        return answer.map_err(|error| PyRuntimeError::new_err(error.to_string()));
                    }
                }
            }
        })
    }

    /// A renderer that no other call is using.
    pub fn take_renderer(&self, backend: Backend) -> Result<Renderer, Error> {
        let mut idle = lock(&self.idle);
        if let Some(at) = idle.iter().rposition(|(asked, _)| *asked == backend) {
            return Ok(idle.swap_remove(at).1);
        }
        drop(idle);
        match backend {
            Backend::Auto if self.is_forked => Renderer::new(Backend::Cpu),
            Backend::Gpu if self.is_forked => open_gpu_after_fork(),
            _ => Renderer::new(backend),
        }
    }

    pub fn keep_renderer(&self, backend: Backend, renderer: Renderer) {
        lock(&self.idle).push((backend, renderer));
    }
}

/// Makes the calling thread a pool of one, for good, unless too many have been.
fn can_work_alone() -> bool {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let become_a_pool = || {
        ThreadPoolBuilder::new().num_threads(1).use_current_thread().build().map(std::mem::forget)
    };
    rayon::current_thread_index().is_some()
        || (COUNT.fetch_add(1, Relaxed) < LONE_THREADS && become_a_pool().is_ok())
}

/// Only Vulkan can start anew. GL and Metal keep state for the whole process, and hang or abort.
fn open_gpu_after_fork() -> Result<Renderer, Error> {
    let mut descriptor = wgpu::InstanceDescriptor::new_without_display_handle_from_env();
    descriptor.backends &= wgpu::Backends::VULKAN;
    let open = || {
        let adapters = gpu::adapters(&wgpu::Instance::new(descriptor), None)?;
        let (device, queue) = gpu::open_device(&adapters[0])?;
        Renderer::on_device(&device, &queue)
    };
    open().map_err(|cause| {
        Error::Gpu(format!(
            "a forked process needs a Vulkan device of its own ({cause}); \
             give backend=\"auto\", or start processes with the \"spawn\" method"
        ))
    })
}
