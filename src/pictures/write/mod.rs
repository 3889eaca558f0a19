//! Writing images a strip at a time, so that their size is not limited by memory.

pub(crate) mod destination;
mod plain;
mod strips;
mod tiff;

use std::io::{Cursor, Seek, Write};
use std::path::Path;

use self::destination::save_whole;
use self::strips::Strips;
use super::error::PictureError;
use super::picture::Picture;
use super::world::World;
use crate::error::Error;
use crate::message::{Setting, message};
use crate::scene::{Canvas, Image, Mode};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Kind {
    Png,
    Jpeg,
    Tiff,
    Npy,
    Fits,
}

/// A file format, and how to write it.
///
/// | Extension | Colour | Labels and counts | Coverage |
/// |---|---|---|---|
/// | `.png` | RGBA | 16 bits, if they fit | 8 bits, white from 1 |
/// | `.jpg` | RGB, over black | | |
/// | `.tif` | RGBA | `u32` | `f32` |
/// | `.npy`, `.fits` | | `u32` | `f32` |
#[derive(Clone, Debug)]
#[must_use]
pub struct Output {
    kind: Kind,
    is_compressed: bool,
    /// Of a label or a count; the most that the format has if `None`.
    bits: Option<u32>,
    /// The sky coordinates that a FITS file gets.
    world: World,
}

impl Output {
    /// PNG, which holds any mode.
    pub fn png() -> Self {
        Self { kind: Kind::Png, is_compressed: true, bits: None, world: World::default() }
    }

    /// The format that `path`'s extension names.
    ///
    /// # Errors
    /// It names none that can hold `mode`.
    pub fn for_path(path: impl AsRef<Path>, mode: Mode) -> Result<Self, PictureError> {
        let extension = path.as_ref().extension().unwrap_or_default().to_ascii_lowercase();
        let kind = match extension.to_str().unwrap_or_default() {
            "png" => Some(Kind::Png),
            "jpg" | "jpeg" => Some(Kind::Jpeg),
            "tif" | "tiff" => Some(Kind::Tiff),
            "npy" => Some(Kind::Npy),
            "fits" | "fit" | "fts" => Some(Kind::Fits),
            _ => None,
        };
        Ok(Self { kind: suited(kind, mode)?, ..Self::png() })
    }

    /// Leaves a TIFF file uncompressed, for programs that map it into memory.
    pub fn uncompressed(self) -> Self {
        Self { is_compressed: false, ..self }
    }

    /// Stores labels and counts in 8, 16 or 32 bits. Writing fails if a value does not fit.
    ///
    /// # Errors
    /// The format has no such depth.
    pub fn with_bits(self, bits: u32) -> Result<Self, PictureError> {
        match (bits, self.kind) {
            (32, Kind::Png) => {
                Err(PictureError::unsupported("PNG has at most 16 bits; write .tif, .npy or .fits"))
            }
            (8 | 16 | 32, _) => Ok(Self { bits: Some(bits), ..self }),
            _ => Err(PictureError::unsupported("labels and counts have 8, 16 or 32 bits")),
        }
    }

    /// Whether it may be unable to hold `canvas` with values up to `greatest`.
    #[cfg(all(feature = "cli", not(target_family = "wasm")))]
    pub(crate) fn may_refuse(&self, canvas: &Canvas, greatest: u64) -> bool {
        greatest >> (8 * self.depth(canvas.mode())) != 0
            || self.kind == Kind::Jpeg && canvas.width().max(canvas.height()) > plain::JPEG_SIDE
    }

    /// The bytes of a stored pixel.
    fn depth(&self, mode: Mode) -> usize {
        let most = if self.kind == Kind::Png { 16 } else { 32 };
        if matches!(mode, Mode::Label | Mode::Count) {
            self.bits.unwrap_or(most) as usize / 8
        } else {
            4
        }
    }

    /// Gives a FITS file the world coordinates of `picture`, if that is one too, moved and zoomed as
    /// the canvas is. It gets none on a canvas with y upwards, and no plate solution on a zoomed one.
    pub fn aligned_with(self, picture: &Picture) -> Self {
        self.aligned_at(picture, (0, 0))
    }

    /// [`aligned_with`](Self::aligned_with) for a picture whose first pixel is at `origin` of the scene.
    pub(crate) fn aligned_at(self, picture: &Picture, origin: (i64, i64)) -> Self {
        Self { world: World::new(&picture.cards, origin), ..self }
    }

    /// Whether a file of `canvas` would lack the world coordinates that it was to have.
    pub(crate) fn drops_world(&self, canvas: &Canvas) -> bool {
        self.kind == Kind::Fits && self.world.on(canvas).is_none()
    }

    /// Writes `canvas` to `path` whole, or leaves what was there. `draw` fills the pixels of one
    /// strip of it after another, from the top, as [`render_into`](crate::Renderer::render_into) does.
    ///
    /// # Errors
    /// `draw` fails, the format cannot hold the pixels, or the file cannot be written.
    pub fn save(
        &self,
        path: impl AsRef<Path>,
        canvas: &Canvas,
        mut draw: impl FnMut(&Canvas, &mut [u32]) -> Result<(), Error>,
    ) -> Result<(), PictureError> {
        save_whole(path.as_ref(), |file| self.encode(file, Strips::new(canvas, self, &mut draw)))
    }

    /// Writes `canvas` to any stream, as [`save`](Self::save) does to a file.
    /// A TIFF file, which is not written in order, is first held in memory.
    ///
    /// # Errors
    /// As for [`save`](Self::save).
    pub fn write(
        &self,
        mut stream: impl Write,
        canvas: &Canvas,
        mut draw: impl FnMut(&Canvas, &mut [u32]) -> Result<(), Error>,
    ) -> Result<(), PictureError> {
        let strips = Strips::new(canvas, self, &mut draw);
        if self.kind == Kind::Tiff {
            let mut file = Cursor::new(Vec::new());
            self.encode(&mut file, strips)?;
            stream.write_all(file.get_ref())?;
        } else {
            self.encode_in_order(&mut stream, strips)?;
        }
        Ok(stream.flush()?)
    }

    fn encode(
        &self,
        file: &mut (impl Write + Seek),
        strips: Strips<'_>,
    ) -> Result<(), PictureError> {
        if self.kind == Kind::Tiff {
            tiff::write(file, strips, self.is_compressed)
        } else {
            self.encode_in_order(file, strips)
        }
    }

    fn encode_in_order(
        &self,
        file: &mut dyn Write,
        strips: Strips<'_>,
    ) -> Result<(), PictureError> {
        match suited(Some(self.kind), strips.canvas.mode())? {
            Kind::Jpeg => plain::jpeg(file, strips),
            Kind::Npy => plain::npy(file, strips),
            Kind::Fits => plain::fits(file, strips, &self.world),
            Kind::Png | Kind::Tiff => plain::png(file, strips),
        }
    }
}

impl Image {
    /// Saves the image in the format that `path`'s extension names, as [`Output`] lists them. The
    /// file appears whole, or what was there stays.
    ///
    /// ```
    /// use ellipsograph::{Backend, Canvas, Ellipse, Renderer};
    ///
    /// # let folder = tempfile::tempdir()?;
    /// # let path = folder.path().join("ring.png");
    /// let ring = [Ellipse::circle(20.0, 20.0, 15.0)];
    /// Renderer::new(Backend::Auto)?.render(&ring, &Canvas::new(41, 41)?)?.save(&path)?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    /// The extension names no format that can hold these pixels, or the file cannot be written.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), PictureError> {
        Output::for_path(&path, self.mode())?.save(path, &self.canvas()?, self.copier())
    }

    /// The bytes of the image as a PNG file.
    ///
    /// # Errors
    /// A label or a count is over 65,535.
    pub fn encode_png(&self) -> Result<Vec<u8>, PictureError> {
        let mut bytes = Vec::new();
        Output::png().write(&mut bytes, &self.canvas()?, self.copier()).map(|()| bytes)
    }

    fn canvas(&self) -> Result<Canvas, Error> {
        Ok(Canvas::new(self.width(), self.height())?.with_mode(self.mode()))
    }

    /// Fills a strip of [`canvas`](Self::canvas) with the image's own pixels.
    fn copier(&self) -> impl FnMut(&Canvas, &mut [u32]) -> Result<(), Error> {
        |strip, pixels| {
            let first = strip.origin().1 as usize * self.width() as usize;
            pixels.copy_from_slice(&self.pixels()[first..][..pixels.len()]);
            Ok(())
        }
    }
}

fn suited(kind: Option<Kind>, mode: Mode) -> Result<Kind, PictureError> {
    match (kind, mode == Mode::Color) {
        (None | Some(Kind::Npy | Kind::Fits), true) => Err(PictureError::unsupported(message![
            Setting::Mode.named("color"),
            " writes .png, .tif or .jpg (.npy and .fits are for ",
            Setting::Mode.named("label"),
            ", count and coverage)",
        ])),
        (None | Some(Kind::Jpeg), false) => Err(PictureError::unsupported(
            "labels, counts and coverage are written as .fits, .npy, .tif or .png",
        )),
        (Some(kind), _) => Ok(kind),
    }
}
