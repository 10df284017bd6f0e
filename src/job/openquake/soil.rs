//! Site models, the reference values and `override_vs30` as `[site]`.

use serde_json::Value;

use super::listed::{self, Listed};
use super::{Translation, area};
use crate::input::openquake::ini::Setting;
use crate::input::table::parameters;
use crate::input::table::roles::{SITE_CLASS, SITE_EXTRAS, VS30, Z1PT0, Z2PT5};
use crate::job::site::{DEFAULT_VS30, RARE};
use crate::messages::{Place, Result, text};

/// Each site takes the nearest of the site models' sites. The reference values stand for whatever those lack.
pub struct Soil<'a> {
    /// Empty where no file says anything of the ground.
    files: &'a [Listed],
    /// `override_vs30`, with its one value or more.
    imposed: Option<(Setting, Vec<f64>)>,
}

impl<'a> Soil<'a> {
    pub fn choose(job: &mut Translation, models: &'a [Listed], lists: &'a [Listed]) -> Result<Self> {
        let has_values = |file: &Listed| {
            let rare = RARE.map(|param| &parameters::of(param).role);
            [&VS30].into_iter().chain(SITE_EXTRAS).chain(rare).any(|role| file.has(role))
        };
        // Only a site model comes before the reference values.
        let files = match (lists.iter().find(|list| list.has(&VS30)), job.ini.get("reference_vs30_value")) {
            _ if models.iter().any(has_values) => models,
            (Some(Listed { setting, .. }), Some(reference)) => {
                let (key, vs30) = (&setting.key, &reference.text);
                job.warnings.warn(text!(
                    "the Vs30 in `{key}` gives way to `reference_vs30_value`, {vs30}, as in OpenQuake; to use it, name the file as `site_model_file`",
                    "Vs30 dalam `{key}` digantikan `reference_vs30_value`, {vs30}, seperti pada OpenQuake; untuk memakainya, sebutkan berkas itu sebagai `site_model_file`",
                ));
                &[]
            }
            (Some(_), None) => lists,
            (None, _) => &[],
        };
        let imposed = job.ini.get("override_vs30").filter(|setting| !setting.is_off());
        let imposed = imposed.map(|setting| setting.numbers().map(|values| (setting.clone(), values))).transpose()?;
        Ok(Self { files, imposed: imposed.filter(|(_, values)| !values.is_empty()) })
    }

    fn has_vs30(&self) -> bool {
        self.files.iter().any(|file| file.has(&VS30))
    }

    /// Whether these files are those that give the soil.
    pub fn is_of(&self, files: &[Listed]) -> bool {
        std::ptr::eq(self.files, files)
    }

    fn several(&self) -> Option<&(Setting, Vec<f64>)> {
        self.imposed.as_ref().filter(|(_, values)| values.len() > 1)
    }

    /// The files without the columns that locations must not take from them. OpenQuake makes no Vs30 of a site class.
    pub fn as_locations(&self, files: &[Listed], is_alone: bool) -> Value {
        let keeps_own = self.imposed.is_none() || (self.several().is_some() && !is_alone);
        match (self.is_of(files), keeps_own && self.has_vs30()) {
            (true, true) => listed::entries(files, &[&SITE_CLASS]),
            (true, false) => listed::without_vs30(files, &[&SITE_CLASS]),
            (false, _) => listed::entries(files, &[&SITE_CLASS, &VS30]),
        }
    }

    /// Several imposed values are for a lone site, or for those whose own is -999. Others have no rule.
    pub fn repeat(&self, job: &mut Translation, has_rule: bool) {
        let Some((setting, values)) = self.several() else { return };
        if !has_rule {
            job.unsupported
                .add("several values of override_vs30 for sites that are not a site model's", || setting.place.clone());
        }
        job.put(&["locations", "vs30"], &values[..], setting);
    }

    /// Whether the job gives a Vs30.
    pub fn put(&self, job: &mut Translation) -> Result<bool> {
        if let Some((setting, _)) = self.several() {
            if area::has_cell(job) {
                job.unsupported.add("several values of override_vs30 for a map", || setting.place.clone());
                job.unsupported.remedy("--set override_vs30=760 maps one of them");
            }
            job.put(&["locations", "only"], true, setting);
        }
        let is_given = self.vs30(job)?;
        self.basins(job)?;
        self.flags(job)?;
        Ok(is_given)
    }

    fn vs30(&self, job: &mut Translation) -> Result<bool> {
        let setting = self.files.first().map(|file| &file.setting);
        setting.iter().for_each(|setting| job.put(&["interpolation", "neighbours"], 1, setting));
        if job.is_asked("/site/vs30") || job.is_asked("/site/dem") {
            if self.has_vs30() {
                job.warnings.warn(text!(
                    "--set changes the Vs30 of the map; sites that are listed with their own keep it",
                    "--set mengubah Vs30 peta; lokasi yang memiliki Vs30 sendiri tetap memakainya",
                ));
            }
            return Ok(true);
        }
        if let Some(setting) = setting.filter(|_| self.has_vs30() && self.imposed.is_none()) {
            job.put(&["site", "vs30"], listed::entries(self.files, &[]), setting);
            return Ok(true);
        }
        let reference = job.ini.get("reference_vs30_value").filter(|_| self.imposed.is_none());
        let reference = reference.map(|own| own.number().map(|vs30| (own, vs30))).transpose()?;
        let uniform = self.imposed.as_ref().map(|(own, values)| (own, values[0])).or(reference);
        match (setting, uniform) {
            (None, None) => {}
            (None, Some((from, vs30))) => job.put(&["site", "vs30"], vs30, from),
            (Some(setting), _) => {
                let unread = [&SITE_CLASS, &Z1PT0, &Z2PT5];
                let unread = &unread[..if self.imposed.is_some() { 3 } else { 1 }];
                job.put(&["site", "vs30"], listed::without_vs30(self.files, unread), setting);
                let (from, vs30) = uniform.unwrap_or((setting, DEFAULT_VS30));
                job.put(&["site", "fallback"], vs30, from);
            }
        }
        Ok(uniform.is_some())
    }

    /// The setting, unless a site model has its column.
    fn reference<'b>(&self, job: &Translation<'b>, key: &str, column: &str) -> Option<&'b Setting> {
        job.ini.get(key).filter(|_| self.files.iter().all(|file| file.table.named(column).is_err()))
    }

    fn basins(&self, job: &mut Translation) -> Result<()> {
        if let Some((setting, _)) = &self.imposed {
            job.put(&["site", "basin"], "california", setting);
            let note = text!(
                "with `override_vs30` the depths of basins follow from Vs30 as in California; for sites in Japan, OpenQuake takes Japan's",
                "dengan `override_vs30`, kedalaman cekungan dihitung dari Vs30 seperti di California; untuk titik di Jepang, OpenQuake memakai hubungan Jepang",
            );
            if area::may_reach_japan(job) {
                job.warnings.warn(note)
            } else {
                job.warnings.remark(note)
            }
            return Ok(());
        }
        for (key, ours) in
            [("reference_depth_to_1pt0km_per_sec", "z1pt0"), ("reference_depth_to_2pt5km_per_sec", "z2pt5")]
        {
            if let Some(setting) = self.reference(job, key, ours) {
                // -999 stands for a depth that is to follow from Vs30.
                job.put(&["site", ours], Some(setting.number()?).filter(|depth| *depth != -999.0), setting);
            }
        }
        let is_given = |depth: &str| job.document.values()["site"][depth].is_number();
        if !is_given("z1pt0") || !is_given("z2pt5") {
            job.put_at(&["site", "basin"], "model", &Place::file(&job.document.path));
        }
        Ok(())
    }

    fn flags(&self, job: &mut Translation) -> Result<()> {
        if let Some(kind) = self.reference(job, "reference_vs30_type", "vs30measured") {
            let word = kind.text.trim_matches(['"', '\'']).to_lowercase();
            if word != "measured" && word != "inferred" {
                return Err(kind.error(&format!("cannot be {word}")).remedy("it is measured or inferred"));
            }
            job.put(&["site", "measured"], word == "measured", kind);
        }
        if let Some(backarc) = self.reference(job, "reference_backarc", "backarc") {
            job.put(&["site", "backarc"], !backarc.is_off(), backarc);
            if !backarc.is_off() {
                job.warnings.warn(text!(
                    "`reference_backarc` puts every site behind the arc; OpenQuake 3.26 ignores it, and may give more",
                    "`reference_backarc` menempatkan semua titik di belakang busur; OpenQuake 3.26 mengabaikannya, dan dapat memberi nilai lebih besar",
                ));
            }
        }
        Ok(())
    }
}
