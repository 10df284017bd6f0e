//! OpenQuake jobs, against the TOML jobs that say the same.

mod changes;
mod disaggregation;
mod distances;
mod distributions;
mod layout;
mod paths;
mod published;
mod ruptures;
mod scenarios;
mod shortcuts;
mod sites;

use crate::support::{Desk, Ran, assert_near, shared};

const INI: &str = "[general]
description = Two sources
calculation_mode = classical
random_seed = 23
[site]
reference_vs30_value = 400
reference_vs30_type = measured
reference_depth_to_1pt0km_per_sec = 100
[calculation]
source_model_logic_tree_file = tree.xml
gsim_logic_tree_file = models.xml
width_of_mfd_bin = 0.5
investigation_time = 50
poes = 0.1 0.02
intensity_measure_types_and_levels = {
  \"PGA\": logscale(0.000001, 10, 8)}
truncation_level = 2
maximum_distance = {'Active Shallow Crust': 100, 'default': [(5, 50), (8, 200)]}
";
const REGION: &str = "region = 110 -8, 110.4 -8, 110.4 -7.6, 110 -7.6\nregion_grid_spacing = 11.1194927";
const SITES: &str = "sites = 110.1 -7.7, 110.33 -7.9";
const TWIN: &str = "[grid]
bounds = [109.95, -8, 110.4, -7.55]
cell = 0.1
[site]
vs30 = 400
measured = true
z1pt0 = 100
[models]
crust = { ChiouYoungs2014 = 0.7, BooreAtkinson2008 = 0.3 }
other = { \"Stable Crust\" = \"ToroEtAl2002\" }
[hazard]
sources = [\"sources.geojson\"]
return_periods = [474.561, 2474.916]
truncation = 2
magnitude_step = 0.5
max_distance = { crust = 100, default = [[5, 50], [8, 200]] }
";
const LAYER: &str = r#"{"type": "FeatureCollection", "features": [
{"type": "Feature", "geometry": {"type": "LineString", "coordinates": [[110, -7.9], [110.3, -7.7]]},
 "properties": {"region": "crust", "a": 3, "b": 1, "mmin": 5, "mmax": 7, "dip": 45, "rake": 90, "top": 2, "bottom": 15,
 "aspect": 2, "scaling": "Leonard2014_Interplate"}},
{"type": "Feature", "geometry": {"type": "Polygon", "coordinates": [[[110.3, -8], [110.5, -8], [110.5, -7.8], [110.3, -8]]]},
 "properties": {"region": "Stable Crust", "mfd": "table", "magnitudes": "5.5 6.2", "rates": "1e-2 0.002", "dip": 60,
 "rake": -90, "strike": 30, "top": 2, "bottom": 15, "depths": "5 10", "aspect": 2, "scaling": "Leonard2014_Interplate"}}]}"#;
const DEPTHS: &str = "<upperSeismoDepth>2</upperSeismoDepth><lowerSeismoDepth>15</lowerSeismoDepth>";
const SIZE: &str = "<magScaleRel>Leonard2014_Interplate</magScaleRel><ruptAspectRatio>2</ruptAspectRatio>";
const GR: &str = r#"<truncGutenbergRichterMFD aValue="3" bValue="1" minMag="5" maxMag="7"/>"#;

fn nrml(content: &str) -> String {
    let spaces = r#"xmlns="http://openquake.org/xmlns/nrml/0.5" xmlns:gml="http://www.opengis.net/gml""#;
    format!("<?xml version=\"1.0\"?>\n<nrml {spaces}>\n{content}\n</nrml>\n")
}

fn line(numbers: &str) -> String {
    format!("<gml:LineString><gml:posList>{numbers}</gml:posList></gml:LineString>")
}

fn set(attributes: &str, branches: &[(f64, &str)]) -> String {
    let branch = |(weight, model): &(f64, &str)| {
        let content =
            format!("<uncertaintyModel>{model}</uncertaintyModel><uncertaintyWeight>{weight}</uncertaintyWeight>");
        format!("<logicTreeBranch branchID=\"b\">{content}</logicTreeBranch>\n")
    };
    format!(
        "<logicTreeBranchSet {attributes}>\n{}</logicTreeBranchSet>\n",
        branches.iter().map(branch).collect::<String>()
    )
}

/// `more` goes in the group of the crust.
fn sources(more: &str) -> String {
    let trace = line("110 -7.9 110.3 -7.7");
    let ring = "<gml:LinearRing><gml:posList>110.3 -8 110.5 -8 110.5 -7.8</gml:posList></gml:LinearRing>";
    nrml(&format!(
        r#"<sourceModel><sourceGroup tectonicRegion="Active Shallow Crust">
<simpleFaultSource id="1" name="Opak &amp; Oyo"><simpleFaultGeometry>{trace}
<dip>45</dip>{DEPTHS}</simpleFaultGeometry>{SIZE}{GR}<rake>90</rake></simpleFaultSource>
{more}</sourceGroup><sourceGroup tectonicRegion="Stable Crust">
<areaSource id="2"><areaGeometry><gml:Polygon><gml:exterior>{ring}</gml:exterior></gml:Polygon>{DEPTHS}</areaGeometry>{SIZE}
<arbitraryMFD><occurRates>0.01 0.002</occurRates><magnitudes>5.5 6.2</magnitudes></arbitraryMFD>
<nodalPlaneDist><nodalPlane probability="1" strike="30" dip="60" rake="-90"/></nodalPlaneDist>
<hypoDepthDist><hypoDepth probability="0.5" depth="5"/><hypoDepth probability="0.5" depth="10"/></hypoDepthDist>
</areaSource></sourceGroup></sourceModel>"#
    ))
}

/// A plane that dips south at 45 degrees, with edges of unlike vertices.
fn complex_plane() -> String {
    let top = line("110 -7.73 2 110.3 -7.73 2");
    let middle = line("110 -7.75698 5 110.1 -7.75698 5 110.3 -7.75698 5");
    let bottom = line("110 -7.84691 15 110.3 -7.84691 15");
    let edges = format!("<faultTopEdge>{top}</faultTopEdge><intermediateEdge>{middle}</intermediateEdge>");
    format!("<complexFaultGeometry>{edges}<faultBottomEdge>{bottom}</faultBottomEdge></complexFaultGeometry>")
}

/// The same plane.
fn simple_plane() -> String {
    format!("<simpleFaultGeometry>{}<dip>45</dip>{DEPTHS}</simpleFaultGeometry>", line("110 -7.71201 110.3 -7.71201"))
}

fn desk(sites: &str) -> Desk {
    let models = |region: &str, branches| {
        set(&format!(r#"uncertaintyType="gmpeModel" applyToTectonicRegionType="{region}""#), branches)
    };
    let sets = [
        models("Active Shallow Crust", &[(0.7, "[ChiouYoungs2014]"), (0.3, "BooreAtkinson2008")]),
        models("Stable Crust", &[(1.0, "ToroEtAl2002")]),
        models("Volcanic", &[(1.0, "OfNoSource2001")]),
    ];
    let desk = Desk::new();
    desk.write("job.ini", format!("{INI}{sites}\n")).write("sources.xml", sources(""));
    desk.write("models.xml", nrml(&format!("<logicTree>{}</logicTree>", sets.concat())));
    let only = set(r#"uncertaintyType="sourceModel""#, &[(1.0, "sources.xml")]);
    desk.write("tree.xml", nrml(&format!("<logicTree>{only}</logicTree>")));
    desk
}

fn run(desk: &Desk, out: &str, sets: &[&str]) -> Ran {
    let sets = sets.iter().flat_map(|set| ["--set", set]);
    desk.isoseis(&["run", "job.ini", "-o", out, "--only", "rasters"].into_iter().chain(sets).collect::<Vec<_>>())
}

#[track_caller]
fn assert_alike(desk: &Desk, one: &str, other: &str, layer: &str, share: f64) {
    desk.raster(&format!("{one}/{layer}.tif")).assert_like(&desk.raster(&format!("{other}/{layer}.tif")), share);
}

#[test]
fn a_region_gives_the_maps_of_its_toml_twin_which_may_also_list_nrml() {
    let desk = desk(REGION);
    run(&desk, "ini", &[]).succeeded();
    desk.write("sources.geojson", LAYER).run(TWIN, "layer").succeeded();
    desk.run(&TWIN.replace("sources.geojson", "tree.xml"), "nrml").succeeded();
    for (other, layer) in [("layer", "pga_475y"), ("layer", "pga_2475y"), ("nrml", "pga_475y")] {
        assert_alike(&desk, "ini", other, layer, 1e-3);
    }
    assert!(
        ["ini", "nrml"].iter().all(|out| desk.read(&format!("{out}/run.json")).contains("\"name\": \"sources.xml\""))
    );
}

#[test]
fn a_region_that_is_no_rectangle_is_a_clip() {
    let desk = desk(&REGION.replace(", 110 -7.6", ""));
    run(&desk, "out", &[]).succeeded();
    let map = desk.raster("out/pga_475y.tif");
    assert!(map.at(110.1, -7.7).is_nan() && map.at(110.3, -7.9) > 0.0);
}

#[test]
fn a_list_of_sites_gives_tables_and_with_a_cell_also_maps() {
    let desk = desk(SITES);
    run(&desk, "list", &[]).succeeded();
    assert!(!desk.path("list/pga_475y.tif").exists());
    // Every earthquake exceeds the lowest level.
    assert_near(desk.table("list/curves.csv")[0].number("annual_rate"), 0.0099 + 0.012, 1e-5);
    run(&desk, "large", &["minimum_magnitude=6"]).succeeded();
    assert_near(desk.table("large/curves.csv")[0].number("annual_rate"), 0.0009 + 0.002, 1e-5);
    desk.write("bare.csv", "110.1,-7.7\n110.33,-7.9\n");
    run(&desk, "bare", &["sites=", "sites_csv=bare.csv"]).succeeded();
    assert_eq!(desk.read("bare/locations.csv"), desk.read("list/locations.csv"));
    run(&desk, "map", &["grid.cell=0.2"]).succeeded();
    let first = &desk.table("list/locations.csv")[0];
    let mapped = desk.raster("map/pga_475y.tif").at(first.number("lon"), first.number("lat"));
    assert_near(mapped / first.number("pga_475y"), 1.0, 0.01);
    desk.write("bare.csv", "110.1,-7.7\n110.2,-7.7\n110.33,x\n");
    run(&desk, "bare", &["sites=", "sites_csv=bare.csv"]).refused(&["bare.csv:3"]);
}

#[test]
fn a_site_model_on_a_grid_gives_maps_with_its_gaps() {
    let desk = desk("site_model_file = sites.xml");
    let site = |i: i32| {
        let (lon, lat, vs30) = (110.0 + f64::from(i % 3) / 10.0, -7.7 - f64::from(i / 3) / 5.0, 200 + 100 * i);
        format!("<site lon=\"{lon}\" lat=\"{lat}\" vs30=\"{vs30}\" vs30Type=\"measured\" z1pt0=\"100\"/>\n")
    };
    let model = nrml(&format!("<siteModel>\n{}</siteModel>", (0..5).map(site).collect::<String>()));
    desk.write("sites.xml", &model);
    run(&desk, "out", &["reference_depth_to_1pt0km_per_sec=900"]).succeeded();
    let map = desk.raster("out/pga_475y.tif");
    assert!(map.size == (3, 2) && map.at(110.2, -7.9).is_nan());
    run(&desk, "one", &["site_model_file=", "sites=110.2 -7.7"]).succeeded();
    assert_near(map.at(110.2, -7.7) / desk.table("one/locations.csv")[0].number("pga_475y"), 1.0, 0.005);
    // A site that is not in the model takes the nearest one's soil.
    run(&desk, "near", &["sites=110.17 -7.7"]).succeeded();
    assert_near(desk.table("near/locations.csv")[0].number("vs30"), 400.0, 1e-3);
    desk.write("sites.xml", model.replace("\"300\"", "\"3\""));
    run(&desk, "out", &[]).refused(&["sites.xml:5", "would be Vs30 of 3 m/s"]);
}

#[test]
fn a_complex_fault_that_is_a_plane_is_that_simple_fault() {
    let desk = desk(REGION);
    let floating =
        |kind: &str, geometry: String| format!("<{kind} id=\"3\">{geometry}{SIZE}{GR}<rake>90</rake></{kind}>");
    let whole = |geometry: String| {
        format!(
            "<characteristicFaultSource id=\"4\">{GR}<rake>90</rake><surface>{geometry}</surface></characteristicFaultSource>"
        )
    };
    for (out, more) in [
        ("simple", floating("simpleFaultSource", simple_plane()) + &whole(simple_plane())),
        ("complex", floating("complexFaultSource", complex_plane()) + &whole(complex_plane())),
    ] {
        run(desk.write("sources.xml", sources(&more)), out, &[]).succeeded();
    }
    assert_alike(&desk, "complex", "simple", "pga_475y", 0.01);
}

#[test]
fn a_scenario_gives_its_median_from_any_form_of_rupture() {
    let desk = Desk::new();
    let ini = "calculation_mode = scenario\nintensity_measure_types = PGA, SA(1.0)\ngsim = AbrahamsonEtAl2014";
    desk.write(
        "job.ini",
        format!("[general]\n{ini}\nreference_vs30_value = 400\nrupture_model_file = a.xml\n{REGION}"),
    );
    let corner =
        |name: &str, lon: f64, (lat, km): (f64, f64)| format!(r#"<{name} lon="{lon}" lat="{lat}" depth="{km}"/>"#);
    let (top, bottom) = ((-7.73, 2.0), (-7.84691, 15.0));
    let corners = [
        ("topLeft", 110.0, top),
        ("topRight", 110.3, top),
        ("bottomLeft", 110.0, bottom),
        ("bottomRight", 110.3, bottom),
    ];
    let planar =
        format!("<planarSurface>{}</planarSurface>", corners.map(|(name, lon, edge)| corner(name, lon, edge)).concat());
    let event = r#"<magnitude>7</magnitude><rake>90</rake><hypocenter lon="110.1" lat="-7.8" depth="10"/>"#;
    for (kind, geometry) in
        [("simpleFault", simple_plane()), ("complexFault", complex_plane()), ("singlePlane", planar)]
    {
        run(desk.write("a.xml", nrml(&format!("<{kind}Rupture>{event}{geometry}</{kind}Rupture>"))), kind, &[])
            .succeeded();
        assert_alike(&desk, kind, "simpleFault", "sa_1.0", 0.005);
    }
    let dictionary = "rupture_dict={'lon': 110.1, 'lat': -7.8, 'dep': 10, 'mag': 6.5, 'rake': 90, 'dip': 45}";
    run(&desk, "dictionary", &["rupture_model_file=", dictionary]).succeeded();
    let twin =
        "[models]\ncrust = \"AbrahamsonEtAl2014\"\n[scenario]\nlon = 110.1\nlat = -7.8\ndepth = 10\nmagnitude = 6.5";
    desk.run(&format!("{}{twin}\nrake = 90\ndip = 45\nstrike = 0", TWIN.split("measured").next().unwrap()), "twin")
        .succeeded();
    assert_alike(&desk, "dictionary", "twin", "pga", 1e-4);
    run(desk.write("a.xml", nrml("<griddedRupture/>")), "out", &["gsim=Nobody2020"]).refused(&["<griddedRupture>"]);
}

#[test]
fn all_that_is_not_supported_is_named_in_one_message() {
    let desk = desk(&format!("{SITES}\nmaximum_rupture_depth = 5\nshift_hypo = false"));
    let odd =
        sources("<volcanoSource id=\"8\"/><volcanoSource id=\"9\"/>").replacen("Leonard2014_Interplate", "Ours", 1);
    desk.write(
        "sources.xml",
        odd.replace("\"Stable Crust\"", "\"Stable Crust\" src_interdep=\"mutex\" rup_interdep=\"mutex\""),
    );
    desk.write("models.xml", desk.read("models.xml").replace("ToroEtAl2002", "[ToroEtAl2002]\nscale = 2"));
    let rakes = set(r#"uncertaintyType="rakeRelative""#, &[(1.0, "5")]);
    desk.write("tree.xml", desk.read("tree.xml").replace("</logicTree>", &format!("{rakes}</logicTree>")));
    let ran = run(&desk, "out", &["intensity_measure_types_and_levels={'PGA': [0.1], 'IA': [1], 'MMI': [6]}"]);
    assert!(!ran.stderr.contains("shift_hypo") && !ran.stderr.contains("OfNoSource"), "{}", ran.stderr);
    ran.refused(&[
        "the setting maximum_rupture_depth (job.ini:20)",
        "<volcanoSource> (2 times, first at sources.xml:6)",
        "the scaling relation Ours",
        "both `mutex`",
        "the model ToroEtAl2002, as ToroEtAl2002 has no argument `scale`",
        "the uncertainty rakeRelative",
        "the measure IA",
        "MMI from the model ChiouYoungs2014",
        "--set models.other.stable_crust=NAME",
    ]);
}

#[test]
fn set_swaps_a_model_and_never_does_nothing() {
    let desk = desk(&format!("{SITES}\ntruncation_levl = 3"));
    run(&desk, "first", &[]).succeeded().says(&["not known", "truncation_levl"]);
    desk.write("models.xml", desk.read("models.xml").replace("BooreAtkinson2008", "Nobody2020"));
    run(&desk, "out", &[]).refused(&["the model Nobody2020", "--set models.crust=NAME"]);
    run(&desk, "out", &["models.crust={ChiouYoungs2014 = 0.7, BooreAtkinson2008 = 0.3}"]).succeeded();
    assert_eq!(desk.read("out/locations.csv"), desk.read("first/locations.csv"));
    run(&desk, "out", &["gsim=ToroEtAl2002", "models.slab=ToroEtAl2002"])
        .refused(&["`slab`, which has no earthquakes"]);
    run(&desk, "out", &["poe=0.1"]).refused(&["did you mean `poes`"]);
}

#[test]
fn a_setting_is_never_lost_to_its_twin_a_misspelt_region_or_an_indent() {
    let desk = desk(SITES);
    let check = |set: &str| desk.isoseis(&["check", "job.ini", "--set", set]);
    assert!(check("intensity_measure_types=SA(1.0)").succeeded().stdout.contains("sa_1.0_475y"));
    check("source_model_file=absent.xml").refused(&["absent.xml"]);
    check("minimum_magnitude={'Active Shalow Crust': 6}").succeeded().says(&["spelling: active_shalow_crust"]);
    desk.write("job.ini", INI.replace("= 23", "= 23\n minimum_magnitude = 6") + SITES);
    check("poes=0.1").refused(&["job.ini:4", "indented line of `minimum_magnitude`"]);
}

#[test]
fn bad_files_are_refused_with_their_line() {
    let desk = desk(SITES);
    let good = sources("");
    let entities = good.replace("<nrml", "<!DOCTYPE nrml [<!ENTITY a SYSTEM \"job.ini\">]>\n<nrml");
    for (text, words) in [
        (entities, ["sources.xml:2", "entities are not expanded"]),
        (nrml(&"<a>".repeat(100_000)), ["sources.xml:3", "nested more than 32 deep"]),
        (good[..good.len() / 2].into(), ["sources.xml:", "cut off"]),
        (good.replace("<dip>45", "<dip>145"), ["sources.xml:5", "source `Opak & Oyo`"]),
        (good.replace("110 -7.9 110.3 -7.7", "-7.9 110 -7.7 110.3"), ["sources.xml:4", "a latitude of 110"]),
        (good.replacen("0.5\" depth", "0.4\" depth", 1), ["sources.xml:10", "add up to 0.9"]),
    ] {
        run(desk.write("sources.xml", text), "out", &[]).refused(&words);
    }
    std::fs::File::create(desk.path("sources.xml")).unwrap().set_len(600_000_000).unwrap();
    run(&desk, "out", &[]).refused(&["at most 500 MB"]);
    desk.write("sources.xml", good);
    for (from, to, words) in [
        ("0.1 0.02", "10 2", ["job.ini:14", "write 10 % as 0.1"]),
        ("level = 2", "level = 2,5", ["job.ini:17", "decimal mark"]),
        ("= classical", "= event_based", ["job.ini:3", "calculation_mode = event_based"]),
    ] {
        run(desk.write("job.ini", INI.replace(from, to) + SITES), "out", &[]).refused(&words);
    }
}

#[test]
fn a_converted_job_gives_the_same_maps_and_is_never_replaced() {
    let desk = desk("sites_csv = sites.csv");
    desk.write("sites.csv", "lon,lat,vs30\n110.1,-7.7,300\n110.3,-7.7,400\n110.1,-7.9,500\n110.3,-7.9,600\n");
    let complex = format!(
        "<complexFaultSource id=\"3\" name=\"A &lt; B\">{}{SIZE}{GR}<rake>90</rake></complexFaultSource>",
        complex_plane()
    );
    let uneven = sources(&complex).replacen("0.5\" depth", "0.2\" depth", 1).replacen("0.5\" depth", "0.8\" depth", 1);
    run(desk.write("sources.xml", uneven), "ini", &[]).succeeded();
    desk.isoseis(&["convert", "job.ini", "-o", "new"]).succeeded().says(&["faults.xml: 1 (A < B)"]);
    assert!(desk.read("new/sources.geojson").replace(' ', "").contains("\"mfd\":\"gr\""));
    desk.isoseis(&["convert", "job.ini", "-o", "new"]).refused(&["already exists"]);
    ["sites.csv", "sources.xml"].iter().for_each(|name| std::fs::remove_file(desk.path(name)).unwrap());
    desk.isoseis(&["run", "new/job.toml", "-o", "toml", "--only", "rasters"]).succeeded();
    assert_alike(&desk, "toml", "ini", "pga_475y", 1e-3);
}

#[test]
#[ignore = "needs ../shared"]
fn the_shared_cases_agree_with_their_toml_twins() {
    for case in ["bali-lombok-hazard", "taiwan-hazard"] {
        let desk = Desk::new();
        for (job, out) in [("job.toml", "toml"), ("openquake/job.ini", "ini")] {
            desk.isoseis(&["run", &shared(&format!("cases/{case}/{job}")), "-o", out, "--only", "rasters"]).succeeded();
        }
        let sites = desk.table("ini/locations.csv");
        for layer in
            ["pga", "sa_0.2", "sa_1.0"].iter().flat_map(|name| [475, 2475].map(|years| format!("{name}_{years}y")))
        {
            assert_alike(&desk, "ini", "toml", &layer, 0.01);
            let twin = desk.raster(&format!("toml/{layer}.tif"));
            for site in &sites {
                assert_near(site.number(&layer) / twin.at(site.number("lon"), site.number("lat")), 1.0, 0.01);
            }
        }
    }
}
