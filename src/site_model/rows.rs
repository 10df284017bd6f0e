//! What one table of points says of the ground.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{Z1PT0, Z2PT5};

use super::boreholes::{self, Borehole};
use crate::input::boreholes::holds_logs;
use crate::input::document::Key;
use crate::input::file_name;
use crate::input::table::roles::{BACKARC, SITE_CLASS, SITE_EXTRAS};
use crate::input::table::vs30::{class_vs30s, own_vs30s, read_vs30};
use crate::input::table::{Column, Fields, Impossible, Table, parameters, roles};
use crate::job::Job;
use crate::job::site::{EXTRAS, RARE};
use crate::messages::{Result, Warnings, text};

/// The rows that have a place and a Vs30.
#[derive(Default)]
pub struct Rows {
    pub file: String,
    pub places: Vec<LonLat>,
    pub vs30: Vec<f64>,
    /// Whether that is the job's `fallback`, since the job says that the table has none.
    pub is_fallback: bool,
    /// As [`SITE_EXTRAS`] and then [`RARE`]: the header and the values of each column that is read.
    pub extras: [Option<(String, Vec<Option<f64>>)>; EXTRAS],
    /// One for each place, if the table holds logs.
    pub boreholes: Vec<Borehole>,
}

impl Rows {
    pub fn read(table: &Table, job: &Job, warnings: &mut Warnings) -> Result<Self> {
        let (section, file) = (&job.site.section, file_name(table.path()));
        let field = section.optional("field", Key::text)?;
        if job.site.has_boreholes() || holds_logs(table, field.as_deref()) {
            return Self::of_logs(table, field.as_deref(), job, warnings);
        }
        let places = table.places(warnings)?;
        let is_denied = table.is_named(&roles::VS30) && table.look_for(&roles::VS30)?.is_none();
        let lacks_own = is_denied && field.is_none() && table.look_for(&SITE_CLASS)?.is_none();
        let fallback = job.site.fallback.filter(|_| lacks_own);
        let mut values = if fallback.is_some() { vec![fallback; table.len()] } else { vs30s(table, field, warnings)? };
        if let count @ 1.. = values.iter_mut().filter_map(|own| own.take_if(|vs30| !vs30.is_finite())).count() {
            warnings.warn(text!(
                "{file}: points of site class F have no Vs30, so the map is interpolated across them and does not hold there: {count}",
                "{file}: titik berkelas situs SF tidak memiliki Vs30, sehingga peta diinterpolasi melintasinya dan tidak berlaku di sana: {count}",
            ));
        }
        let (rows, skipped): (Vec<usize>, Vec<usize>) =
            (0..table.len()).partition(|&row| places[row].and(values[row]).is_some());
        table.note_skipped(&skipped, &text!("a place or a Vs30", "lokasi atau Vs30"), warnings);
        let (places, vs30): (Vec<LonLat>, Vec<f64>) =
            rows.iter().filter_map(|&row| places[row].zip(values[row])).unzip();
        if places.is_empty() {
            return Err(section.error("no row has both a place and a Vs30").remedy("check the table's columns"));
        }
        let mut own = Self { file, places, vs30, is_fallback: fallback.is_some(), ..Self::default() };
        let kept = |column: Column, typed: Vec<Option<f64>>| {
            Some((table.headers()[column].clone(), rows.iter().map(|row| typed[*row]).collect()))
        };
        for (index, role) in SITE_EXTRAS.into_iter().enumerate() {
            let Some(column) = table.look_for(role)? else { continue };
            if job.site.extras[index].is_some() {
                let (file, name) = (&own.file, &table.headers()[column]);
                warnings.remark(text!(
                    "{file}: the job's own value takes the place of its column `{name}`",
                    "{file}: nilai dalam pekerjaan menggantikan kolom `{name}`"
                ));
                continue;
            }
            table.cast(column, role.key);
            // Site models write -999 for a depth that is to follow from Vs30.
            let typed = match [&Z1PT0, &Z2PT5].get(index) {
                Some(depth) => {
                    table.amounts(column, depth, table.unit_of(column, depth), Impossible::RefuseUnmarked, warnings)?
                }
                None if role.key == BACKARC.key => behind_arc(table, column, warnings)?,
                None => table.flags(column)?,
            };
            own.extras[index] = kept(column, typed);
        }
        // Tables have a `region` or a `slope` for many reasons, so these are read only for a model that needs them.
        for (index, param) in (SITE_EXTRAS.len()..).zip(RARE).filter(|(index, _)| job.site.extras[*index].is_none()) {
            let (parameter, is_needed) = (parameters::of(param), job.models.reader_of(param).is_some());
            let Some(column) = is_needed.then(|| table.find(&parameter.role)).transpose()?.flatten() else { continue };
            let typed = parameter.read(table, column, warnings)?;
            if let Some(row) = rows.iter().find(|row| typed[**row].is_none()) {
                return Err(table.bad_cell(*row, column, "has no value").remedy("give every point one"));
            }
            own.extras[index] = kept(column, typed);
        }
        table.give_account(warnings);
        Ok(own)
    }

    fn of_logs(table: &Table, field: Option<&str>, job: &Job, warnings: &mut Warnings) -> Result<Self> {
        let file = file_name(table.path());
        if !job.site.has_boreholes() {
            warnings.warn(text!(
                "{file} holds layers, so it is read as boreholes and averaged by travel time; say so with `boreholes` in place of `vs30`",
                "{file} berisi lapisan, sehingga dibaca sebagai lubang bor dan dirata-ratakan menurut waktu tempuh; nyatakan dengan `boreholes` sebagai ganti `vs30`",
            ));
        }
        let boreholes = boreholes::read(table, field, job, warnings)?;
        let (places, vs30) = boreholes.iter().map(|own| (own.place, own.vs30.value)).unzip();
        Ok(Self { file, places, vs30, boreholes, ..Self::default() })
    }
}

/// OpenQuake's site models write 2 for a site along the arc, which its models with two sides put behind it.
fn behind_arc(table: &Table, column: Column, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let count = (0..table.len()).filter(|row| table.cell(*row, column).parse() == Ok(2.0)).count();
    if count == 0 {
        return table.flags(column);
    }
    let (file, header) = (file_name(table.path()), &table.headers()[column]);
    warnings.warn(text!(
        "{file}: a 2 in `{header}`, for a site along the arc, is taken as behind it, as in OpenQuake: {count}",
        "{file}: angka 2 pada `{header}`, untuk titik di sepanjang busur, dianggap di belakangnya, seperti pada OpenQuake: {count}",
    ));
    let side =
        |_, cell: &str| cell.parse().ok().filter(|own| [0.0, 1.0, 2.0].contains(own)).map(|own: f64| own.min(1.0));
    table.parse_column(column, "is not 0, 1 or 2", side)
}

/// Those of `field`, or else of the columns for Vs30 and the site class, or else Surfer's z.
fn vs30s(table: &Table, field: Option<String>, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
    let column = match field {
        Some(name) => table.named(&name)?,
        None => match own_vs30s(table, Impossible::Refuse(""), warnings)? {
            Some(vs30s) => return Ok(vs30s),
            None => table
                .named("z")
                .ok()
                .filter(|_| table.headers().len() == 3)
                .map_or_else(|| table.require(&roles::VS30), Ok)?,
        },
    };
    match table.sample(column).first().is_some_and(|cell| crate::input::site_class::vs30(cell).is_some()) {
        true => class_vs30s(table, column, warnings),
        false => read_vs30(table, table.cast(column, roles::VS30.key), Impossible::Refuse(""), warnings),
    }
}
