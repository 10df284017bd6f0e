//! The flags of `isoseis recurrence`.

use std::path::PathBuf;

use isoseis_core::internal::plausible::FOCAL_DEPTH;
use isoseis_core::internal::seismicity::magnitude::{Conversion, Scale};
use isoseis_core::internal::seismicity::study::LARGEST_MAGNITUDE;
use jiff::civil::DateTime;

use crate::cli::flags::{TableFlags, choice, condition, first_day, last_day, number};
use crate::input::catalogue::OutOfRange;

const SOURCES: &str = "Writing sources";
const MAGNITUDES: &str = "Converting magnitudes to Mw";

#[derive(clap::Args)]
#[command(after_help = "Examples:\n  isoseis recurrence events.csv --decluster --chart fit.png\n  \
    isoseis recurrence events.csv --decluster --zones zones.shp --depths 0,50,300 --smooth 50 -o points.gpkg")]
pub struct Args {
    /// Files of earthquakes. Of an event that is in several, the first file's is kept
    #[arg(required = true)]
    pub catalogue: Vec<PathBuf>,
    /// The unit of the depths, where the file does not say: km, m or ft
    #[arg(long, value_name = "UNIT", value_parser = choice(FOCAL_DEPTH.units))]
    pub depth_unit: Option<f64>,
    /// Polygons, each fitted by itself; attributes `top` and `bottom` limit their depths
    #[arg(long, value_name = "FILE")]
    pub zones: Option<PathBuf>,
    /// The layer of that file
    #[arg(long, value_name = "NAME", requires = "zones")]
    pub zones_layer: Option<String>,
    /// Only the zones with this value
    #[arg(long, value_name = "ATTRIBUTE=VALUE", requires = "zones", value_parser = condition)]
    pub zones_where: Vec<(String, String)>,
    /// The attribute that names a zone
    #[arg(long, value_name = "FIELD", requires = "zones")]
    pub name_field: Option<String>,
    /// Fit each range between these depths by itself, such as 0,50,300
    #[arg(long, value_name = "KM,KM", value_delimiter = ',', value_parser = number(0.0, 1000.0))]
    pub depths: Vec<f64>,
    /// The first year or day [default: the first event]
    #[arg(long, value_name = "DATE", value_parser = first_day)]
    pub from: Option<DateTime>,
    /// The last year or day, inclusive [default: the last event]
    #[arg(long, value_name = "DATE", value_parser = last_day)]
    pub to: Option<DateTime>,
    /// How long events were really recorded, for a catalogue with gaps
    #[arg(long, conflicts_with = "completeness", value_parser = number(0.001, 1e6))]
    pub years: Option<f64>,
    /// Keep only mainshocks, by the windows of Gardner and Knopoff
    #[arg(long)]
    pub decluster: bool,
    /// How far a window reaches back in time, as a share of its length
    #[arg(long, value_name = "SHARE", default_value_t = 1.0, requires = "decluster", value_parser = number(0.0, 1.0))]
    pub foreshocks: f64,
    /// The lowest magnitude that is completely recorded [default: estimated for each zone]
    #[arg(long, value_name = "M", allow_negative_numbers = true, value_parser = number(-3.0, LARGEST_MAGNITUDE))]
    pub mc: Option<f64>,
    /// From when each magnitude is complete, such as 1964:5.5,2009:4.5; fits by Weichert's method
    #[arg(long, value_name = "DATE:M", value_delimiter = ',', conflicts_with = "mc", value_parser = period)]
    pub completeness: Vec<(DateTime, f64)>,
    /// The step that magnitudes are rounded to; 0 for none [default: found from the catalogue]
    #[arg(long, value_name = "STEP", value_parser = number(0.0, 1.0))]
    pub bin: Option<f64>,
    /// Fit a law that ends at the largest event, for a short range of magnitudes
    #[arg(long)]
    pub truncated: bool,
    /// A larger magnitude than the catalogue's, known from history
    #[arg(long, value_name = "M", value_parser = number(0.0, LARGEST_MAGNITUDE))]
    pub observed: Option<f64>,
    /// Draw the magnitude-frequency chart (.png or .svg)
    #[arg(long, value_name = "FILE")]
    pub chart: Option<PathBuf>,
    /// Write the events, each marked as a mainshock or not (.csv, or a vector format)
    #[arg(long, value_name = "FILE", requires = "decluster")]
    pub events: Option<PathBuf>,

    /// Write sources for [hazard] (.gpkg, .shp, .geojson or .kml): the zones, or with --smooth, points
    #[arg(long, short, value_name = "FILE", help_heading = SOURCES)]
    pub output: Option<PathBuf>,
    /// Smooth the events over this correlation distance, such as 50
    #[arg(long, value_name = "KM", requires = "output", help_heading = SOURCES, value_parser = number(1.0, 1000.0))]
    pub smooth: Option<f64>,
    /// Between the points
    #[arg(long, value_name = "DEGREES", default_value_t = 0.1, requires = "smooth", help_heading = SOURCES)]
    #[arg(value_parser = number(0.001, 5.0))]
    pub spacing: f64,
    /// For zones without an `mmin` [default: 5]
    #[arg(long, value_name = "M", requires = "output", help_heading = SOURCES, value_parser = number(0.0, LARGEST_MAGNITUDE))]
    pub mmin: Option<f64>,
    /// For zones without an `mmax` [default: mmax_kijko]
    #[arg(long, value_name = "M", requires = "output", help_heading = SOURCES, value_parser = number(0.0, LARGEST_MAGNITUDE))]
    pub mmax: Option<f64>,

    /// pusgen2017, irsyam2010 or none
    #[arg(long, value_name = "NAME", default_value = Conversion::default().name(), help_heading = MAGNITUDES)]
    #[arg(value_parser = choice(&Conversion::NAMES))]
    pub conversion: Conversion,
    /// The scale of magnitudes that name none, such as mb [default: Mw]
    #[arg(long, value_name = "SCALE", help_heading = MAGNITUDES, value_parser = choice(&Scale::NAMES))]
    pub default_type: Option<Scale>,
    /// Outside a relation's range: convert, keep or drop
    #[arg(long, value_name = "WHAT", default_value = "convert", help_heading = MAGNITUDES)]
    #[arg(value_parser = choice(&OutOfRange::NAMES))]
    pub out_of_range: OutOfRange,

    #[command(flatten)]
    pub table: TableFlags,
}

fn period(typed: &str) -> Result<(DateTime, f64), String> {
    let (date, magnitude) = typed.rsplit_once(':').ok_or("write a year and a magnitude, such as 1964:5.5")?;
    Ok((first_day(date)?, number(-3.0, LARGEST_MAGNITUDE)(magnitude)?))
}
