//! From a name and its arguments, as OpenQuake spells them, to a model.

use std::sync::Arc;

use super::arguments::Arguments;
use super::find_published;
use super::mixture::Mixture;
use super::model::{Component, Gmm};
use super::value::{DEEPEST, Value};
use super::wrapper::{Change, MODIFICATIONS, Wrapper, is_convertible};
use crate::error::{Error, ErrorKind, Result};
use crate::wording::suggest;

pub const TABLE: &str = "GMPETable";
const NGA_EAST: &str = "NGAEastUSGSGMPE";
pub const MODIFIABLE: &str = "ModifiableGMPE";
pub const AVERAGE: &str = "AvgPoeGMPE";
/// Arguments of every model.
const SIGMAS: &str = "mixture_model";
pub const TO_GEOMETRIC_MEAN: &str = "horiz_comp_to_geom_mean";
/// Each is one modification, with its argument, of the model that `gmpe_name` names.
pub const WRAPPERS: [(&str, &str, &[&str]); 7] = [
    ("NRCan15SiteTerm", "nrcan15_site_term", &[]),
    ("NRCan15SiteTermLinear", "nrcan15_site_term", &["kind=linear"]),
    ("BA08SiteTerm", "ba08_site_term", &[]),
    ("BSSA14SiteTerm", "bssa14_site_term", &[]),
    ("CY14SiteTerm", "cy14_site_term", &[]),
    ("CB14BasinTerm", "cb14_basin_term", &[]),
    ("M9BasinTerm", "m9_basin_term", &[]),
];

type Found<E> = Result<Arc<dyn Gmm>, E>;
type Given = Vec<(String, Value)>;

/// The names that are no model until they have arguments.
pub fn wrapper_names<'a>() -> impl Iterator<Item = &'a str> {
    WRAPPERS.into_iter().map(|own| -> &str { own.0 }).chain([AVERAGE, MODIFIABLE, TABLE])
}

/// The models that are not built in.
pub struct Shelf<'a, E> {
    pub formulas: &'a [Arc<dyn Gmm>],
    /// Reads the file of a `GMPETable`.
    pub table: &'a dyn Fn(&str) -> Found<E>,
}

impl Shelf<'_, Error> {
    pub const EMPTY: Self = Self {
        formulas: &[],
        table: &|_| {
            Err(Error::invalid("a GMPETable cannot be read here", "use it in a job, or with `isoseis predict`"))
        },
    };
}

impl<E: From<Error>> Shelf<'_, E> {
    pub fn model(&self, name: &str, given: &[(String, Value)]) -> Result<Arc<dyn Gmm>, E> {
        self.within(name, given.to_vec(), 0)
    }

    fn within(&self, name: &str, mut given: Given, depth: usize) -> Result<Arc<dyn Gmm>, E> {
        if depth > DEEPEST {
            return Err(
                Error::invalid(format!("more than {DEEPEST} models lie within one another"), "use fewer").into()
            );
        }
        let is = |own: &str| own.eq_ignore_ascii_case(name);
        match take(&mut given, TO_GEOMETRIC_MEAN) {
            Some(Value::Flag(true)) => return Ok(to_geometric_mean(self.within(name, given, depth + 1)?)?),
            Some(Value::Flag(false)) | None => {}
            Some(value) => {
                let cause = format!("`{TO_GEOMETRIC_MEAN}` of {name} cannot be `{value}`");
                return Err(Error::invalid(cause, "it takes true, false").into());
            }
        }
        if let Some(sigmas) = take(&mut given, SIGMAS) {
            Ok(of_several_sigmas(self.within(name, given, depth + 1)?, table(SIGMAS, &sigmas)?)?)
        } else if is(AVERAGE) {
            self.average(&given, depth)
        } else if let Some(formula) = self.formulas.iter().find(|own| own.description().name == name) {
            Arguments::new(name, &[], &given)?;
            Ok(formula.clone())
        } else if is(TABLE) {
            let file = word(TABLE, &mut given, "gmpe_table", "FILE")?;
            Arguments::new(TABLE, &[], &given)?;
            (self.table)(&file)
        } else if is(MODIFIABLE) {
            let inner = match take(&mut given, "gmpe") {
                Some(Value::Word(inner)) => self.within(&inner, Vec::new(), depth + 1)?,
                Some(Value::Table(entries)) if entries.len() == 1 => {
                    self.within(&entries[0].0, table(&entries[0].0, &entries[0].1)?, depth + 1)?
                }
                _ => return Err(lacks(MODIFIABLE, "gmpe", "NAME").into()),
            };
            let name = format!("{MODIFIABLE}({}, {})", inner.description().name, Value::listed(&given));
            Ok(wrapped(name, inner, &given)?)
        } else if let Some((name, modification, own)) = WRAPPERS.iter().find(|own| is(own.0)) {
            let inner = self.within(&word(name, &mut given, "gmpe_name", "NAME")?, given, depth + 1)?;
            let changes = [((*modification).into(), Value::Table(Value::assignments(own.iter().copied())?))];
            Ok(wrapped(format!("{name}({})", inner.description().name), inner, &changes)?)
        } else {
            Ok(published(name, given)?)
        }
    }

    /// Each argument is a branch, with any name, that holds one model with its weight.
    fn average(&self, branches: &Given, depth: usize) -> Found<E> {
        let mut weighted = Vec::new();
        for (branch, value) in branches {
            let lacking = || lacks(AVERAGE, &format!("{branch}.NAME.weight"), "0.5");
            let [(name, arguments)] = &table(branch, value)?[..] else { return Err(lacking().into()) };
            let mut arguments = table(name, arguments)?;
            let Some(Value::Number(weight)) = take(&mut arguments, "weight") else { return Err(lacking().into()) };
            weighted.push((self.within(name, arguments, depth + 1)?, weight));
        }
        let names: Vec<_> =
            weighted.iter().map(|(own, weight)| format!("{weight} {}", own.description().name)).collect();
        Ok(Arc::new(Mixture::new(format!("{AVERAGE}({})", names.join(", ")), weighted, None)?))
    }
}

/// Heavier tails than the normal's: the model again for each factor on its sigma.
fn of_several_sigmas(model: Arc<dyn Gmm>, mut given: Given) -> Result<Arc<dyn Gmm>> {
    let name = format!("{}({SIGMAS}={})", model.description().name, Value::Table(given.clone()));
    let mut list =
        |key| take(&mut given, key).and_then(|own| own.numbers()).ok_or_else(|| lacks(SIGMAS, key, "[A, B]"));
    let (factors, weights) = (list("factors")?, list("weights")?);
    Arguments::new(SIGMAS, &[], &given)?;
    if factors.len() != weights.len() {
        return Err(Error::invalid(format!("{name} has not as many weights as factors"), "give one for each"));
    }
    let scaled = |(factor, weight): (f64, f64)| {
        let change = Value::assignments([&*format!("set_scale_total_sigma_scalar.scaling_factor={factor}")])?;
        Ok((wrapped(format!("{}(sigma x {factor})", model.description().name), model.clone(), &change)?, weight))
    };
    let weighted = factors.into_iter().zip(weights).map(scaled).collect::<Result<_>>()?;
    Ok(Arc::new(Mixture::new(name, weighted, Some(model))?))
}

/// A site or basin term that the model does not take itself is lent to it, as OpenQuake's `AtkinsonMacias2009` has it.
fn published(name: &str, mut given: Given) -> Result<Arc<dyn Gmm>> {
    let model = match name.eq_ignore_ascii_case(NGA_EAST) {
        true => find_published(&nga_east(&word(NGA_EAST, &mut given, "gmpe_table", "nga_east_usgs_1.hdf5")?))?,
        false => find_published(name)?,
    };
    let is_lent = |(key, value): &(String, Value)| {
        let is_term = WRAPPERS.iter().any(|own| own.1 == key) && matches!(value, Value::Flag(_));
        is_term && model.arguments().all(|own| own.name != key)
    };
    let (mut lent, own): (Given, Given) = given.into_iter().partition(is_lent);
    lent.retain(|(_, value)| *value == Value::Flag(true));
    let model: Arc<dyn Gmm> = if own.is_empty() { model.clone() } else { Arc::new(model.with(&own)?) };
    // There, one takes the other's place in deep basins. Lent, they would add up.
    if lent.iter().filter(|(key, _)| key.ends_with("basin_term")).count() > 1 {
        return Err(Error::invalid(format!("{name} is given two basin terms"), "remove one"));
    }
    match lent.is_empty() {
        true => Ok(model),
        false => wrapped(format!("{}({})", model.description().name, Value::listed(&lent)), model, &lent),
    }
}

/// The built-in model that holds one of OpenQuake's tables of NGA-East.
fn nga_east(file: &str) -> String {
    let stem =
        file.rsplit(['/', '\\']).next().unwrap_or(file).trim_end_matches(".hdf5").trim_start_matches("nga_east_");
    stem.strip_prefix("usgs_")
        .map_or_else(|| format!("NGAEastUSGSSeed{stem}"), |number| format!("NGAEastUSGSSammons{number}"))
}

fn take(given: &mut Given, key: &str) -> Option<Value> {
    given.iter().position(|(own, _)| own.eq_ignore_ascii_case(key)).map(|at| given.remove(at).1)
}

fn lacks(owner: &str, key: &str, example: &str) -> Error {
    Error::invalid(format!("{owner} has no `{key}`"), format!("give it the argument {key}={example}"))
}

fn word(owner: &str, given: &mut Given, key: &str, example: &str) -> Result<String> {
    if let Some(Value::Word(word)) = take(given, key) { Ok(word) } else { Err(lacks(owner, key, example)) }
}

/// `true` stands for an empty one.
fn table(key: &str, value: &Value) -> Result<Given> {
    match value {
        Value::Table(entries) => Ok(entries.clone()),
        Value::Flag(true) => Ok(Vec::new()),
        _ => Err(Error::invalid(format!("`{key}` cannot be `{value}`"), "give it a table of its own arguments")),
    }
}

fn wrapped(name: String, inner: Arc<dyn Gmm>, given: &[(String, Value)]) -> Result<Arc<dyn Gmm>> {
    let change = |(key, value): &(String, Value)| {
        let modification = MODIFICATIONS.iter().find(|own| own.name.eq_ignore_ascii_case(key)).ok_or_else(|| {
            let remedy = suggest(key, &MODIFICATIONS.each_ref().map(|own| own.name));
            Error::new(ErrorKind::UnknownName, format!("{MODIFIABLE} has no argument `{key}`"), remedy)
        })?;
        let arguments = Arguments::new(modification.name, modification.arguments, &table(key, value)?)?;
        Ok(Change::Modified(modification, arguments))
    };
    Ok(Arc::new(Wrapper::new(name, inner, given.iter().map(change).collect::<Result<_>>()?)?))
}

/// A model that already gives the geometric mean, or intensity, is left as it is.
pub fn to_geometric_mean(model: Arc<dyn Gmm>) -> Result<Arc<dyn Gmm>> {
    let about = model.description();
    match about.component {
        Component::GeometricMean | Component::Intensity => Ok(model),
        component if is_convertible(component) => {
            Ok(Arc::new(Wrapper::new(about.name.clone(), model, vec![Change::ToGeometricMean])?))
        }
        _ => Err(Error::invalid(
            format!("the component of {} cannot be converted to the geometric mean", about.name),
            "RotD50, GMRotI50, a random and the larger component can",
        )),
    }
}
