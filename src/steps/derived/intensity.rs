//! `[intensity]`: MMI from each map of PGA or PGV.

use isoseis_core::internal::gmice::{Conversion, Gmice};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::simd::map_in_place;

use crate::grid::{Column, Sites};
use crate::job::intensity::IntensitySpec;
use crate::messages::{Error, Result, Tally, text};
use crate::results::{Basis, Layer, StepResults, Variant};
use crate::steps::step::{Outcome, Step};

struct Intensity {
    relation: Gmice,
    from: Imt,
    conversion: Conversion,
    /// The earlier layers that are converted.
    inputs: Vec<(usize, Variant)>,
}

pub fn build(spec: &IntensitySpec, earlier: &[Layer]) -> Result<Box<dyn Step>> {
    let IntensitySpec { section, relation, from } = spec;
    if earlier.iter().any(|layer| layer.imt == Some(Imt::Mmi)) {
        return Err(section
            .error("the job already gives MMI")
            .remedy("remove [intensity], or take MMI out of `measures`"));
    }
    let inputs = earlier.iter().enumerate().filter(|(_, layer)| layer.imt == Some(*from));
    let inputs: Vec<_> = inputs.map(|(index, layer)| (index, layer.variant.clone())).collect();
    match relation.conversion(*from).filter(|_| !inputs.is_empty()) {
        Some(conversion) => Ok(Box::new(Intensity { relation: *relation, from: *from, conversion, inputs })),
        None => Err(section
            .blame("from", Error::input(format!("intensity is to come from {from}, which the job does not map")))
            .remedy(format!("add \"{from}\" to `measures` (or to the `rasters` of [import]), or change `from`"))),
    }
}

impl Step for Intensity {
    fn layers(&self) -> Vec<Layer> {
        self.inputs.iter().map(|(_, variant)| Layer::of(Imt::Mmi).with(variant)).collect()
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, _: &Sites, earlier: &[Column], _: &mut Tally) -> Result<Vec<Column>> {
        let mut columns: Vec<Column> = self.inputs.iter().map(|(index, _)| earlier[*index].clone()).collect();
        columns.iter_mut().for_each(|column| map_in_place(column, &self.conversion));
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let (from, paper) = (self.from, self.relation.short_name());
        let method = text!(
            "Intensity is converted from {from} after {paper}, and kept within I to XII.",
            "Intensitas dikonversi dari {from} menurut {paper}, dan dibatasi antara I dan XII.",
        );
        Ok(StepResults {
            method: vec![method],
            basis: Basis { relation: Some(self.relation), ..Basis::default() },
            citations: vec![self.relation.citation().into()],
            ..StepResults::default()
        })
    }
}
