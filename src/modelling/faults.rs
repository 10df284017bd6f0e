//! A layer of faults as databases have them, completed into sources.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use isoseis_core::internal::geo::length_km;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::rupture::Surface;
use isoseis_core::internal::seismicity::fault_length::{Kind, STRASSER, WELLS_COPPERSMITH, relations};
use isoseis_core::internal::seismicity::model::REACH_KM;
use isoseis_core::internal::source::{RuptureScaling, SourceGeometry};

use crate::grid::{Bounds, Crs};
use crate::input::fault_kind::Style;
use crate::input::fields::{Column, Fields};
use crate::input::layers::read_layer;
use crate::input::sources::{self, ATTRIBUTES, SourceOptions, read_sources};
use crate::input::table::{TableOptions, is_missing};
use crate::input::vector::{Feature, Part, VectorLayer};
use crate::input::{attribute, file_name};
use crate::messages::numbers::{decimals, rounded};
use crate::messages::{Result, Text, Warnings, text};
use crate::output::sources::{SourceLayer, geometry};
use crate::results::Cell;

/// Smaller earthquakes are left to the background, unless a fault says otherwise.
pub const MMIN: f64 = 6.5;
/// PuSGeN's names, as a shapefile has cut them. The slip rate is in mm a year.
const PUSGEN: [(&str, &[&str]); 3] =
    [("slip_rate", &["Sliprate_m", "Sliprate_1"]), ("mmax", &["Mmax_d"]), ("name", &["Fault_Name", "Fault"])];
const SEGMENTS: [&str; 4] = ["segment", "segmen", "segment_name", "seg_name"];

pub struct Fault {
    pub name: String,
    pub surfaces: Vec<Surface>,
    pub mmin: f64,
    pub mmax: f64,
    /// Events a year.
    pub rate: f64,
    /// The names of the attributes that it lacked.
    pub assumed: Vec<&'static str>,
    feature: Feature,
    values: Values,
}

impl Fault {
    pub fn is_interface(&self) -> bool {
        self.values["region"] == "interface"
    }
}

type Values = BTreeMap<&'static str, String>;

/// Those that can shake a map. With `has_megathrust`, those on an interface are left out.
pub fn read(
    path: &Path,
    options: &TableOptions,
    map: Bounds,
    has_megathrust: bool,
    warnings: &mut Warnings,
) -> Result<Vec<Fault>> {
    let (layer, file, reach) = (read_layer(path, options, warnings)?, file_name(path), map.widened(REACH_KM + 30.0));
    let (columns, kinds) = (columns(&layer), Style::fields(&layer));
    let segments: Vec<Column> = SEGMENTS.iter().filter_map(|name| layer.field(name)).collect();
    kinds.iter().for_each(|field| _ = layer.cast(*field, "kind"));
    segments.iter().for_each(|field| _ = layer.cast(*field, "segment"));
    let (mut faults, mut doubts, mut names) = (Vec::new(), BTreeMap::<Text, Vec<String>>::new(), HashSet::new());
    let is_near = |own: &&Feature| {
        own.parts.is_empty() || own.parts.iter().flat_map(Part::vertices).any(|own| reach.holds(own.place))
    };
    for feature in layer.features.iter().filter(is_near) {
        let mut values = given(feature, &columns);
        let segment = segments.iter().map(|field| feature.values[*field].trim()).find(|own| !is_missing(own));
        let name =
            [values.get("name").map(String::as_str), segment].into_iter().flatten().collect::<Vec<_>>().join(" - ");
        let is_new = !name.is_empty() && names.insert(name.to_lowercase());
        let name = if is_new { name } else { format!("{name} ({})", feature.number).trim().to_owned() };
        values.insert("name", name.clone());
        let mut doubt = |what: Text| doubts.entry(what).or_default().push(name.clone());
        let style = Style::of(feature, &kinds).map(|own| own.1);
        let is_interface = values
            .get("region")
            .and_then(|own| Style::parse(own))
            .iter()
            .chain(&style)
            .any(|own| own.kind == Kind::Interface);
        if feature.parts.is_empty() || !feature.parts.iter().all(|part| matches!(part, Part::Line(_))) {
            doubt(text!(
                "{file}: features that are not lines are left out",
                "{file}: fitur yang bukan garis diabaikan"
            ));
        } else if is_interface && has_megathrust {
            doubt(text!(
                "{file}: the slabs give the megathrust, so its traces are left out",
                "{file}: megathrust berasal dari slab, sehingga jejaknya diabaikan"
            ));
        } else if !["rate", "a", "slip_rate", "rates"].iter().any(|key| values.contains_key(key)) {
            doubt(text!(
                "{file}: faults with no `slip_rate` or `rate` are left out, so the hazard beside them is only the background's",
                "{file}: sesar tanpa `slip_rate` atau `rate` diabaikan, sehingga bahaya di dekatnya hanya berasal dari sumber latar"
            ));
        } else {
            let assumed = complete(&mut values, feature, style, is_interface);
            let mut sourced = source(path, feature, &values, &assumed);
            if sourced.is_err() && values.remove("dip_dir").is_some() {
                sourced = source(path, feature, &values, &assumed).or(sourced);
            }
            match sourced {
                Ok(fault) => {
                    if attribute::number(&values["dip"]) < Some(90.0)
                        && !values.contains_key("dip_dir")
                        && !values.contains_key("contours")
                    {
                        doubt(text!(
                            "{file}: dipping faults with no usable `dip_dir` dip to the right of their line",
                            "{file}: sesar miring tanpa `dip_dir` yang dapat dipakai dianggap miring ke kanan garisnya"
                        ));
                    }
                    faults.push(fault);
                }
                Err(error) => {
                    let [en, id] = crate::messages::Language::NAMES.map(|own| error.cause_in(own.1));
                    warnings.warn(text!("{file}: a fault is left out: {en}", "{file}: satu sesar diabaikan: {id}"));
                }
            }
        }
    }
    doubts.iter().for_each(|(what, names)| warnings.warn_of(what, names));
    for key in ["rake", "dip", "bottom", "mmax", "b", "mmin"] {
        let (count, all) = (faults.iter().filter(|own| own.assumed.contains(&key)).count(), faults.len());
        let words = text!(
            "{file}: `{key}` is assumed for {count} of {all} faults",
            "{file}: `{key}` diasumsikan untuk {count} dari {all} sesar"
        );
        match key {
            _ if count == 0 => {}
            "rake" | "dip" | "mmax" => warnings.warn(words),
            _ => warnings.remark(words),
        }
    }
    warnings.account(layer.full_account());
    Ok(faults)
}

/// Each attribute's fields, with what takes their values to its unit.
fn columns(layer: &VectorLayer) -> Vec<(&'static str, Column, f64)> {
    let mut all = Vec::new();
    for key in ATTRIBUTES.map(|names| names[0]) {
        let theirs = PUSGEN.iter().filter(|own| own.0 == key).flat_map(|own| own.1);
        let exactly = |name: &&str| layer.fields.iter().position(|own| own.eq_ignore_ascii_case(name));
        let theirs: Vec<Column> = theirs.filter_map(exactly).collect();
        let usual = sources::field(layer, key).filter(|field| !theirs.contains(field));
        all.extend(usual.map(|field| (key, layer.cast(field, key), sources::factor(layer, field, key))));
        all.extend(theirs.into_iter().map(|field| (key, layer.cast(field, key), 1.0)));
    }
    all
}

fn given(feature: &Feature, columns: &[(&'static str, Column, f64)]) -> Values {
    let mut values = Values::new();
    for &(key, field, factor) in columns {
        let typed = feature.values[field].trim();
        let middle = || {
            let (low, high) = typed.split_once(['-', '–']).filter(|_| ["slip_rate", "mmax", "dip"].contains(&key))?;
            Some((attribute::number(low)? + attribute::number(high)?) / 2.0)
        };
        let number = attribute::number(typed).or_else(middle).filter(|_| key != "name");
        // In these a zero is a shapefile's empty cell.
        let is_blank =
            number == Some(0.0) && ["slip_rate", "rate", "a", "b", "mmin", "mmax", "dip", "bottom"].contains(&key);
        if !is_missing(typed) && !is_blank {
            values.entry(key).or_insert(number.map_or(typed.into(), |own| rounded(own * factor, 9).to_string()));
        }
    }
    values
}

/// Fills in what it lacks, and names those.
fn complete(values: &mut Values, feature: &Feature, style: Option<Style>, is_interface: bool) -> Vec<&'static str> {
    let number = |values: &Values, key: &str| values.get(key).and_then(|own| attribute::number(own));
    for key in ["rake", "dip", "dip_dir"] {
        style.iter().filter_map(|own| own.attribute(key)).for_each(|own| _ = values.entry(key).or_insert(own));
    }
    let kind = style.map(|own| own.kind).or(number(values, "rake").map(Kind::from_rake)).unwrap_or(Kind::Oblique);
    let kind = if is_interface { Kind::Interface } else { kind };
    let km = |part: &Part| length_km(&part.vertices().map(|own| own.place).collect::<Vec<_>>());
    let relation = relations(kind).into_iter().find(|own| [WELLS_COPPERSMITH, STRASSER].contains(&own.name));
    let of_length = relation.map_or(MMIN, |own| decimals(own.magnitude(feature.parts.iter().map(km).sum()), 1));
    let (mmax, (dip, bottom)) = (number(values, "mmax").unwrap_or(of_length), kind.usual_dip_and_bottom_km());
    // A rate that is given is counted from the source layers' usual magnitude.
    let mmin = if values.contains_key("rate") { 5.0 } else { decimals(MMIN.min(mmax - 0.5), 2) };
    values.insert("region", if is_interface { "interface" } else { "crust" }.into());
    let scaling =
        RuptureScaling::usual_for(if is_interface { TectonicRegion::Interface } else { TectonicRegion::Crust });
    values.entry("scaling").or_insert(scaling.scaling.name().into());
    values.entry("aspect").or_insert(scaling.aspect.to_string());
    values.entry("top").or_insert("0".into());
    values.entry("mfd").or_insert("gr".into());
    let usual = [
        ("rake", kind.rake().unwrap_or(0.0)),
        ("dip", dip),
        ("bottom", bottom),
        ("mmax", mmax),
        ("b", 1.0),
        ("mmin", mmin),
    ];
    let is_needed = |key: &str| match values["mfd"].to_lowercase().as_str() {
        "single" => !["b", "mmin"].contains(&key),
        "table" => !["b", "mmin", "mmax"].contains(&key),
        _ => true,
    };
    let lacking: Vec<_> = usual.into_iter().filter(|own| is_needed(own.0) && !values.contains_key(own.0)).collect();
    values.extend(lacking.iter().map(|(key, value)| (*key, value.to_string())));
    lacking.into_iter().map(|own| own.0).collect()
}

/// As `[hazard]` will read it.
fn source(path: &Path, feature: &Feature, values: &Values, assumed: &[&'static str]) -> Result<Fault> {
    let feature = Feature { values: values.values().cloned().collect(), ..feature.clone() };
    let layer = VectorLayer::new(
        path,
        values.keys().map(|key| key.to_string()).collect(),
        vec![feature.clone()],
        &Crs::wgs84(),
        1,
    );
    let options = SourceOptions { magnitude_step: 0.01, defaults: BTreeMap::new(), renamed: BTreeMap::new() };
    let parts =
        read_sources(layer, &options, &["crust", "interface"], &mut Default::default(), &mut Warnings::default())?;
    let surface =
        |shape: &SourceGeometry| if let SourceGeometry::Fault(fault) = shape { fault.surface() } else { None };
    let (low, high) = parts[0].mfd.span();
    Ok(Fault {
        name: values["name"].clone(),
        surfaces: parts.iter().filter_map(|own| surface(&own.shape)).collect(),
        mmin: decimals(low - 0.005, 1),
        mmax: decimals(high + 0.005, 1),
        rate: parts.iter().map(|own| own.mfd.rate()).sum(),
        assumed: assumed.into(),
        feature,
        values: values.clone(),
    })
}

pub fn layer(faults: &[Fault]) -> SourceLayer {
    let mut layer = SourceLayer::default();
    for fault in faults {
        let cell = |key: &str, typed: &str| match typed.parse::<f64>() {
            Ok(number) if !["name", "dip_dir"].contains(&key) => Cell::from(number),
            _ => typed.into(),
        };
        let own =
            ATTRIBUTES.iter().filter_map(|names| Some((names[0].into(), cell(names[0], fault.values.get(names[0])?))));
        layer.push(geometry(&fault.feature), own.chain([("assumed".into(), fault.assumed.join(" ").as_str().into())]));
    }
    layer
}
