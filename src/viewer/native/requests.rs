//! What keys ask of a desktop: a saved view, and a comparison with the reference.

use std::path::PathBuf;

use crate::conformance::{Difference, difference};
use crate::viewer::content::ellipses_of;
use crate::window::cache::Pace;
use crate::window::session::Session;
use crate::{Backend, Error, Image, Mode, Renderer, gpu};

/// Writes what the window shows, without marks and text, to a new file in the current folder, and
/// says how that went.
pub fn save(session: &mut Session) -> Result<String, Error> {
    session.layers.overlay.clear();
    session.draw_exactly()?;
    let image = session.read_frame()?;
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
    session.draw(Pace::AtOnce)?;
    let drawn = session.pictures.finished().zip(session.renderers.gpu.as_ref());
    let (pixmap, gpu) = drawn.ok_or_else(gpu::platform::lost)?;
    let actual = gpu.rasterizer.read_texture(gpu.texture_of(pixmap)?)?;

    let (mut canvas, mut expected) = (pixmap.canvas, Image::zeroed(&pixmap.canvas)?);
    if let Some(backdrop) = session.layers.shown_backdrop(canvas.mode()) {
        (backdrop.paint)(&canvas, &mut expected.pixels);
        canvas = canvas.keeping_pixels();
    }
    let source = ellipses_of(session).source()?;
    Renderer::new(Backend::Reference)?.draw_as_decided(&source, &canvas, &mut expected.pixels)?;
    let Some(difference) = Difference::find(&canvas, expected.pixels(), &actual) else {
        return Ok("identical to the reference".to_owned());
    };

    let mut marked =
        session.renderers.pixmap(&canvas.with_mode(Mode::Color), Backend::Cpu, None)?;
    marked.pixels = difference::marked(&expected, &actual).into_pixels();
    session.pictures.substitute = Some(marked);
    Ok(format!("marked {difference}"))
}
