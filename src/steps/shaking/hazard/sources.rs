//! Every source that a job lists, in layers or in NRML.

use std::path::Path;

use crate::input::file_name;
use crate::input::openquake::{SourceModel, Unsupported, is_nrml, region_name};
use crate::input::sources::reach::{Reach, Reading};
use crate::input::sources::read_sources;
use crate::input::table::Records;
use crate::job::Job;
use crate::job::file::FileSpec;
use crate::job::hazard::HazardSpec;
use crate::messages::{Account, Error, Result, Text, Values, Warnings, rows_used, text};

/// A layer's features that are out of `reach` are neither checked nor kept.
pub fn read_all(spec: &HazardSpec, job: &Job, reach: Option<Reach>, warnings: &mut Warnings) -> Result<SourceModel> {
    let (mut all, mut unsupported, regions) = (SourceModel::default(), Unsupported::default(), job.models.names());
    let (mut of_nrml, mut reading) = (Vec::new(), Reading::within(reach));
    let read = spec.sources.iter().try_for_each(|(key, options)| {
        let path = &key.file;
        if !is_nrml(path) {
            let sources = read_sources(key.read_layer(warnings)?, options, &regions, &mut reading, warnings);
            return sources.map(|sources| all.sources.extend(sources)).map_err(|error| key.blame(error));
        }
        let for_all = spec.section.get("override").filter(|_| spec.sources.iter().all(|own| is_nrml(&own.0.file)));
        if let Some(own) = ["override", "defaults", "attributes"].iter().find_map(|name| key.get(name)).or(for_all) {
            let error = own.error(format!("`{}` is for layers, not for NRML", own.name()));
            return Err(error.remedy("edit the file, or `isoseis convert` its job"));
        }
        let model = job.source_loader.load(path, spec.magnitude_step, &mut unsupported, warnings);
        let model = model.and_then(|model| chosen(model, key)).map_err(|error| key.blame(error))?;
        warnings.account(account(path, &model));
        model.files.iter().for_each(|file| job.document.uses(file));
        let ours = |name: &str| regions.iter().find(|ours| region_name(ours) == name);
        if let Some(name) = model.regions.iter().find(|name| ours(name).is_none()) {
            let table = if isoseis_core::internal::params::TectonicRegion::named(name).is_some() {
                "models"
            } else {
                "models.other"
            };
            let error = Error::input(format!("the file has sources in the region `{name}`, which has no model"));
            return Err(key.blame(error).remedy(format!("under [{table}], add {name} = \"...\"")));
        }
        of_nrml.push(all.sources.len()..all.sources.len() + model.sources.len());
        all.drawings.extend(model.drawings.into_iter().map(|(index, own)| (index + all.sources.len(), own)));
        let mut sources = model.sources;
        for own in sources.chunk_by_mut(|a, b| a.region == b.region) {
            if let Some(ours) = ours(&own[0].region).filter(|ours| ***ours != own[0].region) {
                own.iter_mut().for_each(|source| source.region = ours.to_string());
            }
        }
        match all.sources.is_empty() {
            true => all.sources = sources,
            false => all.sources.extend(sources),
        }
        Ok(())
    });
    unsupported.or(read)?;
    super::regions::shrink_to_points(spec, &mut all.sources, warnings);
    if let Some((km, name)) = reading.nearest.filter(|_| all.sources.is_empty()) {
        return Err(spec.section.blame("sources", none_in_reach(&name, km)));
    }
    let (mut cut, mut on_the_line) = (0, [Vec::new(), Vec::new()]);
    for (index, source) in all.sources.iter_mut().enumerate() {
        let (least, before) = (spec.min_magnitude(&source.region), source.mfd.0.len());
        let tie = source.mfd.0.iter().position(|(mag, _)| (mag - least).abs() < 1e-6).filter(|bin| *bin > 0);
        let is_lost = tie.is_some_and(|bin| {
            of_nrml.iter().any(|own| own.contains(&index)) && as_openquake_adds(&source.mfd.0, bin) < least
        });
        on_the_line[usize::from(is_lost)].extend(tie.map(|_| source.name.clone()));
        source.mfd.0.retain(|(mag, _)| *mag >= least + if is_lost { 1e-5 } else { 0.0 });
        cut += usize::from(source.mfd.0.len() < before);
    }
    let fates = [
        text!("counts whole", "dihitung utuh"),
        text!("is left out, as OpenQuake's rounding has it", "diabaikan, sesuai pembulatan OpenQuake"),
    ];
    for (Text { en, id }, mut names) in fates.into_iter().zip(on_the_line) {
        names.dedup();
        warnings.warn_of(
            &text!(
                "the least magnitude lies on the middle of a bin, which {en}; move it to a bin's edge",
                "magnitudo minimum tepat di tengah sebuah selang, yang {id}; pindahkan ke tepi selang",
            ),
            &names,
        );
    }
    if cut > 0 {
        warnings.remark(text!(
            "sources whose earthquakes below `min_magnitude` are left out: {cut}",
            "sumber yang gempanya di bawah `min_magnitude` diabaikan: {cut}",
        ));
    }
    Ok(all)
}

pub fn none_in_reach(nearest: &str, km: f64) -> Error {
    Error::input(format!("no source is within `max_distance` of the map; `{nearest}` is {km:.0} km away"))
        .remedy("check the grid's bounds and the layer's CRS, and that longitude and latitude are not swapped")
}

/// In NRML, `where` goes by a source's `name` and `region`.
fn chosen(mut model: SourceModel, spec: &FileSpec) -> Result<SourceModel> {
    if spec.options.layer.is_some() {
        return Err(Error::input("NRML has no layers").remedy("remove `layer`"));
    }
    if spec.options.filter.is_empty() {
        return Ok(model);
    }
    let rows = model.sources.iter().map(|own| vec![own.name.clone(), own.region.clone()]);
    let kept = Records::choose(&spec.file, &["name", "region"], rows, &spec.options.filter)?;
    let (sources, mut drawings) = (std::mem::take(&mut model.sources), std::mem::take(&mut model.drawings));
    for (index, source) in sources.into_iter().enumerate().filter(|(index, _)| kept[*index]) {
        model.drawings.extend(drawings.remove(&index).map(|own| (model.sources.len(), own)));
        model.sources.push(source);
    }
    model.regions = model.sources.iter().map(|own| own.region.clone()).collect();
    Ok(model)
}

/// A bin's middle as OpenQuake has it, which adds the step once for each bin and so gathers rounding.
fn as_openquake_adds(bins: &[(f64, f64)], bin: usize) -> f64 {
    let step = ((bins[1].0 - bins[0].0) * 1e6).round() / 1e6;
    let first = (bins[0].0 / step - 0.5).round() * step + step / 2.0;
    let added = (0..bin).fold(first, |middle, _| middle + step);
    if (added - bins[bin].0).abs() < 1e-6 { added } else { bins[bin].0 }
}

fn account(path: &Path, model: &SourceModel) -> Account {
    let (count, source) = (model.sources.len(), || Text::same("NRML"));
    let summary = [
        rows_used(count, count, &text!("source", "sumber")),
        text!("with the logic tree's changes", "dengan perubahan dari pohon logika"),
    ];
    let mut account = Account::new(file_name(path), summary.into_iter().take(1 + usize::from(model.has_branches)));
    account.add("name", source(), "", Values::examples(model.sources.iter().map(|own| own.name.as_str())));
    account.add("region", source(), "", Values::examples(model.regions.iter().map(String::as_str)));
    let bins = model.sources.iter().flat_map(|own| &own.mfd.0).filter(|(_, rate)| *rate > 0.0);
    account.add("magnitudes", source(), "", Values::range(bins.map(|(mag, _)| *mag)));
    account
}
