//! Lists of rates are OpenQuake 3.26's, in bins of half a unit.

use std::path::Path;

use super::*;
use crate::input::openquake::{Unsupported, xml};
use crate::testing::assert_near;

const ZONED: &str = r#"<alternativeCharacteristicMFD minMag="5" maxMag="7.5" bGR="0.9" bAC="0.4" deltaMagAC="0.8" gamma="0.7" totalRate="0.2"/>"#;
const ZONED_RATES: [f64; 5] = [1.299502e-1, 4.610806e-2, 1.635976e-2, 5.150009e-3, 2.431991e-3];

fn within<T>(name: &str, content: &str, read: impl FnOnce(Element) -> Result<T>) -> Result<T> {
    xml::parse(Path::new("a.xml"), &format!("<nrml><{name}>{content}</{name}></nrml>"), read)
}

fn one(content: &str) -> Result<Distribution> {
    within("pointSource", content, |source| Ok(read(source, 1, 0.5, &mut Unsupported::default())?.unwrap().remove(0)))
}

fn changed(content: &str, kind: &str, value: &str) -> Option<Distribution> {
    let (mut own, change) = (one(content).unwrap(), within("model", value, |model| RateChange::read(kind, model)));
    own.change(&change.unwrap().unwrap()).then_some(own)
}

#[track_caller]
fn assert_rates(distribution: &Distribution, rates: &[f64]) {
    let bins = distribution.bins().unwrap();
    assert_eq!((bins[0].0, bins.len()), (5.25, rates.len()));
    bins.iter().zip(rates).for_each(|((_, got), right)| assert_near(got / right, 1.0, 1e-6));
}

#[test]
fn a_taper_lowers_the_rates_beyond_its_corner() {
    let own = one(r#"<taperedGutenbergRichterMFD aValue="4" bValue="0.9" minMag="5" maxMag="8" cornerMag="7.2"/>"#);
    assert_rates(&own.unwrap(), &[2.041862e-1, 7.270195e-2, 2.626315e-2, 9.882551e-3, 2.926344e-3, 1.054182e-4]);
}

#[test]
fn a_slip_rate_needs_a_fault_and_a_b_below_one_and_a_half() {
    let given = r#"<truncGutenbergRichterMFD slipRate="4" rigidity="30" bValue="0.9" minMag="5" maxMag="7"/>"#;
    let Distribution::Slipping(of_one_km2) = one(given).unwrap() else { panic!("it has a slip rate") };
    assert_rates(&Distribution::Exponential(of_one_km2), &[8.180411e-5, 2.902519e-5, 1.029853e-5, 3.654055e-6]);
    assert!(one(given).unwrap().bins().unwrap_err().cause().contains("no fault's area"));
    assert!(one(&given.replace("0.9", "1.5")).unwrap_err().cause().contains("without end"));
}

#[test]
fn two_zones_are_given_by_their_share_by_two_rates_or_for_many_points() {
    assert_rates(&one(ZONED).unwrap(), &ZONED_RATES);
    let rates = r#"refMagGR="5.5" rateRefGR="0.05" refMagAC="7" rateRefAC="0.002""#;
    let own = one(&ZONED.replace(r#"gamma="0.7" totalRate="0.2""#, rates));
    assert_rates(&own.unwrap(), &[9.916754e-2, 3.518597e-2, 1.248445e-2, 4.054343e-3, 2.000000e-3]);
    let many = r#"<multiMFD kind="alternativeCharacteristicMFD"><min_mag>5</min_mag><max_mag>7.5</max_mag><b_GR>0.9</b_GR>
        <b_AC>0.4</b_AC><gamma>0.7</gamma><delta_m_AC>0.8</delta_m_AC><total_rate>0.2 0.6</total_rate></multiMFD>"#;
    let all = within("multiPointSource", many, |source| read(source, 2, 0.5, &mut Unsupported::default()));
    assert_rates(&all.unwrap().unwrap()[1], &ZONED_RATES.map(|rate| 3.0 * rate));
}

#[test]
fn a_logic_tree_changes_either_zone() {
    let check = |kind, value, rates: &[f64]| assert_rates(&changed(ZONED, kind, value).unwrap(), rates);
    check("bGRAbsolute", "1.1", &[1.428673e-1, 4.026548e-2, 1.134836e-2, 3.505934e-3, 2.012901e-3]);
    check("bACAbsolute", "0.2", &[1.301762e-1, 4.618825e-2, 1.638821e-2, 4.812178e-3, 2.435199e-3]);
    check("bGRRelative", "0.1", &[1.549691e-1, 4.900554e-2, 1.549691e-2, 4.772280e-3, 2.466850e-3]);
    check("bACRelative", "0.3", &[1.299502e-1, 4.610806e-2, 1.635976e-2, 5.761665e-3, 2.410569e-3]);
    check("maxMagGRAbsolute", "7", &[1.316436e-1, 4.670892e-2, 1.470385e-2, 6.943603e-3]);
    let balanced = [9.788031e-2, 3.472925e-2, 1.232240e-2, 3.983109e-3, 6.296901e-4, 3.973076e-4];
    check("maxMagAndDeltaMagACRelative", "0.5 0.3", &balanced);
    let unbalanced = [1.305575e-1, 4.632355e-2, 1.643622e-2, 5.312864e-3, 8.399112e-4, 5.299481e-4];
    check("maxMagAndDeltaMagACRelativeNoMoBalance", "0.5 0.3", &unbalanced);
    assert!(changed(ZONED, "abGRAbsolute", "4 1").is_none() && changed(ZONED, "maxMagGRRelative", "0.2").is_none());
    for (kind, value) in [("bGRRelative", "0.7"), ("maxMagAndDeltaMagACRelative", "0 2"), ("bACRelative", "-0.4")] {
        assert!(changed(ZONED, kind, value).unwrap().bins().unwrap_err().cause().contains("make no distribution"));
    }
}
