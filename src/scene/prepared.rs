//! A scene that is drawn many times.

use std::fmt;
use std::ops::RangeInclusive;
use std::sync::{Arc, OnceLock};

use super::index::Index;
use super::source::{self, Source};
use super::{Area, Canvas, Ellipse};
use crate::error::Error;

/// Reading up to this many ellipses is faster than searching an index, so such a scene has none.
const MOST_UNINDEXED: usize = 64;

/// Ellipses that are checked and indexed by position once, so that drawing a window costs
/// what is in that window. The index takes 8 bytes an ellipse.
///
/// It is drawn on any canvas and back end, with the pixels and labels of its slice, and
/// threads may share it. A clone copies nothing.
///
/// ```
/// use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer, Scene};
///
/// let row = (0..10_000).map(|index| Ellipse::circle(20.0 * f64::from(index), 0.0, 5.0));
/// let scene = Scene::new(row.collect())?;
/// let window = Canvas::new(64, 64)?.with_origin(100_000, 0).with_mode(Mode::Label);
/// let mask = Renderer::new(Backend::Cpu)?.render_scene(&scene, &window)?;
/// assert_eq!(mask.pixel(5, 0), Some(5001));
/// # Ok::<(), ellipsograph::Error>(())
/// ```
#[derive(Clone)]
pub struct Scene(Arc<Shared>);

/// A scene never changes, so its clones share all.
struct Shared {
    #[cfg(feature = "gpu")]
    identity: u64,
    ellipses: Vec<Ellipse>,
    /// The spatial index. `Scene::lazy` leaves it empty until the first query.
    index: OnceLock<Index>,
}

impl Scene {
    /// Prepares `ellipses`, which keep their order.
    ///
    /// # Errors
    /// An ellipse is invalid, there are too many, or memory ran out.
    pub fn new(ellipses: Vec<Ellipse>) -> Result<Self, Error> {
        if ellipses.len() <= MOST_UNINDEXED {
            return Self::lazy(ellipses);
        }
        source::validate(&ellipses)?;
        Ok(Self::of(Index::new(&ellipses)?.into(), ellipses))
    }

    fn of(index: OnceLock<Index>, ellipses: Vec<Ellipse>) -> Self {
        #[cfg(feature = "gpu")]
        let identity = {
            use std::sync::atomic::{AtomicU64, Ordering};
            static MADE: AtomicU64 = AtomicU64::new(0);
            MADE.fetch_add(1, Ordering::Relaxed)
        };
        Self(Arc::new(Shared {
            #[cfg(feature = "gpu")]
            identity,
            ellipses,
            index,
        }))
    }

    /// A number that only this scene and its clones have.
    #[cfg(feature = "gpu")]
    pub(crate) fn identity(&self) -> u64 {
        self.0.identity
    }

    /// A scene that makes its index only when it is first searched or drawn, which suits the steps
    /// in a chain of edits.
    ///
    /// # Errors
    /// An ellipse is invalid, or there are too many.
    pub fn lazy(ellipses: Vec<Ellipse>) -> Result<Self, Error> {
        source::validate(&ellipses).map(|()| Self::of(OnceLock::new(), ellipses))
    }

    /// The scene's ellipses, in order.
    pub fn ellipses(&self) -> &[Ellipse] {
        &self.0.ellipses
    }

    /// The indices, in order, of the ellipses that may light a pixel within `x` and `y`:
    /// those whose centre is within their greater radius, and one pixel, on both axes. A pixel is
    /// a unit of the scene here; [`near_canvas`](Self::near_canvas) takes a view's zoom into account.
    ///
    /// ```
    /// use ellipsograph::{Ellipse, Scene};
    ///
    /// let scene = Scene::new([0.0, 50.0, 9.0].map(|x| Ellipse::circle(x, 0.0, 2.0)).to_vec())?;
    /// assert_eq!(scene.near(0.0..=10.0, 0.0..=10.0), [0, 2]);
    /// # Ok::<(), ellipsograph::Error>(())
    /// ```
    pub fn near(&self, x: RangeInclusive<f64>, y: RangeInclusive<f64>) -> Vec<u32> {
        self.source().near(&Area::of_pixels([x, y]))
    }

    /// The indices, in order, of the ellipses that may light a pixel of `canvas`.
    pub fn near_canvas(&self, canvas: &Canvas) -> Vec<u32> {
        self.source().near(&canvas.window())
    }

    pub(crate) fn source(&self) -> Source<'_> {
        Source::valid(&self.0.ellipses, self.index())
    }

    /// `None` if the scene is small, or memory ran out. Threads may race to make the index, as
    /// waiting within a pool can deadlock.
    fn index(&self) -> Option<&Index> {
        if self.0.ellipses.len() <= MOST_UNINDEXED {
            return None;
        }
        self.0.index.get().or_else(|| {
            let made = Index::new(&self.0.ellipses).ok()?;
            Some(self.0.index.get_or_init(|| made))
        })
    }
}

impl fmt::Debug for Scene {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_struct("Scene").field("len", &self.0.ellipses.len()).finish_non_exhaustive()
    }
}
