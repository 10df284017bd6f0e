//! Settings for the layers that a name stands for.

use crate::input::document::Key;

pub struct ForLayers<T> {
    /// A layer's name, in which `*` is any letters.
    pub pattern: String,
    pub key: Key,
    pub setting: T,
}

impl<T> ForLayers<T> {
    pub fn matches(&self, layer: &str) -> bool {
        let mut parts = self.pattern.split('*');
        let (layer, first, last) = (layer.to_lowercase(), parts.next().unwrap_or_default(), parts.next_back());
        let Some(last) = last else { return layer == first };
        let middle = layer.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        middle.and_then(|middle| parts.try_fold(middle, |rest, part| Some(rest.split_once(part)?.1))).is_some()
    }

    /// The setting under the layer's very name, or else the first that matches it.
    pub fn find<'a>(settings: &'a [Self], layer: &str) -> Option<&'a Self> {
        settings.iter().filter(|setting| setting.matches(layer)).min_by_key(|setting| setting.pattern.contains('*'))
    }
}
