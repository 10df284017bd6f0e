//! What must hold for every published model.

use std::collections::HashMap;
use std::path::Path;

use proptest::prelude::*;

use super::*;
use crate::imt::Imt;
use crate::params::{GmmColumns, GmmInput, Param, RuptureParams};
use crate::simd::Plain;
use crate::testing::{assert_near, seeded};

const ANTIPODE_KM: f32 = 20_015.0;

/// Mean, sigma, tau and phi at each site, by the vector path.
pub(super) fn evaluate(kernel: &dyn Kernel, sites: &[GmmInput<f32>]) -> Vec<[f64; 4]> {
    let column = |of: fn(&GmmInput<f32>) -> f32| sites.iter().map(of).collect::<Vec<f32>>();
    let columns: GmmColumns = GmmInput {
        rrup: &column(|site| site.rrup),
        rjb: &column(|site| site.rjb),
        rx: &column(|site| site.rx),
        ry0: &column(|site| site.ry0),
        repi: &column(|site| site.repi),
        rhypo: &column(|site| site.rhypo),
        vs30: &column(|site| site.vs30),
        ln_vs30: &column(|site| site.vs30.ln()),
        z1pt0: &column(|site| site.z1pt0),
        z2pt5: &column(|site| site.z2pt5),
        measured: &column(|site| site.measured),
        backarc: &column(|site| site.backarc),
    };
    let mut out = [(); 4].map(|()| vec![0.0; sites.len()]);
    let [mean, sigma, tau, phi] = out.each_mut().map(Vec::as_mut_slice);
    kernel.evaluate(&columns, GroundMotion { mean, sigma, tau, phi });
    (0..sites.len()).map(|at| out.each_ref().map(|column| column[at].into())).collect()
}

pub(super) fn plain(kernel: &dyn Kernel, site: &GmmInput<f32>) -> [f64; 4] {
    let GmmInput { rrup, rjb, rx, ry0, repi, rhypo, vs30, z1pt0, z2pt5, measured, backarc, .. } = *site;
    let [rrup, rjb, rx, ry0, repi, rhypo, vs30, z1pt0, z2pt5, measured, backarc] =
        [rrup, rjb, rx, ry0, repi, rhypo, vs30, z1pt0, z2pt5, measured, backarc].map(|value| Plain(value.into()));
    let ln_vs30 = Plain(vs30.0.ln());
    let site = GmmInput { rrup, rjb, rx, ry0, repi, rhypo, vs30, ln_vs30, z1pt0, z2pt5, measured, backarc };
    let GroundMotion { mean, sigma, tau, phi } = kernel.plain(&site);
    [mean.0, sigma.0, tau.0, phi.0]
}

/// A site that is `km` away by every measure of distance, on the hanging wall.
pub(super) fn site_at(km: f32, vs30: f32) -> GmmInput<f32> {
    GmmInput { rrup: km, rjb: km, rx: km, repi: km, rhypo: km, vs30, z1pt0: 300.0, z2pt5: 1.5, ..GmmInput::default() }
}

fn compare_with_table(model: &dyn Gmm, path: &Path) {
    let mut rows = 0;
    for row in csv::Reader::from_path(path).unwrap().deserialize::<HashMap<String, String>>() {
        let row = row.unwrap();
        let number = |name: &str| row.get(name).map_or(0.0, |cell| cell.parse::<f64>().unwrap());
        let [mag, rake, dip, ztor_km, width_km, hypo_depth_km] =
            ["mag", "rake", "dip", "ztor", "width", "hypo_depth"].map(number);
        let [rrup, rjb, rx, ry0, repi, rhypo, vs30, z1pt0, z2pt5, measured, backarc] =
            ["rrup", "rjb", "rx", "ry0", "repi", "rhypo", "vs30", "z1pt0", "z2pt5", "vs30measured", "backarc"]
                .map(|name| number(name) as f32);
        let site = GmmInput { rrup, rjb, rx, ry0, repi, rhypo, vs30, ln_vs30: 0.0, z1pt0, z2pt5, measured, backarc };
        let imt: Imt = row["measure"].parse().unwrap();
        let rupture = RuptureParams { mag, rake, dip, ztor_km, width_km, hypo_depth_km };
        let mut got = evaluate(&*model.predictor(imt).unwrap().prepare(&rupture), &[site])[0];
        if imt.is_logarithmic() {
            got[0] = got[0].exp();
        }
        rows += 1;
        for (got, name) in got.into_iter().zip(["ref_median", "ref_sigma", "ref_tau", "ref_phi"]) {
            let (expected, place) = (number(name), path.display());
            assert!(
                (got - expected).abs() <= 1e-3 * expected.abs(),
                "{place}:{}: {name} {expected}, got {got}",
                rows + 1
            );
        }
    }
    assert!(rows >= 50, "{} has only {rows} rows", path.display());
}

#[test]
fn models_agree_with_their_reference_tables() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/models");
    for model in published().iter().filter(|model| model.description().name != "Wijaya2009") {
        let file = format!("{}.csv", model.description().name);
        compare_with_table(&**model, &folder.join(&file));
        compare_with_table(&**model, &folder.join("edges").join(&file));
    }
}

#[test]
fn wijaya_gives_the_intensities_of_its_equation() {
    let kernel =
        find("wijaya2009").unwrap().predictor(Imt::Mmi).unwrap().prepare(&RuptureParams::point(6.4, 0.0, 12.0));
    let motions = evaluate(&*kernel, &[0.0, 10.0, 90.0].map(|km| site_at(km, 240.0)));
    for (motion, expected) in motions.into_iter().zip([8.889, 8.1402, 4.0262]) {
        assert_near(motion[0], expected, 1e-4);
    }
}

#[test]
fn a_missing_measure_is_refused_with_those_on_offer() {
    let model = find("YoungsEtAl1997SSlab").unwrap();
    let message = model.predictor(Imt::Pgv).err().unwrap().to_string();
    assert!(message.contains("PGA, SA 0.075-3 s") && message.contains("ParkerEtAl2020SSlab"), "{message}");
    assert!(model.predictor(Imt::Sa(0.07)).is_err() && model.predictor(Imt::Sa(3.01)).is_err());
}

#[test]
fn predictions_are_finite_at_the_extremes() {
    for model in published() {
        let about = model.description();
        let distances = [0.0, *about.distances_km.start() as f32, *about.distances_km.end() as f32, ANTIPODE_KM];
        let vs30s = [50.0, about.vs30s.start().max(50.0) as f32, about.vs30s.end().min(5000.0) as f32, 5000.0];
        let mut sites: Vec<_> = distances.iter().flat_map(|&km| vs30s.map(|vs30| site_at(km, vs30))).collect();
        let others = |site: &GmmInput<f32>| GmmInput { rx: -site.rx, z1pt0: 0.0, z2pt5: 0.0, backarc: 1.0, ..*site };
        sites.extend(sites.iter().map(others).collect::<Vec<_>>());
        for imt in model.imts() {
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
    let changes: [(Param, Change); 14] = [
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
    ];
    let rupture = RuptureParams { mag: 7.0, rake: 90.0, dip: 40.0, ztor_km: 2.0, width_km: 20.0, hypo_depth_km: 12.0 };
    let site = GmmInput { rjb: 4.0, ..site_at(14.0, 250.0) };
    for model in published() {
        let predictor = model.predictor(Imt::Sa(1.0)).or_else(|_| model.predictor(model.imts()[0])).unwrap();
        let before = plain(&*predictor.prepare(&rupture), &site);
        for (input, change) in changes {
            let (mut rupture, mut site) = (rupture, site);
            change(&mut rupture, &mut site);
            let read = plain(&*predictor.prepare(&rupture), &site) != before;
            assert_eq!(model.description().needs.contains(&input), read, "{} {input:?}", model.description().name);
        }
    }
}

/// Between two of a model's kinks or steps, three near soils lie on a line.
#[test]
fn predictions_bend_only_at_declared_kinks() {
    for model in published() {
        // Some keep short periods from falling below PGA, and where that bends depends on the earthquake.
        for imt in model.imts().into_iter().filter(|imt| !matches!(imt, Imt::Sa(period) if *period <= 0.3)) {
            let kernel = model.predictor(imt).unwrap().prepare(&RuptureParams::point(7.0, 0.0, 10.0));
            let declared = [kernel.vs30_kinks(), model.description().vs30_steps.clone()].concat();
            let vs30s: Vec<f32> = (0..260).map(|step| 150.0 * (0.01 * step as f32).exp()).collect();
            let motions = evaluate(&*kernel, &vs30s.iter().map(|vs30| site_at(40.0, *vs30)).collect::<Vec<_>>());
            for (own, soils) in motions.windows(3).zip(vs30s.windows(3)) {
                let is_declared = declared.iter().any(|vs30| (soils[0]..=soils[2]).contains(&(*vs30 as f32)));
                let bend = |part: usize| (own[0][part] - 2.0 * own[1][part] + own[2][part]).abs();
                assert!(is_declared || bend(0).max(bend(1)) < 8e-4, "{} {imt} at {soils:?}", model.description().name);
            }
        }
    }
}

/// The engines interpolate in Vs30 wherever no step is declared.
#[test]
fn predictions_jump_only_at_declared_steps() {
    for model in published() {
        let about = model.description();
        let mut steps = Vec::new();
        for imt in model.imts() {
            let kernel = model.predictor(imt).unwrap().prepare(&RuptureParams::point(7.0, 0.0, 10.0));
            // Every bound in the papers is a whole number of tenths.
            let vs30s = (1500..22_000).map(|tenths| tenths as f32 / 10.0);
            let [below, above] = [-0.002, 0.002].map(|shift| {
                evaluate(&*kernel, &vs30s.clone().map(|vs30| site_at(40.0, vs30 + shift)).collect::<Vec<_>>())
            });
            let jumps = |at: &usize| (0..2).any(|part| (below[*at][part] - above[*at][part]).abs() > 5e-4);
            steps.extend((0..below.len()).filter(jumps).map(|at| 1500 + at));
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
        z1pt0 in 0.0..1200f32, z2pt5 in 0.0..9f32, measured: bool, backarc: bool) -> GmmInput<f32> {
        let (km, [measured, backarc]) = (ln_km.exp(), [measured, backarc].map(f32::from));
        let (rrup, rx, ry0) = (km.hypot(depth_km), km * across, km * (1.0 - across * across).sqrt());
        GmmInput { rrup, rx, ry0, z1pt0, z2pt5, measured, backarc, ..site_at(km, vs30) }
    }
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn vectors_equal_plain_numbers(rupture in ruptures(), sites in prop::collection::vec(sites(), 1..40), pick: usize) {
        // No site is nearer to a rupture than its top is deep.
        let sites: Vec<_> = sites.iter().map(|site| GmmInput { rrup: site.rrup.hypot(rupture.ztor_km as f32), ..*site }).collect();
        for model in published() {
            let imts = model.imts();
            let kernel = model.predictor(imts[pick % imts.len()]).unwrap().prepare(&rupture);
            for (site, fast) in sites.iter().zip(evaluate(&*kernel, &sites)) {
                let slow = plain(&*kernel, site);
                // A difference of logarithms is a share of the median.
                let allowed = [1e-4, 1e-4 * slow[1], 1e-4 * slow[2], 1e-4 * slow[3]];
                let name = &model.description().name;
                prop_assert!((0..4).all(|part| (fast[part] - slow[part]).abs() <= allowed[part]), "{name}: {fast:?} {slow:?}");
                // Terms are skipped when no lane needs them; a site's bytes must not depend on its neighbours.
                prop_assert_eq!(evaluate(&*kernel, &[*site])[0], fast, "{}", name);
            }
        }
    }
}
