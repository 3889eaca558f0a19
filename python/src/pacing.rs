//! Cutting a long drawing into steps, between which Ctrl-C is heard. No pixel depends on it.

use std::time::{Duration, Instant};

use ellipsograph::{Backend, Canvas, Ellipse, Paint};

/// How long a step should take. Each costs a pass over the canvas, and on a GPU two transfers.
const STEP: Duration = Duration::from_millis(400);
/// Costs are about nanoseconds on one core, if nothing were hidden.
const FIRST_BUDGET: f64 = 2e8;
/// A step of hidden ellipses is quick, and must not make the next one endless.
const BUDGETS: (f64, f64) = (1e7, 1e10);
const SMALL_COST: f64 = 2e5;
const ROW_COST: f64 = 50.0;
const PIXEL_COST: f64 = 0.2;
/// The reference walks whole curves, and is this much slower at that.
const REFERENCE_FACTOR: f64 = 50.0;

/// Whether a drawing would be done before another thread woke.
pub fn is_quick(
    backend: Backend,
    ellipses: impl Iterator<Item = Ellipse>,
    canvas: &Canvas,
) -> bool {
    let clearing = PIXEL_COST * f64::from(canvas.width()) * f64::from(canvas.height());
    clearing + ellipses.map(|it| cost(backend, &it, canvas)).sum::<f64>() < SMALL_COST
}

pub struct Pacer {
    backend: Backend,
    budget: f64,
}

impl Pacer {
    pub fn new(backend: Backend) -> Self {
        Self { backend, budget: FIRST_BUDGET }
    }

    /// Calls `draw` with some of the `remaining` at a time, and at least once.
    pub fn in_steps<E>(
        &mut self,
        mut remaining: &[Ellipse],
        canvas: Canvas,
        mut draw: impl FnMut(&[Ellipse]) -> Result<(), E>,
    ) -> Result<(), E> {
        loop {
            let (mut spent, started) = (0.0, Instant::now());
            let last = remaining.iter().position(|ellipse| {
                spent += cost(self.backend, ellipse, &canvas);
                spent >= self.budget
            });
            let step;
            (step, remaining) = remaining.split_at(last.map_or(remaining.len(), |last| last + 1));
            draw(step)?;
            if last.is_some() {
                let factor = STEP.div_duration_f64(started.elapsed()).min(8.0);
                self.budget = (self.budget * factor).clamp(BUDGETS.0, BUDGETS.1);
            }
            if remaining.is_empty() {
                return Ok(());
            }
        }
    }
}

fn cost(backend: Backend, ellipse: &Ellipse, canvas: &Canvas) -> f64 {
    let diameter = 2.0 * ellipse.radii().0.max(ellipse.radii().1) + 2.0;
    let (rows, mut columns) =
        (diameter.min(canvas.height().into()), diameter.min(canvas.width().into()));
    if ellipse.paint() == Paint::Outline {
        columns = columns.min(2.0 * f64::from(ellipse.width()));
    }
    if backend == Backend::Reference {
        REFERENCE_FACTOR * (diameter * ROW_COST + rows * columns * PIXEL_COST)
    } else {
        rows * (ROW_COST + columns * PIXEL_COST)
    }
}
