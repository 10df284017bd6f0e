//! `curves.toml`: written by `isoseis fit`, or by hand from a paper, and read by `[damage]`.

use std::path::Path;
use std::sync::Arc;

use isoseis_core::internal::fragility::{Class, Curve, Curves, Discrete, Form, MOST_STATES};

use crate::input::decode::read_text;
use crate::input::document::{Document, Key, Section, name};
use crate::messages::{Error, Place, Result, Warnings, significant, text};

const FORMAT: u64 = 1;
const MOST_BYTES: usize = 1 << 20;
pub const MOST_CLASSES: usize = 200;
const OTHER_FILES: &str = "give the curves.toml that `isoseis fit` writes";

pub fn read(path: &Path, warnings: &mut Warnings) -> Result<Curves> {
    let curves = parse(&read_text(path, warnings)?, path)?;
    note_medians(&curves, path, warnings);
    Ok(curves)
}

/// Papers print a lognormal curve's median, which as `mu` would show next to no damage. Fitted curves have a `range`.
fn note_medians(curves: &Curves, path: &Path, warnings: &mut Warnings) {
    for class in curves.classes.iter().filter(|class| class.range.is_none() && curves.unit.eq_ignore_ascii_case("g")) {
        if let Some(&Curve::Lognormal { mu, .. }) = class.curves.first()
            && mu > 0.0
        {
            let (file, name, median) = (crate::input::file_name(path), &class.name, significant(mu.exp(), 3));
            warnings.warn(text!(
                "{file}: class `{name}` has an even chance of any damage only at {median} g; `mu` is the natural logarithm of the median, and `median` the median itself",
                "{file}: peluang rusak kelas `{name}` baru mencapai separuh pada {median} g; `mu` adalah logaritma natural dari median, bukan mediannya",
            ));
        }
    }
}

fn parse(text: &str, path: &Path) -> Result<Curves> {
    if text.len() > MOST_BYTES {
        return Err(Error::input("a file of curves is at most 1 MB").at(Place::file(path)).remedy(OTHER_FILES));
    }
    let document = Arc::new(Document::parse(path, text).map_err(|error| error.remedy(OTHER_FILES))?);
    let fault = match document.values()["format"].as_u64() {
        Some(FORMAT) => None,
        Some(other) => Some((
            format!("the curves are of format {other}, and this release reads {FORMAT}"),
            "install a newer isoseis",
        )),
        None => Some((format!("the file of curves has no line `format = {FORMAT}`"), OTHER_FILES)),
    };
    if let Some((cause, remedy)) = fault {
        return Err(Error::input(cause).at(document.place(&["format".into()])).remedy(remedy));
    }
    let root = Section::root(document, &["format", "measure", "unit", "states", "classes"])?;
    let listed = root.require("states", "[\"none\", \"moderate\", \"collapse\"]")?;
    let states = listed.list(name)?;
    let repeats = (0..states.len()).any(|at| states[..at].contains(&states[at]));
    if repeats || !(2..=MOST_STATES).contains(&states.len()) {
        return Err(listed.wrong(&format!("2 to {MOST_STATES} different names, mildest first")));
    }
    let table = root.require("classes", "{ all = { form = \"lognormal\", curves = { ... } } }")?;
    let classes = table.entries()?;
    if !(1..=MOST_CLASSES).contains(&classes.len()) {
        return Err(table.error(format!("there must be 1 to {MOST_CLASSES} classes")).remedy(OTHER_FILES));
    }
    Ok(Curves {
        imt: root.require("measure", "\"PGA\"")?.text()?,
        unit: root.require("unit", "\"g\"")?.text()?,
        classes: classes.into_iter().map(|(name, key)| class(name, &key, &states)).collect::<Result<_>>()?,
        states,
    })
}

fn class(name: String, key: &Key, states: &[String]) -> Result<Class> {
    if key.value()["form"].as_str().is_some_and(|form| form.eq_ignore_ascii_case("discrete")) {
        return discrete(name, &key.table(&["form", "levels", "curves"])?, states);
    }
    let section = key.table(&["form", "upper", "range", "curves"])?;
    let form = section.require("form", "\"lognormal\"")?.choice(&Form::NAMES)?;
    let positive =
        |key: &Key| key.number().ok().filter(|value| *value > 0.0).ok_or_else(|| key.wrong("a number above zero"));
    let upper = if form == Form::Beta { positive(&section.require("upper", "1.0")?)? } else { 1.0 };
    let range = section.optional("range", |key| match key.list(Key::number)?[..] {
        [least, most] if least <= most => Ok((least, most)),
        _ => Err(key.wrong("the least and the most shaking, as in [0.05, 0.6]")),
    })?;
    let [first, second] = form.parameter_names();
    let (worse, example) = (states[1..].iter().map(String::as_str), format!("{{ {first} = 1.0, {second} = 0.6 }}"));
    let table = section.require("curves", "{ ... }")?.table(&worse.clone().collect::<Vec<_>>())?;
    let curve = |state: &str| {
        let (key, names) = (table.require(state, &example)?, [first, second, "median"]);
        let pair = key.table(&names[..2 + usize::from(form == Form::Lognormal)])?;
        pair.not_both("mu", "median")?;
        if let Some(median) = pair.optional("median", positive)? {
            return Ok(Curve::Lognormal { mu: median.ln(), sigma: positive(&pair.require(second, "0.6")?)? });
        }
        let (one, other) = (pair.require(first, "1.0")?, positive(&pair.require(second, "0.6")?)?);
        Ok(Curve::new(form, [if form == Form::Lognormal { one.number()? } else { positive(&one)? }, other], upper))
    };
    Ok(Class { range, ..Class::new(name, worse.map(curve).collect::<Result<_>>()?) })
}

fn discrete(name: String, section: &Section, states: &[String]) -> Result<Class> {
    let key = section.require("levels", "[0.1, 0.2, 0.4]")?;
    let levels = key.list(|level| level.number_in(0.0..=1e9, "a level of shaking"))?;
    if levels.len() < 2 || !levels.is_sorted_by(|a, b| a < b) {
        return Err(key.wrong("two or more rising levels"));
    }
    let table =
        section.require("curves", "{ ... }")?.table(&states[1..].iter().map(String::as_str).collect::<Vec<_>>())?;
    let chances = |state: &String| {
        let key = table.require(state, "[0.1, 0.5, 0.9]")?;
        let own = key.list(|chance| chance.number_in(0.0..=1.0, "a chance"))?;
        Some(own).filter(|own| own.len() == levels.len()).ok_or_else(|| key.wrong("one chance for each of `levels`"))
    };
    let (chances, range) =
        (states[1..].iter().map(chances).collect::<Result<_>>()?, Some((levels[0], levels[levels.len() - 1])));
    Ok(Class { name, range, discrete: Some(Discrete { levels, chances }), ..Class::default() })
}

/// Fitted curves, as [`read`] reads them.
pub fn spell(curves: &Curves) -> String {
    // JSON's escapes are TOML's too, but for this one character. Unlike `toml`, it keeps a key on one line.
    let quoted = |text: &String| serde_json::Value::from(text.as_str()).to_string().replace('\u{7f}', "\\u007f");
    let (imt, unit) = (quoted(&curves.imt), quoted(&curves.unit));
    let states = curves.states.iter().map(quoted).collect::<Vec<_>>().join(", ");
    let mut text = format!(
        "# Fragility curves for [damage] in isoseis. Each gives the chance of its state or a worse one.\n\
         format = {FORMAT}\nmeasure = {imt}\nunit = {unit}\nstates = [{states}] # mildest first\n"
    );
    for class in &curves.classes {
        let (name, form) = (quoted(&class.name), class.curves[0].form());
        text += &format!("\n[classes.{name}]\nform = \"{}\"\n", form.name());
        if let Curve::Beta { upper, .. } = class.curves[0] {
            text += &format!("upper = {upper:?}\n");
        }
        if let Some((least, most)) = class.range {
            text += &format!("range = [{least:?}, {most:?}] # the shaking that was fitted\n");
        }
        for (state, curve) in curves.states[1..].iter().zip(&class.curves) {
            let ([first, second], [one, other]) = (form.parameter_names(), curve.parameters());
            text += &format!("curves.{} = {{ {first} = {one:?}, {second} = {other:?} }}\n", quoted(state));
        }
    }
    text
}

#[cfg(test)]
mod tests {
    use isoseis_core::internal::fragility::preset;
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]

        #[test]
        fn curves_survive_the_file_whatever_their_names(name in ".{0,8}", state in ".{0,4}|[0-3]", form in 0..3usize, value in 1e-9..1e9) {
            let form = Form::NAMES[form].1;
            let mut curves = preset(form);
            curves.states[1] = state;
            curves.classes[0] = Class { range: Some((0.0, value)), ..Class::new(name, vec![Curve::new(form, [value, 0.5], 2.0); 2]) };
            prop_assert_eq!(parse(&spell(&curves), Path::new("a.toml")).unwrap(), curves);
        }

        #[test]
        fn a_damaged_file_never_panics(at in 0..1000usize, length in 0..9usize, noise in "[-0-9.\"=\\[\\]\n]{0,3}") {
            let mut text = spell(&preset(Form::Beta));
            let at = at % (text.len() - length);
            text.replace_range(at..at + length, &noise);
            match parse(&text, Path::new("a.toml")) {
                Ok(curves) => prop_assert!(curves.classes[0].curves.iter().all(|c| (0.0..=1.0).contains(&c.exceedance(0.3)))),
                Err(error) => prop_assert_eq!(error.exit_status(), 2),
            }
        }
    }
}
