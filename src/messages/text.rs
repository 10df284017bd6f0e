//! Words for users, in both languages.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Language {
    #[default]
    English,
    Indonesian,
}

impl Language {
    pub const NAMES: [(&str, Self); 2] = [("en", Self::English), ("id", Self::Indonesian)];

    pub fn code(self) -> &'static str {
        Self::NAMES[self as usize].0
    }
}

/// Plain text, never markup: whoever writes it out escapes it.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, serde::Serialize, serde::Deserialize)]
pub struct Text {
    pub en: String,
    pub id: String,
}

impl Text {
    /// A name, a symbol or a user's own words, which read the same in any language.
    pub fn same(words: impl Into<String>) -> Self {
        let en = words.into();
        Self { id: en.clone(), en }
    }

    /// English whose Indonesian is in the catalogue.
    pub fn looked_up(english: impl Into<String>) -> Self {
        let en = english.into();
        Self { id: super::catalogue::indonesian(&en), en }
    }

    pub fn get(&self, language: Language) -> &str {
        match language {
            Language::English => &self.en,
            Language::Indonesian => &self.id,
        }
    }

    /// Joins texts in each language.
    pub fn join<'a>(parts: impl IntoIterator<Item = &'a Text>, separator: &str) -> Self {
        let (en, id): (Vec<&str>, Vec<&str>) = parts.into_iter().map(|part| (&*part.en, &*part.id)).unzip();
        Self { en: en.join(separator), id: id.join(separator) }
    }
}

/// `text!("{n} rows", "{n} baris")`: English, then Indonesian. Both capture variables by name.
macro_rules! text {
    ($en:literal, $id:literal $(,)?) => {
        $crate::messages::Text { en: format!($en), id: format!($id) }
    };
}
pub(crate) use text;
