//! One column of a table of points: which it is, what it measures, and in what unit.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;

use crate::input::shakemap::observations::imt_of;
use crate::input::table::roles::{self, INTENSITY, PGA, PGV, VALUE, VS30};
use crate::input::table::vs30::read_vs30;
use crate::input::table::{Column, Fields, Impossible, Table};
use crate::input::{ending, file_name};
use crate::job::amplification::design_map;
use crate::job::points::{self, PointsSpec};
use crate::messages::{Error, Result, Text, Warnings, suggest, text};
use crate::results::{Kind, Layer};
use crate::steps::setup::Setup;

pub struct Field {
    pub header: String,
    pub layer: Layer,
    /// One for each row, in the layer's unit.
    pub values: Vec<Option<f64>>,
}

impl Field {
    pub fn read(asked: &points::Field, spec: &PointsSpec, table: &Table, setup: &mut Setup) -> Result<Self> {
        let usual = || setup.job.imts().map(|imts| imts[0].to_string());
        let column = match (&asked.column, &asked.imt) {
            (Some(name), _) => table.named(name),
            (None, Some(imt)) => column_of(imt, table),
            (None, None) => column_of(&usual()?, table).or_else(|error| table.look_for(&INTENSITY)?.ok_or(error)),
        };
        let column = column.map_err(|error| spec.section.blame("value", error))?;
        let header = table.headers()[column].clone();
        let is_design = setup.job.amplification.is_some();
        let headed = table
            .spellings(column)
            .iter()
            .find_map(|own| imt_headed(&own.text).or(design_map(&own.text).filter(|_| is_design)));
        // A column that was found for a measure holds it, however oddly it is headed.
        let found = || {
            usual()
                .ok()?
                .parse::<Imt>()
                .ok()
                .filter(|imt| asked.column.is_none() && of_imt(*imt, table).ok().flatten() == Some(column))
        };
        let name = match (&asked.imt, headed.or_else(found)) {
            (Some(name), _) => name.clone(),
            (None, Some(imt)) => imt.to_string(),
            (None, None) if setup.job.root.get("measures").is_some() => usual()?,
            (None, None) => header.split(['(', '[']).next().unwrap_or_default().trim().into(),
        };
        if let (Some(headed), Ok(imt)) = (headed, name.parse::<Imt>())
            && headed != imt
        {
            setup.warnings.warn(text!(
                "the column `{header}` seems to hold {headed}, but it is read as {imt}, as the job says",
                "kolom `{header}` tampaknya berisi {headed}, tetapi dibaca sebagai {imt}, sesuai berkas pekerjaan",
            ));
        }
        table.cast(column, &name.parse().map_or_else(|_| other_layer(&name, "").name, Imt::layer_name));
        let (layer, values) = match name.parse::<Imt>() {
            Ok(Imt::Mmi) => (Layer::of(Imt::Mmi), table.intensities(column, setup.warnings)),
            Ok(imt) => {
                let unit =
                    unit(imt, asked, table.unit(column), setup.warnings).map_err(|e| spec.section.blame("unit", e))?;
                let how = format!("under [points], set `unit` to one of {}", imt.unit_names());
                (Layer::of(imt), table.levels(column, imt, &Quantity::recorded(imt), unit, &how, setup.warnings))
            }
            Err(_)
                if VS30.answers_to(&roles::stem(&name)) && asked.unit.as_deref().is_none_or(|unit| unit == "m/s") =>
            {
                let unit = asked.unit.clone().or(table.unit(column).map(|_| "m/s".into())).unwrap_or_default();
                (other_layer(&name, &unit), read_vs30(table, column, Impossible::Refuse(""), setup.warnings))
            }
            Err(_) => {
                let unit = asked.unit.clone().or(table.unit(column)).unwrap_or_default();
                (other_layer(&name, &unit), numbers(table, column, &unit, setup.warnings))
            }
        };
        Ok(Self { header, layer, values: values.map_err(|error| spec.table.blame(error))? })
    }
}

/// The column headed by the measure, or else `value`.
fn column_of(imt: &str, table: &Table) -> Result<Column> {
    let wanted = imt.parse::<Imt>().ok();
    let own = match wanted {
        Some(Imt::Mmi) => table.look_for(&INTENSITY)?,
        _ if table.headers().iter().any(|header| roles::stem(header) == roles::stem(imt)) => Some(table.named(imt)?),
        Some(imt) => of_imt(imt, table)?,
        None => None,
    };
    let named = table.look_for(&VALUE)?;
    (if table.is_named(&VALUE) { named } else { own.or(named) }).ok_or_else(|| {
        Error::input(format!("the table has no column of {imt}"))
            .remedy(format!("under [points], set `value` to one of {}", table.headers().join(", ")))
    })
}

fn of_imt(imt: Imt, table: &Table) -> Result<Option<Column>> {
    match imt {
        Imt::Pga => table.look_for(&PGA),
        Imt::Pgv => table.look_for(&PGV),
        Imt::Mmi => table.look_for(&INTENSITY),
        _ => Ok((0..table.headers().len())
            .find(|column| imt_of(table, *column).or(design_map(&table.headers()[*column])) == Some(imt))),
    }
}

fn imt_headed(header: &str) -> Option<Imt> {
    let stem = roles::stem(header);
    let stem = stem.trim_start_matches("nilai").trim_end_matches("value");
    // The stem has lost the point in a period.
    let period = header.split_inclusive(')').next().unwrap_or(header);
    (stem.parse().ok().or(period.parse().ok())).or(INTENSITY.answers_to(stem).then_some(Imt::Mmi))
}

/// A unit's name, and the factor from it to the measure's own. None where nothing gives one.
fn unit(
    imt: Imt,
    asked: &points::Field,
    headed: Option<String>,
    warnings: &mut Warnings,
) -> Result<Option<(&'static str, f64)>> {
    let known = |unit: &str| imt.unit_named(unit);
    let names: Vec<&str> = imt.units().iter().map(|(name, _)| *name).collect();
    let Some(typed) = &asked.unit else {
        let unknown = |unit: &str| {
            Error::input(format!("the table gives the unit `{unit}`, which is not one of {imt}"))
                .remedy(format!("under [points], set `unit`; {}", suggest(unit, &names)))
        };
        return headed.map(|unit| known(&unit).ok_or_else(|| unknown(&unit))).transpose();
    };
    let unit = known(typed)
        .ok_or_else(|| Error::input(format!("`{typed}` is not a unit of {imt}")).remedy(suggest(typed, &names)))?;
    if let Some((other, _)) = headed.as_deref().and_then(known).filter(|(_, factor)| *factor != unit.1) {
        warnings.warn(text!(
            "the table says that {imt} is in {other}, but it is read in {typed}, as the job says",
            "tabel menyebutkan {imt} dalam {other}, tetapi dibaca dalam {typed}, sesuai berkas pekerjaan",
        ));
    }
    Ok(Some(unit))
}

/// For a column of anything else.
fn numbers(table: &Table, column: Column, unit: &str, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let mut values = table.numbers_in(column, &[unit], warnings)?;
    // Differences of values must fit a float32.
    if let Some(row) = values.iter().position(|value| value.is_some_and(|value| value.abs() > 1e30)) {
        return Err(table
            .bad_cell(row, column, "is too large for a raster")
            .remedy("if it marks no data, empty the cell"));
    }
    table.screen_marks(column, &mut values, warnings);
    let sizes = || values.iter().flatten().filter(|value| **value != 0.0);
    let (least, most) = sizes().fold((f64::MAX, 0.0), |(least, most), value| (value.min(least), value.max(most)));
    let zeros: Vec<usize> = (0..values.len()).filter(|row| values[*row] == Some(0.0)).collect();
    if !zeros.is_empty() && ending(table.path()) == "shp" && least < most && least > most / 20.0 {
        let (file, header, Text { en, id }) =
            (file_name(table.path()), &table.headers()[column], table.list_rows(&zeros));
        warnings.warn(text!(
            "{file}: zeros in `{header}` stand far from the rest, but are used; if they stand for no value, delete those points ({en})",
            "{file}: nilai nol pada `{header}` jauh dari yang lain, tetapi dipakai; bila berarti kosong, hapus titik itu ({id})",
        ));
    }
    Ok(values)
}

/// Named after the user's words, as far as a file's name allows.
fn other_layer(name: &str, unit: &str) -> Layer {
    let lower = name.to_lowercase();
    let words: Vec<&str> =
        lower.split(|letter: char| !letter.is_ascii_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let safe: String = if words.is_empty() { "value".into() } else { words.join("_").chars().take(60).collect() };
    let kind = if safe == "vs30" { Kind::Vs30 } else { Kind::Quantity };
    Layer::new(safe, Text::same(name), unit, kind)
}
