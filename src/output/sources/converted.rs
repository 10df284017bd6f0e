//! Sources that were read from NRML, as a layer to edit. Those that no layer can hold stay NRML.

use isoseis_core::internal::source::{
    DistributedSource, Footprint, Mfd, RuptureScaling, SeismicSource, SourceGeometry,
};
use quick_xml::escape::escape;

use super::{Attributes, SourceLayer};
use crate::input::openquake::{Drawing, SourceModel};
use crate::loops::sort_by;
use crate::messages::numbers::rounded;
use crate::results::Cell;

/// Rates this near to a Gutenberg-Richter line are that line, printed to a few digits.
const FIT: f64 = 1e-4;

#[derive(Default)]
pub struct Converted {
    pub layer: SourceLayer,
    /// How many sources became several features.
    pub split: usize,
    /// The names and the elements of complex and characteristic faults.
    pub others: Vec<(String, String)>,
}

impl Converted {
    /// `step` is the job's `magnitude_step`.
    pub fn new(model: &SourceModel, step: f64) -> Self {
        let mut all = Self::default();
        for (index, source) in model.sources.iter().enumerate().filter(|(_, source)| source.mfd.rate() > 0.0) {
            match (&source.shape, model.drawings.get(&index)) {
                (SourceGeometry::Distributed(footprint, distributed), _) => {
                    all.distributed(source, footprint, distributed, step)
                }
                (SourceGeometry::Fault(fault), Some(Drawing::Trace(trace))) => {
                    let line: geo::LineString = trace.places.iter().map(|place| (place.lon, place.lat)).collect();
                    let plane = [trace.dip, fault.rake, trace.top_km, trace.bottom_km];
                    all.layer.push(line.into(), attributes(source, 1.0, step, plane, fault.size));
                }
                (_, Some(Drawing::Nrml { kind, content })) => {
                    let (name, region) = (escape(&source.name), escape(&source.region));
                    let (mags, rates) = lists(&source.mfd, 1.0);
                    let mfd = format!("<occurRates>{rates}</occurRates>\n<magnitudes>{mags}</magnitudes>");
                    let head = format!("<{kind} id=\"{index}\" name=\"{name}\" tectonicRegion=\"{region}\">");
                    let element = format!("{head}\n{content}<arbitraryMFD>\n{mfd}\n</arbitraryMFD>\n</{kind}>\n");
                    all.others.push((source.name.clone(), element));
                }
                _ => unreachable!("every fault of an NRML file has its drawing"),
            }
        }
        all
    }

    /// A feature has one mechanism and equally likely depths, so there is one for each such set.
    fn distributed(
        &mut self,
        source: &SeismicSource,
        footprint: &Footprint,
        distributed: &DistributedSource,
        step: f64,
    ) {
        let geometry: geo::Geometry = match footprint {
            Footprint::Point(place) => geo::Point::new(place.lon, place.lat).into(),
            Footprint::Area(area) => area.clone().into(),
        };
        let mut depths = distributed.depths.clone();
        sort_by(&mut depths, |a, b| a.0.total_cmp(&b.0));
        let before = self.layer.count();
        for (weight, plane) in &distributed.nodal_planes {
            for alike in depths.chunk_by(|a, b| b.0 - a.0 < 2e-6) {
                let share = weight * alike.iter().map(|(weight, _)| weight).sum::<f64>();
                let kms = alike.iter().map(|(_, km)| km.to_string()).collect::<Vec<_>>().join(" ");
                let dip_rake_depths = [plane.dip, plane.rake, distributed.top_km, distributed.bottom_km];
                let own = [("strike".into(), plane.strike.into()), ("depths".into(), kms.as_str().into())];
                let shared = attributes(source, share, step, dip_rake_depths, distributed.size);
                self.layer.push(geometry.clone(), shared.into_iter().chain(own));
            }
        }
        self.split += usize::from(self.layer.count() > before + 1);
    }

    pub fn nrml(&self) -> String {
        let elements: String = self.others.iter().map(|(_, element)| element.as_str()).collect();
        let root = "<nrml xmlns=\"http://openquake.org/xmlns/nrml/0.4\" xmlns:gml=\"http://www.opengis.net/gml\">";
        format!(
            "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n{root}\n<sourceModel name=\"faults\">\n{elements}</sourceModel>\n</nrml>\n"
        )
    }
}

/// `plane` is the dip, the rake, the top and the bottom.
fn attributes(source: &SeismicSource, share: f64, step: f64, plane: [f64; 4], size: RuptureScaling) -> Attributes {
    let mut own: Vec<(&str, Cell)> =
        vec![("name", source.name.as_str().into()), ("region", source.region.as_str().into())];
    let (rate, (least, greatest)) = (("rate", rounded(source.mfd.rate() * share, 7).into()), source.mfd.span());
    if source.mfd.0.len() == 1 {
        own.extend([("mfd", "single".into()), rate, ("mmax", greatest.into())]);
    } else if let Some(b) = slope(&source.mfd, step) {
        let [mmin, mmax] = [least - step / 2.0, greatest + step / 2.0].map(|mag| rounded(mag, 7).into());
        own.extend([("mfd", "gr".into()), rate, ("b", rounded(b, 6).into()), ("mmin", mmin), ("mmax", mmax)]);
    } else {
        let (mags, rates) = lists(&source.mfd, share);
        own.extend([("mfd", "table".into()), ("magnitudes", mags.as_str().into()), ("rates", rates.as_str().into())]);
    }
    own.extend(["dip", "rake", "top", "bottom"].into_iter().zip(plane.map(Cell::from)));
    own.extend([("scaling", size.scaling.to_string().as_str().into()), ("aspect", size.aspect.into())]);
    own.into_iter().map(|(name, cell)| (name.into(), cell)).collect()
}

fn lists(mfd: &Mfd, share: f64) -> (String, String) {
    let (mags, rates): (Vec<_>, Vec<_>) =
        mfd.0.iter().map(|(mag, rate)| (mag.to_string(), format!("{:.6e}", rate * share))).unzip();
    (mags.join(" "), rates.join(" "))
}

/// The b-value, where a layer's `gr` would give these very bins.
fn slope(mfd: &Mfd, step: f64) -> Option<f64> {
    let (&(least, first), &(greatest, last)) = (mfd.0.first()?, mfd.0.last()?);
    let b = (first / last).log10() / (greatest - least);
    let fits = |(bin, &(mag, rate)): (usize, &(f64, f64))| {
        (mag - least - bin as f64 * step).abs() < 1e-5
            && (rate / first * 10f64.powf(b * (mag - least)) - 1.0).abs() < FIT
    };
    let is_allowed = (0.21..=2.49).contains(&b) && least >= step && greatest + step <= 10.0;
    (is_allowed && mfd.0.iter().enumerate().all(fits)).then_some(b)
}
