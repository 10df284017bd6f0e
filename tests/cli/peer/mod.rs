//! Sets 1 and 2 of PEER's verification of hazard codes, at every site and level.
//! Run with `--nocapture` for the tables in docs/validation.md.

mod sum;

use sum::{Fault, Mesh, Shape, Sum};

use crate::support::{Desk, layer, rows, shared};

/// In per cent, from the published value, or from the fine sum where that value is shown to be biased.
const TOLERANCE: f64 = 5.0;
/// In per cent: the sum on the published mesh must give the published value, or it explains nothing.
const REPRODUCED: f64 = 1.0;

const FAULT: &str = r#""slip_rate":2,"b":0.9,"scaling":"PeerMSR","aspect":2"#;
const AREA: &str = r#""rate":0.0395,"b":0.9,"mmin":5,"mmax":6.5,"rake":0,"scaling":"PointMSR""#;
const UPRIGHT: Fault =
    Fault { lon: -122.0, north: 38.2248, south: 38.0, top_km: 0.0, dip: 90.0, rake: 0.0, area_sigma: 0.0 };

/// In per cent. Only zero is near zero.
fn off(value: f64, reference: f64) -> f64 {
    if value == reference { 0.0 } else { 100.0 * (value / reference - 1.0) }
}

/// Prints how far the curves in `out` are from the published ones, and returns the points that fail.
fn compare(case: &str, desk: &Desk, published: &str, sum: Option<Sum>) -> Vec<String> {
    let names: Vec<&str> = published.lines().next().unwrap().split(',').skip(3).collect();
    let (sites, curves) = (rows(published), desk.table("out/curves.csv"));
    assert_eq!(curves.len(), sites.len() * names.len());
    let (mut offs, mut biased, mut failures) = (Vec::new(), Vec::new(), Vec::new());
    for (number, (site, curve)) in (1..).zip(sites.iter().zip(curves.chunks(names.len()))) {
        let (mut levels, mut missed) = (Vec::new(), Vec::new());
        for (name, point) in names.iter().zip(curve) {
            let (ours, theirs) = (-(-point.number("annual_rate")).exp_m1(), site.number(name));
            if off(ours, theirs).abs() <= TOLERANCE {
                offs.extend((theirs > 0.0).then(|| off(ours, theirs).abs()));
            } else {
                levels.push(name.parse().unwrap());
                missed.push((ours, theirs));
            }
        }
        if missed.is_empty() {
            continue;
        }
        let Some(sum) = &sum else {
            failures.push(format!("{case}, site {number} at {levels:?} g: ours and published are {missed:?}"));
            continue;
        };
        let place = [site.number("lon"), site.number("lat")];
        let [coarse, fine] = [Mesh::Published, Mesh::Fine].map(|mesh| sum.curve(mesh, place, &levels));
        for (i, (ours, theirs)) in missed.into_iter().enumerate() {
            let (level, coarse, fine) = (levels[i], coarse[i], fine[i]);
            let (coarse_off, our_off) = (off(coarse, theirs), off(ours, fine));
            let line = format!(
                "{case}, site {number} at {level} g: published {theirs:.3e}, its mesh {coarse:.3e} ({coarse_off:+.2} %); \
                 fine {fine:.3e}, ours {ours:.3e} ({our_off:+.2} %)"
            );
            if !(coarse_off.abs() <= REPRODUCED && our_off.abs() <= TOLERANCE) {
                failures.push(line.clone());
            }
            biased.push(line);
        }
    }
    offs.sort_by(f64::total_cmp);
    let (median, worst) = (offs[offs.len() / 2], offs[offs.len() - 1]);
    println!("| {case} | {} | {median:.2} | {worst:.2} | {} |", offs.len(), biased.len());
    biased.iter().for_each(|line| println!("    {line}"));
    failures
}

#[track_caller]
fn assert_none(failures: impl IntoIterator<Item = Vec<String>>) {
    let failures: Vec<String> = failures.into_iter().flatten().collect();
    assert!(failures.is_empty(), "\n{}", failures.join("\n"));
}

fn read_set_1(case: &str, name: &str) -> String {
    std::fs::read_to_string(shared(&format!("data/peer-set1/case{case}/{name}"))).unwrap()
}

fn between<'a>(text: &'a str, before: &str, after: char) -> Option<&'a str> {
    Some(text.split_once(before)?.1.split_once(after)?.0)
}

/// The publisher's own magnitudes and rates.
fn published_bins(case: &str) -> Vec<(f64, f64)> {
    let source = read_set_1(case, "source.xml");
    let numbers = |many: &str, one: &str| -> Vec<f64> {
        let list = between(&source, many, ']').or_else(|| between(&source, one, '"')).unwrap();
        list.split(',').map(|number| number.trim().parse().unwrap()).collect()
    };
    numbers(" mags=\"[", " m=\"").into_iter().zip(numbers(" rates=\"[", " rate=\"")).collect()
}

/// `keys` are those of `[hazard]`.
fn set_1(case: &str, source: String, keys: &str, sum: Option<Sum>) -> Vec<String> {
    let (desk, published) = (Desk::new(), read_set_1(case, "results.csv"));
    let levels: Vec<&str> = published.lines().next().unwrap().split(',').skip(3).collect();
    let job = format!(
        "[grid]\nbounds = [-122.1, 38.0, -122.0, 38.1]\ncell = 0.1\n[site]\nvs30 = 760\n[models]\ncrust = \"SadighEtAl1997\"\n\
         [locations]\nfile = \"sites.csv\"\n[hazard]\nsources = [\"source.geojson\"]\nlevels = [{}]\n{keys}\n",
        levels.join(", ")
    );
    desk.write("source.geojson", source).write("sites.csv", &published).run(&job, "out").succeeded();
    compare(&format!("1.{case}"), &desk, &published, sum)
}

fn fault_layer(Fault { lon, north, south, top_km, dip, rake, area_sigma }: Fault, mfd: &str) -> String {
    // PEER's trace is above the top edge; ours is where the plane meets the ground.
    let east_km = top_km / dip.to_radians().tan();
    let end = |lat: f64| [lon + (east_km / 6371.0).to_degrees() / lat.to_radians().cos(), lat];
    let own =
        format!(r#"{FAULT},"dip":{dip},"rake":{rake},"top":{top_km},"bottom":12,"area_sigma":{area_sigma},{mfd}"#);
    layer(&[(&own, "LineString", format!("{:?}", [end(north), end(south)]))])
}

#[test]
#[ignore = "reads ../shared"]
fn set_1_faults_without_scatter() {
    let cases = [
        ("1", UPRIGHT, r#""mfd":"single","mmax":6.5"#),
        ("2", UPRIGHT, r#""mfd":"single","mmax":6"#),
        ("3", Fault { area_sigma: 0.25, ..UPRIGHT }, r#""mfd":"single","mmax":6"#),
        ("4", Fault { top_km: 1.0, dip: 60.0, rake: 90.0, ..UPRIGHT }, r#""mfd":"single","mmax":6"#),
        ("5", UPRIGHT, r#""mfd":"gr","mmin":5,"mmax":6.5"#),
        ("6", UPRIGHT, r#""mfd":"normal","mmin":5,"mmax":6.5,"mchar":6.2,"msigma":0.25"#),
        ("7", UPRIGHT, r#""mfd":"characteristic","mmin":5,"mmax":6.45"#),
    ];
    assert_none(cases.map(|(case, fault, mfd)| {
        let config = read_set_1(case, "config.json");
        let spacing = between(&config, "\"surfaceSpacing\": ", ',').unwrap().parse().unwrap();
        let (bins, shape) = (published_bins(case), Shape::Fault(fault));
        let sum = Sum { model: "SadighEtAl1997", has_scatter: false, bins, spacing, shape };
        set_1(case, fault_layer(fault, mfd), "truncation = 0", Some(sum))
    }));
}

#[test]
#[ignore = "reads ../shared"]
fn set_1_a_fault_with_scatter() {
    assert_none([("8a", 99), ("8b", 2), ("8c", 3)].map(|(case, sigmas)| {
        let keys = format!("truncation = {sigmas}\ntruncate = \"upper\"");
        set_1(case, fault_layer(UPRIGHT, r#""mfd":"single","mmax":6"#), &keys, None)
    }));
}

#[test]
#[ignore = "reads ../shared"]
fn set_1_areas() {
    assert_none([("10", "5", 0.01), ("11", "5 6 7 8 9 10", 0.02)].map(|(case, depths, spacing)| {
        let published = read_set_1(case, "source.xml");
        let corner = |text: &str| [0, 1].map(|i| text.split(',').nth(i).unwrap().parse().unwrap());
        let ring: Vec<[f64; 2]> =
            between(&published, "<Border>", '<').unwrap().split_whitespace().map(corner).collect();
        let closed = format!("[{:?}]", [&ring, &ring[..1]].concat());
        let source = layer(&[(&format!(r#"{AREA},"depths":"{depths}""#), "Polygon", closed)]);
        let shape = Shape::Area { ring, depths_km: depths.split(' ').map(|km| km.parse().unwrap()).collect() };
        let sum = Sum { model: "SadighEtAl1997", has_scatter: true, bins: published_bins(case), spacing, shape };
        set_1(case, source, "truncation = 99", Some(sum))
    }));
}

fn set_2(case: &str, sum: Option<Sum>) -> Vec<String> {
    let (desk, folder) = (Desk::new(), shared(&format!("cases/peer-set2/{case}")));
    desk.isoseis(&["run", &format!("{folder}/job.toml"), "-o", "out"]).succeeded();
    let text = std::fs::read_to_string(format!("{folder}/expected.csv")).unwrap();
    let published: Vec<&str> = text.lines().filter(|line| !line.starts_with('#')).collect();
    compare(&format!("2.{case}"), &desk, &published.join("\n"), sum)
}

const LONG: Fault = Fault { lon: -65.0, north: 0.38221, south: -0.38221, ..UPRIGHT };
const NGA_WEST_2: [(char, &str); 4] =
    [('a', "AbrahamsonEtAl2014"), ('b', "BooreEtAl2014"), ('c', "CampbellBozorgnia2014"), ('d', "ChiouYoungs2014")];

fn moment(magnitude: f64) -> f64 {
    10f64.powf(1.5 * magnitude + 16.05)
}

#[test]
#[ignore = "reads ../shared"]
fn set_2_a_long_fault_with_four_models() {
    // Events from magnitude zero upwards share the moment.
    let all = (0..700).map(|i| (f64::from(i) + 0.5) / 100.0).map(|m| (m, 10f64.powf(-0.9 * m)));
    let scale = LONG.moment_rate() / all.clone().map(|(m, share)| share * moment(m)).sum::<f64>();
    assert_none(NGA_WEST_2.map(|(letter, model)| {
        let bins = all.clone().filter(|bin| bin.0 > 5.0).map(|(m, share)| (m, share * scale)).collect();
        let sum = Sum { model, has_scatter: true, bins, spacing: 0.25, shape: Shape::Fault(LONG) };
        set_2(&format!("2{letter}"), Some(sum))
    }));
}

#[test]
#[ignore = "reads ../shared"]
fn set_2_a_hanging_wall_with_four_models() {
    let fault = Fault { top_km: 1.0, dip: 45.0, rake: 90.0, ..LONG };
    assert_none(NGA_WEST_2.map(|(letter, model)| {
        let bins = vec![(7.0, fault.moment_rate() / moment(7.0))];
        let sum = Sum { model, has_scatter: false, bins, spacing: 0.05, shape: Shape::Fault(fault) };
        set_2(&format!("3{letter}"), Some(sum))
    }));
}

#[test]
#[ignore = "reads ../shared"]
fn set_2_several_sources_deep_ruptures_and_far_tails() {
    assert_none(["1", "4a", "4b", "5a", "5b"].map(|case| set_2(case, None)));
}
