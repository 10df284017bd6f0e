//! The values within a patch, from its nodes, if those show that this is right.

use super::nodes::{Node, Nodes};
use super::patch::{CENTRE, CORNERS, Patch, SIDE};
use crate::loops::sort_by;

/// How far, in ln of the level, the nodes that were left out may lie from the curve through the rest.
/// They are then used too, so the error that remains is several times smaller.
const TOLERANCE: f32 = 0.005;
/// The same for the soils between a patch's two, which are used afterwards too.
const SOIL_TOLERANCE: f32 = 0.004;
/// The same where a model's term for soil changes its slope. A parabola is furthest off there.
const KINK_TOLERANCE: f32 = 0.003;
/// A gain stays near one unless the squares that it rests on add up to more than this, which their noise does not.
const GAIN_PRIOR: f32 = 1e-4;

/// Which way a patch is too large.
pub enum Misfit {
    Space,
    Soil,
}

/// A patch's values, each a list of outputs.
pub struct Fit {
    patch: Patch,
    /// Its nodes row by row, on the softest soil and the stiffest.
    sheets: [Vec<Vec<f32>>; 2],
    /// For both: how much of each output on the soil `less` has been taken off its nodes. Empty with no such soil.
    gains: [Vec<f32>; 2],
    /// At each corner, how far the middle soil lies off the line between those two.
    bulges: Vec<Vec<f32>>,
    /// At the centre, how far the other soils lie off that parabola, by their rising share of the way. Empty until it is
    /// checked.
    bends: Vec<(f32, Vec<f32>)>,
}

/// Zero for equal values, even where there is no hazard.
fn apart(own: f32, other: f32) -> f32 {
    if own.to_bits() == other.to_bits() { 0.0 } else { own - other }
}

impl Fit {
    /// `is_label` tells the outputs that are a source's number, and so must be the same at every node.
    pub fn new(patch: Patch, nodes: &Nodes, is_label: &[bool], kinks: &[f32]) -> Result<Self, Misfit> {
        let on_soil = |node: usize, vs30: f32| nodes.outputs(Node::new(patch.position(node), vs30));
        let base = |node: usize| patch.less.map_or(&[][..], |vs30| on_soil(node, vs30));
        let sheet = |vs30: f32| (0..SIDE * SIDE).map(|node| on_soil(node, vs30).to_vec()).collect::<Vec<_>>();
        let (mut sheets, bases) = ([patch.soils.0, patch.soils.1].map(sheet), patch.less.map(sheet));
        let gains = sheets.each_mut().map(|sheet| bases.as_ref().map_or(Vec::new(), |bases| take_off(sheet, bases)));
        let agrees = |got: &[f32], expected: &[f32], centre: &[f32], tolerance: f32| {
            (0..got.len()).all(|index| match is_label[index] || !centre[index].is_finite() {
                true => got[index].to_bits() == centre[index].to_bits(),
                false => apart(got[index], expected[index]).abs() < tolerance,
            })
        };
        for (sheet, node) in sheets.iter().flat_map(|sheet| (0..SIDE * SIDE).map(move |node| (sheet, node))) {
            let expected: Vec<f32> = (0..sheet[node].len()).map(|index| coarsely(sheet, node, index)).collect();
            if !agrees(&sheet[node], &expected, &sheet[CENTRE], TOLERANCE) {
                return Err(Misfit::Space);
            }
        }
        let bulge = |node: usize| {
            let [soft, middle, stiff] = [0.0, 0.5, 1.0].map(|share| on_soil(node, patch.soil(share)));
            (0..soft.len()).map(|index| apart(middle[index], (soft[index] + stiff[index]) / 2.0)).collect()
        };
        let fit = Self { patch, bulges: CORNERS.map(bulge).into(), bends: Vec::new(), sheets, gains };
        let expected = |node: usize, vs30: f32| fit.at(patch.position(node), vs30, base(node));
        let holds = |node: usize, vs30: f32, tolerance: f32| {
            agrees(on_soil(node, vs30), &expected(node, vs30), &fit.sheets[0][CENTRE], tolerance)
        };
        let soils = [0.0, 0.25, 0.5, 0.75, 1.0].map(|share| patch.soil(share));
        if !(soils.iter().all(|vs30| holds(CENTRE, *vs30, SOIL_TOLERANCE))
            && CORNERS.iter().all(|node| holds(*node, soils[2], SOIL_TOLERANCE))
            && patch.kinks(kinks).all(|vs30| holds(CENTRE, vs30, KINK_TOLERANCE)))
        {
            return Err(Misfit::Soil);
        }
        let off = |vs30: f32| on_soil(CENTRE, vs30).iter().zip(expected(CENTRE, vs30)).map(|own| apart(*own.0, own.1));
        // What the middle soil is off by belongs to the centre alone, and a part of it shows in the others.
        let bend = |vs30: f32| {
            let t = patch.share(vs30);
            (t, off(vs30).zip(off(soils[2])).map(|(own, middle)| own - 4.0 * t * (1.0 - t) * middle).collect())
        };
        let mut bends: Vec<(f32, Vec<f32>)> = soils.into_iter().chain(patch.kinks(kinks)).map(bend).collect();
        sort_by(&mut bends, |a, b| a.0.total_cmp(&b.0));
        bends.dedup_by_key(|own| own.0);
        Ok(Self { bends, ..fit })
    }

    /// `base` are the cell's outputs on the soil `less`.
    pub fn at(&self, (column, row): (usize, usize), vs30: f32, base: &[f32]) -> Vec<f32> {
        let (Patch { size, soils: (low, high), .. }, [soft, stiff]) = (self.patch, &self.sheets);
        let [x, y] = [column - self.patch.column, row - self.patch.row].map(|cells| cells as f32 / size as f32);
        let [i, j] = [x, y].map(|share| 2 * usize::from(share >= 0.5));
        let stencil = stencil(j * SIDE + i, 1, 4.0 * x - i as f32, 4.0 * y - j as f32);
        let (t, corners) = (self.patch.share(vs30), [(1.0 - x) * (1.0 - y), x * (1.0 - y), (1.0 - x) * y, x * y]);
        let bends = self.bends.windows(2).find(|pair| t <= pair[1].0);
        let mut outputs = blend_all(soft, &stencil);
        let on_stiff = if high > low { blend_all(stiff, &stencil) } else { Vec::new() };
        let output = |index: usize, mut output: f32| {
            // No hazard at all, and no number, were the same at every node, and do not survive sums.
            if !soft[CENTRE][index].is_finite() {
                return soft[CENTRE][index];
            }
            if high > low {
                let bulge: f32 = self.bulges.iter().zip(corners).map(|(bulge, weight)| bulge[index] * weight).sum();
                let bend = bends.map_or(0.0, |pair| {
                    let [(from, soft), (to, stiff)] = [&pair[0], &pair[1]];
                    soft[index] + (t - from) / (to - from) * (stiff[index] - soft[index])
                });
                output += t * (on_stiff[index] - output) + 4.0 * t * (1.0 - t) * bulge + bend;
            }
            let gain = || self.gains[0][index] + t * (self.gains[1][index] - self.gains[0][index]);
            if self.patch.less.is_some() { output + gain() * base[index] } else { output }
        };
        outputs.iter_mut().enumerate().for_each(|(index, own)| *own = output(index, *own));
        outputs
    }
}

/// Takes off each output what follows `bases`, and gives the gains. A gain is how much the output rises with the base,
/// where both lie off the parabolas through every second node.
fn take_off(sheet: &mut [Vec<f32>], bases: &[Vec<f32>]) -> Vec<f32> {
    let gain = |index: usize| {
        let pairs =
            (0..SIDE * SIDE).map(|node| [&*sheet, bases].map(|own| own[node][index] - coarsely(own, node, index)));
        let (product, square) =
            pairs.fold((GAIN_PRIOR, GAIN_PRIOR), |sums, [own, base]| (sums.0 + own * base, sums.1 + base * base));
        Some(product / square).filter(|gain| gain.is_finite()).map_or(1.0, |gain| gain.clamp(0.3, 1.4))
    };
    let gains: Vec<f32> = (0..bases[0].len()).map(gain).collect();
    for (outputs, base) in sheet.iter_mut().zip(bases) {
        // Where there is no hazard, there is none on any soil.
        (0..gains.len()).for_each(|index| outputs[index] = apart(outputs[index], gains[index] * base[index]));
    }
    gains
}

/// An output at a node, from every second node.
fn coarsely(sheet: &[Vec<f32>], node: usize, index: usize) -> f32 {
    blend(sheet, &stencil(0, 2, (node % SIDE) as f32 / 2.0, (node / SIDE) as f32 / 2.0), index)
}

/// The parabolas through three by three nodes, `stride` apart from `corner`, at `x` and `y` from 0 to 2.
fn stencil(corner: usize, stride: usize, x: f32, y: f32) -> [(usize, f32); 9] {
    let [across, down] = [x, y].map(|x| [(x - 1.0) * (x - 2.0) / 2.0, x * (2.0 - x), x * (x - 1.0) / 2.0]);
    std::array::from_fn(|k| (corner + stride * (k / 3 * SIDE + k % 3), across[k % 3] * down[k / 3]))
}

fn blend(sheet: &[Vec<f32>], stencil: &[(usize, f32); 9], index: usize) -> f32 {
    stencil.iter().map(|(node, weight)| weight * sheet[*node][index]).sum()
}

fn blend_all(sheet: &[Vec<f32>], stencil: &[(usize, f32); 9]) -> Vec<f32> {
    let mut sums = vec![0.0; sheet[0].len()];
    for (node, weight) in stencil {
        sums.iter_mut().zip(&sheet[*node]).for_each(|(sum, own)| *sum += weight * own);
    }
    sums
}
