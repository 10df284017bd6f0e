//! Numbers and intensities as people type them.

use std::borrow::Cow;
use std::str::FromStr;

use crate::messages::Error;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decimal {
    Point,
    Comma,
}

impl FromStr for Decimal {
    type Err = Error;

    fn from_str(typed: &str) -> Result<Self, Error> {
        match typed.trim().to_lowercase().as_str() {
            "." | "point" | "dot" => Ok(Self::Point),
            "," | "comma" => Ok(Self::Comma),
            _ => Err(Error::input(format!("`{typed}` is not a decimal mark")).remedy("use \"point\" or \"comma\"")),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Number {
    /// With a doubtful mark taken as the decimal one.
    pub value: f64,
    pub mark: Mark,
}

/// What one number shows of the decimal mark.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mark {
    None,
    Certain(Decimal),
    /// As in `1,234`: this mark may also set off thousands.
    Doubtful(Decimal),
}

/// An empty cell, a word for "no value", or a spreadsheet's error.
pub fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 22] = [
        "-",
        "--",
        "–",
        "—",
        "?",
        ".",
        "null",
        "nan",
        "na",
        "n/a",
        "n.a.",
        "none",
        "nil",
        "nodata",
        "\\n",
        "tidak ada",
        "#n/a",
        "#div/0!",
        "#value!",
        "#ref!",
        "#num!",
        "#name?",
    ];
    cell.is_empty()
        || (!cell.as_bytes()[0].is_ascii_digit() && WORDS.iter().any(|word| cell.eq_ignore_ascii_case(word)))
}

/// Typographic signs and full-width digits as their ASCII twins.
pub fn plain(cell: &str) -> Cow<'_, str> {
    let twin = |letter: char| match letter {
        '−' | '–' | '—' | '‐' | '‑' => '-',
        '\u{a0}' | '\u{202f}' | '\u{2009}' => ' ',
        '’' | '‘' | '′' | '´' => '\'',
        '”' | '“' | '″' => '"',
        'º' | '˚' | '⁰' => '°',
        '\u{ff01}'..='\u{ff5e}' => char::from((u32::from(letter) - 0xfee0) as u8),
        other => other,
    };
    if cell.is_ascii() { cell.into() } else { cell.chars().map(twin).collect::<String>().into() }
}

/// Never infinite or NaN.
pub fn parse(cell: &str) -> Option<Number> {
    let cell = plain(cell);
    // An apostrophe keeps a spreadsheet's cell as text; accountants bracket what is negative.
    let cell = cell.trim_ascii().trim_start_matches('\'');
    let bracketed = || cell.strip_prefix('(')?.strip_suffix(')');
    let (sign, digits) = match cell.strip_prefix('-').or_else(|| cell.strip_suffix('-')).or_else(bracketed) {
        Some(digits) => (-1.0, digits),
        None => (1.0, cell.strip_prefix('+').unwrap_or(cell)),
    };
    let number = unsigned(digits.trim_ascii())?;
    number.value.is_finite().then_some(Number { value: sign * number.value + 0.0, ..number })
}

/// A line's numbers, if it has nothing else. Where commas part them, they cannot be decimal marks.
pub fn numbers(line: &str) -> Option<Vec<f64>> {
    let line = plain(line).replace('"', "");
    let words: Vec<&str> = line.split([' ', '\t', ';']).filter(|word| !word.is_empty()).collect();
    let has_decimal_commas = words.len() > 1 && !line.contains('.') && !words.iter().any(|word| word.ends_with(','));
    let line = if has_decimal_commas { line.replace(',', ".") } else { line };
    line.split([' ', '\t', ';', ',']).filter(|word| !word.is_empty()).map(|word| word.parse().ok()).collect()
}

fn unsigned(digits: &str) -> Option<Number> {
    if !matches!(digits.as_bytes().first()?, b'0'..=b'9' | b'.' | b',') {
        return None;
    }
    let is_mark = |byte: u8| matches!(byte, b'.' | b',' | b' ' | b'\'');
    let Some(last) = digits.bytes().rposition(is_mark) else {
        return Some(Number { value: digits.parse().ok()?, mark: Mark::None });
    };
    let (head, tail, mark) = (&digits[..last], &digits[last + 1..], digits.as_bytes()[last]);
    let decimal = [(b'.', Decimal::Point), (b',', Decimal::Comma)].into_iter().find(|(own, _)| *own == mark);
    match (head.bytes().find(|byte| is_mark(*byte)), decimal) {
        (None, Some((_, decimal))) => {
            let value = if decimal == Decimal::Point { digits.parse() } else { format!("{head}.{tail}").parse() };
            let doubtful = tail.len() == 3 && is_grouped(digits, mark);
            Some(Number {
                value: value.ok()?,
                mark: if doubtful { Mark::Doubtful(decimal) } else { Mark::Certain(decimal) },
            })
        }
        (Some(group), Some((_, decimal))) if group != mark => {
            let value = format!("{}.{tail}", head.replace(char::from(group), "")).parse().ok()?;
            is_grouped(head, group).then_some(Number { value, mark: Mark::Certain(decimal) })
        }
        _ => {
            let value = digits.replace(char::from(mark), "").parse().ok()?;
            let shown = match decimal {
                Some((_, Decimal::Point)) => Mark::Certain(Decimal::Comma),
                Some((_, Decimal::Comma)) => Mark::Certain(Decimal::Point),
                None => Mark::None,
            };
            is_grouped(digits, mark).then_some(Number { value, mark: shown })
        }
    }
}

/// Whether these are thousands, set off by `mark`.
fn is_grouped(digits: &str, mark: u8) -> bool {
    let mut groups = digits.as_bytes().split(|byte| *byte == mark);
    let is_digits = |group: &[u8]| group.iter().all(u8::is_ascii_digit);
    groups.next().is_some_and(|first| (1..=3).contains(&first.len()) && first[0] != b'0' && is_digits(first))
        && groups.all(|group| group.len() == 3 && is_digits(group))
}

/// `text` less one of `units` at its end, in any case.
pub fn without_unit<'a>(text: &'a str, units: &[&str]) -> &'a str {
    let stripped = |unit: &&str| {
        let (number, end) = text.split_at_checked(text.len().checked_sub(unit.len())?)?;
        end.eq_ignore_ascii_case(unit).then(|| number.trim_end())
    };
    units.iter().find_map(stripped).unwrap_or(text)
}

/// `VII`, `vii`, `7` and `7 MMI` are 7; `VI-VII` is 6.5. None outside 1 to 12.
pub fn parse_intensity(cell: &str) -> Option<f64> {
    const ROMAN: [&str; 12] = ["I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"];
    let degree = |part: &str| {
        let part = part.trim();
        // Unicode has the twelve numerals as single characters, in both cases.
        let single = part.parse::<char>().ok().filter(|numeral| matches!(numeral, 'Ⅰ'..='Ⅻ' | 'ⅰ'..='ⅻ'));
        let index = ROMAN.iter().position(|numeral| *numeral == part).or(single.map(|numeral| numeral as usize % 16));
        let value = index.map(|index| index as f64 + 1.0).or_else(|| Some(parse(part)?.value))?;
        (1.0..=12.0).contains(&value).then_some(value)
    };
    let cell = plain(cell).to_uppercase().replace("MMI", "");
    degree(&cell).or_else(|| {
        let (low, high) = ["S/D", "S.D.", "TO", "-", "/", "~"].into_iter().find_map(|dash| cell.split_once(dash))?;
        let (low, high) = (degree(low)?, degree(high)?);
        // A wider span is more likely a date that a spreadsheet made of the cell.
        ((high - low).abs() <= 3.0).then_some((low + high) / 2.0)
    })
}
