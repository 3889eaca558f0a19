//! The figure of a walk as SVG. Its colours are Okabe and Ito's, which colour-blind readers can tell apart.

use std::fmt::{self, Write};

use super::{Figure, Step};

const REGION_COLORS: [&str; 2] = ["#8fcdf0", "#f2bd4e"];
const INK: &str = "#1b1b24";
const GRID: &str = "#d5d7de";
const FAULT: &str = "#c43c00";
const SWITCH: &str = "#007a5a";

const FONT_SIZE: f64 = 13.0;
/// About the width of a digit.
const DIGIT: f64 = 0.6 * FONT_SIZE;
const MARGIN: f64 = 44.0;
/// The grid is at most about this wide and high.
const GRID_SIDE: f64 = 900.0;
const LARGEST_CELL: f64 = 60.0;
/// Smaller cells have no room for candidates and decision values, and still smaller ones for lines.
const CELL_WITH_DETAIL: f64 = 17.0;
const CELL_WITH_LINES: f64 = 5.0;
const LEGEND_COLUMN: f64 = 250.0;
const LEGEND_ROW: f64 = 24.0;

impl Figure {
    /// The whole walk: its pixels by region, the true curve, the switch, each step's candidates, midpoint and
    /// decision value, and the pixels that it adds or misses. Radii over 50 leave out the details of the steps.
    pub fn to_svg(&self) -> String {
        Sheet::new(self, None).to_string()
    }

    /// The walk as far as the step with this index, whose choice is marked.
    pub fn to_svg_at(&self, index: usize) -> String {
        Sheet::new(self, Some(index.min(self.steps.len() - 1))).to_string()
    }
}

/// A sign on the grid, or in the legend.
#[derive(Clone, Copy)]
enum Sign {
    Pixel { region: u8 },
    Extra,
    Missing,
    Candidate,
    Midpoint { is_inside: bool },
    Slope,
    Switch,
    Curve,
}

struct Sheet<'a> {
    figure: &'a Figure,
    /// The index of the last step that shows, unless all do.
    current: Option<usize>,
    /// The last column and row.
    last: (i64, i64),
    cell: f64,
    /// The room for decision values above and to the right of the grid. It is 0 if they fit in their cells.
    outside: f64,
}

impl<'a> Sheet<'a> {
    fn new(figure: &'a Figure, current: Option<usize>) -> Self {
        let last =
            figure.steps.iter().fold(figure.radii, |(x, y), step| (x.max(step.x), y.max(step.y)));
        let last = (last.0 + 1, last.1 + 1);
        let cell = (GRID_SIDE / (last.0.max(last.1) + 1) as f64).min(LARGEST_CELL);
        let longest =
            figure.steps.iter().map(|step| step.decision.to_string().len()).max().unwrap_or(0)
                as f64
                * DIGIT;
        let fits = cell >= (longest + 4.0).max(3.0 * FONT_SIZE) || cell < CELL_WITH_DETAIL;
        Self {
            figure,
            current,
            last,
            cell,
            outside: if fits { 0.0 } else { (longest + 8.0 - cell).max(1.0) },
        }
    }

    /// Where a point of the scene is on the sheet, to a hundredth.
    fn at(&self, x: f64, y: f64) -> (f64, f64) {
        let top = MARGIN + 16.0 + self.outside;
        (
            rounded(MARGIN + (x + 0.5) * self.cell),
            rounded(top + (self.last.1 as f64 + 0.5 - y) * self.cell),
        )
    }

    fn pixel(&self, (x, y): (i64, i64)) -> (f64, f64) {
        self.at(x as f64, y as f64)
    }

    fn shown(&self) -> &'a [Step] {
        &self.figure.steps[..self.current.map_or(self.figure.steps.len(), |index| index + 1)]
    }

    fn line(
        &self,
        svg: &mut impl Write,
        from: (f64, f64),
        to: (f64, f64),
        style: &str,
    ) -> fmt::Result {
        let ((x1, y1), (x2, y2)) = (self.at(from.0, from.1), self.at(to.0, to.1));
        writeln!(svg, r#"<line x1="{x1}" y1="{y1}" x2="{x2}" y2="{y2}" {style}/>"#)
    }

    fn grid(&self, svg: &mut impl Write) -> fmt::Result {
        let (right, top) = (self.last.0 as f64 + 0.5, self.last.1 as f64 + 0.5);
        let every = [1, 2, 5, 10, 20, 50]
            .into_iter()
            .find(|&every| every as f64 * self.cell >= 36.0)
            .unwrap_or(100);
        writeln!(svg, r#"<g stroke="{GRID}">"#)?;
        let is_drawn = |&edge: &i64| self.cell >= CELL_WITH_LINES || edge == 0;
        for x in (0..=self.last.0 + 1).filter(is_drawn).map(|edge| edge as f64 - 0.5) {
            self.line(svg, (x, -0.5), (x, top), "")?;
        }
        for y in (0..=self.last.1 + 1).filter(is_drawn).map(|edge| edge as f64 - 0.5) {
            self.line(svg, (-0.5, y), (right, y), "")?;
        }
        writeln!(svg, "</g>")?;
        let corner = self.at(-0.5, -0.5);
        for x in (0..=self.last.0).step_by(every) {
            text(svg, (self.pixel((x, 0)).0, corner.1 + 14.0), r#"text-anchor="middle""#, x)?;
        }
        (0..=self.last.1).step_by(every).try_for_each(|y| {
            text(svg, (corner.0 - 6.0, self.pixel((0, y)).1), r#"text-anchor="end""#, y)
        })
    }

    fn pixels(&self, svg: &mut impl Write) -> fmt::Result {
        for &Step { region, x, y, .. } in self.shown() {
            write!(svg, r#"<g class="pixel" data-region="{region}" data-x="{x}" data-y="{y}">"#)?;
            sign(svg, Sign::Pixel { region }, self.pixel((x, y)), self.cell)?;
            writeln!(svg, "</g>")?;
        }
        Ok(())
    }

    /// The true curve, its point of slope -1, and the lines past which the regions do not go.
    fn curve(&self, svg: &mut impl Write) -> fmt::Result {
        let (a, b) = (self.figure.radii.0 as f64, self.figure.radii.1 as f64);
        let (from, to, radii) =
            (self.at(0.0, b), self.at(a, 0.0), (rounded(a * self.cell), rounded(b * self.cell)));
        writeln!(
            svg,
            r#"<path d="M{} {}A{} {} 0 0 1 {} {}" fill="none" stroke="{INK}" stroke-width="1.5"/>"#,
            from.0, from.1, radii.0, radii.1, to.0, to.1
        )?;
        let (steps, style) = (
            &self.figure.steps,
            format!(r#"stroke="{SWITCH}" stroke-width="2" stroke-dasharray="6 4""#),
        );
        if let Some(last) = steps.iter().rfind(|step| step.region == 1) {
            self.line(
                svg,
                (last.x as f64 + 0.5, -0.5),
                (last.x as f64 + 0.5, last.y as f64 + 0.5),
                &style,
            )?;
        }
        if let Some(last) = steps.last().filter(|step| self.figure.is_mirrored(step)) {
            self.line(
                svg,
                (-0.5, last.y as f64 + 0.5),
                (last.x as f64 + 0.5, last.y as f64 + 0.5),
                &style,
            )?;
        }
        let length = a.hypot(b).max(1.0);
        sign(svg, Sign::Slope, self.at(a * a / length, b * b / length), self.cell)
    }

    fn choice(&self, svg: &mut impl Write, step: &Step, is_current: bool) -> fmt::Result {
        let candidates = self.figure.candidates(step);
        let [one, other] = candidates.map(|(x, y)| (x as f64, y as f64));
        let midpoint = (one.0.midpoint(other.0), one.1.midpoint(other.1));
        if is_current {
            self.line(
                svg,
                (step.x as f64, step.y as f64),
                midpoint,
                &format!(r#"stroke="{INK}" stroke-dasharray="2 2""#),
            )?;
        }
        // Below the axis, or to the left of it, a candidate is off the grid.
        for candidate in candidates.into_iter().filter(|&(x, y)| x >= 0 && y >= 0) {
            sign(svg, Sign::Candidate, self.pixel(candidate), self.cell)?;
        }
        sign(
            svg,
            Sign::Midpoint { is_inside: step.decision < 0 },
            self.at(midpoint.0, midpoint.1),
            self.cell,
        )
    }

    /// In its cell if there is room, and otherwise on the side of the cell that faces outwards.
    fn decision(&self, svg: &mut impl Write, step: &Step) -> fmt::Result {
        let ((x, y), half) = (self.pixel((step.x, step.y)), self.cell / 2.0);
        let is_covered = self
            .figure
            .steps
            .iter()
            .any(|other| (step.x - 1..=step.x).contains(&other.x) && other.y > step.y + 1);
        let ends_row = !self.figure.steps.iter().any(|other| other.y == step.y && other.x > step.x);
        let (place, style) = if self.outside == 0.0 {
            ((x, y - half + 10.0), r#"text-anchor="middle""#.to_owned())
        } else if ends_row && (step.region == 2 || is_covered) {
            ((x + half + 6.0, y), String::new())
        } else {
            (
                (x, y - half - 6.0),
                format!(r#"transform="rotate(-90 {x} {})""#, rounded(y - half - 6.0)),
            )
        };
        // A halo keeps the curve from striking through the digits.
        let paper =
            if self.outside == 0.0 { REGION_COLORS[usize::from(step.region) - 1] } else { "white" };
        let halo = format!(
            r#"stroke="{paper}" stroke-width="3" stroke-linejoin="round" paint-order="stroke""#
        );
        text(svg, place, &format!(r#"class="decision" {halo} {style}"#), step.decision)
    }

    fn legend(&self) -> Vec<(Sign, &'static str)> {
        let mut legend = vec![
            (Sign::Pixel { region: 1 }, "region 1, where x steps"),
            (Sign::Pixel { region: 2 }, "region 2, where y steps"),
            (Sign::Curve, "the true curve"),
            (Sign::Slope, "its point of slope -1"),
            (Sign::Switch, "the switch: a region's end"),
        ];
        if self.cell >= CELL_WITH_DETAIL {
            legend.extend([
                (Sign::Candidate, "a candidate for the next pixel"),
                (Sign::Midpoint { is_inside: true }, "a midpoint inside: d &lt; 0"),
                (Sign::Midpoint { is_inside: false }, "a midpoint outside: d ≥ 0"),
            ]);
        }
        legend.extend(
            (!self.figure.extra.is_empty()).then_some((Sign::Extra, "a pixel that this rule adds")),
        );
        legend.extend(
            (!self.figure.missing.is_empty())
                .then_some((Sign::Missing, "a pixel that this rule misses")),
        );
        legend
    }
}

impl fmt::Display for Sheet<'_> {
    fn fmt(&self, svg: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Figure { algorithm, radii, steps, extra, missing }, legend) =
            (self.figure, self.legend());
        let (right, bottom) = self.at(self.last.0 as f64 + 0.5, -0.5);
        let width = (right + self.outside + 20.0).max(MARGIN + 2.0 * LEGEND_COLUMN).ceil();
        let height = (bottom + 44.0 + legend.len().div_ceil(2) as f64 * LEGEND_ROW).ceil();
        let has_detail = self.cell >= CELL_WITH_DETAIL;
        let title = format!("The {} walk, radii {radii:?}", algorithm.name());
        writeln!(
            svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {height}" width="{width}" height="{height}" role="img" font-family="sans-serif" font-size="{FONT_SIZE}" fill="{INK}">"#
        )?;
        writeln!(
            svg,
            r#"<title>{title}</title><rect width="{width}" height="{height}" fill="white"/>"#
        )?;
        text(svg, (MARGIN, 20.0), r#"font-size="16" font-weight="bold""#, &title)?;
        text(
            svg,
            (MARGIN, 42.0),
            "",
            self.figure.verdict() + if has_detail { " Each number is d." } else { "" },
        )?;
        self.pixels(svg)?;
        self.grid(svg)?;
        let is_finished = self.shown().len() == steps.len();
        for &pixel in
            extra.iter().filter(|&&pixel| self.shown().iter().any(|step| (step.x, step.y) == pixel))
        {
            sign(svg, Sign::Extra, self.pixel(pixel), self.cell.max(8.0))?;
        }
        for &pixel in missing.iter().filter(|_| is_finished) {
            sign(svg, Sign::Missing, self.pixel(pixel), self.cell.max(8.0))?;
        }
        self.curve(svg)?;
        for (index, step) in self.shown().iter().enumerate().filter(|_| has_detail) {
            if step.next.is_some() && self.current.is_none_or(|current| current == index) {
                self.choice(svg, step, self.current.is_some())?;
            }
            self.decision(svg, step)?;
        }
        for (index, (kind, words)) in legend.into_iter().enumerate() {
            let (x, y) = (
                MARGIN + 9.0 + (index % 2) as f64 * LEGEND_COLUMN,
                rounded(bottom + 46.0 + (index / 2) as f64 * LEGEND_ROW),
            );
            sign(
                svg,
                kind,
                (x, y),
                if matches!(kind, Sign::Pixel { .. } | Sign::Extra | Sign::Missing) {
                    18.0
                } else {
                    LARGEST_CELL
                },
            )?;
            text(svg, (x + 18.0, y), "", words)?;
        }
        writeln!(svg, "</svg>")
    }
}

fn rounded(length: f64) -> f64 {
    (length * 100.0).round() / 100.0
}

/// `y` is that of the middle of the text.
fn text(
    svg: &mut impl Write,
    (x, y): (f64, f64),
    style: &str,
    content: impl fmt::Display,
) -> fmt::Result {
    writeln!(
        svg,
        r#"<text x="{}" y="{}" {style}>{content}</text>"#,
        rounded(x),
        rounded(y + 0.35 * FONT_SIZE)
    )
}

/// Draws `kind` about a point, at the size that suits a `cell`.
fn sign(svg: &mut impl Write, kind: Sign, (x, y): (f64, f64), cell: f64) -> fmt::Result {
    let square = |side: f64| {
        format!(
            r#"<rect x="{}" y="{}" width="{side:.2}" height="{side:.2}""#,
            rounded(x - side / 2.0),
            rounded(y - side / 2.0)
        )
    };
    let dot = rounded((cell / 7.0).min(4.5));
    match kind {
        Sign::Pixel { region } => write!(
            svg,
            r#"{} fill="{}"/>"#,
            square(cell.max(2.0)),
            REGION_COLORS[usize::from(region) - 1]
        ),
        Sign::Extra => writeln!(
            svg,
            r#"{} fill="none" stroke="{FAULT}" stroke-width="3"/>"#,
            square(cell - 3.0)
        ),
        Sign::Missing => writeln!(
            svg,
            r#"{} fill="none" stroke="{FAULT}" stroke-width="2" stroke-dasharray="4 3"/>"#,
            square(cell - 3.0)
        ),
        Sign::Candidate => writeln!(
            svg,
            r#"<circle cx="{x}" cy="{y}" r="{dot}" fill="none" stroke="{INK}" stroke-opacity="0.6"/>"#
        ),
        Sign::Midpoint { is_inside } => writeln!(
            svg,
            r#"{} fill="{}" stroke="{INK}"/>"#,
            square(1.5 * dot),
            if is_inside { INK } else { "white" }
        ),
        Sign::Slope => writeln!(
            svg,
            r#"<path d="M{x} {y}m-9 -9l18 18m-9 -15l6 6l-6 6l-6 -6z" fill="{SWITCH}" stroke="{SWITCH}" stroke-width="1.5"/>"#
        ),
        Sign::Switch => writeln!(
            svg,
            r#"<path d="M{x} {y}m-9 0h18" stroke="{SWITCH}" stroke-width="2" stroke-dasharray="6 4"/>"#
        ),
        Sign::Curve => writeln!(
            svg,
            r#"<path d="M{x} {y}m-9 -4q12 0 18 10" fill="none" stroke="{INK}" stroke-width="1.5"/>"#
        ),
    }
}
