//! Cutting a long drawing into steps, between which Ctrl-C is heard. No pixel depends on it.

use std::time::{Duration, Instant};

use ellipsograph::{Backend, Canvas, Ellipse, Paint};

use crate::process::{self, PATIENCE};

/// How long a step should take. Each costs a pass over the canvas, and on a GPU two transfers.
const STEP: Duration = Duration::from_millis(400);
/// The most ellipses in a step, which bounds their copy.
const STEP_ELLIPSES: usize = 1 << 18;
/// Costs are about nanoseconds on one core, if nothing were hidden.
const FIRST_BUDGET: f64 = 2e8;
/// A step of hidden ellipses is quick, and must not make the next one endless.
const BUDGETS: (f64, f64) = (1e7, 1e10);
const SMALL_COST: f64 = 2e5;
const ROW_COST: f64 = 50.0;
const PIXEL_COST: f64 = 0.2;
/// The reference walks whole curves, and is this much slower at that.
const REFERENCE_FACTOR: f64 = 50.0;

/// How many ellipses to draw next, and what that will cost.
#[derive(Clone, Copy)]
pub struct Step {
    pub count: usize,
    cost: f64,
    started: Instant,
}

impl Step {
    pub fn is_small(self, canvas: &Canvas) -> bool {
        self.cost + PIXEL_COST * f64::from(canvas.width()) * f64::from(canvas.height()) < SMALL_COST
    }
}

pub struct Pacer {
    is_reference: bool,
    budget: f64,
    last_check: Instant,
}

impl Pacer {
    pub fn new(backend: Backend) -> Self {
        let is_reference = backend == Backend::Reference;
        Self { is_reference, budget: FIRST_BUDGET, last_check: Instant::now() }
    }

    /// A step over the first of the `remaining`: at least one, if there are any.
    pub fn plan(&self, remaining: impl Iterator<Item = Ellipse>, canvas: &Canvas) -> Step {
        let mut step = Step { count: 0, cost: 0.0, started: Instant::now() };
        for ellipse in remaining.take(STEP_ELLIPSES) {
            (step.count, step.cost) = (step.count + 1, step.cost + self.cost(&ellipse, canvas));
            if step.cost >= self.budget {
                break;
            }
        }
        step
    }

    /// Learns from how long `step` took, and raises `KeyboardInterrupt` after Ctrl-C.
    pub fn finish(&mut self, step: Step) -> pyo3::PyResult<()> {
        if step.cost >= self.budget {
            let factor = STEP.div_duration_f64(step.started.elapsed()).min(8.0);
            self.budget = (self.budget * factor).clamp(BUDGETS.0, BUDGETS.1);
        }
        if self.last_check.elapsed() >= PATIENCE {
            process::check_signals()?;
            self.last_check = Instant::now();
        }
        Ok(())
    }

    fn cost(&self, ellipse: &Ellipse, canvas: &Canvas) -> f64 {
        let diameter = 2.0 * ellipse.radii().0.max(ellipse.radii().1) + 2.0;
        let (rows, mut columns) =
            (diameter.min(canvas.height().into()), diameter.min(canvas.width().into()));
        if ellipse.paint() == Paint::Outline {
            columns = columns.min(2.0 * f64::from(ellipse.width()));
        }
        if self.is_reference {
            REFERENCE_FACTOR * (diameter * ROW_COST + rows * columns * PIXEL_COST)
        } else {
            rows * (ROW_COST + columns * PIXEL_COST)
        }
    }
}
