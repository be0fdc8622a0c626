//! Dragging sources onto knobs, and what is then seen.

use egui::{Color32, Shape};

use crate::bench::{Bench, param};

const CUTOFF: &str = "Filter 1 Cutoff";
const SLOT: &str = "LFO 1 on Filter 1 Cutoff";

fn with_an_lfo_on_the_cutoff() -> Bench {
    let mut bench = Bench::new();
    bench.click("+ Filter");
    bench.carry("LFO 1", CUTOFF);
    bench
}

#[test]
fn an_lfo_is_docked_deepened_side_chained_bypassed_and_removed() {
    let mut bench = with_an_lfo_on_the_cutoff();
    assert_eq!(
        ["mod1.from", "mod1.to", "mod1.depth"].map(|id| bench.text(id)),
        ["lfo1", "filter1.cutoff", "24"]
    );
    bench.drag(SLOT, 30);
    // 110 points are 96 semitones.
    assert_eq!(bench.value("mod1.depth"), 50.0);

    bench.carry("Wheel source", SLOT);
    let chain = ["mod2.from", "mod2.to", "mod2.mode", "mod2.depth"];
    assert_eq!(chain.map(|id| bench.text(id)), ["wheel", "mod1.depth", "scale", "1"]);
    bench.menu(SLOT, "Bypass");
    assert_eq!(bench.text("mod1.bypass"), "on");
    bench.menu(SLOT, "Remove");
    assert!(!bench.shows(SLOT) && bench.text("mod2.from") == "none");
    bench.click("Undo");
    assert!(bench.shows(SLOT) && bench.text("mod2.to") == "mod1.depth");
}

#[test]
fn a_source_is_carried_to_another_page() {
    let mut bench = Bench::new();
    bench.host_mut().preset.set("reverb.on", "on").unwrap();
    bench.button(bench.place("Macro 2 Name").center(), true);
    bench.move_to(bench.place("Effects").center());
    let mix = bench.place("Reverb Mix").center();
    bench.move_to(mix);
    bench.button(mix, false);
    assert_eq!(["mod1.from", "mod1.to"].map(|id| bench.text(id)), ["macro2", "reverb.mix"]);
}

#[test]
fn a_count_takes_no_mod_and_a_full_set_of_mods_says_so() {
    let mut bench = Bench::new();
    bench.carry("LFO 1", "Oscillator 1 Unison");
    assert_eq!(bench.host().calls, []);
    (1..=64).for_each(|slot| bench.host_mut().preset.set(&format!("mod{slot}.from"), "key").unwrap());
    bench.carry("LFO 1", "Oscillator 1 Pan");
    assert!(bench.says("All 64 mods") && bench.host().calls.is_empty());
}

#[test]
fn the_live_dot_stands_at_the_sounding_value() {
    let mut bench = with_an_lfo_on_the_cutoff();
    let dial = bench.place(CUTOFF);
    let mut dot = |hertz: Option<f32>| {
        bench.host_mut().activity.sounding.extend(hertz.map(|hertz| (param("filter1.cutoff"), hertz)));
        bench.screen.step();
        bench.screen.output().shapes.iter().find_map(|clipped| match clipped.shape {
            Shape::Circle(dot) if dot.fill == Color32::WHITE => Some(dot.center - dial.center()),
            _ => None,
        })
    };
    let [least, middle, most] = [10.0, 220_000f32.sqrt(), 22_000.0].map(|hertz| dot(Some(hertz)).unwrap());
    assert!(least.x < -10.0 && (least.x + most.x).abs() < 0.01 && middle.x.abs() < 0.01 && middle.y < -10.0);
    assert_eq!(dot(None), None);
}

#[test]
fn pointing_at_a_source_lights_only_its_targets_and_then_the_window_rests() {
    let mut bench = with_an_lfo_on_the_cutoff();
    let mut lit = |source| {
        bench.screen.hover_at(bench.place(source).center());
        // This fails unless the editor stops asking to be painted.
        bench.screen.run();
        [CUTOFF, "Filter 1 Q"].map(|knob| {
            bench.screen.output().shapes.iter().any(|clipped| {
                matches!(&clipped.shape, Shape::Rect(frame)
                    if frame.rect.contains(bench.place(knob).center()) && frame.rect.width() < 90.0 && frame.fill.a() > 0)
            })
        })
    };
    assert_eq!([lit("LFO 1"), lit("LFO 2")], [[true, false], [false, false]]);
}
