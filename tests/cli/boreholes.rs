//! Vs30 from boreholes.

use crate::support::*;

const LOGS: &str = "BH,lon,lat,top,bottom,Vs\nB1,110.45,-7.95,0,10,100\nB1,110.45,-7.95,10,20,300\n\
    B1,110.45,-7.95,20,30,800\nB2,110.6,-7.8,0,30,400\n";
const JOB: &str =
    "[grid]\nbounds = [110.2, -8.2, 110.7, -7.7]\ncell = 0.05\n[locations]\npoints = [[110.45, -7.95]]\n[site]\n";
const BOREHOLES: &str = "boreholes = \"logs.csv\"\n";

fn run(logs: &str, more: &str) -> (Desk, Ran) {
    let desk = Desk::new();
    let ran = desk.write("logs.csv", logs).run(&format!("{JOB}{more}"), "out");
    (desk, ran)
}

#[test]
fn layers_are_averaged_by_travel_time_even_where_they_are_given_as_points() {
    let as_points = "vs30 = \"logs.csv\"\nfield = \"Vs\"\n[models]\ncrust = \"BooreEtAl2014\"\n\
        [scenario]\nmagnitude = 6.4\nlon = 110.46\nlat = -7.96\ndepth = 12\n";
    for keys in [BOREHOLES, as_points] {
        let (desk, ran) = run(LOGS, keys);
        assert_eq!(ran.succeeded().stderr.contains("read as boreholes"), keys == as_points);
        let (site, holes) = (desk.table("out/locations.csv").remove(0), desk.table("out/boreholes.csv"));
        assert_near(site.number("vs30"), 205.714, 1e-3);
        assert_eq!((site.number("site_class"), &*holes[0].0["class"], &*holes[1].0["class"]), (4.0, "SD", "SC"));
    }
}

#[test]
fn a_log_reads_the_same_however_its_depths_are_typed() {
    for logs in [
        "Titik;Bujur;Lintang;Kedalaman (m);Vs (m/s)\nB1;110,45;-7,95;10;100\n;;;20;300\n;;;30;800\n",
        "name,lon,lat,depth,vs\nB1,110.45,-7.95,0-10,100\nB1,,,10 - 20,300\nB1,,,20.0–45.0,800\n",
        "No,lon,lat,tebal,vs\n1,110.45,-7.95,10,100\n2,110.45,-7.95,10,300\n3,110.45,-7.95,,800\n",
        "lon,lat,dari,sampai,vs (km/s)\n110.45,-7.95,-20,-30,0.8\n110.45,-7.95,0,-10,0.1\n110.45,-7.95,-10,-20,0.3\n",
        "name,lon,lat,depth,vs\nB1,110.45,-7.95,0,100\nB1,,,10,100\nB1,,,10,300\nB1,,,20,300\nB1,,,20,800\nB1,,,50,800\n",
        "name,lon,lat,top,bottom,vs\nB1,110.45,-7.95,0,10,100\nB1,,,10,20,300\nB1,,,20,,800\n",
    ] {
        let (desk, ran) = run(logs, BOREHOLES);
        assert!(!ran.succeeded().stderr.contains("logs "), "{logs}");
        let holes = desk.table("out/boreholes.csv");
        assert!(holes.len() == 1 && (holes[0].number("vs30") - 205.714).abs() < 1e-3, "{logs}: {holes:?}");
    }
}

#[test]
fn shallow_overlapping_and_broken_logs_are_reported_with_what_was_assumed() {
    let logs = "name,lon,lat,top,bottom,vs\nshort,110.3,-7.9,0,5,150\nshort,110.3,-7.9,5,12,300\n\
        gap,110.4,-7.9,0,10,200\ngap,110.4,-7.9,10,14,\ngap,110.4,-7.9,14,30,400\n\
        twice,110.5,-7.9,0,20,200\ntwice,110.5,-7.9,15,30,400\ndeep,110.6,-7.9,40,50,500\n";
    let (desk, ran) = run(logs, BOREHOLES);
    ran.succeeded().says(&[
        "their last layer is taken to go on: short (12 m)",
        "the softer of the layers beside them: gap (4 m)",
        "the softest is taken: twice (5 m)",
        "are skipped: deep",
        "1 row skipped for lack of a place, a depth or a value (line 5)",
    ]);
    let expected = [5.0 / 150.0 + 25.0 / 300.0, 14.0 / 200.0 + 16.0 / 400.0, 20.0 / 200.0 + 10.0 / 400.0];
    let holes = desk.table("out/boreholes.csv");
    assert_eq!(holes.len(), 3);
    holes.iter().zip(expected).for_each(|(hole, seconds)| assert_near(hole.number("vs30"), 30.0 / seconds, 1e-3));
    run("lon,lat,top,bottom,vs\n110.3,-7.9,120,110,200\n", BOREHOLES).1.refused(&["logs.csv:2", "not heights"]);
    run("lon,lat,top,bottom,soil\n110.3,-7.9,0,10,clay\n", BOREHOLES).1.refused(&["blow count `n`"]);
}

#[test]
fn blow_counts_give_velocities_and_a_softer_class_by_them_is_told() {
    let logs =
        "name,lon,lat,top,bottom,N-SPT\nB1,110.45,-7.95,0,30,10\nB2,110.6,-7.8,0,15,20\nB2,110.6,-7.8,15,30,>50\n";
    let (desk, ran) = run(logs, BOREHOLES);
    ran.succeeded().says(&[
        "design for the softer one: B1 (N: SE, Vs30: SD)",
        "tests that were stopped",
        "Ohta & Goto 1978",
    ]);
    let holes = desk.table("out/boreholes.csv");
    assert_near(holes[0].number("vs30"), 85.35 * 10f64.powf(0.348), 1e-3);
    assert_near(holes[1].number("mean_n"), 2.0 / (1.0 / 20.0 + 1.0 / 50.0), 1e-3);
    let vs30 = |logs: &str, more: &str| {
        run(logs, &format!("{BOREHOLES}{more}")).0.table("out/boreholes.csv")[0].number("vs30")
    };
    assert_near(vs30(logs, "spt = \"imai1982\""), 97.0 * 10f64.powf(0.314), 1e-3);
    assert_near(vs30(&logs.replace("N-SPT", "N60"), ""), 82.1 * 10f64.powf(0.35), 1e-3);
}
