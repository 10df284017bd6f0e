//! Slab2's grids of depth: as USGS publishes them, in a folder or a zip, or as `isoseis fetch slabs` cuts them.

use std::path::{Path, PathBuf};

use gdal::Metadata;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::model::slab::Slab;

use super::dataset::{explain, open_raster};
use super::unpacked::{Unpacked, is_zip};
use super::{ending, file_name};
use crate::messages::{Account, Error, Place, Result, Text, Values, Warnings, text};

/// Of all the grids together. The whole of Slab2 has about a tenth of this.
const MOST_NODES: usize = 100_000_000;
const DEEPEST_KM: f32 = 1500.0;

/// And the files that they are from.
pub fn read_slabs(path: &Path, warnings: &mut Warnings) -> Result<(Vec<Slab>, Vec<PathBuf>)> {
    let zip = is_zip(path).then(|| Unpacked::open(path)).transpose()?;
    let folder = zip.as_ref().map(Unpacked::folder).or(path.is_dir().then(|| path.to_owned()));
    let is_grid = |file: &PathBuf| ["grd", "nc", "tif", "tiff"].contains(&&*ending(file));
    let is_depth = |file: &PathBuf| {
        !["_dip", "_str", "_unc", "_thk"].iter().any(|own| file_name(file).to_lowercase().contains(own))
    };
    let mut files = match folder {
        Some(folder) => super::archive::files_under(&folder).into_iter().filter(is_grid).collect(),
        None => vec![path.to_owned()],
    };
    files.retain(is_depth);
    // A folder may hold other rasters too.
    if files.len() > 1 || path.is_dir() {
        files.retain(|file| ["_dep", "slab"].iter().any(|own| file_name(file).to_lowercase().contains(own)));
    }
    files.sort();
    let (mut slabs, mut left) = (Vec::<Slab>::new(), MOST_NODES);
    let mut account = Account::new(file_name(path), []);
    for file in &files {
        let read = bands(file, &mut left).map_err(|error| zip.iter().fold(error, |error, zip| zip.explain(error)))?;
        for slab in read {
            if slabs.iter().any(|own| own.name == slab.name) {
                let (name, file) = (&slab.name, file_name(file));
                warnings.warn(text!(
                    "the slab `{name}` stands twice, so {file} is left out",
                    "slab `{name}` tercantum dua kali, sehingga {file} diabaikan"
                ));
                continue;
            }
            account.add(
                &slab.name,
                Text::same(file_name(file)),
                "km",
                Values::range(slab.depths_km.iter().map(|km| f64::from(*km))),
            );
            slabs.push(slab);
        }
    }
    if slabs.is_empty() {
        return Err(Error::input("there is no grid of a slab's depth")
            .at(Place::file(path))
            .remedy("give Slab2's files with `_dep_` in their names, or what `isoseis fetch slabs` writes"));
    }
    let count = slabs.len();
    account.summary.push(text!("slabs: {count}", "slab: {count}"));
    warnings.account(account);
    Ok((slabs, if zip.is_some() { vec![path.to_owned()] } else { files }))
}

/// Each is a slab, unless it is empty.
fn bands(path: &Path, left: &mut usize) -> Result<Vec<Slab>> {
    let bad = |cause: &str| {
        Error::input(cause)
            .at(Place::file(path))
            .remedy("give a slab's depth in km, on a grid of longitude and latitude")
    };
    let (dataset, mut slabs) = (open_raster(path)?, Vec::new());
    let ((columns, rows), [west, width, skew_x, north, skew_y, height]) =
        (dataset.raster_size(), dataset.geo_transform().map_err(|_| bad("the raster does not say where it lies"))?);
    let is_plain = skew_x == 0.0 && skew_y == 0.0 && width > 0.0 && height < 0.0 && columns > 1 && rows > 1;
    if !is_plain || west.abs() > 361.0 || north.abs() > 91.0 || width * columns as f64 > 361.0 {
        return Err(bad("the slab's grid is not in degrees, with north up"));
    }
    for number in 1..=dataset.raster_count() {
        *left = left.checked_sub(columns * rows).ok_or_else(|| bad("the slabs have more than 100 million cells"))?;
        let band = dataset.rasterband(number)?;
        let mut depths_km = super::raster::read_band(&band, (0, 0), (columns, rows)).map_err(|cause| {
            Error::reading(path, explain(&cause)).remedy("the file is damaged or cut off; save or fetch it again")
        })?;
        // Slab2's are negative.
        let sign = depths_km.iter().filter(|km| !km.is_nan()).sum::<f32>().signum();
        depths_km.iter_mut().for_each(|km| *km *= sign);
        if depths_km.iter().any(|km| *km > DEEPEST_KM || *km < -10.0) {
            return Err(bad("the raster's values are not the depths of a slab"));
        }
        let stem = file_name(path).split(['_', '.']).next().unwrap_or_default().to_owned();
        let usual = if dataset.raster_count() > 1 { format!("{stem} {number}") } else { stem };
        let name = band.description().ok().filter(|own| !own.is_empty()).unwrap_or(usual);
        let origin = LonLat::new(west + width / 2.0, north + height / 2.0);
        let has_depths = depths_km.iter().any(|km| !km.is_nan());
        slabs.extend(has_depths.then_some(Slab { name, origin, step: [width, -height], columns, depths_km }));
    }
    Ok(slabs)
}
