//! The ways in which a logic tree may change one source. Each follows only the choices that bear on it.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use isoseis_core::internal::source::Turn;

use crate::input::openquake::change::Change;
use crate::input::openquake::tree::{Branch, Choice};
use crate::messages::{Error, Result};

const MOST_WAYS: usize = 100_000;

pub struct Ways {
    /// Those that leave its ruptures in the same places are together. Empty where no path has it.
    pub by_shape: Vec<Vec<Way>>,
    /// The branches that name its file, once for each time that they do.
    pub brought_by: Vec<Turn>,
    pub changed_by: Vec<usize>,
}

pub struct Way {
    /// Of all the paths that change it so.
    pub weight: f64,
    pub turns: Vec<Turn>,
}

/// For a source of this file, which these choices change.
pub fn ways(choices: &[Choice], file: &Path, changes: &BTreeSet<usize>) -> Result<Ways> {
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
                if reach(copies + brings(branch), turns, weight * branch.weight) > MOST_WAYS {
                    return Err(Error::input(format!("the logic tree changes it in more than {MOST_WAYS} ways"))
                        .at(choice.place.clone())
                        .remedy("use fewer branches"));
                }
            }
        }
        paths = next;
    }
    let mut each = BTreeMap::<Vec<Turn>, f64>::new();
    for ((copies, turns), weight) in paths.into_iter().filter(|((copies, _), _)| *copies > 0) {
        *each.entry(turns).or_default() += copies as f64 * weight;
    }
    let bringing = |(index, choice): (usize, &Choice)| -> Vec<Turn> {
        choice.branches.iter().enumerate().flat_map(|(number, own)| vec![(index, number); brings(own)]).collect()
    };
    let mut by_shape = BTreeMap::<Vec<Turn>, Vec<_>>::new();
    for (turns, weight) in each {
        let moves =
            |&(choice, branch): &Turn| choices[choice].branches[branch].change.iter().any(Change::moves_ruptures);
        by_shape.entry(turns.iter().copied().filter(moves).collect()).or_default().push(Way { weight, turns });
    }
    Ok(Ways {
        by_shape: by_shape.into_values().collect(),
        brought_by: choices.iter().enumerate().flat_map(bringing).collect(),
        changed_by: changes.iter().copied().collect(),
    })
}
