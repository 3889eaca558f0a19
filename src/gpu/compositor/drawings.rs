//! Which of a compositor's drawings have run.
//!
//! The caller may submit their encoders in any order, or drop them. So a drawing counts only once the
//! GPU has reported it done.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// The drawings into one texture, numbered as they were recorded.
#[derive(Clone, Default)]
pub struct Drawings(Arc<Mutex<State>>);

#[derive(Default)]
struct State {
    recorded: u64,
    /// The drawings that may still run.
    pending: BTreeSet<u64>,
    last_run: Option<u64>,
}

impl Drawings {
    /// Follows the drawing that has just been recorded in `encoder`, and returns its number.
    pub fn follow(&self, encoder: &wgpu::CommandEncoder) -> u64 {
        let number = {
            let mut state = self.lock();
            state.recorded += 1;
            let number = state.recorded;
            state.pending.insert(number);
            number
        };
        let pending = Pending { drawings: self.clone(), number };
        encoder.on_submitted_work_done(move || pending.finish());
        number
    }

    /// The drawing that ran last, if that is `first` or a later one, and no earlier one can still run.
    pub fn settled_since(&self, first: u64) -> Option<u64> {
        let state = self.lock();
        let may_be_overwritten = state.pending.first().is_some_and(|oldest| *oldest < first);
        state.last_run.filter(|last_run| *last_run >= first && !may_be_overwritten)
    }

    /// Whether the texture holds the drawing with this `number`, or may come to.
    pub fn may_show(&self, number: u64) -> bool {
        let state = self.lock();
        state.last_run == Some(number) || state.pending.contains(&number)
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// A drawing that travels with its encoder. It is dropped with the encoder, or once it has run.
struct Pending {
    drawings: Drawings,
    number: u64,
}

impl Pending {
    fn finish(self) {
        self.drawings.lock().last_run = Some(self.number);
    }
}

impl Drop for Pending {
    fn drop(&mut self) {
        self.drawings.lock().pending.remove(&self.number);
    }
}
