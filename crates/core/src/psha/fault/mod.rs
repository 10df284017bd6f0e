//! The ruptures of a fault: for each magnitude, a patch that floats along it and down it.

mod band;
mod choice;
mod floating;
mod hypocentre;
mod predict;
mod surface;

use band::{Piece, Quad};
use choice::{Approach, Choice};
use floating::{DEEPER_KM, FloatingRuptureSet};
use surface::FaultSurface;

use super::refinement::Detail;
use super::region::{Kernels, Nearness, RegionModels};
use super::settings::{LEAST_MERGED_SIGMAS, Magnitudes, Settings};
use super::site::Site;
use super::traversal::SiteTraversal;
use crate::geo::EARTH_RADIUS_KM;
use crate::params::RuptureParams;
use crate::simd::Plain;
use crate::source::{FaultSource, Mfd};

/// Of an uneven fault, for a map and for a first guess.
const STRETCHES: usize = 24;
const ROUGH_STRETCHES: usize = 4;

/// Of a fault's length.
const NEARLY_WHOLE: f64 = 0.6;

/// Sites share stand-ins within so many times their distance of one another: on an even fault, and on an uneven one,
/// whose stretches leave one site's vectors nearly empty.
const WIDEST_SHARING: [f32; 2] = [2.0, 6.0];

pub struct FaultRuptures {
    surface: FaultSurface,
    rake: f64,
    width_km: f64,
    steps_in_depth: bool,
    sets: Vec<FloatingRuptureSet>,
    /// The same with fewer magnitudes. Empty where that is not safe.
    condensed: Vec<FloatingRuptureSet>,
    /// Enough for a first guess. Empty where those will do.
    rough: Vec<FloatingRuptureSet>,
}

impl FaultRuptures {
    /// None for a fault of no area. With `condenses`, fewer magnitudes may stand in for its own.
    pub fn new(
        fault: &FaultSource,
        mfd: &Mfd,
        condenses: bool,
        region: &RegionModels,
        settings: &Settings,
    ) -> Option<Self> {
        let surface = FaultSurface::new(&fault.edges)?;
        let sets = |mfd: &Mfd, stretches| FloatingRuptureSet::all(fault, &surface, mfd, stretches, region, settings);
        let (whole_km, widths) = (surface.length_km(), surface.widths_km());
        let mean_width_km = widths.iter().sum::<f64>() / widths.len() as f64;
        // As its ruptures come to fill the fault, the hazard beyond its ends rises quickly, and then stops.
        let nearly_fills = |mag: f64| {
            let (length_km, _) =
                fault.size.within(mag, fault.size.scaling.area_km2(mag, fault.rake), whole_km, mean_width_km);
            (NEARLY_WHOLE * whole_km..0.999 * whole_km).contains(&length_km)
        };
        let fewer = condenses.then(|| mfd.condensed(nearly_fills));
        Some(Self {
            rake: fault.rake,
            steps_in_depth: region.steps_in_depth(),
            width_km: widths.into_iter().fold(0.0, f64::max),
            sets: sets(mfd, STRETCHES),
            condensed: fewer.as_ref().map_or(Vec::new(), |fewer| sets(fewer, STRETCHES)),
            rough: if surface.is_even() { Vec::new() } else { sets(fewer.as_ref().unwrap_or(mfd), ROUGH_STRETCHES) },
            surface,
        })
    }

    /// Whether sites within `radius_km` of a centre are quicker summed together than each with its own stand-ins.
    pub fn suits_neighbours(&self, Nearness { km, blur_km }: Nearness, radius_km: f32) -> bool {
        radius_km <= (km - radius_km).max(0.0).hypot(blur_km) * WIDEST_SHARING[usize::from(!self.surface.is_even())]
    }

    /// Of a site so many km from it. Nearer the greatest distance, which ruptures count turns on their very size.
    pub fn is_well_within(&self, km: f32, region: &RegionModels) -> bool {
        f64::from(km).hypot(self.surface.bottom_km) < 0.4 * region.max_distance.greatest()
    }

    pub fn rupture_count(&self) -> u64 {
        self.sets.iter().map(|set| (set.starts.count * set.rows.count) as u64).sum()
    }

    /// For one of `count` rows that stand in for all.
    fn kernels<'a>(&self, set: &'a FloatingRuptureSet, row: usize, count: usize, region: &RegionModels) -> &'a Kernels {
        set.kernels[count + row].get_or_init(|| {
            let (surface, from) = (&self.surface, set.rows.stand_in(row, count));
            let (to, first_km) = (from + set.height, set.starts.run(0, set.starts.count).0);
            let (first_km, length_km) = match surface.is_even() {
                true => (0.0, surface.length_km()),
                false => (first_km, set.length_km),
            };
            // An even fault's are the same for every start, so it can afford more.
            let count = if surface.is_even() { 64 } else { 9 };
            let stations =
                || (0..count).map(|station| first_km + length_km * (f64::from(station) + 0.5) / f64::from(count));
            // As a scenario's: the dip is weighted by area, and the width is the area over the length.
            let sections = stations().map(|km| surface.section(km, from, to));
            let (dips, widths) = sections.fold((0.0, 0.0), |sums, (dip, km)| (sums.0 + dip * km, sums.1 + km));
            let rupture_params = RuptureParams {
                mag: set.mag,
                rake: self.rake,
                dip: dips / widths,
                ztor_km: stations().map(|km| surface.depth_km(km, from)).fold(f64::MAX, f64::min).max(0.0),
                width_km: widths / f64::from(count),
                hypo_depth_km: surface
                    .depth_km(first_km + length_km * set.hypocentre.along, set.hypocentre.down(from, to)),
            };
            Box::new(Kernels::new(region, rupture_params))
        })
    }

    /// A bound that costs little, in km along the ground.
    pub fn least_km(&self, site: &Site) -> f64 {
        (site.up - self.surface.centre).norm() * EARTH_RADIUS_KM - self.surface.radius_km
    }

    /// The depth that, with the km along the ground, makes up the distance from a place on the pieces' map.
    fn depth_km(&self, pieces: &[Piece], [east, north]: [f64; 2]) -> f64 {
        let squared = |quad: &Quad, shrink: f64| {
            let seen = quad.seen_from([Plain(east * shrink), Plain(north * shrink)]);
            seen.squared(Plain(seen.nearest.0.clamp(0.0, 1.0))).0
        };
        let solid = pieces.iter().map(|piece| squared(&piece.solid, piece.shrink)).fold(f64::MAX, f64::min);
        let shadow = pieces.iter().map(|piece| squared(&piece.shadow, 1.0)).fold(f64::MAX, f64::min);
        (solid - shadow).max(0.0).sqrt().max(self.surface.top_km)
    }

    /// From the whole fault's pieces, and their approaches.
    fn nearness(&self, pieces: &[Piece], approaches: &[Approach], region: &RegionModels) -> Nearness {
        let km = approaches.iter().map(|own| own.km).fold(f32::MAX, f32::min);
        // Over the deep part of a wide fault, shaking changes more slowly than its top would suggest.
        Nearness { km, blur_km: region.blur_km(self.depth_km(pieces, [0.0; 2])) }
    }

    /// The last of [`DEEPER_KM`] that holds for every site within `radius_km`.
    fn depth_class(&self, pieces: &[Piece], radius_km: f64) -> usize {
        let places = [[0.0, 0.0], [radius_km, 0.0], [-radius_km, 0.0], [0.0, radius_km], [0.0, -radius_km]];
        let depths = places[..if radius_km > 0.0 { 5 } else { 1 }].iter().map(|place| self.depth_km(pieces, *place));
        let deeper_km = depths.fold(f64::MAX, f64::min) - self.surface.top_km;
        DEEPER_KM[1..].partition_point(|own| *own <= deeper_km)
    }

    pub fn nearness_to(&self, site: &Site, region: &RegionModels) -> Nearness {
        let mut pieces = Vec::new();
        self.surface.seen_from(site).pieces([0.0, 0.5, 1.0], (0.0, self.surface.length_km()), true, &mut pieces);
        self.nearness(&pieces, &pieces.iter().map(Approach::of).collect::<Vec<_>>(), region)
    }

    pub fn traverse(&self, magnitudes: Magnitudes, traversal: &mut SiteTraversal) {
        let (site, region, surface) = (traversal.site, traversal.region, &self.surface);
        let neighbours = traversal.neighbours;
        let (radius_km, mut stand_ins) = (neighbours.map_or(0.0, |all| all.radius_km), Vec::new());
        if self.least_km(site) - f64::from(radius_km) > 1.1 * region.max_distance.greatest() {
            return;
        }
        let (view, mut whole, mut pieces) = (surface.seen_from(site), Vec::new(), Vec::new());
        view.pieces([0.0, 0.5, 1.0], (0.0, surface.length_km()), true, &mut whole);
        let approaches: Vec<Approach> = whole.iter().map(Approach::of).collect();
        let Nearness { km, blur_km } = self.nearness(&whole, &approaches, region);
        let nearest = (km - radius_km).max(0.0);
        let choices = match traversal.detail {
            Detail::Rough => [&self.rough, &self.condensed],
            _ if magnitudes == Magnitudes::Fewer && self.is_well_within(km + radius_km, region) => {
                [&self.condensed, &self.sets]
            }
            _ => [&self.sets; 2],
        };
        let sets = choices.into_iter().find(|sets| !sets.is_empty()).unwrap_or(&self.sets);
        // Without scatter a rupture is left out for good, so its bound must hold on a bent fault too.
        let is_estimated = traversal.truncation.sigmas >= LEAST_MERGED_SIGMAS;
        let class = if is_estimated { self.depth_class(&whole, radius_km.into()) } else { 0 };
        let depth_km = surface.top_km + DEEPER_KM[class];
        for set in sets.iter().filter(|set| f64::from(nearest) < 1.1 * set.max_km) {
            let estimator =
                set.envelopes[class].estimator(traversal, set.rate, depth_km, || self.kernels(set, 0, 1, region));
            if estimator.is_negligible(nearest) {
                continue;
            }
            stand_ins.clear();
            Choice::new(self, set, &estimator, &approaches, blur_km, radius_km, &mut stand_ins)
                .choose(0, set.starts.count);
            if !matches!(traversal.detail, Detail::For(_, budget) if budget.is_trial()) {
                self.predict(set, &mut stand_ins, &view, &mut pieces, traversal);
            }
        }
    }
}
