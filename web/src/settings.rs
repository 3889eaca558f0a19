//! The values of the page's controls, as the library's options and as the command's flags.

use std::str::FromStr;

use ellipsograph::formats::{AngleUnit, Format, Options, RadiusFactor, Units};
use ellipsograph::pictures::PictureOptions;
use ellipsograph::{Canvas, Color, Setting};
use wasm_bindgen::JsError;

/// What the key of a column's control starts with. A field's name follows.
pub const COLUMN_KEY: &str = "column:";

const SWITCHES: [Setting; 7] = [
    Setting::NoHeader,
    Setting::Radians,
    Setting::Arcs,
    Setting::FullAxes,
    Setting::ReverseAngle,
    Setting::OneBased,
    Setting::SkipInvalid,
];

pub fn is_switch(setting: Setting) -> bool {
    SWITCHES.contains(&setting)
}

/// Whether advice about `setting` gets a control. The others have one already, or are the command's.
pub fn is_offered(setting: Setting) -> bool {
    use Setting::{Bits, Levels, Mode, Over, Paint};
    ![Bits, Levels, Mode, Over, Paint].contains(&setting)
}

pub struct Settings {
    pub table: Options,
    pub picture: PictureOptions,
    /// It has the origin, the mode, the smoothing and the background.
    pub look: Canvas,
    /// Whether the origin is at the top left ellipse instead.
    pub starts_at_ellipses: bool,
    pub size: Option<(u32, u32)>,
    pub flags: Vec<String>,
}

impl Settings {
    /// From a JSON list of keys and values. A key is the name of a flag, or that of a column's control.
    pub fn new(json: &str) -> Result<Self, JsError> {
        let mut settings = Self {
            table: Options::default(),
            picture: PictureOptions::default(),
            look: Canvas::new(1, 1)?,
            starts_at_ellipses: false,
            size: None,
            flags: Vec::new(),
        };
        let mut columns = Vec::new();
        let entries: Vec<(String, String)> = serde_json::from_str(json)?;
        for (key, value) in entries.iter().filter(|(key, _)| applies(key, &entries)) {
            if let Some(field) = key.strip_prefix(COLUMN_KEY) {
                columns.push(format!("{field}={value}"));
                settings.table.columns.push((field.parse()?, value.clone()));
                continue;
            }
            settings.set(key, value).ok_or_else(|| {
                JsError::new(&format!("{value:?} is no {}", key.replace('-', " ")))
            })?;
            settings.flags.extend(match value.as_str() {
                "" => vec![format!("--{key}")],
                // As a word of its own, this value would be taken for a flag.
                _ if value.starts_with('-') => vec![format!("--{key}={value}")],
                _ => vec![format!("--{key}"), value.clone()],
            });
        }
        if !columns.is_empty() {
            settings.flags.extend(["--columns".to_owned(), columns.join(",")]);
        }
        Ok(settings)
    }

    /// Returns `None` if `text` is no value for `key`.
    fn set(&mut self, key: &str, text: &str) -> Option<()> {
        let Self { table, picture, look, .. } = self;
        let name = Some(text.to_owned());
        let number = parsed::<f64>(text);
        match key {
            "mode" => (table.mode, *look) = (parsed(text)?, look.with_mode(parsed(text)?)),
            "antialias" => *look = look.with_antialiasing(true),
            "background" => {
                let color: Color = parsed(text)?;
                *look = look.with_background(color);
                picture.background = Some(color);
            }
            "origin" if text == "auto" => self.starts_at_ellipses = true,
            "origin" => {
                let (x, y) = text.split_once(',')?;
                // The far side of any canvas must be within the range too.
                let whole = |text| {
                    parsed(text).filter(|&pixel| pixel <= i64::MAX - i64::from(Canvas::MAX_SIDE))
                };
                *look = look.with_origin(whole(x)?, whole(y)?);
            }
            "paint" => table.paint = Some(parsed(text)?),
            "format" => {
                table.format = Some(Format::all().iter().find(|(name, _)| *name == text)?.1);
            }
            "no-header" => table.has_header = false,
            "sheet" => table.sheet = name,
            "decimal" => table.decimal_mark = Some(parsed(text)?),
            "pixel-size"
                if !text.starts_with(|first: char| {
                    first.is_ascii_digit() || "+-.,".contains(first)
                }) =>
            {
                table.pixel_size_column = name;
            }
            "pixel-size" => {
                let (x, y) = text.split_once(',').unwrap_or((text, text));
                table.units = Some(Units::PixelSize(parsed(x)?, parsed(y)?));
            }
            "invert-y" => table.invert_y = Some(parsed(text)?),
            "radius" => table.radius = Some(number?),
            "scale-radii" => {
                table.scale_radii = number
                    .map_or_else(|| RadiusFactor::Column(text.to_owned()), RadiusFactor::Number);
            }
            "angle-unit" => table.angle_unit = Some(parsed(text)?),
            "radians" => table.angle_unit = Some(AngleUnit::Radians),
            "arcs" => table.arcs = true,
            "full-axes" => table.full_axes = true,
            "reverse-angle" => table.reverse_angle = true,
            "one-based" => table.one_based = true,
            "color-by" => table.color_by = name,
            "label-by" => table.label_by = name,
            "group-by" => table.group_by = name,
            "skip-invalid" => table.skip_invalid = true,
            "size" => {
                let (width, height) = text.split_once(['x', 'X', '×'])?;
                let side = |text| parsed(text).filter(|&side| side > 0);
                let size = (side(width)?, side(height)?);
                table.picture_sizes = vec![size];
                self.size = Some(size);
            }
            "page" => picture.page = Some(parsed(text)?),
            "frame" => picture.frame = Some(parsed(text)?),
            "slice" => picture.slice = Some(parsed(text)?),
            "channel" => picture.channel = Some(parsed(text)?),
            "exif-rotation" => picture.applies_rotation = Some(text == "apply"),
            _ => return None,
        }
        Some(())
    }
}

/// Whether the control with this `key` counts beside the other `entries`. A control stays when the
/// mode changes, but the command refuses flags that do not go together.
fn applies(key: &str, entries: &[(String, String)]) -> bool {
    let value_of = |wanted: &str| {
        entries.iter().find(|(key, _)| key == wanted).map(|(_, value)| value.as_str())
    };
    match key {
        "color-by" => value_of("mode").is_none_or(|mode| mode == "color"),
        "label-by" => value_of("mode") == Some("label"),
        "radians" => value_of("angle-unit").is_none(),
        "frame" | "slice" => value_of("page").is_none(),
        _ => true,
    }
}

fn parsed<T: FromStr>(text: &str) -> Option<T> {
    text.trim().parse().ok()
}
