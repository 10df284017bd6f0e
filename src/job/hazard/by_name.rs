//! Values that may differ by region or by measure.

use isoseis_core::internal::imt::Imt;

use crate::input::document::Key;
use crate::messages::Result;

/// One value for all, or a table of them with an optional `default`.
#[derive(Clone)]
pub struct ByName<T>(pub Vec<(String, T)>);

impl<T> ByName<T> {
    pub fn parse(key: &Key, name: impl Fn(&str) -> Result<String>, read: impl Fn(&Key) -> Result<T>) -> Result<Self> {
        let entries = if key.value().is_object() { key.entries()? } else { vec![("default".into(), key.clone())] };
        let entry = |(typed, key): (String, Key)| {
            Ok((if typed == "default" { typed } else { name(&typed).map_err(|error| key.blame(error))? }, read(&key)?))
        };
        entries.into_iter().map(entry).collect::<Result<_>>().map(Self)
    }

    pub fn get(&self, name: &str) -> Option<&T> {
        [name, "default"].iter().find_map(|name| self.0.iter().rfind(|(own, _)| own == name)).map(|(_, value)| value)
    }
}

/// Of shaking, rising, for each measure.
pub fn levels(key: &Key, most: usize) -> Result<ByName<Vec<f64>>> {
    let own = |key: &Key| {
        let mut levels = key.list(|level| level.number_in(1e-9..=1e4, "a level of shaking"))?;
        levels.sort_by(f64::total_cmp);
        levels.dedup();
        Some(levels)
            .filter(|levels| levels.len() <= most)
            .ok_or_else(|| key.error(format!("there are more than {most} levels")).remedy("give fewer"))
    };
    ByName::parse(key, |name| Ok(name.parse::<Imt>()?.to_string()), own)
}
