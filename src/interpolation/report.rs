//! What the report says of an interpolation.

use isoseis_core::internal::interpolation::{IdwSettings, Kriging, LeaveOneOut, Variogram};
use serde_json::{Value, json};

use super::{Interpolated, charts};
use crate::job::interpolation::Method;
use crate::messages::{Text, counted, significant, text};
use crate::results::StepResults;

/// Where the job asks for IDW, kriging is tried beside it only if that takes no time to speak of.
const MOST_TRIED: usize = 2000;
/// Errors that differ by less are alike.
const NOTABLE: f64 = 0.02;
const SHEPARD: &str = "Shepard, D. (1968). A two-dimensional interpolation function for irregularly-spaced data. \
    Proceedings of the 23rd ACM National Conference, 517-524.";
const MATHERON: &str = "Matheron, G. (1963). Principles of geostatistics. Economic Geology 58(8), 1246-1266.";

fn within(radius_km: Option<f64>) -> Text {
    radius_km.map(|km| text!(" within {km} km", " dalam jarak {km} km")).unwrap_or_default()
}

pub fn idw_sentence(settings: &IdwSettings, power: f64) -> Text {
    let (count, Text { en, id }) = (settings.neighbours, within(settings.radius_km));
    text!(
        "Each cell is the mean of the nearest {count} points{en}, weighted by their inverse distance on the ground to the power {power} (IDW).",
        "Tiap sel adalah rata-rata {count} titik terdekat{id}, dibobot dengan kebalikan jaraknya berpangkat {power} (IDW).",
    )
}

impl Interpolated {
    /// The method, the leave-one-out error with its chart, and a note of points at one place.
    pub fn results(&self) -> StepResults {
        let (name, scatter) = (&self.layer.name, self.scatter());
        let is_tried = self.spec.method == Method::Idw && scatter.values().len() <= MOST_TRIED;
        let tried = is_tried.then(|| Kriging::new(scatter.clone(), &self.spec.kriging)).flatten();
        let kriging = self.kriging.as_ref().or(tried.as_ref());
        let (weighted, kriged) = (self.idw.leave_one_out(), kriging.and_then(Kriging::leave_one_out));
        let (own, other) = if self.is_kriged { (kriged, weighted.as_ref()) } else { (weighted.as_ref(), kriged) };

        let mut results = StepResults::default();
        let mut sentences = match self.kriged() {
            Some(kriging) => {
                results.charts.push(charts::variogram(kriging, &self.layer));
                self.kriging_sentences(kriging)
            }
            None => vec![idw_sentence(&self.spec.idw, self.idw.power())],
        };
        if let Some(errors) = own {
            let is_chosen = self.chosen_power().is_some();
            sentences.extend(
                is_chosen.then(|| text!("That power gives the least error.", "Pangkat itu memberi galat terkecil.")),
            );
            sentences.push(self.errors_sentence(errors));
            sentences.extend(other.map(|other| self.verdict(errors, other)));
            results.charts.push(charts::leave_one_out(errors, &self.layer));
        }
        results.method.push(Text::join([&self.layer.title, &Text::join(&sentences, " ")], ". "));
        results.citations.push(if self.is_kriged { MATHERON } else { SHEPARD }.into());
        if let count @ 1.. = scatter.merged() {
            let points = counted(count as u64, "point");
            results.warnings.remark(text!(
                "points at one place are replaced by their mean, which leaves {points} fewer",
                "titik di tempat yang sama diganti rata-ratanya, sehingga berkurang {count} titik",
            ));
        }

        let idw = json!({ "is_used": !self.is_kriged, "power": self.idw.power() });
        results.fitted.insert(format!("{name}_idw"), with_errors(idw, weighted.as_ref()));
        if let Some(&Kriging { variogram: Variogram { shape, range_km, sill, nugget }, .. }) = kriging {
            let variogram = json!({ "model": shape.name(), "range": range_km, "sill": sill, "nugget": nugget });
            let own = json!({ "is_used": self.is_kriged, "variogram": variogram });
            results.fitted.insert(format!("{name}_kriging"), with_errors(own, kriged));
        }
        results
    }

    fn kriging_sentences(&self, kriging: &Kriging) -> Vec<Text> {
        let Text { en, id } = match kriging.neighbours() {
            Some(count) => text!("the nearest {count} points", "{count} titik terdekat"),
            None => text!("all the points", "semua titik"),
        };
        let Text { en: near, id: dekat } = within(self.radius_km());
        let Variogram { shape, range_km, sill, nugget } = kriging.variogram;
        let (shape, [range, sill, nugget]) = (shape.name(), [range_km, sill, nugget].map(|own| significant(own, 3)));
        let Text { en: whence, id: asal } = match self.spec.kriging.variogram {
            Some(_) => text!("as the job gives it", "sesuai pekerjaan"),
            None => text!("as fitted to the points", "hasil pencocokan pada titik-titik"),
        };
        vec![
            text!(
                "Each cell is from {en}{near}, by ordinary kriging.",
                "Tiap sel berasal dari {id}{dekat}, dengan ordinary kriging."
            ),
            text!(
                "The variogram, {whence}, is {shape}, with a range of {range} km, a sill of {sill} and a nugget of {nugget}.",
                "Variogramnya, {asal}, berbentuk {shape}, dengan range {range} km, sill {sill} dan nugget {nugget}.",
            ),
        ]
    }

    fn amount(&self, value: f64) -> String {
        format!("{} {}", significant(value, 3), self.layer.unit).trim_end().into()
    }

    fn errors_sentence(&self, errors: &LeaveOneOut) -> Text {
        let [rmse, mean, bias] = [errors.rmse, errors.mean_absolute, errors.bias].map(|error| self.amount(error));
        let count = errors.pairs.len();
        text!(
            "The leave-one-out error, from predicting each of {count} points from the others, is {rmse} (root mean square), {mean} (mean absolute) and {bias} (bias).",
            "Galat validasi silang (leave-one-out), dari menaksir tiap {count} titik dengan titik lainnya, adalah {rmse} (akar rerata kuadrat), {mean} (rerata mutlak) dan {bias} (bias).",
        )
    }

    /// Which of the two methods serves better.
    fn verdict(&self, own: &LeaveOneOut, other: &LeaveOneOut) -> Text {
        let (used, rival) = if self.is_kriged { ("kriging", "IDW") } else { ("IDW", "kriging") };
        let rmse = self.amount(other.rmse);
        let Text { en, id } = match own.rmse / other.rmse - 1.0 {
            gain if gain < -NOTABLE => text!("{used} serves better", "{used} lebih baik"),
            NOTABLE.. => text!("{rival} would serve better", "{rival} akan lebih baik"),
            _ => text!("the two serve alike", "keduanya sama baiknya"),
        };
        text!(
            "With {rival} the root mean square is {rmse}, so {en}.",
            "Dengan {rival}, akar rerata kuadratnya {rmse}, sehingga {id}."
        )
    }
}

fn with_errors(mut fitted: Value, errors: Option<&LeaveOneOut>) -> Value {
    if let Some(LeaveOneOut { pairs, rmse, mean_absolute, bias }) = errors {
        fitted["leave_one_out"] =
            json!({ "n": pairs.len(), "rmse": rmse, "mean_absolute": mean_absolute, "bias": bias });
    }
    fitted
}
