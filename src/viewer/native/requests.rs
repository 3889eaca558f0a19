//! What keys ask of a desktop: the list of keys, a saved view, and a comparison with the reference.

use std::path::PathBuf;

use crate::conformance::{Difference, difference};
use crate::window::cache::Pace;
use crate::window::session::Session;
use crate::{Backend, Error, Image, Mode, Renderer, gpu};

pub const HELP: &str = "\
Keys:
  drag, arrows     pan
  wheel, + -       zoom, drawing the geometry again; so does a pinch
  Ctrl+wheel, ] [  magnify the pixels
  G                grid between magnified pixels
  A                smooth edges, in colour mode
  E                hide or show the ellipses
  K J, L           more or less contrast in the picture; as it was at first
  F                fit
  1                return to 1:1
  S                save the view as ellipsograph-NNN.png
  C                compare with the CPU reference, and mark any difference
  Space            play or pause the groups, or the demo
  . ,              the next or the previous group; in the demo, ten times more or fewer ellipses
  Home, End        the first or the last group
  H                list these keys
  Escape, Q        close";

/// Writes what the window shows to a new file in the current folder, and says how that went.
pub fn save(session: &mut Session) -> Result<String, Error> {
    let image = pollster::block_on(session.snapshot()?)?;
    let mut names =
        (1..u32::MAX).map(|number| PathBuf::from(format!("ellipsograph-{number:03}.png")));
    let path = names.find(|path| path.symlink_metadata().is_err()).unwrap_or_default();
    Ok(match image.save(&path) {
        Ok(()) => format!("saved {}", path.display()),
        Err(error) => format!("error: cannot write {}: {error}", path.display()),
    })
}

/// Reads the frame back and compares it with the reference. If they differ, the frame is replaced
/// by a picture of where.
pub fn compare(session: &mut Session) -> Result<String, Error> {
    session.paint(Pace::AtOnce)?;
    let Session { painters: [painter, ..], layers, easel, .. } = session;
    let sheet = painter.sheet().ok_or_else(gpu::platform::lost)?;
    let (mut canvas, mut expected) = (sheet.canvas, Image::zeroed(&sheet.canvas)?);
    if let Some(backdrop) = layers.backdrop.as_ref().filter(|_| canvas.mode() == Mode::Color) {
        backdrop.0(&canvas, &mut expected.pixels);
        canvas = canvas.keeping_pixels();
    }
    Renderer::new(Backend::Reference)?.draw_as_decided(
        &layers.lower().source()?,
        &canvas,
        &mut expected.pixels,
    )?;
    let (gpu, texture) =
        easel.gpu.as_ref().zip(sheet.texture.as_ref()).ok_or_else(gpu::platform::lost)?;
    let actual = gpu.rasterizer.read_texture(texture)?;
    let Some(difference) = Difference::find(&canvas, expected.pixels(), &actual) else {
        return Ok("identical to the reference".to_owned());
    };
    let mut marked = easel.sheet(&canvas.with_mode(Mode::Color), true, None)?;
    let whole = marked.whole();
    easel.put(&mut marked, whole, difference::marked(&expected, &actual).pixels());
    painter.cover = Some(marked);
    Ok(format!("marked {difference}"))
}
