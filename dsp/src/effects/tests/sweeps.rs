//! The chorus, the flanger and the phaser.

use core::f32::consts::{PI, TAU};
use std::format;
use std::vec::Vec;

use super::measure::*;
use super::{Bench, RATE};

/// Measures the delay of each sample of each channel, in seconds. The input is a ramp whose value is the
/// time, so the input minus the output is the delay.
fn delays(bench: &mut Bench, seconds: f32) -> [Vec<f32>; 2] {
    let rate = bench.chain.sample_rate;
    let line: Vec<f32> = (0..(seconds * rate) as usize).map(|at| at as f32 / rate).collect();
    bench.play(&line).map(|side| difference(&line, &side))
}

fn assert_follows(delays: &[f32], rate: f32, from: f32, expected: impl Fn(f32) -> f32) {
    for at in ((from * rate) as usize..delays.len()).step_by(101) {
        let expected = expected(at as f32 / rate);
        assert!((delays[at] - expected).abs() < 1e-5, "{at}: {} for {expected}", delays[at]);
    }
}

#[test]
fn the_flanger_and_the_chorus_swing_as_their_knobs_say() {
    for rate in [44_100.0, 96_000.0] {
        let [left, right] = delays(
            &mut Bench::at(rate, "flanger center=0.003 depth=0.5 rate=2 feedback=0 spread=0.5 mix=1"),
            1.0,
        );
        assert_follows(&left, rate, 0.05, |time| 0.003 * (TAU * 2.0 * time).sin().exp2());
        assert_follows(&right, rate, 0.05, |time| 0.003 * (TAU * 2.0 * time).cos().exp2());
        let [left, right] =
            delays(&mut Bench::at(rate, "chorus voices=1 delay=0.02 depth=0.6 rate=3 mix=1"), 1.0);
        assert_follows(&left, rate, 0.05, |time| 0.02 + 0.003 * (TAU * 3.0 * time).sin());
        assert_follows(&right, rate, 0.05, |time| 0.02 - 0.003 * (TAU * 3.0 * time).sin());
    }
}

#[test]
fn a_synced_sweep_keeps_its_place_in_the_song_and_regains_it_after_a_leap() {
    let mut bench = Bench::new("chorus voices=1 delay=0.02 depth=0.2 sync=1 division=1/4 feel=dotted mix=1");
    let swing = |beats: f32| move |time: f32| 0.02 + 0.001 * (TAU * (beats + 1.5 * time) / 1.5).sin();
    bench.tempo = 90.0;
    bench.beats = 30_000.25;
    assert_follows(&delays(&mut bench, 1.0)[0], RATE, 0.05, swing(0.25));
    bench.beats = -0.5;
    assert_follows(&delays(&mut bench, 1.0)[0], RATE, 0.55, swing(-0.5));
}

#[test]
fn each_voice_of_the_chorus_is_a_copy_and_together_they_keep_the_power() {
    for voices in 1..=8 {
        let [left, _] =
            Bench::new(&format!("chorus voices={voices} depth=0 delay=0.025 mix=1")).impulse_response(0.1);
        let copies: Vec<f32> = left.into_iter().filter(|sample| sample.abs() > 0.01).collect();
        assert_eq!(copies.len(), voices);
        assert!((rms(&copies).powi(2) * voices as f32 - 1.0).abs() < 0.01);
    }
}

#[test]
fn the_flanger_is_a_comb_whose_feedback_has_a_sign() {
    for feedback in [-0.8_f32, 0.0, 0.8] {
        let settings = format!("flanger center=0.001 depth=0 feedback={feedback} mix=1");
        let [left, _] = Bench::new(&settings).impulse_response(0.2);
        let level = (1.0 - feedback * feedback).sqrt();
        for (hertz, expected) in [(1_000.0, level / (1.0 - feedback)), (1_500.0, level / (1.0 + feedback))] {
            assert!((magnitude_at(&left, hertz, RATE) / expected - 1.0).abs() < 0.01);
        }
    }
}

#[test]
fn the_phaser_has_a_notch_for_every_two_stages() {
    for rate in [44_100.0, 96_000.0] {
        for stages in 2..=12 {
            let settings = format!("phaser stages={stages} center=500 depth=0");
            let [plain, _] = Bench::at(rate, &format!("{settings} feedback=0")).impulse_response(0.2);
            let [fed, _] = Bench::at(rate, &format!("{settings} feedback=-0.6 mix=1")).impulse_response(0.2);
            for notch in 0..stages / 2 {
                // Each stage turns the phase by twice the arctangent of the frequency over the corner.
                let warped = (PI * 500.0 / rate).tan() * (PI * (notch as f32 + 0.5) / stages as f32).tan();
                let hertz = warped.atan() * rate / PI;
                assert!(magnitude_at(&plain, hertz, rate) < 1e-3, "{stages}, {notch}");
                assert!((magnitude_at(&fed, hertz, rate) - 0.8 / 0.4).abs() < 1e-2, "{stages}, {notch}");
            }
        }
    }
}

#[test]
fn the_phasers_notch_sweeps_by_its_depth_and_the_sides_agree_without_spread() {
    let mut bench = Bench::new("phaser stages=2 center=500 depth=0.5 rate=0.25 feedback=0 spread=0");
    let [left, right] = bench.play(&tone(500.0 * 1.5_f32.exp2(), 0.5, 1.1, RATE));
    assert!(left == right && peak(&left[47_500..48_500]) < 0.002 && peak(&left[4_000..5_000]) > 0.3);
}
