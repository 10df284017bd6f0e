//! Headers as people write them.

use super::{Case, assert_quiet, assert_right};

#[test]
fn vs30_is_found_with_its_unit_attached() {
    let case = Case::open("vs30-header-with-unit");
    assert_quiet(case.gives("pga", 0.194));
    for (header, value) in [
        ("vs30_ms", "150"),
        ("Vs30_m_s", "150"),
        ("Vs30__m_s_", "150"),
        ("Nilai Vs30 (m/det)", "150"),
        ("Vs30 [km/s]", "0.15"),
        ("VS30_fps", "492.126"),
    ] {
        case.with("sites.csv", format!("name,lon,lat,{header}\nA,110.3,-7.9,{value}\n")).gives("pga", 0.194);
    }
}

#[test]
fn a_column_that_may_be_vs30_is_named_when_the_jobs_value_stands_in() {
    let case = Case::open("vs30-header-with-unit");
    case.with("sites.csv", "name,lon,lat,vs30_masw_2019\nA,110.3,-7.9,150\n");
    case.gives("pga", 0.1232).says(&["warning", "`vs30_masw_2019`", "columns = { vs30"]);
    case.edit("job.toml", "[locations]", "[locations]\ncolumns = { vs30 = \"vs30_masw_2019\" }").gives("pga", 0.194);
    assert_quiet(case.edit("job.toml", "\"vs30_masw_2019\"", "\"\"").gives("pga", 0.1232));
}

#[test]
fn shaking_keeps_a_unit_that_a_shapefile_has_mangled() {
    let case = Case::open("backslash-escape-path");
    case.edit("job.toml", r"data\titik", "data/titik");
    for (header, per_g) in [("PGA_m_s2", 9.806_65), ("PGA_cm_s2_", 980.665), ("PGAgal", 980.665), ("pga_mg", 1000.0)] {
        let stations = [(110.3, -7.9, 0.2), (110.4, -7.8, 0.3), (110.5, -8.0, 0.4), (110.35, -7.88, 0.25)];
        let rows = stations.map(|(lon, lat, pga)| format!("{lon},{lat},{}\n", pga * per_g));
        case.with("data/titik.csv", format!("lon,lat,{header}\n{}", rows.concat())).gives("pga", 0.2498);
    }
}

#[test]
fn a_row_that_numbers_the_columns_is_no_station() {
    let case = Case::open("column-number-row");
    let holds_four_stations = || {
        case.map().succeeded();
        let (least, most) = case.range("pga");
        assert!(least >= 0.2 && (0.39..=0.4001).contains(&most), "{least} to {most}");
    };
    holds_four_stations();
    case.edit("job.toml", "stations.xlsx", "stations.csv");
    for numbers in ["(1),(2),(3),(4)", "-1,-2,-3,-4", "I,II,III,IV", "[1],[2],[3],[4]"] {
        let stations = "1,110.3,-7.9,0.2\n2,110.4,-7.8,0.3\n3,110.5,-8.0,0.4\n4,110.35,-7.88,0.25\n";
        case.write("stations.csv", format!("No,Bujur,Lintang,PGA (g)\n{numbers}\n{stations}"));
        holds_four_stations();
    }
}

#[test]
fn buildings_are_counted_under_any_name_for_a_count() {
    let case = Case::open("exposure-count-header");
    for header in ["number", "jumlah_ban", "Jumlah Rumah (unit)"] {
        let rows = "a1,110.35,-7.9,bata,120,50000\na2,110.4,-7.95,kayu,80,20000\n";
        if header != "number" {
            case.write("assets.csv", format!("id,lon,lat,taxonomy,{header},structural\n{rows}"));
        }
        case.map().succeeded();
        assert_right(case.total("buildings"), 200.0);
        assert_right(case.total("state_heavy"), 24.11);
    }
}

#[test]
fn a_first_building_that_is_no_number_is_not_a_row_of_units() {
    let case = Case::open("fit-first-row-as-units");
    let fit = || {
        let survey = ["fit", "survey.csv", "--intensity", "pga", "--state", "damage"];
        case.isoseis(&[&survey[..], &["--states", "none,heavy", "--bins", "4"]].concat())
    };
    fit().refused(&["`<0.05`", "`pga`", "not a number", "survey.csv:2"]);
    case.edit("survey.csv", "<0.05", "0.1-0.2");
    fit().refused(&["`0.1-0.2`", "not a number", "survey.csv:2"]);
}

#[test]
fn zones_take_the_name_of_their_finest_unit() {
    let case = Case::open("bps-zone-names");
    let names = || {
        case.map().succeeded();
        let mut names = case.column("zones", "name");
        names.sort();
        names
    };
    assert_eq!(names(), ["BARAT", "TIMUR"]);
    case.edit("job.toml", "desa.shp", "desa.geojson");
    for (district, village) in [("ADM3_EN", "ADM4_EN"), ("WADMKC", "WADMKD"), ("NAME_3", "NAME_4")] {
        let zone = |name: &str| format!(r#""{district}":"Jetis","{village}":"{name}""#);
        let square = |west: f64| [(west, -8.1), (west + 0.2, -8.1), (west + 0.2, -7.7), (west, -7.7)];
        let zones = [(&*zone("Canden"), &square(110.2)[..]), (&*zone("Patalan"), &square(110.4)[..])];
        case.write("desa.geojson", crate::support::polygon_layer(&zones));
        assert_eq!(names(), ["Canden", "Patalan"]);
    }
}

#[test]
fn a_second_field_that_could_name_the_zones_is_reported() {
    let case = Case::open("zone-name-guessed");
    case.map().succeeded().says(&["warning", "`NAMOBJ`", "`WADMKK`"]);
    case.edit("regencies.geojson", "WADMKK", "nmkab").map().succeeded().says(&["warning", "`nmkab`"]);
    case.edit("job.toml", "[zones]", "[zones]\nname = \"nmkab\"").map().succeeded();
    assert!(case.column("zones", "name").contains(&"Kabupaten Satu".into()));
}

#[test]
fn a_shapefile_is_read_in_the_encoding_that_the_job_gives() {
    let case = Case::open("dbf-encoding-key");
    assert_quiet(case.map().succeeded());
    assert!(case.column("locations", "nama").contains(&"Sémpu".into()));
    case.edit("job.toml", "windows-1252", "windows-1251").map().succeeded();
    assert!(case.column("locations", "nama").contains(&"Sйmpu".into()));
}
