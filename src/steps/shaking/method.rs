//! Sentences that the methods of several kinds of shaking share.

use isoseis_core::internal::gmm::{GmmBranch, GmmLogicTree};

use crate::messages::{Text, significant, text};
use crate::results::Basis;

pub fn models_sentence(logic_tree: &GmmLogicTree) -> Text {
    // Weights that differ by measure are listed in the measures' order.
    let named = |GmmBranch { model, weights, .. }: &GmmBranch| {
        let shown = if weights.iter().all(|own| *own == weights[0]) { &weights[..1] } else { weights };
        let shown: Vec<String> = shown.iter().map(|weight| significant(*weight, 3)).collect();
        format!("{} ({})", model.description().name, shown.join(" / "))
    };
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
