//! `grid.xml` and `uncertainty.xml`: a header, then one line of numbers for each node.

use std::collections::HashMap;
use std::path::Path;

use isoseis_core::internal::geo::{LonLat, wrap_near};
use isoseis_core::internal::imt::Imt;
use quick_xml::events::{BytesStart, Event as Xml};

use super::imt_named;
use crate::grid::{Column, Crs, Grid};
use crate::loops::sort_by_key;
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, text};

pub(super) const OTHER_FILES: &str =
    "`file` takes a ShakeMap's grid.xml; for a raster write rasters = { PGA = \"a.tif\" }";
const FETCH_AGAIN: &str = "the file is damaged or cut off; fetch it again";
/// Coordinates are printed to four decimals, which may be a tenth of a cell.
const MOST_OFFSET_CELLS: f64 = 0.3;

pub struct ShakeMap {
    /// Each node is the centre of a cell.
    pub grid: Grid,
    pub event: Option<Event>,
    /// Row by row from the north-west, in the measure's own unit.
    pub levels: Vec<(Imt, Column)>,
    /// As the file gives them.
    pub sigmas: Vec<(Imt, Column)>,
}

pub struct Event {
    pub magnitude: f64,
    pub place: LonLat,
    pub depth_km: f64,
    /// As the file gives them.
    pub time: String,
    pub description: String,
}

/// An element's attributes, and where it stands.
struct Element {
    values: HashMap<String, String>,
    place: Place,
}

impl Element {
    fn new(start: &BytesStart, place: Place) -> Self {
        let pair = |attribute: quick_xml::events::attributes::Attribute| {
            let value =
                attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0).unwrap_or(attribute.value.clone());
            (attribute.key.local_name().into_inner().to_lowercase(), value.trim().to_owned())
        };
        Self { values: start.attributes().flatten().map(pair).collect(), place }
    }

    fn text(&self, name: &str) -> &str {
        self.values.get(name).map_or("", String::as_str)
    }

    fn number(&self, name: &str) -> Result<f64> {
        let number = self.text(name).parse().ok().filter(|number: &f64| number.is_finite());
        number.ok_or_else(|| self.error(format!("`{name}` is missing or is not a number")))
    }

    fn error(&self, cause: impl Into<String>) -> Error {
        Error::input(cause).at(self.place.clone()).remedy(FETCH_AGAIN)
    }
}

#[derive(Default)]
struct Parts<'a> {
    event: Option<Element>,
    specification: Option<Element>,
    fields: Vec<Element>,
    /// The nodes, and the line that they start on.
    data: Option<(std::borrow::Cow<'a, str>, usize)>,
}

fn split<'a>(text: &'a str, path: &Path) -> Result<Parts<'a>> {
    let (mut reader, mut parts, mut depth) = (quick_xml::Reader::from_str(text), Parts::default(), 0usize);
    let (mut counted, mut lines) = (0, 1);
    let mut line_at = |position: u64| {
        let new = text.as_bytes().get(counted..position as usize).unwrap_or_default();
        (counted, lines) = (counted + new.len(), lines + new.iter().filter(|&&byte| byte == b'\n').count());
        lines
    };
    let damaged = |cause: String| Error::input(cause).at(Place::file(path)).remedy(FETCH_AGAIN);
    let broken =
        |cause: quick_xml::Error| damaged(format!("the ShakeMap is cut off or is not well-formed XML: {cause}"));
    loop {
        let (start, opens) = match reader.read_event().map_err(broken)? {
            Xml::Start(start) => (start, true),
            Xml::Empty(start) => (start, false),
            Xml::End(_) => {
                depth = depth.saturating_sub(1);
                continue;
            }
            Xml::Eof if depth > 0 => return Err(damaged("the ShakeMap is cut off before its end".into())),
            Xml::Eof => return Ok(parts),
            _ => continue,
        };
        let line = line_at(reader.buffer_position());
        let element = || Element::new(&start, Place::line(path, line));
        match start.local_name().into_inner() {
            "grid_data" if opens => {
                parts.data = Some((reader.read_text(start.name()).map_err(broken)?.into_inner(), line));
                continue;
            }
            "event" => parts.event = Some(element()),
            "grid_specification" => parts.specification = Some(element()),
            "grid_field" => parts.fields.push(element()),
            _ => {}
        }
        depth += usize::from(opens);
    }
}

pub(super) fn parse(text: &str, path: &Path, warnings: &mut Warnings) -> Result<ShakeMap> {
    let Parts { event, specification: Some(specification), mut fields, data: Some((data, line)) } = split(text, path)?
    else {
        let error = Error::input("this is not a ShakeMap grid: it lacks `grid_specification` or `grid_data`");
        return Err(error.at(Place::file(path)).remedy(OTHER_FILES));
    };
    let grid = layout(&specification)?;
    sort_by_key(&mut fields, |field| field.text("index").parse::<usize>().ok());
    if let Some((_, field)) = (1..).zip(&fields).find(|(index, field)| field.text("index").parse() != Ok(*index)) {
        return Err(field.error("the fields are not numbered 1, 2, 3 and so on"));
    }
    let find = |name: &str| {
        let found = fields.iter().position(|field| field.text("name").eq_ignore_ascii_case(name));
        found.ok_or_else(|| specification.error(format!("the ShakeMap has no field {name}")))
    };
    let columns = nodes(&data, line, &grid, fields.len(), [find("LON")?, find("LAT")?], path)?;
    let (mut map, mut missing) =
        (ShakeMap { grid, event: event.as_ref().and_then(earthquake), levels: Vec::new(), sigmas: Vec::new() }, 0);
    let (across, rows) = (map.grid.columns, map.grid.rows);
    let mut account = Account::new(
        crate::input::file_name(path),
        [text!("a ShakeMap of {across} by {rows} nodes", "ShakeMap dengan {across} kali {rows} titik")],
    );
    for (field, mut values) in fields.iter().zip(columns) {
        let (name, unit) = (field.text("name").to_uppercase(), field.text("units"));
        let typed = || Values::range(values.iter().map(|value| f64::from(*value)));
        let Some(imt) = imt_named(name.strip_prefix("STD").unwrap_or(&name)) else {
            match name.as_str() {
                "LON" | "LAT" => account.add(&name.to_lowercase(), Text::same(&name), "", typed()),
                _ => account.unused.push(name),
            }
            continue;
        };
        let unit = match unit.trim().is_empty() && !name.starts_with("STD") && imt != Imt::Mmi {
            false => unit,
            true => {
                let (file, usual) = (crate::input::file_name(path), if imt == Imt::Pgv { "cm/s" } else { "%g" });
                warnings.warn(text!(
                    "{file}: fields with no unit are read as ShakeMap writes them, in %g and cm/s",
                    "{file}: kolom tanpa satuan dibaca sebagaimana ditulis ShakeMap, dalam %g dan cm/s",
                ));
                usual
            }
        };
        let role = imt.layer_name() + if name.starts_with("STD") { "_sigma" } else { "" };
        account.add(&role, Text::same(&name), unit, typed());
        // A sigma is of the logarithm, whatever unit the file names for it.
        let (factor, list) = match name.starts_with("STD") {
            true => (Some(1.0), &mut map.sigmas),
            false => (imt.unit_factor(unit), &mut map.levels),
        };
        let factor = factor.ok_or_else(|| {
            let error = field.error(format!("{name} is in `{unit}`, which is not a known unit of it"));
            error.remedy(format!("set its `units` to one of {}", imt.unit_names()))
        })?;
        for value in &mut values {
            *value = if *value >= 0.0 && value.is_finite() { (f64::from(*value) * factor) as f32 } else { f32::NAN };
            missing += usize::from(value.is_nan());
        }
        list.push((imt, values));
    }
    warnings.account(account);
    if missing > 0 {
        let file = crate::input::file_name(path);
        warnings.warn(text!(
            "{file}: values that are negative or NaN are taken as nodata: {missing}",
            "{file}: nilai negatif atau NaN dianggap kosong: {missing}",
        ));
    }
    Ok(map)
}

fn earthquake(element: &Element) -> Option<Event> {
    let number = |name| element.number(name).ok();
    Some(Event {
        magnitude: number("magnitude")?,
        place: LonLat::new(number("lon")?, number("lat").filter(|lat| lat.abs() <= 90.0)?),
        depth_km: number("depth")?,
        time: element.text("event_timestamp").into(),
        description: element.text("event_description").into(),
    })
}

/// The spacing comes from the bounds, since the nominal one is rounded.
fn layout(specification: &Element) -> Result<Grid> {
    let [west, east, south, north, columns, rows] =
        ["lon_min", "lon_max", "lat_min", "lat_max", "nlon", "nlat"].map(|name| specification.number(name));
    let (west, east, south, north, columns, rows) = (west?, east?, south?, north?, columns?, rows?);
    let (width, height) = (if east < west { east + 360.0 - west } else { east - west }, north - south);
    let is_count = |count: f64| count.fract() == 0.0 && (2.0..=1e6).contains(&count);
    let on_earth = width > 0.0 && width <= 360.0 && height > 0.0 && south >= -90.0 && north <= 90.0;
    if !(on_earth && is_count(columns) && is_count(rows)) {
        return Err(specification.error("the bounds and the numbers of nodes do not make a grid of 2 by 2 or more"));
    }
    let (cell_width, cell_height) = (width / (columns - 1.0), height / (rows - 1.0));
    let (west, north) = (wrap_near(west, 0.0) - cell_width / 2.0, north + cell_height / 2.0);
    Ok(Grid { crs: Crs::wgs84(), west, north, cell_width, cell_height, columns: columns as usize, rows: rows as usize })
}

/// One column for each field. Each node goes where its own coordinates say, so their order does not matter.
fn nodes(data: &str, first: usize, grid: &Grid, fields: usize, at: [usize; 2], path: &Path) -> Result<Vec<Column>> {
    let lines = || (first..).zip(data.lines()).filter(|(_, line)| !line.trim().is_empty());
    let (found, wanted) = (lines().count(), grid.columns * grid.rows);
    if found != wanted || data.len() / fields < wanted {
        let cause =
            format!("the ShakeMap has {found} lines of nodes, where its header promises {wanted} of {fields} values");
        return Err(Error::input(cause).at(Place::file(path)).remedy(FETCH_AGAIN));
    }
    let (mut columns, mut seen, mut row) = (vec![vec![f32::NAN; wanted]; fields], vec![false; wanted], Vec::new());
    let middle = grid.point(grid.columns as f64 / 2.0, 0.0).0;
    for (number, line) in lines() {
        let bad = |cause: String| {
            Error::input(cause)
                .at(Place { excerpt: Some(line.into()), ..Place::line(path, number) })
                .remedy(FETCH_AGAIN)
        };
        row.clear();
        for word in line.split_whitespace() {
            row.push(word.parse::<f64>().map_err(|_| bad(format!("`{word:.40}` is not a number")))?);
        }
        if row.len() != fields {
            return Err(bad(format!("the line has {} values, for {fields} fields", row.len())));
        }
        let (x, y) = grid.position(wrap_near(row[at[0]], middle), row[at[1]]);
        let is_node = |position: f64, count: usize| {
            (0.0..count as f64).contains(&position) && (position.fract() - 0.5).abs() <= MOST_OFFSET_CELLS
        };
        if !(is_node(x, grid.columns) && is_node(y, grid.rows)) {
            return Err(bad("the node is not on the grid that the header describes".into()));
        }
        let cell = y as usize * grid.columns + x as usize;
        if std::mem::replace(&mut seen[cell], true) {
            return Err(bad("the node is given twice".into()));
        }
        columns.iter_mut().zip(&row).for_each(|(column, value)| column[cell] = *value as f32);
    }
    Ok(columns)
}
