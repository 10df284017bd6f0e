//! What the user is told of the source model: what was left out, what is out of range, and the method.

use std::sync::Arc;

use geo::ConvexHull;
use isoseis_core::internal::geo::arc_km;
use isoseis_core::internal::plausible::DEEPEST_MODELLED_KM;
use isoseis_core::internal::psha::RegionModels;
use isoseis_core::internal::source::{Footprint, Section, SeismicSource, SourceGeometry};

use super::Hazard;
use super::sources::none_in_reach;
use crate::grid::Grid;
use crate::input::sources::reach::{OVERHANG_KM, Reach, circle};
use crate::job::hazard::HazardSpec;
use crate::loops::{par_map, sort_by};
use crate::messages::{Error, Result, Text, Warnings, counted, significant, some_of, text};
use crate::results::{Cell, Overlay, Role, StepResults, Table};
use crate::steps::setup::Setup;
use crate::steps::shaking::method::{basis, models_sentence};
use crate::steps::shaking::ranges;

const MOST_LISTED: usize = 60;

fn region<'a>(regions: &'a [Arc<RegionModels>], source: &SeismicSource) -> Option<&'a Arc<RegionModels>> {
    regions.iter().find(|region| region.logic_tree.name == source.region)
}

/// What sources must come near, where the job itself says where its map lies.
pub fn reach(spec: &HazardSpec, setup: &mut Setup) -> Result<Option<Reach>> {
    if !setup.job.grid.has_extent() {
        return Ok(None);
    }
    let mut places = setup.grid()?.sketch();
    // The sketch has up to 65 places along a side.
    let between_km = circle(&places).1 / 30.0;
    // They are read again for the run, and reported on then.
    let locations = setup.job.locations.as_ref().map(|own| own.read(false, &mut Warnings::default())).transpose()?;
    places.extend(locations.into_iter().flat_map(|own| own.places));
    Ok(Some(Reach::new(&places, spec.greatest_distance_km(&setup.job.models.names()) + between_km)))
}

/// Drops the sources that surely cannot reach the map, unless there are locations, which may lie anywhere.
pub fn keep_within_reach(
    sources: &mut Vec<SeismicSource>,
    regions: &[Arc<RegionModels>],
    grid: &Grid,
    setup: &mut Setup,
) -> Result<()> {
    let sketch = grid.sketch();
    let (map, map_km) = circle(&sketch);
    let beyond = |source: &SeismicSource| {
        let (centre, km) = circle(&source.extent());
        arc_km((centre - map).norm())
            - km
            - map_km
            - region(regions, source).map_or(0.0, |region| region.max_distance.greatest())
    };
    let gaps: Vec<f64> = par_map(sources.iter(), beyond);
    let nearest =
        (0..gaps.len()).min_by(|&a, &b| gaps[a].total_cmp(&gaps[b])).filter(|&index| gaps[index] > OVERHANG_KM);
    if let Some(source) = nearest.map(|index| &sources[index]) {
        let km =
            source.extent().iter().take(50).map(|&place| grid.distance_km(place)).fold(f64::INFINITY, f64::min).round();
        // OpenQuake gives such sites no hazard, and its jobs run as they are.
        if setup.job.locations.is_none() || !crate::job::openquake::is_one(&setup.job.document.path) {
            return Err(none_in_reach(&source.name, km));
        }
        let name = &source.name;
        setup.warnings.warn(text!(
            "no source is within `maximum_distance` of the sites, so they have no hazard; `{name}` is {km} km away. Check that longitude and latitude are not swapped",
            "tidak ada sumber dalam `maximum_distance` dari lokasi, sehingga tidak ada bahaya; `{name}` berjarak {km} km. Periksa apakah bujur dan lintang tertukar",
        ));
    }
    let (before, mut gaps) = (sources.len(), gaps.into_iter());
    if setup.job.locations.is_none() {
        sources.retain(|_| gaps.next().is_some_and(|gap| gap <= OVERHANG_KM));
    }
    let (far, idle) = (before - sources.len(), sources.iter().filter(|source| source.mfd.rate() == 0.0).count());
    if far > 0 {
        setup.warnings.remark(text!(
            "sources too far from the map are left out: {far}",
            "sumber yang terlalu jauh dari peta diabaikan: {far}"
        ));
    }
    if idle > 0 {
        setup.warnings.warn(text!(
            "sources with a rate of zero add nothing: {idle}",
            "sumber dengan laju nol tidak menambah apa pun: {idle}"
        ));
    }
    sources.retain(|source| source.mfd.rate() > 0.0);
    if sources.is_empty() {
        Err(Error::input("no source has any earthquakes").remedy("check their rates"))
    } else {
        Ok(())
    }
}

pub fn warn_of_ranges(sources: &[SeismicSource], regions: &[Arc<RegionModels>], warnings: &mut Warnings) {
    for region in regions {
        let own: Vec<&SeismicSource> =
            sources.iter().filter(|source| source.region == region.logic_tree.name).collect();
        let (name, km) = (&region.logic_tree.name, region.max_distance.greatest());
        let named = |applies: &dyn Fn(&SeismicSource) -> bool| {
            let mut names: Vec<&str> =
                own.iter().filter(|source| applies(source)).map(|source| source.name.as_str()).collect();
            let (count, sources) = (names.len(), counted(names.len() as u64, "source"));
            names.dedup();
            let Text { en, id } = some_of(&names);
            (count > 0).then(|| text!("{sources} ({en})", "{count} sumber ({id})"))
        };
        let lies_deep = |shape: &SourceGeometry| match shape {
            SourceGeometry::Distributed(_, own) => own.depths.iter().any(|(_, km)| *km > DEEPEST_MODELLED_KM),
            SourceGeometry::Listed(list) => {
                list.ruptures.iter().filter_map(|own| own.hypocentre).any(|own| own.depth_km > DEEPEST_MODELLED_KM)
            }
            _ => false,
        };
        let is_deep = |source: &SeismicSource| source.shape.each().any(lies_deep);
        named(&is_deep).into_iter().for_each(|sources| warnings.warn(ranges::too_deep().of(&sources)));
        if let &[(least, _), .., (greatest, _)] = region.max_distance.0.as_slice() {
            let is_lost = |(mag, rate): &(f64, f64)| *rate > 0.0 && !(least..=greatest).contains(mag);
            if let Some(Text { en: sources, id }) = named(&|source| source.mfd.0.iter().any(is_lost)) {
                warnings.warn(text!(
                    "`max_distance` for {name} lists magnitudes {least} to {greatest}, so earthquakes outside them are left out: {sources}",
                    "`max_distance` untuk {name} memuat magnitudo {least} sampai {greatest}, sehingga gempa di luarnya diabaikan: {id}",
                ));
            }
        }
        for branch in &region.logic_tree.branches {
            let (about, model) = (branch.model.description(), &branch.model.description().name);
            if branch.lacks_scatter() {
                warnings.warn(text!(
                    "{model} gives no scatter, so its hazard is far too low at long return periods; give it a sigma with ModifiableGMPE, or choose another model",
                    "{model} tidak memiliki sebaran, sehingga bahayanya jauh terlalu rendah pada periode ulang panjang; berikan sigma dengan ModifiableGMPE, atau pilih model lain",
                ));
            }
            let beyond = named(&|source| !source.mfd.is_within(&about.magnitudes));
            if let Some(sources) = beyond {
                let is_small = own.iter().any(|source| !source.mfd.is_within(&(*about.magnitudes.start()..=f64::MAX)));
                let advice = ranges::magnitude_warning(about);
                warnings
                    .warn(if is_small { ranges::or_limit(advice, &["min_magnitude"]) } else { advice }.of(&sources));
            }
            if km > *about.distances_km.end() {
                let reach = text!("`max_distance` is {km} km for {name}", "`max_distance` adalah {km} km untuk {name}");
                warnings.warn(ranges::or_limit(ranges::distance_warning(about), &["max_distance"]).of(&reach));
            }
        }
    }
}

pub fn results(hazard: &Hazard) -> StepResults {
    let settings = &hazard.engine.settings;
    let (sources, ruptures, sigmas) = (hazard.sources.len(), hazard.engine.rupture_count(), settings.truncation.sigmas);
    let mut sentences = vec![text!(
        "Each map shows the level that is exceeded, on average, once in its return period, by Poisson earthquakes on {sources} sources that are cut into {ruptures} ruptures. Weighted models average the rates.",
        "Tiap peta menunjukkan tingkat guncangan yang rata-rata terlampaui sekali dalam periode ulangnya, oleh gempa Poisson pada {sources} sumber yang dibagi menjadi {ruptures} bidang patahan. Laju dari tiap model dirata-ratakan menurut bobotnya.",
    )];
    sentences.push(match sigmas > 0.0 {
        true => text!(
            "The scatter of ground motion is cut at {sigmas} standard deviations.",
            "Sebaran gerakan tanah dipotong pada {sigmas} simpangan baku."
        ),
        false => text!("Ground motion has no scatter.", "Gerakan tanah dianggap tanpa sebaran."),
    });
    sentences.push(match settings.exact {
        true => text!("Every rupture is summed at every cell.", "Setiap bidang patahan dijumlahkan di setiap sel."),
        false => text!(
            "Ruptures that look alike from a cell are merged, and what changes slowly is tabulated or interpolated, within one budget of error for each cell.",
            "Bidang patahan yang tampak serupa dari suatu sel digabung, dan bagian yang berubah perlahan ditabelkan atau diinterpolasi, dalam satu batas galat untuk tiap sel.",
        ),
    });
    let mut results = StepResults {
        headline: Some(text!("Probabilistic seismic hazard", "Bahaya gempa probabilistik")),
        method: vec![Text::join(&sentences, " ")],
        citations: vec![
            "Cornell, C. A. (1968). Engineering seismic risk analysis. Bulletin of the Seismological Society of America 58(5), 1583-1606.".into(),
        ],
        basis: basis(hazard.regions.iter().map(|region| &region.logic_tree)),
        overlays: overlays(&hazard.sources),
        tables: vec![source_table(&hazard.sources)],
        ..StepResults::default()
    };
    for region in &hazard.regions {
        let km = region.max_distance.greatest();
        let reach = text!("Ruptures count up to {km} km away.", "Bidang patahan diperhitungkan sampai jarak {km} km.");
        let method = vec![Text::join([&models_sentence(&region.logic_tree), &reach], " ")];
        results.append(StepResults { method, citations: region.logic_tree.citations(), ..StepResults::default() });
    }
    if hazard.maps.contains(&crate::job::hazard::Explanation::Source) {
        let rows = hazard
            .engine
            .source_names()
            .into_iter()
            .enumerate()
            .map(|(index, name)| vec![(index + 1).into(), name.into()]);
        results.tables.push(Table::file("source_numbers.csv", &["number", "source"], rows.collect()));
        results.identified.extend((1..).zip(hazard.engine.source_names().into_iter().map(Text::same)));
    }
    results
}

/// Name, region, events a year, and the least and greatest magnitude of its bins.
fn cells(source: &SeismicSource) -> Vec<Cell> {
    let ((low, high), rate) = (source.mfd.span(), significant(source.mfd.rate(), 4).parse::<f64>().ok());
    vec![source.name.as_str().into(), source.region.as_str().into(), rate.into(), low.into(), high.into()]
}

fn source_table(sources: &[SeismicSource]) -> Table {
    let mut busiest: Vec<(f64, &SeismicSource)> = sources.iter().map(|own| (own.mfd.rate(), own)).collect();
    let mut title = text!("Sources", "Sumber gempa");
    if busiest.len() > MOST_LISTED {
        sort_by(&mut busiest, |a, b| b.0.total_cmp(&a.0));
        title = text!("The {MOST_LISTED} most active sources", "{MOST_LISTED} sumber paling aktif");
    }
    let headings = [
        text!("Source", "Sumber"),
        text!("Region", "Wilayah"),
        text!("Events a year", "Kejadian per tahun"),
        text!("Lowest Mw bin", "Kelas Mw terendah"),
        text!("Highest Mw bin", "Kelas Mw tertinggi"),
    ];
    let columns = FIELDS.into_iter().map(String::from).zip(headings).collect();
    Table {
        title: Some(title),
        file: None,
        columns,
        rows: busiest.into_iter().take(MOST_LISTED).map(|own| cells(own.1)).collect(),
    }
}

const FIELDS: [&str; 5] = ["name", "region", "rate", "m_low", "m_high"];

fn overlays(sources: &[SeismicSource]) -> Vec<Overlay> {
    let kinds = [
        ("source_areas", text!("Area sources", "Sumber area")),
        ("source_points", text!("Point sources", "Sumber titik")),
        ("source_faults", text!("Faults (top edge)", "Sesar (tepi atas)")),
    ];
    let fields = FIELDS.map(String::from).to_vec();
    let mut overlays = kinds.map(|(name, title)| Overlay {
        name: name.into(),
        title,
        role: Role::Sources,
        fields: fields.clone(),
        features: Vec::new(),
    });
    let line = |edge: &[isoseis_core::internal::rupture::Point]| {
        edge.iter().map(|p| (p.place.near(edge[0].place.lon).lon, p.place.lat)).collect::<geo::LineString>()
    };
    for (source, shape) in sources.iter().flat_map(|source| source.shape.each().map(move |shape| (source, shape))) {
        let (kind, geometry): (usize, geo::Geometry) = match shape {
            SourceGeometry::Distributed(Footprint::Area(area), _) => (0, area.clone().into()),
            SourceGeometry::Distributed(Footprint::Point(place), _) => {
                (1, geo::Point::new(place.lon, place.lat).into())
            }
            SourceGeometry::Fault(fault) => (2, geo::MultiLineString(vec![line(&fault.edges[0])]).into()),
            SourceGeometry::Characteristic { surface, .. } => {
                (2, surface.top_strands().iter().map(|s| line(&s.top)).collect::<geo::MultiLineString>().into())
            }
            SourceGeometry::Listed(list) => {
                let (mut lines, mut grids) = (Vec::new(), Vec::new());
                for section in &list.sections {
                    match &**section {
                        Section::Sheet(surface) => lines.push(line(&surface.strands[0].top)),
                        Section::Points(points) => grids.extend(points),
                    }
                }
                // A grid has no top edge, and thousands may overlap, so one ring goes round them all.
                lines.extend((!grids.is_empty()).then(|| line(&grids).convex_hull().into_inner().0));
                (2, geo::MultiLineString(lines).into())
            }
            SourceGeometry::Group(_) => continue,
        };
        overlays[kind].features.push((geometry, cells(source)));
    }
    overlays.into_iter().filter(|overlay| !overlay.features.is_empty()).collect()
}
