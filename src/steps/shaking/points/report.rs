//! What the report says of an interpolation.

use isoseis_core::internal::idw::{Idw, IdwSettings, LeaveOneOut};

use crate::messages::{Text, counted, significant, text};
use crate::results::{Axis, Chart, Layer, Mark, Series, StepResults};

const POINTS_CHARTED: usize = 1500;
const SHEPARD: &str = "Shepard, D. (1968). A two-dimensional interpolation function for irregularly-spaced data. \
    Proceedings of the 23rd ACM National Conference, 517-524.";

pub fn idw_sentence(settings: &IdwSettings, power: f64) -> Text {
    let count = settings.neighbours;
    let Text { en, id } =
        settings.radius_km.map(|km| text!(" within {km} km", " dalam jarak {km} km")).unwrap_or_default();
    text!(
        "Each cell is the mean of the nearest {count} points{en}, weighted by their inverse distance on the ground to the power {power} (IDW).",
        "Tiap sel adalah rata-rata {count} titik terdekat{id}, dibobot dengan kebalikan jaraknya berpangkat {power} (IDW).",
    )
}

/// The method, the leave-one-out error with its chart, and a note of points at one place.
pub fn idw_results(idw: &Idw, settings: &IdwSettings, layer: &Layer) -> StepResults {
    let mut results = StepResults { citations: vec![SHEPARD.into()], ..StepResults::default() };
    let mut sentences = vec![idw_sentence(settings, idw.power())];
    let mut fitted = serde_json::json!({ "power": idw.power() });
    if let Some(errors) = idw.leave_one_out() {
        if settings.power.is_none() {
            sentences.push(text!("That power gives the least error.", "Pangkat itu memberi galat terkecil."));
        }
        let unit = if layer.unit.is_empty() { String::new() } else { format!(" {}", layer.unit) };
        let [rmse, mean, bias] =
            [errors.rmse, errors.mean_absolute, errors.bias].map(|error| significant(error, 3) + &unit);
        let count = errors.pairs.len();
        sentences.push(text!(
            "The leave-one-out error, from predicting each of {count} points from the others, is {rmse} (root mean square), {mean} (mean absolute) and {bias} (bias).",
            "Galat validasi silang (leave-one-out), dari menaksir tiap {count} titik dengan titik lainnya, adalah {rmse} (akar rerata kuadrat), {mean} (rerata mutlak) dan {bias} (bias).",
        ));
        fitted["leave_one_out"] = serde_json::json!({ "n": count, "rmse": errors.rmse, "mean_absolute": errors.mean_absolute, "bias": errors.bias });
        results.charts.push(chart(&errors, layer));
    }
    if idw.merged() > 0 {
        let (count, points) = (idw.merged(), counted(idw.merged() as u64, "point"));
        results.warnings.remark(text!(
            "points at one place are replaced by their mean, which leaves {points} fewer",
            "titik di tempat yang sama diganti rata-ratanya, sehingga berkurang {count} titik",
        ));
    }
    results.method.push(Text::join([&layer.title, &Text::join(&sentences, " ")], ". "));
    results.fitted.insert(format!("{}_idw", layer.name), fitted);
    results
}

fn chart(errors: &LeaveOneOut, layer: &Layer) -> Chart {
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
