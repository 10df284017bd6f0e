//! Indonesian for the messages that the source has only in English, which are errors and help.
//!
//! A message is matched against the templates that it may have been made from, when it is shown. So the core needs no
//! Indonesian, and English costs nothing. `tests/translation` keeps the catalogue complete.

pub mod entries;

use std::collections::HashMap;
use std::sync::LazyLock;

use entries::{Filling, Template, core};

/// How many places of words are tried for one piece of text, which bounds the time that a huge message takes.
const MOST_TRIES: usize = 5000;
const DEEPEST: usize = 24;

struct Rule {
    /// Its holes have the fillings that the translation marks.
    english: Template,
    indonesian: Template,
    /// It has no words of its own, and only joins phrases.
    is_joint: bool,
}

static RULES: LazyLock<Vec<Rule>> = LazyLock::new(|| {
    let rule = |entry: entries::Entry| {
        let (mut english, indonesian) = (Template::parse(entry.english), Template::parse(entry.indonesian?));
        for hole in &mut english.holes {
            hole.filling = indonesian.holes.iter().find(|own| own.key == hole.key)?.filling;
        }
        let is_joint = !english.words.iter().any(|word| word.contains(char::is_alphabetic));
        Some(Rule { english, indonesian, is_joint })
    };
    entries::entries(entries::CATALOGUE).into_iter().filter_map(rule).collect()
});

/// What the catalogue does not know stays as it is.
pub fn indonesian(english: &str) -> String {
    read(english).words
}

fn read(english: &str) -> Reading {
    let mut search = Search { known: HashMap::new(), tries: 0, depth: 0 };
    let whole = search.best(english);
    // A line break is between messages, or else in a user's text. A long list is too much to search whole.
    let separator = if english.contains('\n') { Some("\n") } else { search.is_spent().then_some("; ") };
    let apart = separator.filter(|separator| english.contains(separator)).map(|separator| {
        let (scores, pieces): (Vec<_>, Vec<_>) = english.split(separator).map(read).map(|r| (r.score, r.words)).unzip();
        Reading { score: scores.iter().sum(), words: pieces.join(separator) }
    });
    apart.into_iter().chain(whole).max_by_key(|reading| reading.score).unwrap_or_else(|| Reading::plain(english))
}

#[derive(Clone)]
struct Reading {
    /// How many bytes the templates' own words explain.
    score: usize,
    words: String,
}

impl Reading {
    fn plain(words: &str) -> Self {
        Self { score: 0, words: words.into() }
    }
}

struct Search<'a> {
    known: HashMap<&'a str, Option<Reading>>,
    tries: usize,
    depth: usize,
}

impl<'a> Search<'a> {
    fn is_spent(&self) -> bool {
        self.tries > MOST_TRIES
    }

    /// The reading that explains the most, and of equals the first in the catalogue.
    fn best(&mut self, text: &'a str) -> Option<Reading> {
        if let Some(known) = self.known.get(text) {
            return known.clone();
        }
        if self.depth == DEEPEST {
            self.tries += MOST_TRIES;
            return None;
        }
        self.depth += 1;
        let (inner, mut best) = (core(text), None::<Reading>);
        for rule in RULES.iter() {
            let words = &rule.english.words;
            let Some(rest) = inner.strip_prefix(&words[0]).filter(|_| inner.ends_with(&words[words.len() - 1])) else {
                continue;
            };
            if words.iter().all(|word| inner.contains(word))
                && let Some(fillings) = self.fill(rule, 0, rest)
            {
                let score = words.iter().map(String::len).sum::<usize>() + total(&fillings);
                if best.as_ref().is_none_or(|best| score > best.score) {
                    best = Some(Reading { score, words: text.replacen(inner, &rule.spell(&fillings), 1) });
                }
            }
        }
        self.depth -= 1;
        self.known.insert(text, best.clone());
        best
    }

    /// The best way to share the text among a rule's holes, from this one on.
    fn fill(&mut self, rule: &Rule, at: usize, text: &'a str) -> Option<Vec<Reading>> {
        let Some(hole) = rule.english.holes.get(at) else { return text.is_empty().then(Vec::new) };
        let (next, is_last) = (&rule.english.words[at + 1], at + 1 == rule.english.holes.len());
        let ends: Vec<usize> = match is_last {
            true => vec![text.strip_suffix(next)?.len()],
            false => (0..=text.len()).filter(|&end| text.get(end..).is_some_and(|own| own.starts_with(next))).collect(),
        };
        let mut best: Option<Vec<Reading>> = None;
        for end in ends {
            self.tries += 1;
            if self.is_spent() {
                break;
            }
            let Some(own) = self.filling(&text[..end], hole.filling, rule.is_joint) else { continue };
            let Some(mut all) = self.fill(rule, at + 1, &text[end + next.len()..]) else { continue };
            all.insert(0, own);
            if best.as_ref().is_none_or(|best| total(&all) > total(best)) {
                best = Some(all);
            }
        }
        best
    }

    fn filling(&mut self, text: &'a str, filling: Filling, must_be_known: bool) -> Option<Reading> {
        match filling {
            Filling::Verbatim => Some(Reading::plain(text)),
            Filling::Number => text.parse::<f64>().is_ok().then(|| Reading::plain(text)),
            Filling::List => Some(Reading::plain(&list(text))),
            Filling::Phrase if text.is_empty() => Some(Reading::plain(text)),
            Filling::Phrase => self.best(text).or_else(|| (!must_be_known).then(|| Reading::plain(text))),
        }
    }
}

fn total(fillings: &[Reading]) -> usize {
    fillings.iter().map(|filling| filling.score).sum()
}

impl Rule {
    fn spell(&self, fillings: &[Reading]) -> String {
        let mut whole = self.indonesian.words[0].clone();
        for (hole, word) in self.indonesian.holes.iter().zip(&self.indonesian.words[1..]) {
            let at = self.english.holes.iter().position(|own| own.key == hole.key);
            whole.extend(at.map(|at| fillings[at].words.as_str()).into_iter().chain([word.as_str()]));
        }
        whole
    }
}

/// Only the words between quoted names, and the "and 3 more" at the end.
fn list(names: &str) -> String {
    let names = names.replace("` and `", "` dan `").replace("` or `", "` atau `").replace("` in `", "` dalam `");
    match names.strip_suffix(" more").and_then(|own| own.rsplit_once(" and ")) {
        Some((first, count)) if count.parse::<u64>().is_ok() => format!("{first} dan {count} lainnya"),
        _ => names,
    }
}
