//! What a hazard job takes from the files of risk: the places of its assets, and the measures of its functions.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;

use super::xml;
use crate::messages::{Result, Warnings};

/// Where an exposure model keeps its assets.
#[derive(Default)]
pub struct Assets {
    /// Relative to the model.
    pub tables: Vec<String>,
    /// `lon` and `lat`, each with the header that those tables give it.
    pub headers: Vec<(String, String)>,
    /// Of those that it lists itself.
    pub places: Vec<LonLat>,
}

pub fn assets(path: &Path, warnings: &mut Warnings) -> Result<Assets> {
    xml::open(path, warnings, |model| {
        if model.name() != "exposureModel" {
            return Err(model.error("is not an <exposureModel>").remedy("check the name of the file"));
        }
        let (list, mut assets) = (model.child("assets")?, Assets::default());
        for field in model.all("exposureFields").flat_map(|fields| fields.all("field")) {
            if let Some(role @ ("lon" | "lat")) = field.attribute("oq") {
                assets.headers.push((role.into(), field.required("input")?.into()));
            }
        }
        for asset in list.all("asset") {
            let place = asset.child("location")?;
            assets.places.push(LonLat::new(place.value("lon", -180.0..=360.0)?, place.value("lat", -90.0..=90.0)?));
        }
        if assets.places.is_empty() {
            assets.tables = list.text().split_whitespace().map(String::from).collect();
        }
        match assets.places.is_empty() && assets.tables.is_empty() {
            true => Err(list.error("is empty").remedy("name a table of assets in it")),
            false => Ok(assets),
        }
    })
}

/// Of a fragility or vulnerability model, in NRML 0.4 or 0.5.
pub fn measures(path: &Path, warnings: &mut Warnings) -> Result<Vec<String>> {
    xml::open(path, warnings, |model| {
        let levels = model.children().flat_map(|function| function.children());
        Ok(levels.filter_map(|own| own.attribute("imt").or(own.attribute("IMT"))).map(String::from).collect())
    })
}
