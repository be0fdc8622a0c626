//! Note expressions and detuned notes. The expected values are those of the VST3 specification.
#![expect(
    unsafe_code,
    clippy::undocumented_unsafe_blocks,
    reason = "every call is to the plugin, with live locals"
)]

use vst3::Steinberg::Vst::NoteExpressionTypeIDs_::*;
use vst3::Steinberg::Vst::{Event, INoteExpressionController, INoteExpressionControllerTrait, NoteOnEvent};
use vst3::Steinberg::kResultOk;
use wavedock_presets::host::state;

use crate::common::*;
use crate::host::decode;
use crate::host::lists::{expression, key, note_on};
use crate::{active, assert_sounds, settled};

/// A note with an id, detuned by `cents`.
fn note(id: i32, pitch: i16, cents: f32) -> Event {
    note_on(0, NoteOnEvent { channel: 0, pitch, tuning: cents, velocity: 1.0, length: 0, noteId: id })
}

#[test]
fn each_expression_reaches_its_own_source() {
    for (source, reaching) in
        [("slide", kBrightnessTypeID), ("expression", kExpressionTypeID), ("wheel", kVibratoTypeID)]
    {
        let plugin =
            active(&state(&sine_with(&format!("mod1.from={source} mod1.to=osc1.tune mod1.depth=12"))));
        let value = |type_id| if type_id == reaching { 0.25 } else { 0.75 };
        let mut events = vec![note(1, 60, 0.0)];
        events.extend(
            [kVibratoTypeID, kExpressionTypeID, kBrightnessTypeID].map(|id| expression(1, id, value(id))),
        );
        plugin.process(&events, &[], 1);
        assert_sounds(&plugin, 63.0);
    }
}

#[test]
fn a_held_note_keeps_its_expressions_and_its_detuning_through_any_number_of_others() {
    let plugin = active(&state(&sine_with("env1.release=0.001")));
    plugin.process(&[note(7, 60, 50.0)], &[], 1);
    assert_sounds(&plugin, 60.5);
    for id in 100..700 {
        plugin.process(&[note(id, 72, 10.0), key(10, 72, 0.0)], &[], 256);
    }
    plugin.process(&[expression(7, kTuningTypeID, 0.5 + 2.0 / 240.0)], &[], 1);
    assert_sounds(&plugin, 62.5);
}

#[test]
fn a_note_without_an_id_is_detuned_only_for_that_strike() {
    let plugin = active(&state(&sine_with("")));
    for (cents, pitch) in [(-30.0, 59.7), (0.0, 60.0)] {
        plugin.process(&[note(-1, 60, cents)], &[], 1);
        assert_sounds(&plugin, pitch);
    }
}

#[test]
fn the_declared_defaults_change_nothing() {
    let sound = sine_with(
        "mod1.from=slide mod1.to=osc1.tune mod1.depth=1 mod2.from=expression mod2.to=osc1.tune mod2.depth=2 \
         mod3.from=wheel mod3.to=osc1.tune mod3.depth=4",
    );
    let (plain, plugin) = (active(&state(&sound)), active(&state(&sound)));
    let controller = plugin.controller.cast::<INoteExpressionController>().unwrap();
    let mut events = vec![note(1, 60, 0.0)];
    plain.process(&events, &[], 1);
    for index in 0..unsafe { controller.getNoteExpressionCount(0, 0) } {
        let mut info = unsafe { std::mem::zeroed() };
        assert_eq!(unsafe { controller.getNoteExpressionInfo(0, 0, index, &mut info) }, kResultOk);
        events.push(expression(1, info.typeId, info.valueDesc.defaultValue));
    }
    plugin.process(&events, &[], 1);
    assert!(events.len() == 7 && settled(&plugin) == settled(&plain));
}

#[test]
fn values_are_shown_and_typed_in_the_declared_units() {
    let plugin = active(&state(&sine_with("")));
    let controller = plugin.controller.cast::<INoteExpressionController>().unwrap();
    for (type_id, value, expected) in [
        (kVolumeTypeID, 0.0, "-inf"),
        (kVolumeTypeID, 0.25, "0.0"),
        (kVolumeTypeID, 0.5, "6.0"),
        (kPanTypeID, 0.0, "-100"),
        (kTuningTypeID, 0.55, "12.00"),
    ] {
        let (mut shown, mut typed) = ([0; 128], f64::NAN);
        unsafe {
            controller.getNoteExpressionStringByValue(0, 0, type_id, value, &mut shown);
            controller.getNoteExpressionValueByString(0, 0, type_id, shown.as_ptr(), &mut typed);
        }
        assert_eq!(decode(&shown), expected);
        assert_near(typed, value, 2e-3);
    }
}
