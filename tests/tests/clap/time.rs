//! Tempo, position, tails and sleep.

use clack_extensions::tail::TailLength;
use wavedock_tests::Message::{Jump, Off, On, Seek, Tempo, Value};

use crate::common::*;
use crate::{a4, pitch, settled};

/// A square LFO, one cycle to the beat, lifts the pitch an octave and then drops it one.
const TRILL: &str =
    "lfo1.shape=square lfo1.sync=true lfo1.division=1/4 mod1.from=lfo1 mod1.to=osc1.tune mod1.depth=12";

/// Whether the trill is up, in the middle of each of `count` equal parts.
fn ups(audio: &[f32], count: usize) -> Vec<bool> {
    audio
        .chunks(audio.len() / count)
        .map(|part| pitch(&part[part.len() / 4..part.len() * 3 / 4]) > 440.0)
        .collect()
}

#[test]
fn a_synced_lfo_follows_the_tempo() {
    let mut host = playing(&sine_with(TRILL));
    let take = host.play(&[(0, Tempo(60.0)), (0, On(1, 69)), (SECOND, Tempo(240.0))], 2 * SECOND).unwrap();
    assert_eq!(ups(&take.left[..SECOND], 4), [true, true, false, false]);
    assert_eq!(ups(&take.left[SECOND..], 8), [true, false].repeat(4));
}

#[test]
fn a_free_synced_lfo_follows_the_position() {
    let mut host = playing(&sine_with(&format!("{TRILL} lfo1.mode=free")));
    let messages = [(0, Tempo(60.0)), (0, Seek(1000.5)), (0, On(1, 69)), (SECOND, Seek(4.25))];
    let take = host.play(&messages, 2 * SECOND).unwrap();
    assert_eq!(ups(&take.left, 8), [false, false, true, true, true, false, false, true]);
}

#[test]
fn a_jump_in_the_middle_of_a_block_is_as_one_between_blocks() {
    let play = |jumps: Vec<_>| {
        let mut host = playing(&sine_with(&format!("{TRILL} lfo1.mode=free lfo1.shape=sine")));
        host.activate(RATE, 8192).unwrap();
        host.play(&[vec![(0, Tempo(60.0)), (0, On(1, 69))], jumps].concat(), 12_000).unwrap().left
    };
    let within = play(vec![(3000, Jump(120.0, 4.25)), (6000, Jump(90.0, 0.5))]);
    let between =
        play(vec![(3000, Tempo(120.0)), (3000, Seek(4.25)), (6000, Tempo(90.0)), (6000, Seek(0.5))]);
    assert!(within.iter().zip(between).all(|(within, between)| (within - between).abs() < 1e-3));
}

#[test]
fn the_reported_tail_covers_the_sound_and_then_the_host_may_sleep() {
    let effects = [
        "env1.release=1.5",
        "delay.on=true delay.time=0.4 delay.feedback=0.2",
        "reverb.on=true reverb.decay=1",
    ];
    for settings in effects {
        let mut host = playing(&sine_with(settings));
        host.activate(RATE, 256).unwrap();
        let TailLength::Finite(tail) = host.tail().unwrap() else { panic!("{settings} never ends") };
        assert!(host.play(&[], 256).unwrap().may_sleep);
        assert!(!host.play(&[(0, On(1, 60))], 2000).unwrap().may_sleep);
        assert_eq!(host.tail().unwrap(), TailLength::Finite(tail), "{settings}");

        // The gaps between echoes are silent, and the host must not sleep in them.
        let (mut messages, mut length) = (vec![(0, Off(1))], 0);
        while !host.play(&std::mem::take(&mut messages), 1024).unwrap().may_sleep {
            length += 1024;
            assert!(length <= tail, "{settings} outlasts its tail of {tail}");
        }
        assert!(length > RATE / 2 && tail < 2 * length, "{settings}: {length} frames, with a tail of {tail}");
        assert_eq!(peak(&host.play(&[], SECOND).unwrap().left), 0.0, "{settings}");
    }
}

#[test]
fn the_host_is_told_when_the_tail_changes_even_in_silence() {
    let mut host = playing(&sine_with("delay.on=true"));
    host.play(&[], 256).unwrap();
    assert!(host.requests().tail && host.tail().unwrap().is_finite());
    host.play(&[(0, Value(param("osc1.level"), 0.5))], 256).unwrap();
    assert!(!host.requests().tail);
    host.play(&[(0, Value(param("delay.feedback"), 1.0))], 256).unwrap();
    assert!(host.requests().tail && host.tail().unwrap().is_infinite());
}

#[test]
fn a_held_note_that_is_silent_for_now_keeps_the_host_awake() {
    let take = playing(&sine_with("env1.delay=1")).play(&[(0, On(1, 60))], SECOND / 2).unwrap();
    assert!(peak(&take.left) == 0.0 && !take.may_sleep);
}

#[test]
fn waking_keeps_the_wheels_where_they_were_and_a_reset_does_not() {
    for (reset, semitones) in [(false, 2.0), (true, 0.0)] {
        let mut host = playing(&sine_with(""));
        assert!(host.play(&[(0, midi(&[0xE0, 127, 127]))], 256).unwrap().may_sleep);
        host.sleep().unwrap();
        if reset {
            host.reset().unwrap();
        }
        assert_near(pitch(&settled(&mut host, [On(1, 69)])), a4(semitones), 0.01);
    }
}
