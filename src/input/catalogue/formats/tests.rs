//! The events here are made up; the layouts are the agencies'.

use isoseis_core::internal::geo::LonLat;
use jiff::civil::{DateTime, date};
use proptest::prelude::*;

use crate::input::catalogue::Selection;
use crate::input::catalogue::tests::read;

/// One event in every format, with other origins and magnitudes where a format has them.
fn spellings(time: DateTime, LonLat { lon, lat }: LonLat, depth: u32, mw: f64) -> [String; 9] {
    let (day, clock) = (time.date(), time.time());
    let (slashed, metres) = (day.to_string().replace('-', "/"), 1000 * depth);
    let (south, east) = (format!("{:.2} {}", lat.abs(), if lat < 0.0 { "S" } else { "N" }), format!("{lon:.2} E"));
    let origin = |depth: u32| {
        format!(
            "<time><value>{time}Z</value></time><latitude><value>{lat}</value></latitude><longitude><value>{lon}</value></longitude><depth><value>{depth}</value></depth>"
        )
    };
    let (in_km, in_metres) = (origin(depth), origin(metres));
    let isf = |lat: f64| format!("{slashed} {clock}.00{lat:22.4} {lon:9.4}{depth:20}.0f{:38}ke ISC", "");
    let log_moment = 1.5 * mw + 16.1;
    let (exponent, moment) = (log_moment.floor(), 10f64.powf(log_moment.fract()));
    [
        format!(
            "<quakeml><eventParameters><event><origin>{in_metres}</origin><magnitude><mag><value>{mw}</value></mag></magnitude></event></eventParameters></quakeml>"
        ),
        format!(
            "<seiscomp><EventParameters><event><originReference>a</originReference><preferredOriginID>b</preferredOriginID></event>\n\
             <origin publicID='a'><magnitude><magnitude><value>2</value></magnitude><type>Mw</type></magnitude></origin>\n\
             <origin publicID='b'>{in_km}<magnitude><magnitude><value>{mw}</value></magnitude></magnitude></origin></EventParameters></seiscomp>"
        ),
        format!(
            r#"{{"Infogempa":{{"gempa":{{"Jam":"25 WIB","DateTime":"{time}+00:00","Lintang":"{south}","Bujur":"{east}","Magnitude":"{mw}","Kedalaman":"{depth} km"}}}}}}"#
        ),
        format!(
            "<Infogempa><gempa><waktu>{slashed}  {clock}</waktu><lintang>{lat}</lintang><bujur>{lon}</bujur><dalam>{depth}</dalam><mag>{mw}</mag></gempa></Infogempa>"
        ),
        format!(
            "<html><pre>\nDate Time Lat Lon Dep M MT Region\n{slashed}  {clock}.000 {south} {east} {depth} {mw} - <a href=a?b=1&c>Java</a>\n"
        ),
        format!(
            "EVENTID,AUTHOR,DATE,TIME,LAT,LON,DEPTH,DEPFIX,AUTHOR,TYPE,MAG\n1,ISC,{day},{clock},{lat},{lon},{depth},,ISC,mb,4,AAA,Mw,3,GCMT,MW,{mw}\nSTOP\n"
        ),
        format!(
            "Event 1 Java\n   Date       Time        Err   RMS Latitude Longitude\n{}\n (#PRIME)\n{}\n\n\
             Magnitude  Err Nsta Author      OrigID\nmb     4.0          ISC\nMw   < 9.0          GCMT\nMw     {mw:.1}          AAA\n",
            isf(lat),
            isf(0.0)
        ),
        format!(
            " PDE {slashed} {clock}.0 {lat} {lon} {depth} 5.0 0.0 JAVA\nC1 B: 1\nCENTROID: 1 0 2 0 3 0 4 0 FREE S-1\n{exponent} 1 0\n\
             V10 1 2 3 4 5 6 7 8 9 {moment:.3} 1 2 3 4 5 6\n"
        ),
        format!(
            "{lon} {lat} {}.5 {} {} {mw} {depth} {} {} {}\n",
            day.year(),
            day.month(),
            day.day(),
            clock.hour(),
            clock.minute(),
            clock.second()
        ),
    ]
}

proptest! {
    #![proptest_config(crate::testing::seeded(48))]
    #[test]
    fn every_format_gives_the_same_event(days in 0..20_000i64, second in 1..86_400i64, lon in 9500..14_100u32, lat in -1100..600i32, depth in 1..650u32, mw in 45..95u32) {
        let time = date(1976, 1, 1).at(0, 0, 0, 0) + jiff::SignedDuration::from_secs(86_400 * days + second);
        let (place, mw) = (LonLat::new(f64::from(lon) / 100.0, f64::from(lat) / 100.0), f64::from(mw) / 10.0);
        for text in spellings(time, place, depth, mw) {
            let events = read(&text, &Selection::default()).unwrap().0.events;
            let found: Vec<_> = events.iter().map(|own| (own.time, own.place, own.depth_km, own.magnitude)).collect();
            prop_assert_eq!(found, [(Some(time), place, f64::from(depth), mw)], "{}", text);
        }
    }

    #[test]
    fn a_damaged_file_is_refused_or_gives_possible_events(at in 0..1000usize, cut in 0..9usize, put in "[-0-9e<é \n]{0,3}") {
        for mut text in spellings(date(2021, 3, 4).at(5, 6, 7, 0), LonLat::new(110.4, -7.9), 120, 6.0) {
            let at = at % (text.len() - cut);
            text.replace_range(at..at + cut, &put);
            match read(&text, &Selection::default()) {
                Ok((catalogue, _)) => prop_assert!(catalogue.events.iter().all(|own| own.place.lat.abs() <= 90.0 && own.magnitude < 10.0)),
                Err(error) => prop_assert_eq!(error.exit_status(), 2),
            }
        }
    }
}
