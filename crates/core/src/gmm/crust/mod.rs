//! Shallow earthquakes in active crust.

mod abrahamson_2014;
mod abrahamson_silva_1997;
mod abrahamson_silva_2008;
mod akkar_2014;
mod akkar_bommer_2010;
mod akkar_cagnan_2010;
mod atkinson_2015;
mod bindi_2011;
mod bindi_2014;
mod boore_1997;
mod boore_2014;
mod boore_atkinson_2008;
mod bradley_2013;
mod campbell_bozorgnia_2008;
mod campbell_bozorgnia_2014;
mod campbell_bozorgnia_2014_options;
mod cauzzi_2014;
mod cauzzi_faccioli_2008;
mod chiou_youngs;
mod chiou_youngs_2008;
mod chiou_youngs_2008_swiss;
mod chiou_youngs_2014;
mod fukushima_tanaka_1990;
mod idriss_2014;
mod kotha_2020;
mod laurendeau_2013;
mod linear;
mod sadigh_1997;
mod sharma_2009;
mod west2;

#[rustfmt::skip]
pub const PAPERS: &[&[super::spec::GmmSpec]] = &[
    abrahamson_2014::MODELS,
    abrahamson_silva_1997::MODELS,
    abrahamson_silva_2008::MODELS,
    akkar_2014::MODELS,
    akkar_bommer_2010::MODELS,
    akkar_cagnan_2010::MODELS,
    atkinson_2015::MODELS,
    bindi_2011::MODELS,
    bindi_2014::MODELS,
    boore_1997::MODELS,
    boore_2014::MODELS,
    boore_atkinson_2008::MODELS,
    bradley_2013::MODELS,
    campbell_bozorgnia_2008::MODELS,
    campbell_bozorgnia_2014::MODELS,
    cauzzi_2014::MODELS,
    cauzzi_faccioli_2008::MODELS,
    chiou_youngs_2008::MODELS,
    chiou_youngs_2008_swiss::MODELS,
    chiou_youngs_2014::MODELS,
    fukushima_tanaka_1990::MODELS,
    idriss_2014::MODELS,
    kotha_2020::MODELS,
    laurendeau_2013::MODELS,
    sadigh_1997::MODELS,
    sharma_2009::MODELS,
];
