//! Vs30, faults, slabs and population.

use super::stand_in::{Reply, StandIn};
use super::world;
use crate::support::{Desk, assert_near, shared};

const VS30: &str = "fetch vs30 --bounds 110.205,-8,110.6,-7.6 -o vs30.tif";

#[test]
fn each_kind_is_cut_to_the_bounds_with_its_credit_and_is_downloaded_once() {
    let (desk, server) = (Desk::new(), world::services());
    server.isoseis(&desk, VS30).succeeded();
    let soil = desk.raster("vs30.tif");
    assert_eq!(soil.size, (40, 40));
    assert_near(soil.at(110.455, -7.705), world::vs30(110.455, -7.705).into(), 1e-3);
    server.isoseis(&desk, "fetch vs30 --bounds 109,-8,110,-7 -o other.tif").succeeded().says(&["fetched before"]);
    assert_eq!(server.asked().len(), 1);

    server.isoseis(&desk, "fetch population --bounds 108.9,-7.1,109.1,-7 -o people.tif").succeeded();
    assert_eq!(desk.raster("people.tif").values.iter().filter(|own| !own.is_nan()).sum::<f64>(), 100.0 * 500.0);
    server.isoseis(&desk, "fetch population --bounds 10,5,11,6 -o none.tif").refused(&["--country"]);

    server.isoseis(&desk, "fetch slabs --bounds 108,-11,112,-6 -o slabs").succeeded();
    assert_near(desk.raster("slabs/slabs.tif").at(110.0, -8.0), world::depth_km(-8.0), 0.01);

    assert!(
        server
            .isoseis(&desk, "fetch faults --bounds 110.5,-8,112,-7 -o faults.gpkg")
            .succeeded()
            .stdout
            .contains("faults: 2")
    );
    for (file, words) in
        [("vs30.tif", "Heath"), ("people.tif", "CC BY 4.0"), ("slabs/slabs.tif", "Slab2"), ("faults.gpkg", "PuSGeN")]
    {
        assert!(desk.read(&format!("{file}.source.txt")).contains(words), "{file}");
    }
    assert!(!desk.path("none.tif").exists());
}

#[test]
fn a_download_goes_on_where_it_was_cut_even_in_a_later_command_but_not_if_the_file_has_changed() {
    for (later, tag) in [(world::raster(world::vs30), "\"1\""), (world::raster(|_, _| 333.0), "\"2\"")] {
        let (desk, first, whole) = (Desk::new(), world::raster(world::vs30), later.clone());
        let server = StandIn::new(move |request, before| match before {
            0 | 1 => Reply { cut: Some(50_000), ..Reply::of_file(request, &first, "\"1\"") },
            2 => Reply::busy(),
            _ => Reply::of_file(request, &later, tag),
        });
        assert_eq!(server.isoseis(&desk, &format!("{VS30} --retries 0")).status, Some(1));
        assert!(desk.files("").is_empty());
        server.isoseis(&desk, VS30).succeeded();
        assert_eq!(server.asked()[3].headers["range"], "bytes=100000-");
        assert!(desk.files("cache").values().any(|own| *own == whole));
    }
}

#[test]
fn a_file_that_is_cut_off_or_is_something_else_is_neither_written_nor_kept() {
    let soil = world::raster(world::vs30);
    let replies = [
        (soil[..soil.len() / 2].to_vec(), "damaged"),
        (b"<!DOCTYPE html>Sign in".into(), "Sign in"),
        (Vec::new(), "empty"),
        (br#"{"error":{"code":500}}"#.into(), "not what was asked for"),
    ];
    for (body, words) in replies {
        let (desk, server) =
            (Desk::new(), StandIn::new(move |_, _| Reply { has_length: false, ..Reply::new(200, &body[..]) }));
        for (kind, file) in [("vs30", "a.tif"), ("slabs", "a.tif"), ("faults", "a.geojson"), ("population", "a.tif")] {
            let ran = server.isoseis(&desk, &format!("fetch {kind} --bounds 110,-8,111,-7 -o {file} --retries 0"));
            assert_eq!(ran.says(&[words]).status, Some(1), "{kind}");
        }
        assert!(desk.files("").is_empty() && desk.files("cache").values().all(Vec::is_empty));
    }
}

#[test]
fn a_downloaded_file_cannot_have_gdal_ask_for_more() {
    let (desk, other) = (Desk::new(), world::services());
    let vrt = format!(
        r#"<VRTDataset rasterXSize="9" rasterYSize="9"><GeoTransform>110,0.1,0,-7,0,-0.1</GeoTransform><VRTRasterBand dataType="Float32" band="1"><SimpleSource><SourceFilename>/vsicurl/{}/a.tif</SourceFilename></SimpleSource></VRTRasterBand></VRTDataset>"#,
        other.url
    );
    assert_ne!(StandIn::new(move |_, _| Reply::new(200, &vrt[..])).isoseis(&desk, VS30).status, Some(0));
    assert!(other.asked().is_empty());
}

#[test]
#[ignore = "reads ../shared"]
fn usgss_own_netcdf_grid_is_cut_with_its_cells_as_they_are() {
    let (desk, grid) = (Desk::new(), std::fs::read(shared("data/taiwan-vs30.grd")).unwrap());
    desk.write("whole.grd", &grid);
    let server = StandIn::new(move |request, _| Reply::of_file(request, &grid, "\"1\""));
    server
        .isoseis(&desk, &format!("fetch vs30 --bounds 120.5,23,121,24 -o cut.tif --url {}/any.grd", server.url))
        .succeeded();
    for (lon, lat) in [(120.5021, 23.0021), (120.7771, 23.5113), (120.9981, 23.9981)] {
        assert_eq!(desk.raster("cut.tif").at(lon, lat), desk.raster("whole.grd").at(lon, lat));
    }
}
