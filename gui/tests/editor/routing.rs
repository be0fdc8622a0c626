//! Cables, the matrix and the order of the rack.

use egui::vec2;

use crate::bench::Bench;

#[test]
fn a_cable_is_patched_set_and_removed() {
    let mut bench = Bench::new();
    ["Pipes", "+ Oscillator"].into_iter().for_each(|label| bench.click(label));
    bench.carry("Oscillator 2 Out socket", "Oscillator 1 Phase socket");
    assert_eq!(["pipe1.from", "pipe1.to"].map(|id| bench.text(id)), ["osc2", "osc1.phase"]);
    bench.drag("Osc 2 to Osc 1 phase", 30);
    assert!(bench.value("pipe1.amount") > 4.0);
    bench.double_click(bench.place("Osc 2 to Osc 1 phase").center());
    assert_eq!(bench.text("pipe1.from"), "none");
}

#[test]
fn the_matrix_makes_the_same_pipes_and_a_free_route_needs_none() {
    let mut bench = Bench::new();
    ["Pipes", "Matrix", "Osc 1 to Osc 1 phase"].into_iter().for_each(|label| bench.click(label));
    bench.double_click(bench.place("Osc 1 to Filter 1 in").center());
    bench.click("Osc 1 to Out");
    assert_eq!(["pipe1.to", "pipe2.to", "osc1.to"].map(|id| bench.text(id)), ["osc1.phase", "none", "out"]);
    bench.click("Graph");
    assert!(bench.shows("Osc 1 to Osc 1 phase"));
}

#[test]
fn an_effect_is_dragged_before_another_and_the_eq_by_its_points() {
    let mut bench = Bench::new();
    ["Effects", "+ EQ", "+ Delay", "+ Reverb"].into_iter().for_each(|label| bench.click(label));
    bench.carry("Reverb Order", "EQ Order");
    let slots = ["reverb.slot", "eq.slot", "delay.slot"].map(|id| bench.value(id));
    assert!(slots.is_sorted() && bench.place("Reverb Mix").top() < bench.place("EQ Output").top());
    bench.drag_by("EQ Low mid point", vec2(20.0, -20.0));
    assert!(bench.value("eq.low_mid_frequency") > 600.0 && bench.value("eq.low_mid_gain") > 3.0);
}

#[test]
fn an_added_shaper_or_second_filter_is_in_the_sounds_way() {
    let mut bench = Bench::new();
    ["+ Filter", "+ Shaper", "+ Filter"].into_iter().for_each(|label| bench.click(label));
    let routes = ["osc1.to", "filter1.to", "shaper1.to", "filter2.to"].map(|id| bench.text(id));
    assert_eq!(routes, ["filter1", "shaper1", "filter2", "out"]);
}
