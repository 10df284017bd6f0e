//! Published curves, counts by state, and buildings that are listed by district.

use super::super::{Case, assert_quiet, assert_right};
use crate::support::polygon_layer;

#[test]
fn nrml_gives_openquakes_chances() {
    let case = Case::open("nrml-fragility");
    assert_quiet(case.gives("exceed_heavy", 0.3546));
    let discrete = "<fragilityFunction id='wood' format='discrete'><imls imt='PGA'>0.2 0.6</imls>\
        <poes ls='light'>0.4 0.8</poes><poes ls='heavy'>0.1 0.5</poes></fragilityFunction></fragilityModel>";
    case.edit("fragility.xml", "</fragilityModel>", discrete).gives("exceed_heavy_wood", 0.2);
    case.edit("fragility.xml", "0.1 0.5", "0.1 50").map().refused(&["fragility.xml:11", "from 0 to 1"]);
}

#[test]
fn each_class_takes_its_own_measure() {
    let case = Case::open("nrml-fragility");
    let tall = "<fragilityFunction id='tall'><imls imt='SA(1.0)'>0.1 0.2</imls>\
        <poes ls='light'>0.4 0.8</poes><poes ls='heavy'>0.1 0.5</poes></fragilityFunction></fragilityModel>";
    case.edit("fragility.xml", "</fragilityModel>", tall)
        .gives("exceed_heavy", 0.3546)
        .says(&["warning", "SA(1.0)", "tall"]);
    case.map_with(&["damage.classes=tall"]).refused(&["add SA(1.0) to `measures`"]);
    case.with("shaking.csv", "lon,lat,PGA (g),SA(1.0)\n110.3,-7.9,0.3,0.15\n110.5,-7.8,0.1,0.1\n");
    case.edit("job.toml", "[points]", "[points]\nmeasure = ['PGA', 'SA(1.0)']").gives("exceed_heavy_tall", 0.3);
    assert_right(case.location().number("exceed_heavy_brick"), 0.3546);
}

#[test]
fn medians_need_no_logarithms() {
    let case = Case::open("hazus-fragility-table");
    assert_quiet(case.gives("exceed_ls1", 0.7913));
    assert_right(case.location().number("exceed_ls2"), 0.2825);
    let drift = case.read("fragility.csv") + "frame,Peak Roof Drift Ratio,rad,lognormal,0.01,0.4,lognormal,0.02,0.4\n";
    case.with("fragility.csv", drift).gives("exceed_ls2", 0.2825).says(&["warning", "Drift", "frame"]);
    case.with("fragility.csv", "state,median,beta\nLS1,0.2,0.5\nLS2,0.4,0.5\n").map().refused(&["measure = \"PGA\""]);
    case.edit("job.toml", "[damage]", "[damage]\nmeasure = 'PGA'").gives("exceed_ls2", 0.2825);
    case.edit("fragility.csv", "0.4,", "-0.92,").map().refused(&["fragility.csv:3", "not its logarithm"]);
}

#[test]
fn medians_and_discrete_curves_can_be_typed() {
    let case = Case::open("hazus-fragility-table");
    let head = "format = 1\nmeasure = 'PGA'\nunit = 'g'\nstates = ['none', 'heavy']\n[classes.all]\n";
    case.with("fragility.csv", format!("{head}form = 'lognormal'\ncurves.heavy = {{ median = 0.4, sigma = 0.5 }}"))
        .gives("exceed_heavy", 0.2825);
    case.with("fragility.csv", format!("{head}form = 'discrete'\nlevels = [0.1, 0.5]\ncurves.heavy = [0.2, 0.6]"))
        .gives("exceed_heavy", 0.4);
}

#[test]
fn a_column_for_each_state_fits_as_a_row_for_each_does() {
    let case = Case::open("damage-counts-in-columns");
    let fit = ["fit", "survey.csv", "--intensity", "pga", "--states", "none,light,heavy"];
    let wide = case.isoseis(&[&fit[..], &["--output", "wide"]].concat()).succeeded().stdout;
    assert_eq!(case.table("wide/fits.csv")[0].number("n"), 400.0);
    let mut long = String::from("pga,state,n\n");
    for row in case.table("survey.csv") {
        ["none", "light", "heavy"]
            .iter()
            .for_each(|state| long += &format!("{},{state},{}\n", row.0["pga"], row.0[*state]));
    }
    let more = ["--state", "state", "--count", "n", "--out", "long"];
    assert_eq!(case.with("survey.csv", long).isoseis(&[&fit[..], &more].concat()).succeeded().stdout, wide);
    case.isoseis(&fit).refused(&["without --state", "no column `none`"]);
}

#[test]
fn exposure_finds_its_zones_by_name() {
    let case = Case::open("exposure-zone-names");
    case.map().succeeded().says(&["A Province = A"]);
    assert_eq!(
        (case.total("buildings"), &case.column("damage", "buildings")[..2]),
        (300.0, &["100", "200"].map(String::from)[..])
    );
    case.edit("job.toml", "columns", "# columns").map().succeeded();
    case.edit("exposure.csv", "B Province", "Bee").map().refused(&["exposure.csv:3", "aliases"]);
    case.map_with(&["damage.aliases={ bee = 'B' }"]).succeeded();
    assert_eq!(case.total("buildings"), 300.0);
}

#[test]
fn a_city_s_buildings_never_go_to_its_regency() {
    let case = Case::open("exposure-zone-names");
    let square = |west: f64| [(west, -8.0), (west + 0.1, -8.0), (west + 0.1, -7.9), (west, -7.9)];
    let zones = [
        (r#""nmkab":"SATU","idkab":"3204""#, &square(110.3)[..]),
        (r#""nmkab":"SATU","idkab":"3273""#, &square(110.4)),
    ];
    case.with("villages.geojson", polygon_layer(&zones)).edit("job.toml", "\"village\"", "\"nmkab\"").edit(
        "job.toml",
        "columns",
        "# columns",
    );
    case.with("exposure.csv", "kabupaten,jumlah\nSatu,100\n").map().refused(&["several zones", "by code"]);
    for table in [
        "kabupaten,jumlah\nKota Satu,100\nKab. Satu,200\n",
        "kabupaten,kode,jumlah\nSatu,32.73,100\nSatu,32.04,200\n",
        "status,nama,jumlah\nKota,Satu,100\nKabupaten,Satu,200\n",
        "kode_bps,jumlah\nID3273,100\nID3204,200\n",
    ] {
        case.with("exposure.csv", table).map().succeeded();
        assert_eq!(case.column("damage", "buildings")[..2], ["200", "100"]);
    }
    case.with("villages.geojson", polygon_layer(&zones[..1]));
    case.with("exposure.csv", "kabupaten,jumlah\nKota Satu,100\n").map().refused(&["not the name of a zone"]);
    case.with("villages.geojson", polygon_layer(&[(r#""nmkab":"SATU""#, zones[0].1)]));
    case.map().succeeded().says(&["warning", "a city may be taken for the regency"]);
    case.with("exposure.csv", "kabupaten,jumlah\nKota Satu,100\nKab. Satu,200\n")
        .map()
        .refused(&["would both be the zone"]);
}

/// Zones side by side, each with these attributes, named by the last.
fn units(keys: &[&str], zones: &[&[&str]]) -> Case {
    let case = Case::open("exposure-zone-names");
    let zone = |(values, west): (&&[&str], f64)| {
        let pairs: Vec<_> = keys.iter().zip(*values).map(|(key, value)| format!("{key:?}:{value:?}")).collect();
        (pairs.join(","), [(west, -8.0), (west + 0.05, -8.0), (west + 0.05, -7.9), (west, -7.9)])
    };
    let zones: Vec<_> = zones.iter().zip([110.3, 110.35, 110.4]).map(zone).collect();
    case.with("villages.geojson", polygon_layer(&zones.iter().map(|own| (&own.0[..], &own.1[..])).collect::<Vec<_>>()));
    case.edit("job.toml", "\"village\"", &format!("{:?}", keys[keys.len() - 1])).edit(
        "job.toml",
        "columns",
        "# columns",
    );
    case
}

#[test]
fn larger_units_tell_namesakes_apart() {
    let case = units(&["WADMKK", "WADMKC"], &[&["Satu", "Jetis"], &["Kota Satu", "Jetis"], &["Dua", "Satu"]]);
    case.with("exposure.csv", "kabupaten,kecamatan,jumlah\nKota Satu,Jetis,1\nKab. Satu,Jetis,2\nDua,Satu,3\n");
    case.map().succeeded();
    assert_eq!(case.column("damage", "buildings")[..3], ["2", "1", "3"]);
    case.edit("exposure.csv", "Dua,", "Tiga,").map().refused(&["exposure.csv:4", "zone in `Tiga`"]);
    case.with("exposure.csv", "kabupaten,kecamatan,jumlah\nTiga,Satu,3\n").map().succeeded().says(&["other places"]);
    case.with("exposure.csv", "kabupaten,jumlah\nSatu,3\n").map().succeeded().says(&["larger or smaller units"]);
    // A district's row goes to its own regency, and not to that of its name.
    case.with("exposure.csv", "kecamatan,kabupaten,jumlah\nSatu,Dua,3\n").map_with(&["zones.name=WADMKK"]).succeeded();
    assert_eq!(case.column("damage", "buildings")[..3], ["0", "0", "3"]);
}

#[test]
fn a_join_that_may_be_wrong_says_so() {
    let case = units(&["KDPKAB", "WADMKK"], &[&["31.71", "Kota Pusat"], &["32.04", "Satu"], &["32.73", "Kota Satu"]]);
    for (table, doubt) in [
        ("nama,jumlah\nSatu,5\n", "a city may be taken"),
        ("kode,nama,jumlah\n3204,Satu,5\n6303,Kota Pusat,7\n", "different zones"),
        ("kode_bps,jumlah\n3171,5\n", "the two differ"),
        ("nama;jumlah\nKota Pusat;1.234\nKota Satu;12.500\n", "sets off thousands"),
    ] {
        case.with("exposure.csv", table).map().succeeded().says(&["warning", doubt]);
    }
}

#[test]
fn counts_in_columns_must_hold_every_building_once() {
    let case = Case::open("damage-counts-in-columns");
    let fit = |states: &str| case.isoseis(&["fit", "survey.csv", "--intensity", "pga", "--states", states]);
    let table = "desa,pga,total,none,light,heavy\nA,0.1,100,80,15,5\nJumlah utara,0.1,100,80,15,5\nB,0.3,100,40,35,25\nC,0.6,100,9,31,60\n";
    case.with("survey.csv", table.replace("Jumlah utara,0.1,100,80,15,5\n", ""));
    let whole = fit("none,light,heavy");
    case.with("survey.csv", table);
    assert_eq!(fit("none,light,heavy").succeeded().says(&["rows of totals"]).stdout, whole.succeeded().stdout);
    fit("light,heavy").succeeded().says(&["warning", "`none` seems", "`total` seems"]);
    fit("total,light,heavy").refused(&["counts all buildings"]);
}

#[test]
fn medians_out_of_order_are_doubted() {
    let case = Case::open("hazus-fragility-table");
    case.with("fragility.csv", "imt,state,median,beta\nPGA,slight,0.2,0.5\nPGA,moderate,0.9,0.5\nPGA,heavy,0.6,0.5\n");
    case.map().succeeded().says(&["warning", "slight, heavy, moderate"]);
}

#[test]
fn exposure_may_have_its_areas_as_wkt() {
    let case = Case::open("exposure-zone-names");
    case.map().succeeded();
    let right = case.total("state_collapse");
    let row = |west: f64, count: u32| {
        format!("\"POLYGON (({west} -8,{0} -8,{0} -7.9,{west} -7.9,{west} -8))\",A,{count}\n", west + 0.1)
    };
    case.with("exposure.csv", format!("WKT,NAME_1,BUILDINGS\n{}{}", row(110.3, 100), row(110.4, 200)))
        .map()
        .succeeded();
    assert_right(case.total("state_collapse"), right);
}
