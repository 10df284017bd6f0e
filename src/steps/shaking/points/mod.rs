//! `[points]`: values at scattered places, interpolated onto the map.

mod field;

use field::Field;
use isoseis_core::internal::geo::{KM_PER_DEGREE, LonLat};

use super::misplaced::likely_cause;
use crate::grid::{Column, Grid, Sites};
use crate::input::table::roles::NAME;
use crate::input::table::{Fields, Table};
use crate::interpolation::Interpolated;
use crate::job::points::PointsSpec;
use crate::loops::sort_by;
use crate::messages::{Error, Result, Tally, Text, Warnings, counted, text};
use crate::results::{Cell, Layer, Overlay, Role, StepResults};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

/// Points this far from every cell are worth a warning; at the second distance they say nothing of the map.
pub(super) const FAR_KM: f64 = 25.0;
const TOO_FAR_KM: f64 = 500.0;

struct Points {
    table: Table,
    places: Vec<Option<LonLat>>,
    fields: Vec<(Field, Interpolated)>,
}

pub fn build(spec: &PointsSpec, setup: &mut Setup) -> Result<Box<dyn Step>> {
    let table = spec.table.read(setup.warnings)?;
    let mut places = table.places(setup.warnings).map_err(|error| spec.table.blame(error))?;
    let mut fields = Vec::new();
    for asked in &spec.fields {
        let field = Field::read(asked, spec, &table, setup)?;
        let point = |row: usize| places[row].zip(field.values[row]);
        let skipped: Vec<usize> = (0..table.len()).filter(|row| point(*row).is_none()).collect();
        let header = &field.header;
        if skipped.len() == table.len() {
            return Err(spec.table.blame(
                Error::input(format!("no row has both a place and a value in `{header}`"))
                    .remedy("check that column, or name another with `value`"),
            ));
        }
        table.note_skipped(
            &skipped,
            &text!("a place or a value in `{header}`", "lokasi atau nilai `{header}`"),
            setup.warnings,
        );
        let points: Vec<_> = (0..table.len()).filter_map(point).collect();
        let spread = Interpolated::new(&points, field.layer.clone(), &setup.job.interpolation, setup.warnings)?;
        fields.push((field, spread));
    }
    for (row, place) in places.iter_mut().enumerate() {
        *place = place.filter(|_| fields.iter().any(|(field, _)| field.values[row].is_some()));
    }
    table.find(&NAME).ok();
    table.give_account(setup.warnings);
    let used: Vec<LonLat> = places.iter().flatten().copied().collect();
    let grid = setup.grid_around(&used, 1.0)?;
    check_distance(&used, &grid, &fields[0].1, setup.warnings).map_err(|error| spec.table.blame(error))?;
    Ok(Box::new(Points { table, places, fields }))
}

/// Warns of points that are far from the map, and refuses those that say nothing of it.
pub fn check_distance(places: &[LonLat], grid: &Grid, spread: &Interpolated, warnings: &mut Warnings) -> Result<()> {
    warn_of_strays(places, warnings);
    if places.iter().any(|place| grid.cell_at(*place).is_some()) {
        return Ok(());
    }
    let km =
        grid.sketch().into_iter().filter_map(|cell| Some(spread.scatter().nearest(cell)?.0)).fold(f64::MAX, f64::min);
    let far = text!("the nearest point is {km:.0} km from the map", "titik terdekat berjarak {km:.0} km dari peta");
    if km > spread.radius_km().unwrap_or(TOO_FAR_KM).max(FAR_KM) {
        return Err(Error::input(far).remedy(likely_cause(places, grid, FAR_KM)));
    }
    if km > FAR_KM {
        warnings.warn(Text::join([&far, &likely_cause(places, grid, FAR_KM)], "; "));
    }
    Ok(())
}

/// One place that is far from a compact set of others stretches the map, and colours all the way to them.
fn warn_of_strays(places: &[LonLat], warnings: &mut Warnings) {
    let sample = places.iter().step_by(places.len().div_ceil(201));
    let median = |mut values: Vec<f64>| {
        sort_by(&mut values, f64::total_cmp);
        values[values.len() / 2]
    };
    let middle = LonLat::new(
        median(sample.clone().map(|place| place.near(places[0].lon).lon).collect()),
        median(sample.clone().map(|place| place.lat).collect()),
    );
    let limit_km = TOO_FAR_KM.max(30.0 * median(sample.map(|place| place.distance_km(middle)).collect()));
    let is_near =
        |place: &&LonLat| (place.lon - middle.lon).abs() + (place.lat - middle.lat).abs() < limit_km / KM_PER_DEGREE;
    let strays: Vec<&LonLat> =
        places.iter().filter(|place| !is_near(place) && place.distance_km(middle) > limit_km).collect();
    if places.len() > 3 && strays.len() <= (places.len() / 20).max(1) {
        let what = text!(
            "points far from all the rest are used as they are; check their coordinates",
            "titik yang jauh dari semua titik lain dipakai apa adanya; periksa koordinatnya",
        );
        warnings
            .warn_of(&what, &strays.iter().map(|place| format!("({}, {})", place.lon, place.lat)).collect::<Vec<_>>());
    }
}

impl Points {
    fn overlay(&self) -> Overlay {
        let name = self.table.find(&NAME).ok().flatten();
        let feature = |(row, place): (usize, &Option<LonLat>)| {
            let place = (*place)?;
            let mut cells = vec![Cell::from(name.map(|name| self.table.cell(row, name)))];
            cells.extend(self.fields.iter().map(|(field, _)| Cell::from(field.values[row])));
            Some((geo::Point::new(place.lon, place.lat).into(), cells))
        };
        Overlay {
            name: "points".into(),
            title: text!("Points", "Titik data"),
            role: Role::Points,
            fields: ["name".into()]
                .into_iter()
                .chain(self.fields.iter().map(|(field, _)| field.layer.name.clone()))
                .collect(),
            features: self.places.iter().enumerate().filter_map(feature).collect(),
        }
    }
}

impl Step for Points {
    fn layers(&self) -> Vec<Layer> {
        let errors = self.fields.iter().filter_map(|(_, spread)| spread.error_layer());
        self.fields.iter().map(|(field, _)| field.layer.clone()).chain(errors).collect()
    }

    fn needs_site_params(&self) -> bool {
        false
    }

    fn fill(&self, sites: &Sites, _: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let (mut columns, errors): (Vec<Column>, Vec<_>) =
            self.fields.iter().map(|(_, spread)| spread.with_errors(sites, tally)).unzip();
        let (field, first) = &self.fields[0];
        let emptiest = columns.iter().max_by_key(|column| column.iter().filter(|value| value.is_nan()).count());
        first.count_empty(emptiest.unwrap_or(&columns[0]), tally);
        first.count_beyond(&format!("`{}`", field.layer.name), sites, &columns[0], tally);
        columns.extend(errors.into_iter().flatten());
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let (count, file) = (self.places.iter().flatten().count(), crate::input::file_name(self.table.path()));
        let points = counted(count as u64, "point");
        let errors = || self.fields.iter().map(|(_, spread)| spread.results()).collect();
        let (overlay, errors): (_, Vec<_>) = rayon::join(|| self.overlay(), errors);
        let mut results = StepResults {
            headline: Some(text!("Interpolated from {points}", "Interpolasi dari {count} titik")),
            method: vec![text!(
                "The maps are made from {points} in {file}.",
                "Peta dibuat dari {count} titik pada {file}."
            )],
            overlays: vec![overlay],
            ..StepResults::default()
        };
        let mut ways: Vec<Text> = self.fields.iter().map(|(_, spread)| spread.by()).collect();
        ways.sort();
        ways.dedup();
        let Text { en, id } = Text::join(&ways, " / ");
        results.basis.origin = Some(text!("interpolated {en} from `{file}`", "diinterpolasi {id} dari `{file}`"));
        errors.into_iter().for_each(|more| results.append(more));
        Ok(results)
    }
}
