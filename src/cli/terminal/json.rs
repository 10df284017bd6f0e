//! The objects of `--messages json`, as docs/scripts.md describes them.

use serde_json::{Value, json};

use super::harmless;
use super::voice::language;
use crate::messages::{Account, Error, Place, Text};
use crate::pipeline::Stage;

pub fn progress(stage: Stage, done: usize, total: usize, fraction: f64) -> Value {
    json!({
        "type": "progress", "stage": stage.code(), "message": stage.words().get(language()),
        "done": done, "total": total, "fraction": crate::messages::numbers::decimals(fraction, 4),
    })
}

pub fn note(text: &Text) -> Value {
    json!({ "type": "note", "message": harmless(text.get(language())) })
}

pub fn warning(text: &Text) -> Value {
    json!({ "type": "warning", "message": harmless(text.get(language())) })
}

/// A line that a library printed.
pub fn stray(line: &str) -> Value {
    json!({ "type": "warning", "message": harmless(line), "library": true })
}

pub fn account(account: &Account) -> Value {
    let language = language();
    json!({
        "type": "account", "file": account.file, "summary": account.headline(language),
        "uses": account.uses.iter().map(|own| own.json(language)).collect::<Vec<_>>(), "unused": account.unused,
        "message": account.spelt(language),
    })
}

pub fn error(error: &Error) -> Value {
    let language = language();
    let place = |own: &Place| {
        let mut place = json!({ "source": own.source, "line": own.line, "excerpt": own.shown_excerpt() });
        own.part.iter().for_each(|part| place["part"] = part.get(language).into());
        place
    };
    json!({
        "type": "error",
        "message": harmless(&format!("{}: {}", Error::label().get(language), error.spelt(language))),
        "cause": error.cause_in(language),
        "remedy": error.remedy_in(language),
        "places": error.places().iter().map(place).collect::<Vec<_>>(),
        "status": error.exit_status(),
    })
}

/// From all that clap would print: a label and the cause, and after an empty line its tips.
pub fn usage(whole: &str) -> Value {
    let (first, rest) = whole.trim_end().split_once("\n\n").unwrap_or((whole, ""));
    let cause = first.split_once(": ").map_or(first, |(_, cause)| cause);
    json!({
        "type": "error", "message": harmless(whole.trim_end()), "cause": cause.trim(), "remedy": rest.trim(),
        "places": [], "status": 2,
    })
}
