//! Models side by side, along distance, magnitude or period.

mod case;
mod recordings;

use std::sync::Arc;

pub use case::Case;
use case::{PERIOD, SLOPE, Value};
use isoseis_core::internal::gmm::Gmm;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::params::{Param, TectonicRegion};
pub use recordings::Recordings;

use crate::job::model::predictor;
use crate::loops::sort_by;
use crate::messages::{Error, Result, Text, Warnings, significant, text};
use crate::results::{Axis, Cell, Chart, Layer, Mark, Series, Table};

const POINTS: usize = 100;

#[derive(Clone, Copy, PartialEq)]
pub enum Against {
    Distance,
    Magnitude,
    Period,
}

impl Against {
    pub const NAMES: [(&str, Self); 3] =
        [("distance", Self::Distance), ("magnitude", Self::Magnitude), ("period", Self::Period)];
}

type Models = Vec<Arc<dyn Gmm>>;

struct Curve {
    model: Arc<dyn Gmm>,
    /// None for one of the grey crowd.
    colour: Option<usize>,
    values: Vec<(f64, Value)>,
}

pub struct Comparison {
    case: Case,
    against: Against,
    curves: Vec<Curve>,
    recordings: Option<Recordings>,
}

impl Comparison {
    /// The `chosen` must have the measure. Of the `others`, those that lack it are left out.
    pub fn new(
        case: Case,
        against: Against,
        (chosen, others): (Models, Models),
        recordings: Option<Recordings>,
        warnings: &mut Warnings,
    ) -> Result<Self> {
        let mut own = Self { case, against, curves: Vec::new(), recordings };
        if chosen.len() > Series::GREY {
            let most = Series::GREY;
            warnings.warn(text!(
                "only the first {most} models have a colour of their own",
                "hanya {most} model pertama yang memiliki warna sendiri"
            ));
        }
        for (at, model) in chosen.iter().chain(&others).enumerate() {
            let values = match own.along(&**model) {
                Err(_) if at >= chosen.len() => continue,
                values => values?,
            };
            let name = &model.description().name;
            let assumed = [
                (
                    Param::Slope,
                    text!("{name} is drawn for a slope of {SLOPE} m/m", "{name} digambar untuk kemiringan {SLOPE} m/m"),
                ),
                (Param::T0, text!("{name} is drawn for a T0 of {PERIOD} s", "{name} digambar untuk T0 {PERIOD} detik")),
            ];
            for (_, note) in
                assumed.into_iter().filter(|own| at < chosen.len() && model.description().needs.contains(&own.0))
            {
                warnings.remark(note);
            }
            own.curves.push(Curve {
                model: model.clone(),
                colour: (at < chosen.len().min(Series::GREY)).then_some(at),
                values,
            });
        }
        if own.curves.is_empty() {
            return Err(Error::input("no model of that region has that measure")
                .remedy("`isoseis models` lists their measures"));
        }
        Ok(own)
    }

    fn along(&self, model: &dyn Gmm) -> Result<Vec<(f64, Value)>> {
        let (case, about) = (self.case, model.description());
        if self.against == Against::Period {
            let periods: Vec<f64> = model.imts().into_iter().filter_map(Imt::period).collect();
            if periods.is_empty() {
                return Err(
                    Error::input(format!("{} has no periods", about.name)).remedy("leave it out, or change --against")
                );
            }
            let value = |period: f64| Ok((period, case.value(about, &*predictor(model, Imt::Sa(period))?)));
            return periods.into_iter().map(value).collect();
        }
        let (predictor, is_interface) = (predictor(model, case.imt)?, case.region == TectonicRegion::Interface);
        let recorded = self.recordings.iter().flat_map(|own| own.points(case.imt)).map(|(km, _)| km);
        let nearest_km = case.rupture.ztor_km.max(1.0);
        let farthest_km = recorded
            .fold(if case.region == TectonicRegion::Crust { 300.0 } else { 600.0 }, f64::max)
            .max(3.0 * nearest_km);
        let point = |share: f64| {
            let mut own = case;
            let x = if self.against == Against::Distance {
                let rrup = nearest_km * (farthest_km / nearest_km).powf(share);
                own.rjb_km = (rrup * rrup - case.rupture.ztor_km.powi(2)).max(0.0).sqrt();
                rrup
            } else {
                own.change(Some(4.5 + share * if is_interface { 5.0 } else { 4.0 }), None, None);
                own.rupture.mag
            };
            (x, own.value(about, &*predictor))
        };
        Ok((0..=POINTS).map(|at| point(at as f64 / POINTS as f64)).collect())
    }

    fn imt(&self, x: f64) -> Imt {
        if self.against == Against::Period { Imt::Sa(x) } else { self.case.imt }
    }

    pub fn chart(&self) -> Chart {
        let (mut series, is_named) = (Vec::new(), |curve: &&Curve| curve.colour.is_some());
        let level = |&(x, value): &(f64, Value)| (x, self.imt(x).level(value.mean));
        // The crowd is drawn only where it is in range, and under all else.
        for (at, curve) in self.curves.iter().filter(|curve| !is_named(curve)).enumerate() {
            let label = if at == 0 {
                text!("Other models, within their ranges", "Model lain, dalam rentangnya")
            } else {
                Text::default()
            };
            let points =
                curve.values.iter().map(|own| if own.1.is_in_range { level(own) } else { (f64::NAN, f64::NAN) });
            series.push(Series { label, mark: Mark::Faint, colour: Series::GREY, points: points.collect() });
        }
        for Curve { model, colour, values } in self.curves.iter().filter(is_named) {
            let (colour, mut first) = (colour.unwrap_or_default(), 0);
            series.push(Series { colour, ..Series::key(Text::same(&model.description().name), Mark::Line) });
            for run in values.chunk_by(|a, b| a.1.is_in_range == b.1.is_in_range) {
                // A dashed run reaches to its neighbours, so that the curve has no gaps.
                let (mark, reach) = if run[0].1.is_in_range { (Mark::Line, 0) } else { (Mark::Dashed, 1) };
                let own = &values[usize::saturating_sub(first, reach)..values.len().min(first + run.len() + reach)];
                series.push(Series { label: Text::default(), mark, colour, points: own.iter().map(level).collect() });
                first += run.len();
            }
        }
        if let Some(recordings) = &self.recordings {
            let points = recordings.points(self.case.imt).into_iter().map(|(km, value)| (km.max(1.0), value)).collect();
            series.push(Series {
                label: text!("Recorded", "Terekam"),
                mark: Mark::Points,
                colour: Series::GREY,
                points,
            });
        }
        keep_crowd_near(&mut series);
        if series.iter().any(|own| own.mark == Mark::Dashed) {
            series.push(Series::key(text!("Outside the model's range", "Di luar rentang model"), Mark::Dashed));
        }
        let (x, imt) = match self.against {
            Against::Distance => (
                Axis::logarithmic(text!("Distance to the rupture, Rrup (km)", "Jarak ke bidang patahan, Rrup (km)")),
                self.case.imt,
            ),
            Against::Magnitude => (Axis::linear(text!("Magnitude (Mw)", "Magnitudo (Mw)")), self.case.imt),
            Against::Period => (Axis::logarithmic(text!("Period (s)", "Periode (s)")), Imt::Sa(1.0)),
        };
        let name = if self.against == Against::Period { "SA".into() } else { imt.to_string() };
        let label =
            Text::same(if imt.is_logarithmic() { format!("{name} ({})", Layer::of(imt).unit) } else { name.clone() });
        Chart { title: self.title(&name), x, y: Axis { label, logarithmic: imt.is_logarithmic() }, series }
    }

    fn title(&self, measure: &str) -> Text {
        let Case { rupture, rjb_km, vs30, .. } = self.case;
        let [mag, depth, rake, rjb, vs30] =
            [rupture.mag, rupture.hypo_depth_km, rupture.rake, rjb_km, vs30].map(|own| significant(own, 4));
        let facts = [
            (self.against != Against::Magnitude).then(|| Text::same(format!("Mw {mag}"))),
            Some(text!("{depth} km deep, rake {rake}°", "kedalaman {depth} km, rake {rake}°")),
            (self.against != Against::Distance).then(|| Text::same(format!("Rjb {rjb} km"))),
            Some(Text::same(format!("Vs30 {vs30} m/s"))),
        ];
        let Text { en, id } = Text::join(facts.iter().flatten(), ", ");
        text!("Median {measure}: {en}", "Median {measure}: {id}")
    }

    pub fn table(&self) -> Table {
        let x = ["rrup", "mag", "period"][self.against as usize];
        let rows = self.curves.iter().flat_map(|curve| {
            curve.values.iter().map(|&(x, Value { mean, sigma, is_in_range })| {
                let (name, imt) = (curve.model.description().name.as_str(), self.imt(x));
                let numbers = [x, imt.level(mean), sigma, is_in_range.into()].map(rounded);
                [name.into(), imt.to_string().as_str().into()].into_iter().chain(numbers).collect()
            })
        });
        plain_table(&["model", "measure", x, "median", "sigma", "in_range"], rows.collect())
    }

    /// With the least bias first. None without recordings.
    pub fn misfits(&self, warnings: &mut Warnings) -> Option<Table> {
        let recordings = self.recordings.as_ref()?;
        let (mut all, mut lacking) = (Vec::new(), Vec::new());
        for Curve { model, .. } in &self.curves {
            match recordings.misfit(&**model, self.case.imt) {
                Some(misfit) => all.push((model.description().name.as_str(), misfit)),
                None => lacking.push(model.description().name.clone()),
            }
        }
        warnings.warn_of(
            &text!(
                "models that can be held against no recording",
                "model yang tidak dapat dibandingkan dengan rekaman mana pun"
            ),
            &lacking,
        );
        sort_by(&mut all, |a, b| a.1.bias.abs().total_cmp(&b.1.bias.abs()));
        let round = |value: f64| Cell::from((value * 1e3).round() / 1e3);
        let rows =
            all.into_iter().map(|(name, own)| vec![name.into(), own.count.into(), round(own.bias), round(own.scatter)]);
        Some(plain_table(&["model", "recordings", "bias", "scatter"], rows.collect()))
    }
}

/// So that one stray model of the crowd does not set the scale for the chosen ones.
fn keep_crowd_near(series: &mut [Series]) {
    const TIMES: f64 = 5.0;
    let chosen = series.iter().filter(|own| own.mark != Mark::Faint).flat_map(|own| &own.points).map(|point| point.1);
    let Some((least, most)) = chosen.clone().reduce(f64::min).zip(chosen.reduce(f64::max)) else { return };
    for point in series.iter_mut().flat_map(|own| &mut own.points) {
        if !(least / TIMES..=most * TIMES).contains(&point.1) {
            point.1 = f64::NAN;
        }
    }
}

fn rounded(value: f64) -> Cell {
    significant(value, 6).parse().map_or(Cell::Empty, |own: f64| own.into())
}

fn plain_table(headers: &[&str], rows: Vec<Vec<Cell>>) -> Table {
    Table { columns: headers.iter().map(|own| (own.to_string(), Text::default())).collect(), rows, ..Table::default() }
}
