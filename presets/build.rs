//! Generates the list of `factory/**/*.wavedock` that the crate includes, so that adding a file adds a
//! factory preset.

use std::fmt::Write as _;
use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=factory");
    let mut files = Vec::new();
    collect(Path::new("factory"), &mut files)?;
    files.sort();
    let mut list = String::from("&[\n");
    for file in files {
        let _ = writeln!(list, "    include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {file:?})),");
    }
    let out = PathBuf::from(env::var_os("OUT_DIR").expect("cargo sets OUT_DIR"));
    fs::write(out.join("factory.rs"), list + "]\n")
}

fn collect(folder: &Path, files: &mut Vec<PathBuf>) -> io::Result<()> {
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect(&path, files)?;
        } else if path.extension().is_some_and(|extension| extension == "wavedock") {
            files.push(path);
        }
    }
    Ok(())
}
