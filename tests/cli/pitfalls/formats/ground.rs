//! DEM tiles, Surfer's files, polygons in tables, and geological units.

use super::super::{Case, assert_quiet};

const SLOPE_VS30: f64 = 325.1;

#[test]
fn tiles_come_as_a_list_a_pattern_a_folder_or_a_zip() {
    let case = Case::open("dem-tiles");
    assert_quiet(case.gives("vs30", SLOPE_VS30));
    let whole = case.raster("out/vs30.tif");
    assert!(whole.values.iter().all(|vs30| !vs30.is_nan()));
    std::fs::create_dir_all(case.path("DEM [2018] & co/more")).unwrap();
    std::fs::copy(case.path("west.tif"), case.path("DEM [2018] & co/west.TIF")).unwrap();
    case.zip("DEM [2018] & co/more/east.zip", &[("east_dem.tif", "east.tif"), ("east_num.tif", "east.tif")]);
    case.zip(
        "both.zip",
        &[("a/west.tif", "west.tif"), ("b/east.tif", "east.tif"), ("__MACOSX/a/._west.tif", "job.toml")],
    );
    for dem in ["'*.tif'", "'DEM [2018] & co'", "'both.zip'", "['DEM [2018] & co/w*.tif', 'east.tif']"] {
        assert_quiet(case.map_with(&[&format!("site.dem={dem}")]).succeeded());
        case.raster("out/vs30.tif").assert_like(&whole, 0.0);
    }
    assert!(case.read("out/run.json").contains("west.TIF"));
    case.map_with(&["site.dem='*.hgt'"]).refused(&["no file matches"]);
}

#[test]
fn tiles_may_differ_in_their_cells_but_not_in_their_crs() {
    let case = Case::open("dem-tiles");
    let height = |lon: f64, _| (100.0 + 0.01 * 111_195.0 * (-7.854f64).to_radians().cos() * (lon - 110.0)) as f32;
    let tile = |name, epsg, west: f64, cells: usize| {
        let cell = 0.15 / cells as f64;
        case.write_raster(name, Some(epsg), [west, cell, 0.0, -7.775, 0.0, -cell], (cells, cells), height);
    };
    tile("west.tif", 4326, 110.2, 180);
    tile("east.tif", 4326, 110.35, 90);
    case.gives("vs30", SLOPE_VS30);
    tile("east.tif", 4755, 110.35, 90);
    case.map().refused(&["tiles differ", "east.tif", "4755"]);
    tile("east.tif", 4326, 110.2, 90);
    case.map().refused(&["cover the same ground"]);
    tile("east.tif", 4326, 110.25, 90);
    case.map().succeeded().says(&["warning", "the first is used"]);
    case.zip("both.zip", &[("a.tif", "west.tif"), ("b.tif", "east.tif")]);
    case.map_with(&["site.dem=both.zip"]).refused(&["cover the same ground"]);
    // The ground between tiles has no height, and is no plain at sea level.
    tile("east.tif", 4326, 110.375, 90);
    case.map().succeeded().says(&["warning", "Vs30 is missing"]);
    assert!(case.raster("out/vs30.tif").at(110.362, -7.85).is_nan());
}

#[test]
fn a_tile_may_spell_its_crs_as_esri_does_but_may_not_be_a_hillshade() {
    let case = Case::open("dem-tiles");
    let prj = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;
    let head = "nrows 2\nncols 2\nulxmap 111\nulymap -7.8\nxdim 0.005\nydim 0.005\nbyteorder I\nnbits";
    case.with("far.prj", prj).with("far.hdr", format!("{head} 16\n")).with("far.bil", [9, 0, 9, 0, 9, 0, 9, 0]);
    let tiles = ["site.dem=['west.tif', 'east.tif', 'far.bil']"];
    case.map_with(&tiles).succeeded();
    case.with("far.hdr", format!("{head} 8\n")).map_with(&tiles).refused(&["far.bil", "hillshade"]);
}

#[test]
fn an_srtm_tile_is_read_as_it_is_downloaded() {
    let case = Case::open("srtm-hgt-zip");
    assert_quiet(case.gives("vs30", 290.9));
    case.zip("S08E110.hgt.zip", &[("readme.txt", "job.toml")]).map().refused(&["it holds readme.txt"]);
}

#[test]
fn polygons_are_read_from_a_table() {
    let case = Case::open("csv-wkt-polygons");
    case.gives("vs30", 260.0);
    let shape = "MULTIPOLYGON (((110 -9,111 -9,111 -7,110 -7,110 -9)))";
    case.with("soil.csv", format!("Kelas situs;bentuk\nTanah lunak;{shape}\n")).gives("vs30", 150.0);
    case.map_with(&["grid.clip=soil.csv", "zones.file=soil.csv", "zones.name=Kelas situs"]).succeeded();
    assert_eq!(case.column("zones", "name"), ["Tanah lunak"]);
    case.edit("soil.csv", ",110 -9)))", "").map().refused(&["soil.csv:2", "cut off"]);
    case.with("soil.csv", "WKT,vs30\nMULTIPOINT ((110.3 -7.9)),300\nMULTIPOINT ((110.5 -7.8)),500\n")
        .gives("vs30", 300.0);
}

#[test]
fn points_may_have_classes_in_words() {
    let case = Case::open("csv-wkt-polygons");
    case.with(
        "soil.csv",
        "lon,lat,Jenis Tanah\n110.3,-7.9,Tanah Sedang\n110.5,-7.8,soft rock\n110.4,-8,Tanah Khusus (SF)\n",
    );
    case.gives("vs30", 260.0).says(&["warning", "class F"]);
}

#[test]
fn geological_units_are_looked_up() {
    let case = Case::open("csv-wkt-polygons");
    case.edit("soil.csv", "WKT,vs30", "WKT,SIMOBJ").edit("soil.csv", ",260", ",Qa").edit("soil.csv", ",550", ",Tmw");
    case.map_with(&["site.field=SIMOBJ"]).refused(&["Qa", "`lookup`"]);
    case.edit("job.toml", "[site]", "[site]\nlookup = { qa = 200 }").gives("vs30", 200.0).says(&[
        "warning",
        "not in `lookup`",
        "`Tmw` 1",
    ]);
    case.edit("soil.csv", ",Tmw", ",qa").map().succeeded().says(&["not in `lookup`", "`Qa` 1"]);
    case.edit("soil.csv", ",qa", ",Tmw");
    case.edit("job.toml", "qa = 200", "QA = 300, Qa = 'SE', Tmw = 600").gives("vs30", 150.0);
    case.edit("job.toml", "{ QA = 300, Qa = 'SE', Tmw = 600 }", "'units.csv'");
    case.with("units.csv", "Umur;Simbol;Vs30\nKuarter;Qa;220\nKuarter;Qmi;300\nNeogen;Tmw;600\n").gives("vs30", 220.0);
    case.edit("units.csv", "Qmi", "Qa").map().refused(&["units.csv:3", "two values"]);
    case.map_with(&["site.lookup={ Kv = 900 }"]).refused(&["no polygon has any of the units Kv"]);
}

#[test]
fn surfers_outline_clips_the_map() {
    let case = Case::open("surfer-bln");
    let area = |case: &Case| {
        case.map_all().succeeded();
        case.column("pga_areas", "area_km2").iter().map(|km2| km2.parse::<f64>().unwrap()).fold(0.0, f64::max)
    };
    super::super::assert_right(area(&case), 548.8);
    case.edit("outline.bln", "5,0", "5,1").map().succeeded().says(&["warning", "flag is 1"]);
    case.edit("outline.bln", "5,1", "6,1").map().refused(&["outline.bln:1", "5 of its 6 vertices"]);
    case.with("outline.bln", "4 0\n420000 9120000\n440000 9120000\n440000 9130000\n420000 9120000\n")
        .map()
        .refused(&["crs ="]);
    case.map_with(&["grid.clip={ file = 'outline.bln', crs = 32749 }"]).succeeded();
}

#[test]
fn surfers_data_and_grids_give_vs30() {
    let case = Case::open("csv-wkt-polygons");
    case.edit("job.toml", "soil.csv", "soil.dat");
    case.with("soil.dat", "110.3 -7.9 310\n110.5 -7.8 500\n110.45 -8 400\n")
        .gives("vs30", 310.0)
        .says(&["warning", "x, y and z"]);
    case.with(
        "soil.dat",
        "\"X\" \"Y\" \"Nilai Vs30\" \"Nama\"\n110.3 -7.9 320 \"Titik satu\"\n110.5 -7.8 500 \"Dua\"\n",
    )
    .gives("vs30", 320.0);
    case.edit("job.toml", "soil.dat", "soil.grd");
    let on = |vs30: &str| {
        case.with("soil.grd", format!("DSAA\n2 2\n110.3 110.7\n-7.9 -7.5\n260 500\n{vs30} 500\n500 500\n")).value("pga")
    };
    super::super::assert_right(on("260"), 0.18528);
    // Surfer's mark for a blanked node.
    assert_eq!(on("1.70141e+038"), on("760"));
}
