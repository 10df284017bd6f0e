//! Files that invite a wrong map. Each case of `fixtures/pitfalls` has its right value, and others of its kind.

mod account;
mod blanks;
mod catalogues;
mod causes;
mod codes;
mod formats;
mod geometry;
mod headers;
mod observations;
mod openquake;
mod respelling;
mod runs;
mod ruptures;
mod shortcuts;
mod workbooks;

use std::ops::Deref;
use std::path::Path;

use crate::support::{Desk, Ran, Row, assert_near, repository};

/// A copy of one case's folder.
struct Case(Desk);

impl Deref for Case {
    type Target = Desk;

    fn deref(&self) -> &Desk {
        &self.0
    }
}

fn copy(from: &Path, to: &Path) {
    std::fs::create_dir_all(to).unwrap();
    for entry in std::fs::read_dir(from).unwrap().map(Result::unwrap) {
        let (from, to) = (entry.path(), to.join(entry.file_name()));
        if from.is_dir() { copy(&from, &to) } else { std::fs::copy(from, to).map(drop).unwrap() }
    }
}

impl Case {
    fn open(name: &str) -> Self {
        let desk = Desk::new();
        copy(Path::new(&repository(&format!("fixtures/pitfalls/{name}"))), &desk.path(""));
        Self(desk)
    }

    fn with(&self, file: &str, content: impl AsRef<[u8]>) -> &Self {
        self.write(file, content);
        self
    }

    #[track_caller]
    fn edit(&self, file: &str, from: &str, to: &str) -> &Self {
        let text = self.read(file);
        assert!(text.contains(from), "`{from}` is not in {file}");
        self.with(file, text.replace(from, to))
    }

    fn job(&self) -> &str {
        if self.path("job.toml").exists() { "job.toml" } else { "job.ini" }
    }

    /// Makes the rasters and tables in `out`.
    fn map(&self) -> Ran {
        self.isoseis(&["run", self.job(), "-o", "out", "--only", "rasters"])
    }

    /// Makes all that the job asks for.
    fn map_all(&self) -> Ran {
        self.isoseis(&["run", self.job(), "-o", "out"])
    }

    /// The first location of the last run.
    fn location(&self) -> Row {
        self.table("out/locations.csv").remove(0)
    }

    /// Runs, and gives a value at the first location.
    #[track_caller]
    fn value(&self, column: &str) -> f64 {
        self.map().succeeded();
        self.location().number(column)
    }

    /// Runs, and holds the first location to a value.
    #[track_caller]
    fn gives(&self, column: &str, right: f64) -> Ran {
        let ran = self.map().succeeded();
        assert_right(self.location().number(column), right);
        ran
    }

    /// The least and the greatest value of one of the last run's rasters.
    fn range(&self, layer: &str) -> (f64, f64) {
        let values = self.raster(&format!("out/{layer}.tif")).values.into_iter();
        values.fold((f64::NAN, f64::NAN), |(least, most), value| (least.min(value), most.max(value)))
    }

    /// One column of a table of the last run.
    fn column(&self, table: &str, column: &str) -> Vec<String> {
        self.table(&format!("out/{table}.csv")).iter().map(|row| row.0[column].clone()).collect()
    }

    /// A column of the row `Total` in the last run's damage.
    fn total(&self, column: &str) -> f64 {
        let rows = self.table("out/damage_total.csv");
        rows.iter().find(|row| row.0.values().any(|cell| cell == "Total")).unwrap().number(column)
    }
}

/// Right values are written to three digits or more, so they are known to 0.4 %.
#[track_caller]
fn assert_right(got: f64, right: f64) {
    assert_near(got, right, 0.004 * right.abs());
}

#[track_caller]
fn assert_quiet(ran: Ran) {
    assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
}
