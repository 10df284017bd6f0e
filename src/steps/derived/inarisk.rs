//! `[inarisk]`: BNPB's index of earthquake hazard, from the shaking on rock and Vs30.

use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::site::inarisk;

use super::rock::Bedrock;
use crate::grid::{Column, Sites};
use crate::job::inarisk::InariskSpec;
use crate::messages::{Error, Result, Tally, text};
use crate::results::{Kind, Layer, Scheme, StepResults, Variant};
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

const MIDORIKAWA: &str = "Midorikawa, S., Matsuoka, M. and Sakugawa, K. (1994). Site effects on strong-motion records \
    observed during the 1987 Chiba-ken-toho-oki, Japan earthquake. Proceedings of the 9th Japan Earthquake Engineering \
    Symposium, 3, 85-90.";

struct Inarisk {
    from: Imt,
    /// The earlier layers on rock.
    inputs: Vec<(usize, Variant)>,
}

pub fn build(
    InariskSpec { section, from }: &InariskSpec,
    earlier: &[Layer],
    setup: &mut Setup,
) -> Result<Box<dyn Step>> {
    let Bedrock { layers: inputs, includes_soil } = Bedrock::of(*from, earlier, setup);
    if inputs.is_empty() {
        let error = Error::input(format!("the hazard index is to come from {from}, which the job does not map"));
        return Err(section
            .blame("from", error)
            .remedy(format!("add \"{from}\" to `measures` (or to the `rasters` of [import]), or change `from`")));
    }
    if includes_soil {
        return Err(section
            .error("the hazard index starts from shaking on rock, and this job's already includes the soil")
            .remedy("use a model that reads Vs30, or import a map on rock"));
    }
    setup.require_vs30("[inarisk]").map_err(|error| section.blame("", error))?;
    Ok(Box::new(Inarisk { from: *from, inputs }))
}

impl Step for Inarisk {
    fn layers(&self) -> Vec<Layer> {
        let (from, names) = (self.from, [text!("Low", "Rendah"), text!("Medium", "Sedang"), text!("High", "Tinggi")]);
        let title = text!("Hazard index by InaRISK's method", "Indeks bahaya dengan metode InaRISK");
        let index = Layer::new(Layer::HAZARD_INDEX, title, "", Kind::Quantity).classed(Scheme::new(
            &[0.333, 0.667],
            names,
            Kind::Shaking,
            [0.1, 0.75],
        ));
        let title = text!("{from} at the surface, by InaRISK's method", "{from} di permukaan, dengan metode InaRISK");
        let surface = Layer::new(format!("{}_inarisk", from.layer_name()), title, "g", Kind::Shaking);
        let title = text!("Amplification by InaRISK's method", "Faktor amplifikasi dengan metode InaRISK");
        let both = |(_, variant): &(usize, Variant)| [index.clone().with(variant), surface.clone().with(variant)];
        self.inputs.iter().flat_map(both).chain([Layer::new("inarisk_factor", title, "", Kind::Ratio)]).collect()
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, earlier: &[Column], _: &mut Tally) -> Result<Vec<Column>> {
        let (factors, mut columns): (Column, _) =
            (sites.params.vs30.iter().map(|own| inarisk::factor(*own)).collect(), Vec::new());
        for (rock, _) in &self.inputs {
            let surface: Column = earlier[*rock].iter().zip(&factors).map(|(rock, factor)| rock * factor).collect();
            columns.extend([surface.iter().map(|own| inarisk::index(*own)).collect(), surface]);
        }
        columns.push(factors);
        Ok(columns)
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        let from = self.from;
        let method = text!(
            "The hazard index follows BNPB's InaRISK. {from} on rock is multiplied by G, where log10 G = 1.35 − 0.47 log10 Vs30. The result falls in one of 8 classes, with bounds every 0.05 g from 0.25 to 0.55 g, and the index is the class over 8. BNPB's own map starts from SA(1.0) at 475 years, of the national map of 2010.",
            "Indeks bahaya mengikuti InaRISK BNPB. {from} di batuan dasar dikalikan G, dengan log10 G = 1.35 − 0.47 log10 Vs30. Hasilnya masuk salah satu dari 8 kelas, dengan batas tiap 0.05 g dari 0.25 sampai 0.55 g, dan indeksnya adalah kelas dibagi 8. Peta BNPB sendiri berangkat dari SA(1.0) periode ulang 475 tahun, pada peta nasional 2010.",
        );
        Ok(StepResults { method: vec![method], citations: vec![MIDORIKAWA.into()], ..StepResults::default() })
    }
}
