//! From the words of an expression to its steps. exmex settles the order of the operators; its values here are the
//! steps themselves.
//!
//! Left to itself it reads -x^2 as (-x)^2 and mistakes the commas of nested calls, so brackets reach it as a function
//! and the comma as an operator.

use std::str::FromStr;

use exmex::{BinOp, Express, FlatEx, MakeOperators, Operator};

use super::program::{Binary, Program, STACK, Step, Unary};
use super::words::{self, Scope, Word};
use crate::error::{Error, Result};
use crate::params::Param;

/// What a term is at its outermost, where that matters to the operator around it.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Shape {
    #[default]
    Plain,
    Negated,
    Power,
    Comparison,
    Pair,
}

/// A cause and its remedy.
type Fault = (&'static str, &'static str);

const COMMA: Fault = ("has a stray comma", "write decimals with a point, as in 0.5; min and max take two values");
const ONE_VALUE: Fault = ("gives min or max one value", "give two, as in min(M, 7.5)");
const TOWER: Fault = ("raises a power to a power", "add brackets: (a^b)^c or a^(b^c)");
const CHAIN: Fault = ("chains two comparisons", "multiply them, as in (Vs30 > 180) * (Vs30 <= 360)");
const VS30: Fault = (
    "compares something that depends on Vs30",
    "compare Vs30 itself with a number, as in (Vs30 < 360), so that the bounds of the site classes are known",
);

#[derive(Clone, Debug, Default)]
struct Term {
    steps: Vec<Step>,
    shape: Shape,
    vs30_steps: Vec<f64>,
    fault: Option<Fault>,
}

impl FromStr for Term {
    type Err = std::num::ParseFloatError;

    fn from_str(number: &str) -> Result<Self, Self::Err> {
        Ok(Self::of(Step::Number(number.parse()?)))
    }
}

impl Term {
    fn of(step: Step) -> Self {
        Self { steps: vec![step], ..Self::default() }
    }

    fn refuse(mut self, so: bool, fault: Fault) -> Self {
        self.fault = self.fault.or(so.then_some(fault));
        self
    }

    fn then(mut self, step: Step, shape: Shape) -> Self {
        self.steps.push(step);
        Self { shape, ..self }
    }

    fn single(self) -> Self {
        let pair = self.shape == Shape::Pair;
        self.refuse(pair, COMMA)
    }

    fn pair(self, right: Self) -> Self {
        let (mut left, right) = (self.single(), right.single());
        left.steps.extend(right.steps);
        left.vs30_steps.extend(right.vs30_steps);
        Self { shape: Shape::Pair, fault: left.fault.or(right.fault), ..left }
    }

    fn bracketed(self) -> Self {
        if self.shape == Shape::Pair { self } else { Self { shape: Shape::Plain, ..self } }
    }

    fn function(self, unary: Unary) -> Self {
        self.single().then(Step::Unary(unary), Shape::Plain)
    }

    fn function_of_two(self, binary: Binary) -> Self {
        let single = self.shape != Shape::Pair;
        self.refuse(single, ONE_VALUE).then(Step::Binary(binary), Shape::Plain)
    }

    fn negated(mut self) -> Self {
        if self.shape == Shape::Negated {
            self.steps.pop();
            return Self { shape: Shape::Plain, ..self };
        }
        self.single().then(Step::Unary(Unary::Negate), Shape::Negated)
    }

    fn with(self, binary: Binary, right: Self) -> Self {
        self.pair(right).function_of_two(binary)
    }

    fn power(self, exponent: Self) -> Self {
        let power = match self.shape {
            Shape::Negated => self.negated().with(Binary::Power, exponent).negated(),
            shape => self.refuse(shape == Shape::Power, TOWER).with(Binary::Power, exponent),
        };
        Self { shape: Shape::Power, ..power }
    }

    fn compared(mut self, binary: Binary, right: Self) -> Self {
        const READ: Step = Step::Read(Param::Vs30);
        match (&self.steps[..], &right.steps[..]) {
            (&[READ], &[Step::Number(bound)]) | (&[Step::Number(bound)], &[READ]) => self.vs30_steps.push(bound),
            _ => {
                let (chained, of_vs30) =
                    (self.shape == Shape::Comparison, self.steps.contains(&READ) || right.steps.contains(&READ));
                self = self.refuse(chained, CHAIN).refuse(of_vs30, VS30);
            }
        }
        Self { shape: Shape::Comparison, ..self.with(binary, right) }
    }
}

#[derive(Clone, Debug)]
struct Operators;

impl MakeOperators<Term> for Operators {
    fn make<'a>() -> Vec<Operator<'a, Term>> {
        let rank = |prio, apply: fn(Term, Term) -> Term| BinOp { apply, prio, is_commutative: false };
        vec![
            Operator::make_bin(";", rank(0, Term::pair)),
            Operator::make_bin("<", rank(1, |x, y| x.compared(Binary::Less, y))),
            Operator::make_bin("<=", rank(1, |x, y| x.compared(Binary::AtMost, y))),
            Operator::make_bin(">", rank(1, |x, y| x.compared(Binary::Greater, y))),
            Operator::make_bin(">=", rank(1, |x, y| x.compared(Binary::AtLeast, y))),
            Operator::make_bin_unary("+", rank(2, |x, y| x.with(Binary::Add, y)), |x| x),
            Operator::make_bin_unary("-", rank(2, |x, y| x.with(Binary::Subtract, y)), Term::negated),
            Operator::make_bin("*", rank(3, |x, y| x.with(Binary::Multiply, y))),
            Operator::make_bin("/", rank(3, |x, y| x.with(Binary::Divide, y))),
            Operator::make_bin("^", rank(4, Term::power)),
            Operator::make_unary("bracketed", Term::bracketed),
            Operator::make_unary("ln", |x: Term| x.function(Unary::Ln)),
            Operator::make_unary("log10", |x: Term| x.function(Unary::Log10)),
            Operator::make_unary("exp", |x: Term| x.function(Unary::Exp)),
            Operator::make_unary("sqrt", |x: Term| x.function(Unary::Sqrt)),
            Operator::make_unary("abs", |x: Term| x.function(Unary::Abs)),
            Operator::make_unary("tanh", |x: Term| x.function(Unary::Tanh)),
            Operator::make_unary("min", |x: Term| x.function_of_two(Binary::Min)),
            Operator::make_unary("max", |x: Term| x.function_of_two(Binary::Max)),
        ]
    }
}

#[derive(Clone, Debug)]
pub struct Expression {
    pub(super) program: Program,
    /// The numbers that Vs30 is compared with.
    pub(super) vs30_steps: Vec<f64>,
}

impl Expression {
    pub fn constant(value: f64) -> Self {
        Self { program: Program(vec![Step::Number(value)]), vs30_steps: Vec::new() }
    }

    /// `coefficient` gives the value of a name of the user's own.
    pub fn parse(text: &str, coefficient: &mut dyn FnMut(&str) -> Option<f64>) -> Result<Self> {
        Self::read(text, &mut Scope::Model(coefficient))
    }

    pub(super) fn read(text: &str, scope: &mut Scope) -> Result<Self> {
        let (mut spelled, mut values) = (Vec::new(), Vec::new());
        for word in words::read(text, scope)? {
            spelled.push(match word {
                Word::Value(step) => {
                    values.push(Term::of(step));
                    // exmex takes the values in the alphabetical order of their names.
                    format!("v{:04}", values.len())
                }
                Word::Function(name) | Word::Operator(name) => name.replace(',', ";"),
                Word::Open => "bracketed (".into(),
                Word::Close => ")".into(),
            });
        }
        let term = FlatEx::<Term, Operators>::parse_wo_compile(&spelled.join(" ")).and_then(|flat| flat.eval(&values));
        let term = term.map_err(|_| Error::invalid("the formula cannot be read", scope.whats_possible()))?.single();
        if let Some((cause, remedy)) = term.fault {
            return Err(Error::invalid(format!("the formula {cause}"), remedy));
        }
        let program = Program(term.steps);
        // One place is kept for the change of unit.
        if program.depth() >= STACK {
            return Err(Error::invalid("the formula is nested too deeply", "write it with fewer brackets"));
        }
        Ok(Self { program, vs30_steps: term.vs30_steps })
    }
}
