//! The two lists of sites that are not tables with a header: an NRML site model, and bare coordinates.

use std::path::Path;

use super::xml;
use crate::messages::{Result, Warnings};

/// An attribute of `<site>`, and its column.
const COLUMNS: [(&str, &str); 13] = [
    ("custom_site_id", "custom_site_id"),
    ("lon", "lon"),
    ("lat", "lat"),
    ("depth", "depth"),
    ("vs30", "vs30"),
    ("vs30Type", "vs30measured"),
    ("z1pt0", "z1pt0"),
    ("z2pt5", "z2pt5"),
    ("backarc", "backarc"),
    ("xvf", "xvf"),
    ("region", "region"),
    ("slope", "slope"),
    ("geology", "geology"),
];

/// As CSV, with each site on the line that it has in the file, so that errors point there.
pub fn site_model_as_csv(path: &Path, warnings: &mut Warnings) -> Result<String> {
    xml::open(path, warnings, |model| {
        if model.name() != "siteModel" {
            return Err(model.error("is not a table").remedy("of NRML files, only a <siteModel> is one"));
        }
        let is_given = |(name, _): &&(&str, &str)| model.all("site").any(|site| site.attribute(name).is_some());
        let columns: Vec<_> = COLUMNS.iter().filter(is_given).collect();
        let (mut csv, mut done) = (columns.iter().map(|(_, header)| *header).collect::<Vec<_>>().join(","), 0);
        for site in model.all("site") {
            csv += &"\n".repeat(site.lines_after(&mut done).max(1));
            let cell = |(name, _): &&(&str, &str)| {
                format!("\"{}\"", site.attribute(name).unwrap_or_default().replace('"', "\"\""))
            };
            csv += &columns.iter().map(cell).collect::<Vec<_>>().join(",");
        }
        Ok(csv + "\n")
    })
}

/// The header that a file of bare coordinates stands for. None for any other file.
pub fn missing_header(text: &str) -> Option<&'static str> {
    let first = text.lines().find(|line| !line.trim().is_empty())?;
    let numbers: Option<Vec<f64>> = first.split(',').map(|cell| cell.trim().parse().ok()).collect();
    match numbers?.len() {
        // A depth may be given for only some.
        2 if text.lines().all(|line| line.trim_end_matches([',', ' ']).matches(',').count() < 2) => Some("lon,lat"),
        2 | 3 => Some("lon,lat,depth"),
        _ => None,
    }
}
