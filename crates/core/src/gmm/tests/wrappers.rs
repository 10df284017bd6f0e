//! Models that are other models changed.

use super::*;
use crate::params::{Param, RuptureParams};
use crate::testing::assert_near;

fn model(name: &str, arguments: &str) -> Result<Arc<dyn Gmm>> {
    Shelf::EMPTY.model(name, &Value::assignments(arguments.split_whitespace())?)
}

fn motions(model: &dyn Gmm, sites: &[GmmInput<f32>]) -> Vec<[f64; 4]> {
    evaluate(&*model.predictor(Imt::Sa(1.0)).unwrap().prepare(&RuptureParams::point(6.5, 0.0, 10.0)), sites)
}

#[test]
fn each_agrees_with_its_reference_values() {
    let all = wrapped();
    let faults: Vec<String> = all.iter().flat_map(|(model, records)| references::faults(&**model, records)).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    // OpenQuake takes that one's tau from its third site, so it is tested below.
    let names = MODIFICATIONS.iter().map(|own| own.name).filter(|name| *name != "set_total_std_as_tau_plus_delta");
    for name in names.chain(WRAPPERS.map(|own| own.0)) {
        assert!(all.iter().any(|(model, _)| model.description().name.contains(name)), "{name} has no reference values");
    }
}

#[test]
fn sigma_can_be_made_of_tau_and_a_number() {
    let model = model(MODIFIABLE, "gmpe=BooreEtAl2014 set_total_std_as_tau_plus_delta.delta=0.45").unwrap();
    let [_, sigma, tau, _] = motions(&*model, &[site_at(20.0, 400.0)])[0];
    assert_near(sigma, tau.hypot(0.45), 1e-6);
}

#[test]
fn many_sites_give_what_each_does_alone() {
    let model = model("BSSA14SiteTerm", "gmpe_name=ChiouYoungs2014").unwrap();
    let site = |at| GmmInput { z1pt0: 300.0 - at as f32, ..site_at(at as f32, 150.0 + 3.0 * at as f32) };
    let sites: Vec<_> = (0..391).map(site).collect();
    for (site, motion) in sites.iter().zip(motions(&*model, &sites)) {
        assert_eq!(motions(&*model, &[*site])[0], motion);
    }
}

#[test]
fn a_basin_that_is_left_to_the_model_is_that_of_its_rock() {
    let model = model("CY14SiteTerm", "gmpe_name=ChiouYoungs2014").unwrap();
    let [own, none] = [-500.0, 0.0].map(|z1pt0| motions(&*model, &[GmmInput { z1pt0, ..site_at(20.0, 200.0) }])[0][0]);
    assert_near(own, none, 1e-4);
}

#[test]
fn what_cannot_be_done_is_refused() {
    for (name, arguments, expected) in [
        ("NRCan15SiteTerm", "", "has no `gmpe_name`"),
        ("NRCan15SiteTerm", "gmpe_name=AllenEtAl2012", "does not predict PGA"),
        ("NRCan15SiteTerm", "gmpe_name=Campbell2003 region=JPN", "Campbell2003 has no argument `region`"),
        (TABLE, "gmpe_table=a.csv", "cannot be read here"),
        (AVERAGE, "", "not shares of one"),
        (AVERAGE, "a.Campbell2003.weight=0.4", "not shares of one"),
        (AVERAGE, "a.Campbell2003={}", "has no `a.NAME.weight`"),
        ("Campbell2003", "mixture_model.factors=[1,2]", "has no `weights`"),
        ("Campbell2003", "mixture_model.factors=[1,2] mixture_model.weights=[1]", "not as many"),
        (MODIFIABLE, "set_scale_median_scalar.scaling_factor=2", "has no `gmpe`"),
        (MODIFIABLE, "gmpe=Campbell2003 set_scale_median=2", "did you mean `set_scale_median_"),
        (MODIFIABLE, "gmpe=Campbell2003 set_scale_median_scalar={}", "has no `scaling_factor`"),
        (MODIFIABLE, "gmpe=Campbell2003 set_scale_median_vector.scaling_factor.PGV=2", "no value for PGA"),
        (MODIFIABLE, "gmpe=Campbell2003 set_between_epsilon.epsilon_tau=1", "only the total sigma"),
        (MODIFIABLE, "gmpe=Campbell2003 add_delta_to_total_std_scalar.delta=-2", "takes more from"),
        (MODIFIABLE, "gmpe=Campbell2003 ba08_site_term=true cy14_site_term=true", "two site terms"),
        ("FukushimaTanaka1990", "horiz_comp_to_geom_mean=true", "cannot be converted"),
    ] {
        let message = model(name, arguments).and_then(|model| model.predictor(Imt::Pga)).err().unwrap().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn a_mixture_of_sigmas_has_a_part_for_each_factor_and_keeps_its_median() {
    let sigmas = "mixture_model.factors=[0.8,1.2] mixture_model.weights=[0.25,0.75]";
    let (mixed, plain) = (model("BooreEtAl2014", sigmas).unwrap(), model("BooreEtAl2014", "").unwrap());
    let of = |model: &dyn Gmm| motions(model, &[site_at(20.0, 400.0)])[0];
    assert_eq!(of(&*mixed), of(&*plain));
    let parts = crate::gmm::parts(mixed).unwrap();
    assert_eq!(parts.iter().map(|own| own.1).collect::<Vec<_>>(), [0.25, 0.75]);
    for ((part, _), factor) in parts.iter().zip([0.8, 1.2]) {
        assert_eq!(of(&**part)[0], of(&*plain)[0]);
        assert_near(of(&**part)[1], factor * of(&*plain)[1], 1e-6);
    }
}

#[test]
fn an_average_needs_what_its_parts_do_and_takes_mixtures_apart() {
    let average = model(AVERAGE, "a.Atkinson2015.weight=0.4 b.BooreEtAl2014NSHMPMean.weight=0.6").unwrap();
    assert!([Param::Rhypo, Param::Rjb, Param::Vs30].iter().all(|own| average.description().needs.contains(own)));
    assert!(average.predictor(Imt::Pga).is_err_and(|error| error.cause().contains("only in hazard")));
    let parts = crate::gmm::parts(average).unwrap();
    assert_eq!(parts.len(), 4);
    parts.iter().zip([0.4, 0.111, 0.378, 0.111]).for_each(|(part, weight)| assert_near(part.1, weight, 1e-9));
}
