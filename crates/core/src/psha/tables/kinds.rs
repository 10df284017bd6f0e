//! Sources as sums of a few kinds. A kind is a source but for its place, its rate and the way that it is turned.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use crate::psha::group::Group;
use crate::psha::region::RegionModels;
use crate::source::{DistributedSource, Footprint, Mfd, SeismicSource, SourceGeometry};

/// Points whose layer so many share are a kind as they are. The others are shared out between even depths.
const COMMON: usize = 200;
/// Between those depths, in asinh(km / 4).
const DEPTH_STEP: f64 = 0.07;
/// Between the b-values that a point's own is shared out to.
const B_STEP: f64 = 0.025;
/// Distributions that differ by less in every bin are one. Files round their rates.
const SAME_SHARE: f64 = 0.002;
/// So many rare layers, areas, or distributions over the same magnitudes, are each a kind as they are.
const FEW: usize = 24;
const MOST_SHAPES: usize = 2000;

pub struct Kind {
    pub region: Arc<RegionModels>,
    /// Its strikes are counted from the first.
    pub layer: DistributedSource,
    pub mfd: Mfd,
}

/// A part of a source.
#[derive(Clone, Copy)]
pub struct Term {
    pub source: usize,
    pub kind: usize,
    /// Times the kind's own.
    pub rate: f64,
    pub strike: f64,
}

/// The number of a distribution's bins, and the bits of the last.
type Span = (usize, u64);

#[derive(Default)]
pub struct Kinds {
    pub all: Vec<Kind>,
    /// For each group. Empty for one that is not such a sum.
    pub terms: Vec<Vec<Term>>,
    layers: HashMap<String, usize>,
    /// Distributions of magnitude, and the spans that have too many.
    shapes: HashMap<Span, Vec<(usize, Mfd)>>,
    varied: HashSet<Span>,
    shape_count: usize,
    /// By layer, shape, and steps of the b-value from the shape's.
    known: HashMap<(usize, usize, i32), usize>,
    /// Kinds of one magnitude, by layer and its millionths.
    single: HashMap<(usize, i64), usize>,
}

/// With its strikes counted from the first, which is given too.
fn turned(source: &SeismicSource) -> Option<(DistributedSource, f64)> {
    let SourceGeometry::Distributed(_, layer) = &source.shape else { return None };
    let (mut layer, first) = (layer.clone(), layer.nodal_planes.iter().find_map(|own| own.1.strike).unwrap_or(0.0));
    for strike in layer.nodal_planes.iter_mut().filter_map(|own| own.1.strike.as_mut()) {
        *strike = ((*strike - first).rem_euclid(360.0) * 1e3).round() / 1e3;
    }
    Some((layer, first))
}

/// Layers of one depth each, with their weights.
fn at_even_depths(layer: &DistributedSource) -> Vec<(f64, DistributedSource)> {
    let depth = |step: f64| (4.0 * (step * DEPTH_STEP).sinh()).clamp(layer.top_km, layer.bottom_km);
    let around = |(weight, km, share_down): (f64, f64, f64)| {
        let below = ((km / 4.0).asinh() / DEPTH_STEP).floor();
        let (low, high) = (depth(below), depth(below + 1.0));
        let share = ((km - low) / (high - low).max(1e-9)).clamp(0.0, 1.0);
        [(weight * (1.0 - share), low, share_down), (weight * share, high, share_down)]
    };
    let single = |(weight, km, share_down)| {
        let shares_down = if share_down == 0.5 { Vec::new() } else { vec![share_down] };
        (weight, DistributedSource { depths: vec![(1.0, km)], shares_down, ..layer.clone() })
    };
    layer.hypocentres().flat_map(around).filter(|own| own.0 > 0.0).map(single).collect()
}

/// The factor, and the rise of the b-value, that make `own` of `shape`.
fn tilt(own: &Mfd, shape: &Mfd) -> Option<(f64, f64)> {
    let ((first, rate), bins) = (own.0[0], || own.0.iter().zip(&shape.0));
    let factor = rate / shape.0[0].1;
    let is_near = |got: f64, expected: f64| (got - expected).abs() <= SAME_SHARE * expected;
    if bins().any(|(a, b)| a.0 != b.0) {
        return None;
    }
    if bins().all(|(a, b)| is_near(a.1, factor * b.1)) {
        return Some((factor, 0.0));
    }
    let (a, b) = bins().nth(own.0.len() * 2 / 3)?;
    let rise = (factor * b.1 / a.1).log10() / (a.0 - first);
    let fits = rise.abs() < 2.0 && bins().all(|(a, b)| is_near(a.1, factor * b.1 * 10f64.powf(rise * (first - a.0))));
    fits.then_some((factor, rise))
}

impl Kinds {
    pub fn of(groups: &[Group], sources: &[SeismicSource]) -> Self {
        let first = Self::with(HashSet::new(), groups, sources);
        // The shapes that came before there proved to be too many are not worth their own tables.
        if first.varied.is_empty() { first } else { Self::with(first.varied, groups, sources) }
    }

    fn with(varied: HashSet<Span>, groups: &[Group], sources: &[SeismicSource]) -> Self {
        let name = |group: &Group, layer: &DistributedSource| format!("{} {layer:?}", group.region.logic_tree.name);
        let mut counts = HashMap::<String, usize>::new();
        let layers: Vec<_> =
            groups.iter().map(|group| group.epicentres().and_then(|_| turned(&sources[group.members[0]]))).collect();
        for (group, (layer, _)) in groups.iter().zip(&layers).filter_map(|(group, own)| Some((group, own.as_ref()?))) {
            *counts.entry(name(group, layer)).or_default() += group.members.len();
        }
        let has_many_rare = counts.values().filter(|count| **count < COMMON).count() > FEW;
        let has_many_areas =
            groups.iter().filter(|group| group.epicentres().is_some_and(|own| own.width_km > 0.0)).count() > FEW;
        let mut kinds = Self { varied, ..Self::default() };
        for (group, layer) in groups.iter().zip(layers) {
            let terms = layer.and_then(|(layer, strike)| {
                let is_point =
                    matches!(sources[group.members[0]].shape, SourceGeometry::Distributed(Footprint::Point(_), _));
                let is_rare = is_point
                    && has_many_rare
                    && counts[&name(group, &layer)] < COMMON
                    && !group.region.steps_in_depth();
                let mut terms = Vec::new();
                for (weight, layer) in if is_rare { at_even_depths(&layer) } else { vec![(1.0, layer)] } {
                    let count = kinds.layers.len();
                    let number = *kinds.layers.entry(name(group, &layer)).or_insert(count);
                    for &source in &group.members {
                        for (kind, rate) in kinds.shared_out(
                            &sources[source].mfd,
                            (number, &layer),
                            group,
                            is_point || has_many_areas,
                        )? {
                            terms.push(Term { source, kind, rate: weight * rate, strike });
                        }
                    }
                }
                Some(terms)
            });
            kinds.terms.push(terms.unwrap_or_default());
        }
        kinds
    }

    /// Where distributions have too many shapes, each of their magnitudes is a kind.
    fn by_magnitude(
        &mut self,
        mfd: &Mfd,
        (number, layer): (usize, &DistributedSource),
        group: &Group,
    ) -> Vec<(usize, f64)> {
        let kind = |&(mag, rate): &(f64, f64)| {
            let kind = *self.single.entry((number, (mag * 1e6).round() as i64)).or_insert(self.all.len());
            if kind == self.all.len() {
                self.all.push(Kind { region: group.region.clone(), layer: layer.clone(), mfd: Mfd(vec![(mag, 1.0)]) });
            }
            (kind, rate)
        };
        mfd.0.iter().map(kind).collect()
    }

    /// Mostly one kind or two, each with its factor. `tilts` allows the two.
    fn shared_out(
        &mut self,
        mfd: &Mfd,
        (number, layer): (usize, &DistributedSource),
        group: &Group,
        tilts: bool,
    ) -> Option<Vec<(usize, f64)>> {
        let trimmed = mfd
            .0
            .iter()
            .any(|bin| bin.1 <= 0.0)
            .then(|| Mfd(mfd.0.iter().copied().filter(|bin| bin.1 > 0.0).collect()));
        let mfd = trimmed.as_ref().unwrap_or(mfd);
        let span = (mfd.0.len(), mfd.0.last()?.0.to_bits());
        let shapes = self.shapes.entry(span).or_default();
        let fit = |(at, (_, shape)): (usize, &(usize, Mfd))| {
            tilt(mfd, shape).filter(|own| tilts || own.1 == 0.0).map(|own| (at, own))
        };
        let (at, (factor, rise)) = match shapes.iter().enumerate().find_map(fit) {
            Some(found) => found,
            None if shapes.len() >= FEW || self.shape_count >= MOST_SHAPES || self.varied.contains(&span) => {
                self.varied.insert(span);
                return Some(self.by_magnitude(mfd, (number, layer), group));
            }
            None => {
                shapes
                    .push((self.shape_count, Mfd(mfd.0.iter().map(|(mag, rate)| (*mag, rate / mfd.rate())).collect())));
                self.shape_count += 1;
                (shapes.len() - 1, (mfd.rate(), 0.0))
            }
        };
        let ((shape_number, shape), below) = (&shapes[at], (rise / B_STEP).floor());
        let steps = [(below, below + 1.0 - rise / B_STEP), (below + 1.0, rise / B_STEP - below)];
        let kind = |(step, share): (f64, f64)| {
            let kind = *self.known.entry((number, *shape_number, step as i32)).or_insert(self.all.len());
            if kind == self.all.len() {
                let bin = |&(mag, rate): &(f64, f64)| (mag, rate * 10f64.powf(step * B_STEP * (shape.0[0].0 - mag)));
                let mfd = Mfd(shape.0.iter().map(bin).collect());
                self.all.push(Kind { region: group.region.clone(), layer: layer.clone(), mfd });
            }
            (kind, factor * share)
        };
        Some(steps.into_iter().filter(|own| own.1 > 0.0).map(kind).collect())
    }
}
