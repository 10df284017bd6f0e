//! The project's layers: a group for each map, with what all maps share above and below them.

use serde::Serialize;
use serde_json::{Value, json};

use super::styles::{self, Origin, inert};
use crate::grid::Crs;
use crate::job::output::Shelf;
use crate::loops::sort_by_key;
use crate::messages::{Text, text};
use crate::output::products::atlas::Atlas;
use crate::output::products::map::grouped;
use crate::output::products::vectors::File;

#[derive(Clone, Serialize)]
pub struct Layer {
    pub id: String,
    pub title: String,
    /// From the project's folder.
    source: String,
    crs: Value,
    /// None for a raster.
    geometry: Option<&'static str>,
    pub style: Value,
    /// Whether it is ticked within its group.
    pub shown: bool,
}

#[derive(Serialize)]
pub struct Group {
    /// Also its theme's, if it is a map's.
    pub title: String,
    /// From the top.
    pub layers: Vec<Layer>,
}

#[derive(Serialize)]
pub struct Tree {
    pub inputs: Group,
    /// Each with its map's number. The first is shown.
    pub maps: Vec<(usize, Group)>,
    pub base: Group,
    /// Shown by no theme.
    pub for_layouts: Group,
}

pub fn crs(crs: &Crs) -> Value {
    let code = Some(crs.label()).filter(|label| label.starts_with("EPSG:") || label.starts_with("ESRI:"));
    json!({ "wkt": crs.wkt(), "code": code.unwrap_or_default(), "geographic": crs.is_geographic() })
}

impl Layer {
    /// `role` tells apart the layers of one file.
    fn new(atlas: &Atlas, (shelf, file, own_crs): (Shelf, &str, &Crs), role: &str, title: &str, style: Value) -> Self {
        // QGIS makes up a new id for one of ten characters or fewer.
        let (id, source) = (format!("isoseis_layer_{role}{file}"), atlas.publication.spec.layout.name(shelf, file));
        Self { id, title: inert(title), source, crs: crs(own_crs), geometry: None, style, shown: true }
    }

    fn of_vector(atlas: &Atlas, file: &File, role: &str, (title, style): (String, Value)) -> Self {
        let geometry = file.dimensions.map(|own| ["Point", "Line", "Polygon"][own]);
        Self { geometry, ..Self::new(atlas, (Shelf::Vectors, &file.name, &file.crs), role, &title, style) }
    }

    pub fn is(&self, kind: &str) -> bool {
        self.style["kind"] == kind
    }
}

impl Tree {
    pub fn new(atlas: &Atlas, files: &[File]) -> Self {
        let (language, grid) = (atlas.language, atlas.view.grid);
        let group = |title: Text| Group { title: title.get(language).into(), layers: Vec::new() };
        let plain = |title: Text, kind: &str| (title.get(language).into(), json!({ "kind": kind }));
        let (mut inputs, mut base) = (group(text!("Inputs", "Masukan")), group(text!("Base map", "Peta dasar")));
        let mut for_layouts = group(text!("For the layouts", "Untuk tata letak"));
        let mut maps: Vec<Vec<Layer>> = vec![Vec::new(); atlas.maps.len()];
        for file in files.iter().filter(|file| file.dimensions.is_some()) {
            let layer = |role: &str, map: usize| {
                Layer::of_vector(atlas, file, role, styles::of_vector(atlas, file, &atlas.maps[map]))
            };
            match Origin::of(atlas, file) {
                Origin::Contours(map) => maps[map].push(Layer { shown: atlas.maps[map].is_smooth(), ..layer("", map) }),
                // They lie under the raster, and are shown for their labels.
                Origin::Classes(map) => {
                    maps[map].push(Layer { shown: atlas.maps[map].names_its_classes(), ..layer("", map) })
                }
                Origin::Input(overlay) if atlas.has_values(overlay) => {
                    maps.iter_mut().enumerate().for_each(|(map, own)| own.push(layer(&format!("{map}_"), map)));
                }
                Origin::Input(overlay) if overlay.is_crowd() => {
                    inputs.layers.push(Layer { shown: false, ..layer("", atlas.lead) })
                }
                Origin::Input(_) | Origin::Towns => inputs.layers.push(layer("", atlas.lead)),
                Origin::Zones => {
                    inputs.layers.push(layer("", atlas.lead));
                    let page = plain(text!("The zone of an atlas's page", "Wilayah pada halaman atlas"), "page");
                    for_layouts.layers.push(Layer::of_vector(atlas, file, "page_", page));
                    let places = plain(text!("The zones of an atlas's inset", "Wilayah pada inset atlas"), "places");
                    for_layouts.layers.push(Layer::of_vector(atlas, file, "places_", places));
                    for (own, map) in maps.iter_mut().zip(&atlas.maps) {
                        let style = map
                            .by_zone
                            .as_ref()
                            .and_then(|(header, _)| styles::graduated(map, file, header, "fill", language));
                        own.extend(
                            style.map(|style| {
                                Layer::of_vector(atlas, file, &map.layer.name, (map.title(language), style))
                            }),
                        );
                    }
                }
                Origin::Land => {
                    base.layers.push(layer("", atlas.lead));
                    let sea = || {
                        Layer::of_vector(
                            atlas,
                            file,
                            "sea_",
                            plain(text!("Paler at sea", "Lebih pucat di laut"), "sea"),
                        )
                    };
                    inputs.layers.extend(atlas.is_pale_at_sea.then(sea));
                    inputs.layers.push(Layer::of_vector(
                        atlas,
                        file,
                        "coast_",
                        plain(text!("Coastline", "Garis pantai"), "coast"),
                    ));
                }
                Origin::Inset => for_layouts.layers.push(layer("", atlas.lead)),
            }
        }
        if atlas.relief.is_some() {
            let (title, style) = plain(Text::same("Relief"), "relief");
            inputs.layers.push(Layer::new(
                atlas,
                (Shelf::Rasters, &format!("{}.tif", atlas.stem("relief")), &grid.crs),
                "",
                &title,
                style,
            ));
        }
        let depth = |layer: &Layer| {
            let order = ["Point", "Line", "Polygon"].iter().position(|own| layer.geometry == Some(own));
            (layer.is("classes"), order.unwrap_or(3), layer.is("sea"), layer.is("coast"), !layer.is("epicentre"))
        };
        sort_by_key(&mut inputs.layers, depth);
        let mut groups: Vec<(usize, Group)> = Vec::new();
        for index in grouped(&atlas.maps, atlas.lead).into_iter().flat_map(|(_, own)| own) {
            let (map, mut layers) = (&atlas.maps[index], std::mem::take(&mut maps[index]));
            let (title, file) = (map.title(language), format!("{}.tif", map.layer.name));
            let raster =
                || Layer::new(atlas, (Shelf::Rasters, &file, &grid.crs), "", &title, styles::of_raster(map, language));
            layers.extend(map.by_zone.is_none().then(raster));
            sort_by_key(&mut layers, depth);
            let is_taken = groups.iter().any(|(_, group)| group.title == inert(&title));
            groups.push((
                index,
                Group { title: inert(&if is_taken { format!("{title}, {}", map.layer.name) } else { title }), layers },
            ));
        }
        Self { inputs, maps: groups, base, for_layouts }
    }

    /// What a map's theme shows, from the top.
    pub fn shown<'a>(&'a self, map: &'a Group) -> impl Iterator<Item = &'a Layer> {
        [&self.inputs, map, &self.base].into_iter().flat_map(|group| &group.layers).filter(|layer| layer.shown)
    }
}
