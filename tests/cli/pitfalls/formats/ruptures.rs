//! ShakeMap's older files, and finite-fault models.

use super::super::{Case, assert_quiet, assert_right};

#[test]
fn a_finite_fault_model_is_its_plane() {
    let case = Case::open("finite-fault-fsp");
    assert_quiet(case.gives("pga", 0.4173));
    let whole = case.raster("out/pga.tif");
    case.map_with(&["scenario={ magnitude = 6.4, lon = 110.46, lat = -7.96, depth = 12, strike = 90, dip = 90, length = 20, top = 7, bottom = 17 }"]).succeeded();
    case.raster("out/pga.tif").assert_like(&whole, 0.001);
    case.edit("model.fsp", "-5.0   0.0   7.0   0.8", "-5.0   0.0   7.0   0.0").gives("pga", 0.4173).says(&[
        "warning",
        "50 %",
        "trim = true",
    ]);
    case.map_with(&["scenario.trim=true"]).succeeded();
    assert!(case.raster("out/pga.tif").at(110.33, -7.97) < 0.8 * whole.at(110.33, -7.97));
    case.edit("model.fsp", "Nx = 2", "Nx = 3").map().refused(&["model.fsp", "2 of its 3 subfaults"]);
}

#[test]
fn shakemaps_fault_text_is_read_in_either_order() {
    let case = Case::open("shakemap-fault-txt");
    assert_quiet(case.gives("pga", 0.4274));
    let swap = |line: &str| match line.split(' ').collect::<Vec<_>>()[..] {
        [lon, lat, depth] => format!("{lat} {lon} {depth}\n"),
        _ => "#Source: made up\n".into(),
    };
    case.with("a_fault.txt", case.read("a_fault.txt").lines().map(swap).collect::<String>() + ">\n")
        .gives("pga", 0.4274)
        .says(&["lat lon"]);
    case.edit("a_fault.txt", "110.58 15", "110.58 deep").map().refused(&["a_fault.txt:4"]);
}

#[test]
fn shakemaps_station_xml_gives_recordings_and_reports() {
    let case = Case::open("shakemap-station-xml");
    assert_quiet(case.gives("pga", 0.2));
    assert!(case.checked().contains("2 stations") && case.checked().contains("felt reports"));
    let doctype = "<!DOCTYPE shakemap-data [\n<!ELEMENT acc EMPTY>\n<!ATTLIST acc flag CDATA ''>\n]>\n<shakemap-data>";
    case.edit("stationlist.xml", "<shakemap-data>", doctype)
        .edit("stationlist.xml", "<acc value=\"10\"", "<pga units=\"ln(g)\" value=\"-2.302585\"")
        .gives("pga", 0.2);
    case.map_with(&["scenario.observations={ file = 'stationlist.xml', crs = 32749 }"])
        .succeeded()
        .says(&["`crs`", "no effect"]);
    case.edit("stationlist.xml", "\"40\" flag=\"0\"", "\"40\" flag=\"G\"").map().succeeded().says(&["flagged"]);
    case.edit("stationlist.xml", "\"40\"", "\"4O\"").map().refused(&["stationlist.xml:7", "4O"]);
}

#[test]
fn channels_give_the_mean_of_the_horizontals() {
    let case = Case::open("two-row-header");
    case.edit("job.toml", "110.45, -7.95", "110.4, -7.9").gives("pga", 0.3);
    case.edit("job.toml", "unit = \"%g\"", "");
    for table in [
        "REFERENCE,Made up\nSTATION,LAT,LON,NETID,H1,,H2,,Z,\n,,,,PGA,PGV,PGA,PGV,PGA,PGV\nA,-7.9,110.4,XX,10,9,40,16,90,1\n",
        ",,,,H1,,H2,,Z,\nSTATION,LAT,LON,NETID,PGA,PGV,PGA,PGV,PGA,PGV\nA,-7.9,110.4,XX,10,9,40,16,90,1\n",
        "sta,lat,lon,komponen,PGA (g),pgv\nA,-7.9,110.4,HNZ,0.9,1\nA,-7.9,110.4,HNE,0.1,9\nA,-7.9,110.4,N-S,0.4,16\n",
        "sta,lat,lon,PGA-EW (g),PGA-NS (g),PGA-UD (g),HNE_pgv,HNN_pgv\nA,-7.9,110.4,0.1,0.4,0.9,9,16\n",
    ] {
        case.with("stations.csv", table).map_with(&["measures=['PGA', 'PGV']"]).succeeded().says(&["geometric mean"]);
        assert_right(case.location().number("pga"), 0.2);
        assert_right(case.location().number("pgv"), 12.0);
    }
    case.with("stations.csv", "lat,lon,channel,pga\n-7.9,110.4,HNE,0.2\n-7.9,110.4,HNX,0.9\n");
    case.gives("pga", 0.2).says(&["warning", "direction cannot be told"]);
    case.with("stations.csv", "STATION,LAT,LON,NETID,PGA\nA,-7.9,110.4,XX,0.5\n")
        .gives("pga", 0.5)
        .says(&["warning", "%g"]);
}
