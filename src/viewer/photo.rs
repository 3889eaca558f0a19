//! The picture below the ellipses, with its contrast.

use std::cell::RefCell;
use std::rc::Rc;

use crate::pictures::{Levels, Picture};
use crate::scene::Canvas;
use crate::window::backdrop::Backdrop;

pub struct Photo {
    pub picture: Rc<RefCell<Picture>>,
    /// The levels that the picture came with.
    first_levels: Levels,
}

impl Photo {
    pub fn new(picture: Picture) -> Self {
        Self { first_levels: picture.levels(), picture: Rc::new(picture.into()) }
    }

    pub fn size(&self) -> (u32, u32) {
        self.picture.borrow().size()
    }

    /// Narrows the first levels towards black by some steps of `contrast`, of which two double it.
    /// Returns the levels, and a backdrop that shows them.
    pub fn with_contrast(&self, contrast: i32) -> (Levels, Backdrop) {
        let (first, picture) = (self.first_levels, self.picture.clone());
        let range = (first.high() - first.low()) / (f64::from(contrast) / 2.0).exp2();
        let levels = Levels::new(first.low(), first.low() + range)
            .filter(|_| contrast != 0)
            .unwrap_or(first);
        picture.borrow_mut().set_levels(levels);
        let paint = Rc::new(move |canvas: &Canvas, pixels: &mut [u32]| {
            _ = picture.borrow().paint(canvas, pixels);
        });
        (levels, Backdrop { paint, is_large: true })
    }
}
