//! Undo and redo.

use egui::{Key, Modifiers, vec2};
use wavedock_presets::Preset;

use crate::bench::{Bench, Call, param};

const POSITION: &str = "Oscillator 1 Position";

#[test]
fn every_kind_of_edit_is_one_step_back_and_one_forward() {
    let edits: [fn(&mut Bench); 8] = [
        |bench| bench.drag(POSITION, 60),
        |bench| bench.click("+ Filter"),
        |bench| bench.drag_by("Filter 1 Point", vec2(-40.0, -40.0)),
        |bench| bench.carry("LFO 2", POSITION),
        |bench| bench.click("Next Oscillator 1 Table"),
        |bench| bench.click("Edit LFO 1 shape"),
        |bench| bench.drag_by("LFO 1 Point 1", vec2(20.0, 30.0)),
        |bench| bench.click("Next preset"),
    ];
    let (mut bench, mut sounds) = (Bench::new(), vec![Preset::default()]);
    for edit in edits {
        edit(&mut bench);
        assert!(!sounds.contains(&bench.host().preset), "edit {} did nothing", sounds.len());
        sounds.push(bench.host().preset.clone());
    }
    for (button, index) in
        (0..8).rev().map(|index| ("Undo", index)).chain((1..=8).map(|index| ("Redo", index)))
    {
        bench.click(button);
        assert!(bench.host().preset == sounds[index], "{button} should give sound {index}");
    }
}

#[test]
fn undo_is_a_gesture_for_the_host_and_leaves_its_automation_alone() {
    let (mut bench, position) = (Bench::new(), param("osc1.position"));
    bench.drag(POSITION, 60);
    bench.host_mut().preset.set("osc1.pan", "0.5").unwrap();
    bench.host_mut().calls.clear();
    bench.screen.key_press_modifiers(Modifiers::COMMAND, Key::Z);
    bench.screen.run();
    assert_eq!([bench.value("osc1.position"), bench.value("osc1.pan")], [0.0, 0.5]);
    assert_eq!(bench.host().calls, [Call::Begin(position), Call::Set(position), Call::End(position)]);
    assert!(!bench.screen.ctx.egui_wants_keyboard_input(), "the host's shortcuts need the keys back");
}

#[test]
fn a_new_edit_or_the_hosts_own_load_ends_what_could_be_redone() {
    let mut bench = Bench::new();
    bench.click("+ Filter");
    bench.click("Undo");
    bench.click("Next Oscillator 1 Table");
    bench.click("Redo");
    assert_eq!(bench.text("filter1.type"), "off");

    bench.host_mut().preset.set("osc1.table", "basic").unwrap();
    bench.click("Undo");
    assert_eq!(bench.host().preset.table(0).name(), "basic");
}

/// A bench whose sound has one edit that is saved nowhere.
fn with_unsaved_sound() -> (Bench, Preset) {
    let mut bench = Bench::new();
    bench.drag(POSITION, 60);
    let unsaved = bench.host().preset.clone();
    (bench, unsaved)
}

#[test]
fn each_visit_to_the_browser_is_one_step() {
    let (mut bench, unsaved) = with_unsaved_sound();
    let visits = [(); 2].map(|()| {
        bench.click("Preset");
        bench.press(&[Key::ArrowDown; 3]);
        bench.drag("Macro 1 Value", 20);
        bench.press(&[Key::ArrowDown; 2]);
        bench.click("Close");
        bench.host().preset.clone()
    });
    assert!(visits[0] != unsaved && visits[1] != visits[0]);
    for (button, sound) in
        [("Undo", &visits[0]), ("Undo", &unsaved), ("Redo", &visits[0]), ("Redo", &visits[1])]
    {
        bench.click(button);
        assert!(bench.host().preset == *sound, "{button} should give {}", sound.info.name);
    }
}

#[test]
fn a_run_of_next_preset_is_one_step_until_a_preset_is_changed() {
    let (mut bench, unsaved) = with_unsaved_sound();
    (0..3).for_each(|_| bench.click("Next preset"));
    bench.host_mut().preset.set("osc1.pan", "0.123").unwrap();
    let automated = bench.host().preset.clone();
    (0..3).for_each(|_| bench.click("Next preset"));
    for sound in [automated, unsaved] {
        bench.click("Undo");
        assert!(bench.host().preset == sound);
    }
}

#[test]
fn undo_and_redo_survive_closing_the_window_but_not_the_hosts_own_load() {
    let (mut bench, unsaved) = with_unsaved_sound();
    bench.click("Next preset");
    let next = bench.host().preset.clone();
    for (button, sound) in [("Undo", unsaved), ("Redo", next)] {
        bench.reopen();
        bench.click(button);
        assert!(bench.host().preset == sound, "{button}");
    }
    *bench.screen.state_mut() = None;
    bench.host_mut().preset.info.name = "From a project".into();
    bench.reopen();
    bench.click("Undo");
    assert_eq!(bench.host().preset.info.name, "From a project");
}

#[test]
fn a_spin_of_the_wheel_is_one_step() {
    let mut bench = Bench::new();
    bench.screen.hover_at(bench.place("Oscillator 1 Unison").center());
    bench.screen.run();
    (0..4).for_each(|_| bench.wheel(1.0));
    assert_eq!(bench.value("osc1.unison"), 5.0);
    bench.click("Undo");
    assert_eq!(bench.value("osc1.unison"), 1.0);
}

#[test]
fn scrolling_past_a_knob_does_not_turn_it() {
    let mut bench = Bench::new();
    bench.wheel(1.0);
    bench.screen.hover_at(bench.place("Oscillator 1 Unison").center());
    bench.screen.step();
    bench.wheel(1.0);
    assert_eq!(bench.value("osc1.unison"), 1.0);
}
