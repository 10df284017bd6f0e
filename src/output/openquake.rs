//! Files in the layout of OpenQuake's CSV exports: a comment of facts, a header, and numbers in its formats.

use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use serde_json::Value;

use super::csv::inert;
use crate::grid::{Column, Grid};
use crate::loops::try_par_map;
use crate::messages::{Error, Result};
use crate::results::{Block, Body, Cell, Export, Listed, Raster, StepResults, python};

const END: &str = "\r\n";
/// Of a curve or a map, and of a disaggregation.
const DECIMALS: usize = 6;
const BIN_DECIMALS: usize = 5;

/// Without a `map`, those of cells are left out.
pub fn write_all(folder: &Path, results: &StepResults, map: Option<(&Grid, &[Raster])>) -> Result<()> {
    let one = |export: &Export| {
        let path = folder.join(&export.file);
        let failed = |cause| Error::writing(&path, cause);
        let mut out = BufWriter::new(File::create(&path).map_err(failed)?);
        head(&mut out, export).map_err(failed)?;
        match &export.body {
            Body::Curves { rows, .. } => curves(&mut out, rows).map_err(failed)?,
            Body::Bins { axes, blocks, .. } => bins(&mut out, axes, blocks).map_err(failed)?,
            Body::Layers { columns, sites: Some(sites) } => {
                let values = chosen(columns, &results.at_locations, |own| &own.0)?;
                let mut write = |site: &Listed| {
                    row(&mut out, site.id.as_deref(), site.place, values.iter().map(|own| own.1[site.number]))
                };
                sites.iter().try_for_each(&mut write).map_err(failed)?;
            }
            Body::Layers { columns, sites: None } => {
                if let Some((grid, rasters)) = map {
                    cells(&mut out, grid, &chosen(columns, rasters, |own| &own.layer.name)?, &failed)?;
                }
            }
        }
        out.flush().map_err(failed)
    };
    try_par_map(results.exports.iter().filter(|export| map.is_some() || !export.is_of_cells()), one).map(drop)
}

fn chosen<'a, T>(columns: &[(String, String)], all: &'a [T], name: fn(&T) -> &String) -> Result<Vec<&'a T>> {
    let find = |(_, layer): &(String, String)| {
        all.iter().find(|own| name(own) == layer).ok_or_else(|| Error::failure(format!("the run has no layer {layer}")))
    };
    columns.iter().map(find).collect()
}

fn head(out: &mut impl Write, Export { facts, body, .. }: &Export) -> io::Result<()> {
    let of_site = |first: Option<&Listed>| first.and_then(|own| own.id.as_ref()).map(|_| "custom_site_id").into_iter();
    let headers: Vec<&str> = match body {
        Body::Curves { headers, rows } => {
            let site = of_site(rows.first().map(|own| &own.0)).chain(["lon", "lat", "depth"]);
            site.chain(headers.iter().map(String::as_str)).collect()
        }
        Body::Layers { columns, sites } => {
            let site = of_site(sites.as_ref().and_then(|own| own.first())).chain(["lon", "lat"]);
            site.chain(columns.iter().map(|own| own.0.as_str())).collect()
        }
        Body::Bins { axes, header, .. } => {
            ["imt", "iml", "poe"].into_iter().chain(axes.iter().map(|own| own.0)).chain([*header]).collect()
        }
    };
    let facts: String = facts.iter().map(|(name, value)| format!(", {name}={}", fact(value))).collect();
    let (commas, version) = (",".repeat(headers.len() - 1), env!("CARGO_PKG_VERSION"));
    write!(out, "#{commas}\"generated_by='isoseis {version}'{facts}\"{END}{}{END}", headers.join(","))
}

fn fact(value: &Value) -> String {
    match value {
        Value::Array(items) => format!("[{}]", items.iter().map(fact).collect::<Vec<_>>().join(", ")),
        // These would end the text, the comment or the line.
        Value::String(text) => format!("'{}'", text.replace(|c: char| c.is_control() || "'\"\\".contains(c), " ")),
        Value::Number(number) if number.is_f64() => python(number.as_f64().unwrap_or_default()),
        other => other.to_string(),
    }
}

fn name(typed: &str) -> String {
    match inert(typed) {
        own if own.contains([',', '"', '\r', '\n']) => format!("\"{}\"", own.replace('"', "\"\"")),
        own => own.into_owned(),
    }
}

/// As C's `%E`, whose exponent has a sign and two digits.
fn scientific(number: f64, decimals: usize) -> String {
    let spelt = format!("{:.decimals$E}", number + 0.0);
    match spelt.split_once('E').and_then(|(digits, power)| Some((digits, power.parse::<i32>().ok()?))) {
        Some((digits, power)) => format!("{digits}E{power:+03}"),
        None => spelt.to_uppercase(),
    }
}

fn site(out: &mut impl Write, id: Option<&str>, place: LonLat) -> io::Result<()> {
    id.iter().try_for_each(|id| write!(out, "{},", name(id)))?;
    let lon = if place.lon.abs() > 180.0 { place.near(0.0).lon } else { place.lon };
    let [lon, lat] = [lon, place.lat].map(|degrees| (degrees * 1e5).round() / 1e5 + 0.0);
    write!(out, "{lon:.5},{lat:.5}")
}

/// Nothing for a place that has no value.
fn row(
    out: &mut impl Write,
    id: Option<&str>,
    place: LonLat,
    values: impl Iterator<Item = f32> + Clone,
) -> io::Result<()> {
    if values.clone().all(f32::is_nan) {
        return Ok(());
    }
    site(out, id, place)?;
    values.into_iter().try_for_each(|value| write!(out, ",{}", scientific(value.into(), DECIMALS)))?;
    out.write_all(END.as_bytes())
}

fn curves(out: &mut impl Write, rows: &[(Listed, Vec<f64>)]) -> io::Result<()> {
    for (Listed { id, place, .. }, chances) in rows {
        site(out, id.as_deref(), *place)?;
        let chances: String = chances.iter().map(|chance| format!(",{}", scientific(*chance, DECIMALS))).collect();
        write!(out, ",0.00000{chances}{END}")?;
    }
    Ok(())
}

/// In OpenQuake's order: column by column from the west, and each from the south.
fn cells(out: &mut impl Write, grid: &Grid, rasters: &[&Raster], failed: &dyn Fn(io::Error) -> Error) -> Result<()> {
    let mut tiles = grid.tiles();
    tiles.sort_by_key(|tile| (tile.column, std::cmp::Reverse(tile.row)));
    for strip in tiles.chunk_by(|a, b| a.column == b.column) {
        let read = |tile: &_| rasters.iter().map(|raster| raster.read(*tile)).collect::<Result<Vec<Column>>>();
        let values = strip.iter().map(read).collect::<Result<Vec<_>>>()?;
        for column in 0..strip[0].width {
            for (tile, layers) in strip.iter().zip(&values) {
                let centres = (0..tile.height).map(|line| grid.centre(tile.column + column, tile.row + line));
                for (line, place) in grid.crs.to_lonlat_all(centres.collect()).into_iter().enumerate().rev() {
                    row(out, None, place, layers.iter().map(|own| own[line * tile.width + column])).map_err(failed)?;
                }
            }
        }
    }
    Ok(())
}

fn bins(out: &mut impl Write, axes: &[(&str, Vec<Cell>)], blocks: &[Block]) -> io::Result<()> {
    let label = |cell: &Cell| match cell {
        Cell::Number(number) => scientific(*number, BIN_DECIMALS),
        Cell::Name(typed) => name(typed),
        _ => String::new(),
    };
    let labels: Vec<Vec<String>> = axes.iter().map(|(_, cells)| cells.iter().map(label).collect()).collect();
    let count: usize = labels.iter().map(Vec::len).product();
    for Block { imt, level, poe, chances } in blocks {
        let [level, poe] = [level, poe].map(|number| scientific(*number, BIN_DECIMALS));
        for number in 0..count {
            write!(out, "{imt},{level},{poe}")?;
            let mut run = count;
            for own in &labels {
                run /= own.len();
                write!(out, ",{}", own[number / run % own.len()])?;
            }
            write!(out, ",{}{END}", scientific(chances.get(&number).copied().unwrap_or(0.0), BIN_DECIMALS))?;
        }
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    #[test]
    fn numbers_are_spelt_as_c_and_python_do() {
        let spelt = [0.05464456, -74.0, -0.0, 9.9999999e-101].map(|number| scientific(number, 6));
        assert_eq!(spelt, ["5.464456E-02", "-7.400000E+01", "0.000000E+00", "1.000000E-100"]);
        assert_eq!(fact(&json!([50.0, 0.0001, 0.00002105, 0])), "[50.0, 0.0001, 2.105e-05, 0]");
    }

    #[test]
    fn a_name_cannot_break_out_of_its_cell_or_its_comment() {
        assert_eq!([name("a,\"b"), name("=1+1")], ["\"a,\"\"b\"", "'=1+1"]);
        assert_eq!(fact(&json!("it's\n\"x\"")), "'it s  x '");
    }
}
