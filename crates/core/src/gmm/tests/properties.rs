//! What the engines rely on, in every model.

use proptest::prelude::*;

use super::*;
use crate::params::{Param, RuptureParams};
use crate::simd::Interval;
use crate::testing::seeded;

const ANTIPODE_KM: f32 = 20_015.0;

#[test]
fn predictions_are_finite_at_the_extremes() {
    for (imts, model) in variants() {
        let about = model.description();
        let distances = [0.0, *about.distances_km.start() as f32, *about.distances_km.end() as f32, ANTIPODE_KM];
        let vs30s = [50.0, about.vs30s.start().max(50.0) as f32, about.vs30s.end().min(5000.0) as f32, 5000.0];
        let mut sites: Vec<_> = distances.iter().flat_map(|&km| vs30s.map(|vs30| site_at(km, vs30))).collect();
        let others = |site: &GmmInput<f32>| GmmInput {
            rx: -site.rx,
            z1pt0: 0.0,
            z2pt5: 0.0,
            backarc: 1.0,
            xvf: -site.rx,
            ..*site
        };
        sites.extend(sites.iter().map(others).collect::<Vec<_>>());
        for imt in imts.iter().copied() {
            let predictor = model.predictor(imt).unwrap();
            for mag in [1.0, *about.magnitudes.start(), 350.0 / 62.0, *about.magnitudes.end(), 10.0] {
                let (shallow, deep) = (RuptureParams::point(mag, 90.0, 0.0), RuptureParams::point(mag, -90.0, 700.0));
                for rupture in [
                    shallow,
                    deep,
                    RuptureParams { dip: 30.0, ..shallow },
                    RuptureParams { dip: 1.0, width_km: 300.0, ..shallow },
                ] {
                    let kernel = predictor.prepare(&rupture);
                    for (site, fast) in sites.iter().zip(evaluate(&*kernel, &sites)) {
                        let finite = fast.iter().chain(&plain(&*kernel, site)).all(|value| value.is_finite());
                        assert!(finite, "{} {imt}: {fast:?} for {rupture:?} at {site:?}", about.name);
                    }
                }
            }
        }
    }
}

/// The engines work out only what a model says it needs.
#[test]
fn a_model_needs_exactly_what_it_reads() {
    type Change = fn(&mut RuptureParams, &mut GmmInput<f32>);
    let changes: [(Param, Change); 19] = [
        (Param::Rake, |rupture, _| rupture.rake = -90.0),
        (Param::Dip, |rupture, _| rupture.dip = 80.0),
        (Param::Ztor, |rupture, _| rupture.ztor_km = 6.0),
        (Param::Width, |rupture, _| rupture.width_km = 9.0),
        (Param::HypoDepth, |rupture, _| rupture.hypo_depth_km = 50.0),
        (Param::Rrup, |_, site| site.rrup = 19.0),
        (Param::Rjb, |_, site| site.rjb = 1.0),
        (Param::Rx, |_, site| site.rx = 2.0),
        (Param::Ry0, |_, site| site.ry0 = 9.0),
        (Param::Repi, |_, site| site.repi = 30.0),
        (Param::Rhypo, |_, site| site.rhypo = 30.0),
        (Param::Vs30, |_, site| site.vs30 = 900.0),
        (Param::Z1pt0, |_, site| site.z1pt0 = 900.0),
        (Param::Z2pt5, |_, site| site.z2pt5 = 6.0),
        (Param::Xvf, |_, site| site.xvf = -60.0),
        (Param::Region, |_, site| site.region = 2.0),
        (Param::Slope, |_, site| site.slope = 0.1),
        (Param::Geology, |_, site| site.geology = 7.0),
        (Param::T0, |_, site| site.t0 = 2.0),
    ];
    let rupture = RuptureParams { mag: 7.0, rake: 90.0, dip: 40.0, ztor_km: 2.0, width_km: 20.0, hypo_depth_km: 12.0 };
    // Some terms act only on shallow or deep ruptures, near or far, or at short or long periods.
    let ruptures = [
        rupture,
        RuptureParams { ztor_km: 40.0, hypo_depth_km: 70.0, ..rupture },
        RuptureParams { mag: 6.0, rake: 0.0, hypo_depth_km: 5.0, ..rupture },
    ];
    let sites = [GmmInput { rjb: 4.0, ..site_at(14.0, 250.0) }, site_at(150.0, 250.0)];
    for (imts, model) in variants() {
        let imts = [imts[0], Imt::Sa(0.2), Imt::Sa(1.0), Imt::Sa(3.0)];
        let predictors: Vec<_> = imts.into_iter().filter_map(|imt| model.predictor(imt).ok()).collect();
        for (input, change) in changes {
            let reads = |predictor: &dyn Predictor, (mut rupture, mut site): (RuptureParams, GmmInput<f32>)| {
                let before = plain(&*predictor.prepare(&rupture), &site);
                change(&mut rupture, &mut site);
                plain(&*predictor.prepare(&rupture), &site) != before
            };
            let mut cases = ruptures.iter().flat_map(|rupture| sites.map(|site| (*rupture, site)));
            let read = cases.any(|case| predictors.iter().any(|predictor| reads(&**predictor, case)));
            assert_eq!(model.description().needs.contains(&input), read, "{} {input:?}", model.description().name);
        }
    }
}

/// Faults' magnitudes are condensed wherever no step is declared.
#[test]
fn predictions_jump_in_magnitude_only_where_declared() {
    for (imts, model) in variants().iter().filter(|(_, model)| !model.description().steps_in_magnitude) {
        for imt in some(imts) {
            let (predictor, site) = (model.predictor(imt).unwrap(), site_at(20.0, 400.0));
            for mag in (90..190).map(|twentieths| f64::from(twentieths) / 20.0) {
                let rupture =
                    |shift| RuptureParams { dip: 45.0, width_km: 15.0, ..RuptureParams::point(mag + shift, 90.0, 5.0) };
                let [below, above] = [-1e-5, 1e-5].map(|shift| plain(&*predictor.prepare(&rupture(shift)), &site));
                let jump = (0..2).map(|part| (below[part] - above[part]).abs()).fold(0.0, f64::max);
                assert!(jump < 0.01, "{} {imt} jumps by {jump} at Mw {mag}", model.description().name);
            }
        }
    }
}

/// Ruptures at near depths are merged wherever no step is declared.
#[test]
fn predictions_jump_in_depth_only_where_declared() {
    let mut faults = Vec::new();
    for (imts, model) in variants() {
        let jumps = some(imts).any(|imt| {
            let (predictor, site) = (model.predictor(imt).unwrap(), GmmInput { rjb: 20.0, ..site_at(200.0, 400.0) });
            (1..=200).map(f64::from).any(|km| {
                let rupture =
                    |shift| RuptureParams { dip: 45.0, width_km: 15.0, ..RuptureParams::point(7.0, 90.0, km + shift) };
                let [above, below] = [-1e-5, 1e-5].map(|shift| plain(&*predictor.prepare(&rupture(shift)), &site));
                (0..2).any(|part| (above[part] - below[part]).abs() > 0.001)
            })
        });
        let about = model.description();
        faults.extend((jumps != about.steps_in_depth).then_some((&about.name, jumps)));
    }
    assert!(faults.is_empty(), "{faults:?}");
}

/// Ruptures at near distances are merged, and maps are interpolated, wherever no step is declared.
#[test]
fn predictions_jump_in_distance_only_where_declared() {
    let mut faults = Vec::new();
    let kms: Vec<f32> =
        (2..400).map(|halves| halves as f32 / 2.0).chain((20..=160).map(|tens| tens as f32 * 10.0)).collect();
    let [near, far] = [0.99999, 1.00001]
        .map(|by| kms.iter().map(|km| GmmInput { rx: -1.0, ..site_at(km * by, 400.0) }).collect::<Vec<_>>());
    for (imts, model) in variants() {
        for imt in some(imts) {
            let kernel = model.predictor(imt).unwrap().prepare(&RuptureParams::point(7.0, 90.0, 5.0));
            let each = evaluate(&*kernel, &near).into_iter().zip(evaluate(&*kernel, &far)).zip(&kms);
            let about = model.description();
            for ((near, far), km) in each {
                let is_declared = about.distance_steps_km.contains(&f64::from(*km));
                let allowed = if is_declared { about.distance_step.unwrap_or(f64::INFINITY) } else { 0.02 };
                if (0..2).any(|part| (near[part] - far[part]).abs() > allowed) {
                    faults.push((&about.name, km));
                }
            }
        }
    }
    faults.dedup();
    assert!(faults.is_empty(), "{faults:?}");
}

/// Eight or so, evenly chosen.
fn some(imts: &[Imt]) -> impl Iterator<Item = Imt> {
    imts.iter().copied().step_by(imts.len().div_ceil(8))
}

/// Between two of a model's kinks or steps, three near soils lie on a line.
#[test]
fn predictions_bend_only_at_declared_kinks() {
    for (imts, model) in variants() {
        // Some keep short periods from falling below PGA, and where that bends depends on the earthquake.
        for imt in imts.iter().copied().filter(|imt| !matches!(imt, Imt::Sa(period) if *period <= 0.3)) {
            let kernel = model.predictor(imt).unwrap().prepare(&RuptureParams::point(7.0, 0.0, 10.0));
            let about = model.description();
            let declared = [kernel.vs30_kinks(), about.vs30_steps.clone()].concat();
            // Where a given depth meets the usual one, the bend moves with that depth. The engines search for those.
            let sign = if about.has_own_basin { -1.0 } else { 1.0 };
            let site = |vs30: &f32| GmmInput { z1pt0: 300.0 * sign, z2pt5: 1.5 * sign, ..site_at(40.0, *vs30) };
            // The first of each three soils, so far apart in ln Vs30, across which a slope changes by 0.08.
            let bends = |from: f32, step: f32, count: usize| {
                let vs30s: Vec<f32> = (0..count).map(|at| from * (step * at as f32).exp()).collect();
                let motions = evaluate(&*kernel, &vs30s.iter().map(site).collect::<Vec<_>>());
                let is_bent = |(own, soils): &(&[[f64; 4]], &[f32])| {
                    let is_declared = declared.iter().any(|vs30| (soils[0]..=soils[2]).contains(&(*vs30 as f32)));
                    let bend = |part: usize| (own[0][part] - 2.0 * own[1][part] + own[2][part]).abs();
                    !is_declared && bend(0).max(bend(1)) >= 0.08 * f64::from(step)
                };
                motions.windows(3).zip(vs30s.windows(3)).filter(is_bent).map(|(_, soils)| soils[0]).collect::<Vec<_>>()
            };
            // These two are smooth, but curve so tightly that it takes nearer soils to tell. Allen's has a pole.
            let bent = match about.name.as_str() {
                "Allen2022" => bends(*about.vs30s.start() as f32, 0.002, 1100),
                name if name.starts_with("Bradley2013") => bends(150.0, 0.002, 1300),
                _ => bends(150.0, 0.01, 260),
            };
            assert!(bent.is_empty(), "{} {imt} at {bent:?}", about.name);
        }
    }
}

/// The engines interpolate in Vs30 wherever no step is declared.
#[test]
fn predictions_jump_only_at_declared_steps() {
    for (imts, model) in variants() {
        let about = model.description();
        let mut steps = Vec::new();
        for imt in imts.iter().copied() {
            let kernel = model.predictor(imt).unwrap().prepare(&RuptureParams::point(7.0, 0.0, 10.0));
            // Every bound in the papers is a whole number of tenths. Spans in which nothing can jump are passed over.
            let ends: Vec<usize> = (1500..=40_000).step_by(20).collect();
            let at = |tenths: &[usize], shift: f32| {
                evaluate(
                    &*kernel,
                    &tenths.iter().map(|own| site_at(40.0, *own as f32 / 10.0 + shift)).collect::<Vec<_>>(),
                )
            };
            let coarse = at(&ends, -0.05);
            let is_rough =
                |own: &[[f64; 4]]| (0..2).any(|part| (own[0][part] - 2.0 * own[1][part] + own[2][part]).abs() > 2e-4);
            let rough = coarse.windows(3).zip(&ends).filter(|(own, _)| is_rough(own));
            let tenths: Vec<usize> = rough.flat_map(|(_, first)| *first..first + 40).collect();
            let near = [-0.006, -0.002, 0.002, 0.006].map(|shift| at(&tenths, shift));
            let jumps = |at: &usize| {
                // A steep slope is no jump.
                let rise = |from: usize, part: usize| (near[from + 1][*at][part] - near[from][*at][part]).abs();
                (0..2).any(|part| rise(1, part) - rise(0, part).max(rise(2, part)) > 5e-4)
            };
            steps.extend((0..tenths.len()).filter(jumps).map(|at| tenths[at]));
        }
        steps.sort_unstable();
        steps.dedup();
        assert_eq!(
            steps.iter().map(|&tenths| tenths as f64 / 10.0).collect::<Vec<_>>(),
            about.vs30_steps,
            "{}",
            about.name
        );
    }
}

prop_compose! {
    fn ruptures()(mag in 3.0..9.5, rake in -180.0..180.0, dip in 10.0..110f64, ztor_km in 0.0..25.0,
        width_km in -5.0..60f64, below_km in 0.0..100.0) -> RuptureParams {
        RuptureParams { mag, rake, dip: dip.min(90.0), ztor_km, width_km: width_km.max(0.0), hypo_depth_km: ztor_km + below_km }
    }
}

prop_compose! {
    fn sites()(ln_km in -3.0..6.9f32, across in -1.0..1f32, depth_km in 0.0..25f32, vs30 in 100.0..2200f32,
        z1pt0 in 0.0..1200f32, z2pt5 in 0.0..9f32, measured: bool, backarc: bool, others in (-300.0..300f32, 0..6u8, 0.0..0.5f32, 0..8u8)) -> GmmInput<f32> {
        let (km, [measured, backarc]) = (ln_km.exp(), [measured, backarc].map(f32::from));
        let (rrup, rx, ry0) = (km.hypot(depth_km), km * across, km * (1.0 - across * across).sqrt());
        let (xvf, region, slope, geology) = (others.0, others.1.into(), others.2, others.3.into());
        GmmInput { rrup, rx, ry0, z1pt0, z2pt5, measured, backarc, xvf, region, slope, geology, ..site_at(km, vs30) }
    }
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn vectors_equal_plain_numbers(rupture in ruptures(), sites in prop::collection::vec(sites(), 1..40), pick: usize) {
        // No site is nearer to a rupture than its top is deep.
        let sites: Vec<_> = sites.iter().map(|site| GmmInput { rrup: site.rrup.hypot(rupture.ztor_km as f32), ..*site }).collect();
        for (imts, model) in variants() {
            let kernel = model.predictor(imts[pick % imts.len()]).unwrap().prepare(&rupture);
            for (site, fast) in sites.iter().zip(evaluate(&*kernel, &sites)) {
                let slow = plain(&*kernel, site);
                // A difference of logarithms is a share of the median. Soft soil can cancel nearly all of tau.
                let allowed = [1e-4, 1e-4 * slow[1], 1e-4 * slow[2].max(0.01), 1e-4 * slow[3]];
                let name = &model.description().name;
                prop_assert!((0..4).all(|part| (fast[part] - slow[part]).abs() <= allowed[part]), "{name}: {fast:?} {slow:?}");
                // Terms are skipped when no lane needs them; a site's bytes must not depend on its neighbours.
                prop_assert_eq!(evaluate(&*kernel, &[*site])[0], fast, "{}", name);
            }
        }
    }

    /// A catalogue passes over the earthquakes that these bounds rule out.
    #[test]
    fn intervals_enclose_vectors_and_plain_numbers(rupture in ruptures(), sites in prop::collection::vec(sites(), 1..4), pick: usize) {
        let sites: Vec<_> = sites.iter().map(|site| GmmInput { rrup: site.rrup.hypot(rupture.ztor_km as f32), ln_vs30: site.vs30.ln(), ..*site }).collect();
        let around = |of: &dyn Fn(&GmmInput<f32>) -> f32| Interval::around(&sites.iter().map(of).collect::<Vec<_>>());
        let distances = std::array::from_fn(|at| around(&|site| site.distances()[at]));
        let ranges = GmmInput::of(distances, std::array::from_fn(|at| around(&|site| site.ground()[at])));
        for (imts, model) in variants() {
            let kernel = model.predictor(imts[pick % imts.len()]).unwrap().prepare(&rupture);
            let Interval { low, high } = kernel.bound(&ranges);
            for (site, fast) in sites.iter().zip(evaluate(&*kernel, &sites)) {
                let holds = [fast[0], plain(&*kernel, site)[0]].iter().all(|mean| (low - 1e-4..=high + 1e-4).contains(mean));
                prop_assert!(holds, "{}: {fast:?} is not within {low} to {high}", model.description().name);
            }
        }
    }
}
