use std::path::Path;

use isoseis_core::internal::source::Mfd;
use proptest::prelude::*;
use serde_json::{Value, json};

use super::ini::Ini;
use super::*;
use crate::messages::Warnings;
use crate::testing::{assert_near, seeded};

const GR: &str = r#"<truncGutenbergRichterMFD aValue="4" bValue="1" minMag="5" maxMag="7"/>"#;
const SPREAD: &str = r#"<magScaleRel>WC1994</magScaleRel><ruptAspectRatio>1</ruptAspectRatio>
    <nodalPlaneDist><nodalPlane probability="1" strike="0" dip="90" rake="0"/></nodalPlaneDist>
    <hypoDepthDist><hypoDepth probability="1" depth="5"/></hypoDepthDist>"#;
const LAYER: &str = "<upperSeismoDepth>0</upperSeismoDepth><lowerSeismoDepth>20</lowerSeismoDepth>";

fn point(id: &str, mfd: &str) -> String {
    let geometry = format!("<pointGeometry><Point><pos>110 -7</pos></Point>{LAYER}</pointGeometry>");
    format!(r#"<pointSource id="{id}" tectonicRegion="Active Shallow Crust">{geometry}{SPREAD}{mfd}</pointSource>"#)
}

fn model(sources: &str) -> String {
    format!("<nrml><sourceModel>{sources}</sourceModel></nrml>")
}

fn set(kind: &str, filter: &str, branches: &[(&str, f64, &str)]) -> String {
    let branch = |(id, weight, model): &(&str, f64, &str)| {
        let content =
            format!("<uncertaintyModel>{model}</uncertaintyModel><uncertaintyWeight>{weight}</uncertaintyWeight>");
        format!(r#"<logicTreeBranch branchID="{id}">{content}</logicTreeBranch>"#)
    };
    let branches: String = branches.iter().map(branch).collect();
    format!(r#"<logicTreeBranchSet uncertaintyType="{kind}" {filter}>{branches}</logicTreeBranchSet>"#)
}

/// The first file is the one that is opened.
fn read(files: &[(&str, String)]) -> Result<Vec<Mfd>> {
    let (folder, mut unsupported) = (tempfile::tempdir().unwrap(), Unsupported::default());
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let model = read_source_model(
        &folder.path().join(files[0].0),
        &Reading::in_steps_of(0.1),
        &mut unsupported,
        &mut Warnings::default(),
    );
    Ok(unsupported.or(model)?.sources.into_iter().map(|source| source.mfd).collect())
}

fn of_point(mfd: &str) -> Mfd {
    read(&[("a.xml", model(&point("a", mfd)))]).unwrap().remove(0)
}

/// `a.xml` has the sources a and b, and `c.xml` has c.
fn folded(sets: &[String]) -> Result<Vec<Mfd>> {
    let tree = format!("<nrml><logicTree>{}</logicTree></nrml>", sets.concat());
    read(&[
        ("tree.xml", tree),
        ("a.xml", model(&(point("a", GR) + &point("b", GR)))),
        ("c.xml", model(&point("c", GR))),
    ])
}

fn moment(mfd: &Mfd) -> f64 {
    mfd.0.iter().map(|(mag, rate)| rate * 10f64.powf(9.05 + 1.5 * mag)).sum()
}

#[test]
fn gutenberg_richter_limits_move_to_the_edges_of_bins() {
    let mfd = of_point(&GR.replace("\"7\"", "\"6.47\""));
    assert_eq!(mfd.span(), (5.05, 6.45));
    assert_near(mfd.rate(), 0.1 - 10f64.powf(-2.5), 1e-12);
}

#[test]
fn a_characteristic_distribution_has_its_rate_or_its_moment() {
    let form = r#"<YoungsCoppersmithMFD minMag="5" bValue="0.9" binWidth="0.1" characteristicMag="6.75" HEIGHT/>"#;
    let by_rate = of_point(&form.replace("HEIGHT", r#"characteristicRate="0.005""#));
    assert_near(by_rate.0.iter().filter(|(mag, _)| *mag > 6.5).map(|(_, rate)| rate).sum(), 0.005, 1e-12);
    // The first bins as OpenQuake 3.26 gives them.
    assert_near(by_rate.0[0].1, 0.002_545_52, 1e-8);
    let by_moment = form.replace("HEIGHT", r#"totalMomentRate="1e16""#);
    assert_near(of_point(&by_moment).0[0].1, 0.000_282_176, 1e-9);
    // Where the level part does not end on the edge of a bin, the bins do not release the given moment.
    assert_near(of_point(&by_moment.replace("6.75", "7.0")).0[0].1, 0.000_199_765, 1e-9);
    assert!(read(&[("a.xml", model(&point("a", &by_moment.replace("0.9", "1.5"))))]).is_err());
}

#[test]
fn each_of_many_points_takes_its_own_stretch_of_the_lists() {
    let source = |rates: &str| {
        let lists = format!(
            "<min_mag>5 6</min_mag><bin_width>0.5</bin_width><lengths>1 2</lengths><occurRates>{rates}</occurRates>"
        );
        let geometry = format!("<multiPointGeometry><posList>110 -7 111 -7</posList>{LAYER}</multiPointGeometry>");
        let mfd = format!(r#"<multiMFD kind="incrementalMFD" size="2">{lists}</multiMFD>"#);
        read(&[(
            "a.xml",
            model(&format!(r#"<multiPointSource tectonicRegion="x">{geometry}{SPREAD}{mfd}</multiPointSource>"#)),
        )])
    };
    assert_eq!(source("0.1 0.2 0.3").unwrap(), [Mfd(vec![(5.0, 0.1)]), Mfd(vec![(6.0, 0.2), (6.5, 0.3)])]);
    assert!(source("0.1 0.2").unwrap_err().cause().contains("need 3"));
}

#[test]
fn relative_changes_keep_the_moment() {
    for (kind, shift, greatest) in [("bGRRelative", "+0.5", 6.95), ("maxMagGRRelative", "0.5", 7.45)] {
        let sets = [set("sourceModel", "", &[("m", 1.0, "c.xml")]), set(kind, "", &[("x", 1.0, shift)])];
        let (plain, changed) = (of_point(GR), folded(&sets).unwrap().remove(0));
        assert_near(moment(&changed) / moment(&plain), 1.0, 0.005);
        assert!(changed.span().1 == greatest && (changed.rate() / plain.rate()).ln().abs() > 0.3, "{changed:?}");
    }
}

#[test]
fn changes_follow_their_sources_and_branches() {
    let sets = [
        set("sourceModel", "", &[("one", 0.25, "a.xml"), ("two", 0.75, "a.xml")]),
        set("extendModel", r#"applyToBranches="two""#, &[("with", 0.4, "c.xml"), ("without", 0.6, "")]),
        set(
            "abGRAbsolute",
            r#"applyToBranches="one with" applyToSources="a c""#,
            &[("x", 0.5, "5 1"), ("y", 0.5, "4 1")],
        ),
    ];
    let shares = folded(&sets).unwrap().into_iter().map(|mfd| mfd.rate() / 0.099);
    shares.zip([0.55 * 5.5 + 0.45, 1.0, 0.3 * 5.5]).for_each(|(got, expected)| assert_near(got, expected, 1e-9));
    let misnamed = [sets[0].clone(), set("bGRRelative", r#"applyToSources="z""#, &[("x", 1.0, "0.1")])];
    assert!(folded(&misnamed).unwrap_err().cause().contains("`z`, which no file has"));
}

#[test]
fn a_set_that_names_no_branches_hangs_from_the_set_before() {
    let sets = [
        set("sourceModel", "", &[("one", 0.5, "c.xml"), ("two", 0.5, "a.xml")]),
        set("bGRRelative", r#"applyToBranches="one""#, &[("x", 1.0, "0")]),
        set("maxMagGRAbsolute", "", &[("y", 1.0, "8")]),
    ];
    assert_eq!(folded(&sets).unwrap().iter().map(|mfd| mfd.span().1).collect::<Vec<_>>(), [7.95, 6.95, 6.95]);
}

#[test]
fn a_tree_of_countless_paths_is_folded_source_by_source() {
    let mut sets = vec![set("sourceModel", "", &[("m", 1.0, "a.xml")])];
    let ids = || (0..200).map(|id| id.to_string());
    let branches = [("x", 0.5, "5 1"), ("y", 0.5, "4 1")];
    sets.extend(ids().map(|id| set("abGRAbsolute", &format!(r#"applyToSources="{id}""#), &branches)));
    let tree = format!("<nrml><logicTree>{}</logicTree></nrml>", sets.concat());
    let all =
        read(&[("tree.xml", tree), ("a.xml", model(&ids().map(|id| point(&id, GR)).collect::<String>()))]).unwrap();
    assert_eq!(all.len(), 200);
    all.iter().for_each(|mfd| assert_near(mfd.rate(), 0.099 * 5.5, 1e-9));
}

#[test]
fn the_long_side_of_an_area_follows_its_great_circle() {
    let ring = "<LinearRing><posList>170 60 -170 60 180 50</posList></LinearRing>";
    let text = format!("<nrml><areaGeometry><Polygon><exterior>{ring}</exterior></Polygon></areaGeometry></nrml>");
    let area = xml::parse(Path::new("a.xml"), &text, |area| geometry::area(area, &mut Unsupported::default())).unwrap();
    let bounds = geo::BoundingRect::bounding_rect(&area).unwrap();
    assert_near(bounds.width(), 20.0, 1e-9);
    assert_near(bounds.max().y, (60f64.to_radians().tan() / 10f64.to_radians().cos()).atan().to_degrees(), 1e-6);
}

#[test]
fn a_plain_value_loses_its_comment_and_quotes() {
    let ini = Ini::parse(Path::new("job.ini"), "a = 'b #1.xml'  ; old\nb = # none\ndescription = Run # 2").unwrap();
    assert_eq!(ini.0.iter().map(|setting| setting.text.as_str()).collect::<Vec<_>>(), ["b #1.xml", "Run # 2"]);
}

#[test]
fn levels_may_be_a_scale() {
    let typed = "{'PGA': logscale(0.01, 1, 3), # rock\n \"PGV\": linscale(1, 3, 3),}";
    assert_eq!(literal::parse(typed).unwrap(), json!({"PGA": [0.01, 0.1, 1.0], "PGV": [1.0, 2.0, 3.0]}));
    assert!(literal::parse("logscale(1, 2, 1e9)").is_err() && literal::parse(&"[".repeat(100_000)).is_err());
}

fn literals() -> impl Strategy<Value = Value> {
    let leaves = prop_oneof![(-1e6..1e6f64).prop_map(Value::from), "[a-zA-Z (),#.é]{0,8}".prop_map(Value::from)];
    leaves.prop_recursive(3, 20, 4, |inner| {
        let tables = prop::collection::btree_map("[a-z ]{1,5}", inner.clone(), 0..4).prop_map(Value::from_iter);
        prop_oneof![prop::collection::vec(inner, 0..4).prop_map(Value::from), tables]
    })
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn a_literal_reads_back_from_indented_lines(value in literals(), mark in "=|:| = ", comment in "[#;][a-z =]{0,6}") {
        let value = json!([value]);
let lines = format!("{value:#}").replace('\n', &format!("\n{comment}\n\n "));
        let ini = Ini::parse(Path::new("job.ini"), &format!("{comment}\n[a]\nKey{mark}{lines}\n[b]\nnext = 1")).unwrap();
        let setting = ini.get("key").unwrap();
        prop_assert_eq!((setting.literal().unwrap(), setting.place.line, ini.0.len()), (value, Some(3), 2));
    }

    #[test]
    fn any_ini_gives_settings_or_a_line(text in r#"([a-c0-9 =:#,.é'"(){}\[\]\n\t]|logscale){0,40}"#) {
        match Ini::parse(Path::new("job.ini"), &text) {
            Err(error) => prop_assert!(error.to_string().contains("job.ini:")),
            Ok(ini) => for setting in ini.0 {
                let errors = [setting.literal().err(), setting.numbers().err(), setting.groups().err()];
                prop_assert!(errors.iter().flatten().all(|error| error.to_string().contains("job.ini:")));
            }
        }
    }

    #[test]
    fn listed_rates_come_back_as_written(rates in prop::collection::vec(1e-9..1.0f64, 1..20), gap in "( |\n|\t| <!-- 1 --> )") {
        let typed = rates.iter().map(|rate| format!("{rate:E}")).collect::<Vec<_>>().join(&gap);
        let mfd = of_point(&format!(r#"<incrementalMFD minMag="5" binWidth="0.125"><occurRates>{typed}</occurRates></incrementalMFD>"#));
        prop_assert_eq!(mfd, Mfd((0..).map(|bin| 5.0 + f64::from(bin) * 0.125).zip(rates).collect()));
    }

    #[test]
    fn damaged_nrml_gives_sound_rates_or_names_its_file(
        at in any::<prop::sample::Index>(),
        length in 0..4usize,
        put in r#"[-0-9.e<>/"& ]{0,3}|NaN|1e308|-0"#,
    ) {
        let whole = model(&point("a", GR));
        let digits: Vec<usize> = whole.match_indices(|c: char| c.is_ascii_digit() || c == '>').map(|(at, _)| at).collect();
        let at = *at.get(&digits);
        match read(&[("a.xml", format!("{}{put}{}", &whole[..at], &whole[(at + length).min(whole.len())..]))]) {
            Ok(all) => prop_assert!(all.iter().flat_map(|mfd| &mfd.0).all(|(mag, rate)| *mag <= 11.0 && rate.is_finite())),
            Err(error) => prop_assert!(error.exit_status() == 2 && error.to_string().contains("a.xml"), "{error}"),
        }
    }
}
