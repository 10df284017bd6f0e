//! A formula whose names are layers of a map.

use super::parse::Expression;
use super::program::{Inputs, Program, Step};
use super::words::Scope;
use crate::error::Result;
use crate::simd::{Real, Vectorised, dispatch};

pub struct LayerFormula(Program);

impl LayerFormula {
    pub fn parse(text: &str, layers: &[&str]) -> Result<Self> {
        let mut program = Program::default();
        Expression::read(text, &mut Scope::Layers(layers))?.program.0.into_iter().for_each(|step| program.push(step));
        Ok(Self(program))
    }

    /// Whether it names this one of the layers.
    pub fn reads(&self, layer: usize) -> bool {
        self.0.0.contains(&Step::Layer(layer))
    }

    /// `columns` are one for each layer. No data in one that it reads gives NaN.
    pub fn evaluate(&self, columns: &[&[f32]], sites: usize) -> Vec<f32> {
        let mut values = vec![0.0; sites];
        dispatch(Evaluation { program: &self.0, columns, values: &mut values });
        values
    }
}

struct Evaluation<'a> {
    program: &'a Program,
    columns: &'a [&'a [f32]],
    values: &'a mut [f32],
}

impl Vectorised for Evaluation<'_> {
    type Output = ();

    #[inline(always)]
    fn run<T: Real>(self, zero: T) {
        for at in (0..self.values.len()).step_by(T::LANES) {
            self.program.run(&Cells { columns: self.columns, at, zero }).store(self.values, at);
        }
    }
}

struct Cells<'a, T> {
    columns: &'a [&'a [f32]],
    at: usize,
    zero: T,
}

impl<T: Real> Inputs<T> for Cells<'_, T> {
    #[inline(always)]
    fn any(&self) -> T {
        self.zero
    }

    #[inline(always)]
    fn read(&self, step: Step) -> T {
        let Step::Layer(layer) = step else { unreachable!("only layers have names") };
        self.zero.load(self.columns[layer], self.at)
    }
}
