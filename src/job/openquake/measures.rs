//! The measures of shaking that a job asks for.

use isoseis_core::internal::imt::Imt;
use serde_json::Value;

use super::{OTHER_MEASURES, Translation};
use crate::input::openquake::ini::Setting;
use crate::input::openquake::risk;
use crate::messages::{Result, text};

/// Each measure's name, and its levels or null.
type Named = Vec<(String, Value)>;

impl<'a> Translation<'a> {
    /// Puts `measures`, and gives each one's levels where the job has them.
    pub(super) fn imts(&mut self) -> Result<Named> {
        let is_replaced = self.is_asked("/measures");
        let to_disaggregate = self.ini.get("iml_disagg").filter(|setting| !setting.is_off());
        let setting = self.ini.get("intensity_measure_types_and_levels").or(to_disaggregate);
        let (setting, mut given) = match (setting, self.ini.get("intensity_measure_types")) {
            (None, Some(names)) => {
                let each = names.text.split(',').map(str::trim).filter(|name| !name.is_empty());
                (names, each.map(|name| (name.to_owned(), Value::Null)).collect())
            }
            (None, None) if is_replaced => return Ok(Vec::new()),
            (None, None) => self.of_risk_files()?.map_or_else(|| self.with_levels(None), Ok)?,
            _ => self.with_levels(setting)?,
        };
        for (name, _) in given.iter_mut().filter(|(name, _)| name.starts_with("SA(") && !name.contains(')')) {
            self.warnings.warn(text!(
                "the measure `{name}` has no closing bracket, and is read as {name})",
                "besaran `{name}` tidak memiliki kurung tutup, dan dibaca sebagai {name})",
            ));
            name.push(')');
        }
        given.retain(|(name, _)| {
            let is_known = name.parse::<Imt>().is_ok();
            if !is_known && !is_replaced {
                self.unsupported.add(format!("the measure {name}"), || setting.place.clone());
                self.unsupported.remedy(OTHER_MEASURES);
            }
            is_known
        });
        self.put(&["measures"], given.iter().map(|(name, _)| name.as_str()).collect::<Value>(), setting);
        given.retain(|(_, levels)| !levels.is_null());
        Ok(given)
    }

    fn with_levels(&self, setting: Option<&'a Setting>) -> Result<(&'a Setting, Named)> {
        let example = "{\"PGA\": logscale(0.005, 2, 20)}";
        let setting = setting.map_or_else(|| self.require("intensity_measure_types_and_levels", example), Ok)?;
        match setting.literal()? {
            Value::Object(levels) => Ok((setting, levels.into_iter().collect())),
            _ => Err(setting.error("is not a dictionary").remedy(format!("write it as {example}"))),
        }
    }

    /// Those of its fragility and vulnerability functions. None if it has no such file.
    fn of_risk_files(&mut self) -> Result<Option<(&'a Setting, Named)>> {
        let is_one = |own: &&Setting| own.key.ends_with("fragility_file") || own.key.ends_with("vulnerability_file");
        let (ini, mut names) = (self.ini, Vec::new());
        for setting in ini.0.iter().filter(is_one) {
            let files = match setting.literal() {
                Ok(Value::Object(by_loss)) => by_loss.values().filter_map(Value::as_str).map(String::from).collect(),
                _ => vec![setting.text.clone()],
            };
            for text in files {
                let path = self.file(&Setting { text, ..setting.clone() })?;
                names.extend(risk::measures(&path, self.warnings).map_err(|error| error.at(setting.place.clone()))?);
            }
        }
        names.sort();
        names.dedup();
        let Some(setting) = ini.0.iter().find(is_one).filter(|_| !names.is_empty()) else { return Ok(None) };
        let list = names.join(", ");
        self.warnings.remark(text!(
            "the job names no measures, so they are those of its functions of damage or loss: {list}",
            "pekerjaan tidak menyebutkan besaran, sehingga dipakai besaran pada fungsi kerusakan atau kerugiannya: {list}",
        ));
        Ok(Some((setting, names.into_iter().map(|name| (name, Value::Null)).collect())))
    }
}
