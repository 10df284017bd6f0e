//! The peak of H/V under any site, between the stations of a microtremor survey.

use isoseis_core::internal::geo::LonLat;

use crate::input::file_name;
use crate::input::microtremor::{self, Station};
use crate::interpolation::Interpolated;
use crate::job::Job;
use crate::job::microtremor::MicrotremorSpec;
use crate::messages::{Result, Warnings, text};
use crate::results::{Kind, Layer};

pub struct Microtremor {
    pub file: String,
    pub stations: Vec<Station>,
    pub f0: Interpolated,
    /// These two are there if any station has them.
    pub a0: Option<Interpolated>,
    pub vs: Option<Interpolated>,
}

impl Microtremor {
    pub fn read(spec: &MicrotremorSpec, job: &Job, warnings: &mut Warnings) -> Result<Self> {
        let table = spec.file.read(warnings)?;
        let stations = microtremor::read(&table, spec.sediment.is_none(), warnings).map_err(|e| spec.file.blame(e))?;
        let mut spread = |value: fn(&Station) -> Option<f64>, name, title, unit| {
            let points: Vec<_> = stations.iter().filter_map(|own| Some((own.place, value(own)?))).collect();
            let layer = Layer::new(name, title, unit, Kind::Ground);
            (!points.is_empty()).then(|| Interpolated::new(&points, layer, &job.interpolation, warnings)).transpose()
        };
        let f0 = spread(|own| Some(own.f0), "f0", text!("Dominant frequency", "Frekuensi dominan"), "Hz")?;
        let a0 = spread(|own| own.a0, "a0", text!("Amplitude of H/V", "Faktor amplifikasi H/V"), "")?;
        let vs = spread(|own| own.vs, "vs", text!("Velocity of the sediment", "Kecepatan sedimen"), "m/s")?;
        Ok(Self { file: file_name(&spec.file.file), f0: f0.expect("every station has one"), a0, vs, stations })
    }

    pub fn places(&self) -> Vec<LonLat> {
        self.stations.iter().map(|station| station.place).collect()
    }
}
