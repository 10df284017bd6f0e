//! `[damage]`: the chance of each damage state, from each map of the curves' measure.

pub mod chart;
mod count;
mod inputs;
mod report;
mod spread;

use std::sync::OnceLock;

use inputs::Input;
use isoseis_core::internal::fragility::{ALL, Class, Curves, Lookup, preset};
use isoseis_core::internal::imt::Imt;

use crate::grid::{Column, Finder, Sites};
use crate::input::damage::exposure::{self, Classes, Exposure};
use crate::input::damage::slugs;
use crate::input::damage::states::folded;
use crate::job::damage::{CurvesSource, DamageSpec};
use crate::job::file::FileSpec;
use crate::messages::{Error, Result, Tally, Text, Warnings, significant, text};
use crate::results::{Kind, Layer, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// Each layer is a raster, a picture and more.
const MOST_LAYERS: usize = 300;

struct Damage {
    curves: Curves,
    /// The file's name; None for a preset.
    origin: Option<String>,
    /// One for each class, made when it is first needed: a published model has hundreds.
    lookups: Vec<OnceLock<Lookup>>,
    /// The classes that get maps.
    mapped: Vec<usize>,
    inputs: Vec<Input>,
    exposure: Option<Exposure>,
    clip: Option<Finder>,
}

pub fn build(spec: &DamageSpec, earlier: &[Layer], setup: &mut Setup) -> Result<Box<dyn Step>> {
    let blame = |error| spec.section.blame("curves", error);
    let (mut curves, origin) = match &spec.curves {
        CurvesSource::File(own, given) => (
            crate::input::damage::curves::read(&own.file, &own.options, given, setup.warnings).map_err(blame)?,
            Some(crate::input::file_name(&own.file)),
        ),
        CurvesSource::Preset(form) => {
            setup.warnings.warn(text!(
                "Khalfan's curves were fitted to five ranges of strong shaking in Bantul, and give 60 to 75 % moderate damage at only 0.05 g; their authors advise against direct use in assessing risk",
                "kurva Khalfan dicocokkan pada lima rentang guncangan kuat di Bantul, dan memberikan 60 sampai 75 % kerusakan sedang hanya pada 0.05 g; penulisnya tidak menyarankan pemakaian langsung untuk menilai risiko",
            ));
            (preset(*form), None)
        }
    };
    let unmapped = inputs::unmapped(&mut curves, earlier, setup.warnings).map_err(blame)?;
    let mut inputs = inputs::inputs(&curves, earlier).map_err(blame)?;
    if spec.sigma {
        inputs::add_sigmas(&mut inputs, earlier, setup.warnings).map_err(|error| spec.section.blame("sigma", error))?;
    }
    let mut mapped = mapped(spec, &curves, &unmapped)?;
    let read = |file: &FileSpec| read_exposure(file, spec, &curves, &mapped, setup).map_err(|error| file.blame(error));
    let exposure = spec.exposure.as_ref().map(read).transpose()?;
    let layers = |mapped: &[usize]| mapped.len() * inputs.len() * (2 * curves.states.len() - 1);
    if let Some(exposure) =
        exposure.as_ref().filter(|_| layers(&mapped) > MOST_LAYERS && spec.section.get("classes").is_none())
    {
        mapped = commonest(exposure, &curves, setup.warnings);
    }
    if layers(&mapped) > MOST_LAYERS {
        let error = Error::input(format!("[damage] would make {} layers; the limit is {MOST_LAYERS}", layers(&mapped)));
        let first = &curves.classes[0].name;
        let remedy = format!(
            "list the classes to map, as in classes = [\"{first}\"]; the buildings of every class are still counted"
        );
        return Err(spec.section.blame("classes", error).remedy(remedy));
    }
    let lookups = curves.classes.iter().map(|_| OnceLock::new()).collect();
    let clip = setup.clip.as_ref().filter(|_| exposure.is_some()).map(|clip| Finder::new([clip]));
    Ok(Box::new(Damage { curves, origin, lookups, mapped, inputs, exposure, clip }))
}

fn mapped(spec: &DamageSpec, curves: &Curves, unmapped: &[Class]) -> Result<Vec<usize>> {
    let names: Vec<&str> = curves.classes.iter().map(|class| class.name.as_str()).collect();
    let one = |key: &crate::input::document::Key| {
        let typed = crate::input::document::name(key)?;
        let found = names.iter().position(|name| folded(name) == folded(&typed));
        let needed = unmapped.iter().find(|class| folded(&class.name) == folded(&typed)).and_then(|class| class.imt);
        let remedy = || {
            needed.map_or_else(|| crate::messages::suggest(&typed, &names), |imt| format!("add {imt} to `measures`"))
        };
        found.ok_or_else(|| key.wrong("").remedy(remedy()))
    };
    let mut mapped = spec.section.optional("classes", |key| key.list(one))?.unwrap_or((0..names.len()).collect());
    mapped.sort_unstable();
    mapped.dedup();
    Ok(mapped)
}

/// The class with the most buildings, where there are too many classes to map.
fn commonest(exposure: &Exposure, curves: &Curves, warnings: &mut Warnings) -> Vec<usize> {
    let mut counts = vec![0.0; curves.classes.len()];
    match exposure {
        Exposure::Points(points) => points.iter().for_each(|own| counts[own.class] += own.count),
        Exposure::Areas(areas) => areas.iter().for_each(|own| counts[own.buildings.class] += own.buildings.count),
        Exposure::Raster(_, class) => counts[*class] = 1.0,
    }
    let class = (0..counts.len()).rev().max_by(|a, b| counts[*a].total_cmp(&counts[*b])).unwrap_or(0);
    let name = &curves.classes[class].name;
    warnings.remark(text!(
        "the buildings of every class are counted, but only the commonest, `{name}`, is mapped; `classes` chooses others",
        "bangunan semua kelas dihitung, tetapi hanya yang terbanyak, `{name}`, yang dipetakan; `classes` memilih yang lain",
    ));
    vec![class]
}

fn read_exposure(
    table: &FileSpec,
    spec: &DamageSpec,
    curves: &Curves,
    mapped: &[usize],
    setup: &mut Setup,
) -> Result<Exposure> {
    let names: Vec<String> = curves.classes.iter().map(|class| class.name.clone()).collect();
    let classes = Classes { names: &names, usual: (mapped.len() == 1).then(|| mapped[0]), for_all: names == [ALL] };
    // The run reads them again, and reports on them then.
    let job_zones = || setup.job.zones.as_ref().map_or(Ok(Vec::new()), |spec| spec.read(&mut Warnings::default()));
    exposure::read(&table.file, &table.options, &classes, job_zones, &spec.aliases, setup.warnings)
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
            let (shaking, sigma) = input.layers[class];
            let (shaking, mut own) = (&earlier[shaking], Tally::default());
            let (exceedances, held) = self.lookup(class).exceedances(shaking, sigma.map(|at| &earlier[at][..]));
            own.add(held, || {
                text!(
                    "the fragility curves cross, so the worse state is held to the chance of the milder",
                    "kurva kerapuhan berpotongan, sehingga peluang tingkat yang lebih parah dibatasi oleh yang lebih ringan",
                )
            });
            if let Some((least, most)) = self.curves.classes[class].range {
                own.add(shaking.iter().filter(|&&level| level < least as f32 || level > most as f32).count(), || {
                    self.range_warning(&self.curves.classes[class])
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
            let counts = count::count(self, exposure, outcome)?;
            results.append(report::buildings(self, exposure, &counts));
            if !outcome.zones.is_empty() {
                results.by_zone = report::by_zone(self, &counts);
            }
        }
        Ok(results)
    }
}

impl Damage {
    fn lookup(&self, class: usize) -> &Lookup {
        let own = &self.curves.classes[class];
        self.lookups[class].get_or_init(|| Lookup::new(own, self.curves.imt_of(own).is_none_or(Imt::is_logarithmic)))
    }

    /// One for all the classes of a measure.
    fn range_warning(&self, class: &Class) -> Text {
        let mapped = self.mapped.iter().map(|&own| &self.curves.classes[own]);
        let ranges = mapped.filter(|own| own.imt == class.imt).filter_map(|own| own.range);
        let (least, most) = ranges.fold((f64::MIN, f64::MAX), |all, own| (all.0.max(own.0), all.1.min(own.1)));
        let (least, most, imt) = (
            significant(least, 3),
            if most < f64::MAX { significant(most, 3) } else { "∞".into() },
            chart::axis_label(&self.curves, class).en,
        );
        text!(
            "fragility curves are used beyond the {imt} that they were fitted to, {least} to {most}",
            "kurva kerapuhan dipakai di luar rentang {imt} datanya, {least} sampai {most}",
        )
    }
}
