//! The earlier layers that each class's curves are applied to.

use isoseis_core::internal::fragility::{Class, Curves};
use isoseis_core::internal::imt::Imt;

use crate::input::damage::slug;
use crate::messages::{Error, Result, Text, Warnings, some_of, text};
use crate::results::{Kind, Layer, Variant};

/// One map of the shaking, such as that of a return period.
pub struct Input {
    /// For each class, the layer of its measure and that of its sigma.
    pub layers: Vec<(usize, Option<usize>)>,
    pub variant: Variant,
}

fn is_meant(curves: &Curves, class: &Class, layer: &Layer) -> bool {
    match curves.imt_of(class) {
        Some(imt) => layer.imt == Some(imt),
        None => slug(&layer.name) == slug(&curves.imt),
    }
}

/// Takes out the classes whose measure the job does not map, and gives them.
pub fn unmapped(curves: &mut Curves, earlier: &[Layer], warnings: &mut Warnings) -> Result<Vec<Class>> {
    let classes = std::mem::take(&mut curves.classes);
    let (kept, lost): (Vec<Class>, Vec<Class>) =
        classes.into_iter().partition(|class| earlier.iter().any(|layer| is_meant(curves, class, layer)));
    let mut measures: Vec<String> =
        lost.iter().map(|class| class.imt.map_or(curves.imt.clone(), |imt| imt.to_string())).collect();
    measures.sort();
    measures.dedup();
    let measures = measures.join(", ");
    if kept.is_empty() {
        let maps = earlier.iter().map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ");
        return Err(Error::input(format!("the curves are for the measure {measures}, but the job maps {maps}"))
            .remedy("map that measure, or use curves that were fitted to one of these"));
    }
    if !lost.is_empty() {
        let Text { en, id } = some_of(&lost.iter().map(|class| &class.name).collect::<Vec<_>>());
        warnings.warn(text!(
            "classes whose curves are for {measures} are left out, since `measures` lacks that: {en}",
            "kelas yang kurvanya untuk {measures} diabaikan, karena tidak ada dalam `measures`: {id}",
        ));
    }
    curves.classes = kept;
    Ok(lost)
}

pub fn inputs(curves: &Curves, earlier: &[Layer]) -> Result<Vec<Input>> {
    let (Curves { imt: name, unit, .. }, first) = (curves, &curves.classes[0]);
    let meant: Vec<&Layer> = earlier.iter().filter(|layer| is_meant(curves, first, layer)).collect();
    let has_unit = |own: &str| {
        curves.known_imt().map_or(own.eq_ignore_ascii_case(unit), |imt: Imt| imt.unit_factor(unit) == Some(1.0))
    };
    if let Some(own) = meant.first().map(|layer| &layer.unit).filter(|own| !has_unit(own)) {
        return Err(Error::input(format!("the curves take {name} in the unit `{unit}`, but the map is in `{own}`"))
            .remedy(format!(
                "convert the curves to `{own}`, or fit them again and name the table's unit with --unit"
            )));
    }
    let input = |like: &Layer| {
        let of = |class: &Class| {
            let is_it = |layer: &Layer| is_meant(curves, class, layer) && layer.variant.suffix == like.variant.suffix;
            earlier.iter().position(is_it).map(|at| (at, None)).ok_or_else(|| {
                Error::input(format!("the class `{}` has no map of its measure like `{}`", class.name, like.name))
                    .remedy("give the same maps of every measure that the curves are for")
            })
        };
        Ok(Input { layers: curves.classes.iter().map(of).collect::<Result<_>>()?, variant: like.variant.clone() })
    };
    meant.into_iter().map(input).collect()
}

pub fn add_sigmas(inputs: &mut [Input], earlier: &[Layer], warnings: &mut Warnings) -> Result<()> {
    let (mut without, mut has_any) = (Vec::new(), false);
    for (shaking, sigma) in inputs.iter_mut().flat_map(|input| &mut input.layers) {
        let name = earlier[*shaking].name.as_str();
        *sigma = earlier
            .iter()
            .position(|layer| layer.name.strip_suffix("_sigma") == Some(name) && layer.kind == Kind::Sigma);
        has_any |= sigma.is_some();
        without.extend((sigma.is_none() && !without.contains(&name)).then_some(name));
    }
    let list = without.join(", ");
    if !has_any {
        return Err(Error::input(format!("the job has no sigma of {list} to average over"))
            .remedy("remove `sigma`; a scenario has one, and so has a ShakeMap with its uncertainty"));
    }
    if !without.is_empty() {
        warnings.remark(text!(
            "damage from {list} is not averaged over sigma",
            "kerusakan dari {list} tidak dirata-ratakan terhadap sigma"
        ));
    }
    Ok(())
}
