//! XML as a tree of elements that can say where they stand. Namespaces are not looked at.

use std::ops::RangeInclusive;
use std::path::Path;

use quick_xml::escape::escape;
use quick_xml::events::Event;

use crate::messages::{Error, Place, Result};

/// No format that we read is much more than ten elements deep.
const DEEPEST: usize = 32;
const MOST_ATTRIBUTES: usize = 100;
/// As many as 2 GB of QuakeML have.
pub const MOST_ELEMENTS: usize = 100_000_000;

/// Hands `read` the root element.
pub fn parse<T>(path: &Path, whole: &str, most_elements: usize, read: impl FnOnce(Element) -> Result<T>) -> Result<T> {
    let text = whole.trim_start();
    let file = File { path, text: whole, skipped: whole.len() - text.len() };
    let document = survey(text, &file, most_elements).and_then(|()| {
        let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
        roxmltree::Document::parse_with_options(text, options).map_err(|cause| {
            let line = file.place(0).line.unwrap_or(1) + cause.pos().row as usize - 1;
            malformed(&cause).at(Place::line(path, line))
        })
    })?;
    read(Element { node: document.root_element(), file: &file })
}

/// The same XML with the blanks after each tag moved inside it. A tree then has half the nodes, and every element still
/// starts where it did. What cannot be read is left as it is.
pub fn packed(text: &str) -> String {
    let (mut reader, mut packed) = (quick_xml::Reader::from_str(text), String::with_capacity(text.len()));
    // The reader does not count the mark of byte order.
    while !text.starts_with('\u{feff}') {
        let closing = match reader.read_event() {
            Ok(Event::Start(_) | Event::End(_)) => ">",
            Ok(Event::Empty(_)) => "/>",
            Ok(Event::Eof) | Err(_) => break,
            Ok(_) => continue,
        };
        let (before, after) = text.split_at(reader.buffer_position() as usize);
        let rest = after.trim_start_matches([' ', '\t', '\r', '\n']);
        if rest.starts_with('<') {
            packed.extend([
                &before[packed.len()..before.len() - closing.len()],
                &after[..after.len() - rest.len()],
                closing,
            ]);
        }
    }
    let done = packed.len();
    packed + &text[done..]
}

fn malformed(cause: &dyn std::fmt::Display) -> Error {
    Error::input(format!("the XML cannot be read: {cause}")).remedy("mend it; if it is cut off, fetch it again")
}

/// One pass that keeps nothing, before a tree is built.
fn survey(text: &str, file: &File, most_elements: usize) -> Result<()> {
    let (mut reader, mut depth, mut elements) = (quick_xml::Reader::from_str(text), 0usize, 0);
    loop {
        let at = reader.buffer_position() as usize;
        let refuse = |cause: String| {
            Err(Error::input(cause).at(file.place(at)).remedy("no format that isoseis reads needs that"))
        };
        let event = reader.read_event().map_err(|cause| malformed(&cause).at(file.place(at)))?;
        depth += usize::from(matches!(event, Event::Start(_)));
        match event {
            Event::Eof if depth > 0 => return Err(malformed(&"it ends inside an element").at(file.place(at))),
            Event::Eof => return Ok(()),
            Event::DocType(own) if own.contains("ENTITY") => {
                return refuse("the XML has a DOCTYPE, and entities are not expanded".into());
            }
            Event::End(_) => depth = depth.saturating_sub(1),
            _ if depth > DEEPEST => return refuse(format!("the XML is nested more than {DEEPEST} deep")),
            _ if elements > most_elements => return refuse(format!("the XML has over {most_elements} elements")),
            Event::Start(tag) | Event::Empty(tag) => {
                if tag.attributes().with_checks(false).nth(MOST_ATTRIBUTES).is_some() {
                    return refuse(format!("an element has over {MOST_ATTRIBUTES} attributes"));
                }
                elements += 1;
            }
            _ => {}
        }
    }
}

struct File<'a> {
    path: &'a Path,
    text: &'a str,
    /// Blank bytes before the XML, which its parser would refuse.
    skipped: usize,
}

impl File<'_> {
    fn place(&self, offset: usize) -> Place {
        let before = &self.text.as_bytes()[..(self.skipped + offset).min(self.text.len())];
        Place::line(self.path, before.iter().filter(|&&byte| byte == b'\n').count() + 1)
    }
}

#[derive(Clone, Copy)]
pub struct Element<'a> {
    node: roxmltree::Node<'a, 'a>,
    file: &'a File<'a>,
}

impl<'a> Element<'a> {
    pub fn name(self) -> &'a str {
        self.node.tag_name().name()
    }

    pub fn path(self) -> &'a Path {
        self.file.path
    }

    /// The words of the first element at the end of a route, such as `time/value`. Empty if there is none.
    pub fn words(self, route: &str) -> String {
        route.split('/').try_fold(self, |parent, name| parent.all(name).next()).map(Self::text).unwrap_or_default()
    }

    pub fn place(self) -> Place {
        self.file.place(self.node.range().start)
    }

    /// `fault` follows the element's name: "has no dip".
    pub fn error(self, fault: &str) -> Error {
        Error::input(format!("<{}> {fault}", self.name())).at(self.place())
    }

    pub fn children(self) -> impl Iterator<Item = Self> {
        self.node.children().filter(|node| node.is_element()).map(move |node| Self { node, ..self })
    }

    pub fn all(self, name: &str) -> impl Iterator<Item = Self> {
        self.children().filter(move |child| child.name() == name)
    }

    /// The only child of this name. `a/b` goes two deep.
    pub fn child(self, route: &str) -> Result<Self> {
        route.split('/').try_fold(self, |parent, name| {
            let mut all = parent.all(name);
            match (all.next(), all.next()) {
                (Some(child), None) => Ok(child),
                (_, Some(second)) => Err(second.error("stands twice").remedy("remove one")),
                _ => Err(parent.error(&format!("has no <{name}>")).remedy("add it")),
            }
        })
    }

    pub fn attribute(self, name: &str) -> Option<&'a str> {
        self.node.attribute(name).map(str::trim).filter(|typed| !typed.is_empty())
    }

    pub fn attributes(self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.node.attributes().map(|attribute| (attribute.name(), attribute.value().trim()))
    }

    pub fn required(self, name: &str) -> Result<&'a str> {
        self.attribute(name).ok_or_else(|| self.error(&format!("has no `{name}`")).remedy("add that attribute"))
    }

    /// Whole, even where a comment parts it.
    pub fn text(self) -> String {
        let parts = self.node.children().filter(|node| node.is_text()).filter_map(|node| node.text());
        parts.collect::<String>().trim().into()
    }

    pub fn within(self, what: &str, number: f64, range: RangeInclusive<f64>) -> Result<f64> {
        Some(number).filter(|number| range.contains(number)).ok_or_else(|| {
            self.error(&format!("has {what} of {number}")).remedy(format!(
                "it must be from {} to {}",
                range.start(),
                range.end()
            ))
        })
    }

    fn parsed(self, typed: &str) -> Result<f64> {
        typed.parse().ok().filter(|number: &f64| number.is_finite()).ok_or_else(|| {
            let shown: String = typed.chars().take(40).collect();
            self.error(&format!("has `{shown}` for a number")).remedy("give one, with a point as its decimal mark")
        })
    }

    pub fn number(self, range: RangeInclusive<f64>) -> Result<f64> {
        self.within("a value", self.parsed(&self.text())?, range)
    }

    pub fn numbers(self) -> Result<Vec<f64>> {
        self.text().split_whitespace().map(|typed| self.parsed(typed)).collect()
    }

    /// An attribute that must be there.
    pub fn value(self, name: &str, range: RangeInclusive<f64>) -> Result<f64> {
        self.within(&format!("a `{name}`"), self.parsed(self.required(name)?)?, range)
    }

    /// Written out again, without comments.
    pub fn to_xml(self) -> String {
        let is_gml = self.node.tag_name().namespace().is_some_and(|space| space.contains("opengis"));
        let name = format!("{}{}", if is_gml { "gml:" } else { "" }, self.name());
        let attributes: String =
            self.attributes().map(|(name, typed)| format!(" {name}=\"{}\"", escape(typed))).collect();
        let children: String = self.children().map(Self::to_xml).collect();
        let opening = if children.is_empty() { "" } else { "\n" };
        format!("<{name}{attributes}>{}{opening}{children}</{name}>\n", escape(self.text()))
    }

    /// How many lines lie between an earlier offset in the file and this element, to which the offset moves.
    pub fn lines_after(self, offset: &mut usize) -> usize {
        let own = self.file.skipped + self.node.range().start;
        self.file.text[std::mem::replace(offset, own)..own].matches('\n').count()
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn packing_keeps_the_text_and_where_each_tag_starts() {
        let packed = super::packed("<a>\n <b c='>'/>\r\n<d> é </d> <!-- x --> <e>1<!---->\n<!---->2</e>\n</a>\n<cut");
        assert_eq!(packed, "<a\n ><b c='>'\r\n/><d> é </d ><!-- x --> <e>1<!---->\n<!---->2</e\n></a\n><cut");
    }
}
