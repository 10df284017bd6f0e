//! What the report says of a microzonation.

use isoseis_core::internal::site::microtremor::{Thickness, kg};

use super::Microzonation;
use crate::input::microtremor::Station;
use crate::job::microtremor::Sediment;
use crate::messages::{Text, counted, text};
use crate::results::{Cell, Overlay, Role, StepResults, Table};
use crate::site_model::Microtremor;

const NAKAMURA: &str = "Nakamura, Y. (1997). Seismic vulnerability indices for ground and structures using microtremor. \
    World Congress on Railway Research, Florence.";
const PAPERS: [&str; 2] = [
    "Ibs-von Seht, M. and Wohlenberg, J. (1999). Microtremor measurements used to map thickness of soft sediments. \
    Bulletin of the Seismological Society of America 89(1), 250-259.",
    "Parolai, S., Bormann, P. and Milkereit, C. (2002). New relationships between Vs, thickness of sediments, and resonance \
    frequency calculated by the H/V ratio of seismic noise for the Cologne area (Germany). Bulletin of the Seismological \
    Society of America 92(6), 2521-2527.",
];

pub fn results(step: &Microzonation) -> StepResults {
    let Microtremor { file, stations, f0, a0, vs } = &*step.survey;
    let (count, points, Text { en: by, id: dengan }) =
        (stations.len(), counted(stations.len() as u64, "station"), f0.by());
    let mut results = StepResults::default();
    let mut sentences = vec![text!(
        "The ground's dominant frequency f0 is that of the peak of H/V at {points} in `{file}`. The other maps follow from it cell by cell.",
        "Frekuensi dominan tanah f0 adalah frekuensi puncak H/V pada {count} titik dalam `{file}`. Peta lainnya dihitung darinya sel demi sel.",
    )];
    sentences.push(match step.sediment {
        Some(Sediment::Relation(own @ Thickness { a, b })) => {
            let paper = Thickness::NAMES.iter().zip(PAPERS).find(|((_, named), _)| *named == own);
            results.citations.extend(paper.map(|(_, paper)| paper.into()));
            text!("The sediment is {a} f0^{b} m thick.", "Ketebalan sedimen adalah {a} f0^{b} m.")
        }
        Some(Sediment::Vs30) => {
            text!("The sediment is Vs30 / (4 f0) thick.", "Ketebalan sedimen adalah Vs30 / (4 f0).")
        }
        None => text!("The sediment is Vs / (4 f0) thick.", "Ketebalan sedimen adalah Vs / (4 f0)."),
    });
    if a0.is_some() {
        results.citations.push(NAKAMURA.into());
        sentences.push(text!(
            "With the peak's amplitude A0, Kg is A0² / f0, in 1e-6 s²/cm.",
            "Dengan amplitudo puncak A0, Kg adalah A0² / f0, dalam 1e-6 s²/cm.",
        ));
    }
    if !step.bedrock.layers.is_empty() {
        let velocity = step.bedrock_vs;
        sentences.push(text!(
            "The shear strain is Kg × 1e-6 × the bedrock's PGA in gal × 600 / Vb, where Vb is {velocity} m/s.",
            "Regangan geser adalah Kg × 1e-6 × PGA batuan dasar dalam gal × 600 / Vb, dengan Vb {velocity} m/s.",
        ));
        sentences.extend(step.bedrock.includes_soil.then(|| {
            text!(
                "The job's PGA already includes the soil, so the bedrock's is that over A0.",
                "PGA pekerjaan ini sudah mencakup efek tanah, sehingga PGA batuan dasar adalah nilai itu dibagi A0.",
            )
        }));
    }
    results.method.push(Text::join(&sentences, " "));
    results.basis.microtremor = Some(text!(
        "microtremors in `{file}`, interpolated {by}",
        "mikrotremor dalam `{file}`, diinterpolasi {dengan}"
    ));
    let table = table(stations);
    results.overlays.push(Overlay::of_table("microtremor", Role::Stations, &table, step.survey.places()));
    results.tables.push(table);
    [f0].into_iter().chain(a0).chain(vs).for_each(|own| results.append(own.results()));
    results
}

fn table(stations: &[Station]) -> Table {
    let columns = [
        ("name", text!("Station", "Titik")),
        ("lon", text!("Longitude", "Bujur")),
        ("lat", text!("Latitude", "Lintang")),
        ("f0", Text::same("f0 (Hz)")),
        ("t0", Text::same("T0 (s)")),
        ("a0", Text::same("A0")),
        ("kg", Text::same("Kg")),
    ];
    let row = |Station { name, place, f0, a0, .. }: &Station| {
        let (f0, a0) = (*f0 as f32, a0.map(|own| own as f32));
        let own = [Some(f0), Some(f0.recip()), a0, a0.map(|a0| kg(f0, a0))].map(Cell::from);
        [name.as_str().into(), place.lon.into(), place.lat.into()].into_iter().chain(own).collect()
    };
    Table {
        title: Some(text!("Microtremor stations", "Titik pengukuran mikrotremor")),
        file: Some("microtremor.csv".into()),
        columns: columns.map(|(header, heading)| (header.into(), heading)).into(),
        rows: stations.iter().map(row).collect(),
    }
}
