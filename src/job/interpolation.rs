//! `[interpolation]`: how every value at points is spread over the map.

use isoseis_core::internal::interpolation::{IdwSettings, KrigingSettings, Shape, Variogram};

use crate::input::document::{Key, Section};
use crate::messages::Result;

#[derive(Clone, Copy, PartialEq)]
pub enum Method {
    Idw,
    Kriging,
    /// Whichever has the smaller leave-one-out error.
    Auto,
}

pub const METHODS: [(&str, Method); 3] = [("idw", Method::Idw), ("kriging", Method::Kriging), ("auto", Method::Auto)];

#[derive(Clone)]
pub struct InterpolationSpec {
    pub section: Section,
    pub method: Method,
    pub idw: IdwSettings,
    pub kriging: KrigingSettings,
}

impl InterpolationSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["method", "power", "neighbours", "radius", "variogram"])?;
        let (method, usual) = (section.or("method", "idw").choice(&METHODS)?, IdwSettings::default());
        let is = |key: &Key, word: &str| key.value().as_str().is_some_and(|own| own.trim().eq_ignore_ascii_case(word));
        let power = match section.or("power", usual.power) {
            key if is(&key, "auto") => None,
            key => Some(key.number_in(0.0..=20.0, "").map_err(|_| key.wrong("a number from 0 to 20, or \"auto\""))?),
        };
        let radius_km = section.optional("radius", |key| key.length_km(0.001..=2000.0))?;
        let mut kriging = KrigingSettings { radius_km, ..KrigingSettings::default() };
        let mut idw = IdwSettings { power, radius_km, ..usual };
        match section.get("neighbours") {
            Some(key) if is(&key, "all") && method != Method::Idw => {
                section.not_both("neighbours", "radius")?;
                kriging.neighbours = Some(usize::MAX);
            }
            Some(key) if method != Method::Idw => {
                idw.neighbours = key.count(1..=1000)?;
                kriging.neighbours = Some(idw.neighbours);
            }
            _ if method == Method::Idw => {
                idw.neighbours = section.or("neighbours", usual.neighbours).count(1..=1000)?
            }
            _ => {}
        }
        match section.get("variogram") {
            Some(key) if method == Method::Idw => {
                return Err(key.error("a variogram is for kriging").remedy("add method = \"kriging\""));
            }
            Some(key) if key.value().is_object() => kriging.variogram = Some(variogram(&key)?),
            Some(key) => kriging.shape = Some(key.choice(&Shape::NAMES)?),
            None => {}
        }
        Ok(Self { section, method, idw, kriging })
    }
}

fn variogram(key: &Key) -> Result<Variogram> {
    let section = key.table(&["model", "range", "sill", "nugget"])?;
    let (sill, nugget) = (section.require("sill", "0.01")?, section.or("nugget", 0));
    let variogram = Variogram {
        shape: section.require("model", "\"spherical\"")?.choice(&Shape::NAMES)?,
        range_km: section.require("range", "\"5 km\"")?.length_km(0.001..=20_000.0)?,
        sill: sill.number()?,
        nugget: nugget.number()?,
    };
    match variogram {
        Variogram { sill: ..=0.0, .. } => Err(sill.wrong("above zero")),
        own if !(0.0..=own.sill).contains(&own.nugget) => Err(nugget.wrong("from zero to the sill, which includes it")),
        own => Ok(own),
    }
}
