//! What the viewer on a desktop says in its title, and in its window.

use crate::message::counted;
use crate::text::{CELL_HEIGHT, CELL_WIDTH, Text};
use crate::viewer::content::{Content, Shown};
use crate::viewer::status::drawn_by;
use crate::window::overlay::Item;
use crate::window::session::Session;
use crate::{Backend, gpu};

pub const HELP: &str = "\
Keys:
  drag, arrows     pan
  wheel, + -       zoom; so does a pinch
  Ctrl+wheel, ] [  magnify the pixels
  G                grid between magnified pixels
  A                smooth edges, in colour mode
  E                hide or show the ellipses
  K J, L           more, less or the first contrast
  F                fit
  1                return to 1:1
  S                save as ellipsograph-NNN.png
  C                compare with the CPU reference
  Space            play or pause the groups or demo
  . ,              the next or the previous group;
                   in the demo, ten times more or fewer
  Home, End        the first or the last group
  H                show or hide these keys
  Escape, Q        close";

/// From the window's edge to a panel's text, in pixels of the font.
const MARGIN: u32 = 4;

/// The file, the count and what draws. A window of `--size` shows only what `render` writes, so its
/// title has all else too.
pub fn title(content: &Content, session: &Session, file: Option<&str>) -> String {
    let count = counted(content.count(session), "ellipse");
    let mut parts = vec!["ellipsograph".to_owned()];
    if content.size.is_none() {
        parts.extend(file.map(str::to_owned));
        parts.extend([count, drawn_by(session)]);
    } else {
        parts.push(count);
        parts.extend(content.group());
        parts.extend([frame_time(session), backend_and_adapter(session)]);
        parts.extend(states(content, session));
        parts.extend(content.under_pointer(session));
        parts.extend(content.message.clone());
    }
    parts.join(" | ")
}

/// The text over the picture: the keys at the top if they are asked for, or else the status at the bottom.
pub fn panel(content: &Content, session: &Session, shows_keys: bool) -> Option<Item> {
    let scale = (session.controls.scale_factor.round() as u32).max(1);
    let (width, height) = session.view().size();
    let columns = ((width / scale).saturating_sub(2 * MARGIN) / CELL_WIDTH).max(1) as usize;
    let panel = |lines: String, top: i64| {
        Item::Panel(Text { lines, corner: [(MARGIN * scale).into(), top], scale })
    };

    if shows_keys {
        let lines =
            wrapped(&format!("{HELP}\n\nDrawn by {}", backend_and_adapter(session)), columns);
        return Some(panel(lines, (MARGIN * scale).into()));
    }
    if content.size.is_some() {
        return None;
    }
    let mut summary = vec!["H: keys".to_owned()];
    summary.extend(content.group());
    summary.push(frame_time(session));
    summary.extend(states(content, session));
    let lines =
        [content.message.clone(), content.under_pointer(session), Some(summary.join(" | "))];
    let lines = wrapped(&lines.into_iter().flatten().collect::<Vec<_>>().join("\n"), columns);
    let own_height = lines.lines().count() as i64 * i64::from(CELL_HEIGHT) + i64::from(MARGIN);
    Some(panel(lines, i64::from(height) - own_height * i64::from(scale)))
}

fn frame_time(session: &Session) -> String {
    format!("{:.1} ms", session.frame_time.as_secs_f64() * 1e3)
}

fn backend_and_adapter(session: &Session) -> String {
    let adapter = session.screen.gpu().map(|(device, _)| gpu::describe(&device.adapter_info()));
    let link = if session.backend == Backend::Gpu { " on" } else { ", shown by" };
    format!("{}{link} {}", drawn_by(session), adapter.unwrap_or_default())
}

/// All that is not as usual.
fn states(content: &Content, session: &Session) -> impl Iterator<Item = String> {
    let (zoom, magnification) =
        (session.controls.camera.zoom(), session.controls.camera.magnification);
    let is_paused = matches!(content.shown, Shown::Demo(_)) && !content.is_moving();
    let states = [
        (zoom != 1.0).then(|| format!("zoom {zoom:.3}")),
        (magnification > 1).then(|| format!("pixels x{magnification}")),
        is_paused.then(|| "paused".to_owned()),
        content.next_group_at.map(|_| "playing".to_owned()),
        (!session.is_at_rest).then(|| "drawing".to_owned()),
        session.layers.hides_ellipses.then(|| "ellipses hidden".to_owned()),
    ];
    states.into_iter().flatten()
}

/// `text` in lines of at most so many `columns`, which are broken at spaces where they have any.
fn wrapped(text: &str, columns: usize) -> String {
    // The font has no ellipsis.
    let text = text.replace('…', "...");
    let mut lines = Vec::new();
    for mut rest in text.lines() {
        while let Some((limit, next)) = rest.char_indices().nth(columns) {
            let last_space = if next == ' ' { Some(limit) } else { rest[..limit].rfind(' ') };
            let end = last_space.filter(|&end| !rest[..end].trim().is_empty()).unwrap_or(limit);
            lines.push(rest[..end].trim_end());
            rest = rest[end..].trim_start();
        }
        lines.push(rest);
    }
    lines.join("\n")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_lines_break_at_spaces_or_else_anywhere() {
        assert_eq!(
            wrapped("a short one\n  µm…\nunbreakable", 7),
            "a short\none\n  µm...\nunbreak\nable"
        );
    }
}
