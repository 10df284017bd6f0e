//! A sheet's legend of classes, as a table.

use isoseis_core::internal::imt::Imt;

use crate::messages::numbers::{grouped, printed, rounded};
use crate::messages::{Text, text};
use crate::output::area::area_km2;
use crate::output::draw::svg::{Lettering, Svg};
use crate::output::products::atlas::Atlas;
use crate::output::products::map::{Entry, Map};
use crate::output::products::palette::{LAND, Rgb};
use crate::output::products::picture::swatch;
use crate::results::Kind;

pub const PITCH: f64 = 14.0;
/// With the gap after it.
pub const SWATCH: f64 = 26.0;
const GAP: f64 = 7.0;
const SIZES: (f64, f64) = (7.0, 10.0);

#[derive(Clone)]
pub struct Key {
    /// Empty where there is only the one column of names.
    pub headings: Vec<String>,
    /// What follows a cell of each column where there are no headings.
    units: Vec<String>,
    pub rows: Vec<(Rgb, Vec<String>)>,
    /// Whose the motions are that go with intensities.
    pub credit: Option<Text>,
}

impl Key {
    pub fn new(atlas: &Atlas, map: &Map, with_people: bool) -> Self {
        let (language, basis, entries) =
            (atlas.language, &atlas.publication.results.basis, map.entries(atlas.language));
        let (classes, is_intensity) = (&map.classes, map.layer.kind == Kind::Intensity);
        let name = |entry: &Entry| match &classes.all[entry.classes[0]].feel {
            Some(feel) => format!("{}  {}", classes.label(entry.classes[0], language), feel.get(language)),
            None => entry.label.clone(),
        };
        let mut columns = vec![(
            Text::same(if is_intensity { "MMI" } else { "" }),
            Text::default(),
            entries.iter().map(name).collect::<Vec<_>>(),
        )];
        for imt in [Imt::Pga, Imt::Pgv].into_iter().filter(|_| is_intensity) {
            let motion = |mmi: f64| basis.motion(imt, mmi).map(|own| printed(rounded(own, 2), 2, language));
            let spans = classes.all.iter().map(|class| Some(format!("{}–{}", motion(class.from)?, motion(class.to)?)));
            columns.extend(
                spans
                    .collect::<Option<_>>()
                    .map(|spans| (Text::same(format!("{imt} ({})", imt.unit())), Text::same(imt.unit()), spans)),
            );
        }
        let people = text!("People", "Penduduk");
        if with_people && atlas.headcount.is_some() && map.by_zone.is_none() {
            let counts = entries.iter().map(|entry| entry.classes.iter().map(|class| map.sums.people_in(*class)).sum());
            columns.push((people.clone(), text!("people", "jiwa"), counts.map(|own| grouped(own, language)).collect()));
        }
        let row = |at: usize| (entries[at].colour, columns.iter().map(|(.., cells)| cells[at].clone()).collect());
        // Within a clip, the bare land is where the layer has no value.
        let has_gaps =
            atlas.outline.as_ref().is_some_and(|own| map.sums.km2() < 0.99 * area_km2(own)) && !entries.is_empty();
        let unvalued = grouped(map.sums.people.get(&None).copied().unwrap_or_default(), language);
        let blank = columns.iter().enumerate().map(|(at, (heading, ..))| match at {
            0 => text!("No value", "Tanpa nilai").get(language).into(),
            _ => {
                if *heading == people {
                    unvalued.clone()
                } else {
                    String::new()
                }
            }
        });
        Self {
            headings: columns
                .iter()
                .filter(|_| columns.len() > 1)
                .map(|(heading, ..)| heading.get(language).into())
                .collect(),
            units: columns.iter().map(|(_, unit, _)| unit.get(language).into()).collect(),
            rows: (0..entries.len()).map(row).chain(has_gaps.then(|| (LAND, blank.collect()))).collect(),
            credit: is_intensity.then(|| basis.motion_credit()),
        }
    }

    /// With each row as one label, as QGIS's legend has them. The last column goes if they would be too long to read.
    pub fn flattened(self) -> Self {
        const MOST_EMS: f64 = 30.0;
        let joined = |count: usize| {
            let cell = |(cell, unit): (&String, &String)| {
                (!cell.is_empty()).then(|| format!("{cell} {unit}").trim_end().to_owned())
            };
            let label = |cells: &[String]| {
                cells.iter().zip(&self.units).take(count).filter_map(cell).collect::<Vec<_>>().join(" · ")
            };
            let rows = self.rows.iter().map(|(colour, cells)| (*colour, vec![label(cells)])).collect();
            Self { headings: Vec::new(), units: Vec::new(), rows, credit: self.credit.clone() }
        };
        Some(joined(usize::MAX)).filter(|all| all.widths()[0] < MOST_EMS).unwrap_or_else(|| joined(3))
    }

    /// Of each column, in letters of size one.
    fn widths(&self) -> Vec<f64> {
        let rows = || self.rows.iter().map(|(_, cells)| cells).chain([&self.headings]);
        let width = |at: usize| {
            rows().filter_map(|cells| cells.get(at)).map(|cell| Lettering::of(1.0).width(cell)).fold(0.0, f64::max)
        };
        (0..self.headings.len().max(1)).map(width).collect()
    }

    /// How many lists stand side by side.
    pub fn lists(&self, room: f64) -> usize {
        1 + usize::from(
            self.headings.is_empty() && self.rows.len() > 4 && SWATCH + SIZES.1 * self.widths()[0] + GAP < room / 2.0,
        )
    }

    pub fn height(&self, room: f64) -> f64 {
        PITCH * (self.rows.len().div_ceil(self.lists(room)) + usize::from(!self.headings.is_empty())) as f64
    }

    pub fn draw(&self, svg: &mut Svg, room: f64) {
        let (widths, lists) = (self.widths(), self.lists(room));
        let (each, length) = (room / lists as f64, self.rows.len().div_ceil(lists));
        let text_room = each - SWATCH - GAP * (widths.len() - 1) as f64;
        let lettering = Lettering::of((text_room / widths.iter().sum::<f64>()).clamp(SIZES.0, SIZES.1));
        // The first column is set to the left and takes what the others leave.
        let spare = ((text_room - lettering.size * widths.iter().sum::<f64>()) / widths.len() as f64).clamp(0.0, 12.0);
        let right =
            |at: usize| each - widths[at + 1..].iter().map(|own| own * lettering.size + GAP + spare).sum::<f64>();
        let line = |svg: &mut Svg, (x, y), cells: &[String], lettering: Lettering| {
            for (at, cell) in cells.iter().enumerate() {
                match at {
                    0 => lettering
                        .wrapped(cell, right(0) - SWATCH + 1.0, 1)
                        .iter()
                        .for_each(|own| svg.text((x + SWATCH, y), own, lettering)),
                    _ => svg.text((x + right(at), y), cell, lettering.ending()),
                }
            }
        };
        line(svg, (0.0, PITCH / 2.0), &self.headings, lettering.muted());
        for (at, (colour, cells)) in self.rows.iter().enumerate() {
            let (x, y) = (
                each * (at / length) as f64,
                PITCH * (0.5 + (at % length + usize::from(!self.headings.is_empty())) as f64),
            );
            svg.rect((x, y - 5.5), (SWATCH - 6.0, 11.0), &swatch(*colour));
            line(svg, (x, y), cells, lettering);
        }
    }
}
