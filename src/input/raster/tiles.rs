//! Tiles in a list, a folder or a zip, joined into one virtual raster.

use std::path::{Path, PathBuf};

use gdal::GeoTransform;
use quick_xml::escape::escape;

use super::RasterFile;
use crate::grid::{Bounds, Crs};
use crate::input::dataset::{has_layers, in_memory, open_raster_as, raster_name};
use crate::input::format::Format;
use crate::input::{archive, ending, file_name};
use crate::messages::{Error, Place, Result, Warnings, some_of, text};

/// Twice all of DEMNAS.
const MOST_TILES: usize = 10_000;
const ENDINGS: [&str; 11] = ["tif", "tiff", "hgt", "img", "asc", "grd", "nc", "bil", "dem", "dt1", "dt2"];
/// The masks and counts that ASTER, ALOS and Copernicus pack beside their heights.
const ASIDES: [&str; 8] = ["_num", "_msk", "_stk", "_edm", "_flm", "_hem", "_wbm", "_ql"];

const NAME_THEM: &str = "name the files that you mean, in a list or by a pattern such as \"dem/*_dem.tif\"";

/// A raster as the user would name it, and as GDAL does.
pub struct Tile {
    pub path: PathBuf,
    pub name: PathBuf,
}

fn is_tile(path: &Path) -> bool {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy().to_lowercase();
    ENDINGS.contains(&ending(path).as_str()) && !ASIDES.iter().any(|aside| stem.ends_with(aside))
}

/// Whether it is a raster, or a zip or a folder of them that has no layers.
pub fn has_rasters(path: &Path) -> bool {
    match Format::of(path) {
        Format::Zip | Format::Folder => within(path).is_ok_and(|tiles| !tiles.is_empty()) && !has_layers(path),
        format => matches!(format, Format::Raster | Format::SurferTextGrid),
    }
}

fn within(path: &Path) -> Result<Vec<Tile>> {
    Ok(match Format::of(path) {
        Format::Zip => {
            let members = archive::names(path).into_iter().zip(archive::zipped(path));
            members.filter(|(_, name)| is_tile(name)).map(|(own, name)| Tile { path: path.join(own), name }).collect()
        }
        // An ArcInfo grid is a folder.
        Format::Folder if !path.join("hdr.adf").exists() => {
            let files = archive::files_under(path).into_iter().filter(|file| is_tile(file) || ending(file) == "zip");
            files.map(|file| within(&file)).collect::<Result<Vec<_>>>()?.into_iter().flatten().collect()
        }
        _ => vec![Tile { path: path.to_owned(), name: raster_name(path)? }],
    })
}

/// One or more.
pub fn find(paths: &[PathBuf]) -> Result<Vec<Tile>> {
    let mut tiles = Vec::new();
    for path in paths {
        match within(path)? {
            // GDAL may know a format that we do not list, and else explains.
            own if own.is_empty() && path.is_dir() => tiles.push(Tile { path: path.clone(), name: raster_name(path)? }),
            own if own.is_empty() => tiles.push(Tile { path: path.clone(), name: archive::inside(path) }),
            own => tiles.extend(own),
        }
    }
    if tiles.len() > MOST_TILES {
        let error = Error::input(format!("there are more than {MOST_TILES} tiles")).at(Place::file(&paths[0]));
        return Err(error.remedy("give only those under the map"));
    }
    Ok(tiles)
}

/// What the virtual raster needs to know of a tile, which is closed again: a process may have few files open.
struct Piece {
    bounds: Bounds,
    transform: GeoTransform,
    size: (usize, usize),
    has_bytes: bool,
    /// Its `<ComplexSource>`, but for where it goes.
    xml: String,
}

/// At the finest tile's cells. Where tiles overlap, the first that has a value wins.
pub fn join(tiles: &[Tile], paths: &[PathBuf], crs: Option<&Crs>, warnings: &mut Warnings) -> Result<RasterFile> {
    let path = &paths[0];
    let (mut pieces, mut first, mut heard) = (Vec::new(), None, Warnings::default());
    for tile in tiles {
        let mut own = Warnings::default();
        let raster = RasterFile::of_values(tile, crs, &mut own)?;
        // One tile's word stands for the rest.
        if heard.raised.is_empty() {
            heard = own;
        }
        pieces.push(piece(tile, &raster)?);
        let own = (raster.crs, raster.unit, file_name(&tile.path));
        let model = first.get_or_insert_with(|| own.clone());
        // ESRI and EPSG spell one CRS differently.
        if (model.0 != own.0 && model.0.to_gdal()?.to_proj4()? != own.0.to_gdal()?.to_proj4()?)
            || is_feet(&model.1) != is_feet(&own.1)
        {
            let [one, other] = [&*model, &own].map(|(crs, unit, file)| format!("{file} in {} {unit}", crs.label()));
            return Err(Error::input(format!("the tiles differ: {}, and {}", one.trim(), other.trim()))
                .at(Place::file(&tile.path))
                .remedy("give tiles of one CRS and unit; `crs` corrects one that is only named wrongly"));
        }
    }
    warnings.append(heard);
    check_overlaps(tiles, &pieces, paths.len() > 1, warnings)?;
    if let Some(at) = pieces.iter().position(|own| own.has_bytes).filter(|_| pieces.iter().any(|own| !own.has_bytes)) {
        return Err(Error::input("unlike the other tiles it holds only 0 to 255, as a hillshade or a mask does")
            .at(Place::file(&tiles[at].path))
            .remedy(NAME_THEM));
    }
    let (crs, unit, _) = first.ok_or_else(|| Error::reading(path, "it has no tiles"))?;
    let name = in_memory(virtual_raster(&pieces, path)?.into_bytes(), "vrt")?;
    let whole = Tile { path: path.to_owned(), name };
    let raster = RasterFile::of_tile(&whole, Some(&crs), warnings)?;
    Ok(RasterFile { unit, tiles: tiles.len(), ..raster })
}

pub fn is_feet(unit: &str) -> bool {
    ["ft", "foot", "feet"].iter().any(|feet| unit.to_lowercase().ends_with(feet))
}

fn piece(tile: &Tile, raster: &RasterFile) -> Result<Piece> {
    let ([_, width, skew_x, _, skew_y, height], (columns, rows)) = (raster.transform, raster.size);
    if skew_x != 0.0 || skew_y != 0.0 || width <= 0.0 || height >= 0.0 {
        return Err(Error::input("the tile is not north up, so it cannot be joined to others")
            .at(Place::file(&tile.path))
            .remedy("warp it"));
    }
    let dataset = open_raster_as(&tile.path, &tile.name)?;
    let band = dataset.rasterband(1)?;
    let (scale, offset) = (band.scale().unwrap_or(1.0), band.offset().unwrap_or(0.0));
    let blanks = match band.no_data_value() {
        Some(nodata) => format!("<NODATA>{nodata:e}</NODATA>"),
        None if band.mask_flags()?.is_all_valid() => "<NODATA>nan</NODATA>".into(),
        None => "<UseMaskBand>true</UseMaskBand>".into(),
    };
    let (name, kind, block) = (tile.name.to_string_lossy(), band.band_type().name(), band.block_size());
    let xml = format!(
        "<SourceFilename shared=\"0\">{}</SourceFilename><SourceBand>1</SourceBand>\
         <SourceProperties RasterXSize=\"{columns}\" RasterYSize=\"{rows}\" DataType=\"{kind}\" BlockXSize=\"{}\" BlockYSize=\"{}\"/>\
         <SrcRect xOff=\"0\" yOff=\"0\" xSize=\"{columns}\" ySize=\"{rows}\"/>\
         <ScaleOffset>{offset}</ScaleOffset><ScaleRatio>{scale}</ScaleRatio>{blanks}",
        escape(name),
        block.0,
        block.1,
    );
    Ok(Piece {
        bounds: raster.bounds(),
        transform: raster.transform,
        size: raster.size,
        has_bytes: kind == "Byte",
        xml,
    })
}

/// Rasters of the same ground are seldom tiles: one may be a hillshade or a mask.
fn check_overlaps(tiles: &[Tile], pieces: &[Piece], is_list: bool, warnings: &mut Warnings) -> Result<()> {
    use rstar::primitives::{GeomWithData, Rectangle};
    use rstar::{Envelope, RTreeObject};
    let frame = |(at, Piece { bounds, .. }): (usize, &Piece)| {
        GeomWithData::new(Rectangle::from_corners([bounds.west, bounds.south], [bounds.east, bounds.north]), at)
    };
    let frames = rstar::RTree::bulk_load(pieces.iter().enumerate().map(frame).collect());
    let mut covered = Vec::new();
    for own in pieces.iter().enumerate().map(frame) {
        for earlier in frames.locate_in_envelope_intersecting(&own.envelope()).filter(|other| other.data < own.data) {
            let (common, areas) = (
                own.envelope().intersection_area(&earlier.envelope()),
                [own.envelope().area(), earlier.envelope().area()],
            );
            let [one, other] = [earlier.data, own.data].map(|at| file_name(&tiles[at].path));
            // A tile beside its own zip.
            if one == other && pieces[own.data].size == pieces[earlier.data].size {
                continue;
            }
            // Only a list says which is to lie on top.
            let is_much = common > 0.5 * areas[0].min(areas[1]);
            if common > 0.99 * areas[0].max(areas[1]) || (is_much && !is_list) {
                return Err(Error::input(format!("{one} and {other} cover the same ground, so they are not tiles"))
                    .at(Place::file(&tiles[own.data].path))
                    .remedy(NAME_THEM));
            }
            covered.extend(is_much.then(|| format!("{one}, {other}")));
        }
    }
    if !covered.is_empty() {
        let pairs = some_of(&covered.iter().map(|pair| format!("({pair})")).collect::<Vec<_>>());
        let what = text!(
            "where tiles lie over each other, the first is used",
            "di tempat lembar saling bertumpuk, dipakai yang pertama"
        );
        warnings.warn(crate::messages::Text::join([&what, &pairs], ": "));
    }
    Ok(())
}

fn virtual_raster(pieces: &[Piece], path: &Path) -> Result<String> {
    let least = |of: &dyn Fn(&Piece) -> f64| pieces.iter().map(of).fold(f64::MAX, f64::min);
    let (width, height) = (least(&|own| own.transform[1]), least(&|own| -own.transform[5]));
    let (west, north) = (least(&|own| own.bounds.west), -least(&|own| -own.bounds.north));
    let (east, south) = (-least(&|own| -own.bounds.east), least(&|own| own.bounds.south));
    // Corners that are rounded in a file's header must not shift its pixels.
    let pixels = |count: f64| if (count - count.round()).abs() < 0.01 { count.round() } else { count };
    let (columns, rows) = (pixels((east - west) / width).ceil(), pixels((north - south) / height).ceil());
    if columns.max(rows) > f64::from(i32::MAX) {
        return Err(Error::reading(path, "its tiles lie too far apart for their cells").remedy("check their CRS"));
    }
    let source = |Piece { bounds, xml, .. }: &Piece| {
        let [x, y] = [(bounds.west - west) / width, (north - bounds.north) / height].map(pixels);
        let [across, down] = [bounds.width() / width, bounds.height() / height].map(pixels);
        format!(
            "<ComplexSource>{xml}<DstRect xOff=\"{x}\" yOff=\"{y}\" xSize=\"{across}\" ySize=\"{down}\"/></ComplexSource>"
        )
    };
    // GDAL paints them in order.
    let sources: String = pieces.iter().rev().map(source).collect();
    Ok(format!(
        "<VRTDataset rasterXSize=\"{columns}\" rasterYSize=\"{rows}\">\
         <GeoTransform>{west},{width},0,{north},0,-{height}</GeoTransform>\
         <VRTRasterBand dataType=\"Float32\" band=\"1\"><NoDataValue>nan</NoDataValue>{sources}</VRTRasterBand></VRTDataset>"
    ))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::testing::seeded(24))]
        #[test]
        fn tiles_give_back_the_raster_that_they_were_cut_from(across in 2..9usize, down in 2..9usize, rim in 0..2usize, lost in 0..5usize) {
            let (folder, value) = (tempfile::tempdir().unwrap(), |column: usize, row: usize| (100 * row + column) as f32);
            let corners = [(0, 0), (across, 0), (0, down), (across, down)];
            for (at, (left, top)) in corners.into_iter().enumerate().filter(|(at, _)| *at != lost) {
                let (columns, rows) = (across + rim, down + rim);
                let cells: String = (0..columns * rows).map(|cell| format!("{} ", value(left + cell % columns, top + cell / columns))).collect();
                let head = format!("ncols {columns}\nnrows {rows}\nxllcorner {left}\nyllcorner -{}\ncellsize 1\n", top + rows);
                std::fs::write(folder.path().join(format!("{at}.asc")), head + &cells).unwrap();
            }
            let raster = RasterFile::open(folder.path(), None, &mut Warnings::default()).unwrap();
            for (at, (left, top)) in corners.into_iter().enumerate() {
                let found = raster.sample_at(vec![(left as f64 + 1.5, -(top as f64) - 1.5)]).unwrap()[0];
                let is_right = if at == lost { found.is_nan() } else { found == value(left + 1, top + 1) };
                prop_assert!(is_right);
            }
        }
    }
}
