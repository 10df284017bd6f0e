//! The zones and ranges of depth that are each fitted by themselves.

use isoseis_core::internal::seismicity::Earthquake;
use isoseis_core::internal::seismicity::area::{Area, Depths};
use isoseis_core::internal::seismicity::source::Given;

use super::{Args, EVENTS_PER_TASK};
use crate::input::{source_zones, zones};
use crate::loops::par_map;
use crate::messages::{Error, Result, Warnings, text};
use crate::output::sources::{self, Attributes};

#[derive(Clone)]
pub struct Group {
    pub name: String,
    /// None is everywhere.
    pub shape: Option<geo::MultiPolygon>,
    pub depths: Depths,
    pub given: Given,
    /// Its zone's.
    pub attributes: Attributes,
}

pub fn read(args: &Args, warnings: &mut Warnings) -> Result<Vec<Group>> {
    if args.depths.len() == 1 || !args.depths.is_sorted_by(|a, b| a < b) {
        return Err(Error::input("--depths needs two or more depths, from shallow to deep")
            .remedy("write it as --depths 0,50,300"));
    }
    let zones = read_zones(args, warnings)?;
    if args.depths.is_empty() {
        return Ok(zones);
    }
    let mut groups = Vec::new();
    for zone in zones {
        let ranges = args.depths.windows(2).map(|pair| Depths { top_km: pair[0], bottom_km: pair[1] });
        let (name, before) = (&zone.name, groups.len());
        groups.extend(ranges.filter_map(|range| range.shared_with(zone.depths)).map(|depths| Group {
            name: format!("{name} {}-{} km", depths.top_km, depths.bottom_km),
            depths,
            ..zone.clone()
        }));
        if groups.len() == before {
            warnings.warn(text!(
                "{name} is left out: it lies outside --depths",
                "{name} dilewati: berada di luar --depths"
            ));
        }
    }
    Ok(groups)
}

fn read_zones(args: &Args, warnings: &mut Warnings) -> Result<Vec<Group>> {
    let with_flags = |given: Given| Given { mmin: given.mmin.or(args.mmin), mmax: given.mmax.or(args.mmax), ..given };
    let Some(path) = &args.zones else {
        let given = with_flags(Given::default());
        return Ok(vec![Group { name: "all".into(), shape: None, depths: Depths::ALL, given, attributes: Vec::new() }]);
    };
    let options = crate::cli::flags::choice_of(args.zones_layer.as_deref(), &args.zones_where);
    let layer = zones::only_polygons(crate::input::layers::read_layer(path, &options, warnings)?, warnings)?;
    // Zones of one name may have different depths.
    let naming = zones::ZoneOptions { name: args.name_field.clone(), code: None, merge: zones::Merge::Never };
    let zones = zones::zones(&layer, &naming, warnings)?;
    let mut groups = Vec::new();
    for ((zone, feature), attributes) in zones.into_iter().zip(&layer.features).zip(sources::attributes(&layer)) {
        // Only sources need these, and a layer of districts may have another use for `region`.
        let given = if args.output.is_some() { source_zones::given(&layer, feature)? } else { Given::default() };
        for (flag, typed, own) in [("mmin", args.mmin, given.mmin), ("mmax", args.mmax, given.mmax)] {
            if typed.zip(own).is_some_and(|(typed, own)| typed != own) {
                warnings.warn(text!(
                    "zones that have their own `{flag}` keep it, in place of --{flag}",
                    "zona yang memiliki `{flag}` sendiri tetap memakainya, bukan --{flag}",
                ));
            }
        }
        let depths = source_zones::depths(&layer, feature)?;
        groups.push(Group { name: zone.name, shape: Some(zone.shape), depths, given: with_flags(given), attributes });
    }
    warnings.account(layer.full_account());
    Ok(groups)
}

/// The events of each group.
pub fn members(groups: &[Group], earthquakes: &[Earthquake], warnings: &mut Warnings) -> Vec<Vec<Earthquake>> {
    let mut times_used = vec![0u8; earthquakes.len()];
    let mut members = Vec::new();
    for group in groups {
        let area = group.shape.as_ref().map(Area::new);
        let holds = |earthquake: &Earthquake| {
            group.depths.holds(earthquake.depth_km) && area.as_ref().is_none_or(|area| area.holds(earthquake.place))
        };
        let take = |(earthquake, used): (&Earthquake, &mut u8)| {
            let held = holds(earthquake);
            *used = used.saturating_add(held.into());
            held.then_some(*earthquake)
        };
        let tasks = earthquakes.chunks(EVENTS_PER_TASK).zip(times_used.chunks_mut(EVENTS_PER_TASK));
        members
            .push(par_map(tasks, |(some, used)| some.iter().zip(used).filter_map(take).collect::<Vec<_>>()).concat());
    }
    let [outside, shared] =
        [0..=0, 2..=u8::MAX].map(|times| times_used.iter().filter(|used| times.contains(*used)).count());
    if outside > 0 {
        warnings.remark(text!(
            "events outside every zone and range of depth: {outside}",
            "gempa di luar semua zona dan rentang kedalaman: {outside}"
        ));
    }
    if shared > 0 {
        warnings.warn(text!(
            "zones overlap, so some events are counted more than once: {shared}; give zones that lie over each other a `top` and a `bottom`",
            "zona bertumpang tindih, sehingga sebagian gempa dihitung lebih dari sekali: {shared}; beri `top` dan `bottom` pada zona yang bertumpuk",
        ));
    }
    members
}
