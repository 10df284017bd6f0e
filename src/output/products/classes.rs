//! A layer's classes: the one description that its style, table, polygons, picture and legend all read.

use std::collections::BTreeMap;

use super::breaks::Spread;
use super::palette::Rgb;
use crate::loops::{gather, sort_by_key};
use crate::messages::numbers::{figure, grouped, printed, rounded};
use crate::messages::{Language, Text, text};
use crate::results::{Cell, Kind, Layer};

const NUMERALS: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];

pub struct Class {
    /// A numeral, a category or the user's label. Other classes go by their bounds.
    pub name: Option<Text>,
    /// How a whole intensity feels.
    pub feel: Option<Text>,
    /// What an identifier stands for. Files have its number.
    pub caption: Option<Text>,
    /// Included.
    pub from: f64,
    pub to: f64,
    pub colour: Rgb,
}

/// Lowest first. A layer without values has none.
#[derive(Default)]
pub struct Classes {
    pub all: Vec<Class>,
    /// The lowest value of each class but the first, in the rasters' own precision.
    pub cuts: Vec<f32>,
    are_counts: bool,
}

impl Classes {
    pub fn between(layer: &Layer, breaks: &[f64], labels: Option<&[Text]>, spread: Spread) -> Self {
        let whole = layer.kind == Kind::Intensity && breaks.iter().all(|cut| cut.fract() == 0.5);
        let (mut low, mut high) = (rounded(spread.min, 6), rounded(spread.max, 6));
        if whole {
            (low, high) = ((spread.min + 0.5).floor() - 0.5, (spread.max + 0.5).floor() + 0.5);
        }
        let ends = (breaks.first().map_or(low, |cut| cut.min(low)), breaks.last().map_or(high, |cut| cut.max(high)));
        let bounds = [&[ends.0], breaks, &[ends.1]].concat();
        let numerals = numerals(&bounds).filter(|_| layer.kind == Kind::Intensity);
        let class = |index: usize| {
            let (from, to, numerals) = (bounds[index], bounds[index + 1], numerals.as_ref().map(|all| all[index]));
            let roman = numerals.map(|(first, last)| match first == last {
                true => NUMERALS[first - 1].into(),
                false => format!("{}-{}", NUMERALS[first - 1], NUMERALS[last - 1]),
            });
            let middle = numerals.map_or((from + to) / 2.0, |(first, last)| (first + last) as f64 / 2.0);
            let colour = match layer.kind {
                Kind::Intensity => Rgb::of_intensity(middle),
                Kind::Difference => Rgb::of_kind(&layer.kind, diverging(&bounds, index)),
                Kind::Probability => Rgb::of_kind(&layer.kind, of_chance(&bounds, index)),
                _ if breaks.is_empty() => Rgb::of_kind(&layer.kind, 0.3),
                _ => Rgb::of_kind(&layer.kind, index as f64 / breaks.len().max(2) as f64),
            };
            let name = labels.and_then(|labels| labels.get(index).cloned()).or(roman.map(Text::same));
            let feel = numerals.filter(|(first, last)| first == last).map(|(numeral, _)| feel(numeral));
            Class { name, feel, caption: None, from, to, colour }
        };
        let cuts = breaks.iter().map(|&cut| cut as f32).collect();
        Self { all: (0..=breaks.len()).map(class).collect(), cuts, are_counts: layer.kind == Kind::Count }
    }

    /// For a layer that has only these values, which rise.
    pub fn of_values(layer: &Layer, values: &[f64], spread: Spread) -> Self {
        let mut classes = Self::between(layer, &values[1..], None, spread);
        classes.all.iter_mut().zip(values).for_each(|(class, value)| (class.from, class.to) = (*value, *value));
        classes
    }

    pub fn captioned(mut self, captions: &BTreeMap<i32, Text>) -> Self {
        self.all.iter_mut().for_each(|class| class.caption = captions.get(&(class.from as i32)).cloned());
        self
    }

    /// Whether each goes by a name or by its one value, and not by its bounds.
    pub fn are_named(&self) -> bool {
        self.all.iter().all(|class| class.name.is_some() || (class.from == class.to && self.all.len() > 1))
    }

    /// A bound, to so many digits.
    pub fn spelt(&self, bound: f64, digits: usize, language: Language) -> String {
        if self.are_counts && bound >= 100.0 { grouped(bound, language) } else { printed(bound, digits, language) }
    }

    /// One for each whole number that is named or found. `found` counts each one's cells.
    pub fn discrete(named: &[(i32, Text)], found: &BTreeMap<i32, u64>) -> Self {
        let mut values: Vec<i32> = found.keys().copied().collect();
        // The commonest get the colours that differ most, unless there are few enough for each to keep its own.
        sort_by_key(&mut values, |value| std::cmp::Reverse(found[value]));
        let order: Vec<i32> = named.iter().map(|(value, _)| *value).collect();
        let ranked = if order.len() <= super::palette::DISTINCT_COLOURS { [order, values] } else { [values, order] };
        let (names, mut classes) = (gather::<_, BTreeMap<_, _>>(named.iter().cloned()), BTreeMap::new());
        for value in ranked.concat() {
            let name = Some(names.get(&value).cloned().unwrap_or_else(|| Text::same(value.to_string())));
            let (colour, from) = (Rgb::distinct(classes.len()), value.into());
            classes.entry(value).or_insert(Class { name, feel: None, caption: None, from, to: from, colour });
        }
        let cuts = classes.keys().skip(1).map(|&value| value as f32).collect();
        Self { cuts, all: classes.into_values().collect(), are_counts: false }
    }

    /// In the colours of another kind of map, between these shares of the way from its lowest value to its highest.
    pub fn ordered(mut self, kind: &Kind, [from, to]: [f64; 2]) -> Self {
        let last = self.cuts.len().max(1) as f64;
        for (index, class) in self.all.iter_mut().enumerate() {
            class.colour = Rgb::of_kind(kind, from + (to - from) * index as f64 / last);
        }
        self
    }

    pub fn index(&self, value: f32) -> usize {
        self.cuts.partition_point(|&cut| cut <= value)
    }

    /// The values of a class: from the first, and below the second.
    pub fn limits(&self, index: usize) -> (f32, f32) {
        (
            index.checked_sub(1).map_or(f32::MIN, |below| self.cuts[below]),
            self.cuts.get(index).copied().unwrap_or(f32::MAX),
        )
    }

    /// Its name, or else its bounds, for a legend.
    pub fn label(&self, index: usize, language: Language) -> String {
        let Class { name, caption, .. } = &self.all[index];
        let name = caption.as_ref().or(name.as_ref());
        name.map_or_else(|| self.bounds(index, language), |name| name.get(language).into())
    }

    pub fn bounds(&self, index: usize, language: Language) -> String {
        let Class { from, to, feel, .. } = &self.all[index];
        let ([low, high], last) = ([*from, *to].map(|bound| self.spelt(bound, 7, language)), self.cuts.len());
        match index {
            _ if feel.is_some() && to - from == 1.0 => format!("{low} – {high}"),
            _ if last == 0 && figure(*from, 3) == figure(*to, 3) => self.spelt(*from, 3, language),
            _ if last == 0 => format!("{} – {}", self.spelt(*from, 3, language), self.spelt(*to, 3, language)),
            _ if self.all.iter().all(|class| class.from == class.to) => low,
            0 if last > 0 => format!("< {high}"),
            _ if index == last && last > 0 => format!("≥ {low}"),
            _ => format!("{low} – {high}"),
        }
    }

    /// For files. A spreadsheet would read `1-2` as a date.
    pub fn cell(&self, index: usize) -> Cell {
        let Class { name, from, to, .. } = &self.all[index];
        let (low, high) = (figure(*from, 7), figure(*to, 7));
        Cell::Name(match name {
            Some(name) => name.en.clone(),
            None if low == high => low,
            None if *from < 0.0 => format!("from {low} to {high}"),
            None => format!("{low} to {high}"),
        })
    }
}

/// The first and last whole intensity in each class. None unless every class has one.
fn numerals(bounds: &[f64]) -> Option<Vec<(usize, usize)>> {
    let count = bounds.len() - 1;
    let one = |index: usize| {
        let (from, to) = (bounds[index], bounds[index + 1]);
        // The end classes stop at the data, so they count as many whole steps as they reach into.
        let steps = (to - from - 1e-9).ceil().max(1.0);
        let (first, last) = match index {
            _ if count == 1 => (from.ceil(), to.ceil() - 1.0),
            0 => (to.ceil() - steps, to.ceil() - 1.0),
            _ if index == count - 1 => (from.ceil(), from.ceil() + steps - 1.0),
            _ => (from.ceil(), to.ceil() - 1.0),
        };
        (first <= last).then_some((first.clamp(1.0, 12.0) as usize, last.clamp(1.0, 12.0) as usize))
    };
    (0..count).map(one).collect()
}

/// A half at zero, and as far from it as the class is among those of its sign.
fn diverging(bounds: &[f64], index: usize) -> f64 {
    let middles: Vec<f64> = bounds.windows(2).map(|pair| pair[0] + pair[1]).collect();
    let (below, not_above) =
        (middles.partition_point(|&middle| middle < 0.0), middles.partition_point(|&middle| middle <= 0.0));
    let most = below.max(middles.len() - not_above).max(3) as f64;
    let steps = if index < below { index as f64 - below as f64 } else { (index + 1).saturating_sub(not_above) as f64 };
    0.5 + 0.5 * steps / most
}

/// Only a near certainty is darkest, so that a map of small chances does not alarm. A narrow range of
/// chances still takes enough of the ramp to be read.
fn of_chance(bounds: &[f64], index: usize) -> f64 {
    const LEAST_SPAN: f64 = 0.45;
    let [low, high] = [bounds[0], bounds[bounds.len() - 1]].map(|chance| chance.clamp(0.0, 1.0).sqrt());
    let high = high.max(LEAST_SPAN);
    let low = (low * low).min(high - LEAST_SPAN);
    low + (high - low) * index as f64 / (bounds.len() - 2).max(1) as f64
}

/// ShakeMap's words for the shaking.
fn feel(numeral: usize) -> Text {
    match numeral {
        1 => text!("Not felt", "Tidak terasa"),
        2 | 3 => text!("Weak", "Lemah"),
        4 => text!("Light", "Ringan"),
        5 => text!("Moderate", "Sedang"),
        6 => text!("Strong", "Kuat"),
        7 => text!("Very strong", "Sangat kuat"),
        8 => text!("Severe", "Parah"),
        9 => text!("Violent", "Hebat"),
        _ => text!("Extreme", "Ekstrem"),
    }
}

#[cfg(test)]
mod tests {
    use isoseis_core::internal::imt::Imt;

    use super::*;

    fn labels(breaks: &[f64], min: f64, max: f64) -> Vec<String> {
        let classes = Classes::between(&Layer::of(Imt::Mmi), breaks, None, Spread { min, mean: min, max });
        (0..classes.all.len()).map(|index| classes.label(index, Language::Indonesian)).collect()
    }

    #[test]
    fn intensities_are_roman_wherever_each_class_holds_a_whole_one() {
        assert_eq!(labels(&[5.5, 6.5], 4.5, 6.5), ["V", "VI", "VII"]);
        assert_eq!(labels(&[5.4, 6.4], 5.3, 6.9), ["V", "VI", "VII"]);
        assert_eq!(labels(&[5.0, 6.0], 2.5, 7.2), ["II-IV", "V", "VI-VII"]);
        assert_eq!(labels(&[], 12.0, 12.0), ["XII"]);
        assert_eq!(labels(&[6.1, 6.4], 5.3, 6.9), ["< 6,1", "6,1 – 6,4", "≥ 6,4"]);
    }

    #[test]
    fn small_chances_are_paler_than_large_ones() {
        assert!(of_chance(&[0.14, 0.16, 0.2, 0.23], 2) < 0.5 && of_chance(&[0.2, 0.5, 0.9, 0.99], 2) > 0.95);
    }

    #[test]
    fn site_classes_run_from_the_colour_of_rock_to_that_of_soft_soil() {
        let named: Vec<_> = (1..=5).map(|class| (class, Text::default())).collect();
        let classes = Classes::discrete(&named, &[(4, 10)].into()).ordered(&Kind::Vs30, [1.0, 0.0]);
        assert_eq!([0, 4].map(|at| classes.all[at].colour), [1.0, 0.0].map(|share| Rgb::of_kind(&Kind::Vs30, share)));
    }

    #[test]
    fn a_class_includes_its_lower_bound() {
        let spread = Spread { min: 0.0, mean: 1.0, max: 9.0 };
        let classes = Classes::between(&Layer::of(Imt::Pga), &[0.7, 6.5], None, spread);
        assert_eq!([0.699, 0.7, 6.49, 6.5].map(|value| classes.index(value)), [0, 1, 1, 2]);
    }
}
