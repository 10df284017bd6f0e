//! Features as a shapefile, GeoPackage, GeoJSON or KML. The same features always give the same bytes.

mod fields;
mod shapes;

use std::ffi::CString;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};

use gdal::DriverManager;
use gdal::errors::GdalError;
use gdal::raster::RasterCreationOptions;
use gdal::vector::{Feature, FieldDefn, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType as Wkb, ToGdal};

use crate::grid::Crs;
use crate::input::dataset::explain;
use crate::input::{file_name, gdal_name};
use crate::job::output::Format;
use crate::messages::{Error, Result};
use crate::results::Cell;

/// The most that a shapefile's text attribute holds.
const DBF_TEXT_BYTES: usize = 254;

/// libkml puts text in CDATA even if it holds the end of one. The mark is a code point that stands for no character.
const MARKED_END: &str = "]]\u{fdd0}>";
const MARK: char = '\u{fdd0}';
static DRAFTS: AtomicUsize = AtomicUsize::new(0);

/// What the format made of the attributes.
pub struct Written {
    /// Each field's name in the file.
    pub fields: Vec<String>,
    /// How many texts were too long for a shapefile, and were cut.
    pub cut_texts: usize,
}

/// Writes one layer, in the format that the path ends with, over any file of that name. The features
/// are in `crs`. In KML, a field `colour` such as `#ff8800` paints them.
pub fn write(path: &Path, crs: &Crs, fields: &[String], features: &[(geo::Geometry, Vec<Cell>)]) -> Result<Written> {
    let format = Format::of(path)?;
    let kind = shapes::common_type(features.iter().map(|(geometry, _)| geometry));
    if format == Format::Shapefile && kind == Wkb::wkbUnknown && !features.is_empty() {
        return Err(Error::input(format!("{} cannot mix points, lines and polygons", path.display()))
            .remedy("write a .gpkg or .geojson file instead"));
    }
    let names = fields::distinct(fields, format == Format::Shapefile);
    let own_crs = if format.is_lonlat() { Crs::wgs84() } else { crs.clone() }.to_gdal()?;
    let is_long = |cell: &&Cell| format == Format::Shapefile && text_of(cell).len() > DBF_TEXT_BYTES;
    let cut_texts = features.iter().flat_map(|(_, cells)| cells).filter(is_long).count();
    let colour = fields.iter().position(|field| field == "colour").filter(|_| format == Format::Kml);

    // The drivers of text formats take no notice of a write that fails, so they write to memory.
    let draft = match format.is_lonlat() {
        true => PathBuf::from(format!("/vsimem/draft-{}/{}", DRAFTS.fetch_add(1, Ordering::Relaxed), file_name(path))),
        false => gdal_name(path),
    };
    let text_of =
        |cell: &Cell| if format == Format::Kml { text_of(cell).replace("]]>", MARKED_END) } else { text_of(cell) };
    let fill = || -> Result<(), GdalError> {
        let (driver, options) = driver(format, &names)?;
        // A newer GDAL would write version 1.4, of which an older QGIS warns.
        let version = RasterCreationOptions::from_iter((format == Format::GeoPackage).then_some("VERSION=1.2"));
        let mut dataset = driver.create_with_band_type_with_options::<u8, _>(&draft, 0, 0, 0, &version)?;
        let name = path.file_stem().unwrap_or_default().to_string_lossy();
        let options: Vec<&str> = options.iter().map(String::as_str).collect();
        let ty = if format == Format::Kml { Wkb::wkbUnknown } else { kind };
        let layer =
            dataset.create_layer(LayerOptions { name: &name, srs: Some(&own_crs), ty, options: Some(&options) })?;
        let mut types = Vec::new();
        for (index, name) in names.iter().enumerate() {
            let column = || features.iter().filter_map(|(_, cells)| cells.get(index));
            types.push(field_type(column(), format));
            let field = FieldDefn::new(name, types[index])?;
            if format == Format::Shapefile && types[index] == OGRFieldType::OFTString {
                field
                    .set_width(column().map(|cell| text_of(cell).len()).fold(1, usize::max).min(DBF_TEXT_BYTES) as i32);
            }
            field.add_to_layer(&layer)?;
        }
        // SAFETY: the layer is alive. Formats without transactions ignore this.
        unsafe { gdal_sys::OGR_L_StartTransaction(layer.c_layer()) };
        for (geometry, cells) in features {
            let mut feature = Feature::new(layer.defn())?;
            feature.set_geometry(shapes::fitted(geometry, kind, crs, format).to_gdal()?)?;
            for (index, cell) in cells.iter().enumerate().take(names.len()) {
                match cell {
                    Cell::Empty => {}
                    _ if types[index] == OGRFieldType::OFTString => feature.set_field_string(index, &text_of(cell))?,
                    Cell::Integer(number) => feature.set_field_integer64(index, *number)?,
                    Cell::Number(number) => feature.set_field_double(index, *number)?,
                    Cell::Name(_) | Cell::Words(_) => {}
                }
            }
            if let Some(colour) = colour.and_then(|index| cells.get(index)) {
                paint(&feature, &text_of(colour));
            }
            feature.create(&layer)?;
        }
        // SAFETY: as above; the error state is this thread's own.
        unsafe {
            gdal_sys::CPLErrorReset();
            gdal_sys::OGR_L_CommitTransaction(layer.c_layer());
        }
        dataset.close()?;
        failure_in_closing()
    };
    fill().map_err(|cause| Error::writing(path, explain(&cause)))?;
    if format.is_lonlat() {
        let text = String::from_utf8_lossy(&gdal::vsi::get_vsi_mem_file_bytes_owned(&draft)?).into_owned();
        super::save(path, if format == Format::Kml { unmarked(&text) } else { text })?;
    }
    Ok(Written { fields: names, cut_texts })
}

/// Ends one section of CDATA within `]]>` and starts another. Outside such a section the `>` has been escaped.
fn unmarked(kml: &str) -> String {
    kml.replace(MARKED_END, "]]]]><![CDATA[>").replace(MARK, "")
}

/// With its options for a layer.
fn driver(format: Format, fields: &[String]) -> Result<(gdal::Driver, Vec<String>), GdalError> {
    let named = DriverManager::get_driver_by_name;
    Ok(match format {
        Format::Shapefile => {
            (named("ESRI Shapefile")?, vec!["ENCODING=UTF-8".into(), "DBF_DATE_LAST_UPDATE=2000-01-01".into()])
        }
        Format::GeoPackage => {
            gdal::config::set_thread_local_config_option("OGR_CURRENT_DATE", "2000-01-01T00:00:00.000Z")?;
            gdal::config::set_thread_local_config_option("OGR_GPKG_ALLOW_THREADED_RTREE", "NO")?;
            gdal::config::set_thread_local_config_option("OGR_SQLITE_SYNCHRONOUS", "OFF")?;
            // The table's own two columns give way to attributes of their names.
            let own = fields::distinct(&[fields, &["fid".into(), "geom".into()]].concat(), false);
            (
                named("GPKG")?,
                vec![format!("FID={}", own[fields.len()]), format!("GEOMETRY_NAME={}", own[fields.len() + 1])],
            )
        }
        Format::GeoJson => (named("GeoJSON")?, vec!["SIGNIFICANT_FIGURES=15".into()]),
        // Only the first fills polygons, but not every GDAL has it.
        Format::Kml => (named("LIBKML").or_else(|_| named("KML"))?, Vec::new()),
    })
}

fn field_type<'a>(cells: impl Iterator<Item = &'a Cell> + Clone, format: Format) -> OGRFieldType::Type {
    let mut given = cells.filter(|cell| **cell != Cell::Empty).peekable();
    let is_small = |cell: &Cell| matches!(cell, Cell::Integer(number) if number.abs() < 100_000_000);
    if given.clone().any(|cell| matches!(cell, Cell::Name(_) | Cell::Words(_))) {
        OGRFieldType::OFTString
    } else if given.peek().is_none() || given.clone().any(|cell| matches!(cell, Cell::Number(_))) {
        OGRFieldType::OFTReal
    } else if given.all(is_small) {
        OGRFieldType::OFTInteger
    } else if format == Format::Kml {
        OGRFieldType::OFTReal
    } else {
        OGRFieldType::OFTInteger64
    }
}

fn text_of(cell: &Cell) -> String {
    let legal = |text: &str| text.replace(|c: char| c.is_control() && !"\t\n".contains(c), " ");
    match cell {
        Cell::Empty => String::new(),
        Cell::Integer(number) => number.to_string(),
        Cell::Number(number) => number.to_string(),
        Cell::Name(name) => legal(name),
        Cell::Words(words) => legal(&words.en),
    }
}

fn paint(feature: &Feature, colour: &str) {
    let is_colour =
        colour.len() == 7 && colour.strip_prefix('#').is_some_and(|hex| u32::from_str_radix(hex, 16).is_ok());
    if let (true, Ok(style)) = (is_colour, CString::new(format!("PEN(c:{colour}FF,w:2px);BRUSH(fc:{colour}B0)"))) {
        // SAFETY: the feature is alive, and GDAL copies the text.
        unsafe { gdal_sys::OGR_F_SetStyleString(feature.c_feature(), style.as_ptr()) };
    }
}

/// Before 3.7, GDAL's close returns nothing, even when the disk is full.
fn failure_in_closing() -> Result<(), GdalError> {
    // SAFETY: the message is this thread's own, never null, and is copied at once.
    unsafe {
        let class = gdal_sys::CPLGetLastErrorType();
        let msg = std::ffi::CStr::from_ptr(gdal_sys::CPLGetLastErrorMsg()).to_string_lossy().into_owned();
        if class >= gdal_sys::CPLErr::CE_Failure { Err(GdalError::CplError { class, number: 0, msg }) } else { Ok(()) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::input::vector::VectorLayer;
    use crate::messages::Warnings;

    #[test]
    fn every_format_keeps_text_and_gives_the_same_bytes_twice() {
        let (folder, names) = (
            tempfile::tempdir().unwrap(),
            ["<script>", "=1+1", "a'b\"c", "Ngäwi 東", "[A[1]]>b", "<![CDATA[x]]>", "a <![CDATA[ b"],
        );
        let square = geo::Rect::new((110.0, -8.0), (111.0, -7.0)).to_polygon();
        let features = names.map(|name| (square.clone().into(), vec![name.into(), 0.25.into(), 7usize.into()]));
        for (ending, _) in Format::NAMES {
            let path = folder.path().join(format!("zones.{ending}"));
            let fields = ["name", "pga_475y_mean", "fid"].map(String::from);
            let bytes = || {
                write(&path, &Crs::wgs84(), &fields, &features).map(|made| (std::fs::read(&path).unwrap(), made.fields))
            };
            let (first, fields) = bytes().unwrap();
            assert!(first == bytes().unwrap().0, "{ending}");
            let layer = VectorLayer::read(&path, &Default::default(), &mut Warnings::default()).unwrap();
            for (feature, name) in layer.features.iter().zip(names) {
                let values: Vec<&str> =
                    fields.iter().map(|field| &*feature.values[layer.field(field).unwrap()]).collect();
                assert_eq!(values, [name, "0.25", "7"], "{ending}");
            }
            assert_eq!(layer.features.len(), names.len());
        }
    }
}
