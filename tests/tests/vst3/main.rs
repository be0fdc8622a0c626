//! The built VST3, where it is not the same code as the CLAP.

#[path = "../common/mod.rs"]
mod common;
mod controllers;
mod expressions;
#[path = "../common/vst3/mod.rs"]
mod host;
mod view;

use std::thread;

use serde_json::json;
use vst3::Steinberg::Vst::RestartFlags_::kParamValuesChanged;
use wavedock_presets::host::{VST3_CLASS_ID, state};
use wavedock_tests::clap_id;

use common::*;
use host::Vst3;
use host::lists::key;

fn active(state: &[u8]) -> Vst3 {
    let plugin = Vst3::new(VST3_CLASS_ID);
    assert!(plugin.restore(state));
    plugin.activate();
    plugin
}

/// The left channel, once whatever was last sent has settled.
fn settled(plugin: &Vst3) -> Vec<f32> {
    plugin.play(&[], &[], SECOND / 4);
    let [left, _] = plugin.play(&[], &[], SECOND).audio;
    left
}

/// Asserts that a full-level sine sounds at this pitch, as a MIDI note, to within about two cents.
#[track_caller]
fn assert_sounds(plugin: &Vst3, pitch: f64) {
    let audio = settled(plugin);
    let found = level(&audio, 440.0 * ((pitch - 69.0) / 12.0).exp2());
    assert!(found > 0.1 && found > 0.85 * f64::from(peak(&audio)), "note {pitch} has a level of {found}");
}

#[test]
fn the_tail_is_known_before_the_first_block() {
    let plugin = active(&state(&sine_with("reverb.on=true reverb.decay=3")));
    assert!((3 * RATE..20 * RATE).contains(&plugin.tail()), "{}", plugin.tail());
}

#[test]
fn the_host_is_told_to_read_the_values_of_a_state_that_it_loaded() {
    let plugin = active(&state(&sine_with("osc1.level=0.5")));
    assert_eq!(*plugin.handler.restarts.lock().unwrap(), [kParamValuesChanged]);
    assert_eq!(*plugin.handler.gestures.lock().unwrap(), [0_u32; 0]);
    assert_eq!(plugin.parameters()[&clap_id(param("osc1.level")).get()].1, 0.5);
}

#[test]
fn a_state_that_the_host_calls_a_preset_leaves_the_players_settings() {
    let saved = active(&state(&sine_with(""))).save();
    for (state_type, mpe) in [(Some("Default"), 1.0), (Some("Project"), 0.0), (None, 0.0)] {
        let plugin = active(&state(&sine_with("voice.mpe=on")));
        assert!(plugin.restore_as(&saved, state_type));
        assert_eq!(plugin.parameters()[&clap_id(param("voice.mpe")).get()].1, mpe, "{state_type:?}");
    }
}

#[test]
fn automation_lands_on_its_sample_however_many_points_a_block_has() {
    let (knob, moment) = (clap_id(param("osc1.level")).get(), 5_003);
    let play =
        |points: &[_]| active(&state(&sine_with(""))).process(&[key(0, 45, 1.0)], points, 30_000).audio;
    let (steady, moved) = (play(&[]), play(&[(knob, moment, 0.0)]));
    assert!(
        moved[0][..moment] == steady[0][..moment]
            && moved[0][moment..moment + 64] != steady[0][moment..moment + 64]
    );
    assert!(peak(&moved[0][25_000..]) < 1e-4);

    // A point on every sample is more than are sorted in one pass. Played in short blocks, they are not.
    let points: Vec<_> = (0..30_000).map(|frame| (knob, frame, 1.0 - frame as f64 / 30_000.0)).collect();
    let plugin = active(&state(&sine_with("")));
    let in_short_blocks = points.chunks(500).enumerate().flat_map(|(index, points)| {
        let points: Vec<_> = points.iter().map(|&(id, frame, value)| (id, frame % 500, value)).collect();
        let keys = if index == 0 { vec![key(0, 45, 1.0)] } else { Vec::new() };
        let [left, _] = plugin.process(&keys, &points, 500).audio;
        left
    });
    assert!(in_short_blocks.collect::<Vec<_>>() == play(&points)[0]);
}

#[test]
fn a_pedal_that_comes_up_in_a_block_without_frames_lets_go() {
    let plugin = active(&state(&sine_with("")));
    let pedal = plugin.controller(64);
    let held = plugin.play(&[(0, 60, 1.0), (9, 60, 0.0)], &[(pedal, 1.0)], SECOND);
    assert!(peak(&held.audio[0][SECOND / 2..]) > 0.01);
    plugin.play(&[], &[(pedal, 0.0)], 0);
    assert_eq!(peak(&plugin.play(&[], &[], SECOND).audio[0][SECOND / 2..]), 0.0);
}

#[test]
fn the_host_hears_of_what_a_learned_controller_moves() {
    let fields = json!({ "preset": "format = 1", "midi_learn": "20=osc1.pan" });
    let plugin = active(json!({ "params": {}, "fields": fields }).to_string().as_bytes());
    let block = plugin.play(&[], &[(plugin.controller(20), 1.0)], 64);
    assert_eq!(block.moved, Some((clap_id(param("osc1.pan")).get(), 1.0)));
}

#[test]
fn a_state_that_is_refused_is_reported_and_changes_nothing() {
    let plugin = active(&state(&sine_with("osc1.tune=3")));
    let (saved, newer) = (plugin.save(), json!({ "params": {}, "fields": { "preset": "format = 999" } }));
    for state in [b"", &saved[..saved.len() / 2], newer.to_string().as_bytes()] {
        assert!(!plugin.restore(state) && plugin.save() == saved);
    }
}

#[test]
fn instances_can_be_removed_straight_after_automation() {
    for round in 0..100 {
        let plugin = active(&state(&sine_with("")));
        let values: Vec<_> =
            automatable().map(|param| (clap_id(param).get(), f64::from(round % 2))).collect();
        let block = thread::scope(|scope| scope.spawn(|| plugin.play(&[(0, 60, 1.0)], &values, 16)).join());
        assert!(block.unwrap().audio.iter().flatten().all(|sample| sample.is_finite()));
    }
}
