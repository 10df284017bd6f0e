//! The table in which OpenQuake exports ruptures: a row for each, with its surfaces as meshes in one cell.

use std::ops::RangeInclusive;
use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{DEPTH, MAGNITUDE, RAKE};
use isoseis_core::internal::rupture::{Point, Rupture, Surface};

use super::MOST_CORNERS;
use crate::input::decode::peek;
use crate::input::file_name;
use crate::input::table::{Fields, Table, TableOptions};
use crate::messages::{Error, Place, Result, Warnings, text};

/// Rows of points, from the top down.
type Sheet = Vec<Vec<Point>>;

/// By its header, which may follow comments.
pub fn is_one(path: &Path) -> bool {
    let is_header = |line: &str| {
        let words: Vec<&str> = line.split(|c: char| !c.is_ascii_alphanumeric() && c != '_').collect();
        ["mag", "rake", "mesh"].iter().all(|name| words.iter().any(|word| word.eq_ignore_ascii_case(name)))
    };
    peek(path).lines().take(20).any(is_header)
}

/// With its tectonic region type, if it has one.
pub fn read(path: &Path, options: &TableOptions, warnings: &mut Warnings) -> Result<(Rupture, Option<String>)> {
    let table = Table::read(path, options, warnings)?;
    if table.len() > 1 {
        return Err(Error::input(format!("the table has {} ruptures, and a scenario has one", table.len()))
            .at(Place::file(path))
            .remedy("choose one, as with --set scenario.where.seed=NUMBER, or save it alone"));
    }
    let mut number = |header: &str, role: &str, range: RangeInclusive<f64>| {
        let column = table.cast(table.named(header)?, role);
        table.numbers(column, warnings)?[0].filter(|own| range.contains(own)).ok_or_else(|| {
            let fault = format!("is not a number from {} to {}", range.start(), range.end());
            table.bad_cell(0, column, &fault).remedy("correct the cell")
        })
    };
    let (mag, rake) = (number("mag", "magnitude", MAGNITUDE.possible)?, number("rake", "rake", RAKE.possible)?);
    let place = LonLat::new(number("lon", "lon", -180.0..=360.0)?, number("lat", "lat", -90.0..=90.0)?);
    let hypocentre = Point::new(place, number("dep", "depth", DEPTH.possible)?);
    let word = |header: &str| table.text(0, table.named(header).ok()?);
    let column = table.named("mesh")?;
    let bad = |fault: &str| table.bad_cell(0, column, fault).remedy("export it again, or give the rupture as NRML");
    if word("kind").is_some_and(|kind| kind.contains("Gridded")) {
        return Err(bad("is a cloud of points, which has no surface"));
    }
    let sheets = sheets(table.cell(0, column)).map_err(bad)?;
    let surface = surface(&thinned(sheets, path, warnings).map_err(bad)?).ok_or_else(|| bad("has no area"))?;
    if surface.ztor_km.is_some() {
        warnings.remark(text!(
            "for a rupture of several surfaces, the models take as its top the mean of theirs by area, as in OpenQuake",
            "untuk patahan yang terdiri atas beberapa bidang, model memakai rata-rata tepi atasnya menurut luas, seperti pada OpenQuake",
        ));
    }
    let mut account = table.full_account();
    account.unused.retain(|header| *header != table.headers()[column]);
    warnings.account(account);
    let rake = isoseis_core::internal::geo::wrap_near(rake, 0.0);
    Ok((Rupture { mag, rake, hypocentre, surface: Some(surface) }, word("trt").map(String::from)))
}

/// Each mesh is its longitudes, its latitudes and its depths, row by row. The error follows the cell.
fn sheets(cell: &str) -> Result<Vec<Sheet>, &'static str> {
    const MALFORMED: &str = "is not a list of meshes";
    let meshes: Vec<[Vec<Vec<Option<f64>>>; 3]> =
        serde_json::from_str(&cell.replace("NaN", "null")).map_err(|_| MALFORMED)?;
    let sheet = |[lons, lats, depths]: &[Vec<Vec<Option<f64>>>; 3]| {
        let width = lons.first().map_or(0, Vec::len);
        if [lons, lats, depths].iter().any(|own| own.len() != lons.len() || own.iter().any(|row| row.len() != width)) {
            return Err(MALFORMED);
        }
        let point =
            |row: usize, at: usize| Some(Point::new(LonLat::new(lons[row][at]?, lats[row][at]?), depths[row][at]?));
        // The mesh of a kite fault is padded with rows and columns that hold nothing.
        let rows = (0..lons.len()).filter(|row| (0..width).any(|at| point(*row, at).is_some()));
        let columns: Vec<usize> =
            (0..width).filter(|at| (0..lons.len()).any(|row| point(row, *at).is_some())).collect();
        let sheet: Option<Sheet> = rows.map(|row| columns.iter().map(|at| point(row, *at)).collect()).collect();
        let sheet = sheet.ok_or("has gaps in a mesh, which are not supported")?;
        let is_possible = |Point { place, depth_km }: &Point| {
            (-180.0..=360.0).contains(&place.lon) && place.lat.abs() <= 90.0 && DEPTH.possible.contains(depth_km)
        };
        match (sheet.len(), columns.len()) {
            _ if !sheet.iter().flatten().all(is_possible) => Err("has a point that is not in the Earth"),
            // A plane: its two upper corners, then its two lower ones.
            (1, 4) => Ok(sheet[0].chunks(2).map(Vec::from).collect()),
            (2.., 2..) => Ok(sheet),
            _ => Err("has no area"),
        }
    };
    meshes.iter().map(sheet).collect()
}

/// With every so many rows and columns, and the last, where there would be too many points.
fn thinned(sheets: Vec<Sheet>, path: &Path, warnings: &mut Warnings) -> Result<Vec<Sheet>, &'static str> {
    if 4 * sheets.len() > MOST_CORNERS {
        return Err("has too many meshes");
    }
    let kept = |count: usize, step: usize| (0..count - 1).step_by(step).chain([count - 1]);
    let points = |step: usize| {
        let along = |count: usize| (count - 1).div_ceil(step) + 1;
        sheets.iter().map(|sheet| along(sheet.len()) * along(sheet[0].len())).sum::<usize>()
    };
    let step = (1..).find(|step| points(*step) <= MOST_CORNERS).unwrap_or(1);
    if step > 1 {
        let (file, all, used) = (file_name(path), points(1), points(step));
        warnings.remark(text!(
            "{file}: of the {all} points of the rupture, {used} are used, evenly spread",
            "{file}: dari {all} titik bidang patahan, {used} dipakai, tersebar merata",
        ));
    }
    let row = |row: &Vec<Point>| kept(row.len(), step).map(|at| row[at]).collect();
    Ok(sheets.iter().map(|sheet| kept(sheet.len(), step).map(|at| row(&sheet[at])).collect()).collect())
}

fn surface(sheets: &[Sheet]) -> Option<Surface> {
    let mut surface = Surface::of_sheets(sheets)?;
    let each = sheets.chunks(1).filter_map(Surface::of_sheets);
    let (sum, area_km2) =
        each.fold((0.0, 0.0), |all, own| (all.0 + own.top_km() * own.area_km2(), all.1 + own.area_km2()));
    surface.ztor_km = Some(sum / area_km2).filter(|mean| *mean > surface.top_km() + 0.01);
    Some(surface)
}
