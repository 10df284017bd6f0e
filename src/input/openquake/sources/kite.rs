//! A fault whose ruptures float over a surface of profiles.

use isoseis_core::internal::rupture::Surface;
use isoseis_core::internal::source::{FaultSource, SourceGeometry};

use crate::input::openquake::geometry::{self, Trace};
use crate::input::openquake::part::{Given, Part};
use crate::input::openquake::{Reading, Unsupported, change, mfd, profiles, size};
use crate::messages::{Result, text};

const ELEMENTS: [&str; 5] = ["simpleFaultGeometry", "kiteSurface", "magScaleRel", "ruptAspectRatio", "rake"];

pub fn fill(given: &mut Given, reading: &Reading, unsupported: &mut Unsupported) -> Result<()> {
    let source = given.element;
    if !source.only(&[&ELEMENTS[..], &mfd::KINDS].concat(), unsupported) {
        return Ok(());
    }
    let (edges, trace, written) = match source.all("simpleFaultGeometry").next() {
        Some(_) => {
            let trace = Trace::read(source.child("simpleFaultGeometry")?, unsupported)?;
            (trace.edges(), Some(trace), None)
        }
        None => {
            let surface = source.child("kiteSurface")?;
            (profiles::edges(surface, unsupported)?, None, Some(surface.to_xml().into()))
        }
    };
    let Some(size) = size::read(source, unsupported)? else { return Ok(()) };
    let Some(distribution) = mfd::read(source, 1, reading.step, unsupported)?.and_then(|mut own| own.pop()) else {
        return Ok(());
    };
    if matches!(distribution, mfd::Distribution::Slipping(_)) {
        change::note_area(unsupported);
    }
    let (rake, whole) = (geometry::rake(source)?, Surface::of_sheets(std::slice::from_ref(&edges)));
    let fault = FaultSource { edges, rake, size, area_sigma: 0.0, hypocentres: Default::default() };
    let part = Part { trace, written, ..Part::new(SourceGeometry::Fault(fault), distribution) };
    let overhangs = |whole: &Surface, mag: f64| {
        let width_km = (size.scaling.area_km2(mag, rake) / size.aspect).sqrt();
        width_km > whole.width_km || width_km * size.aspect > whole.area_km2() / whole.width_km
    };
    let bins = part.distribution.bins()?;
    if whole.is_some_and(|whole| bins.iter().any(|&(mag, rate)| rate > 0.0 && overhangs(&whole, mag))) {
        unsupported.differences.warn(text!(
            "a <kiteFaultSource> has ruptures that are longer or wider than it; they are reshaped to fit, where OpenQuake leaves their magnitudes out and gives less hazard",
            "sebuah <kiteFaultSource> memiliki patahan yang lebih panjang atau lebih lebar daripada sesarnya; bentuknya disesuaikan, sedangkan OpenQuake mengabaikan magnitudonya dan memberi bahaya yang lebih rendah",
        ));
    }
    (given.drawing, given.parts) = (part.drawing(), vec![part]);
    Ok(())
}
