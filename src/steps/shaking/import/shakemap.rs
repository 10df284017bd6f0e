//! A ShakeMap's measures and their sigmas.

use std::path::Path;

use isoseis_core::internal::geo::wrap_near;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::plausible::{MAGNITUDE, Quantity};

use super::ImportedLayer;
use crate::grid::{Column, Grid};
use crate::input::file_name;
use crate::input::shakemap::{Event, ShakeMap, read_grid};
use crate::job::import::ImportSpec;
use crate::messages::{Error, Place, Result, Tally, Text, significant, text};
use crate::results::{Layer, Overlay, StepResults};
use crate::steps::setup::Setup;

struct Imported {
    map: ShakeMap,
    file: String,
}

pub fn open(
    spec: &ImportSpec,
    file: &Path,
    uncertainty: Option<&Path>,
    setup: &mut Setup,
) -> Result<Box<dyn ImportedLayer>> {
    let blame = |error| spec.section.blame("file", error);
    let read_before = setup.warnings.accounts.len();
    let mut map = read_grid(file, "grid.xml", setup.warnings).map_err(blame)?;
    if map.levels.is_empty() {
        let error = Error::input("the ShakeMap holds no measure of shaking").at(Place::file(file));
        return Err(blame(error).remedy("give grid.xml as `file`, and uncertainty.xml as `uncertainty`"));
    }
    if let Some(path) = uncertainty {
        add_sigmas(&mut map, path, setup).map_err(|error| spec.section.blame("uncertainty", error))?;
    }
    choose(&mut map, setup)?;
    let kept = |role: &str| {
        ["lon", "lat"].contains(&role)
            || map.levels.iter().any(|(imt, _)| role.trim_end_matches("_sigma") == imt.layer_name())
    };
    for account in &mut setup.warnings.accounts[read_before..] {
        account.unused.extend(account.uses.extract_if(.., |own| !kept(&own.role)).map(|own| own.source.en));
    }
    for (imt, values) in &map.levels {
        let (most, unit) = (f64::from(values.iter().copied().fold(0.0, f32::max)), imt.unit());
        if most > Quantity::of(*imt).most() {
            let error = Error::input(format!("{imt} cannot be {} {unit}", significant(most, 4)));
            return Err(blame(error.at(Place::file(file))).remedy("check the `units` of its grid_field"));
        }
    }
    if setup.job.amplification.is_some() {
        setup.warnings.warn(text!(
            "[amplification] takes the ShakeMap as shaking on rock, but a ShakeMap already includes the soil",
            "[amplification] menganggap ShakeMap sebagai guncangan di batuan, padahal ShakeMap sudah mencakup efek tanah",
        ));
    }
    Ok(Box::new(Imported { map, file: file_name(file) }))
}

fn add_sigmas(map: &mut ShakeMap, path: &Path, setup: &mut Setup) -> Result<()> {
    let other = read_grid(path, "uncertainty.xml", setup.warnings)?;
    let fault = match (other.sigmas.is_empty(), other.grid == map.grid) {
        (true, _) => "holds no standard deviations",
        (_, false) => "has another grid than the ShakeMap",
        _ => {
            map.sigmas.retain(|(imt, _)| other.sigmas.iter().all(|(new, _)| new != imt));
            map.sigmas.extend(other.sigmas);
            return Ok(());
        }
    };
    let error = Error::input(format!("the file of uncertainty {fault}")).at(Place::file(path));
    Err(error.remedy("give the uncertainty.xml of the same version of the same ShakeMap"))
}

/// All its measures, unless the job lists some.
fn choose(map: &mut ShakeMap, setup: &mut Setup) -> Result<()> {
    let mut wanted: Vec<Imt> = map.levels.iter().map(|(imt, _)| *imt).collect();
    if let Some(key) = setup.job.root.get("measures") {
        let listed = setup.job.imts()?;
        if let Some(absent) = listed.iter().find(|imt| !wanted.contains(imt)) {
            let all = wanted.iter().map(Imt::to_string).collect::<Vec<_>>().join(", ");
            return Err(key.error(format!("the ShakeMap has no {absent}")).remedy(format!("it has {all}")));
        }
        wanted = listed;
    } else if setup.job.intensity.is_some() && wanted.len() > 1 && wanted.contains(&Imt::Mmi) {
        wanted.retain(|imt| *imt != Imt::Mmi);
        setup.warnings.remark(text!(
            "the ShakeMap's own MMI is left out, since [intensity] gives one",
            "MMI dari ShakeMap tidak dipakai, karena [intensity] menghitungnya",
        ));
    }
    for list in [&mut map.levels, &mut map.sigmas] {
        list.retain(|(imt, _)| wanted.contains(imt));
    }
    Ok(())
}

impl ImportedLayer for Imported {
    fn layers(&self) -> Vec<Layer> {
        let sigmas = self.map.sigmas.iter().map(|(imt, _)| Layer::sigma_of(*imt));
        self.map.levels.iter().map(|(imt, _)| Layer::of(*imt)).chain(sigmas).collect()
    }

    fn grid(&self) -> &Grid {
        &self.map.grid
    }

    fn under(&self, points: Vec<(f64, f64)>, _: &mut Tally) -> Result<Vec<Column>> {
        let ShakeMap { grid, levels, sigmas, .. } = &self.map;
        let middle = grid.point(grid.columns as f64 / 2.0, 0.0).0;
        let cell = |(x, y)| {
            let (column, row) = grid.position(wrap_near(x, middle), y);
            let inside = (0.0..grid.columns as f64).contains(&column) && (0.0..grid.rows as f64).contains(&row);
            inside.then(|| row as usize * grid.columns + column as usize)
        };
        let cells: Vec<Option<usize>> = points.into_iter().map(cell).collect();
        let pick = |values: &Column| cells.iter().map(|cell| cell.map_or(f32::NAN, |cell| values[cell])).collect();
        Ok(levels.iter().chain(sigmas).map(|(_, values)| pick(values)).collect())
    }

    fn magnitude(&self) -> Option<f64> {
        self.map.event.as_ref().map(|event| event.magnitude).filter(|own| MAGNITUDE.possible.contains(own))
    }

    fn results(&self) -> StepResults {
        let (file, Grid { columns, rows, .. }) = (&self.file, &self.map.grid);
        let method = text!(
            "The shaking is read from the ShakeMap `{file}`, of {columns} by {rows} nodes.",
            "Guncangan dibaca dari ShakeMap `{file}`, dengan {columns} kali {rows} titik.",
        );
        let mut results = StepResults { method: vec![method], ..StepResults::default() };
        results.basis.origin = Some(Text::same(format!("ShakeMap `{file}`")));
        if let Some(Event { magnitude, place, depth_km, time, description }) = &self.map.event {
            results.headline = Some(text!(
                "ShakeMap: M {magnitude}, {depth_km} km deep",
                "ShakeMap: M {magnitude}, kedalaman {depth_km} km"
            ));
            let words = [time, description].into_iter().filter(|words| !words.is_empty()).map(Text::same);
            let Text { en: about, .. } = Text::join(&words.collect::<Vec<_>>(), ", ");
            results.method.extend((!about.is_empty()).then(|| text!("Its event: {about}.", "Gempanya: {about}.")));
            results.overlays.push(Overlay::epicentre(*place, *magnitude, *depth_km));
        }
        results
    }
}
