//! What a spreadsheet shows, and its cells alone do not say.

use std::io::{Cursor, Write};

use super::{Case, assert_right};

/// An `.xlsx` from rows of cells between `|`. `20%` is 0.2 formatted as per cent, and `=…` a formula with no result.
pub fn workbook(rows: &[&str], merged: &[&str]) -> Vec<u8> {
    let cell = |at: String, text: &str| match (text.strip_suffix('%').map(str::parse::<f64>), text.strip_prefix('=')) {
        _ if text.is_empty() => String::new(),
        (Some(Ok(per_cent)), _) => format!(r#"<c r="{at}" s="1"><v>{}</v></c>"#, per_cent / 100.0),
        (_, Some(formula)) => format!(r#"<c r="{at}"><f>{formula}</f></c>"#),
        _ if text.parse::<f64>().is_ok() => format!(r#"<c r="{at}"><v>{text}</v></c>"#),
        _ => format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#),
    };
    let row = |(line, cells): (usize, &&str)| {
        let cells = ('A'..).zip(cells.split('|')).map(|(column, text)| cell(format!("{column}{line}"), text));
        format!(r#"<row r="{line}">{}</row>"#, cells.collect::<String>())
    };
    let rows: String = (1..).zip(rows).map(row).collect();
    let merged = merged.iter().map(|cells| format!(r#"<mergeCell ref="{cells}"/>"#)).collect::<Vec<_>>().concat();
    let relation = |kind: &str, target: &str| {
        let kinds = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
        format!(r#"<Relationships><Relationship Id="rId1" Type="{kinds}/{kind}" Target="{target}"/></Relationships>"#)
    };
    let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, xml) in [
        ("_rels/.rels", &*relation("officeDocument", "xl/workbook.xml")),
        ("xl/_rels/workbook.xml.rels", &relation("worksheet", "worksheets/sheet1.xml")),
        ("xl/workbook.xml", r#"<workbook><sheets><sheet name="Data" sheetId="1" r:id="rId1"/></sheets></workbook>"#),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="9"/></cellXfs></styleSheet>"#),
        (
            "xl/worksheets/sheet1.xml",
            &format!("<worksheet><sheetData>{rows}</sheetData><mergeCells>{merged}</mergeCells></worksheet>"),
        ),
    ] {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(xml.as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

/// Four stations, at 0.2, 0.3, 0.4 and 0.25 g, below a heading.
fn stations(heading: &[&str], values: [&str; 4], merged: &[&str]) -> Vec<u8> {
    let places = ["110.3|-7.9", "110.4|-7.8", "110.5|-8.0", "110.35|-7.88"];
    let rows: Vec<String> = places.iter().zip(values).map(|(place, value)| format!("{place}|{value}")).collect();
    workbook(&heading.iter().copied().chain(rows.iter().map(String::as_str)).collect::<Vec<_>>(), merged)
}

#[test]
fn cells_formatted_as_per_cent_are_divided_once() {
    let case = Case::open("percent-cells");
    case.gives("pga", 0.2498);
    for (header, values) in [
        ("lon|lat|PGA (%g)", ["20%", "30", "40%", "25"]),
        ("lon|lat|PGA (g)", ["20%", "30%", "40%", "25%"]),
        ("lon|lat|PGA", ["20%", "30%", "40%", "25%"]),
    ] {
        case.with("stations.xlsx", stations(&[header], values, &[])).gives("pga", 0.2498);
    }
    case.edit("job.toml", "stations.xlsx", "stations.ods").gives("pga", 0.2498);
}

#[test]
fn a_header_in_two_rows_keeps_its_quantity_and_its_unit() {
    let case = Case::open("merged-header-unit");
    case.gives("pga", 0.2498);
    // Every value is below 5 gal, so that it could pass for g.
    let gal = ["1.96133", "2.941995", "3.92266", "2.4516625"];
    let heading = ["Koordinat||Percepatan (gal)", "Bujur|Lintang|PGA"];
    case.with("stations.xlsx", stations(&heading, gal, &["A1:B1"])).gives("pga", 0.002498);
    let heading = ["Bujur|Lintang|PGA", "||cm/s2"];
    case.with("stations.xlsx", stations(&heading, gal, &["A1:A2", "B1:B2"])).gives("pga", 0.002498);
}

#[test]
fn a_cell_merged_down_holds_for_each_of_its_rows() {
    let case = Case::open("merged-cells-down");
    case.map().succeeded();
    assert_right(case.total("buildings"), 280.0);
    let timber = case.table("out/damage_total.csv").into_iter().find(|row| row.0["class"] == "kayu");
    assert_right(timber.unwrap().number("buildings"), 110.0);

    let rows = ["lon|lat|class|count", "110.3|-7.9|bata|10", "110.4|-7.9||20", "110.5|-7.9||30", "110.5|-7.8|kayu|5"];
    case.with("houses.xlsx", workbook(&rows, &["C2:C4"])).map().succeeded();
    assert_right(case.total("buildings"), 65.0);
}

#[test]
fn formulas_with_no_result_are_named() {
    let case = Case::open("formulas-without-values");
    case.map().refused(&["formula", "save"]);
    // One among numbers would else be taken for an empty cell.
    case.with("stations.xlsx", stations(&["lon|lat|PGA (g)"], ["0.2", "0.3", "=C3+0.1", "0.25"], &[]));
    case.map().refused(&["formula", "`PGA (g)`", "row 4"]);
}
