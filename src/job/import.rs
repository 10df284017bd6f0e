//! `[import]`: shaking that was mapped elsewhere.

use std::path::PathBuf;

use isoseis_core::internal::imt::Imt;

use super::amplification::design_map;
use crate::grid::Crs;
use crate::input::document::{Key, Section};
use crate::messages::{Error, Result, Text};
use crate::results::{Kind, Layer, Variant};

/// Whether each blends.
pub const RESAMPLINGS: [(&str, bool); 2] = [("nearest", false), ("bilinear", true)];

pub struct ImportSpec {
    pub section: Section,
    pub input: Input,
    /// Whether a site blends the four cells around it.
    pub bilinear: bool,
}

pub enum Input {
    ShakeMap { file: PathBuf, uncertainty: Option<PathBuf> },
    Rasters { rasters: Vec<RasterSpec>, crs: Option<Crs> },
}

pub struct RasterSpec {
    pub key: Key,
    pub file: PathBuf,
    pub layer: Layer,
    /// Known to be one of the measure's, if the layer has a measure.
    pub unit: Option<String>,
}

impl ImportSpec {
    /// `as_design_maps` lets `Ss` and `S1` name measures.
    pub fn parse(key: &Key, as_design_maps: bool) -> Result<Self> {
        let section = key.table(&["file", "uncertainty", "rasters", "unit", "crs", "resample"])?;
        for (one, other) in [("file", "rasters"), ("file", "unit"), ("file", "crs"), ("rasters", "uncertainty")] {
            section.not_both(one, other)?;
        }
        let input = match section.get("rasters") {
            Some(key) => Input::Rasters {
                rasters: rasters(&key, section.get("unit"), as_design_maps)?,
                crs: section.optional("crs", super::crs::parse)?,
            },
            None => Input::ShakeMap {
                file: section.require("file", "\"grid.xml\", or rasters = { PGA = \"pga.tif\" }")?.file()?,
                uncertainty: section.optional("uncertainty", Key::file)?,
            },
        };
        let bilinear = section.or("resample", "nearest").choice(&RESAMPLINGS)?;
        Ok(Self { section, input, bilinear })
    }
}

/// `unit` is one for all the rasters that it suits, or a table with one for each.
fn rasters(key: &Key, unit: Option<Key>, as_design_maps: bool) -> Result<Vec<RasterSpec>> {
    let layer =
        |name: &str| design_map(name).filter(|_| as_design_maps).map_or_else(|| layer(name), |imt| Ok(Layer::of(imt)));
    let wrong = || key.wrong("a table such as { PGA = \"pga.tif\" }");
    let mut rasters = Vec::new();
    for (name, key) in key.entries().ok().filter(|entries| !entries.is_empty()).ok_or_else(wrong)? {
        let layer = layer(&name).map_err(|error| key.blame(error))?;
        rasters.push(RasterSpec { file: key.file()?, layer, unit: None, key });
    }
    let Some(unit) = unit else { return Ok(rasters) };
    let units = match unit.entries() {
        Ok(entries) => entries.into_iter().map(|(name, key)| Ok((Some(layer(&name)?.name), key))).collect(),
        Err(_) => Ok::<_, Error>(vec![(None, unit.clone())]),
    };
    let has_imt = rasters.iter().any(|raster| raster.layer.imt.is_some());
    for (name, key) in units.map_err(|error| unit.blame(error))? {
        let typed = key.text()?;
        let is_meant = |layer: &Layer| match &name {
            Some(name) => layer.name == *name,
            None => layer.imt.is_some() == has_imt,
        };
        let mut meant: Vec<&mut RasterSpec> = rasters.iter_mut().filter(|raster| is_meant(&raster.layer)).collect();
        let choices = meant.iter().find_map(|raster| raster.layer.imt).map(Imt::unit_names);
        meant.retain(|raster| raster.layer.imt.is_none_or(|imt| imt.unit_factor(&typed).is_some()));
        if meant.is_empty() {
            return Err(
                key.wrong(&choices.map_or("the unit of one of `rasters`".into(), |all| format!("one of {all}")))
            );
        }
        meant.into_iter().for_each(|raster| raster.unit = Some(typed.clone()));
    }
    Ok(rasters)
}

/// A measure, its sigma (`PGA_sigma`), a variant of it (`PGA_475y`), or any other quantity.
fn layer(name: &str) -> Result<Layer> {
    let is_plain = |word: &str| {
        word.starts_with(char::is_alphanumeric)
            && word.len() <= 40
            && word.chars().all(|c| c.is_alphanumeric() || "_.-".contains(c))
    };
    let lower = name.trim().to_lowercase();
    let parts = lower.rsplit_once('_').and_then(|(imt, rest)| Some((imt.parse::<Imt>().ok()?, rest)));
    match (name.parse::<Imt>(), parts) {
        (Ok(imt), _) => Ok(Layer::of(imt)),
        (_, Some((imt, "sigma"))) => Ok(Layer::sigma_of(imt)),
        (_, Some((imt, rest))) if is_plain(rest) => {
            Ok(Layer::of(imt).with(&Variant::new(format!("_{rest}"), Text::same(rest))))
        }
        _ if is_plain(&lower) => Ok(Layer::new(lower, Text::same(name.trim()), "", Kind::Quantity)),
        (Err(error), _) => Err(error.into()),
    }
}
