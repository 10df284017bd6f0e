//! What the readers of published curves share: many classes, on several measures, some of no use here.

use std::collections::{BTreeMap, HashSet};
use std::path::Path;

use isoseis_core::internal::fragility::{Class, Curves};

use super::states::folded;
use crate::input::file_name;
use crate::messages::{Error, Place, Result, Text, Warnings, some_of, text};

/// GEM's model of the whole world has fewer.
const MOST_CLASSES: usize = 5000;

/// `states` lacks the first, of no damage. Every class has its measure. `skipped` has classes by why they are not read.
pub fn gathered(
    mut states: Vec<String>,
    classes: Vec<Class>,
    skipped: BTreeMap<Text, Vec<String>>,
    path: &Path,
    warnings: &mut Warnings,
) -> Result<Curves> {
    let bad = |cause: String, remedy: &str| Err(Error::input(cause).at(Place::file(path)).remedy(remedy));
    let mut seen = HashSet::new();
    if let Some(twin) = classes.iter().find(|class| !seen.insert(folded(&class.name))) {
        return bad(
            format!("the class `{}` has two sets of curves", twin.name),
            "keep one; in a table, `where` chooses rows",
        );
    }
    let Some(imt) = classes.first().and_then(|class| class.imt) else {
        let none = text!("the file has no curves that can be used", "berkas tidak memiliki kurva yang dapat dipakai");
        let error = Error::input(Text::join([&none].into_iter().chain(skipped.keys().take(5)), "; "));
        return Err(error.at(Place::file(path)).remedy("give lognormal curves for PGA, PGV, SA or MMI"));
    };
    if classes.len() > MOST_CLASSES {
        return bad(format!("the file has more than {MOST_CLASSES} classes"), "keep those that the buildings have");
    }
    for (Text { en, id }, names) in &skipped {
        let (file, Text { en: names, id: nama }) = (file_name(path), some_of(names));
        warnings.warn(text!(
            "{file}: classes are left out, since {en}: {names}",
            "{file}: kelas diabaikan karena {id}: {nama}"
        ));
    }
    let is_taken = states.iter().any(|state| folded(state) == "none");
    states.insert(0, if is_taken { "undamaged" } else { "none" }.into());
    Ok(Curves { imt: imt.to_string(), unit: imt.unit().into(), states, classes })
}
