//! What a map rests on, in the few words that fit on its picture.

use isoseis_core::internal::gmice::Gmice;
use isoseis_core::internal::imt::Imt;
use isoseis_core::internal::survey::Exponential;

use super::layer::{Kind, Layer};
use crate::messages::{Text, text};

#[derive(Debug, Default)]
pub struct Basis {
    /// The ground-motion models' names.
    pub models: Vec<String>,
    /// Where the shaking comes from, if not from models alone.
    pub origin: Option<Text>,
    pub soil: Option<Text>,
    /// The soil of the shaking, where its models read the ground's period and no Vs30.
    pub periods: Option<Text>,
    /// The soil of the layers on rock.
    pub rock: Option<Text>,
    /// What turns shaking into intensity, or the other way.
    pub relation: Option<Gmice>,
    /// Whether it is the intensities that are given, and the shaking that follows from them.
    pub is_surveyed: bool,
    /// A survey's own law, from intensity to PGA in g.
    pub own_pga: Option<Exponential>,
    pub fragility: Option<Text>,
    /// Where the ground's period and amplitude come from.
    pub microtremor: Option<Text>,
    /// Each layer of ground failure, with its model.
    pub failures: Vec<(String, &'static str)>,
}

impl Basis {
    pub fn append(&mut self, other: Self) {
        for model in std::mem::take(&mut self.models).into_iter().chain(other.models) {
            self.models.extend((!self.models.contains(&model)).then_some(model));
        }
        self.origin = self.origin.take().or(other.origin);
        self.soil = self.soil.take().or(other.soil);
        self.periods = self.periods.take().or(other.periods);
        self.rock = self.rock.take().or(other.rock);
        self.is_surveyed |= other.is_surveyed;
        self.microtremor = self.microtremor.take().or(other.microtremor);
        self.failures.extend(other.failures);
        self.fragility = self.fragility.take().or(other.fragility);
        (self.relation, self.own_pga) = (self.relation.or(other.relation), self.own_pga.or(other.own_pga));
    }

    fn is_of_microtremors(&self, layer: &Layer) -> bool {
        self.microtremor.is_some() && (layer.kind == Kind::Ground || matches!(layer.error_of(), Some("f0" | "a0")))
    }

    /// Whether it shows what `[site]` says of the ground, whatever the shaking.
    pub fn is_of_site(&self, layer: &Layer) -> bool {
        self.is_of_microtremors(layer) || self.soil.is_some() && (layer.is_ground() || layer.error_of() == Some("vs30"))
    }

    /// Such as "Soil: Vs30 760 m/s everywhere".
    pub fn of(&self, layer: &Layer) -> Vec<Text> {
        if self.is_of_microtremors(layer) {
            return self.microtremor.iter().map(|own| Text::join([&text!("Values", "Nilai"), own], ": ")).collect();
        }
        let failure = self.failures.iter().find(|own| own.0 == layer.name).map(|own| Text::same(own.1));
        let models = (!self.models.is_empty()).then(|| Text::same(self.models.join(", ")));
        let relation = self.relation.map(|own| Text::same(own.short_name()));
        let is_intensity = layer.kind == Kind::Intensity;
        let is_soil = self.is_of_site(layer);
        let soil = self.periods.clone().filter(|_| !is_soil).or(self.soil.clone());
        let parts = [
            (text!("Models", "Model"), models.filter(|_| !(is_soil || is_intensity && self.is_surveyed))),
            (text!("Values", "Nilai"), self.origin.clone().filter(|_| !is_soil)),
            (text!("Soil", "Tanah"), if layer.is_on_rock() { self.rock.clone() } else { soil }),
            (text!("Intensity relation", "Hubungan intensitas"), relation.filter(|_| is_intensity != self.is_surveyed)),
            (text!("Fragility", "Kerapuhan"), self.fragility.clone().filter(|_| layer.is_damage())),
            (text!("Ground failure", "Kegagalan tanah"), failure),
        ];
        parts.into_iter().filter_map(|(heading, words)| Some(Text::join([&heading, &words?], ": "))).collect()
    }

    /// The PGA in g or the PGV in cm/s that goes with an intensity.
    pub fn motion(&self, imt: Imt, mmi: f64) -> Option<f64> {
        match self.own_pga {
            Some(law) => (imt == Imt::Pga).then(|| law.at(mmi)),
            None => Some(self.relation.unwrap_or(Gmice::Worden2012).conversion(imt)?.motion(mmi).0),
        }
    }

    /// Whose those motions are.
    pub fn motion_credit(&self) -> Text {
        let paper = self.relation.unwrap_or(Gmice::Worden2012).short_name();
        match self.own_pga {
            Some(_) => text!("PGA by the survey's relation", "PGA menurut hubungan dari survei"),
            None => text!("PGA and PGV after {paper}", "PGA dan PGV menurut {paper}"),
        }
    }
}
