//! The names of zones and of towns.

use geo::{Area, BoundingRect, Centroid, Contains, Coord, InteriorPoint, MultiPolygon};
use isoseis_core::internal::geo::LonLat;

use super::frame::Frame;
use super::labels::{Labels, distance};
use crate::loops::sort_by;
use crate::output::draw::svg::{INK, Lettering, Point, Svg};
use crate::output::products::atlas::Atlas;
use crate::output::products::basemap;
use crate::output::products::districts::District;
use crate::results::{Cell, Overlay, Role};

/// For each so many square units of the frame.
const ROOM_FOR_ZONE: f64 = 2700.0;
const ROOM_FOR_TOWN: f64 = 24_000.0;
/// A point of the user's this near a town of its name is that town.
const SAME_TOWN_KM: f64 = 25.0;

/// The largest first. Returns how many found room.
pub fn name_zones(svg: &mut Svg, atlas: &Atlas, frame: &Frame, labels: &mut Labels) -> usize {
    let main_part =
        |shape: &'_ MultiPolygon| shape.iter().max_by(|a, b| a.unsigned_area().total_cmp(&b.unsigned_area())).cloned();
    let mut districts: Vec<_> = atlas.districts.iter().collect();
    sort_by(&mut districts, |a, b| b.km2.total_cmp(&a.km2));
    let lettering = Lettering::of(if districts.len() > 25 { 9.0 } else { 10.5 });
    let place = |district: &&District| {
        let part = main_part(&district.shape)?;
        let corners = part.bounding_rect().map(|rect| [rect.min(), rect.max()].map(|c| frame.lonlat(c)))?;
        let (wide, high) = ((corners[1].0 - corners[0].0).abs(), (corners[1].1 - corners[0].1).abs());
        // Among many, a name that is much larger than its zone hides it, and seems to be a neighbour's.
        let box_area = part.bounding_rect()?.unsigned_area();
        if districts.len() > 25
            && wide * high * part.unsigned_area() / box_area
                < 0.8 * lettering.size * lettering.width(&district.zone.name)
        {
            return None;
        }
        let (x, y) =
            frame.lonlat(part.centroid().filter(|centre| part.contains(centre)).or_else(|| part.interior_point())?.0);
        let longest = district.zone.name.split_whitespace().map(|word| lettering.width(word)).fold(0.0, f64::max);
        let lines = lettering.wrapped(&district.zone.name, wide.max(longest).clamp(70.0, 130.0), 3);
        let (dx, dy) = ((wide / 4.0).min(24.0), (high / 4.0).clamp(6.0, 18.0));
        let shifts = [
            (0.0, 0.0),
            (0.0, -dy / 2.0),
            (0.0, dy / 2.0),
            (0.0, -dy),
            (0.0, dy),
            (-dx, 0.0),
            (dx, 0.0),
            (-dx, dy),
            (dx, -dy),
            (dx, dy),
            (-dx, -dy),
        ];
        shifts.into_iter().find(|(dx, dy)| labels.put(svg, (x + dx, y + dy), &lines, lettering))
    };
    districts.iter().filter_map(place).take((frame.width * frame.height / ROOM_FOR_ZONE) as usize).count()
}

/// The largest first, and spread over the map. Returns how many found room.
pub fn name_towns(svg: &mut Svg, atlas: &Atlas, frame: &Frame, labels: &mut Labels) -> usize {
    let mut named: Vec<Point> = Vec::new();
    for (place, name) in basemap::towns(frame.view.lonlat_box()) {
        let own = namesake(&atlas.publication.results.overlays, place, name);
        let place = own.unwrap_or(place);
        let (x, y) = frame.lonlat(Coord { x: place.lon, y: place.lat });
        if (named.len() as f64) < frame.width * frame.height / ROOM_FOR_TOWN
            && named.iter().all(|&other| distance(other, (x, y)) > 62.0)
            && labels.is_free((x, y), (5.0, 5.0))
        {
            let lettering = Lettering::of(if named.len() < 3 { 12.0 } else { 10.5 });
            let reach = lettering.width(name) / 2.0 + 5.5;
            if [(reach, 0.0), (-reach, 0.0), (0.0, -11.0), (0.0, 11.0)]
                .into_iter()
                .any(|(dx, dy)| labels.put(svg, (x + dx, y + dy), &[name.into()], lettering))
            {
                if own.is_none() {
                    svg.rect(
                        (x - 2.2, y - 2.2),
                        (4.4, 4.4),
                        &format!(r##"fill="{INK}" stroke="#fff" stroke-width=".8""##),
                    );
                }
                labels.reserve((x, y), (6.0, 6.0));
                named.push((x, y));
            }
        }
    }
    named.len()
}

/// Where the user's own points already mark a town.
fn namesake(overlays: &[Overlay], town: LonLat, name: &str) -> Option<LonLat> {
    let mut features = overlays.iter().filter(|overlay| overlay.role == Role::Points).flat_map(|own| &own.features);
    features.find_map(|(geometry, cells)| match (geometry, cells.first()?) {
        (geo::Geometry::Point(point), Cell::Name(own)) if own.trim().eq_ignore_ascii_case(name) => {
            Some(LonLat::new(point.x(), point.y()).near(town.lon)).filter(|own| own.distance_km(town) < SAME_TOWN_KM)
        }
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::messages::Text;

    #[test]
    fn a_location_stands_for_a_town_only_if_it_has_its_name_and_is_near() {
        let overlays = [Overlay {
            name: "location_points".into(),
            title: Text::default(),
            role: Role::Points,
            fields: vec!["name".into()],
            features: vec![(geo::Point::new(115.22, -8.65).into(), vec!["DENPASAR".into()])],
        }];
        let find = |lon, name| namesake(&overlays, LonLat::new(lon, -8.67), name);
        assert_eq!(find(115.2, "Denpasar"), Some(LonLat::new(115.22, -8.65)));
        assert_eq!([find(115.2, "Kuta"), find(116.2, "Denpasar")], [None, None]);
    }
}
