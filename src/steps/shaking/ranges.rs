//! Counts the sites at which a model is used outside what it was made for, and says what to do about it.

use isoseis_core::internal::gmm::Description;
use isoseis_core::internal::params::{GmmColumns, Param};
use isoseis_core::internal::plausible::{DEEPEST_MODELLED_KM, outside};
use isoseis_core::internal::wording::span;

use crate::messages::{Advice, Tally, Text, text};

/// For one earthquake. The sites must have the model's own distance.
pub fn count(about: &Description, mag: f64, sites: &GmmColumns, tally: &mut Tally) {
    if !about.magnitudes.contains(&mag) {
        tally.blame(&format!("Mw {mag}"), sites.vs30.len(), || magnitude_warning(about));
    }
    tally.add(outside(about.own_distances(sites), &about.distances_km), || distance_warning(about));
    count_vs30(about, sites.vs30, tally);
}

pub fn count_vs30(about: &Description, vs30: &[f32], tally: &mut Tally) {
    let count = if about.needs.contains(&Param::Vs30) { outside(vs30, &about.vs30s) } else { 0 };
    tally.add(count, || advice(about, text!("Vs30", "Vs30-nya"), span(&about.vs30s) + " m/s"));
}

pub fn magnitude_warning(about: &Description) -> Advice {
    advice(about, text!("magnitude", "magnitudonya"), span(&about.magnitudes))
}

pub fn distance_warning(about: &Description) -> Advice {
    advice(about, text!("distance", "jaraknya"), span(&about.distances_km) + " km")
}

pub fn too_deep() -> Advice {
    let clause = text!(
        "no model has records of earthquakes deeper than {DEEPEST_MODELLED_KM} km",
        "tidak ada model yang memiliki rekaman gempa lebih dalam dari {DEEPEST_MODELLED_KM} km",
    );
    Advice { clause, remedy: Some(text!("take their shaking as a guess", "anggaplah guncangannya sebagai dugaan")) }
}

/// For a job that has a key which leaves out what is beyond the range.
pub fn or_limit(advice: Advice, keys: &[&str]) -> Advice {
    let (keys, kunci) = (keys.join("` or `"), keys.join("` atau `"));
    let Text { en, id } = advice.remedy.unwrap_or_default();
    Advice {
        remedy: Some(text!(
            "set `{keys}` to leave that out, or {en}",
            "atur `{kunci}` agar itu tidak dipakai, atau {id}"
        )),
        ..advice
    }
}

fn advice(about: &Description, Text { en, id }: Text, range: String) -> Advice {
    let name = &about.name;
    Advice {
        clause: text!(
            "{name} is used outside its range of {en} ({range})",
            "{name} dipakai di luar rentang {id} ({range})"
        ),
        remedy: Some(text!(
            "choose a model that covers it from `isoseis models`",
            "pilih model yang mencakupnya dari `isoseis models`"
        )),
    }
}

/// For a user's formula that takes the logarithm of zero, say.
pub fn no_number() -> Text {
    text!(
        "a model gives no finite number, so the result is nodata",
        "model tidak memberikan bilangan berhingga, sehingga hasilnya kosong"
    )
}
