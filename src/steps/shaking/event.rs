//! A scenario's rupture, from the job's keys and from its rupture file. The keys win.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::plausible::DEEPEST_MODELLED_KM;
use isoseis_core::internal::rupture::{DistanceCalculator, Distances, Plane, Point, Rupture, Scaling, Surface};

use crate::input::rupture::{JobValues, RuptureFile};
use crate::job::scenario::ScenarioSpec;
use crate::messages::{Error, Result, Warnings, significant, text};

/// Above this magnitude a rupture is tens of km long, and a point is a poor stand-in.
const LARGEST_POINT_MAGNITUDE: f64 = 6.5;

pub fn rupture(spec: &ScenarioSpec, warnings: &mut Warnings) -> Result<Rupture> {
    let section = &spec.section;
    let file = match &spec.rupture {
        Some(file) => {
            let dip_direction = section.optional("dip_dir", crate::job::scenario::direction)?;
            let defaults = JobValues {
                epicentre: spec.lon.zip(spec.lat).map(|(lon, lat)| LonLat::new(lon, lat)),
                trim: spec.trim,
                has_depth: spec.depth_km.is_some(),
                has_rake: spec.rake.is_some(),
                dip: spec.dip,
                top_km: spec.top_km,
                bottom_km: spec.bottom_km,
                dip_direction,
            };
            RuptureFile::read(&file.file, &file.options, &defaults, warnings)
                .map_err(|error| section.blame("rupture", error))?
        }
        None => RuptureFile::default(),
    };
    let middle = file.surface.as_ref().map(Surface::middle);
    let settle = |name: &str, example: &str, candidates: [Option<f64>; 3]| match candidates.into_iter().flatten().next()
    {
        Some(value) => {
            section.record(name, value);
            Ok(value)
        }
        None => section.require(name, example)?.number(),
    };
    let mag = settle("magnitude", "6.4", [spec.magnitude, file.mag, None])?;
    let lon = settle("lon", "110.46", [spec.lon, file.lon, middle.map(|point| point.place.lon)])?;
    let lat = settle("lat", "-7.96", [spec.lat, file.lat, middle.map(|point| point.place.lat)])?;
    let depth_km = settle("depth", "12", [spec.depth_km, file.depth_km, middle.map(|point| point.depth_km)])?;
    let rake = settle("rake", "0", [spec.rake, file.rake, Some(0.0)])?;
    if [spec.lon.or(file.lon), spec.lat.or(file.lat), spec.depth_km.or(file.depth_km)].contains(&None) {
        warnings.remark(text!(
            "the hypocentre is not given in full, and is taken from the middle of the rupture",
            "hiposentrum tidak diberikan lengkap, dan diambil dari tengah bidang patahan",
        ));
    }
    let mut rupture =
        Rupture { mag, rake, hypocentre: Point::new(LonLat::new(lon, lat), depth_km), surface: file.surface };
    if spec.rupture.is_none() {
        rupture.surface = plane(spec, &rupture, warnings)?.as_ref().map(Plane::surface);
    }
    super::extent::check(&rupture, &file.features, spec.region, warnings)
        .map_err(|error| section.blame("rupture", error))?;
    review(spec, &rupture, warnings);
    Ok(rupture)
}

fn plane(spec: &ScenarioSpec, point: &Rupture, warnings: &mut Warnings) -> Result<Option<Plane>> {
    let section = &spec.section;
    if let Some(key) = section.get("dip_dir") {
        return Err(key
            .error("`dip_dir` goes with a trace in `rupture`")
            .remedy("a plane dips to the right of its `strike`"));
    }
    if ["strike", "dip", "length", "width", "top", "bottom"].iter().all(|name| section.get(name).is_none()) {
        return Ok(None);
    }
    let (Some(strike), Some(dip)) = (spec.strike, spec.dip) else {
        return Err(section
            .error("a plane needs both `strike` and `dip`")
            .remedy("give both; or, for a point, remove strike, dip, length, width, top and bottom"));
    };
    let (hypocentre, sine) = (point.hypocentre, dip.to_radians().sin());
    let scaling = Scaling::usual_for(spec.region);
    let (usual_length, usual_width) = scaling.length_width_km(point.mag, point.rake);
    let top_km =
        spec.top_km.unwrap_or(Plane::centred_top_km(hypocentre.depth_km, spec.width_km.unwrap_or(usual_width), dip));
    let given_width = spec.width_km.or(spec.bottom_km.map(|bottom_km| (bottom_km - top_km) / sine));
    let (length_km, width_km) = (spec.length_km.unwrap_or(usual_length), given_width.unwrap_or(usual_width));
    let plane = Plane { hypocentre, strike, dip, length_km, width_km, top_km };
    let [length, width, top, bottom] = [length_km, width_km, top_km, plane.bottom_km()].map(|km| significant(km, 3));
    if width_km <= 0.0 {
        return Err(section
            .blame("bottom", Error::input("`bottom` is not below `top`"))
            .remedy("both are depths in km"));
    }
    if !(top_km - 0.05..=plane.bottom_km() + 0.05).contains(&hypocentre.depth_km) {
        let depth = hypocentre.depth_km;
        warnings.warn(text!(
            "the hypocentre, {depth} km deep, is outside the plane, which runs from {top} to {bottom} km; check depth, top and width",
            "hiposentrum sedalam {depth} km berada di luar bidang, yang membentang dari {top} sampai {bottom} km; periksa depth, top dan width",
        ));
    }
    if spec.length_km.is_none() || given_width.is_none() {
        let name = scaling.name();
        warnings.remark(text!(
            "the rupture is {length} by {width} km, with the size that was not given taken from the magnitude ({name})",
            "bidang patahan berukuran {length} kali {width} km; ukuran yang tidak diberikan dihitung dari magnitudo ({name})",
        ));
    }
    if plane.sag_km() > 2.0 {
        let sag = significant(plane.sag_km(), 2);
        warnings.warn(text!(
            "a flat plane of {length} km lies {sag} km deeper in the middle than at its ends; a trace in `rupture` follows the Earth's curve",
            "bidang datar sepanjang {length} km lebih dalam {sag} km di tengahnya daripada di ujungnya; jejak dalam `rupture` mengikuti lengkung Bumi",
        ));
    }
    section.record("length", length_km);
    section.record("top", top_km);
    if spec.bottom_km.is_none() {
        section.record("width", width_km);
    }
    Ok(Some(plane))
}

/// Warns of what is allowed but is probably a slip.
fn review(spec: &ScenarioSpec, rupture: &Rupture, warnings: &mut Warnings) {
    let (mag, depth) = (rupture.mag, significant(rupture.hypocentre.depth_km, 3));
    if rupture.surface.is_none() && mag > LARGEST_POINT_MAGNITUDE {
        warnings.warn(text!(
            "an earthquake of Mw {mag} is taken as a point, which understates the shaking along its fault; give `strike` and `dip`, or `rupture`",
            "gempa Mw {mag} dianggap titik, sehingga guncangan di sepanjang sesarnya terlalu kecil; berikan `strike` dan `dip`, atau `rupture`",
        ));
    }
    if spec.region != isoseis_core::internal::params::TectonicRegion::Slab && rupture.hypocentre.depth_km > 70.0 {
        let region = spec.region.name();
        warnings.warn(text!(
            "the earthquake is {depth} km deep, which is in the slab, but its region is {region}",
            "gempa berkedalaman {depth} km, yaitu di dalam slab, tetapi wilayahnya {region}",
        ));
    }
    if rupture.hypocentre.depth_km > DEEPEST_MODELLED_KM {
        warnings
            .warn(super::ranges::too_deep().of(&text!("this one is {depth} km deep", "gempa ini sedalam {depth} km")));
    }
    let mut apart = Distances::default();
    DistanceCalculator::new(rupture, |_| true).measure(&[rupture.hypocentre.place.unit_vector()], &mut apart);
    let km = apart.rjb[0].round();
    if km > 20.0 {
        warnings.warn(text!(
            "the epicentre is {km} km from the rupture; check `lon` and `lat`",
            "episentrum berjarak {km} km dari bidang patahan; periksa `lon` dan `lat`",
        ));
    }
}
