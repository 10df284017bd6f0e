//! Every setting of OpenQuake 3.26, by what becomes of it.

use super::{Translation, classical, scenario};
use crate::input::openquake::ini::{Ini, Setting};
use crate::messages::{Error, Place, Result, nearest, text};

const READ: &str = "calculation_mode description region region_grid_spacing sites sites_csv sites_file site_model_file
    site_model_csv reference_vs30_value reference_vs30_type reference_depth_to_1pt0km_per_sec
    reference_depth_to_2pt5km_per_sec reference_backarc source_model_logic_tree_file source_model_file
    gsim_logic_tree_file gsim tectonic_region_type width_of_mfd_bin investigation_time poes poes_disagg use_rates return_periods
    intensity_measure_types intensity_measure_types_and_levels truncation_level maximum_distance minimum_magnitude
    rupture_model_file rupture_dict horiz_comp_to_geom_mean override_vs30";

/// They change the result, unless they are off or the mode lists them as its own. So it is with the lists below.
const REFUSED: &str = "reqv minimum_distance shift_hypo discard_trts keep_trt
    smlt_branch source_id site_labels maximum_rupture_depth shakemap_id shakemap_uri rupture_id
    hazard_calculation_id soil_intensities site_class";

/// They trade OpenQuake's accuracy for its speed.
const SHORTCUTS: &str = "rupture_mesh_spacing complex_fault_mesh_spacing area_source_discretization
    pointsource_distance ps_grid_spacing floating_x_step floating_y_step number_of_logic_tree_samples minimum_intensity
    collapse_level collapse_gsim_logic_tree extreme_gmv";

/// They ask for outputs that are not made.
const OUTPUTS: &str = "quantiles quantile_hazard_curves individual_rlzs individual_curves max std secondary_perils
    postproc_func number_of_ground_motion_fields";

/// For other kinds of calculation, or for running one.
const IDLE: &str = "aggregate_by aggregate_exposure aggregate_loss_curves_types reaggregate_by amplification_method
    asce_version ash_wet_amplification_factor asset_correlation asset_hazard_distance asset_life_expectancy
    assets_per_site_limit gmf_max_gb avg_losses base_path cache collect_rlzs correlation_cutoff compare_with_classical
    concurrent_tasks conditional_loss_poes cholesky_limit continuous_fragility_discretization coordinate_bin_width
    countries cross_correlation siteid disagg_bin_edges disagg_by_src disagg_outputs discard_assets
    discrete_damage_distribution distance_bin_width epsilon_star ignore_encoding_errors ignore_master_seed export_dir
    exports export_multi_curves ground_motion_correlation_model ground_motion_correlation_params ground_motion_fields
    hazard_curves_from_gmfs hazard_maps ignore_covs ignore_missing_costs iml_disagg imt_ref infer_occur_rates
    infrastructure_connectivity_analysis interest_rate job_id limit_states local_timestamp lrem_steps_per_interval
    mag_bin_width master_seed max_data_transfer max_nodes_network max_potential_paths max_sites_correl max_sites_disagg
    max_sites_per_tile max_site_model_distance max_weight maximum_distance_stations mean mean_hazard_curves
    minimum_asset_loss minimum_engine_version modal_damage_state mosaic_model num_epsilon_bins num_rlzs_disagg oversampling
    optimize_same_id_sources
    postproc_args postrisk_func postrisk_args prefer_global_site_params random_seed reference_depth_to_1pt4km_per_sec
    reqv_ignore_sources risk_investigation_time rlz_index sampling_method mea_tau_phi sec_peril_params
    source_nodes ses_per_logic_tree_path ses_seed tile_spec tiling spatial_correlation specific_assets split_by_gsim split_sources
    split_time steps_per_interval strict time_event total_losses truncated_mvn truncation_level_between
    truncation_level_within uniform_hazard_spectra vs30_tolerance with_betw_ratio";

/// In the names of the files that only risk calculations read.
const RISK: [&str; 6] = ["exposure", "vulnerability", "fragility", "consequence", "taxonomy", "insurance"];

/// Two settings that say one thing. The first wins where a job has both.
const TWINS: [[&str; 2]; 4] = [
    ["intensity_measure_types_and_levels", "intensity_measure_types"],
    ["source_model_logic_tree_file", "source_model_file"],
    ["site_model_file", "site_model_csv"],
    ["sites_csv", "sites_file"],
];

/// Puts a setting of `--set` in place of the job's, under either of its names.
pub fn replace(ini: &mut Ini, setting: Setting) {
    if let Some([winner, _]) = TWINS.iter().find(|[_, other]| *other == setting.key && !setting.text.is_empty()) {
        ini.0.retain(|known| known.key != *winner);
    }
    ini.set(setting);
}

/// An indented setting is part of the value above it, and would be lost there.
pub fn check_indents(ini: &Ini) -> Result<()> {
    for setting in &ini.0 {
        let mut keys = setting.text.lines().skip(1).filter_map(|line| Some(line.split_once('=')?.0.trim()));
        if let Some(key) = keys.find(|key| all().any(|known| known == *key)) {
            return Err(setting
                .error(&format!("takes in the indented line of `{key}` below it"))
                .remedy("remove the spaces before that line"));
        }
    }
    Ok(())
}

fn is_in(list: &str, key: &str) -> bool {
    list.split_whitespace().any(|known| known == key)
}

fn all() -> impl Iterator<Item = &'static str> {
    [READ, REFUSED, SHORTCUTS, OUTPUTS, IDLE, scenario::SETTINGS]
        .into_iter()
        .chain(classical::SETTINGS)
        .flat_map(str::split_whitespace)
}

fn names_file(key: &str) -> bool {
    ["_file", "_csv", "_hdf5"].iter().any(|ending| key.ends_with(ending))
}

/// The setting that a `--set` gives. None where it gives one of our own keys.
pub fn overridden(assignment: &str) -> Result<Option<Setting>> {
    let (key, text) = assignment.split_once('=').map_or(("", ""), |(key, text)| (key.trim(), text.trim()));
    let place = Place { source: format!("--set {assignment}"), ..Place::default() };
    let ours = || crate::job::OTHER_KEYS.into_iter().chain(crate::job::SOURCES);
    if key.is_empty() || key.contains('.') || ours().any(|known| known == key) {
        Ok(None)
    } else if names_file(key) || all().any(|known| known == key) {
        Ok(Some(Setting { key: key.into(), text: text.into(), place }))
    } else {
        let hint = nearest(key, all().chain(ours())).map(|known| format!("did you mean `{known}`? "));
        Err(Error::input(format!("unknown key `{key}`"))
            .at(place)
            .remedy(hint.unwrap_or_default() + "Give a setting of job.ini, or a key of a TOML job such as grid.cell"))
    }
}

/// Zero is a name like any other.
fn is_an_id(setting: &Setting) -> bool {
    is_in("source_id rupture_id smlt_branch", &setting.key) && setting.text.parse::<f64>().is_ok()
}

/// Also where its damage or its losses are asked for.
pub fn is_scenario(ini: &Ini) -> bool {
    ini.get("calculation_mode").is_some_and(|mode| mode.text.to_lowercase().starts_with("scenario"))
}

pub fn review(translation: &mut Translation) {
    let (mut shortcuts, mut outputs, mut unknown) = (Vec::new(), Vec::new(), Vec::new());
    let of_mode = if is_scenario(translation.ini) { &[scenario::SETTINGS][..] } else { &classical::SETTINGS };
    for setting in translation.ini.0.iter().filter(|setting| !setting.is_off() || is_an_id(setting)) {
        match setting.key.split(' ').next().unwrap_or_default() {
            key if [READ, IDLE].iter().chain(of_mode).any(|list| is_in(list, key)) => {}
            key if is_in(SHORTCUTS, key) => shortcuts.push(key),
            key if is_in(OUTPUTS, key) => outputs.push(key),
            key if names_file(key) && RISK.iter().any(|word| key.contains(word)) => {}
            key if is_in(REFUSED, key) || names_file(key) => {
                translation.unsupported.add(format!("the setting {key}"), || setting.place.clone());
                if key == "site_labels" {
                    translation
                        .unsupported
                        .remedy("make a job for each label, with its own sites and its own logic tree");
                } else if key == setting.key {
                    translation.unsupported.remedy(format!("--set {key}= runs the job without it"));
                }
            }
            _ => unknown.push(setting.key.as_str()),
        }
    }
    let [shortcuts, outputs, unknown] = [shortcuts, outputs, unknown].map(|keys| keys.join(", "));
    if !shortcuts.is_empty() {
        translation.warnings.remark(text!(
            "OpenQuake's steps and shortcuts are not used, so its own values may differ: {shortcuts}",
            "langkah dan jalan pintas OpenQuake tidak dipakai, sehingga nilainya dapat berbeda: {shortcuts}",
        ));
    }
    if !outputs.is_empty() {
        translation.warnings.remark(text!(
            "these settings ask for outputs that are not made: {outputs}",
            "pengaturan ini meminta keluaran yang tidak dibuat: {outputs}",
        ));
    }
    if !unknown.is_empty() {
        translation.warnings.warn(text!(
            "settings that are not known are ignored; check their spelling: {unknown}",
            "pengaturan yang tidak dikenal diabaikan; periksa ejaannya: {unknown}",
        ));
    }
}
