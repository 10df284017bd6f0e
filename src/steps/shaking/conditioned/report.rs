//! What conditioning has to show: the bias, the errors with and without it, and every observation.

use isoseis_core::internal::conditioning::{CITATIONS, correlation_km};
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::imt::Imt;
use serde_json::{Map, json};

use super::evidence::{Evidence, Item};
use crate::input::shakemap::stations::Station;
use crate::messages::{Text, numbers, significant, text};
use crate::results::{Axis, Cell, Chart, Mark, Overlay, Role, Series, StepResults, Table};

pub fn results(
    stations: &[Station],
    evidence: &[&Evidence],
    (relation, vs30_clustering): (Gmice, bool),
    epicentre: LonLat,
) -> StepResults {
    let range =
        |own: &&Evidence| format!("{} km ({})", significant(correlation_km(own.imt, vs30_clustering), 3), own.imt);
    let (ranges, paper) = (evidence.iter().map(range).collect::<Vec<_>>().join(", "), relation.short_name());
    let mut method = vec![text!(
        "The maps are conditioned on the observations. Residuals share a bias of the whole event, and are correlated as exp(-3 h / b), where b is {ranges}. Sigma is what remains uncertain.",
        "Peta dikondisikan pada pengamatan. Residual memiliki bias bersama untuk seluruh gempa, dan berkorelasi menurut exp(-3 h / b), dengan b sebesar {ranges}. Sigma adalah ketidakpastian yang tersisa.",
    )];
    if evidence.iter().any(|own| own.fields.len() > 1) {
        method.push(text!(
            "Each model is conditioned by itself, and the bias that is shown is their mean.",
            "Tiap model dikondisikan sendiri-sendiri, dan bias yang ditampilkan adalah rata-ratanya.",
        ));
    }
    let mut citations: Vec<String> = CITATIONS.map(String::from).into();
    if evidence.iter().any(|own| own.items.iter().any(|item| item.source != own.imt)) {
        method.push(text!(
            "Intensity and ground motion are converted after {paper}, whose scatter lessens those observations' weight.",
            "Intensitas dan gerakan tanah dikonversi menurut {paper}, yang sebarannya mengurangi bobot pengamatan itu.",
        ));
        citations.push(relation.citation().into());
    }
    let (summary, fitted) = summary(evidence);
    StepResults {
        method: vec![Text::join(&method, " ")],
        citations,
        overlays: vec![overlay(stations, evidence)],
        tables: vec![summary, listing(stations, evidence, epicentre)],
        charts: evidence.iter().map(|own| chart(stations, own, epicentre)).collect(),
        fitted: Map::from_iter([("conditioning".into(), fitted.into())]),
        ..StepResults::default()
    }
}

fn summary(evidence: &[&Evidence]) -> (Table, Map<String, serde_json::Value>) {
    let columns = [
        ("measure", text!("Measure", "Besaran")),
        ("used", text!("Used", "Dipakai")),
        ("outliers", text!("Outliers", "Pencilan")),
        ("bias", text!("Event's bias", "Bias gempa")),
        ("bias_sigma", text!("Its sigma", "Sigmanya")),
        ("rmse_unconditioned", text!("RMSE of the models alone", "RMSE model saja")),
        ("rmse_leave_one_out", text!("RMSE conditioned, leaving one out", "RMSE terkondisi, validasi silang")),
    ];
    let (mut rows, mut fitted) = (Vec::new(), Map::new());
    for own in evidence {
        let (used, outliers) = (own.used().count(), own.items.iter().filter(|item| item.is_outlier).count());
        let rms = |of: fn(&Item) -> f64| (own.used().map(|item| of(item).powi(2)).sum::<f64>() / used as f64).sqrt();
        let (bias, sigma) = own.bias();
        let figures =
            [bias, sigma, rms(|item| item.residual.value), rms(|item| item.left_out_error.unwrap_or_default())];
        let counts = [Cell::Name(own.imt.to_string()), used.into(), outliers.into()];
        rows.push(counts.into_iter().chain(figures.map(rounded)).collect());
        let values = [json!(used), json!(outliers)].into_iter().chain(figures.map(Into::into));
        let named: Map<_, _> = columns[1..].iter().map(|(name, _)| name.to_string()).zip(values).collect();
        fitted.insert(own.imt.layer_name(), named.into());
    }
    let title = text!(
        "Bias and errors, in ln units or degrees of intensity",
        "Bias dan galat, dalam satuan ln atau derajat intensitas",
    );
    let columns = columns.map(|(name, heading)| (name.into(), heading)).into();
    (Table { title: Some(title), file: Some("conditioning.csv".into()), columns, rows }, fitted)
}

fn rounded(value: f64) -> Cell {
    numbers::rounded(value, 5).into()
}

fn level(imt: Imt, mean: f64) -> Cell {
    rounded(if imt.is_logarithmic() { mean.exp() } else { mean })
}

fn listing(stations: &[Station], evidence: &[&Evidence], epicentre: LonLat) -> Table {
    let headers = "name lon lat distance_km vs30 measure source observed own_sigma predicted residual leave_one_out \
        outlier used in_bias";
    let row = |imt: Imt, item: &Item| {
        let (station, observed) = (&stations[item.station], item.predicted + item.residual.value);
        vec![
            station.name.as_str().into(),
            station.place.lon.into(),
            station.place.lat.into(),
            rounded(station.place.distance_km(epicentre)),
            station.vs30.map(rounded).into(),
            Cell::Name(imt.to_string()),
            Cell::Name(item.source.to_string()),
            level(imt, observed),
            rounded(item.residual.own_sigma),
            level(imt, item.predicted),
            rounded(item.residual.value),
            item.left_out_error.map(|error| level(imt, observed - error)).into(),
            usize::from(item.is_outlier).into(),
            usize::from(item.left_out_error.is_some()).into(),
            usize::from(item.left_out_error.is_some() && item.drives_bias).into(),
        ]
    };
    let rows = evidence.iter().flat_map(|own| own.items.iter().map(|item| row(own.imt, item)));
    Table::file("residuals.csv", &headers.split_whitespace().collect::<Vec<_>>(), rows.collect())
}

fn overlay(stations: &[Station], evidence: &[&Evidence]) -> Overlay {
    let feature = |(at, station): (usize, &Station)| {
        let find = |own: &'_ Evidence| own.items.binary_search_by_key(&at, |item| item.station).ok();
        let items: Vec<Option<&Item>> = evidence.iter().map(|own| find(own).map(|found| &own.items[found])).collect();
        let is_outlier = items.iter().flatten().map(|item| item.is_outlier).max()?;
        let values = evidence
            .iter()
            .zip(items)
            .map(|(own, item)| item.map(|item| level(own.imt, item.predicted + item.residual.value)).into());
        let cells = [station.name.as_str().into(), usize::from(is_outlier).into()].into_iter().chain(values);
        Some((geo::Point::new(station.place.lon, station.place.lat).into(), cells.collect()))
    };
    let imts = evidence.iter().map(|own| own.imt.layer_name());
    Overlay {
        name: "observations".into(),
        title: text!("Observations", "Pengamatan"),
        role: Role::Stations,
        fields: ["name".into(), "outlier".into()].into_iter().chain(imts).collect(),
        features: stations.iter().enumerate().filter_map(feature).collect(),
    }
}

fn chart(stations: &[Station], evidence: &Evidence, epicentre: LonLat) -> Chart {
    let (imt, bias) = (evidence.imt, evidence.bias().0);
    let km = |item: &Item| stations[item.station].place.distance_km(epicentre).max(0.1);
    let group = |item: &Item| if item.is_outlier { 2 } else { usize::from(item.source != imt) };
    let labels = [text!("Observed", "Teramati"), text!("Converted", "Hasil konversi"), text!("Outlier", "Pencilan")];
    let dots = |(colour, label): (usize, Text)| {
        let own = evidence.items.iter().filter(|item| group(item) == colour);
        Series { label, mark: Mark::Points, colour, points: own.map(|item| (km(item), item.residual.value)).collect() }
    };
    let mut series: Vec<Series> = labels.into_iter().enumerate().map(dots).filter(|s| !s.points.is_empty()).collect();
    let ends = [f64::min, f64::max].map(|pick| (evidence.items.iter().map(km).reduce(pick).unwrap_or(1.0), bias));
    series.push(Series {
        label: text!("Event's bias", "Bias gempa"),
        mark: Mark::Dashed,
        colour: 3,
        points: ends.into(),
    });
    let y = match imt.is_logarithmic() {
        true => text!("ln (observed / predicted)", "ln (teramati / prediksi)"),
        false => text!("Observed less predicted", "Teramati dikurangi prediksi"),
    };
    Chart {
        title: text!("Residuals of {imt} before conditioning", "Residual {imt} sebelum pengondisian"),
        x: Axis::logarithmic(text!("Epicentral distance (km)", "Jarak episentral (km)")),
        y: Axis::linear(y),
        series,
    }
}
