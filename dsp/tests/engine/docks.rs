//! Mods and docks: their arithmetic, their sources, and per-note modulation.

use wavedock_dsp::bake::Wave;
use wavedock_dsp::{Event, Expression, Note, Notes, Param};

use crate::measure::*;
use crate::rig::*;

/// A parameter's modulated value during a note, with the first macro at 1 and the second at 0.5.
fn docked(id: &str, averaged: bool, patch: &str) -> f32 {
    let mut sound = sound_of(Wave::Sine);
    if averaged {
        sound.averaged.push(Param::from_id(id).unwrap());
    }
    Rig::new(sound, RATE, &format!("macro1.value=1 macro2.value=0.5 {patch}"))
        .on(60)
        .wait(0.0001)
        .sounding(id)
}

#[test]
fn docks_add_then_scale_then_clamp_or_else_average() {
    let two = route("mod1", "macro1", "osc1.level", 0.3)
        + &route("mod9", "macro2", "osc1.level", -0.2)
        + "osc1.level=0.5";
    assert_near(docked("osc1.level", false, &two), 0.7, 1e-6);
    assert_near(docked("osc1.level", true, &two), 0.6, 1e-6);
    assert_near(docked("osc1.level", false, &format!("{two} mod9.depth=3")), 1.0, 0.0);
    assert_near(docked("osc1.level", false, &format!("{two} mod9.bypass=1")), 0.8, 1e-6);
    let scaled = format!("{two} mod9.mode=scale mod9.depth=0.8");
    assert_near(docked("osc1.level", false, &scaled), 0.8 * 0.6, 1e-6);
    assert_near(docked("osc1.level", true, &scaled), (0.8 + 0.5 * 0.6) / 2.0, 1e-6);
}

#[test]
fn depth_is_in_semitones_for_frequencies_and_doublings_for_times() {
    assert_near(
        docked("filter1.cutoff", false, &route("mod1", "macro2", "filter1.cutoff", 36.0)),
        1_000.0 * 8_f32.sqrt(),
        0.01,
    );
    assert_near(docked("env3.decay", false, &route("mod1", "macro1", "env3.decay", -3.0)), 0.125, 1e-6);
}

#[test]
fn a_mapping_bends_then_projects_the_source() {
    let base = route("mod1", "macro2", "osc1.tune", 1.0);
    let ranges = "mod1.in_min=0.25 mod1.in_max=0.75 mod1.out_min=0.9 mod1.out_max=-0.1";
    assert_near(docked("osc1.tune", false, &format!("{base} {ranges}")), 0.4, 1e-6);
    assert_near(docked("osc1.tune", false, &format!("{base} {ranges} macro2.value=0.1")), 0.9, 1e-6);
    assert_near(
        docked("osc1.tune", false, &format!("{base} mod1.curve=0.25")),
        (-1_f32).exp_m1() / (-2_f32).exp_m1(),
        1e-5,
    );
}

#[test]
fn a_chain_of_all_64_mods_is_right_from_the_first_sample_in_either_order() {
    for slots in [(1..=64).collect::<Vec<_>>(), (1..=64).rev().collect()] {
        let chain = slots
            .windows(2)
            .map(|pair| route(&format!("mod{}", pair[1]), "macro1", &format!("mod{}.depth", pair[0]), 0.25));
        let patch =
            route(&format!("mod{}", slots[0]), "macro1", "osc1.tune", 0.25) + &chain.collect::<String>();
        assert_near(docked("osc1.tune", false, &patch), 16.0, 1e-4);
    }
}

#[test]
fn a_cycle_of_mods_lags_by_one_control_block() {
    let patch = route("mod1", "macro1", "macro1.value", 0.5) + "macro1.value=0.25";
    let mut rig = Rig::sine(&patch);
    rig.on(60).samples(1);
    let mut value = rig.sounding("macro1.value");
    for _ in 0..5 {
        rig.samples(32);
        value = 0.25 + 0.5 * value;
        assert_near(rig.sounding("macro1.value"), value, 1e-6);
    }
}

#[test]
fn a_note_starts_at_its_modulated_pitch_in_the_middle_of_a_control_block() {
    let patch = format!(
        "env1.attack=0 env2.attack=0 {} {}",
        route("mod1", "velocity", "osc1.tune", 12.0),
        route("mod2", "env2", "osc1.tune", 12.0)
    );
    let modulated = Rig::sine(&patch).wait(0.0103).on(57).play(0.01);
    let plain = Rig::sine("env1.attack=0").on(81).play(0.01);
    modulated.iter().zip(plain).for_each(|(a, b)| assert_near(*a, b, 1e-4));
}

#[test]
fn a_global_knob_follows_the_newest_voice() {
    let mut rig =
        Rig::sine(&(route("mod1", "key", "master.gain", -20.0) + "master.gain=-10 env1.release=0.01"));
    assert_near(rig.on(30).wait(0.05).sounding("master.gain"), 0.0, 1e-4);
    assert_near(db(Spectrum::of(&rig.on(90).wait(0.05).play(0.5)).level(hertz(30.0))), -23.01, 0.01);
    assert_near(rig.off(90).wait(0.1).sounding("master.gain"), 0.0, 1e-4);
}

#[test]
fn each_gesture_reaches_its_source() {
    let gestures: [(&str, &[u8], f32); 14] = [
        ("wheel", &[0xB0, 1, 127], 1.0),
        ("bend", &[0xE0, 0, 32], -0.5),
        ("pressure", &[0xD0, 127], 1.0),
        ("pressure", &[0xA0, 72, 127], 1.0),
        ("channel_pressure", &[0xD0, 127], 1.0),
        ("channel_pressure", &[0xA0, 72, 127], 0.0),
        ("key_pressure", &[0xA0, 72, 127, 0xA0, 73, 0], 1.0),
        ("slide", &[0xB0, 74, 127, 0xB1, 74, 0], 1.0),
        ("cc21", &[0xB0, 21, 100], 100.0 / 127.0),
        ("expression", &[0xB0, 11, 0], 0.0),
        ("expression", &[0xB0, 11, 0, 121, 0], 1.0),
        ("release_velocity", &[0x80, 72, 100], 100.0 / 127.0),
        ("key", &[], 0.2),
        ("constant", &[], 1.0),
    ];
    for (source, bytes, expected) in gestures {
        let mut rig = Rig::sine(&(route("mod1", source, "osc1.pan", 1.0) + "env1.release=5"));
        assert_near(rig.on(72).wait(0.01).midi(bytes).wait(0.1).sounding("osc1.pan"), expected, 1e-4);
    }
}

#[test]
fn expressions_and_offsets_move_one_note_alone() {
    let mut rig = Rig::sine(&(route("mod1", "constant", "osc1.level", 0.25) + "osc1.level=0.5"));
    for id in [1, 2] {
        rig.send(Event::NoteOn { note: Note { id: Some(id), ..Note::new(0, 69) }, velocity: 1.0 });
    }
    let notes = Notes { id: Some(2), ..Notes::default() };
    rig.send(Event::Expression { notes, kind: Expression::Tuning, value: 12.0 });
    rig.send(Event::Expression { notes, kind: Expression::Volume, value: 0.5 });
    rig.wait(0.0101).send(Event::NoteOffset {
        notes,
        param: Param::from_id("osc1.level").unwrap(),
        offset: -0.25,
    });
    let spectrum = Spectrum::of(&rig.wait(0.05).play(0.2));
    assert_near(spectrum.level(440.0), 0.75, 1e-3);
    assert_near(spectrum.level(880.0), 0.25, 1e-3);
}
