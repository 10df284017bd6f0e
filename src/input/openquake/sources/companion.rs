//! The HDF5 file beside an NRML file, with a group of arrays for each source that lists no ruptures itself.

use std::path::PathBuf;

use gdal::cpl::CslStringList;
use gdal::raster::{Group, MDArray};
use gdal::{Dataset, DatasetOptions, DriverManager, GdalOpenFlags};

use crate::input::dataset::explain;
use crate::input::gdal_name;
use crate::input::openquake::xml::Element;
use crate::messages::{Error, Place, Result};

/// In one array.
const MOST_VALUES: u64 = 50_000_000;
const MOST_RUPTURES: usize = 5_000_000;
const REMEDY: &str = "give the HDF5 file that OpenQuake wrote with this source model";

pub struct Companion {
    pub path: PathBuf,
    dataset: Dataset,
}

impl Companion {
    pub fn path_for(source: Element) -> PathBuf {
        source.path().with_extension("hdf5")
    }

    pub fn open(source: Element) -> Result<Self> {
        let path = Self::path_for(source);
        if !path.is_file() {
            return Err(source
                .error(&format!("has no ruptures, and there is no file {}", path.display()))
                .remedy(REMEDY));
        }
        if DriverManager::get_driver_by_name("HDF5").is_err() {
            let error = Error::input("this build of isoseis cannot read HDF5").at(Place::file(&path));
            return Err(error.remedy("list the ruptures in the NRML file"));
        }
        let open_flags = GdalOpenFlags::GDAL_OF_MULTIDIM_RASTER | GdalOpenFlags::GDAL_OF_VERBOSE_ERROR;
        let options = DatasetOptions { open_flags, allowed_drivers: Some(&["HDF5"]), ..DatasetOptions::default() };
        match Dataset::open_ex(gdal_name(&path), options) {
            Ok(dataset) => Ok(Self { path, dataset }),
            Err(cause) => Err(Error::input(format!("cannot read the ruptures: {}", explain(&cause)))
                .at(Place::file(&path))
                .remedy(REMEDY)),
        }
    }

    /// Hands `read` those of the source with this id.
    pub fn with_arrays<T>(&self, id: &str, read: impl FnOnce(Arrays) -> Result<T>) -> Result<T> {
        let root = self.dataset.root_group().map_err(|_| self.lacks(id))?;
        let group = root.open_group(id, CslStringList::new()).map_err(|_| self.lacks(id))?;
        read(Arrays { file: self, group: &group })
    }

    fn lacks(&self, name: &str) -> Error {
        Error::input(format!("the file of ruptures has no `{name}`")).at(Place::file(&self.path)).remedy(REMEDY)
    }
}

pub struct Arrays<'a> {
    file: &'a Companion,
    group: &'a Group<'a>,
}

impl Arrays<'_> {
    pub fn misfit(&self, name: &str) -> Error {
        let cause = format!(
            "`{name}` does not fit the other arrays, or is beyond {MOST_RUPTURES} ruptures or {MOST_VALUES} numbers"
        );
        Error::input(cause).at(Place::file(&self.file.path)).remedy(REMEDY)
    }

    /// With its shape, which is of one or two dimensions and not empty.
    fn open(&self, name: &str) -> Result<(MDArray<'_>, Vec<usize>)> {
        let array = self.group.open_md_array(name, CslStringList::new()).map_err(|_| self.file.lacks(name))?;
        let shape: Vec<usize> =
            array.dimensions().map_err(|_| self.misfit(name))?.iter().map(|own| own.size()).collect();
        let count = shape.iter().try_fold(1u64, |count, size| count.checked_mul(*size as u64));
        let fits = (1..=2).contains(&shape.len()) && count.is_some_and(|own| (1..=MOST_VALUES).contains(&own));
        if fits { Ok((array, shape)) } else { Err(self.misfit(name)) }
    }

    /// Row after row, and the length of one. `count` and `width` are what they must be.
    pub fn rows(&self, name: &str, count: Option<usize>, width: Option<usize>) -> Result<(Vec<f64>, usize)> {
        let (array, shape) = self.open(name)?;
        let own = shape.get(1).copied().unwrap_or(1);
        if !array.datatype().class().is_numeric()
            || count.unwrap_or(shape[0]) != shape[0]
            || width.unwrap_or(own) != own
        {
            return Err(self.misfit(name));
        }
        Ok((array.read_as::<f64>(vec![0; shape.len()], shape).map_err(|_| self.misfit(name))?, own))
    }

    /// One for each rupture.
    pub fn numbers(&self, name: &str) -> Result<Vec<f64>> {
        Some(self.rows(name, None, Some(1))?.0)
            .filter(|own| own.len() <= MOST_RUPTURES)
            .ok_or_else(|| self.misfit(name))
    }

    pub fn texts(&self, name: &str, count: usize) -> Result<Vec<String>> {
        let (array, shape) = self.open(name)?;
        (shape == [count]).then(|| array.read_as_string_array().ok()).flatten().ok_or_else(|| self.misfit(name))
    }
}
