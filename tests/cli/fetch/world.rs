//! A synthetic subduction zone under Java, as each service would give it.

use std::io::Write;

use super::stand_in::{Reply, Request, StandIn, comcat};
use crate::support::{Desk, layer};

/// Mainshocks a year from Mw 5 up, with a b of 1: in the crust, on the interface and in the slab.
pub const RATES: [f64; 3] = [2.0, 6.0, 4.0];
pub const TRENCH: f64 = -10.0;

/// Of the slab's top, which dips north.
pub fn depth_km(lat: f64) -> f64 {
    let km = 111.19 * (lat - TRENCH);
    6.0 + 0.1 * km + 0.001 * km * km
}

/// From 1975 to 2024. Below Mw 5.5 it starts in 1995.
pub fn catalogue() -> String {
    let (mut random, mut rows) = (fastrand::Rng::with_seed(21), Vec::new());
    for (kind, rate) in RATES.into_iter().enumerate() {
        for number in 0..(rate * 50.0 * 10f64.powf(0.55)) as usize {
            let (seconds, mag) = (random.i64(0..50 * 31_557_600), 4.45 - (1.0 - 0.9997 * random.f64()).log10());
            let (south, span) = [(-8.2, 5.0), (-9.6, 1.1), (-8.2, 1.6)][kind];
            let (lon, lat) = (101.0 + 18.0 * random.f64(), south + span * random.f64());
            let depth = [8.0, depth_km(lat), depth_km(lat) + 15.0][kind] + 6.0 * (random.f64() - 0.5);
            let time = jiff::Timestamp::from_second(157_766_400 + seconds).unwrap().strftime("%FT%T.000Z").to_string();
            let row = format!(
                "{time},{lat:.3},{lon:.3},{depth:.1},{mag:.1},mww,sy{kind}x{number},\"=near, a town\",earthquake\n"
            );
            rows.extend((mag >= 5.45 || time.as_str() >= "1995").then_some(row));
        }
    }
    rows.sort();
    format!("time,latitude,longitude,depth,mag,magType,id,place,type\n{}", rows.concat())
}

/// With PuSGeN's attributes.
pub fn faults() -> Vec<(&'static str, &'static str, String)> {
    let own = |attributes, line: [[f64; 2]; 2]| (attributes, "LineString", format!("{line:?}"));
    vec![
        own(
            r#""FID":1,"Name":"River","Segment":"North","Mmax":6.9,"Type":"SS-LL90","Sliprate_m":"4""#,
            [[110.3, -8.05], [110.55, -7.7]],
        ),
        own(
            r#""FID":2,"Name":"Ridge","Segment":null,"Mmax":0,"Type":"R45S","Sliprate_m":"0,1-0,5""#,
            [[110.0, -7.2], [110.4, -7.2]],
        ),
        own(
            r#""FID":3,"Name":"Unknown","Segment":null,"Mmax":6.5,"Type":"N60E","Sliprate_m":null"#,
            [[111.0, -7.6], [111.0, -7.4]],
        ),
        own(
            r#""FID":4,"Name":"Far","Segment":null,"Mmax":7,"Type":"SS","Sliprate_m":"30""#,
            [[120.0, -1.0], [120.2, -2.0]],
        ),
    ]
}

/// As Slab2 has it, with negative depths.
pub fn write_slab(desk: &Desk, name: &str) {
    let depth = |lon: f64, lat: f64| match (102.0..118.0).contains(&lon) && (TRENCH..-5.5).contains(&lat) {
        true => -depth_km(lat) as f32,
        false => -1.0,
    };
    desk.write_raster(name, Some(4326), [100.975, 0.05, 0.0, -4.975, 0.0, -0.05], (361, 121), depth);
}

pub fn raster(value: impl Fn(f64, f64) -> f32) -> Vec<u8> {
    let desk = Desk::new();
    desk.write_raster("own.tif", Some(4326), [109.0, 0.01, 0.0, -7.0, 0.0, -0.01], (300, 200), value);
    std::fs::read(desk.path("own.tif")).unwrap()
}

/// A soft basin round the town.
pub fn vs30(lon: f64, lat: f64) -> f32 {
    (230.0 + 900.0 * (lon - 110.37).hypot(lat + 7.8)).min(700.0) as f32
}

/// All the services. Faults come two at a time.
pub fn services() -> StandIn {
    let (desk, mut zip) = (Desk::new(), zip::ZipWriter::new(std::io::Cursor::new(Vec::new())));
    write_slab(&desk, "slab.tif");
    for name in ["syn_slab2_dep_01.01.18.grd", "syn_slab2_dip_01.01.18.grd"] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(&std::fs::read(desk.path("slab.tif")).unwrap()).unwrap();
    }
    let (slabs, events, soil, people) =
        (zip.finish().unwrap().into_inner(), catalogue(), raster(vs30), raster(|_, _| 500.0));
    StandIn::new(move |request: &Request, _| match &request.path[..] {
        "/fdsnws/event/1/count" | "/fdsnws/event/1/query" => comcat(&events, request),
        "/shakemap_geodata/slabs/slab2.zip" => Reply::of_file(request, &slabs, "\"1\""),
        "/shakemap_geodata/vs30/global_vs30.grd" => Reply::of_file(request, &soil, "\"1\""),
        "/GIS/Population/Global_2000_2020_1km_UNadj/2020/IDN/idn_ppp_2020_1km_Aggregated_UNadj.tif" => {
            Reply::new(200, &people[..])
        }
        "/server/rest/services/inarisk/Faults_new/MapServer/1/query" => {
            let from = request.query.get("resultOffset").map_or(0, |own| own.parse().unwrap());
            let more = format!(r#"{{"exceededTransferLimit":{},"#, from == 0);
            Reply::new(200, layer(&faults()[from..from + 2]).replacen('{', &more, 1))
        }
        _ => Reply::new(404, "Error 404: Not Found"),
    })
}
