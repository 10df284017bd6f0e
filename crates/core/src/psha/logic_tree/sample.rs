//! The paths that stand for a logic tree: all of them where they are few, and otherwise a seeded sample.

use std::collections::HashMap;
use std::sync::Arc;

use crate::psha::group::Group;
use crate::psha::region::RegionModels;
use crate::source::{BranchSet, Turn, Variants};

/// A sample of so many puts a quantile's level within about 1 %.
const MOST_PATHS: usize = 2048;
const SEED: u64 = 1984;

/// The paths that have a source, each with the number of times that it has it.
pub type Class = Vec<(u32, f32)>;
/// For each set of branches, the one that a path takes. None where it does not come to that set.
type Route = Vec<Option<u32>>;

pub struct Paths {
    /// Whether they are a sample.
    pub is_sample: bool,
    /// For each measure, for each path. They add up to one.
    pub(in crate::psha) weights: Vec<Vec<f64>>,
    pub(in crate::psha) regions: Vec<Forks>,
    pub(in crate::psha) classes: Vec<Class>,
    /// For each of the engine's groups.
    pub(in crate::psha) groups: Vec<Member>,
}

/// A region's models as the tree has them: the parts of a mixture are one fork.
pub struct Forks {
    /// For each of its branches.
    pub of_branch: Vec<usize>,
    /// For each fork, for each measure.
    pub weights: Vec<Vec<f64>>,
    /// The one that each path takes.
    pub taken: Vec<u32>,
}

pub struct Member {
    pub region: usize,
    /// Each of its variants that a path has, by its place among them, with its class.
    pub classes: Arc<[(usize, usize)]>,
}

impl Forks {
    fn of(region: &RegionModels) -> Self {
        let (mut of_branch, mut weights) = (Vec::new(), Vec::<Vec<f64>>::new());
        for branch in &region.logic_tree.branches {
            match weights.last_mut().filter(|_| branch.continues_mixture) {
                Some(sums) => sums.iter_mut().zip(&branch.weights).for_each(|(sum, own)| *sum += own),
                None => weights.push(branch.weights.clone()),
            }
            of_branch.push(weights.len() - 1);
        }
        Self { of_branch, weights, taken: Vec::new() }
    }

    /// By their mean weights over the measures.
    fn set(&self) -> BranchSet {
        let mean = |own: &Vec<f64>| own.iter().sum::<f64>() / own.len() as f64;
        BranchSet { weights: self.weights.iter().map(mean).collect(), after: Vec::new() }
    }
}

impl Paths {
    /// `regions` are all that the tree has, even those whose sources are out of reach.
    pub(in crate::psha) fn new(groups: &[Group], regions: &[Arc<RegionModels>], imts: usize) -> Self {
        let mut forks: Vec<Forks> = regions.iter().map(|region| Forks::of(region)).collect();
        let (mut sets, mut firsts): (Vec<_>, _) = (forks.iter().map(Forks::set).collect(), HashMap::new());
        for Variants { tree, .. } in groups.iter().filter_map(|group| group.variants.as_deref()) {
            firsts.entry(tree.as_ptr()).or_insert_with(|| {
                let first = sets.len();
                let after = |set: &BranchSet| set.after.iter().map(|(set, branch)| (first + set, *branch)).collect();
                sets.extend(tree.iter().map(|set| BranchSet { weights: set.weights.clone(), after: after(set) }));
                first
            });
        }
        let all = every_route(&sets);
        let (is_sample, routes) = (all.is_none(), all.unwrap_or_else(|| sampled_routes(&sets)));
        for (at, forks) in forks.iter_mut().enumerate() {
            forks.taken = routes.iter().map(|(_, route)| route[at].unwrap_or(0)).collect();
        }
        let weights = (0..imts).map(|imt| {
            let own = |(path, (weight, _)): (usize, &(f64, Route))| {
                let taken = forks.iter().zip(&sets).map(|(forks, set)| (forks, set, forks.taken[path] as usize));
                taken.fold(*weight, |weight, (forks, set, at)| weight * forks.weights[at][imt] / set.weights[at])
            };
            let weights: Vec<f64> = routes.iter().enumerate().map(own).collect();
            let sum: f64 = weights.iter().sum();
            weights.into_iter().map(|weight| weight / sum).collect()
        });
        let mut classes = Classes::default();
        let everywhere: Arc<[_]> = [(0, classes.number((0..routes.len() as u32).map(|at| (at, 1.0)).collect()))].into();
        let mut known = HashMap::new();
        let member = |group: &Group| Member {
            region: regions.iter().position(|own| Arc::ptr_eq(own, &group.region)).expect("it is one of them"),
            classes: group.variants.as_ref().map_or(everywhere.clone(), |variants| {
                let first = firsts[&variants.tree.as_ptr()];
                Arc::clone(known.entry(Arc::as_ptr(variants)).or_insert_with(|| classes.of(variants, first, &routes)))
            }),
        };
        let groups = groups.iter().map(member).collect();
        Self { is_sample, weights: weights.collect(), regions: forks, classes: classes.all, groups }
    }

    pub fn count(&self) -> usize {
        self.weights[0].len()
    }
}

/// Sources that are on the same paths are summed before they are dealt out to them.
#[derive(Default)]
struct Classes {
    all: Vec<Class>,
    numbers: HashMap<Vec<(u32, u32)>, usize>,
}

impl Classes {
    fn number(&mut self, class: Class) -> usize {
        let key = class.iter().map(|(path, copies)| (*path, copies.to_bits())).collect();
        *self.numbers.entry(key).or_insert_with(|| {
            self.all.push(class);
            self.all.len() - 1
        })
    }

    /// `first` is where the variants' own tree starts among all the sets.
    fn of(&mut self, variants: &Variants, first: usize, routes: &[(f64, Route)]) -> Arc<[(usize, usize)]> {
        let places: HashMap<&[Turn], usize> = variants.each.iter().map(|own| &own.turns[..]).zip(0..).collect();
        let (mut classes, mut turns) = (vec![Class::new(); variants.each.len()], Vec::new());
        for (path, (_, route)) in routes.iter().enumerate() {
            let taken = |set: usize| route[first + set].map(|branch| (set, branch as usize));
            let copies = variants.brought_by.iter().filter(|turn| taken(turn.0) == Some(**turn)).count();
            turns.clear();
            turns.extend(variants.changed_by.iter().filter_map(|set| taken(*set)));
            if let Some(&at) = places.get(&turns[..]).filter(|_| copies > 0) {
                classes[at].push((path as u32, copies as f32));
            }
        }
        let present = classes.into_iter().enumerate().filter(|(_, class)| !class.is_empty());
        present.map(|(at, class)| (at, self.number(class))).collect()
    }
}

fn comes_to(set: &BranchSet, route: &Route) -> bool {
    set.after.is_empty() || set.after.iter().any(|&(set, branch)| route[set] == Some(branch as u32))
}

/// With their weights. None where there are too many.
fn every_route(sets: &[BranchSet]) -> Option<Vec<(f64, Route)>> {
    let mut routes = vec![(1.0, Route::new())];
    for set in sets {
        let mut longer = Vec::new();
        for (weight, route) in &routes {
            let taking = |branch: Option<u32>| [&route[..], &[branch]].concat();
            match comes_to(set, route) {
                false => longer.push((*weight, taking(None))),
                true => {
                    let branches = (0..).zip(&set.weights).filter(|(_, own)| **own > 0.0);
                    longer.extend(branches.map(|(branch, own)| (weight * own, taking(Some(branch)))))
                }
            }
            if longer.len() > MOST_PATHS {
                return None;
            }
        }
        routes = longer;
    }
    Some(routes)
}

/// A Latin hypercube (McKay et al. 1979): each branch is on as many paths as its weight calls for.
fn sampled_routes(sets: &[BranchSet]) -> Vec<(f64, Route)> {
    let (mut routes, mut random) = (vec![(1.0, Route::new()); MOST_PATHS], fastrand::Rng::with_seed(SEED));
    for set in sets {
        let mut coming: Vec<usize> = (0..MOST_PATHS).filter(|path| comes_to(set, &routes[*path].1)).collect();
        routes.iter_mut().for_each(|(_, route)| route.push(None));
        random.shuffle(&mut coming);
        let (start, last) = (random.f64(), set.weights.iter().rposition(|weight| *weight > 0.0).unwrap_or(0));
        let (mut branch, mut below) = (0, set.weights[0]);
        for (rank, path) in coming.iter().enumerate() {
            while below <= (rank as f64 + start) / coming.len() as f64 && branch < last {
                branch += 1;
                below += set.weights[branch];
            }
            *routes[*path].1.last_mut().expect("it was just added") = Some(branch as u32);
        }
    }
    routes
}
