//! The parts of a source model that a block's sites still need, and the curves that they make.

use super::bins::Bins;
use super::block::Block;
use crate::geo::EARTH_RADIUS_KM;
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
use crate::psha::tables::Point;
use crate::psha::traversal::Scratch;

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

/// Those within reach of a block: the far ones, which may be smooth over it, and the near ones.
pub fn sorted(engine: &HazardEngine, parts: &[Part], block: &Block) -> [Vec<Part>; 2] {
    let (centre, radius_km, tables) = (&block.centre, block.radius_km(), &engine.tables.tables);
    let least_km = block.side_km() / WIDEST;
    let squared = |Nearness { km, blur_km }| (km - 0.8 * radius_km).max(0.0).powi(2) + blur_km.powi(2);
    let (mut sorted, mut points) = ([Vec::new(), Vec::new()], <[Vec<Point>; 5]>::default());
    let up: [f32; 3] = centre.up.cast::<f32>().into();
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
                let nearness = Nearness { km: km - table.extent_km, blur_km: table.blur_km };
                ((km - radius_km <= table.cut_km.end).then_some(nearness), part.clone())
            }
            Part::Points(own) => {
                for point in own {
                    let chord: f32 = point.place.iter().zip(up).map(|(own, up)| (own - up).powi(2)).sum();
                    let (table, km) = (&tables[point.table as usize], chord.sqrt() * EARTH_RADIUS_KM as f32);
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
        let HazardEngine { imts, poe, tables, .. } = self.engine;
        for part in parts {
            match part {
                Part::Group(group) | Part::Fault(group) => {
                    let mut sink = OnLadder { imts, window, poe, curve };
                    self.engine.traverse_one(*group, site, detail, Magnitudes::Fewer, &mut self.scratch, &mut sink);
                }
                Part::Area(area) => self.bins.add_area(site, &tables.areas[*area], detail),
                Part::Points(points) => self.bins.add_points(site, points),
            }
        }
        self.bins.empty_into(site, window, curve, (!matches!(detail, Detail::Rough)).then_some(doubts));
    }
}
