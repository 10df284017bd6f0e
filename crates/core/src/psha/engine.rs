//! A source model made ready for any site.

use std::sync::Arc;

use super::budget::Budget;
use super::group::{self, Group};
use super::logic_tree::{Paths, Statistics};
use super::neighbours::Neighbours;
use super::quick_poe::QuickPoe;
use super::refinement::Detail;
use super::region::RegionModels;
use super::settings::{LEAST_MERGED_SIGMAS, Magnitudes, Settings};
use super::site::Site;
use super::tables::{Point, Soils, Tables, Zone};
use super::traversal::{Scratch, Sink, SiteTraversal};
use crate::error::Result;
use crate::imt::Imt;
use crate::source::SeismicSource;

pub struct HazardEngine {
    pub settings: Settings,
    pub(super) imts: Vec<Imt>,
    pub(super) groups: Vec<Group>,
    pub(super) tables: Tables,
    pub(super) poe: QuickPoe,
    /// None unless more than the mean rates is wanted.
    pub paths: Option<Paths>,
    pub statistics: Statistics,
}

impl HazardEngine {
    /// Sources whose region is not among `regions` are left out.
    pub fn new(
        sources: &[SeismicSource],
        regions: &[Arc<RegionModels>],
        imts: &[Imt],
        settings: Settings,
    ) -> Result<Self> {
        let settings = settings.suited_to(regions.iter().flat_map(|region| &region.logic_tree.branches));
        let groups = group::gather(sources, regions, &settings)?;
        Ok(Self {
            groups,
            imts: imts.to_vec(),
            settings,
            tables: Tables::default(),
            paths: None,
            statistics: Statistics::default(),
            poe: QuickPoe::new(&settings.truncation),
        })
    }

    /// Keeps the logic tree's paths apart. `regions` are all that the tree has. It comes before [`Self::expect`].
    pub fn follow_paths(&mut self, regions: &[Arc<RegionModels>], statistics: Statistics) {
        (self.paths, self.statistics) = (Some(Paths::new(&self.groups, regions, self.imts.len())), statistics);
    }

    /// Makes ready for about so many sites, all on these soils. `sources` are those that it was made of.
    ///
    /// Where paths are followed, it gives the tables' points and areas, each after its group, in the groups' order.
    pub fn expect(&mut self, sites: usize, soils: Soils, sources: &[SeismicSource]) -> Vec<(usize, Point)> {
        let mut terms = Vec::new();
        if self.merges() {
            let paths = self.paths.as_ref().filter(|paths| paths.count() > 1);
            let found = |group, point| terms.extend(paths.map(|_| (group, point)));
            self.tables = Tables::new(&self.groups, sources, soils, (sites, self.imts.len()), &self.settings, found);
        }
        terms
    }

    /// For a table and a soil, by their numbers.
    pub(super) fn table_curves(&self, table: usize, soil: usize, zone: Zone) -> &[f32] {
        self.tables.tables[table].curves(
            soil,
            zone,
            &self.tables.soils.soils[soil],
            &self.imts,
            &self.settings.truncation,
        )
    }

    pub(super) fn merges(&self) -> bool {
        !self.settings.exact && self.settings.truncation.sigmas >= LEAST_MERGED_SIGMAS
    }

    /// What results by source are listed under. Many point sources of one kind go as one.
    pub fn source_names(&self) -> Vec<&str> {
        self.groups.iter().map(|group| group.name.as_str()).collect()
    }

    pub fn rupture_count(&self) -> u64 {
        self.groups.iter().map(Group::rupture_count).sum()
    }

    /// Hands the sink every rupture within reach of the site, or what stands in for them.
    pub(super) fn traverse(
        &self,
        site: &Site,
        detail: Detail,
        magnitudes: Magnitudes,
        scratch: &mut Scratch,
        sink: &mut dyn Sink,
    ) {
        (0..self.groups.len()).for_each(|source| self.traverse_one(source, site, detail, magnitudes, scratch, sink));
    }

    pub(super) fn traverse_one(
        &self,
        source: usize,
        site: &Site,
        detail: Detail,
        magnitudes: Magnitudes,
        scratch: &mut Scratch,
        sink: &mut dyn Sink,
    ) {
        let (group, truncation) = (&self.groups[source], &self.settings.truncation);
        scratch.set_site_params(&site.site_params);
        let mut traversal =
            SiteTraversal { site, neighbours: None, detail, region: &group.region, truncation, source, scratch, sink };
        group.traverse(magnitudes, &mut traversal);
    }

    /// Of a fault. The scratch must have their soils.
    pub(super) fn traverse_together(
        &self,
        source: usize,
        all: &Neighbours,
        budget: &Budget,
        scratch: &mut Scratch,
        sink: &mut dyn Sink,
    ) {
        let (Group { region, .. }, truncation) = (&self.groups[source], &self.settings.truncation);
        let (site, neighbours, detail) = (all.centre, Some(all), Detail::For(&[], budget));
        let mut traversal = SiteTraversal { site, neighbours, detail, region, truncation, source, scratch, sink };
        self.groups[source].traverse(Magnitudes::Fewer, &mut traversal);
    }
}
