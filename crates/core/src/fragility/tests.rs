use proptest::prelude::*;

use super::*;
use crate::testing::assert_near;

fn khalfan(form: Form) -> Vec<Curve> {
    preset(form).classes.remove(0).curves
}

fn names(count: usize) -> Vec<String> {
    (0..count).map(|state| state.to_string()).collect()
}

/// Buildings shaken by 0.02 to 0.6 g, evenly in the logarithm.
fn simulated(curves: &[Curve], buildings: usize, seed: u64) -> Matrix {
    let mut random = fastrand::Rng::with_seed(seed);
    let building = |_| {
        let (x, luck) = ((0.02 * 30f64.powf(random.f64()) * 1e3).round() / 1e3, random.f64());
        (x, curves.iter().filter(|curve| luck < curve.exceedance(x)).count(), 1)
    };
    Matrix::of((0..buildings).map(building).collect(), curves.len() + 1)
}

fn fit(survey: &Matrix, how: (Form, Method)) -> Result<Fit, FitError> {
    Fit::new(survey, &survey.binned(&Bins::Count(20)), &names(survey.totals().len()), how, 1.0)
}

fn ways() -> impl Iterator<Item = (Form, Method)> {
    Form::NAMES.into_iter().flat_map(|(_, form)| Method::NAMES.map(|(_, method)| (form, method)))
}

fn truth(form: Form) -> [Curve; 2] {
    let pairs = match form {
        Form::Lognormal => [[-2.3, 0.7], [-1.4, 0.7]],
        Form::Beta => [[0.8, 4.0], [1.5, 3.0]],
        Form::Exponential => [[6.0, 0.9], [4.0, 1.4]],
    };
    pairs.map(|pair| Curve::new(form, pair, 1.0))
}

#[test]
fn khalfans_curves_give_the_checked_values() {
    let expected =
        [[0.7362, 0.4035, 0.8943, 0.7683], [0.8025, 0.5176, 0.8938, 0.7656], [0.7612, 0.4694, 0.8943, 0.7674]];
    for ((_, form), expected) in Form::NAMES.into_iter().zip(expected) {
        let (table, _) = Lookup::new(&preset(form).classes[0], true).exceedances(&[0.1, 0.3], None);
        for (at, expected) in expected.into_iter().enumerate() {
            assert_near(khalfan(form)[at % 2].exceedance([0.1, 0.3][at / 2]), expected, 5e-5);
            assert_near(table[at % 2][at / 2].into(), expected, 5e-5);
        }
    }
}

#[test]
fn his_adjusted_r2_follows_from_five_ranges() {
    for (r2, expected) in [(0.4080, 0.2106), (0.4672, 0.2896), (0.4774, 0.3033)] {
        assert_near(fit::adjusted(r2, 5.0), expected, 1.5e-4);
    }
}

#[test]
fn where_his_curves_cross_the_worse_is_held_down() {
    for (form, crossing) in [(Form::Lognormal, 1.46), (Form::Exponential, 1.04)] {
        let curves = khalfan(form);
        let gap = |x: f64| curves[0].exceedance(x) - curves[1].exceedance(x);
        assert!(gap(crossing - 0.01) > 0.0 && gap(crossing + 0.01) < 0.0);
        let (table, held) = Lookup::new(&preset(form).classes[0], true).exceedances(&[0.5, 2.0], None);
        assert_eq!((table[1][1], held), (table[0][1], 1));
        assert_near(table[0][1].into(), curves[0].exceedance(2.0), 1e-5);
    }
}

#[test]
fn each_form_and_method_recovers_known_parameters() {
    for (form, method) in ways() {
        let fitted = fit(&simulated(&truth(form), 200_000, 1), (form, method)).unwrap();
        for (got, truth) in fitted.curves.iter().zip(truth(form)) {
            for (got, truth) in got.parameters().into_iter().zip(truth.parameters()) {
                assert!((got / truth - 1.0).abs() < 0.03, "{form:?} by {method:?}: {got} against {truth}");
            }
        }
    }
}

#[test]
fn small_surveys_converge_in_every_way() {
    for (seed, how) in (0..20).flat_map(|seed| ways().map(move |how| (seed, how))) {
        let fitted = fit(&simulated(&truth(Form::Lognormal), 150, seed), how);
        assert!(fitted.is_ok(), "{how:?}, seed {seed}: {}", fitted.err().unwrap());
    }
}

#[test]
fn intervals_hold_the_truth_about_95_times_in_100() {
    let holds = |seed: &u64| {
        let survey = simulated(&truth(Form::Lognormal)[..1], 500, *seed);
        let resampled = fit(&survey, (Form::Lognormal, Method::Likelihood)).unwrap().resample(&survey, &survey, 100, 7);
        let [low, high] = interval(&resampled[0], |curve| curve.parameters()[1]);
        (low..high).contains(&0.7)
    };
    let count = (0..100).filter(holds).count();
    assert!((88..=99).contains(&count), "{count}");
}

#[test]
fn a_state_that_no_building_is_in_has_no_chance() {
    let survey = simulated(&truth(Form::Lognormal), 2000, 3).regrouped(|state| [0, 2, 3][state], 4);
    for how in ways() {
        let curves = fit(&survey, how).unwrap().curves;
        assert!(curves[0] == curves[1] && curves[1] != curves[2]);
    }
}

#[test]
fn surveys_that_cannot_give_a_curve_are_refused() {
    let survey = |count: usize, level: fn(usize) -> usize, state: fn(usize) -> usize| {
        Matrix::of((0..count).map(|i| (0.01 + level(i) as f64 / 200.0, state(i), 1)).collect(), 2)
    };
    let cases = [
        (survey(9, |i| i, |i| i % 2), "too few buildings"),
        (survey(100, |i| i, |_| 1), "one damage state"),
        (survey(100, |i| i / 50, |i| usize::from(i % 50 < i / 4)), "only 2 bins"),
        (survey(100, |i| i, |i| usize::from(i % 10 > i / 10)), "falls as the shaking rises"),
        (survey(100, |i| i, |i| i % 2), "does not clearly rise"),
        (survey(100, |i| i, |i| i / 50), "cannot converge"),
    ];
    for ((survey, words), how) in cases.iter().flat_map(|case| ways().map(move |how| (case, how))) {
        let error = fit(survey, how).err().unwrap();
        assert!(error.to_string().contains(words), "{error}");
    }
}

proptest! {
    #![proptest_config(crate::testing::seeded(24))]

    #[test]
    fn an_averaged_lognormal_is_a_wider_one(mu in -3.0..0.5, own in 0.2..1.5f64, sigma in 0.0..1.5f32, x in 0.005..3.0f32) {
        let (table, _) = Lookup::new(&Class::new(ALL, vec![Curve::Lognormal { mu, sigma: own }]), true).exceedances(&[x], Some(&[sigma]));
        let wider = Curve::Lognormal { mu, sigma: own.hypot(sigma.into()) };
        prop_assert!((f64::from(table[0][0]) - wider.exceedance(x.into())).abs() < 4e-4);
    }

    #[test]
    fn bins_keep_every_building(levels in prop::collection::vec((1..30u8, 0..3usize, 1..500u64), 1..60), bins in 1..15usize) {
        let survey = Matrix::of(levels.into_iter().map(|(x, state, count)| (x.into(), state, count)).collect(), 3);
        let binned = survey.binned(&Bins::Count(bins));
        prop_assert_eq!((binned.rows.len(), binned.totals()), (bins.min(survey.rows.len()), survey.totals()));
    }
}
