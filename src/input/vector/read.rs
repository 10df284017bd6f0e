//! From a file to its features.

use std::ffi::CStr;
use std::path::Path;

use gdal::vector::{FieldValue, Geometry, LayerAccess, OGRFieldType};

use super::geometry::{Counts, Part, collect};
use super::{Feature, LayerOptions, VectorLayer, bln, choice, shapefile};
use crate::grid::Crs;
use crate::input::dataset::open_vectors;
use crate::input::decode::{decode, read_bytes};
use crate::input::fields::{Fields, Filter, Test};
use crate::input::format::Format;
use crate::input::{assumed_wgs84, file_name};
use crate::messages::{Error, Place, Result, Text, Warnings, some_of, text};

impl VectorLayer {
    pub fn read(path: &Path, options: &LayerOptions, warnings: &mut Warnings) -> Result<Self> {
        let mut counts = Counts::default();
        let mut layer = match Format::of(path) {
            Format::SurferOutline => Self::of_outlines(path, options, &mut counts, warnings)?,
            // GDAL goes by the ending too, and would blame what it took for a CSV file.
            format @ (Format::Unread(..)
            | Format::Catalogue(_)
            | Format::FiniteFault
            | Format::StationXml
            | Format::ShakeMapGrid
            | Format::Nrml) => Self::of_datasets(path, options, &mut counts, warnings)
                .map_err(|_| format.refusal(path, "a vector layer"))?,
            _ => Self::of_datasets(path, options, &mut counts, warnings)?,
        };
        layer.keep(&options.filter)?;
        let (file, features) = (file_name(path), &layer.features);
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
        Ok(layer)
    }

    fn of_outlines(path: &Path, options: &LayerOptions, counts: &mut Counts, warnings: &mut Warnings) -> Result<Self> {
        let outlines = bln::parse(&decode(read_bytes(path)?, options.encoding, path, warnings)?, path, warnings)?;
        let crs = options.crs.clone().unwrap_or_else(|| {
            warnings.remark(assumed_wgs84(path));
            Crs::wgs84()
        });
        let mut layer = Self::new(path, bln::FIELDS.map(String::from).into(), Vec::new(), &crs, 0);
        for (geometry, values) in outlines {
            layer.add(Some(&geometry), values, &crs, counts)?;
        }
        Ok(layer)
    }

    fn of_datasets(path: &Path, options: &LayerOptions, counts: &mut Counts, warnings: &mut Warnings) -> Result<Self> {
        let datasets = open_vectors(path, options.encoding)?;
        let mut chosen = choice::choose(&datasets, options.layer.as_deref(), path, warnings)?;
        let (dataset, first) = &chosen[0];
        shapefile::check_records(dataset, &first.name(), path, warnings)?;
        let crs = match (&options.crs, first.spatial_ref().filter(|reference| !reference.is_local())) {
            (Some(crs), _) => crs.clone(),
            (None, Some(reference)) => Crs::from_gdal(&reference).map_err(|error| error.at(Place::file(path)))?,
            (None, None) if first.defn().geom_fields().count() == 0 => Crs::wgs84(),
            (None, None) => {
                warnings.warn(assumed_wgs84(path));
                Crs::wgs84()
            }
        };
        let names = |layer: &gdal::vector::Layer| layer.defn().fields().map(|field| field.name()).collect::<Vec<_>>();
        let mut fields = names(first);
        for name in chosen[1..].iter().flat_map(|(_, layer)| names(layer)) {
            fields.extend((!fields.contains(&name)).then_some(name));
        }
        let mut layer = Self::new(path, fields, Vec::new(), &crs, 0);
        let numbers = [OGRFieldType::OFTInteger, OGRFieldType::OFTInteger64, OGRFieldType::OFTReal];
        let numeric = first.defn().fields().filter(|field| numbers.contains(&field.field_type()));
        layer.numeric = numeric.map(|field| field.name()).collect();
        let test = options.filter.among(|name| layer.named(name))?;
        // SAFETY: only clears this thread's last error.
        unsafe { gdal_sys::CPLErrorReset() };
        for (at, (_, own)) in chosen.iter_mut().enumerate() {
            let names = names(own);
            let position = |(column, field): (usize, &String)| match at {
                0 => (column < names.len()).then_some(column),
                _ => names.iter().position(|name| name == field),
            };
            let positions: Vec<Option<usize>> = layer.fields.iter().enumerate().map(position).collect();
            layer.add_all(own, &positions, &test, &crs, counts)?;
        }
        // GDAL ends a cut-off file as it ends a whole one, and only leaves an error behind.
        if let Some(cause) = last_failure() {
            return Err(Error::reading(path, cause).remedy("the file is damaged; save or fetch it again"));
        }
        if let (count @ 2.., file) = (chosen.len(), file_name(path)) {
            let Text { en, id } = some_of(&chosen.iter().map(|(_, own)| own.name()).collect::<Vec<_>>());
            let joined = text!(
                "{file}: its {count} folders are read as one layer; `layer` chooses one of {en}",
                "{file}: {count} foldernya dibaca sebagai satu layer; `layer` memilih salah satu dari {id}",
            );
            // Folders of points are most often days of one survey, but those of shapes may be different things.
            match layer.features.iter().flat_map(|own| &own.parts).all(|part| matches!(part, Part::Point(_))) {
                true => warnings.remark(joined),
                false => warnings.warn(joined),
            }
        }
        Ok(layer)
    }

    /// `positions` are those of our fields among its own. What fails the test needs no geometry, which is the slow part.
    fn add_all(
        &mut self,
        layer: &mut gdal::vector::Layer,
        positions: &[Option<usize>],
        test: &Test,
        crs: &Crs,
        counts: &mut Counts,
    ) -> Result<()> {
        for feature in layer.features() {
            let values: Vec<_> =
                positions.iter().map(|at| at.map(|at| value(&feature, at)).unwrap_or_default()).collect();
            // Unlike `geometry`, this tells when a feature has none.
            let geometry = test.admits(&values).then(|| feature.geometry_by_index(0).ok()).flatten();
            self.add(geometry, values, crs, counts)?;
        }
        Ok(())
    }

    fn add(&mut self, geometry: Option<&Geometry>, values: Vec<String>, crs: &Crs, counts: &mut Counts) -> Result<()> {
        self.count += 1;
        let mut feature = Feature { number: self.count, parts: Vec::new(), values };
        if let Some(geometry) = geometry {
            collect(geometry, crs, &mut feature.parts, counts).map_err(|error| error.at(self.place(&feature)))?;
        }
        self.features.push(feature);
        Ok(())
    }

    fn keep(&mut self, filter: &Filter) -> Result<()> {
        let test = filter.among(|name| self.named(name))?;
        test.rows(self, "feature")?;
        test.columns().for_each(|column| self.note_filter(column));
        self.features.retain(|feature| test.admits(&feature.values));
        Ok(())
    }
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
