//! Settings that name several files, or a zip of them.

use std::path::Path;

use serde_json::Value;

use crate::input::document::{Document, find_file};
use crate::input::file_name;
use crate::input::openquake::ini::{Ini, Setting};
use crate::input::unpacked::{Unpacked, is_zip};
use crate::messages::{Result, Warnings, text};

/// Each with the name that OpenQuake looks for in its zip.
const ZIPPED: [(&str, &str); 3] = [
    ("source_model_logic_tree_file", "ssmLT.xml"),
    ("source_model_file", "source_model.xml"),
    ("exposure_file", "exposure.xml"),
];

/// The setting once for each file that it names. Spaces part the names, unless one file has them all.
pub fn each(document: &Document, setting: &Setting) -> Vec<Setting> {
    let is_list = setting.text.split_whitespace().all(|name| name.contains('.'));
    match is_list && find_file(document, &setting.text, &setting.place).is_err() {
        true => setting.text.split_whitespace().map(|name| Setting { text: name.into(), ..setting.clone() }).collect(),
        false => vec![setting.clone()],
    }
}

/// Leaves each such setting with the files that are to be read, as `ssmLT.zip/ssmLT.xml` for a zip.
pub fn settle(ini: &mut Ini, document: &mut Document, zips: &mut Vec<Unpacked>, warnings: &mut Warnings) -> Result<()> {
    let has_tree = ini.get("source_model_logic_tree_file").is_some();
    for setting in &mut ini.0 {
        let Some((key, usual)) = ZIPPED.into_iter().find(|(key, _)| *key == setting.key) else { continue };
        let mut files = each(document, setting);
        if key == "source_model_file" && files.len() > 1 && !has_tree {
            let (first, all) = (&files[0].text, Value::from_iter(files.iter().map(|own| own.text.as_str())));
            warnings.warn(text!(
                "of the files in `source_model_file` only {first} is read, as in OpenQuake; --set 'hazard.sources={all}' adds them up",
                "dari berkas dalam `source_model_file` hanya {first} yang dibaca, seperti pada OpenQuake; --set 'hazard.sources={all}' menjumlahkan semuanya",
            ));
            files.truncate(1);
        }
        for file in files.iter_mut().filter(|file| file.text.to_lowercase().ends_with(".zip")) {
            // Whoever needs a file that is missing says so.
            if let Some(zip) = find_file(document, &file.text, &file.place).ok().filter(|path| is_zip(path)) {
                let unpacked = Unpacked::open(&zip).map_err(|error| error.at(file.place.clone()))?;
                file.text = within(&unpacked, &zip, usual, file)?;
                if document.folders.iter().any(|known| known.join(&file.text).exists()) {
                    return Err(file.error("names two zips of one name").remedy("rename one"));
                }
                document.folders.push(unpacked.root().to_owned());
                zips.push(unpacked);
            }
        }
        setting.text = files.into_iter().map(|file| file.text).collect::<Vec<_>>().join(" ");
    }
    Ok(())
}

fn within(unpacked: &Unpacked, zip: &Path, usual: &str, setting: &Setting) -> Result<String> {
    let (namesake, all) = (file_name(&zip.with_extension("xml")), unpacked.ending_in("xml"));
    let only = all.first().copied().filter(|_| all.len() == 1);
    let name =
        unpacked.usual(&[usual, &namesake, &setting.key.replace("_file", ".xml")]).or(only).ok_or_else(|| {
            setting
                .error(&format!("names a zip that has no single {usual} or {namesake}"))
                .remedy("give the file that is meant one of those names, or unpack the zip")
        })?;
    Ok(format!("{}/{name}", file_name(zip)))
}

/// A model's table goes by its whole path, which for a zipped job would differ from run to run.
pub fn relative_to(home: &Path, value: &mut Value) {
    match value {
        Value::Object(table) => table.values_mut().for_each(|value| relative_to(home, value)),
        Value::Array(items) => items.iter_mut().for_each(|value| relative_to(home, value)),
        Value::String(typed) => {
            if let Ok(rest) = Path::new(typed).strip_prefix(home) {
                *typed = rest.display().to_string();
            }
        }
        _ => {}
    }
}
