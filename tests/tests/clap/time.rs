//! Tempo, position, tails and sleep.

use clack_extensions::tail::TailLength;
use wavedock_tests::Message::{Off, On, Seek, Tempo};

use crate::common::*;
use crate::{a4, midi, peak, pitch, settled};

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
fn the_reported_tail_covers_the_sound_and_then_the_host_may_sleep() {
    let effects = [
        "env1.release=1.5",
        "delay.on=true delay.time=0.4 delay.feedback=0.2",
        "reverb.on=true reverb.decay=1",
    ];
    for settings in effects {
        let mut host = playing(&sine_with(settings));
        assert!(host.play(&[], 256).unwrap().may_sleep);
        assert!(!host.play(&[(0, On(1, 60))], 2000).unwrap().may_sleep);
        let TailLength::Finite(tail) = host.tail().unwrap() else { panic!("{settings} never ends") };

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
