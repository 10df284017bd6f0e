//! Return periods, in years or as chances.

use crate::input::document::Key;
use crate::messages::Result;

/// Years, or text such as "10% in 50 years", which is rounded to whole years as its layers' names are.
pub fn return_period(key: &Key) -> Result<f64> {
    let wrong =
        || key.wrong("a number of years from 1 to 10 million, written as 2475, or text such as \"10% in 50 years\"");
    let years = match key.value().as_str() {
        Some(typed) => chance_in_years(typed).ok_or_else(wrong)?.round(),
        None => key.number()?,
    };
    Some(years).filter(|years| (1.0..=1e7).contains(years)).ok_or_else(wrong)
}

fn chance_in_years(typed: &str) -> Option<f64> {
    let typed = typed.to_lowercase().replace(',', ".").replace(char::is_whitespace, "");
    let years = |text: &str| {
        let number = ["years", "year", "yrs", "yr", "y", "tahun"].iter().find_map(|unit| text.strip_suffix(unit));
        number.unwrap_or(text).parse::<f64>().ok()
    };
    let Some((percent, rest)) = typed.split_once('%') else {
        // The mark in `2,475 years` sets off thousands.
        return years(&typed).filter(|_| !typed.contains('.'));
    };
    let span = ["in", "dalam", "/"].iter().find_map(|word| rest.strip_prefix(word))?;
    let percent = percent.parse::<f64>().ok().filter(|percent| *percent > 0.0 && *percent < 100.0)?;
    Some(-years(span)? / (-percent / 100.0).ln_1p())
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::chance_in_years;

    #[test]
    fn chances_become_the_usual_return_periods() {
        let years = ["10% in 50 years", "2 % in 50 years", "7% dalam 75 tahun", "2500 years", "10% of 50", "100% in 1"];
        let years = years.map(|typed| chance_in_years(typed).map(f64::round));
        assert_eq!(years, [Some(475.0), Some(2475.0), Some(1033.0), Some(2500.0), None, None]);
        assert_eq!(["2,475 years", "2.500 tahun"].map(chance_in_years), [None, None]);
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(128))]
        #[test]
        fn a_return_period_gives_back_its_chance(percent in 0.01..99.0f64, span in 1.0..500.0f64) {
            let years = chance_in_years(&format!("{percent} % in {span} yr")).unwrap();
            prop_assert!((100.0 * (1.0 - (-span / years).exp()) - percent).abs() < 1e-9);
        }
    }
}
