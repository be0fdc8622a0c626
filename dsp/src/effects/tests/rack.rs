//! Properties that every effect must have.

use std::vec::Vec;
use std::{format, println};

use super::measure::*;
use super::{Audio, Bench, RATE, effects, params_of};
use crate::param::{Form, Kind, Param};
use crate::primitives::{CONTROL_BLOCK, random};
use crate::simd::InstructionSet;

/// Settings with which every parameter of the EQ and the delay affects the sound.
const BUSY: &str =
    "eq low_gain=4 low_mid_gain=-5 high_mid_gain=3 high_gain=-4 delay time=0.03 type=multi_tap";

/// A rack in which only this effect is on.
fn only(effect: Kind) -> Bench {
    let mut bench = Bench::new(&format!("{BUSY} delay on=0 eq on=0"));
    bench.set(effect.id());
    bench
}

/// A random number from 0 to 1.
fn draw(seed: u32) -> f32 {
    0.5 + 0.5 * random::bipolar(random::hash(seed))
}

/// Gives every parameter a random value, which is often an end of its range.
fn shuffle(bench: &mut Bench, seed: u32) {
    for param in effects().flat_map(params_of) {
        let place = 1.4 * draw(random::derive(seed, param.index())) - 0.2;
        bench.values[param.index()] = param.spec().denormalize(place);
    }
}

/// Plays bursts of noise, with new random settings for each. The gaps are long enough for effects to fall
/// asleep.
fn perform(mut bench: Bench, seed: u32) -> Vec<Audio> {
    let rate = bench.chain.sample_rate;
    let input = [silence(0.0031, rate), noise(0.0402, rate), silence(0.1103, rate)].concat();
    let play = |round| {
        shuffle(&mut bench, random::derive(seed, round));
        bench.play_stereo([input.clone(), input.iter().map(|sample| -0.5 * sample.abs()).collect()])
    };
    (0..6).map(play).collect()
}

#[test]
fn the_output_is_the_same_at_any_block_size_and_with_any_vectors() {
    for seed in 0..8 {
        let expected = perform(Bench::new(""), seed);
        for block in [1, 7, 19, 100] {
            assert!(perform(Bench { block, ..Bench::new("") }, seed) == expected, "{seed}, {block}");
        }
        for vectors in InstructionSet::available().into_iter().map(Some).chain([None]) {
            assert!(perform(Bench { vectors, ..Bench::new("") }, seed) == expected, "{seed}, {vectors:?}");
        }
    }
}

#[test]
fn no_setting_needs_a_recovery_or_depends_on_what_the_memory_held() {
    for (seed, rate) in (0..40).zip([8_000.0, 22_050.0, 44_100.0, 192_000.0].into_iter().cycle()) {
        let mut zeroed = Bench::at(rate, "");
        zeroed.memory.fill(0.0);
        assert!(perform(zeroed, seed) == perform(Bench::at(rate, ""), seed), "{seed}");

        let mut bench = Bench::at(rate, "");
        shuffle(&mut bench, seed);
        bench.play(&noise(0.1, rate));
        let tail = bench.chain.tail();
        for step in noise(0.3, rate).chunks_exact(CONTROL_BLOCK) {
            // An effect that blew up would stop running, and the reported tail would shrink.
            assert!(peak(&bench.play(step)[0]) < 1e7 && bench.chain.tail() >= 0.99 * tail, "{seed}");
        }
    }
}

#[test]
fn tails_end_in_exact_zeros_within_the_time_reported() {
    for effect in effects() {
        for seed in 0..24 {
            let rate = [8_000.0, 48_000.0][usize::from(seed % 6 == 0)];
            let mut bench = Bench::at(rate, "");
            if seed > 0 {
                shuffle(&mut bench, seed);
            }
            for other in effects() {
                bench.set(&format!("{} on={}", other.id(), u8::from(other == effect)));
            }
            let mut input = noise(0.2, rate);
            // The input fades out, so a loud last sample can only mean that the tail was cut short.
            input.iter_mut().rev().zip(0..200).for_each(|(sample, at)| *sample *= 0.9_f32.powi(200 - at));
            bench.play(&input);
            let seconds = bench.chain.tail() / rate;
            assert!(seed > 0 || seconds < 100.0, "{effect:?} never ends by default");
            if seconds < 100.0 {
                let [left, right] = bench.play(&silence(seconds, rate));
                assert!(!bench.chain.is_awake(), "{effect:?}, {seed}, {seconds}");
                assert!(left.iter().chain(&right).all(|sample| *sample == 0.0 || sample.is_normal()));
                let last =
                    left.iter().rposition(|sample| *sample != 0.0).filter(|&last| last > 4 * CONTROL_BLOCK);
                assert!(last.is_none_or(|last| left[last].abs() < 1e-4), "{effect:?}, {seed}: cut short");
                assert_eq!(bench.play(&[0.0; 100]), [[0.0; 100]; 2]);
            }
        }
    }
}

#[test]
fn an_effect_that_is_off_or_dry_changes_nothing() {
    let input = noise(0.1, RATE);
    let mut off = Bench::new("");
    assert!(off.play(&input)[1] == input && off.memory.iter().all(|sample| sample.is_nan()));
    for effect in effects() {
        let dry = if effect == Kind::Eq { "" } else { "mix=0" };
        assert!(Bench::new(&format!("{} {dry}", effect.id())).play(&input)[1] == input, "{effect:?}");
    }
}

#[test]
fn every_knob_is_heard() {
    let input = noise(0.3, RATE);
    for effect in effects() {
        for param in params_of(effect).filter(|param| param.has_dock()) {
            let [low, high] = [0.2, 0.8].map(|place| {
                let mut bench = only(effect);
                bench.set(if param.spec().key == "bits" { "drive type=crush" } else { "" });
                bench.values[param.index()] = param.spec().denormalize(place);
                bench.play(&input).concat()
            });
            assert!(rms(&difference(&low, &high)) > 1e-3, "{param}");
        }
    }
}

/// The click that a change causes in a 220 Hz tone, in dB relative to the tone. What the settings before and
/// after produce by themselves is subtracted. `change` is called once a block for 20 ms, with its progress
/// from 0 to 1.
fn click_of(mut bench: Bench, change: impl Fn(&mut Bench, f32)) -> f32 {
    const STEPS: usize = 30;
    let mut input = tone(220.0, 0.5, 1.2, RATE);
    for (at, sample) in input.iter_mut().enumerate().take(2_000) {
        *sample *= (at as f32 / 2_000.0 * core::f32::consts::FRAC_PI_2).sin().powi(2);
    }
    let (before, rest) = input.split_at(302 * CONTROL_BLOCK);
    let mut output = bench.play(before);
    for (index, step) in rest.chunks(CONTROL_BLOCK).enumerate() {
        if index < STEPS {
            change(&mut bench, (index + 1) as f32 / STEPS as f32);
        }
        output.iter_mut().zip(bench.play(step)).for_each(|(side, more)| side.extend(more));
    }
    let excess = |side: &Vec<f32>| {
        let held = click(&side[4_000..before.len()]).max(click(&side[side.len() - 4_000..]));
        (click(side) - 2.0 * held).max(1e-9) / peak(side).max(0.5)
    };
    decibels(excess(&output[0]).max(excess(&output[1])))
}

#[test]
fn no_switch_or_choice_clicks() {
    let mut worst = f32::MIN;
    for effect in effects() {
        for param in params_of(effect).filter(|param| !param.has_dock()) {
            let spec = param.spec();
            // Changes of order have a test of their own.
            if spec.key == "slot" {
                continue;
            }
            for value in (spec.min() as u8..=spec.max() as u8).take(12) {
                let set = |bench: &mut Bench, _| bench.values[param.index()] = value.into();
                let mut before = only(effect);
                before.set(&format!("{} on={}", effect.id(), u8::from(spec.key != "on" || value == 0)));
                let click = click_of(before, set);
                assert!(click < -66.0, "{param} = {value}: {click}");
                worst = worst.max(click);
            }
        }
    }
    println!("worst click of a switch: {worst:.0} dB");
}

#[test]
fn no_knob_clicks_when_thrown_from_end_to_end() {
    let mut clicks: Vec<(f32, Param)> = Vec::new();
    for effect in effects() {
        for param in params_of(effect).filter(|param| param.spec().form == Form::Knob) {
            for (from, to) in [(0.0, 1.0), (1.0, 0.0)] {
                let turn = |bench: &mut Bench, progress: f32| {
                    bench.values[param.index()] = param.spec().denormalize(from + (to - from) * progress);
                };
                let mut bench = only(effect);
                turn(&mut bench, 0.0);
                clicks.push((click_of(bench, turn), param));
            }
        }
    }
    clicks.sort_by(|one, other| other.0.total_cmp(&one.0));
    let worst: Vec<_> = clicks[..8].iter().map(|(click, param)| format!("{param} {click:.0} dB")).collect();
    println!("worst clicks of knobs: {}", worst.join(", "));
    assert!(clicks[0].0 < -40.0, "{worst:?}");
}

#[test]
fn the_order_is_the_users_and_ties_go_by_the_table() {
    const EQ: &str = "eq low_mid_gain=18";
    const COMPRESSOR: &str = "compressor ratio=10";
    let input = tone(500.0, 0.5, 0.2, RATE);
    let in_turn = |first: &str, second: &str| Bench::new(second).play_stereo(Bench::new(first).play(&input));
    let ordered =
        |eq: u8, compressor: u8| Bench::new(&format!("{EQ} slot={eq} {COMPRESSOR} slot={compressor}"));
    assert!(in_turn(EQ, COMPRESSOR) != in_turn(COMPRESSOR, EQ));
    assert!(ordered(1, 2).play(&input) == in_turn(EQ, COMPRESSOR));
    assert!(ordered(9, 2).play(&input) == in_turn(COMPRESSOR, EQ));
    assert!(ordered(5, 5).play(&input) == in_turn(EQ, COMPRESSOR));

    let mut moved = ordered(1, 2);
    moved.play(&input);
    moved.set("eq slot=9").play(&input.repeat(5));
    let ours = moved.play(&input);
    let theirs = ordered(9, 2).play(&input.repeat(2));
    assert!((rms(&ours[0]) / rms(&theirs[0][input.len()..]) - 1.0).abs() < 0.01);
}

#[test]
fn moving_an_effect_neither_clicks_nor_loses_a_tail() {
    let all = effects().map(Kind::id).collect::<Vec<_>>().join(" ");
    for effect in effects() {
        for slot in [1, 16] {
            let click =
                click_of(Bench::new(&all), |bench, _| _ = bench.set(&format!("{} slot={slot}", effect.id())));
            assert!(click < -66.0, "{effect:?} to {slot}: {click}");
        }
    }
    let tail = |change: &str| {
        let mut bench = Bench::new("eq reverb");
        bench.play(&noise(0.2, RATE));
        bench.set(change).play(&silence(0.1, RATE));
        bench.play(&silence(0.1, RATE))
    };
    assert!(tail("reverb slot=1") == tail("") && rms(&tail("")[0]) > 0.01);
}

#[test]
fn a_cleared_rack_remembers_nothing() {
    let mut bench = Bench::new(&format!("{BUSY} {}", effects().map(Kind::id).collect::<Vec<_>>().join(" ")));
    bench.play(&noise(0.5001, RATE));
    bench.chain.clear();
    assert!(!bench.chain.is_awake());
    let faint: Vec<f32> = noise(0.6, RATE).iter().map(|sample| sample * 1e-5).collect();
    assert!(peak(&bench.play(&faint).concat()) < 1e-4);
}

#[test]
fn an_effect_that_breaks_recovers_alone() {
    let settings = "flanger delay time=0.3 mix=1 feedback=0";
    let mut broken = Bench::new(settings);
    let mut sound = Bench::new(settings);
    let input = tone(220.0, 0.5, 0.1, RATE);
    for bench in [&mut broken, &mut sound] {
        bench.play(&input);
    }
    let flanger_memory = 2 * (0.04 * RATE) as usize;
    broken.memory[..flanger_memory].fill(f32::INFINITY);
    // Only the flanger restarts, so the delay still plays its earlier input.
    assert!(broken.play(&input.repeat(3)) == sound.play(&input.repeat(3)));
    broken.memory.fill(f32::NAN);
    assert!(peak(&broken.play(&input.repeat(5)).concat()) < 2.0);
    assert!(peak(&broken.play(&[f32::NAN, f32::INFINITY]).concat()) < 2.0);
    let echoes = broken.play(&silence(0.2, RATE));
    assert!(rms(&echoes[0]) > 0.1);
}

#[test]
fn with_little_memory_the_delay_is_shorter_and_the_rest_pass_their_input() {
    let input = noise(0.1, RATE);
    assert!(Bench::with_memory(RATE, 0, "flanger chorus delay reverb").play(&input)[0] == input);
    let mut small = Bench::with_memory(RATE, 40_000, "reverb delay time=4 mix=1 feedback=0");
    let echo = small.impulse_response(1.0)[0].iter().position(|&sample| sample != 0.0).unwrap();
    assert!((14_000..20_000).contains(&echo), "{echo}");
    for floats in (0..600_000).step_by(9_973) {
        let used = super::Chain::new(RATE, floats).memory_used;
        assert!(used <= floats && super::Chain::new(RATE, used).memory_used == used);
    }
}
