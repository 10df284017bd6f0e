//! Curves, maps and spectra in the layout of OpenQuake's CSV exports.

mod bins;

use std::sync::Arc;

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::Disaggregation;
use serde_json::Value;

use super::location::{LocationHazard, MOST_CURVES};
use super::{Hazard, paths, variant};
use crate::input::locations::Locations;
use crate::input::table::Fields;
use crate::job::hazard::openquake::ExportSpec;
use crate::loops::sort_by;
use crate::messages::numbers::rounded;
use crate::messages::{Result, text};
use crate::results::{Body, Export, Layer, Listed, StepResults, python};
use crate::steps::step::Outcome;

/// Both lists are empty where the job has no locations.
pub fn results(
    hazard: &Hazard,
    outcome: &Outcome,
    sites: &[LocationHazard],
    parts: &[Vec<Disaggregation>],
) -> Result<StepResults> {
    let mut results = StepResults::default();
    let Some(spec) = &hazard.reporting.openquake else { return Ok(results) };
    let layout = Layout::new(hazard, spec, outcome.locations);
    for statistic in 0..=hazard.reporting.quantiles.len() {
        results.exports.extend(layout.curves(statistic, sites));
        results.exports.extend(layout.maps(statistic));
    }
    results.exports.extend(bins::exports(&layout, sites, parts, &mut results.warnings));
    match &layout.sites {
        Some(listed) if listed.len() > MOST_CURVES => results.warnings.warn(text!(
            "in OpenQuake's layout the maps have every location, but the curves only the first {MOST_CURVES}",
            "dalam tata letak OpenQuake, peta memuat semua lokasi, tetapi kurva hanya {MOST_CURVES} yang pertama",
        )),
        Some(_) => {}
        None if spec.tables.is_empty() => results.warnings.remark(text!(
            "in OpenQuake's layout the maps have a row for each cell; curves are given only for a list of sites",
            "dalam tata letak OpenQuake, peta memuat satu baris untuk tiap sel; kurva hanya diberikan untuk daftar titik",
        )),
        None => results.warnings.warn(text!(
            "curves and disaggregation are given only for a list of sites, and the job has none",
            "kurva dan deagregasi hanya diberikan untuk daftar titik, dan pekerjaan ini tidak memilikinya",
        )),
    }
    Ok(results)
}

struct Layout<'a> {
    hazard: &'a Hazard,
    spec: &'a ExportSpec,
    /// In the order of their rows.
    sites: Option<Arc<[Listed]>>,
    /// The number of each return period with its chance, in the order of their columns.
    poes: Vec<(usize, f64)>,
}

impl<'a> Layout<'a> {
    fn new(hazard: &'a Hazard, spec: &'a ExportSpec, locations: Option<&Locations>) -> Self {
        let mut layout = Self { hazard, spec, sites: locations.map(|own| listed(own, spec)), poes: Vec::new() };
        let chances: Vec<f64> = hazard.return_periods.iter().map(|years| layout.chance(years.recip())).collect();
        let number = |poe: f64| chances.iter().position(|own| (own / poe - 1.0).abs() < 1e-5);
        let given = spec.poes.iter().filter_map(|&poe| Some((number(poe)?, poe)));
        for (number, poe) in given.chain(chances.iter().map(|own| rounded(*own, 6)).enumerate()) {
            if layout.poes.iter().all(|(known, _)| *known != number) {
                layout.poes.push((number, poe));
            }
        }
        layout
    }

    /// In the investigation time, of so many events a year.
    fn chance(&self, rate: f64) -> f64 {
        -(-rate * self.hazard.reporting.investigation_years).exp_m1()
    }

    /// A file's name without its ending, and its facts. The mean is the first statistic, and the quantiles follow.
    fn heading(&self, statistic: usize, product: &str) -> (String, Vec<(&'static str, Value)>) {
        let reporting = &self.hazard.reporting;
        let (stem, kind) = match statistic.checked_sub(1).map(|number| python(reporting.quantiles[number])) {
            Some(quantile) => (format!("quantile_{product}-{quantile}"), format!("quantile-{quantile}")),
            None => (format!("hazard_{product}-mean"), "mean".into()),
        };
        (stem, vec![("kind", kind.into()), ("investigation_time", reporting.investigation_years.into())])
    }

    /// Those that have curves, in the order of their rows and with its number, and their places in `sites`.
    fn computed<'s>(&'s self, sites: &'s [LocationHazard]) -> impl Iterator<Item = (usize, &'s Listed, usize)> {
        let listed = self.sites.iter().flat_map(|own| own.iter()).enumerate();
        listed.filter_map(|(row, own)| {
            Some((row, own, sites.binary_search_by_key(&own.number, |site| site.number).ok()?))
        })
    }

    fn curves(&self, statistic: usize, sites: &[LocationHazard]) -> Vec<Export> {
        let one = |(number, (imt, levels)): (usize, (&Imt, &Vec<f64>))| {
            let header = |level: &f64| match imt {
                Imt::Pga | Imt::Pgv | Imt::Sa(_) => format!("poe-{level:.7}"),
                _ => format!("poe-{:.5}e{:+03}", level / 10f64.powf(level.log10().floor()), level.log10().floor()),
            };
            let row = |(_, listed, at): (usize, &Listed, usize)| {
                let rates = &sites[at].statistics[statistic].rates[number];
                (listed.clone(), rates.iter().map(|rate| self.chance(*rate)).collect())
            };
            let rows: Vec<_> = self.computed(sites).map(row).collect();
            let (stem, mut facts) = self.heading(statistic, "curve");
            facts.push(("imt", imt.to_string().into()));
            (!rows.is_empty()).then(|| Export {
                file: format!("{stem}-{imt}.csv"),
                facts,
                body: Body::Curves { headers: levels.iter().map(header).collect(), rows },
            })
        };
        self.hazard.imts.iter().zip(&self.hazard.levels).enumerate().filter_map(one).collect()
    }

    /// The map and the spectra, which are the same numbers in two orders.
    fn maps(&self, statistic: usize) -> Vec<Export> {
        let mut imts = self.hazard.imts.clone();
        let period = |imt: &Imt| if let Imt::Sa(period) = imt { *period } else { 0.0 };
        sort_by(&mut imts, |a, b| period(a).total_cmp(&period(b)));
        let quantile = statistic.checked_sub(1).map(|number| self.hazard.reporting.quantiles[number]);
        let layer = |imt: Imt, number: usize| {
            let mean = Layer::of(imt).with(&variant(self.hazard.return_periods[number]));
            mean.name + &quantile.map(paths::suffix).unwrap_or_default()
        };
        let (mut map, mut spectra) = (Vec::new(), Vec::new());
        for &imt in &imts {
            let column = |&(number, poe): &(usize, f64)| (format!("{imt}-{}", python(poe)), layer(imt, number));
            map.extend(self.poes.iter().map(column));
        }
        for &(number, poe) in &self.poes {
            let own = imts.iter().filter(|imt| matches!(imt, Imt::Pga | Imt::Sa(_)));
            spectra.extend(own.map(|&imt| (format!("{poe:.6}~{imt}"), layer(imt, number))));
        }
        let export = |(product, columns): (&str, Vec<_>)| {
            let (stem, facts) = self.heading(statistic, product);
            Export { file: format!("{stem}.csv"), facts, body: Body::Layers { columns, sites: self.sites.clone() } }
        };
        [("map", map), ("uhs", spectra)].into_iter().filter(|(_, columns)| !columns.is_empty()).map(export).collect()
    }
}

fn listed(Locations { table, rows, places, .. }: &Locations, spec: &ExportSpec) -> Arc<[Listed]> {
    let ids = table.headers().iter().position(|header| header.trim() == "custom_site_id");
    let id = |row: usize| ids.map(|column| table.row(row).nth(column).unwrap_or_default().trim().to_owned());
    let each = rows.iter().zip(places).enumerate();
    let mut all: Vec<Listed> = each.map(|(number, (&row, &place))| Listed { number, id: id(row), place }).collect();
    if spec.sorts_sites {
        sort_by(&mut all, |a, b| a.place.lon.total_cmp(&b.place.lon).then(a.place.lat.total_cmp(&b.place.lat)));
    }
    all.into()
}
