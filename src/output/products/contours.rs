//! Contour lines and class polygons, counted in the grid's cells. GDAL traces closed rings; cutting
//! those to the mapped area gives lines, and valid polygons that share their edges with them.

use std::collections::BTreeMap;

use gdal::cpl::CslStringList;
use gdal::raster::Buffer;
use gdal::vector::{LayerAccess, LayerOptions, OGRFieldType};
use gdal::{DriverManager, Metadata};
use geo::{BooleanOps, LineString, MultiLineString, MultiPolygon, Polygon, Rect};

use super::field::Field;
use super::map::Map;
use crate::grid::Grid;
use crate::loops::par_map;
use crate::messages::{Error, Result};

pub struct Contours<'a> {
    map: &'a Map,
    field: &'a Field,
    grid: &'a Grid,
    /// Where the layer has values.
    mapped: MultiPolygon,
    /// Each level, with the rings round all that reaches it.
    rings: Vec<(f32, Vec<LineString>)>,
}

impl<'a> Contours<'a> {
    pub fn trace(map: &'a Map, field: &'a Field, grid: &'a Grid, clip: Option<&MultiPolygon>) -> Result<Self> {
        let mut levels: Vec<f32> = map.levels.iter().map(|&level| level as f32).collect();
        levels.extend(map.classes.cuts.iter().filter(|_| !map.layer.is_integer()));
        levels.sort_by(f32::total_cmp);
        levels.dedup();
        let known = blocks(field, grid, |at| field.known[at].then_some(0)).remove(&0).unwrap_or_default();
        let known = geo::unary_union(&known);
        let mapped = clip.map_or_else(|| known.clone(), |clip| known.intersection(clip));
        let rings = match map.jumps {
            true => par_map(&levels, |level| field.outlines(*level)),
            false => rings(field.refined().as_ref().unwrap_or(field), &levels)?,
        };
        Ok(Self { map, field, grid, mapped, rings: levels.into_iter().zip(rings).collect() })
    }

    fn rings_at(&self, level: f32) -> &[LineString] {
        self.rings.iter().find(|(own, _)| *own == level).map_or(&[], |(_, rings)| rings)
    }

    /// For each of the map's levels.
    pub fn lines(&self) -> Vec<MultiLineString> {
        let cut = |level: &f64| self.mapped.clip(&MultiLineString(self.rings_at(*level as f32).to_vec()), false);
        par_map(&self.map.levels, cut)
    }

    /// For each of the map's classes.
    pub fn polygons(&self) -> Vec<MultiPolygon> {
        let (Field { values, known, .. }, classes) = (self.field, &self.map.classes);
        let all = 0..classes.all.len();
        if self.map.layer.is_integer() {
            let blocks = blocks(self.field, self.grid, |at| known[at].then(|| classes.index(values[at])));
            let of = |class| blocks.get(&class).map(|own| geo::unary_union(own).intersection(&self.mapped));
            return par_map(all, |class| of(class).unwrap_or_else(MultiPolygon::empty));
        }
        let beyond = 2.0 * self.field.step * self.field.columns.max(self.field.rows) as f64;
        let frame = Rect::new((-beyond, -beyond), (beyond, beyond)).to_polygon();
        let band = |class: usize| {
            let (from, below) = classes.limits(class);
            let rings = self
                .rings_at(from)
                .iter()
                .chain(self.rings_at(below))
                .map(|ring| Polygon::new(ring.clone(), Vec::new()));
            // By the even-odd rule, one frame is the lowest class's outer ring and two cancel. They
            // still set the lattice that points are rounded to, which all classes then share.
            let frames = std::iter::repeat_n(frame.clone(), if class == 0 { 1 } else { 2 });
            MultiPolygon::from_iter(rings.chain(frames)).intersection(&self.mapped)
        };
        par_map(all, band)
    }
}

/// A rectangle for each run of nodes along a row that are of one `kind`.
fn blocks(field: &Field, grid: &Grid, kind: impl Fn(usize) -> Option<usize>) -> BTreeMap<usize, Vec<Polygon>> {
    let side = |node: usize, most: usize| (field.origin + (node as f64 - 0.5) * field.step).min(most as f64);
    let corner = |column, row| (side(column, grid.columns), side(row, grid.rows));
    let mut blocks = BTreeMap::<_, Vec<_>>::new();
    for row in 0..field.rows {
        let (kinds, mut column) =
            ((0..field.columns).map(|column| kind(row * field.columns + column)).collect::<Vec<_>>(), 0);
        for run in kinds.chunk_by(|a, b| a == b) {
            if let Some(kind) = run[0] {
                blocks
                    .entry(kind)
                    .or_default()
                    .push(Rect::new(corner(column, row), corner(column + run.len(), row + 1)).to_polygon());
            }
            column += run.len();
        }
    }
    blocks
}

/// For each of the rising levels.
fn rings(field: &Field, levels: &[f32]) -> Result<Vec<Vec<LineString>>> {
    let mut rings = vec![Vec::new(); levels.len()];
    let Some(&lowest) = levels.first() else { return Ok(rings) };
    // GDAL takes values within a millionth of a level for the level, so small ones are scaled up, exactly.
    let least = levels.iter().map(|level| f64::from(level.abs())).filter(|&size| size > 0.0).fold(1.0, f64::min);
    let scale = 2f64.powi(8 - least.log2().floor() as i32);
    let (levels, outside) = (
        levels.iter().map(|&level| f64::from(level) * scale).collect::<Vec<_>>(),
        f64::from(lowest - lowest.abs()) * scale - 1.0,
    );
    let values = field.values.iter().map(|&value| if value.is_nan() { outside } else { f64::from(value) * scale });
    let (size, corner) = ((field.columns, field.rows), field.origin - field.step / 2.0);
    let memory = DriverManager::get_driver_by_name("MEM")?;
    let mut raster = memory.create_with_band_type::<f64, _>("", size.0, size.1, 1)?;
    raster.set_geo_transform(&[corner, field.step, 0.0, corner, 0.0, field.step])?;
    let mut band = raster.rasterband(1)?;
    band.write((0, 0), size, &mut Buffer::new(size, values.collect()))?;

    // Since GDAL 3.11 the one driver holds layers too, and the old name for them draws a warning.
    let has_layers = memory.metadata_item("DCAP_VECTOR", "").is_some();
    let driver = if has_layers { memory } else { DriverManager::get_driver_by_name("Memory")? };
    let mut traced = driver.create_vector_only("")?;
    let mut layer = traced.create_layer(LayerOptions::default())?;
    layer.create_defn_fields(&[("level", OGRFieldType::OFTReal)])?;
    let mut options = CslStringList::new();
    options.set_name_value("FIXED_LEVELS", &levels.iter().map(f64::to_string).collect::<Vec<_>>().join(","))?;
    options.set_name_value("ELEV_FIELD", "0")?;
    // SAFETY: the band, the layer and the options outlive the call.
    let outcome = unsafe {
        gdal_sys::GDALContourGenerateEx(
            band.c_rasterband(),
            layer.c_layer(),
            options.as_ptr(),
            None,
            std::ptr::null_mut(),
        )
    };
    if outcome != gdal_sys::CPLErr::CE_None {
        return Err(Error::failure("GDAL could not trace the contours"));
    }
    for feature in layer.features() {
        let (level, mut points) = (feature.field_as_double(0)?.unwrap_or_default(), Vec::new());
        feature.geometry().map(|line| line.get_points(&mut points));
        let nearest =
            (0..levels.len()).min_by(|&a, &b| (levels[a] - level).abs().total_cmp(&(levels[b] - level).abs()));
        rings[nearest.unwrap_or(0)].push(points.into_iter().map(|(x, y, _)| (x, y)).collect());
    }
    Ok(rings)
}
