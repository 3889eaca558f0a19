//! The pictures of a data set, which may share a name and still be different ones.

use std::collections::{HashMap, HashSet};

pub type Size = Option<(u32, u32)>;

/// The column that has each picture's place in the file, from 1.
const NUMBER: &str = "image_number";

pub struct Picture {
    pub name: String,
    pub size: Size,
    /// What the tool knows it by beside its name, as columns and their cells.
    cells: Vec<(&'static str, String)>,
}

impl Picture {
    pub fn cell(&self, column: &str) -> &str {
        self.cells.iter().find(|(name, _)| *name == column).map_or("", |(_, cell)| cell)
    }
}

#[derive(Default)]
pub struct Pictures {
    pub list: Vec<Picture>,
    numbers: HashMap<Vec<String>, usize>,
}

impl Pictures {
    /// The number of the picture that its `name` and `cells` identify, which is listed if it is new.
    pub fn find(&mut self, name: &str, cells: &[(&'static str, &str)], size: Size) -> usize {
        let key = cells.iter().map(|(_, cell)| *cell).chain([name]).map(str::to_owned).collect();
        self.find_by(key, name, cells, size)
    }

    /// As [`find`](Self::find), for a picture that a `key` of its own identifies.
    pub fn find_by(
        &mut self,
        key: Vec<String>,
        name: &str,
        cells: &[(&'static str, &str)],
        size: Size,
    ) -> usize {
        let number = *self.numbers.entry(key).or_insert(self.list.len());
        if number == self.list.len() {
            let cells = cells
                .iter()
                .map(|&(column, cell)| (column, cell.to_owned()))
                .chain([(NUMBER, (number + 1).to_string())]);
            self.list.push(Picture { name: name.to_owned(), size: None, cells: cells.collect() });
        }
        let known = &mut self.list[number].size;
        *known = known.or(size.filter(|&(width, height)| width > 0 && height > 0));
        number
    }

    pub fn columns(&self) -> impl Iterator<Item = &'static str> {
        self.list.iter().take(1).flat_map(|picture| &picture.cells).map(|(column, _)| *column)
    }

    /// A different text for each picture, and the first column that tells all of one name apart. The text
    /// is the name, and for those that share one it has their cell of that column for a folder.
    pub fn identities(&self) -> (Vec<String>, &'static str) {
        let mut counts = HashMap::<_, usize>::new();
        self.list.iter().for_each(|picture| *counts.entry(&picture.name).or_default() += 1);
        let by = |column, is_for_all: bool| {
            let identity = |picture: &Picture| match picture.cell(column) {
                cell if is_for_all || counts[&picture.name] > 1 => {
                    format!("{cell}/{}", picture.name)
                }
                _ => picture.name.clone(),
            };
            (self.list.iter().map(identity).collect::<Vec<_>>(), column)
        };
        let are_distinct = |(identities, _): &(Vec<_>, _)| {
            identities.iter().collect::<HashSet<_>>().len() == identities.len()
        };
        self.columns()
            .map(|column| by(column, false))
            .find(are_distinct)
            .unwrap_or_else(|| by(NUMBER, true))
    }
}
