//! The project's print layouts: the sheet again, from items that QGIS can edit. Lengths are in mm.

use base64::Engine;
use base64::engine::general_purpose::STANDARD;
use isoseis_core::internal::geo::KM_PER_DEGREE;
use serde_json::{Value, json};

use super::styles::{attribute, inert, quoted};
use super::tree::{Group, Layer, Tree};
use crate::grid::Bounds;
use crate::messages::{Language, Result, text};
use crate::output::draw::encoded;
use crate::output::draw::svg::{Lettering, Svg};
use crate::output::products::atlas::Atlas;
use crate::output::products::graticule::{Graticule, SECONDS};
use crate::output::products::page::Page;
use crate::output::products::scene::frame::{Frame, arrowhead};
use crate::output::products::sheet::inset::inset_box;
use crate::output::products::sheet::key::{Key, PITCH, SWATCH};
use crate::output::products::sheet::panel::{Contents, Item, LISTED, Panel, Part, SMALL};
use crate::output::products::vectors::File;
use crate::output::products::wording;

/// Each makes the project slower to open. The other maps still have their themes.
const MOST_LAYOUTS: usize = 30;
/// Where Arial is missing, a wider font stands in for it, and must still fit.
const LETTERS: f64 = 0.9;

pub fn extent(Bounds { west, south, east, north }: Bounds) -> Value {
    json!([west, south, east, north])
}

/// One for each map, and an atlas of the first by zone.
pub fn all(atlas: &Atlas, tree: &Tree, files: &[File]) -> Result<Value> {
    let (page, language) = (&atlas.page, atlas.language);
    let zones = files
        .iter()
        .find(|file| file.stem == atlas.stem("zones"))
        .filter(|_| tree.inputs.layers.iter().any(|own| own.is("zones")));
    let maps =
        tree.maps.iter().take(MOST_LAYOUTS).map(|(map, group)| Layout { atlas, tree, map: *map, group, zones: None });
    let by_zone =
        zones.map(|file| Layout { atlas, tree, map: tree.maps[0].0, group: &tree.maps[0].1, zones: Some(file) });
    let (mut arrow, logo) = (Svg::new(18.0, 27.0), atlas.publication.extras.logo.as_ref());
    arrow.placed((9.0, 9.0), 1.0, arrowhead);
    let logo = logo.map(|logo| encoded(logo.as_raw().as_chunks().0, logo.width())).transpose()?;
    let mm = |((x, y), (width, height))| [x, y, width, height].map(|own: f64| own * page.unit_mm);
    // QGIS draws degrees of longitude and of latitude equally long.
    let view =
        page.view.sized(page.view.bounds.width(), atlas.view.bounds.height()).shaped(page.map.1.1 / page.map.1.0);
    Ok(json!({
        "page": page.mm, "neatline": mm(page.neatline), "map": mm(page.map), "extent": extent(view.bounds),
        "dpi": atlas.publication.spec.sheet.as_ref().map_or(300.0, |sheet| sheet.dpi),
        "graticule": graticule(page.graticule, page.map.1.0.max(page.map.1.1) * page.unit_mm, language), "size": points(9.5, page.unit_mm),
        "arrow": STANDARD.encode(arrow.finish()), "logo": logo.map(|own| STANDARD.encode(own)),
        "all": maps.chain(by_zone).map(|layout| layout.values()).collect::<Vec<_>>(),
    }))
}

/// An expression for the true scale of a layout's map, from east to west.
fn true_scale(page: &Page) -> String {
    let of_map = |name: &str| format!("map_get(item_variables('map'), 'map_{name}')");
    let (scale, width, middle) = (of_map("scale"), of_map("extent_width"), of_map("extent_center"));
    if !page.view.grid.crs.is_geographic() {
        // A projection has a scale of its own, which in Mercator's is far from one.
        let metres = page.view.grid.crs.metres_per_unit().unwrap_or(1.0) * page.view.bounds.width();
        return format!("{scale} * {:.2}", 1000.0 * page.view.width_km() / metres);
    }
    // In degrees, QGIS 3 shortens a parallel by 1 - latitude / 90 and not by the cosine, which is 8 % off on Java.
    // The map's first width tells whether a later QGIS still does.
    format!(
        "with_variable('lat', abs(y({middle})), if(abs({scale} / ({width} * cos(radians(@lat)) * {:.0}) - 1) < 0.005, {scale}, \
         {scale} * 1.005 * cos(radians(@lat)) / (1 - @lat / 90)))",
        1e6 * KM_PER_DEGREE / (page.map.1.0 * page.unit_mm),
    )
}

fn points(size: f64, unit_mm: f64) -> f64 {
    (10.0 * LETTERS * size * unit_mm * 72.0 / 25.4).round() / 10.0
}

/// Its step, an expression for the step that suits an atlas's page, and one for the labels.
fn graticule(graticule: Graticule, longest_mm: f64, language: Language) -> Value {
    let [[east, west], [north, south]] = graticule.sides(language).map(|both| both.map(|own| quoted(&own)));
    let least_metres = format!("map_get(item_variables('map'), 'map_scale') * {}", longest_mm / 1000.0 / 7.0);
    let (steps, least, labels) = match graticule {
        Graticule::Metres(_) => (
            (1..7).flat_map(|power| [1, 2, 5].map(|digit| (digit * 10u32.pow(power)).to_string())).collect::<Vec<_>>(),
            least_metres,
            format!("round(@grid_number) || if(@grid_axis = 'x', {east}, {north})"),
        ),
        Graticule::Degrees(step) => (
            SECONDS.map(|own| format!("{own} / 3600")).into(),
            format!("{least_metres} / 111200"),
            format!(
                "with_variable('s', round(3600 * (@grid_number - if(@grid_number > 180, 360, 0))), floor(abs(@s) / 3600) || '°' \
                 || if({} and @s % 3600 = 0, '', lpad(floor(abs(@s) / 60) % 60, 2, '0') || '′') \
                 || if(@s % 60 = 0, '', lpad(abs(@s) % 60, 2, '0') || '″') || if(@s % 648000 = 0, '', \
                 if(@grid_axis = 'x', if(@s > 0, {east}, {west}), if(@s > 0, {north}, {south}))))",
                step >= 3600
            ),
        ),
    };
    let suiting = format!("array_first(array_filter(array({}), @element >= {least}))", steps.join(", "));
    let in_metres = matches!(graticule, Graticule::Metres(_));
    json!({ "step": graticule.step(), "in_metres": in_metres, "suiting": suiting, "labels": labels })
}

struct Layout<'a> {
    atlas: &'a Atlas<'a>,
    tree: &'a Tree,
    map: usize,
    group: &'a Group,
    /// For an atlas.
    zones: Option<&'a File>,
}

impl Layout<'_> {
    /// Those that the legend lists besides the classes.
    fn symbols(&self) -> Vec<&Layer> {
        let is_listed = |layer: &&Layer| {
            let is_area = ["raster", "paletted", "classes", "land", "coast", "sea", "towns", "relief"]
                .iter()
                .any(|kind| layer.is(kind));
            !is_area && layer.style["shape"] != "fill"
        };
        self.tree.shown(self.group).filter(is_listed).collect()
    }

    fn values(&self) -> Value {
        let (Self { atlas, tree, group, zones, .. }, language) = (self, self.atlas.language);
        let symbols = self.symbols().into_iter().map(|layer| layer.title.clone()).collect();
        let mut contents = Contents::new(atlas, &atlas.maps[self.map], symbols);
        if contents.date.is_empty() {
            contents.date = "yyyy-mm-dd".into();
        }
        // The people of the whole map would be read as those of an atlas's zone.
        contents.key = Key::new(atlas, &atlas.maps[self.map], zones.is_none()).flattened();
        if zones.is_some() {
            contents.zone = "a zone's name".into();
        }
        let (panel, of_kind) = (Panel::new(atlas, &atlas.page, &contents), |kind| {
            tree.for_layouts.layers.iter().filter(move |own| own.is(kind))
        });
        let name = match zones {
            Some(_) => text!("Atlas by zone", "Atlas per wilayah").get(language).into(),
            None if self.map == atlas.lead => text!("Map", "Peta").get(language).into(),
            None => group.title.clone(),
        };
        let outlines = || tree.inputs.layers.iter().filter(|own| own.is("zones"));
        let ids = |layers: &mut dyn Iterator<Item = &Layer>| layers.map(|layer| layer.id.clone()).collect::<Vec<_>>();
        json!({
            "name": name, "theme": group.title,
            "atlas": zones.map(|file| json!({
                "coverage": outlines().next(), "rank": attribute(file, "rank"),
                "layers": ids(&mut of_kind("page").chain(tree.shown(group))),
            })),
            "inset": match zones {
                Some(_) => ids(&mut of_kind("places").chain(&tree.base.layers)),
                None => ids(&mut of_kind("inset")),
            },
            "items": panel.items.iter().map(|item| self.item(item, panel.zoom)).collect::<Vec<_>>(),
        })
    }

    fn item(&self, Item { part, at, size }: &Item, zoom: f64) -> Value {
        let (atlas, page, language) = (self.atlas, &self.atlas.page, self.atlas.language);
        let unit_mm = zoom * page.unit_mm;
        let label = |id: &str, words: String, own: &Lettering| {
            json!({
                "kind": "label", "id": id, "words": words, "size": points(own.size, unit_mm), "bold": own.bold,
                "colour": own.colour, "centred": own.anchor == "middle",
            })
        };
        // Each list is a legend of its own, since QGIS shares rows unevenly among columns.
        let legend = |id: &str, letters: f64, lists: Vec<Vec<Value>>, count: usize| {
            json!({
                "kind": "legend", "id": id, "lists": lists, "size": points(letters, unit_mm),
                "each": size.0 * unit_mm / count as f64, "pitch": PITCH * unit_mm, "swatch": SWATCH * unit_mm,
            })
        };
        let mut values = match part {
            Part::Words("date", _, own) if atlas.publication.spec.sheet.is_none() => {
                label("date", "[% format_date(now(), 'yyyy-MM-dd') %]".into(), own)
            }
            Part::Words("zone", _, own) => label("zone", "[% \"name\" %]".into(), own),
            Part::Words(id, words, own) => label(id, inert(words), own),
            Part::Scale(own) => {
                let mark = if language == Language::English { "'en'" } else { "'id'" };
                let scale = format!(
                    "[% with_variable('s', {}, format_number(round(@s, 2 - floor(log10(@s))), 0, {mark})) %]",
                    true_scale(page)
                );
                label("scale", wording::scale(&scale, page.paper, language), own)
            }
            Part::ScaleBar => {
                let (km, length) = Frame::of(page).bar_within(zoom * (size.0 - 44.0));
                let (mm, letters) = (length * page.unit_mm, points(SMALL.size, unit_mm));
                json!({ "kind": "bar", "km": km, "mm": mm, "size": letters, "unit": unit_mm })
            }
            Part::NorthArrow => json!({ "kind": "arrow", "size": points(12.0, unit_mm) }),
            Part::Classes(key) => {
                let (map, lists) = (&atlas.maps[self.map], key.lists(size.0));
                let coloured = self
                    .group
                    .layers
                    .iter()
                    .find(|own| own.is("raster") || own.is("paletted") || own.style["shape"] == "fill");
                let labels = || key.rows.iter().flat_map(|(_, cells)| cells);
                let widest = labels().map(|own| Lettering::of(1.0).width(own)).fold(1.0, f64::max);
                let entries: Vec<_> =
                    map.listed().0.iter().zip(labels()).map(|(class, label)| json!([class, inert(label)])).collect();
                let list = |entries: &[Value]| {
                    vec![json!({ "layer": coloured, "entries": entries, "has_band": map.by_zone.is_none() })]
                };
                let letters = ((size.0 / lists as f64 - SWATCH) / widest).clamp(6.0, LISTED.size);
                legend("legend", letters, entries.chunks(key.rows.len().div_ceil(lists)).map(list).collect(), lists)
            }
            Part::Symbols(lists) => {
                // One that is coloured by class is listed by its first.
                let entries = |own: &Layer| own.is("graduated").then(|| json!([[0, own.title]]));
                let layer = |own: &Layer| json!({ "layer": own, "entries": entries(own), "has_band": false });
                let all: Vec<Value> = self.symbols().into_iter().map(layer).collect();
                legend(
                    "symbols",
                    LISTED.size,
                    all.chunks(all.len().div_ceil(*lists)).map(<[_]>::to_vec).collect(),
                    *lists,
                )
            }
            Part::Inset => {
                let within = inset_box(page.view, size.1 / size.0);
                let (middle, half) = (within.center(), within.width() * size.1 / size.0 / 2.0);
                let around = json!([within.min().x, middle.y - half, within.max().x, middle.y + half]);
                let whole_map = extent(atlas.view.shaped(size.1 / size.0).bounds);
                json!({ "kind": "inset", "extent": if self.zones.is_some() { whole_map } else { around } })
            }
            Part::Logo => json!({ "kind": "logo" }),
            Part::Box => json!({ "kind": "box" }),
        };
        let corner =
            [(page.panel.0.0, at.0), (page.panel.0.1, at.1)].map(|(panel, own)| panel * page.unit_mm + own * unit_mm);
        values["at"] =
            json!([corner[0], corner[1], size.0 * unit_mm, size.1 * unit_mm].map(|own| (own * 100.0).round() / 100.0));
        values
    }
}
