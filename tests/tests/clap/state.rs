//! Saving and restoring a project.

use serde_json::json;
use wavedock_dsp::Param;
use wavedock_presets::{Library, Preset};
use wavedock_tests::Message::{Off, On, Value};
use wavedock_tests::{Edit, Host, clap_id};

use crate::common::*;
use crate::{a4, pitch, settled};

fn phrase(host: &mut Host) -> Vec<f32> {
    host.play(&[(0, On(1, 57)), (100, On(2, 64)), (4000, Off(1))], 6000).unwrap().left
}

fn restore_fields(host: &mut Host, fields: &serde_json::Value) -> bool {
    let state = json!({ "version": "", "params": { "master.gain": { "f32": 0.0 } }, "fields": fields });
    host.restore_json(state.to_string().as_bytes()).is_ok()
}

#[test]
fn every_factory_preset_is_saved_as_it_was_loaded() {
    let mut host = Host::open(&library()).unwrap();
    for entry in Library::factory().entries() {
        let preset = entry.load().unwrap();
        host.load(&preset).unwrap();
        assert!(saved_preset(&mut host) == preset, "{}", preset.info.name);
    }
}

#[test]
fn a_project_whose_every_knob_the_host_has_set_saves_again_byte_for_byte() {
    let (mut original, mut restored) = (fresh(), fresh());
    let place = |knob: Param| (knob.index() as f64 * 0.618_033_988_7).fract();
    let moves: Vec<_> =
        Param::all().filter(|param| param.has_dock()).map(|knob| (0, Value(knob, place(knob)))).collect();
    original.play(&moves, 1).unwrap();
    let state = original.save().unwrap();
    restored.restore(&state).unwrap();
    assert!(restored.save().unwrap() == state);
}

#[test]
fn the_first_block_after_a_restore_is_already_right() {
    let mut original = playing(&sine_with(
        "osc1.table=basic osc1.position=0.7 osc1.unison=3 filter1.type=lp24 lfo1.rate=9 mod1.from=lfo1 \
         mod1.to=filter1.cutoff mod1.depth=12 delay.on=true delay.time=0.02",
    ));
    original.play(&[(0, Value(param("filter1.cutoff"), 0.61))], 1).unwrap();
    let state = original.save().unwrap();
    original.activate(RATE, 256).unwrap();
    let expected = phrase(&mut original);
    assert!(peak(&expected[..256]) > 0.0 && expected != phrase(&mut fresh()));

    let mut before_activation = Host::open(&library()).unwrap();
    before_activation.restore(&state).unwrap();
    before_activation.activate(RATE, 256).unwrap();
    assert!(phrase(&mut before_activation) == expected);

    let mut while_processing = fresh();
    while_processing.play(&[], 256).unwrap();
    while_processing.restore(&state).unwrap();
    assert!(phrase(&mut while_processing) == expected);

    let mut before_a_bounce = fresh();
    phrase(&mut before_a_bounce);
    before_a_bounce.restore(&state).unwrap();
    before_a_bounce.reset().unwrap();
    assert!(phrase(&mut before_a_bounce) == expected);
    assert_eq!(before_a_bounce.save().unwrap(), state);
}

#[test]
fn a_note_played_with_a_restore_sounds_the_new_preset() {
    let mut host = playing(&sine_with(""));
    settled(&mut host, [On(1, 60), Off(1), On(2, 62)]);
    host.load(&sine_with("osc1.tune=7")).unwrap();
    assert_near(pitch(&settled(&mut host, [Off(2), On(3, 69)])), a4(7.0), 0.01);
}

#[test]
fn damaged_or_newer_state_changes_nothing() {
    let preset = sine_with("osc1.tune=5");
    let (expected, mut host) = (phrase(&mut playing(&preset)), playing(&preset));
    let (state, good) = (host.save().unwrap(), sine_with("osc1.level=0.1").to_text());
    for fields in [
        json!({}),
        json!({ "preset": "format = 999\n[osc1]\nlevel = 0.1" }),
        json!({ "preset": format!("{good}\n[filter1]\ncutof = 1"), "editor_size": "1300x800" }),
        json!({ "preset": good.replace("\"sine\"", "\"../table.wav\""), "midi_learn": "1=osc1.pan" }),
        json!({ "preset": good, "midi_learn": "1=osc1.pan 2=osc99.level" }),
    ] {
        assert!(!restore_fields(&mut host, &fields), "{fields}");
        assert_eq!(host.save().unwrap(), state, "{fields}");
    }
    for length in [0, 5, 8, state.len() / 2, state.len() - 1] {
        assert!(host.restore(&state[..length]).is_err());
    }
    assert!(host.restore(&[&u64::MAX.to_le_bytes(), &state[8..]].concat()).is_err());
    assert!(phrase(&mut host) == expected);
}

#[test]
fn a_project_from_a_newer_version_keeps_its_sound_until_that_is_replaced() {
    let (mut host, newer) = (fresh(), json!({ "preset": "format = 999", "novelty": "kept" }));
    assert!(!restore_fields(&mut host, &newer));
    assert_eq!(saved_fields(&mut host), newer);
    host.play(&[(0, Value(param("osc1.level"), 0.5))], 1).unwrap();
    assert_eq!(saved_preset(&mut host).get(param("osc1.level")), 0.5);
    host.load(&Preset::default()).unwrap();
    assert!(saved_preset(&mut host) == Preset::default());
}

#[test]
fn learned_controllers_are_restored_obeyed_and_outlive_a_preset() {
    let (mut host, bindings) = (fresh(), "20=osc1.tune 21=voice.mode");
    restore_fields(
        &mut host,
        &json!({ "preset": "format = 1", "midi_learn": bindings, "editor_size": "1300x800" }),
    );
    host.load(&sine_with("")).unwrap();
    let fields = saved_fields(&mut host);
    assert_eq!([&fields["midi_learn"], &fields["editor_size"]], [bindings, "1300x800"]);

    // Controller value 48 is three eighths of the way along a knob that runs from -72 to 72.
    let left = settled(&mut host, [midi(&[0xB5, 20, 48]), midi(&[0xB0, 21, 127]), On(1, 69)]);
    assert_near(pitch(&left), a4(-18.0), 0.01);
    assert_eq!(host.shown(param("osc1.tune")).unwrap(), "-18 st");
    assert!(saved_preset(&mut host) == sine_with("osc1.tune=-18 voice.mode=legato"));
}

#[test]
fn the_host_hears_of_what_a_learned_controller_moves() {
    let mut host = fresh();
    restore_fields(
        &mut host,
        &json!({ "preset": "format = 1", "midi_learn": "20=osc1.unison 21=voice.mode" }),
    );
    let take = host.play(&[(9, midi(&[0xB0, 20, 127]))], 64).unwrap();
    assert_eq!(take.edits, [(clap_id(param("osc1.unison")), Edit::Unrecorded(15.0))]);
    assert!(!host.requests().modified);

    // A list is no host parameter, so all that the host can be told is that the project has changed.
    for is_news in [true, false] {
        assert_eq!(host.play(&[(0, midi(&[0xB0, 21, 127]))], 64).unwrap().edits, []);
        assert_eq!(host.requests().modified, is_news);
    }
}

#[test]
fn a_mono_preset_takes_over_only_the_newest_note_of_a_held_chord() {
    let mut host = playing(&sine_with(""));
    settled(&mut host, [On(1, 57), On(2, 69)]);
    host.load(&sine_with("voice.mode=mono")).unwrap();
    let left = settled(&mut host, []);
    assert!(level(&left, 220.0) < 1e-4 && level(&left, 440.0) > 0.1);
    assert_near(pitch(&settled(&mut host, [Off(2)])), 220.0, 0.01);
}

#[test]
fn a_project_keeps_a_tables_key_frames_even_if_nothing_else_has_changed() {
    let frames = wavedock_presets::Frames::new([0.5, -0.5].repeat(4), 2, false).unwrap();
    let mut host = fresh();
    for key in [1, 2] {
        let mut preset = sine_with("");
        let frames = frames.clone().with_key_frames(|frame| frame == key);
        preset.set_table(0, wavedock_presets::Table::Frames { name: "Drawn".to_owned(), frames });
        host.load(&preset).unwrap();

        let mut reopened = fresh();
        reopened.restore(&host.save().unwrap()).unwrap();
        let saved = saved_preset(&mut reopened).table(0).to_frames().unwrap();
        assert_eq!([1, 2].map(|frame| saved.is_key_frame(frame)), [key == 1, key == 2]);
    }
}
