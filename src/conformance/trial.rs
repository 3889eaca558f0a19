//! Drawing some ellipses on a candidate, and keeping the evidence if it fails.

use std::fmt;

use super::candidate::Candidate;
use super::case::Case;
use super::difference::Difference;
use crate::error::Error;
use crate::message::counted;
use crate::renderer::{Backend, Renderer};
use crate::scene::{Canvas, Ellipse, Image};

/// The most rows that a line of text lists.
const LISTED: usize = 8;

/// The fewest ellipses of a case that were seen to fail, and how they failed.
#[derive(Clone, PartialEq)]
#[non_exhaustive]
pub struct SmallCase {
    /// The ellipses, in their order.
    pub ellipses: Vec<Ellipse>,
    /// The row of each in the whole case, counted from 1.
    pub rows: Vec<u32>,
    /// The case's canvas, or the [strip](Canvas::strips) of it that failed.
    pub canvas: Canvas,
    /// What the reference draws of them.
    pub expected: Image,
    /// What the candidate drew of them.
    pub drawn: Image,
    /// Where those two images differ.
    pub difference: Difference,
}

/// Some ellipses of a case on one strip of its canvas, with the reference's image of them.
pub(super) struct Trial<'a> {
    case: &'a Case,
    ellipses: &'a [Ellipse],
    rows: &'a [u32],
    strip: Canvas,
    expected: Image,
}

impl<'a> Trial<'a> {
    /// Fails if the reference cannot draw them.
    pub fn new(
        case: &'a Case,
        ellipses: &'a [Ellipse],
        rows: &'a [u32],
        strip: Canvas,
    ) -> Result<Self, Error> {
        let (mut expected, canvas) = case.lay_out(&strip)?;
        Renderer::new(Backend::Reference)?.render_into(ellipses, &canvas, &mut expected.pixels)?;
        Ok(Self { case, ellipses, rows, strip, expected })
    }

    /// `None` if `candidate` draws the reference's pixels.
    pub async fn run(&self, candidate: &mut Candidate<'_>) -> Result<Option<SmallCase>, Error> {
        let (mut drawn, canvas) = self.case.lay_out(&self.strip)?;
        candidate.draw(self.ellipses, &canvas, &mut drawn.pixels).await?;
        let found = Difference::find(&self.strip, self.expected.pixels(), drawn.pixels());
        Ok(found.map(|mut difference| {
            let topmost = crate::cpu::lit::topmost(self.ellipses, difference.pixel);
            difference.row = topmost.map(|index| self.rows[index]);
            SmallCase {
                ellipses: self.ellipses.to_vec(),
                rows: self.rows.to_vec(),
                canvas: self.strip,
                expected: self.expected.clone(),
                drawn,
                difference,
            }
        }))
    }
}

/// The flags that give the command this `canvas`.
pub(crate) fn flags_of(canvas: &Canvas) -> Vec<String> {
    let ((x, y), background) = (canvas.origin(), canvas.background());
    let mut words = vec![
        format!("--size={}x{}", canvas.width(), canvas.height()),
        format!("--origin={x},{y}"),
        format!("--mode={}", canvas.mode()),
    ];
    words.extend(canvas.is_antialiased().then(|| "--antialias".to_owned()));
    let code = u32::from_be_bytes(background.to_rgba());
    words.extend((background != crate::Color::BLACK).then(|| format!("--background=#{code:08x}")));
    words
}

impl SmallCase {
    /// The flags with which `ellipsograph verify` draws a table of the ellipses on this case's canvas.
    pub fn flags(&self) -> Vec<String> {
        flags_of(&self.canvas)
    }

    /// A dim picture of the expected pixels, with magenta wherever the drawn ones differ.
    pub fn marked(&self) -> Image {
        super::difference::marked(&self.expected, self.drawn.pixels())
    }
}

impl fmt::Display for SmallCase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let listed: Vec<_> = self.rows.iter().take(LISTED).map(u32::to_string).collect();
        let (count, listed) = (self.rows.len(), listed.join(", "));
        match count {
            0 => write!(formatter, "it also fails with no ellipse at all"),
            1 => write!(formatter, "it fails with row {listed} alone"),
            2..=LISTED => write!(formatter, "it fails with the rows {listed} alone"),
            _ => write!(formatter, "it fails with {} alone: {listed}, …", counted(count, "row")),
        }
    }
}

impl fmt::Debug for SmallCase {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter
            .debug_struct("SmallCase")
            .field("rows", &self.rows)
            .field("difference", &self.difference)
            .finish_non_exhaustive()
    }
}
