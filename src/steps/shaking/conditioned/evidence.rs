//! What the stations say of one measure: residuals, outliers, and how well each is predicted from the others.

use isoseis_core::internal::conditioning::{Field, MOST_OBSERVATIONS, Residual, correlation_km, wild};
use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::simd::{Function, Plain};

use crate::input::shakemap::stations::Station;
use crate::job::observations::ObservationsSpec;
use crate::messages::{Error, Result, Warnings, significant, text};
use crate::steps::shaking::prediction::{SigmaParts, Weighted, mixture};

/// Of an intensity that comes with none: about what rounding to a whole degree gives.
const FELT_SIGMA: f64 = 0.3;
/// A mean residual beyond this, a factor of five, is more likely a slip than an earthquake.
const SUSPECT_BIAS: f64 = 1.6;

/// Of the bias: five per cent of the shaking, or a twentieth of a degree of intensity.
const HARMLESS_SHIFT: f64 = 0.05;

/// A factor of one and a half, or nearly half a degree of intensity.
const TELLING_BIAS: f64 = 0.4;

/// As many of the largest as may be held for one measure.
const MOST_COVARIANCES: usize = 5;

pub struct Evidence {
    pub imt: Imt,
    /// That of the models' mixture; or with plain conditioning one for each model, after its weight.
    pub fields: Vec<(f64, Field)>,
    pub items: Vec<Item>,
}

pub struct Item {
    pub station: usize,
    /// What was observed, which may have been converted.
    pub source: Imt,
    /// The models' mean: a logarithm, or an intensity.
    pub predicted: f64,
    pub residual: Residual,
    pub is_outlier: bool,
    /// Not if it is wild or beyond the models' range, and such ones would sway the bias. It then corrects the map only near itself.
    pub drives_bias: bool,
    /// The observation less what all the others predict for it. None if it was dropped.
    pub left_out_error: Option<f64>,
}

impl Evidence {
    /// `each` has what is to be conditioned, at the stations. None if no station has anything on this measure.
    pub fn gather(
        imt: Imt,
        (stations, are_beyond): (&[Station], &[bool]),
        each: &Weighted,
        relation: Gmice,
        spec: &ObservationsSpec,
        warnings: &mut Warnings,
    ) -> Result<Option<Self>> {
        let motion = match &each[..] {
            [(_, only)] => only,
            _ => &mixture(each, SigmaParts::Parts),
        };
        let item = |(at, station): (usize, &Station)| {
            let (source, observed, own_sigma) = observed(station, imt, relation)?;
            let [predicted, tau, phi] = [&motion.mean, &motion.tau, &motion.phi].map(|column| f64::from(column[at]));
            let residual =
                Residual { place: station.place.unit_vector(), value: observed - predicted, tau, phi, own_sigma };
            Some(Item {
                station: at,
                source,
                predicted,
                residual,
                is_outlier: false,
                drives_bias: !are_beyond[at],
                left_out_error: None,
            })
        };
        let mut items: Vec<Item> = stations.iter().enumerate().filter_map(item).collect();
        if items.is_empty() {
            return Ok(None);
        }
        if items.len() > MOST_OBSERVATIONS {
            let cause = format!("there are {} observations of {imt}; the limit is {MOST_OBSERVATIONS}", items.len());
            return Err(Error::input(cause).remedy("leave out distant ones, or average those of one village"));
        }
        let has_sigma = |item: &Item| each.iter().all(|(_, own)| own.phi[item.station] > 1e-3);
        if !items.iter().all(|item| has_sigma(item) && item.residual.value.is_finite()) {
            return Err(Error::input(format!(
                "the models give no sigma for {imt}, so observations cannot be weighed against them"
            ))
            .remedy("use a model that has a sigma, or give the formula one"));
        }
        let fields = match spec.is_plain {
            true => plain(&mut items, each, imt, spec)?,
            false => vec![(1.0, screen(&mut items, imt, spec)?)],
        };
        let evidence = Self { imt, fields, items };
        evidence.warn(stations, are_beyond, spec, warnings);
        Ok(Some(evidence))
    }

    /// The event's, and its standard deviation. Of several models, they are the means.
    pub fn bias(&self) -> (f64, f64) {
        let each = self.fields.iter().map(|(weight, field)| (weight, field.bias()));
        each.fold((0.0, 0.0), |sum, (weight, own)| (sum.0 + weight * own.0, sum.1 + weight * own.1))
    }

    pub fn used(&self) -> impl Iterator<Item = &Item> {
        self.items.iter().filter(|item| item.left_out_error.is_some())
    }

    /// Far away, a residual tells more of the path than of the earthquake.
    pub fn warn_if_remote(&self, are_remote: &[bool], warnings: &mut Warnings) {
        let (imt, bias) = (self.imt, self.bias().0);
        if bias.abs() > TELLING_BIAS && self.used().all(|item| are_remote[item.station] || !item.drives_bias) {
            let bias = significant(bias, 2);
            warnings.warn(text!(
                "the bias of {imt}, {bias}, moves the whole map, but rests only on distant observations; add nearer ones, or compare with a map without `observations`",
                "bias {imt}, {bias}, menggeser seluruh peta, padahal hanya bertumpu pada pengamatan yang jauh; tambahkan yang lebih dekat, atau bandingkan dengan peta tanpa `observations`",
            ));
        }
    }

    fn warn(&self, stations: &[Station], are_beyond: &[bool], spec: &ObservationsSpec, warnings: &mut Warnings) {
        let (imt, limit) = (self.imt, spec.outlier_sigmas);
        let within = || self.items.iter().filter(|item| !are_beyond[item.station]);
        let mean = within().map(|item| item.residual.value).sum::<f64>() / within().count() as f64;
        if mean.abs() > SUSPECT_BIAS && imt.is_logarithmic() {
            let factor = significant(mean.exp(), 2);
            warnings.warn(text!(
                "the observations of {imt} are on average {factor} times the models' values; check their unit and the magnitude",
                "pengamatan {imt} rata-rata {factor} kali nilai model; periksa satuannya dan magnitudo",
            ));
        }
        for (is_beyond, what) in [
            (
                true,
                text!(
                    "observations of {imt} beyond the models' range of distance have no say in the event's bias, and change the map only near themselves",
                    "pengamatan {imt} di luar rentang jarak model tidak ikut menentukan bias gempa, dan hanya mengubah peta di sekitarnya",
                ),
            ),
            (
                false,
                text!(
                    "observations of {imt} too wild to have a say in the event's bias change the map only near themselves",
                    "pengamatan {imt} yang terlalu menyimpang untuk ikut menentukan bias gempa hanya mengubah peta di sekitarnya",
                ),
            ),
        ] {
            let aside = self.used().filter(|item| !item.drives_bias && are_beyond[item.station] == is_beyond);
            warnings.warn_of(&what, &aside.map(|item| stations[item.station].name.clone()).collect::<Vec<_>>());
        }
        let outliers = self.items.iter().filter(|item| item.is_outlier);
        let names: Vec<&str> = outliers.map(|item| stations[item.station].name.as_str()).collect();
        let (count, more) = (names.len(), if names.len() > 5 { ", …" } else { "" });
        let list = names[..count.min(5)].join(", ") + more;
        match (count, spec.drop_outliers) {
            (0, _) => {}
            (_, true) => warnings.warn(text!(
                "outliers of {imt}, beyond {limit} sigmas, are dropped: {count} ({list})",
                "pencilan {imt}, di luar {limit} sigma, tidak dipakai: {count} ({list})",
            )),
            (_, false) => warnings.warn(text!(
                "outliers of {imt}, beyond {limit} sigmas, are used all the same: {count} ({list}); `outliers = \"drop\"` leaves them out",
                "pencilan {imt}, di luar {limit} sigma, tetap dipakai: {count} ({list}); `outliers = \"drop\"` membuangnya",
            )),
        }
    }
}

/// A field for each model, of all the observations. Outliers are only marked.
fn plain(items: &mut [Item], each: &Weighted, imt: Imt, spec: &ObservationsSpec) -> Result<Vec<(f64, Field)>> {
    let (count, models) = (items.len(), each.len());
    if count * count * models > MOST_COVARIANCES * MOST_OBSERVATIONS * MOST_OBSERVATIONS {
        return Err(Error::input(format!("{count} observations of {imt} are too many for each of {models} models"))
            .remedy("leave out distant ones, or --set scenario.conditioning=screened"));
    }
    let (mut fields, mut deviations) = (Vec::new(), vec![0.0; count]);
    for (weight, motion) in each {
        let residual = |item: &Item| {
            let [mean, tau, phi] = [&motion.mean, &motion.tau, &motion.phi].map(|own| f64::from(own[item.station]));
            Residual { value: item.predicted + item.residual.value - mean, tau, phi, ..item.residual }
        };
        let residuals: Vec<Residual> = items.iter().map(residual).collect();
        let field = field(residuals.clone(), imt, spec)?;
        for (at, error) in field.left_out_errors().into_iter().enumerate() {
            *items[at].left_out_error.get_or_insert(0.0) += weight * error;
            deviations[at] += weight * field.deviation(&residuals[at]);
        }
        fields.push((*weight, field));
    }
    items.iter_mut().zip(deviations).for_each(|(item, sigmas)| item.is_outlier = sigmas.abs() > spec.outlier_sigmas);
    Ok(fields)
}

/// Marks the wild ones and the outliers, and gives the field of the observations that stay.
fn screen(items: &mut [Item], imt: Imt, spec: &ObservationsSpec) -> Result<Field> {
    let within: Vec<Residual> = items.iter().filter(|item| item.drives_bias).map(|item| item.residual).collect();
    for (item, is_wild) in items.iter_mut().filter(|item| item.drives_bias).zip(wild(&within, spec.outlier_sigmas)) {
        (item.drives_bias, item.is_outlier) = (!is_wild, is_wild);
    }
    let is_kept = |item: &Item| !(spec.drop_outliers && item.is_outlier);
    let is_trusted = |item: &Item| is_kept(item) && item.drives_bias;
    let mut trusted = loop {
        let Some(field) = field_of(items, &is_trusted, imt, spec)? else { break None };
        let deviation = |item: &Item| field.deviation(&item.residual).abs();
        let worst = items.iter().filter(|item| is_trusted(item)).map(deviation).fold(0.0, f64::max);
        // An outlier drags the bias along, so the worst go first and the rest are judged again.
        let limit = spec.outlier_sigmas.max(if spec.drop_outliers { 0.75 * worst } else { 0.0 });
        items.iter_mut().for_each(|item| item.is_outlier |= deviation(item) > limit);
        if !spec.drop_outliers || worst <= spec.outlier_sigmas {
            break Some(field);
        }
    };
    let has_others = items.iter().any(|item| is_kept(item) && !item.drives_bias);
    let mut whole = if has_others { field_of(items, &is_kept, imt, spec)? } else { None };
    // Those that do not sway the bias may as well keep their say, as they would in ShakeMap and OpenQuake.
    let sways = |whole: &Field| {
        let ((bias, sigma), own) = (whole.bias(), trusted.as_ref().map_or(0.0, |trusted| trusted.bias().0));
        (bias - own).abs() > sigma.min(HARMLESS_SHIFT)
    };
    if let Some(field) = whole.take_if(|whole| !sways(whole)) {
        for item in items.iter_mut().filter(|item| is_kept(item)) {
            item.drives_bias = true;
            item.is_outlier = !spec.drop_outliers && field.deviation(&item.residual).abs() > spec.outlier_sigmas;
        }
        trusted = Some(field);
    }
    for (field, is_in) in [(&whole, &is_kept as &dyn Fn(&Item) -> bool), (&trusted, &is_trusted)] {
        let errors = field.iter().flat_map(Field::left_out_errors);
        items
            .iter_mut()
            .filter(|item| is_in(item))
            .zip(errors)
            .for_each(|(item, error)| item.left_out_error = Some(error));
    }
    whole.iter_mut().for_each(|whole| whole.hold_event(trusted.as_ref()));
    whole.or(trusted).ok_or_else(|| {
        Error::input(format!("every observation of {imt} is an outlier"))
            .remedy("check their unit, and the earthquake's magnitude and place")
    })
}

/// None for no observation.
fn field_of(items: &[Item], is_in: &dyn Fn(&Item) -> bool, imt: Imt, spec: &ObservationsSpec) -> Result<Option<Field>> {
    let residuals: Vec<Residual> = items.iter().filter(|item| is_in(item)).map(|item| item.residual).collect();
    (!residuals.is_empty()).then(|| field(residuals, imt, spec)).transpose()
}

fn field(residuals: Vec<Residual>, imt: Imt, spec: &ObservationsSpec) -> Result<Field> {
    Field::new(residuals, correlation_km(imt, spec.vs30_clustering)).ok_or_else(|| {
        Error::input(format!("the observations of {imt} cannot be told apart"))
            .remedy("remove repeated stations, or give each a sigma")
    })
}

/// The source, the value and its sigma, on the models' scale. A direct observation wins over a converted one.
fn observed(station: &Station, imt: Imt, relation: Gmice) -> Option<(Imt, f64, f64)> {
    let find = |wanted: Imt| {
        let reading = station.readings.iter().find(|reading| reading.imt == wanted)?;
        Some((reading.value, reading.sigma.unwrap_or(if wanted == Imt::Mmi { FELT_SIGMA } else { 0.0 })))
    };
    if let Some((value, sigma)) = find(imt) {
        return Some((imt, if imt.is_logarithmic() { value.ln() } else { value }, sigma));
    }
    if imt == Imt::Mmi {
        let (source, (value, sigma)) = [Imt::Pgv, Imt::Pga].into_iter().find_map(|m| Some((m, find(m)?)))?;
        let conversion = relation.conversion(source)?;
        let mmi = conversion.of(Plain(value)).0;
        return Some((source, mmi, conversion.sigma_mmi.hypot(sigma * conversion.motion(mmi).1)));
    }
    let (conversion, (mmi, sigma)) = (relation.conversion(imt)?, find(Imt::Mmi)?);
    let (motion, slope) = conversion.motion(mmi);
    Some((Imt::Mmi, motion.ln(), conversion.sigma_mmi.hypot(sigma) / slope))
}
