//! How many sites each warning applies to. Tiles add theirs up.

use serde::{Deserialize, Serialize};

use super::text::text;
use super::{Text, Warnings, counted, some_of};

/// A clause that a count will follow, "Vs30 is missing, so the fallback is used", and what to do about it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Advice {
    pub clause: Text,
    pub remedy: Option<Text>,
}

impl From<Text> for Advice {
    fn from(clause: Text) -> Self {
        Self { clause, remedy: None }
    }
}

impl Advice {
    /// With what it applies to.
    pub fn of(&self, subject: &Text) -> Text {
        Text::join([&Text::join([&self.clause, subject], ": ")].into_iter().chain(&self.remedy), "; ")
    }
}

/// In order of the advice, and then of the name of what caused it, which may be empty.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub struct Tally(Vec<((Advice, String), u64)>);

impl Tally {
    pub fn add<A: Into<Advice>>(&mut self, count: usize, warning: impl FnOnce() -> A) {
        self.blame("", count, warning);
    }

    /// Also names the event or the source behind these sites.
    pub fn blame<A: Into<Advice>>(&mut self, culprit: &str, count: usize, warning: impl FnOnce() -> A) {
        if count > 0 {
            *self.count((warning().into(), culprit.into())) += count as u64;
        }
    }

    fn count(&mut self, key: (Advice, String)) -> &mut u64 {
        let at = self.0.partition_point(|(own, _)| *own < key);
        if self.0.get(at).is_none_or(|(own, _)| *own != key) {
            self.0.insert(at, (key, 0));
        }
        &mut self.0[at].1
    }

    pub fn merge(&mut self, other: Tally) {
        other.0.into_iter().for_each(|(key, count)| *self.count(key) += count);
    }

    /// Joins a second count of the same sites, so that none is counted twice. The larger stands, with its culprits.
    pub fn overlay(&mut self, other: Tally) {
        for group in other.groups() {
            let advice = &group[0].0.0;
            let own = self.0.iter().filter(|((own, _), _)| own == advice).map(|(_, count)| count).sum::<u64>();
            if group.iter().map(|(_, count)| count).sum::<u64>() > own {
                self.0.retain(|((own, _), _)| own != advice);
                self.merge(Self(group.to_vec()));
            }
        }
    }

    fn groups(&self) -> impl Iterator<Item = &[((Advice, String), u64)]> {
        self.0.chunk_by(|((one, _), _), ((other, _), _)| one == other)
    }

    /// Turns the counts into warnings. `noun` is what was counted, in the singular.
    pub fn report(self, noun: &Text, warnings: &mut Warnings) {
        for group in self.groups() {
            let count: u64 = group.iter().map(|(_, count)| count).sum();
            let mut subject = Text { en: counted(count, &noun.en), id: format!("{count} {}", noun.id) };
            let mut culprits: Vec<_> = group.iter().filter(|((_, name), _)| !name.is_empty()).collect();
            culprits.sort_by_key(|(_, count)| std::cmp::Reverse(*count));
            if !culprits.is_empty() {
                let Text { en, id } = some_of(&culprits.iter().map(|((_, name), _)| name).collect::<Vec<_>>());
                subject = Text::join([&subject, &text!("from {en}", "akibat {id}")], ", ");
            }
            warnings.warn(group[0].0.0.of(&subject));
        }
    }
}
