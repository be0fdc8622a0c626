//! The crate's modules form layers, and each may use only those below it. That rules out import cycles
//! between them.

use std::fs;
use std::path::{Path, PathBuf};

/// The top-level modules, from the lowest layer to the highest.
const LAYERS: [&str; 13] = [
    "storage",
    "simd",
    "profile",
    "param",
    "assets",
    "primitives",
    "bake",
    "midi",
    "modulation",
    "voice",
    "effects",
    "engine",
    "firmware",
];

/// The file at `path`, or every file under it if it is a folder.
fn files(path: PathBuf) -> Vec<PathBuf> {
    if !path.is_dir() {
        return vec![path];
    }
    fs::read_dir(path).unwrap().flat_map(|entry| files(entry.unwrap().path())).collect()
}

/// The name that follows each `crate::` in the code. Comments may link to anything, so they are skipped.
fn modules_used(source: &str) -> Vec<&str> {
    let code = source.lines().filter(|line| !line.trim_start().starts_with("//"));
    let paths = code.flat_map(|line| line.split("crate::").skip(1));
    paths.map(|path| path.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap()).collect()
}

fn layer_of(module: &str) -> Option<usize> {
    LAYERS.iter().position(|layer| *layer == module)
}

#[test]
fn each_module_uses_only_the_layers_below_it() {
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("src")).unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        if module == "lib" || module.starts_with('.') {
            continue;
        }
        let own_layer = layer_of(module).unwrap_or_else(|| panic!("add `{module}` to LAYERS"));
        for file in files(path.clone()) {
            if file.extension().is_none_or(|extension| extension != "rs") {
                continue;
            }
            for used in modules_used(&fs::read_to_string(&file).unwrap()) {
                // A re-export from the crate's root is refused too, because it hides which layer it comes
                // from.
                let is_allowed = layer_of(used).is_some_and(|layer| layer <= own_layer);
                assert!(is_allowed, "{} uses `crate::{used}`, which is not below `{module}`", file.display());
            }
        }
    }
}
