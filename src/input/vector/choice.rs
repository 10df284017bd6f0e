//! Which of a file's layers are read.

use std::path::Path;

use gdal::Dataset;
use gdal::vector::{Layer, LayerAccess};

use crate::input::file_name;
use crate::messages::{Error, Place, Result, Text, Warnings, some_of, suggest, text};

/// The one that is `wanted`, or else the first with features. KML's folders only tidy one layer, so those are all read.
pub fn choose<'a>(
    datasets: &'a [Dataset],
    wanted: Option<&str>,
    path: &Path,
    warnings: &mut Warnings,
) -> Result<Vec<(&'a Dataset, Layer<'a>)>> {
    let mut layers: Vec<_> = datasets.iter().flat_map(|own| own.layers().map(move |layer| (own, layer))).collect();
    let names = |layers: &[(&Dataset, Layer)]| layers.iter().map(|(_, layer)| layer.name()).collect::<Vec<_>>();
    let has_folders = datasets.iter().all(|own| own.driver().short_name().ends_with("KML"));
    if let Some(wanted) = wanted {
        let all = names(&layers);
        let exact = all.iter().any(|name| name == wanted);
        let is_meant =
            |name: String| if exact { name == wanted } else { name.to_lowercase() == wanted.trim().to_lowercase() };
        layers.retain(|(_, layer)| is_meant(layer.name()));
        let (cause, remedy) = match layers.len() {
            0 => ("no layer", suggest(wanted, &all.iter().map(String::as_str).collect::<Vec<_>>())),
            2.. if !has_folders => ("several layers named", "unpack it, and name the file that you mean".into()),
            _ => return Ok(layers),
        };
        return Err(Error::input(format!("the file has {cause} `{wanted}`")).at(Place::file(path)).remedy(remedy));
    }
    // A table without shapes is read unasked only from a GeoPackage that holds nothing else.
    let is_alone = matches!(&layers[..], [(own, _)] if own.driver().short_name() == "GPKG");
    layers.retain(|(_, layer)| is_alone || layer.defn().geom_fields().count() > 0);
    if layers.is_empty() {
        let error = Error::input("the file has no layer with geometry").at(Place::file(path));
        return Err(error.remedy("save it from a GIS, or name a table in it with `layer`"));
    }
    if layers.len() > 1 {
        let filled: Vec<bool> = layers.iter_mut().map(|(_, layer)| layer.features().next().is_some()).collect();
        let mut kept = filled.iter();
        layers.retain(|_| kept.next() == Some(&true) || !filled.contains(&true));
    }
    if layers.len() > 1 && !has_folders {
        let (file, count, names) = (file_name(path), layers.len(), names(&layers));
        let (first, Text { en, id }) = (&names[0], some_of(&names[1..]));
        warnings.warn(text!(
            "{file} has {count} layers; only the first, `{first}`, is read; `layer` chooses it, or one of {en}",
            "{file} memiliki {count} layer; hanya yang pertama, `{first}`, yang dibaca; `layer` memilihnya, atau salah satu dari {id}",
        ));
        layers.truncate(1);
    }
    Ok(layers)
}
