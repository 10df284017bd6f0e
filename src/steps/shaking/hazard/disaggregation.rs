//! The earthquakes behind the hazard at the user's locations, as tables and charts.

use std::collections::BTreeMap;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::psha::{Bin, Binning, Disaggregation, Edges, LevelSolver, Site};

use super::Hazard;
use super::location::{LocationHazard, MOST_CHARTED, short};
use crate::messages::numbers::decimals;
use crate::messages::{Text, significant, text};
use crate::results::{Axis, Cell, Chart, Mark, Series, Table};

/// What is disaggregated.
#[derive(Clone, Copy)]
pub enum Target {
    /// Its place among the job's.
    ReturnPeriod(usize),
    /// In the measure's unit.
    Level(f64),
}

/// With the number of each one's measure, in the order of a location's disaggregations.
pub fn targets(hazard: &Hazard) -> Vec<(usize, Target)> {
    let mut targets = Vec::new();
    for (number, &imt) in hazard.imts.iter().enumerate() {
        match hazard.reporting.disaggregation.as_ref().and_then(|spec| spec.levels(imt)) {
            Some(levels) => targets.extend(levels.iter().map(|&level| (number, Target::Level(level)))),
            None => targets.extend((0..hazard.return_periods.len()).map(|at| (number, Target::ReturnPeriod(at)))),
        }
    }
    targets
}

pub fn binning(hazard: &Hazard, place: LonLat) -> Binning {
    let regions = hazard.regions.iter().map(|region| region.logic_tree.name.clone());
    hazard.reporting.disaggregation.as_ref().map_or_else(Binning::default, |spec| spec.binning(place, regions))
}

/// One for each of the [`targets`]. The solver has just found the site's mean rates to exceed about these `levels`,
/// which are logarithms or MMI.
pub fn at(hazard: &Hazard, solver: &mut LevelSolver, site: &Site, levels: &[f64]) -> Vec<Disaggregation> {
    if hazard.reporting.disaggregation.is_none() {
        return solver.disaggregate(site, levels, true);
    }
    let level = |(imt, target): (usize, Target)| match target {
        Target::ReturnPeriod(at) => (imt, levels[imt * hazard.return_periods.len() + at]),
        Target::Level(level) => (imt, hazard.imts[imt].on_model_scale(level)),
    };
    let levels: Vec<_> = targets(hazard).into_iter().map(level).collect();
    solver.disaggregate_in(&binning(hazard, site.place()), site, &levels)
}

/// Its return period and its level. A level that was given has the period of its own rate.
fn years_and_level(hazard: &Hazard, (imt, target): (usize, Target), part: &Disaggregation) -> (f64, f64) {
    match target {
        Target::ReturnPeriod(at) => (hazard.return_periods[at].round(), hazard.imts[imt].level(part.level)),
        Target::Level(level) => (part.rate.recip().round(), level),
    }
}

fn bin_cells(binning: &Binning, bin: &Bin) -> Vec<Cell> {
    let usual =
        [(&binning.magnitude, bin.magnitude), (&binning.distance, bin.distance), (&binning.epsilon, bin.epsilon)];
    let all = usual.into_iter().chain(binning.places.iter().flatten().zip(bin.place));
    let region = binning.regions.get(bin.region as usize).map(|name| Cell::from(name.as_str()));
    region.into_iter().chain(all.flat_map(|(edges, bin)| edges.ends(bin)).map(Cell::from)).collect()
}

fn bin_headers(binning: &Binning) -> Vec<&'static str> {
    let region = (!binning.regions.is_empty()).then_some("region");
    let usual = ["magnitude_from", "magnitude_to", "distance_from", "distance_to", "epsilon_from", "epsilon_to"];
    let places = binning.places.iter().flat_map(|_| ["lon_from", "lon_to", "lat_from", "lat_to"]);
    region.into_iter().chain(usual).chain(places).chain(["percent"]).collect()
}

pub fn tables(hazard: &Hazard, sites: &[LocationHazard], all: &[Vec<Disaggregation>]) -> [Table; 3] {
    let (mut bins, mut means, mut shown, names) = (Vec::new(), Vec::new(), Vec::new(), hazard.engine.source_names());
    let targets = targets(hazard);
    for (number, (site, parts)) in sites.iter().zip(all).enumerate().filter(|(_, (_, parts))| !parts.is_empty()) {
        let binning = binning(hazard, site.place);
        for (part, &target) in parts.iter().zip(&targets) {
            let (years, level) = years_and_level(hazard, target, part);
            let target = [Cell::Name(hazard.imts[target.0].to_string()), years.into(), short(level)];
            for (bin, rate) in &part.bins {
                let mut row = site.row(target.clone());
                row.extend(bin_cells(&binning, bin));
                row.push(short(100.0 * rate / part.rate));
                bins.push(row);
            }
            let dominant = part.dominant_source();
            let mut row = site.row(target);
            row.extend(part.means().map(short));
            row.extend([
                dominant.map(|source| names[source]).into(),
                dominant.map(|s| short(100.0 * part.by_source[s] / part.rate)).into(),
            ]);
            shown.extend((number < 3 * MOST_CHARTED).then(|| [&row[..1], &row[3..]].concat()));
            means.push(row);
        }
    }
    let head = ["name", "lon", "lat", "measure", "return_period", "level"];
    let edges = bin_headers(&binning(hazard, LonLat::default()));
    let summary = ["mean_magnitude", "mean_distance", "mean_epsilon", "dominant_source", "source_percent"];
    let headings = [
        text!("Location", "Lokasi"),
        text!("Measure", "Ukuran"),
        text!("Return period (years)", "Periode ulang (tahun)"),
        text!("Level", "Nilai"),
        text!("Mean Mw", "Mw rata-rata"),
        text!("Mean distance (km)", "Jarak rata-rata (km)"),
        text!("Mean epsilon", "Epsilon rata-rata"),
        text!("Dominant source", "Sumber dominan"),
        text!("Its share (%)", "Andilnya (%)"),
    ];
    let keys = head[..1].iter().chain(&head[3..]).chain(&summary).map(|key| key.to_string());
    [
        Table::file("disaggregation.csv", &[&head[..], &edges].concat(), bins),
        Table::file("disaggregation_means.csv", &[&head[..], &summary].concat(), means),
        Table {
            title: Some(text!("Disaggregation", "Deagregasi")),
            file: None,
            columns: keys.zip(headings).collect(),
            rows: shown,
        },
    ]
}

/// For the first measure at its rarest target: by magnitude and by distance, stacked by epsilon.
pub fn charts(hazard: &Hazard, site: &LocationHazard, parts: &[Disaggregation]) -> Vec<Chart> {
    let Some((target, part)) = targets(hazard).into_iter().zip(parts).rfind(|((imt, _), _)| *imt == 0) else {
        return Vec::new();
    };
    let (name, imt, binning) = (site.name, hazard.imts[0], binning(hazard, site.place));
    let years = significant(years_and_level(hazard, target, part).0, 9);
    let chart = |edges: &Edges, of: fn(&Bin) -> i32, label: Text| {
        let mut stacks = BTreeMap::<i32, BTreeMap<i32, f64>>::new();
        for (bin, rate) in &part.bins {
            *stacks.entry(bin.epsilon).or_default().entry(of(bin)).or_default() += 100.0 * rate / part.rate;
        }
        let series = stacks.into_iter().map(|(epsilon, shares)| bars(edges, &binning.epsilon, epsilon, shares));
        Chart {
            title: text!(
                "{name}: disaggregation of {imt} at {years} years",
                "{name}: deagregasi {imt} pada {years} tahun"
            ),
            x: Axis::linear(label),
            y: Axis::linear(text!("Share of the hazard (%)", "Andil terhadap bahaya (%)")),
            series: series.filter(|own| !own.points.is_empty()).collect(),
        }
    };
    vec![
        chart(&binning.magnitude, |bin| bin.magnitude, text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        chart(&binning.distance, |bin| bin.distance, text!("Distance (km)", "Jarak (km)")),
    ]
}

/// One bin of epsilon's per cents. Every bar is as wide as the narrowest bin.
fn bars(edges: &Edges, epsilons: &Edges, epsilon: i32, shares: BTreeMap<i32, f64>) -> Series {
    let width = match edges {
        Edges::Every(width) => *width,
        Edges::At(edges) => edges.windows(2).map(|pair| pair[1] - pair[0]).fold(f64::MAX, f64::min),
    };
    let middle = |bin: i32| match edges.ends(bin) {
        [Some(from), Some(to)] => (from + to) / 2.0,
        [Some(from), None] => from + width / 2.0,
        [None, to] => to.unwrap_or_default() - width / 2.0,
    };
    let label = match epsilons.ends(epsilon).map(|end| end.map(|own| decimals(own, 2))) {
        [Some(from), Some(to)] => format!("{from} ≤ ε < {to}"),
        [Some(from), None] => format!("ε ≥ {from}"),
        [None, to] => format!("ε < {}", to.unwrap_or_default()),
    };
    let points = shares.into_iter().filter(|(_, share)| *share > 0.05).map(|(bin, share)| (middle(bin), share));
    let colour = (epsilon + 1).rem_euclid(1000) as usize;
    Series { label: Text::same(label), mark: Mark::Bars(0.9 * width), colour, points: points.collect() }
}
