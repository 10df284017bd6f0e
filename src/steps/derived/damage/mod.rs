//! `[damage]`: the chance of each damage state, from each map of the curves' measure.

pub mod chart;
mod count;
mod report;
mod spread;

use geo::indexed::IntervalTreeMultiPolygon;
use isoseis_core::internal::fragility::{ALL, Curves, Lookup, preset};
use isoseis_core::internal::imt::Imt;

use crate::grid::{Column, Sites, indexed};
use crate::input::damage::exposure::{self, Classes, Exposure};
use crate::input::damage::states::folded;
use crate::input::damage::{slug, slugs};
use crate::job::damage::{CurvesSource, DamageSpec};
use crate::job::table::TableSpec;
use crate::messages::{Error, Result, Tally, Text, Warnings, significant, text};
use crate::results::{Kind, Layer, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// Each layer is a raster, a picture and more.
const MOST_LAYERS: usize = 300;

struct Damage {
    curves: Curves,
    /// The file's name; None for a preset.
    origin: Option<String>,
    /// One for each class.
    lookups: Vec<Lookup>,
    /// The classes that get maps.
    mapped: Vec<usize>,
    inputs: Vec<Input>,
    exposure: Option<Exposure>,
    clip: Option<IntervalTreeMultiPolygon<f64>>,
}

/// An earlier layer that the curves are applied to.
struct Input {
    shaking: usize,
    sigma: Option<usize>,
    variant: Variant,
}

pub fn build(spec: &DamageSpec, earlier: &[Layer], setup: &mut Setup) -> Result<Box<dyn Step>> {
    let blame = |error| spec.section.blame("curves", error);
    let (curves, origin) = match &spec.curves {
        CurvesSource::File(path) => (
            crate::input::damage::curves::read(path, setup.warnings).map_err(blame)?,
            Some(crate::input::file_name(path)),
        ),
        CurvesSource::Preset(form) => {
            setup.warnings.warn(text!(
                "Khalfan's curves were fitted to five ranges of strong shaking in Bantul, and give 60 to 75 % moderate damage at only 0.05 g; their authors advise against direct use in assessing risk",
                "kurva Khalfan dicocokkan pada lima rentang guncangan kuat di Bantul, dan memberikan 60 sampai 75 % kerusakan sedang hanya pada 0.05 g; penulisnya tidak menyarankan pemakaian langsung untuk menilai risiko",
            ));
            (preset(*form), None)
        }
    };
    let mut inputs = inputs(&curves, earlier).map_err(blame)?;
    if spec.sigma {
        add_sigmas(&mut inputs, earlier, setup.warnings).map_err(|error| spec.section.blame("sigma", error))?;
    }
    let mapped = mapped(spec, &curves, inputs.len())?;
    let read = |table: &TableSpec| read_exposure(table, &curves, &mapped, setup).map_err(|error| table.blame(error));
    let exposure = spec.exposure.as_ref().map(read).transpose()?;
    let logarithmic = curves.known_imt().is_none_or(Imt::is_logarithmic);
    let lookups = curves.classes.iter().map(|class| Lookup::new(&class.curves, logarithmic)).collect();
    let clip = setup.clip.as_ref().filter(|_| exposure.is_some()).map(indexed);
    Ok(Box::new(Damage { curves, origin, lookups, mapped, inputs, exposure, clip }))
}

fn inputs(curves: &Curves, earlier: &[Layer]) -> Result<Vec<Input>> {
    let (Curves { imt: name, unit, .. }, imt) = (curves, curves.known_imt());
    let is_meant = |layer: &Layer| match imt {
        Some(_) => layer.imt == imt,
        None => slug(&layer.name) == slug(name),
    };
    let meant: Vec<(usize, &Layer)> = earlier.iter().enumerate().filter(|(_, layer)| is_meant(layer)).collect();
    let Some((_, first)) = meant.first() else {
        let maps = earlier.iter().map(|layer| layer.name.as_str()).collect::<Vec<_>>().join(", ");
        return Err(Error::input(format!("the curves are for the measure {name}, but the job maps {maps}"))
            .remedy("map that measure, or use curves that were fitted to one of these"));
    };
    if !imt.map_or(first.unit.eq_ignore_ascii_case(unit), |imt| imt.unit_factor(unit) == Some(1.0)) {
        let own = &first.unit;
        return Err(Error::input(format!("the curves take {name} in the unit `{unit}`, but the map is in `{own}`"))
            .remedy(format!(
                "convert the curves to `{own}`, or fit them again and name the table's unit with --unit"
            )));
    }
    Ok(meant
        .into_iter()
        .map(|(shaking, layer)| Input { shaking, sigma: None, variant: layer.variant.clone() })
        .collect())
}

fn add_sigmas(inputs: &mut [Input], earlier: &[Layer], warnings: &mut Warnings) -> Result<()> {
    for input in inputs.iter_mut() {
        let name = format!("{}_sigma", earlier[input.shaking].name);
        input.sigma = earlier.iter().position(|layer| layer.name == name && layer.kind == Kind::Sigma);
    }
    let without = inputs.iter().filter(|input| input.sigma.is_none()).map(|input| earlier[input.shaking].name.as_str());
    let without: Vec<&str> = without.collect();
    let list = without.join(", ");
    if without.len() == inputs.len() {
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

fn mapped(spec: &DamageSpec, curves: &Curves, maps: usize) -> Result<Vec<usize>> {
    let names: Vec<&str> = curves.classes.iter().map(|class| class.name.as_str()).collect();
    let one = |key: &crate::input::document::Key| {
        let typed = crate::input::document::name(key)?;
        let found = names.iter().position(|name| folded(name) == folded(&typed));
        found.ok_or_else(|| key.wrong("").remedy(crate::messages::suggest(&typed, &names)))
    };
    let mut mapped = spec.section.optional("classes", |key| key.list(one))?.unwrap_or((0..names.len()).collect());
    mapped.sort_unstable();
    mapped.dedup();
    match mapped.len() * maps * (2 * curves.states.len() - 1) {
        layers if layers > MOST_LAYERS => Err(spec
            .section
            .blame("classes", Error::input(format!("[damage] would make {layers} layers; the limit is {MOST_LAYERS}")))
            .remedy("list the classes to map in `classes`; the buildings of every class are still counted")),
        _ => Ok(mapped),
    }
}

fn read_exposure(table: &TableSpec, curves: &Curves, mapped: &[usize], setup: &mut Setup) -> Result<Exposure> {
    let names: Vec<String> = curves.classes.iter().map(|class| class.name.clone()).collect();
    let classes = Classes { names: &names, usual: (mapped.len() == 1).then(|| mapped[0]), for_all: names == [ALL] };
    // The run reads them again, and reports on them then.
    let job_zones = || setup.job.zones.as_ref().map_or(Ok(Vec::new()), |spec| spec.read(&mut Warnings::default()));
    exposure::read(&table.file, &table.options, &classes, job_zones, setup.warnings)
}

/// The chance of each state, from those of each state or worse.
fn states(exceedances: &[Column]) -> Vec<Column> {
    let mildest = exceedances[0].iter().map(|worse| 1.0 - worse).collect();
    let between =
        exceedances.windows(2).map(|pair| pair[0].iter().zip(&pair[1]).map(|(own, worse)| own - worse).collect());
    [mildest].into_iter().chain(between).chain(exceedances.last().cloned()).collect()
}

impl Step for Damage {
    fn layers(&self) -> Vec<Layer> {
        let Curves { states, classes, .. } = &self.curves;
        let (state_slugs, class_slugs) = (slugs(states), slugs(classes.iter().map(|class| &class.name)));
        let mut layers = Vec::new();
        for (input, &class) in self.inputs.iter().flat_map(|input| self.mapped.iter().map(move |class| (input, class)))
        {
            let (name, several) = (&classes[class].name, self.mapped.len() > 1);
            let suffix = if several { format!("_{}", class_slugs[class]) } else { String::new() };
            let of_class = (name != ALL).then(|| text!("class {name}", "kelas {name}"));
            let mut add = |prefix: &str, slug: &str, title: Text| {
                let title = Text::join([&title].into_iter().chain(&of_class), ", ");
                layers.push(
                    Layer::new(format!("{prefix}_{slug}{suffix}"), title, "", Kind::Probability).with(&input.variant),
                );
            };
            for (state, slug) in states.iter().zip(&state_slugs).skip(1) {
                add(
                    "exceed",
                    slug,
                    text!("Chance of damage state {state} or worse", "Peluang kerusakan {state} atau lebih parah"),
                );
            }
            for (state, slug) in states.iter().zip(&state_slugs) {
                add("state", slug, text!("Chance of damage state {state}", "Peluang kerusakan {state}"));
            }
        }
        layers
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, _: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let mut columns = Vec::new();
        for (input, &class) in self.inputs.iter().flat_map(|input| self.mapped.iter().map(move |class| (input, class)))
        {
            let (shaking, mut own) = (&earlier[input.shaking], Tally::default());
            let (exceedances, held) = self.lookups[class].exceedances(shaking, input.sigma.map(|at| &earlier[at][..]));
            own.add(held, || {
                text!(
                    "the fragility curves cross, so the worse state is held to the chance of the milder",
                    "kurva kerapuhan berpotongan, sehingga peluang tingkat yang lebih parah dibatasi oleh yang lebih ringan",
                )
            });
            if let Some((least, most)) = self.curves.classes[class].range {
                own.add(shaking.iter().filter(|&&level| level < least as f32 || level > most as f32).count(), || {
                    self.range_warning()
                });
            }
            let states = states(&exceedances);
            columns.extend(exceedances.into_iter().chain(states));
            tally.overlay(own);
        }
        Ok(columns)
    }

    fn conclude(&self, outcome: &Outcome) -> Result<StepResults> {
        let mut results = report::curves(self, outcome);
        if let Some(exposure) = &self.exposure {
            results.append(report::buildings(self, exposure, &count::count(self, exposure, outcome)?));
        }
        Ok(results)
    }
}

impl Damage {
    fn range_warning(&self) -> Text {
        let ranges = self.mapped.iter().filter_map(|&class| self.curves.classes[class].range);
        let (least, most) = ranges.fold((f64::MIN, f64::MAX), |all, own| (all.0.max(own.0), all.1.min(own.1)));
        let (least, most, imt) = (significant(least, 3), significant(most, 3), chart::axis_label(&self.curves).en);
        text!(
            "fragility curves are used beyond the {imt} that they were fitted to, {least} to {most}",
            "kurva kerapuhan dipakai di luar rentang {imt} datanya, {least} sampai {most}",
        )
    }
}
