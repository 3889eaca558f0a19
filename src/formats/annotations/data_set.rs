//! Pictures and their ellipses, as the rows of a table.

use std::collections::{BTreeMap, HashMap};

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
/// Kinds of shape past this many are counted, not listed.
const LISTED_KINDS: usize = 10;

type Size = Option<(u32, u32)>;

/// One ellipse, in the tool's convention.
#[derive(Default)]
pub struct Shape {
    pub picture: usize,
    /// x, y, rx, ry and the angle, as text, so that a bad one is refused as in any table.
    pub numbers: [String; 5],
    pub class: String,
    /// Names and values.
    pub attributes: Vec<(String, String)>,
    /// Higher layers are drawn later.
    pub layer: i64,
    pub line: u64,
}

#[derive(Default)]
pub struct DataSet<'a> {
    text: &'a str,
    /// The latest offset whose line was asked for, and the line ends before it.
    counted: (usize, u64),
    pictures: Vec<(String, Size)>,
    numbers: HashMap<String, usize>,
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

    /// The same for the start of a slice of the text.
    pub fn line_of(&mut self, part: &str) -> u64 {
        self.line_at(part.as_ptr().addr().saturating_sub(self.text.as_ptr().addr()))
    }

    /// The number of the picture with this name, which is listed if it is new.
    pub fn picture(&mut self, name: &str, size: Size) -> usize {
        let number = *self.numbers.entry(name.to_owned()).or_insert(self.pictures.len());
        if number == self.pictures.len() {
            self.pictures.push((name.to_owned(), None));
        }
        let known = &mut self.pictures[number].1;
        *known = known.or(size.filter(|&(width, height)| width > 0 && height > 0));
        number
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
        let mut layout = Layout::new(tool, &names, options).map_err(|it| it.error)?;
        // No shape sums up the others, whatever its attributes say.
        layout.titles.clear();
        let (mut whole, mut part) =
            (Reading::new(&layout, options), Reading::new(&layout, options));
        let is_by_picture = layout.group == Some(IMAGE);
        let classes = layout.label_by.and_then(|column| self.choices.get(&names.written[column]));
        let groups = self.pictures.iter().filter(|_| is_by_picture).map(|(name, _)| name.as_str());
        whole.collector.expect(groups, classes.map_or(&[], Vec::as_slice));

        let mut order: Vec<_> = self.shapes.iter().zip(1..).collect();
        order.sort_by_key(|(shape, _)| shape.layer);
        for (shape, number) in order {
            let row =
                ShapeRow { shape, number, image: &self.pictures[shape.picture].0, names: &names };
            part.add(&row, shape.line, Ok(()))?;
        }
        whole.append(&mut part)?;
        let mut catalog = whole.finish(false)?;

        let mut sizes = self.pictures.iter().map(|(_, size)| *size);
        catalog.sizes = if is_by_picture {
            sizes.collect()
        } else {
            let common = sizes.next().flatten().filter(|&first| sizes.all(|it| it == Some(first)));
            vec![common; catalog.group_names.len().max(1)]
        };
        self.warn(options);
        catalog.warnings.append(&mut self.warnings);
        Ok(catalog)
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
        Names::new(fixed.written.into_iter().chain(columns.into_values()).collect(), 0)
    }

    fn warn(&mut self, options: &Options) {
        if self.pictures.len() > 1 && options.group_by.is_none() {
            let count = self.pictures.len();
            let message = message![
                "the shapes are of {count} pictures, and were drawn on one; ",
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
    image: &'a str,
    names: &'a Names,
}

impl Row for ShapeRow<'_> {
    fn cell(&self, column: usize) -> Cell<'_> {
        match column {
            // As numbers, they raise no doubt about a decimal mark.
            0..5 => {
                let text = self.shape.numbers[column].trim();
                text.parse().map_or(Cell::Text(text), Cell::Number)
            }
            5 => Cell::Number(self.number.into()),
            IMAGE => Cell::Text(self.image),
            CLASS => Cell::Text(&self.shape.class),
            _ => {
                let mut attributes = self.shape.attributes.iter();
                let own = attributes.find(|(name, _)| Some(name) == self.names.written.get(column));
                Cell::Text(own.map_or("", |(_, value)| value))
            }
        }
    }
}
