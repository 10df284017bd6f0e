//! `[inarisk]`: BNPB's hazard index.

use isoseis_core::internal::imt::Imt;

use crate::input::document::{Key, Section};
use crate::messages::Result;

pub const MEASURES: [(&str, Imt); 2] = [("PGA", Imt::Pga), ("SA(1.0)", Imt::Sa(1.0))];

pub struct InariskSpec {
    pub section: Section,
    /// The shaking on rock.
    pub from: Imt,
}

impl InariskSpec {
    pub fn parse(key: &Key) -> Result<Self> {
        let section = key.table(&["from"])?;
        let from = section.or("from", "PGA");
        let typed = from.text()?.parse().ok().filter(|imt| MEASURES.iter().any(|own| own.1 == *imt));
        Ok(Self { from: typed.map_or_else(|| from.choice(&MEASURES), Ok)?, section })
    }
}
