//! Adding units, and reaching everything that they have.

use std::collections::HashSet;

use egui::Key;
use egui_kittest::kittest::{NodeT, Queryable};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Kind};
use wavedock_gui::{full_name, unit_name};

use crate::bench::{Bench, param};

#[test]
fn a_unit_takes_room_only_while_it_is_on() {
    let mut bench = Bench::new();
    for (page, kind, control) in [
        ("Sound", "Oscillator", "Oscillator 2 Level"),
        ("Sound", "Filter", "Filter 1 Cutoff"),
        ("Effects", "Reverb", "Reverb Mix"),
        ("Pipes", "Pipe", "Pipe 1 Amount"),
    ] {
        bench.click(page);
        assert!(!bench.shows(control));
        bench.click(&format!("+ {kind}"));
        assert!(bench.shows(control), "{control}");
        bench.click(&format!("Remove {}", control.rsplit_once(' ').unwrap().0));
        assert!(!bench.shows(control));
    }
    assert!(bench.host().preset == Default::default());
}

#[test]
fn an_lfo_is_docked_side_chained_averaged_and_removed() {
    let mut bench = Bench::new();
    bench.click("Docks");
    for (slot, target) in [(1, "1 position"), (2, "mod 1 depth")] {
        bench.click("+ Mod");
        bench.click(&format!("Mod {slot} To"));
        bench.write(target, Key::Enter);
    }
    bench.click("Mod 2 From");
    bench.click("Wheel");
    let ends = ["mod1.from", "mod1.to", "mod2.from", "mod2.to"];
    assert_eq!(ends.map(|id| bench.text(id)), ["lfo1", "osc1.position", "wheel", "mod1.depth"]);

    bench.click("Mod 2 Average");
    assert_eq!(bench.host().preset.averaged(), [param("mod1.depth")]);
    bench.click("Remove Mod 1");
    assert_eq!(ends.map(|id| bench.text(id)), ["none"; 4]);
}

#[test]
fn an_algorithm_fills_in_pipes() {
    let mut bench = Bench::new();
    bench.click("Pipes");
    bench.click("Wye");
    let ids = ["pipe2.from", "pipe2.to", "osc3.on", "osc3.to"];
    assert_eq!(ids.map(|id| bench.text(id)), ["osc3", "osc1.phase", "on", "none"]);
    assert!(bench.shows("Pipe 2 Amount") && !bench.shows("Pipe 3 Amount"));
}

#[test]
fn a_table_is_picked_and_a_macro_is_named() {
    let mut bench = Bench::new();
    bench.click("Oscillator 1 Table");
    bench.click("Triangle");
    bench.click("Macro 3 Name");
    bench.write("Grit", Key::Enter);
    let preset = &bench.host().preset;
    assert_eq!((preset.table(0).name(), preset.macro_name(2)), ("triangle", "Grit"));
}

/// Switches everything on, then tries each choice and switch, and looks at every page and tab.
#[test]
fn every_parameter_of_the_table_can_be_reached() {
    let mut bench = Bench::new();
    let mut seen = HashSet::new();
    let mut look = |bench: &mut Bench, place: &str| {
        bench.screen.get_by_label(place).click_accesskit();
        bench.screen.run_steps(2);
        seen.extend(
            bench.screen.root().children_recursive().filter_map(|node| node.accesskit_node().label()),
        );
    };
    // The units of a kind are all made alike, so the first two stand for the rest.
    let params = || Param::all().filter(|param| param.unit().index() < 2);
    for turn in 1..=20 {
        for param in params() {
            let value = match (param.spec().form, param.spec().key) {
                (Form::Choice, "color") => 5,
                (Form::Choice, "warp" | "from") | (_, "on") => 1,
                (Form::Choice, _) => turn % param.choices().count(),
                (Form::Switch, _) => turn / 5 % 2,
                (Form::Count, _) => 2,
                _ => continue,
            };
            bench.host_mut().preset.set_value(param, value as f32);
        }
        let mapping = format!("Mod {} Mapping", turn % 2 + 1);
        ["Pipes", "Effects", "Docks", &mapping, "Global", "Sound"]
            .into_iter()
            .for_each(|page| look(&mut bench, page));
        [Kind::Env, Kind::Lfo]
            .into_iter()
            .for_each(|kind| look(&mut bench, &unit_name(kind.unit(turn % 2).unwrap())));
    }
    let reached = |&param: &Param| match param.spec().key {
        "on" => seen.contains(&format!("Remove {}", unit_name(param.unit()))),
        _ => seen.contains(&full_name(param)),
    };
    assert_eq!(
        params().filter(|param| !reached(param)).map(|param| param.to_string()).collect::<Vec<_>>(),
        [""; 0]
    );
}
