//! `sources.html`: one page that needs no other file.

use serde_json::json;

use super::Built;
use super::method::{Chapter, chapters};
use crate::input::credit::Credit;
use crate::messages::numbers::{grouped, words};
use crate::messages::{Result, Text, Warnings};
use crate::output::draw::chart;
use crate::output::products::{Templates, report_accounts, report_table};

/// `layers` are each file's name and its number of features.
pub fn html(built: &Built, layers: &[(&str, usize)], credits: &[Credit], warnings: &Warnings) -> Result<String> {
    let language = built.request.language;
    let all = |texts: &[Text]| texts.iter().map(|text| words(text, language)).collect::<Vec<_>>();
    let chapter = |own: Chapter| {
        json!({
            "title": own.title.get(language),
            "paragraphs": all(&own.paragraphs),
            "table": own.table.and_then(|own| report_table(&own, language)),
            "charts": own.charts.iter().map(|own| chart::svg(own, language)).collect::<Vec<_>>(),
        })
    };
    let values = json!({
        "title": built.request.title,
        "version": env!("CARGO_PKG_VERSION"),
        "layers": layers.iter().map(|(name, count)| json!([name, grouped(*count as f64, language)])).collect::<Vec<_>>(),
        "warnings": all(&warnings.raised),
        "remarks": all(&warnings.remarks),
        "chapters": chapters(built).into_iter().map(chapter).collect::<Vec<_>>(),
        "credits": credits.iter().map(Credit::line).collect::<Vec<_>>(),
        "accounts": report_accounts(warnings, language),
    });
    Templates::new(language).fill("sources.html", &values)
}
