//! Cables, the matrix and the order of the rack.

use egui::vec2;

use crate::harness::Harness;

#[test]
fn a_cable_is_patched_set_and_removed() {
    let mut harness = Harness::new();
    harness.click_all(&["Pipes", "+ Oscillator"]);
    harness.drag_onto("Oscillator 2 Out socket", "Oscillator 1 Phase socket");
    assert_eq!(["pipe1.from", "pipe1.to"].map(|id| harness.text(id)), ["osc2", "osc1.phase"]);
    harness.drag_up("Osc 2 to Osc 1 phase", 30);
    assert!(harness.value("pipe1.amount") > 4.0);
    harness.double_click(harness.rect("Osc 2 to Osc 1 phase").center());
    assert_eq!(harness.text("pipe1.from"), "none");
}

#[test]
fn the_matrix_makes_the_same_pipes_and_a_free_route_needs_none() {
    let mut harness = Harness::new();
    harness.click_all(&["Pipes", "Matrix", "Osc 1 to Osc 1 phase"]);
    harness.double_click(harness.rect("Osc 1 to Filter 1 in").center());
    harness.click("Osc 1 to Out");
    assert_eq!(["pipe1.to", "pipe2.to", "osc1.to"].map(|id| harness.text(id)), ["osc1.phase", "none", "out"]);
    harness.click("Graph");
    assert!(harness.shows("Osc 1 to Osc 1 phase"));
}

#[test]
fn an_effect_is_dragged_before_another_and_the_eq_by_its_points() {
    let mut harness = Harness::new();
    harness.click_all(&["Effects", "+ EQ", "+ Delay", "+ Reverb"]);
    harness.drag_onto("Reverb Order", "EQ Order");
    let slots = ["reverb.slot", "eq.slot", "delay.slot"].map(|id| harness.value(id));
    assert!(slots.is_sorted() && harness.rect("Reverb Mix").top() < harness.rect("EQ Output").top());
    harness.drag_by("EQ Low mid point", vec2(20.0, -20.0));
    assert!(harness.value("eq.low_mid_frequency") > 600.0 && harness.value("eq.low_mid_gain") > 3.0);
}

#[test]
fn an_added_shaper_or_second_filter_is_inserted_in_the_signal_path() {
    let mut harness = Harness::new();
    harness.click_all(&["+ Filter", "+ Shaper", "+ Filter"]);
    let routes = ["osc1.to", "filter1.to", "shaper1.to", "filter2.to"].map(|id| harness.text(id));
    assert_eq!(routes, ["filter1", "shaper1", "filter2", "out"]);
}
