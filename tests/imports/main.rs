//! Imports run one way, as docs/architecture.md draws them.

mod graph;

use std::collections::BTreeMap;
use std::path::Path;

use graph::Imports;

/// A folder may import only from those on later lines.
const COMMAND: &[&[&str]] = &[
    &["cli", "fuzzing"],
    &["fetch", "modelling"],
    &["pipeline"],
    &["steps", "output"],
    &["site_model"],
    &["interpolation"],
    &["job"],
    &["results", "input"],
    &["grid", "loops"],
    &["messages"],
];
const CORE: &[&[&str]] = &[
    &["api", "internal"],
    &["psha", "conditioning", "survey", "seismicity", "fragility", "interpolation", "ground_failure", "gmice"],
    &["source", "gmm"],
    &["rupture"],
    &["params"],
    &["site", "plausible"],
    &["imt", "geo", "simd"],
    &["error", "wording", "tasks"],
];

fn imports(folder: &str) -> Imports {
    let mut files = BTreeMap::new();
    read(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder), "", &mut files);
    Imports::of(files)
}

fn read(folder: &Path, prefix: &str, files: &mut BTreeMap<String, String>) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        let name = format!("{prefix}{}", path.file_name().unwrap().to_str().unwrap());
        if path.is_dir() {
            read(&path, &format!("{name}/"), files);
        } else if name.ends_with(".rs") {
            files.insert(name, std::fs::read_to_string(&path).unwrap());
        }
    }
}

#[test]
fn no_modules_need_each_other_in_a_circle() {
    for folder in ["src", "crates/core/src"] {
        let circles = imports(folder).circles();
        assert!(circles.is_empty(), "in {folder}, move what these share below them all:\n{}", circles.join("\n"));
    }
}

#[test]
fn folders_import_only_from_those_below_them() {
    for (folder, layers) in [("src", COMMAND), ("crates/core/src", CORE)] {
        let layer = |name: &str| {
            let found = layers.iter().position(|layer| layer.contains(&name));
            found.unwrap_or_else(|| panic!("give {folder}/{name} a layer here and in docs/architecture.md"))
        };
        let edges = imports(folder).between_folders();
        assert!(edges.len() > 20, "only {edges:?} were found");
        for (from, to) in edges {
            assert!(layer(&from) < layer(&to), "{folder}/{from} imports from {to}, which is not below it");
        }
    }
}

#[test]
fn the_core_needs_no_gis_and_draws_nothing() {
    let lock = std::fs::read_to_string(Path::new(env!("CARGO_MANIFEST_DIR")).join("Cargo.lock")).unwrap();
    let lock: toml::Table = lock.parse().unwrap();
    let (mut needed, mut at) = (vec!["isoseis-core"], 0);
    while let Some(&name) = needed.get(at) {
        let versions = lock["package"].as_array().unwrap().iter().filter(|own| own["name"].as_str() == Some(name));
        for other in versions.filter_map(|own| own.get("dependencies")?.as_array()).flatten() {
            let other = other.as_str().unwrap().split(' ').next().unwrap();
            if !needed.contains(&other) {
                needed.push(other);
            }
        }
        at += 1;
    }
    assert!(needed.contains(&"rayon-core"));
    for name in ["gdal-sys", "proj-sys", "clap", "resvg", "image"] {
        assert!(!needed.contains(&name), "isoseis-core needs {name}");
    }
}

#[test]
fn a_circle_is_found_however_it_is_spelt() {
    let circles = |files: &[(&str, &str)]| {
        Imports::of(files.iter().map(|(name, text)| (name.to_string(), text.to_string())).collect()).circles()
    };
    let b = ("b.rs", "use crate::a::A;");
    for a in ["use crate::b::B;", "use crate::{c, b::{self, B}};", "use super::b::*;", "fn f() { m!(crate::b::g()) }"] {
        assert_eq!(circles(&[("a.rs", a), b]), ["a -> b -> a"], "{a}");
    }
    for a in ["// crate::b", "const A: &str = \"crate::b\";", "#[cfg(test)] mod tests { use crate::b::B; }"] {
        assert!(circles(&[("a.rs", a), b]).is_empty(), "{a}");
    }
    let folder = [("a/mod.rs", "pub use x::X;"), ("a/x.rs", "use super::y::Y;"), ("a/y.rs", "use super::X;")];
    assert_eq!(circles(&folder), ["a/x -> a/y -> a/x"]);
}
