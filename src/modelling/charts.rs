//! The charts by which a model is judged.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::model::Sorted;
use isoseis_core::internal::seismicity::model::megathrust::{CONTOURS_KM, Profile, distance_km};
use isoseis_core::internal::seismicity::model::setting::DEEPEST_KM;
use isoseis_core::internal::seismicity::{DAYS_PER_YEAR, Earthquake};

use super::Built;
use crate::messages::{Text, text};
use crate::results::{Axis, Chart, Mark, Series};

/// Of one series. Every so manyth is drawn beyond that.
const MOST_POINTS: usize = 1500;
/// A cross-section shows the events so far to each side, and so far before and after its start.
pub const SECTION_KM: f64 = 100.0;
const SECTION_SPAN_KM: [i32; 2] = [-100, 500];

pub fn law_names() -> [Text; 3] {
    [text!("Crust", "Kerak"), text!("Interface", "Antarmuka"), text!("Slab", "Slab")]
}

pub fn year(day: f64) -> f64 {
    2000.0 + day / DAYS_PER_YEAR
}

impl Built<'_> {
    fn dots(&self, label: Text, colour: usize, place: impl Fn(&Sorted, &Earthquake) -> Option<(f64, f64)>) -> Series {
        let all: Vec<_> = self.model.events.iter().filter_map(|own| place(own, &self.earthquakes[own.index])).collect();
        let stride = all.len().div_ceil(MOST_POINTS).max(1);
        Series {
            label: if all.is_empty() { Text::default() } else { label },
            mark: Mark::Points,
            colour,
            points: all.into_iter().step_by(stride).collect(),
        }
    }

    /// The used events, in their law's colour.
    fn by_law(&self, place: impl Fn(&Earthquake) -> Option<(f64, f64)>) -> Vec<Series> {
        let own = |(law, name)| {
            self.dots(name, law, |own, event| place(event).filter(|_| own.is_used && own.setting.law() == Some(law)))
        };
        law_names().into_iter().enumerate().map(own).collect()
    }
}

pub fn completeness(built: &Built) -> Chart {
    let exposure = &built.model.exposure;
    let at = |is_used: bool| {
        move |own: &Sorted, event: &Earthquake| {
            (own.is_mainshock && own.is_used == is_used).then_some((year(event.day), event.magnitude))
        }
    };
    let (mut points, mut until) = (Vec::new(), exposure.to_day);
    for period in &exposure.periods {
        points.extend([until, period.since_day].map(|day| (year(day), exposure.bins.lower_edge(period.bin))));
        until = period.since_day;
    }
    Chart {
        title: text!(
            "Mainshocks, and from when each magnitude is complete",
            "Gempa utama, dan sejak kapan tiap magnitudo lengkap"
        ),
        x: Axis::linear(text!("Year", "Tahun")),
        y: Axis::linear(text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        series: vec![
            built.dots(text!("used", "dipakai"), 0, at(true)),
            built.dots(text!("not complete", "tidak lengkap"), Series::GREY, at(false)),
            Series { label: text!("complete above", "lengkap di atasnya"), mark: Mark::Line, colour: 1, points },
        ],
    }
}

pub fn frequencies(built: &Built) -> Chart {
    let mut series = Vec::new();
    for (colour, (law, Text { en, id })) in
        built.model.laws.iter().zip(law_names()).enumerate().filter(|own| own.1.0.count > 0)
    {
        let (b, top) = (law.b, law.largest.unwrap_or(law.edge) + 0.5);
        let points = [law.edge, top].map(|mag| (mag, law.rate(law.count as f64, mag, f64::INFINITY))).into();
        series.push(Series { label: Text::default(), mark: Mark::Line, colour, points });
        series.push(Series {
            label: text!("{en}, b {b:.2}", "{id}, b {b:.2}"),
            mark: Mark::Points,
            colour,
            points: law.cumulative.clone(),
        });
    }
    series.push(Series::key(text!("Gutenberg-Richter law", "hukum Gutenberg-Richter"), Mark::Line));
    Chart {
        title: text!("How often each magnitude is exceeded", "Seberapa sering tiap magnitudo terlampaui"),
        x: Axis::linear(text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        y: Axis::logarithmic(text!("Mainshocks a year", "Gempa utama per tahun")),
        series,
    }
}

pub fn plan(built: &Built) -> Chart {
    let map = built.request.bounds;
    let xy = |place: LonLat| (place.near(map.west + map.width() / 2.0).lon, place.lat);
    let line = |colour, points| Series { label: Text::default(), mark: Mark::Line, colour, points };
    let mut series = built.by_law(|own| Some(xy(own.place)));
    for segment in &built.model.segments {
        let (top, bottom) = (
            segment.profiles.iter().map(|own| own[0]),
            segment.profiles.iter().rev().map(|own| own[CONTOURS_KM.len() - 1]),
        );
        series.push(line(1, top.chain(bottom).chain([segment.profiles[0][0]]).map(xy).collect()));
    }
    let strands = built.faults.iter().flat_map(|own| &own.surfaces).flat_map(|own| own.top_strands());
    series.extend(strands.map(|own| line(Series::GREY, own.top.iter().map(|point| xy(point.place)).collect())));
    series.extend((!built.faults.is_empty()).then(|| Series::key(text!("Faults", "Sesar"), Mark::Line)));
    let frame = [
        (map.west, map.south),
        (map.east, map.south),
        (map.east, map.north),
        (map.west, map.north),
        (map.west, map.south),
    ];
    series.push(Series { label: text!("Map", "Peta"), mark: Mark::Dashed, colour: 6, points: frame.into() });
    Chart {
        title: text!(
            "The earthquakes that are used, the megathrust and the faults",
            "Gempa yang dipakai, megathrust, dan sesar"
        ),
        x: Axis::linear(text!("Longitude", "Bujur")),
        y: Axis::linear(text!("Latitude", "Lintang")),
        series,
    }
}

/// Down each slab, where its megathrust is nearest to the middle of the map. With none, from south to north through it.
pub fn sections(built: &Built) -> Vec<Chart> {
    let map = built.request.bounds;
    let middle = LonLat::new(map.west + map.width() / 2.0, map.south + map.height() / 2.0);
    let of_slab = |slab: usize| {
        let profiles = built.model.segments.iter().filter(|own| own.slab == slab).flat_map(|own| &own.profiles);
        let nearest: &Profile = profiles.min_by(|a, b| distance_km(a, middle).total_cmp(&distance_km(b, middle)))?;
        Some(section(built, nearest[0], nearest[0].azimuth_to(nearest[CONTOURS_KM.len() - 1]), Some(nearest)))
    };
    let all: Vec<Chart> = (0..built.slabs.len()).filter_map(of_slab).collect();
    if all.is_empty() { vec![section(built, middle.moved(180.0, 200.0), 0.0, None)] } else { all }
}

fn section(built: &Built, start: LonLat, azimuth: f64, megathrust: Option<&Profile>) -> Chart {
    let along = |place: LonLat, aside_km: f64| {
        let (km, (sin, cos)) = (start.distance_km(place), (start.azimuth_to(place) - azimuth).to_radians().sin_cos());
        let [first, last] = SECTION_SPAN_KM.map(f64::from);
        ((km * sin).abs() <= aside_km && (first..=last).contains(&(km * cos))).then_some(km * cos)
    };
    let mut series = built.by_law(|own| Some((along(own.place, SECTION_KM)?, -own.depth_km)));
    for slab in &built.slabs {
        let top = |km: f64| Some((km, -slab.depth_km(start.moved(azimuth, km)).filter(|depth| *depth <= DEEPEST_KM)?));
        let points = (SECTION_SPAN_KM[0]..=SECTION_SPAN_KM[1]).step_by(5).filter_map(|km| top(km.into())).collect();
        series.push(Series { label: Text::default(), mark: Mark::Line, colour: Series::GREY, points });
    }
    series
        .extend((!built.slabs.is_empty()).then(|| Series::key(text!("Top of the slab", "Permukaan slab"), Mark::Line)));
    series.extend(megathrust.map(|own| Series {
        label: Text::same("Megathrust"),
        mark: Mark::Line,
        colour: 1,
        points: own.iter().zip(CONTOURS_KM).map(|(place, km)| (start.distance_km(*place), -km)).collect(),
    }));
    let nodes = built.model.below[..built.slabs.len()].iter().flatten();
    let points: Vec<_> = nodes.filter_map(|own| Some((along(own.place, 6.0)?, -own.depth_km))).collect();
    series.extend((!points.is_empty()).then(|| Series {
        label: text!("The slab's sources", "Sumber di slab"),
        mark: Mark::Points,
        colour: 6,
        points,
    }));
    let (lon, lat, azimuth) = (start.near(0.0).lon, start.lat, azimuth.rem_euclid(360.0));
    Chart {
        title: text!(
            "Cross-section from longitude {lon:.1}, latitude {lat:.1}",
            "Penampang dari bujur {lon:.1}, lintang {lat:.1}"
        ),
        x: Axis::linear(text!("Distance towards {azimuth:.0}° (km)", "Jarak ke arah {azimuth:.0}° (km)")),
        y: Axis::linear(text!("Height above sea level (km)", "Ketinggian dari muka laut (km)")),
        series,
    }
}
