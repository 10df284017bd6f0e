//! What only a few models read of the ground, and what stands in where a job does not give it.

use isoseis_core::internal::params::{ModelInput, Param};

use crate::job::Job;
use crate::job::site::{EXTRAS, RARE};
use crate::messages::{Result, Text, Warnings, text};

/// What is taken for a parameter that is not given. None for one that must be.
pub fn stand_in(param: Param) -> Option<Text> {
    Some(match param {
        Param::Z1pt0 | Param::Z2pt5 => {
            text!("it is the usual one for the Vs30", "dipakai nilai yang lazim untuk Vs30-nya")
        }
        Param::Xvf => text!(
            "a site is far in front of the volcanic arc, or with `backarc` far behind it",
            "titik dianggap jauh di depan busur vulkanik, atau dengan `backarc` jauh di belakangnya",
        ),
        Param::Region => text!("the attenuation is the average one", "dipakai atenuasi rata-rata"),
        Param::Geology => text!("the era of the ground is unknown", "zaman batuannya dianggap tidak diketahui"),
        _ => return None,
    })
}

/// `in_table` tells whether the site model's table gives a parameter.
pub fn review(job: &Job, in_table: &dyn Fn(Param) -> bool, warnings: &mut Warnings) -> Result<()> {
    for (param, own) in RARE.into_iter().zip(&job.site.extras[EXTRAS - RARE.len()..]) {
        let key = ModelInput::of(param).name;
        let reader = job.models.reader_of(param);
        match (reader, own.is_some() || in_table(param), stand_in(param)) {
            (Some(name), false, Some(Text { en, id })) => warnings.warn(text!(
                "{name} reads `{key}`, which neither [site] nor its table gives, so {en}",
                "{name} membaca `{key}`, yang tidak diberikan oleh [site] maupun tabelnya, sehingga {id}",
            )),
            (Some(name), false, None) => {
                return Err(job
                    .site
                    .section
                    .error(format!("{name} needs `{key}`"))
                    .remedy(format!("add `{key}` under [site], or give `vs30` a table of points with such a column")));
            }
            (None, true, _) => warnings.warn(text!(
                "no model of this job reads `{key}` under [site]",
                "tidak ada model dalam pekerjaan ini yang membaca `{key}` pada [site]",
            )),
            _ => {}
        }
    }
    Ok(())
}
