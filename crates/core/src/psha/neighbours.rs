//! A few sites near one another, which share the ruptures that stand in for a fault's. Each is a lane of the vectors.

use super::refinement::Goal;
use super::site::{Site, soil_class};

/// Batches are filled to a multiple of this with ruptures of no rate, so that no loop has a ragged end.
pub const PADDING: usize = 16;

pub const MOST_NEIGHBOURS: usize = 32;

pub struct Neighbours<'a> {
    pub sites: &'a [Site],
    /// Their count, padded with the last.
    pub lanes: usize,
    pub centre: &'a Site,
    pub radius_km: f32,
    /// East and north, on the flat map round the centre.
    pub offsets_km: [[f32; MOST_NEIGHBOURS]; 2],
    /// For each class of soil among them, the goals that are hardest to meet.
    pub goals: Vec<(usize, Vec<Goal>)>,
}

impl<'a> Neighbours<'a> {
    /// `goals` gives a site's by its number.
    pub fn new<'g>(sites: &'a [Site], centre: &'a Site, goals: impl Fn(usize) -> &'g [Goal]) -> Self {
        let (mut offsets_km, mut radius_km) = ([[0.0; MOST_NEIGHBOURS]; 2], 0f32);
        for lane in 0..MOST_NEIGHBOURS {
            let (east, north) = centre.locate(&sites[lane.min(sites.len() - 1)].up);
            (offsets_km[0][lane], offsets_km[1][lane]) = (east as f32, north as f32);
            radius_km = radius_km.max((east * east + north * north).sqrt() as f32);
        }
        let mut hardest: Vec<(usize, Vec<Goal>)> = Vec::new();
        for (at, class) in sites.iter().map(soil_class).enumerate() {
            match hardest.iter_mut().find(|own| own.0 == class) {
                Some((_, least)) => least.iter_mut().zip(goals(at)).for_each(|(least, own)| *least = least.harder(own)),
                None => hardest.push((class, goals(at).to_vec())),
            }
        }
        Self { sites, lanes: sites.len().next_multiple_of(PADDING), centre, radius_km, offsets_km, goals: hardest }
    }

    /// Those by which the stand-ins for one of them are chosen.
    pub fn goals_of(&self, site: &Site) -> &[Goal] {
        self.goals.iter().find(|own| own.0 == soil_class(site)).map_or(&[], |own| &own.1)
    }
}
