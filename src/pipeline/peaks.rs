//! Holds a run's results against the strongest shaking that earthquakes have caused.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use crate::messages::{Text, Warnings, significant, text};
use crate::results::{Kind, Layer};

/// NaN if it has no value.
pub fn largest(column: &[f32]) -> f32 {
    column.iter().copied().fold(f32::NAN, f32::max)
}

/// `peaks` are one for each layer, and `place` says where they are.
pub fn warn(layers: &[Layer], peaks: impl Iterator<Item = f32>, Text { en, id }: &Text, warnings: &mut Warnings) {
    let beyond = |(layer, peak): (&Layer, f32)| {
        // Layers on rock, and design values, name no measure.
        let by_name = layer.name.split('_').next().and_then(|start| start.parse().ok());
        let quantity = Quantity::of(layer.imt.or(by_name).unwrap_or(Imt::Sa(0.2)));
        let is_beyond = layer.kind == Kind::Shaking && f64::from(peak) > *quantity.usual.end();
        is_beyond.then(|| format!("`{}` {} {}", layer.name, significant(peak.into(), 3), layer.unit))
    };
    let what = text!(
        "shaking {en} is beyond nearly all that was ever recorded; check the inputs' units, the magnitudes, rates and models",
        "guncangan {id} melampaui hampir semua yang pernah terekam; periksa satuan masukan, magnitudo, laju dan model",
    );
    warnings.warn_of(&what, &layers.iter().zip(peaks).filter_map(beyond).collect::<Vec<_>>());
}
