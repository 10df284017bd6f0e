//! A source as its file gives it, before a logic tree changes it.

use isoseis_core::internal::source::SourceGeometry;

use super::geometry::Trace;
use super::mfd::Distribution;
use super::xml::Element;

/// A source, or one place of a multi-point source.
#[derive(Clone)]
pub struct Part {
    pub shape: SourceGeometry,
    pub distribution: Distribution,
    /// That a simple fault's shape was made of.
    pub trace: Option<Trace>,
}

impl Part {
    pub fn new(shape: SourceGeometry, distribution: Distribution) -> Self {
        Self { shape, distribution, trace: None }
    }
}

pub struct Given<'a> {
    pub element: Element<'a>,
    pub id: &'a str,
    pub name: &'a str,
    pub region: String,
    /// One, or one for each place of a multi-point source. None where it is not supported.
    pub parts: Vec<Part>,
    pub drawing: Option<Drawing>,
}

/// A fault as it was given, for writing it out again.
pub enum Drawing {
    Trace(Trace),
    /// Its element's name, and all that it holds but its distribution.
    Nrml {
        kind: &'static str,
        content: String,
    },
}
