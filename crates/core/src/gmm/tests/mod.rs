//! What must hold for every published model, with each set of arguments that has reference values.
//! `MODELS=Kuehn,Parker` keeps to the models whose names hold one of those words.

mod properties;
mod references;
mod tables;
mod wrappers;

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use super::*;
use crate::imt::Imt;
use crate::params::{GmmInput, OF_GROUND};
use crate::simd::Plain;

/// With its measures.
type Variant = (Vec<Imt>, Arc<dyn Gmm>);
type Record = HashMap<String, String>;

fn fixtures() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../fixtures/models")
}

/// None if there is no such table.
fn records(folder: &str, name: &str) -> Vec<Record> {
    let path = fixtures().join(folder).join(format!("{name}.csv"));
    csv::Reader::from_path(path)
        .map_or_else(|_| Vec::new(), |reader| reader.into_deserialize().map(Result::unwrap).collect())
}

fn chosen() -> Vec<Arc<PublishedGmm>> {
    let words = std::env::var("MODELS").unwrap_or_default();
    let is_chosen = |model: &&Arc<PublishedGmm>| words.split(',').any(|word| model.description().name.contains(word));
    let chosen: Vec<_> = published().iter().filter(is_chosen).cloned().collect();
    assert!(!chosen.is_empty(), "MODELS names no model");
    chosen
}

fn assignments(record: &Record) -> Vec<(String, Value)> {
    Value::assignments(record["arguments"].split(' ')).unwrap()
}

/// Each set of arguments in a table, with its rows.
fn with_arguments(folder: &str, name: &str) -> Vec<(Arc<dyn Gmm>, Vec<Record>)> {
    let set = |rows: &[Record]| (Shelf::EMPTY.model(name, &assignments(&rows[0])).unwrap(), rows.to_vec());
    records(folder, name).chunk_by(|a, b| a["arguments"] == b["arguments"]).map(set).collect()
}

fn wrapped() -> Vec<(Arc<dyn Gmm>, Vec<Record>)> {
    let paths = std::fs::read_dir(fixtures().join("wrappers")).unwrap().map(|entry| entry.unwrap().path());
    paths.flat_map(|path| with_arguments("wrappers", path.file_stem().unwrap().to_str().unwrap())).collect()
}

/// The chosen models, plain and with arguments, the wrappers, and a table.
fn variants() -> &'static [Variant] {
    static ALL: LazyLock<Vec<Variant>> = LazyLock::new(|| {
        let sets = chosen().into_iter().flat_map(|model| with_arguments("arguments", &model.description().name));
        let others = sets.chain(wrapped()).map(|(model, _)| model).chain([Arc::new(tables::synthetic()) as _]);
        chosen()
            .into_iter()
            .map(|model| model as Arc<dyn Gmm>)
            .chain(others)
            .map(|model| (model.imts(), model))
            .collect()
    });
    &ALL
}

/// Mean, sigma, tau and phi at each site, by the vector path.
pub(super) fn evaluate(kernel: &dyn Kernel, sites: &[GmmInput<f32>]) -> Vec<[f64; 4]> {
    let distances: [Vec<f32>; 6] = std::array::from_fn(|at| sites.iter().map(|site| site.distances()[at]).collect());
    let ground =
        |at: usize| sites.iter().map(|site| if at == 1 { site.vs30.ln() } else { site.ground()[at] }).collect();
    let ground: [Vec<f32>; OF_GROUND] = std::array::from_fn(ground);
    let columns = GmmInput::of(distances.each_ref().map(Vec::as_slice), ground.each_ref().map(Vec::as_slice));
    let mut out = [(); 4].map(|()| vec![0.0; sites.len()]);
    let [mean, sigma, tau, phi] = out.each_mut().map(Vec::as_mut_slice);
    kernel.evaluate(&columns, GroundMotion { mean, sigma, tau, phi });
    (0..sites.len()).map(|at| out.each_ref().map(|column| column[at].into())).collect()
}

pub(super) fn plain(kernel: &dyn Kernel, site: &GmmInput<f32>) -> [f64; 4] {
    let site = GmmInput { ln_vs30: Plain(f64::from(site.vs30).ln()), ..site.map(|value| Plain(value.into())) };
    let GroundMotion { mean, sigma, tau, phi } = kernel.plain(&site);
    [mean.0, sigma.0, tau.0, phi.0]
}

/// A site that is `km` away by every measure of distance, on the hanging wall.
pub(super) fn site_at(km: f32, vs30: f32) -> GmmInput<f32> {
    let ground = GmmInput { vs30, z1pt0: 300.0, z2pt5: 1.5, t0: 0.5, ..GmmInput::default() };
    GmmInput { rrup: km, rjb: km, rx: km, repi: km, rhypo: km, ..ground }
}
