//! `[hazard]`, and the tables in it.

use super::shapes::*;
use crate::input::openquake::limits::MAGNITUDE_STEPS;
use crate::input::sources::ATTRIBUTES;
use crate::job::hazard::MIN_DISTANCES_KM;
use crate::job::hazard::disaggregation::{AROUND_KM, MOST_EDGES};
use crate::job::hazard::openquake::{CHANCES, TABLES};

pub fn hazard() -> Shape {
    let attributes = |shape: Shape| table(ATTRIBUTES.iter().map(|names| (names[0], shape.clone())).collect());
    let of_sources = vec![
        ("defaults", attributes(name().several()).about("Values for attributes that sources lack")),
        ("attributes", attributes(text()).about("The layer's own names for attributes")),
        ("override", attributes(name().several()).about("Values for every source, whatever its attributes say")),
    ];
    let or_each = |shape: Shape| shape.clone().or(shape.by_name());
    let reach = or_each(length(1.0..=3000.0).or(name().list().list())).default(300.0);
    let return_periods = name().several().default([475, 2475]);
    let own = vec![
        ("sources", file_with(of_sources.clone()).several().about("Layers of faults, areas and points, or NRML")),
        ("return_periods", return_periods.about("Years, or texts such as \"10% in 50 years\"")),
        ("truncation", number(0.0..=1000.0).default(3).about("Standard deviations at which the scatter ends")),
        ("truncate", choice(&["both", "upper"]).default("both").about("The sides of the scatter to cut")),
        ("max_distance", reach.about("Km beyond which ruptures are left out; or [magnitude, km] pairs; or by region")),
        ("min_magnitude", or_each(number(0.0..=10.0)).about("Smaller earthquakes are left out; also by region")),
        ("min_distance", length(MIN_DISTANCES_KM).about("No model is given a smaller distance than this many km")),
        ("point_ruptures", text().several().about("Regions whose area and point sources have ruptures of no size")),
        ("levels", or_each(number(1e-9..=1e4).several()).about("The levels of the curves; also by measure")),
        exact(),
        ("maps", choice(&["magnitude", "distance", "source"]).several().about("Maps of what causes the hazard")),
        ("quantiles", number(0.001..=0.999).several().about("Quantiles of the logic tree to map, such as 0.84")),
        ("mean", choice(&["rates", "chances"]).default("rates").about("What is averaged over the logic tree's paths")),
        ("investigation_time", number(1e-4..=1e7).default(50).about("The years in which a chance is counted")),
        ("curves_by_model", flag().default(false).about("Whether to give each model's own curve")),
        ("spacing", length(0.02..=20.0).default(1).about("Km between neighbouring ruptures")),
        ("magnitude_step", number(MAGNITUDE_STEPS).about("The width of the bins of magnitude")),
        ("disaggregation", disaggregation().about("The bins and levels of the disaggregation at the locations")),
        ("openquake", openquake().about("Also writes the results in the layout of OpenQuake's CSV files")),
        crs(),
    ];
    table([own, of_sources, part()].concat()).requires(&["sources"])
}

fn disaggregation() -> Shape {
    let (edges, levels) = (any_number().several(), number(1e-9..=1e4).several());
    let around = table(vec![("km", length(AROUND_KM)), ("bins", count(1..=MOST_EDGES))]).requires(&["km", "bins"]);
    let on_edge = choice(&["above", "below"]).default("above");
    let epsilon_of = choice(&["level", "shaking"]).default("level");
    table(vec![
        ("magnitude", edges.clone().default(0.5).about("The width of the bins, or a list of their edges")),
        ("on_edge", on_edge.about("The bin of a magnitude that lies on an edge")),
        ("distance", edges.clone().default(20).about("The width of the bins in km, or a list of their edges")),
        ("epsilon", edges.clone().default([-2, -1, 0, 1, 2]).about("The width of the bins, or a list of their edges")),
        ("epsilon_of", epsilon_of.about("Whether epsilon is the level's, or that of all the shaking above it")),
        ("lon", edges.clone().about("Bins of longitude: their width in degrees, or a list of their edges")),
        ("lat", edges.about("The same for latitude")),
        ("around", around.about("In place of `lon` and `lat`: so many bins each way, out to `km` from a location")),
        ("by_region", flag().default(false).about("Whether tectonic regions are told apart")),
        ("levels", levels.clone().or(levels.by_name()).about("Levels in place of the return periods; also by measure")),
    ])
}

fn openquake() -> Shape {
    table(vec![
        ("poes", number(CHANCES).several().about("The chances that head the maps' columns, in their order")),
        ("sort_sites", flag().default(false).about("Whether the locations go by longitude and then latitude")),
        ("disaggregation", choice(&TABLES).several().about("The tables of disaggregation to write")),
        ("regions", text().by_name().about("OpenQuake's name for each tectonic region")),
    ])
}
