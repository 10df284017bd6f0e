//! A clean table, respelt as people do, gives the clean result or a message that names the column.

use std::cell::Cell;

use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::TestRunner;

use super::Case;
use super::workbooks::workbook;
use crate::support::{Desk, seeded};

const CASES: u32 = 120;

/// A table with one column that changes the result, after the coordinates.
struct Subject {
    job: &'static str,
    /// Further columns, which are not respelt: their header, and the cell of every row.
    other: Option<(&'static str, &'static str)>,
    names: &'static [&'static str],
    qualifiers: &'static [&'static str],
    /// Spellings, and how many make one of the first.
    units: &'static [(&'static str, f64)],
    values: [f64; 4],
}

const PLACES: [(&str, &str); 4] = [("110.3", "-7.9"), ("110.4", "-7.8"), ("110.5", "-8.1"), ("110.35", "-7.88")];
const AXES: [[&str; 2]; 4] =
    [["lon", "lat"], ["Bujur", "Lintang"], ["LONGITUDE", "LATITUDE"], ["Bujur (°)", "Lintang (°)"]];
const COMMON: &str =
    "[grid]\nbounds = [110.2, -8.1, 110.6, -7.7]\ncell = 0.1\n[locations]\npoints = [[110.36, -7.88]]\n";

const VS30: Subject = Subject {
    job: "[site]\nvs30 = 'FILE'\n[models]\ncrust = 'BooreEtAl2014'\n[scenario]\nmagnitude = 6\nlon = 110.4\nlat = -8\ndepth = 9",
    other: None,
    names: &["vs30", "Vs30", "VS 30", "AVS30"],
    qualifiers: &["nilai", "mean", "site", "rata rata"],
    units: &[("m/s", 1.0), ("mps", 1.0), ("m/det", 1.0), ("km/s", 0.001), ("cm/s", 100.0)],
    values: [180.0, 420.0, 655.0, 240.0],
};
const DEPTH: Subject = Subject {
    job: "[models]\ncrust = 'AkkarEtAlRhyp2014'\n[catalogue]\nfile = 'FILE'",
    other: Some(("Mw", "5.5")),
    names: &["depth", "Kedalaman", "focal depth", "Keda"],
    qualifiers: &["event", "hypo", "gempa", "nilai"],
    units: &[("km", 1.0), ("kilometer", 1.0), ("m", 1000.0), ("meter", 1000.0)],
    values: [24.0, 18.5, 12.0, 27.0],
};
const PGA: Subject = Subject {
    job: "[points]\nfile = 'FILE'",
    other: None,
    names: &["pga", "PGA", "Peak ground acceleration", "Percepatan tanah maksimum"],
    qualifiers: &["nilai", "observed", "station", "mean"],
    units: &[("g", 1.0), ("gal", 980.665), ("cm/s2", 980.665), ("%g", 100.0), ("m/s²", 9.80665), ("mg", 1000.0)],
    // Small, so that most of them could pass for g in any other unit.
    values: [0.002, 0.003, 0.004, 0.0025],
};

#[derive(Clone, Copy, Debug, PartialEq)]
enum UnitAt {
    Brackets,
    SquareBrackets,
    Suffix,
    Glued,
    RowBelow,
    /// In the row above, with the quantity's name below it.
    RowAbove,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum File {
    Commas,
    Semicolons,
    /// With the coordinates' headers merged over a second row of the heading, and `%g` as cells formatted so.
    Workbook,
}

#[derive(Clone, Debug)]
struct Spelling {
    name: &'static str,
    /// And whether it goes first.
    qualifier: Option<(&'static str, bool)>,
    unit: (&'static str, f64),
    unit_at: UnitAt,
    space: &'static str,
    is_upper: bool,
    is_cut: bool,
    axes: [&'static str; 2],
    has_title: bool,
    numbering: Option<(&'static str, &'static str)>,
    file: File,
}

fn spellings(subject: &Subject) -> impl Strategy<Value = Spelling> {
    use UnitAt::*;
    let words = (
        select(subject.names),
        prop::option::of((select(subject.qualifiers), any::<bool>())),
        select(subject.units),
        select(vec![Brackets, SquareBrackets, Suffix, Glued, RowBelow, RowAbove]),
        select(vec![" ", "_"]),
        any::<bool>(),
        prop::bool::weighted(0.25),
    );
    let layout = (
        select(AXES.to_vec()),
        any::<bool>(),
        prop::option::of(select(vec![("", ""), ("(", ")")])),
        select(vec![File::Commas, File::Semicolons, File::Workbook]),
    );
    (words, layout).prop_map(
        |((name, qualifier, unit, unit_at, space, is_upper, is_cut), (axes, has_title, numbering, file))| Spelling {
            name,
            qualifier,
            unit,
            unit_at,
            space,
            is_upper,
            is_cut,
            axes,
            has_title,
            numbering,
            file,
        },
    )
}

impl Spelling {
    fn header(&self) -> String {
        let (name, unit) = (self.name, self.unit.0);
        let name = match self.qualifier {
            Some((word, true)) => format!("{word} {name}"),
            Some((word, false)) => format!("{name} {word}"),
            None => name.into(),
        };
        let whole = match self.unit_at {
            UnitAt::Brackets => format!("{name} ({unit})"),
            UnitAt::SquareBrackets => format!("{name} [{unit}]"),
            UnitAt::Suffix => format!("{name} {}", unit.replace('/', " ")),
            UnitAt::Glued => format!("{name}{unit}"),
            UnitAt::RowBelow | UnitAt::RowAbove => name,
        };
        let whole = if self.is_upper { whole.to_uppercase() } else { whole }.replace(' ', self.space);
        whole.chars().take(if self.is_cut { 10 } else { usize::MAX }).collect::<String>().trim().into()
    }

    /// The file's name and its bytes.
    fn write(&self, subject: &Subject) -> (&'static str, Vec<u8>) {
        let ([lon, lat], header, unit) = (self.axes, self.header(), self.unit.0);
        let (other, cell) =
            subject.other.map_or(Default::default(), |(name, cell)| (format!("|{name}"), format!("|{cell}")));
        let (blank, mut merged) = (if other.is_empty() { "" } else { "|" }, Vec::new());
        let mut rows: Vec<String> = self.has_title.then(|| "Tabel 4.1 Hasil survei".into()).into_iter().collect();
        let top = rows.len() + 1;
        if self.unit_at == UnitAt::RowAbove {
            rows.push(format!("Koordinat||({unit}){blank}"));
            merged.push(format!("A{top}:B{top}"));
        }
        rows.push(format!("{lon}|{lat}|{header}{other}"));
        if self.unit_at == UnitAt::RowBelow {
            rows.push(format!("||{unit}{blank}"));
            merged.extend(['A', 'B'].map(|column| format!("{column}{top}:{column}{}", top + 1)));
        }
        if let Some((open, close)) = self.numbering {
            let columns = 1..=3 + usize::from(subject.other.is_some());
            rows.push(columns.map(|number| format!("{open}{number}{close}")).collect::<Vec<_>>().join("|"));
        }
        let sign = if self.file == File::Workbook && unit == "%g" { "%" } else { "" };
        for ((lon, lat), value) in PLACES.into_iter().zip(subject.values) {
            rows.push(format!("{lon}|{lat}|{:.7}{sign}{cell}", value * self.unit.1));
        }
        match self.file {
            File::Commas => ("table.csv", (rows.join("\n").replace('|', ",") + "\n").into()),
            File::Semicolons => ("table.csv", (rows.join("\r\n").replace('|', ";").replace('.', ",") + "\r\n").into()),
            File::Workbook => {
                let [rows, merged] = [&rows, &merged].map(|all| all.iter().map(String::as_str).collect::<Vec<_>>());
                ("table.xlsx", workbook(&rows, &merged))
            }
        }
    }
}

fn holds_for(subject: &Subject) {
    let case = Case(Desk::new());
    let save = |spelling: &Spelling| {
        let (file, bytes) = spelling.write(subject);
        case.with(file, bytes).with("job.toml", format!("{COMMON}{}\n", subject.job.replace("FILE", file)))
    };
    let clean = save(&Spelling {
        name: subject.names[0],
        qualifier: None,
        unit: subject.units[0],
        unit_at: UnitAt::Brackets,
        space: " ",
        is_upper: false,
        is_cut: false,
        axes: AXES[0],
        has_title: false,
        numbering: None,
        file: File::Commas,
    })
    .value("pga");
    let read = Cell::new(0);
    let outcome = TestRunner::new(seeded(CASES)).run(&spellings(subject), |spelling| {
        let (ran, header) = (save(&spelling).map(), spelling.header());
        let is_clean = ran.status == Some(0) && (case.location().number("pga") / clean - 1.0).abs() < 1e-4;
        let mut messages = ran.stderr.lines().filter(|line| ran.status == Some(2) || line.starts_with("warning"));
        read.set(read.get() + u32::from(is_clean));
        prop_assert!(is_clean || messages.any(|line| line.contains(&header)), "{header}: {}", ran.stderr);
        Ok(())
    });
    outcome.unwrap();
    // A reader that refused everything would pass so far.
    assert!(3 * read.get() > 2 * CASES, "only {} of {CASES} were read", read.get());
}

#[test]
fn of_vs30() {
    holds_for(&VS30);
}

#[test]
fn of_depths() {
    holds_for(&DEPTH);
}

#[test]
fn of_accelerations() {
    holds_for(&PGA);
}
