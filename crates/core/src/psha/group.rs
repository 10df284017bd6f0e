//! From sources to sets of ruptures. Point sources that differ only in place and rate become one set.

use std::collections::{BTreeSet, HashMap};
use std::sync::Arc;

use super::characteristic::CharacteristicFault;
use super::epicentres::{EpicentreTree, Unit, unit};
use super::fault::FaultRuptures;
use super::joint::{JointRuptures, Poissonian};
use super::point::{PointRuptureSet, lone};
use super::region::{Nearness, RegionModels};
use super::settings::{CONDENSED_WIDTH_KM, Magnitudes, Settings};
use super::site::{Compass, Site};
use super::traversal::SiteTraversal;
use crate::error::{Error, ErrorKind, Result};
use crate::geo::{Vector, arc_km};
use crate::source::{DistributedSource, Footprint, Mfd, SeismicSource, SourceGeometry, Variants};
use crate::tasks::par_map;

/// Up to so many point sources of a kind are kept apart, so that each has its own hazard curve.
const FEW_POINTS: usize = 12;
/// National models have some tens of thousands of sets.
const MOST_SETS: usize = 1_000_000;
/// Each set that is kept ready takes some kilobytes.
const MOST_KEPT: usize = 50_000;

pub struct Group {
    pub name: String,
    pub region: Arc<RegionModels>,
    /// Its places among the sources.
    pub members: Vec<usize>,
    pub variants: Option<Arc<Variants>>,
    body: Body,
    /// The epicentre of a lone point in a model so large that its models and envelopes cannot be kept for it.
    unkept: Option<Unit>,
}

type Sets = Vec<(Arc<EpicentreTree>, PointRuptureSet)>;

enum Body {
    Fault(Box<FaultRuptures>),
    Characteristic(Box<CharacteristicFault>),
    /// With the same for fewer magnitudes, which is empty where that is not safe.
    Distributed(Sets, Sets),
    Joint(Box<JointRuptures>),
}

impl Group {
    pub fn rupture_count(&self) -> u64 {
        match &self.body {
            Body::Fault(fault) => fault.rupture_count(),
            Body::Characteristic(whole) => whole.rupture_count(),
            Body::Joint(joint) => joint.rupture_count(),
            Body::Distributed(sets, _) => {
                sets.iter().map(|(tree, set)| (tree.len() * set.rupture_count()) as u64).sum()
            }
        }
    }

    pub fn fault(&self) -> Option<&FaultRuptures> {
        if let Body::Fault(fault) = &self.body { Some(fault) } else { None }
    }

    /// Whether it is a fault that is well within reach of every place within `radius_km` of the site.
    pub fn is_fault_near(&self, site: &Site, radius_km: f32) -> bool {
        self.fault()
            .is_some_and(|own| own.is_well_within(own.nearness_to(site, &self.region).km + radius_km, &self.region))
    }

    /// Those of its first magnitude.
    pub fn epicentres(&self) -> Option<&Arc<EpicentreTree>> {
        if let Body::Distributed(sets, _) = &self.body { sets.first().map(|own| &own.0) } else { None }
    }

    /// None if it is out of reach of every place within `radius_km` of the site.
    pub fn nearness_to(&self, site: &Site, radius_km: f32) -> Option<Nearness> {
        let reach_km = 1.1 * self.region.max_distance.greatest() as f32 + radius_km;
        let nearness = match &self.body {
            Body::Fault(fault) if fault.least_km(site) as f32 > reach_km => return None,
            Body::Fault(fault) => fault.nearness_to(site, &self.region),
            Body::Characteristic(whole) => whole.nearness_to(site, &self.region),
            Body::Joint(joint) => joint.nearness_to(site, radius_km, reach_km, &self.region)?,
            Body::Distributed(sets, _) => {
                let each = sets.iter().map(|(tree, set)| set.nearness_to(site, tree));
                each.reduce(|a, b| Nearness { km: a.km.min(b.km), blur_km: a.blur_km.min(b.blur_km) })?
            }
        };
        (nearness.km <= reach_km).then_some(nearness)
    }

    pub fn traverse(&self, magnitudes: Magnitudes, traversal: &mut SiteTraversal) {
        match &self.body {
            Body::Fault(fault) => fault.traverse(magnitudes, traversal),
            Body::Characteristic(whole) => whole.traverse(traversal),
            Body::Joint(joint) => joint.traverse(magnitudes, traversal),
            Body::Distributed(_, fewer) if magnitudes == Magnitudes::Fewer && !fewer.is_empty() => {
                fewer.iter().for_each(|(tree, set)| set.traverse(tree, traversal))
            }
            Body::Distributed(sets, _) => match self.unkept.map(|own| Compass::at(traversal.site).site_from(own)) {
                Some(place) => lone::traverse(sets, place, traversal),
                None => sets.iter().for_each(|(tree, set)| set.traverse(tree, traversal)),
            },
        }
    }
}

impl Poissonian for Group {
    fn rupture_count(&self) -> u64 {
        self.rupture_count()
    }

    fn nearness_to(&self, site: &Site, radius_km: f32) -> Option<Nearness> {
        self.nearness_to(site, radius_km)
    }

    fn traverse(&self, magnitudes: Magnitudes, traversal: &mut SiteTraversal) {
        self.traverse(magnitudes, traversal);
    }
}

pub fn gather(sources: &[SeismicSource], regions: &[Arc<RegionModels>], settings: &Settings) -> Result<Vec<Group>> {
    let (mut kinds, mut known): (Vec<Vec<usize>>, HashMap<String, usize>) = Default::default();
    let mut last = None;
    for (at, source) in sources.iter().enumerate().filter(|(_, source)| source.mfd.rate() > 0.0) {
        let index = match &source.shape {
            SourceGeometry::Distributed(Footprint::Point(_), distributed) => {
                let own = (&source.region, distributed, source.variants.as_ref().map(Arc::as_ptr));
                let same = last.filter(|(other, _)| *other == own).map(|(_, index)| index);
                last.insert((own, same.unwrap_or_else(|| *known.entry(format!("{own:?}")).or_insert(kinds.len())))).1
            }
            _ => kinds.len(),
        };
        kinds.resize(kinds.len().max(index + 1), Vec::new());
        kinds[index].push(at);
    }
    let members: Vec<&[usize]> =
        kinds.iter().flat_map(|kind| kind.chunks(if kind.len() > FEW_POINTS { kind.len() } else { 1 })).collect();
    let sets: usize = members.iter().map(|members| sets_of(&sources[members[0]])).sum();
    if sets > MOST_SETS {
        return Err(Error::new(
            ErrorKind::TooLarge,
            format!("the sources make {sets} kinds of rupture, and the limit is {MOST_SETS}"),
            "use wider bins of magnitude, fewer depths or nodal planes, or only the sources near the sites",
        ));
    }
    let count = |shape: &SourceGeometry| if let SourceGeometry::Listed(list) = shape { list.ruptures.len() } else { 0 };
    let listed: usize = sources.iter().flat_map(|source| source.shape.each()).map(count).sum();
    let group = |members: &&[usize]| {
        let first = &sources[members[0]];
        let region = regions.iter().find(|region| region.logic_tree.name == first.region)?.clone();
        let name = match members.len() {
            1 => first.name.clone(),
            count => format!("{} ({count} points)", first.name),
        };
        let own: Vec<&SeismicSource> = members.iter().map(|at| &sources[*at]).collect();
        let body = body(&own, listed, &region, settings).map_err(|e| e.about(&format!("source `{}`", first.name)));
        let unkept = match &first.shape {
            SourceGeometry::Distributed(Footprint::Point(place), _) if members.len() == 1 && sets > MOST_KEPT => {
                Some(unit(place.unit_vector()))
            }
            _ => None,
        };
        Some(body.map(|body| Group {
            name,
            region,
            members: members.to_vec(),
            variants: first.variants.clone(),
            body,
            unkept,
        }))
    };
    par_map(&members, group).into_iter().flatten().collect()
}

fn sets_of(source: &SeismicSource) -> usize {
    let each = if let SourceGeometry::Distributed(_, distributed) = &source.shape {
        distributed.depths.len() * distributed.nodal_planes.len()
    } else {
        1
    };
    source.mfd.0.len() * each
}

/// The whole model lists `listed` ruptures one by one.
fn body(members: &[&SeismicSource], listed: usize, region: &Arc<RegionModels>, settings: &Settings) -> Result<Body> {
    let SeismicSource { mfd, shape, .. } = members[0];
    Ok(match shape {
        SourceGeometry::Fault(fault) => {
            let flat = || Error::invalid("its surface has no area", "check its trace and depths");
            Body::Fault(
                FaultRuptures::new(fault, mfd, region.condenses(settings), region, settings).ok_or_else(flat)?.into(),
            )
        }
        SourceGeometry::Characteristic { surface, rake } => {
            Body::Characteristic(CharacteristicFault::new(surface, *rake, mfd, region).into())
        }
        SourceGeometry::Distributed(Footprint::Area(area), distributed) => {
            let shallowest = distributed.depths.iter().map(|(_, depth)| *depth).fold(f64::MAX, f64::min);
            let within = within(mfd.0.iter().map(|own| own.0), distributed, region, settings);
            let spacing_km = settings.spacing_km * (shallowest / 10.0).max(1.5);
            let Some(tree) = EpicentreTree::over(area, spacing_km, within)?.map(Arc::new) else {
                return Ok(Body::Distributed(Vec::new(), Vec::new()));
            };
            let sets = |mfd: &Mfd| {
                let bins = mfd.0.iter().filter(|(_, rate)| *rate > 0.0).map(|(mag, rate)| (*mag, rate * tree.share));
                let sets = bins.flat_map(|bin| PointRuptureSet::all(distributed, bin, tree.width_km, region));
                sets.map(|set| (tree.clone(), set)).collect()
            };
            let condenses = region.condenses(settings) && tree.width_km > CONDENSED_WIDTH_KM;
            Body::Distributed(sets(mfd), if condenses { sets(&mfd.condensed(|_| false)) } else { Vec::new() })
        }
        SourceGeometry::Distributed(Footprint::Point(_), distributed) => {
            Body::Distributed(points(members, distributed, region, settings), Vec::new())
        }
        SourceGeometry::Listed(_) | SourceGeometry::Group(_) => {
            let ordinary = |sources: &[SeismicSource]| {
                let groups = gather(sources, std::slice::from_ref(region), settings)?;
                Ok(groups.into_iter().map(|group| Box::new(group) as Box<dyn Poissonian>).collect())
            };
            Body::Joint(JointRuptures::new(members[0], listed, region, settings, &ordinary)?.into())
        }
    })
}

/// The circle beyond which no epicentre of these magnitudes is felt at any site. None where the sites may be anywhere.
fn within(
    mags: impl Iterator<Item = f64>,
    distributed: &DistributedSource,
    region: &RegionModels,
    settings: &Settings,
) -> Option<(Vector, f64)> {
    let (centre, km) = settings.sites?;
    let sets = mags.flat_map(|mag| PointRuptureSet::all(distributed, (mag, 1.0), 0.0, region));
    Some((centre, km + 1.05 * f64::from(sets.map(|set| set.cut_km.end).fold(0.0, f32::max))))
}

/// One tree of epicentres for each magnitude, or the last one again where the points' shares of the rate are the same.
fn points(
    members: &[&SeismicSource],
    distributed: &DistributedSource,
    region: &RegionModels,
    settings: &Settings,
) -> Sets {
    let key = |mag: f64| (mag * 1e6).round() as i64;
    let mut mags = BTreeSet::new();
    for alike in members.chunk_by(|a, b| a.mfd.0.iter().map(|own| own.0).eq(b.mfd.0.iter().map(|own| own.0))) {
        mags.extend(alike[0].mfd.0.iter().map(|own| key(own.0)));
    }
    let within = within(mags.iter().map(|mag| *mag as f64 / 1e6), distributed, region, settings);
    let near = |source: &&SeismicSource| match source.shape {
        SourceGeometry::Distributed(Footprint::Point(place), _) => {
            Some(place).filter(|own| within.is_none_or(|(centre, km)| arc_km((own.unit_vector() - centre).norm()) < km))
        }
        _ => None,
    };
    let near: Vec<_> = members.iter().filter_map(|source| Some((near(source)?, &source.mfd.0))).collect();
    let (mut sets, mut last) = (Vec::new(), None::<(Vec<_>, Arc<EpicentreTree>)>);
    for mag in mags {
        let rate = |bins: &[(f64, f64)]| {
            bins.iter().filter(|own| (own.0 * 1e6 - mag as f64).abs() <= 0.5).map(|own| own.1).sum::<f64>()
        };
        let mut places: Vec<_> =
            near.iter().map(|(place, bins)| (*place, rate(bins))).filter(|own| own.1 > 0.0).collect();
        if places.is_empty() {
            continue;
        }
        let rate: f64 = places.iter().map(|(_, rate)| rate).sum();
        places.iter_mut().for_each(|(_, own)| *own /= rate);
        let is_same = |(before, _): &(Vec<(_, f64)>, _)| {
            before.len() == places.len()
                && before.iter().zip(&places).all(|(a, b)| a.0 == b.0 && (a.1 / b.1 - 1.0).abs() < 1e-6)
        };
        let epicentres =
            last.filter(is_same).map_or_else(|| Arc::new(EpicentreTree::new(&places)), |(_, epicentres)| epicentres);
        let own = PointRuptureSet::all(distributed, (mag as f64 / 1e6, rate), 0.0, region);
        sets.extend(own.into_iter().map(|set| (epicentres.clone(), set)));
        last = Some((places, epicentres));
    }
    sets
}
