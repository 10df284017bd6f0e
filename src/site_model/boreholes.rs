//! Each borehole's Vs30 and site class, with what had to be assumed for them.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::site::borehole::{self, Average, BLOWS, DEPTH_M, SptRelation, Stratum};
use isoseis_core::internal::site::codes::{BuildingCode, SiteClass};

use crate::input::boreholes::{self, Bed, Hole};
use crate::input::file_name;
use crate::input::table::{Fields, Table};
use crate::job::Job;
use crate::messages::{Error, Result, Text, Warnings, significant, text};
use crate::results::{self, Cell, Overlay, Role, StepResults};

pub struct Borehole {
    name: String,
    pub place: LonLat,
    depth_m: f64,
    pub vs30: Average,
    /// The mean of its blow counts, if every layer has one.
    blows: Option<f64>,
    /// Where a layer has no velocity of its own.
    relation: Option<SptRelation>,
    code: BuildingCode,
}

/// `field` names the column of velocities.
pub fn read(table: &Table, field: Option<&str>, job: &Job, warnings: &mut Warnings) -> Result<Vec<Borehole>> {
    let (logs, file) = (boreholes::read(table, field, warnings)?, file_name(table.path()));
    let relation = job.site.spt.unwrap_or(SptRelation::NAMES[if logs.is_n60 { 2 } else { 0 }].1);
    let holes = logs.holes.iter().map(|hole| Borehole::new(hole, relation, job.building_code()).ok_or(&hole.name));
    let (all, unused): (Vec<_>, Vec<_>) = holes.partition(Result::is_ok);
    let all: Vec<Borehole> = all.into_iter().flatten().collect();
    if all.is_empty() {
        return Err(Error::input("no borehole has a layer in the top 30 m").remedy("check the table's columns"));
    }
    let mut warn =
        |what: Text, names: Vec<String>| warnings.warn_of(&Text::join([&Text::same(&file), &what], ": "), &names);
    let measured = |metres: fn(&Borehole) -> Option<f64>| {
        all.iter().filter_map(|own| Some(format!("{} ({} m)", own.name, significant(metres(own)?, 3)))).collect()
    };
    warn(
        text!(
            "boreholes with no layer in the top 30 m are skipped",
            "lubang bor tanpa lapisan pada 30 m teratas dilewati"
        ),
        unused.into_iter().filter_map(Result::err).cloned().collect(),
    );
    warn(
        text!(
            "logs end above 30 m, so their last layer is taken to go on",
            "log berakhir sebelum 30 m, sehingga lapisan terakhirnya dianggap menerus",
        ),
        measured(|own| (own.vs30.below_m > 0.0).then_some(own.depth_m)),
    );
    warn(
        text!(
            "logs have gaps, which take the softer of the layers beside them",
            "log memiliki celah, yang diisi lapisan terlunak di sebelahnya",
        ),
        measured(|own| Some(own.vs30.gaps_m).filter(|metres| *metres > 0.0)),
    );
    warn(
        text!("layers overlap, and the softest is taken", "lapisan bertumpang tindih, dan dipakai yang terlunak"),
        measured(|own| Some(own.vs30.overlaps_m).filter(|metres| *metres > 0.0)),
    );
    let softer = |own: &Borehole| {
        let (by_blows, mapped) = (own.class_by_blows().filter(|class| *class as u8 > own.class() as u8)?, own.class());
        Some(format!("{} (N: {}, Vs30: {})", own.name, own.code.class_name(by_blows), own.code.class_name(mapped)))
    };
    warn(
        text!(
            "the mean N gives a softer class than the Vs30 that the map follows; design for the softer one",
            "N rata-rata memberi kelas yang lebih lunak daripada Vs30 yang diikuti peta; rancanglah untuk yang lebih lunak",
        ),
        all.iter().filter_map(softer).collect(),
    );
    let beds = logs.holes.iter().flat_map(|hole| &hole.layers).filter(|bed| bed.top_m < DEPTH_M);
    if let count @ 1.. = beds.filter_map(|bed| bed.blows).filter(|own| !BLOWS.contains(own)).count() {
        let (least, most) = BLOWS.into_inner();
        warnings.remark(text!(
            "{file}: blow counts are held within {least} to {most}: {count}",
            "{file}: jumlah pukulan ditahan antara {least} dan {most}: {count}",
        ));
    }
    if job.site.spt.is_none() && all.iter().any(|own| own.relation.is_some()) {
        let paper = relation.paper;
        warnings.remark(text!(
            "{file}: blow counts become velocities by a relation for Japan ({paper}); `spt` under [site] chooses another",
            "{file}: jumlah pukulan diubah menjadi kecepatan dengan hubungan untuk Jepang ({paper}); pilih yang lain dengan `spt` pada [site]",
        ));
    }
    Ok(all)
}

impl Borehole {
    fn new(Hole { name, place, layers }: &Hole, relation: SptRelation, code: BuildingCode) -> Option<Self> {
        let upper = || layers.iter().filter(|bed| bed.top_m < DEPTH_M);
        let stratum = |bed: &Bed, value: f64| Stratum { top_m: bed.top_m, bottom_m: bed.bottom_m, value };
        let velocity = |bed: &Bed| Some(stratum(bed, bed.vs.or(bed.blows.map(|own| relation.vs(own)))?));
        let blows: Option<Vec<_>> = upper().map(|bed| Some(stratum(bed, borehole::held(bed.blows?)))).collect();
        Some(Self {
            name: name.clone(),
            place: *place,
            depth_m: layers.iter().map(|bed| bed.bottom_m).fold(0.0, f64::max),
            vs30: borehole::average(&layers.iter().filter_map(velocity).collect::<Vec<_>>())?,
            blows: blows.and_then(|strata| Some(borehole::average(&strata)?.value)),
            relation: upper().any(|bed| bed.vs.is_none()).then_some(relation),
            code,
        })
    }

    /// In f32, as the map has it: a log of one velocity that is a class's bound must not fall below it by rounding.
    fn class(&self) -> SiteClass {
        self.code.class((self.vs30.value as f32).into())
    }

    fn class_by_blows(&self) -> Option<SiteClass> {
        self.blows.map(|mean| borehole::class_of_blows((mean as f32).into()))
    }
}

pub fn results(all: &[Borehole]) -> StepResults {
    let columns = [
        ("name", text!("Borehole", "Lubang bor")),
        ("lon", text!("Longitude", "Bujur")),
        ("lat", text!("Latitude", "Lintang")),
        ("depth_m", text!("Depth (m)", "Kedalaman (m)")),
        ("vs30", Text::same("Vs30 (m/s)")),
        ("class", text!("Class", "Kelas")),
        ("mean_n", text!("Mean N", "N rata-rata")),
        ("class_by_n", text!("Class by N", "Kelas menurut N")),
        ("below_m", text!("Added below (m)", "Tambahan di bawah (m)")),
        ("gaps_m", text!("Gaps (m)", "Celah (m)")),
        ("overlaps_m", text!("Overlaps (m)", "Tumpang tindih (m)")),
    ];
    let row = |own: &Borehole| {
        let class = |class: Option<SiteClass>| Cell::from(class.map(|class| own.code.class_name(class)).as_deref());
        let Average { value, below_m, gaps_m, overlaps_m } = own.vs30;
        let mut cells = vec![own.name.as_str().into(), own.place.lon.into(), own.place.lat.into(), own.depth_m.into()];
        cells.extend([(value as f32).into(), class(Some(own.class()))]);
        cells.extend([own.blows.map(|mean| mean as f32).into(), class(own.class_by_blows())]);
        cells.extend(
            [below_m, gaps_m, overlaps_m].map(|metres| Cell::from(Some(metres as f32).filter(|own| *own > 0.0))),
        );
        cells
    };
    let table = results::Table {
        title: Some(text!("Boreholes", "Lubang bor")),
        file: Some("boreholes.csv".into()),
        columns: columns.map(|(header, heading)| (header.into(), heading)).into(),
        rows: all.iter().map(row).collect(),
    };
    let mut method = vec![text!(
        "A borehole's Vs30 is 30 m over the time that a shear wave takes through its top 30 m.",
        "Vs30 lubang bor adalah 30 m dibagi waktu tempuh gelombang geser melalui 30 m teratasnya.",
    )];
    method.extend(all.iter().find_map(|own| own.relation).map(|SptRelation { a, b, paper }| {
        text!(
            "A layer with only a blow count has Vs = {a} N^{b} m/s ({paper}).",
            "Lapisan yang hanya memiliki jumlah pukulan memakai Vs = {a} N^{b} m/s ({paper}).",
        )
    }));
    StepResults {
        method: vec![Text::join(&method, " ")],
        overlays: vec![Overlay::of_table("boreholes", Role::Points, &table, all.iter().map(|own| own.place))],
        tables: vec![table],
        ..StepResults::default()
    }
}
