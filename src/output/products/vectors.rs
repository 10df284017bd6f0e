//! The vector files of a run.

use std::sync::{Mutex, PoisonError};

use geo::{Coord, Geometry, HasDimensions, MapCoords, MultiLineString, MultiPolygon};
use isoseis_core::internal::geo::LonLat;

use super::atlas::Atlas;
use super::basemap;
use super::field::Field;
use super::map::Map;
use super::scene::{Labels, value_at};
use super::sheet::inset::inset_box;
use super::tables::{CLASS_COLUMNS, class_row};
use super::view::turned;
use crate::grid::{Crs, Finder};
use crate::job::output::{Format, Product, Shelf};
use crate::loops::sort_by;
use crate::messages::Result;
use crate::output::draw::svg::Point;
use crate::output::vector::{self};
use crate::results::{Cell, Overlay, Table};

const MOST_TOWNS: usize = 20;

type Features = Vec<(Geometry, Vec<Cell>)>;

pub struct Vectors<'a> {
    atlas: &'a Atlas<'a>,
    /// The job's format, and last the one that the project reads.
    formats: Vec<Format>,
    /// Of a map whose colours reach over the sea.
    land: Option<Finder>,
    written: Mutex<Vec<File>>,
}

/// One layer, as the project and the report need to know it.
#[derive(Clone)]
pub struct File {
    pub stem: String,
    pub name: String,
    pub crs: Crs,
    /// 0 for points, 1 for lines, 2 for polygons; None where it has no features.
    pub dimensions: Option<usize>,
    /// Each attribute's full name, and its name in the file.
    pub fields: Vec<(String, String)>,
    pub cut_texts: usize,
    /// Of class polygons: for some classes a circle on land, in the file's CRS.
    pub label_places: Vec<(usize, (Point, f64))>,
}

impl<'a> Vectors<'a> {
    pub fn new(atlas: &'a Atlas<'a>) -> Self {
        let (spec, within) = (atlas.publication.spec, atlas.view.lonlat_box());
        // KML stops at 180 degrees, so QGIS would draw what lies beyond at the other end of the world.
        let is_cut = spec.vector == Format::Kml
            && spec.wants(Product::Qgis)
            && (within.max().x > 180.0 || within.min().x < -180.0);
        let formats = [spec.vector].into_iter().chain(is_cut.then_some(Format::GeoPackage)).collect();
        let land = atlas.is_pale_at_sea.then(|| Finder::new([&atlas.land]));
        Self { atlas, formats, land, written: Mutex::default() }
    }

    /// By name.
    pub fn finish(self) -> Vec<File> {
        let mut files = self.written.into_inner().unwrap_or_else(PoisonError::into_inner);
        sort_by(&mut files, |a, b| a.stem.cmp(&b.stem));
        files
    }

    fn write(&self, stem: &str, crs: &Crs, fields: &[impl ToString], features: &Features) -> Result<()> {
        self.write_labelled(stem, crs, fields, features, &[])
    }

    fn write_labelled(
        &self,
        stem: &str,
        crs: &Crs,
        fields: &[impl ToString],
        features: &Features,
        label_places: &[(usize, (Point, f64))],
    ) -> Result<()> {
        let (fields, mut file): (Vec<String>, _) = (fields.iter().map(ToString::to_string).collect(), None);
        for format in &self.formats {
            let name = format!("{stem}.{}", format.ending());
            let written = vector::write(&self.atlas.path(Shelf::Vectors, &name), crs, &fields, features)?;
            file = Some(File {
                stem: stem.into(),
                name,
                crs: if format.is_lonlat() { Crs::wgs84() } else { crs.clone() },
                dimensions: features.iter().find_map(|(geometry, _)| (geometry.dimensions() as usize).checked_sub(1)),
                fields: fields.iter().cloned().zip(written.fields).collect(),
                cut_texts: written.cut_texts,
                label_places: if format.is_lonlat() && !crs.is_wgs84() { Vec::new() } else { label_places.to_vec() },
            });
        }
        self.written.lock().unwrap_or_else(PoisonError::into_inner).extend(file);
        Ok(())
    }

    fn in_crs(&self, c: Coord) -> Coord {
        self.atlas.view.grid.point(c.x, c.y).into()
    }

    /// A feature for each line. `lines` are those of the map's levels, in the grid's cells.
    pub fn contours(&self, map: &Map, lines: &[MultiLineString]) -> Result<()> {
        let mut features = Features::new();
        for (&level, lines) in map.levels.iter().zip(lines) {
            let colour = map.classes.all[map.classes.index(level as f32)].colour.to_string();
            let cells = vec![level.into(), map.layer.unit.as_str().into(), colour.as_str().into()];
            features.extend(lines.iter().map(|line| (line.map_coords(|c| self.in_crs(c)).into(), cells.clone())));
        }
        self.write(
            &format!("{}_contours", map.layer.name),
            &self.atlas.view.grid.crs,
            &["level", "unit", "colour"],
            &features,
        )
    }

    /// A feature for each class that has any ground. `polygons` are in the grid's cells.
    pub fn classes(&self, map: &Map, field: &Field, polygons: &[MultiPolygon]) -> Result<()> {
        let feature = |(index, polygons): (usize, &MultiPolygon)| {
            let style = [(index + 1).into(), map.classes.all[index].colour.to_string().as_str().into()];
            (polygons.map_coords(|c| self.in_crs(c)).into(), [class_row(map, &map.sums, index), style.into()].concat())
        };
        let features = polygons.iter().enumerate().filter(|(_, polygons)| !polygons.is_empty()).map(feature).collect();
        let fields = [&CLASS_COLUMNS[..], &["class_no", "colour"]].concat();
        let places = if map.names_its_classes() { self.label_places(map, field) } else { Vec::new() };
        self.write_labelled(
            &format!("{}_classes", map.layer.name),
            &self.atlas.view.grid.crs,
            &fields,
            &features,
            &places,
        )
    }

    /// QGIS would label a class where it is widest, which on a map without a clip is mostly at sea.
    fn label_places(&self, map: &Map, field: &Field) -> Vec<(usize, (Point, f64))> {
        const ACROSS: f64 = 400.0;
        let Some(land) = &self.land else { return Vec::new() };
        let grid = self.atlas.view.grid;
        let cells = grid.columns.max(grid.rows) as f64 / ACROSS;
        let place = |(x, y): Point| grid.point(x * cells, y * cells);
        let labels = Labels::new((grid.columns as f64 / cells, grid.rows as f64 / cells));
        let deepest = labels.deepest(map.classes.all.len(), |at| {
            grid.crs.to_lonlat(place(at).0, place(at).1).filter(|own| land.holds(*own))?;
            value_at(field, grid, (at.0 * cells, at.1 * cells)).map(|value| map.classes.index(value))
        });
        let circle = |(at, depth): (Point, f64)| (depth > 5.0).then(|| (place(at), depth * cells * grid.cell_height));
        map.listed().0.into_iter().filter_map(|class| Some((class, circle(deepest[class]?)?))).collect()
    }

    /// The zones with their `table`, the inputs, and the base map and the inset for the project.
    pub fn inputs(&self, table: &Table) -> Result<()> {
        let (atlas, view) = (self.atlas, self.atlas.view);
        if !atlas.districts.is_empty() {
            let shapes = atlas.districts.iter().map(|district| view.grid.project_polygons(&district.shape).into());
            let fields: Vec<_> = table.columns.iter().map(|(header, _)| header).collect();
            self.write(&atlas.stem("zones"), &view.grid.crs, &fields, &shapes.zip(table.rows.clone()).collect())?;
        }
        // On a projected map, QGIS draws nothing that lies wholly beyond 180 degrees.
        let is_projected = !view.grid.crs.is_geographic();
        let middle = if is_projected { 0.0 } else { view.middle().lon };
        // In WGS 84, since the grid's CRS may not reach as far as they do.
        for Overlay { name, fields, features, .. } in &atlas.publication.results.overlays {
            let features = features.iter().map(|(geometry, cells)| (turned(geometry, middle), cells.clone()));
            self.write(&atlas.stem(name), &Crs::wgs84(), fields, &features.collect())?;
        }
        if !atlas.publication.spec.wants(Product::Qgis) {
            return Ok(());
        }
        let shown = |polygon: &geo::Polygon| {
            if is_projected { turned(&polygon.clone().into(), 0.0) } else { polygon.clone().into() }
        };
        let land: Features = atlas.land.iter().map(|polygon| (shown(polygon), vec!["Natural Earth".into()])).collect();
        if !land.is_empty() {
            self.write(&atlas.stem("land"), &Crs::wgs84(), &["source"], &land)?;
        }
        let town = |(place, name): (LonLat, &str)| {
            let point = geo::Point::new(place.lon, place.lat).into();
            (if is_projected { turned(&point, 0.0) } else { point }, vec![name.into()])
        };
        let towns: Features = basemap::towns(atlas.page.view.lonlat_box()).take(MOST_TOWNS).map(town).collect();
        if !towns.is_empty() && !land.is_empty() && atlas.districts.is_empty() {
            self.write(&atlas.stem("base_towns"), &Crs::wgs84(), &["name"], &towns)?;
        }
        // Enough for an inset of any shape.
        let [wide, high] = [0.25, 1.0].map(|aspect| inset_box(atlas.page.view, aspect));
        let around = basemap::land(geo::Rect::new((wide.min().x, high.min().y), (wide.max().x, high.max().y)));
        let parts = [(around, "land"), (atlas.page.view.edge().into(), "map")];
        let features =
            parts.into_iter().filter(|own| !own.0.is_empty()).map(|(shape, kind)| (shape.into(), vec![kind.into()]));
        self.write(&atlas.stem("location_inset"), &Crs::wgs84(), &["kind"], &features.collect())
    }
}
