//! What can go wrong.

use std::panic::Location;

use crate::scene::limits::{MAX_COUNT, MAX_PIXELS, MAX_RADIUS, MAX_SIDE};

/// Why a scene was not drawn.
///
/// ```
/// use ellipsograph::{Canvas, Error};
///
/// assert!(matches!(Canvas::new(300_000, 1), Err(Error::CanvasSide { .. })));
/// ```
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// One of the ellipses cannot be drawn.
    #[error("ellipse at index {index}{}: {cause}", of_call(*call))]
    #[non_exhaustive]
    Ellipse {
        /// Its position in the slice, from 0.
        index: usize,
        /// What is wrong with it.
        cause: InvalidEllipse,
        /// In a window: which of the frame's calls of `draw` had the slice, from 0, and where in the
        /// program that call is.
        call: Option<(usize, &'static Location<'static>)>,
    },
    /// A picture that was given to a window cannot be drawn.
    #[error("cannot draw the picture: {0}")]
    Picture(String),
    /// The scene holds more than [`Ellipse::MAX_COUNT`](crate::Ellipse::MAX_COUNT) ellipses.
    #[error("{0} ellipses are over the limit of {MAX_COUNT}")]
    TooManyEllipses(usize),
    /// A side of the canvas is zero or longer than [`Canvas::MAX_SIDE`](crate::Canvas::MAX_SIDE).
    #[error(
        "a canvas of {width}x{height} is outside the canvas side limit of 1 to {MAX_SIDE} pixels"
    )]
    #[non_exhaustive]
    CanvasSide {
        /// The width asked for.
        width: u64,
        /// The height asked for.
        height: u64,
    },
    /// The canvas has more than [`Canvas::MAX_PIXELS`](crate::Canvas::MAX_PIXELS) pixels.
    #[error(
        "a canvas of {width}x{height} is over the canvas area limit of 2^32 ({MAX_PIXELS}) pixels"
    )]
    #[non_exhaustive]
    CanvasArea {
        /// The width asked for.
        width: u64,
        /// The height asked for.
        height: u64,
    },
    /// The pixel buffer or texture does not suit the canvas.
    #[error("the target does not suit the canvas: {0}")]
    Target(String),
    /// Main memory ran out.
    #[error("out of memory: could not allocate {bytes} bytes")]
    #[non_exhaustive]
    OutOfMemory {
        /// The size of the allocation that failed.
        bytes: u64,
    },
    /// There is no GPU adapter that runs compute shaders.
    #[error(
        "no GPU adapter with compute shaders was found; install a graphics driver \
         (on Debian, mesa-vulkan-drivers has a software one) or use the cpu back end"
    )]
    NoAdapter,
    /// No adapter has the name asked for.
    #[error("no GPU adapter matches \"{name}\"; found: {}", available.join("; "))]
    #[non_exhaustive]
    UnknownAdapter {
        /// The name asked for.
        name: String,
        /// The adapters there are.
        available: Vec<String>,
    },
    /// `WGPU_BACKEND` names a graphics API that wgpu does not know.
    #[error("WGPU_BACKEND names the unknown back end \"{0}\"; use vulkan, metal, dx12 or gl")]
    UnknownGraphicsApi(String),
    /// The GPU refused the work, ran out of memory or was lost. [`gpu_cause`](Self::gpu_cause) tells which.
    #[error("the GPU failed: {0}")]
    Gpu(String),
    /// A label or a count does not fit the type that it was to be stored as.
    #[error("the value {value} does not fit a type whose limit is {limit}")]
    #[non_exhaustive]
    ValueTooLarge {
        /// The label or the count.
        value: u32,
        /// The greatest value of the type.
        limit: u32,
    },
    /// A [`Job`](crate::Job) was cancelled.
    #[error("the drawing was cancelled")]
    Cancelled,
}

fn of_call(call: Option<(usize, &Location<'_>)>) -> String {
    call.map(|(number, location)| format!(" of draw call {number} ({location})"))
        .unwrap_or_default()
}

/// Why a GPU failed, which says what a caller can do about it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GpuCause {
    /// The device is gone. Another one may work.
    Lost,
    /// The device's limits are too low to draw at all. It was opened with too little, or needs the CPU.
    TooSmall,
    /// The device's memory ran out. A smaller canvas may work.
    OutOfMemory,
    /// The device did not open, or refused the work.
    Other,
}

impl GpuCause {
    /// How the text of an [`Error::Gpu`] starts. That variant was released with nothing but its text.
    const OPENINGS: [(Self, &str); 3] = [
        (Self::Lost, "the device was lost"),
        (Self::TooSmall, "the device's compute limits are too low"),
        (Self::OutOfMemory, "the device is out of memory"),
    ];

    /// The error for this cause, with a `detail` that may be empty.
    #[cfg(feature = "gpu")]
    pub(crate) fn error(self, detail: &str) -> Error {
        let opening =
            Self::OPENINGS.iter().filter(|(cause, _)| *cause == self).map(|(_, text)| *text);
        let parts: Vec<_> = opening.chain([detail]).filter(|part| !part.is_empty()).collect();
        Error::Gpu(parts.join(": "))
    }
}

impl Error {
    /// Why the GPU failed, if this is an [`Error::Gpu`].
    pub fn gpu_cause(&self) -> Option<GpuCause> {
        let Self::Gpu(text) = self else { return None };
        let known = GpuCause::OPENINGS.iter().find(|(_, opening)| text.starts_with(opening));
        Some(known.map_or(GpuCause::Other, |(cause, _)| *cause))
    }
}

#[cfg(feature = "gpu")]
pub(crate) fn of_device(fault: &wgpu::Error) -> Error {
    let is_memory = matches!(fault, wgpu::Error::OutOfMemory { .. });
    if is_memory { GpuCause::OutOfMemory } else { GpuCause::Other }.error(&fault.to_string())
}

/// Why an [`Ellipse`](crate::Ellipse) cannot be drawn.
///
/// ```
/// use ellipsograph::{Ellipse, InvalidEllipse};
///
/// let cause = Ellipse::circle(0.0, 0.0, -1.0).validate();
/// assert_eq!(cause, Err(InvalidEllipse::NegativeRadius));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum InvalidEllipse {
    /// The centre, a radius or the angle is infinite or NaN.
    #[error("the centre, the radii and the angle must be finite numbers")]
    NotFinite,
    /// A radius is below zero.
    #[error("the radius is negative")]
    NegativeRadius,
    /// A radius is greater than [`Ellipse::MAX_RADIUS`](crate::Ellipse::MAX_RADIUS).
    #[error("the radius is over the limit of {MAX_RADIUS} pixels")]
    RadiusTooLarge,
    /// The outline's width is zero.
    #[error("the width must be at least 1")]
    ZeroWidth,
    /// The start or the end of an arc is infinite or NaN.
    #[error("the start and the end of an arc must be finite numbers")]
    ArcNotFinite,
    /// A covariance matrix differs from its transpose.
    #[error("the covariance is not symmetric")]
    NotSymmetric,
    /// A covariance matrix has a negative variance along some direction.
    #[error("the covariance is not positive semidefinite")]
    NotSemidefinite,
}

/// An empty vector with room for `len` items, or an error where `Vec` would abort.
pub(crate) fn try_with_capacity<T>(len: u64) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    usize::try_from(len)
        .ok()
        .and_then(|len| items.try_reserve_exact(len).ok())
        .ok_or(Error::OutOfMemory { bytes: len * size_of::<T>() as u64 })?;
    Ok(items)
}

/// Panics of other crates: of a decoder on a strange file, and of winit on a lost display.
#[cfg(any(feature = "formats", feature = "pictures", feature = "window"))]
pub(crate) mod panics {
    use std::cell::Cell;
    use std::panic::{self, AssertUnwindSafe};

    thread_local! {
        /// Whether a panic on this thread will become an error, so that a hook need not show it.
        pub static IS_CONTAINED: Cell<bool> = const { Cell::new(false) };
    }

    /// `None` if `work` panics, and then nothing that it changed may be used.
    pub fn contained<T>(work: impl FnOnce() -> T) -> Option<T> {
        let was_contained = IS_CONTAINED.replace(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(work));
        IS_CONTAINED.set(was_contained);
        outcome.ok()
    }
}
