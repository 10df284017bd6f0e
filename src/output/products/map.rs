//! A layer with all that is settled about how it is shown.

use super::areas::Sums;
use super::breaks::{self, Spread};
use super::cells::Cells;
use super::census::{self, Census};
use super::classes::Classes;
use super::palette::{DISTINCT_COLOURS, Rgb};
use super::publication::Publication;
use crate::job::output::{Cuts, ForLayers};
use crate::loops::sort_by_key;
use crate::messages::numbers::{figure, localised, printed, rounded, words};
use crate::messages::{Language, Result, Text, Warnings, text};
use crate::results::{Kind, Layer, Scheme};

pub struct Map {
    pub layer: Layer,
    pub classes: Classes,
    /// Of its contours, rising.
    pub levels: Vec<f64>,
    /// Over the whole map.
    pub sums: Sums,
    /// Whether its values jump from one cell to the next, so that nothing lies between them.
    pub jumps: bool,
    /// For a map that has no raster: a column of the zones' table, and its counts in the districts' order.
    pub by_zone: Option<(String, Vec<f64>)>,
}

pub struct Entry {
    pub colour: Rgb,
    pub label: String,
    /// One, or all those that there is no room for.
    pub classes: Vec<usize>,
}

impl Map {
    fn new(layer: &Layer, classes: Classes) -> Self {
        Self { layer: layer.clone(), classes, levels: Vec::new(), sums: Sums::default(), jumps: false, by_zone: None }
    }

    /// `zones` are each district's count and km².
    pub fn of_zones(layer: &Layer, header: &str, zones: Vec<(f64, f64)>) -> Self {
        let known = || zones.iter().filter(|(count, _)| !count.is_nan());
        let [min, max] = [f64::min, f64::max].map(|pick| known().map(|own| own.0).reduce(pick));
        let classes = min.zip(max).map_or_else(Classes::default, |(min, max)| {
            let spread = Spread { min, mean: min, max };
            let breaks = breaks::usual(&layer.kind, spread).into_iter().filter(|cut| cut.fract() == 0.0 || max < 5.0);
            Classes::between(layer, &breaks.collect::<Vec<_>>(), None, spread)
        });
        let mut map = Self::new(layer, classes);
        known()
            .for_each(|(count, km2)| *map.sums.classes_km2.entry(map.classes.index(*count as f32)).or_default() += km2);
        Self { by_zone: Some((header.into(), zones.into_iter().map(|own| own.0).collect())), ..map }
    }

    /// With the unit.
    pub fn title(&self, language: Language) -> String {
        let (title, unit) = (words(&self.layer.title, language), &self.layer.unit);
        if unit.is_empty() || title.contains(&format!("({unit})")) { title } else { format!("{title} ({unit})") }
    }

    /// Whether its values change gradually from one cell to the next.
    pub fn is_smooth(&self) -> bool {
        !self.layer.is_integer() && !self.jumps && self.by_zone.is_none()
    }

    /// Whether its classes are written on it, in place of the levels between them.
    pub fn names_its_classes(&self) -> bool {
        self.by_zone.is_none() && (!self.is_smooth() || self.classes.are_named())
    }

    /// What is written on the map for a class.
    pub fn mark(&self, index: usize, language: Language) -> String {
        let label = self.classes.label(index, language);
        if self.classes.all[index].caption.is_some() {
            label.split(", ").next().unwrap_or_default().into()
        } else {
            label
        }
    }

    /// The classes that a legend lists, and those that it has no room for.
    pub fn listed(&self) -> (Vec<usize>, Vec<usize>) {
        if !self.layer.is_integer() {
            return ((0..self.classes.all.len()).collect(), Vec::new());
        }
        let mut shown = self.sums.largest();
        let rest = shown.split_off(shown.len().min(DISTINCT_COLOURS));
        if rest.is_empty() && self.layer.kind != Kind::Identifier {
            shown.sort_unstable();
        }
        (shown, rest)
    }

    /// One of its values, with as many decimals as its others.
    pub fn level(&self, value: Option<f32>, language: Language) -> String {
        let Some((value, (min, max))) = value.zip(self.sums.range) else { return "–".into() };
        let largest = f64::from(min.abs().max(max.abs())).max(1e-3);
        let decimals = if self.layer.kind == Kind::Intensity { 1 } else { (2.0 - largest.log10().floor()) as usize };
        if value != 0.0 && value.abs() < 10f32.powi(-(decimals as i32)) {
            return printed(value.into(), 2, language);
        }
        // With more where fewer would put it in another class.
        let keeps_class =
            |spelt: &String| spelt.parse().is_ok_and(|own| self.classes.index(own) == self.classes.index(value));
        let spelt = (decimals..decimals + 6).map(|decimals| format!("{value:.decimals$}")).find(keeps_class);
        localised(&spelt.unwrap_or_else(|| value.to_string()), language).replace('-', "−")
    }

    /// For a legend that is a list.
    pub fn entries(&self, language: Language) -> Vec<Entry> {
        let ((shown, rest), classes) = (self.listed(), &self.classes);
        let entry = |index: usize| {
            let (class, label) = (&classes.all[index], classes.label(index, language));
            let label = match &class.name {
                Some(_) if self.layer.is_integer() => label,
                Some(_) => format!("{label} ({})", classes.bounds(index, language)),
                None => format!("{label} {}", self.layer.unit).trim_end().into(),
            };
            Entry { colour: class.colour, label, classes: vec![index] }
        };
        let (more, label) = (rest.len(), |text: Text| text.get(language).into());
        let others = Entry { colour: Rgb::GREY, label: label(text!("{more} others", "{more} lainnya")), classes: rest };
        shown.into_iter().map(entry).chain((more > 0).then_some(others)).collect()
    }

    /// Its heading in the project and the report, after a number that orders them.
    fn group(&self) -> (u8, Text) {
        match self.layer.kind {
            Kind::Count => (1, text!("By zone", "Menurut wilayah")),
            _ if self.layer.is_ground() => (6, text!("Ground", "Kondisi tanah")),
            Kind::Intensity => (0, text!("Intensity", "Intensitas")),
            _ if self.layer.is_on_rock() => (4, text!("Shaking on rock", "Guncangan di batuan dasar")),
            Kind::Shaking => (2, text!("Ground shaking", "Guncangan tanah")),
            Kind::Probability => (3, text!("Probabilities", "Peluang")),
            Kind::Share => (3, text!("Ground failure", "Kegagalan tanah")),
            Kind::Ratio | Kind::Difference => (5, text!("Factors and differences", "Faktor dan selisih")),
            Kind::Sigma => (8, text!("Uncertainty", "Ketidakpastian")),
            _ => (7, text!("Other maps", "Peta lain")),
        }
    }
}

/// The places of the maps under each heading. The group of `lead` comes first.
pub fn grouped(maps: &[Map], lead: usize) -> Vec<(Text, Vec<usize>)> {
    let mut order: Vec<usize> = (0..maps.len()).collect();
    sort_by_key(&mut order, |&index| (maps[index].group() != maps[lead].group(), maps[index].group(), index != lead));
    let groups = order.chunk_by(|&a, &b| maps[a].group() == maps[b].group());
    groups.map(|group| (maps[group[0]].group().1, group.to_vec())).collect()
}

/// The run's layer number `index`, with its classes and its contour levels.
pub fn settle(index: usize, cells: &Cells, publication: &Publication, warnings: &mut Warnings) -> Result<Map> {
    let (layer, spec) = (&publication.rasters[index].layer, publication.spec);
    let (name, Some(spread)) = (&layer.name, cells.spread(index)) else {
        return Ok(Map::new(layer, Classes::default()));
    };
    match &layer.kind {
        Kind::Categories(named) => {
            let classes = Classes::discrete(named, &cells.counts(index)?);
            let classes = match &name[..] {
                Layer::SITE_CLASS => classes.ordered(&Kind::Vs30, [1.0, 0.0]),
                Layer::DESIGN_CATEGORY => classes.ordered(&Kind::Shaking, [0.0, 1.0]),
                Layer::NEAR_FAULT => classes.ordered(&Kind::Shaking, [0.0, 0.5]),
                _ => classes,
            };
            return Ok(Map::new(layer, classes));
        }
        Kind::Identifier => {
            let classes = Classes::discrete(&[], &cells.counts(index)?);
            return Ok(Map::new(layer, classes.captioned(&publication.results.identified)));
        }
        _ => {}
    }
    let census = Census::of(cells, index)?;
    let sample = census.sample();
    let Spread { min, max, .. } = spread;
    let classing = ForLayers::find(&spec.classes, name).map(|found| &found.setting);
    // Intensities, chances and Vs30 have the same classes on every map.
    let scheme =
        layer.scheme.as_ref().filter(|scheme| classing.is_none() && tells_apart(scheme, name, spread, warnings));
    let is_free = classing.is_none()
        && scheme.is_none()
        && !matches!(layer.kind, Kind::Intensity | Kind::Probability | Kind::Vs30);
    let (mut breaks, count) = match classing.map(|classing| &classing.cuts) {
        None if is_free => (breaks::balanced(breaks::usual(&layer.kind, spread), &sample), None),
        None => (scheme.map_or_else(|| breaks::usual(&layer.kind, spread), |own| own.breaks.clone()), None),
        Some(Cuts::Breaks(breaks)) => (breaks.clone(), None),
        Some(Cuts::Equal(count) | Cuts::Quantiles(count)) if spread.is_constant() => (Vec::new(), Some(*count)),
        Some(Cuts::Equal(count)) => (breaks::equal(*count, spread), Some(*count)),
        Some(Cuts::Quantiles(count)) => (breaks::quantiles(*count, cells.sample(index)?, spread), Some(*count)),
    };
    let own_labels = classing.and_then(|own| Some(own.labels.as_ref()?.iter().map(Text::same).collect()));
    let mut labels: Option<Vec<Text>> = own_labels.or(scheme.map(|own| own.names.clone()));
    let range = format!("{} – {} {}", figure(min, 3), figure(max, 3), layer.unit);
    let (range, made) = (range.trim_end(), breaks.len() + 1);
    if let Some(count) = count.filter(|&count| count != made) {
        labels = None;
        warnings.warn(text!(
            "`{name}` has too few distinct values for {count} classes, so it has {made}, named by their bounds",
            "nilai `{name}` kurang beragam untuk {count} kelas, sehingga dibuat {made} kelas yang dinamai menurut batasnya",
        ));
    } else if made > 1 && scheme.is_none() && breaks.iter().all(|&cut| cut <= min || cut > max) {
        warnings.warn(text!(
            "all of `{name}` falls in one class: its values are {range}; check the unit of the breaks",
            "seluruh `{name}` masuk satu kelas: nilainya {range}; periksa satuan batas kelasnya",
        ));
    }
    let asked = ForLayers::find(&spec.contours, name).map(|found| found.setting.between(min, max));
    if asked == Some(None) {
        warnings.warn(text!(
            "the contours asked of `{name}` are too many for its values, {range}, so they follow its classes",
            "kontur yang diminta untuk `{name}` terlalu banyak bagi nilainya, {range}, sehingga mengikuti kelasnya",
        ));
    }
    let cuts: Vec<f32> = breaks.iter().map(|cut| *cut as f32).collect();
    let jumps = layer.kind == Kind::Vs30 || layer.error_of().is_none() && census.jumps(&cuts);
    let occupied = census::occupied(cells, index, &cuts, &sample)?;
    let mut borders: Vec<f64> = breaks.iter().zip(&occupied[1..]).filter(|own| *own.1).map(|own| *own.0).collect();
    let values = if jumps && is_free { census::few_values(cells, index)? } else { None };
    let values = values.map(|all| all.into_iter().map(|own| (own, rounded(own.into(), 4))).collect::<Vec<_>>());
    // Only values that four digits spell can name their classes.
    let classes = match values.filter(|all| all.iter().all(|(own, spelt)| *own == *spelt as f32)) {
        Some(values) => {
            let values: Vec<f64> = values.into_iter().map(|(_, spelt)| spelt).collect();
            borders = values[1..].to_vec();
            Classes::of_values(layer, &values, spread)
        }
        None => {
            if is_free {
                breaks.clone_from(&borders);
            }
            let classes = Classes::between(layer, &breaks, labels.as_deref(), spread);
            match &layer.scheme {
                Some(Scheme { ramp: (kind, shares), .. }) => classes.ordered(kind, *shares),
                None => classes,
            }
        }
    };
    let mut levels = asked.flatten().unwrap_or(if jumps { borders } else { breaks });
    levels.retain(|&level| level as f32 > min as f32 && level as f32 <= max as f32);
    Ok(Map { levels, jumps, ..Map::new(layer, classes) })
}

/// Whether named classes show anything of a map. If one holds all of it, a note says which.
fn tells_apart(scheme: &Scheme, name: &str, spread: Spread, warnings: &mut Warnings) -> bool {
    let [low, high] =
        [spread.min, spread.max].map(|own| scheme.breaks.partition_point(|cut| *cut as f32 <= own as f32));
    let Some(Text { en, id }) = scheme.names.get(low).filter(|_| low == high && !spread.is_constant()) else {
        return true;
    };
    warnings.remark(text!(
        "all of `{name}` is in the class \"{en}\", so its map has finer ones",
        "seluruh `{name}` masuk kelas \"{id}\", sehingga petanya memakai kelas yang lebih rinci",
    ));
    false
}
