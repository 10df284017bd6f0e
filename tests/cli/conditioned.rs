//! `observations` in `[scenario]`.

use crate::support::{Desk, assert_near};

/// The centre of a cell.
const HERE: (f64, f64) = (110.355, -7.805);

fn job(measures: &str, models: &str, more: &str) -> String {
    format!(
        "measures = {measures}\n[grid]\nbounds = [110, -8.2, 110.8, -7.6]\ncell = 0.01\n[site]\nvs30 = 400\n\
         [models]\ncrust = {models}\n[scenario]\nmagnitude = 6.3\nlon = 110.46\nlat = -7.96\ndepth = 12\n{more}\n"
    )
}

fn pga_job(more: &str) -> String {
    job("['PGA']", "'BooreEtAl2014'", &format!("observations = 'seen.csv'\n{more}"))
}

/// PGA and its sigma.
fn here(desk: &Desk, out: &str) -> [f64; 2] {
    ["pga", "pga_sigma"].map(|layer| desk.raster(&format!("{out}/{layer}.tif")).at(HERE.0, HERE.1))
}

#[test]
#[ignore = "reads ../shared"]
fn laquila_agrees_with_the_reference() {
    Desk::new().check_case("laquila-conditioned", 1.0, 5.0);
}

#[test]
fn a_recording_is_met_by_any_models_in_any_unit() {
    let desk = Desk::new();
    for (models, header, value, more) in [
        ("'BooreEtAl2014'", "pga", "0.3", ""),
        ("'BooreEtAl2014'", "PGA (gal)", "294.1995", ""),
        ("['BooreEtAl2014', 'AkkarEtAlRjb2014']", "PGA_VALUE", "30", "unit = '%g'"),
        ("['BooreEtAl2014', 'SadighEtAl1997']", "X1", "-1.2039728", "unit = 'ln(g)'\ncolumns = { pga = 'X1' }"),
    ] {
        desk.write("seen.csv", format!("lon,lat,{header}\n110.355,-7.805,{value}\n"));
        let ran = desk.run(&job("['PGA']", models, &format!("observations = 'seen.csv'\n{more}")), "out").succeeded();
        assert_eq!(ran.stderr.contains("only a total sigma"), models.contains("Sadigh"));
        assert_near(here(&desk, "out")[0], 0.3, 1e-4);
        assert_near(here(&desk, "out")[1], 0.0, 3e-3);
    }
}

#[test]
fn a_stations_own_vs30_wins() {
    let desk = Desk::new();
    desk.write("seen.csv", "lon,lat,vs30,pga\n110.355,-7.805,1100,0.2\n110.7,-7.7,,0.1\n110.1,-7.7,-999,0.1\n")
        .run(&pga_job(""), "out")
        .succeeded()
        .says(&["(-999) in `vs30` are taken as missing: 1", "`pga` names no unit"]);
    let rows = desk.table("out/residuals.csv");
    assert_eq!([0, 1, 2].map(|row| rows[row].number("vs30")), [1100.0, 400.0, 400.0]);
    assert!(here(&desk, "out")[0] > 0.25, "softer ground than the station's shakes more");
}

#[test]
fn an_intensity_counts_for_less_than_a_recording() {
    let desk = Desk::new();
    desk.run(&job("['PGA']", "'BooreEtAl2014'", ""), "plain").succeeded();
    desk.write("seen.csv", "lon,lat,mmi,mmi_stddev\n110.355,-7.805,VIII,0.4\n").run(&pga_job(""), "out").succeeded();
    let ([prior, sigma], [pga, left]) = (here(&desk, "plain"), here(&desk, "out"));
    let (converted, own) = (10f64.powf(9.6 / 3.7) / 980.665, 0.66f64.hypot(0.4) * std::f64::consts::LN_10 / 3.7);
    let gain = sigma * sigma / (sigma * sigma + own * own);
    assert_near(pga, prior * (converted / prior).powf(gain), 1e-4);
    assert_near(left, sigma * (1.0 - gain).sqrt(), 1e-4);
}

#[test]
fn a_model_of_intensity_takes_intensities_as_they_are() {
    let desk = Desk::new();
    desk.write("seen.csv", "lon,lat,mmi,mmi_sigma\n110.355,-7.805,8,0\n");
    desk.run(&job("['MMI']", "'AllenEtAl2012'", "observations = 'seen.csv'"), "out").succeeded();
    assert_near(desk.raster("out/mmi.tif").at(HERE.0, HERE.1), 8.0, 1e-3);
    desk.run(&job("['MMI']", "'Wijaya2009'", "observations = 'seen.csv'"), "none").refused(&["no sigma"]);
}

#[test]
fn outliers_are_flagged_and_dropped_only_when_asked() {
    let desk = Desk::new();
    let ordinary: String = (0..8).map(|i| format!("S{i},110.{},-7.7,0.08\n", 10 + 9 * i)).collect();
    desk.write("seen.csv", format!("name,lon,lat,pga\nWILD,110.355,-7.805,0.001\n{ordinary}"));
    desk.run(&pga_job(""), "kept").succeeded().says(&["used all the same: 1 (WILD)"]);
    desk.run(&pga_job("outliers = 'drop'"), "dropped").succeeded().says(&["dropped: 1 (WILD)"]);
    assert_near(here(&desk, "kept")[0], 0.001, 1e-5);
    desk.write("seen.csv", format!("name,lon,lat,pga\n{ordinary}")).run(&pga_job(""), "clean").succeeded();
    desk.raster("dropped/pga.tif").assert_like(&desk.raster("clean/pga.tif"), 1e-6);
    let (wild, summary) = (&desk.table("kept/residuals.csv")[0], &desk.table("clean/conditioning.csv")[0]);
    assert_near(wild.number("leave_one_out"), here(&desk, "clean")[0], 1e-4);
    assert!(summary.number("rmse_leave_one_out") < summary.number("rmse_unconditioned"));
}

#[test]
fn a_station_list_gives_the_map_of_the_same_table() {
    let desk = Desk::new();
    let channel = |name, pga| {
        format!(
            r#"{{"name": "{name}", "amplitudes": [{{"name": "pga", "value": {pga}, "units": "%g", "flag": "0"}}]}}"#
        )
    };
    let channels = [channel("HNE", 10), channel("HNN", 40), channel("HNZ", 5)].join(",");
    let list = format!(
        r#"{{"type": "FeatureCollection", "features": [
        {{"geometry": {{"coordinates": [110.355, -7.805]}}, "properties": {{"station_type": "seismic", "channels": [{channels}]}}}},
        {{"geometry": {{"coordinates": [110.6, -7.7]}}, "properties": {{"station_type": "macroseismic", "intensity": 6}}}}]}}"#
    );
    let both = job("['PGA', 'SA(1.0)']", "'BooreEtAl2014'", "observations = 'stationlist.json'");
    desk.write("stationlist.json", &list).run(&both, "list").succeeded().says(&["nothing was observed of SA(1.0)"]);
    desk.write("seen.csv", "lon,lat,pga,mmi\n110.355,-7.805,0.2,\n110.6,-7.7,,VI\n")
        .run(&pga_job(""), "table")
        .succeeded();
    desk.raster("list/pga.tif").assert_like(&desk.raster("table/pga.tif"), 1e-6);
    desk.write("stationlist.json", &list[..300]).run(&both, "cut").refused(&["cut off"]);
}

#[test]
fn observations_that_cannot_be_right_are_refused() {
    let desk = Desk::new();
    for (table, words) in [
        ("lon,lat,pga\n110.3,-7.8,250\n", "unit"),
        ("lon,lat,pga\n110.3,-7.8,-0.2\n", "seen.csv:2"),
        ("lon,lat,pga\n110.3,7.8,0.2\n", "km from the epicentre"),
        ("lon,lat,pga\n110.3,-7.8,null\n", "no usable observation"),
        ("lon,lat,SA(0.3)_VALUE\n110.3,-7.8,0.2\n", "no observation is of PGA"),
        ("lon,lat,height\n110.3,-7.8,2\n", "no column of shaking"),
    ] {
        desk.write("seen.csv", table).run(&pga_job(""), "out").refused(&[words]);
    }
    desk.write("seen.csv", "lon,lat,pga\n110.3,-7.8,0.001\n")
        .run(&pga_job(""), "out")
        .succeeded()
        .says(&["check their unit"]);
}
