//! Ellipses that were read, but that the image will not show.

use std::cmp::Reverse;

use rayon::prelude::*;

use super::Job;
use super::rows::RowSet;
use super::verdict::{Cause, Scope, Verdict, judge};
use crate::message::{Message, Setting, Tally, Warning, WarningKind, counted, message};
use crate::scene::Canvas;

/// A thread's share of a pass over the ellipses.
pub(super) const SHARE: usize = 1 << 12;

/// The ellipses that an image does not show, each with its cause. The losses of several jobs on one
/// table, or of several parts of one image, are [merged](Self::merge) to be told once.
#[derive(Clone, Debug, Default)]
pub struct Losses {
    /// The data rows that some canvas does not show. Another may show them.
    lost: Vec<(u32, Cause)>,
    /// Losses on a canvas that lacks the ellipse's centre. They count if the row is among the `centred`,
    /// since otherwise most of the ellipse may show beyond the image.
    lost_if_centred: Vec<(u32, Cause)>,
    centred: RowSet,
    /// The rows that light some canvas, and those whose labels some image shows.
    lit: RowSet,
    uncovered: RowSet,
    /// How many ellipses the table has.
    count: usize,
    /// Whether any canvas was a crop, and whether any crop had a lit pixel.
    has_crop: bool,
    is_crop_lit: bool,
    /// Whether a file was written without the world coordinates of its picture.
    pub(super) lacks_world: bool,
}

impl Job<'_> {
    /// The losses that are known without drawing. If the canvas `is_crop`, it is meant to be a part
    /// of the scene, and what lies beyond it is only missed if that is everything.
    pub fn foresee(&self, canvas: &Canvas, is_crop: bool) -> Losses {
        let (source, plain) = (&self.source, canvas.through(None));
        let (scope, indices) = if is_crop {
            (Scope::Crop, source.near(&canvas.window()))
        } else {
            (Scope::Whole, source.indices())
        };
        let judge_share = |share: &[u32]| {
            let mut losses = Losses::default();
            for &index in share {
                let verdict = match judge(&canvas.seen(&source.ellipse(index)), &plain, scope) {
                    Verdict::Lost(Cause::ZeroLabel) if self.has_holes => Verdict::Shows,
                    other => other,
                };
                losses.note(self.row(index), verdict);
            }
            losses
        };
        let losses =
            indices.par_chunks(SHARE).map(judge_share).reduce(Losses::default, Losses::merged);
        let lights = |&index: &u32| source.ellipse(index).lights_any(canvas);
        let is_crop_lit = is_crop && indices.par_iter().with_min_len(SHARE).any(lights);
        Losses { count: source.scene_len(), has_crop: is_crop, is_crop_lit, ..losses }
    }
}

impl Losses {
    #[inline]
    pub(super) fn note(&mut self, row: u32, verdict: Verdict) {
        match verdict {
            Verdict::Shows => self.lit.insert(row),
            Verdict::Lost(cause) => self.lost.push((row, cause)),
            Verdict::CentreOnly => self.centred.insert(row),
            Verdict::LostIfCentred(cause) => self.lost_if_centred.push((row, cause)),
            Verdict::Elsewhere => {}
        }
    }

    /// Notes that an image shows the label of `row`.
    pub(super) fn note_uncovered(&mut self, row: u32) {
        self.uncovered.insert(row);
    }

    /// Adds the losses of `other`. A row that shows in either is no loss.
    pub fn merge(&mut self, other: Self) {
        self.lost.extend(other.lost);
        self.lost_if_centred.extend(other.lost_if_centred);
        self.centred.append(other.centred);
        self.lit.append(other.lit);
        self.uncovered.append(other.uncovered);
        self.count = self.count.max(other.count);
        self.has_crop |= other.has_crop;
        self.is_crop_lit |= other.is_crop_lit;
        self.lacks_world |= other.lacks_world;
    }

    pub(super) fn merged(mut self, other: Self) -> Self {
        self.merge(other);
        self
    }

    /// One warning for each cause.
    pub fn warnings(&self) -> Vec<Warning> {
        let lost = self.lost_everywhere();
        let tell = |alike: &[(u32, Cause)]| {
            self.message(alike[0].1, &alike.iter().map(|(row, _)| *row).collect())
        };
        let mut messages: Vec<_> = lost.chunk_by(|one, next| one.1 == next.1).map(tell).collect();
        if self.has_crop && !self.is_crop_lit && messages.is_empty() && self.count > 0 {
            messages.push(message![
                "no ellipse lights a pixel of the canvas; check ",
                Setting::Origin,
                " and ",
                Setting::Size,
                ", or give ",
                Setting::Origin.named("auto")
            ]);
        }
        let mut warnings: Vec<_> =
            messages.into_iter().map(|message| Warning::new(WarningKind::Lost, message)).collect();
        if self.lacks_world {
            warnings.push(Warning::new(
                WarningKind::LeftOut,
                "the file has no world coordinates, since the picture's cannot be mirrored or, as a plate solution, zoomed",
            ));
        }
        warnings
    }

    /// The rows that no canvas shows, each once, sorted by cause and then by row.
    fn lost_everywhere(&self) -> Vec<(u32, Cause)> {
        if self.lost.is_empty() && self.lost_if_centred.is_empty() {
            return Vec::new();
        }
        let (is_lit, is_uncovered) = (self.lit.lookup(), self.uncovered.lookup());
        let (is_centred, mut lost) = (self.centred.lookup(), self.lost.clone());
        lost.extend(self.lost_if_centred.iter().filter(|(row, _)| is_centred(*row)));
        lost.retain(|&(row, cause)| match cause {
            Cause::Covered => !is_uncovered(row),
            _ => !is_lit(row),
        });
        // Of several causes for one row, the last in `Cause`'s order counts. Its canvas saw most of the ellipse.
        lost.sort_unstable_by_key(|&(row, cause)| (row, Reverse(cause)));
        lost.dedup_by_key(|(row, _)| *row);
        lost.sort_by_key(|&(_, cause)| cause);
        lost
    }

    fn message(&self, cause: Cause, rows: &Tally) -> Message {
        let fill = message![Setting::Paint.named("fill"), " gives each a pixel"];
        let fault = match cause {
            Cause::OffCanvas => message![
                "off the canvas; ",
                Setting::Origin.named("auto"),
                " starts at the top left ellipse, and ",
                Setting::Size,
                " sets the extent"
            ],
            Cause::NoSize => message![
                "empty, with a radius of 0, as given or as ",
                Setting::ScaleRadii,
                " made it; ",
                fill
            ],
            Cause::NoLength => message![
                "empty, with an arc that ends where it starts; from 0 to 360 degrees is a whole turn"
            ],
            Cause::TooSmall { for_a } => message!["too small or thin to hold a {for_a}; ", fill],
            Cause::ZeroLabel => message![
                "labelled 0, which is the background; ",
                Setting::NoLabels.on(),
                " numbers the rows instead"
            ],
            Cause::Covered => {
                return message![
                    "later ellipses cover all of ",
                    rows.of("label"),
                    " on this canvas; ",
                    Setting::Mode.named("count"),
                    " shows overlaps, and ",
                    Setting::GroupBy,
                    " separates them"
                ];
            }
        };
        let (all, verb) =
            (counted(self.count, "ellipse"), if rows.count == 1 { "is" } else { "are" });
        message![rows.count.to_string(), " of {all} (", rows, ") {verb} ", fault]
    }
}
