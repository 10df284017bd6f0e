//! Vs30 from rasters, points, polygons and slope. All the inputs are synthetic.

use gdal::Dataset;

use crate::scenario::JOB;
use crate::support::{Desk, assert_near, layer, polygon_layer, shared};

const WEST_HALF: [f64; 6] = [110.0, 0.05, 0.0, -7.5, 0.0, -0.05];

fn with_site(site: &str) -> String {
    JOB.replace("vs30 = 400", site)
}

#[test]
fn a_job_without_vs30_is_told_that_it_maps_rock() {
    Desk::new().run(&with_site(""), "out").succeeded().says(&["taken as rock of 760 m/s"]);
}

#[test]
fn where_a_raster_has_no_value_the_fallback_or_nodata_is_counted() {
    let desk = Desk::new();
    // It ends at 110.4, and its southern 0.2 degrees are sea.
    desk.write_raster("vs30.tif", None, WEST_HALF, (8, 14), |_, y| if y < -8.0 { -1.0 } else { 400.0 });
    desk.run(JOB, "firm").succeeded();
    desk.run(&with_site("vs30 = 200"), "soft").succeeded();
    desk.run(&with_site("vs30 = \"vs30.tif\""), "bare").succeeded().says(&["WGS 84", "nodata", "1075 cells"]);
    desk.run(&with_site("vs30 = \"vs30.tif\"\nfallback = 200"), "filled").succeeded().says(&["fallback", "1075 cells"]);
    let [firm, soft, bare, filled] =
        ["firm", "soft", "bare", "filled"].map(|out| desk.raster(&format!("{out}/pga.tif")));
    for (cell, value) in filled.values.iter().enumerate() {
        let is_land = cell % 45 < 20 && cell / 45 < 25;
        assert_eq!(*value, if is_land { firm.values[cell] } else { soft.values[cell] });
        assert_eq!(bare.values[cell].is_nan(), !is_land);
    }
}

#[test]
fn a_raster_may_be_in_another_crs_but_must_say_which() {
    let desk = Desk::new();
    let (utm, vs30) =
        ([380_000.0, 500.0, 0.0, 9_180_000.0, 0.0, -500.0], |x, _| if x < 440_000.0 { 200.0 } else { 400.0 });
    desk.write_raster("vs30.tif", Some(32749), utm, (240, 200), vs30);
    desk.write_raster("bare.tif", None, utm, (240, 200), vs30);
    desk.run(JOB, "firm").succeeded();
    desk.run(&with_site("vs30 = \"vs30.tif\""), "out").succeeded();
    let (firm, got) = (desk.raster("firm/pga.tif"), desk.raster("out/pga.tif"));
    // Easting 440,000 is at longitude 110.456 here.
    assert!(got.at(110.47, -7.7) == firm.at(110.47, -7.7) && got.at(110.45, -7.7) > firm.at(110.45, -7.7));
    desk.run(&with_site("vs30 = \"bare.tif\""), "named").refused(&["bare.tif", "crs = "]);
    desk.run(&with_site("vs30 = \"bare.tif\"\ncrs = 32749"), "named").succeeded();
    desk.raster("named/pga.tif").assert_like(&got, 0.0);
}

#[test]
fn a_raster_of_something_else_or_cut_short_makes_no_map() {
    let desk = Desk::new();
    desk.write_raster("classes.tif", Some(4326), WEST_HALF, (18, 14), |_, _| 3.0);
    desk.run(&with_site("vs30 = \"classes.tif\""), "out").refused(&["no cell of the map has a value"]);
    desk.write_raster("whole.tif", Some(4326), [110.0, 0.002, 0.0, -7.5, 0.0, -0.002], (450, 350), |_, _| 300.0);
    let bytes = std::fs::read(desk.path("whole.tif")).unwrap();
    desk.write("cut.tif", &bytes[..bytes.len() / 2]);
    desk.run(&with_site("vs30 = \"cut.tif\"\nfallback = 400"), "out").refused(&["cut.tif"]);
    assert!(!desk.path("out").exists());
}

#[test]
fn points_are_interpolated_and_exact_where_they_lie() {
    let desk = Desk::new();
    desk.write("vs30.csv", "Bujur;Lintang;Vs30\n110,21;-7,81;200\n110,61;-7,81;600\n110,3;-7,9;\n");
    desk.run(&with_site("vs30 = \"vs30.csv\""), "out").succeeded().says(&["skipped"]);
    let vs30 = desk.raster("out/vs30.tif");
    for (lon, expected) in [(110.21, 200.0), (110.41, 400.0), (110.61, 600.0)] {
        assert_near(vs30.at(lon, -7.81), expected, 0.1);
    }
}

#[test]
fn points_at_one_place_and_a_chosen_power_are_reported() {
    let (desk, job) = (Desk::new(), with_site("vs30 = \"vs30.csv\"") + "[interpolation]\npower = \"auto\"\n");
    desk.write("vs30.csv", "lon,lat,vs30\n110.21,-7.81,200\n110.21,-7.81,400\n110.61,-7.81,600\n");
    desk.run(&job, "out").succeeded().says(&["leaves 1 fewer", "with the power 2"]);
    assert_near(desk.raster("out/vs30.tif").at(110.21, -7.81), 300.0, 0.1);
}

#[test]
fn polygons_carry_numbers_or_classes_and_class_f_is_blank() {
    let desk = Desk::new();
    let strip = |west: f64| [(west, -8.2), (west + 0.2, -8.2), (west + 0.2, -7.5), (west, -7.5)];
    let layer = |last: &str| {
        polygon_layer(&[(r#""soil":"SD""#, &strip(110.0)), (r#""soil":"512""#, &strip(110.2)), (last, &strip(110.4))])
    };
    let job = with_site("vs30 = \"soil.geojson\"\nfield = \"soil\"\nfallback = 700");
    desk.write("soil.geojson", layer(r#""soil":"SF""#)).run(&job, "out").succeeded().says(&["class F", "350 cells"]);
    let vs30 = desk.raster("out/vs30.tif");
    assert_eq!([110.1, 110.3, 110.8].map(|lon| vs30.at(lon, -7.8)), [260.0, 512.0, 700.0]);
    assert!(desk.raster("out/pga.tif").at(110.5, -7.8).is_nan());
    desk.write("soil.geojson", layer(r#""soil":"clay""#)).run(&job, "out").refused(&["feature 3", "cannot be clay"]);
}

#[test]
fn slope_is_taken_at_thirty_arcseconds_whatever_the_dem() {
    let desk = Desk::new();
    for seconds in [30.0, 6.0] {
        let (pixel, count) = (seconds / 3600.0, (3600.0 / seconds) as usize);
        // A slope of 0.018, the bound of 360 m/s, under ridges that only the fine DEM can see.
        let height = |x: f64, y: f64| {
            let ridges = if seconds < 30.0 { 40.0 * (x * 120.0 * std::f64::consts::TAU).sin() } else { 0.0 };
            (0.018 * (y + 8.4).to_radians() * 6_371_000.0 + ridges) as f32
        };
        desk.write_raster("dem.tif", Some(4326), [110.0, pixel, 0.0, -7.3, 0.0, -pixel], (count, count), height);
        desk.run(&with_site("dem = \"dem.tif\""), "out").succeeded();
        desk.raster("out/vs30.tif").values.iter().for_each(|&vs30| assert_near(vs30, 360.0, 1.0));
    }
}

#[test]
#[ignore = "reads ../shared"]
fn a_real_site_model_keeps_its_values_at_its_points() {
    let (desk, model) = (Desk::new(), shared("data/yogyakarta/site-model.csv"));
    let job =
        with_site(&format!("vs30 = {model:?}")).replace("magnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\n", "");
    let places: String = std::fs::read_to_string(&model).unwrap().replacen("vs30,", "given,", 1);
    desk.write("places.csv", places);
    let rupture = shared("data/yogyakarta/rupture.json");
    desk.run(&format!("{job}rupture = {rupture:?}\n[locations]\nfile = \"places.csv\"\n"), "out").succeeded();
    let places = desk.table("out/locations.csv");
    assert!(places.len() > 100 && desk.raster("out/pga.tif").at(110.45, -7.96) > 0.3);
    places.iter().for_each(|place| assert_near(place.number("vs30"), place.number("given"), 0.5));
}

#[test]
fn a_hole_in_a_polygon_is_a_hole_whichever_way_it_is_drawn() {
    let desk = Desk::new();
    let outer = [[110.0, -8.2], [110.9, -8.2], [110.9, -7.5], [110.0, -7.5], [110.0, -8.2]];
    let mut hole = [[110.3, -8.0], [110.5, -8.0], [110.5, -7.8], [110.3, -7.8], [110.3, -8.0]];
    for _ in 0..2 {
        desk.write("soil.geojson", layer(&[(r#""vs30":700"#, "Polygon", format!("{:?}", [outer, hole]))]));
        desk.run(&with_site("vs30 = 'soil.geojson'\nfallback = 200"), "out").succeeded();
        assert_eq!([110.1, 110.4].map(|lon| desk.raster("out/vs30.tif").at(lon, -7.9)), [700.0, 200.0]);
        hole.reverse();
    }
}

#[test]
fn the_sea_in_a_dem_never_stiffens_the_coast_in_silence() {
    let (desk, pixel) = (Desk::new(), 1.0 / 120.0);
    let run = |sea: f32| {
        let plain = |_, y| if y < -8.0 { sea } else { 5.0 };
        desk.write_raster("dem.tif", Some(4326), [110.0, pixel, 0.0, -7.3, 0.0, -pixel], (120, 120), plain);
        let job = with_site("dem = 'dem.tif'")
            .replace("bounds = [110.0, -8.2, 110.9, -7.5]\ncell = 0.02", "like = 'dem.tif'");
        desk.run(&job, "out").succeeded()
    };
    for undeclared in [-32768.0, -9999.0, 32767.0] {
        run(undeclared).says(&["than any land"]);
        let vs30 = desk.raster("out/vs30.tif");
        assert_eq!(vs30.at(110.404, -7.996), vs30.at(110.404, -7.604));
        assert!(vs30.at(110.404, -8.004).is_nan());
    }
    run(-200.0).says(&["sea floor"]);
    assert!(!run(0.0).stderr.contains("sea floor"));
}

#[test]
fn a_picture_of_a_map_gives_its_cells_but_no_vs30() {
    let desk = Desk::new();
    let band =
        |colour: &str| format!("<VRTRasterBand dataType='Byte'><ColorInterp>{colour}</ColorInterp></VRTRasterBand>");
    let bands = ["Red", "Green", "Blue"].map(band).concat();
    let place = "<SRS>EPSG:4326</SRS><GeoTransform>110,0.05,0,-7.5,0,-0.05</GeoTransform>";
    let picture =
        Dataset::open(format!("<VRTDataset rasterXSize='18' rasterYSize='14'>{place}{bands}</VRTDataset>")).unwrap();
    let driver = gdal::DriverManager::get_driver_by_name("GTiff").unwrap();
    drop(picture.create_copy(&driver, desk.path("map.tif"), &Default::default()).unwrap());
    desk.run(&with_site("vs30 = 'map.tif'"), "out").refused(&["map.tif", "colours"]);
    desk.run(&JOB.replace("bounds = [110.0, -8.2, 110.9, -7.5]\ncell = 0.02", "like = 'map.tif'"), "out").succeeded();
    assert_eq!(desk.raster("out/pga.tif").size, (18, 14));
}

#[test]
fn an_ascii_grid_named_txt_is_a_raster() {
    let desk = Desk::new();
    desk.write("vs30.txt", "ncols 2\nnrows 2\nxllcorner 110\nyllcorner -8.4\ncellsize 0.5\n400 400\n400 400\n");
    desk.run(JOB, "firm").succeeded();
    desk.run(&with_site("vs30 = 'vs30.txt'"), "out").succeeded();
    desk.raster("out/pga.tif").assert_like(&desk.raster("firm/pga.tif"), 1e-4);
}

#[test]
fn a_raster_of_vs30_may_be_blended_but_never_with_its_fills() {
    let desk = Desk::new();
    let pixels = [110.0, 0.1, 0.0, -7.0, 0.0, -0.1];
    desk.write_raster("vs30.tif", Some(4326), pixels, (3, 1), |lon, _| {
        [200.0, 400.0, 0.0][((lon - 110.0) * 10.0) as usize]
    });
    let job = "[grid]\nbounds = [110, -7.1, 110.3, -7]\ncell = 0.05\n[site]\nvs30 = \"vs30.tif\"\nresample = \"bilinear\"\n\
        [models]\ncrust = \"BooreEtAl2014\"\n[scenario]\nmagnitude = 6\nlon = 110\nlat = -7\ndepth = 9\n[layers]\nsoil = \"vs30\"";
    desk.run(job, "out").succeeded();
    assert_eq!(format!("{:?}", &desk.raster("out/soil.tif").values[..6]), "[200.0, 250.0, 350.0, 400.0, NaN, NaN]");
}
