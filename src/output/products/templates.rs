//! Fills the templates of assets/templates. Every value is escaped, unless it is marked `safe`.

use minijinja::value::Serde;
use minijinja::{Environment, UndefinedBehavior};

use crate::messages::{Error, Language, Result};
use crate::output::draw::escape::escaped;

macro_rules! templates {
    ($($name:literal),*) => { [$(($name, include_str!(concat!("../../../assets/templates/", $name)))),*] };
}

pub struct Templates(Environment<'static>);

impl Templates {
    /// In a template, `t("Method", "Metode")` is one of the two by `language`.
    pub fn new(language: Language) -> Self {
        let mut environment = Environment::new();
        let sources = templates!(
            "style.xml",
            "qml.xml",
            "project.xml",
            "layout.xml",
            "report.html",
            "report.css",
            "sources.html",
            "head.html",
            "parts.html"
        );
        environment.set_loader(move |name| {
            Ok(sources.iter().find(|(own, _)| *own == name).map(|(_, source)| source.to_string()))
        });
        environment.set_undefined_behavior(UndefinedBehavior::SemiStrict);
        environment
            .add_function("t", move |en: String, id: String| if language == Language::English { en } else { id });
        // The usual escaping lets control characters through, which XML cannot hold.
        environment.set_formatter(|out, _, value| {
            Ok(out.write_str(&if value.is_safe() { value.to_string() } else { escaped(&value.to_string()) })?)
        });
        Self(environment)
    }

    pub fn fill(&self, name: &str, values: &serde_json::Value) -> Result<String> {
        let filled = self.0.get_template(name).and_then(|template| template.render(Serde(values)));
        filled.map_err(|cause| Error::failure(format!("cannot fill the template {name}: {cause:#}")))
    }
}
