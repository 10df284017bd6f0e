//! Relations of 1966 to 1991 that Indonesian studies still cite. Each carries a caution.

mod campbell_1981;
mod crouse_1991;
mod esteva_form;
mod joyner_boore_1981;
mod kanai_1966;
mod power_law;
#[cfg(test)]
mod tests;

pub(super) use power_law::PowerLaw;

#[rustfmt::skip]
pub const PAPERS: &[&[super::spec::GmmSpec]] = &[
    campbell_1981::MODELS,
    crouse_1991::MODELS,
    esteva_form::MODELS,
    joyner_boore_1981::MODELS,
    kanai_1966::MODELS,
];
