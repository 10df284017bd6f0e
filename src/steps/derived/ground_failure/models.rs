//! What each model reads, what it gives at a site, and what the report says of it.

use isoseis_core::internal::ground_failure::newmark::{self, Slab};
use isoseis_core::internal::ground_failure::{Conditions, landslide, liquefaction};
use isoseis_core::internal::imt::Imt;

use crate::input::condition::Condition::{self, *};
use crate::job::ground_failure::{LANDSLIDES, Landslide};
use crate::messages::{Text, text};
use crate::results::{Kind, Layer, Scheme};

/// USGS's.
const BREAKS: [f64; 5] = [0.01, 0.02, 0.05, 0.1, 0.2];
pub const ALLSTADT: &str = "Allstadt, K. E., Thompson, E. M., Jibson, R. W. and others (2022). The US Geological Survey \
    ground failure product: near-real-time estimates of earthquake-triggered landslides and liquefaction. Earthquake \
    Spectra 38(1), 5-36.";

#[derive(Clone, Copy, PartialEq)]
pub enum Model {
    Liquefaction(liquefaction::Model),
    Landslide(Landslide),
}

pub const COASTAL: Model = Model::Liquefaction(liquefaction::Model::Zhu2017Coastal);
pub const NEWMARK: Model = Model::Landslide(Landslide::Jibson2007);

impl Model {
    pub fn name(self) -> &'static str {
        match self {
            Self::Liquefaction(own) => liquefaction::Model::NAMES[own as usize].0,
            Self::Landslide(own) => LANDSLIDES[own as usize].0,
        }
    }

    /// The measure that it leans on comes first.
    pub fn imts(self) -> &'static [Imt] {
        match self {
            Self::Liquefaction(liquefaction::Model::Zhu2015) | NEWMARK => &[Imt::Pga],
            Self::Liquefaction(_) => &[Imt::Pgv, Imt::Pga],
            Self::Landslide(_) => &[Imt::Pgv],
        }
    }

    /// What must be given, and what may be.
    pub fn conditions(self) -> (&'static [Condition], &'static [Condition]) {
        match self {
            Self::Liquefaction(liquefaction::Model::Zhu2015) => (&[Cti], &[]),
            COASTAL => (&[Rain, Coast, River], &[Slope]),
            Self::Liquefaction(_) => (&[Rain, Coast, River, WaterTable], &[Slope]),
            NEWMARK => (&[Slope, Cohesion, Friction], &[Thickness, UnitWeight, Saturation]),
            Self::Landslide(_) => (&[Slope, Rock, Cover, Cti], &[]),
        }
    }

    pub fn reads(self, condition: Condition) -> bool {
        let (needed, optional) = self.conditions();
        needed.contains(&condition) || optional.contains(&condition)
    }

    pub fn layers(self) -> Vec<Layer> {
        let (name, title, least, ramp) = match self {
            Self::Liquefaction(_) => (
                "liquefaction",
                text!("Liquefaction, as a share of the area", "Likuefaksi, sebagai bagian luas"),
                0.005,
                Kind::Share,
            ),
            Self::Landslide(_) => (
                "landslide",
                text!("Landslides, as a share of the area", "Longsor, sebagai bagian luas"),
                0.002,
                Kind::Shaking,
            ),
        };
        let scheme = Scheme::new(&[&[least][..], &BREAKS].concat(), [], ramp, [0.0, 1.0]);
        let moved =
            || Layer::new("displacement", text!("Newmark displacement", "Perpindahan Newmark"), "cm", Kind::Quantity);
        [Layer::new(name, title, "", Kind::Share).classed(scheme)]
            .into_iter()
            .chain((self == NEWMARK).then(moved))
            .collect()
    }

    /// One value for each of its layers, and then anything. The magnitude is NaN where there is none.
    pub fn at(self, at: &Conditions, slab: &Slab) -> [f64; 2] {
        match self {
            Self::Liquefaction(model) => [model.share(at), 0.0],
            NEWMARK if at.slope_degrees < landslide::FLATTEST_DEGREES => [0.0; 2],
            NEWMARK => {
                let critical_g =
                    newmark::critical_acceleration(slab.factor_of_safety(at.slope_degrees), at.slope_degrees);
                let cm = newmark::displacement_cm(critical_g, at.pga_g, Some(at.magnitude).filter(|own| !own.is_nan()));
                [newmark::share(cm), cm]
            }
            Self::Landslide(_) => [landslide::share(at), 0.0],
        }
    }

    /// Its short name, its method, and its papers.
    pub fn described(self) -> (&'static str, Text, &'static [&'static str]) {
        match self {
            Self::Liquefaction(liquefaction::Model::Zhu2015) => (
                "Zhu et al. 2015",
                text!(
                    "Liquefaction is by Zhu and others (2015), from PGA, the magnitude, Vs30 and the wetness index. There is none where Vs30 is above 620 m/s.",
                    "Likuefaksi menurut Zhu dkk. (2015), dari PGA, magnitudo, Vs30 dan indeks kebasahan. Tidak ada likuefaksi bila Vs30 di atas 620 m/s.",
                ),
                &[
                    "Zhu, J., Daley, D., Baise, L. G., Thompson, E. M., Wald, D. J. and Knudsen, K. L. (2015). A geospatial \
                    liquefaction model for rapid response and loss estimation. Earthquake Spectra 31(3), 1813-1837.",
                ],
            ),
            Self::Liquefaction(_) => {
                let (name, Text { en, id }) = match self {
                    COASTAL => ("Zhu et al. 2017, coastal", text!("coastal", "pesisir")),
                    _ => ("Zhu et al. 2017", text!("general", "umum")),
                };
                let method = text!(
                    "Liquefaction is by the {en} model of Zhu, Baise and Thompson (2017), with USGS's factor for the magnitude. There is none where Vs30 is above 620 m/s, the slope above 5°, PGV below 3 cm/s or PGA below 0.1 g.",
                    "Likuefaksi menurut model {id} Zhu, Baise dan Thompson (2017), dengan faktor magnitudo dari USGS. Tidak ada likuefaksi bila Vs30 di atas 620 m/s, kemiringan di atas 5°, PGV di bawah 3 cm/s atau PGA di bawah 0.1 g.",
                );
                (
                    name,
                    method,
                    &[
                        "Zhu, J., Baise, L. G. and Thompson, E. M. (2017). An updated geospatial liquefaction model for \
                    global application. Bulletin of the Seismological Society of America 107(3), 1365-1385.",
                    ],
                )
            }
            NEWMARK => (
                "Jibson 2007",
                text!(
                    "A slab of soil on an endless slope slides as far as Jibson (2007) gives for its critical acceleration. The share that fails follows from that as it did at Northridge. There is none on slopes below 2°.",
                    "Lapisan tanah pada lereng tak hingga bergeser sejauh yang diberikan Jibson (2007) untuk percepatan kritisnya. Bagian yang longsor dihitung darinya seperti di Northridge. Tidak ada longsor pada lereng di bawah 2°.",
                ),
                &[
                    "Jibson, R. W. (2007). Regression models for estimating coseismic landslide displacement. Engineering \
                    Geology 91(2-4), 209-218.",
                    "Jibson, R. W., Harp, E. L. and Michael, J. A. (2000). A method for producing digital probabilistic \
                    seismic landslide hazard maps. Engineering Geology 58(3-4), 271-289.",
                ],
            ),
            Self::Landslide(_) => (
                "Nowicki Jessee et al. 2018",
                text!(
                    "Landslides are by Nowicki Jessee and others (2018), from PGV, the slope, the rock, the land cover and the wetness index. There are none on slopes below 2°.",
                    "Longsor menurut Nowicki Jessee dkk. (2018), dari PGV, kemiringan, batuan, tutupan lahan dan indeks kebasahan. Tidak ada longsor pada lereng di bawah 2°.",
                ),
                &[
                    "Nowicki Jessee, M. A., Hamburger, M. W., Allstadt, K. and others (2018). A global empirical model for \
                    near-real-time assessment of seismically induced landslides. Journal of Geophysical Research: Earth \
                    Surface 123(8), 1835-1859.",
                ],
            ),
        }
    }
}
