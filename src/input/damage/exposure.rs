//! The buildings at risk: points, footprints, counts by area, or a raster of counts.

use std::collections::{BTreeMap, HashMap};
use std::path::Path;
use std::sync::Arc;

use geo::ChamberlainDuquetteArea;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::BUILDINGS;

use super::states::folded;
use crate::input::fields::could_be;
use crate::input::raster::{RasterFile, has_rasters};
use crate::input::table::roles::{LAT, LON, SITE_CLASS, VS30};
use crate::input::table::vs30::{own_vs30s, warn_if_unread};
use crate::input::table::{Column, Fields, Impossible, Role, Table, TableOptions};
use crate::input::vector::polygons;
use crate::input::zones::{Zone, join};
use crate::messages::{Error, Place, Result, Warnings, suggest, text};

#[rustfmt::skip]
pub(super) const COUNT: Role = Role { key: "count", names: &[
    "count", "buildings", "number of buildings", "building count", "houses", "jumlah bangunan", "jumlah rumah", "jumlah",
    "value number", "num buildings", "n buildings", "jml bangunan", "jml rumah", "jml",
] };
/// OpenQuake's word for the count, and anyone else's for a row's or a house's number.
const NUMBER: Role = Role { key: "count", names: &["number"] };
#[rustfmt::skip]
const CLASS: Role = Role { key: "class", names: &[
    "class", "building class", "kelas", "kelas bangunan", "taxonomy", "typology", "tipologi", "type", "tipe", "jenis",
] };
pub const ROLES: [&Role; 8] = [&LON, &LAT, &VS30, &SITE_CLASS, &COUNT, &CLASS, &join::NAME, &join::CODE];

/// Larger than all but a few factories.
const LARGEST_FOOTPRINT_M2: f64 = 500_000.0;
/// A layer of more features and no counts is one of footprints, and its outlines need not be read.
const MOST_UNCOUNTED_AREAS: usize = 100_000;

/// Some buildings of one class, which is its place among the curves'.
#[derive(Clone, Copy, Debug)]
pub struct Buildings {
    pub place: LonLat,
    pub count: f64,
    pub class: usize,
    /// NaN leaves it to the job.
    pub vs30: f32,
}

pub struct Area {
    pub zone: Arc<Zone>,
    pub buildings: Buildings,
}

pub enum Exposure {
    Points(Vec<Buildings>),
    Areas(Vec<Area>),
    /// With the class of all its buildings.
    Raster(Box<RasterFile>, usize),
}

/// What the buildings' classes may be.
pub struct Classes<'a> {
    pub names: &'a [String],
    /// That of every building, where no column tells.
    pub usual: Option<usize>,
    /// Whether the curves are for all buildings, whatever a column says.
    pub for_all: bool,
}

impl Classes<'_> {
    fn usual(&self, path: &Path) -> Result<usize> {
        self.usual.ok_or_else(|| {
            Error::input(format!("the buildings' class is not given, and the curves have {}", self.names.join(", ")))
                .at(Place::file(path))
                .remedy("name its column with `columns = { class = \"HEADER\" }`, or choose one with `classes`")
        })
    }

    fn warn_if_unread(&self, table: &Table, warnings: &mut Warnings) {
        if let Some(name) = self.usual.filter(|_| !self.for_all).map(|usual| &self.names[usual]) {
            let fits =
                |cells: &[&str]| cells.iter().any(|cell| self.names.iter().any(|name| folded(name) == folded(cell)));
            table.warn_if_unfilled(
                &CLASS,
                text!("all buildings are of the class `{name}`", "semua bangunan berkelas `{name}`"),
                &fits,
                warnings,
            );
        }
    }

    /// None for a row whose class has no curves.
    fn of_rows(&self, table: &Table, warnings: &mut Warnings) -> Result<Vec<Option<usize>>> {
        let column = if self.for_all { None } else { table.find(&CLASS)? };
        let Some(column) = column else { return Ok(vec![Some(self.usual(table.path())?); table.len()]) };
        let known: HashMap<String, usize> = self.names.iter().map(|name| folded(name)).zip(0..).collect();
        let classes: Vec<_> =
            (0..table.len()).map(|row| known.get(&folded(table.cell(row, column))).copied()).collect();
        let mut unknown = BTreeMap::new();
        for row in (0..table.len()).filter(|&row| classes[row].is_none()) {
            *unknown.entry(table.cell(row, column)).or_insert(0) += 1;
        }
        let (count, names) = (unknown.values().sum::<usize>(), self.names.iter().map(String::as_str));
        if count == table.len() {
            let remedy = suggest(table.cell(0, column), &names.collect::<Vec<_>>());
            return Err(table.bad_cell(0, column, "is no class of the curves, nor is any other row's").remedy(remedy));
        }
        if count > 0 {
            let some: Vec<String> = unknown.iter().take(5).map(|(name, rows)| format!("`{name}` {rows}")).collect();
            let (file, some) = (crate::input::file_name(table.path()), some.join(", "));
            warnings.warn(text!(
                "{file}: rows whose class has no curves are left out: {count} ({some})",
                "{file}: baris yang kelasnya tidak memiliki kurva tidak dihitung: {count} ({some})",
            ));
        }
        Ok(classes)
    }
}

/// `zones` gives the job's zones, if a table turns out to name them in place of coordinates.
pub fn read(
    path: &Path,
    options: &TableOptions,
    classes: &Classes,
    zones: impl FnOnce() -> Result<Vec<Zone>>,
    aliases: &BTreeMap<String, String>,
    warnings: &mut Warnings,
) -> Result<Exposure> {
    if has_rasters(path) {
        options.refuse_choice(path, "a raster")?;
        let (raster, _) = RasterFile::of_counts(path, options.crs.as_ref(), COUNT.key, warnings)?;
        return Ok(Exposure::Raster(raster.into(), classes.usual(path)?));
    }
    let mut reading = Warnings::default();
    let table = Table::read(path, options, &mut reading)?;
    let counts =
        count_column(&table, warnings)?.map(|column| table.counts(column, &BUILDINGS, warnings)).transpose()?;
    let (places, areas) = match table.places(&mut reading) {
        Ok(places) => (places, outlines(&table, counts.is_some())?),
        Err(error) if table.look_for(&LON)?.is_some() || table.has_shapes() || !join::names_zones(&table)? => {
            return Err(error);
        }
        Err(_) => {
            let zones: Vec<Arc<Zone>> = zones()?.into_iter().map(Arc::new).collect();
            let found = join::join(&table, &zones, aliases, warnings)?;
            // A row that names none has no place, and is skipped.
            let own = found.iter().map(|at| zones[at.unwrap_or(0)].clone()).collect();
            (found.iter().map(|at| at.map(|_| LonLat::default())).collect(), Some(own))
        }
    };
    if areas.is_some() {
        // Its remark that a centre stands for each polygon is not so here.
        reading.remarks.retain(|remark| !remark.en.contains("the centre stands"));
    }
    warnings.append(reading);
    if counts.is_none() {
        let file = crate::input::file_name(path);
        warnings.remark(text!(
            "{file} has no column `count`, so each row is one building",
            "{file} tidak memiliki kolom `count`, sehingga tiap baris dihitung satu bangunan",
        ));
    }
    let vs30s = own_vs30s(&table, Impossible::Drop, warnings)?;
    let (mut rows, mut skipped) = (Vec::new(), Vec::new());
    for (row, class) in classes.of_rows(&table, warnings)?.into_iter().enumerate() {
        let vs30 = vs30s.as_ref().and_then(|vs30s| vs30s[row]).unwrap_or(f64::NAN) as f32;
        match (places[row], counts.as_ref().map_or(Some(1.0), |counts| counts[row])) {
            (Some(place), Some(count)) => match class {
                Some(class) => rows.push((row, Buildings { place, count, class, vs30 })),
                None => table.leave_out(&[row]),
            },
            _ => skipped.push(row),
        }
    }
    table.note_skipped(&skipped, &text!("a place or a count", "lokasi atau jumlah"), warnings);
    let one_each = text!("each row is one building", "tiap baris dihitung satu bangunan");
    table.warn_if_unfilled(&COUNT, one_each, &|cells| could_be(&BUILDINGS, 2.0..=20_000.0, cells), warnings);
    classes.warn_if_unread(&table, warnings);
    warn_if_unread(&table, warnings);
    table.give_account(warnings);
    Ok(match areas {
        Some(zones) => Exposure::Areas(
            rows.into_iter().map(|(row, buildings)| Area { zone: zones[row].clone(), buildings }).collect(),
        ),
        None => Exposure::Points(rows.into_iter().map(|(_, buildings)| buildings).collect()),
    })
}

fn count_column(table: &Table, warnings: &mut Warnings) -> Result<Option<Column>> {
    if let Some(column) = table.find(&COUNT)? {
        return Ok(Some(column));
    }
    let is_openquakes = table.named("taxonomy").is_ok();
    let counts = |column: &Column| is_openquakes || could_be(&BUILDINGS, 0.0..=1e6, &table.sample(*column));
    let column = table.look_for(&NUMBER)?.filter(counts).map(|column| table.cast(column, COUNT.key));
    if let Some(header) = column.filter(|_| !is_openquakes).map(|column| &table.headers()[column]) {
        let file = crate::input::file_name(table.path());
        warnings.warn(text!(
            "{file}: `{header}` is taken as each row's count of buildings; confirm it with `columns = {{ count = \"{header}\" }}`, or deny it with `count = \"\"`",
            "{file}: `{header}` dianggap jumlah bangunan tiap baris; pastikan dengan `columns = {{ count = \"{header}\" }}`, atau tolak dengan `count = \"\"`",
        ));
    }
    Ok(column)
}

/// A zone for each row, if the table is a layer of areas with counts.
fn outlines(table: &Table, counted: bool) -> Result<Option<Vec<Arc<Zone>>>> {
    if !counted && table.len() > MOST_UNCOUNTED_AREAS {
        return Ok(None);
    }
    let Some(parts) = table.shapes()? else { return Ok(None) };
    let shapes: Vec<geo::MultiPolygon> = parts.iter().map(|parts| polygons(parts)).collect();
    let large = shapes.iter().filter(|shape| shape.chamberlain_duquette_unsigned_area() > LARGEST_FOOTPRINT_M2).count();
    if !counted && large * 10 > shapes.len() {
        let headers = table.headers().join(", ");
        return Err(Error::input("the polygons are too large to be footprints, and have no count of buildings")
            .at(Place::file(table.path()))
            .remedy(format!("name that attribute with `columns = {{ count = \"...\" }}`; the layer has {headers}")));
    }
    let names = table.find(&join::NAME)?;
    let zone = |(row, shape): (usize, _)| {
        let name = names.and_then(|column| table.text(row, column));
        Arc::new(Zone::new(name.map_or_else(|| (row + 1).to_string(), String::from), shape))
    };
    Ok((counted && large > 0).then(|| shapes.into_iter().enumerate().map(zone).collect()))
}
