//! Loads the sounds that are measured: the standard patches, the factory presets, or the user's.

use std::path::Path;

use anyhow::{Context, Result};
use wavedock_presets::{Library, Preset};

const SUPERSAW: &str = include_str!("../../../patches/supersaw.wavedock");
const EFFECTS: &str = include_str!("../../../patches/effects.toml");
const PLAIN: &str = include_str!("../../../patches/plain.wavedock");
const STANDARD: [(&str, &[&str]); 11] = [
    ("plain", &[PLAIN]),
    ("supersaw", &[SUPERSAW]),
    ("full", &[SUPERSAW, EFFECTS]),
    ("fm4", &[include_str!("../../../patches/fm4.wavedock")]),
    ("ladder", &[include_str!("../../../patches/ladder.wavedock")]),
    ("sync", &[include_str!("../../../patches/sync.wavedock")]),
    ("bend", &[include_str!("../../../patches/bend.wavedock")]),
    ("fm_stack", &[include_str!("../../../patches/fm_stack.wavedock")]),
    ("ladder_stack", &[include_str!("../../../patches/ladder_stack.wavedock")]),
    ("fm6", &[include_str!("../../../patches/fm6.wavedock")]),
    ("matrix8", &[include_str!("../../../patches/matrix8.wavedock")]),
];

/// The standard patch with this name.
pub fn standard(name: &str) -> Result<Preset> {
    let (_, text) = STANDARD.iter().find(|(known, _)| *known == name).context("no such patch")?;
    let mut preset = Preset::from_embedded(&text.concat())?;
    name.clone_into(&mut preset.info.name);
    Ok(preset)
}

/// The presets that the user named, or else these standard patches.
pub fn chosen(named: &[String], otherwise: &[&str]) -> Result<Vec<Preset>> {
    if named.is_empty() {
        return otherwise.iter().copied().map(standard).collect();
    }
    let find = |name: &String| match Path::new(name) {
        file if file.is_file() => Ok(Preset::open(file)?),
        _ => standard(name).or_else(|_| Ok(Library::open().load(name)?)),
    };
    named.iter().map(find).collect()
}

pub fn factory() -> Result<Vec<Preset>> {
    Library::factory().entries().iter().map(|entry| Ok(entry.load()?)).collect()
}

/// A copy with settings such as `voice.mode=poly env1.release=2`.
pub fn edited(preset: &Preset, settings: &str) -> Result<Preset> {
    let mut preset = preset.clone();
    preset.set_all(settings.split_whitespace().filter_map(|setting| setting.split_once('=')))?;
    Ok(preset)
}

#[test]
fn every_patch_is_a_preset() {
    for (name, _) in STANDARD {
        standard(name).expect(name);
    }
}
