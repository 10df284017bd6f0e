//! What one member's ruptures do at a site, kept apart by measure and model.

use super::members::{Member, Ruptures};
use super::odds;
use crate::psha::exceedance::{Terms, Truncation};
use crate::psha::neighbours::PADDING;
use crate::psha::region::RegionModels;
use crate::psha::traversal::{BATCH, Batch, Sink, SiteTraversal};

/// Rates, means and inverse sigmas, for each model of each measure.
struct Columns {
    branches: usize,
    all: Vec<[Vec<f32>; 3]>,
}

/// Keeps what it takes, and may pass it on.
pub struct Tally<'a, 'b> {
    outer: Option<&'a mut (dyn Sink + 'b)>,
    columns: Columns,
}

impl<'a, 'b> Tally<'a, 'b> {
    pub fn new(outer: Option<&'a mut (dyn Sink + 'b)>, region: &RegionModels) -> Self {
        Self { outer, columns: Columns { branches: region.logic_tree.branches.len(), all: Vec::new() } }
    }
}

impl Sink for Tally<'_, '_> {
    fn take(&mut self, batch: &Batch) {
        let (Terms { rates, means, inv_sigma }, Columns { branches, all }) = (batch.terms, &mut self.columns);
        let at = batch.imt * *branches + batch.branch;
        all.resize_with(all.len().max(at + 1), Default::default);
        for (list, column) in all[at].iter_mut().zip([rates, means, inv_sigma]) {
            list.extend_from_slice(&column[..batch.count]);
        }
        self.outer.iter_mut().for_each(|outer| outer.take(batch));
    }
}

/// A member with ruptures in reach.
pub struct Met<'a> {
    pub member: &'a Member,
    columns: Columns,
    /// Of a list: the place in it of each term's rupture, and as many ones.
    order: Vec<u32>,
    ones: Vec<f32>,
}

impl<'a> Met<'a> {
    pub fn new(member: &'a Member, order: Vec<u32>, Tally { columns, .. }: Tally) -> Option<Self> {
        (!columns.all.is_empty()).then(|| Self { member, columns, ones: vec![1.0; order.len()], order })
    }

    pub fn terms(&self, (imt, branch): (usize, usize)) -> Terms<'_> {
        match self.columns.all.get(imt * self.columns.branches + branch) {
            Some([rates, means, inv_sigma]) => Terms { rates, means, inv_sigma },
            None => Terms { rates: &[], means: &[], inv_sigma: &[] },
        }
    }

    /// The sum of its terms at a level, and the ln of the probability that it does not exceed that, if it is active.
    /// `years` are the group's, over the model's weight.
    pub fn at(
        &self,
        of: (usize, usize),
        level: f64,
        truncation: &Truncation,
        years: f64,
        poes: &mut Vec<f32>,
    ) -> (f64, f64) {
        let terms = self.terms(of);
        let Ruptures::Listed(listed) = &self.member.ruptures else {
            let sum = terms.rate_and_slope(level, truncation).0;
            return (sum, -sum * years / self.member.factor);
        };
        Terms { rates: &self.ones[..terms.rates.len()], ..terms }.each_rate(level, truncation, poes);
        let poes = || poes.iter().map(|poe| f64::from(*poe));
        let occurrences = self.order.iter().map(|index| &listed.list.ruptures[*index as usize].occurrence);
        let sum = poes().zip(terms.rates).map(|(poe, rate)| poe * f64::from(*rate)).sum();
        (sum, odds::ln_spared(occurrences.zip(poes()), listed.list.is_exclusive))
    }
}

/// Gives the sink terms that are no ruptures, for one measure and model.
pub fn hand_over(mut columns: [Vec<f32>; 3], (imt, branch): (usize, usize), mag: f64, traversal: &mut SiteTraversal) {
    let count = columns[0].len();
    for (column, padding) in columns.iter_mut().zip([0.0, 0.0, 1.0]) {
        column.resize(count.next_multiple_of(PADDING), padding);
    }
    for start in (0..count).step_by(BATCH) {
        let [rates, means, inv_sigma] =
            columns.each_ref().map(|column| &column[start..column.len().min(start + BATCH)]);
        let (terms, rrup) = (Terms { rates, means, inv_sigma }, &[0.0; BATCH][..rates.len()]);
        let count = BATCH.min(count - start);
        traversal.sink.take(&Batch {
            source: traversal.source,
            imt,
            branch,
            mag,
            rrup,
            closest: &traversal.scratch.closest,
            terms,
            count,
        });
    }
}
