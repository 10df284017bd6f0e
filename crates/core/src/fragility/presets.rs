//! Khalfan's table 2: single-storey unreinforced masonry houses in Bantul, 2006.

use super::{ALL, Class, Curve, Curves, Form};

pub const KHALFAN: &str = "Khalfan, M., El-Dakhakhni, W. and Tait, M. Fragility curves for non-engineered residential \
    masonry buildings in developing countries: a case study on non-engineered unreinforced masonry homes in Bantul, \
    Indonesia.";

pub const PRESETS: [(&str, Form); 3] =
    [("khalfan-lognormal", Form::Lognormal), ("khalfan-beta", Form::Beta), ("khalfan-exponential", Form::Exponential)];

/// His `light` takes in undamaged houses, and his `collapse` heavy damage.
pub fn preset(form: Form) -> Curves {
    let pairs = match form {
        Form::Lognormal => [[-3.425, 1.777], [-2.028, 1.124]],
        Form::Beta => [[0.0991, 1.06], [0.4012, 1.801]],
        Form::Exponential => [[3.681, 0.41], [3.635, 0.7586]],
    };
    let curves = pairs.map(|pair| Curve::new(form, pair, 1.0)).into();
    Curves {
        imt: "PGA".into(),
        unit: "g".into(),
        states: ["light", "moderate", "collapse"].map(String::from).into(),
        classes: vec![Class::new(ALL, curves)],
    }
}
