//! Adding units, and finding a control for every parameter.

use std::collections::HashSet;

use egui::Key;
use egui_kittest::kittest::{NodeT, Queryable};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Kind};
use wavedock_gui::{full_name, unit_name};

use crate::harness::{Harness, param};

#[test]
fn a_unit_takes_room_only_while_it_is_on() {
    let mut harness = Harness::new();
    for (page, kind, control) in [
        ("Sound", "Oscillator", "Oscillator 2 Level"),
        ("Sound", "Filter", "Filter 1 Cutoff"),
        ("Effects", "Reverb", "Reverb Mix"),
        ("Pipes", "Pipe", "Pipe 1 Amount"),
    ] {
        harness.click(page);
        assert!(!harness.shows(control));
        harness.click(&format!("+ {kind}"));
        assert!(harness.shows(control), "{control}");
        harness.click(&format!("Remove {}", control.rsplit_once(' ').unwrap().0));
        assert!(!harness.shows(control));
    }
    assert!(harness.host().preset == Default::default());
}

#[test]
fn an_lfo_is_docked_side_chained_averaged_and_removed() {
    let mut harness = Harness::new();
    harness.click("Docks");
    for (slot, target) in [(1, "1 position"), (2, "mod 1 depth")] {
        harness.click("+ Mod");
        harness.click(&format!("Mod {slot} To"));
        harness.type_text(target, Key::Enter);
    }
    harness.click("Mod 2 From");
    harness.click("Wheel");
    let ends = ["mod1.from", "mod1.to", "mod2.from", "mod2.to"];
    assert_eq!(ends.map(|id| harness.text(id)), ["lfo1", "osc1.position", "wheel", "mod1.depth"]);

    harness.click("Mod 2 Average");
    assert_eq!(harness.host().preset.averaged(), [param("mod1.depth")]);
    harness.click("Remove Mod 1");
    assert_eq!(ends.map(|id| harness.text(id)), ["none"; 4]);
}

#[test]
fn an_algorithm_fills_in_pipes() {
    let mut harness = Harness::new();
    harness.click("Pipes");
    harness.click("Wye");
    let ids = ["pipe2.from", "pipe2.to", "osc3.on", "osc3.to"];
    assert_eq!(ids.map(|id| harness.text(id)), ["osc3", "osc1.phase", "on", "none"]);
    assert!(harness.shows("Pipe 2 Amount") && !harness.shows("Pipe 3 Amount"));
}

#[test]
fn a_table_is_picked_and_a_macro_is_named() {
    let mut harness = Harness::new();
    harness.click("Oscillator 1 Table");
    harness.click("Triangle");
    harness.click("Macro 3 Name");
    harness.type_text("Grit", Key::Enter);
    let preset = &harness.host().preset;
    assert_eq!((preset.table(0).name(), preset.macro_name(2)), ("triangle", "Grit"));
}

/// Switches everything on, then tries each choice and switch, and looks at every page and tab.
#[test]
fn every_parameter_of_the_table_can_be_reached() {
    let mut harness = Harness::new();
    let mut seen = HashSet::new();
    // Clicks a tab, and collects the labels that are on screen after some frames.
    let mut visit = |harness: &mut Harness, tab: &str, frames: usize| {
        harness.kittest.get_by_label(tab).click_accesskit();
        harness.kittest.run_steps(frames);
        seen.extend(
            harness.kittest.root().children_recursive().filter_map(|node| node.accesskit_node().label()),
        );
    };
    // All units of a kind are laid out alike, so the first two stand for the rest.
    let params = || Param::all().filter(|param| param.unit().index() < 2);
    for round in 1..=20 {
        for param in params() {
            // Each round moves every list on to its next item. A few are fixed at a value that reveals
            // other controls.
            let value = match (param.spec().form, param.spec().key) {
                (Form::Choice, "color") => 5,
                (Form::Choice, "warp" | "from") | (_, "on") => 1,
                (Form::Choice, _) => round % param.choices().count(),
                (Form::Switch, _) => round / 5 % 2,
                (Form::Count, _) => 2,
                _ => continue,
            };
            harness.host_mut().preset.set_value(param, value as f32);
        }
        // A page appears in the frame of the click. A selection within a page takes one frame more.
        for page in ["Pipes", "Effects", "Docks"] {
            visit(&mut harness, page, 1);
        }
        visit(&mut harness, &format!("Mod {} Mapping", round % 2 + 1), 2);
        for page in ["Global", "Sound"] {
            visit(&mut harness, page, 1);
        }
        visit(&mut harness, &unit_name(Kind::Env.unit(round % 2).unwrap()), 1);
        visit(&mut harness, &unit_name(Kind::Lfo.unit(round % 2).unwrap()), 2);
    }
    let reached = |&param: &Param| match param.spec().key {
        "on" => seen.contains(&format!("Remove {}", unit_name(param.unit()))),
        _ => seen.contains(&full_name(param)),
    };
    let missed: Vec<_> = params().filter(|param| !reached(param)).map(|param| param.to_string()).collect();
    assert!(missed.is_empty(), "{missed:?}");
}
