//! The sections that say where the shaking comes from.

use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::TectonicRegion;
use isoseis_core::internal::plausible::{DEPTH, DIP, FOCAL_DEPTH, MAGNITUDE, RAKE, VS30};
use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};
use isoseis_core::internal::survey::{PRESETS, WIDODO_DISTANCES_KM};

use super::hazard::hazard;
use super::shapes::*;
use crate::input::catalogue::OutOfRange;
use crate::input::shakemap::observations::LN_G;
use crate::job::hazard::MIN_DISTANCES_KM;
use crate::job::observations::OBSERVATION_KM;

pub fn sections() -> Keys {
    vec![
        ("scenario", scenario().about("The shaking of one earthquake")),
        ("catalogue", catalogue().about("The strongest shaking of past earthquakes")),
        ("hazard", hazard().about("The shaking for a return period, from a source model")),
        ("survey", survey().about("Intensity and PGA from felt intensities")),
        ("points", points().about("A map from values at scattered points")),
        ("import", import().about("Shaking that was mapped elsewhere")),
    ]
}

fn region() -> (&'static str, Shape) {
    ("region", choice(&names(&TectonicRegion::NAMES)).default("crust").about("The region whose models are used"))
}

fn place() -> Keys {
    vec![
        ("lon", number(-180.0..=360.0).about("Longitude in degrees")),
        ("lat", number(-90.0..=90.0).about("Latitude in degrees, negative south of the equator")),
    ]
}

fn scenario() -> Shape {
    let units = [names(Imt::Pga.units()), vec![LN_G]].concat();
    let conditioning = choice(&["screened", "plain"]).default("screened");
    let own = vec![
        ("magnitude", number(MAGNITUDE.possible).about("Moment magnitude, Mw")),
        ("depth", number(DEPTH.possible).about("The depth of the hypocentre in km")),
        region(),
        ("rake", number(RAKE.possible).about("Degrees: 0 is strike slip, 90 is reverse and -90 is normal")),
        ("strike", number(-360.0..=360.0).about("Degrees from north. With `dip`, it makes the rupture a plane")),
        ("dip", number(DIP.possible).about("Degrees below the horizontal, to the right of the strike")),
        ("dip_dir", name().about("The side to which a trace dips: a compass point or an azimuth")),
        ("length", number(0.01..=2000.0).about("Km along the strike")),
        ("width", number(0.01..=500.0).about("Km down the dip")),
        ("top", number(DEPTH.possible).about("The depth of the upper edge in km")),
        ("bottom", number(DEPTH.possible).about("The depth of the lower edge in km, in place of `width`")),
        ("rupture", file().about("A file with the rupture's trace or shape")),
        ("trim", flag().default(false).about("Whether a finite-fault model loses its edges of little slip")),
        ("min_distance", length(MIN_DISTANCES_KM).about("Shorter distances from the rupture are raised to so many km")),
        ("sigma", flag().default(true).about("Whether to write the layers pga_sigma and so on")),
        ("percentiles", number(1.0..=99.0).several().about("Further levels to map, such as [84]")),
        ("observations", file().about("Recordings and felt intensities that correct the map")),
        ("unit", choice(&units).about("The unit of the observed accelerations")),
        ("outliers", choice(&["keep", "drop"]).default("keep").about("What becomes of outlying observations")),
        ("outlier_sigmas", number(1.0..=10.0).default(3).about("Standard deviations that make an outlier")),
        ("conditioning", conditioning.about("\"plain\" conditions each model on every observation, as OpenQuake does")),
        ("vs30_clustering", flag().default(false).about("Whether short periods are correlated over longer distances")),
        ("max_observation_distance", length(OBSERVATION_KM).about("Km from the rupture beyond which none is used")),
    ];
    table_of_file([place(), own].concat())
}

fn catalogue() -> Shape {
    let depth_unit = ("depth_unit", choice(&names(FOCAL_DEPTH.units)).about("The unit of the depths"));
    let conversion = choice(&names(&Conversion::NAMES)).default(Conversion::default().name());
    let out_of_range = choice(&names(&OutOfRange::NAMES)).default("convert");
    table_of_file(vec![
        ("file", file_with(vec![depth_unit.clone()]).several().about("One catalogue or several")),
        ("from", name().about("The first year, day or moment, in UTC")),
        ("to", name().about("The last year, day or moment, in UTC")),
        ("min_magnitude", number(-3.0..=10.0).about("The smallest Mw, after conversion")),
        ("max_distance", length(1.0..=3000.0).default(300).about("A cell uses the events within this many km")),
        ("max_depth", length(1.0..=1000.0).about("Events deeper than this many km are left out")),
        depth_unit,
        ("conversion", conversion.about("How other magnitudes become Mw")),
        ("default_type", choice(&names(&Scale::NAMES)).about("The type of magnitudes that name none")),
        ("out_of_range", out_of_range.about("What becomes of a magnitude outside its conversion's range")),
        ("shallow", choice(&names(&TectonicRegion::NAMES[..2])).about("The region of the shallow events")),
        ("slab_depth", length(0.0..=1000.0).about("Events deeper than this many km use the slab's models")),
        ("rake", number(RAKE.possible).default(0).about("The rake of every event, in degrees")),
        ("compute_cell", name().about("A coarser cell at which to compute, such as \"3 arcmin\"")),
        exact(),
    ])
    .requires(&["file"])
}

fn survey() -> Shape {
    let pair = |first, second| table(vec![first, second]);
    let relation = pair(("alpha", number(1e-7..=1.0)), ("beta", number(0.01..=2.0))).requires(&["alpha", "beta"]);
    let conversion = choice(&[names(&Gmice::NAMES), names(&PRESETS), vec!["calibrate"]].concat()).or(relation);
    let attenuation = pair(("a", number(1.0..=15.0)), ("b", number(1e-5..=1.0))).requires(&["a", "b"]);
    let station = vec![
        ("name", name()),
        ("distance", length(0.0..=1500.0).about("Km from the centre, in place of `lon` and `lat`")),
        ("vs30", number(VS30.possible).about("In m/s")),
        ("pga", number(1e-4..=4.0).about("In g")),
        ("lower", any_number().about("A lower bound on the PGA")),
        ("upper", any_number().about("An upper bound on the PGA")),
    ];
    let stations = table([place(), station].concat()).requires(&["vs30", "pga"]).several();
    let distances = length(0.0..=1500.0).list().default(WIDODO_DISTANCES_KM);
    let own = vec![
        ("file", file().about("A table or layer of felt intensities")),
        ("value", name().about("The column of intensities")),
        ("conversion", conversion.default("worden2012").about("How intensity becomes PGA")),
        ("attenuation", attenuation.about("Your own I = a exp(-b R)")),
        ("magnitude", number(2.0..=10.0).about("For calibration: Mw")),
        ("depth", number(0.0..=800.0).about("For calibration: the depth in km")),
        ("top", any_number().about("For calibration: the depth of the rupture's top in km")),
        ("rake", number(RAKE.possible).default(0).about("For calibration: the rake in degrees")),
        region(),
        ("z2pt5", number(0.0..=15.0).about("For calibration: the basin depth in km")),
        ("stations", stations.about("For calibration: the control stations")),
        ("distances", distances.about("For calibration: the km at which PGA is paired with intensity")),
    ];
    table_of_file([own, place()].concat()).requires(&["file"])
}

/// Of acceleration and of velocity.
pub fn unit() -> Shape {
    such_as(&[names(Imt::Pga.units()), names(Imt::Pgv.units())].concat())
}

fn points() -> Shape {
    table_of_file(vec![
        ("file", file().about("A table or layer of points")),
        ("value", name().several().about("The column to map")),
        ("measure", name().several().about("What the values are, such as PGA, or any other name")),
        ("unit", unit().several().about("The unit of the values")),
    ])
    .requires(&["file"])
}

fn import() -> Shape {
    table(vec![
        ("file", text().about("A ShakeMap's grid.xml, which may be zipped")),
        ("uncertainty", text().about("ShakeMap 4's uncertainty.xml")),
        ("rasters", text().by_name().about("In place of `file`, as in { PGA = \"pga.tif\" }")),
        ("unit", unit().or(unit().by_name()).about("The unit of the rasters, or a table with one for each")),
        crs(),
        ("resample", choice(&["nearest", "bilinear"]).default("nearest").about("How a cell takes its value")),
    ])
}
