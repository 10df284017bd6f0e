//! `isoseis recurrence`.

mod args;
mod caveats;
mod files;
mod groups;

pub use args::Args;
use isoseis_core::internal::seismicity::bins::Bins;
use isoseis_core::internal::seismicity::completeness::{Period, gaps};
use isoseis_core::internal::seismicity::decluster::mainshocks;
use isoseis_core::internal::seismicity::study::{Completeness, Settings, Study};
use isoseis_core::internal::seismicity::{DAYS_PER_YEAR, Earthquake};
use jiff::civil::DateTime;

use super::terminal::print_csv;
use crate::input::catalogue::{CatalogueFile, Event, ROLES, Selection, day, read_catalogue};
use crate::loops::par_map;
use crate::messages::numbers::{decimals, rounded};
use crate::messages::{Error, Language, Place, Result, Warnings, significant, text};
use crate::results::Cell;

const EVENTS_PER_TASK: usize = 8192;
const COLUMNS: [&str; 13] = [
    "name",
    "n",
    "years",
    "mc",
    "a",
    "b",
    "b_error",
    "observed",
    "mmax_kijko",
    "mmax_tate",
    "mmax_gibowicz",
    "a_error",
    "mmax_kijko_error",
];

pub fn run(args: &Args, language: Language, warnings: &mut Warnings) -> Result<()> {
    let files = files::Files::new(args)?;
    let groups = groups::read(args, warnings)?;
    let events = read_events(args, warnings)?;
    let mut earthquakes: Vec<Earthquake> =
        par_map(events.chunks(EVENTS_PER_TASK), |some| some.iter().filter_map(Event::earthquake).collect::<Vec<_>>())
            .concat();
    let settings = settings(args, &earthquakes, warnings)?;
    let main = args.decluster.then(|| mainshocks(&earthquakes, args.foreshocks));
    if let Some(main) = &main {
        let (all, mut flags) = (earthquakes.len(), main.iter());
        earthquakes.retain(|_| flags.next() == Some(&true));
        let kept = earthquakes.len();
        warnings.remark(text!("{kept} of {all} events are mainshocks", "{kept} dari {all} gempa adalah gempa utama"));
    }
    let members = groups::members(&groups, &earthquakes, warnings);
    let study = |(group, earthquakes): (&groups::Group, _)| Study::new(group.name.clone(), earthquakes, &settings);
    let studies: Vec<Study> = groups.iter().zip(members).map(study).collect();
    studies.iter().for_each(|study| caveats::report(&study.name, &study.caveats, warnings));
    print_csv(&COLUMNS, studies.iter().map(|study| row(study, settings.years)).collect())?;
    files.save_events(&events, &main.unwrap_or_default(), warnings)?;
    files.save_chart(&studies, language)?;
    files.save_sources(&groups, &studies, settings.years, warnings)
}

fn read_events(args: &Args, warnings: &mut Warnings) -> Result<Vec<Event>> {
    if let Some((from, to)) = args.from.zip(args.to).filter(|(from, to)| from >= to) {
        return Err(
            Error::input(format!("--from {} is not before --to {}", from.date(), to.date())).remedy("swap them")
        );
    }
    let Args { from, to, conversion, default_type, out_of_range, .. } = *args;
    let selection =
        Selection { from, to, conversion, default_type, out_of_range, needs_times: true, ..Selection::default() };
    let options = args.table.options(&ROLES)?;
    let file = |path: &std::path::PathBuf| CatalogueFile {
        path: path.clone(),
        options: options.clone(),
        depth_factor: args.depth_unit,
    };
    Ok(read_catalogue(&args.catalogue.iter().map(file).collect::<Vec<_>>(), &selection, warnings)?.events)
}

/// `quakes` are one or more, in order of time.
fn settings(args: &Args, earthquakes: &[Earthquake], warnings: &mut Warnings) -> Result<Settings> {
    let bins = bins(args.bin, earthquakes, warnings);
    let (first_day, to_day) =
        (args.from.map_or(earthquakes[0].day, day), args.to.map_or(earthquakes[earthquakes.len() - 1].day, day));
    let periods = periods(args, bins, to_day)?;
    let starts = || periods.iter().map(|period| period.since_day);
    let years = args.years.unwrap_or((to_day - starts().reduce(f64::min).unwrap_or(first_day)) / DAYS_PER_YEAR);
    if years <= 0.0 {
        return Err(Error::input("all the events are at one moment, so they have no rate")
            .at(Place::file(&args.catalogue[0]))
            .remedy("give the time that the catalogue covers, with --from and --to"));
    }
    let span = (to_day - first_day) / DAYS_PER_YEAR;
    if args.years.is_some_and(|years| years > 1.25 * span) {
        let span = significant(span, 3);
        warnings.warn(text!(
            "--years {years} is more than the {span} years that the events span, which lowers the rates",
            "--years {years} melebihi rentang data {span} tahun, sehingga laju menjadi lebih rendah",
        ));
    }
    if args.years.is_none() {
        note_gaps(earthquakes, starts().reduce(f64::max).unwrap_or(first_day), to_day, warnings);
    }
    if let Some(earliest) =
        starts().reduce(f64::min).filter(|start| earthquakes[0].day - start > 0.25 * (to_day - start))
    {
        let late = (earthquakes[0].day - earliest) / DAYS_PER_YEAR;
        warnings.warn(text!(
            "the first event comes {late:.0} years after the earliest date of --completeness; if the catalogue does not go back so far, rates are too low",
            "gempa pertama terjadi {late:.0} tahun setelah tanggal terawal --completeness; jika katalog tidak sepanjang itu, laju terlalu rendah",
        ));
    }
    let completeness = match args.mc {
        Some(mc) => Completeness::From(bins.first_from(mc)),
        None if periods.is_empty() => Completeness::Estimated,
        None => Completeness::Changing(periods),
    };
    Ok(Settings { bins, completeness, years, to_day, truncated: args.truncated, observed: args.observed })
}

fn bins(given: Option<f64>, earthquakes: &[Earthquake], warnings: &mut Warnings) -> Bins {
    let of = |width| Bins::of(earthquakes.iter().map(|earthquake| earthquake.magnitude), width);
    let found = of(None);
    let width = found.width;
    let Some(given) = given else {
        if width != 0.1 {
            warnings.remark(text!(
                "magnitudes are taken to be rounded to {width}; --bin sets another step",
                "magnitudo dianggap dibulatkan ke {width}; ubah dengan --bin",
            ));
        }
        return found;
    };
    // Only an odd number of steps puts a bin's edges between the rounded values. Fine steps hardly matter.
    if width > 0.04 && ((given / width) % 2.0 - 1.0).abs() > 1e-6 {
        warnings.warn(text!(
            "the magnitudes seem to be rounded to {width}; if so, --bin {given} biases the rates or b",
            "magnitudo tampaknya dibulatkan ke {width}; jika benar, --bin {given} membuat laju atau b bias",
        ));
    }
    of(Some(given))
}

fn periods(args: &Args, bins: Bins, to_day: f64) -> Result<Vec<Period>> {
    let period = |&(since, magnitude): &(DateTime, f64)| {
        let date = since.date();
        if day(since) >= to_day {
            return Err(Error::input(format!("--completeness: {date} is not before the catalogue's end"))
                .remedy("leave that period out"));
        }
        // The earlier period would hide this one, and its missing events would lower the rates.
        if let Some((_, smaller)) = args.completeness.iter().find(|other| other.0 < since && other.1 < magnitude) {
            return Err(Error::input(format!("--completeness rises from {smaller} to {magnitude} on {date}")).remedy(
                "give larger magnitudes the earlier dates, as in 1964:5.5,2009:4.7, or end the catalogue with --to",
            ));
        }
        Ok(Period { bin: bins.first_from(magnitude), since_day: day(since.max(args.from.unwrap_or(since))) })
    };
    args.completeness.iter().map(period).collect()
}

fn note_gaps(earthquakes: &[Earthquake], from_day: f64, to_day: f64, warnings: &mut Warnings) {
    let (count, empty) = gaps(earthquakes.iter().map(|earthquake| earthquake.day), from_day, to_day);
    let years = (to_day - from_day) / DAYS_PER_YEAR;
    if empty > 0.02 * years {
        let [empty, recorded, years] = [empty, years - empty, years].map(|years| significant(years, 3));
        let gaps = crate::messages::counted(count as u64, "gap");
        warnings.warn(text!(
            "the catalogue has no events at all for {empty} of its {years} years ({gaps}), which makes rates too low; choose other dates with --from and --to, or give --years {recorded}",
            "katalog kosong selama {empty} dari {years} tahun ({count} celah), sehingga laju terlalu rendah; pilih tanggal lain dengan --from dan --to, atau beri --years {recorded}",
        ));
    }
}

fn row(study: &Study, years: f64) -> Vec<Cell> {
    let Study { law, observed, kijko, tate, gibowicz, .. } = *study;
    let to = |places: i32| move |value: Option<f64>| Cell::from(value.map(|value| decimals(value, places)));
    let mut row =
        vec![study.name.as_str().into(), study.earthquakes.len().into(), rounded(years, 6).into(), study.mc.into()];
    row.extend([law.map(|law| law.a()), law.map(|law| law.b), law.map(|law| law.b_error)].map(to(4)));
    row.extend([observed, kijko, tate, gibowicz].map(to(3)));
    row.extend([to(4)(law.map(|law| law.a_error)), to(3)(study.kijko_error)]);
    row
}
