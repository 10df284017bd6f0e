//! `[layers]`.

use crate::support::*;

const JOB: &str = "measures = [\"PGA\", \"SA(0.2)\"]\n[grid]\nbounds = [110.2, -8.2, 110.7, -7.7]\ncell = 0.05\n\
    [models]\ncrust = \"BooreEtAl2014\"\n[scenario]\nmagnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\n";

#[test]
fn a_formula_reads_other_layers_the_soil_and_the_formulas_above_it_and_has_every_product() {
    let (desk, layers) = (
        Desk::new(),
        r#"
        [site]
        vs30 = 250
        [layers]
        Ratio = "SA_0.2 / pga * (vs30 < 360)"
        in_gal = { formula = "980.665 * pga * ratio / ratio", unit = "gal", title = "<PGA> & more" }"#,
    );
    desk.write("job.toml", format!("{JOB}{layers}")).isoseis(&["run", "job.toml", "-o", "out"]).succeeded();
    let [pga, sa, ratio, gal] =
        ["pga", "sa_0.2", "ratio", "in_gal"].map(|name| desk.raster(&format!("out/{name}.tif")).values);
    for cell in 0..pga.len() {
        assert_near(ratio[cell], sa[cell] / pga[cell], 1e-5);
        assert_near(gal[cell], 980.665 * pga[cell], 1e-3);
    }
    let files = desk.files("out");
    [".qml", ".png", "_contours.shp", "_classes.shp", "_areas.csv"]
        .iter()
        .for_each(|end| assert!(files.contains_key(&format!("in_gal{end}")), "{end}"));
    assert!(desk.read("out/report.html").contains("&lt;PGA&gt; &amp; more (gal)"));
}

#[test]
fn cells_without_a_finite_value_are_empty_and_counted() {
    let desk = Desk::new();
    let ran = desk
        .run(&format!("{JOB}[layers]\nlog = \"ln(pga - 0.1)\"\nagain = \"2 + 1 / (pga > 0.1)\""), "out")
        .succeeded();
    let low = desk.raster("out/pga.tif").values.into_iter().filter(|pga| *pga < 0.1).count();
    for name in ["log", "again"] {
        assert_eq!(desk.raster(&format!("out/{name}.tif")).values.into_iter().filter(|own| own.is_nan()).count(), low);
    }
    ran.says(&[&format!("`log` gives no finite number, so the result is nodata: {low} cells")]);
}

#[test]
fn wrong_names_are_refused() {
    for (line, words) in [
        ("x = \"pgaa * 2\"", "did you mean `pga`"),
        ("x = \"y\"\ny = \"pga\"", "`y` in the formula is unknown"),
        ("pga = \"sa_0.2\"", "two layers would be named `pga`"),
        ("\"../x\" = \"pga\"", "cannot be named"),
        ("nul = \"pga\"", "cannot be named"),
        ("pga_contours = \"pga\"", "cannot be named"),
        ("x = \"pga * vs30\"", "needs one Vs30"),
    ] {
        Desk::new().run(&format!("{JOB}[layers]\n{line}"), "out").refused(&[words, "job.toml:"]);
    }
}
