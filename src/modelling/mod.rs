//! From a catalogue, faults and slabs to layers of sources, their job, and a report of how they were made.

mod charts;
mod doubts;
pub mod faults;
mod layers;
mod method;
mod report;

use std::path::PathBuf;

use isoseis_core::internal::seismicity::Earthquake;
use isoseis_core::internal::seismicity::model::slab::Slab;
use isoseis_core::internal::seismicity::model::{INTERFACE_REACH_KM, Model, REACH_KM};

use crate::grid::Bounds;
use crate::input::catalogue::{CatalogueFile, Event, Selection, day, read_catalogue};
use crate::input::credit::Credit;
use crate::input::slabs::read_slabs;
use crate::input::table::TableOptions;
use crate::messages::{Error, Language, Result, Warnings, text};
use crate::output::bundle::{Bundle, save_credits};
use crate::output::new_job::{self, quoted};

pub const FAULTS: &str = "faults.gpkg";
pub const REPORT: &str = "sources.html";
const MEGATHRUST: &str = "megathrust.gpkg";
const BACKGROUND: &str = "background.gpkg";
const SLAB: &str = "slab.gpkg";
const EVENTS: &str = "earthquakes.gpkg";
/// All that it may write, but for the job.
pub const FILES: [&str; 6] = [FAULTS, MEGATHRUST, BACKGROUND, SLAB, EVENTS, REPORT];
/// The largest magnitudes in the crust, away from known faults, and in a slab.
pub const USUAL_MMAX: [f64; 2] = [7.5, 7.9];
/// In square degrees: about twice Indonesia.
const LARGEST_MAP: f64 = 2000.0;

pub struct Request {
    pub catalogue: Vec<CatalogueFile>,
    pub selection: Selection,
    pub faults: Option<(PathBuf, TableOptions)>,
    pub slabs: Option<PathBuf>,
    pub bounds: Bounds,
    /// As [`USUAL_MMAX`].
    pub mmax: [f64; 2],
    pub title: String,
    pub language: Language,
}

/// A model, with what it was made from.
struct Built<'a> {
    request: &'a Request,
    events: Vec<Event>,
    earthquakes: Vec<Earthquake>,
    days: [f64; 2],
    faults: Vec<faults::Fault>,
    slabs: Vec<Slab>,
    model: Model,
}

/// Gives the job that maps it, which lacks only `[site]`.
pub fn build(request: &Request, bundle: &Bundle, warnings: &mut Warnings) -> Result<String> {
    let Request { bounds, selection, .. } = request;
    if bounds.width() * bounds.height() > LARGEST_MAP {
        return Err(Error::input("a source model covers at most 2000 square degrees").remedy("give smaller bounds"));
    }
    let events =
        read_catalogue(&request.catalogue, &Selection { needs_times: true, ..selection.clone() }, warnings)?.events;
    let earthquakes: Vec<Earthquake> = events.iter().filter_map(Event::earthquake).collect();
    let [first, last] = [0, earthquakes.len() - 1].map(|at| earthquakes[at].day);
    // Dates beyond the catalogue would only thin its rates out.
    let days = [
        selection.from.map(day).filter(|from| *from > first - 365.0).unwrap_or(first),
        selection.to.map(day).filter(|to| *to < last + 365.0).unwrap_or(last),
    ];
    if days[1] - days[0] < 365.0 {
        return Err(Error::input("the catalogue spans less than a year, which gives no rates")
            .remedy("give some decades of earthquakes"));
    }
    let (slabs, slab_files) =
        request.slabs.as_ref().map(|path| read_slabs(path, warnings)).transpose()?.unwrap_or_default();
    let model = Model::new(&earthquakes, days, &slabs, *bounds)?;
    let read =
        |(path, options): &(PathBuf, _)| faults::read(path, options, *bounds, !model.segments.is_empty(), warnings);
    let faults = request.faults.as_ref().map(read).transpose()?.unwrap_or_default();
    let built = Built { request, events, earthquakes, days, faults, slabs, model };
    doubts::raise(&built, warnings);

    let of_events: Vec<Credit> = request.catalogue.iter().flat_map(|own| Credit::beside(&own.path)).collect();
    let of_slabs = [of_events.clone(), slab_files.iter().flat_map(|own| Credit::beside(own)).collect()].concat();
    let of_faults = request.faults.as_ref().map_or(Vec::new(), |own| Credit::beside(&own.0));
    let mut names = Vec::new();
    for (name, layer, credits) in [
        (FAULTS, faults::layer(&built.faults), &of_faults),
        (MEGATHRUST, layers::megathrust(&built), &of_slabs),
        (BACKGROUND, layers::background(&built), &of_events),
        (SLAB, layers::slab(&built), &of_slabs),
        (EVENTS, layers::events(&built), &of_events),
    ] {
        if layer.count() > 0 {
            let count = layer.count();
            layer.write(&bundle.draft(name), warnings)?;
            save_credits(&bundle.draft(name), credits)?;
            names.push((name, count));
        }
    }
    let (used, all) = (built.model.events.iter().filter(|own| own.is_used).count(), built.model.events.len());
    warnings.remark(text!(
        "{used} of the {all} earthquakes near the map are complete mainshocks, and give the rates",
        "{used} dari {all} gempa di sekitar peta adalah gempa utama yang lengkap, dan menentukan laju"
    ));
    bundle.save(REPORT, report::html(&built, &names, &[of_slabs, of_faults].concat(), warnings)?)?;
    let sources: Vec<&str> = names.iter().map(|own| own.0).filter(|name| *name != EVENTS).collect();
    Ok(format!(
        "# {REPORT} says how the sources were made. Open their layers in QGIS to change them.\n\
         title = {}\nmeasures = [\"PGA\", \"SA(0.2)\", \"SA(1.0)\"]\n\n{}\n{}\n\
         [hazard]\nsources = {sources:?}\nreturn_periods = [475, 2475]\n\
         max_distance = {{ interface = {INTERFACE_REACH_KM}, default = {REACH_KM} }} # km; the layers reach no further\n",
        quoted(&request.title),
        new_job::grid(*bounds),
        new_job::models(),
    ))
}
