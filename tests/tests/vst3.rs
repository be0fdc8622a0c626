//! The built VST3, where it is not the same code as the CLAP.

mod common;
#[path = "common/vst3.rs"]
mod host;

use std::thread;

use serde_json::json;
use wavedock_presets::host::{VST3_CLASS_ID, state};
use wavedock_tests::clap_id;

use common::*;
use host::Vst3;

fn active(state: &[u8]) -> Vst3 {
    let plugin = Vst3::new(VST3_CLASS_ID);
    assert!(plugin.restore(state));
    plugin.activate();
    plugin
}

#[test]
fn the_tail_is_known_before_the_first_block() {
    let plugin = active(&state(&sine_with("reverb.on=true reverb.decay=3")));
    assert!((3 * RATE..20 * RATE).contains(&plugin.tail()), "{}", plugin.tail());
}

/// A host may send back whatever it finds away from its default.
#[test]
fn the_parameters_that_stand_for_controllers_are_at_rest() {
    let plugin = active(&state(&sine_with("")));
    let parameters = plugin.parameters();
    assert!(parameters.values().all(|[default, value]| default == value));
    let [pedal, wheel] = [64, 129].map(|number| parameters[&plugin.controller(number)][1]);
    assert_eq!([pedal, wheel], [0.0, 0.5]);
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

/// Automation from another thread queues work for nice-plug's worker, which does not survive the removal.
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
