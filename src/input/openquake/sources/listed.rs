//! Sources that list their ruptures: non-parametric and multi-fault ones.

use std::collections::HashMap;
use std::sync::Arc;

use isoseis_core::internal::source::{ListedRupture, Occurrence, Section};

use super::companion::Arrays;
use super::sections::Sections;
use crate::input::openquake::mfd::MAGNITUDES;
use crate::input::openquake::xml::Element;
use crate::input::openquake::{Unsupported, geometry, lines, mfd};
use crate::messages::{Error, Result, significant};

const KINDS: [&str; 5] =
    ["simpleFaultRupture", "complexFaultRupture", "singlePlaneRupture", "multiPlanesRupture", "griddedRupture"];
/// Beside its geometry. The last two say how it was once made.
const OF_RUPTURE: [&str; 5] = ["magnitude", "rake", "hypocenter", "magScaleRel", "ruptAspectRatio"];
/// Chances are typed to a few digits.
const TOLERANCE: f64 = 0.0015;
/// Of no, one, two and so on earthquakes.
const MOST_CHANCES: usize = 1000;
/// Each two of a rupture's sections are compared.
const MOST_SECTIONS: usize = 2000;

#[derive(Default)]
pub struct List {
    pub sections: Vec<Arc<Section>>,
    pub ruptures: Vec<ListedRupture>,
    /// The place here of each shared section that is used, by its address.
    shared: HashMap<*const Section, u32>,
}

impl List {
    fn own(&mut self, owner: Element, sections: Vec<Section>) -> Result<Box<[u32]>> {
        let first = self.sections.len() as u32;
        self.sections.extend(sections.into_iter().map(Arc::new));
        counted(owner, (first..self.sections.len() as u32).collect())
    }

    /// Those with these ids.
    fn named(&mut self, owner: Element, ids: &str, known: &Sections) -> Result<Box<[u32]>> {
        let mut places = Vec::new();
        for id in ids.split(|c: char| c == ',' || c.is_whitespace()).filter(|id| !id.is_empty()) {
            for section in known.named(id, owner)? {
                places.push(*self.shared.entry(Arc::as_ptr(section)).or_insert_with(|| {
                    self.sections.push(section.clone());
                    self.sections.len() as u32 - 1
                }));
            }
        }
        counted(owner, places)
    }
}

fn counted(owner: Element, places: Vec<u32>) -> Result<Box<[u32]>> {
    match places.len() {
        1..=MOST_SECTIONS => Ok(places.into()),
        count => Err(owner
            .error(&format!("has a rupture of {count} sections"))
            .remedy(format!("a rupture takes from 1 to {MOST_SECTIONS}"))),
    }
}

/// An attribute's numbers, each from zero to one.
pub fn shares(owner: Element, name: &str) -> Result<Vec<f64>> {
    let share = |typed: &str| {
        typed.parse().ok().filter(|share| (0.0..=1.0).contains(share)).ok_or_else(|| {
            let shown: String = typed.chars().take(40).collect();
            owner.error(&format!("has `{shown}` in `{name}`")).remedy("give numbers from 0 to 1, with spaces between")
        })
    };
    owner.required(name)?.split_whitespace().map(share).collect()
}

/// From the chances of no, one, two and so on earthquakes. With `infers_rate`, only the first counts.
fn occurrence(owner: Element, chances: &[f64], infers_rate: bool) -> Result<Occurrence> {
    let sum: f64 = chances.iter().sum();
    if chances.len() > MOST_CHANCES || !chances.iter().all(|own| (0.0..=1.0).contains(own)) {
        let remedy = format!("give at most {MOST_CHANCES} numbers from 0 to 1");
        return Err(owner.error("has `probs_occur` that are no probabilities").remedy(remedy));
    }
    match infers_rate {
        true if chances[0] > 0.0 => Ok(Occurrence::Poisson(-chances[0].ln())),
        true => {
            Err(owner.error("has a rupture that is certain, which no rate gives").remedy("remove infer_occur_rates"))
        }
        false if (sum - 1.0).abs() <= TOLERANCE => Ok(Occurrence::Chances(chances[1..].into())),
        false => Err(owner
            .error(&format!("has `probs_occur` that add up to {}, not to 1", significant(sum, 4)))
            .remedy("give the chances of no, one, two and so on earthquakes")),
    }
}

/// Those of a source without elements are in the HDF5 file beside its own. None where one is not supported.
pub fn non_parametric(source: Element, arrays: Option<Arrays>, unsupported: &mut Unsupported) -> Result<Option<List>> {
    let mut list = List::default();
    if let Some(arrays) = arrays {
        let mags = arrays.numbers("magnitude")?;
        let (count, mesh) = (mags.len(), arrays.rows("mesh3d", None, Some(3))?.0);
        let (rakes, hypocentres) =
            (arrays.rows("rake", Some(count), Some(1))?.0, arrays.rows("hypocenter", Some(count), Some(3))?.0);
        let (slices, (chances, width)) =
            (arrays.rows("slice", Some(count), Some(2))?.0, arrays.rows("probs_occur", Some(count), None)?);
        let mut left = mesh.len();
        for at in 0..count {
            let [from, to] = [0, 1].map(|end| (slices[2 * at + end] as usize).saturating_mul(3));
            // Slices that overlap could ask for any amount of memory.
            let own = mesh
                .get(from..to)
                .filter(|own| (1..=left).contains(&own.len()))
                .ok_or_else(|| arrays.misfit("slice"))?;
            left -= own.len();
            let points = own.chunks(3).map(|numbers| lines::point(source, numbers)).collect::<Result<_>>()?;
            let rupture = ListedRupture {
                mag: source.within("a magnitude", mags[at], MAGNITUDES)?,
                rake: source.within("a rake", rakes[at], -180.0..=180.0)?,
                hypocentre: Some(lines::point(source, &hypocentres[3 * at..][..3])?),
                sections: list.own(source, vec![Section::Points(points)])?,
                occurrence: occurrence(source, &chances[width * at..][..width], false)?,
            };
            list.ruptures.push(rupture);
        }
    }
    if !source.only(&KINDS, unsupported) {
        return Ok(None);
    }
    for element in source.children() {
        let Some(sections) = geometry::sections(element, &OF_RUPTURE, unsupported)? else { return Ok(None) };
        let rupture = ListedRupture {
            mag: element.child("magnitude")?.number(MAGNITUDES)?,
            rake: geometry::rake(element)?,
            hypocentre: Some(geometry::point(element.child("hypocenter")?)?),
            sections: list.own(element, sections)?,
            occurrence: occurrence(element, &shares(element, "probs_occur")?, false)?,
        };
        list.ruptures.push(rupture);
    }
    Ok(Some(list))
}

/// Likewise. `<faults>` only names runs of sections.
pub fn multi_fault(
    source: Element,
    arrays: Option<Arrays>,
    known: &Sections,
    infers_rates: bool,
    unsupported: &mut Unsupported,
) -> Result<Option<List>> {
    let mut list = List::default();
    let mut add = |owner: Element, mag: f64, rake: f64, ids: &str, chances: &[f64]| {
        let rupture = ListedRupture {
            // The format keeps two decimals.
            mag: (owner.within("a magnitude", mag, MAGNITUDES)? * 100.0).round_ties_even() / 100.0,
            rake: owner.within("a rake", rake, -180.0..=180.0)?,
            hypocentre: None,
            sections: list.named(owner, ids, known)?,
            occurrence: occurrence(owner, chances, infers_rates)?,
        };
        list.ruptures.push(rupture);
        Ok::<_, Error>(())
    };
    if let Some(arrays) = arrays {
        let mags = arrays.numbers("mag")?;
        let (rakes, ids) =
            (arrays.rows("rake", Some(mags.len()), Some(1))?.0, arrays.texts("rupture_idxs", mags.len())?);
        let (chances, width) = arrays.rows("probs_occur", Some(mags.len()), None)?;
        (0..mags.len())
            .try_for_each(|at| add(source, mags[at], rakes[at], &ids[at], &chances[width * at..][..width]))?;
    }
    let mut is_supported = source.only(&["faults", "multiPlanesRupture"], unsupported);
    for element in source.all("multiPlanesRupture") {
        is_supported &= element.only(&["magnitude", "rake", "sectionIndexes"], unsupported);
        let (mag, ids) =
            (element.child("magnitude")?.number(MAGNITUDES)?, element.child("sectionIndexes")?.required("indexes")?);
        add(element, mag, geometry::rake(element)?, ids, &shares(element, "probs_occur")?)?;
    }
    Ok(is_supported.then_some(list))
}

/// A rupture for each magnitude of a characteristic fault, with its mean number in one year.
pub fn characteristic(source: Element, step: f64, unsupported: &mut Unsupported) -> Result<Option<List>> {
    if !source.only(&[&["surface", "rake"], &mfd::KINDS[..]].concat(), unsupported) {
        return Ok(None);
    }
    let Some(sections) = geometry::sections(source.child("surface")?, &[], unsupported)? else { return Ok(None) };
    let Some(distribution) = mfd::read(source, 1, step, unsupported)?.and_then(|mut own| own.pop()) else {
        return Ok(None);
    };
    if matches!(distribution, mfd::Distribution::Slipping(_)) {
        unsupported.add("`slipRate` for a gridded surface, or in a cluster", || source.place());
        return Ok(None);
    }
    let (mut list, rake) = (List::default(), geometry::rake(source)?);
    let sections = list.own(source, sections)?;
    for (mag, rate) in distribution.bins()?.into_iter().filter(|(_, rate)| *rate > 0.0) {
        let (sections, occurrence) = (sections.clone(), Occurrence::Poisson(rate));
        list.ruptures.push(ListedRupture { mag, rake, hypocentre: None, sections, occurrence });
    }
    Ok(Some(list))
}
