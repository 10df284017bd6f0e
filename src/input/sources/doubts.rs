//! What is odd about a feature of a source layer, though it can be used.

use isoseis_core::internal::geo::{LonLat, length_km};
use isoseis_core::internal::seismicity::fault_length::Kind;
use isoseis_core::internal::source::{FaultSource, SeismicSource, SourceGeometry};

use super::attributes::Attributes;
use crate::input::attribute;
use crate::messages::{Text, text};

/// A trace whose ends are nearer than this share of its length has parts that face well away from its mean dip.
const LEAST_STRAIGHTNESS: f64 = 0.8;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Doubt {
    Repeated,
    InPieces,
    Curved,
    UnusedDipDirection,
    NoSide,
    FromZero,
    UnnamedInterface,
}

impl Doubt {
    /// `sources` are those of one feature.
    pub fn about(sources: &[SeismicSource], is_repeated: bool, own: &Attributes) -> impl Iterator<Item = Self> + use<> {
        let (has_dip_dir, number) =
            (own.typed("dip_dir").is_some(), |name| own.typed(name).and_then(attribute::number));
        let is_fault = matches!(sources[0].shape, SourceGeometry::Fault(_));
        let first = &sources[0].shape;
        let dips = matches!(first, SourceGeometry::Distributed(_, own) if own.nodal_planes[0].1.dip < 90.0);
        let checks = [
            (Self::Repeated, is_repeated),
            (Self::InPieces, sources.len() > 1 && matches!(first, SourceGeometry::Fault(_))),
            (Self::Curved, sources.iter().any(dips_under_a_curve)),
            (Self::UnusedDipDirection, dips && has_dip_dir),
            // Where others in the layer have a side, its lines were not drawn to show one.
            (
                Self::NoSide,
                is_fault
                    && number("dip") < Some(90.0)
                    && !has_dip_dir
                    && (own.has_field("dip_dir") || own.is_implied("dip")),
            ),
            (Self::FromZero, number("mmin") == Some(0.0) && number("rate") > Some(0.0)),
            (Self::UnnamedInterface, own.kind == Some(Kind::Interface) && own.typed("region").is_none()),
        ];
        checks.into_iter().filter_map(|(doubt, applies)| applies.then_some(doubt))
    }

    pub fn words(self, file: &str) -> Text {
        match self {
            Self::Repeated => text!(
                "{file}: a source that stands twice counts twice; delete the copy if it is a mistake",
                "{file}: sumber yang tercantum dua kali dihitung dua kali; hapus salinannya bila keliru",
            ),
            Self::InPieces => text!(
                "{file}: lines that do not follow end to end share their fault's rate, and no rupture spans them",
                "{file}: garis yang tidak bersambung berbagi laju sesarnya, dan tidak ada patahan yang melintasinya",
            ),
            Self::Curved => text!(
                "{file}: a fault dips one way as a whole, which misplaces it under a trace this curved; cut it into straighter faults",
                "{file}: sesar miring ke satu arah secara utuh, sehingga salah letak di bawah jejak selengkung ini; bagi menjadi sesar yang lebih lurus",
            ),
            Self::NoSide => text!(
                "{file}: a dipping fault with no `dip_dir` dips to the right of its line, which may be the wrong side; fill it in",
                "{file}: sesar miring tanpa `dip_dir` miring ke kanan garisnya, yang mungkin sisi yang salah; lengkapilah",
            ),
            Self::FromZero => text!(
                "{file}: with an `mmin` of 0, `rate` counts even the smallest earthquakes; if the 0 stands for an empty cell, fill it in",
                "{file}: dengan `mmin` 0, `rate` menghitung gempa terkecil sekalipun; bila 0 berarti sel kosong, lengkapilah",
            ),
            Self::UnnamedInterface => text!(
                "{file}: a source whose kind is a subduction interface has no `region`, and is taken as crust; set it to interface",
                "{file}: sumber berjenis antarmuka subduksi tidak memiliki `region`, dan dianggap crust; isilah interface",
            ),
            Self::UnusedDipDirection => text!(
                "{file}: `dip_dir` is not used for an area or a point, whose ruptures dip to the right of `strike`",
                "{file}: `dip_dir` tidak dipakai untuk area atau titik, yang bidang patahannya miring ke kanan `strike`",
            ),
        }
    }
}

fn dips_under_a_curve(source: &SeismicSource) -> bool {
    let SourceGeometry::Fault(FaultSource { edges, .. }) = &source.shape else { return false };
    let top: Vec<LonLat> = edges[0].iter().map(|point| point.place).collect();
    top[0].distance_km(edges[1][0].place) > 1.0
        && top[0].distance_km(top[top.len() - 1]) < LEAST_STRAIGHTNESS * length_km(&top)
}
