//! `[layers]`: the user's own formulas of the other layers.

use isoseis_core::internal::gmm::formula::LayerFormula;

use crate::grid::{Column, Sites};
use crate::job::layers::LayerSpec;
use crate::messages::{Result, Tally, Text, text};
use crate::results::{Layer, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

struct Layers {
    /// Each reads the earlier layers, then the site's Vs30, and then those before it here.
    formulas: Vec<(Layer, String, LayerFormula)>,
    reads_site: bool,
}

/// Whether any formula may name the site's Vs30.
pub fn mention_vs30(specs: &[LayerSpec]) -> bool {
    specs.iter().any(|spec| spec.formula.text().is_ok_and(|text| text.to_lowercase().contains("vs30")))
}

pub fn build(specs: &[LayerSpec], earlier: &[Layer], setup: &mut Setup) -> Result<Box<dyn Step>> {
    let mut names: Vec<&str> = earlier.iter().map(|layer| layer.name.as_str()).chain(["vs30"]).collect();
    let (mut formulas, mut reads_site) = (Vec::new(), false);
    for LayerSpec { layer, formula: key } in specs {
        if names.contains(&layer.name.as_str()) {
            return Err(key.error(format!("two layers would be named `{}`", layer.name)).remedy("rename one"));
        }
        let formula = key.parsed(|text| LayerFormula::parse(text, &names))?;
        if formula.reads(earlier.len()) {
            setup.require_vs30(&layer.name).map_err(|error| key.blame(error))?;
            reads_site = true;
        }
        names.push(&layer.name);
        formulas.push((layer.clone(), key.text()?, formula));
    }
    Ok(Box::new(Layers { formulas, reads_site }))
}

impl Step for Layers {
    fn layers(&self) -> Vec<Layer> {
        self.formulas.iter().map(|(layer, ..)| layer.clone()).collect()
    }

    fn needs_site_params(&self) -> bool {
        self.reads_site
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let mut own: Vec<Column> = Vec::new();
        for (Layer { name, .. }, _, formula) in &self.formulas {
            let columns: Vec<&[f32]> =
                earlier.iter().chain([&sites.params.vs30]).chain(&own).map(Vec::as_slice).collect();
            let read: Vec<&[f32]> = (0..columns.len()).filter(|at| formula.reads(*at)).map(|at| columns[at]).collect();
            let (mut values, mut undefined) = (formula.evaluate(&columns, sites.len()), 0);
            for (site, value) in values.iter_mut().enumerate().filter(|(_, value)| !value.is_finite()) {
                undefined += usize::from(read.iter().all(|column| !column[site].is_nan()));
                *value = f32::NAN;
            }
            tally.add(undefined, || {
                text!(
                    "the formula of `{name}` gives no finite number, so the result is nodata",
                    "rumus `{name}` tidak memberikan bilangan berhingga, sehingga hasilnya kosong",
                )
            });
            own.push(values);
        }
        Ok(own)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let sentence = |(Layer { name, .. }, formula, _): &(Layer, String, _)| {
            text!(
                "`{name}` is the job's own formula, `{formula}`.",
                "`{name}` adalah rumus dari pekerjaan, `{formula}`."
            )
        };
        let sentences: Vec<Text> = self.formulas.iter().map(sentence).collect();
        Ok(StepResults { method: vec![Text::join(&sentences, " ")], ..StepResults::default() })
    }
}
