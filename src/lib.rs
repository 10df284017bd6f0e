//! Earthquake hazard maps from one short job file.
//!
//! The product is the `isoseis` command; see the README. This library offers only its entry point. The science is a
//! library of its own, `isoseis-core`.

mod cli;
mod fetch;
// Compiled with the tests too, so that it keeps up with the readers.
#[cfg(any(fuzzing, test))]
pub mod fuzzing;
mod grid;
mod input;
mod interpolation;
mod job;
mod loops;
mod messages;
mod modelling;
mod output;
mod pipeline;
mod results;
mod site_model;
mod steps;
#[cfg(test)]
#[path = "../crates/core/src/testing.rs"]
mod testing;

pub use cli::main;
#[doc(hidden)]
pub use cli::out_of_memory;
