//! Tests that the plugin copes with floods of events, and with invalid ones.

use clack_host::events::event_types::NoteExpressionType as Kind;
use fastrand::Rng;
use wavedock_dsp::Param;
use wavedock_presets::Preset;
use wavedock_tests::Host;
use wavedock_tests::Message::{self, *};

use crate::abuse::*;
use crate::common::*;

const NONSENSE: [f64; 10] =
    [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, f64::MAX, f64::MIN, 1e30, -1.0, 2.0, 1e-42, -0.0];

/// Releases every key and pedal one by one, because "all notes off" would hide a stuck key.
fn release_all(host: &mut Host) {
    let keys = |channel: u8| (0..128).map(move |key| [0x80 | channel, key, 0]);
    let pedals = |channel: u8| [64, 66].map(|pedal| [0xB0 | channel, pedal, 0]);
    let all = (0..16).flat_map(|channel| keys(channel).chain(pedals(channel)));
    finite(host.play(&all.map(|bytes| (0, midi(&bytes))).collect::<Vec<_>>(), 64).unwrap());
}

/// Asserts that, after a reload and a reset, the instance plays the same samples as a new one.
fn assert_recovers(host: &mut Host, preset: &Preset) {
    host.flush(&automatable().map(|param| Modulation(None, param, 0.0)).collect::<Vec<_>>()).unwrap();
    host.load(preset).unwrap();
    host.reset().unwrap();
    let note = [(0, Tempo(120.0)), (0, Seek(0.0)), (0, On(1, 60))];
    assert!(host.play(&note, 4000).unwrap().left == playing(preset).play(&note, 4000).unwrap().left);
}

#[test]
fn every_parameter_is_automated_at_once() {
    for mut random in rounds(4) {
        let preset = any_preset(&mut random);
        let frames = SECOND / 2;
        let mut messages = performance(&mut random, 6, frames);
        for start in (0..frames).step_by(1500) {
            // In some rounds every parameter changes on the same sample, and in others each on its own.
            let spread = if random.bool() { 1 } else { 1500 };
            let to_the_ends = random.bool();
            messages.extend(automatable().map(|param| {
                let place = if to_the_ends { random.f64().round() } else { random.f64() };
                let steps =
                    if param.has_dock() { 1.0 } else { f64::from(param.spec().max() - param.spec().min()) };
                (start + random.usize(..spread), Value(param, place * steps))
            }));
        }
        let mut host = playing(preset);
        // The main thread must keep draining nice-plug's notifications for the editor, or it logs each one
        // that it drops.
        finite(host.play_while(&in_order(messages), frames, |_| true).unwrap());
        assert_nothing_sticks(&mut host);
        assert_recovers(&mut host, preset);
    }
}

#[test]
fn a_flood_of_midi_leaves_no_note_behind() {
    for mut random in rounds(4) {
        let preset = any_preset(&mut random);
        let frames = SECOND / 2;
        // 20,000 messages on the first sample, and 30,000 more spread over the rest.
        let first = std::iter::repeat_n(0, 20_000);
        let rest = (0..30_000).map(|index| index * frames / 30_000);
        let flood: Vec<_> = first.chain(rest).map(|frame| (frame, any_midi(&mut random))).collect();
        let mut host = playing(preset);
        finite(host.play(&flood, frames).unwrap());
        release_all(&mut host);
        assert_nothing_sticks(&mut host);
        assert_recovers(&mut host, preset);
    }
}

fn any_midi(random: &mut Rng) -> Message {
    let channel = random.u8(..16);
    let data = [random.u8(..128), random.u8(..128)];
    match random.u8(..100) {
        0 => midi(&[0xF0, 0x7F, 0x7F, 4, random.u8(..6), data[0], data[1], 0xF7][..random.usize(1..=8)]),
        1 => midi(&[random.u8(..), random.u8(..), random.u8(..)]),
        2..10 => {
            midi(&[0xB0 | channel, [6, 38, 64, 66, 100, 101][random.usize(..6)], data[1] >> random.u8(..8)])
        }
        10..40 => midi(&[0x90 | channel, data[0], data[1]]),
        _ => midi(&[random.u8(0x80..0xF0), data[0], data[1]]),
    }
}

#[test]
fn in_a_flood_of_notes_each_id_ends_once() {
    for mut random in rounds(3) {
        let mode = ["poly", "mono", "legato"][random.usize(..3)];
        let mut host =
            playing(&sine_with(&format!("voice.mode={mode} voice.polyphony={}", random.u8(1..=64))));
        let take = finite(host.play(&performance(&mut random, 5000, SECOND / 4), SECOND).unwrap());
        let mut ended: Vec<_> = take.ended.iter().map(|end| end.1).collect();
        ended.sort_unstable();
        assert!(take.may_sleep && ended.into_iter().eq(0..5000), "{mode}");
    }
}

#[test]
fn nonsense_in_any_field_of_any_event_does_no_harm() {
    let knobs: Vec<_> = automatable().collect();
    for mut random in rounds(8) {
        let preset = any_preset(&mut random);
        let frames = SECOND / 2;
        let mut messages = performance(&mut random, 12, frames);
        messages.extend((0..2000).map(|_| (random.usize(..frames), any_nonsense(&mut random, &knobs))));
        let mut host = playing(preset);
        finite(host.play(&in_order(messages), frames).unwrap());
        release_all(&mut host);
        assert_nothing_sticks(&mut host);
        assert_recovers(&mut host, preset);
    }
}

fn any_nonsense(random: &mut Rng, knobs: &[Param]) -> Message {
    const KINDS: [Kind; 7] = [
        Kind::Volume,
        Kind::Pan,
        Kind::Tuning,
        Kind::Vibrato,
        Kind::Expression,
        Kind::Brightness,
        Kind::Pressure,
    ];
    let mut nonsense = || NONSENSE[random.usize(..NONSENSE.len())];
    let value = nonsense();
    let other = nonsense();
    let mut channel_or_key = || [0, 1, 16, 60, 128, 0x7FFF, 0x8000, 0xFFFE][random.usize(..8)];
    let place = [channel_or_key(), channel_or_key()];
    let id = random.u32(..16);
    let knob = knobs[random.usize(..knobs.len())];
    let message = match random.u8(..8) {
        0 => Value(knob, value),
        1 => Value(Param::all().nth(random.usize(..Param::COUNT)).unwrap(), random.f64()),
        2 => Modulation(random.bool().then_some(id), knob, value),
        3 | 4 => Expression(id, KINDS[random.usize(..KINDS.len())], value),
        5 => Key { down: random.bool(), place, velocity: value },
        6 => Jump(value, other),
        _ => return if random.bool() { Tempo(value) } else { Seek(value) },
    };
    if random.u8(..8) == 0 { Misdated(random.u32(..) >> random.u8(..32), message.into()) } else { message }
}

#[test]
fn an_event_dated_outside_its_block_or_out_of_order_happens_at_the_nearest_frame() {
    let knob = |place| Value(param("osc1.level"), place);
    let play = |messages: &[(usize, Message)]| fresh().play(messages, 1024).unwrap().left;
    let expected = play(&[(0, On(1, 60)), (99, knob(0.5)), (99, On(2, 67)), (255, knob(0.2)), (255, Off(1))]);
    for late in [256, 257, 1 << 20, u32::MAX] {
        let [early, late] = [Misdated(3, On(2, 67).into()), Misdated(late, knob(0.2).into())];
        assert!(play(&[(0, On(1, 60)), (99, knob(0.5)), (99, early), (99, late), (255, Off(1))]) == expected);
    }
}
