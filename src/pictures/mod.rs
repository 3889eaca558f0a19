//! Images in and out: [pictures](Picture) to draw over, and [files](Output) of what was drawn.
//!
//! ```
//! use ellipsograph::pictures::{Output, Picture, PictureOptions};
//! use ellipsograph::{Backend, Canvas, Ellipse, Mode, Renderer};
//!
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("mask.tif");
//! let (cells, mut renderer) = ([Ellipse::circle(20.0, 10.0, 8.0)], Renderer::new(Backend::Cpu)?);
//! let canvas = Canvas::new(40, 24)?.with_mode(Mode::Label);
//! Output::for_path(&path, canvas.mode())?
//!     .save(&path, &canvas, |strip, pixels| renderer.render_into(&cells, strip, pixels))?;
//! assert_eq!(Picture::open(&path, &PictureOptions::default())?.size(), (40, 24));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cards;
mod error;
mod file;
mod levels;
mod options;
mod picture;
mod read;
mod samples;
mod stack;
mod world;
pub(crate) mod write;

pub use self::error::{PictureError, PictureErrorKind};
pub use self::file::PictureFile;
pub use self::levels::Levels;
pub use self::options::PictureOptions;
pub use self::picture::Picture;
pub use self::samples::Values;
pub use self::write::Output;
pub use self::write::destination::save_whole;
