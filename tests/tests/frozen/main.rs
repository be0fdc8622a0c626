//! Tests that files saved by any release still load completely and sound the same. `tests/frozen/README.md`
//! describes the files, and how to add a version.

mod api;
mod choices;
#[path = "../common/mod.rs"]
mod common;
mod contents;
mod freeze;
mod levels;
mod parameters;
mod phrase;
#[path = "../common/vst3/mod.rs"]
mod vst3;

use std::fs;
use std::path::{Path, PathBuf};

use wavedock_dsp::InstructionSet;
use wavedock_presets::{FORMAT, Preset};

use common::*;
use contents::contents;
use levels::Levels;
use vst3::Vst3;

fn folder_of(version: impl ToString) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("frozen").join(version.to_string())
}

/// The folder of every format version up to the current one, which must therefore have been frozen.
fn versions() -> impl Iterator<Item = PathBuf> {
    (1..=FORMAT).map(folder_of)
}

fn text(path: &Path) -> String {
    fs::read_to_string(path).unwrap_or_else(|error| panic!("{}: {error}", path.display()))
}

/// A folder's files with this extension. There must be at least one.
fn files(folder: &Path, extension: &str) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).unwrap_or_else(|error| panic!("{}: {error}", folder.display()));
    let paths = entries.map(|entry| entry.unwrap().path());
    let found: Vec<_> = paths.filter(|path| path.extension().is_some_and(|own| own == extension)).collect();
    assert!(!found.is_empty(), "{} has no .{extension} file", folder.display());
    found
}

fn saved(extension: &str) -> impl Iterator<Item = PathBuf> {
    versions().flat_map(move |version| files(&version.join("saved"), extension))
}

/// The recorded expectation for a file. Every saved form of one sound shares it.
fn record(file: &Path, extension: &str) -> String {
    let version = file.ancestors().nth(2).unwrap();
    text(&version.join("expected").join(file.file_name().unwrap()).with_extension(extension))
}

#[track_caller]
fn assert_whole(file: &Path, preset: &Preset) {
    assert_eq!(contents(preset), record(file, "contents"), "{}", file.display());
}

#[track_caller]
fn assert_sounds_the_same(file: &Path, audio: &[Vec<f32>; 2]) {
    let difference = Levels::of(audio).difference(&Levels::parse(&record(file, "levels")));
    assert!(difference.is_inaudible(), "{}: {difference}", file.display());
}

#[test]
fn presets_open_whole_and_sound_the_same_on_every_instruction_set() {
    let written = versions().flat_map(|version| files(&version.join("written"), "wavedock"));
    for file in written.chain(saved("wavedock")) {
        let preset = Preset::open(&file).unwrap();
        assert_whole(&file, &preset);
        for set in InstructionSet::available() {
            assert_sounds_the_same(&file, &phrase::on_engine(&preset, set));
        }
    }
}

#[test]
fn clap_projects_open_whole_and_sound_the_same() {
    for file in saved("clap-state") {
        let mut host = fresh();
        let state = fs::read(&file).unwrap();
        host.restore(&state).unwrap();
        assert_project_is_whole(&file, &state[8..], &host.save().unwrap()[8..]);
        assert_sounds_the_same(&file, &phrase::on_clap(&mut host));
    }
}

#[test]
fn vst3_projects_and_exported_presets_open_whole_and_sound_the_same() {
    for file in saved("vst3-state").chain(saved("vstpreset")) {
        let bytes = fs::read(&file).unwrap();
        let state = bytes.strip_prefix(b"VST3").map_or(&bytes[..], |header| {
            assert_eq!(&header[4..36], b"57617665646F636B53796E7468303031");
            &bytes[48..u64::from_le_bytes(header[36..44].try_into().unwrap()) as usize]
        });
        let plugin = Vst3::new(parameters::VST3_CLASS);
        assert!(plugin.restore(state), "{}", file.display());
        assert_project_is_whole(&file, state, &plugin.save());
        assert_sounds_the_same(&file, &phrase::on_vst3(&plugin));
    }
}

/// Asserts that a project that was loaded and saved again has the same preset, fields and parameter values.
fn assert_project_is_whole(file: &Path, before: &[u8], after: &[u8]) {
    let [before, after] =
        [before, after].map(|json| serde_json::from_slice::<serde_json::Value>(json).unwrap());
    assert_whole(file, &Preset::from_embedded(after["fields"]["preset"].as_str().unwrap()).unwrap());
    for part in ["fields", "params"] {
        for (name, value) in before[part].as_object().unwrap().iter().filter(|(name, _)| *name != "preset") {
            assert_eq!(&after[part][name], value, "{name} of {}", file.display());
        }
    }
}

#[test]
fn songs_sound_the_same() {
    for file in versions().flat_map(|version| files(&version.join("written"), "toml")) {
        assert_sounds_the_same(&file, &phrase::song(&file));
    }
}

#[test]
fn the_measure_notices_a_small_change_of_sound_and_not_one_of_rounding() {
    let open = |name| Preset::open(folder_of(1).join("saved").join(name).with_extension("wavedock")).unwrap();
    let play = |preset: &Preset| phrase::on_engine(preset, InstructionSet::default());
    for (name, id, value) in [
        ("tables", "master.gain", "-11.4"),
        ("tables", "filter1.cutoff", "1550"),
        ("tables", "env1.release", "0.73"),
        ("tables", "osc2.pan", "-0.5"),
        ("sources", "osc2.damping", "0.35"),
        ("shapes", "lfo1.rate", "1.33"),
        ("pipes", "pipe2.amount", "0.45"),
        ("effects", "reverb.decay", "1.7"),
        ("tuning", "voice.tune", "0.05"),
    ] {
        let mut preset = open(name);
        let before = play(&preset);
        preset.set(id, value).unwrap();
        let difference = Levels::of(&play(&preset)).difference(&Levels::of(&before));
        assert!(!difference.is_inaudible(), "{id}: {difference}");

        let mut random = fastrand::Rng::with_seed(0);
        let mut roughen = |sample: &f32| sample * (1.0 + 1e-3 * (random.f32() - 0.5));
        let rough = before.each_ref().map(|channel| channel.iter().map(&mut roughen).collect());
        assert!(Levels::of(&rough).difference(&Levels::of(&before)).is_inaudible());
    }
}
