//! What would mend an input, as a value.

use std::fmt;

/// Defines [`Setting`], with a name for each of its variants.
macro_rules! settings {
    ($($(#[$doc:meta])* $variant:ident = $name:literal,)+) => {
        /// Something that the user of any front end can set: a flag of the command, a keyword in
        /// Python, a control on the page, or in Rust the field or method that is named here.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $variant,)+
        }

        impl Setting {
            /// Its words in lower case, with hyphens between them.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)+
                }
            }
        }
    };
}

settings! {
    /// `formats::Options::format`.
    Format = "format",
    /// `formats::Options::columns`.
    Columns = "columns",
    /// The opposite of `formats::Options::has_header`.
    NoHeader = "no-header",
    /// `formats::Options::sheet`.
    Sheet = "sheet",
    /// `formats::Options::decimal_mark`.
    Decimal = "decimal",
    /// `formats::Options::units`, or its `pixel_size_column`.
    PixelSize = "pixel-size",
    /// `formats::Options::invert_y`.
    InvertY = "invert-y",
    /// `formats::Options::radius`.
    Radius = "radius",
    /// `formats::Options::scale_radii`.
    ScaleRadii = "scale-radii",
    /// `formats::Options::angle_unit`.
    AngleUnit = "angle-unit",
    /// Radians for `formats::Options::angle_unit`.
    Radians = "radians",
    /// `formats::Options::arcs`.
    Arcs = "arcs",
    /// `formats::Options::full_axes`.
    FullAxes = "full-axes",
    /// `formats::Options::reverse_angle`.
    ReverseAngle = "reverse-angle",
    /// `formats::Options::one_based`.
    OneBased = "one-based",
    /// `formats::Options::color_by`.
    ColorBy = "color-by",
    /// `formats::Options::label_by`.
    LabelBy = "label-by",
    /// `formats::Options::group_by`.
    GroupBy = "group-by",
    /// `formats::Options::skip_invalid`.
    SkipInvalid = "skip-invalid",
    /// [`Ellipse::with_paint`](crate::Ellipse::with_paint).
    Paint = "paint",
    /// Leaving out [`Ellipse::with_label`](crate::Ellipse::with_label), or the column of labels.
    NoLabels = "no-labels",
    /// [`Canvas::with_mode`](crate::Canvas::with_mode).
    Mode = "mode",
    /// The size of the [`Canvas`](crate::Canvas).
    Size = "size",
    /// [`Canvas::with_origin`](crate::Canvas::with_origin).
    Origin = "origin",
    /// The picture that is drawn over.
    Over = "over",
    /// `pictures::PictureOptions::levels`.
    Levels = "levels",
    /// `pictures::PictureOptions::page`.
    Page = "page",
    /// `pictures::PictureOptions::frame`.
    Frame = "frame",
    /// `pictures::PictureOptions::slice`.
    Slice = "slice",
    /// `pictures::PictureOptions::channel`.
    Channel = "channel",
    /// `pictures::PictureOptions::applies_rotation`.
    ExifRotation = "exif-rotation",
    /// `pictures::Output::with_bits`.
    Bits = "bits",
}

/// A setting that bears on an error or a warning, and a value to try.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Advice {
    /// What to set.
    pub setting: Setting,
    /// What to set it to.
    pub proposal: Proposal,
}

/// The value that some [`Advice`] proposes.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Proposal {
    /// Only the user knows the value.
    Open,
    /// The setting is a switch, which is to be turned on.
    On,
    /// A number, as text.
    Number(String),
    /// A name, such as that of a format or a column.
    Name(String),
    /// A column for each of some fields. An empty one means that no column holds the field.
    Columns(Vec<(&'static str, String)>),
    /// The user is to choose a column for each of some fields.
    #[non_exhaustive]
    ChooseColumns {
        /// Their names.
        fields: Vec<&'static str>,
        /// The table's columns.
        among: Vec<String>,
    },
}

impl Setting {
    /// Advice to set it to `proposal`.
    pub fn to(self, proposal: Proposal) -> Advice {
        Advice { setting: self, proposal }
    }

    /// Advice to set it to a name.
    pub(crate) fn named(self, name: &str) -> Advice {
        self.to(Proposal::Name(name.to_owned()))
    }

    #[cfg(feature = "formats")]
    pub(crate) fn number(self, number: impl fmt::Display) -> Advice {
        self.to(Proposal::Number(number.to_string()))
    }

    pub(crate) fn on(self) -> Advice {
        self.to(Proposal::On)
    }
}

impl Advice {
    /// The words that give it to the `ellipsograph` command: a flag, and its value if it has one.
    pub fn flag(&self) -> Vec<String> {
        let (name, value) = match self.setting {
            Setting::NoLabels => ("columns", "label=".to_owned()),
            setting => (setting.name(), self.proposal.to_string()),
        };
        [format!("--{name}"), value].into_iter().filter(|word| !word.is_empty()).collect()
    }

    /// Advice to read `field` from `column`, or if that is empty from none.
    #[cfg(feature = "formats")]
    pub(crate) fn column(field: &'static str, column: &str) -> Self {
        Setting::Columns.to(Proposal::Columns(vec![(field, column.to_owned())]))
    }
}

impl Proposal {
    /// The fields and the columns of a proposal about columns. Where the user is to choose, a word
    /// stands for the column.
    pub fn columns(&self) -> Vec<(&'static str, &str)> {
        match self {
            Self::Columns(pairs) => pairs.iter().map(|(field, name)| (*field, &**name)).collect(),
            Self::ChooseColumns { fields, among } => {
                let are_numbered = among.first().is_some_and(|first| first == "1");
                let blank = if are_numbered { "NUMBER" } else { "NAME" };
                fields.iter().map(|&field| (field, blank)).collect()
            }
            _ => Vec::new(),
        }
    }
}

/// The value as one word, such as `0.5` or `x=long,y=lat`. It is empty if there is none.
impl fmt::Display for Proposal {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Self::Number(text) | Self::Name(text) = self {
            return formatter.write_str(text);
        }
        let pairs = self.columns().into_iter().map(|(field, name)| format!("{field}={name}"));
        formatter.write_str(&pairs.collect::<Vec<_>>().join(","))
    }
}

/// Plain words in brackets, such as `[pixel size: 0.5]`.
impl fmt::Display for Advice {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (words, value) = (self.setting.name().replace('-', " "), self.proposal.to_string());
        write!(formatter, "[{words}{}{value}]", if value.is_empty() { "" } else { ": " })
    }
}
