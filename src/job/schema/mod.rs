//! The job's JSON Schema, for editors and for the QGIS plugin. Its tests hold it to what the sections' parsers do.

mod ground;
mod hazard;
mod shaking;
mod shapes;
#[cfg(test)]
mod tests;

use isoseis_core::internal::fragility::{Form, Method, PRESETS};
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::gmm::{self, Gmm};
use isoseis_core::internal::interpolation;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::VS30;
use isoseis_core::internal::seismicity::fault_length::Kind;
use isoseis_core::internal::site::codes::BuildingCode;
use serde_json::{Value, json};
use shapes::*;

use super::amplification::{BETAS, RISK_CATEGORIES};
use super::interpolation::METHODS;
use super::output::{Format, MOST_CLASSES, PRODUCTS};
use super::sheet::PAPERS;
use crate::messages::Language;

pub fn schema() -> Value {
    let top = vec![
        ("format", count(1..=super::FORMAT).default(super::FORMAT).about("The version of the job format")),
        ("title", name().about("The title of the maps and the report")),
        ("measures", measure().several().about("The measures of shaking to map")),
        ("grid", grid().about("The map's area, cell size and coordinate system")),
        ("site", ground::site().about("The ground")),
        ("models", models().about("The ground-motion models of each tectonic region")),
        ("formulas", formula().by_name().about("Ground-motion models of your own")),
        ("interpolation", interpolation().about("How values at points are spread: by inverse distance, or by kriging")),
    ];
    let job = table([top, shaking::sections(), derived(), vec![("output", output().about("What to write"))]].concat());
    let head = json!({
        "$schema": "http://json-schema.org/draft-07/schema#",
        "title": "isoseis job",
        "x-version": env!("CARGO_PKG_VERSION"),
        // The choices of commands that take no job.
        "x-flags": {
            "fit": { "form": names(&Form::NAMES), "method": names(&Method::NAMES) },
            "mmax": { "kind": Kind::NAMES },
        },
    });
    [head, job.0].iter().filter_map(Value::as_object).flatten().map(|(key, own)| (key.clone(), own.clone())).collect()
}

fn measure() -> Shape {
    such_as(&["PGA", "PGV", "SA(0.1)", "SA(0.2)", "SA(0.3)", "SA(0.5)", "SA(1.0)", "SA(2.0)", "SA(3.0)", "MMI"])
}

fn grid() -> Shape {
    let bounds = any_number().list().with("minItems", 4).with("maxItems", 4);
    let own = vec![
        ("bounds", bounds.about("[west, south, east, north], in the units of the CRS")),
        ("cell", name().several().about("The cell size: a number in the units of the CRS, or text such as \"250 m\"")),
        crs(),
        ("clip", file().or(places()).about("Polygons outside which the map is empty")),
        ("like", text().about("A raster whose bounds, cell size and CRS the map copies")),
    ];
    table([own, part()].concat())
}

/// Each region offers the models that were made for it. Its example is a set for a dialog to start from.
fn models() -> Shape {
    let weighted = |region: Option<TectonicRegion>| {
        let all = gmm::published().iter().filter(|model| !model.is_shorthand()).map(|model| model.description());
        let suited = all.filter(|about| region.is_none_or(|region| about.regions.contains(&region)));
        let name = such_as(&suited.map(|about| about.name.as_str()).collect::<Vec<_>>());
        let weight = (
            "weight",
            number(0.0..=1.0)
                .or(number(0.0..=1.0).by_name())
                .about("Its weight, or one by measure. Further keys are the model's arguments"),
        );
        let whole = table(vec![("name", name.clone().about("The model")), weight]).requires(&["name"]);
        name.or(whole.with("additionalProperties", true)).several().or(number(0.0..=1.0).by_name())
    };
    let region = |(name, region): (&'static str, TectonicRegion)| {
        let example = match region {
            TectonicRegion::Crust => ["BooreEtAl2014", "CampbellBozorgnia2014", "ChiouYoungs2014"],
            TectonicRegion::Interface => ["AbrahamsonEtAl2015SInter", "ParkerEtAl2020SInter", "ZhaoEtAl2006SInter"],
            _ => ["AbrahamsonEtAl2015SSlab", "ParkerEtAl2020SSlab", "ZhaoEtAl2006SSlab"],
        };
        let about = "A model, a list with equal weights, or a table of weights that add up to one";
        (name, weighted(Some(region)).with("examples", json!([example])).about(about))
    };
    let other = ("other", weighted(None).by_name().about("Further regions, for hazard sources"));
    let component = (gmm::TO_GEOMETRIC_MEAN, flag().about("Converts every model's component to the geometric mean"));
    table(TectonicRegion::NAMES.into_iter().map(region).chain([other, component]).collect())
}

fn formula() -> Shape {
    let deviation = |about| number(0.0..=3.0).or(text()).about(about);
    let relation = vec![
        ("median", text().about("The median, as a formula of M, Rrup, Vs30 and the like")),
        ("ln_median", text().about("The natural logarithm of the median")),
        ("log10_median", text().about("The logarithm of the median, to base 10")),
        ("unit", text().about("The unit of the median, such as g, gal or cm/s")),
        ("sigma", deviation("The scatter: in log10 units with `log10_median`, and otherwise in ln units")),
        ("tau", deviation("With `phi`, in place of `sigma`: the scatter between events")),
        ("phi", deviation("The scatter within an event")),
        ("coefficients", any_number().by_name().about("Names for numbers in the formula")),
    ];
    let valid = |about| any_number().list().about(about);
    let own = vec![
        ("measure", text().default("PGA").about("What the formula predicts")),
        ("measures", table(relation.clone()).by_name().about("In place of `measure`: an entry for each of several")),
        ("region", choice(&names(&TectonicRegion::NAMES)).several().about("The regions that it is for")),
        ("citation", text().about("A reference, for the report")),
        ("magnitudes", valid("The [least, greatest] magnitude for which it is valid")),
        ("distances", valid("The [least, greatest] km for which it is valid")),
        ("vs30", valid("The [least, greatest] Vs30 for which it is valid")),
    ];
    table([relation, own].concat())
}

fn interpolation() -> Shape {
    let power = number(0.0..=20.0).or(text().with("const", "auto")).default(2.0);
    let (shape, all) = (|| choice(&names(&interpolation::Shape::NAMES)), text().with("const", "all"));
    let variogram = table(vec![
        ("model", shape().about("Its shape")),
        ("range", length(0.001..=20_000.0).about("The km beyond which values are unrelated")),
        (
            "sill",
            any_number().about("The variance of values far apart, with the nugget, in the square of the map's unit"),
        ),
        ("nugget", any_number().default(0).about("The variance between the closest neighbours")),
    ]);
    let variogram = shape().or(variogram.requires(&["model", "range", "sill"]));
    table(vec![
        ("method", choice(&names(&METHODS)).default("idw").about("\"auto\" takes the one with the smaller error")),
        ("variogram", variogram.about("For kriging: the shape to fit, or a whole variogram")),
        ("power", power.about("A point's weight is 1 / distance^power; \"auto\" takes the best")),
        ("neighbours", count(1..=1000).or(all).default(12).about("How many of the nearest points are used")),
        ("radius", length(0.001..=2000.0).about("Only points within this many km are used")),
    ])
}

/// The sections that make more from the shaking.
fn derived() -> Keys {
    let aliases = || ("aliases", name().by_name().about("The zones' names for some that the table spells otherwise"));
    let intensity = table(vec![
        ("relation", choice(&names(&Gmice::NAMES)).default("worden2012").about("The relation to intensity")),
        ("from", choice(&["PGA", "PGV"]).default("PGA").about("The measure to convert")),
    ]);
    let amplification = table(vec![
        ("code", choice(&names(&BuildingCode::NAMES)).default("sni-1726-2019").about("The building code")),
        ("rock_vs30", number(400.0..=3500.0).default(760).about("The Vs30 of rock in m/s")),
        ("risk_targeted", flag().default(false).about("Whether the design values follow the code's method")),
        ("beta", number(BETAS).about("The standard deviation of the fragility behind them")),
        (
            "risk_category",
            choice(&names(&RISK_CATEGORIES)).default("II").about("Of the buildings, for the design category"),
        ),
    ]);
    let damage = table_of_file(vec![
        ("curves", choice(&names(&PRESETS)).or(file()).about("Fragility curves: a file, or a preset")),
        ("measure", measure().about("What a table of curves is for, if it does not say")),
        ("unit", shaking::unit().about("The unit of a table of curves")),
        ("classes", name().several().about("The building classes to map")),
        ("sigma", flag().default(false).about("Whether to average over the scatter of the shaking")),
        ("exposure", file().about("The buildings to count: points, polygons, a table by zone, or a raster")),
        aliases(),
    ]);
    let zones = table_of_file(vec![
        ("file", file().about("A layer of polygons")),
        ("name", text().about("The attribute that names a zone")),
        ("code", text().about("The attribute that holds a zone's code")),
        ("merge", flag().or(text()).about("Whether features with one name are one zone; or an attribute to merge by")),
    ]);
    let population = table_of_file(vec![("file", file().about("A raster, a layer or a table by zone")), aliases()]);
    let locations = table_of_file(vec![
        ("file", file().several().about("A table or layer of points")),
        ("vs30", number(VS30.possible).several().about("A location with no Vs30 of its own is given once for each")),
        ("points", places().about("In place of `file`: [[lon, lat], ...]")),
        ("only", flag().default(false).about("Whether to make no maps")),
    ]);
    let layer = table(vec![
        ("formula", text().about("Of the other layers, by their names")),
        ("title", name().about("The title of its map")),
        ("unit", text().about("The unit of its values")),
    ]);
    vec![
        ("intensity", intensity.about("Modified Mercalli intensity, from the shaking")),
        ("amplification", amplification.about("Fa, Fv and design values")),
        ("damage", damage.requires(&["curves"]).about("Damage to buildings")),
        ("inarisk", ground::inarisk().about("BNPB's hazard index")),
        ("ground_failure", ground::failure().about("Liquefaction and landslides")),
        ("layers", text().or(layer.requires(&["formula"])).by_name().about("New layers, each a formula of others")),
        ("zones", zones.requires(&["file"]).about("Figures for each district")),
        ("population", population.requires(&["file"]).about("The people in each class and zone")),
        ("locations", locations.about("Values at particular places")),
    ]
}

fn output() -> Shape {
    let values = || number(-1e12..=1e12).list();
    let classing = table(vec![
        ("breaks", values().about("The values between classes")),
        ("equal", count(2..=MOST_CLASSES).about("So many classes of one width")),
        ("quantiles", count(2..=MOST_CLASSES).about("So many classes with as many cells each")),
        ("labels", text().several().about("One for each class")),
    ]);
    let every = table(vec![("every", any_number().about("The interval"))]).requires(&["every"]);
    table(vec![
        ("products", choice(&names(&PRODUCTS)).several().default(names(&PRODUCTS)).about("What to make")),
        ("vector", choice(&names(&Format::NAMES)).default("shp").about("The format of the vector layers")),
        ("language", choice(&names(&Language::NAMES)).default("en").about("The language of maps and the report")),
        ("layout", choice(&["flat", "folders"]).default("flat").about("Whether each product has a folder")),
        ("sheet", sheet().about("Maps that are ready to print")),
        ("classes", values().or(classing).by_name().about("The classes of each layer, by its name")),
        ("contours", values().or(every).by_name().about("The contours of each layer, by its name")),
    ])
}

fn sheet() -> Shape {
    table(vec![
        ("paper", choice(&names(&PAPERS)).default("A4").about("The size of the paper")),
        ("orientation", choice(&["landscape", "portrait"]).about("By default, whichever shows the map larger")),
        ("dpi", count(50..=600).about("The resolution of the colours")),
        ("graticule", choice(&["degrees", "metres", "meters"]).about("The unit of the graticule")),
        ("maker", name().several().about("Who made the map")),
        ("logo", text().about("A PNG or JPEG file")),
        ("date", name().about("A day, or any text. By default, today")),
        ("sources", name().several().about("The sources of your data")),
        ("layers", text().several().about("The layers that get a sheet; * stands for any characters")),
        ("dem", file().several().about("Heights for the relief")),
    ])
}
