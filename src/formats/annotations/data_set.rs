//! Pictures and their ellipses, as the rows of a table.

use std::collections::{BTreeMap, HashMap};

use super::pictures::{Pictures, Size};
use crate::formats::catalog::Catalog;
use crate::formats::collector::try_extend;
use crate::formats::error::ReadError;
use crate::formats::lines::count_line_ends;
use crate::formats::options::Options;
use crate::formats::table::tools::Dialect;
use crate::formats::table::{Cell, Layout, Names, Reading, Row};
use crate::message::{Setting, Warning, WarningKind, counted, message, shortened};

/// Every data set has these, and then a column for each attribute.
const COLUMNS: [&str; 8] = ["x", "y", "rx", "ry", "angle", "number", "image", "class"];
const IMAGE: usize = 6;
const CLASS: usize = 7;
/// A column without a name, whose cell differs for any two pictures.
const IDENTITY: usize = usize::MAX;
/// Kinds of shape past this many are counted, not listed.
const LISTED_KINDS: usize = 10;

/// One ellipse, in the tool's convention.
#[derive(Default)]
pub struct Shape {
    pub picture: usize,
    /// x, y, rx, ry and the angle, as text, so that a bad one is refused as in any table.
    pub numbers: [String; 5],
    /// Why the numbers are unusable, if the reader knows better than a table would.
    pub fault: Option<String>,
    /// Whether the lengths are in percent of the picture's sides.
    pub is_in_percent: bool,
    pub class: String,
    /// Names and values.
    pub attributes: Vec<(String, String)>,
    /// Higher layers are drawn later.
    pub layer: i64,
    pub line: u64,
}

impl Shape {
    /// Turns its lengths from percent of a picture of this size into pixels.
    pub fn scale_to(&mut self, (width, height): (f64, f64)) {
        for (text, side) in self.numbers.iter_mut().zip([width, height, width, height]) {
            *text = text
                .trim()
                .parse()
                .map_or_else(|_| text.clone(), |percent: f64| (percent * side / 100.0).to_string());
        }
        self.is_in_percent = false;
    }
}

#[derive(Default)]
pub struct DataSet<'a> {
    text: &'a str,
    /// The latest offset whose line was asked for, and the line ends before it.
    counted: (usize, u64),
    pub pictures: Pictures,
    pub shapes: Vec<Shape>,
    /// The values that the file lists for a column, in its order.
    pub choices: HashMap<String, Vec<String>>,
    other_shapes: BTreeMap<String, usize>,
    pub warnings: Vec<Warning>,
}

impl<'a> DataSet<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// The line, from 1, of a byte of the text. It is quick for offsets that grow.
    pub fn line_at(&mut self, offset: usize) -> u64 {
        let offset = offset.min(self.text.len());
        let (from, ends) = if offset < self.counted.0 { (0, 0) } else { self.counted };
        self.counted = (offset, ends + count_line_ends(&self.text.as_bytes()[from..offset]));
        self.counted.1 + 1
    }

    /// The line on which a slice of the text starts.
    pub fn line_of(&mut self, part: &str) -> u64 {
        self.line_at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }

    pub fn add(&mut self, shape: Shape) -> Result<(), ReadError> {
        try_extend(&mut self.shapes, [shape])
    }

    pub fn leave_out(&mut self, kind: &str) {
        *self.other_shapes.entry(shortened(kind)).or_default() += 1;
    }

    pub fn into_catalog(
        mut self,
        tool: &'static Dialect,
        options: &Options,
    ) -> Result<Catalog, ReadError> {
        let names = self.names();
        let mut layout = Layout::new(tool, &names, options).map_err(|mismatch| mismatch.error)?;
        // No shape sums up the others, whatever its attributes say.
        layout.titles.clear();
        let is_by_picture = layout.group == Some(IMAGE);
        layout.group = if is_by_picture { Some(IDENTITY) } else { layout.group };
        self.scale_percentages(&options.picture_sizes, is_by_picture);
        let (identities, twins_differ_in) = self.pictures.identities();
        let row_of = |shape, number| ShapeRow {
            shape,
            number,
            set: &self,
            identities: &identities,
            names: &names,
        };

        // A picture without a shape is a group too.
        let blanks: Vec<_> =
            (0..identities.len()).map(|picture| Shape { picture, ..Shape::default() }).collect();
        let mut samples: Vec<_> = blanks.iter().map(|blank| row_of(blank, 0)).collect();
        self.shapes
            .iter()
            .zip(1..)
            .for_each(|(shape, number)| samples[shape.picture] = row_of(shape, number));
        let groups: Vec<_> = samples
            .iter()
            .filter(|_| is_by_picture)
            .filter_map(|row| layout.group_of(row))
            .collect();
        let classes = layout.label_by.and_then(|column| self.choices.get(&names.written[column]));
        let (mut whole, mut part) =
            (Reading::new(&layout, options), Reading::new(&layout, options));
        whole
            .collector
            .expect(groups.iter().map(AsRef::as_ref), classes.map_or(&[], Vec::as_slice));

        let mut order: Vec<_> = self.shapes.iter().zip(1..).collect();
        order.sort_by_key(|(shape, _)| shape.layer);
        for &(shape, number) in &order {
            part.add(&row_of(shape, number), shape.line, self.check(shape, number))?;
        }
        whole.append(&mut part)?;
        let mut catalog = whole.finish(false)?;

        let mut sizes = self.pictures.list.iter().map(|picture| picture.size);
        if is_by_picture {
            catalog.sizes = sizes.collect();
            catalog.group_values =
                self.pictures.list.iter().map(|picture| picture.name.clone()).collect();
            catalog.twins_differ_in = twins_differ_in;
        } else {
            let common =
                sizes.next().flatten().filter(|&first| sizes.all(|size| size == Some(first)));
            catalog.sizes = vec![common; catalog.group_names.len().max(1)];
        }
        let pictures: Vec<_> =
            catalog.rows.iter().map(|&row| order[row as usize - 1].0.picture).collect();
        self.warn(&catalog.groups, &pictures, options);
        catalog.warnings.append(&mut self.warnings);
        Ok(catalog)
    }

    /// `given` has one size for all pictures, or if the groups are pictures one for each.
    fn scale_percentages(&mut self, given: &[(u32, u32)], is_by_picture: bool) {
        for shape in self.shapes.iter_mut().filter(|shape| shape.is_in_percent) {
            let given: Size = if let [only] = given {
                Some(*only)
            } else {
                given.get(shape.picture).copied().filter(|_| is_by_picture)
            };
            if let Some((width, height)) = self.pictures.list[shape.picture].size.or(given) {
                shape.scale_to((width.into(), height.into()));
            }
        }
    }

    fn check(&self, shape: &Shape, number: u32) -> Result<(), ReadError> {
        let fault = match &shape.fault {
            Some(fault) => fault.as_str().into(),
            None if shape.is_in_percent => message![
                "the lengths are in percent, and no original_width and original_height say of what; give the picture's size with ",
                Setting::Size,
                ", or the picture with ",
                Setting::Over
            ],
            None => return Ok(()),
        };
        let picture = shortened(&self.pictures.list[shape.picture].name);
        Err(ReadError::new(message!["in shape {number}, on the picture {picture:?}, ", fault])
            .on_line(shape.line))
    }

    /// An attribute whose name is taken is known by that name after "attribute".
    fn names(&mut self) -> Names {
        let fixed = Names::new(COLUMNS.map(str::to_owned).to_vec(), 0);
        let mut columns = BTreeMap::new();
        for (name, _) in self.shapes.iter_mut().flat_map(|shape| &mut shape.attributes) {
            let column = columns.entry(name.clone()).or_insert_with(|| {
                fixed.find(name).map_or_else(|| name.clone(), |_| format!("attribute {name}"))
            });
            name.clone_from(column);
        }
        let of_shapes =
            Names::new(fixed.written.into_iter().chain(columns.into_values()).collect(), 0);
        let of_pictures = self
            .pictures
            .columns()
            .filter(|name| of_shapes.find(name).is_none())
            .map(str::to_owned);
        Names::new(of_shapes.written.iter().cloned().chain(of_pictures).collect(), 0)
    }

    /// `groups` and `pictures` are those of each ellipse that was read.
    fn warn(&mut self, groups: &[u32], pictures: &[usize], options: &Options) {
        let mut first_pictures = HashMap::new();
        let is_mixed = groups
            .iter()
            .zip(pictures)
            .any(|(group, picture)| *first_pictures.entry(group).or_insert(picture) != picture);
        let count = self.pictures.list.len();
        if is_mixed || count > 1 && options.group_by.is_none() {
            let drawn =
                if is_mixed { "some groups hold those of several" } else { "were drawn on one" };
            let message = message![
                "the shapes are of {count} pictures, and {drawn}; ",
                Setting::GroupBy.named("image"),
                " separates them"
            ];
            self.warnings.push(Warning::new(WarningKind::Meaning, message));
        }
        if !self.other_shapes.is_empty() {
            let kinds = self.other_shapes.iter().take(LISTED_KINDS);
            let kinds: Vec<_> = kinds.map(|(kind, count)| format!("{count} {kind}")).collect();
            let total = counted(self.other_shapes.values().sum(), "shape");
            let message = format!("left out {total} other than ellipses: {}", kinds.join(", "));
            self.warnings.push(Warning::new(WarningKind::LeftOut, message));
        }
    }
}

struct ShapeRow<'a> {
    shape: &'a Shape,
    /// Its place in the file, from 1, which is its label unless an option gives another.
    number: u32,
    set: &'a DataSet<'a>,
    identities: &'a [String],
    names: &'a Names,
}

impl Row for ShapeRow<'_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        let picture = &self.set.pictures.list[self.shape.picture];
        match column {
            // As numbers, they raise no doubt about a decimal mark.
            0..5 => {
                let text = self.shape.numbers[column].trim();
                text.parse().map_or(Cell::Text(text), Cell::Number)
            }
            5 => Cell::Number(self.number.into()),
            IMAGE => Cell::Text(&picture.name),
            CLASS => Cell::Text(&self.shape.class),
            IDENTITY => Cell::Text(&self.identities[self.shape.picture]),
            _ => {
                let wanted = self.names.written.get(column).map_or("", String::as_str);
                let own = self.shape.attributes.iter().find(|(name, _)| name == wanted);
                Cell::Text(own.map_or_else(|| picture.cell(wanted), |(_, value)| value))
            }
        }
    }
}
