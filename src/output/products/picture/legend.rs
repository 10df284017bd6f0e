//! The key under the map. Each part is drawn from a height, and returns the height below it.

use crate::messages::{Language, text};
use crate::output::draw::svg::{INK, Lettering, Point, Svg};
use crate::output::products::map::Map;
use crate::output::products::palette::Rgb;
use crate::output::products::scene::Symbol;

/// The margin on either side of the map.
pub const LEFT: f64 = 30.0;
const LABEL: Lettering = Lettering::of(11.0);

pub fn classes(svg: &mut Svg, map: &Map, top: f64, width: f64, language: Language) -> f64 {
    let classes = &map.classes;
    let shown = map.listed().0;
    let step = (width / shown.len().max(1) as f64).min(120.0);
    let left = LEFT + (width - step * shown.len() as f64) / 2.0;
    let fits = |label: &str| LABEL.bold().width(label) + 8.0 < step;
    let spelt = |bound: f64, digits| classes.spelt(bound, digits, language);
    let is_named = classes.all.iter().all(|class| class.name.is_some());
    let is_bar = match is_named {
        true => {
            !map.layer.is_integer()
                && shown.iter().all(|&index| {
                    fits(&classes.label(index, language)) && LABEL.width(&classes.bounds(index, language)) < step
                })
        }
        false => {
            shown.len() > 1
                && !classes.are_named()
                && classes.all.iter().skip(1).all(|class| fits(&spelt(class.from, 7)))
        }
    };
    if shown.is_empty() {
        svg.text(
            (LEFT + width / 2.0, top + 10.0),
            text!("This layer has no values", "Layer ini tidak memiliki nilai").get(language),
            LABEL.bold().centred(),
        );
        return top + 26.0;
    }
    if !is_bar {
        let entries: Vec<_> = map.entries(language).into_iter().map(|entry| (entry.colour, entry.label)).collect();
        return flow(svg, &entries, top, width, |svg, colour, (x, y)| {
            svg.rect((x - 9.0, y - 6.0), (18.0, 12.0), &swatch(*colour))
        });
    }
    let (height, has_feel) = (if is_named { 21.0 } else { 14.0 }, classes.all.iter().any(|class| class.feel.is_some()));
    let below = top + height + 11.0;
    for (index, class) in classes.all.iter().enumerate() {
        let (x, middle) = (left + step * index as f64, left + step * (index as f64 + 0.5));
        svg.rect((x, top), (step, height), &swatch(class.colour));
        if is_named {
            let colour = if class.colour.is_dark() { "#fff" } else { INK };
            svg.text(
                (middle, top + height / 2.0),
                &classes.label(index, language),
                Lettering { colour, ..Lettering::of(12.0).bold().centred() },
            );
            class.feel.iter().for_each(|feel| svg.text((middle, below), feel.get(language), LABEL.centred()));
            svg.text(
                (middle, below + if has_feel { 14.0 } else { 0.0 }),
                &classes.bounds(index, language),
                Lettering::of(10.0).muted().centred(),
            );
        } else if index > 0 {
            svg.path([[(x, top), (x, top + height + 3.0)]], &format!(r#"stroke="{INK}" stroke-width=".6""#));
            svg.text((x, below), &spelt(class.from, 7), LABEL.centred());
        }
    }
    // The two ends are the lowest and the highest value on the map.
    for (class, is_last) in [(&classes.all[0], false), (&classes.all[shown.len() - 1], true)] {
        let (x, end) = if is_last { (left + step * shown.len() as f64, class.to) } else { (left, class.from) };
        if !is_named && spelt(class.from, 3) != spelt(class.to, 3) && fits(&spelt(end, 3)) {
            svg.text((x, below), &spelt(end, 3), LABEL.muted().centred());
        }
    }
    below + if has_feel { 28.0 } else { 14.0 }
}

pub fn swatch(colour: Rgb) -> String {
    format!(r#"fill="{colour}" stroke="{INK}" stroke-width=".6""#)
}

pub fn symbols(svg: &mut Svg, symbols: &[(Symbol, String)], top: f64, width: f64) -> f64 {
    flow(svg, symbols, top, width, |svg, symbol, point| symbol.mark(svg, point))
}

/// In centred rows.
fn flow<T>(svg: &mut Svg, entries: &[(T, String)], top: f64, width: f64, mark: impl Fn(&mut Svg, &T, Point)) -> f64 {
    const GAP: f64 = 16.0;
    let (mut rows, mut filled) = (Vec::<Vec<_>>::new(), f64::MAX);
    for (sample, label) in entries {
        let label = LABEL.wrapped(label, width - 30.0, 1).pop().unwrap_or_default();
        let length = 24.0 + LABEL.width(&label) + GAP;
        if filled + length > width + GAP {
            filled = 0.0;
            rows.push(Vec::new());
        }
        filled += length;
        rows.last_mut().into_iter().for_each(|row| row.push((sample, label.clone(), length)));
    }
    for (index, row) in rows.iter().enumerate() {
        let (mut x, y) = (
            LEFT + (width + GAP - row.iter().map(|entry| entry.2).sum::<f64>()) / 2.0,
            top + 10.0 + 21.0 * index as f64,
        );
        for (sample, label, length) in row {
            mark(svg, sample, (x + 9.0, y));
            svg.text((x + 24.0, y), label, LABEL);
            x += length;
        }
    }
    top + 21.0 * rows.len() as f64 + if rows.is_empty() { 0.0 } else { 3.0 }
}
