//! Working without a mouse.

use std::collections::HashSet;

use egui::Key::{ArrowDown, ArrowRight, ArrowUp, Delete, Enter, F10, Tab};
use egui::Modifiers;
use egui::accesskit::Action;
use egui_kittest::kittest::NodeT;
use wavedock_dsp::Event;
use wavedock_gui::Controller;
use wavedock_presets::Library;

use crate::harness::{Harness, param};

/// The labels of the nodes in the accessibility tree that pass a test.
fn labels(harness: &Harness, is_wanted: fn(&egui_kittest::Node) -> bool) -> Vec<Option<String>> {
    let nodes = harness.kittest.root().children_recursive().filter(is_wanted);
    nodes.map(|node| node.accesskit_node().label()).collect()
}

#[test]
fn every_control_has_a_label_and_tab_reaches_it() {
    for page in ["Sound", "Pipes", "Effects", "Docks", "Global"] {
        let mut harness = Harness::new();
        harness.host_mut().preset = Library::factory().find("Slow Glass").unwrap().load().unwrap();
        harness.click(page);
        let controls = labels(&harness, |node| {
            node.accesskit_node().data().supports_action(Action::Focus)
                && !node.accesskit_node().is_disabled()
        });
        assert!(controls.len() > 40 && controls.iter().all(Option::is_some), "{page}: {controls:?}");
        let mut reached = HashSet::new();
        for _ in 0..controls.len() + 4 {
            harness.tap(Tab);
            reached.extend(labels(&harness, |node| node.is_focused()));
        }
        let missed: Vec<_> = controls.iter().filter(|label| !reached.contains(*label)).collect();
        assert!(missed.is_empty(), "{page}: {missed:?}");
    }
}

#[test]
fn an_envelope_is_drawn_with_keys_and_a_run_of_them_is_one_step() {
    let mut harness = Harness::new();
    let segments = |harness: &Harness| harness.host().preset.envelope_shape(0).unwrap().segments.clone();
    harness.pick("Envelope 1 Type", "Drawn");
    let first = segments(&harness);
    harness.focus("Envelope 1 Graph");
    harness.press(&[Enter]);
    let added = segments(&harness);
    harness.focus("Envelope 1 Point 2");
    harness.press(&[ArrowDown, ArrowDown, ArrowRight]);
    assert!(segments(&harness)[1].level < 0.9 && segments(&harness)[1].time > added[1].time);
    harness.click("Undo");
    assert!(segments(&harness) == added && added.len() == first.len() + 1);
    harness.focus("Envelope 1 Point 2");
    harness.press(&[Delete]);
    assert_eq!(segments(&harness).len(), first.len());
}

#[test]
fn a_wave_and_steps_are_drawn_with_keys() {
    let mut harness = Harness::new();
    harness.pick("LFO 1 Shape", "Steps");
    harness.focus("LFO 1 Graph");
    harness.press(&[ArrowRight, ArrowUp, ArrowUp]);
    assert_eq!(harness.host().preset.lfo_steps(0)[1].from, -0.25);
    harness.click_all(&["Edit Oscillator 1 table", "Clear"]);
    harness.focus("Wave");
    harness.press(&[ArrowRight, ArrowUp, ArrowUp]);
    let frames = harness.host().preset.table(0).to_frames().unwrap();
    assert_eq!([63, 64, 127, 128].map(|index| frames.samples()[index]), [0.0, 0.25, 0.25, 0.0]);
}

#[test]
fn a_knobs_menu_is_operated_with_keys() {
    let mut harness = Harness::new();
    harness.focus("Oscillator 1 Pan");
    harness.kittest.key_press_modifiers(Modifiers::SHIFT, F10);
    harness.kittest.run();
    harness.press(&[Tab, Tab, Tab, Enter]);
    assert_eq!(harness.host().controller, Some((param("osc1.pan"), Controller::Awaited)));
}

#[test]
fn the_piano_and_the_wheels_are_played_with_keys() {
    let mut harness = Harness::new();
    harness.focus("Keyboard");
    harness.press(&[ArrowUp, ArrowRight, Enter]);
    for wheel in ["Bend wheel", "Mod wheel"] {
        harness.focus(wheel);
        harness.press(&[ArrowUp]);
    }
    let played = harness.host().played.clone();
    let [Event::NoteOn { note, .. }, Event::NoteOff { .. }, ref wheels @ ..] = played[..] else {
        panic!("{played:?}")
    };
    let bend = |value| Event::Bend { channel: 0, value };
    assert_eq!(note.key, 73);
    assert_eq!(wheels, [bend(1.0), bend(0.0), Event::Control { channel: 0, number: 1, value: 0.0625 }]);
}

#[test]
fn tab_scrolls_on_to_the_last_of_eight_oscillators() {
    let mut harness = Harness::new();
    for osc in 2..=8 {
        harness.host_mut().preset.set(&format!("osc{osc}.on"), "on").unwrap();
        harness.host_mut().preset.set(&format!("osc{osc}.source"), "noise").unwrap();
    }
    harness.focus("Oscillator 1 Scatter");
    assert!(!harness.shows("Oscillator 8 Level"));
    let mut focused = Vec::new();
    for _ in 0..48 {
        harness.tap(Tab);
        harness.kittest.run();
        focused.extend(labels(&harness, |node| node.is_focused()).into_iter().flatten());
    }
    assert!(focused.contains(&"Oscillator 8 Level".into()), "{focused:?}");
}
