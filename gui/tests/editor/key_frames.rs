//! The table editor's key frames, which decide what Morph may overwrite.

use egui::vec2;
use wavedock_presets::Preset;

use crate::harness::Harness;

const OPEN: &str = "Edit Oscillator 1 table";
const MORPH: &str = "Morph between key frames";

/// An open table editor with five silent frames, except that the first half of the third is drawn at 1.
fn with_a_drawing() -> Harness {
    let mut harness = Harness::new();
    harness.click_all(&[OPEN, "Clear", "Duplicate", "Duplicate", "Duplicate", "Duplicate", "Frame 3"]);
    let wave = harness.rect("Wave");
    harness.drag_between(wave.left_top() + vec2(1.0, 10.0), wave.center_top() + vec2(0.0, 10.0));
    harness
}

/// Each frame's level a quarter of the way through its cycle.
fn levels(harness: &Harness) -> Vec<f32> {
    let frames = harness.host().preset.table(0).to_frames().unwrap();
    frames.samples().chunks(frames.size()).map(|cycle| cycle[cycle.len() / 4]).collect()
}

/// A new editor, whose host has restored a saved preset.
fn restored(text: &str) -> Harness {
    let mut harness = Harness::new();
    harness.host_mut().preset = Preset::from_embedded(text).unwrap();
    harness.kittest.run();
    harness
}

#[test]
fn morph_keeps_a_drawing_after_the_dialog_is_reopened() {
    let mut harness = with_a_drawing();
    harness.click_all(&["Done", OPEN, MORPH]);
    assert_eq!(levels(&harness), [0.0, 0.5, 1.0, 0.5, 0.0]);
}

#[test]
fn morph_keeps_a_drawing_that_was_saved_and_loaded() {
    let mut harness = restored(&with_a_drawing().host().preset.to_text());
    harness.click_all(&[OPEN, MORPH]);
    assert_eq!(levels(&harness), [0.0, 0.5, 1.0, 0.5, 0.0]);
}

#[test]
fn undo_restores_key_frames_with_their_frames() {
    for edit in ["Delete", "Duplicate", "Key frame", "Unmark all"] {
        let mut harness = with_a_drawing();
        harness.click_all(&[edit, "Done", "Undo", OPEN, MORPH]);
        assert_eq!(levels(&harness), [0.0, 0.5, 1.0, 0.5, 0.0], "{edit}");
    }
}

#[test]
fn a_key_frame_follows_its_frame_when_another_is_deleted() {
    let mut harness = with_a_drawing();
    harness.click_all(&["Frame 2", "Delete", MORPH]);
    assert_eq!(levels(&harness), [0.0, 1.0, 0.5, 0.0]);
}

#[test]
fn morph_leaves_a_table_without_saved_key_frames_alone_until_they_are_unmarked() {
    let saved = with_a_drawing().host().preset.to_text();
    let lines: Vec<_> = saved.lines().filter(|line| !line.contains("key_frames")).collect();
    let mut harness = restored(&lines.join("\n"));
    harness.click_all(&[OPEN, MORPH]);
    assert_eq!(levels(&harness), [0.0, 0.0, 1.0, 0.0, 0.0]);
    harness.click_all(&["Frame 2", "Key frame", MORPH]);
    assert_eq!(levels(&harness), [0.0, 0.5, 1.0, 0.0, 0.0]);
    harness.click_all(&["Unmark all", MORPH]);
    assert_eq!(levels(&harness), [0.0; 5]);
}

#[test]
fn morph_leaves_a_built_in_table_alone() {
    let text = "osc1.table = 'basic'";
    let mut harness = restored(text);
    harness.click_all(&[OPEN, MORPH]);
    assert_eq!(harness.host().preset, Preset::from_embedded(text).unwrap());
}
