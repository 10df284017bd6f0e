//! The sites of OpenQuake jobs, and jobs in zips, against the plainer jobs that say the same. All inputs are synthetic.

use std::io::Write;

use zip::write::SimpleFileOptions;

use super::{SITES, desk, nrml, run};
use crate::support::{Desk, Ran, assert_near};

const LAYER: &str = "pga_475y";

fn values(desk: &Desk, out: &str) -> Vec<f64> {
    desk.table(&format!("{out}/locations.csv")).iter().map(|row| row.number(LAYER)).collect()
}

#[track_caller]
fn assert_values(desk: &Desk, out: &str, right: &[f64]) {
    assert_eq!(values(desk, out).len(), right.len());
    values(desk, out).iter().zip(right).for_each(|(got, right)| assert_near(*got, *right, 1e-3 * right));
}

#[test]
fn several_site_models_are_one() {
    let desk = desk("site_model_file = a.csv b.csv");
    let grid = "110,-7.8,300,400\n110.1,-7.8,400,300\n110,-7.7,500,200\n110.1,-7.7,600,100\n";
    desk.write("a.csv", format!("lon,lat,vs30,z1pt0\n{grid}"))
        .write("b.csv", "z1pt0,vs30,lat,lon\n900,200,-7.93,110.33\n");
    desk.write("whole.csv", format!("lon,lat,vs30,z1pt0\n{grid}110.33,-7.93,200,900\n"));
    run(&desk, "whole", &["site_model_file=whole.csv"]).succeeded();
    run(&desk, "out", &[]).succeeded();
    assert_values(&desk, "out", &values(&desk, "whole"));
    assert_eq!(desk.table("out/locations.csv")[4].number("z1pt0"), 900.0);
    assert_eq!(desk.table("out/curves.csv").pop().unwrap().0["name"], "5");
    // The first is a grid by itself.
    assert_eq!(desk.raster("out/vs30.tif").values, [500.0, 600.0, 300.0, 400.0]);

    desk.write("b.xml", nrml(r#"<siteModel><site lon="110.33" lat="-7.93" vs30="200" z1pt0="900"/></siteModel>"#));
    run(&desk, "out", &["site_model_file=a.csv b.xml", "sites=110.34 -7.93"]).succeeded();
    run(&desk, "whole", &["site_model_file=whole.csv", "sites=110.34 -7.93"]).succeeded();
    assert_values(&desk, "out", &values(&desk, "whole"));

    run(desk.write("b.csv", "lon,lat,vs30\n110.33,-7.93,200\n"), "out", &[])
        .refused(&["only one has the column `z1pt0`"]);
    run(desk.write("b.csv", "lon,lat,vs30,z1pt0\n110.33,-7.93,200,-5\n"), "out", &[]).refused(&["b.csv:2"]);
}

#[test]
fn override_vs30_takes_the_place_of_the_soil_and_of_its_basin() {
    let desk = desk("site_model_file = a.csv");
    let on = |vs30: f64| {
        let sets = ["site_model_file=", SITES, "reference_depth_to_1pt0km_per_sec=", "site.basin=california"];
        run(&desk, "twin", &[&sets[..], &[&format!("reference_vs30_value={vs30}")]].concat()).succeeded();
        values(&desk, "twin")
    };
    let (soft, middle, hard) = (on(200.0), on(300.0), on(800.0));
    desk.write("a.csv", "site_id,lon,lat,vs30,z1pt0\n0,110.1,-7.7,300,5\n1,110.33,-7.9,-999,5\n");
    run(&desk, "out", &["override_vs30=200", "mosaic_model=IDN"]).succeeded().says(&["as in California"]);
    assert_values(&desk, "out", &soft);
    run(&desk, "out", &["override_vs30=200 800"]).succeeded();
    assert_values(&desk, "out", &[middle[0], soft[1], hard[1]]);
    assert_eq!(desk.table("out/curves.csv").pop().unwrap().0["name"], "1:800");
    run(&desk, "out", &["override_vs30=200 800", "sites=110.1 -7.7"]).succeeded();
    assert_values(&desk, "out", &[soft[0], hard[0]]);
    run(&desk, "out", &["override_vs30=200 800", SITES, "grid.cell=0.1"]).refused(&["for a map", "not a site model's"]);
}

#[test]
fn a_site_class_in_a_list_of_sites_is_no_vs30() {
    let desk = desk(SITES);
    run(&desk, "twin", &[]).succeeded();
    desk.write("a.csv", "lon,lat,siteclass\n110.1,-7.7,E\n110.33,-7.9,B\n");
    run(&desk, "out", &["sites=", "site_model_file=a.csv"]).succeeded();
    assert_values(&desk, "out", &values(&desk, "twin"));
}

#[test]
fn a_job_needs_a_vs30_only_if_a_model_does() {
    let desk = desk(SITES);
    run(&desk, "out", &["reference_vs30_value="]).refused(&["no `reference_vs30_value`"]);
    run(&desk, "twin", &["gsim=ToroEtAl2002"]).succeeded();
    run(&desk, "out", &["gsim=ToroEtAl2002", "reference_vs30_value="]).succeeded();
    assert_values(&desk, "out", &values(&desk, "twin"));
}

#[test]
fn sites_near_the_ground_are_put_on_it_with_a_warning() {
    let desk = desk(SITES);
    run(&desk, "twin", &[]).succeeded();
    run(&desk, "out", &["sites=110.1 -7.7 -0.005, 110.33 -7.9"]).succeeded().says(&["warning", "up to 0.005 km"]);
    assert_values(&desk, "out", &values(&desk, "twin"));
    desk.write("a.csv", "110.1,-7.7\n110.33,-7.9,0.1\n");
    run(&desk, "out", &["sites=", "sites_csv=a.csv"]).refused(&["a depth or a height of more than 0.01 km (a.csv:2)"]);
}

#[test]
fn sites_and_measures_may_come_from_the_files_of_risk() {
    let desk = desk(SITES);
    run(&desk, "twin", &[]).succeeded();
    let exposure = |content: &str| nrml(&format!("<exposureModel>{content}</exposureModel>"));
    let fields = r#"<exposureFields><field input="P" oq="lon"/><field input="Q" oq="lat"/></exposureFields>"#;
    std::fs::create_dir(desk.path("risk")).unwrap();
    desk.write("risk/tabled.xml", exposure(&format!("{fields}<assets> assets.csv </assets>")));
    desk.write("risk/assets.csv", "id,P,Q,vs30\na,110.1,-7.7,180\nb,110.33,-7.9,180\n");
    let asset = |lon: f64, lat: f64| format!(r#"<asset><location lon="{lon}" lat="{lat}"/></asset>"#);
    desk.write(
        "listed.xml",
        exposure(&format!("<assets>{}{}</assets>", asset(110.1, -7.7).repeat(2), asset(110.33, -7.9))),
    );
    pack(&desk, "risk.zip", &[("exposure.xml", "risk/tabled.xml"), ("assets.csv", "risk/assets.csv")]);
    for file in ["risk/tabled.xml", "listed.xml", "risk.zip"] {
        run(&desk, "out", &["sites=", &format!("exposure_file={file}")]).succeeded().says(&["places of its assets"]);
        assert_values(&desk, "out", &values(&desk, "twin"));
    }
    run(desk.write("listed.xml", exposure("<assets/>")), "out", &["sites=", "exposure_file=listed.xml"])
        .refused(&["is empty"]);

    let function = |imt: &str| format!(r#"<fragilityFunction><imls imt="{imt}"/></fragilityFunction>"#);
    desk.write(
        "curves.xml",
        nrml(&format!("<fragilityModel>{}</fragilityModel>", ["SA(1.0)", "PGA", "PGA"].map(function).concat())),
    );
    run(&desk, "out", &["intensity_measure_types_and_levels=", "structural_fragility_file=curves.xml"])
        .succeeded()
        .says(&["damage or loss: PGA, SA(1.0)"]);
    assert_values(&desk, "out", &values(&desk, "twin"));
}

#[test]
fn looser_spellings_of_a_job_run_with_a_warning() {
    let desk = desk(SITES);
    run(&desk, "twin", &["intensity_measure_types=PGA, SA(0.25)"]).succeeded();
    run(&desk, "out", &["intensity_measure_types=PGA, SA(0.25", "calculation_mode=preclassical"])
        .succeeded()
        .says(&["no closing bracket", "taken as classical"]);
    assert_eq!(desk.read("out/locations.csv"), desk.read("twin/locations.csv"));
    run(&desk, "out", &["width_of_mfd_bin=2"]).succeeded();
    run(&desk, "out", &["width_of_mfd_bin=4"]).refused(&["from 0.0001 to 3"]);
}

fn zip_of(desk: &Desk, name: &str, files: &[(&str, Vec<u8>)]) {
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path(name)).unwrap());
    for (inside, bytes) in files {
        zip.start_file(*inside, SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap();
}

/// Each file's name in the zip, and on the desk.
fn pack(desk: &Desk, name: &str, files: &[(&str, &str)]) {
    let read = |own: &str| std::fs::read(desk.path(own)).unwrap();
    zip_of(desk, name, &files.iter().map(|(inside, own)| (*inside, read(own))).collect::<Vec<_>>());
}

/// With a temporary folder of its own, which must be empty afterwards.
#[track_caller]
fn tidily(desk: &Desk, args: &[&str]) -> Ran {
    let scratch = desk.path("scratch");
    std::fs::create_dir_all(&scratch).unwrap();
    let ran: Ran = desk.command(args).env("TMPDIR", &scratch).env("TMP", &scratch).output().unwrap().into();
    assert_eq!(std::fs::read_dir(&scratch).unwrap().count(), 0);
    assert!(!ran.stderr.contains("scratch"), "{}", ran.stderr);
    ran
}

#[test]
fn a_zip_is_run_checked_converted_and_merged_as_its_folder_is() {
    let desk = desk("sites_csv = ../sites.txt");
    desk.write("sites.txt", "lon,lat\n110.1,-7.7\n110.33,-7.9\n");
    run(&desk, "twin", &["sites_csv=sites.txt"]).succeeded();
    pack(&desk, "sources.zip", &[("ssmLT.xml", "tree.xml"), ("sources.xml", "sources.xml")]);
    desk.write("job.ini", desk.read("job.ini").replace("tree.xml", "sources.zip"));
    let files = [("m/in/job.ini", "job.ini"), ("m/in/models.xml", "models.xml"), ("m\\in\\sources.zip", "sources.zip")];
    pack(
        &desk,
        "java.zip",
        &[&files[..], &[("m/sites.txt", "sites.txt"), ("__MACOSX/m/._job.ini", "tree.xml")]].concat(),
    );
    ["job.ini", "models.xml", "sources.zip", "sources.xml", "tree.xml", "sites.txt"]
        .iter()
        .for_each(|name| std::fs::remove_file(desk.path(name)).unwrap());

    tidily(&desk, &["check", "java.zip"]).succeeded();
    tidily(&desk, &["run", "java.zip", "--only", "rasters"]).succeeded();
    assert_eq!(desk.read("out/java/locations.csv"), desk.read("twin/locations.csv"));
    let record = desk.read("out/java/run.json");
    assert!(record.contains("\"sources.zip/sources.xml\"") && !record.contains("scratch"), "{record}");

    tidily(&desk, &["convert", "java.zip", "-o", "new"]).succeeded();
    desk.isoseis(&["run", "new/job.toml", "-o", "converted", "--only", "rasters"]).succeeded();
    assert_values(&desk, "converted", &values(&desk, "twin"));

    let map = ["java.zip", "-o", "parts", "--only", "rasters", "--set", "grid.cell=0.1"];
    tidily(&desk, &[&["run", "--part", "1/1"], &map[..]].concat()).succeeded();
    tidily(&desk, &[&["merge"], &map[..]].concat()).succeeded();
    tidily(&desk, &["check", "java.zip", "--set", "sites_csv=none.csv"]).refused(&["there is no file java.zip"]);
}

#[test]
fn of_several_jobs_in_a_zip_the_usual_one_is_taken() {
    let desk = desk(SITES);
    desk.write("risk.ini", "[general]\ncalculation_mode = classical_risk\n");
    let with = |jobs: &[(&str, &str)], path: &str| {
        pack(&desk, "a.zip", &[jobs, &["tree.xml", "sources.xml", "models.xml"].map(|own| (own, own))].concat());
        tidily(&desk, &["check", path])
    };
    with(&[("mine.ini", "job.ini"), ("desktop.ini", "risk.ini")], "a.zip").succeeded();
    with(&[("job.ini", "job.ini"), ("a/job.ini", "risk.ini")], "a.zip").succeeded().says(&["job.ini is taken"]);
    with(&[("job_hazard.ini", "job.ini"), ("job_risk.ini", "risk.ini")], "a.zip")
        .succeeded()
        .says(&["a.zip/job_risk.ini"]);
    let two = [("rock.ini", "job.ini"), ("soil.ini", "risk.ini")];
    with(&two, "a.zip").refused(&["several jobs: rock.ini, soil.ini", "a.zip/rock.ini"]);
    with(&two, "a.zip/rock.ini").succeeded();
    with(&two, "a.zip/soil.ini").refused(&["classical_risk", "soil.ini:2"]);
    with(&two, "a.zip/sand.ini").refused(&["has no sand.ini"]);
    with(&[], "a.zip").refused(&["holds no job"]);
    pack(
        &desk,
        "sources.zip",
        &[
            ("a.xml", "tree.xml"),
            ("sources.xml", "sources.xml"),
            ("b/ssmLT.xml", "tree.xml"),
            ("c/ssmLT.xml", "tree.xml"),
        ],
    );
    run(&desk, "out", &["source_model_logic_tree_file=sources.zip"]).refused(&["no single ssmLT.xml"]);
}

#[test]
fn a_zip_cannot_write_outside_its_folder_or_fill_the_disk() {
    let desk = Desk::new();
    let check = || tidily(&desk, &["check", "a.zip"]);
    let beside = desk.path("escaped.ini").display().to_string();
    for name in
        ["../../../escaped.ini", "a/../../../../escaped.ini", "..\\..\\..\\escaped.ini", "C:/escaped.ini", &beside]
    {
        zip_of(&desk, "a.zip", &[(name, b"[general]".into())]);
        check().refused(&["leads out of it"]);
        assert!(!desk.path("escaped.ini").exists());
    }
    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("a.zip")).unwrap());
    zip.add_symlink("job.ini", &beside, SimpleFileOptions::default()).unwrap();
    zip.finish().unwrap();
    check().refused(&["is a link"]);
    zip_of(&desk, "a.zip", &[("job.ini", Vec::new()), ("./job.ini", Vec::new())]);
    check().refused(&["cannot be unpacked"]);

    let mut zip = zip::ZipWriter::new(std::fs::File::create(desk.path("a.zip")).unwrap());
    zip.start_file("0", SimpleFileOptions::default()).unwrap();
    zip.write_all(&vec![0; 1_000_000]).unwrap();
    (1..101).for_each(|copy| zip.shallow_copy_file("0", &copy.to_string()).unwrap());
    zip.finish().unwrap();
    check().refused(&["more than 100 MB"]);
    desk.write("a.zip", &std::fs::read(desk.path("a.zip")).unwrap()[..500]);
    check().refused(&["cannot read a.zip"]);
}
