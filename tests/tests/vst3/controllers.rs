//! MIDI controllers, which VST3 sends as hidden parameters, and system-exclusive messages.

use wavedock_presets::host::state;

use crate::common::*;
use crate::host::lists::{Point, key, note_on, system_exclusive};
use crate::host::{Vst3, decode};
use crate::{active, assert_sounds, settled};

const PITCH_BEND: i16 = 129;

/// Controllers with their 7-bit values, all on the first sample.
fn at_once(plugin: &Vst3, channel: i16, controllers: &[(i16, u8)]) -> Vec<Point> {
    let point =
        |&(number, value): &(i16, u8)| (plugin.controller_on(channel, number), 0, f64::from(value) / 127.0);
    controllers.iter().map(point).collect()
}

#[test]
fn they_rest_where_general_midi_has_them_so_that_a_host_may_send_that_back() {
    let plugin = active(&state(&sine_with("")));
    let untouched = plugin.play(&[(0, 69, 1.0)], &[], 2000).audio;
    let plugin = active(&state(&sine_with("")));
    let parameters = plugin.parameters();
    assert!(parameters.values().all(|(info, value)| info.defaultNormalizedValue == *value));
    let resting = [7, 10, 11, 64, PITCH_BEND].map(|number| parameters[&plugin.controller(number)].1 * 127.0);
    assert_eq!(resting, [100.0, 64.0, 127.0, 0.0, 63.5]);
    let values: Vec<_> = parameters.iter().map(|(&id, (_, value))| (id, *value)).collect();
    assert!(plugin.play(&[(0, 69, 1.0)], &values, 2000).audio == untouched);
}

#[test]
fn their_names_are_distinct_and_begin_as_pedalboard_expects() {
    let parameters = active(&state(&sine_with(""))).parameters();
    let names: std::collections::HashSet<_> =
        parameters.values().map(|(info, _)| decode(&info.title)).collect();
    assert_eq!(names.len(), automatable().count() + 16 * 130);
    assert_eq!(names.iter().filter(|name| name.starts_with("MIDI CC ")).count(), 16 * 130);
}

#[test]
fn rpns_that_share_a_sample_are_applied_in_a_senders_order() {
    let (bend_range, transposition) =
        ([(101, 0), (100, 0), (6, 12), (38, 50)], [(101, 0), (100, 2), (6, 61)]);
    let null = [(101, 127), (100, 127)];
    for (controllers, pitch) in [
        (bend_range.to_vec(), 69.5),
        ([&[(121, 0)], &bend_range[..], &null].concat(), 69.5),
        ([&bend_range[..], &transposition].concat(), 66.5),
        ([&bend_range[..], &null, &transposition, &null].concat(), 66.5),
    ] {
        let plugin = active(&state(&sine_with("")));
        let mut points = at_once(&plugin, 0, &controllers);
        points.push((plugin.controller(PITCH_BEND), 0, 1.0));
        plugin.process(&[key(0, 57, 1.0)], &points, 1);
        assert_sounds(&plugin, pitch);
    }
}

#[test]
fn an_upper_mpe_zone_is_set_up_before_its_members_on_the_same_sample() {
    let plugin = active(&state(&sine_with("")));
    let mut points = at_once(&plugin, 15, &[(101, 0), (100, 6), (6, 3)]);
    points.extend(at_once(&plugin, 14, &[(101, 0), (100, 0), (6, 7)]));
    points.push((plugin.controller_on(13, PITCH_BEND), 0, 1.0));
    let on = vst3::Steinberg::Vst::NoteOnEvent {
        channel: 13,
        pitch: 60,
        tuning: 0.0,
        velocity: 1.0,
        length: 0,
        noteId: -1,
    };
    plugin.process(&[note_on(0, on)], &points, 1);
    assert_sounds(&plugin, 67.0);
}

#[test]
fn system_exclusive_may_come_with_or_without_its_framing() {
    const UP_A_TONE: &[u8] = &[0xF0, 0x7F, 0x7F, 4, 4, 0, 66, 0xF7];
    for bytes in [UP_A_TONE, &UP_A_TONE[1..7]] {
        let plugin = active(&state(&sine_with("")));
        plugin.process(&[system_exclusive(bytes), key(0, 60, 1.0)], &[], 1);
        assert_sounds(&plugin, 62.0);
    }
}

#[test]
fn a_general_midi_reset_does_not_wipe_the_controllers_on_its_sample() {
    let plugin = active(&state(&sine_with("")));
    let events = [system_exclusive(&[0x7E, 0x7F, 9, 1]), key(0, 60, 1.0)];
    plugin.process(&events, &at_once(&plugin, 0, &[(7, 0)]), 1);
    assert_eq!(peak(&settled(&plugin)), 0.0);
}
