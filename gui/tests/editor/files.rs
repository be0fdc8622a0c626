//! Importing files, from the dialog and by dropping them.

use std::f32::consts::TAU;
use std::path::PathBuf;

use egui::{Key, pos2};
use egui_kittest::kittest::Queryable;
use wavedock_presets::{Frames, Preset};

use crate::harness::Harness;

/// A table of two frames, each a sine of 256 samples.
fn two_sines() -> Frames {
    Frames::new((0..512).map(|index| (TAU * index as f32 / 256.0).sin()).collect(), 256, false).unwrap()
}

/// Writes a file in the test's temporary folder, and returns its path.
fn write_file(harness: &Harness, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let path = harness.folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path
}

#[test]
fn a_table_is_imported_and_a_broken_file_changes_nothing() {
    let mut harness = Harness::new();
    write_file(&harness, "Two Sines.WAV", two_sines().to_wav());
    write_file(&harness, "broken.wav", "no audio");
    harness.click("Import Oscillator 1 table");
    harness.type_text(&harness.folder.path().display().to_string(), Key::Enter);
    harness.click("broken.wav");
    assert!(harness.kittest.query_all_by_label_contains("broken.wav").count() > 1);
    assert!(harness.host().preset == Preset::default());
    harness.click("Two Sines.WAV");
    assert_eq!(harness.host().preset.table(0).name(), "Two Sines");
    assert!(harness.host().preset.table(0).to_frames().unwrap() == two_sines() && !harness.shows("Path"));
}

#[test]
fn a_step_imports_a_file_with_a_typed_frame_size() {
    let mut harness = Harness::new();
    let path = write_file(&harness, "sines.wav", two_sines().to_wav());
    harness.pick("Oscillator 1 Source", "Sequence");
    harness.click("Edit Oscillator 1 steps");
    harness.pick("Step 2 Table", "A file…");
    harness.click("Samples to a frame");
    harness.type_text("128", Key::Enter);
    harness.drop_file(&path, pos2(600.0, 400.0));
    let frames = harness.host().preset.sequence(0)[1].table.as_ref().unwrap().to_frames().unwrap();
    assert!((frames.count(), frames.size()) == (4, 128) && harness.shows("Add a step"));
}

#[test]
fn audio_dropped_on_an_oscillator_is_a_table_on_its_left_and_a_sample_on_its_right() {
    let mut harness = Harness::new();
    let path = write_file(&harness, "sines.wav", two_sines().to_wav());
    harness.click("+ Oscillator");
    let [left, right] =
        ["Oscillator 2 Table", "Oscillator 1 Phase"].map(|label| harness.rect(label).center());
    harness.click("Effects");
    harness.drop_file(&path, left);
    assert_eq!([0, 1].map(|osc| harness.host().preset.table(osc).name().to_owned()), ["saw", "sines"]);
    let before = harness.host().preset.clone();
    harness.drop_file(&path, right);
    assert!(harness.text("osc1.source") == "sample" && harness.host().preset.sample(0).is_some());

    harness.click("Oscillator 1 sample root");
    harness.type_text("a3", Key::Enter);
    assert_eq!(harness.host().preset.sample(0).unwrap().root(), 57.0);
    harness.pick("Oscillator 1 sample menu", "Remove the sample");
    assert!(harness.host().preset.sample(0).is_none());
    for _ in 0..3 {
        harness.click("Undo");
    }
    assert!(harness.host().preset == before);
}

#[test]
fn a_preset_is_dropped_anywhere_and_an_unusable_file_shows_an_error() {
    let mut harness = Harness::new();
    let sidebar = pos2(80.0, 300.0);
    let [preset, broken] = [("Mine.wavedock", "osc1.unison = 3"), ("a.wav", "no audio")]
        .map(|(name, text)| write_file(&harness, name, text));
    harness.drop_file(&broken, sidebar);
    assert!(harness.shows_text("on an oscillator"));
    harness.drop_file(&broken, harness.rect("Oscillator 1 Table").center());
    assert!(harness.shows_text("a.wav") && harness.host().preset == Preset::default());
    harness.drop_file(&preset, sidebar);
    assert!(harness.value("osc1.unison") == 3.0 && !harness.shows_text("a.wav"));
}

#[test]
fn a_scale_is_imported_and_removed() {
    let mut harness = Harness::new();
    let path = write_file(&harness, "halves.scl", "Two to the octave\n2\n600.0\n2/1\n");
    harness.click_all(&["Global", "Scale"]);
    harness.type_text(path.to_str().unwrap(), Key::Enter);
    assert_eq!(harness.host().preset.tuning().scale.as_ref().unwrap().cents(), [600.0, 1200.0]);
    harness.click("Remove Scale");
    assert!(harness.host().preset == Preset::default());
}
