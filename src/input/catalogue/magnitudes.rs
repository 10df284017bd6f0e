//! A table's magnitudes and their scales, in one column or in one for each scale.

use isoseis_core::internal::plausible::LISTED_MAGNITUDE;
use isoseis_core::internal::seismicity::magnitude::Scale;

use super::Selection;
use crate::input::fields::{Header, units};
use crate::input::table::roles::MAGNITUDE;
use crate::input::table::{Column, Fields, Role, Table};
use crate::input::{file_name, number};
use crate::messages::{Result, Values, Warnings, text};

/// A magnitude whose header does not name its scale.
const ANY_MAGNITUDE: Role =
    Role { key: "magnitude", names: &["magnitude", "mag", "magnitudo", "magnituda", "kekuatan", "m"] };
pub const MAGNITUDE_TYPE: Role = Role {
    key: "magnitude_type",
    names: &[
        "magnitude type",
        "mag type",
        "type mag",
        "m type",
        "tipe magnitudo",
        "jenis magnitudo",
        "tipe mag",
        "mag scale",
    ],
};
/// People head the kind of event and the kind of magnitude alike; the cells tell which it is.
pub const EVENT_TYPE: Role = Role {
    key: "event_type",
    names: &["event type", "etype", "jenis gempa", "jenis kejadian", "type", "tipe", "jenis"],
};
/// The best first. The last three are NOAA's: from the felt area, of no known scale, and whichever it prefers.
const SCALES: [&str; 9] = ["mw", "ms", "mb", "ml", "mlv", "md", "mfa", "unk", "primary"];
/// What may stand beside a scale's name in the header of its column.
#[rustfmt::skip]
const BESIDE_SCALE: [&str; 17] = [
    "eq", "conv", "converted", "konversi", "hom", "homogen", "homogenised", "homogenized", "unified", "proxy", "equiv",
    "final", "pref", "preferred", "value", "nilai", "skala",
];

pub type Magnitude = (f64, Option<Scale>);

/// The place among [`SCALES`] of the one that a header gives its magnitudes in: `Mw`, `MAG_MW`, `Magnitudo (mb)`.
fn scale_headed(header: &Header) -> Option<usize> {
    let is_aside = |word: &String| ANY_MAGNITUDE.answers_to(word) || BESIDE_SCALE.contains(&word.as_str());
    let rest: String = units::words(&header.text).into_iter().filter(|word| !is_aside(word)).collect();
    let unglued = ANY_MAGNITUDE.names[..4].iter().flat_map(|name| [rest.strip_prefix(name), rest.strip_suffix(name)]);
    let mut spellings = [rest.as_str(), header.stem.as_str()].into_iter().chain(unglued.flatten());
    spellings
        .find_map(|spelt| SCALES.iter().position(|scale| *scale == spelt))
        .filter(|at| *at < 6 || header.stem.starts_with("eq"))
}

/// In the order in which a row's magnitude is looked for: Mw, then the general one, or else Ms, mb and ML.
fn columns(table: &Table) -> Result<Vec<Column>> {
    if table.is_named(&MAGNITUDE) {
        return Ok(vec![table.require(&MAGNITUDE)?]);
    }
    let rank = |column: Column| table.spellings(column).iter().find_map(scale_headed);
    let mut scaled: Vec<Column> = (0..table.headers().len()).filter(|column| rank(*column).is_some()).collect();
    crate::loops::sort_by_key(&mut scaled, |column| (rank(*column), table.headers()[*column].len()));
    let mut general = table.headed(&|header| ANY_MAGNITUDE.answers_to(&header.stem));
    general.retain(|column| !scaled.contains(column));
    let general = match general[..] {
        [] if !scaled.is_empty() => return Ok(scaled),
        [only] => only,
        _ => table.find(&ANY_MAGNITUDE)?.map_or_else(|| table.require(&MAGNITUDE), Ok)?,
    };
    Ok(scaled.into_iter().filter(|column| rank(*column) == Some(0)).chain([general]).collect())
}

fn are_scales(cells: &[&str]) -> bool {
    2 * cells.iter().filter(|cell| Scale::from_label(cell).is_some()).count() > cells.len()
}

/// The column of the general magnitude's scales.
fn labels(table: &Table) -> Result<Option<Column>> {
    const TELLING: [&str; 6] = ["mag", "typ", "tipe", "jenis", "scale", "skala"];
    if table.is_named(&MAGNITUDE_TYPE) {
        return table.find(&MAGNITUDE_TYPE);
    }
    let by_cells = || {
        let headed = table.headed(&|header| TELLING.iter().any(|word| header.stem.contains(word)));
        let found: Vec<Column> = headed.into_iter().filter(|column| are_scales(&table.sample(*column))).collect();
        found.first().copied().filter(|_| found.len() == 1)
    };
    let column = table.look_for(&MAGNITUDE_TYPE)?.or_else(by_cells);
    column.map_or_else(|| table.find(&EVENT_TYPE), |column| Ok(Some(table.cast(column, MAGNITUDE_TYPE.key))))
}

/// `M6.0`, `Mw 6,0`, `M: 6.0 SR` or `5.1 mb`: the number, and the label, which may be empty.
fn labelled(cell: &str) -> Option<(f64, &str)> {
    let cell = number::without_unit(cell, &["SR"]);
    let digits = cell.find(|c: char| c.is_ascii_digit() || c == '-')?..cell.rfind(|c: char| c.is_ascii_digit())? + 1;
    let label = match [&cell[..digits.start], &cell[digits.end..]].map(|own| own.trim_matches([' ', ':', '='])) {
        [label, ""] | ["", label] => label,
        _ => return None,
    };
    let is_known = ["", "m", "mag"].contains(&label.to_lowercase().as_str()) || Scale::from_label(label).is_some();
    Some((number::parse(cell.get(digits)?)?.value, label)).filter(|_| is_known)
}

pub fn read(table: &Table, warnings: &mut Warnings) -> Result<Vec<Option<Magnitude>>> {
    let (columns, mut found) = (columns(table)?, vec![None; table.len()]);
    for column in columns {
        let headed = table.spellings(column).iter().find_map(|header| {
            let label = scale_headed(header).map_or(header.stem.as_str(), |at| SCALES[at]);
            Scale::from_label(label).or_else(|| Scale::from_label(header.unit.as_ref()?))
        });
        if found.iter().all(Option::is_some) && table.role_of(column).is_none() {
            break;
        }
        table.cast(column, MAGNITUDE.key);
        let is_labelled = (0..table.len()).any(|row| table.cell(row, column).contains(['M', 'm']));
        let mut values = match is_labelled {
            true => table.parse_column(column, "is not a magnitude", |_, cell| Some(labelled(cell)?.0))?,
            false => table.numbers_in(column, &["SR"], warnings)?,
        };
        // Among columns for each scale, zero marks those that were not measured.
        let is_absent =
            |m: &f64| LISTED_MAGNITUDE.is_blank(*m, 1.0) || [99.0, 99.9].contains(m) || (*m == 0.0 && headed.is_some());
        values
            .iter_mut()
            .zip(&found)
            .for_each(|(own, better)| *own = own.filter(|m| better.is_none() && !is_absent(m)));
        table.note(column, headed.map_or("", Scale::name), Values::range(values.iter().flatten().copied()));
        let labels = if headed.is_some() { None } else { labels(table)? };
        for (row, magnitude) in values.into_iter().enumerate().filter_map(|(row, own)| Some((row, own?))) {
            if !LISTED_MAGNITUDE.possible.contains(&magnitude) {
                let (least, most) = LISTED_MAGNITUDE.possible.into_inner();
                let remedy = format!("it must be from {least} to {most}; correct the cell, or empty it");
                return Err(table.bad_cell(row, column, "is not a magnitude").remedy(remedy));
            }
            let own = is_labelled.then(|| Scale::from_label(labelled(table.cell(row, column))?.1)).flatten();
            found[row] = Some((magnitude, own.or(headed).or_else(|| Scale::from_label(table.cell(row, labels?)))));
        }
    }
    Ok(found)
}

/// Once the table's other columns have been found.
pub fn warn_if_unread(table: &Table, found: &[Option<Magnitude>], selection: &Selection, warnings: &mut Warnings) {
    let scales = || found.iter().flatten().map(|(_, scale)| *scale);
    if scales().all(|scale| scale.is_none()) {
        let name = selection.default_type.unwrap_or(Scale::Moment).name();
        let role = Role { names: &[], ..MAGNITUDE_TYPE };
        table.warn_if_unfilled(&role, text!("{name} is assumed", "dianggap {name}"), &are_scales, warnings);
    }
    let better = table.meant_for(&Role { names: &["mw", "moment", "momen"], ..MAGNITUDE }, &|_| false);
    let is_wanted = !table.is_named(&MAGNITUDE) && scales().any(|scale| scale != Some(Scale::Moment));
    if let Some(column) = better.first().filter(|_| is_wanted) {
        let (file, header) = (file_name(table.path()), &table.headers()[*column]);
        warnings.warn(text!(
            "{file}: `{header}` is not used; if it holds Mw, name it with `columns = {{ magnitude = \"{header}\" }}`",
            "{file}: `{header}` tidak dipakai; bila berisi Mw, sebutkan dengan `columns = {{ magnitude = \"{header}\" }}`",
        ));
    }
}
