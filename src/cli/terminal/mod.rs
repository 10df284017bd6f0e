//! What the user sees: results on standard output; progress, notes and errors on standard error.

mod failure;
mod json;
mod progress;
mod shell;
mod stream;
mod usage;
mod voice;

use std::io::{ErrorKind, Write};
use std::sync::{Mutex, PoisonError};

use clap::builder::styling::{AnsiColor, Style};
pub use failure::{catch_panics, out_of_memory};
pub use progress::Bar;
pub use shell::{say_how_to_run, shell_word};
pub use voice::{Format, language};

use crate::messages::{Error, Language, Result, Text, Warnings, text};
use crate::results::{Cell, Table};

/// Call first. The flags are read from the bare arguments, since what is wrong with those must be said as they ask.
pub fn open(arguments: &[std::ffi::OsString]) {
    voice::choose(arguments);
    if voice::is_json() {
        stream::take_over();
    }
    failure::prepare();
}

/// Writes a result. A reader that stops early, as `head` does, is no error.
pub fn print(output: impl AsRef<[u8]>) -> Result<()> {
    match std::io::stdout().lock().write_all(output.as_ref()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => Err(Error::failure(format!("cannot print: {cause}"))),
        _ => Ok(()),
    }
}

/// Writes a result that is for people.
pub fn say(text: &Text) -> Result<()> {
    print(text.get(language()))
}

pub fn print_csv(columns: &[&str], rows: Vec<Vec<Cell>>) -> Result<()> {
    print(crate::output::csv::text(&Table::plain(columns, rows)))
}

/// A program need not wait for the end to hear what was read. People get warnings last, where they are seen.
pub fn report_so_far(warnings: &Warnings, quiet: bool) {
    static TOLD: Mutex<Vec<serde_json::Value>> = Mutex::new(Vec::new());
    if !voice::is_json() {
        return;
    }
    let accounts = warnings.accounts.iter().map(json::account);
    let notes = warnings.remarks.iter().filter(|_| !quiet).map(json::note);
    let mut told = TOLD.lock().unwrap_or_else(PoisonError::into_inner);
    for message in accounts.chain(notes).chain(warnings.raised.iter().map(json::warning)) {
        if !told.contains(&message) {
            stream::send(&message);
            told.push(message);
        }
    }
}

/// All that has not been said yet.
pub fn report(warnings: &Warnings, quiet: bool) {
    if voice::is_json() {
        report_so_far(warnings, quiet);
        return stream::strays().iter().for_each(|line| stream::send(&json::stray(line)));
    }
    warnings.remarks.iter().filter(|_| !quiet).for_each(note);
    for warning in &warnings.raised {
        labelled(&text!("warning", "peringatan"), AnsiColor::Yellow, warning.get(language()));
    }
}

fn note(note: &Text) {
    match voice::is_json() {
        true => stream::send(&json::note(note)),
        false => labelled(&text!("note", "catatan"), AnsiColor::Cyan, note.get(language())),
    }
}

pub fn complain(error: &Error) {
    match voice::is_json() {
        true => stream::send(&json::error(error)),
        false => labelled(&Error::label(), AnsiColor::Red, &error.spelt(language())),
    }
}

/// Prints the help or the version, or says what is wrong with the arguments. Gives the exit status.
pub fn refuse(error: &clap::Error, command: fn() -> clap::Command, arguments: &[std::ffi::OsString]) -> u8 {
    let translated = (language() == Language::Indonesian).then(|| usage::in_indonesian(error, command(), arguments));
    match (error.use_stderr(), translated) {
        (true, text) if voice::is_json() => stream::send(&json::usage(&text.unwrap_or_else(|| error.to_string()))),
        (true, Some(text)) => stream::write(harmless(&text).as_bytes()),
        (false, Some(text)) => _ = print(text),
        (_, None) => _ = error.print(),
    }
    if error.use_stderr() { 2 } else { 0 }
}

fn labelled(label: &Text, colour: AnsiColor, message: &str) {
    use std::io::IsTerminal;
    let coloured = std::io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none();
    let style = if coloured { colour.on_default().bold() } else { Style::new() };
    stream::write(format!("{style}{}:{style:#} {}\n", label.get(language()), harmless(message)).as_bytes());
}

/// Messages quote users' files, which must not steer the terminal.
fn harmless(message: &str) -> String {
    message.replace(|c: char| c.is_control() && c != '\n' && c != '\t', "\u{fffd}")
}
