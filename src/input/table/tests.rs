use isoseis_core::internal::geo::LonLat;
use jiff::civil::{DateTime, date};
use proptest::prelude::*;

use super::roles::{DEPTH, INTENSITY, LAT, LON, NAME, VALUE};
use super::*;
use crate::grid::Crs;
use crate::input::number::{self, parse_intensity};
use crate::testing::{assert_near, seeded};

fn read_with(text: &str, options: &TableOptions) -> Result<(Table, Warnings)> {
    let folder = tempfile::tempdir().unwrap();
    let (path, mut warnings) = (folder.path().join("table.csv"), Warnings::default());
    std::fs::write(&path, text).unwrap();
    Ok((Table::read(&path, options, &mut warnings)?, warnings))
}

fn table(text: &str) -> Table {
    read_with(text, &TableOptions::default()).unwrap().0
}

fn places(text: &str, options: &TableOptions) -> Result<Vec<LonLat>> {
    Ok(read_with(text, options)?.0.places(&mut Warnings::default())?.into_iter().flatten().collect())
}

/// The column `value`, and the number of warnings.
fn values(text: &str, decimal: Option<Decimal>) -> Result<(Vec<f64>, usize)> {
    let (table, mut warnings) = read_with(text, &TableOptions { decimal, ..TableOptions::default() })?;
    let values = table.numbers(table.require(&VALUE)?, &mut warnings)?;
    Ok((values.into_iter().flatten().collect(), warnings.raised.len()))
}

fn times(text: &str) -> Result<Times> {
    Ok(table(text).times(&mut Warnings::default())?.unwrap())
}

#[track_caller]
fn assert_refused<T: std::fmt::Debug>(result: Result<T>, words: &[&str]) {
    let error = result.unwrap_err();
    assert_eq!(error.exit_status(), 2);
    assert!(words.iter().all(|word| error.to_string().contains(word)), "{error}");
}

#[test]
fn a_table_reads_alike_however_it_is_laid_out() {
    for text in [
        "lon,lat,value\n110.25,-7.5,10\n110.5,-7.75,12.5\n",
        "Data gempa, 2021\nSumber: BMKG, Jakarta\n\nBUJUR (°);Lintang (°);Nilai\n110,25;-7,5;10\n\n110,5;-7,75;12,5\nJumlah;;22,5\n;;\n",
        "sep=;\nlon;lat;value;\ndeg;deg;gal;\n110.25;-7.5;10;\n110.5;-7.75;12.5;\nSource: ours\n",
        "# made 2021, by us, 3\n#lon | lat | value\n110.25 | -7.5 | 10\n# a remark\n110.5 | -7.75 | 12.5",
        "Rows,2\nExported,2024-01-31\n\"lon\", \"lat\", \"value\"\n\"110,25\", \"-7,5\", \"10\"\n\"110,5\", \"-7,75\", \"12,5\"\n",
        "  lon    lat  value\n110,25  -7,5  10\n110,5  −7,75  12,5\n",
        "Koordinat\t\tNilai\nBujur\tLintang (LS)\t\n110.25\t7.5\t10\n110.5\t7.75\t12.5\n",
        "lon,lat,ns,value\n110.25,7.5,S,10\nlon,lat,ns,value\n110.5,7.75,S,12.5\n",
        "Lintang,,Bujur,,Nilai\n7.5,LS,110.25,BT,10\n7.75,LS,110.5,BT,12.5\n",
        "lon;lat;x;value\nE 110.25;S 7.5;a;10\n110.5;-7.75;1;12.5\n",
        "koordinat;nilai\n-7.5, 110.25;10\n7,75 LS - 110,5 BT;12.5\n",
        "WKT,value\nPOINT (110.25 -7.5),10\nPoint Z (110.5 -7.75 3),12.5\n",
        "```\nlon,lat,value,place\n110.25,-7.5,10,Java, Indonesia\n110.5,-7.75,12.5,Bali\n```\n",
    ] {
        let expected = [LonLat::new(110.25, -7.5), LonLat::new(110.5, -7.75)];
        assert_eq!(places(text, &TableOptions::default()).unwrap(), expected, "{text}");
        assert_eq!(values(text, None).unwrap(), (vec![10.0, 12.5], 0), "{text}");
    }
}

#[test]
fn rows_that_are_out_of_step_are_refused_with_their_line() {
    let read = |text: &str| read_with(text, &TableOptions::default());
    assert_refused(read("lon,lat,value\n110,-7,1\n\n110,25,-7,3\n"), &["table.csv:4", "4 cells"]);
    assert_refused(read("name,lon,lat\nA,110,-7\n\"B,110,-7\nC,111,-8\n"), &["table.csv:3", "quotation"]);
    assert_refused(read("lon,lat,value\n110,-7,1\n110.5,-7"), &["table.csv:3", "cut off"]);
    assert_refused(read("110,-7,1\n111,-8,2\n"), &["no header"]);
    assert_refused(read("lon,lat,value\n"), &["no rows"]);
    assert_refused(read(""), &["empty"]);
    assert_refused(values("name,value\nA,1\nB,about 2\n", None), &["table.csv:3", "`about 2`"]);
}

#[test]
fn rows_of_data_are_never_passed_over_as_titles_or_notes() {
    let stacked = "lon,lat,value\n110,-7,1\n\nlon,lat,value,name\n111,-8,2,B\n";
    assert_refused(read_with(stacked, &TableOptions::default()), &["two tables", "table.csv:1", "table.csv:4"]);
    let pasted = "name,lon,lat\nA,110,-7\nB,111,-8\nC;112;-8\n";
    let (table, warnings) = read_with(pasted, &TableOptions::default()).unwrap();
    assert!(table.len() == 3 && warnings.raised[0].en.contains("line 4"), "{warnings:?}");
}

#[test]
fn a_mark_before_three_digits_is_never_guessed_in_silence() {
    assert_eq!(values("lon;lat;value\n105,793;-6,811;118,691\n", None).unwrap(), (vec![118.691], 0));
    assert_eq!(values("id;value\n1;1,234\n2;0,5\n", None).unwrap(), (vec![1.234, 0.5], 0));
    assert_eq!(values("id;value\n1;1.234\n2;1.234,5\n", None).unwrap(), (vec![1234.0, 1234.5], 1));
    assert_eq!(values("id;value\n1;1.234\n", None).unwrap(), (vec![1.234], 1));
    assert_eq!(values("id,value\n1,1.234\n", None).unwrap(), (vec![1.234], 0));
    for text in
        ["id;value\n1;1,234\n", "lon;value\n110.25;1,234\n", "lon;value\n110,25;1.234\n", "id,value\n1,760\n2,1.200\n"]
    {
        assert_refused(values(text, None), &["ambiguous", "decimal"]);
    }
    assert_eq!(values("lon;value\n110.25;1,234\n", Some(Decimal::Comma)).unwrap(), (vec![1.234], 0));
    assert_eq!(values("lon;value\n110.25;1,234\n", Some(Decimal::Point)).unwrap(), (vec![1234.0], 0));
}

#[test]
fn coordinates_are_read_as_they_are_typed() {
    let text =
        "Bujur;Lintang;Kedalaman\n110.46 BT;7,96 LS;10 Km\n110°27'36\"E;7°57'36\"S;\nE 110 27,6;-7º 57.6′;null\n";
    for place in places(text, &TableOptions::default()).unwrap() {
        assert_near(place.lon, 110.46, 1e-12);
        assert_near(place.lat, -7.96, 1e-12);
    }
    let table = table(text);
    let depths = table.numbers_in(table.require(&DEPTH).unwrap(), &["km"], &mut Warnings::default());
    assert_eq!(depths.unwrap(), [Some(10.0), None, None]);
}

#[test]
fn a_row_without_its_hemisphere_moves_no_other_row_and_is_reported() {
    for (text, expected, count) in [
        ("lon,lat,ns\n110,7,LS\n110,8,\n110,1,LU\n", [-7.0, 8.0, 1.0], 1),
        ("lon,lat\n110,7 LS\n110,8\n110,1 LU\n", [-7.0, 8.0, 1.0], 1),
        ("lon,lat (LS)\n110,-7\n110,8\n110,-1\n", [-7.0, 8.0, -1.0], 1),
        ("Bujur BT,Lintang LS\n110,7 LS\n110,8\n110,1 LU\n", [-7.0, -8.0, 1.0], 0),
        ("lon,lat,class\n110,7,S\n110,8,A\n110,1,B\n", [7.0, 8.0, 1.0], 0),
    ] {
        let mut warnings = Warnings::default();
        let lats: Vec<f64> =
            table(text).places(&mut warnings).unwrap().iter().flatten().map(|place| place.lat).collect();
        assert_eq!((lats, warnings.raised.len()), (expected.to_vec(), count), "{text}");
    }
}

#[test]
fn swapped_and_projected_coordinates_are_refused_until_a_key_settles_them() {
    let mut options = TableOptions::default();
    assert_refused(places("lon,lat\n-7.9,110.4\n", &options), &["swapped", "lon = \"lat\""]);
    assert_refused(places("coordinates;id\n42.3, 13.4;1\n", &options), &["which is the longitude"]);
    assert_refused(places("Lintang,,,Bujur,,,h\n-7,54,0,110,18,0,1\n", &options), &["separate columns"]);
    assert_refused(places("lon,lat\n42 N,13 E\n", &options), &["swapped"]);
    assert_refused(places("lon,lat\n110,-7\n110,-796\n", &options), &["table.csv:3", "not on the Earth"]);
    assert_refused(places("x,y\n500000,9100000\n", &options), &["not in degrees", "crs"]);
    options.crs = Some(Crs::parse("EPSG:32749").unwrap());
    assert_near(places("lon,lat,x,y\n1,2,500000,9100000\n", &options).unwrap()[0].lon, 111.0, 1e-9);
    assert_refused(places("x,y\n9100000,500000\n", &options), &["swapped"]);
    assert_refused(places("x,y\n110,-7\n", &options), &["look like degrees"]);
    options.crs = None;
    options.set_column("longitude", "lat", &[&LON, &LAT]).unwrap();
    options.set_column("lat", "LON", &[&LON, &LAT]).unwrap();
    assert_eq!(places("lon,lat\n-7.9,110.4\n", &options).unwrap(), [LonLat::new(110.4, -7.9)]);
}

#[test]
fn columns_are_found_without_their_units() {
    let table = table("Nama,PGA (cm/s²),depth_km,SA(0.2),SA(1.0) [%g],Lintang (°LS),mmi,MMI\nA,1,2,3,4,5,6,7\n");
    assert_eq!([&NAME, &DEPTH, &LAT].map(|role| table.require(role).unwrap()), [0, 2, 5]);
    assert_eq!(["pga", "sa(0.2)", "SA(1.0)", "MMI"].map(|name| table.named(name).unwrap()), [1, 3, 4, 7]);
    assert_eq!([1, 2, 3, 4].map(|column| table.unit(column).unwrap_or_default()), ["cm/s2", "km", "", "%g"]);
    assert_refused(table.find(&INTENSITY), &["`mmi` and `MMI`", "columns"]);
    assert_refused(table.named("pgaa"), &["no column `pgaa`"]);
}

#[test]
fn intensities_are_numbers_numerals_or_spans() {
    let typed = ["VII", "vii", "VI-VII", "7", "VI – VII MMI", "6,5", "Ⅶ", "5/6", "XIII", "0", "1-12"];
    let expected = [7.0, 7.0, 6.5, 7.0, 6.5, 6.5, 7.0, 5.5, 0.0, 0.0, 0.0];
    assert_eq!(typed.map(|cell| parse_intensity(cell).unwrap_or(0.0)), expected);
}

#[test]
fn dates_are_read_in_their_usual_spellings() {
    for text in [
        "id,time\n1,2021-01-31T17:30:00.000Z",
        "id,time\n1,2021/02/01 00:30:00+07:00",
        "tgl;ot\n31/01/2021;17:30:00.000",
        "date,time\n1/31/2021,5:30 PM",
        "Tanggal;Jam (WIB);id\nSenin, 1 Februari 2021;00.30.00;1",
        "Tanggal,Jam\n01-Feb-21,01:30:00 WITA",
        "date;id\nJan 31st, 2021 17:30 UTC;1",
        "date,id\n44227.72916666667,1",
        "time,id\n1612114200000,1",
        "date,id\n20210131173000,1",
        "tahun,bulan,tanggal,jam,menit\n2021,1,31,17,30",
        "year,month,day,time\n2021,Jan,31,17:30",
        "date,hour,minute\n2021-01-31,17,30",
        "date,time,hour\n2021-01-31,17:30,17",
        "tanggal,jam,menit\n31/01/2021,17,30",
        "tahun,bulan,tanggal,jam\n2021,1,31,17.30",
        "year,month,day,hour (WIB),minute\n2021,2,1,0,30",
        "date,time,zone\n2021-02-01,01:30,WITA",
        "date,time,zone\n2021-01-31,17:30,Java",
    ] {
        let times = times(text).unwrap();
        assert_eq!(times.values, [Some(date(2021, 1, 31).at(17, 30, 0, 0))], "{text}");
        assert!(times.doubt.is_none());
    }
}

#[test]
fn local_time_of_no_named_zone_is_a_warning() {
    for (clock, count) in [("17:30", 1), ("17:30 WIB", 0)] {
        let mut warnings = Warnings::default();
        table(&format!("date,time (local)\n2021-01-31,{clock}\n")).times(&mut warnings).unwrap();
        assert_eq!(warnings.raised.len(), count, "{warnings:?}");
    }
}

#[test]
fn the_whole_column_shows_whether_the_day_is_first() {
    let first = |times: &[Option<DateTime>]| times[0].unwrap().date();
    assert_eq!(first(&times("id,date\n1,02/01/2021\n2,13/01/2021\n").unwrap().values), date(2021, 1, 2));
    assert_eq!(first(&times("id,date\n1,02/01/2021\n2,01/13/2021\n").unwrap().values), date(2021, 2, 1));
    let (other, error) = times("id,date\n1,02/01/2021\n2,03/01/2021\n").unwrap().doubt.unwrap();
    assert_eq!(first(&other), date(2021, 2, 1));
    assert!(error.to_string().contains("date_order"));
    assert_refused(times("id,date\n1,13/01/2021\n2,01/13/2021\n"), &["table.csv:3", "order"]);
    assert_refused(times("id,date\n1,2021-02-30\n"), &["not a date"]);
}

proptest! {
    #![proptest_config(seeded(256))]

    #[test]
    fn numbers_come_back_in_any_locale(cents in -99_999_999_999i64..99_999_999_999, style in 0..5usize) {
        let (group, mark) = [("", "."), (",", "."), (".", ","), ("\u{a0}", ","), ("'", ".")][style];
        let whole = (cents.abs() / 100).to_string();
        let groups: Vec<&str> = whole.as_bytes().rchunks(3).rev().map(|group| str::from_utf8(group).unwrap()).collect();
        let typed = format!("{}{}{mark}{:02}", if cents < 0 { "-" } else { "" }, groups.join(group), cents.abs() % 100);
        prop_assert_eq!(number::parse(&typed).unwrap().value, cents as f64 / 100.0);
    }

    #[test]
    fn degrees_minutes_and_seconds_add_up(d in 0..180u8, m in 0..60u8, s in 0..60u8, west: bool, marks in 0..3usize) {
        let [a, b, c] = [["°", "'", "\""], [" ", " ", " "], [":", ":", ""]][marks];
        let angle = angle::parse(&format!("{d}{a}{m}{b}{s},5{c}{}", if west { "BB" } else { "E" })).unwrap();
        let size = f64::from(d) + f64::from(m) / 60.0 + (f64::from(s) + 0.5) / 3600.0;
        assert_near(angle.degrees, if west { -size } else { size }, 1e-12);
    }

    #[test]
    fn printed_moments_come_back(seconds in 0..6_000_000_000i64, style in 0..4usize) {
        let moment = calendar::after(date(1850, 1, 1), seconds as f64).unwrap();
        let format = ["%Y-%m-%dT%H:%M:%SZ", "%d %b %Y %H:%M:%S", "%A, %B %d, %Y %I:%M:%S %p", "%Y%m%d%H%M%S"][style];
        prop_assert_eq!(parse_moment(&moment.strftime(format).to_string()), Some(moment));
    }

    #[test]
    fn whatever_is_typed_reads_as_finite_or_not_at_all(cell in "[-+0-9.,:/°'\" eEIVSTpm(é−７]{0,14}") {
        prop_assert!(number::parse(&cell).is_none_or(|number| number.value.is_finite()));
        prop_assert!(angle::parse(&cell).is_none_or(|angle| angle.degrees.is_finite()));
        prop_assert!(parse_intensity(&cell).is_none_or(|degree| (1.0..=12.0).contains(&degree)));
        prop_assert!(calendar::parse_clock(&cell).is_none_or(|clock| clock.seconds.is_finite()));
        prop_assert!(parse_moment(&cell).is_none_or(|moment| moment.year() >= 0));
        prop_assert!(roles::stem(&cell).chars().all(char::is_alphanumeric));
    }

    #[test]
    fn written_cells_come_back(names in prop::collection::vec("[a-z]([a-z ,;|\t\"é]{0,6}[a-z])?", 1..6), style in 0..4usize) {
        let mut writer = csv::WriterBuilder::new().delimiter(b",;\t|"[style]).from_writer(Vec::new());
        writer.write_record(["lon", "name", "lat"]).unwrap();
        names.iter().for_each(|name| writer.write_record(["110.5", name, "-7"]).unwrap());
        let table = table(str::from_utf8(&writer.into_inner().unwrap()).unwrap());
        prop_assert_eq!((0..table.len()).map(|row| table.cell(row, 1)).collect::<Vec<_>>(), names);
    }

    #[test]
    fn any_text_is_a_table_or_bad_input(text in "(lon|lat|date|[-0-9.]{1,3}|[,;\t \"#\n]){0,30}") {
        let read = read_with(&text, &TableOptions::default()).and_then(|(table, mut warnings)| {
            table.times(&mut warnings)?;
            table.places(&mut warnings).map(|places| assert_eq!(places.len(), table.len()))
        });
        prop_assert!(read.err().is_none_or(|error| error.exit_status() == 2));
    }
}
