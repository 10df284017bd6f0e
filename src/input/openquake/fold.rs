//! A source model's logic tree as one list of sources, each with its mean rates over all paths.
//!
//! Rates add, so each source follows only the choices that bear on it: the paths are never all listed.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use isoseis_core::internal::source::{Mfd, SeismicSource};

use super::part::Given;
use super::sources::SourceReader;
use super::tree::{self, Branch, Choice};
use super::xml::{self, Element};
use super::{Drawing, Reading, Unsupported};
use crate::messages::{Error, Result, Warnings, text};

const MOST_VARIANTS: usize = 100_000;
/// A million points of forty magnitudes, five times over.
const MOST_BINS: usize = 200_000_000;

#[derive(Default)]
pub struct SourceModel {
    pub sources: Vec<SeismicSource>,
    /// How the faults were drawn, by their place among the sources.
    pub drawings: HashMap<usize, Drawing>,
    /// Of all sources, even those that are not supported.
    pub regions: BTreeSet<String>,
    /// That the tree names.
    pub files: Vec<PathBuf>,
    pub has_branches: bool,
}

/// A choice's number, and its branch's.
type Turn = (usize, usize);
/// The ways in which one source may be changed, each with its weight.
type Variants = Rc<Vec<(f64, Vec<Turn>)>>;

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
        let folding = plain.insert(Folding::new(vec![Choice { branches: vec![branch], ..Choice::default() }]));
        folding
            .file(&mut SourceReader::new(reading, &[], unsupported, &mut Warnings::default())?, path, root, unsupported)
            .map(|()| Vec::new())
    })?;
    let mut folding = plain.unwrap_or_else(|| Folding::new(Vec::new()));
    if !choices.is_empty() {
        folding = Folding::new(choices);
        let mut seen = BTreeSet::new();
        let branches = folding.choices.iter().flat_map(|choice| &choice.branches);
        let files: Vec<PathBuf> = branches.flat_map(|b| &b.files).filter(|file| seen.insert(*file)).cloned().collect();
        let mut reader = SourceReader::new(reading, &files, unsupported, warnings)?;
        for file in &files {
            xml::open(file, warnings, |root| folding.file(&mut reader, file, root, unsupported))?;
        }
        folding.model.files = files;
    }
    warnings.append(std::mem::take(&mut unsupported.differences));
    folding.finish(path, warnings)
}

struct Folding {
    choices: Vec<Choice>,
    /// The choices that name a source, and whether it was met.
    by_source: HashMap<String, (Vec<usize>, bool)>,
    /// The choices that change sources without naming them.
    general: Vec<usize>,
    model: SourceModel,
    rounded: usize,
    bins: usize,
}

impl Folding {
    fn new(choices: Vec<Choice>) -> Self {
        let (mut by_source, mut general) = (HashMap::<String, (Vec<usize>, bool)>::new(), Vec::new());
        for (index, choice) in choices.iter().enumerate().filter(|(_, choice)| choice.branches[0].change.is_some()) {
            choice.sources.iter().for_each(|id| by_source.entry(id.clone()).or_default().0.push(index));
            general.extend(choice.sources.is_empty().then_some(index));
        }
        let has_branches = choices.iter().any(|choice| choice.branches.len() > 1);
        let model = SourceModel { has_branches, ..SourceModel::default() };
        Self { choices, by_source, general, model, rounded: 0, bins: 0 }
    }

    fn file(
        &mut self,
        reader: &mut SourceReader,
        path: &Path,
        root: Element,
        unsupported: &mut Unsupported,
    ) -> Result<()> {
        let mut known = HashMap::<BTreeSet<usize>, Variants>::new();
        reader.read(root, unsupported, &mut |given, unsupported| {
            let changes = self.changes(&given);
            let variants = match known.get(&changes) {
                Some(variants) => variants.clone(),
                None => known.entry(changes.clone()).or_insert(variants(&self.choices, path, &changes)?).clone(),
            };
            let element = given.element;
            self.add(given, &variants, unsupported).map_err(|error| error.at(element.place()))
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

    fn add(&mut self, given: Given, variants: &Variants, unsupported: &mut Unsupported) -> Result<()> {
        let Given { name, region, parts, mut drawing, .. } = given;
        let mut is_rounded = false;
        for part in parts.into_iter().filter(|_| !variants.is_empty()) {
            let mut rates = Vec::<(i64, f64)>::new();
            for (weight, turns) in variants.iter() {
                let mut own = part.clone();
                for &(choice, branch) in turns {
                    let choice = &self.choices[choice];
                    if let Some(what) = choice.branches[branch]
                        .change
                        .as_ref()
                        .map(|change| change.apply(&mut own))
                        .transpose()?
                        .flatten()
                    {
                        unsupported.add(what, || choice.place.clone());
                        return Ok(());
                    }
                }
                is_rounded |= own.distribution.is_rounded();
                for (mag, rate) in own.distribution.bins()?.into_iter().filter(|(_, rate)| *rate > 0.0) {
                    let mag = (mag * 1e6).round() as i64;
                    let is_last = rates.last().is_none_or(|last| last.0 < mag);
                    match if is_last { Err(rates.len()) } else { rates.binary_search_by_key(&mag, |own| own.0) } {
                        Ok(at) => rates[at].1 += weight * rate,
                        Err(at) => rates.insert(at, (mag, weight * rate)),
                    }
                }
            }
            self.bins += rates.len();
            if self.bins > MOST_BINS {
                return Err(Error::input(format!("the sources have more than {MOST_BINS} bins of magnitude"))
                    .remedy("use wider bins, or only the sources near the map"));
            }
            self.model.drawings.extend(drawing.take().map(|drawing| (self.model.sources.len(), drawing)));
            let mfd = Mfd(rates.into_iter().map(|(mag, rate)| (mag as f64 / 1e6, rate)).collect());
            self.model.sources.push(SeismicSource {
                name: name.into(),
                region: region.clone(),
                mfd,
                shape: part.shape,
                variants: None,
            });
        }
        self.rounded += usize::from(is_rounded);
        self.model.regions.extend(Some(region).filter(|_| !variants.is_empty()));
        Ok(())
    }

    fn finish(self, path: &Path, warnings: &mut Warnings) -> Result<SourceModel> {
        let unmet = self.by_source.iter().filter(|(_, (_, is_met))| !is_met);
        if let Some((choice, id)) = unmet.map(|(id, (choices, _))| (choices[0], id)).min() {
            return Err(Error::input(format!("the logic tree changes the source `{id}`, which no file has"))
                .at(self.choices[choice].place.clone())
                .remedy("`applyToSources` takes the sources' `id`"));
        }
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

/// For a source of this file, which these choices change.
fn variants(choices: &[Choice], file: &Path, changes: &BTreeSet<usize>) -> Result<Variants> {
    let brings = |branch: &Branch| branch.files.iter().filter(|own| *own == file).count();
    // Backwards: the choices that matter, and the last of them that asks whether each turn was taken.
    let (mut wanted, mut asked) = (Vec::new(), HashMap::<Turn, usize>::new());
    for (index, choice) in choices.iter().enumerate().rev() {
        let matters = |(branch, own): (usize, &Branch)| brings(own) > 0 || asked.contains_key(&(index, branch));
        if changes.contains(&index) || choice.branches.iter().enumerate().any(matters) {
            wanted.push(index);
            choice.after.iter().for_each(|turn| _ = asked.entry(*turn).or_insert(index));
        }
    }
    // Paths that differ in nothing that will matter again are one.
    let mut paths = BTreeMap::new();
    paths.insert((0, Vec::<Turn>::new()), 1.0);
    for index in wanted.into_iter().rev() {
        let (choice, mut next) = (&choices[index], BTreeMap::new());
        let mut reach = |copies: usize, mut turns: Vec<Turn>, weight: f64| {
            turns.retain(|turn| changes.contains(&turn.0) || asked.get(turn).is_some_and(|last| *last > index));
            *next.entry((copies, turns)).or_default() += weight;
            next.len()
        };
        for ((copies, turns), weight) in paths {
            if !choice.after.is_empty() && !choice.after.iter().any(|turn| turns.contains(turn)) {
                reach(copies, turns, weight);
                continue;
            }
            for (number, branch) in choice.branches.iter().enumerate().filter(|(_, branch)| branch.weight > 0.0) {
                let turns = [&turns[..], &[(index, number)]].concat();
                if reach(copies + brings(branch), turns, weight * branch.weight) > MOST_VARIANTS {
                    return Err(Error::input(format!("the logic tree changes it in more than {MOST_VARIANTS} ways"))
                        .at(choice.place.clone())
                        .remedy("use fewer branches"));
                }
            }
        }
        paths = next;
    }
    let present = paths.into_iter().filter(|((copies, _), _)| *copies > 0);
    Ok(Rc::new(present.map(|((copies, turns), weight)| (copies as f64 * weight, turns)).collect()))
}
