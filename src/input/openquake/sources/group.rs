//! What a `<sourceGroup>` says of how its sources and their ruptures depend on each other.

use isoseis_core::internal::source::Occurrence;

use super::listed::{List, shares};
use crate::input::openquake::Unsupported;
use crate::input::openquake::xml::Element;
use crate::messages::{Result, text};

pub struct Rules {
    /// For each source, where they exclude each other.
    pub weights: Option<Vec<f64>>,
    pub has_exclusive_ruptures: bool,
    pub probability: f64,
    /// Clusters a year, where all the sources break in each.
    pub cluster_rate: Option<f64>,
}

impl Rules {
    pub const INDEPENDENT: Self =
        Self { weights: None, has_exclusive_ruptures: false, probability: 1.0, cluster_rate: None };

    pub fn read(group: Element, unsupported: &mut Unsupported) -> Result<Self> {
        let is = |name: &str, word: &str| group.attribute(name) == Some(word);
        let (is_cluster, is_exclusive) = (is("cluster", "true"), is("src_interdep", "mutex"));
        for (name, typed) in group.attributes().filter(|(_, typed)| !typed.is_empty()) {
            let is_known = match name {
                // Weights of sources count only where they exclude each other.
                "name" | "id" | "tectonicRegion" | "srcs_weights" | "grp_probability" => true,
                "rup_interdep" | "src_interdep" => ["indep", "mutex"].contains(&typed),
                "cluster" => is_cluster || typed.eq_ignore_ascii_case("false"),
                "occurrence_rate" => is_cluster,
                "tom" => typed == "PoissonTOM" || is_cluster && typed == "ClusterPoissonTOM",
                _ => false,
            };
            if !is_known {
                let value = if typed.parse::<f64>().is_ok() { String::new() } else { format!(" = {typed}") };
                unsupported.add(format!("a <sourceGroup> with `{name}`{value}"), || group.place());
            }
        }
        let has_exclusive_ruptures = is("rup_interdep", "mutex");
        if is_exclusive && has_exclusive_ruptures {
            unsupported.add("a <sourceGroup> whose sources and ruptures are both `mutex`", || group.place());
            return Ok(Self::INDEPENDENT);
        }
        let mut rules = Self {
            weights: is_exclusive.then(|| weights(group, "srcs_weights", group.children().count())).transpose()?,
            has_exclusive_ruptures,
            probability: group
                .attribute("grp_probability")
                .map_or(Ok(1.0), |_| group.value("grp_probability", 0.0..=1.0))?,
            cluster_rate: is_cluster.then(|| group.value("occurrence_rate", 0.0..=1000.0)).transpose()?,
        };
        if rules.probability < 1.0 && !is_exclusive && !rules.has_exclusive_ruptures {
            rules.probability = 1.0;
            unsupported.differences.warn(text!(
                "`grp_probability` is ignored in a <sourceGroup> where nothing is `mutex`, as in OpenQuake",
                "`grp_probability` diabaikan pada <sourceGroup> yang tidak memuat `mutex`, seperti pada OpenQuake",
            ));
        }
        Ok(rules)
    }

    /// Whether its sources can only be summed as one.
    pub fn is_joint(&self) -> bool {
        self.weights.is_some() || self.probability < 1.0 || self.cluster_rate.is_some()
    }

    /// Gives a source's ruptures the chances that they have in this group.
    pub fn apply(&self, source: Element, list: &mut List, unsupported: &mut Unsupported) -> Result<()> {
        if self.has_exclusive_ruptures {
            let weights = weights(source, "rup_weights", list.ruptures.len())?;
            for (rupture, weight) in list.ruptures.iter_mut().zip(weights) {
                if let Occurrence::Chances(chances) = &mut rupture.occurrence {
                    chances.iter_mut().for_each(|chance| *chance *= weight);
                }
            }
        } else if self.cluster_rate.is_some() {
            if list.ruptures.iter().any(|own| own.occurrence.chance(1.0) < 1.0) {
                unsupported.differences.remark(text!(
                    "in a cluster every rupture happens once, whatever its own rate or `probs_occur`, as in OpenQuake",
                    "dalam sebuah klaster setiap patahan terjadi satu kali, berapa pun laju atau `probs_occur`-nya, seperti pada OpenQuake",
                ));
            }
            list.ruptures.iter_mut().for_each(|own| own.occurrence = Occurrence::Chances([1.0].into()));
        }
        Ok(())
    }
}

/// An attribute with so many, which add up to one.
fn weights(owner: Element, name: &str, count: usize) -> Result<Vec<f64>> {
    let weights = shares(owner, name)?;
    if weights.len() != count {
        let error = owner.error(&format!("has {} numbers in `{name}`, and needs {count}", weights.len()));
        return Err(error.remedy("give one for each of those that exclude each other"));
    }
    Ok(owner.weighted(weights.into_iter().map(|weight| (weight, ())).collect())?.into_iter().map(|own| own.0).collect())
}
