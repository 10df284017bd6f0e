//! A source model's logic tree as one list of sources, each with its mean rates over all paths.
//!
//! Rates add, so the paths are never all listed. Each source keeps how its rates vary among them.

mod blend;
mod ways;

use std::collections::hash_map::Entry;
use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use blend::{Changed, Patterns};
use isoseis_core::internal::source::{BranchSet, Footprint, SeismicSource, SourceGeometry};
use ways::{Way, Ways};

use super::part::{Given, Part};
use super::sources::SourceReader;
use super::tree::{self, Branch, Choice};
use super::xml::{self, Element};
use super::{Drawing, Reading, Unsupported};
use crate::messages::{Error, Result, Warnings, text};

/// A million points of forty magnitudes, five times over.
const MOST_BINS: usize = 200_000_000;

#[derive(Default)]
pub struct SourceModel {
    pub sources: Vec<SeismicSource>,
    /// How the faults were drawn, by their place among the sources.
    pub drawings: HashMap<usize, Drawing>,
    /// Of all sources, even those that are not supported.
    pub regions: BTreeSet<String>,
    /// That the tree names, and the HDF5 files beside them.
    pub files: Vec<PathBuf>,
    pub has_branches: bool,
}

/// From a logic tree or a plain source model.
pub fn read_source_model(
    path: &Path,
    reading: &Reading,
    unsupported: &mut Unsupported,
    warnings: &mut Warnings,
) -> Result<SourceModel> {
    let mut plain = None;
    let choices = xml::open(path, warnings, |root| {
        if root.name() == "logicTree" {
            return tree::choices(root, reading, unsupported);
        }
        let branch = Branch { weight: 1.0, files: vec![path.to_owned()], ..Branch::default() };
        let folding = plain.insert(Folding::new(vec![Choice { branches: vec![branch], ..Choice::default() }], reading));
        let mut reader = SourceReader::new(reading, &[], unsupported)?;
        folding.file(&mut reader, path, root, unsupported)?;
        folding.model.files = reader.companions;
        Ok(Vec::new())
    })?;
    let mut folding = plain.unwrap_or_else(|| Folding::new(Vec::new(), reading));
    if !choices.is_empty() {
        folding = Folding::new(choices, reading);
        let mut seen = BTreeSet::new();
        let branches = folding.choices.iter().flat_map(|choice| &choice.branches);
        let files: Vec<PathBuf> = branches.flat_map(|b| &b.files).filter(|file| seen.insert(*file)).cloned().collect();
        let mut reader = SourceReader::new(reading, &files, unsupported)?;
        for file in &files {
            xml::open(file, warnings, |root| folding.file(&mut reader, file, root, unsupported))?;
        }
        folding.model.files = [files, reader.companions].concat();
    }
    warnings.append(std::mem::take(&mut unsupported.differences));
    folding.finish(path, warnings)
}

struct Folding<'a> {
    choices: Vec<Choice>,
    tree: Arc<[BranchSet]>,
    reading: &'a Reading,
    /// The choices that name a source, and whether it was met.
    by_source: HashMap<String, (Vec<usize>, bool)>,
    /// The choices that change sources without naming them.
    general: Vec<usize>,
    model: SourceModel,
    rounded: usize,
    bins: usize,
    /// The ids that `source_id` has let through.
    chosen: BTreeSet<String>,
}

impl<'a> Folding<'a> {
    fn new(choices: Vec<Choice>, reading: &'a Reading) -> Self {
        let (mut by_source, mut general) = (HashMap::<String, (Vec<usize>, bool)>::new(), Vec::new());
        for (index, choice) in choices.iter().enumerate().filter(|(_, choice)| choice.branches[0].change.is_some()) {
            choice.sources.iter().for_each(|id| by_source.entry(id.clone()).or_default().0.push(index));
            general.extend(choice.sources.is_empty().then_some(index));
        }
        let has_branches = choices.iter().any(|choice| choice.branches.len() > 1);
        let model = SourceModel { has_branches, ..SourceModel::default() };
        let set = |choice: &Choice| BranchSet {
            weights: choice.branches.iter().map(|branch| branch.weight).collect(),
            after: choice.after.clone(),
        };
        let tree = choices.iter().map(set).collect();
        Self { choices, tree, reading, by_source, general, model, rounded: 0, bins: 0, chosen: BTreeSet::new() }
    }

    fn file(
        &mut self,
        reader: &mut SourceReader,
        path: &Path,
        root: Element,
        unsupported: &mut Unsupported,
    ) -> Result<()> {
        let mut known = HashMap::<BTreeSet<usize>, (Ways, Patterns)>::new();
        reader.read(root, unsupported, &mut |given, unsupported| {
            if !self.reading.takes(given.id, &given.region) {
                return Ok(());
            }
            self.chosen.extend((!self.reading.only.is_empty()).then(|| given.id.to_owned()));
            let (ways, patterns) = match known.entry(self.changes(&given)) {
                Entry::Occupied(own) => own.into_mut(),
                Entry::Vacant(own) => {
                    let ways = ways::ways(&self.choices, path, own.key())?;
                    own.insert((ways, Patterns::default()))
                }
            };
            let element = given.element;
            self.add(given, ways, patterns, unsupported).map_err(|error| error.at(element.place()))
        })
    }

    /// The choices that change this source.
    fn changes(&mut self, given: &Given) -> BTreeSet<usize> {
        let named = self.by_source.get_mut(given.id).map_or(&[][..], |(choices, is_met)| {
            *is_met = true;
            choices
        });
        let kind = given.element.name();
        let applies = |index: &usize| {
            let choice = &self.choices[*index];
            choice.region.as_ref().is_none_or(|region| *region == given.region)
                && choice.kind.as_ref().is_none_or(|own| own == kind)
        };
        named.iter().chain(&self.general).copied().filter(applies).collect()
    }

    /// None where a change does not suit it.
    fn changed(&self, part: &Part, way: &Way, unsupported: &mut Unsupported) -> Result<Option<Part>> {
        let mut own = part.clone();
        for (choice, branch) in way.turns.iter().map(|&(choice, branch)| (&self.choices[choice], branch)) {
            let Some(change) = &choice.branches[branch].change else { continue };
            if let Some(what) = change.apply(&mut own)? {
                unsupported.add(what, || choice.place.clone());
                return Ok(None);
            }
        }
        Ok(Some(own))
    }

    fn add(&mut self, given: Given, ways: &Ways, patterns: &mut Patterns, unsupported: &mut Unsupported) -> Result<()> {
        let Given { name, region, parts, mut drawing, .. } = given;
        self.model.regions.extend(ways.by_shape.first().map(|_| region.clone()));
        let mut is_rounded = false;
        for part in parts {
            for alike in &ways.by_shape {
                let (mut changed, mut last) = (Vec::<Changed>::new(), None);
                for way in alike {
                    let Some(own) = self.changed(&part, way, unsupported)? else { return Ok(()) };
                    is_rounded |= own.distribution.is_rounded();
                    changed.push((way, own.distribution.bins()?));
                    last = Some(own);
                }
                let Some(last) = last else { continue };
                let drawn = last.drawing().or_else(|| drawing.take());
                self.model.drawings.extend(drawn.map(|drawing| (self.model.sources.len(), drawing)));
                let source = SeismicSource {
                    name: name.into(),
                    region: region.clone(),
                    mfd: blend::mean(&changed),
                    shape: last.shape,
                    variants: None,
                };
                self.push(source, &changed, ways, patterns)?;
            }
        }
        self.rounded += usize::from(is_rounded);
        Ok(())
    }

    /// With its variants.
    fn push(
        &mut self,
        mut source: SeismicSource,
        changed: &[Changed],
        ways: &Ways,
        patterns: &mut Patterns,
    ) -> Result<()> {
        if self.model.has_branches {
            let is_point = matches!(source.shape, SourceGeometry::Distributed(Footprint::Point(_), _));
            let Some((variants, factors)) = patterns.of((&self.tree, ways), changed, &source.mfd, is_point) else {
                let alone =
                    |own| self.push(SeismicSource { mfd: blend::mean(own), ..source.clone() }, own, ways, patterns);
                return changed.chunks(1).try_for_each(alone);
            };
            (source.variants, self.bins) = (Some(variants), self.bins + factors / 4);
        }
        self.bins += source.mfd.0.len();
        self.model.sources.push(source);
        match self.bins > MOST_BINS {
            true => Err(Error::input(format!("the sources have more than {MOST_BINS} bins of magnitude"))
                .remedy("use wider bins, or only the sources near the map")),
            false => Ok(()),
        }
    }

    fn finish(self, path: &Path, warnings: &mut Warnings) -> Result<SourceModel> {
        let unmet = self.by_source.iter().filter(|(_, (_, is_met))| !is_met && self.reading.takes_all());
        if let Some((choice, id)) = unmet.map(|(id, (choices, _))| (choices[0], id)).min() {
            return Err(Error::input(format!("the logic tree changes the source `{id}`, which no file has"))
                .at(self.choices[choice].place.clone())
                .remedy("`applyToSources` takes the sources' `id`"));
        }
        if let Some(id) = self.reading.only.iter().find(|id| !self.chosen.iter().any(|own| own.starts_with(*id))) {
            return Err(Error::input(format!("`source_id` names `{id}`, which no source has"))
                .at(crate::messages::Place::file(path))
                .remedy("give the `id` of a source, or its start"));
        }
        warnings.warn_of(
            &text!(
                "`source_id` also takes the sources whose id starts with one of its own, as in OpenQuake",
                "`source_id` juga mengambil sumber yang id-nya diawali salah satu id itu, seperti pada OpenQuake",
            ),
            &self.chosen.iter().filter(|id| !self.reading.only.contains(id)).cloned().collect::<Vec<_>>(),
        );
        if self.model.regions.is_empty() {
            return Err(Error::input("the source model has no sources")
                .at(crate::messages::Place::file(path))
                .remedy("check that it is the right file"));
        }
        if let Some(choice) = self.choices.iter().find(|choice| choice.is_limited_unasked) {
            let (file, line) = (crate::input::file_name(path), choice.place.line.unwrap_or(1));
            warnings.warn(text!(
                "{file}:{line}: a set without `applyToBranches` applies only on the paths through the set before it, as in OpenQuake",
                "{file}:{line}: himpunan tanpa `applyToBranches` hanya berlaku pada jalur yang melalui himpunan sebelumnya, seperti pada OpenQuake",
            ));
        }
        if let count @ 1.. = self.rounded {
            let file = crate::input::file_name(path);
            warnings.warn(text!(
                "{file}: sources whose least or greatest magnitude is moved to the nearest edge of a bin, as in OpenQuake: {count}",
                "{file}: sumber yang magnitudo terkecil atau terbesarnya digeser ke tepi kelas terdekat, seperti pada OpenQuake: {count}",
            ));
        }
        Ok(self.model)
    }
}
