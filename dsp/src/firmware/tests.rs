//! The firmware synthesizer, driven with MIDI bytes.

use std::boxed::Box;
use std::sync::LazyLock;
use std::vec::Vec;

use super::tempo::ClockFollower;
use super::*;
use crate::bake::{Interpolation, Wave, Wavetable};
use crate::midi::{Beats, Event};
use crate::profile::Embedded;
use crate::storage::by_value;

/// A low rate makes long waits cheap. At this rate, a three-byte message takes 8 samples on a MIDI cable.
const RATE: f32 = 8_000.0;
const KEY_DOWN: [u8; 3] = [0x90, 60, 100];
const SHORT: Setting = Setting::number("env1.release", 0.01);
const DARK: Setting = Setting::choice("filter1.type", "lp24");

fn synth() -> Synth<Embedded> {
    static SAW: LazyLock<Wavetable> =
        LazyLock::new(|| Wavetable::within(&Wave::Saw.frames(), 8_192, Interpolation::Linear).unwrap());
    let patch =
        |settings| Patch { settings, tables: Box::leak(Box::new([Some(SAW.view())])), ..Patch::new(1, "") };
    let bank = Bank::new(Box::leak(Box::new([patch(&[SHORT]), patch(&[SHORT, DARK])])));
    by_value(|place| Synth::new_in(place, RATE, &bank, &mut []))
}

/// Sends bytes at the speed of a MIDI cable.
fn send(synth: &mut Synth<Embedded>, bytes: &[u8]) {
    for message in bytes.chunks(3) {
        message.iter().for_each(|&byte| synth.midi(byte));
        wait(synth, 0.001);
    }
}

/// Renders for a time, and returns the left channel.
fn wait(synth: &mut Synth<Embedded>, seconds: f32) -> Vec<f32> {
    let mut left = std::vec![0.0; (seconds * RATE) as usize];
    left.chunks_mut(32).for_each(|left| synth.render(left, &mut [0.0; 32]));
    assert!(left.iter().all(|sample| sample.abs() <= 1.0));
    left
}

fn voices_after(bytes: &[u8], seconds: f32) -> usize {
    let mut synth = synth();
    send(&mut synth, bytes);
    wait(&mut synth, seconds);
    synth.instrument().sounding_voices()
}

#[test]
fn all_that_midi_allows_leaves_held_keys_alone() {
    let legal: [&[u8]; 5] = [
        &[62, 0xF8, 100, 62, 0],
        &[0xF1, 5, 0xF2, 1, 2, 0xF3, 7, 0xF6, 0xF9, 0xFD],
        &[0xF0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 0xF7],
        &[0xF0, 1, 2, 0xD0, 5, 6, 7],
        &[0xC0, 0, 99],
    ];
    for bytes in legal {
        assert_eq!(voices_after(&[&KEY_DOWN, bytes].concat(), 2.0), 1, "{bytes:02X?}");
    }
}

#[test]
fn a_note_off_that_loses_any_byte_still_ends_the_note_and_the_pedal() {
    let damaged: [&[u8]; 5] = [&[0x80, 60], &[0x80, 0], &[0x80], &[60], &[0x80, 0, 0xB0, 1, 0]];
    for bytes in damaged {
        assert_eq!(voices_after(&[&[0xB0, 64, 127], &KEY_DOWN, bytes].concat(), 0.5), 0, "{bytes:02X?}");
    }
}

#[test]
fn a_uart_error_lets_go_and_the_line_is_soon_believed_again() {
    let mut synth = synth();
    send(&mut synth, &KEY_DOWN);
    synth.midi_error();
    send(&mut synth, &KEY_DOWN);
    wait(&mut synth, 0.11);
    assert_eq!(synth.instrument().sounding_voices(), 0);
    send(&mut synth, &KEY_DOWN[1..]);
    assert_eq!(synth.instrument().sounding_voices(), 1);
}

#[test]
fn active_sensing_holds_a_note_until_it_stops() {
    let mut synth = synth();
    send(&mut synth, &KEY_DOWN);
    for _ in 0..5 {
        synth.midi(0xFE);
        wait(&mut synth, 0.3);
    }
    assert_eq!(synth.instrument().sounding_voices(), 1);
    wait(&mut synth, 0.1);
    assert_eq!(synth.instrument().sounding_voices(), 0);
    // After a timeout, a new sender is not required to use active sensing.
    send(&mut synth, &KEY_DOWN);
    wait(&mut synth, 1.0);
    assert_eq!(synth.instrument().sounding_voices(), 1);
}

#[test]
fn bursts_of_noise_leave_silence_and_a_synth_that_plays_as_before() {
    let pitch = |synth: &mut Synth<Embedded>| {
        send(synth, &[0x90, 69, 100]);
        let sound = wait(synth, 0.25);
        sound.windows(2).filter(|pair| pair[0] < 0.0 && pair[1] >= 0.0).count() * 4
    };
    let mut state = 1_u32;
    let mut noise = core::iter::repeat_with(|| {
        state = state.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        (state >> 24) as u8
    });
    for burst in 0..200 {
        let mut synth = synth();
        send(&mut synth, &noise.by_ref().take(16 + 5 * burst).collect::<Vec<_>>());
        wait(&mut synth, 0.5);
        assert!(synth.instrument().is_silent() && synth.program() == 0, "burst {burst}");
        assert!(pitch(&mut synth).abs_diff(440) <= 4, "burst {burst}");
    }
}

#[test]
fn a_program_change_replaces_every_setting_unless_a_fault_follows_it() {
    let mut synth = synth();
    send(&mut synth, &[0x90, 60, 100, 0xC3, 1]);
    wait(&mut synth, 0.2);
    assert_eq!((synth.program(), synth.instrument().get(DARK.param)), (1, DARK.value));
    assert_eq!(synth.instrument().sounding_voices(), 1);
    send(&mut synth, &[0xC0, 0]);
    assert_eq!((synth.program(), synth.instrument().get(DARK.param)), (0, DARK.param.default_value()));
    send(&mut synth, &[0xF4]);
    assert_eq!(synth.program(), 1);
}

#[test]
fn midi_clock_gives_the_tempo_and_start_the_position() {
    let mut follower = ClockFollower::new(48_000.0);
    assert_eq!((follower.push(0xFA), follower.push(0xF8)), (None, Some(Event::Position(Beats(0)))));
    let mut clocks = |count: usize, gap: u32| -> Vec<Event> {
        let clock = |_| {
            follower.advance(gap);
            follower.push(0xF8)
        };
        (0..count).filter_map(clock).collect()
    };
    assert_eq!(clocks(60, 1_200), [Event::Tempo(100.0); 2]);
    // A pause in the clock must not be measured as a slow beat.
    assert_eq!([clocks(1, 96_000), clocks(24, 800)].concat(), [Event::Tempo(150.0)]);
}

#[test]
#[should_panic(expected = "the profile's `unison`")]
fn a_bank_refuses_a_patch_that_the_profile_cannot_play() {
    static WIDE: [Patch; 1] = [Patch { needs: &[(Room::Unison, 16)], ..Patch::new(1, "") }];
    Bank::<Embedded>::new(&WIDE);
}
