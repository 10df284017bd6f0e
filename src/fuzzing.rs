//! The ways into our own parsers, for `fuzz/`. Any error is a right answer; only a panic or a hang is not.

use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use crate::input::table::{Fields, Table, TableOptions};
use crate::input::{attribute, catalogue, damage, decode, shakemap};
use crate::job::Job;
use crate::messages::Warnings;

static FOLDER: LazyLock<tempfile::TempDir> = LazyLock::new(|| {
    crate::input::dataset::configure_gdal().and_then(|()| crate::input::guard::confine()).expect("GDAL starts");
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

/// Delimited text as a table, a catalogue and observations; and QuakeML.
pub fn tables(bytes: &[u8]) {
    let (path, options, warnings) = (saved("table.csv", bytes), TableOptions::default(), &mut Warnings::default());
    let Ok(text) = decode::decode(bytes.to_vec(), None, &path, warnings) else { return };
    // The rest would go to GDAL's parsers.
    if decode::is_binary(bytes) || text.trim_start().starts_with(['{', '<']) && !text.contains("quakeml") {
        return;
    }
    settle(catalogue::read_catalogue(&path, &options, &Default::default(), warnings));
    settle(shakemap::observations::read(&path, &options, Some("g"), warnings));
    let Ok(table) = Table::of_text(&text, &path, &options, warnings) else { return };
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
    settle(damage::curves::read(&path, &mut Warnings::default()));
}

/// A grid, and a list of stations.
pub fn shakemap(bytes: &[u8]) {
    settle(shakemap::read_grid(&saved("grid.xml", bytes), "grid.xml", &mut Warnings::default()));
    settle(shakemap::stations::parse(
        &String::from_utf8_lossy(bytes),
        Path::new("list.json"),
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
