//! `[survey]`: maps of intensity and of PGA from felt intensities, after Widodo (2018).

mod calibrated;
mod charts;
mod report;

use calibrated::Calibrated;
use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::Quantity;
use isoseis_core::internal::survey::{Bound, Exponential, centre};

use super::points::check_distance;
use crate::grid::{Column, Sites};
use crate::input::table::Fields;
use crate::input::table::roles::{INTENSITY, NAME, VALUE};
use crate::interpolation::Interpolated;
use crate::job::survey::{Conversion, SurveySpec};
use crate::messages::{Error, Result, Tally, Warnings, significant, text};
use crate::results::{Layer, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// Around the points, where the job gives no bounds.
const MARGIN_KM: f64 = 5.0;
/// Further than an earthquake under the sea lies from the coast that felt it most.
const FAR_CENTRE_KM: f64 = 300.0;

struct Point {
    name: String,
    place: LonLat,
    mmi: f64,
    /// From the centre.
    km: f64,
}

/// From intensity to PGA in g.
#[derive(Clone, Copy)]
enum Law {
    Exponential(Exponential),
    Inverse(Gmice),
}

impl Law {
    fn pga(self, mmi: f64) -> f64 {
        match self {
            Self::Exponential(relation) => relation.at(mmi),
            Self::Inverse(relation) => relation.conversion(Imt::Pga).map_or(f64::NAN, |own| own.motion(mmi).0),
        }
    }
}

struct Survey {
    points: Vec<Point>,
    centre: LonLat,
    /// From distance to intensity, with its R² if it was fitted. None if intensity does not fall.
    attenuation: Option<(Exponential, Option<f64>)>,
    calibrated: Option<Calibrated>,
    /// One for each map of PGA, the middle one first.
    laws: Vec<(Bound, Law)>,
    is_preset: bool,
    /// Intensity, then each PGA.
    surfaces: Vec<Interpolated>,
}

pub fn build(spec: &SurveySpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    if let Some(key) = setup.job.root.get("measures")
        && setup.job.imts()?.iter().any(|imt| ![Imt::Pga, Imt::Mmi].contains(imt))
    {
        return Err(key.error("a survey gives only MMI and PGA").remedy("remove `measures`"));
    }
    let mut points = read(spec, setup.warnings)?;
    let felt: Vec<(LonLat, f64)> = points.iter().map(|point| (point.place, point.mmi)).collect();
    let centre = spec.centre.unwrap_or_else(|| centre(&felt));
    points.iter_mut().for_each(|point| point.km = point.place.distance_km(centre));
    let km = points.iter().map(|point| point.km.round()).fold(f64::INFINITY, f64::min);
    if km > FAR_CENTRE_KM {
        setup.warnings.warn(text!(
            "the centre is {km} km from the nearest point of the survey; check `lon` and `lat`, and the latitude's sign",
            "pusat berjarak {km} km dari titik survei terdekat; periksa `lon` dan `lat`, serta tanda lintangnya",
        ));
    }
    let fitted = Exponential::fit(points.iter().map(|point| (point.km, point.mmi))).filter(|(fit, _)| fit.rate < -1e-9);
    let attenuation = spec.attenuation.map(|given| (given, None)).or(fitted.map(|(fit, r2)| (fit, Some(r2))));
    let (calibrated, laws) = match &spec.conversion {
        Conversion::Given(law) | Conversion::Preset(law) => (None, vec![(Bound::Middle, Law::Exponential(*law))]),
        Conversion::Inverse(relation) => (None, vec![(Bound::Middle, Law::Inverse(*relation))]),
        Conversion::Calibrate(own) => {
            let calibrated = Calibrated::new(own, spec, &points, (centre, attenuation), setup)?;
            let laws = calibrated.g1s().map(|(bound, law)| (bound, Law::Exponential(law))).collect();
            (Some(calibrated), laws)
        }
    };
    review(spec, &points, laws[0].1, setup.warnings)?;
    let intensity = Interpolated::new(&felt, Layer::of(Imt::Mmi), &setup.job.interpolation, setup.warnings)?;
    let pga = |&(bound, law): &(Bound, Law)| {
        let suffix = if bound == Bound::Middle { String::new() } else { format!("_{}", bound.name()) };
        let points: Vec<_> = felt.iter().map(|&(place, mmi)| (place, law.pga(mmi))).collect();
        intensity.alike(&points, Layer::of(Imt::Pga).with(&Variant::new(suffix, report::bound_words(bound))))
    };
    let pgas: Vec<Interpolated> = laws.iter().map(pga).collect();
    let surfaces: Vec<Interpolated> = [intensity].into_iter().chain(pgas).collect();
    let places: Vec<LonLat> = points.iter().map(|point| point.place).collect();
    let grid = setup.grid_around(&places, MARGIN_KM)?;
    check_distance(&places, &grid, &surfaces[0], setup.warnings).map_err(|error| spec.table.blame(error))?;
    let is_preset = matches!(spec.conversion, Conversion::Preset(_));
    Ok(Box::new(Survey { points, centre, attenuation, calibrated, laws, is_preset, surfaces }))
}

fn read(spec: &SurveySpec, warnings: &mut Warnings) -> Result<Vec<Point>> {
    let (table, blame) = (spec.table.read(warnings)?, |error| spec.table.blame(error));
    let column = match &spec.value {
        Some(name) => table.named(name).map_err(|error| spec.section.blame("value", error))?,
        None => table
            .require(&INTENSITY)
            .or_else(|error| table.look_for(&VALUE)?.ok_or(error))
            .map_err(|error| blame(error).remedy("under [survey], set `value` to the header of the intensities"))?,
    };
    let (places, intensities) = (
        table.places(warnings).map_err(blame)?,
        table.intensities(table.cast(column, INTENSITY.key), warnings).map_err(blame)?,
    );
    let (names, mut points, mut skipped) = (table.find(&NAME).ok().flatten(), Vec::new(), Vec::new());
    for (row, given) in places.into_iter().zip(intensities).enumerate() {
        let name = names.map_or_else(|| (row + 1).to_string(), |column| table.cell(row, column).into());
        match given {
            (Some(place), Some(mmi)) => points.push(Point { name, place, mmi, km: 0.0 }),
            _ => skipped.push(row),
        }
    }
    if points.is_empty() {
        return Err(blame(Error::input("no row has both a place and an intensity")).remedy("check `value`"));
    }
    table.note_skipped(&skipped, &text!("a place or an intensity", "lokasi atau intensitas"), warnings);
    table.give_account(warnings);
    Ok(points)
}

fn review(spec: &SurveySpec, points: &[Point], law: Law, warnings: &mut Warnings) -> Result<()> {
    let highest = points.iter().map(|point| point.mmi).fold(0.0, f64::max);
    let (most, quantity) = (law.pga(highest), Quantity::of(Imt::Pga));
    let shown = significant(most, 3);
    let strong = text!(
        "the conversion gives {shown} g at intensity {highest}",
        "konversi memberikan {shown} g pada intensitas {highest}"
    );
    if most > quantity.most() {
        return Err(spec.section.blame("conversion", Error::input(strong)).remedy("alpha is in g, not in gal"));
    }
    if most > *quantity.usual.end() {
        warnings.warn(strong);
    }
    if let count @ ..3 = points.len() {
        warnings.warn(text!(
            "the survey has too few points for a map to mean much: {count}",
            "titik survei terlalu sedikit untuk peta yang berarti: {count}"
        ));
    }
    if spec.section.get("conversion").is_none() {
        warnings.remark(text!(
            "[survey] gives no `conversion`, so PGA follows from Worden et al. (2012), a relation for California",
            "[survey] tidak menyebutkan `conversion`, sehingga PGA mengikuti Worden dkk. (2012), hubungan untuk California",
        ));
    }
    if matches!(spec.conversion, Conversion::Preset(_)) {
        warnings.warn(text!(
            "Widodo's relations give the upper bound of PGA, and he holds them valid only for the 2006 Yogyakarta earthquake",
            "hubungan Widodo memberikan batas atas PGA, dan menurutnya hanya berlaku untuk gempa Yogyakarta 2006",
        ));
    }
    Ok(())
}

impl Survey {
    /// Step 4: each point's PGA against the intensity that the attenuation gives it.
    fn g2(&self, law: Law) -> Option<(Exponential, f64)> {
        let (attenuation, _) = self.attenuation?;
        Exponential::fit(self.points.iter().map(|point| (attenuation.at(point.km), law.pga(point.mmi))))
    }
}

impl Step for Survey {
    fn layers(&self) -> Vec<Layer> {
        self.surfaces.iter().map(|own| own.layer.clone()).chain(self.surfaces[0].error_layer()).collect()
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let (mmi, errors) = self.surfaces[0].with_errors(sites, tally);
        let pgas = self.surfaces[1..].iter().map(|surface| surface.values(sites, tally));
        let columns: Vec<Column> = [mmi].into_iter().chain(pgas).chain(errors).collect();
        let km = self.surfaces[0].radius_km().unwrap_or_default();
        tally.add(columns[0].iter().filter(|mmi| mmi.is_nan()).count(), || {
            text!(
                "the survey has no point within {km} km, so the result is nodata",
                "tidak ada titik survei dalam jarak {km} km, sehingga hasilnya kosong"
            )
        });
        self.surfaces[0].count_beyond("MMI", sites, &columns[0], tally);
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let mut results = report::results(self);
        results.append(self.surfaces[0].results());
        Ok(results)
    }
}
