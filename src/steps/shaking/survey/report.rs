//! Widodo's tables and relations, for the user's survey.

use isoseis_core::internal::survey::{Bound, Exponential, WIDODO};
use serde_json::{Map, Value, json};

use super::calibrated::Calibrated;
use super::{Law, Survey, charts};
use crate::messages::numbers::rounded;
use crate::messages::{Text, counted, significant, text};
use crate::results::{Cell, Overlay, Role, StepResults, Table};
use crate::steps::shaking::method::{basis, models_sentence};
use crate::steps::step::Step;

fn figure(value: f64) -> Cell {
    rounded(value, 5).into()
}

fn table(title: Text, file: &str, columns: Vec<(&str, Text)>, rows: Vec<Vec<Cell>>) -> Table {
    let columns = columns.into_iter().map(|(name, heading)| (name.into(), heading)).collect();
    Table { title: Some(title), file: Some(file.into()), columns, rows }
}

pub fn results(survey: &Survey) -> StepResults {
    let (count, points) = (survey.points.len(), counted(survey.points.len() as u64, "point"));
    let mut results = StepResults {
        headline: Some(text!("Intensity survey of {points}", "Survei intensitas di {count} titik")),
        method: method(survey),
        citations: vec![WIDODO.into()],
        charts: charts::all(survey),
        fitted: Map::from_iter([("survey".into(), fitted(survey))]),
        ..StepResults::default()
    };
    results.basis.is_surveyed = true;
    let Text { en, id } = survey.surfaces[0].by();
    results.basis.origin =
        Some(text!("from felt intensities, interpolated {en}", "dari survei intensitas, diinterpolasi {id}"));
    match survey.laws[0].1 {
        Law::Inverse(relation) => {
            results.citations.push(relation.citation().into());
            results.basis.relation = Some(relation);
        }
        Law::Exponential(own) => results.basis.own_pga = Some(own),
    }
    let (listing, overlay) = listing(survey);
    results.overlays.push(overlay);
    if let Some((calibrated, (attenuation, _))) = survey.calibrated.as_ref().zip(survey.attenuation) {
        results.basis.append(basis([&calibrated.logic_tree]));
        results.citations.extend(calibrated.logic_tree.citations());
        results.tables.extend([controls(calibrated, attenuation), relations(survey, calibrated)]);
        results.overlays.extend(stations(calibrated));
    }
    results.tables.push(listing);
    results
}

fn method(survey: &Survey) -> Vec<Text> {
    let spelt = |own: Exponential| format!("{} exp({} I)", significant(own.factor, 4), significant(own.rate, 4));
    let mut sentences = Vec::new();
    if let Some((Exponential { factor, rate }, r2)) = survey.attenuation {
        let [a, b, lon, lat] = [(factor, 4), (-rate, 3), (survey.centre.lon, 6), (survey.centre.lat, 5)]
            .map(|(v, digits)| significant(v, digits));
        let Text { en, id } = r2.map_or(text!("as given", "sesuai masukan"), |r2| Text::same(format!("R² {r2:.2}")));
        sentences.push(text!(
            "Intensity falls as I = {a} exp(-{b} R) ({en}), with R in km from longitude {lon}, latitude {lat}.",
            "Intensitas meluruh menurut I = {a} exp(-{b} R) ({id}), dengan R dalam km dari bujur {lon}, lintang {lat}.",
        ));
    }
    if let Some(calibrated) = &survey.calibrated {
        let magnitude = calibrated.magnitude;
        sentences.push(text!(
            "Each model, for Mw {magnitude}, is shifted to the control stations and paired with that intensity along R. That gives its local relation, and from it G-1.",
            "Tiap model, untuk Mw {magnitude}, digeser ke stasiun kontrol dan dipasangkan dengan intensitas itu sepanjang R. Hasilnya hubungan lokal, lalu G-1.",
        ));
        sentences.push(models_sentence(&calibrated.logic_tree));
    }
    let law = survey.laws[0].1;
    let relation = match law {
        Law::Exponential(own) if survey.is_preset => format!("PGA = {} g (Widodo 2018, G-1)", spelt(own)),
        Law::Exponential(own) => format!("PGA = {} g (G-1)", spelt(own)),
        Law::Inverse(relation) => relation.short_name().into(),
    };
    sentences.push(text!(
        "Each point's intensity is converted by {relation}, and the PGAs are then interpolated as the intensities are.",
        "Intensitas tiap titik dikonversi dengan {relation}, lalu PGA diinterpolasi seperti intensitasnya.",
    ));
    sentences.extend(survey.g2(law).map(|(own, _)| spelt(own)).map(|g2| {
        text!(
            "Against the intensity of the attenuation, they follow PGA = {g2} g (G-2).",
            "Terhadap intensitas dari atenuasi, nilainya mengikuti PGA = {g2} g (G-2).",
        )
    }));
    vec![Text::join(&sentences, " ")]
}

fn fitted(survey: &Survey) -> Value {
    let pair = |own: Exponential| json!({ "alpha": own.factor, "beta": own.rate });
    let mut fitted = json!({
        "points": survey.points.len(),
        "centre": [survey.centre.lon, survey.centre.lat],
        "attenuation": survey.attenuation.map(|(own, r2)| json!({ "a": own.factor, "b": -own.rate, "r2": r2 })),
    });
    for (layer, &(_, law)) in survey.layers().iter().skip(1).zip(&survey.laws) {
        let g1 = if let Law::Exponential(own) = law { Some(pair(own)) } else { None };
        fitted[&layer.name] = json!({ "g1": g1, "g2": survey.g2(law).map(|(own, _)| pair(own)) });
    }
    fitted
}

/// Every point with its PGA, as a table and as a layer.
fn listing(survey: &Survey) -> (Table, Overlay) {
    let layers = survey.layers().into_iter().map(|layer| layer.name);
    let fields: Vec<String> = ["name".into()].into_iter().chain(layers).collect();
    let (mut rows, mut features) = (Vec::new(), Vec::new());
    for point in &survey.points {
        let pgas = survey.laws.iter().map(|(_, law)| figure(law.pga(point.mmi)));
        let cells: Vec<Cell> = [point.name.as_str().into(), point.mmi.into()].into_iter().chain(pgas).collect();
        let expected = survey.attenuation.map(|(own, _)| figure(own.at(point.km))).into();
        rows.push([&cells[..], &[point.place.lon.into(), point.place.lat.into(), figure(point.km), expected]].concat());
        features.push((geo::Point::new(point.place.lon, point.place.lat).into(), cells));
    }
    let headers = fields.iter().map(String::as_str).chain(["lon", "lat", "distance_km", "mmi_fitted"]);
    let listing = Table::file("survey_points.csv", &headers.collect::<Vec<_>>(), rows);
    let title = text!("Survey points", "Titik survei");
    (listing, Overlay { name: "survey_points".into(), title, role: Role::Points, fields, features })
}

fn stations(calibrated: &Calibrated) -> Option<Overlay> {
    let feature =
        |(control, place): (&isoseis_core::internal::survey::Control, &Option<isoseis_core::internal::geo::LonLat>)| {
            let point = place.map(|place| geo::Point::new(place.lon, place.lat))?;
            Some((point.into(), vec![control.name.as_str().into(), control.pga[0].into()]))
        };
    let features: Vec<_> = calibrated.controls.iter().zip(&calibrated.places).filter_map(feature).collect();
    let (name, title) = ("control_stations".into(), text!("Control stations", "Stasiun kontrol"));
    (!features.is_empty()).then(|| Overlay {
        name,
        title,
        role: Role::Stations,
        fields: vec!["name".into(), "pga".into()],
        features,
    })
}

/// His tables 1 and 2.
fn controls(calibrated: &Calibrated, attenuation: Exponential) -> Table {
    let mut rows = Vec::new();
    for (bound, all) in &calibrated.bounds {
        for (branch, own) in calibrated.logic_tree.branches.iter().zip(all) {
            for (control, initial) in calibrated.controls.iter().zip(&own.initial) {
                let names = [
                    bound_words(*bound).into(),
                    branch.model.description().name.as_str().into(),
                    control.name.as_str().into(),
                ];
                let (target, last) = (control.pga[*bound as usize], own.g1.0.at(attenuation.at(control.distance_km)));
                let pgas = [figure(control.distance_km), target.into(), figure(*initial), figure(last)];
                rows.push(names.into_iter().chain(pgas).collect());
            }
        }
    }
    let columns = vec![
        ("bound", text!("PGA", "PGA")),
        ("model", text!("Model", "Model")),
        ("station", text!("Station", "Stasiun")),
        ("distance_km", Text::same("R (km)")),
        ("target", text!("Target (g)", "Sasaran (g)")),
        ("initial", text!("Initial: shifted model", "Awal: model digeser")),
        ("final", text!("Final: by G-1", "Akhir: menurut G-1")),
    ];
    table(text!("PGA at the control stations", "PGA di stasiun kontrol"), "survey_controls.csv", columns, rows)
}

/// His equations 2, 3 and 6.
fn relations(survey: &Survey, calibrated: &Calibrated) -> Table {
    let mut rows = Vec::new();
    for (bound, all) in &calibrated.bounds {
        for (branch, own) in calibrated.logic_tree.branches.iter().zip(all) {
            let mut cells =
                vec![bound_words(*bound).into(), branch.model.description().name.as_str().into(), figure(own.shift)];
            for relation in [Some(own.local), Some(own.g1), survey.g2(Law::Exponential(own.g1.0))] {
                cells.extend(relation.map_or([f64::NAN; 2], |(own, _)| [own.factor, own.rate]).map(figure));
            }
            rows.push(cells);
        }
    }
    let columns = vec![
        ("bound", text!("PGA", "PGA")),
        ("model", text!("Model", "Model")),
        ("shift", text!("Shift of ln PGA", "Geseran ln PGA")),
        ("local_c", text!("Local c", "Lokal c")),
        ("local_d", text!("Local d", "Lokal d")),
        ("g1_alpha", Text::same("G-1 α")),
        ("g1_beta", Text::same("G-1 β")),
        ("g2_alpha", Text::same("G-2 α")),
        ("g2_beta", Text::same("G-2 β")),
    ];
    let title = text!(
        "Relations: local, ln PGA = c exp(d I) in gal; G-1 and G-2, PGA = α exp(β I) in g",
        "Hubungan: lokal, ln PGA = c exp(d I) dalam gal; G-1 dan G-2, PGA = α exp(β I) dalam g",
    );
    table(title, "survey_relations.csv", columns, rows)
}

pub fn bound_words(bound: Bound) -> Text {
    match bound {
        Bound::Middle => text!("middle value", "nilai tengah"),
        Bound::Lower => text!("lower bound", "batas bawah"),
        Bound::Upper => text!("upper bound", "batas atas"),
    }
}
