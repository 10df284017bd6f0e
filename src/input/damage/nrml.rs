//! OpenQuake's fragility models, continuous and discrete, in the layouts of NRML 0.4 and 0.5.

use std::collections::BTreeMap;
use std::path::Path;

use isoseis_core::internal::fragility::{Class, Curve, Curves, Discrete, MOST_STATES};
use isoseis_core::internal::imt::Imt;

use super::published::gathered;
use crate::input::openquake::open_nrml;
use crate::input::xml::Element;
use crate::messages::{Error, Result, Warnings, text};

const LEVELS: std::ops::RangeInclusive<f64> = 0.0..=1e9;

pub fn read(path: &Path, warnings: &mut Warnings) -> Result<Curves> {
    let mut skipped = BTreeMap::<_, Vec<String>>::new();
    let (states, classes) = open_nrml(path, warnings, |model| {
        if model.name() != "fragilityModel" {
            let remedy = "give a <fragilityModel>, with the chances of damage states; curves of loss are not read";
            return Err(model.error("holds no fragility curves").remedy(remedy));
        }
        let listed = model.child("limitStates")?;
        let states: Vec<String> =
            listed.text().split([' ', '\n', '\t', ',']).filter(|own| !own.is_empty()).map(String::from).collect();
        if !(1..MOST_STATES).contains(&states.len()) || (0..states.len()).any(|at| states[..at].contains(&states[at])) {
            return Err(listed.error(&format!("must have 1 to {} different names", MOST_STATES - 1)).remedy("mend it"));
        }
        let mut classes = Vec::new();
        for function in model.children().filter(|own| ["fragilityFunction", "ffs"].contains(&own.name())) {
            let is_old = function.name() == "ffs";
            let name = if is_old { function.child("taxonomy")?.text() } else { function.required("id")?.into() };
            let levels = function.child(if is_old { "IML" } else { "imls" })?;
            let typed = levels.required(if is_old { "IMT" } else { "imt" })?;
            match typed.parse() {
                Ok(imt) => classes.push(class(name, function, levels, imt, &states)?),
                Err(_) => {
                    let why = text!(
                        "they are for {typed}, which is not mapped",
                        "kurvanya untuk {typed}, yang tidak dipetakan"
                    );
                    skipped.entry(why).or_default().push(name);
                }
            }
        }
        Ok((states, classes))
    })?;
    gathered(states, classes, skipped, path, warnings)
}

fn class(name: String, function: Element, levels: Element, imt: Imt, states: &[String]) -> Result<Class> {
    // Old models give an intensity the unit g.
    let unit = levels.attribute("imlUnit").filter(|_| imt != Imt::Mmi).unwrap_or(imt.unit());
    let factor = imt.unit_factor(unit).ok_or_else(|| {
        levels.error(&format!("gives {imt} in `{unit}`")).remedy(format!("use one of {}", imt.unit_names()))
    })?;
    let level = |name: &str| {
        let holder = [levels, function].into_iter().find(|own| own.attribute(name).is_some());
        holder.map(|own| Ok::<_, Error>(factor * own.value(name, LEVELS)?)).transpose()
    };
    let of_state = |state: &String| {
        let mut own = function.children().filter(|own| own.attribute("ls") == Some(state));
        match (own.next(), own.next()) {
            (Some(only), None) => Ok(only.children().next().unwrap_or(only)),
            _ => Err(function
                .error(&format!("`{name}` needs one curve for the state `{state}`"))
                .remedy("give each of <limitStates> one curve, with its name as `ls`")),
        }
    };
    let curves = states.iter().map(of_state).collect::<Result<Vec<Element>>>()?;
    let no_damage_below = level("noDamageLimit")?.unwrap_or(0.0);
    let mut class = Class { name, imt: Some(imt), no_damage_below, ..Class::default() };
    let (least, most) = if curves[0].name() == "params" {
        let shape = function.attribute("shape").or(function.attribute("type")).unwrap_or("logncdf");
        if !["logncdf", "lognormal"].contains(&shape) {
            return Err(function.error(&format!("has the shape `{shape}`")).remedy("only logncdf is read"));
        }
        class.curves = curves.into_iter().map(|own| lognormal(own, factor)).collect::<Result<_>>()?;
        let (least, most) =
            (level("minIML")?.unwrap_or(0.0), level("maxIML")?.filter(|own| *own > 0.0).unwrap_or(f64::MAX));
        if least > most {
            return Err(levels.error("has a minIML above its maxIML").remedy("exchange them"));
        }
        *class.held_within.insert((least, most))
    } else {
        let own = class.discrete.insert(discrete(levels, &curves, factor)?);
        (own.levels[0], own.levels[own.levels.len() - 1])
    };
    class.range = Some((if no_damage_below >= least { 0.0 } else { least }, most));
    Ok(class)
}

/// `mean` and `stddev` are those of the shaking itself, not of its logarithm.
fn lognormal(params: Element, factor: f64) -> Result<Curve> {
    let (mean, deviation) = (params.value("mean", 1e-12..=1e12)?, params.value("stddev", 1e-12..=1e12)?);
    let variance = (deviation / mean).powi(2).ln_1p();
    Ok(Curve::Lognormal { mu: (factor * mean).ln() - variance / 2.0, sigma: variance.sqrt() })
}

fn discrete(listed: Element, curves: &[Element], factor: f64) -> Result<Discrete> {
    let levels: Vec<f64> = listed.numbers()?.into_iter().map(|level| factor * level).collect();
    if levels.len() < 2 || !levels.is_sorted_by(|a, b| a < b) || !levels.iter().all(|level| LEVELS.contains(level)) {
        return Err(listed.error("does not list rising levels").remedy("give two or more, from the weakest up"));
    }
    let chances = |curve: &Element| match curve.numbers()? {
        own if own.len() == levels.len() && own.iter().all(|chance| (0.0..=1.0).contains(chance)) => Ok(own),
        _ => Err(curve
            .error(&format!("does not have {} chances from 0 to 1", levels.len()))
            .remedy("give one for each level")),
    };
    Ok(Discrete { chances: curves.iter().map(chances).collect::<Result<_>>()?, levels })
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn first_class(functions: &str) -> Result<Class> {
        let folder = tempfile::tempdir().unwrap();
        let (path, states) = (folder.path().join("a.xml"), "<limitStates>bad</limitStates>");
        std::fs::write(&path, format!("<nrml><fragilityModel>{states}{functions}</fragilityModel></nrml>")).unwrap();
        Ok(read(&path, &mut Warnings::default())?.classes.remove(0))
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn every_layout_gives_the_same_curve(median in 0.1..2.0f64, sigma in 0.2..1.0f64, shaking in 0.06..2.9f64) {
            let (right, mean) = (Curve::Lognormal { mu: median.ln(), sigma }, median * (sigma * sigma / 2.0).exp());
            let params = |factor: f64| format!("mean='{}' stddev='{}'", factor * mean, factor * mean * (sigma * sigma).exp_m1().sqrt());
            let listed = |of: &dyn Fn(f64) -> f64| (5..=300).map(|at| format!("{} ", of(f64::from(at) / 100.0))).collect::<String>();
            let (levels, chances) = (listed(&|level| level), listed(&|level| right.exceedance(level)));
            for functions in [
                format!("<fragilityFunction id='a'><imls imt='PGA' noDamageLimit='0.05' maxIML='3'/><params ls='bad' {}/></fragilityFunction>", params(1.0)),
                format!("<fragilityFunction id='a'><imls imt='PGA' noDamageLimit='0.05'>{levels}</imls><poes ls='bad'>{chances}</poes></fragilityFunction>"),
                format!("<ffs noDamageLimit='5'><taxonomy>a</taxonomy><IML IMT='PGA' imlUnit='%g' maxIML='300'/><ffc ls='bad'><params {}/></ffc></ffs>", params(100.0)),
                format!("<ffs noDamageLimit='0.05'><taxonomy>a</taxonomy><IML IMT='PGA'>{levels}</IML><ffd ls='bad'><poEs>{chances}</poEs></ffd></ffs>"),
            ] {
                let class = first_class(&functions).unwrap();
                for (level, chance) in [(0.04, 0.0), (shaking, right.exceedance(shaking)), (9.0, right.exceedance(3.0))] {
                    prop_assert!((class.exceedance(0, level) - chance).abs() < 0.005);
                }
                prop_assert!(first_class(&functions.replace("ls='bad'", "ls='worse'")).is_err());
            }
        }
    }
}
