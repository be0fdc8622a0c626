//! Tests that the manual's example presets make sound, and that its links are not broken.

use std::fs;
use std::path::{Path, PathBuf};

use crate::common::{Sandbox, floats};

/// Each page's path and text.
fn pages() -> Vec<(PathBuf, String)> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("");
    let paths = fs::read_dir(root.join("docs")).unwrap().map(|item| item.unwrap().path());
    let paths =
        paths.filter(|path| path.extension().is_some_and(|end| end == "md")).chain([root.join("README.md")]);
    paths.map(|path| (path.clone(), fs::read_to_string(path).unwrap())).collect()
}

/// Every part of `text` that lies between a `start` and the next `end`.
fn between<'a>(text: &'a str, start: &'a str, end: &'a str) -> impl Iterator<Item = &'a str> {
    text.split(start).skip(1).filter_map(move |rest| Some(rest.split_once(end)?.0))
}

#[test]
fn every_preset_in_it_sounds() {
    let sandbox = Sandbox::new();
    let mut count = 0;
    for (path, page) in
        pages().iter().filter(|(path, _)| !path.ends_with("songs.md") && !path.ends_with("embedded.md"))
    {
        for example in between(page, "```toml\n", "```") {
            sandbox.write("example.wavedock", example);
            let audio =
                floats(&sandbox.output("render --notes C3 -p example.wavedock --seconds 0.2 --bits 32 -o -"));
            assert!(audio.iter().any(|sample| sample.abs() > 1e-3), "{}:\n{example}", path.display());
            count += 1;
        }
    }
    assert!(count > 10);
}

#[test]
fn every_link_leads_to_a_file_and_a_heading() {
    let anchor = |heading: &str| {
        let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
        words.replace(|letter: char| !letter.is_alphanumeric() && !"-_".contains(letter), "")
    };
    let mut broken = Vec::new();
    for (path, page) in pages() {
        for link in between(&page, "](", ")").filter(|link| !link.contains("://")) {
            let (file, wanted) = link.split_once('#').unwrap_or((link, ""));
            let target = if file.is_empty() { path.clone() } else { path.with_file_name(file) };
            let has_heading =
                |text: String| text.lines().any(|line| line.starts_with('#') && anchor(line) == wanted);
            if !target.exists() || !(wanted.is_empty() || fs::read_to_string(target).is_ok_and(has_heading)) {
                broken.push(format!("{}: {link}", path.display()));
            }
        }
    }
    assert_eq!(broken, [""; 0]);
}
