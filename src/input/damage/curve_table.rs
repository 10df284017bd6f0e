//! Lognormal curves as a table of medians and dispersions: a pair of columns for each state, or a row for each.

use std::collections::{BTreeMap, HashMap};

use isoseis_core::internal::fragility::{ALL, Class, Curve, Curves, MOST_STATES};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use super::published::gathered;
use super::states::folded;
use crate::input::fields::{Header, units};
use crate::input::file_name;
use crate::input::table::roles::{PGA, PGV};
use crate::input::table::{Column, Fields, Role, Table};
use crate::messages::{Error, Place, Result, Text, Warnings, text};

#[rustfmt::skip]
const CLASS: Role = Role { key: "class", names: &[
    "class", "building class", "building type", "kelas", "taxonomy", "typology", "tipologi", "type", "tipe", "id", "label", "name",
] };
const STATE: Role = Role {
    key: "state",
    names: &["state", "damage state", "limit state", "ds", "ls", "tingkat kerusakan", "kerusakan"],
};
const MEDIAN: Role = Role { key: "median", names: &["median", "theta 0", "theta", "θ"] };
const DISPERSION: Role =
    Role { key: "dispersion", names: &["dispersion", "beta", "theta 1", "sigma", "β", "dispersi", "log std"] };
const FAMILY: Role = Role { key: "family", names: &["family", "distribution"] };
const MEASURE: Role = Role { key: "measure", names: &["measure", "imt", "demand type", "intensity measure", "im"] };
const UNIT: Role = Role { key: "unit", names: &["unit", "units", "demand unit", "satuan"] };
pub const ROLES: [&Role; 6] = [&CLASS, &STATE, &MEDIAN, &DISPERSION, &MEASURE, &UNIT];
/// A median may lie beyond the strongest possible shaking, but not by more than this factor.
const MOST_OVER_POSSIBLE: f64 = 3.0;

/// What the job says, where the table does not.
#[derive(Clone, Debug, Default)]
pub struct Given {
    pub imt: Option<Imt>,
    pub unit: Option<String>,
}

/// The columns of one state, or of whichever state a row names.
struct Pair {
    state: String,
    median: Column,
    dispersion: Column,
    family: Option<Column>,
    /// That the median's header names.
    imt: Option<Imt>,
}

/// What is left of a header that has one of the role's names: its state, and perhaps a measure.
fn beside(header: &Header, role: &Role) -> Option<(String, Option<Imt>)> {
    let words = format!(" {} ", header.words.join(" "));
    let name = role.names.iter().find(|name| words.contains(&format!(" {name} ")))?;
    let rest = words.replacen(&format!(" {name} "), " ", 1);
    let (measures, state): (Vec<&str>, Vec<&str>) =
        rest.split_whitespace().partition(|word| word.parse::<Imt>().is_ok());
    (*name != "theta" || !words.contains(" theta 1 "))
        .then(|| (state.join(" "), measures.first().and_then(|own| own.parse().ok())))
}

fn pairs(table: &Table) -> Result<Vec<Pair>> {
    let headed = |role: &Role| -> Result<Vec<(Column, String, Option<Imt>)>> {
        if table.is_named(role) {
            return Ok(table.look_for(role)?.map(|column| (column, String::new(), None)).into_iter().collect());
        }
        // Of a heading in two rows, the spelling with both.
        let of = |column| {
            table.spellings(column).iter().filter_map(|header| beside(header, role)).max_by_key(|own| own.0.len())
        };
        Ok((0..table.headers().len())
            .filter_map(|column| of(column).map(|(state, imt)| (column, state, imt)))
            .collect())
    };
    let (dispersions, families) = (headed(&DISPERSION)?, headed(&FAMILY)?);
    let pair = |(median, state, imt): (Column, String, Option<Imt>)| {
        let of = |all: &[(Column, String, _)]| {
            [&state, ""].iter().find_map(|name| all.iter().find(|own| own.1 == *name)).map(|own| own.0)
        };
        let (dispersion, family) = (of(&dispersions)?, of(&families).map(|column| table.cast(column, FAMILY.key)));
        Some(Pair {
            median: table.cast(median, MEDIAN.key),
            dispersion: table.cast(dispersion, DISPERSION.key),
            family,
            state,
            imt,
        })
    };
    let pairs = headed(&MEDIAN)?.into_iter().map(pair).collect::<Option<Vec<_>>>();
    pairs.filter(|pairs| !pairs.is_empty()).ok_or_else(|| {
        Error::input(format!(
            "the table of curves needs a median and a dispersion for each state; its columns are {}",
            table.headers().join(", ")
        ))
        .at(Place::file(table.path()))
        .remedy(
            "head them as in `heavy_median` and `heavy_beta`, or give a row for each `state` with `median` and `beta`",
        )
    })
}

fn imt_named(typed: &str) -> Option<Imt> {
    let stem = crate::input::fields::stem(typed);
    // As SimCenter writes SA(0.3).
    let period = typed.split_once('|').filter(|(name, _)| name.to_lowercase().ends_with("spectral acceleration"));
    let known = [(Imt::Pga, &PGA), (Imt::Pgv, &PGV)].into_iter().find(|(_, role)| role.answers_to(&stem));
    period.map_or(typed.into(), |(_, period)| format!("SA({period})")).parse().ok().or(known.map(|own| own.0))
}

/// A class as it is gathered: its measure, its curves by state, its rows, and why it cannot be used.
#[derive(Default)]
struct Found {
    name: String,
    imt: Option<Imt>,
    curves: HashMap<usize, Curve>,
    rows: Vec<usize>,
    fault: Option<Text>,
}

pub fn read(table: &Table, given: &Given, warnings: &mut Warnings) -> Result<Curves> {
    let pairs = pairs(table)?;
    let state = if pairs[0].state.is_empty() && pairs.len() == 1 { Some(table.require(&STATE)?) } else { None };
    let (class, measure, unit) = (table.find(&CLASS)?, table.find(&MEASURE)?, table.find(&UNIT)?);
    let (mut states, mut found, mut known) = (Vec::<String>::new(), Vec::<Found>::new(), HashMap::new());
    for pair in &pairs {
        let (medians, dispersions) = (table.numbers(pair.median, warnings)?, table.numbers(pair.dispersion, warnings)?);
        if medians.iter().all(Option::is_none) {
            let (file, header) = (file_name(table.path()), &table.headers()[pair.median]);
            warnings.warn(text!(
                "{file}: `{header}` is empty, so that state is left out",
                "{file}: `{header}` kosong, sehingga tingkat itu diabaikan"
            ));
        }
        let mut name = ALL;
        for row in 0..table.len() {
            let cell = |column: Option<Column>| column.and_then(|column| table.text(row, column));
            // Papers name a class only in its first row.
            name = cell(class).unwrap_or(name);
            let at = *known.entry(folded(name)).or_insert(found.len());
            found.resize_with(found.len().max(at + 1), || Found { name: name.into(), ..Found::default() });
            let (own, label) = (&mut found[at], state.map_or(pair.state.as_str(), |column| table.cell(row, column)));
            own.rows.push(row);
            let Some((median, sigma)) = medians[row].zip(dispersions[row]) else { continue };
            let typed_unit = cell(unit).map(String::from).or_else(|| {
                table
                    .spellings(pair.median)
                    .iter()
                    .filter_map(|own| own.unit.clone())
                    .find(|own| !MEDIAN.answers_to(own))
            });
            let (imt, factor) = match scale(cell(measure), typed_unit, pair, given, cell(pair.family)) {
                Ok(Some(scale)) => scale,
                Ok(None) => {
                    let error =
                        Error::input("the table of curves does not say what shaking they are for").at(table.place(row));
                    return Err(error.remedy("under [damage], add a line such as measure = \"PGA\""));
                }
                Err(why) => {
                    own.fault = Some(why);
                    continue;
                }
            };
            if !(median > 0.0 && median * factor <= MOST_OVER_POSSIBLE * Quantity::of(imt).most()) {
                let remedy =
                    format!("give the median itself, not its logarithm; `unit` names one of {}", imt.unit_names());
                return Err(table.bad_cell(row, pair.median, &format!("is no median of {imt}")).remedy(remedy));
            }
            if !(0.01..=5.0).contains(&sigma) {
                return Err(table
                    .bad_cell(row, pair.dispersion, "is no dispersion")
                    .remedy("give that of the natural logarithm, such as 0.6"));
            }
            let index = states.iter().position(|own| folded(own) == folded(label)).unwrap_or(states.len());
            states.extend((index == states.len()).then(|| label.into()));
            let is_repeated =
                own.curves.insert(index, Curve::Lognormal { mu: (median * factor).ln(), sigma }).is_some();
            let fault = match () {
                _ if label.is_empty() => "has no state".into(),
                _ if states.len() >= MOST_STATES => format!("makes more than {MOST_STATES} states"),
                _ if is_repeated || own.imt.replace(imt).is_some_and(|other| other != imt) => {
                    format!("gives `{name}` a second curve or measure")
                }
                _ => continue,
            };
            let remedy = "choose rows with curves = { file = \"…\", where = { … } }, or name the column of `class` or `state` with `columns` there";
            return Err(Error::input(format!("this row {fault}")).at(table.place(row)).remedy(remedy));
        }
    }
    if unit.is_none() && given.unit.is_none() && table.unit(pairs[0].median).is_none() {
        let file = file_name(table.path());
        warnings.remark(text!(
            "{file} names no unit, so its medians are taken to be in g, or cm/s for PGV",
            "{file} tidak menyebutkan satuan, sehingga mediannya dianggap dalam g, atau cm/s untuk PGV",
        ));
    }
    assembled(table, states, found, warnings)
}

/// A row's measure, and the factor to its unit. None if nothing names one. The error is why the row is of no use.
fn scale(
    measure: Option<&str>,
    unit: Option<String>,
    pair: &Pair,
    given: &Given,
    family: Option<&str>,
) -> Result<Option<(Imt, f64)>, Text> {
    let unknown = |typed: &str| {
        text!("they are for {typed}, which is not mapped", "kurvanya untuk {typed}, yang tidak dipetakan")
    };
    let own = measure.map(|typed| imt_named(typed).ok_or_else(|| unknown(typed))).transpose()?;
    let Some(imt) = own.or(pair.imt).or(given.imt) else { return Ok(None) };
    if let Some(family) = family.filter(|own| units::words(own).concat() != "lognormal") {
        return Err(text!("their curves are {family}, not lognormal", "kurvanya {family}, bukan lognormal"));
    }
    if let Some(other) = given.imt.filter(|other| *other != imt) {
        return Err(text!("they are for {imt}, not {other}", "kurvanya untuk {imt}, bukan {other}"));
    }
    let unit = given.unit.clone().or(unit).unwrap_or(imt.unit().into());
    let factor = imt.unit_factor(&unit).or_else(|| imt.unit_factor(&units::tidied(&unit)));
    factor
        .map(|factor| Some((imt, factor)))
        .ok_or_else(|| text!("`{unit}` is no known unit of {imt}", "`{unit}` bukan satuan {imt} yang dikenal"))
}

/// The states go in the order of their medians, however the table lists them.
fn assembled(table: &Table, states: Vec<String>, found: Vec<Found>, warnings: &mut Warnings) -> Result<Curves> {
    let (mut skipped, mut whole) = (BTreeMap::<_, Vec<String>>::new(), Vec::new());
    for own in found {
        let is_short = own.curves.len() < states.len().max(1);
        match own
            .fault
            .clone()
            .or(is_short.then(|| text!("they lack a state's curve", "kurva suatu tingkat tidak ada")))
        {
            Some(why) => {
                table.leave_out(&own.rows);
                skipped.entry(why).or_default().push(own.name);
            }
            None => whole.push(own),
        }
    }
    let (mut order, size): (Vec<usize>, _) = ((0..states.len()).collect(), |state: &usize| {
        whole.iter().map(|own| own.curves[state].parameters()[0]).sum::<f64>()
    });
    crate::loops::sort_by(&mut order, |a, b| size(a).total_cmp(&size(b)).then(a.cmp(b)));
    let names: Vec<String> = order.iter().map(|state| states[*state].clone()).collect();
    // A list may also start with the worst state, or go by the alphabet.
    if !order.is_sorted() && !order.iter().rev().is_sorted() && !states.iter().map(|own| folded(own)).is_sorted() {
        let (file, names) = (file_name(table.path()), names.join(", "));
        warnings.warn(text!(
            "{file}: by their medians the states go {names}, and not as they are listed; check the medians",
            "{file}: menurut mediannya urutan tingkat adalah {names}, tidak seperti yang tertulis; periksa mediannya",
        ));
    }
    let class = |own: &Found| Class {
        imt: own.imt,
        ..Class::new(&own.name, order.iter().map(|state| own.curves[state]).collect())
    };
    gathered(names, whole.iter().map(class).collect(), skipped, table.path(), warnings)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::input::table::TableOptions;

    proptest! {
        #![proptest_config(crate::testing::seeded(64))]
        #[test]
        fn every_layout_gives_the_same_curves(light in 5..40u32, more in 1..90u32, beta in 30..90u32) {
            let [a, b, beta] = [light, light + more, beta].map(|own| f64::from(own) / 100.0);
            for text in [
                format!("class,measure,light_median,light_beta,heavy_median,heavy_beta\nW1,PGA,{a},{beta},{b},{beta}\n"),
                format!("Type,Median PGA Heavy (%g),Median PGA Light (%g),Beta\nW1,{},{light},{beta}\n", light + more),
                format!("kelas;IMT;state;median;dispersion\nW1;PGA;heavy;{b};{beta}\n;PGA;light;{a};{beta}\n").replace('.', ","),
                format!("ID,IM,Light,,Heavy,\n,,Median,Beta,Median,Beta\nW1,PGA,{a},{beta},{b},{beta}\n"),
            ] {
                let warnings = &mut Warnings::default();
                let table = Table::of_text(&text, "a".as_ref(), &TableOptions::default(), warnings).unwrap();
                let curves = read(&table, &Given::default(), warnings).unwrap();
                prop_assert_eq!((&curves.states[1..], &*curves.imt, &*curves.classes[0].name), (&["light", "heavy"].map(String::from)[..], "PGA", "W1"));
                for (curve, median) in curves.classes[0].curves.iter().zip([a, b]) {
                    prop_assert!((curve.parameters()[0] - median.ln()).abs() < 1e-9 && curve.parameters()[1] == beta);
                }
            }
        }
    }
}
