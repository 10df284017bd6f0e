//! Each choice that was made for a model, in words and tables.

use isoseis_core::internal::seismicity::model::gridded::{CORRELATIONS_KM, NEIGHBOURS, QUIET_KM};
use isoseis_core::internal::seismicity::model::history::RECENT_YEARS;
use isoseis_core::internal::seismicity::model::law::{ENOUGH, FITTED_FROM, USUAL_B};
use isoseis_core::internal::seismicity::model::megathrust::CONTOURS_KM;
use isoseis_core::internal::seismicity::model::segments::{self, LONGEST_KM};
use isoseis_core::internal::seismicity::model::setting::{
    DEEPEST_KM, FIXED_DOUBT_KM, IN_SLAB_KM, LOCKED_KM, ON_INTERFACE_KM, Setting,
};
use isoseis_core::internal::seismicity::source::MMIN;

use super::charts::{self, SECTION_KM, law_names, year};
use super::layers::BESIDE_FAULT_KM;
use super::{Built, faults};
use crate::messages::numbers::{decimals, rounded};
use crate::messages::{Text, text};
use crate::results::{Cell, Chart, Table};

pub struct Chapter {
    pub title: Text,
    pub paragraphs: Vec<Text>,
    pub table: Option<Table>,
    pub charts: Vec<Chart>,
}

fn table<const N: usize>(headings: [Text; N], rows: impl Iterator<Item = [Cell; N]>) -> Option<Table> {
    let (columns, rows) = (headings.map(|own| (own.en.clone(), own)).into(), rows.map(Vec::from).collect::<Vec<_>>());
    (!rows.is_empty()).then(|| Table { title: Some(Text::default()), file: None, columns, rows })
}

pub fn chapters(built: &Built) -> Vec<Chapter> {
    let mut all = vec![settings(built), completeness(built), laws(built)];
    all.extend((!built.model.segments.is_empty()).then(|| megathrust(built)));
    all.push(smoothing(built));
    all.extend((!built.faults.is_empty()).then(|| faults(built)));
    all
}

fn settings(built: &Built) -> Chapter {
    let (conversion, [first, last]) =
        (built.request.selection.conversion.name(), built.days.map(|day| year(day + 1.0).floor()));
    let ([above, below], [over, under]) = (ON_INTERFACE_KM, IN_SLAB_KM);
    type Test = fn(Setting) -> bool;
    let [crust, interface, slab] = law_names();
    let kinds: [(Text, Test); 5] = [
        (crust, |own| own == Setting::Crust),
        (interface, |own| matches!(own, Setting::Interface(_))),
        (slab, |own| matches!(own, Setting::Slab(_))),
        (text!("Deep, in no mapped slab", "Dalam, di luar slab yang terpetakan"), |own| own == Setting::Deep),
        (text!("Deeper than {DEEPEST_KM} km", "Lebih dalam dari {DEEPEST_KM} km"), |own| own == Setting::TooDeep),
    ];
    let row = |(name, is_own): (Text, Test)| {
        let own = || built.model.events.iter().filter(|own| is_own(own.setting));
        [
            name.into(),
            own().count().into(),
            own().filter(|own| own.is_mainshock).count().into(),
            own().filter(|own| own.is_used).count().into(),
        ]
    };
    Chapter {
        title: text!("The earthquakes", "Gempa"),
        paragraphs: vec![
            text!(
                "The catalogue runs from {first} to {last}. Magnitudes are converted to Mw by `{conversion}`. Foreshocks and aftershocks are removed with the windows of Gardner and Knopoff (1974).",
                "Katalog mencakup {first} sampai {last}. Magnitudo dikonversi ke Mw dengan `{conversion}`. Gempa pendahuluan dan susulan dibuang dengan jendela Gardner dan Knopoff (1974)."
            ),
            text!(
                "Where a slab's top is at most {LOCKED_KM} km deep, an earthquake from {above} km above it to {below} km below it is on the interface; so is one within {FIXED_DOUBT_KM} km whose depth the agency fixed. Deeper ones, from {over} km above the top to {under} km below it, are in the slab. The rest are in the crust, down to {LOCKED_KM} km. A cross-section shows those within {SECTION_KM} km of its line.",
                "Di tempat permukaan slab sedalam paling banyak {LOCKED_KM} km, gempa dari {above} km di atasnya sampai {below} km di bawahnya berada pada antarmuka; begitu pula gempa dalam jarak {FIXED_DOUBT_KM} km yang kedalamannya ditetapkan oleh lembaga. Gempa yang lebih dalam, dari {over} km di atas permukaan itu sampai {under} km di bawahnya, berada di dalam slab. Sisanya berada di kerak, sampai kedalaman {LOCKED_KM} km. Penampang menampilkan gempa dalam jarak {SECTION_KM} km dari garisnya."
            ),
        ],
        table: table(
            [
                text!("Setting", "Lingkungan"),
                text!("Earthquakes", "Gempa"),
                text!("Mainshocks", "Gempa utama"),
                text!("Used", "Dipakai"),
            ],
            kinds.into_iter().map(row),
        ),
        charts: [charts::plan(built)].into_iter().chain(charts::sections(built)).collect(),
    }
}

fn completeness(built: &Built) -> Chapter {
    let exposure = &built.model.exposure;
    Chapter {
        title: text!("Completeness", "Kelengkapan"),
        paragraphs: vec![text!(
            "The least complete magnitude is judged on the last {RECENT_YEARS} years. It is at least 0.2 above the commonest (Woessner and Wiemer 2005), and b does not clearly rise above it. Above it, each half unit of magnitude counts from the last year in which its rate clearly rose.",
            "Magnitudo lengkap terkecil dinilai dari {RECENT_YEARS} tahun terakhir. Nilainya paling sedikit 0,2 di atas magnitudo tersering (Woessner dan Wiemer 2005), dan b tidak naik dengan jelas di atasnya. Di atasnya, tiap setengah satuan magnitudo dihitung sejak tahun terakhir lajunya naik dengan jelas."
        )],
        table: table(
            [text!("From Mw", "Mulai Mw"), text!("Complete since", "Lengkap sejak")],
            exposure.periods.iter().map(|own| {
                [exposure.bins.centre(own.bin).into(), year(own.since_day + 1.0).floor().to_string().as_str().into()]
            }),
        ),
        charts: vec![charts::completeness(built)],
    }
}

fn laws(built: &Built) -> Chapter {
    let [b, doubt] = USUAL_B;
    let rows = built.model.laws.iter().zip(law_names()).filter(|own| own.0.count > 0).map(|(law, name)| {
        let fitted = |at: usize| law.fitted_b.map(|own| decimals(own[at], 2)).into();
        let rate = rounded(law.rate(law.count as f64, MMIN, f64::INFINITY), 3).into();
        [
            name.into(),
            decimals(law.edge + 0.05, 1).into(),
            law.count.into(),
            fitted(0),
            fitted(1),
            decimals(law.b, 2).into(),
            rate,
            law.largest.map(|own| decimals(own, 1)).into(),
        ]
    });
    let [high, low] = FITTED_FROM;
    Chapter {
        title: text!("Recurrence", "Perulangan"),
        paragraphs: vec![text!(
            "Each region has one Gutenberg-Richter law, by Weichert (1980). It is fitted from Mw {high} up if {ENOUGH} earthquakes are so large, and otherwise from Mw {low}. Its b is weighed against the usual {b}, give or take {doubt}, so that few earthquakes cannot give an extreme one.",
            "Tiap wilayah memiliki satu hukum Gutenberg-Richter, menurut Weichert (1980). Hukum itu dicocokkan mulai Mw {high} bila ada {ENOUGH} gempa sebesar itu, dan jika tidak, mulai Mw {low}. Nilai b-nya ditimbang terhadap nilai lazim {b}, dengan simpangan {doubt}, agar gempa yang sedikit tidak memberi nilai ekstrem."
        )],
        table: table(
            [
                text!("Region", "Wilayah"),
                text!("From Mw", "Mulai Mw"),
                text!("Earthquakes", "Gempa"),
                text!("Fitted b", "b hasil hitung"),
                text!("Its error", "Galatnya"),
                text!("b used", "b yang dipakai"),
                text!("A year, from Mw {MMIN}", "Per tahun, mulai Mw {MMIN}"),
                text!("Largest seen", "Terbesar teramati"),
            ],
            rows,
        ),
        charts: vec![charts::frequencies(built)],
    }
}

fn megathrust(built: &Built) -> Chapter {
    let (top, mmin, law) = (CONTOURS_KM[0], segments::MMIN, &built.model.laws[1]);
    let rows = built.segment_names().map(|(name, own)| {
        let (middle, years) = (own.profiles[own.profiles.len() / 2][1].near(0.0), 1.0 / own.rate(law));
        let place = format!("{:.1}, {:.1}", middle.lon, middle.lat);
        let (km, covered) = (own.length_km().round(), (100.0 * own.covered).round());
        [
            name.as_str().into(),
            place.as_str().into(),
            km.into(),
            decimals(own.count, 1).into(),
            covered.into(),
            rounded(years, 2).into(),
            own.mmax().into(),
        ]
    });
    Chapter {
        title: Text::same("Megathrust"),
        paragraphs: vec![text!(
            "The megathrust is the slab's top from {top} to {LOCKED_KM} km deep, cut into equal segments of at most {LONGEST_KM} km. These are not a national model's segments: each overlaps half of the next, so that the hazard has no gaps between them. Each has the rate of its share of the earthquakes, plus half of one, from Mw {mmin} up. Its largest magnitude is that of its whole area (Strasser and others 2010), or the largest seen on it. A few decades can miss what a locked fault is storing: compare these rates with the plates' speed and with history.",
            "Megathrust adalah permukaan slab dari kedalaman {top} sampai {LOCKED_KM} km, yang dibagi menjadi segmen sama panjang, paling panjang {LONGEST_KM} km. Segmen ini bukan segmen model nasional: masing-masing menumpang separuh segmen berikutnya, agar bahaya tidak bercelah di antaranya. Laju tiap segmen berasal dari bagian gempanya, ditambah setengah gempa, mulai Mw {mmin}. Magnitudo terbesarnya sesuai dengan seluruh luasnya (Strasser dkk. 2010), atau yang terbesar yang pernah teramati. Beberapa dasawarsa dapat luput menangkap energi yang tersimpan pada sesar terkunci: bandingkan laju ini dengan kecepatan lempeng dan catatan sejarah."
        )],
        table: table(
            [
                text!("Segment", "Segmen"),
                text!("Its middle", "Titik tengah"),
                text!("Length (km)", "Panjang (km)"),
                text!("Earthquakes", "Gempa"),
                text!("Covered by the catalogue (%)", "Tercakup katalog (%)"),
                text!("Years between Mw {mmin} or more", "Selang tahun Mw {mmin} ke atas"),
                Text::same("Mmax"),
            ],
            rows,
        ),
        charts: Vec::new(),
    }
}

fn smoothing(built: &Built) -> Chapter {
    let ([near, middle, far], [crust, slab], depths) =
        (CORRELATIONS_KM, built.request.mmax, built.crust_depths_km().map(|km| km.to_string()).join(", "));
    Chapter {
        title: text!("The background and the slab", "Sumber latar dan slab"),
        paragraphs: vec![
            text!(
                "Each earthquake is smoothed over a grid of points (Frankel 1995), with a correlation distance of {near} km, or of {middle} or {far} km where its {NEIGHBOURS} nearest neighbours are further away. All the complete mainshocks say where, and the region's law says how often.",
                "Tiap gempa dihaluskan pada grid titik (Frankel 1995), dengan jarak korelasi {near} km, atau {middle} atau {far} km bila {NEIGHBOURS} tetangga terdekatnya lebih jauh. Semua gempa utama yang lengkap menentukan letaknya, dan hukum wilayahnya menentukan lajunya."
            ),
            text!(
                "In the crust, the points have vertical strike-slip ruptures from Mw {MMIN} to {crust}, at the usual depths of its earthquakes: {depths} km. No place is taken as quieter than half an earthquake within {QUIET_KM} km in the catalogue's time.",
                "Di kerak, tiap titik memiliki patahan geser tegak dari Mw {MMIN} sampai {crust}, pada kedalaman lazim gempanya: {depths} km. Tidak ada tempat yang dianggap lebih tenang daripada setengah gempa dalam jarak {QUIET_KM} km selama masa katalog."
            ),
            text!(
                "A slab's points lie as far under its top as its earthquakes do, with normal faulting along its strike from Mw {MMIN} to {slab}. An earthquake is smoothed only where the slab is about as deep as at its own place. The larger earthquakes, whose depths are better known, decide each depth's share. Deep earthquakes in no mapped slab stay at about their own depth.",
                "Titik pada slab berada di bawah permukaannya sedalam gempa-gempanya, dengan patahan turun sejajar jurusnya dari Mw {MMIN} sampai {slab}. Gempa hanya dihaluskan ke tempat yang kedalaman slab-nya kurang lebih sama. Gempa yang lebih besar, yang kedalamannya lebih pasti, menentukan bagian tiap kedalaman. Gempa dalam di luar slab yang terpetakan tetap pada kedalamannya sendiri."
            ),
        ],
        table: None,
        charts: Vec::new(),
    }
}

fn faults(built: &Built) -> Chapter {
    let mmin = faults::MMIN;
    let row = |own: &faults::Fault| {
        [
            own.name.as_str().into(),
            own.mmin.into(),
            own.mmax.into(),
            rounded(1.0 / own.rate, 2).into(),
            own.assumed.join(", ").as_str().into(),
        ]
    };
    Chapter {
        title: text!("Faults", "Sesar"),
        paragraphs: vec![text!(
            "A fault keeps its own attributes. Otherwise its dip and depth are usual for its kind, its largest magnitude follows from its length (Wells and Coppersmith 1994), b is 1, and a slip rate gives the earthquakes from Mw {mmin} up. Within {BESIDE_FAULT_KM} km of a fault, the background ends at that fault's least magnitude, so that no earthquake is counted twice. Beside a small fault it goes on again from that fault's largest up to Mw {mmin}.",
            "Sesar tetap memakai atributnya sendiri. Jika tidak ada, kemiringan dan kedalamannya mengikuti nilai lazim jenisnya, magnitudo terbesarnya berasal dari panjangnya (Wells dan Coppersmith 1994), b bernilai 1, dan laju geser menghasilkan gempa mulai Mw {mmin}. Dalam jarak {BESIDE_FAULT_KM} km dari sesar, sumber latar berakhir pada magnitudo terkecil sesar itu, agar tidak ada gempa yang dihitung dua kali. Di dekat sesar kecil, sumber latar berlanjut lagi dari magnitudo terbesar sesar itu sampai Mw {mmin}."
        )],
        table: table(
            [
                text!("Fault", "Sesar"),
                Text::same("Mmin"),
                Text::same("Mmax"),
                text!("Years between earthquakes", "Selang tahun antargempa"),
                text!("Assumed", "Diasumsikan"),
            ],
            built.faults.iter().map(row),
        ),
        charts: Vec::new(),
    }
}
