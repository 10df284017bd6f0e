//! The parts of a source model that a block's sites still need, and the curves that they make.

use std::collections::BTreeSet;

use super::bins::Bins;
use crate::psha::block::Block;
use crate::psha::budget::Budget;
use crate::psha::engine::HazardEngine;
use crate::psha::group::Group;
use crate::psha::ladder::{OnLadder, Window};
use crate::psha::lanes::ByLane;
use crate::psha::neighbours::Neighbours;
use crate::psha::refinement::Detail;
use crate::psha::region::Nearness;
use crate::psha::settings::Magnitudes;
use crate::psha::site::Site;
use crate::psha::tables::{Point, Zone};
use crate::psha::traversal::Scratch;
use crate::tasks::par_map;

/// A part is tried for interpolation where a block's side is at most so many times its distance. No peak can then
/// hide between the nodes.
const WIDEST: f32 = 3.0;

#[derive(Clone)]
pub enum Part {
    /// By its place among the engine's, and the tables'.
    Group(usize),
    /// A group whose stand-ins the sites of the block can share.
    Fault(usize),
    Area(usize),
    Points(Vec<Point>),
}

impl Part {
    /// Its group, if that is a floating fault.
    pub fn fault<'a>(&self, engine: &'a HazardEngine) -> Option<&'a Group> {
        let (Self::Group(group) | Self::Fault(group)) = self else { return None };
        Some(&engine.groups[*group]).filter(|group| group.fault().is_some())
    }

    pub fn is_shared(&self) -> bool {
        matches!(self, Self::Fault(_))
    }

    pub fn all(engine: &HazardEngine, sites: &[Site]) -> Vec<Self> {
        let (tables, groups) = (&engine.tables, 0..engine.groups.len());
        if !sites.chunk_by(Site::has_soil_of).all(|alike| tables.serves(&alike[0].site_params)) {
            return groups.map(Self::Group).collect();
        }
        let groups = groups.filter(|group| tables.groups.binary_search(group).is_err()).map(Self::Group);
        groups.chain((0..tables.areas.len()).map(Self::Area)).chain([Self::Points(tables.points.clone())]).collect()
    }
}

/// Makes the tables that the parts surely need on the sites' soils, on every thread. Left until a site needs one, the other
/// threads would mostly wait for that same one.
pub fn make_tables(engine: &HazardEngine, parts: &[Part], sites: &[Site]) {
    let (tables, mut wanted) = (&engine.tables, BTreeSet::new());
    for part in parts {
        match part {
            Part::Area(area) => _ = wanted.insert((tables.areas[*area].whole.table as usize, Zone::Whole)),
            Part::Points(points) => wanted.extend(points.iter().map(|point| {
                let is_cut = point.km_to(&sites[0]) > tables.tables[point.table as usize].cut_km.start;
                (point.table as usize, if is_cut { Zone::Cut } else { Zone::Whole })
            })),
            Part::Group(_) | Part::Fault(_) => {}
        }
    }
    let around = sites.chunk_by(Site::has_soil_of).filter_map(|alike| tables.soils.around(&alike[0].site_params));
    let soils: BTreeSet<usize> = around.flat_map(|(below, share)| below..=below + usize::from(share > 0.0)).collect();
    par_map(wanted.iter().flat_map(|own| soils.iter().map(move |soil| (*own, *soil))), |((table, zone), soil)| {
        if tables.tables[table].claim(soil, zone) {
            engine.table_curves(table, soil, zone);
        }
    });
}

/// Those within reach of a block: the far ones, which may be smooth over it, and the near ones.
pub fn sorted(engine: &HazardEngine, parts: &[Part], block: &Block) -> [Vec<Part>; 2] {
    let (centre, radius_km, tables) = (&block.centre, block.radius_km(), &engine.tables.tables);
    let least_km = block.side_km() / WIDEST;
    let squared = |Nearness { km, blur_km }| (km - 0.8 * radius_km).max(0.0).powi(2) + blur_km.powi(2);
    let (mut sorted, mut points) = ([Vec::new(), Vec::new()], <[Vec<Point>; 5]>::default());
    for part in parts {
        let (nearness, part) = match part {
            Part::Group(group) | Part::Fault(group) => {
                let nearness = engine.groups[*group].nearness_to(centre, radius_km);
                let is_shared = engine.groups[*group]
                    .fault()
                    .zip(nearness)
                    .is_some_and(|(fault, own)| fault.suits_neighbours(own, radius_km));
                (nearness, if is_shared { Part::Fault(*group) } else { Part::Group(*group) })
            }
            Part::Area(area) => {
                let area = &engine.tables.areas[*area];
                let (table, km) = (&tables[area.whole.table as usize], area.epicentres.near_km(&centre.up));
                // Only its edges make peaks and steps.
                let nearness = Nearness {
                    km: area.epicentres.even_km(&centre.up, table.blur_km) - table.extent_km,
                    blur_km: table.blur_km,
                };
                ((km - radius_km <= table.cut_km.end).then_some(nearness), part.clone())
            }
            Part::Points(own) => {
                for point in own {
                    let (table, km) = (&tables[point.table as usize], point.km_to(centre));
                    // The nearer ones, and those that the greatest distance cuts, must not hold the others back.
                    let kind = match squared(Nearness { km: km - 0.5 * table.extent_km, blur_km: table.blur_km })
                        / least_km.powi(2)
                    {
                        ..1.0 => 4,
                        _ if km + radius_km > table.cut_km.start => 3,
                        ..3.0 => 2,
                        ..9.0 => 1,
                        _ => 0,
                    };
                    if km - radius_km <= table.cut_km.end {
                        points[kind].push(*point);
                    }
                }
                continue;
            }
        };
        if let Some(nearness) = nearness {
            sorted[usize::from(squared(nearness) < least_km.powi(2))].push(part);
        }
    }
    for (kind, points) in points.into_iter().enumerate().filter(|(_, points)| !points.is_empty()) {
        sorted[kind / 4].push(Part::Points(points));
    }
    sorted
}

pub struct Summer<'a> {
    engine: &'a HazardEngine,
    scratch: Box<Scratch>,
    bins: Bins<'a>,
    /// What the faults that were last summed together add.
    pub together: ByLane<'a>,
}

impl<'a> Summer<'a> {
    pub fn new(engine: &'a HazardEngine) -> Self {
        Self {
            engine,
            scratch: Scratch::new(),
            bins: Bins::new(engine),
            together: ByLane::new(&engine.imts, engine.poe),
        }
    }

    /// Sums the faults among the parts, with a window for each site.
    pub fn sum_together<'w>(
        &mut self,
        parts: &[Part],
        all: &Neighbours,
        budget: &Budget,
        window: impl Fn(usize) -> &'w Window,
    ) {
        self.together.start(all.sites.len(), window);
        self.scratch.set_neighbours(all);
        for part in parts {
            if let Part::Fault(group) = part {
                self.engine.traverse_together(*group, all, budget, &mut self.scratch, &mut self.together);
            }
        }
    }

    /// Adds to a curve, and to what it may be off by beyond the budget's account.
    pub fn add(
        &mut self,
        parts: &[Part],
        site: &Site,
        detail: Detail,
        window: &Window,
        [curve, doubts]: [&mut [f32]; 2],
    ) {
        self.add_groups(parts, site, detail, window, curve);
        self.gather(parts, site, detail);
        self.read(site, window, curve, (!matches!(detail, Detail::Rough)).then_some(doubts));
    }

    /// Of the parts that have no table.
    pub fn add_groups(&mut self, parts: &[Part], site: &Site, detail: Detail, window: &Window, curve: &mut [f32]) {
        let mut sink = OnLadder { imts: &self.engine.imts, window, poe: &self.engine.poe, curve };
        for part in parts {
            if let Part::Group(group) | Part::Fault(group) = part {
                self.engine.traverse_one(*group, site, detail, Magnitudes::Fewer, &mut self.scratch, &mut sink);
            }
        }
    }

    /// The rates of the parts that have one, round a site. They hold for any soil at its place.
    pub fn gather(&mut self, parts: &[Part], site: &Site, detail: Detail) {
        self.bins.clear();
        for part in parts {
            match part {
                Part::Area(area) => self.bins.add_area(site, &self.engine.tables.areas[*area], detail),
                Part::Points(points) => self.bins.add_points(site, points, detail),
                Part::Group(_) | Part::Fault(_) => {}
            }
        }
        self.bins.gather();
    }

    /// Adds what was last gathered to a curve, and to what it may be off by.
    pub fn read(&mut self, site: &Site, window: &Window, curve: &mut [f32], doubts: Option<&mut [f32]>) {
        self.bins.read(&site.site_params, window, curve, doubts);
    }
}
