//! `[survey]`: felt intensities, and the way from them to PGA.

use isoseis_core::internal::geo::{LonLat, wrap_near};
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::params::{RuptureParams, TectonicRegion};
use isoseis_core::internal::plausible::RAKE;
use isoseis_core::internal::survey::{Event, Exponential, PRESETS, WIDODO_DISTANCES_KM};

use super::file::FileSpec;
use crate::input::document::{Key, Section, name};
use crate::input::table::roles::{INTENSITY, LAT, LON, NAME};
use crate::messages::{Result, suggest};

const KEYS: [&str; 5] = ["value", "conversion", "lon", "lat", "attenuation"];
const CALIBRATION_KEYS: [&str; 8] = ["magnitude", "depth", "top", "rake", "region", "z2pt5", "stations", "distances"];

pub struct SurveySpec {
    pub section: Section,
    pub table: FileSpec,
    pub value: Option<String>,
    /// Where distances run from.
    pub centre: Option<LonLat>,
    /// From distance to intensity, in place of a fitted one.
    pub attenuation: Option<Exponential>,
    pub conversion: Conversion,
}

pub enum Conversion {
    Given(Exponential),
    Preset(Exponential),
    /// A relation from PGA to intensity, turned round.
    Inverse(Gmice),
    Calibrate(Box<CalibrationSpec>),
}

pub struct CalibrationSpec {
    pub event: Event,
    pub region: TectonicRegion,
    pub stations: Vec<StationSpec>,
    pub distances_km: Vec<f64>,
}

pub struct StationSpec {
    pub name: String,
    pub position: Position,
    pub vs30: f64,
    /// Middle, lower and upper, in g.
    pub pga: [Option<f64>; 3],
}

pub enum Position {
    Place(LonLat),
    DistanceKm(f64),
}

impl SurveySpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&[&FileSpec::KEYS[..], &KEYS, &CALIBRATION_KEYS].concat())?;
        let conversion = conversion(&section)?;
        let stray = CALIBRATION_KEYS.iter().find_map(|name| section.get(name));
        if let Some(key) = stray.filter(|_| !matches!(conversion, Conversion::Calibrate(_))) {
            let cause = format!("`{}` goes with conversion = \"calibrate\"", key.name());
            return Err(key.error(cause).remedy("set that, or remove this"));
        }
        let attenuation = |key: &Key| {
            let pair = key.table(&["a", "b"])?;
            Ok(Exponential {
                factor: pair.require("a", "8.889")?.number_in(1.0..=15.0, "the intensity at the centre")?,
                rate: -pair.require("b", "0.0088")?.number_in(1e-5..=1.0, "the b of I = a exp(-b R)")?,
            })
        };
        Ok(Self {
            table: FileSpec::parse(&section, &[&LON, &LAT, &NAME, &INTENSITY])?,
            value: section.optional("value", name)?,
            centre: place(&section)?,
            attenuation: section.optional("attenuation", attenuation)?,
            conversion,
            section,
        })
    }
}

fn place(section: &Section) -> Result<Option<LonLat>> {
    if section.get("lon").is_none() && section.get("lat").is_none() {
        return Ok(None);
    }
    let lon = section.require("lon", "110.36")?.number_in(RAKE.possible, "a longitude in degrees")?;
    Ok(Some(LonLat::new(lon, super::grid::latitude(&section.require("lat", "-7.92")?, Some(lon))?)))
}

fn conversion(section: &Section) -> Result<Conversion> {
    let key = &section.or("conversion", "worden2012");
    if key.value().is_object() {
        let pair = key.table(&["alpha", "beta"])?;
        return Ok(Conversion::Given(Exponential {
            factor: pair
                .require("alpha", "0.0045")?
                .number_in(1e-7..=1.0, "the alpha of PGA = alpha exp(beta I), in g")?,
            rate: pair.require("beta", "0.5313")?.number_in(0.01..=2.0, "the beta of PGA = alpha exp(beta I)")?,
        }));
    }
    if key.choice(&[("calibrate", ())]).is_ok() {
        return Ok(Conversion::Calibrate(calibration(section)?.into()));
    }
    key.choice(&PRESETS).map(Conversion::Preset).or(key.choice(&Gmice::NAMES).map(Conversion::Inverse)).map_err(
        |error| {
            let names =
                [&["calibrate"][..], &PRESETS.map(|(name, _)| name), &Gmice::NAMES.map(|(name, _)| name)].concat();
            let choices = suggest(key.value().as_str().unwrap_or_default(), &names);
            error.remedy(format!("{choices}, or {{ alpha = 0.0045, beta = 0.5313 }}"))
        },
    )
}

fn calibration(section: &Section) -> Result<CalibrationSpec> {
    let depth = |key: &Key| key.number_in(0.0..=800.0, "a depth in km");
    let depth_km = depth(&section.require("depth", "12")?)?;
    let magnitude = section.require("magnitude", "6.4")?.number_in(2.0..=10.0, "a moment magnitude")?;
    let rake = wrap_near(section.or("rake", 0).number_in(RAKE.possible, "an angle in degrees")?, 0.0);
    let ztor_km = section.or("top", depth_km).number_in(0.0..=depth_km, "the depth of the rupture's top in km")?;
    let distances = section.or("distances", WIDODO_DISTANCES_KM);
    let mut distances_km = distances.list(|key| key.length_km(0.0..=1500.0))?;
    distances_km.sort_by(f64::total_cmp);
    distances_km.dedup();
    if distances_km.len() < 3 {
        return Err(distances.wrong("a list of three different distances or more"));
    }
    let example = "[{ name = \"YOGI\", distance = 10, vs30 = 240, pga = 0.262 }]";
    let stations = section.require("stations", example)?.list(|key| Ok(key.clone()))?;
    Ok(CalibrationSpec {
        event: Event {
            rupture_params: RuptureParams { ztor_km, ..RuptureParams::point(magnitude, rake, depth_km) },
            has_own_basin: false,
            z2pt5_km: section.optional("z2pt5", |key| key.number_in(0.0..=15.0, "a depth in km"))?,
        },
        region: section.or("region", "crust").choice(&TectonicRegion::NAMES)?,
        stations: stations.iter().zip(1..).map(|(key, number)| station(key, number)).collect::<Result<_>>()?,
        distances_km,
    })
}

fn station(key: &Key, number: usize) -> Result<StationSpec> {
    let section = key.table(&["name", "lon", "lat", "distance", "vs30", "pga", "lower", "upper"])?;
    section.not_both("lon", "distance")?;
    let position = match place(&section)? {
        Some(place) => Position::Place(place),
        None => Position::DistanceKm(section.require("distance", "10, or lon and lat")?.length_km(0.0..=1500.0)?),
    };
    let middle = section.require("pga", "0.262")?.number_in(1e-4..=4.0, "a PGA in g")?;
    let lower = section.optional("lower", |key| key.number_in(1e-4..=middle, "a PGA in g, not above `pga`"))?;
    let upper = section.optional("upper", |key| key.number_in(middle..=4.0, "a PGA in g, not below `pga`"))?;
    Ok(StationSpec {
        name: section.optional("name", name)?.unwrap_or_else(|| number.to_string()),
        position,
        vs30: super::site::velocity(&section.require("vs30", "240")?)?,
        pga: [Some(middle), lower, upper],
    })
}
