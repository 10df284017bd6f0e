//! `[population]`.

use crate::outputs::{ACROSS_180, attempt, publish, total};
use crate::support::{Desk, Row, assert_near, polygon_layer};

const QUICK: &str = "output.products=['rasters']";
const JOB: &str = "[grid]\nbounds = [110, -8.2, 110.8, -7.6]\ncell = 0.01\n[models]\ncrust = 'BooreEtAl2014'\n\
    [scenario]\nmagnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\n[intensity]\nrelation = 'worden2012'\n\
    [population]\nfile = 'people.tif'\n";
const WEST: [(f64, f64); 4] = [(110.1, -8.1), (110.37, -8.1), (110.37, -7.7), (110.1, -7.7)];
const EAST: [(f64, f64); 4] = [(110.37, -8.1), (110.7, -8.1), (110.7, -7.7), (110.37, -7.7)];

fn desk() -> Desk {
    let desk = Desk::new();
    let zones = [(r#""name":"Barat","jiwa":1000"#, &WEST[..]), (r#""name":"Timur","jiwa":3000000"#, &EAST[..])];
    desk.write("job.toml", JOB).write("zones.geojson", polygon_layer(&zones));
    desk
}

/// Over both zones exactly. Gives the people in all.
fn write_people(desk: &Desk, pixel: f64, people: impl Fn(f64, f64) -> f32) -> f64 {
    let size = ((0.6 / pixel).round() as usize, (0.4 / pixel).round() as usize);
    desk.write_raster("people.tif", Some(4326), [110.1, pixel, 0.0, -7.7, 0.0, -pixel], size, people);
    desk.raster("people.tif").values.iter().filter(|own| **own > 0.0).sum()
}

fn people(desk: &Desk, test: impl Fn(&Row) -> bool) -> f64 {
    total(desk.table("out/population.csv").iter().filter(|row| test(row)), "people")
}

fn of_mmi(row: &Row) -> bool {
    row.0["layer"] == "mmi"
}

#[test]
fn people_are_conserved_from_finer_and_coarser_pixels_in_any_crs() {
    let utm = ["grid.crs=EPSG:32749", "grid.bounds=[390000, 9090000, 480000, 9160000]", "grid.cell=700"];
    for (pixel, sets) in [0.001, 0.01, 0.2].into_iter().flat_map(|pixel| [(pixel, &[][..]), (pixel, &utm)]) {
        let desk = desk();
        let all = write_people(&desk, pixel, |x, y| (1e7 * pixel * pixel * (1.1 + (40.0 * x * y).sin())) as f32);
        publish(&desk, &[&[QUICK], sets].concat());
        for layer in ["pga", "mmi"] {
            assert_near(people(&desk, |row| row.0["layer"] == layer && row.0["zone"].is_empty()), all, 1.0);
        }
    }
    let desk = desk();
    desk.write_raster("people.tif", Some(32749), [400e3, 5e3, 0.0, 9150e3, 0.0, -5e3], (12, 9), |_, _| 1000.0);
    publish(&desk, &[QUICK]);
    assert_eq!(people(&desk, of_mmi), 108_000.0);
    assert!(desk.read("out/population.csv").starts_with("zone,layer,class,people\n,pga,"));
}

#[test]
fn an_even_population_shares_classes_and_zones_as_their_areas_do() {
    for pixel in [0.002, 0.2] {
        let desk = desk();
        let all = write_people(&desk, pixel, |_, _| (1e7 * pixel * pixel) as f32);
        publish(&desk, &[QUICK, "zones.file=zones.geojson"]);
        let areas = desk.table("out/zone_classes.csv");
        let whole = total(areas.iter().filter(|row| of_mmi(row)), "area_km2");
        for area in areas.iter().filter(|row| of_mmi(row)) {
            let own = people(&desk, |row| {
                of_mmi(row) && row.0["zone"] == area.0["name"] && row.0["class"] == area.0["class"]
            });
            assert_near(own / all, area.number("area_km2") / whole, 0.002);
        }
        assert_near(total(&desk.table("out/zones.csv"), "people"), all, 1.0);
    }
}

#[test]
fn a_pixel_on_the_shore_keeps_its_people_on_land_and_one_on_a_border_shares_them() {
    let (desk, island) = (desk(), [(110.23, -8.02), (110.58, -7.97), (110.41, -7.76)]);
    desk.write("island.geojson", polygon_layer(&[("", &island)]));
    let shape = geo::Polygon::new(island.to_vec().into(), Vec::new());
    let all = write_people(&desk, 0.02, |x, y| {
        if geo::Intersects::intersects(&shape, &geo::Point::new(x, y)) { 100.0 } else { -1.0 }
    });
    publish(&desk, &[QUICK, "grid.clip=island.geojson"]);
    assert_eq!(people(&desk, of_mmi), all);
    write_people(&desk, 0.02, |_, _| 100.0);
    publish(&desk, &[QUICK, "grid.clip=island.geojson"]).says(&["outside it are not counted"]);
    assert_near(people(&desk, of_mmi) / (geo::Area::unsigned_area(&shape) / 0.0004 * 100.0), 1.0, 0.005);
}

#[test]
fn counts_by_zone_by_polygon_and_at_points_keep_to_their_zones() {
    let desk = desk();
    desk.write("bps.csv", "Kecamatan;Jumlah Penduduk (ribu jiwa)\nKec. Barat;1,0\nTIMUR;3000,0\n");
    desk.write("towns.csv", "lon,lat,pop2020\n110.2,-7.9,1000\n110.5,-7.8,3000000\n110.05,-7.65,5\n");
    for (file, elsewhere) in [("bps.csv", 0.0), ("zones.geojson", 0.0), ("towns.csv", 5.0)] {
        publish(&desk, &[QUICK, "zones.file=zones.geojson", &format!("population.file={file}")]);
        let found =
            ["Barat", "Timur", "(in no zone)"].map(|zone| people(&desk, |row| of_mmi(row) && row.0["zone"] == zone));
        assert_eq!(found, [1000.0, 3e6, elsewhere], "{file}");
    }
    publish(&desk, &["zones.file=zones.geojson", "population.file=bps.csv"]);
    let report = desk.read("out/report.html");
    assert!(report.find("of 3,000,000 on the map").is_some_and(|at| Some(at) < report.find("<figure")));
}

#[test]
fn people_on_both_sides_of_180_degrees_are_counted_once() {
    let desk = Desk::new();
    let is_near = |x: f64, y: f64| x.abs() > 179.5 && (-17.5..-16.0).contains(&y);
    desk.write_raster("people.tif", Some(4326), [-180.0, 0.5, 0.0, 90.0, 0.0, -0.5], (720, 360), |x, y| {
        f32::from(is_near(x, y)) * 1e4
    });
    publish(desk.write("job.toml", ACROSS_180), &[QUICK, "population.file=people.tif"]);
    assert_eq!(people(&desk, of_mmi), 6e4);
}

#[test]
fn what_cannot_be_counted_is_refused_or_reported() {
    let (desk, zones) = (desk(), "zones.file=zones.geojson");
    for (fill, words) in [(-200.0, "negative count"), (-99_999.0, "taken as nodata"), (65_535.0, "taken as nodata")] {
        write_people(&desk, 0.1, |x, _| if x < 110.2 { fill } else { 10.0 });
        publish(&desk, &[QUICK]).says(&["people.tif", words, "ends short of about"]);
        assert_eq!(people(&desk, of_mmi), 200.0);
    }
    desk.write_raster("soil.tif", Some(4326), [110.0, 0.4, 0.0, -7.6, 0.0, -0.6], (2, 1), |x, _| {
        if x < 110.4 { -1.0 } else { 300.0 }
    });
    publish(&desk, &[QUICK, "site.vs30=soil.tif"]).says(&["up to 80 people live where a layer has no value"]);
    assert_eq!(people(&desk, |row| of_mmi(row) && row.0["class"] == "(no value)"), 80.0);
    std::fs::copy(desk.path("people.tif"), desk.path("idn_pd_2020.tif")).unwrap();
    publish(&desk, &[QUICK, "population.file=idn_pd_2020.tif"]).says(&["per km²"]);
    publish(&desk, &[QUICK, "grid.bounds=[111, -8, 111.2, -7.8]"]).says(&["none of its people"]);

    let table = |rows: &str| attempt(desk.write("table.csv", rows), &[QUICK, zones, "population.file=table.csv"]);
    table("name,people\nBarat,100\nTimur,-5\n").refused(&["table.csv", "3", "-5", "number of people"]);
    table("name,people\nBarat,100\nTimor,5\n").refused(&["did you mean `Timur`"]);
    table("name,penduduk (jiwa/km2)\nBarat,100\n").refused(&["a density"]);
    table("name,penduduk\nBarat,41.200\nTimur,950\n").refused(&["41.200", "`decimal = \"comma\"` if it is thousands"]);
    publish(&desk, &[QUICK, zones, "population.file=table.csv", "population.decimal=comma"]);
    assert_eq!(people(&desk, of_mmi), 42_150.0);
    table("name,pop2010,pop2020\nBarat,1,2\n").refused(&["no column for `people`"]);
    table("name,people\nBarat,100\nBarat,200\nTimur,-9999\n").succeeded().says(&[
        "-9999",
        "no count for some zones",
        "added up",
    ]);
    assert_eq!(desk.table("out/zones.csv").iter().map(|zone| &*zone.0["people"]).collect::<Vec<_>>(), ["", "300"]);
}
