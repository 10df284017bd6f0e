//! Quantiles of the logic tree, and its mean of chances: how far they lie from the level of the mean rates.

use isoseis_core::internal::psha::{Ratios, Site, Spread, Spreader, Statistics};

use super::Hazard;
use crate::job::hazard::Reporting;
use crate::messages::{Text, Warnings, significant, text};
use crate::results::{StepResults, Variant};

/// Offsets are scaled by this while they are interpolated, since they may be less exact than levels.
const LOOSENESS: f64 = 0.25;
/// Below so many exceedances in the job's years, the two means differ by about a ten-thousandth.
const SLIGHT_CHANCE: f64 = 0.0005;

/// None where the mean rates are all that is wanted.
pub fn wanted(reporting: &Reporting) -> Option<Statistics> {
    let chances_in_years = reporting.averages_chances.then_some(reporting.investigation_years);
    (chances_in_years.is_some() || !reporting.quantiles.is_empty())
        .then(|| Statistics { quantiles: reporting.quantiles.clone(), chances_in_years })
}

/// `_q16` for 0.16, `_q05` for 0.05 and `_q97.5` for 0.975.
pub fn suffix(quantile: f64) -> String {
    let percent = (quantile * 1e6).round() / 1e4;
    format!("_q{}{percent}", if percent < 10.0 { "0" } else { "" })
}

pub fn words(quantile: f64) -> Text {
    let comma = quantile.to_string().replace('.', ",");
    text!("quantile {quantile}", "kuantil {comma}")
}

pub fn variant(mean: Variant, quantile: f64) -> Variant {
    Variant {
        suffix: mean.suffix + &suffix(quantile),
        words: Text::join([&mean.words, &words(quantile)], ", "),
        ..mean
    }
}

/// For each site, for each target: its origin, and then each statistic's offset.
pub fn spread_outputs(spreader: &mut Spreader, sites: &[Site], is_strict: bool) -> Vec<Vec<f32>> {
    let numbers = |own: Spread| [own.origin].into_iter().chain(own.offsets).map(|own| (own * LOOSENESS) as f32);
    spreader.spreads(sites, is_strict).into_iter().map(|site| site.into_iter().flat_map(numbers).collect()).collect()
}

pub fn ratio_outputs(spreader: &mut Spreader, sites: &[Site], ratios: &Ratios) -> Vec<Vec<f32>> {
    let scaled = |site: Vec<f64>| site.into_iter().map(|own| (own * LOOSENESS) as f32).collect();
    spreader.ratios(sites, ratios).into_iter().map(scaled).collect()
}

impl Hazard {
    fn path_count(&self) -> usize {
        self.engine.paths.as_ref().map_or(1, |paths| paths.count())
    }

    /// Whether any layer is more than a copy of the mean rates' levels.
    pub(super) fn has_spread(&self) -> bool {
        let Statistics { quantiles, chances_in_years } = &self.engine.statistics;
        let is_large = chances_in_years.is_some_and(|years| years / self.return_periods[0] > SLIGHT_CHANCE);
        self.path_count() > 1 && (is_large || !quantiles.is_empty())
    }

    pub(super) fn spreader(&self) -> Spreader<'_> {
        Spreader::new(&self.engine, &self.rings, &self.return_periods)
    }

    /// A site's [`spread_outputs`] from its [`ratio_outputs`].
    pub(super) fn spread_of_ratios(&self, ratios: &Ratios, means: &[f32], outputs: &[f32]) -> Option<Vec<f32>> {
        let offsets = ratios.offsets(&means[..self.targets().count()], outputs, LOOSENESS)?;
        let targets = offsets.chunks(self.engine.statistics.count()).flat_map(|own| [f64::NAN].iter().chain(own));
        Some(targets.map(|own| (own * LOOSENESS) as f32).collect())
    }

    /// For each statistic, for each target. `means` start with the levels of the mean rates.
    pub(super) fn statistic_levels(&self, means: impl Fn(usize) -> f64, spread: Option<&[f32]>) -> Vec<f64> {
        let (count, targets) = (self.engine.statistics.count(), self.targets().count());
        let level = |(statistic, target): (usize, usize)| {
            let Some(own) = spread.map(|all| &all[target * (count + 1)..]) else { return means(target) };
            let [origin, offset] = [own[0], own[1 + statistic]].map(|own| f64::from(own) / LOOSENESS);
            let is_plain = statistic == 0 && self.engine.statistics.chances_in_years.is_none();
            if is_plain { means(target) } else { offset + if origin.is_nan() { means(target) } else { origin } }
        };
        (0..count).flat_map(|statistic| (0..targets).map(move |target| (statistic, target))).map(level).collect()
    }
}

pub fn review(hazard: &Hazard, warnings: &mut Warnings) {
    if hazard.path_count() == 1 && !hazard.reporting.quantiles.is_empty() {
        warnings.warn(text!(
            "the logic tree has only one path, so each quantile is the mean; give a region several models",
            "pohon logika hanya memiliki satu jalur, sehingga tiap kuantil sama dengan rata-rata; berikan beberapa model pada suatu wilayah",
        ));
    }
}

pub fn results(hazard: &Hazard) -> StepResults {
    let mut results = StepResults::default();
    let Some(paths) = hazard.engine.paths.as_ref().filter(|paths| paths.count() > 1) else { return results };
    let (count, Statistics { quantiles, chances_in_years }) = (paths.count(), &hazard.engine.statistics);
    let mut sentences = vec![match paths.is_sample {
        true => text!(
            "The logic tree has too many paths to list, so a seeded sample of {count} stands for them.",
            "Pohon logika memiliki terlalu banyak jalur untuk didaftar, sehingga sampel tetap sebanyak {count} jalur mewakilinya.",
        ),
        false => text!(
            "Each of the logic tree's {count} paths is followed.",
            "Setiap jalur dari {count} jalur pohon logika ditelusuri."
        ),
    }];
    sentences.extend(chances_in_years.map(|years| significant(years, 6)).map(|years| {
        text!(
            "The mean is that of the paths' chances of exceedance in {years} years, which is a little below that of their rates.",
            "Rata-rata diambil atas peluang terlampaui tiap jalur dalam {years} tahun, yang sedikit di bawah rata-rata lajunya.",
        )
    }));
    sentences.extend((!quantiles.is_empty()).then(|| {
        text!(
            "A quantile's curve has that share of the paths' weight below it at each level, and its map is read from that curve.",
            "Di bawah kurva suatu kuantil terdapat bagian bobot jalur sebesar itu pada tiap tingkat, dan petanya dibaca dari kurva tersebut.",
        )
    }));
    results.method.push(Text::join(&sentences, " "));
    results.fitted.insert("logic_tree".into(), serde_json::json!({ "paths": count, "sampled": paths.is_sample }));
    results
}
