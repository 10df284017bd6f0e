//! NRML's distributions of magnitude, and the changes that a logic tree makes to them.

use std::f64::consts::LN_10;
use std::ops::RangeInclusive;

use super::Unsupported;
use super::xml::Element;
use crate::messages::{Error, Result};

const MAGNITUDES: RangeInclusive<f64> = 0.0..=11.0;
const A_VALUES: RangeInclusive<f64> = -50.0..=20.0;
const B_VALUES: RangeInclusive<f64> = 0.001..=5.0;
const RATES: RangeInclusive<f64> = 0.0..=1e8;
const STEPS: RangeInclusive<f64> = 0.001..=2.0;
pub const KINDS: [&str; 5] =
    ["truncGutenbergRichterMFD", "incrementalMFD", "arbitraryMFD", "YoungsCoppersmithMFD", "multiMFD"];

/// Magnitudes with their events a year.
type Bins = Vec<(f64, f64)>;

#[derive(Clone, Debug)]
pub enum Distribution {
    Exponential(Exponential),
    Bins { bins: Bins, is_rounded: bool },
}

#[derive(Clone, Copy, Debug)]
pub struct Exponential {
    a: f64,
    b: f64,
    mmin: f64,
    mmax: f64,
    step: f64,
}

#[derive(Clone, Debug)]
pub enum RateChange {
    Set { a: Option<f64>, b: Option<f64>, mmax: Option<f64> },
    Shift { b: f64, mmax: f64, keeps_moment: bool },
    Replace(Distribution),
}

/// The middles of the bins between two magnitudes, which move to whole numbers of bins as they do in OpenQuake.
fn middles(mmin: f64, mmax: f64, step: f64) -> impl Iterator<Item = f64> {
    ((mmin / step).round() as i64..(mmax / step).round() as i64).map(move |bin| (bin as f64 + 0.5) * step)
}

fn is_off_bins(limits: [f64; 2], step: f64) -> bool {
    limits.iter().any(|mag| (mag - (mag / step).round() * step).abs() > 1e-4)
}

fn exponential_rate(a: f64, b: f64, middle: f64, step: f64) -> f64 {
    10f64.powf(a - b * (middle - step / 2.0)) - 10f64.powf(a - b * (middle + step / 2.0))
}

impl Exponential {
    /// In proportion to the moment that it releases, for an a-value of zero.
    fn moment(&self) -> f64 {
        let (rise, span) = ((1.5 - self.b) * LN_10, self.mmax - self.mmin);
        self.b * (rise * self.mmin).exp() * if rise.abs() < 1e-9 { span } else { (rise * span).exp_m1() / rise }
    }
}

/// An element of a `<multiMFD>`: its name and its numbers.
type List<'a> = (&'a str, Vec<f64>);

/// One source's numbers, by their names as attributes and as lists of a `<multiMFD>`.
struct Numbers<'a> {
    element: Element<'a>,
    /// The lists, the point's place in them, and its stretch of those that have several numbers for each point.
    many: Option<(&'a [List<'a>], usize, std::ops::Range<usize>)>,
}

impl Numbers<'_> {
    fn has(&self, [attribute, list]: [&str; 2]) -> bool {
        match &self.many {
            None => self.element.attribute(attribute).is_some(),
            Some((lists, ..)) => lists.iter().any(|(name, _)| *name == list),
        }
    }

    fn one(&self, [attribute, list]: [&str; 2], range: RangeInclusive<f64>) -> Result<f64> {
        let Some((lists, index, _)) = &self.many else { return self.element.value(attribute, range) };
        let numbers = lists.iter().find(|(name, _)| *name == list).map_or(&[][..], |(_, numbers)| numbers);
        let number = numbers.get(if numbers.len() == 1 { 0 } else { *index }).ok_or_else(|| self.short(list))?;
        if range.contains(number) { Ok(*number) } else { self.element.within(&format!("a <{list}>"), *number, range) }
    }

    fn several(&self, list: &str, range: RangeInclusive<f64>) -> Result<Vec<f64>> {
        let numbers = match &self.many {
            None => self.element.child(list)?.numbers()?,
            Some((lists, _, own)) => {
                let numbers = lists.iter().find(|(name, _)| *name == list);
                numbers.and_then(|(_, numbers)| numbers.get(own.clone())).unwrap_or_default().to_vec()
            }
        };
        let what = format!("in <{list}> a value");
        numbers.iter().try_for_each(|&number| self.element.within(&what, number, range.clone()).map(drop))?;
        if numbers.is_empty() { Err(self.short(list)) } else { Ok(numbers) }
    }

    fn short(&self, list: &str) -> Error {
        self.element.error(&format!("has too few numbers in <{list}>")).remedy("complete the list")
    }

    /// `step` is the job's.
    fn distribution(&self, kind: &str, step: f64) -> Result<Distribution> {
        let (mmin, b) = (|| self.one(["minMag", "min_mag"], MAGNITUDES), || self.one(["bValue", "b_val"], B_VALUES));
        let width = ["binWidth", "bin_width"];
        let own_step = || if self.many.is_some() && !self.has(width) { Ok(step) } else { self.one(width, STEPS) };
        let bins = match kind {
            "truncGutenbergRichterMFD" => {
                return Ok(Distribution::Exponential(Exponential {
                    a: self.one(["aValue", "a_val"], A_VALUES)?,
                    b: b()?,
                    mmin: mmin()?,
                    mmax: self.one(["maxMag", "max_mag"], MAGNITUDES)?,
                    step: if self.many.is_some() { own_step()? } else { step },
                }));
            }
            "YoungsCoppersmithMFD" => return self.characteristic(mmin()?, b()?, own_step()?),
            "incrementalMFD" => {
                let (first, step) = (mmin()?, own_step()?);
                (0..).map(|bin| first + f64::from(bin) * step).zip(self.several("occurRates", RATES)?).collect()
            }
            _ => {
                let (mags, rates) = (self.several("magnitudes", MAGNITUDES)?, self.several("occurRates", RATES)?);
                if mags.len() != rates.len() {
                    return Err(self.short(if mags.len() < rates.len() { "magnitudes" } else { "occurRates" }));
                }
                mags.into_iter().zip(rates).collect()
            }
        };
        Ok(Distribution::Bins { bins, is_rounded: false })
    }

    /// Youngs and Coppersmith (1985): level over half a unit, at the density that the exponential has a unit before.
    fn characteristic(&self, mmin: f64, b: f64, step: f64) -> Result<Distribution> {
        let corner = self.one(["characteristicMag", "char_mag"], MAGNITUDES)? - 0.25;
        let density = b * LN_10 * 10f64.powf(-b * (corner - 1.0));
        let share = |mag: f64| if mag < corner + 1e-9 { exponential_rate(0.0, b, mag, step) } else { density * step };
        let bins: Bins = middles(mmin, corner + 0.5, step).map(|mag| (mag, share(mag))).collect();
        if bins.last().is_none_or(|(mag, _)| *mag < corner + 1e-9) {
            return Err(self
                .element
                .error("has no bin of characteristic events")
                .remedy("check its magnitudes and bins"));
        }
        // Given both, OpenQuake takes the moment.
        let moment_rate = ["totalMomentRate", "total_moment_rate"];
        let height = if !self.has(moment_rate) {
            self.one(["characteristicRate", "char_rate"], RATES)? / (0.5 * density)
        } else {
            if b >= 1.5 {
                return Err(self
                    .element
                    .error(&format!("has a b of {b}, at which small earthquakes release a moment without end"))
                    .remedy("give a b below 1.5, or only `characteristicRate`"));
            }
            // Newton-metres, after Hanks and Kanamori (1979).
            let moment = |mag: f64| 10f64.powf(9.05 + 1.5 * mag);
            // Of the whole distribution, with no least magnitude. The bins' own sum can be a third off.
            let small = b / (1.5 - b) * 10f64.powf(-b * corner) * moment(corner);
            let released = small + density * (moment(corner + 0.5) - moment(corner)) / (1.5 * LN_10);
            self.one(moment_rate, 0.0..=1e25)? / released
        };
        let bins = bins.into_iter().map(|(mag, share)| (mag, share * height)).collect();
        Ok(Distribution::Bins { bins, is_rounded: is_off_bins([mmin, corner + 0.5], step) })
    }
}

/// One distribution for each of a source's `count` places. None if they are not supported.
pub fn read(
    source: Element,
    count: usize,
    step: f64,
    unsupported: &mut Unsupported,
) -> Result<Option<Vec<Distribution>>> {
    let mut given = source.children().filter(|child| KINDS.contains(&child.name()));
    let (Some(element), None) = (given.next(), given.next()) else {
        return Err(source
            .error("needs exactly one distribution of magnitudes")
            .remedy("give one, such as <incrementalMFD>"));
    };
    if (element.name() == "multiMFD") != (source.name() == "multiPointSource") {
        return Err(element
            .error("does not suit its source")
            .remedy("a <multiPointSource>, and no other, has a <multiMFD>"));
    }
    if element.name() != "multiMFD" {
        // Beside an `aValue` too, it is what OpenQuake goes by.
        if element.attribute("slipRate").is_some() && element.name() == KINDS[0] {
            unsupported.add("`slipRate` in place of `aValue`", || element.place());
            return Ok(None);
        }
        return Ok(Some(vec![Numbers { element, many: None }.distribution(element.name(), step)?]));
    }
    let kind = element.required("kind")?;
    if !KINDS[..4].contains(&kind) {
        unsupported.add(format!("a <multiMFD> of kind {kind}"), || element.place());
        return Ok(None);
    }
    let lists = element.children().map(|list| Ok((list.name(), list.numbers()?))).collect::<Result<Vec<_>>>()?;
    let lengths = lists.iter().find(|(name, _)| *name == "lengths").map_or(&[0.0][..], |(_, lengths)| lengths);
    let length = |index: usize| lengths.get(index).or(lengths.first()).map_or(0, |&length| length as u32 as usize);
    for (name, numbers) in &lists {
        let is_long = ["occurRates", "magnitudes"].contains(name);
        let wanted = if is_long { (0..count).map(length).sum() } else { count };
        if numbers.len() != wanted && (is_long || numbers.len() != 1) {
            let fault = format!("has {} numbers in <{name}>, where its points need {wanted}", numbers.len());
            return Err(element.error(&fault).remedy("check the lists against <posList> and <lengths>"));
        }
    }
    let mut end = 0;
    let one = |index: usize| {
        end += length(index);
        Numbers { element, many: Some((&lists, index, end - length(index)..end)) }.distribution(kind, step)
    };
    (0..count).map(one).collect::<Result<_>>().map(Some)
}

impl RateChange {
    /// None for a kind of uncertainty that is not supported.
    pub fn read(kind: &str, model: Element) -> Result<Option<Self>> {
        let numbers = |ranges: &[RangeInclusive<f64>]| match model.numbers()? {
            numbers if numbers.len() == ranges.len() => numbers
                .into_iter()
                .zip(ranges)
                .map(|(n, range)| model.within("a value", n, range.clone()).map(Some))
                .collect(),
            _ => Err(model.error(&format!("does not suit {kind}")).remedy(format!("give {} numbers", ranges.len()))),
        };
        let set = |numbers: Vec<Option<f64>>| Self::Set {
            a: numbers[0],
            b: numbers[1],
            mmax: numbers.get(2).copied().flatten(),
        };
        let shift = || model.number(-5.0..=5.0);
        Ok(Some(match kind {
            "abGRAbsolute" => set(numbers(&[A_VALUES, B_VALUES])?),
            "abMaxMagAbsolute" => set(numbers(&[A_VALUES, B_VALUES, MAGNITUDES])?),
            "bGRAbsolute" => set(vec![None, Some(model.number(B_VALUES)?)]),
            "maxMagGRAbsolute" => set(vec![None, None, Some(model.number(MAGNITUDES)?)]),
            "bGRRelative" => Self::Shift { b: shift()?, mmax: 0.0, keeps_moment: true },
            "maxMagGRRelative" => Self::Shift { b: 0.0, mmax: shift()?, keeps_moment: true },
            "maxMagGRRelativeNoMoBalance" => Self::Shift { b: 0.0, mmax: shift()?, keeps_moment: false },
            "incrementalMFDAbsolute" => {
                Self::Replace(Numbers { element: model.child(KINDS[1])?, many: None }.distribution(KINDS[1], 0.0)?)
            }
            _ => return Ok(None),
        }))
    }
}

impl Distribution {
    /// False where the change is for another kind of distribution.
    pub fn change(&mut self, change: &RateChange) -> bool {
        match (self, change) {
            (own, RateChange::Replace(other)) => *own = other.clone(),
            (Self::Exponential(own), &RateChange::Set { a, b, mmax }) => {
                *own =
                    Exponential { a: a.unwrap_or(own.a), b: b.unwrap_or(own.b), mmax: mmax.unwrap_or(own.mmax), ..*own }
            }
            (Self::Exponential(own), &RateChange::Shift { b, mmax, keeps_moment }) => {
                let new = Exponential { b: own.b + b, mmax: own.mmax + mmax, ..*own };
                *own = Exponential {
                    a: own.a + if keeps_moment { (own.moment() / new.moment()).log10() } else { 0.0 },
                    ..new
                };
            }
            _ => return false,
        }
        true
    }

    /// Whether its limits are not on the edges of its bins, and were moved there.
    pub fn is_rounded(&self) -> bool {
        match self {
            Self::Exponential(own) => is_off_bins([own.mmin, own.mmax], own.step),
            Self::Bins { is_rounded, .. } => *is_rounded,
        }
    }

    pub fn bins(&self) -> Result<Bins> {
        let bins: Bins = match self {
            Self::Bins { bins, .. } => bins.clone(),
            &Self::Exponential(Exponential { a, b, mmin, mmax, step }) => {
                let is_sound = a.is_finite() && B_VALUES.contains(&b) && MAGNITUDES.contains(&mmax);
                let middles = middles(mmin, mmax.min(*MAGNITUDES.end()), step).filter(|_| is_sound);
                // A national grid has millions of bins, and each follows from the one before.
                let (fall, mut last) = (10f64.powf(-b * step), None);
                let bin = |mag: f64| {
                    let rate = last.map_or_else(|| exponential_rate(a, b, mag, step), |rate: f64| rate * fall);
                    (mag, *last.insert(rate))
                };
                let bins: Bins = middles.map(bin).collect();
                if bins.is_empty() {
                    return Err(Error::input(format!(
                        "a b of {b} from magnitude {mmin} to {mmax} makes no bin of {step}"
                    ))
                    .remedy("check its distribution, and the logic tree's changes to it"));
                }
                bins
            }
        };
        if let Some((mag, _)) = bins.iter().find(|(mag, rate)| *rate > 0.0 && !MAGNITUDES.contains(mag)) {
            return Err(Error::input(format!("it has earthquakes of magnitude {mag}")).remedy("check its bins"));
        }
        crate::input::source_parts::possible(isoseis_core::internal::source::Mfd(bins)).map(|mfd| mfd.0)
    }
}
