//! `layer` and `where`, and what a file is.

use gdal::vector::{Geometry, LayerAccess, LayerOptions};

use super::super::{Case, assert_quiet};

#[test]
fn all_folders_of_a_kml_are_read_unless_one_is_named() {
    let case = Case::open("second-layer");
    case.map().succeeded().says(&["2 folders"]);
    assert_eq!(case.column("locations", "Name"), ["T1", "T2", "T3"]);
    assert_quiet(case.map_with(&["locations.layer=hari 2"]).succeeded());
    assert_eq!(case.column("locations", "Name"), ["T2", "T3"]);
    case.map_with(&["locations.layer=Hari 3"]).refused(&["no layer `Hari 3`", "Hari 1"]);
}

#[test]
fn a_geopackage_gives_the_layer_that_is_named() {
    let case = Case::open("second-layer");
    let mut package =
        gdal::DriverManager::get_driver_by_name("GPKG").unwrap().create_vector_only(case.path("a.gpkg")).unwrap();
    let wgs84 = gdal::spatial_ref::SpatialRef::from_epsg(4326).unwrap();
    for (name, wkt) in [
        ("wells", "POINT (110.3 -7.9)"),
        ("area", "POLYGON ((110.2 -8,110.4 -8,110.4 -7.8,110.2 -8))"),
        ("schools", "POINT (110.5 -7.9)"),
    ] {
        let mut layer = package.create_layer(LayerOptions { name, srs: Some(&wgs84), ..Default::default() }).unwrap();
        layer.create_feature(Geometry::from_wkt(wkt).unwrap()).unwrap();
    }
    drop(package);
    case.edit("job.toml", "survey.kml", "a.gpkg").gives("pga", 0.1232).says(&["warning", "`wells`", "area, schools"]);
    assert_quiet(case.map_with(&["locations.layer=schools"]).succeeded());
    assert_eq!(case.column("locations", "lon"), ["110.5"]);
    case.map_with(&["grid.clip={ file = 'a.gpkg', layer = 'area' }"]).succeeded();
    assert!(case.raster("out/pga.tif").at(110.62, -7.92).is_nan());
}

#[test]
fn where_chooses_rows_by_value() {
    let case = Case::open("second-layer");
    case.with(
        "a.csv",
        "name;lon;lat;kode;kota\nA;110,3;-7,9;32.10;Ma'arif\nB;110,4;-7,9;32.01;Bantul\nC;110,5;-7,9;32.10;Sleman\n",
    );
    case.edit("job.toml", "survey.kml", "a.csv");
    for (filter, names) in [
        ("{ kode = 32.10 }", &["A", "C"][..]),
        ("{ KOTA = [\"MA'ARIF\", 'bantul'] }", &["A", "B"]),
        ("{ kode = '32.10', name = ['C'] }", &["C"]),
    ] {
        case.map_with(&[&format!("locations.where={filter}")]).succeeded();
        assert_eq!(case.column("locations", "name"), names);
    }
    for (filter, words) in [
        ("{ kota = \"x' OR 1=1 --\" }", &["no row has", "Bantul, Ma'arif, Sleman"][..]),
        ("{ kota = ['Bantul', 'Slemen'] }", &["did you mean `Sleman`"]),
        ("{ kode = 32.01, name = 'A' }", &["no row with that `kode` has `A`", "there are B"]),
        ("{ city = 'Bantul' }", &["no column `city`"]),
        ("kota = 'Bantul'", &["never SQL"]),
    ] {
        case.map_with(&[&format!("locations.where={filter}")]).refused(words);
    }
}

#[test]
fn where_holds_for_every_kind_of_input() {
    let case = Case::open("isc-catalogue-csv");
    assert!(
        case.edit("job.toml", "[catalogue]", "[catalogue]\nwhere = { EVENTID = 101 }")
            .checked()
            .contains("1 of 2 events")
    );
    let case = Case::open("shakemap-station-xml");
    assert!(
        case.edit("job.toml", "[scenario]", "[scenario]\nwhere = { netid = 'XX' }")
            .checked()
            .contains("1 of 2 stations")
    );
    let case = Case::open("csv-wkt-polygons");
    case.edit("job.toml", "[site]", "[site]\nwhere = { vs30 = 550 }").gives("vs30", 760.0);
    let case = Case::open("exposure-zone-names");
    case.map_with(&["damage.where={ BUILDINGS = 200 }", "zones.where={ village = 'B' }"]).succeeded();
    assert_eq!((case.total("buildings"), case.column("zones", "name")), (200.0, vec!["B".into()]));
    let case = Case::open("aligned-columns");
    case.map_with(&["points.where={ ID = [1, 3] }"]).succeeded();
    assert!(case.range("vs30").1 <= 400.0);
    Case::open("srtm-hgt-zip")
        .map_with(&["site.dem={ file = 'S08E110.hgt.zip', layer = 'a' }"])
        .refused(&["nothing for `layer`"]);
}

#[test]
fn commands_choose_too() {
    let case = Case::open("far-incomplete-fault");
    let printed = case.isoseis(&["mmax", "faults.geojson", "--where", "name=far"]).succeeded().stdout;
    assert!(printed.contains("Far,") && !printed.contains("Near,"));
    let case = Case::open("damage-counts-in-columns");
    let rows = ["--where", "place=A", "--where", "place=B", "--where", "place=D"];
    let fit = ["fit", "survey.csv", "--intensity", "pga", "--states", "none,light,heavy", "--output", "fit"];
    assert!(case.isoseis(&[&fit[..], &rows].concat()).succeeded().stdout.contains(",300"));
}

#[test]
fn a_file_of_another_kind_is_named_as_such() {
    let case = Case::open("gcmt-ndk");
    case.map_with(&["zones.file=events.ndk"]).refused(&["GCMT's ndk", "[catalogue]"]);
    for (content, name) in [
        (&b"%PDF-1.4 \x01\x02"[..], "a PDF"),
        (b"Rar!\x1a\x07", "a RAR archive"),
        (b"<?xml version='1.0'?><FDSNStationXML/>", "StationXML"),
        (b"version https://git-lfs.github.com/spec/v1\n", "Git LFS"),
        (b"<shakemap_grid/>", "[import]"),
    ] {
        for key in ["catalogue.file=a.csv", "site.vs30=a.csv", "grid.clip=a.csv"] {
            let ran = case.with("a.csv", content).map_with(&[key]);
            assert!(!ran.stderr.contains("shapefile"), "{}", ran.stderr);
            ran.refused(&["a.csv", name]);
        }
    }
}
