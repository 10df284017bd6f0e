//! What columns are for, and the headers that people give them in English and Indonesian.

pub use crate::input::fields::{Role, stem};

#[rustfmt::skip]
mod list {
    use super::Role;

    pub const LON: Role = Role { key: "lon", names: &[
        "lon", "longitude", "long", "lng", "bujur", "garis bujur", "bujur timur", "bujur barat", "bt", "longitudes",
        "longitud", "decimal longitude", "x", "easting", "east", "timur", "utm x", "x utm", "x coord", "coord x", "point x",
        "koordinat x",
    ] };
    pub const LAT: Role = Role { key: "lat", names: &[
        "lat", "latitude", "lintang", "garis lintang", "lintang selatan", "lintang utara", "ls", "lu", "latitudes",
        "latitud", "decimal latitude", "y", "northing", "north", "utara", "utm y", "y utm", "y coord", "coord y", "point y",
        "koordinat y",
    ] };
    /// The coordinates in a projected system, where a table has degrees too.
    pub const EASTING: Role = Role { key: "lon", names: &["x", "easting", "east", "timur", "utm x", "x utm", "e"] };
    pub const NORTHING: Role = Role { key: "lat", names: &["y", "northing", "north", "utara", "utm y", "y utm", "n"] };
    /// Both coordinates in one cell.
    pub const POSITION: Role = Role { key: "position", names: &[
        "wkt", "geometry", "geom", "coordinates", "koordinat", "titik koordinat", "lat lon", "lat long", "lon lat",
    ] };
    pub const NAME: Role = Role { key: "name", names: &[
        "name", "nama", "station name", "nama stasiun", "site name", "nama lokasi", "station", "stasiun", "site", "location",
        "lokasi", "place", "tempat", "desa", "kota", "city", "label", "station id", "station code", "site id",
        "custom site id", "code", "kode", "id", "titik", "no",
    ] };
    pub const VS30: Role = Role { key: "vs30", names: &["vs30", "vs30 value", "nilai vs30", "avs30"] };
    pub const VS: Role = Role { key: "vs", names: &[
        "vs", "shear wave velocity", "kecepatan gelombang geser", "velocity", "kecepatan",
    ] };
    pub const INTENSITY: Role = Role { key: "intensity", names: &[
        "mmi", "intensity", "intensitas", "mmi value", "skala mmi", "intensitas mmi", "imm", "cdi", "i",
    ] };
    pub const Z1PT0: Role = Role { key: "z1pt0", names: &["z1pt0", "z1p0", "z1 0", "z1"] };
    pub const Z2PT5: Role = Role { key: "z2pt5", names: &["z2pt5", "z2p5", "z2 5"] };
    pub const MEASURED: Role = Role { key: "vs30measured", names: &["vs30 measured"] };
    pub const BACKARC: Role = Role { key: "backarc", names: &["backarc"] };
    /// What a site model may give beside Vs30.
    pub const SITE_EXTRAS: [&Role; 4] = [&Z1PT0, &Z2PT5, &MEASURED, &BACKARC];
    pub const SITE_CLASS: Role = Role { key: "site_class", names: &[
        "site class", "kelas situs", "kelas tanah", "soil class", "klasifikasi situs", "nehrp", "nehrp class", "jenis tanah",
    ] };
    pub const PGA: Role = Role { key: "pga", names: &[
        "pga", "pga value", "pga max", "pga maks", "max pga", "peak ground acceleration", "percepatan tanah maksimum",
        "percepatan tanah puncak",
    ] };
    pub const PGV: Role = Role { key: "pgv", names: &[
        "pgv", "pgv value", "pgv max", "pgv maks", "max pgv", "peak ground velocity", "kecepatan tanah maksimum",
        "kecepatan tanah puncak",
    ] };
    pub const VALUE: Role = Role { key: "value", names: &["value", "nilai", "z"] };
    pub const DEPTH: Role = Role { key: "depth", names: &[
        "depth", "kedalaman", "dep", "hypo depth", "focal depth", "kedlmn", "dalam", "kedalaman gempa",
    ] };
    pub const MAGNITUDE: Role = Role { key: "magnitude", names: &[
        "mw", "magnitude", "mag", "magnitudo", "magnituda", "kekuatan", "m", "ms", "mb", "ml", "mlv", "md",
    ] };
    /// A date, with or without its time of day.
    pub const DATE: Role = Role { key: "date", names: &[
        "date time", "date", "tanggal", "tgl", "origin date", "event date", "tanggal waktu", "tanggal kejadian",
        "tanggal gempa", "time stamp", "origin time", "time", "waktu", "waktu gempa", "waktu kejadian", "event time",
    ] };
    /// The time of day, where it has a column of its own.
    pub const TIME: Role = Role { key: "time", names: &[
        "time", "ot", "origin time", "waktu", "jam", "pukul", "waktu gempa", "waktu kejadian", "event time",
    ] };
    pub const YEAR: Role = Role { key: "year", names: &["year", "tahun", "yr", "yyyy", "thn"] };
    pub const MONTH: Role = Role { key: "month", names: &["month", "bulan", "mo", "mon", "bln"] };
    pub const DAY: Role = Role { key: "day", names: &["day", "tanggal", "tgl", "hari", "dy", "da"] };
    pub const HOUR: Role = Role { key: "hour", names: &["hour", "jam", "hr", "hh", "ho"] };
    pub const MINUTE: Role = Role { key: "minute", names: &["minute", "menit", "min", "mi", "mn", "mnt"] };
    pub const SECOND: Role = Role { key: "second", names: &["second", "detik", "sec", "ss", "se", "dtk", "det"] };
    pub const ZONE: Role = Role { key: "time_zone", names: &["time zone", "zona waktu", "tz", "zone", "zona"] };
}
pub use list::*;

/// Whether a cell is the header of one of these roles.
pub(super) fn heads(cell: &str, roles: &[&Role]) -> bool {
    let header = crate::input::fields::Header::new(cell);
    roles.iter().any(|role| role.answers_to(&header.stem) || header.qualifies(role) || header.abridges(role))
}
