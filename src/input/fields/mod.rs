//! The named columns of a table or a layer: which plays which role, and the account that is given of them.
//!
//! A reader finds its columns here, and each is noted as used. It then calls [`Fields::warn_of_default`] for every
//! role that went unfilled and changes the result, and last [`Fields::account`].

mod filter;
mod header;
pub mod units;

use std::path::Path;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use filter::{Filter, Test};
pub use header::{Header, Role, SHAPEFILE_NAME_BYTES, is_spelt, stem};
use isoseis_core::internal::plausible::{Quantity, Unit};

use super::file_name;
use super::number::{self, is_missing};
use crate::messages::{Account, Text, Use, Values, Warnings, some_of, text};

/// A column's index among the headers.
pub type Column = usize;

/// Rows enough to tell what a column holds.
const SAMPLE_ROWS: usize = 2000;

#[derive(Debug, Default)]
pub struct Ledger {
    /// For each column its own header, and then that with the rows above and below it.
    spellings: Vec<Vec<Header>>,
    uses: Mutex<Vec<(Column, Use)>>,
    filters: Mutex<Vec<Column>>,
}

impl Ledger {
    pub fn new(spellings: Vec<Vec<Header>>) -> Self {
        Self { spellings, ..Self::default() }
    }

    pub fn of(names: &[String]) -> Self {
        Self::new(names.iter().map(|name| vec![Header::new(name)]).collect())
    }

    fn uses(&self) -> MutexGuard<'_, Vec<(Column, Use)>> {
        self.uses.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// What stands in for a role that no column fills.
pub struct Fallback<'a> {
    pub role: &'a Role,
    /// A clause: "10 km is assumed".
    pub outcome: Text,
    /// The job's table that names a column for a role: `columns`.
    pub key: &'a str,
    /// Whether a column with these cells could fill the role, whatever its header.
    pub fits: &'a dyn Fn(&[&str]) -> bool,
}

pub trait Fields {
    fn path(&self) -> &Path;
    /// As the file spells them.
    fn headers(&self) -> &[String];
    fn ledger(&self) -> &Ledger;
    /// The number of rows of data.
    fn len(&self) -> usize;
    /// As typed, less the spaces around it. Rows count from zero.
    fn cell(&self, row: usize, column: Column) -> &str;

    /// `None` for an empty cell, `null`, `n/a` and the like.
    fn text(&self, row: usize, column: Column) -> Option<&str> {
        Some(self.cell(row, column)).filter(|cell| !is_missing(cell))
    }

    /// Some of a column's cells that have a value, from all over it.
    fn sample(&self, column: Column) -> Vec<&str> {
        let step = self.len().div_ceil(SAMPLE_ROWS).max(1);
        (0..self.len()).step_by(step).filter_map(|row| self.text(row, column)).collect()
    }

    /// One or more.
    fn spellings(&self, column: Column) -> &[Header] {
        &self.ledger().spellings[column]
    }

    /// The unit that the file gives: `gal` for `PGA (gal)`, `pga_gal`, or a row of units.
    fn unit(&self, column: Column) -> Option<String> {
        self.spellings(column).iter().find_map(|header| header.unit.clone())
    }

    /// That unit, if it is one of the quantity's.
    fn unit_of(&self, column: Column, quantity: &Quantity) -> Option<Unit> {
        let unit = self.unit(column)?;
        quantity.units.iter().copied().find(|(name, _)| *name == unit)
    }

    fn headed(&self, test: &dyn Fn(&Header) -> bool) -> Vec<Column> {
        (0..self.headers().len()).filter(|column| self.spellings(*column).iter().any(test)).collect()
    }

    /// The one column whose header is a name of the role only by its parts. None if another could as well be meant.
    fn by_parts(&self, role: &Role) -> Option<Column> {
        let is_rival = |header: &Header| {
            let has_name = header.words.iter().any(|word| word.len() > 2 && role.answers_to(word));
            has_name && !header.is_other_than(role)
        };
        let free = |columns: Vec<Column>| -> Vec<Column> {
            columns.into_iter().filter(|column| self.role_of(*column).is_none_or(|own| own == role.key)).collect()
        };
        match free(self.headed(&|header| header.qualifies(role) || header.abridges(role)))[..] {
            [only] if free(self.headed(&is_rival)).iter().all(|rival| *rival == only) => Some(only),
            _ => None,
        }
    }

    fn role_of(&self, column: Column) -> Option<String> {
        self.ledger().uses().iter().find(|(own, _)| *own == column).map(|(_, own)| own.role.clone())
    }

    fn is_filled(&self, role: &str) -> bool {
        self.ledger().uses().iter().any(|(_, own)| own.role == role)
    }

    /// Notes that a column plays a role, and gives it back.
    fn cast(&self, column: Column, role: &str) -> Column {
        let mut uses = self.ledger().uses();
        if !uses.iter().any(|(own, known)| *own == column && known.role == role) {
            let source = Text::same(&self.headers()[column]);
            uses.push((column, Use { role: role.into(), source, ..Use::default() }));
        }
        column
    }

    /// Notes that `where` chooses by a column, which stays free for another role.
    fn note_filter(&self, column: Column) {
        self.ledger().filters.lock().unwrap_or_else(PoisonError::into_inner).push(column);
    }

    /// Notes what was read from a column that has been cast.
    fn note(&self, column: Column, unit: &str, values: Values) {
        if let Some((_, own)) = self.ledger().uses().iter_mut().rfind(|(own, _)| *own == column) {
            (own.unit, own.values) = (unit.into(), values);
        }
    }

    fn unused(&self) -> Vec<Column> {
        (0..self.headers().len()).filter(|column| self.role_of(*column).is_none()).collect()
    }

    /// The unused columns that might have filled a role, by their header or by their cells.
    fn meant_for(&self, role: &Role, fits: &dyn Fn(&[&str]) -> bool) -> Vec<Column> {
        let might_be_meant = |column: &Column| {
            let (headers, cells) = (self.spellings(*column), self.sample(*column));
            let recalls = headers.iter().any(|header| header.recalls(role));
            let is_other = headers[0].is_other_than(role);
            !cells.is_empty() && !is_other && (recalls || fits(&cells))
        };
        self.unused().into_iter().filter(might_be_meant).collect()
    }

    /// The one rule: where a default stands in, and an unused column might have been meant, both are named.
    fn warn_of_default(&self, Fallback { role, outcome, key, fits }: Fallback, warnings: &mut Warnings) {
        let meant = self.meant_for(role, fits);
        let Some(first) = meant.first().map(|column| &self.headers()[*column]) else { return };
        let names = some_of(&meant.iter().map(|column| format!("`{}`", self.headers()[*column])).collect::<Vec<_>>());
        let (file, role, Text { en, id }) = (file_name(self.path()), role.key, outcome);
        let (Text { en: names, id: nama }, none) = (names, format!("`{key} = {{ {role} = \"\" }}`"));
        warnings.warn(text!(
            "{file}: no `{role}` is found, so {en}, but it may be in {names}; name it with `{key} = {{ {role} = \"{first}\" }}`, or say with {none} that there is none",
            "{file}: `{role}` tidak ditemukan, sehingga {id}, padahal mungkin ada pada {nama}; sebutkan dengan `{key} = {{ {role} = \"{first}\" }}`, atau nyatakan tidak ada dengan {none}",
        ));
    }

    /// The account so far, to which a reader may add what did not come from a column.
    fn account(&self, summary: Vec<Text>) -> Account {
        let mut account = Account::new(file_name(self.path()), summary);
        let filters = self.ledger().filters.lock().unwrap_or_else(PoisonError::into_inner).clone();
        filters.into_iter().for_each(|column| _ = self.cast(column, "where"));
        let uses = self.ledger().uses().clone();
        for (column, mut own) in uses {
            if own.values == Values::None {
                let cells = || (0..self.len()).filter_map(|row| self.text(row, column));
                let number = |cell: &str| number::parse(cell).map(|number| number.value);
                let are_numbers = !["name", "id", "code", "where"].contains(&own.role.as_str())
                    && cells().all(|c| number(c).is_some());
                own.values =
                    if are_numbers { Values::range(cells().filter_map(number)) } else { Values::examples(cells()) };
            }
            account.uses.push(own);
        }
        let named = |column: Column| match self.headers()[column].as_str() {
            "" => (!self.sample(column).is_empty()).then(|| format!("({})", column + 1)),
            header => Some(header.to_owned()),
        };
        account.unused = self.unused().into_iter().filter_map(named).collect();
        account
    }
}

/// Whether cells are numbers that the quantity can be, with their median in `likely`. A unit may follow each.
pub fn could_be(quantity: &Quantity, likely: std::ops::RangeInclusive<f64>, cells: &[&str]) -> bool {
    let number = |cell: &&str| Some(number::parse(number::without_unit(cell, &[quantity.unit()]))?.value);
    let Some(mut values) = cells.iter().map(number).collect::<Option<Vec<f64>>>() else { return false };
    let counts_rows = values.len() > 1 && values.windows(2).all(|pair| pair[1] == pair[0] + 1.0);
    values.retain(|value| !quantity.is_blank(*value, 1.0));
    crate::loops::sort_by(&mut values, f64::total_cmp);
    let median = values.get(values.len() / 2);
    !counts_rows
        && median.is_some_and(|own| likely.contains(own))
        && values.iter().all(|v| quantity.possible.contains(v))
}
