//! The pictures that a program draws below its ellipses.

use std::rc::Rc;

use crate::error::Error;
use crate::scene::resampling::{self, Extent};
use crate::scene::{Canvas, Color, Ink};
use crate::window::backdrop::Backdrop;
use crate::window::layers::{Bounds, joined};

/// The pictures of this frame and of the last. One that has not changed is neither copied nor painted again.
#[derive(Default)]
pub struct Pictures {
    current: Vec<Rc<RgbaPicture>>,
    previous: Vec<Rc<RgbaPicture>>,
    /// The backdrop that was last made, and its pictures.
    made: Option<(Backdrop, Vec<Rc<RgbaPicture>>)>,
}

struct RgbaPicture {
    /// Row by row from the top, with straight alpha.
    rgba: Vec<u8>,
    size: (u32, u32),
    bounds: Bounds,
}

impl Pictures {
    pub fn begin_frame(&mut self) {
        self.previous = std::mem::take(&mut self.current);
    }

    pub fn add(&mut self, rgba: &[u8], size: (u32, u32), edges: Bounds) -> Result<(), Error> {
        let (width, height) = size;
        let need = 4 * u128::from(width) * u128::from(height);
        if rgba.len() as u128 != need {
            let have = rgba.len();
            return Err(Error::Picture(format!(
                "{width}x{height} pixels of RGBA are {need} bytes, not {have}"
            )));
        }
        if edges.iter().any(|range| !(range.end() - range.start()).is_finite()) {
            return Err(Error::Picture(format!("its edges must be finite numbers, not {edges:?}")));
        }
        let bounds =
            edges.map(|range| range.start().min(*range.end())..=range.start().max(*range.end()));
        if rgba.is_empty() || bounds.iter().any(|range| !(range.end() - range.start()).is_normal())
        {
            return Ok(());
        }
        let is_same =
            |old: &&Rc<RgbaPicture>| old.size == size && old.bounds == bounds && old.rgba == rgba;
        let picture = match self.previous.get(self.current.len()).filter(is_same) {
            Some(old) => old.clone(),
            None => Rc::new(RgbaPicture { rgba: rgba.to_vec(), size, bounds }),
        };
        self.current.push(picture);
        Ok(())
    }

    pub fn bounds(&self) -> Option<Bounds> {
        self.current.iter().map(|picture| picture.bounds.clone()).reduce(joined)
    }

    /// What paints the pictures so far, each over the last.
    pub fn backdrop(&mut self) -> Option<Backdrop> {
        let is_current = |pictures: &[Rc<RgbaPicture>]| {
            pictures.iter().map(Rc::as_ptr).eq(self.current.iter().map(Rc::as_ptr))
        };
        if self.current.is_empty() {
            self.made = None;
        } else if !self.made.as_ref().is_some_and(|(_, pictures)| is_current(pictures)) {
            let pictures = self.current.clone();
            let paint = Rc::new(move |canvas: &Canvas, pixels: &mut [u32]| {
                paint_all(&pictures, canvas, pixels);
            });
            self.made = Some((Backdrop { paint, is_large: false }, self.current.clone()));
        }
        self.made.as_ref().map(|(backdrop, _)| backdrop.clone())
    }
}

fn paint_all(pictures: &[Rc<RgbaPicture>], canvas: &Canvas, pixels: &mut [u32]) {
    pixels.fill(canvas.background().to_pixel());
    let mut own = vec![0; pixels.len()];
    for picture in pictures {
        picture.paint(&canvas.with_background(Color::TRANSPARENT), &mut own);
        for (pixel, &color) in pixels.iter_mut().zip(&own) {
            *pixel = Ink::Blend(color).over(*pixel);
        }
    }
}

impl RgbaPicture {
    /// Paints it upright, whichever way y runs on `canvas`.
    fn paint(&self, canvas: &Canvas, pixels: &mut [u32]) {
        let size = <[u32; 2]>::from(self.size);
        let extent = Extent {
            size,
            corner: [0, 1].map(|axis| *self.bounds[axis].start()),
            density: [0, 1].map(|axis| {
                f64::from(size[axis]) / (self.bounds[axis].end() - self.bounds[axis].start())
            }),
        };
        let (is_y_up, colors) =
            (canvas.lens().is_some_and(|lens| lens.is_y_up), self.rgba.as_chunks().0);
        let pixel_at = |x: u32, y: u32| {
            let row = if is_y_up { size[1] - 1 - y } else { y };
            let [red, green, blue, alpha] = colors[row as usize * size[0] as usize + x as usize];
            Color::rgba(red, green, blue, alpha).to_pixel()
        };
        resampling::paint(canvas, &extent, pixel_at, pixels);
    }
}
