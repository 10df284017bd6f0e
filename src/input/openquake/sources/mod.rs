//! The sources of NRML files, before a logic tree changes them.

mod companion;
mod group;
mod hypocentres;
mod kite;
mod listed;
mod parametric;
mod sections;

use std::path::PathBuf;
use std::sync::Arc;

use companion::Companion;
use group::Rules;
use isoseis_core::internal::source::{Dependence, Mfd, Occurrence, RuptureList, SourceGeometry, SourceGroup, Timing};
use listed::List;
use sections::Sections;

use super::mfd::Distribution;
use super::part::{Given, Part};
use super::xml::{self, Element};
use super::{Reading, Unsupported, region_name};
use crate::input::decode::peek;
use crate::messages::{Result, Warnings, text};

pub struct SourceReader<'r> {
    reading: &'r Reading,
    sections: Sections,
    /// The last that was opened, and all that were.
    companion: Option<Companion>,
    pub companions: Vec<PathBuf>,
}

impl<'r> SourceReader<'r> {
    /// For these files, each of which is then given to `read` in turn.
    pub fn new(reading: &'r Reading, files: &[PathBuf], unsupported: &mut Unsupported) -> Result<Self> {
        let mut sections = Sections::default();
        // Sources may come before the sections that they name. Each file's warnings come when it is read in its turn.
        for file in files.iter().filter(|file| peek(file).contains("geometryModel")) {
            xml::open(file, &mut Warnings::default(), |root| match root.name() {
                "geometryModel" => sections.add(root, unsupported),
                _ => Ok(()),
            })?;
        }
        Ok(Self { reading, sections, companion: None, companions: Vec::new() })
    }

    pub fn read<'a>(
        &mut self,
        model: Element<'a>,
        unsupported: &mut Unsupported,
        take: &mut dyn FnMut(Given<'a>, &mut Unsupported) -> Result<()>,
    ) -> Result<()> {
        match model.name() {
            "sourceModel" => {}
            "geometryModel" => return self.sections.add(model, unsupported),
            _ => return Err(model.error("is not a source model").remedy("give a file with a <sourceModel>")),
        }
        for child in model.children() {
            let is_group = child.name() == "sourceGroup";
            let rules = if is_group { Rules::read(child, unsupported)? } else { Rules::INDEPENDENT };
            let (mut members, mut weights) = (Vec::new(), rules.weights.iter().flatten().copied());
            for element in if is_group { child.children().collect() } else { vec![child] } {
                let (id, weight) = (element.attribute("id").unwrap_or_default(), weights.next().unwrap_or(1.0));
                let name = element.attribute("name").unwrap_or(id);
                let region = element.attribute("tectonicRegion").map_or_else(|| child.required("tectonicRegion"), Ok);
                let region = region.map(region_name);
                if region.as_ref().is_ok_and(|region| !self.reading.takes(id, region)) {
                    continue;
                }
                let mut given = Given { element, id, name, region: String::new(), parts: Vec::new(), drawing: None };
                let read = self.fill(&mut given, model, &rules, unsupported).and(region).and_then(|region| {
                    given.region = region;
                    if !rules.is_joint() {
                        return take(given, unsupported);
                    }
                    members.push((given, weight));
                    Ok(())
                });
                read.map_err(|error| error.about(&format!("source `{name}`")))?;
            }
            if let Some(whole) = self.joined(members, child, model, &rules, unsupported)? {
                let name = whole.name;
                take(whole, unsupported).map_err(|error| error.about(&format!("source `{name}`")))?;
            }
        }
        Ok(())
    }

    fn fill(&mut self, given: &mut Given, model: Element, rules: &Rules, unsupported: &mut Unsupported) -> Result<()> {
        let (source, is_cluster) = (given.element, rules.cluster_rate.is_some());
        let is_gridded = || source.all("surface").any(|surface| surface.all("griddedSurface").next().is_some());
        let (list, has_chances) = match source.name() {
            "nonParametricSeismicSource" => (self.list(source, unsupported)?, true),
            kind if rules.has_exclusive_ruptures => {
                unsupported.add(format!("<{kind}> in a group of ruptures that are `mutex`"), || source.place());
                return Ok(());
            }
            "multiFaultSource" => (self.list(source, unsupported)?, true),
            "characteristicFaultSource" if is_cluster || is_gridded() => {
                (listed::characteristic(source, self.reading.step, unsupported)?, false)
            }
            // All its ruptures would happen at once, however many a mesh makes of it.
            kind if is_cluster => {
                unsupported.add(format!("<{kind}> in a cluster"), || source.place());
                return Ok(());
            }
            "kiteFaultSource" => {
                kite::fill(given, self.reading, unsupported)?;
                (None, false)
            }
            _ => return parametric::fill(given, self.reading, unsupported),
        };
        if let Some(tom) = source.attribute("tom").filter(|tom| *tom != "PoissonTOM") {
            unsupported.add(format!("a source with `tom` = {tom}"), || source.place());
        }
        let Some(mut list) = list else { return Ok(()) };
        rules.apply(source, &mut list, unsupported)?;
        let is_timed = !is_cluster && (has_chances || rules.is_joint());
        let years = if is_timed { self.years(model, has_chances, unsupported)? } else { 1.0 };
        if !has_chances && is_timed {
            list.ruptures
                .iter_mut()
                .for_each(|own| own.occurrence = Occurrence::Poisson(own.occurrence.mean() * years));
        }
        if self.reading.infers_rates && years != 1.0 && source.name() == "multiFaultSource" {
            unsupported.differences.warn(text!(
                "infer_occur_rates divides by the {years} years of `probs_occur`; OpenQuake does not, and its rates are that many times larger",
                "infer_occur_rates membagi dengan {years} tahun dari `probs_occur`; OpenQuake tidak, sehingga lajunya sekian kali lebih besar",
            ));
        }
        let List { sections, ruptures, .. } = list;
        let list = RuptureList { sections, ruptures, years, is_exclusive: rules.has_exclusive_ruptures };
        let distribution = Distribution::Bins { bins: list.mfd().0, is_rounded: false };
        given.parts = vec![Part::new(SourceGeometry::Listed(Arc::new(list)), distribution)];
        Ok(())
    }

    /// Of a non-parametric or a multi-fault source, from its elements or else from the companion file.
    fn list(&mut self, source: Element, unsupported: &mut Unsupported) -> Result<Option<List>> {
        let mut read = |arrays: Option<companion::Arrays>| match source.name() {
            "multiFaultSource" => {
                listed::multi_fault(source, arrays, &self.sections, self.reading.infers_rates, unsupported)
            }
            _ => listed::non_parametric(source, arrays, unsupported),
        };
        if source.children().any(|child| child.name() != "faults") {
            return read(None);
        }
        let companion = match self.companion.take().filter(|own| own.path == Companion::path_for(source)) {
            Some(open) => open,
            None => Companion::open(source).inspect(|own| self.companions.push(own.path.clone()))?,
        };
        self.companion.insert(companion).with_arrays(source.required("id")?, |arrays| read(Some(arrays)))
    }

    /// That chances are counted in. Where the file gives chances itself, the job cannot choose another span.
    fn years(&self, model: Element, has_chances: bool, unsupported: &mut Unsupported) -> Result<f64> {
        let own =
            model.attribute("investigation_time").map(|_| model.value("investigation_time", 1e-6..=1e9)).transpose()?;
        match (own, self.reading.years) {
            (Some(own), Some(asked)) if has_chances && (own / asked - 1.0).abs() > 1e-9 => Err(model
                .error(&format!("gives chances in {own} years, and the job's investigation_time is {asked}"))
                .remedy("such chances hold for one span of time, so give the job the same")),
            (_, Some(asked)) if asked > 0.0 => Ok(asked),
            (Some(own), _) => {
                unsupported.differences.remark(text!(
                    "sources with chances in {own} years count with the annual rates that give the same chances of exceedance in that time",
                    "sumber dengan peluang dalam {own} tahun dihitung dengan laju tahunan yang memberi peluang terlampaui yang sama dalam waktu itu",
                ));
                Ok(own)
            }
            _ => Err(model
                .error("does not say how many years its chances are for")
                .remedy("give it `investigation_time`")),
        }
    }

    /// The members of a group that depend on each other, as one source with the id of the first. None if there are none.
    fn joined<'a>(
        &self,
        members: Vec<(Given<'a>, f64)>,
        group: Element<'a>,
        model: Element,
        rules: &Rules,
        unsupported: &mut Unsupported,
    ) -> Result<Option<Given<'a>>> {
        let Some((Given { element, id, name, region, .. }, _)) = members.first() else { return Ok(None) };
        let (element, id, name, region) = (*element, *id, group.attribute("name").unwrap_or(name), region.clone());
        let timing = match rules.cluster_rate {
            Some(rate) => Timing::Clusters(rate),
            None => Timing::Span(self.years(model, false, unsupported)?),
        };
        let dependence = Dependence { is_exclusive: rules.weights.is_some(), probability: rules.probability, timing };
        let (mut whole, mut is_rounded) = (SourceGroup { dependence, members: Vec::new() }, false);
        for (member, weight) in members {
            if member.region != region {
                return Err(member.element.error("is not in the region of its group").remedy("give them all one"));
            }
            is_rounded |= member.parts.iter().any(|part| part.distribution.is_rounded());
            let part = |part: Part| Ok((part.shape, Mfd(part.distribution.bins()?)));
            let parts = member.parts.into_iter().map(part).collect::<Result<_>>();
            whole.members.push((weight, parts.map_err(|error| error.at(member.element.place()))?));
        }
        let distribution = Distribution::Bins { bins: whole.mfd().0, is_rounded };
        let parts = vec![Part::new(SourceGeometry::Group(Arc::new(whole)), distribution)];
        Ok(Some(Given { element, id, name, region, parts, drawing: None }))
    }
}
