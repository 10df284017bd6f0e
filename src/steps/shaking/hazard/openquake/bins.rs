//! Disaggregation in OpenQuake's layout: a file for each location and table, with a chance for every bin.

use std::collections::BTreeMap;
use std::ops::Range;

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::psha::{Bin, Binning, Disaggregation, Edges};
use serde_json::{Value, json};

use super::super::disaggregation::{self, Target};
use super::super::location::LocationHazard;
use super::Layout;
use crate::job::hazard::disaggregation::Around;
use crate::loops::sort_by;
use crate::messages::numbers::decimals;
use crate::messages::{Warnings, significant, text};
use crate::results::{Block, Body, Cell, Export};

/// Less of a level's rate beyond the outer edges is not worth a word.
const SLIGHT: f64 = 1e-3;

/// A quantity as OpenQuake has it, with no open bins.
struct Axis {
    header: &'static str,
    /// Empty for the regions.
    edges: Vec<f64>,
    labels: Vec<Cell>,
    /// The numbers of its bins in the engine.
    bins: Range<i32>,
    of: fn(&Bin) -> i32,
}

impl Axis {
    /// Bins of one width cover `span`.
    fn new(header: &'static str, edges: &Edges, span: Range<f64>, of: fn(&Bin) -> i32) -> Self {
        let bins = match edges {
            Edges::At(edges) => 0..edges.len() as i32 - 1,
            Edges::Every(_) => edges.bin(decimals(span.start, 6))..edges.bin(span.end.max(span.start) + 1e-6) + 1,
        };
        let edges: Vec<f64> = (bins.start..=bins.end).filter_map(|bin| edges.ends(bin)[0]).collect();
        let labels = edges.windows(2).map(|pair| ((pair[0] + pair[1]) / 2.0).into()).collect();
        Self { header, edges, labels, bins, of }
    }

    /// What lies beyond its edges counts in the outer bins.
    fn row(&self, bin: &Bin) -> usize {
        ((self.of)(bin).clamp(self.bins.start, self.bins.end - 1) - self.bins.start) as usize
    }
}

/// Magnitude, distance, longitude, latitude, epsilon and region.
struct Axes([Axis; 6]);

impl Axes {
    fn new(layout: &Layout, binning: &Binning, place: LonLat, magnitudes: Range<f64>) -> Self {
        let regions = &layout.hazard.regions;
        let km = regions.iter().map(|region| region.max_distance.greatest()).fold(0.0, f64::max);
        let [lons, lats] = binning.places.clone().unwrap_or_else(|| Around { km, bins: 1 }.edges(place));
        let (degrees, sigmas) = (km / KM_PER_DEGREE, layout.hazard.engine.settings.truncation.sigmas.min(9.0));
        let wide = (degrees / place.lat.to_radians().cos()).min(180.0);
        let name = |ours: &String| {
            Cell::Name(layout.spec.regions.iter().find(|own| own.0 == *ours).map_or(ours, |own| &own.1).clone())
        };
        let labels: Vec<Cell> = regions.iter().map(|region| name(&region.logic_tree.name)).collect();
        Self([
            Axis::new("mag", &binning.magnitude, magnitudes, |bin| bin.magnitude),
            Axis::new("dist", &binning.distance, 0.0..km - 1e-3, |bin| bin.distance),
            Axis::new("lon", &lons, place.lon - wide..place.lon + wide, |bin| bin.place[0]),
            Axis::new("lat", &lats, place.lat - degrees..place.lat + degrees, |bin| bin.place[1]),
            Axis::new("eps", &binning.epsilon, -sigmas..sigmas - 1e-3, |bin| bin.epsilon),
            Axis { header: "trt", edges: Vec::new(), bins: 0..labels.len() as i32, labels, of: |bin| bin.region },
        ])
    }

    /// OpenQuake has no place for an epsilon beyond its edges, or for a magnitude above them.
    fn keeps(&self, bin: &Bin) -> bool {
        let [magnitude, .., epsilon, _] = &self.0;
        bin.magnitude < magnitude.bins.end && epsilon.bins.contains(&bin.epsilon)
    }

    fn of_table(&self, table: &str) -> Vec<&Axis> {
        let find = |word: &str| self.0.iter().find(|axis| axis.header.eq_ignore_ascii_case(word));
        table.split('_').filter_map(find).collect()
    }

    fn facts(&self, years: f64, place: LonLat) -> Vec<(&'static str, Value)> {
        let names = ["mag_bin_edges", "dist_bin_edges", "lon_bin_edges", "lat_bin_edges", "eps_bin_edges"];
        let edges = names.into_iter().zip(self.0.iter().map(|axis| json!(axis.edges)));
        let regions =
            self.0[5].labels.iter().filter_map(|own| if let Cell::Name(name) = own { Some(&**name) } else { None });
        let rest = [("tectonic_region_types", regions.collect()), ("lon", place.lon.into()), ("lat", place.lat.into())];
        [("investigation_time", years.into())].into_iter().chain(edges).chain(rest).collect()
    }
}

pub fn exports(
    layout: &Layout,
    sites: &[LocationHazard],
    all: &[Vec<Disaggregation>],
    warnings: &mut Warnings,
) -> Vec<Export> {
    let (hazard, mut exports, mut lost) = (layout.hazard, Vec::new(), 0f64);
    if layout.spec.tables.is_empty() {
        return exports;
    }
    let magnitudes = hazard.sources.iter().flat_map(|source| &source.mfd.0).filter(|bin| bin.1 > 0.0);
    let (least, greatest) = magnitudes.fold((f64::MAX, 0f64), |(a, b), bin| (a.min(bin.0), b.max(bin.0)));
    // OpenQuake names a lone realisation by its number, and gives it no mean.
    let is_one_path =
        !hazard.has_source_branches && hazard.regions.iter().all(|region| region.logic_tree.branches.len() == 1);
    let (infix, header) = if is_one_path { ("", "rlz0") } else { ("-mean", "mean") };
    for (row, listed, at) in layout.computed(sites).filter(|(.., at)| !all[*at].is_empty()) {
        let (place, parts) = (listed.place.near(0.0), &all[at]);
        let axes = Axes::new(layout, &disaggregation::binning(hazard, place), place, least.min(greatest)..greatest);
        for part in parts {
            let outside = part.bins.iter().filter(|(bin, _)| !axes.keeps(bin)).map(|(_, rate)| rate / part.rate);
            lost = lost.max(outside.sum());
        }
        let mut facts = axes.facts(hazard.reporting.investigation_years, place);
        facts.extend([("weights", json!([1.0])), ("rlz_ids", json!([0]))].into_iter().filter(|_| is_one_path));
        for table in &layout.spec.tables {
            let own = axes.of_table(table);
            let blocks = blocks(layout, &sites[at], parts, &|bin| {
                axes.keeps(bin).then(|| own.iter().fold(0, |row, axis| row * axis.labels.len() + axis.row(bin)))
            });
            if blocks.iter().any(|block| !block.chances.is_empty()) {
                let axes = own.iter().map(|axis| (axis.header, axis.labels.clone())).collect();
                let (file, facts) = (format!("{table}{infix}-{row}.csv"), facts.clone());
                exports.push(Export { file, facts, body: Body::Bins { axes, header, blocks } });
            }
        }
    }
    if !hazard.engine.bins_every_rupture() {
        warnings.remark(text!(
            "the sources have so many ruptures that near ones are merged, which may move a few per cent of the hazard to the next bin; --set hazard.exact=true keeps them apart",
            "sumber memiliki begitu banyak ruptur sehingga yang berdekatan digabung, yang dapat memindahkan beberapa persen bahaya ke selang sebelahnya; --set hazard.exact=true memisahkannya",
        ));
    }
    if lost > SLIGHT {
        let percent = significant(100.0 * lost, 2);
        warnings.warn(text!(
            "up to {percent} % of the hazard lies beyond the bins of magnitude or epsilon; OpenQuake's layout leaves it out, and disaggregation.csv has it",
            "hingga {percent} % bahaya berada di luar selang magnitudo atau epsilon; tata letak OpenQuake mengabaikannya, dan disaggregation.csv memuatnya",
        ));
    }
    exports
}

/// By measure, and then by rising chance.
fn blocks(
    layout: &Layout,
    site: &LocationHazard,
    parts: &[Disaggregation],
    row: &dyn Fn(&Bin) -> Option<usize>,
) -> Vec<Block> {
    let hazard = layout.hazard;
    let block = |((imt, target), part): ((usize, Target), &Disaggregation)| {
        let (level, poe) = match target {
            Target::ReturnPeriod(number) => {
                let poe = layout.poes.iter().find(|own| own.0 == number).map_or(f64::NAN, |own| own.1);
                (hazard.imts[imt].level(part.level), poe)
            }
            Target::Level(level) => {
                let on_curve = hazard.levels[imt].iter().position(|own| *own == level);
                (level, layout.chance(on_curve.map_or(part.rate, |at| site.mean().rates[imt][at])))
            }
        };
        let mut chances = BTreeMap::<usize, f64>::new();
        for (row, rate) in part.bins.iter().filter_map(|(bin, rate)| Some((row(bin)?, rate))) {
            *chances.entry(row).or_default() += rate;
        }
        chances.values_mut().for_each(|own| *own = layout.chance(*own));
        Block { imt: hazard.imts[imt].to_string(), level, poe, chances }
    };
    let mut blocks: Vec<Block> = disaggregation::targets(hazard).into_iter().zip(parts).map(block).collect();
    sort_by(&mut blocks, |a, b| a.imt.cmp(&b.imt).then(a.poe.total_cmp(&b.poe)));
    blocks
}
