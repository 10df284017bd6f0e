//! What users are told: errors, warnings, and words and numbers in both languages.

mod account;
pub mod catalogue;
mod error;
pub mod numbers;
mod tally;
mod text;
mod warnings;

pub use account::{Account, Use, Values, rows_used};
pub use error::{Error, Place, Result};
pub use isoseis_core::internal::wording::{counted, nearest, significant, suggest};
pub use tally::{Advice, Tally};
pub(crate) use text::text;
pub use text::{Language, Text};
pub use warnings::{Warnings, some_of};
