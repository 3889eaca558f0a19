//! Knowing JSON and XML by their first characters, and the formats among them that are not read.

use super::error::ReadError;

const RECIPE: &str =
    "the manual's page on data sets has a recipe in Python that makes a table of it";

/// Marks that are all near the start of such a file, what it is, and a way on.
const OTHERS: [(Markup, &[&str], &str, &str); 8] = [
    (Markup::Json, &["\"shapes\"", "\"shape_type\""], "LabelMe's JSON", RECIPE),
    (Markup::Json, &["\"shapes\"", "\"imagePath\""], "LabelMe's JSON", RECIPE),
    (Markup::Json, &["\"project\"", "\"vid_list\""], "a project of VIA 3", RECIPE),
    (Markup::Json, &["\"metadata\"", "\"vid\"", "\"xy\""], "a project of VIA 3", RECIPE),
    (Markup::Json, &["\"FeatureCollection\""], "GeoJSON", RECIPE),
    (Markup::Json, &["\"Feature\"", "\"geometry\""], "GeoJSON", RECIPE),
    (
        Markup::Json,
        &["\"images\"", "\"file_name\""],
        "COCO's JSON",
        "export the annotations again in the tool's own format, since COCO has no ellipses",
    ),
    (Markup::Xml, &["<svg"], "an SVG drawing", RECIPE),
];

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Markup {
    Json,
    Xml,
}

impl Markup {
    /// What a text with this `start` seems to be.
    pub fn of(start: &str) -> Option<Self> {
        let mut marks = start.chars().filter(|character| !character.is_whitespace());
        match (marks.next()?, marks.next()) {
            ('{', None | Some('"' | '}'))
            | ('[', None | Some('{' | '[' | '"' | ']' | '-' | '0'..='9')) => Some(Self::Json),
            ('<', Some('?' | '!' | 'A'..='Z' | 'a'..='z')) => Some(Self::Xml),
            _ => None,
        }
    }

    pub fn refusal(self) -> ReadError {
        ReadError::new(match self {
            Self::Json => {
                "this is JSON, but no export of Label Studio or VIA; convert it to CSV, as with pandas.json_normalize(json.load(file)).to_csv(...)"
            }
            Self::Xml => {
                "this is XML or HTML, but not CVAT's annotations; export it as CSV from the program that wrote it, or convert a VOTable with astropy's Table.read(...).write(\"table.ecsv\")"
            }
        })
    }
}

/// The refusal of a text with this `start` that could not be read, if it is of a format that is known.
pub(super) fn known_refusal(start: &str) -> Option<ReadError> {
    let (markup, header) = (Markup::of(start), start.lines().next().unwrap_or_default());
    let has_all = |text: &str, marks: &[&str]| marks.iter().all(|mark| text.contains(mark));
    let known = OTHERS
        .iter()
        .find(|(own, marks, ..)| markup == Some(*own) && has_all(start, marks))
        .map(|&(_, _, what, way_on)| (what, way_on));
    let is_studio_table =
        markup.is_none() && has_all(header, &["annotation_id", "annotator", "lead_time"]);
    let (what, way_on) = known.or(is_studio_table
        .then_some(("Label Studio's CSV or TSV", "export the project as JSON or JSON-MIN")))?;
    Some(ReadError::new(format!("this is {what}, which is not read; {way_on}")))
}
