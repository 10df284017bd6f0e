//! The models against the values in `fixtures/models`.

use super::*;
use crate::params::RuptureParams;
use crate::testing::assert_near;

/// OpenQuake lacks these. Each is tested against its paper instead.
fn has_peer(model: &PublishedGmm) -> bool {
    let name = model.description().name.as_str();
    !["Wijaya2009", "LaurendeauEtAl2013"].contains(&name)
        && early::PAPERS.iter().copied().flatten().all(|spec| spec.name != name)
}

/// A line for each of the first few rows that are more than 0.1 % off.
pub fn faults(model: &dyn Gmm, records: &[Record]) -> Vec<String> {
    let fault = |record: &Record| {
        let number = |name: &str| {
            record.get(name).filter(|cell| !cell.is_empty()).map_or(0.0, |cell| cell.parse::<f64>().unwrap())
        };
        let [mag, rake, dip, ztor_km, width_km, hypo_depth_km] =
            ["mag", "rake", "dip", "ztor", "width", "hypo_depth"].map(number);
        let ground =
            ["vs30", "", "z1pt0", "z2pt5", "vs30measured", "backarc", "xvf", "region", "slope", "geology", "t0"];
        let site = GmmInput::of(["rrup", "rjb", "rx", "ry0", "repi", "rhypo"], ground).map(|name| number(name) as f32);
        let imt: Imt = record["measure"].parse().unwrap();
        let rupture = RuptureParams { mag, rake, dip, ztor_km, width_km, hypo_depth_km };
        let predictor = match model.predictor(imt) {
            Ok(predictor) => predictor,
            Err(error) => return Some(error.cause().to_owned()),
        };
        let mut got = evaluate(&*predictor.prepare(&rupture), &[site])[0];
        if imt.is_logarithmic() {
            got[0] = got[0].exp();
        }
        let (name, expected) =
            (&model.description().name, ["ref_median", "ref_sigma", "ref_tau", "ref_phi"].map(number));
        let is_near = got.iter().zip(expected).all(|(got, expected)| (got - expected).abs() <= 1e-3 * expected.abs());
        (!is_near).then(|| format!("{name} {imt}: {got:.5?} should be {expected:?}, for {rupture:?} at {site:?}"))
    };
    records.iter().filter_map(fault).take(2).collect()
}

#[test]
fn models_agree_with_their_reference_tables() {
    let mut all = Vec::new();
    for model in chosen().iter().filter(|model| has_peer(model)) {
        let name = &model.description().name;
        let edges = records("edges", name);
        assert!(edges.len() >= 50, "{name} has only {} rows of reference values", edges.len());
        all.extend(faults(&**model, &[edges, records("", name)].concat()));
        all.extend(with_arguments("arguments", name).iter().flat_map(|(model, records)| faults(&**model, records)));
    }
    assert!(all.is_empty(), "{}", all.join("\n"));
}

/// The variants of a family that read an argument by the same code need it only once for each region.
#[test]
fn every_argument_and_choice_has_reference_values() {
    let mut lacking = Vec::new();
    for model in chosen() {
        let about = model.description();
        let is_kin = |other: &&Arc<PublishedGmm>| {
            other.description().citation == about.citation && other.description().regions == about.regions
        };
        let records =
            published().iter().filter(is_kin).flat_map(|other| records("arguments", &other.description().name));
        let given: Vec<_> = records.flat_map(|record| assignments(&record)).collect();
        for argument in model.arguments() {
            let values: Vec<&Value> = given.iter().filter(|own| own.0 == argument.name).map(|own| &own.1).collect();
            let is_covered = match argument.kind {
                Kind::Word(default, choices) => {
                    choices.iter().all(|word| *word == default || values.contains(&&Value::Word((*word).into())))
                }
                _ => values.iter().any(|value| Some(*value) != argument.default().as_ref()),
            };
            lacking.extend((!is_covered).then(|| format!("{} {}", about.name, argument.name)));
        }
    }
    assert!(lacking.is_empty(), "{lacking:?}");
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
    assert!(message.contains("PGA, SA 0.075-3 s") && message.contains("--region slab --measure \"PGV\""), "{message}");
    assert!(model.predictor(Imt::Sa(0.07)).is_err() && model.predictor(Imt::Sa(3.01)).is_err());
}

/// Widodo (2018), table 1: Mw 6.4 on 240 m/s with the top at 6 km, shifted by -0.15.
#[test]
fn laurendeau_gives_widodos_values() {
    let predictor = find("LaurendeauEtAl2013").unwrap().predictor(Imt::Pga).unwrap();
    let sites = [10f32, 90.0].map(|km| site_at(km.hypot(6.0), 240.0));
    for (motion, g) in
        evaluate(&*predictor.prepare(&RuptureParams::point(6.4, 0.0, 6.0)), &sites).iter().zip([0.323, 0.034])
    {
        assert_near((motion[0] - 0.15).exp() / g, 1.0, 0.015);
    }
}
