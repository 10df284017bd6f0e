//! A folder to run the command in, and ways to look at what it made.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::process::Command;

use gdal::{Dataset, GeoTransformEx};

#[path = "../../crates/core/src/testing.rs"]
mod testing;
pub use testing::{assert_near, seeded};

/// A file of the repository.
pub fn repository(path: &str) -> String {
    format!("{}/{path}", env!("CARGO_MANIFEST_DIR"))
}

/// Real data, which is not in the repository. Only ignored tests may use it.
pub fn shared(path: &str) -> String {
    let path = repository(&format!("../shared/{path}"));
    assert!(Path::new(&path).exists(), "{path} is missing");
    path
}

/// GeoJSON, from each feature's properties without their braces, its kind of geometry, and its coordinates.
pub fn layer(features: &[(&str, &str, String)]) -> String {
    let feature = |(properties, kind, coordinates): &(&str, &str, String)| {
        format!(
            r#"{{"type":"Feature","properties":{{{properties}}},"geometry":{{"type":"{kind}","coordinates":{coordinates}}}}}"#
        )
    };
    let features: Vec<String> = features.iter().map(feature).collect();
    format!(r#"{{"type":"FeatureCollection","features":[{}]}}"#, features.join(","))
}

/// As [`layer`], from the corners of each polygon.
pub fn polygon_layer(polygons: &[(&str, &[(f64, f64)])]) -> String {
    let ring = |corners: &[(f64, f64)]| corners.iter().chain(&corners[..1]).map(|&(x, y)| [x, y]).collect::<Vec<_>>();
    layer(
        &polygons.iter().map(|(own, corners)| (*own, "Polygon", format!("[{:?}]", ring(corners)))).collect::<Vec<_>>(),
    )
}

/// A temporary working folder.
pub struct Desk(tempfile::TempDir);

pub struct Ran {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Desk {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), content).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> String {
        std::fs::read_to_string(self.path(name)).unwrap_or_else(|cause| panic!("{name}: {cause}"))
    }

    /// The bytes of a folder's files by name, without its folders. None if it does not exist.
    pub fn files(&self, folder: &str) -> BTreeMap<String, Vec<u8>> {
        let entries = std::fs::read_dir(self.path(folder)).into_iter().flatten().flatten();
        let files = entries.filter(|entry| entry.path().is_file());
        files.map(|file| (file.file_name().into_string().unwrap(), std::fs::read(file.path()).unwrap())).collect()
    }

    #[track_caller]
    pub fn assert_same_files(&self, one: &str, other: &str) {
        let (one, other) = (self.files(one), self.files(other));
        assert!(!one.is_empty() && one.keys().eq(other.keys()), "{:?} against {:?}", one.keys(), other.keys());
        one.iter().for_each(|(name, bytes)| assert!(*bytes == other[name], "{name} differs"));
    }

    pub fn command(&self, args: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_isoseis"));
        command.current_dir(self.0.path()).args(args);
        command
    }

    pub fn isoseis(&self, args: &[&str]) -> Ran {
        self.command(args).output().unwrap().into()
    }

    /// Writes `job.toml` and makes its rasters in `out`.
    pub fn run(&self, job: &str, out: &str) -> Ran {
        self.write("job.toml", job).isoseis(&["run", "job.toml", "-o", out, "--only", "rasters"])
    }

    pub fn raster(&self, name: &str) -> Raster {
        let dataset = Dataset::open(self.path(name)).unwrap();
        let band = dataset.rasterband(1).unwrap();
        let values = band
            .read_band_as::<f64>()
            .unwrap()
            .data()
            .iter()
            .map(|&v| if v == -9999.0 { f64::NAN } else { v })
            .collect();
        Raster { transform: dataset.geo_transform().unwrap(), size: dataset.raster_size(), values }
    }

    /// Writes a GeoTIFF with nodata -1. `value` is given each pixel's centre.
    pub fn write_raster(
        &self,
        name: &str,
        epsg: Option<u32>,
        transform: [f64; 6],
        size: (usize, usize),
        value: impl Fn(f64, f64) -> f32,
    ) {
        let driver = gdal::DriverManager::get_driver_by_name("GTiff").unwrap();
        let mut dataset = driver.create_with_band_type::<f32, _>(self.path(name), size.0, size.1, 1).unwrap();
        dataset.set_geo_transform(&transform).unwrap();
        if let Some(code) = epsg {
            dataset.set_spatial_ref(&gdal::spatial_ref::SpatialRef::from_epsg(code).unwrap()).unwrap();
        }
        let centres =
            (0..size.0 * size.1).map(|i| transform.apply((i % size.0) as f64 + 0.5, (i / size.0) as f64 + 0.5));
        let mut band = dataset.rasterband(1).unwrap();
        band.set_no_data_value(Some(-1.0)).unwrap();
        band.write((0, 0), size, &mut gdal::raster::Buffer::new(size, centres.map(|(x, y)| value(x, y)).collect()))
            .unwrap();
    }

    pub fn table(&self, name: &str) -> Vec<Row> {
        rows(&self.read(name))
    }

    /// Runs a case of `../shared/cases`, and holds each layer to a median and a worst difference in per cent.
    pub fn check_case(&self, case: &str, median: f64, worst: f64) {
        self.isoseis(&["run", &shared(&format!("cases/{case}/job.toml")), "-o", "out", "--only", "rasters"])
            .succeeded();
        let expected = rows(&std::fs::read_to_string(shared(&format!("cases/{case}/expected.csv"))).unwrap());
        for layer in expected[0].0.keys().filter(|name| !["x", "y"].contains(&name.as_str())) {
            let raster = self.raster(&format!("out/{layer}.tif"));
            let off = |row: &Row| 100.0 * (raster.at(row.number("x"), row.number("y")) / row.number(layer) - 1.0).abs();
            let mut offs: Vec<f64> = expected.iter().map(off).collect();
            offs.sort_by(f64::total_cmp);
            let found = (offs[offs.len() / 2], offs[offs.len() - 1]);
            assert!(found.0 <= median && found.1 <= worst, "{layer}: median and worst {found:?} %");
        }
    }
}

impl From<std::process::Output> for Ran {
    fn from(output: std::process::Output) -> Self {
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Self { status: output.status.code(), stdout: text(&output.stdout), stderr: text(&output.stderr) }
    }
}

impl Ran {
    #[track_caller]
    pub fn succeeded(self) -> Self {
        assert_eq!(self.status, Some(0), "{}", self.stderr);
        self
    }

    /// Standard error holds each of these.
    #[track_caller]
    pub fn says(self, words: &[&str]) -> Self {
        words.iter().for_each(|word| assert!(self.stderr.contains(word), "`{word}` is not in: {}", self.stderr));
        self
    }

    /// Exit status 2, with these words.
    #[track_caller]
    pub fn refused(self, words: &[&str]) {
        assert_eq!(self.status, Some(2), "{}", self.stderr);
        self.says(words);
    }
}

/// NaN is no data.
pub struct Raster {
    pub transform: [f64; 6],
    pub size: (usize, usize),
    pub values: Vec<f64>,
}

impl Raster {
    pub fn at(&self, x: f64, y: f64) -> f64 {
        let (column, row) = self.transform.invert().unwrap().apply(x, y);
        assert!(
            (0.0..self.size.0 as f64).contains(&column) && (0.0..self.size.1 as f64).contains(&row),
            "{x}, {y} is off the map"
        );
        self.values[row as usize * self.size.0 + column as usize]
    }

    /// The same cells have values, each within this share of the other's.
    #[track_caller]
    pub fn assert_like(&self, other: &Raster, share: f64) {
        assert_eq!(self.size, other.size);
        for (cell, (&a, &b)) in self.values.iter().zip(&other.values).enumerate() {
            assert!((a - b).abs() <= share * b.abs() || (a.is_nan() && b.is_nan()), "cell {cell}: {a} against {b}");
        }
    }
}

#[derive(Debug)]
pub struct Row(pub HashMap<String, String>);

impl Row {
    #[track_caller]
    pub fn number(&self, column: &str) -> f64 {
        self.0[column].parse().unwrap_or_else(|_| panic!("`{column}` is not a number in {self:?}"))
    }
}

pub fn rows(csv: &str) -> Vec<Row> {
    csv::Reader::from_reader(csv.trim_start_matches('\u{feff}').as_bytes())
        .deserialize()
        .map(|row| Row(row.unwrap()))
        .collect()
}
