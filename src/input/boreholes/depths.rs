//! The depths of a log's layers: as tops and bottoms, as thicknesses, or as one depth each.

use isoseis_core::internal::plausible::LOG_DEPTH;
use isoseis_core::internal::site::borehole::DEPTH_M;

use crate::input::number;
use crate::input::table::{Column, Fields, Impossible, Role, Table};
use crate::messages::{Result, Warnings};

#[rustfmt::skip]
pub const TOP: Role = Role { key: "top", names: &[
    "top", "top depth", "depth top", "z top", "depth from", "from", "atas", "batas atas", "kedalaman atas", "kedalaman awal",
    "dari",
] };
#[rustfmt::skip]
pub const BOTTOM: Role = Role { key: "bottom", names: &[
    "bottom", "bottom depth", "depth bottom", "z bottom", "base", "depth to", "to", "bawah", "batas bawah", "kedalaman bawah",
    "kedalaman akhir", "sampai", "hingga",
] };
pub const DEPTH: Role = Role { key: "depth", names: &["depth", "kedalaman"] };
pub const THICKNESS: Role = Role { key: "thickness", names: &["thickness", "tebal", "ketebalan", "tebal lapisan"] };

/// In metres, for each row of the table.
pub enum Depths {
    Spans(Vec<(Option<f64>, Option<f64>)>),
    Thicknesses(Vec<Option<f64>>),
    /// One depth for each layer.
    Marks(Vec<Option<f64>>),
}

impl Depths {
    pub fn read(table: &Table, warnings: &mut Warnings) -> Result<Self> {
        let mut metres = |column: Column| {
            let unit = table.unit_of(column, &LOG_DEPTH);
            let mut values = table.amounts(column, &LOG_DEPTH, unit, Impossible::Refuse(""), warnings)?;
            // Some logs count downwards from zero.
            let sign = if values.iter().flatten().any(|own| *own > 0.0) { 1.0 } else { -1.0 };
            values.iter_mut().flatten().for_each(|own| *own = *own * sign + 0.0);
            match values.iter().position(|own| own.is_some_and(|own| own < 0.0)) {
                Some(row) => Err(table
                    .bad_cell(row, column, "is above the ground")
                    .remedy("give depths below the ground, not heights")),
                None => Ok(values),
            }
        };
        let (top, bottom) = (table.find(&TOP)?, table.find(&BOTTOM)?);
        let bottom = bottom.map_or_else(|| table.find(&DEPTH), |own| Ok(Some(own)))?.filter(|own| Some(*own) != top);
        let thickness = if bottom.is_none() { table.find(&THICKNESS)? } else { None };
        Ok(match (top, bottom, thickness) {
            (Some(top), Some(bottom), _) => Self::Spans(metres(top)?.into_iter().zip(metres(bottom)?).collect()),
            (Some(top), _, Some(thickness)) => {
                let both = metres(top)?.into_iter().zip(metres(thickness)?);
                Self::Spans(both.map(|(top, own)| (top, top.zip(own).map(|(top, own)| top + own))).collect())
            }
            (None, Some(column), _) if table.sample(column).iter().any(|cell| span(cell).is_some()) => {
                let factor = table.unit_of(column, &LOG_DEPTH).map_or(1.0, |unit| unit.1);
                let spans = table.parse_column(column, "is not a span of depths, such as 2-4", |_, cell| span(cell))?;
                Self::Spans(
                    spans.into_iter().map(|own| own.map(|own| (own.0 * factor, own.1 * factor)).unzip()).collect(),
                )
            }
            (None, Some(column), _) => Self::Marks(metres(column)?),
            (None, None, Some(column)) => Self::Thicknesses(metres(column)?),
            _ => Self::Marks(metres(table.require(&BOTTOM)?)?),
        })
    }

    /// The top and bottom of each of one hole's rows.
    pub fn spans(&self, rows: &[usize]) -> Vec<Option<(f64, f64)>> {
        // A half-space has no bottom.
        let open = |at: usize, top: f64| (at + 1 == rows.len()).then_some(top.max(DEPTH_M));
        let each = rows.iter().copied().enumerate();
        match self {
            Self::Spans(spans) => each
                .map(|(at, row)| spans[row].0.and_then(|top| Some((top, spans[row].1.or(open(at, top))?))))
                .collect(),
            Self::Thicknesses(metres) => {
                let mut reached = Some(0.0);
                let span = |(at, row): (usize, usize)| {
                    let top = reached?;
                    reached = metres[row].filter(|own| *own > 0.0).map(|own| top + own).or(open(at, top));
                    Some((top, reached?))
                };
                each.map(span).collect()
            }
            Self::Marks(depths) => {
                let mut order: Vec<(f64, usize)> = each.filter_map(|(at, row)| Some((depths[row]?, at))).collect();
                crate::loops::sort_by(&mut order, |a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
                let mut spans = vec![None; rows.len()];
                for (rank, &(depth, at)) in order.iter().enumerate() {
                    spans[at] = Some(match order[0].0 == 0.0 {
                        // Nothing says how far the last one goes, so it is thin, and the log is reported as shallow.
                        true => (depth, order.get(rank + 1).map_or(depth + 0.01, |next| next.0)),
                        false => (rank.checked_sub(1).map_or(0.0, |above| order[above].0), depth),
                    });
                }
                spans
            }
        }
    }
}

/// `2-4`, `2,00 – 4,00` or `2 s/d 4`.
fn span(cell: &str) -> Option<(f64, f64)> {
    let (top, bottom) = ["-", "–", "s/d", "to"].iter().find_map(|dash| cell.split_once(dash))?;
    let depth = |typed: &str| Some(number::parse(number::without_unit(typed.trim(), &["m"]))?.value);
    depth(top).zip(depth(bottom)).filter(|(top, _)| *top >= 0.0)
}
