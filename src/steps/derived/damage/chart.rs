//! A class's curves, over the data where there are any.

use isoseis_core::internal::fragility::{ALL, Class, Curve, Curves, Matrix, interval};
use isoseis_core::internal::imt::Imt;

use crate::messages::{Text, text};
use crate::results::{Axis, Chart, Mark, Series};

const STEPS: usize = 160;

/// Up to the shaking `most`. `resampled` gives each state's dashed interval, and may be empty.
pub fn chart(curves: &Curves, class: &Class, most: f64, data: Option<&Matrix>, resampled: &[Vec<Curve>]) -> Chart {
    let least = f64::from(curves.imt_of(class) == Some(Imt::Mmi));
    // Closer together at the start, where curves are steepest.
    let levels = || (0..=STEPS).map(|step| least + (most - least) * (step as f64 / STEPS as f64).powi(2));
    let mut series = Vec::new();
    for (colour, state) in curves.states[1..].iter().enumerate() {
        let mut draw = |label: Text, mark, points| series.push(Series { label, mark, colour, points });
        let line = levels().map(|x| (x, class.exceedance(colour, x))).collect();
        draw(text!("{state} or worse", "{state} atau lebih parah"), Mark::Line, line);
        if let Some(others) = resampled.get(colour).filter(|others| !others.is_empty()) {
            let band: Vec<_> = levels().map(|x| (x, interval(others, |other| other.exceedance(x)))).collect();
            for side in 0..2 {
                draw(Text::default(), Mark::Dashed, band.iter().map(|(x, ends)| (*x, ends[side])).collect());
            }
        }
        if let Some(matrix) = data {
            let shares = matrix.rows.iter().map(|row| (row.shaking, row.exceedance(colour + 1)));
            draw(Text::default(), Mark::Points, shares.collect());
        }
    }
    let band = resampled.iter().any(|others| !others.is_empty()).then(|| text!("95 % interval", "selang 95 %"));
    series.extend(band.map(|label| Series::key(label, Mark::Dashed)));
    series.extend(data.map(|_| Series::key(text!("share in the survey", "bagian dalam survei"), Mark::Points)));
    let (name, form) = (&class.name, class.form_name());
    let title = match name == ALL {
        true => text!("Fragility curves, {form}", "Kurva kerapuhan, {form}"),
        false => text!("Fragility curves of class {name}, {form}", "Kurva kerapuhan kelas {name}, {form}"),
    };
    Chart {
        title,
        x: Axis::linear(axis_label(curves, class)),
        y: Axis::linear(text!("Probability", "Peluang")),
        series,
    }
}

/// "PGA (g)"
pub fn axis_label(curves: &Curves, class: &Class) -> Text {
    let (imt, unit) = class.imt.map_or((curves.imt.clone(), curves.unit.as_str()), |imt| (imt.to_string(), imt.unit()));
    Text::same(if unit.is_empty() { imt } else { format!("{imt} ({unit})") })
}
