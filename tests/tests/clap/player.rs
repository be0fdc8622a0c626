//! The player's settings, which belong to the instance rather than to the sound.

use clack_extensions::state_context::{PluginStateContext, StateContextType};
use serde_json::json;
use wavedock_tests::Host;

use crate::common::*;

const PLAYERS: &str = "voice.mpe=on voice.mpe_bend_range=24 tuning.reference=432";

/// MPE, its bend range and the tuning reference.
fn settings(host: &mut Host) -> [f32; 3] {
    let preset = saved_preset(host);
    [preset.get(param("voice.mpe")), preset.get(param("voice.mpe_bend_range")), preset.tuning().reference()]
}

/// The level of A4 on the left and the right, after these controllers.
fn levels(host: &mut Host, controllers: &[(u8, u8)]) -> [f64; 2] {
    host.reset().unwrap();
    let mut messages: Vec<_> =
        controllers.iter().map(|&(number, value)| (0, midi(&[0xB0, number, value]))).collect();
    messages.push((0, midi(&[0x90, 69, 127])));
    let take = host.play(&messages, SECOND / 4).unwrap();
    [level(&take.left, 440.0), level(&take.right, 440.0)]
}

#[test]
fn an_exported_preset_sets_only_those_that_it_mentions() {
    let mut host = playing(&sine_with(PLAYERS));
    host.load(&sine_with("")).unwrap();
    assert_eq!(settings(&mut host), [1.0, 24.0, 432.0]);
    host.load(&sine_with("voice.mpe=off tuning.reference=440")).unwrap();
    assert_eq!(settings(&mut host), [0.0, 24.0, 440.0]);
}

#[test]
fn a_project_replaces_them_but_the_same_state_as_a_hosts_preset_does_not() {
    let state = playing(&sine_with("osc1.tune=3")).save().unwrap();
    let mut host = playing(&sine_with(PLAYERS));
    let extension: PluginStateContext = host.extension().unwrap();
    extension.load(&host.handle(), &mut &state[..], StateContextType::ForPreset).unwrap();
    assert_eq!(saved_preset(&mut host).get(param("osc1.tune")), 3.0);
    assert_eq!(settings(&mut host), [1.0, 24.0, 432.0]);
    host.restore(&state).unwrap();
    assert_eq!(host.save().unwrap(), state);
}

#[test]
fn a_new_instance_obeys_volume_and_pan_and_a_released_project_does_not() {
    let mut host = playing(&sine_with(""));
    let [untouched, _] = levels(&mut host, &[]);
    assert_eq!(levels(&mut host, &[(7, 100), (10, 64)]), [untouched; 2]);
    let [left, right] = levels(&mut host, &[(7, 50), (10, 0)]);
    assert_near(left / untouched, 0.25 * 2_f64.sqrt(), 1e-3);
    assert_eq!(right, 0.0);
    let obeying = host.save().unwrap();

    let released = json!({ "params": {}, "fields": { "preset": sine_with("").to_text(), "midi_learn": "" } });
    host.restore_json(released.to_string().as_bytes()).unwrap();
    // Neither another preset nor saving and reopening turns it on.
    host.load(&sine_with("")).unwrap();
    let mut reopened = fresh();
    reopened.restore(&host.save().unwrap()).unwrap();
    assert_eq!(levels(&mut reopened, &[(7, 50), (10, 0)]), [untouched; 2]);
    reopened.restore(&obeying).unwrap();
    assert_eq!(levels(&mut reopened, &[(7, 0)]), [0.0; 2]);
}
