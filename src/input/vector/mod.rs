//! Any vector layer that GDAL reads, as features in WGS 84.

mod filter;
mod geometry;
mod shapefile;

use std::ffi::CStr;
use std::path::{Path, PathBuf};

use encoding_rs::Encoding;
pub use filter::Filter;
use gdal::vector::{FieldValue, LayerAccess};
pub use geometry::{Part, Vertex};
use isoseis_core::internal::plausible::Quantity;

use super::dataset::open_encoded;
use super::fields::{Column, Fields, Ledger, SHAPEFILE_NAME_BYTES, stem, units};
use crate::grid::Crs;
use crate::messages::{Account, Error, Place, Result, Text, Warnings, rows_used, suggest, text};

/// What stands in for that which a file lacks or has wrong.
#[derive(Clone, Debug, Default)]
pub struct LayerOptions {
    pub crs: Option<Crs>,
    pub encoding: Option<&'static Encoding>,
}

impl LayerOptions {
    pub fn in_crs(crs: Option<&Crs>) -> Self {
        Self { crs: crs.cloned(), encoding: None }
    }
}

#[derive(Clone, Debug)]
pub struct Feature {
    /// Counted from one, in the file's order.
    pub number: usize,
    /// None where the feature has no geometry.
    pub parts: Vec<Part>,
    /// One for each of the layer's fields; empty for null.
    pub values: Vec<String>,
}

#[derive(Debug)]
pub struct VectorLayer {
    pub path: PathBuf,
    pub fields: Vec<String>,
    pub features: Vec<Feature>,
    /// The label of the one that it was in.
    pub crs: String,
    /// Of the features in the file, some of which a reader may have dropped.
    count: usize,
    ledger: Ledger,
}

impl Fields for VectorLayer {
    fn path(&self) -> &Path {
        &self.path
    }

    fn headers(&self) -> &[String] {
        &self.fields
    }

    fn ledger(&self) -> &Ledger {
        &self.ledger
    }

    fn len(&self) -> usize {
        self.features.len()
    }

    fn cell(&self, row: usize, column: Column) -> &str {
        self.features[row].values[column].trim()
    }
}

impl Feature {
    /// Its polygons, with longitude as x.
    pub fn polygons(&self) -> geo::MultiPolygon {
        let ring = |ring: &Vec<Vertex>| ring.iter().map(|v| (v.place.lon, v.place.lat)).collect::<geo::LineString>();
        let polygon = |part: &Part| match part {
            Part::Polygon(rings) => {
                Some(geo::Polygon::new(ring(rings.first()?), rings[1..].iter().map(ring).collect()))
            }
            _ => None,
        };
        self.parts.iter().filter_map(polygon).collect()
    }
}

impl VectorLayer {
    /// Reads the file's first layer that has geometry.
    pub fn read(path: &Path, options: &LayerOptions, warnings: &mut Warnings) -> Result<Self> {
        let dataset = open_encoded(path, options.encoding)?;
        let mut layers: Vec<_> = dataset.layers().filter(|layer| layer.defn().geom_fields().count() > 0).collect();
        let (file, count) = (super::file_name(path), layers.len());
        let layer = layers.first_mut().ok_or_else(|| {
            Error::input("the file has no layer with geometry").at(Place::file(path)).remedy("save it from a GIS")
        })?;
        if count > 1 {
            let first = layer.name();
            warnings.warn(text!(
                "{file} has {count} layers; only the first, `{first}`, is read",
                "{file} memiliki {count} layer; hanya yang pertama, `{first}`, yang dibaca",
            ));
        }
        shapefile::check_records(&dataset, &layer.name(), path, warnings)?;
        let own = layer.spatial_ref().filter(|reference| !reference.is_local());
        let crs = match (&options.crs, own) {
            (Some(crs), _) => crs.clone(),
            (None, Some(reference)) => Crs::from_gdal(&reference).map_err(|error| error.at(Place::file(path)))?,
            (None, None) => {
                warnings.warn(super::assumed_wgs84(path));
                Crs::wgs84()
            }
        };
        let fields: Vec<String> = layer.defn().fields().map(|field| field.name()).collect();
        let (mut features, mut counts) = (Vec::new(), geometry::Counts::default());
        // SAFETY: only clears this thread's last error.
        unsafe { gdal_sys::CPLErrorReset() };
        for (index, feature) in layer.features().enumerate() {
            let mut parts = Vec::new();
            // Unlike `geometry`, this tells when a feature has none.
            if let Ok(geometry) = feature.geometry_by_index(0) {
                geometry::collect(geometry, &crs, &mut parts, &mut counts)
                    .map_err(|error| error.at(place(path, index + 1)))?;
            }
            let values = (0..fields.len()).map(|field| value(&feature, field)).collect();
            features.push(Feature { number: index + 1, parts, values });
        }
        if let count @ 1.. = counts.turned_edges {
            warnings.warn(text!(
                "{file}: edges that span more than 180 degrees of longitude are taken the short way round; if they are meant the long way, add vertices to them: {count}",
                "{file}: sisi yang membentang lebih dari 180 derajat bujur dianggap melalui jalur pendek; bila yang dimaksud jalur panjang, tambahkan titik sudut: {count}",
            ));
        }
        let garbled = features.iter().filter(|feature| feature.values.iter().any(|value| value.contains('\u{fffd}')));
        if let count @ 1.. = garbled.count() {
            warnings.warn(text!(
                "{file} is not in UTF-8, so letters are lost (save it so, give a shapefile its .cpg, or name its `encoding`); features with such text: {count}",
                "{file} tidak berkode UTF-8, sehingga ada huruf yang hilang (simpan sebagai UTF-8, sertakan .cpg, atau isi `encoding`); fitur yang terkena: {count}",
            ));
        }
        // GDAL ends a cut-off file as it ends a whole one, and only leaves an error behind.
        match last_failure() {
            Some(cause) => Err(Error::reading(path, cause).remedy("the file is damaged; save or fetch it again")),
            None => {
                let (ledger, count, crs) = (Ledger::of(&fields), features.len(), crs.label().into());
                Ok(Self { path: path.to_owned(), fields, features, crs, count, ledger })
            }
        }
    }

    /// The field of this name: in any case, as much of it as a shapefile keeps, or with other punctuation.
    pub fn field(&self, name: &str) -> Option<Column> {
        self.field_in(name, None)
    }

    /// As [`Self::field`], where the name may also be followed by a unit of the quantity.
    pub fn field_in(&self, name: &str, quantity: Option<&Quantity>) -> Option<Column> {
        let find = |name: &str| self.fields.iter().position(|field| field.trim().eq_ignore_ascii_case(name));
        let by_parts = || {
            let (wanted, theirs) = (stem(name), quantity.map_or(&[][..], |quantity| quantity.units));
            // `rate (mm/yr)` is no `rate` of earthquakes.
            let suits = |unit: &String| {
                theirs.iter().any(|(own, _)| own == unit) || units::named(&unit.replace('/', "")).is_none()
            };
            self.headed(&|header| !wanted.is_empty() && header.stem == wanted && header.unit.as_ref().is_none_or(suits))
                .first()
                .copied()
        };
        find(name.trim()).or_else(|| find(name.trim().get(..SHAPEFILE_NAME_BYTES)?)).or_else(by_parts)
    }

    /// What was made of the layer, with where its features lie. A reader's last call.
    pub fn full_account(&self) -> Account {
        let mut account =
            self.account(vec![rows_used(self.len(), self.count, &text!("feature", "fitur")), Text::same(&self.crs)]);
        let vertices = self.features.iter().flat_map(|feature| &feature.parts).flat_map(Part::vertices);
        account.place_by(vertices.map(|vertex| vertex.place));
        account
    }

    /// As [`Self::field`], for one that the user names.
    pub fn named(&self, name: &str) -> Result<usize> {
        self.field(name).ok_or_else(|| {
            let fields: Vec<&str> = self.fields.iter().map(String::as_str).collect();
            let error = Error::input(format!("the layer has no attribute `{name}`"));
            error.at(Place::file(&self.path)).remedy(suggest(name, &fields))
        })
    }

    pub fn place(&self, feature: &Feature) -> Place {
        place(&self.path, feature.number)
    }
}

fn place(path: &Path, number: usize) -> Place {
    Place { source: format!("{}, feature {number}", path.display()), ..Place::default() }
}

fn last_failure() -> Option<String> {
    // SAFETY: the message is this thread's own, never null, and is copied at once.
    unsafe {
        let failed = gdal_sys::CPLGetLastErrorType() >= gdal_sys::CPLErr::CE_Failure;
        failed.then(|| CStr::from_ptr(gdal_sys::CPLGetLastErrorMsg()).to_string_lossy().into_owned())
    }
}

fn value(feature: &gdal::vector::Feature, field: usize) -> String {
    // SAFETY: the feature is alive. `field` would give zero for a number that a feature leaves out.
    if unsafe { gdal_sys::OGR_F_IsFieldSetAndNotNull(feature.c_feature(), field as i32) } == 0 {
        return String::new();
    }
    let joined = |items: Vec<String>| items.join(" ");
    match feature.field(field) {
        Ok(Some(FieldValue::RealValue(number))) => number.to_string(),
        Ok(Some(FieldValue::RealListValue(list))) => joined(list.iter().map(f64::to_string).collect()),
        Ok(Some(FieldValue::IntegerListValue(list))) => joined(list.iter().map(i32::to_string).collect()),
        _ => feature.field_as_string(field).ok().flatten().unwrap_or_default(),
    }
}
