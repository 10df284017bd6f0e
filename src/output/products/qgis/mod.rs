//! QGIS's project, and the styles of its layers.

mod layouts;
mod styles;
mod tree;

use std::io::{Cursor, Write};

use serde_json::json;
pub use styles::write as styles;
use tree::{Tree, crs};

use super::atlas::Atlas;
use super::palette::{LAND, SEA};
use super::vectors::File;
use crate::grid::Crs;
use crate::job::output::Shelf;
use crate::messages::{Error, Result};
use crate::output::save;

pub fn project(atlas: &Atlas, files: &[File]) -> Result<()> {
    if let Some(relief) = &atlas.relief {
        let stem = atlas.stem("relief");
        relief.save(&atlas.path(Shelf::Rasters, &format!("{stem}.tif")))?;
        styles::save_style(atlas, Shelf::Rasters, &stem, &json!({ "kind": "relief" }))?;
    }
    let (tree, has_coast) = (Tree::new(atlas, files), atlas.view.width_km() >= super::land::LEAST_KM_FOR_COAST);
    let values = json!({
        "title": styles::inert(atlas.publication.title), "crs": crs(&atlas.view.grid.crs), "wgs84": crs(&Crs::wgs84()),
        "extent": layouts::extent(atlas.view.widened(0.02).bounds), "sea": SEA.0, "ground": if has_coast { SEA.0 } else { LAND.0 },
        "layouts": layouts::all(atlas, &tree, files)?, "tree": tree,
    });
    let (text, path) = (atlas.templates.fill("project.xml", &values)?, atlas.publication.folder.join("map.qgz"));
    let zipped = || -> zip::result::ZipResult<Vec<u8>> {
        let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default().last_modified_time(zip::DateTime::DEFAULT);
        archive.start_file("map.qgs", options)?;
        archive.write_all(text.as_bytes())?;
        Ok(archive.finish()?.into_inner())
    };
    save(&path, zipped().map_err(|cause| Error::writing(&path, cause))?)
}
