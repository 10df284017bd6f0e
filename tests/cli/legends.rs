//! The classes that a layer gets by itself, and what its pictures say of them.

use geo::{Area, CoordsIter};

use crate::outputs::{VECTORS, features, publish, ramp, shares};
use crate::support::{Desk, assert_near, repository};

fn example(name: &str, more: &[&str]) -> Desk {
    let desk = Desk::new();
    desk.isoseis(&[&["run", &repository(&format!("configs/{name}.toml")), "-o", "out"], more].concat()).succeeded();
    desk
}

#[test]
fn a_layer_that_jumps_has_no_class_band_or_contour_that_no_cell_has() {
    let desk = ramp("PGA", |east| [0.1, 0.12, 0.5][(3.0 * east) as usize]);
    publish(&desk, &[VECTORS]);
    assert_eq!(shares(&desk, "pga"), [("0.1".into(), 33), ("0.12".into(), 34), ("0.5".into(), 33)]);

    // A slope, then a cliff, then a slope.
    let desk = ramp("PGA", |east| (0.2 + 0.1 * east + if east < 0.5 { 0.0 } else { 0.3 }) as f32);
    for sets in [&[VECTORS][..], &[VECTORS, "output.classes.pga=[0.3, 0.4, 0.5]"]] {
        publish(&desk, sets);
        let (classes, lines) = (features(&desk, "out/pga_classes.shp"), features(&desk, "out/pga_contours.shp"));
        classes
            .iter()
            .for_each(|(shape, row)| assert_near(shape.unsigned_area() / 0.1 * 100.0, row.number("percent"), 0.01));
        assert_eq!(lines.len() + 1, classes.len());
        let at_cliff = |line: &geo::Geometry| line.coords_iter().all(|point| (point.x - 110.5).abs() < 0.006);
        assert_eq!(lines.iter().filter(|(line, _)| at_cliff(line)).count(), 1);
        assert_eq!(shares(&desk, "pga").len(), if sets.len() == 1 { classes.len() } else { 4 });
    }
}

#[test]
fn a_peak_does_not_leave_the_rest_of_a_map_one_colour() {
    let desk = ramp("PGA", |east| (0.4 + 0.05 * east + 0.8 * (-(east / 0.02).powi(2)).exp()) as f32);
    publish(&desk, &[VECTORS]);
    assert!(shares(&desk, "pga").iter().all(|(_, percent)| *percent < 40), "{:?}", shares(&desk, "pga"));
}

#[test]
fn an_events_legend_has_its_date_magnitude_and_depth_and_its_table_its_number() {
    let desk = example("catalogue", &["--set", "grid.cell=0.05", "--set", "output.vector=gpkg"]);
    let first = &desk.table("out/pga_event_areas.csv")[0].0["class"];
    let events = features(&desk, "out/events.gpkg");
    let (_, event) = events.iter().find(|(_, row)| row.0["event"] == *first).unwrap();
    let caption = format!(
        "{}, Mw {:.1}, {:.0} km",
        &event.0["time_utc"][..10],
        event.number("magnitude"),
        event.number("depth_km")
    );
    assert!(desk.read("out/pga_event.qml").contains(&caption), "{caption}");
}

#[test]
fn a_survey_point_has_the_colour_of_its_own_intensity() {
    let desk = Desk::new();
    // The cells are too large to show the weak point.
    desk.write(
        "felt.csv",
        "lon,lat,mmi\n110.25,-7.75,8\n110.35,-7.75,8\n110.25,-7.65,8\n110.35,-7.65,8\n110.3,-7.7,5\n",
    );
    let job = "[grid]\nbounds = [110.2, -7.8, 110.4, -7.6]\ncell = 0.1\n[points]\nfile = 'felt.csv'\nvalue = 'mmi'\n";
    publish(desk.write("job.toml", job), &[]);
    let picture = image::open(desk.path("out/mmi.png")).unwrap().into_rgb8();
    assert_eq!(shares(&desk, "mmi"), [("VIII".into(), 100)]);
    assert!((30..200).contains(&picture.pixels().filter(|pixel| pixel.0 == [0x7a, 0xff, 0x93]).count()));
}

#[test]
fn charts_explain_their_marks_in_either_language() {
    let desk = Desk::new();
    for (language, words) in [("en", "Gutenberg-Richter law"), ("id", "hukum Gutenberg-Richter")] {
        let (catalogue, chart) = (repository("fixtures/tutorial/catalogue.csv"), format!("{language}.svg"));
        desk.isoseis(&["recurrence", &catalogue, "--chart", &chart, "--language", language]).succeeded();
        assert!(desk.read(&chart).contains(words));
    }
    assert!(example("points", &["--language", "id"]).read("out/report.html").contains("Kesesuaian sempurna"));
}
