//! The sections that are about the ground.

use isoseis_core::internal::ground_failure::liquefaction::Model;
use isoseis_core::internal::params::{GEOLOGIES, ModelInput, Param};
use isoseis_core::internal::plausible::{MAGNITUDE, VS, VS30, Z1PT0, Z2PT5};
use isoseis_core::internal::site::borehole::SptRelation;
use isoseis_core::internal::site::microtremor::USUAL_BEDROCK_VS;
use isoseis_core::internal::site::slope::SlopeRelation;

use super::shapes::*;
use crate::input::condition::Condition;
use crate::job::ground_failure::LANDSLIDES;
use crate::job::import::RESAMPLINGS;
use crate::job::inarisk::MEASURES;
use crate::job::microtremor::{EXPONENTS, FACTORS, SEDIMENTS};

pub fn site() -> Shape {
    let vs30 = number(VS30.possible).several().or(file().several());
    let thickness = table(vec![
        ("vs", number(VS.possible).about("The sediment's velocity in m/s: its thickness is Vs / (4 f0)")),
        ("a", number(FACTORS).about("In place of `vs`: its thickness is a f0^b metres")),
        ("b", number(EXPONENTS).about("That exponent")),
    ]);
    table_of_file(vec![
        ("vs30", vs30.about("Vs30 in m/s: a number, a list of numbers, a raster, polygons, or tables of points")),
        ("field", text().about("The attribute that holds Vs30, the site class or the geological unit")),
        ("resample", choice(&names(&RESAMPLINGS)).default("nearest").about("Whether to blend the pixels of a raster")),
        ("lookup", name().by_name().or(text()).about("The Vs30 or site class of each geological unit")),
        ("dem", file().several().about("In place of `vs30`: heights in metres, from whose slope it is estimated")),
        ("relation", choice(&names(&SlopeRelation::NAMES)).default("wald2007").about("From that slope to Vs30")),
        ("boreholes", file().several().about("In place of `vs30`: logs, with each layer's depths and its Vs or N-SPT")),
        ("spt", choice(&names(&SptRelation::NAMES)).about("From their blow counts to velocities")),
        ("microtremor", file().about("A table of stations, with the frequency f0 and the amplitude A0 of H/V")),
        ("thickness", choice(&names(&SEDIMENTS)).or(thickness).about("From f0 to the thickness of the sediment")),
        ("bedrock_vs", number(VS30.possible).default(USUAL_BEDROCK_VS).about("The bedrock's velocity, for the strain")),
        ("fallback", number(VS30.possible).about("The Vs30 of cells that have none")),
        ("z1pt0", number(Z1PT0.possible).about("The depth to 1.0 km/s, in metres")),
        ("z2pt5", number(Z2PT5.possible).about("The depth to 2.5 km/s, in km")),
        ("basin", choice(&["california", "model"]).default("california").about("Whose usual basin depths to take")),
        ("measured", flag().about("Whether Vs30 was measured")),
        ("backarc", flag().about("Whether the sites lie in the back-arc")),
        (
            "xvf",
            number(ModelInput::of(Param::Xvf).possible).about("Km from the volcanic front, positive in the fore-arc"),
        ),
        ("region", count(0..=5).about("The sites' region of attenuation in ESHM20")),
        ("slope", number(ModelInput::of(Param::Slope).possible).about("The slope of the ground, in m/m")),
        ("geology", choice(&GEOLOGIES).about("The era of the ground")),
    ])
}

pub fn inarisk() -> Shape {
    table(vec![("from", choice(&names(&MEASURES)).default("PGA").about("The measure of the shaking on rock"))])
}

pub fn failure() -> Shape {
    let layer = file_with(vec![
        ("field", text().about("The attribute or column that holds the values")),
        ("unit", text().about("Their unit")),
        ("lookup", name().by_name().about("The value or class of each of the polygons' own words")),
    ]);
    let condition = |own: Condition| {
        let about = own.about().en;
        (own.key(), any_number().or(layer.clone()).about(&(about[..1].to_uppercase() + &about[1..])))
    };
    let own = [
        ("liquefaction", choice(&names(&Model::NAMES)).about("The model of liquefaction")),
        ("landslide", choice(&names(&LANDSLIDES)).about("The model of landslides")),
        ("magnitude", number(MAGNITUDE.possible).about("For shaking that has none of its own")),
    ];
    table(own.into_iter().chain(Condition::ALL.map(condition)).collect())
}
