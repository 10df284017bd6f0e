use gdal::spatial_ref::SpatialRef;
use gdal::vector::{FieldValue, Geometry, LayerAccess, LayerOptions, OGRFieldType, OGRwkbGeometryType};

use crate::hazard::{FAULT, JOB, sources};
use crate::support::{Desk, Ran, layer, repository};

/// UTM zone 49 south, the same in degrees, and a value.
const POINTS: [[f64; 5]; 2] =
    [[500_000.0, 9_150_000.0, 111.0, -7.689_754_6, 1.234], [500_000.0, 9_170_000.0, 111.0, -7.508_840_1, 2.5]];

fn run(desk: &Desk, file: &str, keys: &str, out: &str) -> Ran {
    let grid = "[grid]\nbounds = [110.8, -7.8, 111.2, -7.4]\ncell = 0.04";
    desk.run(&format!("{grid}\n[points]\nfile = '{file}'\nmeasure = 'h'\n{keys}"), out)
}

fn text(header: &str, first: usize) -> String {
    format!(
        "{header}\n{}",
        POINTS.map(|point| format!("{},{},{}\n", point[first], point[first + 1], point[4])).concat()
    )
}

/// A GIS layer in UTM, or a workbook with a cover sheet.
fn save(desk: &Desk, driver: &str, file: &str, has_shapes: bool) {
    let mut dataset =
        gdal::DriverManager::get_driver_by_name(driver).unwrap().create_vector_only(desk.path(file)).unwrap();
    if ["XLSX", "ODS"].contains(&driver) {
        let cover = dataset.create_layer(LayerOptions { name: "Cover", ..LayerOptions::default() }).unwrap();
        cover.create_defn_fields(&[("A survey", OGRFieldType::OFTString)]).unwrap();
    }
    let utm = SpatialRef::from_epsg(32749).unwrap();
    let ty = if has_shapes { OGRwkbGeometryType::wkbPoint } else { OGRwkbGeometryType::wkbNone };
    let layer = dataset.create_layer(LayerOptions { name: "Data", srs: Some(&utm), ty, options: None }).unwrap();
    let names = if has_shapes { &["h"] } else { &["h", "Bujur", "Lintang"][..] };
    layer.create_defn_fields(&names.iter().map(|name| (*name, OGRFieldType::OFTReal)).collect::<Vec<_>>()).unwrap();
    for [x, y, lon, lat, value] in POINTS {
        let mut feature = gdal::vector::Feature::new(layer.defn()).unwrap();
        if has_shapes {
            feature.set_geometry(Geometry::from_wkt(&format!("POINT ({x} {y})")).unwrap()).unwrap();
        }
        for (field, number) in [value, lon, lat].into_iter().take(names.len()).enumerate() {
            feature.set_field(field, &FieldValue::RealValue(number)).unwrap();
        }
        feature.create(&layer).unwrap();
    }
}

#[test]
fn a_geopackage_with_one_plain_table_is_read_unasked_but_is_no_outline() {
    let desk = Desk::new();
    run(desk.write("plain.csv", text("lon,lat,h", 2)), "plain.csv", "", "plain").succeeded();
    save(&desk, "GPKG", "a.gpkg", false);
    run(&desk, "a.gpkg", "", "out").succeeded();
    desk.raster("out/h.tif").assert_like(&desk.raster("plain/h.tif"), 1e-6);
    desk.run("grid.clip = 'a.gpkg'\npoints = { file = 'plain.csv', value = 'h' }", "out")
        .refused(&["a.gpkg", "polygon"]);
}

#[test]
fn text_workbooks_and_layers_give_the_same_map() {
    let desk = Desk::new();
    run(desk.write("plain.csv", text("lon,lat,h", 2)), "plain.csv", "", "plain").succeeded();
    let utf16 = format!("\u{feff}{}", text("lon,lat,h", 2).replace(',', "\t").replace('.', ",").replace('\n', "\r\n"));
    desk.write("unicode.txt", utf16.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<u8>>());
    desk.write("utm.csv", text("Timur,Utara,h", 0)).write("text.xls", text("A,B,h", 2));
    for (driver, file) in [("XLSX", "a.xlsx"), ("ODS", "a.ods"), ("GPKG", "a.gpkg"), ("ESRI Shapefile", "a.shp")] {
        save(&desk, driver, file, ["a.gpkg", "a.shp"].contains(&file));
    }
    let keys =
        [("utm.csv", "crs = 32749"), ("text.xls", "columns = { lon = 'A', lat = 'B' }"), ("a.xlsx", "sheet = 'data'")];
    for (file, keys) in
        ["unicode.txt", "a.xlsx", "a.ods", "a.gpkg", "a.shp"].map(|file| (file, "")).into_iter().chain(keys)
    {
        let ran = run(&desk, file, keys, "out").succeeded();
        assert!(!ran.stderr.contains("warning"), "{}", ran.stderr);
        desk.raster("out/h.tif").assert_like(&desk.raster("plain/h.tif"), 1e-4);
    }
    run(&desk, "a.ods", "sheet = 'Dota'", "out").refused(&["did you mean `Data`"]);
    let whole = std::fs::read(desk.path("a.xlsx")).unwrap();
    run(desk.write("cut.xlsx", &whole[..whole.len() / 2]), "cut.xlsx", "", "out").refused(&["as a workbook"]);
}

#[test]
fn what_a_feature_leaves_out_is_missing_and_never_zero() {
    let point = r#"{"type": "Point", "coordinates": [111, -7.6]}"#;
    let features = [(r#"{"h": 2.5, "name": "Ng?wi"}"#, point), ("{}", point), (r#"{"h": 9}"#, "null")]
        .map(|(own, shape)| format!(r#"{{"type": "Feature", "properties": {own}, "geometry": {shape}}}"#));
    let layer = format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(","));
    let (desk, latin1) = (Desk::new(), layer.bytes().map(|byte| if byte == b'?' { 0xe4 } else { byte }));
    run(desk.write("a.geojson", latin1.collect::<Vec<u8>>()), "a.geojson", "", "out")
        .succeeded()
        .says(&["2 rows skipped", "not in UTF-8"]);
    assert!(desk.raster("out/h.tif").values.iter().all(|value| *value == 2.5));
}

#[test]
fn an_old_excel_workbook_keeps_its_dates() {
    let (desk, job) = (Desk::new(), repository("configs/catalogue.toml"));
    let run = |file: &str, out: &str| {
        let file = format!("catalogue.file={}", repository(&format!("fixtures/catalogue/{file}")));
        let sets = ["--set", &file, "--set", "grid.cell=0.05", "--set", "catalogue.to=2010-06-30"];
        desk.isoseis(&[&["run", &job, "-o", out, "--only", "rasters"][..], &sets].concat()).succeeded();
        desk.raster(&format!("{out}/pga.tif"))
    };
    run("synthetic-events-2010.xls", "book").assert_like(&run("synthetic-events.csv", "text"), 0.0);
}

#[test]
fn each_ambiguity_names_its_line_and_the_key_that_settles_it() {
    let desk = Desk::new();
    for (table, words, key) in [
        ("lon;lat;h\n110.95;-7.55;1,234\n", "`decimal", "decimal = ','"),
        ("x;y;h\n500000;9150000;1,234\n400000;9150000;\n", "`crs", "crs = 'EPSG:32749'\ndecimal = 'comma'"),
        ("lon,lat,h\n-7.55,110.95,1.234\n", "`columns", "columns = { lon = 'lat', lat = 'lon' }"),
    ] {
        run(desk.write("a.csv", table), "a.csv", "", "out").refused(&["a.csv:2", "job.toml:5", words]);
        run(&desk, "a.csv", key, "out").succeeded();
        assert_eq!(desk.raster("out/h.tif").values[0] as f32, 1.234);
    }
    run(&desk, "a.csv", "columns = { lot = 'lat' }", "out").refused(&["job.toml:7", "did you mean"]);
}

#[test]
fn a_source_s_attributes_are_known_by_the_ten_letters_that_a_shapefile_keeps() {
    let desk = Desk::new();
    desk.write("sources.geojson", sources(FAULT, 0.0)).run(JOB, "whole").succeeded();
    let cut = FAULT.replace("rake", "average_ra").replace("top", "upper_seis");
    desk.write("sources.geojson", sources(&cut, 0.0)).run(JOB, "cut").succeeded();
    desk.raster("cut/pga_475y.tif").assert_like(&desk.raster("whole/pga_475y.tif"), 0.0);
}

#[test]
fn sources_that_count_twice_or_lie_in_pieces_are_reported() {
    let desk = Desk::new();
    let fault = (FAULT, "MultiLineString", "[[[110.1,-8],[110.3,-8]],[[110.4,-8],[110.6,-8]]]".to_owned());
    desk.write("sources.geojson", layer(&[fault.clone(), fault])).write("job.toml", JOB);
    desk.isoseis(&["check", "job.toml"]).succeeded().says(&["counts twice", "no rupture spans them: Opak"]);
    desk.run(&JOB.replace("geojson\"]", "geojson\", \"./sources.geojson\"]"), "out").refused(&["listed twice"]);
}

#[test]
fn a_rupture_s_rake_is_never_lost() {
    let desk = Desk::new();
    let run = |own: &str, start: &str, out: &str| {
        let trace = layer(&[(own, "LineString", "[[110.46,-8.1],[110.46,-7.8]]".into())]);
        let job = format!("{}rupture = 'a.json'\ndip = 90\ntop = 2\nbottom = 15", crate::scenario::JOB);
        desk.write("a.json", trace.replacen('{', start, 1)).run(&job, out)
    };
    run(r#""rake":-90"#, "{", "plain").succeeded();
    for (own, start) in [(r#""average_rake":"(-90,,)""#, "{"), ("", r#"{"metadata":{"Mech":"nm"},"#)] {
        run(own, start, "out").succeeded();
        desk.raster("out/pga.tif").assert_like(&desk.raster("plain/pga.tif"), 0.0);
    }
    run("", r#"{"metadata":{"rake":-90,"mw":NaN},"#, "out").refused(&["a.json:1", "not valid JSON"]);
}

#[test]
fn a_table_without_a_header_is_read_in_its_encoding() {
    let desk = Desk::new();
    let keys = "[locations]\nfile = 'a.csv'\nheader = 'lon,lat,name'\nencoding = 'shift_jis'";
    desk.write("a.csv", b"110.4,-7.9,\x93\x8c\n").run(&format!("{}{keys}", crate::scenario::JOB), "out").succeeded();
    assert!(desk.read("out/locations.csv").contains('東'));
}
