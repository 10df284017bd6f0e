//! The ways into our own parsers, for `fuzz/`. Any error is a right answer; only a panic or a hang is not.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::input::format::Format;
use crate::input::table::{Fields, Table, TableOptions};
use crate::input::{attribute, catalogue, damage, layers, rupture, shakemap, zones};
use crate::job::Job;
use crate::messages::Warnings;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    crate::input::dataset::configure_gdal(&mut Default::default())
        .and_then(|()| crate::input::guard::confine(false))
        .expect("GDAL starts");
    rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread().build_global().expect("rayon starts");
    tempfile::tempdir().expect("there is a temporary folder")
});

fn saved(name: &str, bytes: &[u8]) -> PathBuf {
    let path = FOLDER.path().join(name);
    std::fs::write(&path, bytes).expect("the temporary folder can be written");
    path
}

/// Errors are worded too, since that cuts and quotes the input.
fn settle<T>(outcome: crate::messages::Result<T>) {
    std::hint::black_box(outcome.err().map(|error| error.to_string()));
}

/// Whether our own parsers read it. GDAL's have their own fuzzers.
fn is_ours(path: &Path) -> bool {
    use Format::*;
    matches!(Format::of(path), Text | Numbers | Page | Toml | Catalogue(_) | FiniteFault | StationXml | Nrml)
}

fn catalogue_of(paths: &[&Path]) {
    let file = |path: &&Path| catalogue::CatalogueFile { path: path.into(), ..Default::default() };
    settle(catalogue::read_catalogue(
        &paths.iter().map(file).collect::<Vec<_>>(),
        &Default::default(),
        &mut Warnings::default(),
    ));
}

/// Any format of catalogue, merged with itself.
pub fn catalogues(bytes: &[u8]) {
    let path = saved("events", bytes);
    if is_ours(&path) {
        catalogue_of(&[&path, &path]);
    }
}

/// ShakeMap's fault text and station XML, a finite-fault model, and a Surfer outline.
pub fn ruptures(bytes: &[u8]) {
    let (path, options, warnings) = (saved("rupture", bytes), TableOptions::default(), &mut Warnings::default());
    match Format::of(&path) {
        Format::StationXml => settle(shakemap::observations::read(&path, &options, None, warnings)),
        Format::FiniteFault | Format::Numbers => {
            let job = rupture::JobValues {
                trim: bytes.len().is_multiple_of(2) && bytes.contains(&b'%'),
                ..Default::default()
            };
            settle(rupture::RuptureFile::read(&path, &options, &job, warnings));
        }
        _ => {}
    }
    let path = saved("outline.bln", bytes);
    if Format::of(&path) == Format::SurferOutline {
        settle(layers::read_layer(&path, &options, warnings));
    }
}

/// NRML and tables of curves.
pub fn fragility(bytes: &[u8]) {
    let path = saved("curves", bytes);
    if is_ours(&path) {
        let curves = damage::curves::read(&path, &Default::default(), &Default::default(), &mut Warnings::default());
        for class in curves.iter().flat_map(|curves| &curves.classes) {
            assert!([0.0, 0.3, 1e6].iter().all(|level| (0.0..=1.0 + 1e-9).contains(&class.exceedance(0, *level))));
        }
        settle(curves);
    }
}

/// Delimited text or a web page as a table, a catalogue, observations and the names of zones.
pub fn tables(bytes: &[u8]) {
    let (path, options, warnings) = (saved("table.dat", bytes), TableOptions::default(), &mut Warnings::default());
    if !Format::of(&path).is_table() || Format::of(&path) == Format::Workbook {
        return;
    }
    catalogue_of(&[&path]);
    settle(shakemap::observations::read(&path, &options, Some("g"), warnings));
    let Ok(table) = Table::read(&path, &options, warnings) else { return };
    let zone = |name: &str| zones::Zone::new(name.into(), geo::MultiPolygon::empty()).into();
    settle(zones::join::join(&table, &["A", "Kota A"].map(zone), &Default::default(), warnings));
    for column in 0..table.headers().len().min(4) {
        settle(table.numbers(column, warnings));
        settle(table.intensities(column, warnings));
        std::hint::black_box((attribute::number(table.cell(0, column)), attribute::azimuth(table.cell(0, column))));
    }
}

/// A job with its formulas, and fitted curves.
pub fn job(bytes: &[u8]) {
    saved("input", b"");
    let path = saved("job.toml", bytes);
    settle(Job::load(&path, &[], &mut Warnings::default()));
    settle(damage::curves_toml::read(&path, &mut Warnings::default()));
}

/// A grid, and a list of stations.
pub fn shakemap(bytes: &[u8]) {
    settle(shakemap::read_grid(&saved("grid.xml", bytes), "grid.xml", &mut Warnings::default()));
    settle(shakemap::stations::parse(
        &String::from_utf8_lossy(bytes),
        Path::new("list.json"),
        &Default::default(),
        &mut Warnings::default(),
    ));
}

/// `job.ini`, `a.xml`, `b.xml` and `c.xml`, with `@@` between them.
pub fn openquake(bytes: &[u8]) {
    let text = String::from_utf8_lossy(bytes);
    let mut files = text.splitn(4, "@@");
    let paths = ["job.ini", "a.xml", "b.xml", "c.xml"].map(|name| saved(name, files.next().unwrap_or("").as_bytes()));
    settle(Job::load(&paths[0], &[], &mut Warnings::default()));
}
