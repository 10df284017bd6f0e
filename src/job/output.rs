//! `[output]`: which products to make, and how to class each layer.

use std::path::Path;

pub use super::pattern::ForLayers;
use super::sheet::SheetSpec;
use crate::input::document::Key;
use crate::messages::{Error, Language, Result};

pub const MOST_CLASSES: usize = 30;
const MOST_CONTOURS: usize = 100;
pub const PRODUCTS: [(&str, Product); 5] = [
    ("rasters", Product::Rasters),
    ("vectors", Product::Vectors),
    ("qgis", Product::Qgis),
    ("pictures", Product::Pictures),
    ("report", Product::Report),
];

pub struct OutputSpec {
    products: Vec<Product>,
    pub vector: Format,
    pub language: Language,
    pub layout: Layout,
    pub sheet: Option<SheetSpec>,
    pub classes: Vec<ForLayers<Classing>>,
    pub contours: Vec<ForLayers<Levels>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Product {
    Rasters,
    Vectors,
    Qgis,
    Pictures,
    Report,
}

/// Of the output folder.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layout {
    Flat,
    Folders,
}

/// The kinds of file that have a folder of their own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shelf {
    Rasters,
    Vectors,
    Pictures,
    Sheets,
    Tables,
    /// In either layout, since its names are another program's.
    OpenQuake,
}

impl Layout {
    /// In the order of the shelves.
    pub const FOLDERS: [&str; 6] = ["rasters", "vectors", "pictures", "sheets", "tables", "openquake"];

    /// A file's path from the output folder.
    pub fn name(self, shelf: Shelf, file: &str) -> String {
        match self {
            Self::Flat if shelf != Shelf::OpenQuake => file.into(),
            _ => format!("{}/{file}", Self::FOLDERS[shelf as usize]),
        }
    }
}

pub struct Classing {
    pub cuts: Cuts,
    /// One for each class, lowest first.
    pub labels: Option<Vec<String>>,
}

pub enum Cuts {
    /// The values between classes, rising.
    Breaks(Vec<f64>),
    /// So many classes of one width.
    Equal(usize),
    /// So many classes with as many cells each.
    Quantiles(usize),
}

pub enum Levels {
    At(Vec<f64>),
    Every(f64),
}

/// Of a vector file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Shapefile,
    GeoPackage,
    GeoJson,
    Kml,
}

impl Format {
    /// By the endings of their files.
    pub const NAMES: [(&str, Self); 4] =
        [("shp", Self::Shapefile), ("gpkg", Self::GeoPackage), ("geojson", Self::GeoJson), ("kml", Self::Kml)];

    pub fn of(path: &Path) -> Result<Self> {
        let ending = path.extension().unwrap_or_default();
        let found = Self::NAMES.into_iter().find(|(name, _)| ending.eq_ignore_ascii_case(name));
        found.map(|(_, format)| format).ok_or_else(|| {
            Error::input(format!("cannot tell a vector format from the name {}", path.display()))
                .remedy("end it with .shp, .gpkg, .geojson or .kml")
        })
    }

    pub fn ending(self) -> &'static str {
        Self::NAMES[self as usize].0
    }

    /// Whether its standard allows nothing but WGS 84.
    pub fn is_lonlat(self) -> bool {
        matches!(self, Self::GeoJson | Self::Kml)
    }
}

impl OutputSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["products", "vector", "language", "layout", "sheet", "classes", "contours"])?;
        Ok(Self {
            products: section.or("products", PRODUCTS.map(|(name, _)| name)).list(|item| item.choice(&PRODUCTS))?,
            vector: section.or("vector", "shp").choice(&Format::NAMES)?,
            language: section.or("language", "en").choice(&Language::NAMES)?,
            layout: section.or("layout", "flat").choice(&[("flat", Layout::Flat), ("folders", Layout::Folders)])?,
            sheet: section.optional("sheet", SheetSpec::parse)?,
            classes: for_layers(&section.or_empty("classes"), "", Classing::parse)?,
            contours: for_layers(&section.or_empty("contours"), "", Levels::parse)?,
        })
    }

    pub fn wants(&self, product: Product) -> bool {
        self.products.contains(&product)
    }
}

fn for_layers<T>(table: &Key, start: &str, parse: fn(&Key) -> Result<T>) -> Result<Vec<ForLayers<T>>> {
    let mut settings = Vec::new();
    for (name, key) in table.entries()? {
        let pattern = format!("{start}{}", name.to_lowercase());
        // TOML reads an unquoted `sa_0.2` as the key `2` of a table `sa_0`.
        let is_split = |keys: &serde_json::Map<_, _>| {
            keys.keys().any(|rest: &String| rest.starts_with(|c: char| c.is_ascii_digit()))
        };
        match key.value().as_object().is_some_and(is_split) {
            true => settings.extend(for_layers(&key, &format!("{pattern}."), parse)?),
            false => settings.push(ForLayers { pattern, setting: parse(&key)?, key }),
        }
    }
    Ok(settings)
}

impl Classing {
    fn parse(key: &Key) -> Result<Self> {
        if key.value().is_array() {
            return Ok(Self { cuts: Cuts::Breaks(rising(key, MOST_CLASSES - 1)?), labels: None });
        }
        let forms = "a list of breaks such as [0.1, 0.2], or { equal = 5 }, or { quantiles = 5 }";
        key.value().as_object().ok_or_else(|| key.wrong(forms))?;
        let section = key.table(&["breaks", "equal", "quantiles", "labels"])?;
        let (count, cuts) = match ["breaks", "equal", "quantiles"].map(|name| section.get(name)) {
            [Some(breaks), None, None] => {
                rising(&breaks, MOST_CLASSES - 1).map(|at| (at.len() + 1, Cuts::Breaks(at)))?
            }
            [None, Some(count), None] => count.count(2..=MOST_CLASSES).map(|count| (count, Cuts::Equal(count)))?,
            [None, None, Some(count)] => count.count(2..=MOST_CLASSES).map(|count| (count, Cuts::Quantiles(count)))?,
            _ => {
                return Err(key
                    .error(format!("`{}` needs exactly one of `breaks`, `equal` and `quantiles`", key.name()))
                    .remedy(format!("write {forms}")));
            }
        };
        let labels = section.optional("labels", |labels| labels.list(Key::text))?;
        if let Some(given) = labels.as_ref().map(Vec::len).filter(|&given| given != count) {
            let error = crate::messages::Error::input(format!("there are {count} classes, but {given} labels"));
            return Err(section.blame("labels", error).remedy("give one for each class; n breaks make n + 1 classes"));
        }
        Ok(Self { cuts, labels })
    }
}

impl Levels {
    fn parse(key: &Key) -> Result<Self> {
        if key.value().is_array() {
            return if key.items().is_empty() {
                Ok(Self::At(Vec::new()))
            } else {
                rising(key, MOST_CONTOURS).map(Self::At)
            };
        }
        key.value().as_object().ok_or_else(|| key.wrong("a list of levels such as [0.1, 0.2], or { every = 0.5 }"))?;
        let every = key.table(&["every"])?.require("every", "0.5")?;
        Some(every.number()?).filter(|step| *step > 0.0).map(Self::Every).ok_or_else(|| every.wrong("above zero"))
    }

    /// None where there would be too many.
    pub fn between(&self, min: f64, max: f64) -> Option<Vec<f64>> {
        match self {
            Self::At(levels) => Some(levels.clone()),
            Self::Every(step) => ((max - min) / step <= MOST_CONTOURS as f64)
                .then(|| crate::messages::numbers::multiples(*step, min, max)),
        }
    }
}

fn rising(key: &Key, most: usize) -> Result<Vec<f64>> {
    let numbers = key.list(|item| item.number_in(-1e12..=1e12, "a value in the layer's unit"))?;
    let is_sound = numbers.len() <= most && numbers.is_sorted_by(|a, b| (*a as f32) < *b as f32);
    is_sound.then_some(numbers).ok_or_else(|| key.wrong(&format!("at most {most} numbers, each above the one before")))
}
