//! Tests of Scala scales and keyboard mappings.

use crate::common::{KEYMAP, SCALE, assert_fails};
use wavedock_presets::{Keymap, Preset, Scale, Tuning};

const MIDDLE_C: f64 = 261.625_565_3;

fn assert_plays(scale: Option<&str>, keymap: Option<&str>, expected: &[(usize, Option<f64>)]) {
    let mut tuning = Tuning::default();
    tuning.scale = scale.map(|text| Scale::parse("", text).unwrap());
    tuning.keymap = keymap.map(|text| Keymap::parse("", text).unwrap());
    for &(key, hz) in expected {
        let rounded = |hz: Option<f64>| hz.map(|hz| (hz * 1e4).round());
        assert_eq!(rounded(tuning.frequencies()[key]), rounded(hz), "key {key}");
    }
}

#[test]
fn a_scale_alone_starts_on_middle_c_and_repeats_at_its_period() {
    let fifth = (7f64 / 12.0).exp2();
    let ratios = [(60, 1.0), (61, 1.25), (62, fifth), (63, 2.0), (59, fifth / 2.0), (55, 1.25 / 4.0)];
    assert_plays(Some(SCALE), None, &ratios.map(|(key, ratio)| (key, Some(ratio * MIDDLE_C))));
}

#[test]
fn a_keymap_places_degrees_silences_keys_and_fixes_the_pitch() {
    let expected = [(61, Some(300.0)), (60, Some(240.0)), (62, None), (64, Some(480.0)), (57, Some(150.0))];
    assert_plays(Some(SCALE), Some(KEYMAP), &expected);
    assert_plays(Some(SCALE), Some(KEYMAP), &[(9, None), (101, None), (100, Some(240.0 * 1024.0))]);
}

#[test]
fn a_keymap_may_be_linear_or_leave_out_its_last_keys() {
    assert_plays(None, Some("0\n0\n127\n60\n69\n432\n0"), &[(69, Some(432.0)), (57, Some(216.0))]);
    assert_plays(None, Some("3\n0\n127\n60\n60\n100\n24\n0"), &[(61, None), (62, None), (63, Some(400.0))]);
}

#[test]
fn pitches_come_in_every_spelling_and_any_order() {
    let scale =
        Scale::parse("", "!\n\n 6 notes\n\n-100.\n.5 cents\n2 / 1\n4!two octaves\n+1.2e3\n1/2\nleftovers")
            .unwrap();
    assert_eq!(
        (scale.description(), scale.cents()),
        ("", &[-100.0, 0.5, 1200.0, 2400.0, 1200.0, -1200.0][..])
    );
    assert_eq!(Scale::parse("", "\n\nLate\n1\n2").unwrap().description(), "Late");
}

#[test]
fn the_reference_moves_every_key_and_reaches_the_engine() {
    let mut preset = Preset::default();
    assert!(preset.sound().tuning.is_none());
    preset.set("tuning.reference", "220 Hz").unwrap();
    assert_eq!(preset.sound().tuning.unwrap().pitch(69), Some(57.0));
}

#[test]
fn an_error_gives_its_line() {
    for (pitch, found) in
        [("3/0", "\"3/0\""), ("-3/2", "\"-3/2\""), ("0", "\"0\""), ("701,955", "\"701,955\"")]
    {
        assert_fails(Scale::parse("", &format!("x\n1\n {pitch}")), "line 3, column 2: expected pitch 1 of 1");
        assert_fails(Scale::parse("", &format!("x\n1\n {pitch}")), found);
    }
    assert_fails(Scale::parse("", "x\n2\n3/2\n"), "ends where pitch 2 of 2");
    assert_fails(Scale::parse("", "x\n99999999999\n"), "line 2, column 1: expected the number of pitches");
    assert_fails(Keymap::parse("", &KEYMAP.replace("61", "62")), "reference key, 62, is a silent one");
    assert_fails(Keymap::parse("", &KEYMAP.replace("300.0", "0")), "line 7");
}
