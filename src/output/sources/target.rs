//! A file that a command is asked to write. It is never an input, and an earlier one goes only when the new is whole.

use std::fs;
use std::path::{Path, PathBuf};

use gdal::vector::LayerAccess;

use super::SourceLayer;
use crate::input::dataset::open_vector;
use crate::input::file_name;
use crate::job::output::Format;
use crate::messages::{Error, Result, Warnings};
use crate::output::drafts::Drafts;

/// The files of a shapefile, with the indexes that a GIS may have added.
const SHAPEFILE: [&str; 8] = ["shp", "shx", "dbf", "prj", "cpg", "qix", "sbn", "sbx"];

pub struct Target {
    pub path: PathBuf,
}

impl Target {
    pub fn new(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let target = Self { path: path.to_owned() };
        // GDAL reads a folder of shapefiles as one source.
        let of_folder = |input: &&Path| fs::read_dir(input).into_iter().flatten().flatten().map(|entry| entry.path());
        let read = inputs.iter().flat_map(|input| files(input)).chain(inputs.iter().flat_map(of_folder));
        let read: Vec<PathBuf> = read.filter_map(|file| file.canonicalize().ok()).collect();
        if files(path).iter().filter_map(|file| file.canonicalize().ok()).any(|file| read.contains(&file)) {
            return Err(Error::input(format!("{} is an input, and would be replaced", path.display()))
                .remedy("give the output another name"));
        }
        if path.is_dir() {
            return Err(Error::input(format!("{} is a folder", path.display())).remedy("give the name of a file"));
        }
        Ok(target)
    }

    pub fn for_layer(path: &Path, inputs: &[&Path]) -> Result<Self> {
        let (format, target) = (Format::of(path)?, Self::new(path, inputs)?);
        let is_other = |name: String| path.file_stem().is_some_and(|own| own.to_string_lossy() != name);
        let has_others = |dataset: gdal::Dataset| dataset.layers().any(|layer| is_other(layer.name()));
        if format == Format::GeoPackage && open_vector(path).is_ok_and(has_others) {
            return Err(Error::input(format!("{} holds other layers, which would be lost", path.display()))
                .remedy("give the output a file of its own"));
        }
        Ok(target)
    }

    pub fn save(&self, content: impl AsRef<[u8]>) -> Result<()> {
        self.replace(|draft| crate::output::save(draft, content))
    }

    pub fn save_layer(&self, layer: SourceLayer, warnings: &mut Warnings) -> Result<()> {
        self.replace(|draft| layer.write(draft, warnings))
    }

    /// `write` is given a draft's path, and may put more files beside it.
    pub fn replace<T>(&self, write: impl FnOnce(&Path) -> Result<T>) -> Result<T> {
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let drafts = Drafts::new(folder, &self.path)?;
        let written = write(&drafts.path().join(self.path.file_name().unwrap_or_default()))?;
        let new = drafts.names()?;
        let old: Vec<String> = files(&self.path).iter().map(|file| file_name(file)).collect();
        drafts.swap(&old, &new)?;
        Ok(written)
    }
}

/// The file itself, then any that belong with it.
fn files(path: &Path) -> Vec<PathBuf> {
    let ending = path.extension().unwrap_or_default();
    let others = SHAPEFILE.iter().filter(|_| SHAPEFILE[..3].iter().any(|own| ending.eq_ignore_ascii_case(own)));
    std::iter::once(path.to_owned()).chain(others.map(|ending| path.with_extension(ending))).collect()
}
