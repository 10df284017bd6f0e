//! The maps of a Vs30 that was worked out here, and so has not been seen by the user.

use std::sync::Arc;

use isoseis_core::internal::site::codes::BuildingCode;

use crate::grid::{Column, Sites};
use crate::interpolation::Interpolated;
use crate::messages::{Result, Tally};
use crate::results::{Layer, StepResults};
use crate::site_model::SiteModel;
use crate::steps::setup::Setup;
use crate::steps::step::{Outcome, Step};

struct Ground {
    site_model: Arc<SiteModel>,
    /// Set where boreholes are to be classed, and [amplification] does not do that.
    code: Option<BuildingCode>,
}

pub fn build(setup: &mut Setup) -> Result<Option<Box<dyn Step>>> {
    let (site_model, job) = (setup.site_model()?, setup.job);
    let code = (!site_model.borehole_places().is_empty() && job.amplification.is_none()).then(|| job.building_code());
    Ok(site_model.is_estimated().then(|| Box::new(Ground { site_model, code }) as _))
}

impl Step for Ground {
    fn layers(&self) -> Vec<Layer> {
        let error = self.site_model.interpolated().and_then(Interpolated::error_layer);
        [Layer::vs30()].into_iter().chain(self.code.map(Layer::site_class)).chain(error).collect()
    }

    fn needs_site_params(&self) -> bool {
        true
    }

    fn fill(&self, sites: &Sites, _: &[Column], _: &mut Tally) -> Result<Vec<Column>> {
        let vs30 = &sites.params.vs30;
        let classes =
            self.code.map(|code| vs30.iter().map(|own| Layer::number_of(code.class((*own).into())) as f32).collect());
        let kriged = self.site_model.interpolated().filter(|own| own.error_layer().is_some());
        let errors = kriged.and_then(|own| own.with_errors(sites, &mut Tally::default()).1);
        Ok([vs30.clone()].into_iter().chain(classes).chain(errors).collect())
    }

    fn conclude(&self, _: &Outcome) -> Result<StepResults> {
        Ok(StepResults::default())
    }
}
