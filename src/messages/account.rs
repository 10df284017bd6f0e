//! What a reader made of a file: which column, field or band played which role, and what was not used.

use isoseis_core::internal::geo::LonLat;
use serde_json::{Value, json};

use super::numbers::{figure, printed, rounded, words};
use super::text::text;
use super::{Language, Text};

const EXAMPLES: usize = 3;
const EXAMPLE_LETTERS: usize = 30;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Account {
    pub file: String,
    /// "214 of 216 rows", "semicolons".
    pub summary: Vec<Text>,
    pub uses: Vec<Use>,
    pub unused: Vec<String>,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Use {
    /// Its key in `columns`, or the like.
    pub role: String,
    /// The column, field or band.
    pub source: Text,
    /// The file's, which is also that of the values.
    pub unit: String,
    pub values: Values,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Values {
    #[default]
    None,
    Range(f64, f64),
    /// The earliest and the latest.
    Dates(String, String),
    /// The first few that differ, and whether there are more.
    Examples(Vec<String>, bool),
}

impl Account {
    pub fn new(file: String, summary: impl IntoIterator<Item = Text>) -> Self {
        Self { file, summary: summary.into_iter().collect(), ..Self::default() }
    }

    pub fn add(&mut self, role: &str, source: Text, unit: &str, values: Values) {
        self.uses.push(Use { role: role.into(), source, unit: unit.into(), values });
    }

    /// For places that come from no column. They go first.
    pub fn place_by(&mut self, places: impl Iterator<Item = LonLat> + Clone) {
        let axes = [
            ("lat", Values::range(places.clone().map(|place| place.lat))),
            ("lon", Values::range(places.map(|place| place.lon))),
        ];
        for (role, values) in axes {
            self.uses.insert(
                0,
                Use { role: role.into(), source: text!("geometry", "geometri"), unit: String::new(), values },
            );
        }
    }

    pub fn headline(&self, language: Language) -> String {
        words(&Text::join(&self.summary, "; "), language)
    }

    /// For people: each role, where it came from, and its values. The last may be what was not used.
    pub fn lines(&self, language: Language) -> Vec<[String; 3]> {
        let line = |Use { role, source, unit, values }: &Use| {
            let (Text { en, id }, plain) = (source, unit.is_empty());
            let source = if plain { source.clone() } else { text!("{en}, in {unit}", "{id}, dalam {unit}") };
            [role.clone(), source.get(language).into(), values.spelt(language)]
        };
        let unused = [text!("not used", "tidak dipakai").get(language).into(), self.unused.join(", "), String::new()];
        self.uses.iter().map(line).chain((!self.unused.is_empty()).then_some(unused)).collect()
    }

    /// For the terminal: the file, and then its lines in columns.
    pub fn spelt(&self, language: Language) -> String {
        let lines = self.lines(language);
        let width = |column: usize| {
            let padded = lines.iter().filter(|line| !line[2].is_empty() || column == 0);
            padded.map(|line| line[column].chars().count()).max().unwrap_or(0)
        };
        let (roles, sources) = (width(0), width(1));
        let line = |[role, source, values]: &[String; 3]| {
            format!("  {role:roles$}  {source:sources$}  {values}").trim_end().to_owned()
        };
        let all = [format!("{}  {}", self.file, self.headline(language))].into_iter().chain(lines.iter().map(line));
        // These are a user's own words, which must not steer the terminal.
        all.map(|line| line.replace(char::is_control, "\u{fffd}")).collect::<Vec<_>>().join("\n")
    }
}

impl Use {
    pub fn json(&self, language: Language) -> Value {
        let mut entry = json!({ "role": self.role, "source": self.source.get(language), "unit": self.unit });
        match &self.values {
            Values::None => {}
            Values::Range(least, most) => {
                (entry["min"], entry["max"]) = (json!(rounded(*least, 7)), json!(rounded(*most, 7)))
            }
            Values::Dates(first, last) => (entry["min"], entry["max"]) = (json!(first), json!(last)),
            Values::Examples(some, _) => entry["examples"] = json!(some),
        }
        entry
    }
}

/// "216 rows", or "214 of 216 rows". `noun` is in the singular.
pub fn rows_used(used: usize, all: usize, noun: &Text) -> Text {
    let (en, id) = (super::counted(all as u64, &noun.en), &noun.id);
    if used == all { text!("{en}", "{all} {id}") } else { text!("{used} of {en}", "{used} dari {all} {id}") }
}

impl Values {
    /// NaN is passed over.
    pub fn range(values: impl IntoIterator<Item = f64>) -> Self {
        let ends = |(least, most): (f64, f64), value: f64| (least.min(value), most.max(value));
        let (least, most) = values.into_iter().fold((f64::INFINITY, f64::NEG_INFINITY), ends);
        if least <= most { Self::Range(least, most) } else { Self::None }
    }

    pub fn examples<'a>(cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut shown: Vec<&str> = Vec::new();
        let mut cells = cells.into_iter().filter(|cell| !cell.is_empty());
        let has_more = cells.any(|cell| {
            let is_new = !shown.contains(&cell);
            shown.extend(is_new.then_some(cell));
            shown.len() > EXAMPLES
        });
        let short = |cell: &&str| cell.replace(char::is_control, " ").chars().take(EXAMPLE_LETTERS).collect();
        Self::Examples(shown.iter().take(EXAMPLES).map(short).collect(), has_more)
    }

    pub fn spelt(&self, language: Language) -> String {
        let span = |first: &str, last: &str| match first == last {
            true => first.to_owned(),
            false => text!("{first} to {last}", "{first} sampai {last}").get(language).to_owned(),
        };
        let number = |value: f64| match language {
            Language::English => figure(value, 5),
            Language::Indonesian => printed(value, 5, language),
        };
        match self {
            Self::None => String::new(),
            Self::Range(least, most) => span(&number(*least), &number(*most)),
            Self::Dates(first, last) => span(first, last),
            Self::Examples(some, has_more) => some.join(", ") + if *has_more { " …" } else { "" },
        }
    }
}
