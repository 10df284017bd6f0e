//! Zones from any layer, under their right names, and merged into larger units.

use super::super::{Case, assert_quiet, assert_right};
use crate::support::polygon_layer;

#[test]
fn curved_zipped_and_nested_layers_give_one_zone() {
    let case = Case::open("gdal-refused-layers");
    for file in ["ms.gpkg", "folder.zip", "earth.kml"] {
        assert_quiet(case.map_with(&[&format!("zones.file={file}")]).succeeded());
        assert_eq!(case.column("zones", "name"), ["a"]);
        assert_right(case.table("out/zones.csv")[0].number("area_km2"), 175.9);
    }
    case.zip("two.zip", &[("a/first.kml", "earth.kml"), ("b/ms.gpkg", "ms.gpkg")]);
    case.map_with(&["zones.file=two.zip"]).succeeded().says(&["warning", "2 layers"]);
}

#[test]
fn kmls_empty_name_hides_no_attribute() {
    let case = Case::open("kml-zone-names");
    case.map().succeeded();
    assert_eq!(case.column("zones", "name"), ["CONTOH"]);
}

#[test]
fn villages_give_districts() {
    let case = Case::open("zones-by-name");
    assert_quiet(case.map().succeeded().says(&["merged by `district`"]));
    let rows = case.table("out/zones.csv");
    assert_eq!((rows.len(), rows[0].0["name"].as_str()), (1, "Satu"));
    assert_right(rows[0].number("area_km2"), 243.88);
    assert_right(rows[0].number("pga_mean"), 0.2569);
    for (changes, count) in
        [(&["zones.merge=false"][..], 2), (&["zones.name=", "zones.merge=district"], 1), (&["zones.name="], 2)]
    {
        case.map_with(changes).succeeded();
        assert_eq!(case.table("out/zones.csv").len(), count);
    }
    case.map_with(&["zones.name=village", "zones.merge=district"]).refused(&["differ in `village`"]);
}

#[test]
fn units_that_only_share_a_name_stay_apart() {
    let case = Case::open("zones-by-name");
    let squares =
        [110.2, 110.3, 110.4, 110.5].map(|west| [(west, -8.0), (west + 0.1, -8.0), (west + 0.1, -7.9), (west, -7.9)]);
    let units = [["A", "Sukasari", "Satu"], ["B", "Sukasari", "Satu"], ["A", "Sukasari", "Dua"], ["C", "Lain", "Dua"]];
    let units = units.map(|[village, district, regency]| {
        format!(r#""WADMKD":"{village}","WADMKC":"{district}","WADMKK":"{regency}""#)
    });
    case.with(
        "villages.geojson",
        polygon_layer(&units.iter().zip(&squares).map(|(own, square)| (own.as_str(), &square[..])).collect::<Vec<_>>()),
    );
    for (field, count) in [("WADMKD", 4), ("WADMKC", 3), ("WADMKK", 2)] {
        case.map_with(&[&format!("zones.name={field}")]).succeeded();
        assert_eq!(case.table("out/zones.csv").len(), count, "{field}");
    }
}
