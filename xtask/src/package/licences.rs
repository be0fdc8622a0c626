//! The notices of all that is built into the programs, gathered from the crates' own files.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::Write;
use std::fs;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use cargo_metadata::{MetadataCommand, Package};

use crate::target::Target;
use crate::workspace::{PLUGIN, Workspace};

/// Licences that ask for no more than a notice and, for the MPL, a word on where the source is.
/// A crate under any other stops the packaging.
#[rustfmt::skip]
const PERMISSIVE: [&str; 14] = [
    "0BSD", "Apache-2.0", "BSD-1-Clause", "BSD-2-Clause", "BSD-3-Clause", "BSL-1.0", "CC0-1.0", "ISC", "MIT",
    "MIT-0", "MPL-2.0", "Unicode-3.0", "Unlicense", "Zlib",
];
const FONTS: &str = "gui/fonts/LICENSE.txt";
const INTRODUCTION: &str = "\
Wavedock's programs hold the works below. They also hold Rust's standard library, which is
copyright The Rust Project Contributors, under MIT OR Apache-2.0. The crates are unchanged, and
the source of each is on crates.io under the name and version given here.

Each licence text follows the names of the works that came with it. Where a crate came with none,
its authors are named, and the standard text of its licence applies.
";

pub fn notice(workspace: &Workspace, target: Target) -> Result<String> {
    let mut notice = format!("{INTRODUCTION}\n");
    let mut users: BTreeMap<String, Vec<String>> = BTreeMap::new();
    users.insert(fs::read_to_string(workspace.root().join(FONTS))?, vec!["The editor's fonts".to_owned()]);
    for package in linked_packages(workspace, target)? {
        let name = format!("{} {}", package.name, package.version);
        let licence = package.license.as_deref().with_context(|| format!("{name} names no licence"))?;
        ensure!(is_permissive(licence), "{name} is under {licence}, which may ask for more than a notice");

        let files = licence_files(package.manifest_path.with_file_name("").as_std_path())?;
        write!(notice, "{name}: {licence}")?;
        if files.is_empty() {
            let authors = [package.authors.join(", "), package.repository.unwrap_or_default()];
            write!(notice, " (its authors: {})", authors.join(" ").trim())?;
        }
        notice.push('\n');
        for file in files {
            let text = String::from_utf8_lossy(&fs::read(file)?).replace('\r', "");
            users.entry(text.trim_matches('\n').to_owned()).or_default().push(name.clone());
        }
    }
    let mut texts: Vec<_> = users.into_iter().map(|(text, names)| (names.join(", "), text)).collect();
    texts.sort();
    for (names, text) in texts {
        write!(notice, "\n{:=<80}\n{names}\n\n{text}\n", "")?;
    }
    Ok(notice)
}

/// `cargo tree` knows which features a build has, and `cargo metadata` where the crates are.
fn linked_packages(workspace: &Workspace, target: Target) -> Result<Vec<Package>> {
    let mut tree = workspace.cargo();
    tree.args(["tree", "--edges", "normal,no-proc-macro", "--prefix", "none", "--format", "{p}"]);
    tree.args(["--package", PLUGIN, "--package", "wavedock", "--features", "wavedock-plugin/standalone"]);
    let output = tree.args(target.cargo_options()).output()?;
    ensure!(output.status.success(), "cargo tree failed: {}", String::from_utf8_lossy(&output.stderr));
    let lines = String::from_utf8(output.stdout)?;
    let linked: BTreeSet<&str> = lines.lines().filter_map(|line| line.split(" (").next()).collect();

    let mut metadata = MetadataCommand::new();
    let mut packages =
        metadata.current_dir(workspace.root()).other_options(["--all-features".to_owned()]).exec()?.packages;
    packages.retain(|package| {
        package.source.is_some() && linked.contains(&*format!("{} v{}", package.name, package.version))
    });
    Ok(packages)
}

fn licence_files(folder: &Path) -> Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in fs::read_dir(folder)? {
        let (path, name) =
            entry.map(|entry| (entry.path(), entry.file_name().to_string_lossy().to_lowercase()))?;
        if !["licen", "unlicen", "copying", "copyright", "notice"].iter().any(|start| name.starts_with(start))
        {
            continue;
        }
        if path.is_dir() {
            files.extend(
                fs::read_dir(path)?.flatten().map(|entry| entry.path()).filter(|path| path.is_file()),
            );
        } else {
            files.push(path);
        }
    }
    files.sort();
    Ok(files)
}

/// Whether each of an SPDX expression's demands offers a permissive choice.
fn is_permissive(expression: &str) -> bool {
    expression
        .split(" AND ")
        .all(|demand| demand.split([' ', '(', ')', '/']).any(|id| PERMISSIVE.contains(&id)))
}

#[test]
fn a_choice_needs_one_permissive_licence_and_a_sum_needs_all() {
    for fine in ["MIT", "MIT/Apache-2.0", "GPL-2.0 OR MIT", "(Apache-2.0 OR MIT) AND BSD-3-Clause"] {
        assert!(is_permissive(fine), "{fine}");
    }
    for not in ["GPL-3.0-only", "EUPL-1.2", "(MIT OR Apache-2.0) AND LGPL-2.1"] {
        assert!(!is_permissive(not), "{not}");
    }
}
