//! Features to draw over the maps.

use isoseis_core::internal::geo::LonLat;

use super::table::{Cell, Table};
use crate::messages::{Text, text};

/// An input drawn over the maps, and written as a vector layer of this name.
#[derive(Clone, Debug)]
pub struct Overlay {
    pub name: String,
    pub title: Text,
    pub role: Role,
    pub fields: Vec<String>,
    /// All points, all lines or all polygons, with longitude as x.
    pub features: Vec<(geo::Geometry, Vec<Cell>)>,
}

impl Overlay {
    /// A grid of point sources, whose dots would only hide the map.
    pub fn is_crowd(&self) -> bool {
        self.role == Role::Sources
            && self.features.len() > 2000
            && matches!(self.features[0].0, geo::Geometry::Point(_))
    }

    /// A point for each row of a table that has a title.
    pub fn of_table(name: &str, role: Role, table: &Table, places: impl IntoIterator<Item = LonLat>) -> Self {
        let feature = |(place, row): (LonLat, &Vec<Cell>)| (geo::Point::new(place.lon, place.lat).into(), row.clone());
        Self {
            name: name.into(),
            title: table.title.clone().unwrap_or_default(),
            role,
            fields: table.columns.iter().map(|(header, _)| header.clone()).collect(),
            features: places.into_iter().zip(&table.rows).map(feature).collect(),
        }
    }

    pub fn epicentre(place: LonLat, magnitude: f64, depth_km: f64) -> Self {
        Self {
            name: "epicentre".into(),
            title: text!("Epicentre", "Episentrum"),
            role: Role::Epicentre,
            fields: vec!["magnitude".into(), "depth_km".into()],
            features: vec![(geo::Point::new(place.lon, place.lat).into(), vec![magnitude.into(), depth_km.into()])],
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Epicentre,
    /// Its outline on the ground, as lines.
    Rupture,
    /// Faults, areas or points of a source model.
    Sources,
    /// Earthquakes of a catalogue, sized by their field `magnitude`.
    Events,
    /// Recordings, or places where intensity was felt.
    Stations,
    /// Points that were interpolated, and the user's locations.
    Points,
}
