//! A rectangle round some sites, and curves that are interpolated over it.

use crate::geo::{EARTH_RADIUS_KM, LonLat, Vector};
use crate::psha::ladder::Window;
use crate::psha::site::{Site, Soil};

/// Chebyshev's points along a side. They include its ends.
const MARKS: [f32; 5] = [-1.0, -std::f32::consts::FRAC_1_SQRT_2, 0.0, std::f32::consts::FRAC_1_SQRT_2, 1.0];
pub const NODES: usize = 25;
pub const CORNERS: [usize; 4] = [0, 4, 24, 20];

#[derive(Clone)]
pub struct Block {
    /// At its middle.
    pub centre: Site,
    /// Km east and north to its edges.
    pub half_km: [f64; 2],
    /// To its furthest site, which may be on the far side of the Earth.
    reach_km: f64,
}

impl Block {
    pub fn around<'a>(sites: impl Iterator<Item = &'a Site> + Clone, soil: Soil) -> Self {
        let at = |up: Vector| Site::on(LonLat::from_vector(up), soil);
        let rough = Self { centre: at(sites.clone().map(|site| site.up).sum()), half_km: [0.0; 2], reach_km: 0.0 };
        let places = sites.clone().map(|site| rough.km_to(&site.up));
        let [low, high] = places.fold([[f64::MAX; 2], [f64::MIN; 2]], |[low, high], [x, y]| {
            [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
        });
        let block = Self { centre: at(rough.place([0, 1].map(|axis| (low[axis] + high[axis]) / 2.0))), ..rough };
        let reach_km = sites.clone().map(|site| (site.up - block.centre.up).norm_squared()).fold(0.0, f64::max).sqrt()
            * EARTH_RADIUS_KM;
        let places = sites.map(|site| block.km_to(&site.up));
        Self {
            half_km: places.fold([1e-3; 2], |[x, y]: [f64; 2], own| [x.max(own[0].abs()), y.max(own[1].abs())]),
            reach_km,
            ..block
        }
    }

    /// East and north, on the plane that touches the Earth at the centre.
    #[inline]
    pub fn km_to(&self, unit: &Vector) -> [f64; 2] {
        let scale = EARTH_RADIUS_KM / unit.dot(&self.centre.up).max(1e-3);
        [unit.dot(&self.centre.east) * scale, unit.dot(&self.centre.north) * scale]
    }

    fn place(&self, [east, north]: [f64; 2]) -> Vector {
        self.centre.up + (self.centre.east * east + self.centre.north * north) / EARTH_RADIUS_KM
    }

    pub fn side_km(&self) -> f32 {
        (2.0 * self.half_km[0].max(self.half_km[1])).max(self.reach_km) as f32
    }

    pub fn radius_km(&self) -> f32 {
        self.half_km[0].hypot(self.half_km[1]).max(self.reach_km) as f32
    }

    /// Row by row.
    pub fn nodes(&self) -> [Site; NODES] {
        std::array::from_fn(|node| {
            let km = [self.half_km[0] * f64::from(MARKS[node % 5]), self.half_km[1] * f64::from(MARKS[node / 5])];
            Site::on(LonLat::from_vector(self.place(km)), self.centre.site_params)
        })
    }

    /// Each node's share in the value at a site.
    #[inline]
    pub fn weights(&self, site: &Site) -> [f32; NODES] {
        let km = self.km_to(&site.up);
        let [across, up] = [0, 1].map(|axis| {
            let [a, b, c, d, e] = MARKS.map(|mark| (km[axis] / self.half_km[axis]) as f32 - mark);
            [b * c * d * e, -2.0 * a * c * d * e, 2.0 * a * b * d * e, -2.0 * a * b * c * e, a * b * c * d]
        });
        std::array::from_fn(|node| across[node % 5] * up[node / 5])
    }

    /// Adds the curve at a site, from those at the nodes.
    pub fn interpolate(&self, curves: &[f32], site: &Site, window: &Window, sum: &mut [f32]) {
        let weights = self.weights(site);
        window.add(sum, curves, &std::array::from_fn::<_, NODES, _>(|node| (node * sum.len(), weights[node])));
    }
}

/// For each row and each column, the nodes and factors that make the last of Chebyshev's terms.
pub fn last_terms() -> impl Iterator<Item = [(usize, f32); 5]> {
    let factors = [0.125, -0.25, 0.25, -0.25, 0.125];
    let lines = (0..5).flat_map(|line| [(5 * line, 1), (line, 5)]);
    lines.map(move |(first, stride)| std::array::from_fn(|at| (first + at * stride, factors[at])))
}

/// Sets what curves that are interpolated from these may be off by: the last term, times `caution`.
pub fn misfit(curves: &[f32], caution: f32, window: &Window, misfit: &mut [f32]) {
    let (length, mut term) = (misfit.len(), vec![0.0; misfit.len()]);
    window.clear(misfit);
    for line in last_terms() {
        window.add(&mut term, curves, &line.map(|(node, factor)| (node * length, caution * factor)));
        for range in &window.0 {
            let pairs = misfit[range.clone()].iter_mut().zip(&mut term[range.clone()]);
            pairs.for_each(|(most, term)| *most = most.max(std::mem::take(term).abs()));
        }
    }
}

/// Two to four compact parts, or one for a single site.
pub fn quarters<'a>(own: &'a mut [u32], sites: &[Site], block: &Block) -> Vec<&'a mut [u32]> {
    let halves = |own: &'a mut [u32], axis: usize| {
        let direction = [block.centre.east, block.centre.north][axis];
        let (mut before, along) = (0, |site: u32| sites[site as usize].up.dot(&direction));

        for at in 0..own.len() {
            if along(own[at]) < 1e-9 {
                own.swap(before, at);
                before += 1;
            }
        }
        <[_; 2]>::from(own.split_at_mut(before))
    };
    let (longer, count) = (usize::from(block.half_km[1] > block.half_km[0]), own.len());
    let is_long = block.half_km[longer] > 1.5 * block.half_km[1 - longer];
    let halved = halves(own, longer).into_iter();
    let mut parts: Vec<_> =
        if is_long { halved.collect() } else { halved.flat_map(|own| halves(own, 1 - longer)).collect() };
    parts.retain(|own| !own.is_empty());
    // Many sites may be at one place.
    if parts.len() == 1 { parts.swap_remove(0).chunks_mut(count.div_ceil(2)).collect() } else { parts }
}
