//! From a source's element to its distribution, or to one for each of its points.

use std::f64::consts::LN_10;
use std::ops::RangeInclusive;

use super::exponential::{Exponential, HANKS_KANAMORI, Slip, between, is_off_bins, middles};
use super::zoned::Zoned;
use super::{A_VALUES, B_VALUES, Bins, Distribution, MAGNITUDES};
use crate::input::openquake::Unsupported;
use crate::input::openquake::xml::Element;
use crate::messages::{Error, Result};

const RATES: RangeInclusive<f64> = 0.0..=1e8;
const STEPS: RangeInclusive<f64> = 0.001..=2.0;
pub const KINDS: [&str; 7] = [
    "truncGutenbergRichterMFD",
    "incrementalMFD",
    "arbitraryMFD",
    "YoungsCoppersmithMFD",
    "alternativeCharacteristicMFD",
    "taperedGutenbergRichterMFD",
    "multiMFD",
];
/// So many of those can be the kind of a `<multiMFD>`.
const OF_MANY: usize = 5;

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
        let step = || if self.many.is_some() { own_step() } else { Ok(step) };
        let bins = match kind {
            "truncGutenbergRichterMFD" | "taperedGutenbergRichterMFD" => return self.exponential(kind, step()?),
            "alternativeCharacteristicMFD" => return self.zoned(step()?).map(Distribution::Zoned),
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

    fn exponential(&self, kind: &str, step: f64) -> Result<Distribution> {
        let (mmin, mmax) = self.limits()?;
        let own = Exponential { a: 0.0, b: self.one(["bValue", "b_val"], B_VALUES)?, mmin, mmax, step };
        let given = || Ok::<_, Error>(Exponential { a: self.one(["aValue", "a_val"], A_VALUES)?, ..own });
        let placed = |error: Error| error.at(self.element.place());
        if kind == "taperedGutenbergRichterMFD" {
            let bins = given()?.tapered(self.element.value("cornerMag", mmin..=*MAGNITUDES.end())?).map_err(placed)?;
            return Ok(Distribution::Bins { bins, is_rounded: is_off_bins([mmin, mmax], step) });
        }
        // Beside an `aValue` too, a slip rate is what OpenQuake goes by.
        match self.element.attribute("slipRate").filter(|typed| self.many.is_none() && typed.parse() != Ok(0.0)) {
            Some(_) => own.releasing(Slip::read(self.element)?).map(Distribution::Slipping).map_err(placed),
            None => given().map(Distribution::Exponential),
        }
    }

    fn limits(&self) -> Result<(f64, f64)> {
        Ok((self.one(["minMag", "min_mag"], MAGNITUDES)?, self.one(["maxMag", "max_mag"], MAGNITUDES)?))
    }

    fn zoned(&self, step: f64) -> Result<Zoned> {
        let (mmin, mmax) = self.limits()?;
        let b = [self.one(["bGR", "b_GR"], 0.001..=1.499)?, self.one(["bAC", "b_AC"], B_VALUES)?];
        let width = self.one(["deltaMagAC", "delta_m_AC"], 0.001..=*MAGNITUDES.end())?;
        let own = Zoned { mmin, mmax, step, b, width, share: 0.0, rate: 0.0 };
        let rates = 1e-20..=*RATES.end();
        if self.many.is_some() || self.element.attribute("refMagGR").is_none() {
            let share = self.one(["gamma", "gamma"], 1e-6..=0.999999)?;
            return Ok(Zoned { share, rate: self.one(["totalRate", "total_rate"], rates)?, ..own });
        }
        let reference = |[mag, rate]: [&str; 2], end: f64| {
            let below = ((end - 0.001) * 1e6).round() / 1e6;
            Ok::<_, Error>((self.element.value(mag, 0.0..=below)?, self.element.value(rate, rates.clone())?))
        };
        let lower = reference(["refMagGR", "rateRefGR"], mmax - width)?;
        Ok(own.through([lower, reference(["refMagAC", "rateRefAC"], mmax)?]))
    }

    /// Youngs and Coppersmith (1985): level over half a unit, at the density that the exponential has a unit before.
    fn characteristic(&self, mmin: f64, b: f64, step: f64) -> Result<Distribution> {
        let corner = self.one(["characteristicMag", "char_mag"], MAGNITUDES)? - 0.25;
        let density = b * LN_10 * 10f64.powf(-b * (corner - 1.0));
        let falling = |mag: f64| between(0.0, b, mag - step / 2.0, mag + step / 2.0);
        let share = |mag: f64| if mag < corner + 1e-9 { falling(mag) } else { density * step };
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
            let moment = |mag: f64| 10f64.powf(HANKS_KANAMORI + 1.5 * mag);
            // Of the whole distribution, with no least magnitude. The bins' own sum can be a third off.
            let small = b / (1.5 - b) * 10f64.powf(-b * corner) * moment(corner);
            let released = small + density * (moment(corner + 0.5) - moment(corner)) / (1.5 * LN_10);
            self.one(moment_rate, 0.0..=1e25)? / released
        };
        let bins = bins.into_iter().map(|(mag, share)| (mag, share * height)).collect();
        Ok(Distribution::Bins { bins, is_rounded: is_off_bins([mmin, corner + 0.5], step) })
    }
}

/// The `<incrementalMFD>` in a branch.
pub fn incremental(model: Element) -> Result<Distribution> {
    Numbers { element: model.child(KINDS[1])?, many: None }.distribution(KINDS[1], 0.0)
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
        return Ok(Some(vec![Numbers { element, many: None }.distribution(element.name(), step)?]));
    }
    let kind = element.required("kind")?;
    if !KINDS[..OF_MANY].contains(&kind) {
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
