//! `[output.sheet]`.

use std::process::Command;

use crate::outputs::{AWKWARD_NAMES, attempt, districts, publish, ramp};
use crate::support::{Desk, assert_near};

const ONLY_MMI: &str = "output.sheet.layers=mmi";
const YELLOW: [u8; 3] = [255, 255, 0];

fn sheet(desk: &Desk) -> image::RgbImage {
    image::open(desk.path("out/mmi_sheet.png")).unwrap().into_rgb8()
}

/// The pixels in the longest row of a colour.
fn longest_run(picture: &image::RgbImage, is_wanted: impl Fn([u8; 3]) -> bool) -> f64 {
    picture.rows().map(|row| row.filter(|pixel| is_wanted(pixel.0)).count()).max().unwrap() as f64
}

fn poppler(desk: &Desk, tool: &str, arguments: &[&str]) -> String {
    let output = Command::new(tool).current_dir(desk.path("")).args(arguments).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

#[test]
fn each_paper_has_its_size_and_only_the_layers_asked_for_have_sheets() {
    let desk = districts();
    for (paper, orientation, mm) in
        [("A4", "portrait", (210.0, 297.0)), ("a2", "landscape", (594.0, 420.0)), ("A0", "landscape", (1189.0, 841.0))]
    {
        let sets = [format!("output.sheet.paper={paper}"), format!("output.sheet.orientation={orientation}")];
        publish(&desk, &[ONLY_MMI, &sets[0], &sets[1], "output.sheet.dpi=100"]);
        let picture = sheet(&desk);
        assert_near(f64::from(picture.width()), mm.0 / 0.254, 0.5);
        assert_near(f64::from(picture.height()), mm.1 / 0.254, 0.5);
        assert!(longest_run(&picture, |own| own == YELLOW) > mm.0 / 4.0);
        let pdf = String::from_utf8_lossy(&std::fs::read(desk.path("out/mmi_sheet.pdf")).unwrap()).into_owned();
        let width: f64 = pdf.split_once("/MediaBox [0 0 ").unwrap().1.split(' ').next().unwrap().parse().unwrap();
        assert_near(width, mm.0 / 25.4 * 72.0, 0.01);
    }
    assert!(!desk.path("out/pga_sheet.pdf").exists());
    publish(&desk, &["output.sheet.paper=A4", "output.products=['rasters']"]).says(&["no sheets are made"]);
}

#[test]
fn a_dem_darkens_the_slopes_that_face_south_east_and_leaves_plains_as_the_legend_has_them() {
    let desk = ramp("MMI", |_| 6.0);
    let ridge = |x: f64, _| (500.0 - 5000.0 * (x - 110.75).abs()).max(0.0) as f32;
    desk.write_raster("dem.tif", Some(4326), [109.9, 0.005, 0.0, -6.5, 0.0, -0.005], (240, 220), ridge);
    publish(&desk, &["output.sheet.dem=dem.tif", "output.sheet.dpi=100"]);
    let picture = sheet(&desk);
    let row =
        picture.rows().map(Vec::from_iter).max_by_key(|row| row.iter().filter(|own| own.0[2] == 0).count()).unwrap();
    let mapped: Vec<u8> = row.iter().filter(|own| own.0[2] == 0).map(|own| own.0[0]).collect();
    let at = |share: f64| *mapped[(share * mapped.len() as f64) as usize..][..9].iter().max().unwrap();
    assert!(at(0.3) == 255 && at(0.69) == 255 && at(0.8) < 225, "{:?}", [0.3, 0.69, 0.8].map(at));
    assert!(desk.path("out/relief.tif").exists());
}

#[test]
fn what_a_sheet_cannot_take_is_refused_before_anything_is_computed() {
    let desk = districts();
    desk.write("logo.png", "not a picture");
    for (set, words) in [
        ("logo=lgo.png", &["lgo.png", "did you mean `logo.png`"][..]),
        ("logo=logo.png", &["logo.png", "PNG or JPEG"]),
        ("paper=letter", &["A4"]),
        ("dpi=5000", &["600"]),
        ("graticule=metres", &["not in metres", "EPSG:32749"]),
        ("layers=mni", &["did you mean `mmi`"]),
        (&format!("maker={}", "long ".repeat(90)), &["room for"]),
    ] {
        attempt(&desk, &[&format!("output.sheet.{set}")]).refused(words);
        assert!(!desk.path("out").exists());
    }
}

#[test]
#[ignore = "needs Poppler"]
fn the_pdf_has_the_users_words_as_text_and_looks_like_the_png() {
    const TITLE: &str = r"Ngäwi (a) \ <b> ) Tj ET & office";
    let desk = districts();
    image::RgbaImage::from_pixel(60, 40, image::Rgba([0, 0, 255, 255])).save(desk.path("logo.png")).unwrap();
    let sheet_keys = format!(
        "[output]\nlanguage = 'id'\n[output.sheet]\nmaker = ['BPBD %PDF', 'Жук']\nlogo = 'logo.png'\ndate = 2026-05-27\nsources = ['https://example.org/{}']\ndpi = 100",
        "long/".repeat(20)
    );
    desk.write("job.toml", format!("title = '{TITLE}'\n{}{sheet_keys}", desk.read("job.toml")));
    desk.write("zones.geojson", desk.read("zones.geojson").replace(AWKWARD_NAMES[3], "\u{10fff0}"));
    publish(&desk, &[ONLY_MMI, "grid.crs=EPSG:32749"]).says(&["cannot show these characters", "\u{10fff0}"]);
    let text: String = poppler(&desk, "pdftotext", &["-raw", "out/mmi_sheet.pdf", "-"]).split_whitespace().collect();
    let expected = [
        TITLE,
        "<script>",
        "=1+1",
        "BPBD %PDF",
        "Жук",
        "27 Mei 2026",
        &"long/".repeat(20),
        "Skala 1 :",
        "zona 49S",
        "9120000 mU",
        "World Geodetic System 1984",
        "BooreEtAl2014",
        "Vs30 300 m/s",
        "0,16–0,29",
        "14–29",
        "Sangat kuat",
    ];
    for words in expected {
        assert_eq!(
            text.matches(&words.replace(' ', "")).count(),
            if words.ends_with("mU") { 2 } else { 1 },
            "{words} in {text}"
        );
    }
    poppler(&desk, "pdftoppm", &["-r", "100", "-png", "-singlefile", "out/mmi_sheet.pdf", "printed"]);
    let (ours, printed) = (sheet(&desk), image::open(desk.path("printed.png")).unwrap().into_rgb8());
    let differs = |(x, y, own): &(u32, u32, &image::Rgb<u8>)| {
        printed.get_pixel(*x, *y).0.iter().zip(own.0).any(|(a, b)| a.abs_diff(b) > 100)
    };
    assert!(ours.enumerate_pixels().filter(differs).count() < ours.len() / 3 / 50);
    assert!([&ours, &printed].iter().all(|own| longest_run(own, |own| own == [0, 0, 255]) > 40.0));
}

#[test]
#[ignore = "needs Poppler"]
fn the_printed_scale_is_that_of_the_map_on_the_paper() {
    let desk = Desk::new();
    // Inland, and a degree of longitude wide at 60 degrees north.
    desk.write_raster("in.tif", Some(4326), [100.0, 0.01, 0.0, 60.2, 0.0, -0.01], (100, 40), |_, _| 6.0);
    publish(desk.write("job.toml", "[import]\nrasters = { MMI = 'in.tif' }\n[output.sheet]\npaper = 'A3'"), &[]);
    let text = poppler(&desk, "pdftotext", &["-raw", "out/mmi_sheet.pdf", "-"]);
    let scale: f64 =
        text.split_once("Scale 1 : ").unwrap().1.split(' ').next().unwrap().replace(',', "").parse().unwrap();
    // Most rows that have the map's yellow do not also have the legend's.
    let mut widths: Vec<usize> = sheet(&desk).rows().map(|row| row.filter(|own| own.0[2] < 20).count()).collect();
    widths.retain(|width| *width > 1000);
    widths.sort_unstable();
    let mm = widths[widths.len() / 2] as f64 / 300.0 * 25.4;
    assert_near(mm * scale / 1e6 / 55.8, 1.0, 0.01);
    assert!(text.contains("100°30′E") && text.contains("60°00′N"), "{text}");
}
