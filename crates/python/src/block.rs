//! A model on a block of rows, which is checked, evaluated and counted while it is in the processor's cache.
//!
//! The loops have no early exit, and are inlined into `dispatch`, so that they get the widest vector instructions.

use std::ops::Range;

use isoseis_core::internal::gmm::{Description, GroundMotion, Predictor};
use isoseis_core::internal::params::{GmmColumns, Param, RuptureParams, far_from_front};
use isoseis_core::internal::plausible::outside;
use isoseis_core::internal::simd::{Exp, Function, Ln, Real, Vectorised, dispatch, map_in_place};
use isoseis_core::internal::site::basin;

use crate::doubts::{Doubt, Doubts};
use crate::parameter::{BACKARC, COUNT, MEASURED, OF_EARTHQUAKE, PARAMETERS, slot};

pub const ROWS: usize = 4096;
/// A kernel copies and pads fewer rows than this.
const VECTOR: usize = 16;
const VS30: usize = slot(Param::Vs30);
const Z1PT0: usize = slot(Param::Z1pt0);
const Z2PT5: usize = slot(Param::Z2pt5);

/// For each parameter: a value for each row, one value for all, or none where it is not given or not read.
pub type Columns<'a> = [&'a [f64]; COUNT];
/// The median, sigma, tau and phi.
pub type Results<'a> = [&'a mut [f32]; 4];

pub struct Model {
    pub about: Description,
    pub predictor: Box<dyn Predictor>,
    pub is_logarithmic: bool,
}

/// The row and the parameter of an impossible value.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Impossible(pub usize, pub usize);

/// What one thread keeps from block to block.
#[derive(Default)]
pub struct Worker {
    /// The site's parameters, as the models read them.
    sites: [Vec<f32>; COUNT],
    ln_vs30: Vec<f32>,
    /// The rows that lack a needed value.
    gaps: Vec<usize>,
    pub doubts: Doubts,
}

impl Worker {
    pub fn fill(&mut self, model: &Model, columns: &Columns, out: Results) -> Result<(), Impossible> {
        struct Fill<'a>(&'a mut Worker, &'a Model, &'a Columns<'a>, Results<'a>);

        impl Vectorised for Fill<'_> {
            type Output = Result<(), Impossible>;

            #[inline(always)]
            fn run<T: Real>(self, zero: T) -> Self::Output {
                let Self(worker, model, columns, mut out) = self;
                worker.read_sites(columns, out[0].len())?;
                worker.count_contradictions();
                worker.complete_sites(zero, &model.about, out[0].len());
                worker.evaluate(model, columns, &mut out)?;
                worker.finish(model, out);
                Ok(())
            }
        }

        dispatch(Fill(self, model, columns, out.map(|column| &mut column[..])))
    }

    #[inline(always)]
    fn read_sites(&mut self, columns: &Columns, rows: usize) -> Result<(), Impossible> {
        self.gaps.clear();
        for at in OF_EARTHQUAKE..COUNT {
            let (parameter, given, column) = (&PARAMETERS[at], columns[at], &mut self.sites[at]);
            column.resize(if given.is_empty() { 0 } else { rows }, 0.0);
            let is_sound = if let [value] = *given {
                column.fill(value as f32);
                !value.is_nan() && !parameter.refuses(value)
            } else if parameter.unit == Some("") {
                narrow(given, column, |value| !value.is_nan() && !parameter.refuses(value))
            } else if parameter.unit.is_some() {
                let (least, most) = (*parameter.possible.start(), *parameter.possible.end());
                narrow(given, column, |value| (value >= least) & (value <= most))
            } else {
                narrow(given, column, |value| (value == 0.0) | (value == 1.0))
            };
            if is_sound {
                continue;
            }
            if let Some(row) = given.iter().position(|&value| parameter.refuses(value)) {
                return Err(Impossible(row, at));
            }
            self.doubts.nans[at] += count(column, f32::is_nan);
            if parameter.unit.is_none_or(str::is_empty) {
                column.iter_mut().filter(|flag| flag.is_nan()).for_each(|flag| *flag = 0.0);
            } else if parameter.default().is_none() {
                self.gaps.extend((0..rows).filter(|&row| column[row].is_nan()));
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn count_contradictions(&mut self) {
        let [rjb, rrup, z1pt0, vs30] = [slot(Param::Rjb), slot(Param::Rrup), Z1PT0, VS30].map(|at| &self.sites[at]);
        // A kilometre and a hundredth allow for rounding, and for the curve of the Earth.
        self.doubts.add(Doubt::RjbBeyondRrup, count_pairs(rjb, rrup, |rjb, rrup| rjb > 1.01 * rrup + 1.0));
        // So little soil over rock would give a Vs30 far above 500 m/s.
        let is_shallow = |metres: f32, vs30: f32| (metres > 0.0) & (metres < 3.0) & (vs30 < 500.0);
        self.doubts.add(Doubt::ShallowBasin, count_pairs(z1pt0, vs30, is_shallow));
    }

    /// Works out what follows from Vs30.
    #[inline(always)]
    fn complete_sites<T: Real>(&mut self, zero: T, about: &Description, rows: usize) {
        let (needs, sign) = (&about.needs, if about.has_own_basin { -1.0 } else { 1.0 });
        let [vs30, z1pt0, z2pt5] = self.sites.get_disjoint_mut([VS30, Z1PT0, Z2PT5]).expect("three of the columns");
        vs30.resize(rows, 760.0);
        self.ln_vs30.clear();
        complete(zero, &mut self.ln_vs30, vs30, &Ln, 1.0);
        if needs.contains(&Param::Z1pt0) {
            complete(zero, z1pt0, vs30, &basin::Z1pt0, sign);
        }
        if needs.contains(&Param::Z2pt5) {
            complete(zero, z2pt5, vs30, &basin::Z2pt5, sign);
        }
        if needs.contains(&Param::Xvf) {
            let [xvf, backarc] = self.sites.get_disjoint_mut([slot(Param::Xvf), BACKARC]).expect("two of the columns");
            xvf.resize(rows, f32::NAN);
            for (row, km) in xvf.iter_mut().enumerate().filter(|(_, km)| km.is_nan()) {
                *km = far_from_front(backarc.get(row) == Some(&1.0));
            }
        }
    }

    /// Prepares the model once for each run of rows that share an earthquake.
    #[inline(always)]
    fn evaluate(&mut self, model: &Model, columns: &Columns, out: &mut Results) -> Result<(), Impossible> {
        let (rows, mut start) = (out[0].len(), 0);
        self.gaps.sort_unstable();
        self.gaps.dedup();
        let of_sites = self.gaps.len();
        while start < rows {
            let (mut end, mut values) = (rows, [0.0; OF_EARTHQUAKE]);
            for (value, column) in values.iter_mut().zip(columns) {
                if column.len() > 1 {
                    end = start + run_length(&column[start..end]);
                }
                *value = *column.get(start).or(column.first()).unwrap_or(&0.0);
            }
            if values.iter().zip(&PARAMETERS).all(|(value, parameter)| parameter.possible.contains(value)) {
                let [mag, rake, dip, ztor_km, width_km, hypo_depth_km] = values;
                let rake = if rake > 180.0 { rake - 360.0 } else { rake };
                let kernel =
                    model.predictor.prepare(&RuptureParams { mag, rake, dip, ztor_km, width_km, hypo_depth_km });
                // A short run spills onto the next rows, which their own runs then overwrite. That beats padding.
                let lanes = start..end.max(start + VECTOR).min(rows);
                let [mean, sigma, tau, phi] = out.each_mut().map(|column| &mut column[lanes.clone()]);
                kernel.evaluate(&self.columns(lanes), GroundMotion { mean, sigma, tau, phi });
                if !model.about.magnitudes.contains(&mag) {
                    let before = |row| self.gaps[..of_sites].partition_point(|&gap| gap < row);
                    self.doubts.add(Doubt::Magnitude, end - start - (before(end) - before(start)));
                }
            } else {
                for (at, value) in values.into_iter().enumerate() {
                    if PARAMETERS[at].refuses(value) {
                        return Err(Impossible(start, at));
                    }
                    self.doubts.nans[at] += if value.is_nan() { end - start } else { 0 };
                }
                self.gaps.extend(start..end);
            }
            start = end;
        }
        Ok(())
    }

    #[inline(always)]
    fn columns(&self, rows: Range<usize>) -> GmmColumns<'_> {
        let of = |at: usize| self.sites[at].get(rows.clone()).unwrap_or_default();
        GmmColumns {
            rrup: of(slot(Param::Rrup)),
            rjb: of(slot(Param::Rjb)),
            rx: of(slot(Param::Rx)),
            ry0: of(slot(Param::Ry0)),
            repi: of(slot(Param::Repi)),
            rhypo: of(slot(Param::Rhypo)),
            vs30: of(VS30),
            ln_vs30: &self.ln_vs30[rows.clone()],
            z1pt0: of(Z1PT0),
            z2pt5: of(Z2PT5),
            measured: of(MEASURED),
            backarc: of(BACKARC),
            xvf: of(slot(Param::Xvf)),
            region: of(slot(Param::Region)),
            slope: of(slot(Param::Slope)),
            geology: of(slot(Param::Geology)),
            t0: of(slot(Param::T0)),
        }
    }

    /// Counts the rows that are out of range, blanks those without a prediction, and turns means into medians.
    #[inline(always)]
    fn finish(&mut self, model: &Model, mut out: Results) {
        let (about, distance) = (&model.about, slot(model.about.distance));
        for &row in &self.gaps {
            // So that no other warning counts these rows.
            (self.sites[distance][row], self.sites[VS30][row]) = (f32::NAN, f32::NAN);
            out.iter_mut().for_each(|column| column[row] = 0.0);
        }
        self.doubts.add(Doubt::Distance, outside(&self.sites[distance], &about.distances_km));
        if about.needs.contains(&Param::Vs30) {
            self.doubts.add(Doubt::Vs30, outside(&self.sites[VS30], &about.vs30s));
        }
        // The vector `exp` holds its argument within what f32 can give, which would hide an overflow.
        let most = if model.is_logarithmic { 87.0 } else { f32::MAX };
        let is_spoilt = |mean: f32, sigma: f32| !((mean.abs() <= most) & sigma.is_finite());
        let spoilt = count_pairs(out[0], out[1], is_spoilt);
        if spoilt > 0 {
            self.doubts.add(Doubt::NotFinite, spoilt);
            self.gaps.extend((0..out[0].len()).filter(|&row| is_spoilt(out[0][row], out[1][row])));
        }
        if model.is_logarithmic {
            map_in_place(out[0], &Exp);
        }
        self.gaps.iter().for_each(|&row| out.iter_mut().for_each(|column| column[row] = f32::NAN));
    }
}

/// Gives a column the function of Vs30 wherever it has no value. A negative `sign` leaves a basin to the model.
#[inline(always)]
fn complete<T: Real>(zero: T, column: &mut Vec<f32>, vs30: &[f32], function: &impl Function, sign: f64) {
    if column.is_empty() || count(column, f32::is_nan) > 0 {
        column.resize(vs30.len(), f32::NAN);
        for at in (0..vs30.len()).step_by(T::LANES) {
            let given = zero.load(column, at);
            given.is_number().select(given, function.of(zero.load(vs30, at)) * sign).store(column, at);
        }
    }
}

/// Rounds to f32, and tells whether every value passed the test.
#[inline(always)]
fn narrow(given: &[f64], column: &mut [f32], is_sound: impl Fn(f64) -> bool) -> bool {
    // A sum, since the compiler leaves a running `and` scalar.
    let mut sound = 0;
    for (own, &value) in column.iter_mut().zip(given) {
        *own = value as f32;
        sound += usize::from(is_sound(value));
    }
    sound == column.len()
}

/// How many values at the start are the same as the first.
#[inline(always)]
fn run_length(values: &[f64]) -> usize {
    const STRIDE: usize = 32;
    let (first, mut length) = (values[0].to_bits(), 1);
    if values.get(1).is_some_and(|second| second.to_bits() == first) {
        for chunk in values[1..].as_chunks::<STRIDE>().0 {
            let mut differences = 0;
            for value in chunk {
                differences |= value.to_bits() ^ first;
            }
            if differences != 0 {
                break;
            }
            length += STRIDE;
        }
        length += values[length..].iter().take_while(|value| value.to_bits() == first).count();
    }
    length
}

#[inline(always)]
fn count_pairs(these: &[f32], those: &[f32], applies: impl Fn(f32, f32) -> bool) -> usize {
    let mut count = 0u32;
    for (&this, &that) in these.iter().zip(those) {
        count += u32::from(applies(this, that));
    }
    count as usize
}

#[inline(always)]
fn count(values: &[f32], applies: impl Fn(f32) -> bool) -> usize {
    count_pairs(values, values, |value, _| applies(value))
}
