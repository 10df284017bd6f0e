//! `[output.sheet]`: maps that are ready to print.

use std::path::PathBuf;

use jiff::civil::Date;

use super::file::{FileSpec, Takes};
use super::pattern::ForLayers;
use crate::input::document::{Key, name};
use crate::messages::{Result, Text, text};

/// With the longer side and the shorter, in mm.
pub const PAPERS: [(&str, (f64, f64)); 5] = [
    ("A4", (297.0, 210.0)),
    ("A3", (420.0, 297.0)),
    ("A2", (594.0, 420.0)),
    ("A1", (841.0, 594.0)),
    ("A0", (1189.0, 841.0)),
];
/// What a side panel has room for.
const MOST_SOURCES: usize = 15;
const MOST_CHARACTERS: usize = 1500;
const MOST_OF_MAKER: usize = 300;

pub struct SheetSpec {
    pub paper: Paper,
    /// None where the map's shape decides.
    pub is_upright: Option<bool>,
    pub dpi: f64,
    /// None where the map's CRS decides.
    pub in_metres: Option<(bool, Key)>,
    /// Its lines.
    pub maker: Vec<String>,
    pub logo: Option<(PathBuf, Key)>,
    pub date: Text,
    /// None where the inputs' names stand for them.
    pub sources: Option<Vec<String>>,
    /// None for all.
    pub layers: Option<Vec<ForLayers<()>>>,
    /// The tiles of a DEM for the relief.
    pub dem: Option<Vec<FileSpec>>,
}

#[derive(Clone, Copy, Debug)]
pub struct Paper {
    pub name: &'static str,
    /// The longer side first.
    pub mm: (f64, f64),
}

impl Paper {
    pub const A4: Self = Self { name: PAPERS[0].0, mm: PAPERS[0].1 };
}

impl SheetSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let keys = ["paper", "orientation", "dpi", "graticule", "maker", "logo", "date", "sources", "layers", "dem"];
        let section = key.table(&keys)?;
        let in_metres = |key: &Key| key.choice(&[("degrees", false), ("metres", true), ("meters", true)]);
        let layer = |key: &Key| Ok(ForLayers { pattern: key.text()?.to_lowercase(), key: key.clone(), setting: () });
        let today = jiff::ZonedDateTime::now().date();
        let paper = section.or("paper", "A4").choice(&PAPERS.map(|(name, mm)| (name, Paper { name, mm })))?;
        // A poster is read from further away, and the lines of its PDF are sharp at any resolution.
        let dpi = match paper.name {
            "A0" => 150,
            "A1" => 200,
            _ => 300,
        };
        Ok(Self {
            paper,
            is_upright: section
                .optional("orientation", |key| key.choice(&[("landscape", false), ("portrait", true)]))?,
            dpi: section.or("dpi", dpi).count(50..=600)? as f64,
            in_metres: section.optional("graticule", |key| Ok((in_metres(key)?, key.clone())))?,
            maker: section.optional("maker", |key| lines(key, 6, MOST_OF_MAKER))?.unwrap_or_default(),
            logo: section.optional("logo", |key| Ok((key.file()?, key.clone())))?,
            date: section.optional("date", date)?.unwrap_or_else(|| spelt(today)),
            sources: section.optional("sources", |key| lines(key, MOST_SOURCES, MOST_CHARACTERS))?,
            layers: section.optional("layers", |key| key.list(layer))?,
            dem: section.optional("dem", |key| FileSpec::list(key, &section, Takes::default()))?,
        })
    }

    pub fn wants(&self, layer: &str) -> bool {
        self.layers.as_ref().is_none_or(|patterns| patterns.iter().any(|pattern| pattern.matches(layer)))
    }
}

/// Of a text or a list of texts.
fn lines(key: &Key, most_lines: usize, most_characters: usize) -> Result<Vec<String>> {
    let texts = if key.items().is_empty() { Vec::new() } else { key.list(name)? };
    let lines = texts.iter().flat_map(|text| text.lines()).map(str::trim).filter(|line| !line.is_empty());
    let lines: Vec<String> = lines.map(String::from).collect();
    if lines.len() > most_lines || lines.concat().chars().count() > most_characters {
        return Err(key
            .error(format!(
                "a sheet has room for {most_lines} lines and {most_characters} characters of `{}`",
                key.name()
            ))
            .remedy("shorten it"));
    }
    Ok(lines)
}

/// A day is spelt out in the sheet's language, and anything else stays as it was typed.
fn date(key: &Key) -> Result<Text> {
    let typed = lines(key, 1, 60)?.concat();
    Ok(typed.parse().ok().filter(|_| typed.len() == 10).map_or_else(|| Text::same(typed), spelt))
}

fn spelt(date: Date) -> Text {
    const MONTHS: [&str; 12] = [
        "Januari",
        "Februari",
        "Maret",
        "April",
        "Mei",
        "Juni",
        "Juli",
        "Agustus",
        "September",
        "Oktober",
        "November",
        "Desember",
    ];
    let (day, month, bulan, year) = (date.day(), date.strftime("%B"), MONTHS[date.month() as usize - 1], date.year());
    text!("{day} {month} {year}", "{day} {bulan} {year}")
}
