//! Dragging sources onto knobs, and how the resulting mods are shown.

use egui::{Color32, Shape};

use crate::harness::{Harness, param};

const CUTOFF: &str = "Filter 1 Cutoff";
const SLOT: &str = "LFO 1 on Filter 1 Cutoff";

fn with_an_lfo_on_the_cutoff() -> Harness {
    let mut harness = Harness::new();
    harness.click("+ Filter");
    harness.drag_onto("LFO 1", CUTOFF);
    harness
}

#[test]
fn an_lfo_is_docked_deepened_side_chained_bypassed_and_removed() {
    let mut harness = with_an_lfo_on_the_cutoff();
    assert_eq!(
        ["mod1.from", "mod1.to", "mod1.depth"].map(|id| harness.text(id)),
        ["lfo1", "filter1.cutoff", "24"]
    );
    harness.drag_up(SLOT, 30);
    // A drag of 110 points adds the full depth of 96 semitones, so 30 points add 26.
    assert_eq!(harness.value("mod1.depth"), 50.0);

    harness.drag_onto("Wheel source", SLOT);
    let chain = ["mod2.from", "mod2.to", "mod2.mode", "mod2.depth"];
    assert_eq!(chain.map(|id| harness.text(id)), ["wheel", "mod1.depth", "scale", "1"]);
    harness.context_menu(SLOT, "Bypass");
    assert_eq!(harness.text("mod1.bypass"), "on");
    harness.context_menu(SLOT, "Remove");
    assert!(!harness.shows(SLOT) && harness.text("mod2.from") == "none");
    harness.click("Undo");
    assert!(harness.shows(SLOT) && harness.text("mod2.to") == "mod1.depth");
}

#[test]
fn a_source_is_dragged_to_another_page() {
    let mut harness = Harness::new();
    harness.host_mut().preset.set("reverb.on", "on").unwrap();
    harness.pointer_button(harness.rect("Macro 2 Name").center(), true);
    harness.move_to(harness.rect("Effects").center());
    let mix = harness.rect("Reverb Mix").center();
    harness.move_to(mix);
    harness.pointer_button(mix, false);
    assert_eq!(["mod1.from", "mod1.to"].map(|id| harness.text(id)), ["macro2", "reverb.mix"]);
}

#[test]
fn a_count_cannot_be_modulated_and_running_out_of_mods_is_reported() {
    let mut harness = Harness::new();
    harness.drag_onto("LFO 1", "Oscillator 1 Unison");
    assert_eq!(harness.host().calls, []);
    for slot in 1..=64 {
        harness.host_mut().preset.set(&format!("mod{slot}.from"), "key").unwrap();
    }
    harness.drag_onto("LFO 1", "Oscillator 1 Pan");
    assert!(harness.shows_text("All 64 mods") && harness.host().calls.is_empty());
}

#[test]
fn the_white_dot_shows_the_modulated_value() {
    let mut harness = with_an_lfo_on_the_cutoff();
    let dial = harness.rect(CUTOFF);
    let mut dot = |hertz: Option<f32>| {
        if let Some(hertz) = hertz {
            harness.host_mut().activity.sounding.push((param("filter1.cutoff"), hertz));
        }
        harness.kittest.step();
        harness.kittest.output().shapes.iter().find_map(|clipped| match clipped.shape {
            Shape::Circle(dot) if dot.fill == Color32::WHITE => Some(dot.center - dial.center()),
            _ => None,
        })
    };
    // The two ends of the cutoff's range, and their geometric mean.
    let [min, middle, max] = [10.0, 220_000f32.sqrt(), 22_000.0].map(|hertz| dot(Some(hertz)).unwrap());
    assert!(min.x < -10.0 && (min.x + max.x).abs() < 0.01 && middle.x.abs() < 0.01 && middle.y < -10.0);
    assert_eq!(dot(None), None);
}

#[test]
fn pointing_at_a_source_highlights_only_its_targets_and_then_repainting_stops() {
    let mut harness = with_an_lfo_on_the_cutoff();
    let mut highlighted = |source| {
        harness.kittest.hover_at(harness.rect(source).center());
        // This fails unless the editor stops asking to be painted.
        harness.kittest.run();
        [CUTOFF, "Filter 1 Q"].map(|knob| {
            let centre = harness.rect(knob).center();
            let is_highlight = |shape: &Shape| match shape {
                Shape::Rect(frame) => {
                    frame.rect.contains(centre) && frame.rect.width() < 90.0 && frame.fill.a() > 0
                }
                _ => false,
            };
            harness.kittest.output().shapes.iter().any(|clipped| is_highlight(&clipped.shape))
        })
    };
    assert_eq!([highlighted("LFO 1"), highlighted("LFO 2")], [[true, false], [false, false]]);
}
