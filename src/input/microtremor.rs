//! A table of microtremor stations, each with the peak of its H/V ratio.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::{self, Quantity};

use super::fields::could_be;
use super::file_name;
use super::table::roles::{LAT, LON, NAME, VS};
use super::table::{Fields, Impossible, Role, Table};
use crate::messages::{Error, Result, Text, Warnings, text};

#[rustfmt::skip]
const F0: Role = Role { key: "f0", names: &[
    "f0", "fo", "f₀", "fg", "fp", "f dom", "dominant frequency", "frekuensi dominan", "predominant frequency", "frekuensi predominan",
    "natural frequency", "frekuensi natural", "frekuensi alami", "resonance frequency", "frekuensi resonansi",
    "peak frequency", "frequency", "frekuensi", "freq", "f",
] };
#[rustfmt::skip]
const T0: Role = Role { key: "t0", names: &[
    "t0", "t₀", "tg", "t dom", "t0 s", "t dom s", "dominant period", "periode dominan", "perioda dominan", "predominant period", "periode predominan",
    "period", "periode", "perioda", "to", "t",
] };
#[rustfmt::skip]
const A0: Role = Role { key: "a0", names: &[
    "a0", "ao", "a₀", "ag", "amplitude", "amplitudo", "amplification", "amplifikasi", "amplification factor",
    "faktor amplifikasi", "peak amplitude", "hvsr", "h v", "amp", "a",
] };
pub const ROLES: [&Role; 7] = [&LON, &LAT, &NAME, &F0, &T0, &A0, &VS];

/// A period and a frequency that are rounded to two digits may be so far from each other's inverse.
const ROUNDING: f64 = 0.1;
/// SESAME (2004) takes no lower peak as clear.
const CLEAR_PEAK: f64 = 2.0;

pub struct Station {
    pub name: String,
    pub place: LonLat,
    pub f0: f64,
    pub a0: Option<f64>,
    /// Of the sediment, in m/s.
    pub vs: Option<f64>,
}

/// `wants_vs` says whether a column of velocities would be used.
pub fn read(table: &Table, wants_vs: bool, warnings: &mut Warnings) -> Result<Vec<Station>> {
    let (places, file) = (table.places(warnings)?, file_name(table.path()));
    let mut column = |role: &Role, quantity: &Quantity| match table.find(role)? {
        Some(own) => table.amounts(own, quantity, table.unit_of(own, quantity), Impossible::Refuse(""), warnings),
        None => Ok(vec![None; table.len()]),
    };
    if table.look_for(&T0)?.is_none() {
        table.require(&F0)?;
    }
    let (f0s, t0s, a0s) = (column(&F0, &plausible::F0)?, column(&T0, &plausible::T0)?, column(&A0, &plausible::A0)?);
    let velocities = if wants_vs { column(&VS, &plausible::VS)? } else { vec![None; table.len()] };
    let names = table.find(&NAME).ok().flatten();
    let (mut stations, [mut skipped, mut odd, mut flat, mut lacking]) = (Vec::new(), <[Vec<usize>; 4]>::default());
    for row in 0..table.len() {
        let Some((place, f0)) = places[row].zip(f0s[row].or(t0s[row].map(f64::recip))) else {
            skipped.push(row);
            continue;
        };
        odd.extend(t0s[row].filter(|t0| (t0 * f0 - 1.0).abs() > ROUNDING).map(|_| row));
        flat.extend(a0s[row].filter(|a0| *a0 < CLEAR_PEAK).map(|_| row));
        lacking.extend(a0s[row].is_none().then_some(row));
        let name = names.map_or_else(|| (row + 1).to_string(), |column| table.cell(row, column).into());
        stations.push(Station { name, place, f0, a0: a0s[row], vs: velocities[row] });
    }
    if stations.is_empty() {
        return Err(Error::input("no row has both a place and an f0").remedy("check the table's columns"));
    }
    table.note_skipped(&skipped, &text!("a place or an f0", "lokasi atau f0"), warnings);
    let mut tell = |what: Text, rows: &[usize]| {
        let (count, Text { en, id }) = (rows.len(), table.list_rows(rows));
        if count > 0 {
            warnings.warn(Text::join([&Text::same(&file), &what, &text!("{count} ({en})", "{count} ({id})")], ": "));
        }
    };
    tell(text!("T0 is not 1 / f0, and f0 is used", "T0 bukan 1 / f0, dan yang dipakai f0"), &odd);
    let unclear = text!(
        "peaks of H/V below {CLEAR_PEAK} are not clear ones, but are used",
        "puncak H/V di bawah {CLEAR_PEAK} bukan puncak yang jelas, tetapi dipakai",
    );
    tell(unclear, &flat);
    if lacking.len() < stations.len() {
        tell(text!("stations with no amplitude give only f0", "titik tanpa amplitudo hanya memberi f0"), &lacking);
    }
    let outcome = text!("there is no map of Kg or of strain", "tidak ada peta Kg maupun regangan");
    table.warn_if_unfilled(&A0, outcome, &|cells| could_be(&plausible::A0, 1.5..=10.0, cells), warnings);
    table.give_account(warnings);
    Ok(stations)
}
