//! A run with its classes settled, its areas measured and its people counted.

use std::path::PathBuf;

use geo::{Area, BooleanOps, ChamberlainDuquetteArea, MultiPolygon};

use super::cells::Cells;
use super::districts::{District, ranked};
use super::map::{self, Map};
use super::people::{Headcount, Region};
use super::publication::Publication;
use super::relief::Relief;
use super::templates::Templates;
use super::view::{View, dissolved};
use super::{areas, land, page::Page};
use crate::input::population::{Dwellings, Home};
use crate::job::output::{Product, Shelf};
use crate::loops::par_map;
use crate::messages::{Language, Result, Warnings, text};
use crate::results::{Kind, Layer, Overlay, Role, ZoneCounts};

/// More points are drawn too small to show a colour.
const MOST_COLOURED: usize = 4000;
/// The share by which the built-in coast may miss the area of the land.
const COAST_ERROR: f64 = 0.05;

pub struct Atlas<'a> {
    pub publication: &'a Publication<'a>,
    pub language: Language,
    pub view: View<'a>,
    /// Of the sheets and the layouts.
    pub page: Page<'a>,
    /// The clip without overlaps.
    pub outline: Option<MultiPolygon>,
    /// With longitude as x.
    pub land: MultiPolygon,
    /// Whether the layers' colours reach over the sea, where they are then paler.
    pub is_pale_at_sea: bool,
    pub relief: Option<Relief>,
    /// One for each raster, and then those by zone.
    pub maps: Vec<Map>,
    /// The map that is shown first, and that ranks the zones.
    pub lead: usize,
    pub districts: Vec<District<'a>>,
    pub by_zone: Vec<ZoneCounts>,
    pub headcount: Option<Headcount>,
    pub templates: Templates,
}

impl<'a> Atlas<'a> {
    pub fn new(publication: &'a Publication<'a>, warnings: &mut Warnings) -> Result<(Self, Cells<'a>)> {
        let Publication { spec, rasters, zones, extras, .. } = *publication;
        // The rasters' styles alone need no areas.
        let is_added_up = extras.population.is_some() || rasters.iter().any(|own| own.layer.kind == Kind::Share);
        let measured = publication.wants_more_than_rasters() || !zones.is_empty() || is_added_up;
        let view = View::of(publication);
        let (middle, page) = (view.middle().lon, Page::new(view, publication.outline.is_some(), spec.sheet.as_ref()));
        let outline = publication.outline.filter(|_| measured).map(|outline| dissolved(outline, middle));
        let shapes: Vec<_> = par_map(zones.iter(), |zone| dissolved(&zone.shape, middle));
        let cells = Cells::new(publication, outline.as_ref(), warnings)?;
        let mut maps = (0..rasters.len())
            .map(|index| map::settle(index, &cells, publication, warnings))
            .collect::<Result<Vec<_>>>()?;
        let classes: Vec<_> = maps.iter().map(|map| &map.classes).collect();

        let is_drawn = spec.wants(Product::Pictures) || spec.wants(Product::Qgis);
        let land = || match is_drawn || spec.wants(Product::Report) {
            true => land::under(
                view,
                page.view.widened(0.5),
                outline.as_ref().map_or(shapes.iter().collect(), |own| vec![own]),
            ),
            false => MultiPolygon::empty(),
        };
        let (land, regions) =
            rayon::join(land, || if measured { areas::measure(&cells, &classes, &shapes) } else { Ok(Vec::new()) });
        let mut regions = regions?;
        let headcount = extras
            .population
            .as_ref()
            .map(|own| Headcount::of(own, publication, &cells, &classes, warnings))
            .transpose()?;
        if let Some(headcount) = &headcount {
            for (region, layers) in [Region::Map].into_iter().chain((0..).map(Region::Zone)).zip(&mut regions) {
                for (layer, sums) in layers.iter_mut().enumerate() {
                    (sums.people, sums.weighted_people) =
                        (headcount.counts(region, layer), headcount.weighted(region, layer));
                }
            }
        }
        let mut regions = regions.into_iter();
        maps.iter_mut().zip(regions.next().unwrap_or_default()).for_each(|(map, sums)| map.sums = sums);

        let order = |Map { classes, layer, .. }: &Map| {
            (classes.all.is_empty(), layer.is_integer(), !layer.is_purpose(), layer.name != "mmi")
        };
        let lead = (0..maps.len()).min_by_key(|&index| order(&maps[index])).unwrap_or(0);
        let districts = ranked(zones, shapes, regions.collect(), lead, warnings);
        let by_zone: Vec<_> =
            people_by_zone(publication, &districts).into_iter().chain(publication.results.by_zone.clone()).collect();
        for (own, (name, title)) in by_zone.iter().filter_map(|own| Some((own, own.map.clone()?))) {
            let counts = districts.iter().map(|district| (own.counts[district.number], district.km2));
            maps.push(Map::of_zones(&Layer::new(name, title, "", Kind::Count), &own.header, counts.collect()));
        }
        let relief = extras
            .dem
            .as_ref()
            .filter(|_| is_drawn)
            .map(|dem| Relief::new(dem, page.view.widened(0.03), warnings))
            .transpose()?;
        let sea = || view.edge().difference(&land).unsigned_area() / view.edge().unsigned_area();
        let is_pale_at_sea = outline.is_none() && !land.0.is_empty() && sea() > 1e-4;
        if is_pale_at_sea {
            warn_of_failure_at_sea(&maps, &view.edge().intersection(&land), warnings);
        }
        let (language, templates) = (spec.language, Templates::new(spec.language));
        let atlas = Self {
            publication,
            language,
            view,
            page,
            outline,
            land,
            is_pale_at_sea,
            relief,
            maps,
            lead,
            districts,
            by_zone,
            headcount,
            templates,
        };
        Ok((atlas, cells))
    }

    /// Where a file is written.
    pub fn path(&self, shelf: Shelf, file: &str) -> PathBuf {
        self.publication.folder.join(self.publication.spec.layout.name(shelf, file))
    }

    /// The name of an input's file, which must leave a raster of that name its own.
    pub fn stem(&self, name: &str) -> String {
        if self.maps.iter().any(|map| map.layer.name == name) { format!("{name}_input") } else { name.into() }
    }

    /// Whether its points have values of a layer, and so take that map's colours.
    pub fn has_values(&self, overlay: &Overlay) -> bool {
        matches!(overlay.role, Role::Points | Role::Stations)
            && overlay.features.len() <= MOST_COLOURED
            && self.maps.iter().any(|map| overlay.fields.contains(&map.layer.name))
    }
}

/// The models know nothing of the sea, and the totals would count it.
fn warn_of_failure_at_sea(maps: &[Map], land: &MultiPolygon, warnings: &mut Warnings) {
    let most_km2 = (1.0 + COAST_ERROR) * land.chamberlain_duquette_unsigned_area() / 1e6;
    let at_sea = maps.iter().filter(|map| map.layer.kind == Kind::Share && map.sums.km2() > most_km2);
    let what = text!(
        "these maps have values at sea, and their totals count them; give [grid] a `clip` of the land",
        "peta ini memiliki nilai di laut, dan ikut dijumlahkan; berikan `clip` daratan pada [grid]",
    );
    warnings.warn_of(&what, &at_sea.map(|map| format!("`{}`", map.layer.name)).collect::<Vec<_>>());
}

/// Those on the map. Nothing is known of a zone that lies off it, or that a table of zones leaves out.
fn people_by_zone(publication: &Publication, districts: &[District]) -> Option<ZoneCounts> {
    let population = publication.extras.population.as_ref().filter(|_| !districts.is_empty())?;
    let mut is_listed = vec![
        !matches!(&population.dwellings, Dwellings::Rows(rows) if matches!(rows[0].0, Home::Zone(_)));
        districts.len()
    ];
    if let Dwellings::Rows(rows) = &population.dwellings {
        rows.iter().for_each(|row| {
            if let Home::Zone(zone) = row.0 {
                is_listed[zone] = true
            }
        });
    }
    let mut counts = vec![f64::NAN; districts.len()];
    for District { number, layers, .. } in districts.iter().filter(|own| is_listed[own.number]) {
        let people = layers[0].all_people();
        counts[*number] =
            if people > 0.0 || layers.iter().any(|sums| sums.range.is_some()) { people } else { f64::NAN };
    }
    let map = Some((Layer::PEOPLE_BY_ZONE, text!("People in each zone", "Jumlah penduduk tiap wilayah")));
    Some(ZoneCounts { header: "people".into(), map, counts })
}
