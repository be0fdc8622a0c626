//! Knobs, the keyboard and the meter.

use egui::{Key, Modifiers, vec2};
use egui_kittest::kittest::Queryable;
use wavedock_dsp::{Event, Note};
use wavedock_gui::Controller;

use crate::harness::{Harness, param};
use crate::mock_host::Call;

const POSITION: &str = "Oscillator 1 Position";

#[test]
fn a_drag_is_one_gesture_and_shift_makes_it_ten_times_finer() {
    let mut harness = Harness::new();
    let position = param("osc1.position");
    harness.drag_up(POSITION, 110);
    let coarse = harness.value("osc1.position");
    assert!((coarse - 0.5).abs() < 1e-4, "{coarse}");
    let mut calls = harness.host().calls.clone();
    calls.dedup();
    assert_eq!(calls, [Call::Begin(position), Call::Set(position), Call::End(position)]);

    harness.kittest.event(egui::Event::ModifiersChanged(Modifiers::SHIFT));
    harness.drag_up(POSITION, 110);
    assert!((harness.value("osc1.position") - 0.55).abs() < 1e-4, "{}", harness.value("osc1.position"));
}

#[test]
fn a_slow_drag_reaches_whole_numbers_and_whole_semitones() {
    let mut harness = Harness::new();
    harness.drag_up("Oscillator 1 Tune", 20);
    assert_eq!(harness.value("osc1.tune"), 13.0);
    harness.kittest.event(egui::Event::ModifiersChanged(Modifiers::SHIFT));
    harness.drag_up("Oscillator 1 Unison", 100);
    assert_eq!(harness.value("osc1.unison"), 2.0);
}

#[test]
fn a_double_click_resets_a_knob() {
    let mut harness = Harness::new();
    harness.host_mut().preset.set("env1.decay", "7").unwrap();
    let knob = harness.rect("Envelope 1 Decay").center();
    harness.click_at(knob);
    assert_eq!(harness.value("env1.decay"), 7.0);
    harness.click_at(knob);
    assert_eq!(harness.value("env1.decay"), param("env1.decay").default_value());
}

#[test]
fn a_typed_value_is_accepted_refused_with_a_reason_or_cancelled() {
    let mut harness = Harness::new();
    harness.type_value("Envelope 1 Attack", "250ms", Key::Enter);
    assert_eq!(harness.value("env1.attack"), 0.25);
    harness.type_value("Envelope 1 Attack", "2 s", Key::Escape);
    harness.type_value("Envelope 1 Attack", "soon", Key::Enter);
    assert_eq!(harness.value("env1.attack"), 0.25);
    assert!(harness.shows_text("soon"));
    assert!(!harness.kittest.ctx.egui_wants_keyboard_input(), "the host's shortcuts need the keys back");
}

#[test]
fn a_bare_number_is_in_the_unit_shown() {
    let mut harness = Harness::new();
    for (typed, seconds) in [("100ms", 0.1), ("500", 0.5), ("1500", 1.5), ("2", 2.0)] {
        harness.type_value("Envelope 1 Attack", typed, Key::Enter);
        assert_eq!(harness.value("env1.attack"), seconds, "{typed}");
    }
}

#[test]
fn the_global_page_switches_midi_volume_and_pan() {
    let mut harness = Harness::new();
    harness.click("Global");
    for obeys in [true, false] {
        harness.click("MIDI volume and pan");
        assert_eq!(harness.host().obeys_volume_and_pan, obeys);
    }
}

#[test]
fn arrow_keys_turn_the_focused_knob() {
    let mut harness = Harness::new();
    harness.focus("Oscillator 1 Unison");
    harness.press(&[Key::ArrowUp, Key::ArrowUp, Key::ArrowUp, Key::ArrowDown]);
    assert_eq!(harness.value("osc1.unison"), 3.0);
}

#[test]
fn knobs_choices_and_switches_offer_midi_learn() {
    let mut harness = Harness::new();
    for (label, id) in [(POSITION, "osc1.position"), ("Voice Mode", "voice.mode"), ("Voice MPE", "voice.mpe")]
    {
        harness.click(if label == POSITION { "Sound" } else { "Global" });
        harness.context_menu(label, "MIDI learn");
        assert_eq!(harness.host().controller, Some((param(id), Controller::Awaited)));
        harness.host_mut().controller = Some((param(id), Controller::Number(21)));
        harness.context_menu(label, "Forget CC 21");
        assert_eq!(harness.host().controller, None);
    }
    assert_eq!(harness.host().calls, []);
}

#[test]
fn the_keyboard_slides_from_key_to_key_and_leaves_none_down() {
    let mut harness = Harness::new();
    let board = harness.rect("Keyboard");
    // Middle C is the 24th of a piano's 52 white keys.
    let white_key = |index: f32| board.left_bottom() + vec2((index + 0.5) * board.width() / 52.0, -2.0);
    harness.pointer_button(white_key(23.0), true);
    harness.kittest.hover_at(white_key(24.0));
    harness.kittest.step();
    harness.close();

    let played = |event: &Event| match *event {
        Event::NoteOn { note: Note { key, .. }, velocity } if velocity > 0.9 => (true, Some(key)),
        Event::NoteOff { notes, .. } => (false, notes.key),
        other => panic!("{other:?}"),
    };
    let expected = [(true, Some(60)), (true, Some(62)), (false, Some(60)), (false, Some(62))];
    assert_eq!(harness.host().played.iter().map(played).collect::<Vec<_>>(), expected);
}

#[test]
fn the_bend_wheel_springs_back() {
    let mut harness = Harness::new();
    harness.drag_up("Bend wheel", 200);
    let bend = |value| Event::Bend { channel: 0, value };
    assert!(harness.host().played.ends_with(&[bend(1.0), bend(0.0)]), "{:?}", harness.host().played);
}

#[test]
fn closing_the_editor_ends_a_gesture() {
    let mut harness = Harness::new();
    harness.start_drag(POSITION, 30);
    harness.close();
    assert_eq!(harness.host().calls.last(), Some(&Call::End(param("osc1.position"))));
}

#[test]
fn the_meter_shows_a_peak_then_falls_and_stops_repainting() {
    let mut harness = Harness::new();
    harness.host_mut().activity.peaks = [0.1, 0.5];
    harness.kittest.step();
    assert_eq!(harness.kittest.get_by_label("Output level").value().as_deref(), Some("-6 dB"));
    harness.kittest.run();
    assert_eq!(harness.kittest.get_by_label("Output level").value().as_deref(), Some("silent"));
}

#[test]
fn the_clip_light_stays_on_until_it_is_clicked() {
    let mut harness = Harness::new();
    harness.host_mut().activity.peaks = [1.2, 0.5];
    harness.kittest.run();
    assert_eq!(harness.kittest.get_by_label("Output level").value().as_deref(), Some("silent, clipped"));
    harness.click("Output level");
    assert_eq!(harness.kittest.get_by_label("Output level").value().as_deref(), Some("silent"));
}

#[test]
fn the_zoom_is_chosen_from_either_corner() {
    let mut harness = Harness::new();
    harness.pick("Zoom", "75%");
    assert_eq!(harness.kittest.ctx.zoom_factor(), 0.75);
    harness.kittest.get_by_label("Wavedock").click_accesskit();
    harness.kittest.run();
    harness.kittest.get_by_label("150%").click_accesskit();
    harness.kittest.run();
    assert_eq!(harness.kittest.ctx.zoom_factor(), 1.5);
}
