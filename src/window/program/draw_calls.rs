//! Checking what a program draws, so that a fault names the call that made it.

use std::panic::Location;

use crate::error::Error;
use crate::scene::{self, Ellipse};

/// Lights nothing, and keeps the place of an ellipse that is left out.
const PLACEHOLDER: Ellipse = Ellipse::circle(0.0, 0.0, 0.0).with_arc(0.0, 0.0);

/// The calls of `draw` in one frame.
pub struct DrawCalls {
    count: usize,
    skips_invalid: bool,
    /// The ellipses that were left out.
    pub skipped: Vec<Error>,
    /// The first fault that ends the program.
    fault: Option<Error>,
}

impl DrawCalls {
    pub fn new(skips_invalid: bool) -> Self {
        Self { count: 0, skips_invalid, skipped: Vec::new(), fault: None }
    }

    /// Counts a call that was made at `location`, and replaces those of its `ellipses` that are invalid.
    pub fn check(&mut self, ellipses: &mut [Ellipse], location: &'static Location<'static>) {
        let call = Some((self.count, location));
        self.count += 1;
        if scene::validate(ellipses).is_ok() {
            return;
        }
        for (index, ellipse) in ellipses.iter_mut().enumerate() {
            let Err(cause) = ellipse.validate() else { continue };
            *ellipse = PLACEHOLDER;
            if self.skips_invalid {
                self.skipped.push(Error::Ellipse { index, cause, call });
            } else {
                self.fail(Error::Ellipse { index, cause, call });
            }
        }
    }

    pub fn fail(&mut self, fault: Error) {
        self.fault.get_or_insert(fault);
    }

    pub fn outcome(&self) -> Result<(), Error> {
        self.fault.clone().map_or(Ok(()), Err)
    }
}
