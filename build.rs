//! Embeds the jobs of `configs/`, the fixtures that they name, and the tutorial, for `isoseis init`.

use std::fs;
use std::io::Result;
use std::path::Path;

fn main() -> Result<()> {
    println!("cargo::rerun-if-changed=configs");
    println!("cargo::rerun-if-changed=fixtures");
    println!("cargo::rerun-if-changed=docs/own-zones.md");
    println!("cargo::rerun-if-changed=docs/images");
    // For a GDAL outside the system's folders: see scripts/with-gdal. RUSTFLAGS would compile every crate again.
    println!("cargo::rerun-if-env-changed=ISOSEIS_RPATH");
    if let Ok(folder) = std::env::var("ISOSEIS_RPATH") {
        println!("cargo::rustc-link-arg=-Wl,--disable-new-dtags,-rpath,{folder}");
    }
    let mut files = names("configs")?;
    files.retain(|path| path.ends_with(".toml"));
    let jobs = files.iter().map(fs::read_to_string).collect::<Result<String>>()?;
    for folder in names("fixtures")? {
        if jobs.contains(&format!("../{folder}/")) {
            files
                .extend(names(&folder)?.into_iter().filter(|path| jobs.contains(path) || path.ends_with("/README.md")));
        }
    }
    files.extend(names("fixtures/tutorial")?.into_iter().chain(["docs/own-zones.md".into()]));
    files.extend(names("docs/images")?.into_iter().filter(|path| path.contains("/tutorial-")));
    let entry =
        |path: &String| format!("({path:?}, include_bytes!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))),");
    let list = format!("&[{}]", files.iter().map(entry).collect::<String>());
    fs::write(Path::new(&std::env::var_os("OUT_DIR").unwrap_or_default()).join("examples.rs"), list)
}

fn names(folder: &str) -> Result<Vec<String>> {
    let name = |entry: Result<fs::DirEntry>| Ok(format!("{folder}/{}", entry?.file_name().to_string_lossy()));
    let mut names = fs::read_dir(folder)?.map(name).collect::<Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}
