//! Freezes a format version: generates its `saved/` and `expected/` folders from its `written/` folder.

use std::fs;
use std::path::Path;

use serde_json::json;
use wavedock_dsp::InstructionSet;
use wavedock_presets::{FORMAT, Preset, host};
use wavedock_tests::Message::Value;

use crate::common::*;
use crate::contents::contents;
use crate::levels::Levels;
use crate::vst3::Vst3;
use crate::{choices, files, folder_of, parameters, phrase};

#[test]
#[ignore = "writes the current version's files, once"]
fn freeze() {
    freeze_into(&folder_of(FORMAT)).unwrap();
}

#[test]
fn a_version_cannot_be_frozen_twice() {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join("expected")).unwrap();
    assert!(freeze_into(folder.path()).is_err_and(|error| error.contains("already frozen")));
}

fn freeze_into(version: &Path) -> Result<(), String> {
    let [written, saved, expected] = ["written", "saved", "expected"].map(|name| version.join(name));
    if saved.exists() || expected.exists() {
        return Err(format!("{} is already frozen: see tests/frozen/README.md", version.display()));
    }
    let mut made = vec![
        (expected.join("parameters.txt"), parameters::listing().into_bytes()),
        (expected.join("choices.txt"), choices::listing().into_bytes()),
    ];
    let mut add = |folder: &Path, source: &Path, extension: &str, bytes: Vec<u8>| {
        made.push((folder.join(source.file_name().unwrap()).with_extension(extension), bytes))
    };
    for song in files(&written, "toml") {
        add(&expected, &song, "levels", Levels::of(&phrase::song(&song)).to_string().into());
    }
    let mut presets: Vec<_> =
        files(&written, "wavedock").into_iter().map(|file| (Preset::open(&file).unwrap(), file)).collect();
    for (preset, file) in &presets {
        add(&saved, file, "wavedock", preset.to_text().into());
        add(&saved, file, "vstpreset", host::vstpreset(preset));
    }

    let mut clap = fresh();
    let vst3 = Vst3::new(parameters::VST3_CLASS);
    let project = written.join("project");
    let preset = Preset::open(written.join("sources.wavedock")).unwrap().to_text();
    let learned = "20=osc1.pan 21=filter1.type";
    let fields =
        json!({ "preset": preset, "midi_learn": learned, "editor_size": "1300x800", "editor_zoom": "1.25" });
    clap.restore_json(json!({ "params": {}, "fields": fields }).to_string().as_bytes()).unwrap();
    let moves = [("osc1.level", 0.61), ("env1.attack", 0.37), ("osc5.unison", 2.0), ("delay.on", 1.0)];
    clap.flush(&moves.map(|(id, position)| Value(param(id), position))).unwrap();
    let state = clap.save().unwrap();
    assert!(vst3.restore(&state[8..]));
    add(&saved, &project, "clap-state", state);
    add(&saved, &project, "vst3-state", vst3.save());
    presets.push((saved_preset(&mut clap), project));

    for (preset, file) in &presets {
        let levels = Levels::of(&phrase::on_engine(preset, InstructionSet::default()));
        add(&expected, file, "contents", contents(preset).into());
        add(&expected, file, "levels", levels.to_string().into());
    }
    for folder in [saved, expected] {
        fs::create_dir(folder).map_err(|error| error.to_string())?;
    }
    for (path, bytes) in made {
        fs::write(path, bytes).map_err(|error| error.to_string())?;
    }
    Ok(())
}
