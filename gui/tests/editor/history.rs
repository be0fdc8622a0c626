//! Undo and redo.

use egui::{Key, Modifiers, vec2};
use wavedock_presets::Preset;

use crate::harness::{Harness, param};
use crate::mock_host::Call;

const POSITION: &str = "Oscillator 1 Position";

#[test]
fn every_kind_of_edit_is_one_step_back_and_one_forward() {
    let edits: [fn(&mut Harness); 8] = [
        |harness| harness.drag_up(POSITION, 60),
        |harness| harness.click("+ Filter"),
        |harness| harness.drag_by("Filter 1 Point", vec2(-40.0, -40.0)),
        |harness| harness.drag_onto("LFO 2", POSITION),
        |harness| harness.click("Next Oscillator 1 Table"),
        |harness| harness.click("Edit LFO 1 shape"),
        |harness| harness.drag_by("LFO 1 Point 1", vec2(20.0, 30.0)),
        |harness| harness.click("Next preset"),
    ];
    let mut harness = Harness::new();
    let mut sounds = vec![Preset::default()];
    for edit in edits {
        edit(&mut harness);
        assert!(!sounds.contains(&harness.host().preset), "edit {} did nothing", sounds.len());
        sounds.push(harness.host().preset.clone());
    }
    let undos = (0..8).rev().map(|index| ("Undo", index));
    let redos = (1..=8).map(|index| ("Redo", index));
    for (button, index) in undos.chain(redos) {
        harness.click(button);
        assert!(harness.host().preset == sounds[index], "{button} should give sound {index}");
    }
}

#[test]
fn undo_is_a_gesture_for_the_host_and_leaves_its_automation_alone() {
    let mut harness = Harness::new();
    let position = param("osc1.position");
    harness.drag_up(POSITION, 60);
    harness.host_mut().preset.set("osc1.pan", "0.5").unwrap();
    harness.host_mut().calls.clear();
    harness.kittest.key_press_modifiers(Modifiers::COMMAND, Key::Z);
    harness.kittest.run();
    assert_eq!([harness.value("osc1.position"), harness.value("osc1.pan")], [0.0, 0.5]);
    assert_eq!(harness.host().calls, [Call::Begin(position), Call::Set(position), Call::End(position)]);
    assert!(!harness.kittest.ctx.egui_wants_keyboard_input(), "the host's shortcuts need the keys back");
}

#[test]
fn a_new_edit_or_the_hosts_own_load_discards_the_steps_that_no_longer_apply() {
    let mut harness = Harness::new();
    harness.click("+ Filter");
    harness.click("Undo");
    harness.click("Next Oscillator 1 Table");
    harness.click("Redo");
    assert_eq!(harness.text("filter1.type"), "off");

    harness.host_mut().preset.set("osc1.table", "basic").unwrap();
    harness.click("Undo");
    assert_eq!(harness.host().preset.table(0).name(), "basic");
}

/// An editor whose sound has one unsaved edit, and a copy of that sound.
fn with_unsaved_sound() -> (Harness, Preset) {
    let mut harness = Harness::new();
    harness.drag_up(POSITION, 60);
    let unsaved = harness.host().preset.clone();
    (harness, unsaved)
}

#[test]
fn each_visit_to_the_browser_is_one_step() {
    let (mut harness, unsaved) = with_unsaved_sound();
    let mut visit = || {
        harness.click("Preset");
        harness.press(&[Key::ArrowDown; 3]);
        harness.drag_up("Macro 1 Value", 20);
        harness.press(&[Key::ArrowDown; 2]);
        harness.click("Close");
        harness.host().preset.clone()
    };
    let visits = [visit(), visit()];
    assert!(visits[0] != unsaved && visits[1] != visits[0]);
    for (button, sound) in
        [("Undo", &visits[0]), ("Undo", &unsaved), ("Redo", &visits[0]), ("Redo", &visits[1])]
    {
        harness.click(button);
        assert!(harness.host().preset == *sound, "{button} should give {}", sound.info.name);
    }
}

#[test]
fn a_run_of_next_preset_is_one_step_until_a_preset_is_changed() {
    let (mut harness, unsaved) = with_unsaved_sound();
    for _ in 0..3 {
        harness.click("Next preset");
    }
    harness.host_mut().preset.set("osc1.pan", "0.123").unwrap();
    let automated = harness.host().preset.clone();
    for _ in 0..3 {
        harness.click("Next preset");
    }
    for sound in [automated, unsaved] {
        harness.click("Undo");
        assert!(harness.host().preset == sound);
    }
}

#[test]
fn undo_and_redo_survive_closing_the_window_but_not_the_hosts_own_load() {
    let (mut harness, unsaved) = with_unsaved_sound();
    harness.click("Next preset");
    let next = harness.host().preset.clone();
    for (button, sound) in [("Undo", unsaved), ("Redo", next)] {
        harness.reopen();
        harness.click(button);
        assert!(harness.host().preset == sound, "{button}");
    }
    harness.close();
    harness.host_mut().preset.info.name = "From a project".into();
    harness.reopen();
    harness.click("Undo");
    assert_eq!(harness.host().preset.info.name, "From a project");
}

#[test]
fn a_spin_of_the_wheel_is_one_step() {
    let mut harness = Harness::new();
    harness.kittest.hover_at(harness.rect("Oscillator 1 Unison").center());
    harness.kittest.run();
    for _ in 0..4 {
        harness.wheel(1.0);
    }
    assert_eq!(harness.value("osc1.unison"), 5.0);
    harness.click("Undo");
    assert_eq!(harness.value("osc1.unison"), 1.0);
}

#[test]
fn scrolling_past_a_knob_does_not_turn_it() {
    let mut harness = Harness::new();
    harness.wheel(1.0);
    harness.kittest.hover_at(harness.rect("Oscillator 1 Unison").center());
    harness.kittest.step();
    harness.wheel(1.0);
    assert_eq!(harness.value("osc1.unison"), 1.0);
}
