//! A table's key frames: how they are saved, and that they do not affect its sound.

use std::sync::Arc;

use wavedock_presets::{Frames, Preset, Table};

use crate::common::assert_fails;

/// A table of four frames, with these key frames.
fn table(keys: &[usize]) -> Table {
    let frames = Frames::new(vec![0.5, -0.5, 0.25, -0.25, 1.0, -1.0, 0.75, -0.75], 2, false).unwrap();
    Table::Frames { name: "Drawn".to_owned(), frames: frames.with_key_frames(|frame| keys.contains(&frame)) }
}

fn preset(tables: &[&[usize]]) -> Preset {
    let mut preset = Preset::default();
    for (osc, keys) in tables.iter().enumerate() {
        preset.set_table(osc, table(keys));
    }
    preset
}

fn key_frames(preset: &Preset, osc: usize) -> Vec<usize> {
    let frames = preset.table(osc).to_frames().unwrap();
    (0..frames.count()).filter(|&frame| frames.is_key_frame(frame)).collect()
}

#[test]
fn tables_with_the_same_samples_each_keep_their_own_key_frames() {
    let tables: [&[usize]; 4] = [&[0, 2], &[], &[0, 1, 2, 3], &[1]];
    let loaded = Preset::from_embedded(&preset(&tables).to_text()).unwrap();
    for (osc, keys) in tables.into_iter().enumerate() {
        assert_eq!(key_frames(&loaded, osc), keys);
    }
}

/// The first release refuses unknown keys everywhere but in `[embedded]`, so key frames may add nothing else.
#[test]
fn key_frames_add_only_one_entry_to_the_embedded_section() {
    let unmarked = preset(&[&[0, 1, 2, 3]]).to_text();
    let expected = unmarked.replace("[embedded]\n", "[embedded]\naudio1_key_frames = [1, 3]\n");
    assert_eq!(preset(&[&[0, 2]]).to_text(), expected);
    assert!(expected.starts_with("format = 1\n") && !unmarked.contains("key_frames"));
    assert_eq!(key_frames(&Preset::from_embedded(&unmarked).unwrap(), 0), [0, 1, 2, 3]);
}

#[test]
fn a_key_frame_that_the_table_lacks_is_refused() {
    let text = preset(&[&[0, 2]]).to_text();
    for list in ["[1, 5]", "[0]", "[1.5]"] {
        let damaged = text.replace("[1, 3]", list);
        assert_fails(Preset::from_embedded(&damaged), "key frames: expected a whole number from 1 to 4");
    }
}

#[test]
fn only_a_new_frame_size_resets_the_key_frames() {
    let mut preset = preset(&[&[0]]);
    preset.set("osc1.frame_size", "2").unwrap();
    assert_eq!(key_frames(&preset, 0), [0]);
    preset.set("osc1.frame_size", "4").unwrap();
    assert_eq!(key_frames(&preset, 0), [0, 1]);
}

#[test]
fn marking_a_key_frame_does_not_build_the_table_again() {
    assert!(Arc::ptr_eq(&table(&[0]).bake(), &table(&[0, 2]).bake()));
}
