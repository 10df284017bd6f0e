//! Whole columns as places, with the checks that catch swapped and projected coordinates.

use isoseis_core::internal::geo::LonLat;

use super::angle::{self, Angle, Axis, Hemisphere};
use super::roles::{self, EASTING, LAT, LON, NORTHING, POSITION};
use super::{Column, Fields, Origin, Table, options};
use crate::grid::Crs;
use crate::input::vector::Vertex;
use crate::messages::{Error, Result, Text, Values, Warnings, text};

type Pairs = Vec<Option<(f64, f64)>>;

impl Table {
    /// In WGS 84; `None` where a row has no coordinates. A layer's geometry wins over its attributes,
    /// unless `columns` names them.
    pub fn places(&self, warnings: &mut Warnings) -> Result<Vec<Option<LonLat>>> {
        if let Some(points) = self.points() {
            return Ok(points.iter().map(|point| point.map(|point| point.place)).collect());
        }
        let crs = self.options.crs.clone().unwrap_or_else(Crs::wgs84);
        let pairs = match (self.coordinate_columns(), crs.is_geographic()) {
            (Ok(columns), geographic) => {
                self.cast(columns[0], LON.key);
                self.cast(columns[1], LAT.key);
                let pairs = if geographic {
                    self.degrees(columns, warnings)?
                } else {
                    self.projected(columns, &crs, warnings)?
                };
                self.note(columns[0], "", Values::range(pairs.iter().flatten().map(|pair| pair.0)));
                self.note(columns[1], "", Values::range(pairs.iter().flatten().map(|pair| pair.1)));
                pairs
            }
            (Err(error), geographic) => match self.wkt_column() {
                Some(column) => return self.centres(column, warnings),
                None => self.positions(self.find(&POSITION)?.ok_or(error)?, geographic)?,
            },
        };
        let converted = crs.to_lonlat_all(pairs.iter().map(|pair| pair.unwrap_or_default()).collect());
        let places: Vec<_> = pairs.iter().zip(converted).map(|(pair, place)| pair.and(Some(place))).collect();
        match places.iter().position(|place| place.is_some_and(|place| place.lon.is_nan())) {
            Some(row) => Err(Error::input(format!("this point is not on the Earth in {}", crs.label()))
                .at(self.place(row))
                .remedy("check the row's coordinates, and `crs`")),
            None => Ok(places),
        }
    }

    /// A layer's own, unless it has none or `columns` names others.
    pub(super) fn points(&self) -> Option<&[Option<Vertex>]> {
        let Origin::Layer { points, .. } = &self.source else { return None };
        let has_columns = || points.iter().all(Option::is_none) && self.coordinate_columns().is_ok();
        (!self.is_named(&LON) && !has_columns()).then_some(points)
    }

    /// The columns of longitude and latitude, or of x and y.
    pub fn coordinate_columns(&self) -> Result<[Column; 2]> {
        if self.options.crs.as_ref().is_some_and(|crs| !crs.is_geographic())
            && let (Some(x), Some(y)) = (self.look_for(&EASTING)?, self.look_for(&NORTHING)?)
        {
            return Ok([x, y]);
        }
        let one = |role| self.look_for(role)?.ok_or_else(|| self.lacks(role));
        Ok([one(&LON)?, one(&LAT)?])
    }

    /// The third coordinate of a layer's points, where any has one.
    pub fn heights(&self) -> Option<Vec<Option<f64>>> {
        let Origin::Layer { points, .. } = &self.source else { return None };
        let heights = points.iter().map(|point| point.map(|point| point.z));
        heights.clone().flatten().any(|z| z != 0.0).then(|| heights.collect())
    }

    fn degrees(&self, columns: [Column; 2], warnings: &mut Warnings) -> Result<Pairs> {
        let (lons, lats) = (self.angles(columns, Axis::Lon, warnings)?, self.angles(columns, Axis::Lat, warnings)?);
        let mut pairs: Pairs = lons.into_iter().zip(lats).map(|(lon, lat)| lon.zip(lat)).collect();
        self.check_minutes(columns, &pairs)?;
        let on_earth = |lon: f64, lat: f64| lon.abs() <= 360.0 && lat.abs() <= 90.0;
        if let Some(row) = pairs.iter().position(|pair| pair.is_some_and(|(lon, lat)| !on_earth(lon, lat))) {
            let (x, y) = pairs[row].unwrap_or_default();
            let some_are_right = pairs.iter().flatten().any(|&(lon, lat)| on_earth(lon, lat));
            let (cause, remedy) = match (on_earth(y, x), some_are_right) {
                (true, false) => return Err(self.swapped(row, columns)),
                (true, true) => ("seem to be swapped", "correct the row".into()),
                (false, true) => ("are not on the Earth", "correct the row; has a decimal mark been lost?".into()),
                (false, false) => (
                    "are not in degrees",
                    format!("if they are projected, give their system, such as {}", options::key("crs", "EPSG:32749")),
                ),
            };
            let cause = format!("longitude {x} and latitude {y} {cause}");
            return Err(Error::input(cause).at(self.place(row)).remedy(remedy));
        }
        if self.options.crs.is_none() && roles::heads(&self.headers[columns[0]], &[&EASTING]) {
            warnings.remark(crate::input::assumed_wgs84(&self.path));
        }
        // Programs write 0, 0 for a place that they do not know.
        let is_null = |pair: &(f64, f64)| *pair == (0.0, 0.0);
        let nulls: Vec<usize> = (0..self.len()).filter(|row| pairs[*row].as_ref().is_some_and(is_null)).collect();
        let others = || pairs.iter().flatten().filter(|pair| !is_null(pair));
        if !nulls.is_empty() && others().count() > 2 && others().all(|(lon, lat)| lon.hypot(*lat) > 20.0) {
            let (file, Text { en, id }) = (self.file_name(), self.list_lines(nulls.iter().map(|row| self.line(*row))));
            warnings.warn(text!(
                "{file}: the coordinates 0, 0 are far from all others, and are taken as missing ({en})",
                "{file}: koordinat 0, 0 jauh dari yang lain, dan dianggap kosong ({id})",
            ));
            nulls.into_iter().for_each(|row| pairs[row] = None);
        }
        // An agency's own format has lost no sign.
        if !matches!(self.source, Origin::Records { .. }) {
            self.check_signs(&pairs, warnings);
        }
        Ok(pairs)
    }

    /// A few rows far across the equator, whose mirror images lie among the rest, have probably lost a sign.
    fn check_signs(&self, pairs: &Pairs, warnings: &mut Warnings) {
        let lats = pairs.iter().enumerate().filter_map(|(row, pair)| Some((row, pair.as_ref()?.1)));
        let (south, north): (Vec<_>, Vec<_>) = lats.partition(|(_, lat)| *lat < 0.0);
        let (few, many) = if south.len() < north.len() { (south, north) } else { (north, south) };
        let sizes = || many.iter().map(|(_, lat)| lat.abs());
        let (least, most) = (sizes().fold(f64::MAX, f64::min), sizes().fold(0.0, f64::max));
        let is_stray = |lat: f64| (least - 1.0..=most + 1.0).contains(&lat) && lat + least > (most - least).max(2.0);
        if !few.is_empty() && many.len() >= 3 * few.len() && few.iter().all(|(_, lat)| is_stray(lat.abs())) {
            let (file, Text { en, id }) =
                (self.file_name(), self.list_lines(few.iter().map(|(row, _)| self.line(*row))));
            warnings.warn(text!(
                "{file}: a latitude far across the equator from the rest seems to have the wrong sign, but is used as it is ({en})",
                "{file}: lintang yang jauh di seberang khatulistiwa tampaknya salah tanda, tetapi dipakai apa adanya ({id})",
            ));
        }
    }

    /// Whole degrees with minutes in the next column would put every point up to 150 km from its place.
    fn check_minutes(&self, columns: [Column; 2], pairs: &Pairs) -> Result<()> {
        let rows = || (0..self.len()).filter(|row| pairs[*row].is_some());
        let is_whole = pairs.iter().flatten().all(|(lon, lat)| lon.fract() == 0.0 && lat.fract() == 0.0);
        let has_minutes = |column: &Column| {
            let is_minutes =
                |row| angle::parse(self.cell(row, column + 1)).is_some_and(|own| (0.0..60.0).contains(&own.degrees));
            !columns.contains(&(column + 1)) && rows().all(is_minutes)
        };
        match rows().next().filter(|_| is_whole && columns.iter().all(has_minutes)) {
            Some(row) => Err(Error::input("the degrees and their minutes seem to be in separate columns")
                .at(self.place(row))
                .remedy("give each coordinate in one cell, as -7.9 or 7°54'S; or, if these are no minutes, put the two side by side")),
            None => Ok(()),
        }
    }

    fn angles(&self, columns: [Column; 2], axis: Axis, warnings: &mut Warnings) -> Result<Vec<Option<f64>>> {
        let column = columns[axis as usize];
        let angles = self.parse_column(column, "is not a coordinate", |_, cell| angle::parse(cell))?;
        if let Some(row) = angles.iter().position(|angle| angle.is_some_and(|a| a.axis.is_some_and(|own| own != axis)))
        {
            return Err(self.swapped(row, columns));
        }
        Ok(self.with_hemispheres(&angles, column, axis, warnings))
    }

    /// The hemisphere may also stand in the next column, or in the header, as in `Lintang (LS)`.
    fn with_hemispheres(
        &self,
        angles: &[Option<Angle>],
        column: Column,
        axis: Axis,
        warnings: &mut Warnings,
    ) -> Vec<Option<f64>> {
        let (file, header) = (self.file_name(), &self.headers[column]);
        let sign_of = |word: &str| Hemisphere::parse(word).filter(|own| own.axis == axis).map(|own| own.sign);
        let bare = |row: usize| angles[row].filter(|angle| angle.axis.is_none()).map(|angle| angle.degrees);
        let letter = |row: usize| {
            Some(self.cell(row, column + 1)).filter(|cell| cell.contains(char::is_alphabetic)).and_then(sign_of)
        };
        // A few stray letters may be names or codes.
        let next = || (0..self.len()).filter(|row| bare(*row).is_some() && self.text(*row, column + 1).is_some());
        let has_letters = 2 * next().filter_map(letter).count() > next().count();
        if has_letters {
            self.cast(column + 1, "hemisphere");
        }
        let beside = |row: usize| has_letters.then(|| letter(row)).flatten();
        let headed = self.unit(column).and_then(|unit| sign_of(&unit)).or_else(|| sign_of(&roles::stem(header)));
        let unmarked =
            || (0..self.len()).filter(|row| beside(*row).is_none()).filter_map(|row| Some((row, bare(row)?)));
        let positive: Vec<usize> = unmarked().filter(|(_, degrees)| *degrees > 0.0).map(|(row, _)| row).collect();
        // Where some have a minus, the header may be only a habit.
        let follows_header = headed == Some(-1.0) && unmarked().all(|(_, degrees)| degrees >= 0.0);
        let is_marked_negative = |row: usize| {
            beside(row) == Some(-1.0) || angles[row].is_some_and(|angle| angle.axis.is_some() && angle.degrees < 0.0)
        };
        if !positive.is_empty() && follows_header {
            warnings.remark(text!(
                "{file}: column `{header}` is taken as negative, as its header says",
                "{file}: kolom `{header}` dianggap negatif, sesuai judulnya",
            ));
        } else if !positive.is_empty() && (headed == Some(-1.0) || (0..self.len()).any(is_marked_negative)) {
            let Text { en, id } = self.list_lines(positive.iter().map(|row| self.line(*row)));
            warnings.warn(text!(
                "{file}: column `{header}` says south or west, but its numbers with no sign or letter are taken as north or east ({en})",
                "{file}: kolom `{header}` menyebut selatan atau barat, tetapi angka tanpa tanda atau huruf dianggap utara atau timur ({id})",
            ));
        }
        let signed = |row: usize| match bare(row) {
            Some(degrees) if beside(row).map_or(follows_header, |sign| sign < 0.0) => Some(-degrees.abs()),
            _ => angles[row].map(|angle| angle.degrees),
        };
        (0..self.len()).map(signed).collect()
    }

    fn projected(&self, columns: [Column; 2], crs: &Crs, warnings: &mut Warnings) -> Result<Pairs> {
        let (xs, ys) = (self.numbers_in(columns[0], &["m"], warnings)?, self.numbers_in(columns[1], &["m"], warnings)?);
        let pairs: Pairs = xs.into_iter().zip(ys).map(|(x, y)| x.zip(y)).collect();
        let Some(first) = pairs.iter().position(Option::is_some) else { return Ok(pairs) };
        let all = |test: fn(f64, f64) -> bool| pairs.iter().flatten().all(|&(x, y)| test(x, y));
        if all(|x, y| x.abs() <= 360.0 && y.abs() <= 90.0) {
            return Err(Error::input(format!("the coordinates look like degrees, but {} is projected", crs.label()))
                .at(self.place(first))
                .remedy("a table's `crs` is that of its own coordinates, not the map's; remove it"));
        }
        // A zone's eastings lie within a few hundred km of 500 km.
        if crs.wkt().contains("UTM") && all(|x, y| x > 3e6 && y < 1e6) {
            return Err(self.swapped(first, columns));
        }
        Ok(pairs)
    }

    /// `POINT (110.4 -7.9)`, or a pair such as `-7.9, 110.4` in the order that its letters or its sizes show.
    fn positions(&self, column: Column, geographic: bool) -> Result<Pairs> {
        let pairs = self.parse_column(column, "is not a pair of coordinates", |_, cell| angle::parse_pair(cell))?;
        let fits = |[lon, lat]: [Angle; 2]| match geographic {
            true => {
                lon.axis != Some(Axis::Lat)
                    && lat.axis != Some(Axis::Lon)
                    && lon.degrees.abs() <= 360.0
                    && lat.degrees.abs() <= 90.0
            }
            false => lon.axis == Some(Axis::Lon),
        };
        let misfit = |[lon, lat]: [usize; 2]| {
            pairs.iter().position(|pair| pair.is_some_and(|pair| !fits([pair[lon], pair[lat]])))
        };
        match (misfit([0, 1]), misfit([1, 0])) {
            (None, Some(_)) => Ok(pairs.iter().map(|pair| pair.map(|[lon, lat]| (lon.degrees, lat.degrees))).collect()),
            (Some(_), None) => Ok(pairs.iter().map(|pair| pair.map(|[lat, lon]| (lon.degrees, lat.degrees))).collect()),
            (one, other) => Err(self
                .bad_cell(
                    one.max(other).unwrap_or(0),
                    column,
                    "does not show which is the longitude, or is not in degrees",
                )
                .remedy("put the coordinates in two columns, headed lon and lat, or x and y with `crs`")),
        }
    }

    fn swapped(&self, row: usize, columns: [Column; 2]) -> Error {
        let [lon, lat] = columns.map(|column| &self.headers[column]);
        Error::input(format!("the columns `{lon}` and `{lat}` seem to be swapped")).at(self.place(row)).remedy(format!(
            "exchange the headers, or set `columns = {{ lon = \"{lat}\", lat = \"{lon}\" }}` (for a command, --columns)"
        ))
    }
}
