//! ShakeMap's `stationlist.xml` and `*_dat.xml`, as the features that `stationlist.json` would have.

use std::path::Path;

use serde_json::{Value, json};

use crate::input::xml::{self, Element, MOST_ELEMENTS};
use crate::messages::Result;

/// Each with its line.
pub fn features(text: &str, path: &Path) -> Result<Vec<(Value, usize)>> {
    xml::parse(path, text, MOST_ELEMENTS, |root| {
        let lists: Vec<Element> =
            if root.name() == "stationlist" { vec![root] } else { root.all("stationlist").collect() };
        let (mut line, mut offset) = (1, 0);
        let feature = |station: Element| {
            line += station.lines_after(&mut offset);
            Ok((feature(station)?, line))
        };
        lists.into_iter().flat_map(|list| list.all("station")).map(feature).collect()
    })
}

fn feature(station: Element) -> Result<Value> {
    let amplitude = |own: Element| {
        let name = match own.name() {
            "acc" => "pga",
            "vel" => "pgv",
            other => other,
        };
        let value = number(own, "value")?;
        Ok(
            json!({ "name": name, "value": value, "flag": own.attribute("flag"), "units": own.attribute("units"), "ln_sigma": number(own, "ln_sigma")? }),
        )
    };
    let channel = |own: Element| {
        let amplitudes = own.children().map(amplitude).collect::<Result<Vec<_>>>()?;
        Ok(
            json!({ "name": own.attribute("name"), "orientation": own.attribute("orientation"), "amplitudes": amplitudes }),
        )
    };
    let mut about: serde_json::Map<_, _> =
        station.attributes().map(|(name, typed)| (name.into(), typed.into())).collect();
    about.insert("network".into(), station.attribute("netid").into());
    about.insert("instrumentType".into(), station.attribute("insttype").into());
    about.insert("channels".into(), station.all("comp").map(channel).collect::<Result<_>>()?);
    Ok(
        json!({ "properties": about, "geometry": { "coordinates": [number(station, "lon")?, number(station, "lat")?] } }),
    )
}

/// None for `nan`.
fn number(element: Element, name: &str) -> Result<Option<f64>> {
    let given =
        element.attribute(name).filter(|typed| !crate::input::number::is_missing(typed.trim_start_matches('-')));
    given.map(|_| element.value(name, f64::MIN..=f64::MAX)).transpose()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use crate::input::shakemap::observations::read;

    proptest! {
        #![proptest_config(crate::testing::seeded(48))]
        #[test]
        fn xml_and_the_workbook_give_the_mean_of_the_horizontals(east in 0.1..150.0f64, north in 0.1..150.0f64, tag in "acc|pga") {
            let channel = |(name, value): (&str, f64)| format!("<comp name='{name}'><{tag} value='{value}' flag='0'/><vel value='nan'/></comp>");
            let channels = [("HNE", east), ("HNZ", 99.0), ("HNN", north)].map(channel).concat();
            let folder = tempfile::tempdir().unwrap();
            for text in [
                format!("<stationlist><station code='A' lon='110' lat='-7'>{channels}</station></stationlist>"),
                format!("STATION,LAT,LON,NETID,H1,Z,H2\n,,,,PGA,PGA,PGA\nA,-7,110,XX,{east},99,{north}\n"),
            ] {
                std::fs::write(folder.path().join("a"), text).unwrap();
                let stations = read(&folder.path().join("a"), &Default::default(), None, &mut Default::default()).unwrap();
                prop_assert_eq!(stations[0].readings.len(), 1);
                prop_assert!((100.0 * stations[0].readings[0].value - (east * north).sqrt()).abs() < 1e-9);
            }
        }
    }
}
