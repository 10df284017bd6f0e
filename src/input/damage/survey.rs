//! A damage survey: buildings, each with its shaking, its state and perhaps its class.

use std::collections::BTreeMap;

use isoseis_core::internal::fragility::{ALL, Matrix};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::BUILDINGS;

use super::curves_toml::MOST_CLASSES;
use super::states::{States, folded};
use crate::input::fields::could_be;
use crate::input::shakemap::observations::{imt_of, levels};
use crate::input::table::roles::{INTENSITY, stem};
use crate::input::table::{Column, Fields, Table};
use crate::messages::{Error, Place, Result, Text, Warnings, text};

/// Resampling takes two bytes for each.
const MOST_BUILDINGS: f64 = 5e7;

/// Which columns play which part, and what their headers do not say.
pub struct SurveyOptions {
    pub intensity: String,
    /// None where each state has a column of counts.
    pub state: Option<String>,
    /// Mildest first; empty where they sort themselves.
    pub states: Vec<String>,
    pub by: Option<String>,
    pub count: Option<String>,
    pub imt: Option<String>,
    pub unit: Option<String>,
}

pub struct Survey {
    pub imt: String,
    pub unit: String,
    pub states: Vec<String>,
    /// In the order of their names, each with a row for each level of shaking.
    pub classes: Vec<(String, Matrix)>,
}

impl Survey {
    pub fn read(table: &Table, options: &SurveyOptions, warnings: &mut Warnings) -> Result<Self> {
        let (imt, unit, shaking) =
            shaking(table, table.cast(table.named(&options.intensity)?, "intensity"), options, warnings)?;
        let by = options.by.as_ref().map(|name| table.named(name)).transpose()?.map(|column| table.cast(column, "by"));
        let (states, counts) = match &options.state {
            Some(name) => in_rows(table, table.cast(table.named(name)?, "state"), options, warnings)?,
            None => in_columns(table, &options.states, warnings)?,
        };
        if counts.iter().flatten().map(|(_, count)| count).sum::<f64>() > MOST_BUILDINGS {
            let error = Error::input("the survey counts more than 50 million buildings").at(Place::file(table.path()));
            return Err(error.remedy("check the columns of counts"));
        }
        let (mut classes, mut skipped, sums) = (BTreeMap::new(), Vec::new(), sums(table, warnings));
        for (row, counts) in counts.into_iter().enumerate().filter(|(row, _)| sums.binary_search(row).is_err()) {
            match (by.map_or(Some(ALL), |column| table.text(row, column)), shaking[row]) {
                (Some(class), Some(level)) if !counts.is_empty() => {
                    let (_, buildings) = classes.entry(folded(class)).or_insert((class, Vec::new()));
                    buildings.extend(counts.into_iter().map(|(state, count)| (level, state, count as u64)));
                }
                _ => skipped.push(row),
            }
        }
        let lacking = text!("shaking, a state, a class or a count", "guncangan, tingkat kerusakan, kelas atau jumlah");
        table.note_skipped(&skipped, &lacking, warnings);
        let fault = match classes.len() {
            0 => "no row has both shaking and a damage state".into(),
            count if count > MOST_CLASSES => format!("there are {count} classes; the limit is {MOST_CLASSES}"),
            _ => {
                let matrix = |(name, buildings): (&str, _)| (name.into(), Matrix::of(buildings, states.names.len()));
                let classes = classes.into_values().map(matrix).collect();
                return Ok(Self { imt, unit, states: states.names, classes });
            }
        };
        Err(Error::input(fault).at(Place::file(table.path())).remedy("check the columns that the command names"))
    }
}

fn is_total(typed: &str) -> bool {
    let first = typed.split(|own: char| !own.is_alphabetic()).next().unwrap_or_default();
    ["total", "subtotal", "jumlah", "jml"].iter().any(|word| first.eq_ignore_ascii_case(word))
}

/// The rows that add up others, which would count their buildings twice.
fn sums(table: &Table, warnings: &mut Warnings) -> Vec<usize> {
    // Further right, `total collapse` may be a remark.
    let labels: Vec<Column> = table.unused().into_iter().filter(|column| *column < 3).collect();
    let is_sum = |row: &usize| labels.iter().any(|column| is_total(table.cell(*row, *column)));
    let sums: Vec<usize> = (0..table.len()).filter(is_sum).collect();
    if !sums.is_empty() {
        table.leave_out(&sums);
        let (file, Text { en, id }) = (crate::input::file_name(table.path()), table.list_rows(&sums));
        warnings.warn(text!("{file}: rows of totals are left out ({en})", "{file}: baris jumlah tidak dipakai ({id})"));
    }
    sums
}

/// For each row, its buildings by state.
type Counts = Vec<Vec<(usize, f64)>>;

fn in_rows(
    table: &Table,
    column: Column,
    options: &SurveyOptions,
    warnings: &mut Warnings,
) -> Result<(States, Counts)> {
    let states =
        if options.states.is_empty() { States::found(table, column)? } else { States::listed(&options.states)? };
    let counts = options.count.as_ref().map(|name| whole_counts(table, table.named(name)?, warnings)).transpose()?;
    if let Some(&column) = table.meant_for(&super::exposure::COUNT, &|_| false).first().filter(|_| counts.is_none()) {
        let (file, header) = (crate::input::file_name(table.path()), &table.headers()[column]);
        if could_be(&BUILDINGS, 0.0..=1e6, &table.sample(column)) {
            warnings.warn(text!(
                "{file}: each row is one building, and `{header}` is not used; if it counts them, give --count {header}",
                "{file}: tiap baris dihitung satu bangunan, dan `{header}` tidak dipakai; bila itu jumlahnya, berikan --count {header}",
            ));
        }
    }
    let own = |(row, state): (usize, Option<usize>)| {
        state.zip(counts.as_ref().map_or(Some(1.0), |counts| counts[row])).into_iter().collect()
    };
    let counts = states.of_rows(table, column)?.into_iter().enumerate().map(own).collect();
    Ok((states, counts))
}

/// As damage reports have them. A count that is empty beside others is zero.
fn in_columns(table: &Table, listed: &[String], warnings: &mut Warnings) -> Result<(States, Counts)> {
    let (states, mut counts, mut blanks) =
        (States::listed(listed)?, vec![Vec::new(); table.len()], vec![0; table.len()]);
    for (label, state) in states.labels() {
        let column = table
            .named(label)
            .map_err(|error| error.about("without --state, each of --states is a column of counts"))?;
        // `total` is also a word for the worst state, but never for the mildest.
        if state == 0 && is_total(label) {
            let error = Error::input(format!("`{label}` counts all buildings, and not those of one state"));
            return Err(error
                .at(Place::file(table.path()))
                .remedy("add a column of the undamaged ones, and list that"));
        }
        for (row, count) in whole_counts(table, table.cast(column, "count"), warnings)?.into_iter().enumerate() {
            counts[row].extend(count.map(|count| (state, count)));
            blanks[row] += usize::from(count.is_none());
        }
    }
    let file = crate::input::file_name(table.path());
    if let count @ 1.. = (0..table.len()).filter(|row| blanks[*row] > 0 && !counts[*row].is_empty()).count() {
        warnings.warn(text!(
            "{file}: an empty count beside others is taken as zero; rows with one: {count}",
            "{file}: jumlah yang kosong di samping yang lain dianggap nol; baris yang memuatnya: {count}",
        ));
    }
    warn_of_uncounted(table, &counts, warnings);
    Ok((states, counts))
}

/// Buildings that are left out, the undamaged above all, bend every curve.
fn warn_of_uncounted(table: &Table, counts: &Counts, warnings: &mut Warnings) {
    #[rustfmt::skip]
    const OF_STATES: [&str; 16] = [
        "utuh", "rusak", "ringan", "sedang", "berat", "roboh", "rr", "rs", "rb", "none", "undamaged", "slight", "light",
        "moderate", "heavy", "collapse",
    ];
    for column in table.unused() {
        let (file, header) = (crate::input::file_name(table.path()), &table.headers()[column]);
        let Ok(own) = table.numbers(column, &mut Warnings::default()) else { continue };
        let exceeds = |(own, counts): (&Option<f64>, &Vec<(usize, f64)>)| {
            own.is_some_and(|own| own > counts.iter().map(|own| own.1).sum())
        };
        let is_state = table.spellings(column)[0].words.iter().any(|word| OF_STATES.contains(&word.as_str()));
        if if is_total(header) { own.iter().zip(counts).any(exceeds) } else { is_state } {
            warnings.warn(text!(
                "{file}: `{header}` seems to count buildings that are in none of --states; the curves are right only if every building is in one",
                "{file}: `{header}` tampaknya memuat bangunan yang tidak termasuk --states; kurva hanya benar bila semua bangunan termasuk",
            ));
        }
    }
}

/// The measure, its unit, and each row's level in that.
fn shaking(
    table: &Table,
    column: Column,
    options: &SurveyOptions,
    warnings: &mut Warnings,
) -> Result<(String, String, Vec<Option<f64>>)> {
    let header = &table.headers()[column];
    // `intensity` is also this command's word for any shaking.
    let is_mmi = INTENSITY.answers_to(&stem(header)) && stem(header).contains("mmi");
    let headed = imt_of(table, column).or(is_mmi.then_some(Imt::Mmi));
    let Some(imt) = options.imt.as_ref().map_or(headed, |typed| typed.parse().ok()) else {
        let name = options.imt.as_ref().unwrap_or(header);
        warnings.warn(text!(
            "`{name}` is no known measure, so [damage] can apply the curves only to a layer of that name; name the measure with --measure, as in --measure PGA",
            "`{name}` bukan besaran yang dikenal, sehingga [damage] hanya dapat memakai kurvanya pada layer bernama sama; sebutkan dengan --measure, misalnya --measure PGA",
        ));
        let mut values = table.numbers(column, warnings)?;
        if let Some(row) = values.iter().position(|value| value.is_some_and(|value| !(0.0..1e6).contains(&value))) {
            return Err(table
                .bad_cell(row, column, "is not a level from 0 to a million")
                .remedy("empty it if it marks no data"));
        }
        values.iter_mut().for_each(|value| *value = value.filter(|value| *value > 0.0));
        return Ok((name.clone(), options.unit.clone().or(table.unit(column)).unwrap_or_default(), values));
    };
    if let Some(unit) = options.unit.as_ref().filter(|unit| imt.unit_factor(unit).is_none()) {
        return Err(
            Error::input(format!("`{unit}` is not a unit of {imt}")).remedy(format!("use one of {}", imt.unit_names()))
        );
    }
    Ok((imt.to_string(), imt.unit().into(), levels(table, column, imt, options.unit.as_deref(), warnings)?))
}

fn whole_counts(table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let counts = table.counts(column, &isoseis_core::internal::plausible::BUILDINGS, warnings)?;
    if let Some(row) = counts.iter().position(|count| count.is_some_and(|count| count.fract() != 0.0)) {
        return Err(table
            .bad_cell(row, column, "is not a whole number")
            .remedy("if its mark sets off thousands, set --decimal"));
    }
    Ok(counts)
}
