//! `[ground_failure]`: the share of the ground that liquefies or slides.

mod field;
mod models;
mod reader;

use field::Field;
use isoseis_core::internal::ground_failure::liquefaction::COASTAL_KM;
use isoseis_core::internal::ground_failure::newmark::{LEAST_SAFETY, MAGNITUDES, Slab};
use isoseis_core::internal::ground_failure::{Conditions, landslide};
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::wording::span;
use models::{COASTAL, Model, NEWMARK};

use crate::grid::{Column, Sites};
use crate::input::condition::Condition;
use crate::job::ground_failure::{Given, GroundFailureSpec};
use crate::messages::{Error, Result, Tally, Text, Warnings, text};
use crate::results::{Layer, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Magnitude, Outcome, Step};

/// The slab of Jibson, Harp and Michael (2000), and ground that is flat enough to liquefy.
const DEFAULTS: [(Condition, f64); 4] =
    [(Condition::Thickness, 2.4), (Condition::UnitWeight, 15.7), (Condition::Saturation, 0.0), (Condition::Slope, 0.0)];

struct GroundFailure {
    maps: Vec<Map>,
    fields: Vec<Field>,
    magnitude: Option<Magnitude>,
}

/// One model, on one variant of the shaking.
struct Map {
    model: Model,
    variant: Variant,
    /// Places among the earlier layers.
    pga: Option<usize>,
    pgv: Option<usize>,
    events: Option<usize>,
}

/// `own` is the magnitude that the shaking has.
pub fn build(
    spec: &GroundFailureSpec,
    earlier: &[Layer],
    own: Option<Magnitude>,
    setup: &mut Setup,
) -> Result<Box<dyn Step>> {
    let section = &spec.section;
    let models: Vec<Model> =
        spec.liquefaction.map(Model::Liquefaction).into_iter().chain(spec.landslide.map(Model::Landslide)).collect();
    require_conditions(spec, &models)?;
    if spec.magnitude.is_some() && own.is_some() {
        setup.warnings.warn(text!(
            "`magnitude` under [ground_failure] takes the place of the shaking's own",
            "`magnitude` pada [ground_failure] menggantikan magnitudo guncangan itu sendiri",
        ));
    }
    let magnitude = spec.magnitude.map(Magnitude::One).or(own);
    if spec.liquefaction.is_some() {
        setup.require_vs30("liquefaction").map_err(|error| section.blame("liquefaction", error))?;
        if magnitude.is_none() {
            let error = Error::input("liquefaction depends on the magnitude, and this shaking has none");
            return Err(section
                .blame("liquefaction", error)
                .remedy("under [ground_failure], give `magnitude`; for hazard, take it from the disaggregation"));
        }
    }
    let maps = models.iter().map(|model| maps(*model, earlier).map_err(|error| section.blame("", error)));
    let maps: Vec<Map> = maps.collect::<Result<Vec<_>>>()?.into_iter().flatten().collect();
    let (mut fields, is_read) = (Vec::new(), |condition| models.iter().any(|model| model.reads(condition)));
    for (condition, given) in spec.given.iter().filter(|own| is_read(own.0)) {
        fields.push(Field::open(*condition, given, setup)?);
    }
    review(spec, &models, &fields, setup.warnings);
    for (condition, value) in DEFAULTS.into_iter().filter(|own| is_read(own.0) && section.get(own.0.key()).is_none()) {
        fields.push(Field::open(condition, &Given::Everywhere(value), setup)?);
    }
    Ok(Box::new(GroundFailure { maps, fields, magnitude }))
}

/// Names all that are missing at once, each with where to get it.
fn require_conditions(spec: &GroundFailureSpec, models: &[Model]) -> Result<()> {
    let lacks =
        |model: &Model, own: &Condition| model.conditions().0.contains(own) && spec.section.get(own.key()).is_none();
    let missing: Vec<Condition> =
        Condition::ALL.into_iter().filter(|own| models.iter().any(|model| lacks(model, own))).collect();
    if missing.is_empty() {
        return Ok(());
    }
    let keys = missing.iter().map(|own| format!("`{}`", own.key())).collect::<Vec<_>>().join(", ");
    let names = models.iter().filter(|model| missing.iter().any(|own| lacks(model, own))).map(|model| model.name());
    let names = names.collect::<Vec<_>>().join(", ");
    let lines = missing.iter().map(|own| Text::join([&Text::same(format!("`{}`", own.key())), &own.about()], ": "));
    let lines: Vec<Text> =
        [text!("give each as a number or a layer", "berikan masing-masing sebagai angka atau layer")]
            .into_iter()
            .chain(lines)
            .collect();
    let error = Error::input(text!(
        "[ground_failure] lacks {keys}, for {names}",
        "[ground_failure] belum memiliki {keys}, untuk {names}"
    ));
    Err(spec.section.blame("", error).remedy(Text::join(&lines, "\n        ")))
}

/// One for each variant of the shaking that has the model's measures.
fn maps(model: Model, earlier: &[Layer]) -> Result<Vec<Map>> {
    let find =
        |imt: Imt, variant: &Variant| earlier.iter().position(|own| own.imt == Some(imt) && own.variant == *variant);
    let (imts, name) = (model.imts(), model.name());
    let events = earlier.iter().position(|own| own.name == format!("{}_event", imts[0].layer_name()));
    let map = |Layer { variant, .. }: &Layer| {
        let [pga, pgv] = [Imt::Pga, Imt::Pgv].map(|imt| find(imt, variant).filter(|_| imts.contains(&imt)));
        let is_whole = imts.iter().all(|imt| find(*imt, variant).is_some());
        is_whole.then(|| Map { model, variant: variant.clone(), pga, pgv, events })
    };
    let maps: Vec<Map> = earlier.iter().filter(|own| own.imt == Some(imts[0])).filter_map(map).collect();
    let lacking = imts.iter().find(|imt| earlier.iter().all(|own| own.imt != Some(**imt))).unwrap_or(&imts[0]);
    match maps.is_empty() {
        true => Err(Error::input(format!("{name} needs {lacking}, which the job does not map")).remedy(format!(
            "add \"{lacking}\" to `measures` (or to the `rasters` of [import]), or choose another model"
        ))),
        false => Ok(maps),
    }
}

fn review(spec: &GroundFailureSpec, models: &[Model], fields: &[Field], warnings: &mut Warnings) {
    let unread = spec.given.iter().filter(|own| fields.iter().all(|field| field.condition != own.0));
    let what = text!("no model of [ground_failure] reads these", "tidak ada model [ground_failure] yang membaca ini");
    warnings.warn_of(&what, &unread.map(|own| format!("`{}`", own.0.key())).collect::<Vec<_>>());
    let lacks = |own: Condition| models.iter().any(|model| model.reads(own)) && spec.section.get(own.key()).is_none();
    if lacks(Condition::Slope) {
        warnings.remark(text!(
            "[ground_failure] has no `slope`, so steep ground may liquefy too, where its Vs30 is low",
            "[ground_failure] tidak memiliki `slope`, sehingga tanah curam pun dapat terlikuefaksi bila Vs30-nya rendah",
        ));
    }
    if lacks(Condition::Saturation) {
        warnings.warn(text!(
            "the slopes are taken as dry, and wet ones slide far more; give `saturation` under [ground_failure]",
            "lereng dianggap kering, padahal lereng basah jauh lebih mudah longsor; berikan `saturation` pada [ground_failure]",
        ));
    }
    let is_fitted =
        |own: Condition| models.iter().any(|model| *model != NEWMARK && model.conditions().0.contains(&own));
    let fine = fields.iter().filter(|own| own.is_too_fine() && is_fitted(own.condition));
    let what = text!(
        "the models were fitted to slopes of 250 m pixels and wetness of 1 km, and finer ones bias them; use a coarser DEM for",
        "model dicocokkan pada kemiringan berpiksel 250 m dan kebasahan berpiksel 1 km, dan yang lebih halus membuatnya bias; pakailah DEM yang lebih kasar untuk",
    );
    warnings.warn_of(&what, &fine.map(|own| format!("`{}`", own.condition.key())).collect::<Vec<_>>());
}

impl GroundFailure {
    /// `ground` has a column for each of the fields.
    fn fill_map(
        &self,
        map: &Map,
        sites: &Sites,
        earlier: &[Column],
        ground: &[Column],
        tally: &mut Tally,
    ) -> Vec<Column> {
        let model = map.model;
        let columns = Condition::ALL.map(|own| {
            self.fields.iter().position(|field| field.condition == own && model.reads(own)).map(|at| &ground[at])
        });
        let [pga, pgv, events] = [map.pga, map.pgv, map.events].map(|layer| layer.map(|at| &earlier[at]));
        let read: Vec<&Column> = columns.iter().chain([&pga, &pgv]).flatten().copied().collect();
        let (mut results, mut counts) = (vec![vec![f32::NAN; sites.len()]; model.layers().len()], [0; 3]);
        for site in (0..sites.len()).filter(|site| read.iter().all(|column| !column[*site].is_nan())) {
            let value =
                |column: Option<&Column>| column.and_then(|own| own.get(site)).map_or(f64::NAN, |own| (*own).into());
            let [cti, rain_mm, coast_km, river_km, water_table_m, slope_degrees, rock, cover, soil @ ..] =
                columns.map(value);
            let [cohesion_kpa, friction_degrees, thickness_m, weight_kn_m3, saturation] = soil;
            let slab = Slab { cohesion_kpa, friction_degrees, thickness_m, weight_kn_m3, saturation };
            let magnitude = match &self.magnitude {
                Some(Magnitude::One(own)) => *own,
                Some(Magnitude::ByEvent(all)) => all.get(&(value(events) as usize)).copied().unwrap_or(f64::NAN),
                None => f64::NAN,
            };
            let (pga_g, pgv_cm_s, vs30) = (value(pga), value(pgv), value(Some(&sites.params.vs30)));
            #[rustfmt::skip]
            let at = Conditions { pga_g, pgv_cm_s, magnitude, vs30, cti, rain_mm, coast_km, river_km, water_table_m, slope_degrees, rock, cover };
            let found = model.at(&at, &slab);
            results.iter_mut().zip(found).for_each(|(column, own)| column[site] = own as f32);
            let slides = model == NEWMARK && slope_degrees >= landslide::FLATTEST_DEGREES;
            counts[0] += usize::from(model == COASTAL && coast_km > COASTAL_KM);
            counts[1] += usize::from(slides && slab.factor_of_safety(slope_degrees) < LEAST_SAFETY);
            counts[2] +=
                usize::from(slides && found[1] > 0.0 && !magnitude.is_nan() && !MAGNITUDES.contains(&magnitude));
        }
        tally.add(counts[0], || {
            text!(
                "zhu2017-coastal is used more than {COASTAL_KM} km from the sea, where zhu2017 suits better",
                "zhu2017-coastal dipakai lebih dari {COASTAL_KM} km dari laut, tempat zhu2017 lebih cocok",
            )
        });
        tally.add(counts[1], || {
            text!(
                "the slope would not stand even at rest, so its factor of safety is raised to {LEAST_SAFETY}; check `cohesion` and `friction`",
                "lereng tidak stabil bahkan tanpa gempa, sehingga faktor keamanannya dinaikkan menjadi {LEAST_SAFETY}; periksa `cohesion` dan `friction`",
            )
        });
        tally.add(counts[2], || {
            let range = span(&MAGNITUDES);
            text!(
                "jibson2007 is used outside its range of magnitude ({range})",
                "jibson2007 dipakai di luar rentang magnitudonya ({range})"
            )
        });
        results
    }
}

impl Step for GroundFailure {
    fn layers(&self) -> Vec<Layer> {
        self.maps.iter().flat_map(|map| map.model.layers().into_iter().map(|layer| layer.with(&map.variant))).collect()
    }

    fn needs_site_params(&self) -> bool {
        self.maps.iter().any(|map| matches!(map.model, Model::Liquefaction(_)))
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], tally: &mut Tally) -> Result<Vec<Column>> {
        let ground = self.fields.iter().map(|field| field.at(sites, tally)).collect::<Result<Vec<_>>>()?;
        let (mut columns, mut counted) = (Vec::new(), Tally::default());
        for map in &self.maps {
            let mut own = Tally::default();
            columns.extend(self.fill_map(map, sites, earlier, &ground, &mut own));
            counted.overlay(own);
        }
        tally.merge(counted);
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let (mut results, mut sentences) = (StepResults::default(), Vec::new());
        for maps in self.maps.chunk_by(|a, b| a.model == b.model) {
            let (name, method, papers) = maps[0].model.described();
            sentences.push(method);
            results.citations.extend(papers.iter().map(|paper| paper.to_string()));
            let layers =
                maps.iter().flat_map(|map| map.model.layers().into_iter().map(|own| own.with(&map.variant).name));
            results.basis.failures.extend(layers.map(|layer| (layer, name)));
        }
        results.citations.push(models::ALLSTADT.into());
        let inputs = self.fields.iter().map(|own| format!("`{}` {}", own.condition.key(), own.origin));
        let inputs = inputs.collect::<Vec<_>>().join("; ");
        sentences.push(text!("The inputs are {inputs}.", "Masukannya adalah {inputs}."));
        sentences.push(match &self.magnitude {
            Some(Magnitude::One(own)) => text!("The magnitude is {own}.", "Magnitudonya {own}."),
            Some(Magnitude::ByEvent(_)) => text!(
                "Each cell has the magnitude of the earthquake that shook it most.",
                "Tiap sel memakai magnitudo gempa yang paling kuat mengguncangnya.",
            ),
            None => text!("No magnitude is used.", "Magnitudo tidak dipakai."),
        });
        sentences.push(text!(
            "These maps tell how much of a district may fail. They do not replace a study of any one site.",
            "Peta ini menunjukkan seberapa luas suatu wilayah dapat terdampak. Peta ini tidak menggantikan penyelidikan tapak.",
        ));
        results.method.push(Text::join(&sentences, " "));
        Ok(results)
    }
}
