//! What keys ask of a desktop: the list of keys, a saved view, and a comparison with the reference.

use std::path::PathBuf;

use crate::conformance::{Difference, difference};
use crate::viewer::painter::lay_out;
use crate::viewer::session::Session;
use crate::{Backend, Error, Image, Mode, Renderer};

pub const HELP: &str = "\
Keys:
  drag, arrows     pan
  wheel, + -       zoom, drawing the geometry again
  Ctrl+wheel, ] [  magnify the pixels
  G                grid between magnified pixels
  A                smooth edges, in colour mode
  E                hide or show the ellipses
  K J, L           more or less contrast in the picture; as it was at first
  F                fit
  1                return to 1:1
  S                save the view as ellipsograph-NNN.png
  C                compare with the CPU reference, and mark any difference
  Space            pause the demo
  . ,              ten times more or fewer ellipses in the demo (also Page Up, Page Down)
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
    session.content.demo.iter_mut().for_each(|demo| demo.ticked = None);
    // The texture may hold the marks of an earlier comparison.
    session.invalidate();
    let mut frame = session.take_frame()?;
    let (mut expected, rasterizer) = (Image::zeroed(&frame.canvas)?, &session.painter.rasterizer);
    let canvas = lay_out(&session.content, &frame.canvas, &frame.camera, &mut expected.pixels);
    let mut reference = Renderer::new(Backend::Reference)?;
    reference.render_into(session.content.ellipses(), &canvas, &mut expected.pixels)?;
    let actual = rasterizer.read_texture(&frame.texture)?;
    let difference = Difference::find(&frame.canvas, expected.pixels(), &actual);
    if difference.is_some() {
        frame.canvas = frame.canvas.with_mode(Mode::Color);
        frame.texture = rasterizer.create_texture(&frame.canvas)?;
        session.painter.upload(&frame.texture, difference::marked(&expected, &actual).pixels());
    }
    session.frame = Some(frame);
    Ok(difference.map_or("identical to the reference".to_owned(), |it| format!("marked {it}")))
}
