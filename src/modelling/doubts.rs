//! What may make a model's hazard wrong.

use isoseis_core::internal::geo::LonLat;
use isoseis_core::internal::seismicity::DAYS_PER_YEAR;
use isoseis_core::internal::seismicity::completeness::gaps;
use isoseis_core::internal::seismicity::model::setting::{LOCKED_KM, Setting};
use isoseis_core::internal::seismicity::model::{INTERFACE_REACH_KM, Model};

use super::Built;
use super::charts::law_names;
use crate::messages::{Text, Warnings, significant, text};

/// Earthquakes further from a map seldom decide its hazard.
const NEEDED_KM: f64 = 150.0;

pub fn raise(built: &Built, warnings: &mut Warnings) {
    of_catalogue(built, warnings);
    of_slabs(built, warnings);
    if built.faults.is_empty() {
        warnings.warn(text!(
            "the model has no faults, so the hazard beside any active fault is too low; give them with --faults",
            "model tidak memiliki sesar, sehingga bahaya di dekat sesar aktif terlalu rendah; berikan dengan --faults"
        ));
    }
    let ([crust, _, slab], [flag, other]) = (&built.model.laws, ["--crust-mmax", "--slab-mmax"]);
    for (law, mmax, flag) in [(crust, built.request.mmax[0], flag), (slab, built.request.mmax[1], other)] {
        if let Some(seen) = law.largest.filter(|seen| *seen > mmax + 0.05).map(|seen| significant(seen, 2)) {
            warnings.warn(text!(
                "the catalogue has an earthquake of Mw {seen}, above the {mmax} of {flag}; raise that, unless a fault of the model accounts for it",
                "katalog memuat gempa Mw {seen}, di atas {mmax} pada {flag}; naikkan nilai itu, kecuali gempa tersebut berasal dari sesar dalam model"
            ));
        }
    }
    for (law, Text { en, id }) in built.model.laws.iter().zip(law_names()).filter(|own| own.0.count > 0) {
        let (count, b) = (law.count, significant(law.b, 3));
        match law.fitted_b {
            None => warnings.warn(text!(
                "{en}: {count} earthquakes are too few to fit b, so it is taken as 1, and the rates are rough",
                "{id}: {count} gempa terlalu sedikit untuk menghitung b, sehingga b dianggap 1, dan lajunya kasar"
            )),
            Some(_) if !(0.7..=1.35).contains(&law.b) => warnings.warn(text!(
                "{en}: a b of {b} is unusual; check the catalogue's types of magnitude",
                "{id}: nilai b sebesar {b} tidak lazim; periksa jenis magnitudo dalam katalog"
            )),
            Some(_) => {}
        }
    }
}

fn of_catalogue(built: &Built, warnings: &mut Warnings) {
    let (Model { covered, exposure, .. }, needed, [from, to]) =
        (&built.model, built.request.bounds.widened(NEEDED_KM), built.days);
    if ![(needed.west, needed.south), (needed.east, needed.north)]
        .iter()
        .all(|(lon, lat)| covered.holds(LonLat::new(*lon, *lat)))
    {
        let [west, south, east, north] =
            [covered.west, covered.south, covered.east, covered.north].map(|own| format!("{own:.1}"));
        warnings.warn(text!(
            "the catalogue's earthquakes lie within {west},{south},{east},{north}, which is not {NEEDED_KM} km beyond the map on every side; if it was cut there, the hazard near that edge is too low",
            "gempa dalam katalog berada dalam batas {west} {south} {east} {north}, yang tidak mencapai {NEEDED_KM} km di luar peta pada semua sisi; jika katalog dipotong di situ, bahaya di dekat tepi itu terlalu rendah"
        ));
    }
    let years = (to - from) / DAYS_PER_YEAR;
    if years < 20.0 {
        warnings.warn(text!(
            "the catalogue spans only {years:.0} years, too few to show where and how often earthquakes happen",
            "katalog hanya mencakup {years:.0} tahun, terlalu singkat untuk menunjukkan di mana dan seberapa sering gempa terjadi"
        ));
    }
    // Earlier times are judged by their own, larger magnitudes.
    let since = exposure.periods[0].since_day;
    let (_, empty) = gaps(built.earthquakes.iter().map(|own| own.day), since, to);
    if empty > 0.05 * (to - since) / DAYS_PER_YEAR {
        warnings.warn(text!(
            "the catalogue has no events at all for {empty:.1} years, which makes the rates too low; choose other dates with --from and --to",
            "katalog kosong selama {empty:.1} tahun, sehingga laju terlalu rendah; pilih tanggal lain dengan --from dan --to"
        ));
    }
}

fn of_slabs(built: &Built, warnings: &mut Warnings) {
    let (model, reach) = (&built.model, built.request.bounds.widened(INTERFACE_REACH_KM));
    let deep = model.events.iter().filter(|own| own.is_used && own.setting == Setting::Deep).count();
    if model.segments.is_empty() && deep >= 10 {
        warnings.warn(text!(
            "{deep} deep earthquakes show a subduction zone, but the model has no megathrust, so its hazard may be far too low; give Slab2's grids with --slabs",
            "{deep} gempa dalam menandakan zona subduksi, tetapi model tidak memiliki megathrust, sehingga bahayanya mungkin jauh terlalu rendah; berikan grid Slab2 dengan --slabs"
        ));
    }
    let is_cut = |slab: &&isoseis_core::internal::seismicity::model::slab::Slab| {
        slab.cut_ends(LOCKED_KM).into_iter().any(|end| reach.holds(end))
    };
    warnings.warn_of(
        &text!(
            "a slab's grid ends within {INTERFACE_REACH_KM} km of the map, which shortens its megathrust and lowers its largest magnitude; fetch it for bounds 10 degrees wider",
            "grid slab berakhir dalam jarak {INTERFACE_REACH_KM} km dari peta, sehingga megathrust-nya lebih pendek dan magnitudo terbesarnya lebih rendah; unduh dengan batas 10 derajat lebih lebar"
        ),
        &built.slabs.iter().filter(is_cut).map(|own| own.name.clone()).collect::<Vec<_>>(),
    );
    let near = built.request.bounds.widened(2.0 * NEEDED_KM);
    let unseen = model.unseen_segments.iter().map(|own| {
        let (name, middle) = (&built.slabs[own.slab].name, own.profiles[own.profiles.len() / 2][1]);
        (
            own.profiles.iter().flatten().any(|place| near.holds(*place)),
            format!("{name} ({:.0} {:.0})", middle.near(0.0).lon, middle.lat),
        )
    });
    let words = text!(
        "segments of a megathrust that the catalogue hardly covers are left out",
        "segmen megathrust yang hampir tidak tercakup katalog diabaikan"
    );
    for (is_near, name) in unseen {
        let whole = Text::join([&words, &Text::same(name)], ": ");
        if is_near { warnings.warn(whole) } else { warnings.remark(whole) }
    }
}
