//! Sentences that the methods of several kinds of shaking share.

use isoseis_core::internal::gmm::{GmmBranch, GmmLogicTree};

use crate::messages::{Text, significant, text};
use crate::results::Basis;

pub fn models_sentence(logic_tree: &GmmLogicTree) -> Text {
    let named = |branch: &GmmBranch| format!("{} ({})", branch.model.description().name, significant(branch.weight, 3));
    let (list, region) = (logic_tree.branches.iter().map(named).collect::<Vec<_>>().join(", "), &logic_tree.name);
    text!(
        "Ground-motion models for the region {region}, with their weights: {list}.",
        "Model gerakan tanah untuk wilayah {region}, beserta bobotnya: {list}.",
    )
}

pub fn basis<'a>(logic_trees: impl IntoIterator<Item = &'a GmmLogicTree>) -> Basis {
    let branches = logic_trees.into_iter().flat_map(|logic_tree| &logic_tree.branches);
    Basis { models: branches.map(|branch| branch.model.description().name.to_string()).collect(), ..Basis::default() }
}
