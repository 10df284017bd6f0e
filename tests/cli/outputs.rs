//! What a run writes besides its rasters.

use gdal::Dataset;
use gdal::vector::LayerAccess;
use geo::{Area, BoundingRect, GeodesicArea, Intersects, Orient};
use serde_json::json;

use crate::support::{Desk, Ran, Row, assert_near, polygon_layer, repository};

pub const AWKWARD_NAMES: [&str; 4] = ["<script>", "=1+1", "a'b\"c", "Ngäwi 東"];
pub const ACROSS_180: &str = "[grid]\nbounds = [178.6, -17.6, -179.2, -16]\ncell = 0.02\n[models]\ncrust = 'BooreEtAl2014'\n\
    [scenario]\nmagnitude = 7\nlon = -179.9\nlat = -16.7\ndepth = 10\nstrike = 70\ndip = 60\n[intensity]\nrelation = 'worden2012'\n";
const JOB: &str = "[grid]\ncell = '1 km'\nclip = 'zones.geojson'\n[site]\nvs30 = 300\n[models]\ncrust = 'BooreEtAl2014'\n\
    [scenario]\nmagnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\nstrike = 48\ndip = 80\n\
    [intensity]\nrelation = 'worden2012'\n[zones]\nfile = 'zones.geojson'\nname = 'name'\n";

/// Two neighbours, a thin strip, and an islet that is smaller than a cell and holds no cell's centre.
fn shapes() -> [geo::Polygon; 4] {
    [
        vec![(110.3, -8.03), (110.61, -8.11), (110.55, -7.8), (110.33, -7.85)],
        vec![(110.33, -7.85), (110.55, -7.8), (110.72, -7.51), (110.12, -7.62)],
        vec![(110.63, -8.1), (110.9, -7.8), (110.895, -7.797), (110.625, -8.097)],
        vec![(110.2001, -7.9001), (110.2011, -7.9001), (110.2006, -7.8991)],
    ]
    .map(|ring| geo::Polygon::new(ring.into(), Vec::new()))
}

/// With `job.toml`: a scenario that is clipped to four districts.
pub fn districts() -> Desk {
    let feature = |(shape, name): (geo::Polygon, &str)| {
        let ring: Vec<_> = shape.exterior().coords().map(|c| [c.x, c.y]).collect();
        json!({"type": "Feature", "properties": {"name": name}, "geometry": {"type": "Polygon", "coordinates": [ring]}})
    };
    let (desk, features) = (Desk::new(), shapes().into_iter().zip(AWKWARD_NAMES).map(feature).collect::<Vec<_>>());
    desk.write("zones.geojson", json!({"type": "FeatureCollection", "features": features}).to_string());
    desk.write("job.toml", JOB);
    desk
}

pub fn attempt(desk: &Desk, sets: &[&str]) -> Ran {
    let sets = sets.iter().flat_map(|set| ["--set", set]);
    desk.isoseis(&["run", "job.toml", "-o", "out"].into_iter().chain(sets).collect::<Vec<_>>())
}

/// Runs `job.toml` into `out`.
#[track_caller]
pub fn publish(desk: &Desk, sets: &[&str]) -> Ran {
    attempt(desk, sets).succeeded()
}

pub const VECTORS: &str = "output.products=['rasters', 'vectors']";

fn km2(shape: &geo::Geometry) -> f64 {
    let polygons = geo::MultiPolygon::try_from(shape.clone());
    let polygons = polygons.unwrap_or_else(|_| geo::Polygon::try_from(shape.clone()).unwrap().into());
    polygons.orient(geo::orient::Direction::Default).geodesic_area_unsigned() / 1e6
}

/// Each feature, which must be valid, with its attributes as text.
pub fn features(desk: &Desk, file: &str) -> Vec<(geo::Geometry, Row)> {
    let dataset = Dataset::open(desk.path(file)).unwrap();
    let mut layer = dataset.layer(0).unwrap();
    let names: Vec<String> = layer.defn().fields().map(|field| field.name().to_lowercase()).collect();
    let one = |feature: gdal::vector::Feature| {
        let value = |index| feature.field_as_string(index).unwrap().unwrap_or_default();
        let mut geometry = feature.geometry().unwrap().clone();
        geometry.flatten_to_2d();
        assert!(geometry.is_valid(), "{file}");
        (geometry.to_geo().unwrap(), Row(names.iter().cloned().zip((0..).map(value)).collect()))
    };
    layer.features().map(one).collect()
}

pub fn total<'a>(rows: impl IntoIterator<Item = &'a Row>, column: &str) -> f64 {
    rows.into_iter().map(|row| row.number(column)).sum()
}

#[test]
fn class_areas_add_up_to_the_clip_and_to_each_district() {
    let areas = shapes().map(|shape| km2(&shape.into()));
    for (crs, cell) in [("4326", "1 km"), ("32749", "1 km"), ("4326", "8 km"), ("32748", "5 km"), ("3857", "2 km")] {
        let desk = districts();
        publish(&desk, &[VECTORS, &format!("grid.crs=EPSG:{crs}"), &format!("grid.cell={cell}")]);
        for layer in ["pga", "mmi"] {
            let classes = desk.table(&format!("out/{layer}_areas.csv"));
            assert_near(total(&classes, "area_km2") / areas.iter().sum::<f64>(), 1.0, 0.005);
            assert_near(total(&classes, "percent"), 100.0, 1e-3);
        }
        let classes = desk.table("out/zone_classes.csv");
        for (name, area) in AWKWARD_NAMES.into_iter().zip(areas) {
            let own = classes.iter().filter(|row| row.0["name"].ends_with(name) && row.0["layer"] == "pga");
            assert_near(total(own, "area_km2") / area, 1.0, 0.005);
        }
    }
}

#[test]
fn districts_are_ranked_and_one_smaller_than_a_cell_has_the_value_there() {
    let desk = districts();
    desk.write("here.csv", "name,lon,lat\nislet,110.2006,-7.8998\n");
    publish(&desk, &[VECTORS, "locations.file=here.csv"]);
    let (zones, pga) = (desk.table("out/zones.csv"), desk.raster("out/pga.tif"));
    assert!(
        zones.is_sorted_by(|a, b| a.number("mmi_max") >= b.number("mmi_max") && a.number("rank") < b.number("rank"))
    );
    assert_eq!(
        zones[0].0["pga_max"],
        format!("{:.4}", pga.values.iter().copied().fold(0.0, f64::max)).trim_end_matches('0')
    );
    let [x, width, _, y, _, height] = pga.transform;
    let centre = |cell: usize| {
        geo::Point::new(x + ((cell % pga.size.0) as f64 + 0.5) * width, y + ((cell / pga.size.0) as f64 + 0.5) * height)
    };
    let first = &shapes()[0];
    let inside: Vec<f64> =
        (0..pga.values.len()).filter(|&at| first.intersects(&centre(at))).map(|at| pga.values[at]).collect();
    assert_eq!(zones[0].0["name"], AWKWARD_NAMES[0]);
    assert_near(zones[0].number("pga_mean") * inside.len() as f64 / inside.iter().sum::<f64>(), 1.0, 0.005);
    let islet = zones.iter().find(|zone| zone.0["name"] == AWKWARD_NAMES[3]).unwrap();
    assert_near(islet.number("pga_mean") / desk.table("out/locations.csv")[0].number("pga"), 1.0, 0.005);
}

#[test]
fn awkward_names_stay_text_and_every_format_has_valid_polygons_that_fill_the_clip() {
    let clip: f64 = shapes().map(|shape| km2(&shape.into())).iter().sum();
    for format in ["shp", "gpkg", "geojson", "kml"] {
        let desk = districts();
        publish(&desk, &[VECTORS, &format!("output.vector={format}")]);
        let zones = features(&desk, &format!("out/zones.{format}"));
        assert!(AWKWARD_NAMES.iter().all(|name| zones.iter().any(|(_, row)| row.0["name"] == *name)), "{zones:?}");
        let classes = features(&desk, &format!("out/mmi_classes.{format}"));
        assert_near(classes.iter().map(|(shape, _)| km2(shape)).sum::<f64>() / clip, 1.0, 0.001);
        classes.iter().for_each(|(shape, row)| assert_near(km2(shape), row.number("area_km2"), 0.01 * clip));
        assert!(features(&desk, &format!("out/pga_contours.{format}")).len() > 3);
        assert!(desk.path("out/mmi_classes.qml").exists());
    }
}

#[test]
fn awkward_names_stay_text_in_tables_and_the_report() {
    let desk = districts();
    publish(&desk, &["title=</title><script>"]);
    let mut names: Vec<String> = desk.table("out/zones.csv").iter().map(|zone| zone.0["name"].clone()).collect();
    names.sort();
    assert_eq!(names, ["'=1+1", "<script>", "Ngäwi 東", "a'b\"c"]);
    let report = desk.read("out/report.html");
    assert!(!report.contains("<script") && report.contains("<td>&lt;script&gt;<") && report.contains("Ngäwi 東"));
    assert_eq!(desk.read("out/zones.cpg"), "UTF-8");
    let zones = features(&desk, "out/zones.shp");
    assert!(zones[0].1.0.contains_key("pgasigmavg") && report.contains("<code>pgasigmavg</code>"), "{:?}", zones[0].1);
}

/// Imports 100 by 10 cells of a hundredth of a degree. `value` is given the share of the way east.
pub fn ramp(measure: &str, value: impl Fn(f64) -> f32) -> Desk {
    let desk = Desk::new();
    desk.write_raster("in.tif", Some(4326), [110.0, 0.01, 0.0, -7.0, 0.0, -0.01], (100, 10), |x, _| value(x - 110.0));
    desk.write("job.toml", format!("[import]\nrasters = {{ {measure} = 'in.tif' }}\n"));
    desk
}

pub fn shares(desk: &Desk, layer: &str) -> Vec<(String, i64)> {
    let rows = desk.table(&format!("out/{layer}_areas.csv"));
    rows.iter().map(|row| (row.0["class"].clone(), row.number("percent").round() as i64)).collect()
}

#[test]
fn an_intensity_of_six_and_a_half_is_vii() {
    let desk = ramp("MMI", |east| if east < 0.3 { 6.49 } else { 6.5 });
    publish(&desk, &[VECTORS]);
    assert_eq!(shares(&desk, "mmi"), [("VI".into(), 30), ("VII".into(), 70)]);
    assert!(desk.read("out/mmi_areas.csv").starts_with("class,from,to,area_km2,percent\nVI,5.5,6.5,"));
}

#[test]
fn the_job_sets_breaks_equal_intervals_quantiles_and_contours() {
    let desk = ramp("PGA", |east| (east * east) as f32);
    for (classes, expected) in [
        ("[0.04, 0.25]", &[20, 30, 50][..]),
        ("{ equal = 4 }", &[50, 20, 16, 14]),
        ("{ quantiles = 4 }", &[25, 25, 25, 25]),
    ] {
        publish(&desk, &[VECTORS, &format!("output.classes.pga={classes}")]);
        let found = shares(&desk, "pga");
        assert!(found.len() == expected.len(), "{found:?}");
        found.iter().zip(expected).for_each(|((_, got), own)| assert!((got - own).abs() <= 1, "{classes}: {found:?}"));
    }
    publish(
        &desk,
        &[
            VECTORS,
            "output.contours.pga={ every = 0.25 }",
            "output.classes.pga={ breaks = [0.25], labels = ['low', 'high'] }",
        ],
    );
    assert_eq!(shares(&desk, "pga"), [("low".into(), 50), ("high".into(), 50)]);
    let contours = features(&desk, "out/pga_contours.shp");
    assert_eq!(contours.iter().map(|(_, row)| row.number("level")).collect::<Vec<_>>(), [0.25, 0.5, 0.75]);
    for (line, row) in contours {
        let extent = line.bounding_rect().unwrap();
        assert_near(extent.center().x, 110.0 + row.number("level").sqrt(), 1e-4);
        assert_near(extent.height(), 0.1, 1e-6);
    }
}

#[test]
fn settings_that_do_not_fit_are_refused_or_reported() {
    let desk = ramp("PGA", |east| east as f32);
    for (set, words) in [
        ("output.classes.pgaa=[0.1]", "did you mean `pga`"),
        ("output.classes.pga=[0.2, 0.1]", "each above the one before"),
        ("output.classes.pga={ equal = 3, labels = ['a'] }", "3 classes, but 1 labels"),
        ("output.contours.pga={ every = 0 }", "above zero"),
        ("output.vector=dxf", "gpkg"),
    ] {
        attempt(&desk, &[set]).refused(&[words]);
    }
    publish(&desk, &[VECTORS, "output.classes.pga=[100, 200]"]).says(&["falls in one class", "unit"]);
}

#[test]
fn a_picture_has_its_classes_colours_and_indonesian_changes_its_words_but_no_table() {
    let desk = ramp("MMI", |east| if east < 0.3 { 6.0 } else { 8.0 });
    publish(&desk, &[]);
    let (english, areas) = (image::open(desk.path("out/mmi.png")).unwrap().into_rgb8(), desk.read("out/mmi_areas.csv"));
    let count = |colour: [u8; 3]| english.pixels().filter(|pixel| pixel.0 == colour).count() as f64;
    assert_near(count([255, 255, 0]) / (count([255, 255, 0]) + count([255, 145, 0])), 0.3, 0.02);
    publish(&desk, &["output.language=id"]);
    let report = desk.read("out/report.html");
    assert!(report.contains("<html lang=\"id\">") && report.contains("Kuat, 5,5 – 6,5") && !report.contains("Strong"));
    assert!(english != image::open(desk.path("out/mmi.png")).unwrap().into_rgb8());
    assert_eq!(desk.read("out/mmi_areas.csv"), areas);
}

#[test]
fn a_map_across_180_degrees_has_the_areas_of_the_same_further_west() {
    let (across, west) = (Desk::new(), Desk::new());
    publish(across.write("job.toml", ACROSS_180), &[VECTORS, "output.vector=kml"]);
    publish(
        west.write("job.toml", ACROSS_180),
        &[VECTORS, "grid.bounds=[168.6, -17.6, 170.8, -16]", "scenario.lon=170.1"],
    );
    let (cut, whole) = (features(&across, "out/mmi_classes.kml"), features(&west, "out/mmi_classes.shp"));
    assert!(cut.len() == whole.len() && cut.len() > 2);
    for ((cut, row), (whole, other)) in cut.iter().zip(&whole) {
        assert_near(row.number("area_km2") / other.number("area_km2"), 1.0, 1e-3);
        assert_near(cut.unsigned_area() / whole.unsigned_area(), 1.0, 1e-3);
        assert!(cut.bounding_rect().unwrap().max().x <= 180.0);
    }
}

#[test]
fn every_product_has_the_same_bytes_on_any_number_of_threads() {
    let desk = districts();
    desk.write_raster("people.tif", Some(4326), [110.0, 0.002, 0.0, -7.4, 0.0, -0.002], (500, 400), |x, y| {
        (x * y).sin() as f32 + 1.0
    });
    desk.write(
        "job.toml",
        format!("{JOB}[population]\nfile = 'people.tif'\n[output.sheet]\ndate = 2026-05-27\ndem = 'people.tif'"),
    );
    for threads in ["1", "3"] {
        desk.isoseis(&["run", "job.toml", "-o", threads, "--threads", threads]).succeeded();
    }
    let names: Vec<_> = std::fs::read_dir(desk.path("1")).unwrap().map(|entry| entry.unwrap().file_name()).collect();
    assert!(
        ["map.qgz", "report.html", "pga.png", "pga_sheet.pdf", "population.csv"]
            .iter()
            .all(|name| names.contains(&name.into()))
    );
    for name in names {
        let bytes = |out: &str| std::fs::read(desk.path(out).join(&name)).unwrap();
        assert!(bytes("1") == bytes("3"), "{name:?}");
    }
}

#[test]
fn zones_of_one_name_keep_their_own_rows_and_are_reported() {
    let desk = districts();
    desk.write("zones.geojson", desk.read("zones.geojson").replace("=1+1", "<script>"));
    desk.run(JOB, "out").succeeded().says(&["repeat a name"]);
    assert_eq!(desk.table("out/zones.csv").iter().filter(|row| row.0["name"] == "<script>").count(), 2);
}

#[test]
fn zones_keep_their_codes_and_the_attributes_that_hold_for_all_their_parts() {
    let square = |west: f64| [(west, -8.0), (west + 0.1, -8.0), (west + 0.1, -7.9), (west, -7.9)];
    let own = |district: &str, code: &str, village: &str| {
        format!(r#""WADMKC":"{district}","KDCPUM":"{code}","WADMKD":"{village}","rank":7,"height":12.5"#)
    };
    let (desk, rows) =
        (districts(), [own("Pleret", "34.10", "a"), own("Pleret", "34.10", "b"), own("Jetis", "03.02", "c")]);
    let squares = [110.3, 110.4, 110.5].map(square);
    desk.write("zones.geojson", polygon_layer(&[0, 1, 2].map(|at| (&*rows[at], &squares[at][..]))));
    publish(&desk, &[VECTORS, "zones.name=WADMKC", "output.vector=gpkg"]);
    let zones = features(&desk, "out/zones.gpkg");
    let of = |name: &str| &zones.iter().find(|(_, row)| row.0["name"] == name).unwrap().1.0;
    assert_eq!([&of("Pleret")["kdcpum"], &of("Jetis")["kdcpum"], &of("Jetis")["rank_input"]], ["34.10", "03.02", "7"]);
    assert!(!of("Jetis").contains_key("wadmkd"));
    let dataset = Dataset::open(desk.path("out/zones.gpkg")).unwrap();
    let height = dataset.layer(0).unwrap().defn().fields().find(|field| field.name() == "height").unwrap().field_type();
    assert_eq!(height, gdal::vector::OGRFieldType::OFTReal);
    for (table, column) in [("zones", "pga_mean"), ("zones", "area_km2"), ("zone_classes", "percent")] {
        let digits = |row: &Row| row.0[column].replace('.', "").trim_matches('0').len();
        assert!(desk.table(&format!("out/{table}.csv")).iter().all(|row| digits(row) <= 4), "{column}");
    }
}

#[test]
fn zones_carry_their_people_and_their_expected_damage_with_a_map_of_each() {
    let (desk, people) = (Desk::new(), format!("population.file={}", repository("fixtures/damage/people.csv")));
    let sets = ["--set", "grid.cell=500 m", "--set", &people, "--set", "output.vector=gpkg"];
    desk.isoseis(&[&["run", &repository("configs/damage.toml"), "-o", "out"], &sets[..]].concat()).succeeded();
    let zones = features(&desk, "out/zones.gpkg");
    for expected in desk.table("out/damage.csv").iter().filter(|row| row.0["name"].contains('-')) {
        let (_, zone) = zones.iter().find(|(_, row)| row.0["name"] == expected.0["name"]).unwrap();
        assert_near(zone.number("state_heavy"), expected.number("state_heavy"), 0.5);
        assert!(zone.number("people") > 1000.0);
    }
    assert!(
        zones.len() == 4 && desk.path("out/zones_people.png").exists() && desk.path("out/zones_damage.png").exists()
    );
    let report = desk.read("out/report.html");
    assert!(report.find("buildings are expected in damage state heavy") < report.find("<figure"));
}
