//! What a job says of how its source model is to be read.

#[derive(Clone, Default)]
pub struct Reading {
    /// The width of a Gutenberg-Richter bin.
    pub step: f64,
    /// In which the job counts its chances. None where it does not say.
    pub years: Option<f64>,
    /// Whether a hypocentre moves with a rupture that slides to stay in its layer.
    pub shifts_hypocentres: bool,
    /// Whether the ruptures of multi-fault sources come at random, at the rates that their chances imply.
    pub infers_rates: bool,
    /// The ids of the point sources that keep their own distances, where the others have equivalent ones.
    pub unlike_others: Vec<String>,
    /// How the ids of the only sources that count start. Empty for all.
    pub only: Vec<String>,
    /// The regions whose sources do not count.
    pub discarded: Vec<String>,
}

impl Reading {
    pub fn in_steps_of(step: f64) -> Self {
        Self { step, ..Self::default() }
    }

    /// Whether a source counts.
    pub fn takes(&self, id: &str, region: &str) -> bool {
        (self.only.is_empty() || self.only.iter().any(|own| id.starts_with(own)))
            && !self.discarded.iter().any(|own| own == region)
    }

    pub fn takes_all(&self) -> bool {
        self.only.is_empty() && self.discarded.is_empty()
    }
}
