//! The files that `isoseis recurrence` may be asked for.

use std::path::Path;

use isoseis_core::internal::seismicity::area::Area;
use isoseis_core::internal::seismicity::smoothing::Smoothing;
use isoseis_core::internal::seismicity::source::ZoneSource;
use isoseis_core::internal::seismicity::study::Study;

use super::Args;
use super::groups::Group;
use crate::input::catalogue::Event;
use crate::messages::{Error, Language, Result, Text, Warnings, counted, significant, text};
use crate::output::draw::chart;
use crate::output::sources::{SourceLayer, Target, source_attributes};
use crate::results::{Axis, Cell, Chart, Mark, Series, Table};

const MOST_POINTS: usize = 1_000_000;

pub struct Files<'a> {
    args: &'a Args,
    sources: Option<Target>,
    chart: Option<Target>,
    events: Option<Target>,
}

fn ends_with(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|own| own.eq_ignore_ascii_case(ending))
}

impl<'a> Files<'a> {
    /// Checks the names before any work is done.
    pub fn new(args: &'a Args) -> Result<Self> {
        let inputs: Vec<&Path> = args.zones.iter().chain(&args.catalogue).map(|path| path.as_path()).collect();
        if args.output.is_some() && args.zones.is_none() && args.smooth.is_none() {
            return Err(
                Error::input("sources need a shape").remedy("add --zones FILE for areas, or --smooth 50 for points")
            );
        }
        if args.output.is_some() && args.output == args.events {
            return Err(Error::input("-o and --events name the same file").remedy("give each its own"));
        }
        if let Some(path) = args.chart.as_deref().filter(|path| !ends_with(path, "png") && !ends_with(path, "svg")) {
            return Err(Error::input(format!("cannot tell a picture's format from the name {}", path.display()))
                .remedy("end it with .png or .svg"));
        }
        let events =
            |path| if ends_with(path, "csv") { Target::new(path, &inputs) } else { Target::for_layer(path, &inputs) };
        Ok(Self {
            args,
            sources: args.output.as_deref().map(|path| Target::for_layer(path, &inputs)).transpose()?,
            chart: args.chart.as_deref().map(|path| Target::new(path, &inputs)).transpose()?,
            events: args.events.as_deref().map(events).transpose()?,
        })
    }

    pub fn save_events(&self, events: &[Event], main: &[bool], warnings: &mut Warnings) -> Result<()> {
        let Some(target) = &self.events else { return Ok(()) };
        let fields = ["row", "time", "lon", "lat", "depth", "magnitude", "mainshock"].map(String::from);
        let row = |(event, main): (&Event, &bool)| {
            let mut row = vec![event.number.into(), event.time.map(|time| time.to_string()).as_deref().into()];
            row.extend([event.place.lon, event.place.lat, event.depth_km, event.magnitude].map(Cell::from));
            row.push(usize::from(*main).into());
            row
        };
        let rows = events.iter().zip(main).map(row);
        if ends_with(&target.path, "csv") {
            let columns = fields.map(|field| (field, Text::default())).into();
            return target.save(crate::output::csv::text(&Table { columns, rows: rows.collect(), ..Table::default() }));
        }
        let mut layer = SourceLayer::default();
        for (event, row) in events.iter().zip(rows) {
            layer.push(geo::Point::new(event.place.lon, event.place.lat).into(), fields.iter().cloned().zip(row));
        }
        target.save_layer(layer, warnings)
    }

    pub fn save_chart(&self, studies: &[Study], language: Language) -> Result<()> {
        match &self.chart {
            Some(target) if ends_with(&target.path, "svg") => target.save(chart::svg(&frequencies(studies), language)),
            Some(target) => target.save(chart::png(&frequencies(studies), language)?),
            None => Ok(()),
        }
    }

    pub fn save_sources(&self, groups: &[Group], studies: &[Study], years: f64, warnings: &mut Warnings) -> Result<()> {
        let Some(target) = &self.sources else { return Ok(()) };
        let (file, mut layer, mut rate) = (target.path.display(), SourceLayer::default(), 0.0);
        for (group, study) in groups.iter().zip(studies) {
            let mut caveats = Vec::new();
            let source = ZoneSource::new(study, group.depths, years, &group.given, &mut caveats);
            super::caveats::report(&study.name, &caveats, warnings);
            let Some(source) = source else { continue };
            let shapes = self.shapes(group, study)?;
            if layer.count() + shapes.len() > MOST_POINTS {
                return Err(Error::input(format!("smoothing gives more than {MOST_POINTS} points"))
                    .remedy("give a larger --spacing"));
            }
            for (shape, share) in shapes {
                layer.push(shape, source_attributes(&group.name, &source, share, &group.attributes));
            }
            rate += source.rate;
        }
        if layer.count() == 0 {
            return Err(
                Error::input(format!("no zone gives a source, so {file} is not written")).remedy("see the warnings")
            );
        }
        if !self.args.decluster {
            warnings.warn(text!(
                "the sources' rates include any aftershocks, while [hazard] takes events as independent; --decluster removes them",
                "laju sumber masih memuat gempa susulan, padahal [hazard] menganggap gempa saling bebas; buang dengan --decluster",
            ));
        }
        let (count, rate) = (layer.count(), significant(rate, 4));
        target.save_layer(layer, warnings)?;
        let sources = counted(count as u64, "source");
        warnings.remark(text!(
            "{file}: {sources}, with {rate} events a year in all",
            "{file}: {count} sumber, seluruhnya {rate} gempa per tahun"
        ));
        Ok(())
    }

    /// Each with its share of the group's rate.
    fn shapes(&self, group: &Group, study: &Study) -> Result<Vec<(geo::Geometry, f64)>> {
        let Some(correlation_km) = self.args.smooth else {
            let simplest = |shape: &geo::MultiPolygon| match &shape.0[..] {
                [only] => only.clone().into(),
                _ => shape.clone().into(),
            };
            return Ok(group.shape.iter().map(|shape| (simplest(shape), 1.0)).collect());
        };
        let smoothing = Smoothing { correlation_km, spacing_degrees: self.args.spacing };
        let (area, places): (_, Vec<_>) = (
            group.shape.as_ref().map(Area::new),
            study.earthquakes.iter().map(|earthquake| earthquake.place).collect(),
        );
        let shares =
            smoothing.shares(&places, |place| area.as_ref().is_none_or(|area| area.holds(place))).map_err(|error| {
                Error::from(error).remedy("give a larger --spacing (it is in degrees) or a smaller --smooth (in km)")
            })?;
        Ok(shares.into_iter().map(|(place, share)| (geo::Point::new(place.lon, place.lat).into(), share)).collect())
    }
}

fn frequencies(studies: &[Study]) -> Chart {
    let mut series = Vec::new();
    for (colour, study) in studies.iter().enumerate() {
        let (name, mut label) = (&study.name, Text::same(&study.name));
        if let (Some(law), Some(mc), Some(&(largest, _))) = (study.law, study.mc, study.cumulative.first()) {
            let (a, b) = (law.a(), law.b);
            label = Text::same(format!("{name}: a {a:.2}, b {b:.2}, mc {mc}"));
            let points = [law.edge, largest].map(|magnitude| (magnitude, 10f64.powf(a - b * magnitude))).into();
            series.push(Series { label: Text::default(), mark: Mark::Line, colour, points });
        }
        series.push(Series { label, mark: Mark::Points, colour, points: study.cumulative.clone() });
    }
    series.push(Series::key(text!("counted", "teramati"), Mark::Points));
    series.push(Series::key(text!("Gutenberg-Richter law", "hukum Gutenberg-Richter"), Mark::Line));
    Chart {
        title: text!(
            "Magnitude and frequency: counted, and fitted from mc up",
            "Magnitudo dan frekuensi: teramati, dan garis mulai mc"
        ),
        x: Axis::linear(text!("Magnitude (Mw)", "Magnitudo (Mw)")),
        y: Axis::logarithmic(text!("Events a year above the magnitude", "Gempa per tahun di atas magnitudo")),
        series,
    }
}
