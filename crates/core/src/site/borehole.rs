//! Vs30 from the layers of a borehole.

use super::codes::SiteClass;

pub const DEPTH_M: f64 = 30.0;
/// Logs are typed to the centimetre.
const NEGLIGIBLE_M: f64 = 0.015;
/// SNI 1726 holds a layer's N at the upper one. A hammer that sinks by its own weight would give no velocity at all.
pub const BLOWS: std::ops::RangeInclusive<f64> = 1.0..=100.0;

/// Vs = a N^b in m/s, from the blow count of the standard penetration test.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SptRelation {
    pub a: f64,
    pub b: f64,
    pub paper: &'static str,
}

impl SptRelation {
    pub const NAMES: [(&str, Self); 4] = [
        ("ohta1978", Self { a: 85.35, b: 0.348, paper: "Ohta & Goto 1978" }),
        ("imai1982", Self { a: 97.0, b: 0.314, paper: "Imai & Tonouchi 1982" }),
        ("ohta1978-n60", Self { a: 82.1, b: 0.35, paper: "Ohta & Goto 1978, N60: Wair et al. 2012" }),
        ("imai1982-n60", Self { a: 93.7, b: 0.31, paper: "Imai & Tonouchi 1982, N60: Wair et al. 2012" }),
    ];

    pub fn vs(self, blows: f64) -> f64 {
        self.a * held(blows).powf(self.b)
    }
}

pub fn held(blows: f64) -> f64 {
    blows.clamp(*BLOWS.start(), *BLOWS.end())
}

/// SNI 1726's class for the mean N of the top 30 m.
pub fn class_of_blows(mean: f64) -> SiteClass {
    match mean {
        ..15.0 => SiteClass::E,
        ..=50.0 => SiteClass::D,
        _ => SiteClass::C,
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Stratum {
    pub top_m: f64,
    pub bottom_m: f64,
    /// Its velocity, or its blow count. Positive.
    pub value: f64,
}

/// The harmonic mean over the top 30 m, with the metres of them for which something was assumed.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Average {
    pub value: f64,
    /// Below the log, where its last layer is taken to go on.
    pub below_m: f64,
    /// Between layers or above the first, where the softer neighbour is taken.
    pub gaps_m: f64,
    /// In several layers, of which the softest is taken.
    pub overlaps_m: f64,
}

/// The strata may come in any order. None if none begins in the top 30 m.
pub fn average(strata: &[Stratum]) -> Option<Average> {
    strata.iter().find(|own| own.top_m < DEPTH_M)?;
    let ends = strata.iter().flat_map(|own| [own.top_m, own.bottom_m]).filter(|metres| *metres < DEPTH_M);
    let mut cuts: Vec<f64> = ends.chain([0.0, DEPTH_M]).collect();
    cuts.sort_by(f64::total_cmp);
    cuts.dedup();
    let (mut average, mut slowness) = (Average::default(), 0.0);
    for pair in cuts.windows(2) {
        let (metres, middle) = (pair[1] - pair[0], (pair[0] + pair[1]) / 2.0);
        let within = || strata.iter().filter(|own| (own.top_m..own.bottom_m).contains(&middle));
        let nearest = |distance: fn(&Stratum, f64) -> f64| {
            let beyond = strata.iter().map(|own| (distance(own, middle), own.value)).filter(|own| own.0 > 0.0);
            beyond.min_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1))).map(|own| own.1)
        };
        let noticed = if metres > NEGLIGIBLE_M { metres } else { 0.0 };
        let value = match within().map(|own| own.value).reduce(f64::min) {
            Some(softest) => {
                average.overlaps_m += if within().count() > 1 { noticed } else { 0.0 };
                softest
            }
            None => {
                let (above, below) = (nearest(|own, at| at - own.bottom_m), nearest(|own, at| own.top_m - at));
                *(if below.is_some() { &mut average.gaps_m } else { &mut average.below_m }) += noticed;
                above.into_iter().chain(below).reduce(f64::min)?
            }
        };
        slowness += metres / value;
    }
    Some(Average { value: DEPTH_M / slowness, ..average })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::assert_near;

    fn of(layers: &[(f64, f64, f64)]) -> Option<Average> {
        average(&layers.iter().map(|&(top_m, bottom_m, value)| Stratum { top_m, bottom_m, value }).collect::<Vec<_>>())
    }

    #[test]
    fn it_is_the_mean_by_travel_time_of_the_top_thirty_metres() {
        let found = of(&[(20.0, 45.0, 800.0), (0.0, 10.0, 100.0), (10.0, 20.0, 300.0), (50.0, 60.0, 90.0)]).unwrap();
        assert_near(found.value, 205.714, 1e-3);
        assert_eq!([found.below_m, found.gaps_m, found.overlaps_m], [0.0; 3]);
        assert_eq!(of(&[(30.0, 40.0, 500.0)]), None);
    }

    #[test]
    fn what_a_log_leaves_open_takes_the_softer_choice_and_is_measured() {
        let found = of(&[(1.0, 6.0, 200.0), (4.0, 10.0, 100.0), (13.0, 20.0, 400.0)]).unwrap();
        assert_near(found.value, 30.0 / (4.0 / 200.0 + 9.0 / 100.0 + 17.0 / 400.0), 1e-9);
        assert_eq!([found.below_m, found.gaps_m, found.overlaps_m], [10.0, 4.0, 2.0]);
    }

    #[test]
    fn blow_counts_give_velocities_and_classes() {
        for ((_, relation), vs) in SptRelation::NAMES.iter().zip([242.08, 248.48, 234.26, 237.17]) {
            assert_near(relation.vs(20.0), vs, 0.01);
            assert_eq!([relation.vs(0.0), relation.vs(300.0)], [relation.a, relation.vs(100.0)]);
        }
        assert_eq!(
            [14.9, 15.0, 50.0, 50.1].map(class_of_blows),
            [SiteClass::E, SiteClass::D, SiteClass::D, SiteClass::C]
        );
    }
}
