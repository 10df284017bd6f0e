//! A source as its file gives it, before a logic tree changes it.

use std::sync::Arc;

use isoseis_core::internal::source::SourceGeometry;

use super::geometry::Trace;
use super::mfd::Distribution;
use super::writing;
use super::xml::Element;

/// A source, or one place of a multi-point source.
#[derive(Clone)]
pub struct Part {
    pub shape: SourceGeometry,
    pub distribution: Distribution,
    /// That a simple fault's shape was made of.
    pub trace: Option<Trace>,
    /// The element that a complex, kite or characteristic fault's shape was made of, written out again.
    pub written: Option<Arc<str>>,
}

impl Part {
    pub fn new(shape: SourceGeometry, distribution: Distribution) -> Self {
        Self { distribution: distribution.on(&shape), shape, trace: None, written: None }
    }

    pub fn is_complex(&self) -> bool {
        self.written.as_ref().is_some_and(|own| own.starts_with("<complexFaultGeometry"))
    }

    /// A simple, complex, kite or characteristic fault as it now is. None for any other source.
    pub fn drawing(&self) -> Option<Drawing> {
        let (kind, content) = match (&self.shape, &self.trace, &self.written) {
            (SourceGeometry::Fault(fault), Some(trace), _) if fault.is_plain() => {
                return Some(Drawing::Trace(trace.clone()));
            }
            (SourceGeometry::Fault(fault), Some(trace), _) => {
                ("simpleFaultSource", writing::trace(trace) + &writing::floating(fault))
            }
            (SourceGeometry::Fault(fault), _, Some(edges)) => {
                let kind = if self.is_complex() { "complexFaultSource" } else { "kiteFaultSource" };
                (kind, format!("{edges}{}", writing::floating(fault)))
            }
            (SourceGeometry::Characteristic { rake, .. }, _, Some(surface)) => {
                ("characteristicFaultSource", format!("{surface}{}", writing::element("rake", rake)))
            }
            _ => return None,
        };
        Some(Drawing::Nrml { kind, content })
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
