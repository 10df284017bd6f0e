//! An expression as steps on a stack, each of which works on a whole vector of sites.

use std::f64::consts::LOG10_E;

use crate::params::{GmmInput, Param, RuptureParams};
use crate::simd::{Plain, Real};

/// The most values that may wait for an operator at once.
pub const STACK: usize = 24;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Step {
    Number(f64),
    Magnitude,
    Read(Param),
    /// One of the layers that a formula of layers reads.
    Layer(usize),
    Unary(Unary),
    Binary(Binary),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Unary {
    Negate,
    Ln,
    Log10,
    Exp,
    Sqrt,
    Abs,
    Tanh,
    /// Unlike [`Binary::Power`], it takes a negative base.
    WholePower(i32),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Min,
    Max,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

/// `result`, but NaN wherever `x` is: the fast functions and the comparisons would hide it.
#[inline(always)]
fn unless_nan<T: Real>(x: T, result: T) -> T {
    x.is_number().select(result, x)
}

#[inline(always)]
fn ln<T: Real>(x: T) -> T {
    let of_positive = x.lt(f64::INFINITY).select(x.ln(), x);
    x.gt(0.0).select(of_positive, x.ge(0.0).select(f64::NEG_INFINITY, f64::NAN))
}

#[inline(always)]
fn exp<T: Real>(x: T) -> T {
    unless_nan(x, x.lt(-87.0).select(0.0, x.gt(88.0).select(f64::INFINITY, x.exp())))
}

impl Unary {
    #[inline(always)]
    fn of<T: Real>(self, x: T) -> T {
        match self {
            Self::Negate => -x,
            Self::Ln => ln(x),
            Self::Log10 => ln(x) * LOG10_E,
            Self::Exp => exp(x),
            Self::Sqrt => x.sqrt(),
            Self::Abs => x.abs(),
            Self::Tanh => unless_nan(x, x.tanh()),
            Self::WholePower(power) => {
                let mut product = unless_nan(x, x.splat(1.0));
                for _ in 0..power.abs() {
                    product = product * x;
                }
                if power < 0 { x.splat(1.0) / product } else { product }
            }
        }
    }
}

impl Binary {
    #[inline(always)]
    fn of<T: Real>(self, x: T, y: T) -> T {
        let chosen = match self {
            Self::Add => return x + y,
            Self::Subtract => return x - y,
            Self::Multiply => return x * y,
            Self::Divide => return x / y,
            Self::Power => return exp(ln(x) * y),
            Self::Min => x.min(y),
            Self::Max => x.max(y),
            Self::Less => x.lt(y).select(1.0, 0.0),
            Self::AtMost => x.le(y).select(1.0, 0.0),
            Self::Greater => x.gt(y).select(1.0, 0.0),
            Self::AtLeast => x.ge(y).select(1.0, 0.0),
        };
        unless_nan(x, unless_nan(y, chosen))
    }
}

/// What a program reads.
pub trait Inputs<T> {
    /// A vector of the right kind.
    fn any(&self) -> T;
    fn read(&self, step: Step) -> T;
}

impl<T: Real> Inputs<T> for GmmInput<T> {
    #[inline(always)]
    fn any(&self) -> T {
        self.vs30
    }

    #[inline(always)]
    fn read(&self, step: Step) -> T {
        match step {
            Step::Read(Param::Rrup) => self.rrup,
            Step::Read(Param::Rjb) => self.rjb,
            Step::Read(Param::Rx) => self.rx,
            Step::Read(Param::Ry0) => self.ry0,
            Step::Read(Param::Repi) => self.repi,
            Step::Read(Param::Rhypo) => self.rhypo,
            Step::Read(Param::Vs30) => self.vs30,
            Step::Read(Param::Z1pt0) => self.z1pt0.abs(),
            Step::Read(Param::Z2pt5) => self.z2pt5.abs(),
            Step::Read(Param::T0) => self.t0,
            _ => unreachable!("the earthquake is put in by `prepare`"),
        }
    }
}

/// In postfix order.
#[derive(Clone, Debug, Default)]
pub struct Program(pub Vec<Step>);

impl Program {
    /// Adds a step, or does it at once if it needs only numbers.
    pub fn push(&mut self, step: Step) {
        let (used, done) = match (&self.0[..], step) {
            (&[.., Step::Number(y)], Step::Binary(Binary::Power)) if y.fract() == 0.0 && y.abs() <= 16.0 => {
                self.0.pop();
                return self.push(Step::Unary(Unary::WholePower(y as i32)));
            }
            (&[.., Step::Number(x)], Step::Unary(unary)) => (1, Step::Number(unary.of(Plain(x)).0)),
            (&[.., Step::Number(x), Step::Number(y)], Step::Binary(binary)) => {
                (2, Step::Number(binary.of(Plain(x), Plain(y)).0))
            }
            _ => (0, step),
        };
        self.0.truncate(self.0.len() - used);
        self.0.push(done);
    }

    pub fn depth(&self) -> usize {
        let heights = self.0.iter().scan(0, |height, step| {
            match step {
                Step::Unary(_) => {}
                Step::Binary(_) => *height -= 1,
                _ => *height += 1,
            }
            Some(*height)
        });
        heights.max().unwrap_or(0)
    }

    /// With all that depends only on the earthquake worked out.
    pub fn prepare(&self, rupture: &RuptureParams) -> Self {
        let mut prepared = Self(Vec::with_capacity(self.0.len()));
        for &step in &self.0 {
            prepared.push(match step {
                Step::Magnitude => Step::Number(rupture.mag),
                Step::Read(Param::Rake) => Step::Number(rupture.rake),
                Step::Read(Param::Dip) => Step::Number(rupture.dip),
                Step::Read(Param::Ztor) => Step::Number(rupture.ztor_km),
                Step::Read(Param::Width) => Step::Number(rupture.width_km),
                Step::Read(Param::HypoDepth) => Step::Number(rupture.hypo_depth_km),
                other => other,
            });
        }
        prepared
    }

    /// Of a prepared program no deeper than [`STACK`].
    #[inline(always)]
    pub fn run<T: Real>(&self, inputs: &impl Inputs<T>) -> T {
        let mut top = inputs.any();
        if let [Step::Number(constant)] = self.0[..] {
            return top.splat(constant);
        }
        let (mut stack, mut height) = ([top; STACK], 0);
        for &step in &self.0 {
            let fresh = match step {
                Step::Unary(unary) => {
                    top = unary.of(top);
                    continue;
                }
                Step::Binary(binary) => {
                    height -= 1;
                    top = binary.of(stack[height], top);
                    continue;
                }
                Step::Number(number) => top.splat(number),
                _ => inputs.read(step),
            };
            stack[height] = top;
            (height, top) = (height + 1, fresh);
        }
        top
    }
}
