//! Kriging under `[interpolation]`. Its arithmetic is tested in the core.

use serde_json::Value;

use crate::support::*;

fn job(interpolation: &str) -> String {
    let file = repository("fixtures/microzonation/microtremor.csv");
    format!("[points]\nfile = '{file}'\nvalue = \"f0\"\n[grid]\ncell = 0.004\n[interpolation]\n{interpolation}\n")
}

fn fitted(desk: &Desk, out: &str) -> Value {
    serde_json::from_str::<Value>(&desk.read(&format!("{out}/run.json"))).unwrap()["fitted"].take()
}

#[test]
fn the_report_has_the_variogram_and_says_which_method_serves_better() {
    let desk = Desk::new();
    for (method, words) in [("kriging", "so kriging serves better"), ("idw", "so kriging would serve better")] {
        desk.write("job.toml", job(&format!("method = \"{method}\"")));
        desk.isoseis(&["run", "job.toml", "-o", method, "--only", "rasters,report"]).succeeded();
        let report = desk.read(&format!("{method}/report.html"));
        assert!(report.contains(words) && report.contains("Semivariance") == (method == "kriging"));
        assert_eq!(desk.path(&format!("{method}/f0_error.tif")).exists(), method == "kriging");
    }
    let rmse = |out: &str, method: &str| fitted(&desk, out)[method]["leave_one_out"]["rmse"].as_f64().unwrap();
    assert_eq!(rmse("idw", "f0_kriging"), rmse("kriging", "f0_kriging"));
    assert!(rmse("kriging", "f0_kriging") < rmse("kriging", "f0_idw"));

    desk.run(&job("method = \"auto\""), "auto").succeeded();
    let variogram = toml::Value::try_from(&fitted(&desk, "kriging")["f0_kriging"]["variogram"]).unwrap();
    desk.run(&job(&format!("method = \"kriging\"\nneighbours = \"all\"\nvariogram = {variogram}")), "given")
        .succeeded();
    for (out, layer) in [("auto", "f0"), ("given", "f0"), ("given", "f0_error")] {
        desk.raster(&format!("{out}/{layer}.tif")).assert_like(&desk.raster(&format!("kriging/{layer}.tif")), 1e-6);
    }
}

#[test]
fn the_files_are_the_same_on_any_number_of_threads() {
    let desk = Desk::new();
    desk.write("job.toml", job("method = \"kriging\"\nneighbours = 16\nradius = 3").replace("0.004", "0.0005"));
    for threads in ["1", "3"] {
        desk.isoseis(&["run", "job.toml", "-o", threads, "--only", "rasters", "--threads", threads]).succeeded();
    }
    desk.assert_same_files("1", "3");
}

#[test]
fn a_survey_and_vs30_points_are_kriged_too() {
    let (desk, set) = (
        Desk::new(),
        ["--set", "interpolation.method=kriging", "--set", "grid.cell=0.01", "--set", "output.layout=flat"],
    );
    for (name, layers) in [("survey", ["mmi_error", "pga"]), ("microzonation", ["vs30_error", "a0_error"])] {
        desk.isoseis(
            &[&["run", &repository(&format!("configs/{name}.toml")), "-o", name, "--only", "rasters"], &set[..]]
                .concat(),
        )
        .succeeded();
        for layer in layers {
            assert!(desk.raster(&format!("{name}/{layer}.tif")).values.iter().all(|own| *own > 0.0), "{layer}");
        }
    }
}

#[test]
fn shaking_is_never_kriged_below_zero() {
    let desk = Desk::new();
    desk.write("pga.csv", "lon,lat,pga (g)\n110.1,-7.9,0.9\n110.11,-7.9,0.02\n110.2,-7.9,0.02\n110.2,-7.95,0.03\n");
    let job = "[points]\nfile = \"pga.csv\"\n[interpolation]\nmethod = \"kriging\"\n\
        variogram = { model = \"gaussian\", range = 10, sill = 0.1 }";
    desk.run(job, "out").succeeded().says(&["is held within what it can be"]);
    assert_near(desk.raster("out/pga.tif").values.into_iter().fold(1.0, f64::min), 0.01, 1e-6);
    desk.run(&job.replace("0.1 }", "90000 }"), "out").succeeded().says(&["the sill is 90000"]);
    desk.run(job.split("variogram").next().unwrap(), "out").refused(&["too few to show a variogram: 4"]);
    desk.run(&job.replace("kriging", "idw"), "out").refused(&["a variogram is for kriging"]);
    desk.run(&job.replace("0.1 }", "0.1, nugget = 1 }"), "out").refused(&["from zero to the sill"]);
}
