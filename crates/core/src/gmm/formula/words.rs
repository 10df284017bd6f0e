//! The words of an expression, checked one after another so that an error can point at the one at fault.

use super::program::Step;
use crate::error::{Error, Result};
use crate::params::Param;
use crate::wording::nearest;

const LONGEST: usize = 2000;
const DEEPEST: usize = 20;

const FUNCTIONS: [&str; 8] = ["ln", "log10", "exp", "sqrt", "abs", "tanh", "min", "max"];

/// Jobs of format 1 may have a coefficient of this name, which then wins.
const PERIOD: &str = "T0";

/// Names are read in any case. The columns of `isoseis predict` are names too.
const VARIABLES: [(&str, Step); 19] = [
    ("M", Step::Magnitude),
    ("Rrup", Step::Read(Param::Rrup)),
    ("Rjb", Step::Read(Param::Rjb)),
    ("Repi", Step::Read(Param::Repi)),
    ("Rhypo", Step::Read(Param::Rhypo)),
    ("Rx", Step::Read(Param::Rx)),
    ("Ry0", Step::Read(Param::Ry0)),
    ("depth", Step::Read(Param::HypoDepth)),
    ("Ztor", Step::Read(Param::Ztor)),
    ("width", Step::Read(Param::Width)),
    ("dip", Step::Read(Param::Dip)),
    ("rake", Step::Read(Param::Rake)),
    ("Vs30", Step::Read(Param::Vs30)),
    ("Z1pt0", Step::Read(Param::Z1pt0)),
    ("Z2pt5", Step::Read(Param::Z2pt5)),
    (PERIOD, Step::Read(Param::T0)),
    ("Mw", Step::Magnitude),
    ("mag", Step::Magnitude),
    ("hypo_depth", Step::Read(Param::HypoDepth)),
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Word {
    Value(Step),
    Function(&'static str),
    Operator(&'static str),
    Open,
    Close,
}

/// What the names in a formula stand for.
pub enum Scope<'a> {
    /// Gives the value of a coefficient of the user's own.
    Model(&'a mut dyn FnMut(&str) -> Option<f64>),
    Layers(&'a [&'a str]),
}

pub fn is_reserved(name: &str) -> bool {
    let mut names = VARIABLES.iter().map(|variable| variable.0).chain(FUNCTIONS);
    names.any(|known| known != PERIOD && known.eq_ignore_ascii_case(name))
}

impl Scope<'_> {
    fn variables(&self) -> Vec<&str> {
        match self {
            Self::Model(_) => VARIABLES.iter().map(|variable| variable.0).collect(),
            Self::Layers(names) => names.to_vec(),
        }
    }

    pub fn whats_possible(&self) -> String {
        format!(
            "a formula may use {}; the functions {}; and + - * / ^ < <= > >= with brackets",
            self.variables().join(", "),
            FUNCTIONS.join(", ")
        )
    }
}

pub fn read(text: &str, scope: &mut Scope) -> Result<Vec<Word>> {
    if text.chars().count() > LONGEST {
        return Err(Error::invalid(format!("the formula is longer than {LONGEST} characters"), "shorten it"));
    }
    let (mut words, mut open, mut rest) = (Vec::new(), 0, text.trim());
    while !rest.is_empty() {
        let (word, length) = next(rest, scope)?;
        let wrong = |what: &str, remedy: &str| {
            let from: String = rest.chars().take(24).collect();
            Err(Error::invalid(format!("the formula {what} at `{from}`"), remedy))
        };
        match (words.last(), word) {
            (Some(Word::Function(_)), Word::Open) => {}
            (Some(Word::Function(name)), _) => return wrong("needs a bracket", &format!("write {name}(...)")),
            (Some(Word::Value(_) | Word::Close), Word::Operator(_) | Word::Close) => {}
            (Some(Word::Value(_) | Word::Close), _) => {
                return wrong("needs an operator", "write every product with *, as in 0.5 * M");
            }
            (_, Word::Operator("+" | "-")) => {}
            (_, Word::Operator(_) | Word::Close) => return wrong("needs a number or a name", &scope.whats_possible()),
            _ => {}
        }
        match word {
            Word::Open if open == DEEPEST => {
                return wrong(&format!("has more than {DEEPEST} brackets open"), "write it with fewer");
            }
            Word::Close if open == 0 => return wrong("closes a bracket that is not open", "count the brackets"),
            Word::Open => open += 1,
            Word::Close => open -= 1,
            _ => {}
        }
        words.push(word);
        rest = rest[length..].trim_start();
    }
    match words.last() {
        Some(Word::Value(_) | Word::Close) if open == 0 => Ok(words),
        Some(Word::Value(_) | Word::Close) => Err(Error::invalid("the formula leaves a bracket open", "add `)`")),
        _ => Err(Error::invalid("the formula ends where a number or a name should come", scope.whats_possible())),
    }
}

/// The word that `text` begins with, and its length in bytes. Signs pasted from a paper read as their plain twins.
fn next(text: &str, scope: &mut Scope) -> Result<(Word, usize)> {
    let signs = [("**", "^"), ("<=", "<="), (">=", ">="), ("≤", "<="), ("≥", ">="), ("−", "-"), ("–", "-"), ("×", "*")];
    let plain = ["+", "-", "*", "/", "^", "<", ">", ","].map(|sign| (sign, sign));
    if let Some((typed, sign)) = signs.into_iter().chain(plain).find(|(typed, _)| text.starts_with(typed)) {
        return Ok((Word::Operator(sign), typed.len()));
    }
    let end = |part: fn(char) -> bool| text.find(|letter| !part(letter)).unwrap_or(text.len());
    match text.chars().next().unwrap_or_default() {
        '(' | '[' => Ok((Word::Open, 1)),
        ')' | ']' => Ok((Word::Close, 1)),
        '0'..='9' | '.' => number(text, end(|letter| letter.is_ascii_digit() || letter == '.')),
        letter if letter.is_alphabetic() => {
            // Layers have names such as `sa_0.2`.
            let length = match scope {
                Scope::Model(_) => end(|letter| letter.is_alphanumeric() || letter == '_'),
                Scope::Layers(_) => end(|letter| letter.is_alphanumeric() || "_.".contains(letter)),
            };
            Ok((name(&text[..length], scope)?, length))
        }
        '=' => Err(Error::invalid("the formula has an `=`", "give only the right side of the equation")),
        other => Err(Error::invalid(format!("the formula has the sign `{other}`"), scope.whats_possible())),
    }
}

fn number(text: &str, mut length: usize) -> Result<(Word, usize)> {
    if let Some(exponent) = text[length..].strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        let after = unsigned.trim_start_matches(|letter: char| letter.is_ascii_digit());
        if after.len() < unsigned.len() {
            length = text.len() - after.len();
        }
    }
    match text[..length].parse::<f64>() {
        Ok(number) if number.is_finite() => Ok((Word::Value(Step::Number(number)), length)),
        _ => Err(Error::invalid(
            format!("`{}` in the formula is not a number", &text[..length]),
            "write numbers as 0.0034 or 3.4e-3",
        )),
    }
}

fn name(typed: &str, scope: &mut Scope) -> Result<Word> {
    let is_typed = |name: &str| name.eq_ignore_ascii_case(typed);
    if let Some(function) = FUNCTIONS.into_iter().find(|function| is_typed(function)) {
        return Ok(Word::Function(function));
    }
    let step = match scope {
        Scope::Model(coefficient) => {
            coefficient(typed).map(Step::Number).or(VARIABLES.iter().find(|own| is_typed(own.0)).map(|own| own.1))
        }
        Scope::Layers(names) => names.iter().position(|name| is_typed(name)).map(Step::Layer),
    };
    if let Some(step) = step {
        return Ok(Word::Value(step));
    }
    let (is_model, possible) = (matches!(scope, Scope::Model(_)), scope.whats_possible());
    let near = nearest(typed, scope.variables().into_iter().chain(FUNCTIONS));
    let (cause, remedy) = match (typed.to_lowercase().as_str(), near) {
        ("log", _) => ("could mean either logarithm", "write log10 or ln; most papers mean log10 by it".into()),
        ("e", _) => ("is unknown", "write e^x as exp(x)".into()),
        (_, Some(near)) if !is_model => ("is unknown", format!("did you mean `{near}`? Here {possible}")),
        _ if !is_model => ("is unknown", possible),
        ("r", _) => ("could mean any distance", "write Rrup, Rjb, Repi or Rhypo".into()),
        ("h", _) => ("is unknown", "write depth for the hypocentre's depth, or give it as a coefficient".into()),
        (_, Some(near)) => ("is unknown", format!("did you mean `{near}`? Besides coefficients, {possible}")),
        _ => ("is unknown", format!("besides coefficients, {possible}")),
    };
    Err(Error::invalid(format!("`{typed}` in the formula {cause}"), remedy))
}
