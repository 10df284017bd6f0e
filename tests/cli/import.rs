//! `[import]`: ShakeMaps and rasters.

use std::io::Write;

use crate::support::{Desk, assert_near, repository, shared};

const JOB: &str = "[import]\nfile = 'grid.xml'\n";
const CELLS: [f64; 6] = [110.0, 0.1, 0.0, -7.0, 0.0, -0.1];

/// Three nodes by two, with unequal spacings, BMKG's time stamp and only PGA.
fn grid(unit: &str) -> String {
    format!(
        r#"<?xml version="1.0"?>
<s:shakemap_grid xmlns:s="urn:another">
<s:event magnitude="6.4" depth="10" lat="-7.1" lon="110.1" event_timestamp="2018-07-29T05:47:39WIB"/>
<s:grid_specification lon_min="110" lon_max="110.2" lat_min="-7.25" lat_max="-7" nlon="3" nlat="2"/>
<s:grid_field index="1" name="LON" units="dd"/><s:grid_field index="2" name="LAT" units="dd"/>
<s:grid_field index="3" name="PGA" units="{unit}"/><s:grid_field index="4" name="STDPGA" units="{unit}"/>
<s:grid_data>
110.0 -07.00 10 0.6
110.1 -07.00 20 0.6
110.2 -07.00 30 0.6
110.0 -07.25 40 0.5
110.1 -07.25 50 0.5
110.2 -07.25 60 0.5
</s:grid_data>
</s:shakemap_grid>"#
    )
}

/// Holds each of a file's nodes against the cell that it lies in.
fn check_nodes(path: &str, layers: &[(&str, usize, f64)]) {
    let (desk, text) = (Desk::new(), std::fs::read_to_string(path).unwrap());
    desk.write("grid.xml", &text).run(JOB, "out").succeeded();
    let data = text.split("grid_data>").nth(1).unwrap().trim_end_matches("</").trim();
    let nodes: Vec<Vec<f64>> =
        data.lines().map(|line| line.split(' ').map(|word| word.parse().unwrap()).collect()).collect();
    for (layer, field, factor) in layers {
        let raster = desk.raster(&format!("out/{layer}.tif"));
        assert_eq!(raster.values.len(), nodes.len());
        nodes
            .iter()
            .for_each(|node| assert_near(raster.at(node[0], node[1]), node[*field] * factor, 2e-7 * node[*field]));
    }
}

#[test]
fn per_cent_becomes_g_sigma_stays_and_bounds_are_nodes() {
    for unit in ["pctg", "%g"] {
        let desk = Desk::new();
        desk.write("grid.xml", grid(unit)).run(JOB, "out").succeeded();
        let (pga, sigma) = (desk.raster("out/pga.tif"), desk.raster("out/pga_sigma.tif"));
        pga.transform
            .into_iter()
            .zip([109.95, 0.1, 0.0, -6.875, 0.0, -0.25])
            .for_each(|(a, b)| assert_near(a, b, 1e-9));
        pga.values.iter().zip(1..=6).for_each(|(g, tenths)| assert_near(*g, f64::from(tenths) / 10.0, 1e-7));
        assert_near(sigma.at(110.1, -7.0), 0.6, 1e-7);
    }
}

#[test]
fn the_example_has_every_node_in_its_own_cell() {
    check_nodes(&repository("fixtures/import/grid.xml"), &[("pga", 2, 0.01), ("pgv", 3, 1.0), ("mmi", 4, 1.0)]);
}

#[test]
#[ignore = "reads ../shared"]
fn real_shakemaps_have_every_node_in_its_own_cell() {
    let spectral = [("sa_0.3", 5, 0.01), ("sa_1.0", 6, 0.01), ("sa_3.0", 7, 0.01)];
    let bmkg = [("pga", 2, 0.01), ("pgv", 3, 1.0), ("mmi", 4, 1.0), ("pga_sigma", 8, 1.0)];
    check_nodes(&shared("data/bmkg-lombok-2018-grid.xml"), &[&bmkg[..], &spectral].concat());
    let usgs = [("mmi", 2, 1.0), ("pga", 3, 0.01), ("pgv", 4, 1.0)];
    check_nodes(&shared("data/usgs-shakemap4-grid.xml"), &[usgs, spectral].concat());
}

#[test]
fn an_archive_gives_its_grid_and_its_uncertainty() {
    let (desk, mut zip) = (Desk::new(), zip::ZipWriter::new(std::io::Cursor::new(Vec::new())));
    let uncertainty = grid("%g").replace("\"PGA\"", "\"URAT\"").replace("0.6", "0.3");
    for (name, text) in [("a/uncertainty.xml", uncertainty), ("a/grid.xml", grid("%g"))] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_bytes()).unwrap();
    }
    let bytes = zip.finish().unwrap().into_inner();
    desk.write("a.zip", &bytes).run("[import]\nfile = 'a.zip'\nuncertainty = 'a.zip'", "out").succeeded();
    assert_near(desk.raster("out/pga.tif").at(110.2, -7.0), 0.3, 1e-7);
    assert_near(desk.raster("out/pga_sigma.tif").at(110.2, -7.0), 0.3, 1e-7);
    desk.write("a.zip", &bytes[..bytes.len() / 2]).run("[import]\nfile = 'a.zip'", "cut").refused(&["a.zip"]);
}

#[test]
fn damaged_shakemaps_are_refused() {
    let (desk, whole) = (Desk::new(), grid("%g"));
    for (text, words) in [
        (whole[..whole.find("110.1 -07.25").unwrap()].into(), "cut off"),
        (whole.replace("110.1 -07.25 50 0.5\n", ""), "promises 6"),
        (whole.replace("110.1 -07.25", "110.0 -07.25"), "grid.xml:12"),
        (whole.replace("50 0.5", "50"), "3 values"),
        (grid("furlongs"), "furlongs"),
        (grid("g"), "cannot be 60 g"),
    ] {
        desk.write("grid.xml", text).run(JOB, "out").refused(&[words]);
    }
    desk.write("grid.xml", whole).run(&format!("measures = ['PGV']\n{JOB}"), "out").refused(&["no PGV"]);
    desk.run(&format!("{JOB}[grid]\nbounds = [120, -8, 121, -7]"), "out").refused(&["does not cover", "km"]);
}

#[test]
fn a_finer_grid_takes_the_nearest_node_or_blends_four() {
    let (desk, finer) = (Desk::new(), "[grid]\nbounds = [110, -7.25, 110.4, -7]\ncell = 0.05\n");
    desk.write("grid.xml", grid("%g")).run(&format!("{JOB}{finer}"), "near").succeeded().says(&["nodata: 15 cells"]);
    desk.run(&format!("{JOB}resample = 'bilinear'\n{finer}"), "blend").succeeded();
    assert_near(desk.raster("near/pga.tif").at(110.075, -7.075), 0.2, 1e-7);
    assert_near(desk.raster("blend/pga.tif").at(110.075, -7.075), 0.1 + 0.075 + 0.09, 1e-6);
}

#[test]
fn rasters_come_in_their_unit_and_feed_what_is_derived() {
    let desk = Desk::new();
    desk.write_raster("a.tif", Some(4326), CELLS, (4, 3), |x, _| if x < 110.1 { -1.0 } else { 100.0 });
    let job = "[intensity]\nrelation = 'wald1999'\n[import]\nrasters = { PGA = 'a.tif', 'SA(0.2)' = 'a.tif', slope = 'a.tif' }\n";
    desk.run(&format!("{job}unit = 'gal'"), "out").succeeded();
    for (layer, expected) in [("pga", 100.0 / 980.665), ("sa_0.2", 100.0 / 980.665), ("slope", 100.0), ("mmi", 5.66)] {
        let raster = desk.raster(&format!("out/{layer}.tif"));
        assert!(raster.transform == CELLS && raster.values[0].is_nan());
        assert_near(raster.values[1], expected, 1e-5);
    }
    desk.run(job, "bare").refused(&["cannot be PGA in g", "unit"]);
    desk.run(&format!("{job}unit = 'cm'"), "bare").refused(&["gal"]);
}

#[test]
fn a_unit_is_never_guessed_in_silence() {
    let (desk, job) = (Desk::new(), "[import]\nrasters = { PGA = 'a.tif' }\n");
    desk.write_raster("a.tif", Some(4326), CELLS, (4, 3), |x, _| if x < 110.1 { -9999.5 } else { 0.3 });
    desk.run(job, "out").succeeded().says(&["warning: a.tif names no unit", "negative"]);
    desk.run(&format!("{job}unit = 'gal'"), "out").succeeded().says(&["unlikely"]);
}

#[test]
fn a_raster_of_ours_that_holds_another_measure_is_doubted() {
    let desk = Desk::new();
    desk.write_raster("a.tif", Some(4326), CELLS, (4, 3), |_, _| 0.3);
    desk.run("[import]\nunit = 'g'\nrasters = { 'SA(0.2)_475y' = 'a.tif' }", "first").succeeded();
    let read_as = |name| desk.run(&format!("import.rasters.'{name}' = 'first/sa_0.2_475y.tif'"), "out").succeeded();
    for name in ["PGA", "SA(1.0)", "SA(0.2)_sigma"] {
        read_as(name).says(&["holds \"Spectral acceleration at 0.2 s, 475y\", but is read as"]);
    }
    for name in ["SA(0.2)", "SA(0.2)_old", "anything"] {
        assert!(!read_as(name).stderr.contains("warning"), "{name}");
    }
}

#[test]
fn zeros_that_may_be_nodata_are_counted() {
    let desk = Desk::new();
    desk.write_raster("a.tif", Some(4326), CELLS, (4, 3), |x, _| if x < 110.1 { 0.0 } else { 0.3 });
    desk.run("[import]\nrasters = { PGA = 'a.tif' }\nunit = 'g'", "out")
        .succeeded()
        .says(&["a.tif is zero", "3 cells"]);
}

#[test]
fn a_raster_may_be_scaled_south_up_and_on_longitudes_to_360() {
    let desk = Desk::new();
    let stored = |x: f64, y: f64| if x < 290.1 { -1.0 } else { (100.0 * (y + 8.0) + 10.0 * (x - 290.0)) as f32 };
    desk.write_raster("a.tif", Some(4326), [290.0, 0.1, 0.0, -7.3, 0.0, 0.1], (4, 3), stored);
    let scaling = "<PAMRasterBand band='1'><Offset>0.1</Offset><Scale>0.002</Scale></PAMRasterBand>";
    desk.write("a.tif.aux.xml", format!("<PAMDataset>{scaling}</PAMDataset>"));
    let job = "[grid]\nbounds = [-70, -7.3, -69.6, -7]\n[import]\nrasters = { PGA = 'a.tif' }\nunit = 'g'";
    desk.run(job, "out").succeeded();
    let pga = desk.raster("out/pga.tif");
    assert!(pga.at(-69.95, -7.05).is_nan());
    assert_near(pga.at(-69.85, -7.05), 0.1 + 0.002 * 96.5, 1e-6);
    assert_near(pga.at(-69.65, -7.25), 0.1 + 0.002 * 78.5, 1e-6);
}
