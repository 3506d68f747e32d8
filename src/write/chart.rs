//! Line charts as SVG that stand alone or sit inline in a page.

use std::fmt::Write;

use crate::base::numeric::{extremes, round_step};
use crate::base::words::grouped;

/// Okabe and Ito's colour-blind-safe set.
const COLOURS: [&str; 8] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000", "#999999"];
const MARGIN_LEFT: f64 = 68.0;
const MARGIN_RIGHT: f64 = 20.0;
const MARGIN_TOP: f64 = 30.0;
const AXIS_HEIGHT: f64 = 44.0;
const LEGEND_ROW: f64 = 18.0;

#[derive(Clone, Copy, PartialEq)]
enum Mark {
    Line,
    Dashed,
    Band,
}

struct Series {
    name: String,
    mark: Mark,
    points: Vec<[f64; 2]>,
}

pub struct Chart {
    title: String,
    labels: [String; 2],
    size: [f64; 2],
    series: Vec<Series>,
    is_by_year: bool,
}

impl Chart {
    pub fn new(title: &str, x_label: &str, y_label: &str) -> Self {
        Self {
            title: title.into(),
            labels: [x_label.into(), y_label.into()],
            size: [680.0, 380.0],
            series: vec![],
            is_by_year: false,
        }
    }

    /// The size in pixels, without the legend.
    pub fn sized(mut self, width: f64, height: f64) -> Self {
        self.size = [width, height];
        self
    }

    /// For counts in calendar years, which have no fractions and no separators.
    pub fn by_year(self) -> Self {
        Self { is_by_year: true, ..self }
    }

    pub fn line(self, name: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(name, Mark::Line, points)
    }

    /// A grey reference line.
    pub fn dashed(self, name: &str, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        self.with(name, Mark::Dashed, points)
    }

    /// A shaded band through `[x, low, high]`.
    pub fn band(self, name: &str, points: impl IntoIterator<Item = [f64; 3]>) -> Self {
        let points: Vec<_> = points.into_iter().collect();
        let outline = points.iter().map(|p| [p[0], p[1]]).chain(points.iter().rev().map(|p| [p[0], p[2]]));
        self.with(name, Mark::Band, outline)
    }

    fn with(mut self, name: &str, mark: Mark, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let points = points.into_iter().filter(|point| point.iter().all(|value| value.is_finite())).collect();
        self.series.push(Series { name: name.into(), mark, points });
        self
    }

    pub fn svg(&self) -> String {
        let [width, height] = self.size;
        let values = |axis: usize| self.series.iter().flat_map(|series| &series.points).map(move |p| p[axis]);
        let x = Axis::new(values(0), [MARGIN_LEFT, width - MARGIN_RIGHT]);
        let y = Axis::new(values(1).chain([0.0]), [height - AXIS_HEIGHT, MARGIN_TOP]);
        let mut body = self.frame(&x, &y);
        let mut legend = [MARGIN_LEFT, height + 6.0];
        let mut colours = COLOURS.iter().cycle();
        for series in &self.series {
            let paint = match series.mark {
                Mark::Line => {
                    format!(r#"fill="none" stroke="{}" stroke-width="2""#, colours.next().unwrap_or(&""))
                }
                Mark::Dashed => r##"fill="none" stroke="#555" stroke-dasharray="5 4""##.into(),
                Mark::Band => format!(r#"fill="{}" fill-opacity=".18""#, COLOURS[0]),
            };
            let mut points: Vec<String> =
                series.points.iter().map(|p| format!("{:.1},{:.1}", x.pixel(p[0]), y.pixel(p[1]))).collect();
            points.dedup();
            let _ = write!(body, r#"<polyline {paint} points="{}"/>"#, points.join(" "));
            let entry_width = 40.0 + 6.5 * series.name.chars().count() as f64;
            if legend[0] > MARGIN_LEFT && legend[0] + entry_width > width {
                legend = [MARGIN_LEFT, legend[1] + LEGEND_ROW];
            }
            let [left, middle] = legend;
            let key = if series.mark == Mark::Band { "m0-5h20v10h-20z" } else { "h20" };
            let _ = write!(
                body,
                r#"<path {paint} d="M{left} {middle}{key}"/><text x="{}" y="{}">{}</text>"#,
                left + 25.0,
                middle + 4.0,
                escape_xml(&series.name)
            );
            legend[0] += entry_width;
        }
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {width} {}" role="img" aria-label="{}" font-family="sans-serif" font-size="12" fill="#222"><rect width="100%" height="100%" fill="#fff"/>{body}</svg>"##,
            legend[1] + LEGEND_ROW,
            escape_xml(&self.title)
        )
    }

    /// The title, the grid and the axis labels.
    fn frame(&self, x: &Axis, y: &Axis) -> String {
        let ([left, right], [bottom, top]) = (x.pixels, y.pixels);
        let [title, x_label, y_label] =
            [&self.title, &self.labels[0], &self.labels[1]].map(|text| escape_xml(text));
        let mut svg = format!(r#"<text x="{left}" y="18" font-weight="bold" font-size="13">{title}</text>"#);
        for (at, label) in x
            .ticks()
            .filter_map(|(at, label)| Some((at, if self.is_by_year { year_of(&label)? } else { label })))
        {
            let _ = write!(
                svg,
                r##"<path d="M{at:.1} {top}V{bottom}" stroke="#e6e6e6"/><text x="{at:.1}" y="{}" text-anchor="middle">{label}</text>"##,
                bottom + 16.0
            );
        }
        for (at, label) in y.ticks() {
            let _ = write!(
                svg,
                r##"<path d="M{left} {at:.1}H{right}" stroke="#e6e6e6"/><text x="{}" y="{:.1}" text-anchor="end">{label}</text>"##,
                left - 6.0,
                at + 4.0
            );
        }
        let _ = write!(
            svg,
            r##"<path d="M{left} {top}V{bottom}H{right}" fill="none" stroke="#555"/><text x="{}" y="{}" text-anchor="middle">{x_label}</text><text transform="translate(14 {}) rotate(-90)" text-anchor="middle">{y_label}</text>"##,
            f64::midpoint(left, right),
            bottom + 34.0,
            f64::midpoint(top, bottom)
        );
        svg
    }
}

fn year_of(label: &str) -> Option<String> {
    label.replace(',', "").parse::<f64>().ok().filter(|year| year.fract() == 0.0).map(|year| year.to_string())
}

/// A scale whose ends and ticks fall on round numbers.
struct Axis {
    step: f64,
    /// The ends, in steps.
    ends: [f64; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn new(values: impl Iterator<Item = f64>, pixels: [f64; 2]) -> Self {
        let [low, high] = extremes(values);
        let (low, high) =
            if low > high { (0.0, 1.0) } else { (low, if high - low < 1e-9 { low + 1.0 } else { high }) };
        let rough = (high - low) / ((pixels[1] - pixels[0]).abs() / 55.0).clamp(4.0, 8.0);
        let step = round_step(rough);
        Self { step, ends: [(low / step + 1e-9).floor(), (high / step - 1e-9).ceil()], pixels }
    }

    fn pixel(&self, value: f64) -> f64 {
        let share = (value / self.step - self.ends[0]) / (self.ends[1] - self.ends[0]);
        self.pixels[0] + share * (self.pixels[1] - self.pixels[0])
    }

    fn ticks(&self) -> impl Iterator<Item = (f64, String)> {
        let decimals = (-self.step.log10().floor()).max(0.0) as usize;
        (0..=((self.ends[1] - self.ends[0]) as usize).min(20)).map(move |index| {
            let value = (self.ends[0] + index as f64) * self.step;
            (self.pixel(value), grouped(value, decimals))
        })
    }
}

/// Makes users' text safe in XML and HTML, as content or as a quoted attribute.
pub fn escape_xml(text: &str) -> String {
    let entities = [("&", "&amp;"), ("<", "&lt;"), (">", "&gt;"), ("\"", "&quot;"), ("'", "&#39;")];
    entities.iter().fold(crate::base::words::printable(text), |text, (from, to)| text.replace(from, to))
}
