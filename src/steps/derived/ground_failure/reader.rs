//! A file that gives one condition of the ground, and the unit that it is in.

use std::collections::BTreeMap;

use isoseis_core::internal::geo::EARTH_RADIUS_KM;
use isoseis_core::internal::plausible::Unit;
use rstar::RTree;
use rstar::primitives::Line;

use crate::grid::{Column, Finder};
use crate::input::attribute;
use crate::input::condition::Condition;
use crate::input::document::{Key, name};
use crate::input::raster::{RasterFile, is_raster};
use crate::input::table::roles::VALUE;
use crate::input::table::{Fields, Role};
use crate::input::vector::{Part, VectorLayer};
use crate::interpolation::Interpolated;
use crate::job::file::FileSpec;
use crate::messages::{Error, Place, Result, Text, Values, Warnings, significant, suggest, text};
use crate::results::{Kind, Layer};
use crate::steps::setup::Setup;

pub enum Source {
    Everywhere(f32),
    Raster(Box<RasterFile>),
    Polygons(Finder, Vec<f32>),
    Points(Box<Interpolated>),
    /// Earth-centred km.
    Lines(RTree<Line<[f64; 3]>>),
}

pub struct Reader<'a> {
    pub condition: Condition,
    pub spec: &'a FileSpec,
    pub file: String,
}

impl Reader<'_> {
    pub fn read(&self, setup: &mut Setup) -> Result<(Source, Unit)> {
        let (FileSpec { file: path, options, .. }, warnings) = (self.spec, &mut *setup.warnings);
        if is_raster(path) {
            options.refuse_choice(path, "a raster")?;
            if let Some(key) = self.spec.get("field").or(self.spec.get("lookup")) {
                return Err(key.error(format!("a raster takes no `{}`", key.name())).remedy("remove it"));
            }
            let mut raster = RasterFile::open(path, options.crs.as_ref(), warnings)?;
            let sample: Vec<f64> = raster.drop_fills(warnings)?.into_iter().map(f64::from).collect();
            let unit = self.unit(Some(raster.unit.trim().into()), &sample, warnings)?;
            let shown: Column = sample.iter().map(|own| *own as f32).collect();
            warnings.account(raster.account(self.condition.key(), unit.0, &shown));
            return Ok((Source::Raster(raster.into()), unit));
        }
        let mut heard = Warnings::default();
        let layer = self.spec.read_layer(&mut heard)?;
        if layer.features.iter().flat_map(|own| &own.parts).all(|part| matches!(part, Part::Point(_))) {
            return self.points(setup);
        }
        warnings.append(heard);
        let is_distance =
            matches!(self.condition, Condition::Coast | Condition::River) && self.spec.get("field").is_none();
        let read = if is_distance { self.lines(&layer, warnings) } else { self.polygons(&layer, warnings)? };
        warnings.account(layer.full_account());
        Ok(read)
    }

    fn lines(&self, layer: &VectorLayer, warnings: &mut Warnings) -> (Source, Unit) {
        let (mut segments, mut has_rings) = (Vec::new(), false);
        for part in layer.features.iter().flat_map(|own| &own.parts) {
            let lines = match part {
                Part::Line(line) => std::slice::from_ref(line),
                Part::Polygon(rings) => &rings[..],
                Part::Point(_) => &[],
            };
            has_rings |= matches!(part, Part::Polygon(_));
            for pair in lines.iter().flat_map(|line| line.windows(2)).filter(|pair| pair[0].place != pair[1].place) {
                let [from, to] = [0, 1].map(|end| (pair[end].place.unit_vector() * EARTH_RADIUS_KM).into());
                segments.push(Line::new(from, to));
            }
        }
        if has_rings && self.condition == Condition::Coast {
            let file = &self.file;
            warnings.warn(text!(
                "{file}: every edge of its polygons is taken as coast; if some are borders on land, give the coast as lines",
                "{file}: semua tepi poligonnya dianggap pantai; bila sebagian adalah batas darat, berikan pantai sebagai garis",
            ));
        }
        (Source::Lines(RTree::bulk_load(segments)), self.condition.units()[0])
    }

    fn polygons(&self, layer: &VectorLayer, warnings: &mut Warnings) -> Result<(Source, Unit)> {
        let (key, file) = (self.condition.key(), &self.file);
        // GLiM keeps its classes in `xx`.
        let usual =
            || layer.field("xx").filter(|_| self.condition == Condition::Rock).map_or_else(|| layer.named(key), Ok);
        let column = self.spec.optional("field", Key::text)?.map_or_else(usual, |field| layer.named(&field));
        let column = layer.cast(column.map_err(|error| error.remedy(self.name_a_field(layer.headers())))?, key);
        let mut lookup = BTreeMap::new();
        for (unit, own) in self.spec.optional("lookup", Key::entries)?.unwrap_or_default() {
            let value = self.value(&name(&own)?).ok_or_else(|| own.wrong(&self.condition.possible().en))?;
            lookup.insert(unit.trim().to_lowercase(), value);
        }
        let (mut shapes, mut values, mut unread) = (Vec::new(), Vec::new(), BTreeMap::<&str, usize>::new());
        for (row, feature) in layer.features.iter().enumerate() {
            let (typed, shape) = (layer.cell(row, column), feature.polygons());
            let value = if lookup.is_empty() { self.value(typed) } else { lookup.get(&typed.to_lowercase()).copied() };
            match value.filter(|_| !shape.0.is_empty()) {
                Some(value) => {
                    shapes.push(shape);
                    values.push(value);
                }
                None => *unread.entry(typed).or_default() += 1,
            }
        }
        if values.is_empty() {
            let error = Error::input(format!("no polygon has a value for `{key}`")).at(Place::file(&layer.path));
            return Err(error.remedy("check `field`, or give its words values with `lookup`"));
        }
        let what = text!(
            "{file}: features that are no polygon, or that give no `{key}`, are skipped",
            "{file}: fitur yang bukan poligon, atau yang tidak memberi `{key}`, dilewati",
        );
        warnings.warn_of(&what, &unread.iter().map(|(typed, count)| format!("`{typed}` {count}")).collect::<Vec<_>>());
        let unit = self.unit(layer.unit(column), &values, warnings)?;
        layer.note(column, unit.0, Values::range(values.iter().copied()));
        Ok((Source::Polygons(Finder::new(&shapes), values.into_iter().map(|own| own as f32).collect()), unit))
    }

    fn points(&self, setup: &mut Setup) -> Result<(Source, Unit)> {
        let (key, warnings) = (self.condition.key(), &mut *setup.warnings);
        if self.condition.is_classed() {
            return Err(Error::input(format!("`{key}` is a class, and cannot be interpolated between points"))
                .remedy("give polygons or a raster"));
        }
        let table = self.spec.read(warnings)?;
        let wells = Role { key, names: &["water table", "muka air tanah", "mat", "gwl", "wtd", "depth", "kedalaman"] };
        let by_role = || table.look_for(if self.condition == Condition::WaterTable { &wells } else { &VALUE }).ok()?;
        let column = match self.spec.optional("field", Key::text)? {
            Some(field) => table.named(&field),
            None => table.named(key).or_else(|error| by_role().ok_or(error)),
        };
        let column = table.cast(column.map_err(|error| error.remedy(self.name_a_field(table.headers())))?, key);
        let own_unit = table.unit(column).unwrap_or(self.condition.units()[0].0.into());
        let (places, mut values) = (table.places(warnings)?, table.numbers_in(column, &[&own_unit], warnings)?);
        table.screen_marks(column, &mut values, warnings);
        let point = |row: usize| places[row].zip(values[row]);
        let (rows, skipped): (Vec<usize>, Vec<usize>) = (0..table.len()).partition(|row| point(*row).is_some());
        table.note_skipped(&skipped, &text!("a place or a value", "lokasi atau nilai"), warnings);
        let points: Vec<_> = rows.iter().filter_map(|row| point(*row)).collect();
        if points.is_empty() {
            return Err(Error::input(format!("no point has a value for `{key}`")).remedy("check the table's columns"));
        }
        let unit = self.unit(table.unit(column), &points.iter().map(|own| own.1).collect::<Vec<_>>(), warnings)?;
        if let Some(at) = points.iter().position(|own| !self.can_be(own.1, unit)) {
            let Text { en, id } = self.condition.possible();
            return Err(table
                .bad_cell(rows[at], column, "is not possible")
                .remedy(text!("it must be {en}", "nilainya harus {id}")));
        }
        table.give_account(warnings);
        let layer = Layer::new(key, Text::same(key), unit.0, Kind::Ground);
        Ok((Source::Points(Interpolated::new(&points, layer, &setup.job.interpolation, warnings)?.into()), unit))
    }

    fn name_a_field(&self, headers: &[String]) -> Text {
        let (key, file, all) = (self.condition.key(), &self.file, headers.join(", "));
        text!(
            "write {key} = {{ file = \"{file}\", field = \"…\" }}, with one of {all}",
            "tulis {key} = {{ file = \"{file}\", field = \"…\" }}, dengan salah satu dari {all}",
        )
    }

    fn value(&self, typed: &str) -> Option<f64> {
        self.condition.of_class(typed).or_else(|| attribute::number(typed))
    }

    fn can_be(&self, typed: f64, unit: Unit) -> bool {
        self.condition.of_number(self.condition.converted(typed, unit)).is_some()
    }

    /// The job's, or else the file's `own`, or else the usual one. It must suit the `sample` of values.
    fn unit(&self, own: Option<String>, sample: &[f64], warnings: &mut Warnings) -> Result<Unit> {
        let (units, key, file) = (self.condition.units(), self.condition.key(), &self.file);
        let names: Vec<&str> = units.iter().map(|unit| unit.0).filter(|name| !name.is_empty()).collect();
        let named =
            |typed: &str| units.iter().copied().find(|unit| !typed.is_empty() && unit.0.eq_ignore_ascii_case(typed));
        let asked = |key: &Key| {
            let typed = key.text()?;
            named(typed.trim()).ok_or_else(|| key.wrong("").remedy(suggest(&typed, &names)))
        };
        let stated = self.spec.optional("unit", asked)?.or(own.as_deref().and_then(named));
        let (unit, all) = (stated.unwrap_or(units[0]), names.join(", "));
        let how = match names.last() {
            Some(other) => text!(
                "give its unit, one of {all}, as in {key} = {{ file = \"{file}\", unit = \"{other}\" }}",
                "sebutkan satuannya, salah satu dari {all}, seperti {key} = {{ file = \"{file}\", unit = \"{other}\" }}",
            ),
            None => text!(
                "reclassify it, or give polygons with `lookup`",
                "klasifikasikan ulang, atau berikan poligon dengan `lookup`"
            ),
        };
        let (greatest, Text { en, id }) = (sample.iter().copied().fold(f64::NAN, f64::max), self.condition.possible());
        let (shown, ours) = (significant(greatest, 3), unit.0);
        // A map of cover may be mostly sea, and one of slope in per cent is mostly below 90.
        let wrong = sample.iter().filter(|own| !self.can_be(**own, unit)).count();
        let allowed = if self.condition.is_classed() { sample.len().saturating_sub(1) } else { sample.len() / 2 };
        let is_steep = self.condition == Condition::Slope && wrong > 0 && greatest > 90.0;
        if wrong > allowed || is_steep {
            return Err(Error::input(text!(
                "`{key}` must be {en}, and {file} reaches {shown}",
                "`{key}` harus {id}, padahal {file} mencapai {shown}",
            ))
            .remedy(how));
        }
        if stated.is_none()
            && !self.condition.is_classed()
            && !sample.is_empty()
            && !self.condition.usual_greatest().contains(&greatest)
        {
            let doubt = text!(
                "{file} reaches {shown}, which is unlikely for `{key}` in {ours}",
                "{file} mencapai {shown}, yang tidak lazim untuk `{key}` dalam {ours}",
            );
            // A gradient that is read as degrees would make every hill flat and safe.
            match self.condition {
                Condition::Slope => return Err(Error::input(doubt).remedy(how)),
                _ => warnings.warn(Text::join([&doubt, &how], "; ")),
            }
        }
        Ok(unit)
    }
}
