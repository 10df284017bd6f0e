//! Vs30 from a DEM. The slope is taken between the mean heights of 30-arcsecond squares, whatever the
//! DEM's own pixels: finer slopes are steeper, and would make the ground seem stiffer than it is.

use std::collections::HashMap;
use std::sync::{Arc, Mutex, PoisonError};

use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};
use isoseis_core::internal::plausible::LAND_HEIGHT;
use isoseis_core::internal::site::slope::SlopeRelation;

use crate::grid::{Column, Sites};
use crate::input::raster::{RasterFile, is_feet};
use crate::messages::{Error, Place, Result, Tally, Warnings, text};

const CALIBRATED_DEGREES: f64 = 30.0 / 3600.0;
/// Squares along the side of a block that is worked out at once.
const BLOCK: i64 = 32;
const MOST_SAMPLES: f64 = 15.0;
/// Below polders and sunken cities.
const SEA_FLOOR_METRES: f64 = -10.0;

/// Higher than the trees and dunes that a DEM shows on a flat shore.
const LEAST_CLIFF_METRES: f32 = 10.0;

struct Block {
    /// Each square's Vs30, and whether its slope takes in what may be sea floor.
    squares: Vec<(f32, bool)>,
    zeros_are_fill: bool,
}

pub struct Dem {
    raster: RasterFile,
    pub relation: SlopeRelation,
    /// The squares' north-west corner and side, in degrees.
    origin: LonLat,
    step: f64,
    /// Along a square's side.
    samples: usize,
    blocks: Mutex<HashMap<(i64, i64), Arc<Block>>>,
}

impl Dem {
    pub fn new(raster: RasterFile, relation: SlopeRelation, warnings: &mut Warnings) -> Result<Self> {
        if is_feet(&raster.unit) {
            return Err(Error::input("the DEM's heights are in feet")
                .at(Place::file(&raster.path))
                .remedy("convert them to metres"));
        }
        let (columns, rows) = raster.size();
        let middle = |offset: usize| raster.centre(columns / 2, rows / 2 + offset);
        let Some((here, next)) =
            raster.crs.to_lonlat(middle(0).0, middle(0).1).zip(raster.crs.to_lonlat(middle(1).0, middle(1).1))
        else {
            return Err(Error::input("the DEM is not on the Earth")
                .at(Place::file(&raster.path))
                .remedy("check its CRS"));
        };
        let pixel = here.distance_km(next) / KM_PER_DEGREE;
        let step = if pixel > 0.99 * CALIBRATED_DEGREES { pixel } else { CALIBRATED_DEGREES };
        if step > 1.2 * CALIBRATED_DEGREES {
            let seconds = (pixel * 3600.0).round();
            warnings.warn(text!(
                "the DEM's pixels are {seconds} arcseconds, not 30 or finer, so slopes and Vs30 come out too low",
                "piksel DEM berukuran {seconds} detik busur, bukan 30 atau lebih halus, sehingga kemiringan dan Vs30 terlalu rendah",
            ));
        }
        // Squares that hold whole pixels take each once; any others need many samples to be even.
        let (ratio, bounds) = (step / pixel, raster.bounds());
        let is_aligned = raster.crs.is_geographic() && (ratio - ratio.round()).abs() < 0.01;
        let samples = if is_aligned { ratio.round().min(MOST_SAMPLES) } else { MOST_SAMPLES } as usize;
        let origin =
            if raster.crs.is_geographic() { LonLat::new(bounds.west, bounds.north) } else { LonLat::default() };
        Ok(Self { raster, relation, origin, step, samples, blocks: Mutex::default() })
    }

    pub fn raster(&self) -> &RasterFile {
        &self.raster
    }

    /// NaN where the DEM has no height.
    pub fn vs30(&self, sites: &Sites, tally: &mut Tally) -> Result<Column> {
        let (mut values, mut last) = (self.raster.sample(sites)?, None);
        tally.add(keep_land(&mut values), || {
            text!(
                "the DEM is lower or higher than any land, and is taken as nodata",
                "DEM lebih rendah atau lebih tinggi daripada daratan mana pun, dan dianggap kosong",
            )
        });
        let (mut submerged, mut filled, mut zeros) = (0, 0, 0);
        for (value, place) in values.iter_mut().zip(&sites.places).filter(|(height, _)| !height.is_nan()) {
            let east = (place.lon - self.origin.lon + 1e-9).rem_euclid(360.0);
            let [column, row] =
                [east, self.origin.lat - place.lat + 1e-9].map(|degrees| (degrees / self.step).floor() as i64);
            let key = (column.div_euclid(BLOCK), row.div_euclid(BLOCK));
            let block = last
                .take()
                .filter(|(known, _)| *known == key)
                .map_or_else(|| self.block(key), |(_, block)| Ok(block))?;
            let (vs30, is_submerged) =
                block.squares[(row.rem_euclid(BLOCK) * BLOCK + column.rem_euclid(BLOCK)) as usize];
            let is_fill = *value == 0.0 && block.zeros_are_fill;
            filled += usize::from(is_fill);
            zeros += usize::from(*value == 0.0 && !is_fill);
            *value = if is_fill { f32::NAN } else { vs30 };
            submerged += usize::from(is_submerged);
            last = Some((key, block));
        }
        tally.add(filled, || {
            text!(
                "the DEM drops to 0 where no shore is, so that is taken as nodata; make 0 its nodata value",
                "DEM turun ke 0 di tempat yang bukan pantai, sehingga dianggap kosong; jadikan 0 nilai nodata-nya",
            )
        });
        tally.add(zeros, || {
            text!(
                "the DEM is 0, which is taken as flat land; if it is the sea or a fill, make 0 its nodata value",
                "DEM bernilai 0, yang dianggap dataran; bila itu laut atau isian, jadikan 0 nilai nodata-nya",
            )
        });
        tally.add(submerged, || {
            text!(
                "the slope takes in heights below sea level; if those are sea floor, make them nodata, or Vs30 on the coast is too high",
                "kemiringan memakai ketinggian di bawah muka laut; jika itu dasar laut, jadikan kosong, agar Vs30 di pantai tidak terlalu tinggi",
            )
        });
        Ok(values)
    }

    fn block(&self, key: (i64, i64)) -> Result<Arc<Block>> {
        let blocks = || self.blocks.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(block) = blocks().get(&key) {
            return Ok(block.clone());
        }
        // With a rim of one square, for the slopes at the block's edge.
        let (side, samples) = (BLOCK as usize + 2, self.samples);
        let place = |column: f64, row: f64| {
            let (column, row) = ((key.0 * BLOCK - 1) as f64 + column, (key.1 * BLOCK - 1) as f64 + row);
            LonLat::new(self.origin.lon + column * self.step, self.origin.lat - row * self.step)
        };
        let offset = |square: usize, sample: usize| square as f64 + (sample as f64 + 0.5) / samples as f64;
        let square = |i: usize| {
            (0..samples * samples).map(move |s| place(offset(i % side, s % samples), offset(i / side, s / samples)))
        };
        let places: Vec<LonLat> = (0..side * side).flat_map(square).collect();
        let mut heights = self.raster.sample_at(self.raster.crs.project_all(&places))?;
        keep_land(&mut heights);
        let zeros_are_fill = heights.contains(&0.0) && zeros_are_fill(&heights, side, samples);
        heights.iter_mut().filter(|height| zeros_are_fill && **height == 0.0).for_each(|height| *height = f32::NAN);
        // A square that is only partly covered has its mean height at the middle of that part.
        let means: Vec<[f64; 3]> =
            heights.chunks(samples * samples).zip(places.chunks(samples * samples)).map(mean).collect();
        let vs30 = |index: usize| {
            let (column, row) = (index % BLOCK as usize + 1, index / BLOCK as usize + 1);
            let at = row * side + column;
            let narrowing = place(0.0, row as f64 + 0.5).lat.to_radians().cos();
            let gradient = |stride: usize, axis: usize, km_per_degree: f64| {
                let [before, after] =
                    [at - stride, at + stride].map(|other| means[if means[other][2].is_nan() { at } else { other }]);
                let metres = (after[axis] - before[axis]) * km_per_degree * 1000.0;
                if metres == 0.0 { 0.0 } else { (after[2] - before[2]) / metres }
            };
            let slope = gradient(1, 0, KM_PER_DEGREE * narrowing).hypot(gradient(side, 1, KM_PER_DEGREE));
            let used = [at, at - 1, at + 1, at - side, at + side];
            (self.relation.vs30(slope) as f32, used.iter().any(|&square| means[square][2] < SEA_FLOOR_METRES))
        };
        let block = Arc::new(Block { squares: (0..(BLOCK * BLOCK) as usize).map(vs30).collect(), zeros_are_fill });
        blocks().insert(key, block.clone());
        Ok(block)
    }
}

/// Whether the zeros among a block's samples are a fill: a shore rises from the sea, but land at a fill's edge starts high.
fn zeros_are_fill(heights: &[f32], side: usize, samples: usize) -> bool {
    let (across, mut edges, mut cliffs) = (side * samples, 0, 0);
    let at = |x: usize, y: usize| {
        heights[(y / samples * side + x / samples) * samples * samples + y % samples * samples + x % samples]
    };
    for (line, step) in (0..across).flat_map(|line| (samples..across - samples - 1).map(move |step| (line, step))) {
        for height in [&(|step| at(step, line)) as &dyn Fn(usize) -> f32, &|step| at(line, step)] {
            let (edge, inland) = match (height(step) == 0.0, height(step + 1) == 0.0) {
                (true, false) => (height(step + 1), height(step + 1 + samples)),
                (false, true) => (height(step), height(step - samples)),
                _ => continue,
            };
            edges += usize::from(!edge.is_nan());
            cliffs += usize::from(edge > LEAST_CLIFF_METRES && edge > 2.0 * (inland - edge).abs());
        }
    }
    cliffs > 2 && 4 * cliffs > edges
}

/// Blanks the heights that no land has, and counts them. They are sea floor, or nodata that the file does not declare.
fn keep_land(heights: &mut [f32]) -> usize {
    let mut blanked = 0;
    for height in
        heights.iter_mut().filter(|height| !height.is_nan() && !LAND_HEIGHT.possible.contains(&f64::from(**height)))
    {
        *height = f32::NAN;
        blanked += 1;
    }
    blanked
}

/// The longitude, latitude and height of the samples that have one.
fn mean((heights, places): (&[f32], &[LonLat])) -> [f64; 3] {
    let known = heights.iter().zip(places).filter(|(height, _)| !height.is_nan());
    let sums = known.fold([0.0; 4], |s, (height, place)| {
        [s[0] + place.lon, s[1] + place.lat, s[2] + f64::from(*height), s[3] + 1.0]
    });
    [0, 1, 2].map(|index| sums[index] / sums[3])
}
