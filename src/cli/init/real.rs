//! `isoseis init KIND DIR --place NAME`: a job on real data, with all that it needs.

use isoseis_core::internal::seismicity::model::{INTERFACE_REACH_KM, REACH_KM};

use super::place::Place;
use crate::fetch::faults::Database;
use crate::fetch::{Client, events, faults, is_indonesian, rasters};
use crate::grid::Bounds;
use crate::input::catalogue::{CatalogueFile, Selection};
use crate::input::credit::Credit;
use crate::messages::numbers::decimals;
use crate::messages::{Error, Language, Result, Text, Warnings, text};
use crate::modelling::{self, FAULTS, Request, USUAL_MMAX};
use crate::output::bundle::{Bundle, save_credits};
use crate::output::new_job::{self, quoted};

pub const KINDS: [&str; 3] = ["hazard", "scenario", "catalogue"];
const EVENTS: &str = "events.csv";
const TRACES: &str = "traces.geojson";
const SLABS: &str = "slabs.tif";
const VS30: &str = "vs30.tif";
const PEOPLE: &str = "population.tif";
pub const FILES: [&str; 5] = [EVENTS, TRACES, SLABS, VS30, PEOPLE];
/// A megathrust's segments are cut from all its length within this.
const SLABS_KM: f64 = 1500.0;

pub struct Study<'a> {
    pub place: Place,
    pub radius_km: f64,
    /// Whose population to count.
    pub country: Option<&'a str>,
    pub language: Language,
    pub client: &'a Client<'a>,
    pub bundle: &'a Bundle,
}

impl Study<'_> {
    /// Gives the job.
    pub fn make(&self, kind: &str, warnings: &mut Warnings) -> Result<String> {
        let shaking = match kind {
            "hazard" => self.hazard(warnings)?,
            "scenario" => self.scenario(warnings)?,
            _ => self.catalogue(warnings)?,
        };
        let (ground, Place { name, centre }) = (self.ground(warnings)?, &self.place);
        self.bundle.save("place.csv", {
            let row = vec![name.as_str().into(), centre.lon.into(), centre.lat.into()];
            crate::output::csv::text(&crate::results::Table::plain(["name", "lon", "lat"], vec![row]))
        })?;
        let sheets = match kind {
            "hazard" => r#"["pga_2475y", "fa", "fv", "sds", "sd1"]"#,
            _ => r#"["pga", "mmi"]"#,
        };
        Ok(format!(
            "{shaking}\n{ground}\n[locations]\nfile = \"place.csv\"\n\n[output]\nlayout = \"folders\"\nlanguage = \"{}\"\n\n\
             [output.sheet] # maps that are ready to print\nlayers = {sheets}\n# maker = \"Your office\"\n",
            self.language.code()
        ))
    }

    /// With round edges.
    fn map(&self) -> Bounds {
        let centre = self.place.centre;
        let own =
            Bounds { west: centre.lon, south: centre.lat, east: centre.lon, north: centre.lat }.widened(self.radius_km);
        let [west, south, east, north] = [own.west, own.south, own.east, own.north].map(|own| decimals(own, 2));
        Bounds { west, south, east, north }
    }

    fn title(&self, title: Text) -> String {
        title.get(self.language).into()
    }

    fn events(&self, reach_km: f64, warnings: &mut Warnings) -> Result<()> {
        let times = [jiff::civil::date(1900, 1, 1).into(), events::tonight()];
        let search = events::Search { bounds: self.map().widened(reach_km), times, min_magnitude: events::USUAL_LEAST };
        events::fetch(self.client, &search, &self.bundle.draft(EVENTS), warnings).map(drop)
    }

    /// Whether there are any.
    fn faults(&self, warnings: &mut Warnings) -> Result<bool> {
        let (database, path) = (Database::usual_for(self.map()), self.bundle.draft(TRACES));
        Ok(faults::fetch(self.client, database, None, self.map().widened(REACH_KM), &path, warnings)? > 0)
    }

    fn hazard(&self, warnings: &mut Warnings) -> Result<String> {
        let (draft, name) = (|name| self.bundle.draft(name), &self.place.name);
        self.events(INTERFACE_REACH_KM + 200.0, warnings)?;
        let request = Request {
            catalogue: vec![CatalogueFile { path: draft(EVENTS), ..CatalogueFile::default() }],
            selection: Selection::default(),
            faults: self.faults(warnings)?.then(|| (draft(TRACES), Default::default())),
            slabs: (rasters::slabs(self.client, None, self.map().widened(SLABS_KM), &draft(SLABS))? > 0)
                .then(|| draft(SLABS)),
            bounds: self.map(),
            mmax: USUAL_MMAX,
            title: self.title(text!("Earthquake hazard around {name}", "Bahaya gempa di sekitar {name}")),
            language: self.language,
        };
        let code = if is_indonesian(self.map()) { "sni-1726-2019" } else { "asce-7-16" };
        let job = modelling::build(&request, self.bundle, warnings)?;
        Ok(format!(
            "{job}\n[amplification] # Fa, Fv and design values, which are not the legal ones\ncode = \"{code}\"\nrisk_targeted = true\n"
        ))
    }

    fn scenario(&self, warnings: &mut Warnings) -> Result<String> {
        let (traces, town) = (self.bundle.draft(TRACES), &self.place.name);
        let read = |warnings: &mut Warnings| {
            modelling::faults::read(&traces, &Default::default(), self.map(), false, warnings)
        };
        let faults = if self.faults(warnings)? { read(warnings)? } else { Vec::new() };
        let km = |fault: &modelling::faults::Fault| {
            fault
                .surfaces
                .iter()
                .flat_map(|own| own.rjb_km(&[self.place.centre.unit_vector()]))
                .fold(f32::MAX, f32::min)
        };
        // Strong shaking grows about as much with four units of magnitude as it falls over ten times the distance.
        let threat = |fault: &modelling::faults::Fault| fault.mmax - 4.0 * f64::from(km(fault).hypot(10.0).log10());
        let Some(worst) =
            faults.iter().filter(|own| !own.is_interface()).max_by(|a, b| threat(a).total_cmp(&threat(b)))
        else {
            return Err(Error::input(format!("no active fault with a slip rate is known within 300 km of {town}"))
                .remedy("`isoseis init scenario` without --place writes a job in which you can type an earthquake"));
        };
        modelling::faults::layer(&faults).write(&self.bundle.draft(FAULTS), warnings)?;
        save_credits(&self.bundle.draft(FAULTS), &Credit::beside(&traces))?;
        let (name, mmax, km) = (&worst.name, worst.mmax, km(worst));
        warnings.remark(text!(
            "the scenario is Mw {mmax} on the fault `{name}`, {km:.0} km away: of those in the crust, it would shake {town} about the most",
            "skenarionya adalah Mw {mmax} pada sesar `{name}`, berjarak {km:.0} km: di antara sesar di kerak, sesar inilah yang kira-kira paling kuat mengguncang {town}"
        ));
        let title = self.title(text!("{town}: Mw {mmax} on the fault {name}", "{town}: Mw {mmax} pada sesar {name}"));
        let rupture = format!("rupture = {{ file = \"{FAULTS}\", where = {{ name = {} }} }}", quoted(name));
        Ok(self.job(&title, &format!("[scenario]\nmagnitude = {mmax:?}\n{rupture}\n")))
    }

    fn catalogue(&self, warnings: &mut Warnings) -> Result<String> {
        self.events(REACH_KM, warnings)?;
        let name = &self.place.name;
        let title = self.title(text!("Past earthquakes around {name}", "Gempa terdahulu di sekitar {name}"));
        Ok(self.job(&title, &format!("[catalogue]\nfile = \"{EVENTS}\"\nmin_magnitude = 5\n")))
    }

    fn job(&self, title: &str, shaking: &str) -> String {
        let (title, grid, models) = (quoted(title), new_job::grid(self.map()), new_job::models());
        format!("title = {title}\nmeasures = [\"PGA\"]\n\n{grid}\n{models}\n{shaking}\n[intensity]\n")
    }

    /// The sections for the soil and the people.
    fn ground(&self, warnings: &mut Warnings) -> Result<String> {
        let (client, around) = (self.client, self.map().widened(5.0));
        rasters::vs30(client, None, around, &self.bundle.draft(VS30), warnings)?;
        let mut sections =
            format!("[site]\nvs30 = \"{VS30}\" # mostly from the slope of the ground; put measurements in its place\n");
        match self.country.or(is_indonesian(self.map()).then_some("IDN")) {
            Some(country)
                if rasters::population(client, None, country, around, &self.bundle.draft(PEOPLE), warnings)? =>
            {
                sections += &format!("\n[population]\nfile = \"{PEOPLE}\"\n");
            }
            _ => warnings.remark(text!(
                "the job counts no people; --country names whose population to fetch",
                "pekerjaan ini tidak menghitung penduduk; --country menentukan penduduk negara mana yang diunduh"
            )),
        }
        Ok(sections)
    }
}
