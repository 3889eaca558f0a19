//! The command line that writes the same file as the page, and that file's name.

use ellipsograph::pictures::Levels;
use ellipsograph::{Mode, web};

use crate::settings::Settings;

const STEM: &str = "ellipsograph";

/// The extension for an image in which no label or count is above `greatest`.
pub fn extension(mode: Mode, greatest: u64) -> &'static str {
    let is_past_png = matches!(mode, Mode::Label | Mode::Count) && greatest > u16::MAX.into();
    if is_past_png { "tif" } else { "png" }
}

/// The name of the output. It is never that of the `picture`, which the command refuses to overwrite.
pub fn output_name(picture: Option<&str>, extension: &str) -> String {
    let name = format!("{STEM}.{extension}");
    let is_taken = picture.is_some_and(|picture| picture.eq_ignore_ascii_case(&name));
    if is_taken { format!("{STEM}-2.{extension}") } else { name }
}

/// `levels` are the picture's, if they are not those that it came with.
pub fn line(
    table: &str,
    picture: Option<&str>,
    levels: Option<Levels>,
    settings: Settings,
    extension: &str,
) -> String {
    let mut words = vec![path(table)];
    if let Some(picture) = picture {
        words.extend(["--over".to_owned(), path(picture)]);
    }
    if let Some(levels) = levels {
        // With all their digits, since the short form that they display in is rounded.
        words.extend(["--levels".to_owned(), format!("{},{}", levels.low(), levels.high())]);
    }
    words.extend(settings.flags);
    let output = match settings.table.group_by {
        Some(_) => format!("{{}}.{extension}"),
        None => output_name(picture, extension),
    };
    words.extend(["-o".to_owned(), output]);
    format!("ellipsograph render {}", web::shell_line(words))
}

/// A file's name, in a form that is not taken for a flag.
fn path(name: &str) -> String {
    if name.starts_with('-') { format!("./{name}") } else { name.to_owned() }
}
