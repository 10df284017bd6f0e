//! Active faults: PuSGeN's for Indonesia, from BNPB's map service, and GEM's for the world.

use std::collections::HashSet;
use std::path::Path;

use serde_json::{Value, json};

use super::cache::DAY;
use super::client::{Client, unexpected};
use crate::grid::Bounds;
use crate::input::layers::read_layer;
use crate::input::vector::Part;
use crate::messages::{Error, Result, Warnings, text};
use crate::output::sources::{self, SourceLayer};

const PUSGEN: &str = "https://gis.bnpb.go.id/server/rest/services/inarisk/Faults_new/MapServer/1/query?where=1%3D1&outFields=*&outSR=4326&f=geojson";
const GEM: &str = "https://raw.githubusercontent.com/GEMScienceTools/gem-global-active-faults/master/geojson/gem_active_faults_harmonized.geojson";
const MOST_MB: u64 = 200;
const MOST_PAGES: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub enum Database {
    Pusgen,
    Gem,
}

impl Database {
    pub const NAMES: [(&str, Self); 2] = [("pusgen", Self::Pusgen), ("gem", Self::Gem)];

    pub fn usual_for(bounds: Bounds) -> Self {
        if super::is_indonesian(bounds) { Self::Pusgen } else { Self::Gem }
    }
}

/// Every fault that has a vertex within the bounds, whole. Gives their number, and writes nothing if there is none.
pub fn fetch(
    client: &Client,
    database: Database,
    url: Option<&str>,
    bounds: Bounds,
    path: &Path,
    warnings: &mut Warnings,
) -> Result<usize> {
    let (url, terms) = match database {
        Database::Pusgen => {
            (url.unwrap_or(PUSGEN), ["Faults: PuSGeN (2024), through BNPB's InaRISK", "no licence is stated"])
        }
        Database::Gem => {
            (url.unwrap_or(GEM), ["Faults: GEM Global Active Faults (Styron and Pagani 2020)", "CC BY-SA 4.0"])
        }
    };
    let scratch = tempfile::tempdir().map_err(|cause| Error::writing(&std::env::temp_dir(), cause))?;
    let whole = scratch.path().join("faults.geojson");
    crate::output::save(
        &whole,
        json!({ "type": "FeatureCollection", "features": features(client, url)? }).to_string(),
    )?;
    let layer = read_layer(&whole, &Default::default(), &mut Warnings::default())
        .map_err(|error| error.with_path(&whole, Path::new(&client.address(url))))?;
    let mut cut = SourceLayer::default();
    for (feature, attributes) in layer.features.iter().zip(sources::attributes(&layer)) {
        if feature.parts.iter().flat_map(Part::vertices).any(|vertex| bounds.holds(vertex.place)) {
            // In a GeoPackage that name is taken.
            cut.push(
                sources::geometry(feature),
                attributes.into_iter().filter(|own| !own.0.eq_ignore_ascii_case("fid")),
            );
        }
    }
    let count = cut.count();
    if count > 0 {
        cut.write(path, warnings)?;
        client.credit(path, terms, url)?;
    }
    if database == Database::Pusgen && count > 0 {
        warnings.remark(text!(
            "PuSGeN's faults state no licence; ask PuSGeN before you pass them on",
            "data sesar PuSGeN tidak menyebutkan lisensi; mintalah izin PuSGeN sebelum menyebarkannya"
        ));
    }
    Ok(count)
}

/// An ArcGIS service sends only so many at a time, and says when there are more.
fn features(client: &Client, first: &str) -> Result<Vec<Value>> {
    let (mut all, mut seen, mut url) = (Vec::new(), HashSet::new(), first.to_owned());
    for _ in 0..MOST_PAGES {
        let read = |path: &Path| {
            let bytes = std::fs::read(path).map_err(|cause| Error::reading(path, cause))?;
            let page = serde_json::from_slice::<Value>(&bytes).map_err(|cause| Error::reading(path, cause))?;
            let has_some = page["features"].as_array().is_some_and(|own| !own.is_empty() || !all.is_empty());
            if has_some { Ok(page) } else { Err(unexpected(&client.address(&url), &bytes)) }
        };
        let mut page = client.download(&url, MOST_MB, 30 * DAY, read)?;
        let has_more = [&page, &page["properties"]].iter().any(|own| own["exceededTransferLimit"] == true);
        let own = page["features"].as_array_mut().map(std::mem::take).unwrap_or_default();
        // A service that cannot page would send the first for ever.
        if own.first().is_some_and(|own| !seen.insert(own.to_string())) {
            break;
        }
        all.extend(own);
        if !has_more {
            return Ok(all);
        }
        url = format!("{first}{}resultOffset={}", if first.contains('?') { '&' } else { '?' }, all.len());
    }
    Err(Error::failure(format!("{} says that it has more faults, but does not send them", client.address(first)))
        .remedy("try again later, or give --database gem"))
}
