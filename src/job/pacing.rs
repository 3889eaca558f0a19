//! Cutting a long drawing into steps, between which it can be cancelled or a window can answer. No pixel depends on it.

use std::time::Duration;

use super::Job;
use crate::renderer::Backend;
use crate::renderer::cost::{Cost, PIXEL_NS};
use crate::scene::{Canvas, Source};

/// A step of hidden ellipses is quick, and must not make the next one endless.
const BUDGETS_NS: (f64, f64) = (4e6, 1e10);
/// About how long a sleeping thread takes to wake, and how many ellipses are looked at in that time.
const WAKING_NS: f64 = 2e5;
const FEW: usize = 1024;
/// The reference walks whole curves, a pixel at a time.
const REFERENCE_FACTOR: f64 = 300.0;

impl Job<'_> {
    /// Whether `backend` would have drawn `canvas` before another thread woke.
    pub fn is_quick(&self, backend: Backend, canvas: &Canvas) -> bool {
        let near = self.source.near(&canvas.window());
        let clearing_ns = PIXEL_NS * canvas.pixel_count() as f64;
        near.len() <= FEW
            && clearing_ns + most_ns(backend, &self.source.among(&near), near.len(), canvas)
                < WAKING_NS
    }
}

/// For the first `len` ellipses of `source`.
fn most_ns(backend: Backend, source: &Source<'_>, len: usize, canvas: &Canvas) -> f64 {
    let factor = if backend == Backend::Reference { REFERENCE_FACTOR } else { 1.0 };
    factor * Cost::of(&source.select(canvas), 0..len, canvas).most_ns
}

/// Sizes steps by their estimated cost, and corrects that by how long they really take.
pub(crate) struct Pacer {
    backend: Backend,
    step: Duration,
    budget_ns: f64,
    /// The estimate for the step in hand, and whether the budget cut it short.
    last: (f64, bool),
}

impl Pacer {
    pub fn new(backend: Backend, step: Duration) -> Self {
        Self { backend, step, budget_ns: step.as_nanos() as f64 / 4.0, last: (0.0, false) }
    }

    /// How many of the `remaining` ellipses the next step draws.
    pub fn next_len(&mut self, remaining: &Source<'_>, canvas: &Canvas) -> usize {
        let mut len = remaining.len();
        loop {
            let estimate_ns = most_ns(self.backend, remaining, len, canvas);
            if len <= 1 || estimate_ns <= self.budget_ns {
                self.last = (estimate_ns, len < remaining.len());
                return len;
            }
            len = ((len as f64 * self.budget_ns / estimate_ns) as usize)
                .clamp(1, len - len.div_ceil(8));
        }
    }

    /// Takes note of how long the last step took. A short one that drew all there was says nothing.
    #[cfg(any(feature = "window", not(target_family = "wasm")))]
    pub fn learn(&mut self, elapsed: Duration) {
        let (estimate_ns, was_cut) = self.last;
        if was_cut || (elapsed > self.step && estimate_ns > BUDGETS_NS.0) {
            let factor = self.step.div_duration_f64(elapsed).min(8.0);
            self.budget_ns = (estimate_ns * factor).clamp(BUDGETS_NS.0, BUDGETS_NS.1);
        }
    }
}
