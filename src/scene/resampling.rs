//! A picture's pixels on a canvas, at any zoom.

use std::ops::Range;

use rayon::prelude::*;

use super::Canvas;

/// Where a picture lies in the scene. Each pair is for x and for y.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Extent {
    /// The picture's width and height, in its own pixels.
    pub size: [u32; 2],
    /// The scene coordinates of the outer corner of its first pixel.
    pub corner: [f64; 2],
    /// Its pixels for each unit of the scene, which is above zero.
    pub density: [f64; 2],
}

/// The columns, or the rows, of a picture that one of a canvas covers.
struct Footprint {
    /// Between the edges of the picture's pixels, so that its pixel 0 covers 0 to 1.
    start: f64,
    end: f64,
    /// The pixels between those edges that the picture has.
    pixels: Range<u32>,
}

impl Footprint {
    /// For the column (`axis` 0) or the row `at` of `canvas`. Enlarged, a picture is not smoothed.
    fn new(canvas: &Canvas, extent: &Extent, axis: usize, at: u32) -> Self {
        let (scale, is_y_up) =
            canvas.lens().map_or((1.0, false), |lens| (lens.scale, lens.is_y_up));
        let (density, side) = (extent.density[axis], extent.size[axis]);
        let in_picture = |across_pixel: f64| {
            let edges = (canvas.first_pixel()[axis] as f64 + f64::from(at) + across_pixel) / scale;
            let edges = if is_y_up && axis == 1 { 1.0 - edges } else { edges };
            (edges - (extent.corner[axis] + 0.5)) * density
        };
        let (start, end) = if scale < density {
            (in_picture(0.0).min(in_picture(1.0)), in_picture(0.0).max(in_picture(1.0)))
        } else if is_y_up && axis == 1 {
            (in_picture(0.5).ceil() - 1.0, in_picture(0.5).ceil())
        } else {
            (in_picture(0.5).floor(), in_picture(0.5).floor() + 1.0)
        };
        Self { start, end, pixels: (start as u32).min(side)..(end.ceil() as u32).min(side) }
    }

    /// The share of the footprint that `pixel` has.
    fn weight(&self, pixel: u32) -> f32 {
        let pixel = f64::from(pixel);
        ((self.end.min(pixel + 1.0) - self.start.max(pixel)) / (self.end - self.start)) as f32
    }
}

/// Fills the `pixels` of `canvas` from a picture, and with the background beyond it.
pub(crate) fn paint(
    canvas: &Canvas,
    extent: &Extent,
    pixel_at: impl Fn(u32, u32) -> u32 + Sync,
    pixels: &mut [u32],
) {
    let (scale, blank) = (canvas.scale(), canvas.background().to_pixel());
    let is_reduced = extent.density.iter().any(|density| scale < *density);
    let columns: Vec<_> =
        (0..canvas.width()).map(|x| Footprint::new(canvas, extent, 0, x)).collect();
    pixels.par_chunks_mut(columns.len()).enumerate().for_each(|(y, row)| {
        let rows = Footprint::new(canvas, extent, 1, y as u32);
        if is_reduced {
            return average(&columns, &rows, &pixel_at, blank, row);
        }
        for (pixel, column) in row.iter_mut().zip(&columns) {
            let is_beyond = column.pixels.is_empty() || rows.pixels.is_empty();
            *pixel =
                if is_beyond { blank } else { pixel_at(column.pixels.start, rows.pixels.start) };
        }
    });
}

/// Gives each pixel of `row` the mean of its footprint, by area.
fn average(
    columns: &[Footprint],
    rows: &Footprint,
    pixel_at: impl Fn(u32, u32) -> u32,
    blank: u32,
    row: &mut [u32],
) {
    let channels = |pixel: u32| pixel.to_le_bytes().map(f32::from);
    let covered = columns[0].pixels.start..columns[columns.len() - 1].pixels.end;
    // Differences from the background, so that what lies beyond the picture adds nothing.
    let (mut sums, blank) = (vec![[0.0; 4]; covered.len()], channels(blank));
    for y in rows.pixels.clone() {
        let weight = rows.weight(y);
        for (sum, x) in sums.iter_mut().zip(covered.clone()) {
            let color = channels(pixel_at(x, y));
            *sum = std::array::from_fn(|channel| {
                sum[channel] + weight * (color[channel] - blank[channel])
            });
        }
    }
    for (pixel, column) in row.iter_mut().zip(columns) {
        let mean = column.pixels.clone().fold(blank, |mean, x| {
            let (weight, sum) = (column.weight(x), sums[(x - covered.start) as usize]);
            std::array::from_fn(|channel| mean[channel] + weight * sum[channel])
        });
        *pixel = u32::from_le_bytes(mean.map(|channel| (channel + 0.5) as u8));
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Color, View};

    #[test]
    fn zoomed_out_each_pixel_is_the_mean_of_those_that_it_covers() {
        let painted = |view: View| {
            let mut pixels = [0; 4];
            let line =
                |x, _| if x == 2 { Color::rgb(200, 200, 200) } else { Color::BLACK }.to_pixel();
            let extent = Extent { size: [6, 8], corner: [-0.5; 2], density: [1.0; 2] };
            paint(&view.with_background(Color::WHITE).canvas(), &extent, line, &mut pixels);
            pixels.map(|pixel| pixel as u8)
        };
        let zoomed = |factor| View::new(4, 1).unwrap().zoomed_about((0.0, 0.0), factor);
        assert_eq!(painted(zoomed(1.0)), [0, 0, 200, 0]);
        assert_eq!(painted(zoomed(0.4)), [40, 40, 153, 255]);
        assert_eq!(painted(zoomed(0.25)), [50, 128, 255, 255]);
        assert_eq!(painted(zoomed(2.0).panned(-3.0, 0.0)), [0, 200, 200, 0]);
    }
}
