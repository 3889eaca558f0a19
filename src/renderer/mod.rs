//! From ellipses to pixels in main memory, on any back end.

pub(crate) mod cost;
#[cfg(feature = "gpu")]
mod device;

use std::fmt;

#[cfg(not(feature = "gpu"))]
use pollster::block_on;

use self::cost::Cost;
use crate::cpu::Cpu;
use crate::error::Error;
#[cfg(feature = "gpu")]
use crate::gpu::block_on;
use crate::reference;
use crate::scene::names::names;
use crate::scene::{Canvas, Ellipse, Image, Scene, Source};

/// Looking for adapters and compiling pipelines takes from 0.4 to several seconds. So
/// [`Backend::Auto`] keeps to the CPU until a GPU would have saved this much.
#[cfg(feature = "gpu")]
const OPENING_NS: f64 = 1e9;

/// What does the drawing. All give identical pixels.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Backend {
    /// The CPU, until a GPU would have saved about a second over this renderer's draws, the
    /// one at hand included. From then on a hardware GPU, unless there is none or it fails.
    #[default]
    Auto,
    /// The best adapter that opens, even a software one. It never falls back.
    Gpu,
    /// All cores, with the SIMD instructions that they have.
    Cpu,
    /// The plain midpoint walk that the others are tested against. Slow.
    Reference,
}

names!(Backend, "back end": Auto = "auto", Gpu = "gpu", Cpu = "cpu", Reference = "reference");

/// Draws scenes into main memory. Keep one for many images: it holds on to its
/// device, pipelines and allocations.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Paint, Renderer};
///
/// let cells = [Ellipse::new(20.0, 12.0, 9.5, 4.0).with_angle(30.0).with_paint(Paint::Interior)];
/// let canvas = Canvas::new(40, 24)?.with_mode(Mode::Label);
/// let mask = Renderer::new(Backend::Cpu)?.render(&cells, &canvas)?;
/// assert_eq!(mask.pixel(20, 12), Some(1));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
pub struct Renderer {
    engine: Engine,
    /// Its allocations also serve a GPU that falls back.
    cpu: Cpu,
    /// Renderers for strips that are drawn side by side, which are kept for their allocations.
    #[cfg_attr(target_family = "wasm", expect(dead_code, reason = "a browser has one thread"))]
    lanes: Vec<Self>,
    gpu_failure: Option<Error>,
}

/// What draws next.
enum Engine {
    Reference,
    Cpu,
    /// The CPU, with the time that a GPU would have saved so far.
    #[cfg(feature = "gpu")]
    Undecided {
        saving_ns: f64,
    },
    #[cfg(feature = "gpu")]
    Gpu(device::Device),
}

impl Renderer {
    /// Opens a back end. `WGPU_BACKEND` limits the graphics APIs that are tried.
    ///
    /// # Errors
    /// [`Backend::Gpu`] finds no adapter or can open none, or `WGPU_BACKEND` is misspelt.
    pub fn new(backend: Backend) -> Result<Self, Error> {
        Ok(Self::with(match backend {
            Backend::Reference => Engine::Reference,
            Backend::Cpu => Engine::Cpu,
            #[cfg(feature = "gpu")]
            Backend::Gpu => Engine::Gpu(block_on(device::Device::open(true))?),
            #[cfg(feature = "gpu")]
            Backend::Auto => {
                crate::gpu::check_environment()?;
                Engine::Undecided { saving_ns: 0.0 }
            }
            #[cfg(not(feature = "gpu"))]
            Backend::Gpu => {
                return Err(Error::Gpu(
                    "ellipsograph was built without its `gpu` feature".to_owned(),
                ));
            }
            #[cfg(not(feature = "gpu"))]
            Backend::Auto => Engine::Cpu,
        }))
    }

    fn with(engine: Engine) -> Self {
        Self { engine, cpu: Cpu::new(), lanes: Vec::new(), gpu_failure: None }
    }

    /// The back end that drew last, or that would draw a small scene now; never [`Backend::Auto`].
    pub fn backend(&self) -> Backend {
        match self.engine {
            Engine::Reference => Backend::Reference,
            #[cfg(feature = "gpu")]
            Engine::Gpu(_) => Backend::Gpu,
            _ => Backend::Cpu,
        }
    }

    /// The description of the adapter that draws, if one does, as `gpu::describe` gives it.
    pub fn adapter(&self) -> Option<String> {
        #[cfg(feature = "gpu")]
        return self.adapter_info().as_ref().map(crate::gpu::describe);
        #[cfg(not(feature = "gpu"))]
        None
    }

    /// Whether [`Backend::Auto`] has yet to look for a GPU, because the work so far was too small to
    /// be worth the time that opening one takes.
    pub fn is_undecided(&self) -> bool {
        match self.engine {
            #[cfg(feature = "gpu")]
            Engine::Undecided { .. } => true,
            _ => false,
        }
    }

    /// Why the renderer gave up the GPU for the CPU, if it did.
    pub fn gpu_failure(&self) -> Option<&Error> {
        self.gpu_failure.as_ref()
    }

    /// Draws `ellipses`, in order, on a new image.
    ///
    /// # Errors
    /// An ellipse is invalid, memory ran out, or the GPU failed.
    pub fn render(&mut self, ellipses: &[Ellipse], canvas: &Canvas) -> Result<Image, Error> {
        block_on(self.draw_image(&Source::new(ellipses)?, canvas))
    }

    /// [`render`](Self::render) for a prepared scene.
    ///
    /// # Errors
    /// Memory ran out, or the GPU failed.
    pub fn render_scene(&mut self, scene: &Scene, canvas: &Canvas) -> Result<Image, Error> {
        block_on(self.draw_image(&scene.source(), canvas))
    }

    /// Draws into the caller's `pixels`, which are laid out as in an [`Image`]. Colours are
    /// premultiplied there; [`render_over_rgba8`](Self::render_over_rgba8) draws over a photo's bytes.
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};
    ///
    /// let mut totals = [7, 7];
    /// let canvas = Canvas::new(2, 1)?.with_mode(Mode::Count).keeping_pixels();
    /// let point = Ellipse::circle(1.0, 0.0, 0.0);
    /// Renderer::new(Backend::Cpu)?.render_into(&[point], &canvas, &mut totals)?;
    /// assert_eq!(totals, [7, 8]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    ///
    /// # Errors
    /// An ellipse is invalid or `pixels` has the wrong length, in which case no pixel
    /// changes; or the GPU failed.
    pub fn render_into(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        block_on(self.draw(&Source::new(ellipses)?, canvas, pixels))
    }

    /// [`render_into`](Self::render_into) for a prepared scene.
    ///
    /// # Errors
    /// `pixels` has the wrong length, in which case none changes; or the GPU failed.
    pub fn render_scene_into(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        block_on(self.draw(&scene.source(), canvas, pixels))
    }

    async fn draw_image(&mut self, source: &Source<'_>, canvas: &Canvas) -> Result<Image, Error> {
        let mut image = Image::zeroed(canvas)?;
        self.draw(source, &canvas.clearing_pixels(), &mut image.pixels).await?;
        Ok(image)
    }

    async fn draw(
        &mut self,
        source: &Source<'_>,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        canvas.require_len(pixels.len())?;
        if self.is_undecided() {
            self.decide(saving_ns(source, canvas)).await;
        }
        self.draw_on_engine(source, canvas, pixels).await
    }

    /// Lets [`Backend::Auto`] count work that is yet to come, on which a GPU would save so much.
    pub(crate) fn expect(&mut self, saving_ns: f64) {
        // A browser cannot wait for an adapter here, and goes on with the CPU.
        let _ = block_on(async {
            self.decide(saving_ns).await;
            Ok::<(), Error>(())
        });
    }

    /// Draws work that [`expect`](Self::expect) has counted. `pixels` has the size of `canvas`.
    pub(crate) fn draw_as_decided(
        &mut self,
        source: &Source<'_>,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        block_on(self.draw_on_engine(source, canvas, pixels))
    }

    /// So many renderers on the CPU, to draw side by side.
    #[cfg(not(target_family = "wasm"))]
    pub(crate) fn lanes(&mut self, count: usize) -> &mut [Self] {
        self.lanes.resize_with(count.max(self.lanes.len()), || Self::with(Engine::Cpu));
        &mut self.lanes[..count]
    }

    /// Looks for a hardware GPU, once one would have saved more time than opening it takes.
    #[cfg_attr(
        not(feature = "gpu"),
        expect(clippy::unused_async, unused_variables, reason = "there is no GPU to find")
    )]
    async fn decide(&mut self, more_ns: f64) {
        #[cfg(feature = "gpu")]
        if let Engine::Undecided { saving_ns } = &mut self.engine {
            *saving_ns += more_ns;
            if *saving_ns >= OPENING_NS {
                self.engine = self.hardware().await;
            }
        }
    }

    #[cfg_attr(not(feature = "gpu"), expect(clippy::unused_async, reason = "only a GPU waits"))]
    async fn draw_on_engine(
        &mut self,
        source: &Source<'_>,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        match &mut self.engine {
            Engine::Reference => reference::draw(source, canvas, pixels),
            #[cfg(feature = "gpu")]
            Engine::Gpu(device) => {
                if let Some(failure) = device.draw(source, canvas, pixels, &mut self.cpu).await? {
                    (self.engine, self.gpu_failure) = (Engine::Cpu, Some(failure));
                }
                Ok(())
            }
            _ => self.cpu.draw(source, canvas, pixels),
        }
    }
}

#[cfg(feature = "gpu")]
impl Renderer {
    /// The async form of [`new`](Self::new), which a browser needs for [`Backend::Gpu`].
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Ellipse, Error, Image, Renderer};
    ///
    /// async fn draw(ellipses: &[Ellipse]) -> Result<Image, Error> {
    ///     let mut renderer = Renderer::new_async(Backend::Auto).await?;
    ///     renderer.render_async(ellipses, &Canvas::new(64, 64)?).await
    /// }
    /// assert_eq!(pollster::block_on(draw(&[]))?.width(), 64);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`new`](Self::new).
    pub async fn new_async(backend: Backend) -> Result<Self, Error> {
        match backend {
            Backend::Gpu => Ok(Self::with(Engine::Gpu(device::Device::open(true).await?))),
            _ => Self::new(backend),
        }
    }

    /// The async form of [`render`](Self::render).
    ///
    /// # Errors
    /// As for [`render`](Self::render).
    pub async fn render_async(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
    ) -> Result<Image, Error> {
        self.draw_image(&Source::new(ellipses)?, canvas).await
    }

    /// The async form of [`render_into`](Self::render_into).
    ///
    /// # Errors
    /// As for [`render_into`](Self::render_into).
    pub async fn render_into_async(
        &mut self,
        ellipses: &[Ellipse],
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        self.draw(&Source::new(ellipses)?, canvas, pixels).await
    }

    /// The async form of [`render_scene`](Self::render_scene).
    ///
    /// # Errors
    /// As for [`render_scene`](Self::render_scene).
    pub async fn render_scene_async(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
    ) -> Result<Image, Error> {
        self.draw_image(&scene.source(), canvas).await
    }

    /// The async form of [`render_scene_into`](Self::render_scene_into).
    ///
    /// # Errors
    /// As for [`render_scene_into`](Self::render_scene_into).
    pub async fn render_scene_into_async(
        &mut self,
        scene: &Scene,
        canvas: &Canvas,
        pixels: &mut [u32],
    ) -> Result<(), Error> {
        self.draw(&scene.source(), canvas, pixels).await
    }

    /// The GPU back end on a device of the caller's choice. Canvases and scenes beyond
    /// its limits are drawn in tiles and batches.
    ///
    /// # Errors
    /// As for [`Rasterizer::new`](crate::gpu::Rasterizer::new).
    pub fn on_device(device: &wgpu::Device, queue: &wgpu::Queue) -> Result<Self, Error> {
        Ok(Self::with(Engine::Gpu(device::Device::new(device, queue)?)))
    }

    /// Goes on with the CPU if the GPU fails, as [`Backend::Auto`] does.
    #[must_use]
    pub fn with_cpu_fallback(mut self) -> Self {
        if let Engine::Gpu(device) = &mut self.engine {
            device.falls_back = true;
        }
        self
    }

    pub(crate) fn adapter_info(&self) -> Option<wgpu::AdapterInfo> {
        if let Engine::Gpu(device) = &self.engine { Some(device.adapter_info()) } else { None }
    }

    /// The best hardware GPU, with the CPU behind it, or the CPU if there is none.
    async fn hardware(&mut self) -> Engine {
        match device::Device::open(false).await {
            Ok(mut device) => {
                device.falls_back = true;
                Engine::Gpu(device)
            }
            Err(failure) => {
                self.gpu_failure = Some(failure).filter(|failure| *failure != Error::NoAdapter);
                Engine::Cpu
            }
        }
    }
}

/// The time that an open GPU would save on drawing `source`.
pub(crate) fn saving_ns(source: &Source<'_>, canvas: &Canvas) -> f64 {
    let selection = source.select(canvas);
    Cost::of(&selection, 0..selection.len(), canvas).saving_ns(canvas, rayon::current_num_threads())
}

impl fmt::Debug for Renderer {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("Renderer")
            .field("backend", &self.backend())
            .field("adapter", &self.adapter())
            .finish_non_exhaustive()
    }
}
