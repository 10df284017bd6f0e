//! A class's curves as a fine table: quick for any form, kept from crossing, and averaged over uncertain shaking.

use std::sync::OnceLock;

use super::Class;
use crate::simd::{Ln, map_in_place};

/// The table's axis is ln shaking, or intensity itself, from minus this to plus this.
const REACH: f32 = 16.0;
const NODES_PER_UNIT: f32 = 256.0;
const NODES: usize = (2.0 * REACH * NODES_PER_UNIT) as usize + 1;
const SIGMA_STEP: f32 = 0.05;
/// Up to a sigma of 3.
const SIGMAS: usize = 61;
/// The average takes this many samples for each sigma, out to five sigmas.
const SAMPLES_PER_SIGMA: f32 = 12.0;
/// A smaller excess of a worse state over a milder one is not worth a warning.
const NOTABLE: f64 = 1e-3;

pub struct Lookup {
    logarithmic: bool,
    curves: usize,
    /// For each sigma that has been asked for, node by node, each curve's exceedance.
    sheets: Vec<OnceLock<Vec<f32>>>,
    crossed: Vec<bool>,
}

impl Lookup {
    /// `logarithmic` says whether the shaking's sigma is of its logarithm.
    pub fn new(class: &Class, logarithmic: bool) -> Self {
        let curves = class.curve_count();
        let (mut sheet, mut crossed) = (Vec::with_capacity(NODES * curves), vec![false; NODES]);
        for (node, crossed) in crossed.iter_mut().enumerate() {
            let (position, mut milder) = (f64::from(node as f32 / NODES_PER_UNIT - REACH), 1.0);
            for curve in 0..curves {
                let own = class.exceedance(curve, if logarithmic { position.exp() } else { position });
                *crossed |= own > milder + NOTABLE;
                milder = own.min(milder);
                sheet.push(milder as f32);
            }
        }
        let sheets = [OnceLock::from(sheet)].into_iter().chain((1..SIGMAS).map(|_| OnceLock::new())).collect();
        Self { logarithmic, curves, sheets, crossed }
    }

    /// One column for each curve, and the number of sites at which one had to be held down. NaN stays NaN.
    pub fn exceedances(&self, shaking: &[f32], sigma: Option<&[f32]>) -> (Vec<Vec<f32>>, usize) {
        let mut positions = shaking.to_vec();
        if self.logarithmic {
            map_in_place(&mut positions, &Ln);
        }
        let (mut columns, mut held) = (vec![vec![f32::NAN; shaking.len()]; self.curves], 0);
        for (site, position) in positions.into_iter().enumerate() {
            let sigma = sigma.map_or(0.0, |sigma| sigma[site]);
            if shaking[site].is_nan() || sigma.is_nan() {
                continue;
            }
            let (node, along) = between((position + REACH) * NODES_PER_UNIT, NODES);
            let (sheet, _) = between(sigma / SIGMA_STEP, SIGMAS);
            // An average moves with the variance, not with sigma.
            let across = ((sigma / SIGMA_STEP).powi(2) - (sheet * sheet) as f32) / (2 * sheet + 1) as f32;
            let (low, high) = (self.sheet(sheet), self.sheet(sheet + usize::from(across > 0.0)));
            let mut milder = f32::from(shaking[site] > 0.0);
            held += usize::from(self.crossed[node] && shaking[site] > 0.0);
            for (at, column) in (node * self.curves..).zip(&mut columns) {
                let [low, high] = [low, high].map(|sheet| mix(sheet[at], sheet[at + self.curves], along));
                milder = mix(low, high, across.min(1.0)).clamp(0.0, milder);
                column[site] = milder;
            }
        }
        (columns, held)
    }

    #[inline]
    fn sheet(&self, index: usize) -> &[f32] {
        self.sheets[index].get_or_init(|| self.averaged(index as f32 * SIGMA_STEP * NODES_PER_UNIT))
    }

    fn averaged(&self, sigma_nodes: f32) -> Vec<f32> {
        let stride = (sigma_nodes / SAMPLES_PER_SIGMA).max(1.0) as usize;
        let side = (5.0 * sigma_nodes) as usize / stride * stride;
        let plain = self.sheet(0);
        let (first, last) = (&plain[..self.curves], &plain[plain.len() - self.curves..]);
        let padded = [&first.repeat(side), plain, &last.repeat(side)].concat();
        let (mut sums, mut total) = (vec![0.0; plain.len()], 0.0);
        for offset in (0..=2 * side).step_by(stride) {
            let weight = (-0.5 * ((offset as f32 - side as f32) / sigma_nodes).powi(2)).exp();
            sums.iter_mut().zip(&padded[offset * self.curves..]).for_each(|(sum, value)| *sum += weight * value);
            total += weight;
        }
        sums.into_iter().map(|sum| sum / total).collect()
    }
}

/// The node at or before a position, never the last, and the share of the way to the next.
#[inline]
fn between(position: f32, nodes: usize) -> (usize, f32) {
    let node = (position as usize).min(nodes - 2);
    (node, (position - node as f32).clamp(0.0, 1.0))
}

#[inline]
fn mix(from: f32, to: f32, share: f32) -> f32 {
    from + (to - from) * share
}
