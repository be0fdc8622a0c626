//! Working without a mouse.

use std::collections::HashSet;

use egui::Key::{ArrowDown, ArrowRight, ArrowUp, Delete, Enter, F10, Tab};
use egui::Modifiers;
use egui::accesskit::Action;
use egui_kittest::kittest::NodeT;
use wavedock_dsp::Event;
use wavedock_gui::Controller;
use wavedock_presets::Library;

use crate::bench::{Bench, param};

#[test]
fn every_control_has_a_label_and_tab_reaches_it() {
    for page in ["Sound", "Pipes", "Effects", "Docks", "Global"] {
        let mut bench = Bench::new();
        bench.host_mut().preset = Library::factory().find("Slow Glass").unwrap().load().unwrap();
        bench.click(page);
        let nodes = |bench: &Bench, is_wanted: fn(&egui_kittest::Node) -> bool| -> Vec<_> {
            bench
                .screen
                .root()
                .children_recursive()
                .filter(is_wanted)
                .map(|node| node.accesskit_node().label())
                .collect()
        };
        let controls = nodes(&bench, |node| {
            node.accesskit_node().data().supports_action(Action::Focus)
                && !node.accesskit_node().is_disabled()
        });
        assert!(controls.len() > 40 && controls.iter().all(Option::is_some), "{page}: {controls:?}");
        let mut reached = HashSet::new();
        for _ in 0..controls.len() + 4 {
            bench.screen.key_press(Tab);
            bench.screen.step();
            reached.extend(nodes(&bench, |node| node.is_focused()));
        }
        let missed: Vec<_> = controls.iter().filter(|label| !reached.contains(*label)).collect();
        assert!(missed.is_empty(), "{page}: {missed:?}");
    }
}

#[test]
fn an_envelope_is_drawn_with_keys_and_a_run_of_them_is_one_step() {
    let mut bench = Bench::new();
    let segments = |bench: &Bench| bench.host().preset.envelope_shape(0).unwrap().segments.clone();
    bench.pick("Envelope 1 Type", "Drawn");
    let first = segments(&bench);
    bench.focus("Envelope 1 Graph");
    bench.press(&[Enter]);
    let added = segments(&bench);
    bench.focus("Envelope 1 Point 2");
    bench.press(&[ArrowDown, ArrowDown, ArrowRight]);
    assert!(segments(&bench)[1].level < 0.9 && segments(&bench)[1].time > added[1].time);
    bench.click("Undo");
    assert!(segments(&bench) == added && added.len() == first.len() + 1);
    bench.focus("Envelope 1 Point 2");
    bench.press(&[Delete]);
    assert_eq!(segments(&bench).len(), first.len());
}

#[test]
fn a_wave_and_steps_are_drawn_with_keys() {
    let mut bench = Bench::new();
    bench.pick("LFO 1 Shape", "Steps");
    bench.focus("LFO 1 Graph");
    bench.press(&[ArrowRight, ArrowUp, ArrowUp]);
    assert_eq!(bench.host().preset.lfo_steps(0)[1].from, -0.25);
    ["Edit Oscillator 1 table", "Clear"].into_iter().for_each(|label| bench.click(label));
    bench.focus("Wave");
    bench.press(&[ArrowRight, ArrowUp, ArrowUp]);
    let frames = bench.host().preset.table(0).to_frames().unwrap();
    assert_eq!([63, 64, 127, 128].map(|index| frames.samples()[index]), [0.0, 0.25, 0.25, 0.0]);
}

#[test]
fn a_knobs_menu_is_worked_with_keys() {
    let mut bench = Bench::new();
    bench.focus("Oscillator 1 Pan");
    bench.screen.key_press_modifiers(Modifiers::SHIFT, F10);
    bench.screen.run();
    bench.press(&[Tab, Tab, Tab, Enter]);
    assert_eq!(bench.host().controller, Some((param("osc1.pan"), Controller::Awaited)));
}

#[test]
fn the_piano_and_the_wheels_are_played_with_keys() {
    let mut bench = Bench::new();
    bench.focus("Keyboard");
    bench.press(&[ArrowUp, ArrowRight, Enter]);
    for wheel in ["Bend wheel", "Mod wheel"] {
        bench.focus(wheel);
        bench.press(&[ArrowUp]);
    }
    let played = bench.host().played.clone();
    let [Event::NoteOn { note, .. }, Event::NoteOff { .. }, ref wheels @ ..] = played[..] else {
        panic!("{played:?}")
    };
    let bend = |value| Event::Bend { channel: 0, value };
    assert_eq!(note.key, 73);
    assert_eq!(wheels, [bend(1.0), bend(0.0), Event::Control { channel: 0, number: 1, value: 0.0625 }]);
}

#[test]
fn tab_scrolls_on_to_the_last_of_eight_oscillators() {
    let mut bench = Bench::new();
    (2..=8).for_each(|osc| {
        bench
            .host_mut()
            .preset
            .set_all([(&*format!("osc{osc}.on"), "on"), (&*format!("osc{osc}.source"), "noise")])
            .unwrap()
    });
    bench.focus("Oscillator 1 Scatter");
    assert!(!bench.shows("Oscillator 8 Level"));
    let focused = (0..48).filter_map(|_| {
        bench.press(&[Tab]);
        bench.screen.root().children_recursive().find(|node| node.is_focused())?.accesskit_node().label()
    });
    let focused: Vec<_> = focused.collect();
    assert!(focused.contains(&"Oscillator 8 Level".into()), "{focused:?}");
}
