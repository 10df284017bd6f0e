//! All that is written besides the rasters.

mod areas;
mod atlas;
mod basemap;
mod breaks;
mod cells;
mod census;
mod classes;
mod contours;
mod districts;
mod extras;
mod field;
mod graticule;
mod land;
mod map;
mod page;
mod palette;
mod people;
mod picture;
mod publication;
mod qgis;
mod relief;
mod report;
mod scene;
mod sheet;
mod summary;
mod tables;
mod templates;
mod vectors;
mod view;
mod wording;

use std::collections::BTreeSet;

use atlas::Atlas;
pub use basemap::towns;
use cells::Cells;
use contours::Contours;
pub use extras::Extras;
use field::Field;
use geo::{CoordsIter, MapCoords, Simplify};
use map::Map;
use picture::Pictures;
pub use publication::Publication;
pub use report::{accounts as report_accounts, table as report_table};
use scene::Subject;
use sheet::Sheets;
pub use templates::Templates;
use vectors::Vectors;

use super::{csv, draw, openquake, save};
use crate::job::output::{Product, Shelf};
use crate::loops::{gather, try_par_map};
use crate::messages::{Error, Result, Warnings, some_of, text};
use crate::results::{Export, Raster, Table};

/// A report of more maps shows all but the first at half their size.
const MOST_LARGE_PICTURES: usize = 12;
/// A clip with more vertices is simplified before it cuts contours and polygons.
const MOST_CLIP_VERTICES: usize = 10_000;
const MOST_CELLS_AS_TEXT: u64 = 250_000;

/// `warnings` are all the run's so far; writers add theirs before the report lists them. Returns what was counted, for
/// `run.json`.
pub fn publish(publication: &Publication, warnings: &mut Warnings) -> Result<Option<(String, serde_json::Value)>> {
    let Publication { spec, results, .. } = publication;
    let (atlas, cells) = Atlas::new(publication, warnings)?;
    let write = |file: &str, table: &Table| csv::write(&atlas.path(Shelf::Tables, file), table);
    csv::write_all(&atlas.path(Shelf::Tables, ""), &results.tables)?;
    export(&atlas, warnings)?;
    let zones = tables::zones(&atlas);
    if !atlas.districts.is_empty() {
        write("zones.csv", &zones)?;
        write("zone_classes.csv", &tables::zone_classes(&atlas.districts, &atlas.maps))?;
    }
    csv::write_all(&atlas.path(Shelf::Tables, ""), tables::ground_failure(&atlas).as_slice())?;
    atlas.headcount.iter().try_for_each(|headcount| write("population.csv", &tables::people(&atlas, headcount)))?;
    for map in atlas.maps.iter().filter(|map| publication.wants_more_than_rasters() && map.by_zone.is_none()) {
        write(&format!("{}_areas.csv", map.layer.name), &tables::class_areas(map))?;
    }
    let vectors = Vectors::new(&atlas);
    let inputs =
        || if spec.wants(Product::Vectors) || spec.wants(Product::Qgis) { vectors.inputs(&zones) } else { Ok(()) };
    let (pictures, written) = rayon::join(|| draw(&atlas, &cells, &vectors, warnings), inputs);
    let (pictures, files) = (written.and(pictures)?, vectors.finish());
    for vectors::File { name, cut_texts, .. } in files.iter().filter(|file| file.cut_texts > 0) {
        warnings.warn(text!(
            "{name}: texts too long for a shapefile are cut; `vector = \"gpkg\"` keeps them: {cut_texts}",
            "{name}: teks yang terlalu panjang bagi shapefile dipotong; `vector = \"gpkg\"` menyimpannya utuh: {cut_texts}",
        ));
    }
    qgis::styles(&atlas, &files)?;
    let project = || if spec.wants(Product::Qgis) { qgis::project(&atlas, &files) } else { Ok(()) };
    let report =
        || if spec.wants(Product::Report) { report::write(&atlas, &pictures, &files, warnings) } else { Ok(()) };
    let (project, report) = rayon::join(project, report);
    project.and(report)?;
    let mut unwanted = publication.rasters.iter().filter(|_| !publication.keeps_rasters());
    unwanted.try_for_each(|Raster { path, .. }| {
        super::patient::remove_file(path).map_err(|cause| Error::writing(path, cause))
    })?;
    Ok(atlas.headcount.map(|headcount| ("population".into(), headcount.record())))
}

/// As text, a large map takes far longer to write than its rasters, so it is not made for those who ask for them alone.
fn export(atlas: &Atlas, warnings: &mut Warnings) -> Result<()> {
    let Publication { grid, rasters, results, .. } = atlas.publication;
    let is_wanted = grid.cell_count() <= MOST_CELLS_AS_TEXT || atlas.publication.wants_more_than_rasters();
    if !is_wanted && results.exports.iter().any(Export::is_of_cells) {
        warnings.remark(text!(
            "a map of more than {MOST_CELLS_AS_TEXT} cells is not written in OpenQuake's layout when only rasters are asked for",
            "peta dengan lebih dari {MOST_CELLS_AS_TEXT} sel tidak ditulis dalam tata letak OpenQuake bila hanya raster yang diminta",
        ));
    }
    openquake::write_all(&atlas.path(Shelf::OpenQuake, ""), results, is_wanted.then_some((grid, rasters)))
}

/// Writes each map's contours, polygons, picture and sheet, as far as they are wanted. Returns the report's pictures.
fn draw(atlas: &Atlas, cells: &Cells, vectors: &Vectors, warnings: &mut Warnings) -> Result<Vec<Vec<u8>>> {
    let (spec, grid) = (atlas.publication.spec, atlas.view.grid);
    let wants_pictures = spec.wants(Product::Pictures) || spec.wants(Product::Report);
    if !wants_pictures && !spec.wants(Product::Vectors) {
        return Ok(Vec::new());
    }
    let step = field::reduction(grid);
    if step > 1 {
        warnings.remark(text!(
            "contours, class polygons and pictures are drawn from blocks of {step} by {step} cells; rasters and tables use every cell",
            "kontur, poligon kelas, dan gambar dibuat dari blok {step} kali {step} sel; raster dan tabel memakai setiap sel",
        ));
    }
    let clip = atlas.outline.as_ref().map(|outline| {
        let exact = grid.project_polygons(outline).map_coords(|c| grid.position(c.x, c.y).into());
        if exact.coords_count() > MOST_CLIP_VERTICES { exact.simplify(step as f64 / 50.0) } else { exact }
    });
    let sheets =
        || spec.sheet.as_ref().filter(|_| spec.wants(Product::Pictures)).map(|own| Sheets::new(atlas, own)).transpose();
    let (pictures, sheets) = rayon::join(|| wants_pictures.then(|| Pictures::new(atlas)).transpose(), sheets);
    let (pictures, sheets) = (pictures?, sheets?);
    let picture = |index: usize, subject: Subject| {
        let Some(picture) = pictures.as_ref().map(|own| own.draw(subject)).transpose()? else { return Ok(Vec::new()) };
        let png = draw::png(&picture)?;
        if spec.wants(Product::Pictures) {
            save(&atlas.path(Shelf::Pictures, &format!("{}.png", subject.map.layer.name)), &png)?;
        }
        let is_small = spec.wants(Product::Report) && atlas.maps.len() > MOST_LARGE_PICTURES && index != atlas.lead;
        if is_small { draw::half_png(&picture) } else { Ok(png) }
    };
    let one = |(index, map): (usize, &Map)| {
        let field = map.by_zone.is_none().then(|| Field::read(cells, index, map.is_smooth())).transpose()?;
        let contours = field.as_ref().map(|field| Contours::trace(map, field, grid, clip.as_ref())).transpose()?;
        let lines = contours.as_ref().map(Contours::lines).unwrap_or_default();
        if let Some((contours, field)) = contours.zip(field.as_ref()).filter(|_| spec.wants(Product::Vectors)) {
            vectors.classes(map, field, &contours.polygons())?;
            if !map.layer.is_integer() {
                vectors.contours(map, &lines)?;
            }
        }
        let subject = Subject { map, field: field.as_ref(), lines: &lines };
        let sheet =
            || sheets.as_ref().filter(|own| own.spec.wants(&map.layer.name)).map(|own| own.write(subject)).transpose();
        let (lacking, png) = rayon::join(sheet, || picture(index, subject));
        Ok((png?, lacking?.unwrap_or_default()))
    };
    let (pictures, lacking): (Vec<_>, Vec<_>) = try_par_map(atlas.maps.iter().enumerate(), one)?.into_iter().unzip();
    let lacking: Vec<String> = gather::<_, BTreeSet<_>>(lacking.into_iter().flatten()).into_iter().collect();
    if !lacking.is_empty() {
        let what = text!(
            "the sheets cannot show these characters; install a font that has them",
            "lembar peta tidak dapat menampilkan karakter ini; pasang font yang memuatnya",
        );
        warnings.warn(crate::messages::Text::join([&what, &some_of(&lacking)], ": "));
    }
    Ok(pictures)
}
