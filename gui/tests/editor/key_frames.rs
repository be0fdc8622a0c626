//! The table editor's key frames, which decide what Morph may overwrite.

use egui::vec2;
use wavedock_presets::Preset;

use crate::bench::Bench;

const OPEN: &str = "Edit Oscillator 1 table";
const MORPH: &str = "Morph between key frames";

fn click_all(bench: &mut Bench, labels: &[&str]) {
    for label in labels {
        bench.click(label);
    }
}

/// An open table editor with five silent frames, except that the first half of the third is drawn at 1.
fn with_a_drawing() -> Bench {
    let mut bench = Bench::new();
    click_all(&mut bench, &[OPEN, "Clear", "Duplicate", "Duplicate", "Duplicate", "Duplicate", "Frame 3"]);
    let wave = bench.place("Wave");
    bench.sweep(wave.left_top() + vec2(1.0, 10.0), wave.center_top() + vec2(0.0, 10.0));
    bench
}

/// Each frame's level a quarter of the way through its cycle.
fn levels(bench: &Bench) -> Vec<f32> {
    let frames = bench.host().preset.table(0).to_frames().unwrap();
    frames.samples().chunks(frames.size()).map(|cycle| cycle[cycle.len() / 4]).collect()
}

/// A new editor, whose host has restored a saved preset.
fn restored(text: &str) -> Bench {
    let mut bench = Bench::new();
    bench.host_mut().preset = Preset::from_embedded(text).unwrap();
    bench.screen.run();
    bench
}

#[test]
fn morph_keeps_a_drawing_after_the_dialog_is_reopened() {
    let mut bench = with_a_drawing();
    click_all(&mut bench, &["Done", OPEN, MORPH]);
    assert_eq!(levels(&bench), [0.0, 0.5, 1.0, 0.5, 0.0]);
}

#[test]
fn morph_keeps_a_drawing_that_was_saved_and_loaded() {
    let mut bench = restored(&with_a_drawing().host().preset.to_text());
    click_all(&mut bench, &[OPEN, MORPH]);
    assert_eq!(levels(&bench), [0.0, 0.5, 1.0, 0.5, 0.0]);
}

#[test]
fn undo_restores_key_frames_with_their_frames() {
    for edit in ["Delete", "Duplicate", "Key frame", "Unmark all"] {
        let mut bench = with_a_drawing();
        click_all(&mut bench, &[edit, "Done", "Undo", OPEN, MORPH]);
        assert_eq!(levels(&bench), [0.0, 0.5, 1.0, 0.5, 0.0], "{edit}");
    }
}

#[test]
fn a_key_frame_follows_its_frame_when_another_is_deleted() {
    let mut bench = with_a_drawing();
    click_all(&mut bench, &["Frame 2", "Delete", MORPH]);
    assert_eq!(levels(&bench), [0.0, 1.0, 0.5, 0.0]);
}

#[test]
fn morph_leaves_a_table_without_saved_key_frames_alone_until_they_are_unmarked() {
    let saved = with_a_drawing().host().preset.to_text();
    let lines: Vec<_> = saved.lines().filter(|line| !line.contains("key_frames")).collect();
    let mut bench = restored(&lines.join("\n"));
    click_all(&mut bench, &[OPEN, MORPH]);
    assert_eq!(levels(&bench), [0.0, 0.0, 1.0, 0.0, 0.0]);
    click_all(&mut bench, &["Frame 2", "Key frame", MORPH]);
    assert_eq!(levels(&bench), [0.0, 0.5, 1.0, 0.0, 0.0]);
    click_all(&mut bench, &["Unmark all", MORPH]);
    assert_eq!(levels(&bench), [0.0; 5]);
}

#[test]
fn morph_leaves_a_built_in_table_alone() {
    let text = "osc1.table = 'basic'";
    let mut bench = restored(text);
    click_all(&mut bench, &[OPEN, MORPH]);
    assert_eq!(bench.host().preset, Preset::from_embedded(text).unwrap());
}
