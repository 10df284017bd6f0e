//! `isoseis fit`: fragility curves from a damage survey.

mod survey;
mod tables;

use std::path::PathBuf;

use isoseis_core::internal::fragility::{ALL, Bins, Class, Curve, Curves, Fit, FitError, Form, Matrix, Method};
use serde_json::json;
use survey::SurveyFlags;

use super::flags::{TableFlags, choice};
use super::terminal::print;
use crate::input::damage::survey::Survey;
use crate::input::damage::{curves_toml, slugs};
use crate::input::table::Table;
use crate::loops::{par_map, try_par_map};
use crate::messages::numbers::round_step;
use crate::messages::{Error, Language, Place, Result, Text, Warnings, text};
use crate::output::folder::Folder;
use crate::output::{csv, draw, save};
use crate::steps::derived::damage::chart::chart;

const RECORD: &str = "fit.json";
const RECORD_FORMAT: u32 = 1;
const MOST_BINS: usize = 1000;
/// Curves from fewer buildings move much with each one.
const FEW_BUILDINGS: u64 = 100;
/// A curve that explains less of its bins is worth a warning.
const POOR_R2: f64 = 0.25;

#[derive(clap::Args)]
pub struct Args {
    /// A row for each building, or for each place with its counts: CSV, a workbook or a GIS layer
    table: PathBuf,
    #[command(flatten)]
    survey: SurveyFlags,
    /// The folder to write into
    #[arg(short, long = "output", alias = "out", value_name = "DIR", default_value = "out/fit")]
    out: PathBuf,
    /// lognormal, beta or exponential. Several are compared, and the first goes into curves.toml
    #[arg(long, default_value = "lognormal", value_delimiter = ',', value_parser = choice(&Form::NAMES))]
    form: Vec<Form>,
    /// likelihood, on single buildings, or least-squares, on the bins
    #[arg(long, default_value = "likelihood", value_parser = choice(&Method::NAMES))]
    method: Method,
    /// The number of ranges of shaking, each with as many buildings; or their edges in g, as in 0.1,0.2,0.4
    #[arg(long, default_value = "10", value_delimiter = ',', value_name = "N|EDGES")]
    bins: Vec<f64>,
    /// The shaking at which the beta form reaches 1 [default: 1, or a round number above the data]
    #[arg(long, value_name = "LEVEL")]
    upper: Option<f64>,
    /// Resamples for the 95 % intervals; 0 for none
    #[arg(long, default_value_t = 200, value_name = "N", value_parser = clap::value_parser!(u16).range(..=10_000))]
    bootstrap: u16,
    /// The same seed gives the same intervals
    #[arg(long, default_value_t = 2006, value_name = "N")]
    seed: u64,
    #[command(flatten)]
    reading: TableFlags,
}

/// One class in one form.
struct Fitted<'a> {
    class: Class,
    method: Method,
    fit: Fit,
    binned: &'a Matrix,
    /// For each state, its resampled curves.
    resampled: Vec<Vec<Curve>>,
}

pub fn run(args: &Args, language: Language, warnings: &mut Warnings) -> Result<()> {
    let mut forms = Vec::new();
    for &form in &args.form {
        forms.extend(Some(form).filter(|form| !forms.contains(form)));
    }
    let (method, bins) = (args.method, bins(&args.bins)?);
    let table = Table::read(&args.table, &args.reading.options(&[])?, warnings)?;
    let survey = Survey::read(&table, &args.survey.options(), warnings)?;
    table.give_account(warnings);
    let upper = if forms.contains(&Form::Beta) { upper(args.upper, &survey, warnings)? } else { 1.0 };
    let binned: Vec<Matrix> = survey.classes.iter().map(|(_, levels)| levels.binned(&bins)).collect();
    let tasks: Vec<(usize, Form)> =
        (0..binned.len()).flat_map(|at| forms.iter().map(move |form| (at, *form))).collect();
    let attempt = |&(at, form): &(usize, Form)| {
        let ((name, levels), binned) = (&survey.classes[at], &binned[at]);
        let fit = Fit::new(levels, binned, &survey.states, (form, method), upper).map_err(refusal)?;
        let resampled = fit.resample(levels, binned, args.bootstrap.into(), args.seed);
        let class = Class { range: Some(levels.range()), ..Class::new(name, fit.curves.clone()) };
        Ok(Fitted { class, method, fit, binned, resampled })
    };
    let mut fitted = Vec::new();
    let attempts: Vec<Result<Fitted>> = par_map(&tasks, attempt);
    let is_hopeless = attempts.iter().step_by(forms.len()).all(Result::is_err);
    for (attempt, (at, form)) in attempts.into_iter().zip(tasks) {
        match attempt {
            Ok(own) => {
                review(&own, &survey.states, args.bootstrap.into(), warnings);
                fitted.push(own);
            }
            Err(error) if is_hopeless => {
                let (class, count) = (&survey.classes[at].0, survey.classes.len());
                let about = format!("none of the {count} classes gets curves, and the first is `{class}`");
                return Err(if count > 1 { error.about(&about) } else { error }.at(Place::file(&args.table)));
            }
            Err(error) => {
                let (class, form, cause) = (&survey.classes[at].0, form.name(), error.cause());
                warnings.warn(Text::looked_up(format!("class `{class}` gets no {form} curves: {cause}")));
            }
        }
    }
    let first = fitted.iter().filter(|own| own.class.curves[0].form() == forms[0]);
    let curves = Curves {
        imt: survey.imt.clone(),
        unit: survey.unit.clone(),
        states: survey.states.clone(),
        classes: first.map(|own| own.class.clone()).collect(),
    };
    let fits = csv::text(&tables::fits(&fitted, &curves.states));
    let mut files = vec![
        ("fits.csv".into(), fits.clone().into_bytes()),
        ("curves.toml".into(), curves_toml::spell(&curves).into_bytes()),
        ("matrix.csv".into(), csv::text(&tables::matrices(&survey, &binned)).into_bytes()),
    ];
    if args.bootstrap > 0 {
        files.push(("intervals.csv".into(), csv::text(&tables::intervals(&fitted, &curves.states)).into_bytes()));
    }
    files.extend(pictures(&curves, &fitted, forms.len() > 1, language)?);
    write(args, &files, &curves, warnings)?;
    print(fits)
}

fn bins(numbers: &[f64]) -> Result<Bins> {
    match *numbers {
        [count] if count.fract() == 0.0 && (3.0..=MOST_BINS as f64).contains(&count) => Ok(Bins::Count(count as usize)),
        [_, _, ..] if numbers.len() < MOST_BINS && numbers.is_sorted_by(|a, b| a < b) => {
            Ok(Bins::Edges(numbers.into()))
        }
        _ => Err(Error::input(format!("a fit needs 3 to {MOST_BINS} bins"))
            .remedy("give their number, as in --bins 8, or rising edges, as in --bins 0.1,0.2,0.4")),
    }
}

fn upper(given: Option<f64>, survey: &Survey, warnings: &mut Warnings) -> Result<f64> {
    let most = survey.classes.iter().map(|(_, levels)| levels.range().1).fold(0.0, f64::max);
    match given {
        Some(upper) if upper >= most && upper.is_finite() => Ok(upper),
        Some(upper) => {
            Err(Error::input(format!("the shaking reaches {most}, which is above --upper {upper}"))
                .remedy("raise --upper"))
        }
        None if most <= 1.0 => Ok(1.0),
        None => {
            let upper = if survey.imt == "MMI" { 12.0 } else { round_step(most * 1.001) };
            warnings.warn(text!(
                "the shaking reaches {most}, so the beta form runs from 0 to {upper}, not to 1; --upper sets that",
                "guncangan mencapai {most}, sehingga bentuk beta berlaku dari 0 sampai {upper}, bukan 1; atur dengan --upper",
            ));
            Ok(upper)
        }
    }
}

/// Warns of what makes a fit less sure than it looks.
fn review(own: &Fitted, states: &[String], resamples: usize, warnings: &mut Warnings) {
    let (class, curves) = (&own.class.name, &own.class.curves);
    let (buildings, failed, form) =
        (own.binned.buildings(), resamples - own.resampled[0].len(), curves[0].form().name());
    if buildings < FEW_BUILDINGS {
        warnings.warn(text!(
            "class `{class}` has only {buildings} buildings; see how wide its intervals are",
            "kelas `{class}` hanya memiliki {buildings} bangunan; perhatikan lebar selangnya",
        ));
    }
    if let Some(state) = own.binned.state_out_of_order() {
        let (milder, worse) = (&states[state - 1], &states[state]);
        warnings.warn(text!(
            "class `{class}`: buildings in `{worse}` were shaken less than those in `{milder}`; check that --states runs from the mildest to the worst",
            "kelas `{class}`: bangunan `{worse}` terguncang lebih lemah daripada `{milder}`; pastikan --states urut dari yang teringan",
        ));
    }
    for (goodness, state) in own.fit.goodness(own.binned).iter().zip(&states[1..]) {
        if let r2 @ ..POOR_R2 = goodness.r2 {
            warnings.warn(text!(
                "class `{class}`: the {form} curve of `{state}` fits the bins poorly (R² {r2:.2}); look at its chart",
                "kelas `{class}`: kurva {form} untuk `{state}` kurang cocok dengan data (R² {r2:.2}); lihat grafiknya",
            ));
        }
    }
    if failed > 0 {
        warnings.warn(text!(
            "class `{class}`, {form}: {failed} of {resamples} resamples do not converge, so the intervals are too narrow",
            "kelas `{class}`, {form}: {failed} dari {resamples} sampel ulang tidak konvergen, sehingga selangnya terlalu sempit",
        ));
    }
    let crosses = |x: f64| curves.windows(2).any(|pair| pair[1].exceedance(x) > pair[0].exceedance(x) + 1e-3);
    if own.binned.rows.iter().any(|row| crosses(row.from) || crosses(row.to)) {
        warnings.warn(text!(
            "class `{class}`: the {form} curves cross within the data; [damage] holds the worse state to the milder",
            "kelas `{class}`: kurva {form} berpotongan di dalam rentang data; [damage] membatasi tingkat yang lebih parah",
        ));
    }
}

/// `curves.png`, with the class and the form in its name where there are several.
fn pictures(curves: &Curves, fitted: &[Fitted], with_form: bool, language: Language) -> Result<Vec<(String, Vec<u8>)>> {
    let mut names: Vec<&String> = fitted.iter().map(|own| &own.class.name).collect();
    names.dedup();
    let slugs = slugs(names.iter().copied());
    let picture = |own: &Fitted| {
        let class = names.iter().zip(&slugs).find(|(name, _)| ***name == own.class.name && **name != ALL);
        let form = with_form.then(|| own.class.curves[0].form().name());
        let parts: Vec<&str> =
            [Some("curves"), class.map(|(_, slug)| slug.as_str()), form].into_iter().flatten().collect();
        let chart = chart(curves, &own.class, own.binned.range().1, Some(own.binned), &own.resampled);
        Ok((parts.join("_") + ".png", draw::chart::png(&chart, language)?))
    };
    try_par_map(fitted, picture)
}

fn write(args: &Args, files: &[(String, Vec<u8>)], curves: &Curves, warnings: &mut Warnings) -> Result<()> {
    let folder = Folder::open(&args.out, std::slice::from_ref(&args.table), false)?.recorded_in(RECORD);
    if !folder.is_fresh() {
        return Err(Error::input(format!("{} holds the unfinished work of a run", args.out.display()))
            .remedy("finish that run, or choose another folder with -o"));
    }
    let staged = folder.claim(files.iter().map(|(name, _)| name.as_str()).chain([RECORD])).and_then(|()| {
        let stage = folder.stage()?;
        files.iter().try_for_each(|(name, bytes)| save(&stage.join(name), bytes)).map(|()| stage)
    });
    let stage = match staged {
        Ok(stage) => stage,
        Err(error) => {
            folder.abandon();
            return Err(error);
        }
    };
    let raised: Vec<&str> = warnings.raised.iter().map(|warning| warning.en.as_str()).collect();
    let arguments: Vec<String> = std::env::args_os().skip(1).map(|word| word.to_string_lossy().into()).collect();
    let record = json!({
        "format": RECORD_FORMAT, "program": "isoseis", "version": env!("CARGO_PKG_VERSION"), "arguments": arguments,
        "measure": curves.imt, "unit": curves.unit, "seed": args.seed, "warnings": raised,
    });
    let (count, out) = (folder.commit(&stage, record)?.len(), args.out.display());
    warnings.remark(text!(
        "{count} files are in {out}; [damage] takes its curves.toml",
        "{count} berkas ada di {out}; [damage] memakai curves.toml-nya",
    ));
    Ok(())
}

fn refusal(why: FitError) -> Error {
    Error::input(why.to_string()).remedy(match why {
        FitError::TooFewBuildings(_) => "add buildings; if a row stands for several, name that column with --count",
        FitError::OneState(_) => "a curve needs two states or more: add the undamaged buildings too",
        FitError::EmptyState(_) | FitError::FallingState(_) => {
            "merge it with a neighbour, as in --states none=0+1,moderate=2+3,heavy=4+5"
        }
        FitError::TooFewBins(_) => "check --bins, and that the buildings were shaken to different levels",
        FitError::NoTrend(_) => "check the column of shaking, and that --states runs from the mildest to the worst",
        FitError::Step(_) => "add buildings near that level, use more --bins, or merge states with --states",
        FitError::NoConvergence { .. } => {
            "merge states that have few buildings, or try another --form, --method or --bins"
        }
    })
}
