//! A location's hazard curves and spectra, with the band of the logic tree's quantiles round them.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::psha::Disaggregation;

use super::location::LocationHazard;
use super::{Hazard, paths};
use crate::loops::sort_by;
use crate::messages::{Text, text};
use crate::results::{Axis, Chart, Mark, Series};

const CHARTED_SOURCES: usize = 6;

pub fn of(hazard: &Hazard, site: &LocationHazard, parts: &[Disaggregation]) -> Vec<Chart> {
    let (name, first) = (site.name, hazard.imts[0]);
    let rarest = 0.01 / hazard.return_periods[hazard.return_periods.len() - 1];
    let curve = |label: Text, mark, colour, imt: usize, rates: &[f64]| {
        let points = hazard.levels[imt].iter().copied().zip(rates.iter().copied());
        Series { label, mark, colour, points: points.filter(|(_, rate)| *rate > rarest).collect() }
    };
    let chart = |title, label: String, series| Chart {
        title,
        x: Axis { label: Text::same(label), logarithmic: first.is_logarithmic() },
        y: Axis::logarithmic(text!("Exceedances a year", "Terlampaui per tahun")),
        series,
    };
    let alike = hazard.imts.iter().enumerate().filter(|(_, imt)| imt.unit() == first.unit());
    // From the lowest quantile to the highest, or from the only one to the mean.
    let ends = match &site.statistics[..] {
        [mean, only] => Some([mean, only]),
        [_, low, .., high] => Some([low, high]),
        _ => None,
    };
    let band = |(imt, _): (usize, &Imt)| {
        let [low, high] = ends?.map(|own| &own.rates[imt]);
        let shown = (0..low.len()).take_while(|at| low[*at].max(high[*at]) > rarest);
        let edge = |rates: &[f64]| shown.clone().map(|at| (hazard.levels[imt][at], rates[at].max(rarest))).collect();
        Some(Series::band(imt, edge(low), edge(high)))
    };
    let key = match hazard.reporting.quantiles[..] {
        [only] => Some(Text::join([&text!("mean to", "rata-rata sampai"), &paths::words(only)], " ")),
        [low, .., high] => {
            let [dari, sampai] = [low, high].map(|own| own.to_string().replace('.', ","));
            Some(text!("quantiles {low} to {high}", "kuantil {dari} sampai {sampai}"))
        }
        [] => None,
    };
    let key = key.map(|label| Series::key(label, Mark::Band));
    let means =
        alike.clone().map(|(i, imt)| curve(Text::same(imt.to_string()), Mark::Line, i, i, &site.mean().rates[i]));
    let totals = alike.filter_map(band).chain(means).chain(key.clone()).collect();
    let unit = if first.is_logarithmic() { format!(" ({})", first.unit()) } else { String::new() };
    let mut charts = vec![chart(text!("{name}: hazard curves", "{name}: kurva bahaya"), first.unit().into(), totals)];
    charts[0].x.label = text!("Level{unit}", "Nilai{unit}");
    if let Some((curves, part)) = site.curves.as_ref().zip(parts.first()) {
        let (names, shares) = (hazard.engine.source_names(), &part.by_source);
        let mut order: Vec<usize> = (0..names.len()).collect();
        sort_by(&mut order, |&a, &b| shares[b].total_cmp(&shares[a]));
        let sources = order.into_iter().take(CHARTED_SOURCES).zip(1..);
        let sources = sources.map(|(source, colour)| {
            curve(Text::same(names[source]), Mark::Dashed, colour, 0, &curves.by_source[source][0])
        });
        let all = [curve(text!("All", "Semua"), Mark::Line, 0, 0, &site.mean().rates[0])].into_iter().chain(sources);
        let series = all.filter(|series| !series.points.is_empty()).collect();
        charts.push(chart(
            text!("{name}: {first} by source", "{name}: {first} per sumber"),
            format!("{first}{unit}"),
            series,
        ));
    }
    let spectra = hazard.return_periods.iter().enumerate().flat_map(|(colour, &unrounded)| {
        let (points, years) = (site.mean().spectrum(hazard, unrounded), unrounded.round());
        let band = ends.map(|ends| ends.map(|own| own.spectrum(hazard, unrounded))).filter(|[low, _]| low.len() > 1);
        let dots = Series { label: Text::default(), mark: Mark::Points, colour, points: points.clone() };
        let line = Series { label: text!("{years} years", "{years} tahun"), mark: Mark::Line, colour, points };
        band.map(|[low, high]| Series::band(colour, low, high)).into_iter().chain([line, dots])
    });
    charts.push(Chart {
        title: text!("{name}: uniform hazard spectra", "{name}: spektrum bahaya seragam"),
        x: Axis::linear(text!("Period (s)", "Periode (detik)")),
        y: Axis::linear(Text::same("SA (g)")),
        series: (spectra.filter(|series| series.points.len() > 1))
            .chain([Series::key(text!("computed period", "periode yang dihitung"), Mark::Points)])
            .chain(key)
            .collect(),
    });
    charts
}
