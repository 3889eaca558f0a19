//! The pixels of one layer, in a texture or in main memory.

use std::cell::Cell;
use std::ops::Range;

use crate::error::Error;
use crate::scene::Canvas;

pub struct Pixmap {
    pub canvas: Canvas,
    /// `None` in a window that has no GPU.
    pub texture: Option<wgpu::Texture>,
    /// Empty if the GPU draws. Otherwise the texture gets a copy of these before it is shown.
    pub pixels: Vec<u32>,
    /// Whether the texture has that copy.
    pub is_uploaded: Cell<bool>,
}

/// A rectangle of a pixmap.
#[derive(Clone, Copy)]
pub struct Rect {
    pub corner: [u32; 2],
    pub size: [u32; 2],
}

impl Pixmap {
    pub fn is_in_memory(&self) -> bool {
        !self.pixels.is_empty()
    }

    pub fn whole(&self) -> Rect {
        Rect { corner: [0; 2], size: [self.canvas.width(), self.canvas.height()] }
    }

    /// The canvas of `rect`.
    pub fn crop(&self, Rect { corner, size }: Rect) -> Result<Canvas, Error> {
        let (left, top) = self.canvas.origin();
        let resized = self.canvas.resized(size[0].into(), size[1].into())?;
        Ok(resized.with_origin(left + i64::from(corner[0]), top + i64::from(corner[1])))
    }

    /// For each row of `rect`, where it is in `pixels`.
    pub fn rows(&self, Rect { corner, size }: Rect) -> impl Iterator<Item = Range<usize>> + use<> {
        let width = self.canvas.width() as usize;
        let first = move |y: u32| y as usize * width + corner[0] as usize;
        (corner[1]..corner[1] + size[1]).map(move |y| first(y)..first(y) + size[0] as usize)
    }
}

impl Rect {
    /// The part of `canvas` that `other` has too.
    pub fn shared(canvas: &Canvas, other: &Canvas) -> Option<Self> {
        let axis = |first: i64, side: u32, other_first: i64, other_side: u32| {
            let [start, end] = [0, other_side]
                .map(|by| (other_first - first + i64::from(by)).clamp(0, side.into()) as u32);
            (start < end).then_some((start, end - start))
        };
        let (x, width) = axis(canvas.origin().0, canvas.width(), other.origin().0, other.width())?;
        let (y, height) =
            axis(canvas.origin().1, canvas.height(), other.origin().1, other.height())?;
        Some(Self { corner: [x, y], size: [width, height] })
    }

    /// The rectangles that are left of a pixmap of this size without `self`.
    pub fn around(self, [width, height]: [u32; 2]) -> Vec<Self> {
        let [left, top] = self.corner;
        let [right, bottom] = [left + self.size[0], top + self.size[1]];
        let sides = [
            [0, 0, width, top],
            [0, bottom, width, height],
            [0, top, left, bottom],
            [right, top, width, bottom],
        ];
        let rects =
            sides.map(|[x, y, end_x, end_y]| Self { corner: [x, y], size: [end_x - x, end_y - y] });
        rects.into_iter().filter(|rect| !rect.size.contains(&0)).collect()
    }
}
