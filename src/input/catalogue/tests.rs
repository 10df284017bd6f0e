//! The events here are made up; the layouts are the agencies'.

use isoseis_core::internal::seismicity::magnitude::Conversion;
use jiff::civil::date;
use proptest::prelude::*;

use super::*;
use crate::testing::{assert_near, seeded};

pub(super) fn read(text: &str, selection: &Selection) -> Result<(Catalogue, Warnings)> {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut warnings) = (folder.path().join("events"), Warnings::default());
    std::fs::write(&path, text).unwrap();
    Ok((read_catalogue(&[CatalogueFile { path, ..CatalogueFile::default() }], selection, &mut warnings)?, warnings))
}

const QUAKEML: &str = r#"<?xml version="1.0"?>
<q:quakeml xmlns:q="http://quakeml.org/xmlns/quakeml/1.2" xmlns="http://quakeml.org/xmlns/bed/1.2"><eventParameters>
<event publicID="a"><preferredOriginID>o2</preferredOriginID><preferredMagnitudeID>m2</preferredMagnitudeID>
<origin publicID="o1"><latitude><value>0</value></latitude><longitude><value>0</value></longitude></origin>
<origin publicID="o2"><time><value>2018-01-23T06:34:54.5Z</value></time><depth><value>43000</value></depth>
<latitude><value>-7.1</value></latitude><longitude><value>105.9</value></longitude></origin>
<magnitude publicID="m1"><mag><value>5.5</value></mag><type>mb</type></magnitude>
<magnitude publicID="m2"><mag><value>5.9</value></mag><type>Mww</type></magnitude>
</event></eventParameters></q:quakeml>"#;

#[test]
fn every_agency_s_layout_gives_the_same_event() {
    for text in [
        "tgl\tot\tlat\tlon\tdepth\tmag\tremark\n2018/01/23\t06:34:54.500\t-7.10\t105.90\t43\t5.9\tJava, Indonesia\n",
        "No,Event ID,Date time,Latitude,Longitude,Magnitude,Mag Type,Depth (km)\n1,bmg1,2018-01-23T06:34:54.5Z,-7.1,105.9,5.9,Mw(mB),43\n",
        "Tanggal;Jam;Lintang;Bujur;Kedalaman;Magnitudo\n23-Jan-18;13:34:54,5 WIB;7,10 LS;105,90 BT;43 Km;5,9 SR\n",
        "time,latitude,longitude,depth,mag,magType,nst,id,updated,place,type,depthError\n\
         2018-01-23T06:34:54.500Z,-7.1,105.9,43,5.9,mww,,us1,2020-01-01T00:00:00Z,\"40 km S of A, Indonesia\",earthquake,2\n",
        "#EventID|Time|Latitude|Longitude|Depth/km|Author|Catalog|Contributor|ContributorID|MagType|Magnitude|MagAuthor|EventLocationName\n\
         1|2018-01-23T06:34:54.5|-7.1|105.9|43.0|us|NEIC PDE|us|us1|Mww|5.9|us|JAVA, INDONESIA\n",
        "# ISC-GEM Catalogue, version 10\n# date, lat and lon are of the origin, 1904-2019\n#\n\
         #   date  ,  lat ,  lon , smajax, q , depth , unc , q ,  mw , unc , q , s , mo , eventid\n \
         2018-01-23 06:34:54.50 , -7.100 , 105.900 , 4.1 , A , 43.0 , 3.2 , A , 5.90 , 0.1 , A , d , 8.9 , 611\n",
        "year,month,day,hour,minute,second,longitude,latitude,depth,mb,Mw\n2018,1,23,6,34,54.5,105.9,-7.1,43,5.5,5.9\n",
        r#"{"type":"FeatureCollection","features":[{"type":"Feature","properties":{"mag":5.9,"time":1516689294500,
           "magType":"mww","type":"earthquake"},"geometry":{"type":"Point","coordinates":[105.9,-7.1,43]}}]}"#,
        QUAKEML,
    ] {
        let event = read(text, &Selection::default()).unwrap().0.events.remove(0);
        let time = Some(date(2018, 1, 23).at(6, 34, 54, 500_000_000));
        let got = (event.time, event.place, event.depth_km, event.magnitude);
        assert_eq!(got, (time, LonLat::new(105.9, -7.1), 43.0, 5.9), "{text}");
    }
}

#[test]
fn every_row_is_used_or_counted() {
    let text = "date,lon,lat,depth,mag,magType,type
        2018-12-31 23:59,105,-7,-1.5,5.0,MLv,earthquake
        2018-12-31 23:59,105,-7,-1.5,5.0,MLv,earthquake
        2018-06-01,105,-7,,5.0,mb,earthquake
        2018-06-02,105,-7,0,4.5,ml,quarry blast
        2018-06-03,105,-7,10,,,earthquake
        2018-06-04,105,-7,10,3.95,mb,earthquake
        2018-06-05,105,-7,10,3.95,M,earthquake
        2019-01-01,105,-7,10,6.0,Mw(mB),earthquake
        ,105,-7,10,6.0,mw,earthquake\n";
    let selection = Selection { to: last_moment("2018").ok(), min_magnitude: Some(4.0), ..Selection::default() };
    let (Catalogue { events, counts }, warnings) = read(text, &selection).unwrap();
    assert_eq!(
        events.iter().map(|event| (event.number, event.depth_km)).collect::<Vec<_>>(),
        [(3, 10.0), (6, 10.0), (1, 0.0)]
    );
    assert_eq!(counts.left_out().iter().map(|(_, count)| *count).collect::<Vec<_>>(), [1; 6]);
    assert_eq!((counts.without_depth, counts.above_ground, counts.scales[&Scale::Body].events), (1, 1, 2));
    assert_eq!(warnings.raised.len(), 4, "{warnings:?}");
}

#[test]
fn a_magnitude_outside_its_relation_is_never_converted_in_silence() {
    let with = |out_of_range| {
        let selection = Selection { conversion: Conversion::Irsyam2010, out_of_range, ..Selection::default() };
        read("lon,lat,depth,mb\n105,-7,10,3.0\n106,-7,10,6.0\n", &selection).unwrap()
    };
    let (catalogue, warnings) = with(OutOfRange::Convert);
    assert_near(catalogue.events[0].magnitude, 4.918, 1e-9);
    assert!(warnings.raised[0].en.contains("3 becoming Mw 4.9"), "{warnings:?}");
    assert_eq!(with(OutOfRange::Keep).0.events[0].magnitude, 3.0);
    assert_eq!(with(OutOfRange::Drop).0.events.len(), 1);
}

#[test]
fn an_open_order_of_day_and_month_is_refused_only_if_it_matters() {
    let text = "date,lon,lat,depth,mw\n02/01/2021,105,-7,10,5\n03/01/2021,105,-7,10,6\n";
    let until = |to| read(text, &Selection { to: last_moment(to).ok(), ..Selection::default() });
    assert_eq!(until("2021-12-31").unwrap().1.raised.len(), 1);
    assert!(until("2021-02-15").unwrap_err().to_string().contains("date_order"));
    assert!(read(text, &Selection { needs_times: true, ..Selection::default() }).is_err());
    assert!(until("2020").unwrap_err().to_string().contains("runs from 2021-01-02"));
}

#[test]
fn impossible_values_are_refused() {
    for (row, words) in
        [("105,-7,43000,5\n105,-7,10,5\n106,-7,12,5", "depth_unit"), ("105,-7,10,59", "not a magnitude")]
    {
        let error = read(&format!("lon,lat,depth,mag\n{row}\n"), &Selection::default()).unwrap_err().to_string();
        assert!(error.contains(words) && error.contains("events:2"), "{error}");
    }
}

#[test]
fn depths_in_miles_are_never_taken_as_km() {
    let (catalogue, _) = read("lon,lat,depth (mi),mw\n105,-7,10,5\n", &Selection::default()).unwrap();
    assert_eq!(catalogue.events[0].depth_km, 16.09344);
}

proptest! {
    #![proptest_config(seeded(200))]
    #[test]
    fn damaged_quakeml_is_refused_or_gives_possible_events(at in 0..QUAKEML.len(), cut in 0..9usize, put in "[-0-9e<é]{0,3}") {
        let text = format!("{}{put}{}", &QUAKEML[..at], &QUAKEML[QUAKEML.len().min(at + cut)..]);
        match read(&text, &Selection::default()) {
            Ok((catalogue, _)) => prop_assert!(catalogue.events.iter().all(|e| e.place.lat.abs() <= 90.0 && e.depth_km >= 0.0)),
            Err(error) => prop_assert_eq!(error.exit_status(), 2),
        }
    }
}
