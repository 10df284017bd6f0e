//! The place that `--place` names.

use isoseis_core::internal::geo::LonLat;

use crate::input::attribute::number;
use crate::messages::{Error, Result};
use crate::output::products::towns;

const MOST_LISTED: usize = 8;

pub struct Place {
    pub name: String,
    pub centre: LonLat,
}

/// In lower case, with only its letters, and without accents on the commonest of them.
fn plain(name: &str) -> String {
    const ACCENTED: [(char, &str); 8] = [
        ('a', "áàâãäåā"),
        ('e', "éèêëē"),
        ('i', "íìîïīı"),
        ('o', "óòôõöøō"),
        ('u', "úùûüū"),
        ('c', "ç"),
        ('n', "ñ"),
        ('s', "şš"),
    ];
    let bare = |letter: char| ACCENTED.iter().find(|own| own.1.contains(letter)).map_or(letter, |own| own.0);
    let name = name.trim().to_lowercase();
    name.strip_prefix("kota ").unwrap_or(&name).chars().filter(|own| own.is_alphanumeric()).map(bare).collect()
}

impl Place {
    /// A town of the base map; or `LON,LAT`, which may follow a name and `@`.
    pub fn named(typed: &str) -> Result<Self> {
        let (name, position) = typed.rsplit_once('@').unwrap_or((typed, typed));
        if let Some((lon, lat)) = position.split_once(',').and_then(|(lon, lat)| number(lon).zip(number(lat))) {
            if lon.abs() > 180.0 || lat.abs() > 80.0 {
                return Err(Error::input(format!("`{position}` is not a place that can be mapped"))
                    .remedy("write the longitude first, as in 110.37,-7.8"));
            }
            return Ok(Self { name: name.trim().into(), centre: LonLat::new(lon, lat) });
        }
        let (wanted, all) = (plain(typed), || towns(geo::Rect::new((-180.0, -90.0), (180.0, 90.0))));
        let listed = |some: &[(LonLat, &str)]| -> String {
            some.iter()
                .take(MOST_LISTED)
                .map(|(at, name)| format!("\n    --place \"{name}@{},{}\"", at.lon, at.lat))
                .collect()
        };
        let same: Vec<_> = all().filter(|own| plain(own.1) == wanted).collect();
        match same[..] {
            [(centre, name)] => Ok(Self { name: name.into(), centre }),
            [] => {
                let likeness = |name: &str| match plain(name) {
                    own if wanted.len() > 3 && own.contains(&wanted) => 1.0,
                    own => strsim::normalized_damerau_levenshtein(&own, &wanted),
                };
                let mut alike: Vec<_> = all().map(|own| (likeness(own.1), own)).collect();
                alike.sort_by(|a, b| b.0.total_cmp(&a.0));
                let towns = listed(&alike.into_iter().take(5).map(|own| own.1).collect::<Vec<_>>());
                Err(Error::input(format!("no town on the base map is named `{typed}`")).remedy(crate::messages::text!(
                    "give any place as \"NAME@LON,LAT\", or one of these:{towns}",
                    "berikan tempat apa pun sebagai \"NAMA@BUJUR,LINTANG\", atau salah satu dari ini:{towns}"
                )))
            }
            _ => {
                let towns = listed(&same);
                Err(Error::input(format!("several towns are named `{typed}`"))
                    .remedy(crate::messages::text!("give one of these:{towns}", "pilih salah satu dari ini:{towns}")))
            }
        }
    }
}
