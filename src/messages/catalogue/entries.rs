//! Reads `assets/indonesian.txt`, whose head describes it.

pub const CATALOGUE: &str = include_str!("../../../assets/indonesian.txt");

pub struct Entry<'a> {
    pub english: &'a str,
    /// None for a string that is no message.
    pub indonesian: Option<&'a str>,
}

pub fn entries(catalogue: &str) -> Vec<Entry<'_>> {
    let mut entries = Vec::<Entry>::new();
    for line in catalogue.lines().map(str::trim_end) {
        match (line.strip_prefix("  = "), entries.last_mut()) {
            (Some(indonesian), Some(entry)) => entry.indonesian = Some(indonesian),
            _ if line.is_empty() || line.starts_with("//") || line == "  -" => {}
            _ => entries.push(Entry { english: line, indonesian: None }),
        }
    }
    entries
}

/// What a placeholder stands for, by the mark that the translation gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Filling {
    /// A name, or any text of the user's.
    Verbatim,
    Number,
    /// Names with English between them.
    List,
    Phrase,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Hole {
    /// Its name, or else its place among those that have none, from 1.
    pub key: String,
    pub filling: Filling,
}

/// Words and holes by turns, so there is one more of the words. Any of those may be empty.
#[derive(Debug)]
pub struct Template {
    pub words: Vec<String>,
    pub holes: Vec<Hole>,
}

impl Template {
    /// As `format!` would, but braces round anything other than a name are only braces.
    pub fn parse(line: &str) -> Self {
        let line = line.replace("\\n", "\n");
        let (mut words, mut holes, mut word, mut unnamed) = (Vec::new(), Vec::new(), String::new(), 0);
        let mut rest = core(&line);
        while let Some(letter) = rest.chars().next() {
            if let Some((filling, name, after)) = placeholder(rest) {
                unnamed += usize::from(name.is_empty());
                holes.push(Hole { key: if name.is_empty() { unnamed.to_string() } else { name.into() }, filling });
                words.push(std::mem::take(&mut word));
                rest = after;
            } else {
                word.push(letter);
                rest = &rest[if rest.starts_with("{{") || rest.starts_with("}}") { 2 } else { letter.len_utf8() }..];
            }
        }
        words.push(word);
        Self { words, holes }
    }
}

/// The one that the text starts with: its mark, its name, and the text after it.
fn placeholder(text: &str) -> Option<(Filling, &str, &str)> {
    let (inside, after) = text.strip_prefix('{')?.split_once('}')?;
    let marks = [('#', Filling::Number), ('+', Filling::List), ('*', Filling::Phrase)];
    let marked = marks.into_iter().find_map(|(mark, filling)| Some((filling, inside.strip_prefix(mark)?)));
    let (filling, name) = marked.unwrap_or((Filling::Verbatim, inside));
    let name = name.split(':').next()?;
    name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_').then_some((filling, name, after))
}

/// Without the spaces round it, and the stop that joins it to what came before.
pub fn core(text: &str) -> &str {
    [". ", "; "].into_iter().find_map(|stop| text.strip_prefix(stop)).unwrap_or(text).trim()
}
