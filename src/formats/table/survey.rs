//! What a table's rows show of its meaning, gathered as they are read.

use std::f64::consts::TAU;
use std::ops::RangeInclusive;

use super::layout::Layout;
use super::record::{Row, Stored};
use super::units::Unit;
use crate::message::Tally;
use crate::scene::{Ellipse, Paint};

/// A turn, as it may have been rounded.
const FULL_TURN: f64 = TAU + 0.01;
/// A stated area over the ellipse's, if full axes were taken for radii. A ragged object has less
/// area than its ellipse, but seldom under a third.
const QUARTER: RangeInclusive<f64> = 0.18..=0.28;
/// A stated area over the ellipse's, if radii were halved.
const FOURFOLD: RangeInclusive<f64> = 3.0..=4.5;

#[derive(Default)]
pub struct Survey {
    pub fractional_areas: Tally,
    /// How many areas were compared with their ellipses', and how many were a quarter, and fourfold.
    pub areas: [usize; 3],
    /// Of ellipses that are no circles: those whose angles are fractional, and over a turn.
    pub fractional_angles: Tally,
    pub large_angles: Tally,
    pub largest_angle: f64,
    pub oblong: usize,
    pub widths: Tally,
    /// Rows of size 0, and those among them whose position is 0 too.
    pub sizeless: Tally,
    pub zeros: Tally,
    /// Whether the columns of the dialect's telltale differ in some row.
    pub has_told: bool,
    /// The first picture's number, and whether another came.
    pub pictures: Option<(u64, bool)>,
    /// The first column whose cell is a unit of lengths other than pixels, with that cell.
    pub length_unit: Option<(usize, String)>,
    /// The first column whose cell is a unit of angles, with that cell.
    pub angle_unit: Option<(usize, String)>,
}

impl Survey {
    #[inline]
    pub fn see(
        &mut self,
        layout: &Layout,
        cells: &impl Row,
        row: u32,
        ellipse: &Ellipse,
        stored: Stored,
    ) {
        let glance = |column: usize| cells.cell(column).glance();
        let (rx, ry) = ellipse.radii();
        if rx != ry {
            self.oblong += 1;
            stored.angle.into_iter().for_each(|angle| self.see_angle(row, angle));
        } else if rx == 0.0 {
            let fields = layout.geometries[0].fields();
            let is_zero = |field| layout.column(field).and_then(glance) == Some(0.0);
            if fields.iter().copied().all(is_zero) {
                self.zeros.add(row);
            } else if fields[2..].iter().copied().all(is_zero) {
                self.sizeless.add(row);
            }
        }
        if stored.given.width && ellipse.paint() == Paint::Outline {
            self.widths.add(row);
        }
        // A sample tells the ratio, and spares a long table the parsing.
        let is_wanted = layout.dialect.counts_pixels || row <= 64 || row.is_multiple_of(64);
        if let Some(area) = layout.area.filter(|_| is_wanted).and_then(glance) {
            self.see_area(row, area, stored.area);
        }
        for &column in &layout.unit_columns {
            self.see_unit(column, cells.cell(column).as_text().unwrap_or_default());
        }
        if let Some(number) = layout.picture.and_then(glance) {
            self.see_pictures((number.to_bits(), false));
        }
        if let Some([Some(one), Some(other)]) = layout.telltale.map(|columns| columns.map(glance)) {
            self.has_told |= (one - other).abs() > 1e-4 * one.abs();
        }
    }

    #[inline]
    fn see_angle(&mut self, row: u32, stored: f64) {
        self.largest_angle = self.largest_angle.max(stored.abs());
        if stored.abs() > FULL_TURN {
            self.large_angles.add(row);
        } else if stored != f64::from(stored as i32) {
            self.fractional_angles.add(row);
        }
    }

    fn see_area(&mut self, row: u32, stated: f64, drawn: f64) {
        if stated != stated as i64 as f64 {
            self.fractional_areas.add(row);
        }
        if drawn > 0.0 {
            self.areas[0] += 1;
            self.areas[1] += usize::from(QUARTER.contains(&(stated / drawn)));
            self.areas[2] += usize::from(FOURFOLD.contains(&(stated / drawn)));
        }
    }

    fn see_unit(&mut self, column: usize, cell: &str) {
        let seen = match Unit::named(cell) {
            Some(Unit::Physical) => &mut self.length_unit,
            Some(Unit::Angle(_)) => &mut self.angle_unit,
            _ => return,
        };
        seen.get_or_insert_with(|| (column, cell.to_owned()));
    }

    fn see_pictures(&mut self, (number, are_several): (u64, bool)) {
        let (first, varies) = self.pictures.get_or_insert((number, false));
        *varies |= are_several || *first != number;
    }

    pub fn append(&mut self, later: &Self, rows_before: u32) {
        self.fractional_areas.append(&later.fractional_areas, rows_before);
        self.fractional_angles.append(&later.fractional_angles, rows_before);
        self.large_angles.append(&later.large_angles, rows_before);
        self.widths.append(&later.widths, rows_before);
        self.sizeless.append(&later.sizeless, rows_before);
        self.zeros.append(&later.zeros, rows_before);
        self.areas = [0, 1, 2].map(|kind| self.areas[kind] + later.areas[kind]);
        self.largest_angle = self.largest_angle.max(later.largest_angle);
        for (column, cell) in later.length_unit.iter().chain(&later.angle_unit) {
            self.see_unit(*column, cell);
        }
        self.has_told |= later.has_told;
        self.oblong += later.oblong;
        later.pictures.into_iter().for_each(|pictures| self.see_pictures(pictures));
    }
}
