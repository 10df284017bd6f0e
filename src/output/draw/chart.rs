//! A chart of lines, points and stacked bars.

use std::collections::{HashMap, HashSet};

use super::svg::{Lettering, MUTED, Point, Svg};
use crate::messages::numbers::{multiples, printed, round_step, words};
use crate::messages::{Language, Result};
use crate::results::{Axis, Chart, Mark, Series};

const WIDTH: f64 = 640.0;
const PLOT_HEIGHT: f64 = 300.0;
const LABEL: Lettering = Lettering::of(12.0);
/// Okabe and Ito's colours, then some of Tol's: all can be told apart with any colour vision.
const COLOURS: [&str; 10] =
    ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#332288", "#999933", "#882255", "#555555"];
/// Hazard curves fall without end; below this many powers of ten under the top, nothing is read.
const MOST_DECADES: f64 = 8.0;

/// A whole SVG document, which may also stand inside HTML.
pub fn svg(chart: &Chart, language: Language) -> String {
    drawn(chart, language).0
}

pub fn png(chart: &Chart, language: Language) -> Result<Vec<u8>> {
    let (svg, height) = drawn(chart, language);
    let mut pixmap = super::blank(WIDTH, height)?;
    super::Placement::PICTURE.render(&super::parse(&svg)?, &mut pixmap);
    super::png(&pixmap)
}

/// An axis, in its own units or their logarithms.
struct Scale {
    logarithmic: bool,
    low: f64,
    high: f64,
    /// Those with no label get only a faint line.
    ticks: Vec<(f64, String)>,
}

impl Scale {
    fn new(axis: &Axis, values: impl Iterator<Item = f64>, language: Language) -> Self {
        let logarithmic = axis.logarithmic;
        let values =
            values.map(|value| if logarithmic { value.log10() } else { value }).filter(|value| value.is_finite());
        let (low, high) = values
            .fold(None, |range, v| Some(range.map_or((v, v), |(low, high): Point| (low.min(v), high.max(v)))))
            .unwrap_or((0.0, 1.0));
        let margin = if high - low > 1e-9 * high.abs() { 0.0 } else { (0.1 * high.abs()).max(0.5) };
        let (low, high) = (low - margin, high + margin);
        let spelt = |value: f64| printed(value, 9, language);
        if !logarithmic {
            let step = round_step((high - low) / 8.0);
            let (low, high) = ((low / step + 1e-6).floor() * step, (high / step - 1e-6).ceil() * step);
            let ticks = multiples(step, low, high).into_iter().map(|value| (value, spelt(value))).collect();
            return Self { logarithmic, low, high, ticks };
        }
        let low = low.max(high.ceil() - MOST_DECADES);
        let mut ticks = Vec::new();
        for power in low.floor() as i32..=high.ceil() as i32 {
            for digit in 1..=9 {
                let label = match digit {
                    1 if low < -4.0 || high > 5.0 => format!("10{}", superscript(power)),
                    1 => spelt(10f64.powi(power)),
                    2 | 5 if high - low < 2.5 && low >= -4.0 && high <= 5.0 => {
                        spelt(f64::from(digit) * 10f64.powi(power))
                    }
                    _ => String::new(),
                };
                ticks.push((f64::from(power) + f64::from(digit).log10(), label));
            }
        }
        let at = || ticks.iter().map(|(at, _)| *at);
        let (low, high) =
            (at().rfind(|&at| at <= low + 1e-6).unwrap_or(low), at().find(|&at| at >= high - 1e-6).unwrap_or(high));
        ticks.retain(|(at, _)| (low..=high).contains(at));
        if ticks.iter().filter(|(_, label)| !label.is_empty()).count() < 2 {
            ticks.iter_mut().for_each(|(at, label)| *label = spelt(10f64.powf(*at)));
        }
        Self { logarithmic, low, high, ticks }
    }

    /// From 0 to 1 along the axis.
    fn share(&self, value: f64) -> f64 {
        self.along(if self.logarithmic { value.log10() } else { value })
    }

    fn along(&self, at: f64) -> f64 {
        (at - self.low) / (self.high - self.low)
    }
}

fn superscript(power: i32) -> String {
    let raised = |c: char| c.to_digit(10).and_then(|digit| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(digit as usize)).unwrap_or('⁻');
    power.to_string().chars().map(raised).collect()
}

/// For each series, the opposite corners of its bars.
fn stacked(chart: &Chart) -> Vec<Vec<[Point; 2]>> {
    let mut tops = HashMap::new();
    let bars = |series: &Series| {
        let Mark::Bars(width) = series.mark else { return Vec::new() };
        let bar = |&(x, y): &Point| {
            let top: &mut f64 = tops.entry((x.to_bits(), y < 0.0)).or_default();
            *top += y;
            [(x - width / 2.0, *top - y), (x + width / 2.0, *top)]
        };
        series.points.iter().filter(|(x, y)| x.is_finite() && y.is_finite()).map(bar).collect()
    };
    chart.series.iter().map(bars).collect()
}

/// With its height.
fn drawn(chart: &Chart, language: Language) -> (String, f64) {
    let bars = stacked(chart);
    let showable = |&(x, y): &Point| (!chart.x.logarithmic || x > 0.0) && (!chart.y.logarithmic || y > 0.0);
    let plain = chart.series.iter().filter(|series| !matches!(series.mark, Mark::Bars(_)));
    let points = plain
        .flat_map(|series| series.points.iter().copied().filter(showable))
        .chain(bars.iter().flatten().flatten().copied());
    let x = Scale::new(&chart.x, points.clone().map(|point| point.0), language);
    let y = Scale::new(&chart.y, points.map(|point| point.1), language);

    let heading = Lettering::of(14.0).bold();
    let title = heading.wrapped(&words(&chart.title, language), WIDTH - 24.0, 3);
    let left = 38.0 + y.ticks.iter().map(|(_, label)| LABEL.width(label)).fold(0.0, f64::max).ceil();
    let (top, right) = (22.0 + 18.0 * title.len() as f64, WIDTH - 22.0);
    let bottom = top + PLOT_HEIGHT;
    let legend = legend(chart, language, left, bottom + 60.0);
    let height = legend.last().map_or(bottom + 52.0, |((_, y), ..)| y + 16.0);

    let mut svg = Svg::new(WIDTH, height);
    svg.rect((0.0, 0.0), (WIDTH, height), r##"fill="#fff""##);
    for (index, line) in title.iter().enumerate() {
        svg.text((12.0, 17.0 + 18.0 * index as f64), line, heading);
    }
    let rule = |label: &str| if label.is_empty() { r##"stroke="#f0f2f4""## } else { r##"stroke="#d9dee3""## };
    for (at, label) in &x.ticks {
        let at = left + x.along(*at) * (right - left);
        svg.path([[(at, top), (at, bottom)]], rule(label));
        if !label.is_empty() {
            svg.text((at, bottom + 13.0), label, LABEL.muted().centred());
        }
    }
    for (at, label) in &y.ticks {
        let at = bottom - y.along(*at) * PLOT_HEIGHT;
        svg.path([[(left, at), (right, at)]], rule(label));
        if !label.is_empty() {
            svg.text((left - 6.0, at), label, LABEL.muted().ending());
        }
    }
    svg.rect((left, top), (right - left, PLOT_HEIGHT), &format!(r#"fill="none" stroke="{MUTED}""#));
    svg.text(((left + right) / 2.0, bottom + 35.0), &words(&chart.x.label, language), LABEL.centred());
    svg.text((17.0, top + PLOT_HEIGHT / 2.0), &words(&chart.y.label, language), LABEL.centred().turned(-90.0));

    // A viewport of its own cuts the marks off, with no id that could clash in a page of many charts.
    let (wide, high) = (right - left + 8.0, PLOT_HEIGHT + 8.0);
    svg.add(format_args!(r#"<svg x="{}" y="{}" width="{wide}" height="{high}">"#, left - 4.0, top - 4.0));
    let place = |(px, py): Point| (4.0 + x.share(px) * (right - left), 4.0 + (1.0 - y.share(py)) * PLOT_HEIGHT);
    for (series, bars) in chart.series.iter().zip(&bars) {
        let points: Vec<Point> = series.points.iter().copied().map(place).collect();
        let bars = bars.iter().map(|bar| bar.map(place).map(|(x, y)| (x.max(4.0), y.min(4.0 + PLOT_HEIGHT))));
        marks(&mut svg, series, &points, bars);
    }
    svg.add(format_args!("</svg>"));
    for ((x, y), label, series) in legend {
        let sample = match series.mark {
            Mark::Points => vec![(x + 10.0, y)],
            Mark::Band => vec![(x, y - 6.0), (x + 20.0, y - 6.0), (x + 20.0, y + 6.0), (x, y + 6.0)],
            _ => vec![(x, y), (x + 20.0, y)],
        };
        marks(&mut svg, series, &sample, [[(x + 3.0, y - 6.0), (x + 17.0, y + 6.0)]].into_iter());
        svg.text((x + 26.0, y), &label, LABEL);
    }
    (svg.finish(), height)
}

/// Its entries, flowed into rows.
fn legend(chart: &Chart, language: Language, left: f64, top: f64) -> Vec<(Point, String, &Series)> {
    let (mut x, mut y, mut entries) = (left, top, Vec::new());
    for series in &chart.series {
        let Some(label) = LABEL.wrapped(&words(&series.label, language), WIDTH - left - 40.0, 1).pop() else {
            continue;
        };
        let width = 26.0 + LABEL.width(&label);
        if x > left && x + width > WIDTH - 12.0 {
            (x, y) = (left, y + 18.0);
        }
        entries.push(((x, y), label, series));
        x += width + 18.0;
    }
    entries
}

fn marks(svg: &mut Svg, series: &Series, points: &[Point], bars: impl Iterator<Item = [Point; 2]>) {
    let colour = COLOURS[series.colour % COLOURS.len()];
    let runs = points.split(|(x, y)| !(x.is_finite() && y.is_finite()));
    match series.mark {
        Mark::Line | Mark::Dashed => {
            let dashes = if series.mark == Mark::Dashed { "6 4" } else { "none" };
            svg.path(
                runs.clone(),
                &format!(r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#),
            );
            runs.filter(|run| run.len() == 1).for_each(|run| svg.circle(run[0], 2.5, &format!(r#"fill="{colour}""#)));
        }
        Mark::Band => svg.path(runs, &format!(r#"fill="{colour}" fill-opacity=".18""#)),
        Mark::Faint => svg.path(runs, r##"fill="none" stroke="#c3cad1" stroke-width=".8""##),
        Mark::Points => {
            let (radius, opacity) = if points.len() > 200 { (1.8, 0.45) } else { (3.2, 0.8) };
            // Points that would hide each other are drawn once, which keeps a page of a million small.
            let mut seen = HashSet::new();
            svg.add(format_args!(r#"<g fill="{colour}" fill-opacity="{opacity}">"#));
            let apart = runs.flatten().filter(|(x, y)| seen.insert(((x / 2.0) as i32, (y / 2.0) as i32)));
            apart.for_each(|&point| svg.circle(point, radius, ""));
            svg.add(format_args!("</g>"));
        }
        Mark::Bars(_) => {
            let outline = |[(x0, y0), (x1, y1)]: [Point; 2]| [(x0, y0), (x1, y0), (x1, y1), (x0, y1), (x0, y0)];
            svg.path(bars.map(outline), &format!(r##"fill="{colour}" stroke="#fff" stroke-width=".6""##));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::messages::Text;

    #[test]
    fn any_numbers_and_names_give_a_picture() {
        let awkward = [vec![], vec![(1.0, 1.0)], vec![(0.0, 0.0), (f64::NAN, 2.0), (0.25, 1e-30), (0.5, 0.5)]];
        for (points, logarithmic) in awkward.iter().flat_map(|points| [(points, false), (points, true)]) {
            let axis = Axis { label: Text::same("a'b\"c"), logarithmic };
            let series = |mark| Series { label: Text::same("<script>"), mark, colour: 11, points: points.clone() };
            let series = [Mark::Line, Mark::Points, Mark::Bars(0.1), Mark::Bars(0.1)].map(series).into();
            let chart = Chart { title: Text::same("Mw 6.4"), x: axis.clone(), y: axis, series };
            let text = svg(&chart, Language::Indonesian);
            assert!(text.contains("Mw 6,4") && text.contains("&lt;script&gt;"));
            assert!(!text.contains("NaN") && !text.contains("inf"), "{text}");
            let picture = image::load_from_memory(&png(&chart, Language::English).unwrap()).unwrap().to_luma8();
            assert!(picture.rows().take(50).flatten().any(|pixel| pixel.0[0] < 80), "the title is drawn");
        }
    }
}
