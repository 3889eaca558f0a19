//! Cutting a long drawing into steps, between which it can be cancelled. No pixel depends on it.

use std::time::{Duration, Instant};

use super::Job;
use crate::renderer::Backend;
use crate::renderer::cost::{Cost, PIXEL_NS};
use crate::scene::{Canvas, Source};

/// How long a step should take. Each costs a pass over the canvas, and on a GPU two transfers.
const STEP: Duration = Duration::from_millis(400);
const FIRST_BUDGET_NS: f64 = 1e8;
/// A step of hidden ellipses is quick, and must not make the next one endless.
const BUDGETS_NS: (f64, f64) = (1e6, 1e10);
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

pub(super) struct Pacer {
    backend: Backend,
    /// `None` if nobody can cancel, so that one step will do.
    budget_ns: Option<f64>,
    /// When the step in hand began, if the budget cut it short.
    started: Option<Instant>,
}

impl Pacer {
    pub fn new(backend: Backend, can_be_cancelled: bool) -> Self {
        Self { backend, budget_ns: can_be_cancelled.then_some(FIRST_BUDGET_NS), started: None }
    }

    /// How many of the `remaining` ellipses the next step draws. The last step's time corrects the budget.
    pub fn next_len(&mut self, remaining: &Source<'_>, canvas: &Canvas) -> usize {
        let mut len = remaining.len();
        let Some(budget_ns) = &mut self.budget_ns else { return len };
        if let Some(started) = self.started.take() {
            let factor = STEP.div_duration_f64(started.elapsed()).min(8.0);
            *budget_ns = (*budget_ns * factor).clamp(BUDGETS_NS.0, BUDGETS_NS.1);
        }
        while len > 1 && most_ns(self.backend, remaining, len, canvas) > *budget_ns {
            len /= 2;
        }
        self.started = (len < remaining.len()).then(Instant::now);
        len
    }
}
