//! The earthquakes behind the hazard at the user's locations, as tables and charts.

use isoseis_core::internal::psha::{DISTANCE_BIN_KM, Disaggregation, EPSILON_EDGES, LevelSolver, MAGNITUDE_BIN, Site};

use super::Hazard;
use super::location::{LocationHazard, MOST_CHARTED, short};
use crate::messages::{Text, significant, text};
use crate::results::{Axis, Cell, Chart, Mark, Series, Table};

/// For each measure, for each return period. The solver has just found the site's mean rates to exceed about these
/// `levels`, which are logarithms or MMI.
pub fn at(_hazard: &Hazard, solver: &mut LevelSolver, site: &Site, levels: &[f64]) -> Vec<Disaggregation> {
    solver.disaggregate(site, levels, true)
}

pub fn tables(hazard: &Hazard, sites: &[LocationHazard], all: &[Vec<Disaggregation>]) -> [Table; 3] {
    let (mut bins, mut means, mut shown, names) = (Vec::new(), Vec::new(), Vec::new(), hazard.engine.source_names());
    for (number, (site, parts)) in sites.iter().zip(all).enumerate() {
        let parts = parts.iter().zip(hazard.targets()).zip(&site.mean().levels);
        for ((part, (imt, years)), &level) in parts {
            let target = [Cell::Name(imt.to_string()), years.round().into(), short(level)];
            for (&[mag, km, epsilon], rate) in &part.bins {
                let edge = |index: usize| EPSILON_EDGES.get(index).copied();
                let mut row = site.row(target.clone());
                row.extend([mag, mag + 1].map(|bin| Cell::from(bin as f64 * MAGNITUDE_BIN)));
                row.extend([km, km + 1].map(|bin| Cell::from(bin as f64 * DISTANCE_BIN_KM)));
                row.extend([
                    edge(epsilon.wrapping_sub(1)).into(),
                    edge(epsilon).into(),
                    short(100.0 * rate / part.rate),
                ]);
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
    let edges =
        ["magnitude_from", "magnitude_to", "distance_from", "distance_to", "epsilon_from", "epsilon_to", "percent"];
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

/// For the first measure at the longest return period: by magnitude and by distance, stacked by epsilon.
pub fn charts(hazard: &Hazard, site: &LocationHazard, parts: &[Disaggregation]) -> Vec<Chart> {
    let Some(part) = parts.get(hazard.return_periods.len() - 1) else {
        return Vec::new();
    };
    let (name, imt, years) =
        (site.name, hazard.imts[0], significant(hazard.return_periods[hazard.return_periods.len() - 1].round(), 9));
    let stack = |axis: usize, width: f64, epsilon: usize| {
        let mut shares = std::collections::BTreeMap::<usize, f64>::new();
        for (bin, rate) in part.bins.iter().filter(|(bin, _)| bin[2] == epsilon) {
            *shares.entry(bin[axis]).or_default() += 100.0 * rate / part.rate;
        }
        let label = match (EPSILON_EDGES.get(epsilon.wrapping_sub(1)), EPSILON_EDGES.get(epsilon)) {
            (Some(from), Some(to)) => format!("{from} ≤ ε < {to}"),
            (Some(from), None) => format!("ε ≥ {from}"),
            _ => format!("ε < {}", EPSILON_EDGES[0]),
        };
        let points = shares
            .into_iter()
            .filter(|(_, share)| *share > 0.05)
            .map(|(bin, share)| ((bin as f64 + 0.5) * width, share));
        Series { label: Text::same(label), mark: Mark::Bars(0.9 * width), colour: epsilon, points: points.collect() }
    };
    let axes = [
        (MAGNITUDE_BIN, text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        (DISTANCE_BIN_KM, text!("Distance (km)", "Jarak (km)")),
    ];
    let chart = |(axis, (width, label)): (usize, (f64, Text))| Chart {
        title: text!("{name}: disaggregation of {imt} at {years} years", "{name}: deagregasi {imt} pada {years} tahun"),
        x: Axis::linear(label),
        y: Axis::linear(text!("Share of the hazard (%)", "Andil terhadap bahaya (%)")),
        series: (0..=EPSILON_EDGES.len())
            .map(|epsilon| stack(axis, width, epsilon))
            .filter(|s| !s.points.is_empty())
            .collect(),
    };
    axes.into_iter().enumerate().map(chart).collect()
}
