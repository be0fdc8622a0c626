//! Importing files, from the dialog and by dropping them.

use std::f32::consts::TAU;
use std::path::PathBuf;

use egui::{Key, pos2};
use egui_kittest::kittest::Queryable;
use wavedock_presets::{Frames, Preset};

use crate::bench::Bench;

fn two_sines() -> Frames {
    Frames::new((0..512).map(|index| (TAU * index as f32 / 256.0).sin()).collect(), 256, false).unwrap()
}

fn file(bench: &Bench, name: &str, contents: impl AsRef<[u8]>) -> PathBuf {
    let path = bench.folder.path().join(name);
    std::fs::write(&path, contents).unwrap();
    path
}

#[test]
fn a_table_is_imported_and_a_broken_file_changes_nothing() {
    let mut bench = Bench::new();
    file(&bench, "Two Sines.WAV", two_sines().to_wav());
    file(&bench, "broken.wav", "no audio");
    bench.click("Import Oscillator 1 table");
    bench.write(&bench.folder.path().display().to_string(), Key::Enter);
    bench.click("broken.wav");
    assert!(bench.screen.query_all_by_label_contains("broken.wav").count() > 1);
    assert!(bench.host().preset == Preset::default());
    bench.click("Two Sines.WAV");
    assert_eq!(bench.host().preset.table(0).name(), "Two Sines");
    assert!(bench.host().preset.table(0).to_frames().unwrap() == two_sines() && !bench.shows("Path"));
}

#[test]
fn a_step_takes_a_file_at_a_frame_size_of_the_users() {
    let mut bench = Bench::new();
    let path = file(&bench, "sines.wav", two_sines().to_wav());
    bench.pick("Oscillator 1 Source", "Sequence");
    bench.click("Edit Oscillator 1 steps");
    bench.pick("Step 2 Table", "A file…");
    bench.click("Samples to a frame");
    bench.write("128", Key::Enter);
    bench.drop_file(&path, pos2(600.0, 400.0));
    let frames = bench.host().preset.sequence(0)[1].table.as_ref().unwrap().to_frames().unwrap();
    assert!((frames.count(), frames.size()) == (4, 128) && bench.shows("Add a step"));
}

#[test]
fn audio_dropped_on_an_oscillator_is_a_table_on_its_left_and_a_sample_on_its_right() {
    let mut bench = Bench::new();
    let path = file(&bench, "sines.wav", two_sines().to_wav());
    bench.click("+ Oscillator");
    let [left, right] = ["Oscillator 2 Table", "Oscillator 1 Phase"].map(|label| bench.place(label).center());
    bench.click("Effects");
    bench.drop_file(&path, left);
    assert_eq!([0, 1].map(|osc| bench.host().preset.table(osc).name().to_owned()), ["saw", "sines"]);
    let before = bench.host().preset.clone();
    bench.drop_file(&path, right);
    assert!(bench.text("osc1.source") == "sample" && bench.host().preset.sample(0).is_some());

    bench.click("Oscillator 1 sample root");
    bench.write("a3", Key::Enter);
    assert_eq!(bench.host().preset.sample(0).unwrap().root(), 57.0);
    bench.pick("Oscillator 1 sample menu", "Remove the sample");
    assert!(bench.host().preset.sample(0).is_none());
    (0..3).for_each(|_| bench.click("Undo"));
    assert!(bench.host().preset == before);
}

#[test]
fn a_preset_is_dropped_anywhere_and_what_cannot_be_used_says_why() {
    let (mut bench, corner) = (Bench::new(), pos2(80.0, 300.0));
    let [preset, broken] = [("Mine.wavedock", "osc1.unison = 3"), ("a.wav", "no audio")]
        .map(|(name, text)| file(&bench, name, text));
    bench.drop_file(&broken, corner);
    assert!(bench.says("on an oscillator"));
    bench.drop_file(&broken, bench.place("Oscillator 1 Table").center());
    assert!(bench.says("a.wav") && bench.host().preset == Preset::default());
    bench.drop_file(&preset, corner);
    assert!(bench.value("osc1.unison") == 3.0 && !bench.says("a.wav"));
}

#[test]
fn a_scale_is_imported_and_removed() {
    let mut bench = Bench::new();
    let path = file(&bench, "halves.scl", "Two to the octave\n2\n600.0\n2/1\n");
    ["Global", "Scale"].into_iter().for_each(|label| bench.click(label));
    bench.write(path.to_str().unwrap(), Key::Enter);
    assert_eq!(bench.host().preset.tuning().scale.as_ref().unwrap().cents(), [600.0, 1200.0]);
    bench.click("Remove Scale");
    assert!(bench.host().preset == Preset::default());
}
