//! The charts of an interpolation.

use isoseis_core::internal::interpolation::{Kriging, LeaveOneOut};

use crate::messages::{Text, text};
use crate::results::{Axis, Chart, Layer, Mark, Series};

const POINTS_CHARTED: usize = 1500;

pub fn variogram(Kriging { variogram, lags, .. }: &Kriging, layer: &Layer) -> Chart {
    let longest_km = lags.last().map_or(1.2 * variogram.range_km, |lag| 1.05 * lag.km);
    let curve = (0..=100).map(|step| longest_km * f64::from(step) / 100.0).map(|km| (km, variogram.at(km)));
    let unit = if layer.unit.is_empty() { String::new() } else { format!(" ({})²", layer.unit) };
    let series = |label, mark, colour, points| Series { label, mark, colour, points };
    let shown = lags.iter().map(|lag| (lag.km, lag.semivariance)).collect();
    Chart {
        title: Text::join([&layer.title, &Text::same("variogram")], ": "),
        x: Axis::linear(text!("Distance (km)", "Jarak (km)")),
        y: Axis::linear(text!("Semivariance{unit}", "Semivarians{unit}")),
        series: vec![
            series(text!("The variogram that is used", "Variogram yang dipakai"), Mark::Line, 1, curve.collect()),
            series(text!("Pairs of points", "Pasangan titik"), Mark::Points, 0, shown),
        ],
    }
}

pub fn leave_one_out(errors: &LeaveOneOut, layer: &Layer) -> Chart {
    let points: Vec<(f64, f64)> =
        errors.pairs.iter().copied().step_by(errors.pairs.len().div_ceil(POINTS_CHARTED)).collect();
    let (low, high) = points.iter().fold((f64::MAX, f64::MIN), |(low, high), (own, _)| (low.min(*own), high.max(*own)));
    let unit = if layer.unit.is_empty() { String::new() } else { format!(" ({})", layer.unit) };
    Chart {
        title: Text::join([&layer.title, &text!("each point from the others", "tiap titik dari titik lainnya")], ": "),
        x: Axis::linear(text!("Given{unit}", "Data{unit}")),
        y: Axis::linear(text!("Interpolated{unit}", "Hasil interpolasi{unit}")),
        series: vec![
            Series {
                label: text!("Perfect agreement", "Kesesuaian sempurna"),
                mark: Mark::Dashed,
                colour: 1,
                points: vec![(low, low), (high, high)],
            },
            Series {
                label: text!("A point, when it is left out", "Titik, saat tidak diikutkan"),
                mark: Mark::Points,
                colour: 0,
                points,
            },
        ],
    }
}
