//! A prediction conditioned on observations, as in ShakeMap (Worden et al. 2018).
//!
//! Residuals are jointly normal, with the covariance tau_i tau_j + phi_i phi_j rho(h), and each
//! observation's own variance on the diagonal.

mod blocks;
mod inverse;
#[cfg(test)]
mod tests;

use nalgebra::{DMatrix, DVector};
use statrs::distribution::{ContinuousCDF, Normal};

use crate::geo::{EARTH_RADIUS_KM, Vector};
use crate::gmm::GroundMotion;
use crate::imt::Imt;

pub const CITATIONS: [&str; 2] = [
    "Worden, C. B., Thompson, E. M., Baker, J. W., Bradley, B. A., Luco, N. and Wald, D. J. (2018). Spatial and \
     spectral interpolation of ground-motion intensity measure observations. Bulletin of the Seismological Society of \
     America 108(2), 866-875.",
    "Jayaram, N. and Baker, J. W. (2009). Correlation model for spatially distributed ground-motion intensities. \
     Earthquake Engineering and Structural Dynamics 38(15), 1687-1708.",
];
/// The covariance of so many takes 200 MB.
pub const MOST_OBSERVATIONS: usize = 5000;
/// tau over sigma, for a model that gives only sigma. Those that give both are near this.
pub const ASSUMED_TAU_SHARE: f32 = 0.5;
/// The least variance of the difference of two observations. Exact ones within a few metres could not differ at all.
const LEAST_VARIANCE: f64 = 1e-3;

/// The b of rho = exp(-3 h / b), after Jayaram and Baker. They have neither PGV nor MMI, which are taken as 1 s.
/// Their second case is for ground whose Vs30 is clustered.
pub fn correlation_km(imt: Imt, vs30_clustering: bool) -> f64 {
    let period = match imt {
        Imt::Pga => 0.0,
        Imt::Sa(period) => period,
        Imt::Pgv | Imt::Mmi => 1.0,
    };
    match (period < 1.0, vs30_clustering) {
        (true, false) => 8.5 + 17.2 * period,
        (true, true) => 40.7 - 15.0 * period,
        (false, _) => 22.0 + 3.7 * period,
    }
}

/// Shares out what tau and phi leave of sigma. Tells whether that was more than rounding anywhere.
pub fn complete_sigmas(motion: &mut GroundMotion<Vec<f32>>) -> bool {
    let mut assumed = false;
    for ((sigma, tau), phi) in motion.sigma.iter().zip(&mut motion.tau).zip(&mut motion.phi) {
        let rest = (sigma * sigma - *tau * *tau - *phi * *phi).max(0.0);
        let between = rest * ASSUMED_TAU_SHARE * ASSUMED_TAU_SHARE;
        assumed |= rest > 0.03 * sigma * sigma;
        (*tau, *phi) = ((*tau * *tau + between).sqrt(), (*phi * *phi + rest - between).sqrt());
    }
    assumed
}

#[derive(Clone, Copy, Debug)]
pub struct Residual {
    /// A unit vector.
    pub place: Vector,
    /// Observed less predicted, in ln units or in degrees of intensity.
    pub value: f64,
    pub tau: f64,
    pub phi: f64,
    pub own_sigma: f64,
}

/// The residuals of one measure, ready to correct a prediction anywhere.
pub struct Field {
    residuals: Vec<Residual>,
    correlation_km: f64,
    /// The inverse of the covariance.
    precision: DMatrix<f64>,
    /// The precision times the residuals, and times their taus.
    weights: DVector<f64>,
    tau_weights: DVector<f64>,
    /// The event's own term as a number of taus, and the variance that it is left with.
    event: f64,
    event_variance: f64,
}

impl Field {
    /// None if the covariance is singular.
    pub fn new(residuals: Vec<Residual>, correlation_km: f64) -> Option<Self> {
        let precision = inverse::invert(covariance(&residuals, correlation_km))?;
        let column = |of: fn(&Residual) -> f64| DVector::from_iterator(residuals.len(), residuals.iter().map(of));
        let taus = column(|residual| residual.tau);
        let (weights, tau_weights) = (&precision * column(|residual| residual.value), &precision * &taus);
        let (event, event_variance) = (taus.dot(&weights), (1.0 - taus.dot(&tau_weights)).max(0.0));
        Some(Self { residuals, correlation_km, precision, weights, tau_weights, event, event_variance })
    }

    /// The event's bias, in the residuals' unit, and its standard deviation.
    pub fn bias(&self) -> (f64, f64) {
        let tau = self.residuals.iter().map(|residual| residual.tau).sum::<f64>() / self.residuals.len() as f64;
        (tau * self.event, tau * self.event_variance.sqrt())
    }

    /// Takes the event's term from a field of only some of the residuals, or from none as zero. The others then
    /// correct the prediction near themselves, and nowhere else.
    pub fn hold_event(&mut self, trusted: Option<&Self>) {
        let event = trusted.map_or(0.0, |trusted| trusted.event);
        // The weights that the within-event covariance alone gives, by the formula of Sherman and Morrison.
        self.weights += &self.tau_weights * ((self.event - event) / self.event_variance.max(1e-9));
        self.event = event;
    }

    /// How many standard deviations a residual lies from the event's bias.
    pub fn deviation(&self, residual: &Residual) -> f64 {
        (residual.value - residual.tau * self.event) / residual.phi.hypot(residual.own_sigma)
    }

    /// Each observation less what all the others predict for it.
    pub fn left_out_errors(&self) -> Vec<f64> {
        (0..self.residuals.len()).map(|at| self.weights[at] / self.precision[(at, at)]).collect()
    }
}

/// Which residuals lie too far from the bias that the others give to have a say in it. `least` is in standard deviations;
/// among many residuals the limit is that which chance alone passes in one event of twenty.
pub fn wild(residuals: &[Residual], least: f64) -> Vec<bool> {
    let limit = least.max(-Normal::standard().inverse_cdf(0.025 / residuals.len().max(1) as f64));
    let variance = |own: &Residual| own.phi.powi(2) + own.own_sigma.powi(2);
    // What one adds to the event term's precision, and to that times its mean. They are taken as independent here.
    let share = |own: &Residual| (own.tau * own.tau / variance(own), own.tau * own.value / variance(own));
    let mut is_wild = vec![false; residuals.len()];
    loop {
        let rest = || residuals.iter().enumerate().filter(|(at, _)| !is_wild[*at]);
        let all = rest().map(|(_, own)| share(own)).fold((1.0, 0.0), |sum, own| (sum.0 + own.0, sum.1 + own.1));
        let deviation = |(at, own): (usize, &Residual)| {
            let (precision, weighted) = (all.0 - share(own).0, all.1 - share(own).1);
            (
                at,
                (own.value - own.tau * weighted / precision).abs()
                    / (variance(own) + own.tau * own.tau / precision).sqrt(),
            )
        };
        match rest().map(deviation).max_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((at, sigmas)) if sigmas > limit => is_wild[at] = true,
            _ => return is_wild,
        }
    }
}

/// Distances are chords: within the reach of any correlation they are the arcs to 1 part in 10,000.
fn covariance(residuals: &[Residual], correlation_km: f64) -> DMatrix<f64> {
    let count = residuals.len();
    let mut own: Vec<f64> = residuals.iter().map(|residual| residual.own_sigma.powi(2)).collect();
    let mut matrix = DMatrix::zeros(count, count);
    for (i, a) in residuals.iter().enumerate() {
        for (j, b) in residuals[..=i].iter().enumerate() {
            let rho = (-3.0 * EARTH_RADIUS_KM * (a.place - b.place).norm() / correlation_km).exp();
            matrix[(i, j)] = a.tau * b.tau + a.phi * b.phi * rho;
            matrix[(j, i)] = matrix[(i, j)];
            let apart = 2.0 * a.phi * b.phi * (1.0 - rho) + a.own_sigma.powi(2) + b.own_sigma.powi(2);
            if i != j && apart < LEAST_VARIANCE {
                (own[i], own[j]) = (LEAST_VARIANCE, LEAST_VARIANCE);
            }
        }
    }
    own.into_iter().enumerate().for_each(|(at, own)| matrix[(at, at)] += own);
    matrix
}
