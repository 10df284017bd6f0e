//! The sets of branches of any logic tree, and those of a source model with their changes.

use std::path::PathBuf;

use super::change::Change;
use super::xml::Element;
use super::{Reading, Unsupported, region_name};
use crate::messages::{Place, Result};

pub(super) fn sets(tree: Element) -> Result<Vec<Element>> {
    let mut sets = Vec::new();
    for child in tree.children() {
        match child.name() {
            "logicTreeBranchingLevel" => sets.extend(child.children()),
            _ => sets.push(child),
        }
    }
    match sets.iter().find(|set| set.name() != "logicTreeBranchSet") {
        None if !sets.is_empty() => Ok(sets),
        other => Err(other
            .unwrap_or(&tree)
            .error("stands where a <logicTree> has its <logicTreeBranchSet>")
            .remedy("check that this is the file of a logic tree")),
    }
}

pub(super) fn branches(set: Element) -> Result<Vec<(f64, Element)>> {
    let mut branches = Vec::new();
    for branch in set.children() {
        let weight = branch.all("uncertaintyWeight").find(|weight| weight.attribute("imt").is_none());
        let missing = || branch.error("has no <uncertaintyWeight>").remedy("add it");
        branches.push((weight.ok_or_else(missing)?.number(0.0..=1.0)?, branch));
    }
    set.weighted(branches)
}

/// One choice in a source model's tree. Empty filters let everything through.
#[derive(Default)]
pub(super) struct Choice {
    pub branches: Vec<Branch>,
    /// It is made only on paths through one of these: an earlier choice's number, and its branch's.
    pub after: Vec<(usize, usize)>,
    /// Whether `after` leaves out paths, though it comes from the choice before.
    pub is_limited_unasked: bool,
    pub sources: Vec<String>,
    pub region: Option<String>,
    /// An element's name, such as `areaSource`.
    pub kind: Option<String>,
    pub place: Place,
}

#[derive(Default)]
pub(super) struct Branch {
    pub id: String,
    pub weight: f64,
    pub files: Vec<PathBuf>,
    pub change: Option<Change>,
}

pub(super) fn choices(tree: Element, reading: &Reading, unsupported: &mut Unsupported) -> Result<Vec<Choice>> {
    let mut choices = Vec::<Choice>::new();
    for set in sets(tree)? {
        let kind = set.required("uncertaintyType")?;
        if choices.is_empty() != (kind == "sourceModel") {
            return Err(set.error(&format!("is of type {kind}")).remedy("the first, and no other, is a sourceModel"));
        }
        let mut choice = Choice { place: set.place(), ..Choice::default() };
        for (name, typed) in set.attributes().filter(|(_, typed)| !typed.is_empty()) {
            match name {
                "uncertaintyType" | "branchSetID" => {}
                "applyToBranches" => choice.after = earlier(set, typed, &choices)?,
                _ if kind == "sourceModel" || kind == "extendModel" => {
                    unsupported.add(format!("`{name}` on a {kind}"), || set.place())
                }
                "applyToSources" => choice.sources = typed.split_whitespace().map(String::from).collect(),
                "applyToTectonicRegionType" => choice.region = Some(region_name(typed)),
                "applyToSourceType" => choice.kind = Some(format!("{typed}Source")),
                _ => unsupported.add(format!("`{name}` on a set of branches"), || set.place()),
            }
        }
        // A set that names no branches hangs from those of the set before, and so shares its limits.
        if let Some(before) = choices.last().filter(|before| choice.after.is_empty() && !before.after.is_empty()) {
            (choice.after, choice.is_limited_unasked) = (before.after.clone(), !covers(&before.after, &choices));
        }
        let mut is_known = true;
        for (weight, element) in branches(set)? {
            let model = element.child("uncertaintyModel")?;
            let mut branch = Branch { id: element.required("branchID")?.into(), weight, ..Branch::default() };
            match kind {
                "sourceModel" | "extendModel" => {
                    branch.files =
                        model.text().split_whitespace().map(|name| model.file(name)).collect::<Result<_>>()?
                }
                "dummy" => {}
                _ => {
                    branch.change = Change::read(kind, model, reading, unsupported)?;
                    is_known &= branch.change.is_some();
                }
            }
            choice.branches.push(branch);
        }
        if !is_known {
            unsupported.add(format!("the uncertainty {kind}"), || set.place());
        }
        choices.push(choice);
    }
    Ok(choices)
}

/// Whether every path takes one of these branches.
fn covers(turns: &[(usize, usize)], choices: &[Choice]) -> bool {
    let is_whole = |index: usize| (0..choices[index].branches.len()).all(|branch| turns.contains(&(index, branch)));
    turns.iter().any(|&(index, _)| choices[index].after.is_empty() && is_whole(index))
}

/// Of two branches with one name, the later is meant.
fn earlier(set: Element, ids: &str, choices: &[Choice]) -> Result<Vec<(usize, usize)>> {
    let find = |id: &str| {
        let within =
            |(index, choice): (usize, &Choice)| Some((index, choice.branches.iter().position(|b| b.id == id)?));
        choices.iter().enumerate().rev().find_map(within).ok_or_else(|| {
            set.error(&format!("applies to the branch `{id}`, which no earlier set has")).remedy("check the name")
        })
    };
    ids.split_whitespace().map(find).collect()
}
