//! The layers of a microzonation, with the classes that its studies usually have.

use crate::messages::{Text, text};
use crate::results::{Kind, Layer, Scheme};
use crate::site_model::Microtremor;

/// Kanai's, between soils. As periods they are 0.4, 0.25 and 0.15 s.
const F0: [f64; 3] = [2.5, 4.0, 6.67];
const T0: [f64; 3] = [0.15, 0.25, 0.4];
/// From pale to dark, short of the ramp's very end.
const WORSE: [f64; 2] = [0.05, 0.8];

fn sediments() -> [Text; 4] {
    [
        text!("Very thick sediment", "Sedimen sangat tebal"),
        text!("Thick sediment", "Sedimen tebal"),
        text!("Thin sediment", "Sedimen tipis"),
        text!("Rock, or very thin sediment", "Batuan, atau sedimen sangat tipis"),
    ]
}

fn grades() -> [Text; 4] {
    [text!("Low", "Rendah"), text!("Medium", "Sedang"), text!("High", "Tinggi"), text!("Very high", "Sangat tinggi")]
}

pub fn f0(survey: &Microtremor) -> Layer {
    survey.f0.layer.clone().classed(Scheme::new(&F0, sediments(), Kind::Ground, [WORSE[1], WORSE[0]]))
}

pub fn t0() -> Layer {
    let scheme = Scheme::new(&T0, sediments().into_iter().rev(), Kind::Ground, WORSE);
    Layer::new("t0", text!("Dominant period", "Periode dominan"), "s", Kind::Ground).classed(scheme)
}

pub fn a0(layer: &Layer) -> Layer {
    layer.clone().classed(Scheme::new(&[3.0, 6.0, 9.0], grades(), Kind::Shaking, WORSE))
}

pub fn kg() -> Layer {
    let title = text!("Seismic vulnerability index Kg", "Indeks kerentanan seismik Kg");
    Layer::new("kg", title, "", Kind::Ground).classed(Scheme::new(&[3.0, 6.0, 20.0], grades(), Kind::Shaking, WORSE))
}

pub fn thickness() -> Layer {
    Layer::new("sediment_thickness", text!("Thickness of the sediment", "Ketebalan sedimen"), "m", Kind::Ground)
}

/// Ishihara's.
pub fn shear_strain() -> Layer {
    let names = [
        text!("Elastic", "Elastis"),
        text!("Cracks, settlement", "Retakan, penurunan"),
        text!("Slides, liquefaction", "Longsor, likuefaksi"),
    ];
    Layer::new("shear_strain", text!("Shear strain of the ground", "Regangan geser tanah"), "", Kind::Quantity)
        .classed(Scheme::new(&[1e-4, 1e-2], names, Kind::Shaking, WORSE))
}
