//! What was skipped, assumed or out of range, on its way to the terminal, `run.json` and the report.

use super::text::text;
use super::{Account, Text};

#[derive(Clone, Debug, Default)]
pub struct Warnings {
    /// What may make a result wrong.
    pub raised: Vec<Text>,
    /// What was done as asked or by default, and is worth knowing.
    pub remarks: Vec<Text>,
    /// One for each time that a file was read.
    pub accounts: Vec<Account>,
}

impl Warnings {
    pub fn warn(&mut self, text: Text) {
        if !self.raised.contains(&text) {
            self.raised.push(text);
        }
    }

    /// One warning for all the things that it applies to, if there are any.
    pub fn warn_of(&mut self, what: &Text, names: &[String]) {
        if !names.is_empty() {
            self.warn(Text::join([what, &some_of(names)], ": "));
        }
    }

    pub fn account(&mut self, account: Account) {
        if !self.accounts.contains(&account) {
            self.accounts.push(account);
        }
    }

    pub fn remark(&mut self, text: Text) {
        if !self.remarks.contains(&text) {
            self.remarks.push(text);
        }
    }

    pub fn append(&mut self, other: Warnings) {
        other.raised.into_iter().for_each(|text| self.warn(text));
        other.remarks.into_iter().for_each(|text| self.remark(text));
        other.accounts.into_iter().for_each(|account| self.account(account));
    }
}

/// The first few names, and how many more there are.
pub fn some_of(names: &[impl AsRef<str>]) -> Text {
    const SHOWN: usize = 5;
    let first = names.iter().take(SHOWN).map(AsRef::as_ref).collect::<Vec<_>>().join(", ");
    match names.len().saturating_sub(SHOWN) {
        0 => Text::same(first),
        more => text!("{first} and {more} more", "{first} dan {more} lainnya"),
    }
}
