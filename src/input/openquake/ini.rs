//! `job.ini`: keys and values under headings that mean nothing.

use std::path::Path;

use isoseis_core::internal::geo::LonLat;
use serde_json::Value;

use crate::messages::{Error, Place, Result};

#[derive(Clone, Debug)]
pub struct Setting {
    /// In lower case.
    pub key: String,
    pub text: String,
    pub place: Place,
}

/// The settings that have a value, in their order.
#[derive(Debug, Default)]
pub struct Ini(pub Vec<Setting>);

impl Ini {
    pub fn parse(path: &Path, text: &str) -> Result<Self> {
        let (mut settings, mut section, mut open_indent) = (Vec::<Setting>::new(), String::new(), None);
        for (index, line) in text.lines().enumerate() {
            let (typed, indent) = (line.trim(), line.chars().take_while(|c| c.is_whitespace()).count());
            let place = || Place { excerpt: Some(typed.into()), ..Place::line(path, index + 1) };
            if typed.is_empty() || typed.starts_with(['#', ';']) {
                continue;
            }
            if let Some(last) = settings.last_mut().filter(|_| open_indent.is_some_and(|open| indent > open)) {
                last.text += "\n";
                last.text += typed;
            } else if let Some((name, _)) = typed.strip_prefix('[').and_then(|rest| rest.split_once(']')) {
                (section, open_indent) = (name.trim().to_lowercase(), None);
            } else if let Some((key, value)) = typed.split_once(['=', ':']).filter(|(key, _)| !key.is_empty()) {
                // The one heading with a meaning: it gives a table of distances to each region.
                let is_table = section == "reqv" && value.contains(".hdf5");
                let key = if is_table { format!("reqv {key}") } else { key.into() };
                settings.push(Setting { key: key.trim().to_lowercase(), text: value.into(), place: place() });
                open_indent = Some(indent);
            } else {
                return Err(Error::input("the line is neither a setting nor a heading")
                    .at(place())
                    .remedy("write `key = value`, and indent the lines that continue a value"));
            }
        }
        settings.iter_mut().for_each(Setting::tidy);
        settings.retain(|setting| !setting.text.is_empty());
        let mut seen = std::collections::HashMap::new();
        for setting in &settings {
            if let Some(first) = seen.insert(&setting.key, setting).filter(|first| first.text != setting.text) {
                return Err(setting.error("has two different values").at(first.place.clone()).remedy("remove one"));
            }
        }
        Ok(Self(settings))
    }

    pub fn get(&self, key: &str) -> Option<&Setting> {
        self.0.iter().find(|setting| setting.key == key)
    }

    /// An empty text removes the setting.
    pub fn set(&mut self, setting: Setting) {
        self.0.retain(|known| known.key != setting.key);
        self.0.extend(Some(setting).filter(|setting| !setting.text.is_empty()));
    }
}

impl Setting {
    /// Takes from a plain value the comment after it and the quotes round it. A description keeps them.
    fn tidy(&mut self) {
        let mut text = self.text.as_str();
        if self.key != "description" && !text.contains(['\n', '[', '{']) {
            text =
                [" # ", " ; ", "\t# ", "\t; "].iter().fold(text, |text, mark| text.split(mark).next().unwrap_or(text));
            let within =
                |quote: char| text.trim().strip_prefix(quote)?.strip_suffix(quote).filter(|t| !t.contains(quote));
            text = within('"').or(within('\'')).unwrap_or(text);
        }
        self.text = text.trim().into();
    }

    /// `fault` follows the key: "is not a number".
    pub fn error(&self, fault: &str) -> Error {
        Error::input(format!("`{}` {fault}", self.key)).at(self.place.clone())
    }

    pub fn literal(&self) -> Result<Value> {
        super::literal::parse(&self.text).map_err(|cause| {
            self.error(&format!("cannot be read: {cause}"))
                .remedy("write a number, [a, list] or {\"name\": value}, with a point as the decimal mark")
        })
    }

    pub fn number(&self) -> Result<f64> {
        self.literal()?.as_f64().ok_or_else(|| self.error("is not a number").remedy("give one, without quotes"))
    }

    /// Parted by spaces or commas, with or without brackets.
    pub fn numbers(&self) -> Result<Vec<f64>> {
        let items = self.text.split(|c: char| c.is_whitespace() || ",[]".contains(c)).filter(|item| !item.is_empty());
        items.map(|item| self.one_number(item)).collect()
    }

    /// Groups of numbers between commas, as in `110 -7, 111 -8`.
    pub fn groups(&self) -> Result<Vec<Vec<f64>>> {
        let group = |group: &str| group.split_whitespace().map(|item| self.one_number(item)).collect();
        self.text.split(',').filter(|group| !group.trim().is_empty()).map(group).collect()
    }

    /// Longitudes and latitudes, and the depths of those that have one.
    pub fn places(&self) -> Result<(Vec<LonLat>, Vec<f64>)> {
        let wrong = || {
            self.error("is not a list of places").remedy(
                "write a longitude, a space and a latitude, with a comma before the next: 110.4 -7.8, 110.5 -7.9",
            )
        };
        let (mut places, mut depths) = (Vec::new(), Vec::new());
        for group in self.groups()? {
            match group[..] {
                [lon, lat] | [lon, lat, _] if (-180.0..=360.0).contains(&lon) && lat.abs() <= 90.0 => {
                    places.push(LonLat::new(lon, lat))
                }
                _ => return Err(wrong()),
            }
            depths.extend(group.get(2));
        }
        if places.is_empty() { Err(wrong()) } else { Ok((places, depths)) }
    }

    fn one_number(&self, item: &str) -> Result<f64> {
        let wrong = || self.error(&format!("holds `{item}`, which is not a number")).remedy("correct or remove it");
        item.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(wrong)
    }

    /// Whether it says no, none or zero.
    pub fn is_off(&self) -> bool {
        ["false", "no", "none", "{}", "[]", "()"].contains(&self.text.to_lowercase().as_str())
            || self.text.parse() == Ok(0.0)
    }
}
