//! Pipes, warps and shapers: FM, sync, feedback and distortion, and how much they alias.

use std::f32::consts::{PI, TAU};

use wavedock_dsp::Algorithm;
use wavedock_dsp::bake::Wave;

use crate::measure::*;
use crate::rig::*;

const MODULATOR: &str = " osc2.on=1 osc2.to=none ";

/// Settings that pipe the second oscillator, which is otherwise silent, into an input.
fn piped(to: &str, amount: f32) -> String {
    route("pipe1", "osc2", to, amount) + MODULATOR
}

/// The amplitude of one harmonic of `wave`, which takes a phase from 0 to 1.
fn fourier(harmonic: f32, wave: impl Fn(f32) -> f32) -> f32 {
    let part = |shift: f32| {
        (0..8_192)
            .map(|n| (n as f32 + 0.5) / 8_192.0)
            .map(|x| wave(x) * (TAU * (harmonic * x + shift)).sin())
            .sum::<f32>()
    };
    part(0.0).hypot(part(0.25)) / 4_096.0
}

/// Checks that a note has the same first twelve harmonics as `wave`.
#[track_caller]
fn assert_plays(rig: &mut Rig, wave: impl Fn(f32) -> f32) {
    let spectrum = Spectrum::of(&rig.tone(45, 0.4));
    for harmonic in (1..=12).map(|harmonic| harmonic as f32) {
        assert_near(spectrum.level(110.0 * harmonic), fourier(harmonic, &wave), 0.006);
    }
}

fn sin(cycles: f32) -> f32 {
    (TAU * cycles).sin()
}

#[test]
fn phase_and_frequency_pipes_take_the_modulation_index() {
    assert_plays(&mut Rig::sine(&(piped("osc1.phase", 3.0) + "osc1.ratio=2")), |x| {
        sin(2.0 * x + 3.0 * sin(x) / TAU)
    });
    // An index of 5 at this ratio takes the frequency through zero.
    assert_plays(&mut Rig::sine(&(piped("osc1.frequency", 5.0) + "osc1.ratio=2")), |x| {
        sin(2.0 * x + 5.0 * (1.0 - sin(x + 0.25)) / TAU)
    });
}

#[test]
fn amplitude_ring_and_sync_pipes_follow_their_formulas() {
    assert_plays(&mut Rig::sine(&(piped("osc1.am", 0.5) + "osc1.ratio=4")), |x| {
        sin(4.0 * x) * (1.0 + 0.5 * sin(x))
    });
    assert_plays(&mut Rig::sine(&(piped("osc1.ring", 0.75) + "osc1.ratio=4")), |x| {
        sin(4.0 * x) * (0.25 + 0.75 * sin(x))
    });
    assert_plays(&mut Rig::sine(&(piped("osc1.sync", 1.0) + "osc1.ratio=2.7")), |x| sin(2.7 * x));
}

#[test]
fn a_cutoff_pipe_sweeps_four_octaves() {
    let patch = piped("filter1.cutoff", 0.5)
        + "osc2.fixed=1 osc2.frequency=0.1 osc2.tune=-72 osc2.phase=0.25 filter1.type=lp12 filter1.cutoff=110 filter1.q=2";
    assert_near(peak(&Rig::sine(&patch).tone(69, 0.1)), 2.0, 0.01);
}

#[test]
fn self_feedback_solves_keplers_equation() {
    assert_plays(&mut Rig::sine(&route("pipe1", "osc1", "osc1.phase", 0.7)), |x| {
        (0..60).fold(0.0, |y, _| sin(x + 0.7 * y / TAU))
    });
}

#[test]
fn a_loop_has_one_sample_of_delay_whatever_its_length() {
    // The loop computes y[n] = x[n] - 0.5 y[n - 1], through four units that are all bypassed.
    let patch = "filter1.to=shaper2 shaper2.to=filter2 filter2.to=shaper1 osc1.level=0.5".to_owned()
        + &route("pipe1", "shaper1", "filter1.in", -0.5);
    let mut rig = Rig::sine(&patch);
    let level = Spectrum::of(&rig.tone(125, 0.1)).level(hertz(125.0));
    let turn = hertz(125.0) / rig.engine.voice_rate();
    assert_near(level, 0.5 / (1.0 + 0.5 * sin(turn + 0.25)).hypot(0.5 * sin(turn)), 1e-3);
}

#[test]
fn warps_follow_their_formulas_and_do_nothing_at_zero() {
    type Formula = fn(f32) -> f32;
    let warps: [(&str, Formula); 6] = [
        ("sync", |x| sin(1.2_f32.exp2() * x)),
        ("pulse", |x| sin(if x < 0.365 { x / 0.73 } else { 0.5 + (x - 0.365) / 1.27 })),
        ("bend", |x| sin((0..2).fold(x, |x, _| x + 0.3 * sin(x) / TAU))),
        ("mirror", |x| 0.7 * sin(x) + 0.3 * sin(1.0 - (2.0 * x - 1.0).abs())),
        ("fold", |x| (PI / 2.0 * 3.1 * sin(x)).sin()),
        ("bits", |x| (sin(x) * 7.7_f32.exp2()).round() / 7.7_f32.exp2()),
    ];
    for (warp, formula) in warps {
        assert_plays(&mut Rig::sine(&format!("osc1.warp={warp} osc1.warp_amount=0.3")), formula);
        assert_plays(&mut Rig::sine(&format!("osc1.warp={warp} osc1.warp_amount=0")), sin);
    }
    assert_plays(&mut Rig::sine("osc1.warp=bits osc1.warp_amount=1"), |x| sin(x).round());
}

#[test]
fn shapers_follow_their_curves_with_drive_bias_and_mix() {
    type Curve = fn(f32) -> f32;
    let curves: [(&str, Curve); 5] = [
        ("tanh", f32::tanh),
        ("sine", f32::sin),
        ("clip", |x| x.clamp(-1.0, 1.0)),
        ("fold", |x| (x * PI / 2.0).sin().asin() * 2.0 / PI),
        ("crush", |x| (x.clamp(-1.0, 1.0) * 2.0).round() / 2.0),
    ];
    for (kind, curve) in curves {
        let patch = format!(
            "osc1.to=shaper1 shaper1.type={kind} shaper1.drive=6.0206 shaper1.bits=2 shaper1.bias=0.3"
        );
        assert_plays(&mut Rig::sine(&patch), |x| curve(2.0 * sin(x) + 0.3));
        let tone = Rig::sine(&format!("{patch} shaper1.mix=0.5")).on(69).wait(0.3).play(0.1);
        assert_near(
            Spectrum::of(&tone).level(440.0),
            fourier(1.0, |x| (curve(2.0 * sin(x) + 0.3) + sin(x)) / 2.0),
            0.006,
        );
        assert_near(tone.iter().sum::<f32>() / 4_800.0, 0.0, 1e-3);
    }
}

#[test]
fn every_algorithm_pipes_its_operators_as_its_table_says() {
    for algorithm in Algorithm::ALL {
        let mut rig = Rig::sine("osc1.ratio=10 osc2.ratio=20 osc3.ratio=30 osc4.ratio=50");
        algorithm.settings().for_each(|(param, value)| rig.engine.set(param, value));
        // The reference: one second of each operator, computed after those that modulate it.
        let mut waves = [const { Vec::<f32>::new() }; 4];
        let order = if algorithm.through_frequency { [0, 1, 2, 3] } else { [3, 2, 1, 0] };
        let ratio = |osc: u8| [10.0, 20.0, 30.0, 50.0][usize::from(osc)];
        rig.set(&(1..=4).map(|pipe| format!("pipe{pipe}.amount=0.4 ")).collect::<String>());
        for osc in order {
            let mut drift = 0.0;
            let wave = (0..48_000).map(|n| {
                let inputs = algorithm
                    .pipes
                    .iter()
                    .filter(|pipe| pipe.1 == osc)
                    .map(|pipe| (0.4 * waves[usize::from(pipe.0)][n], ratio(pipe.0)));
                let (phase, pace) = inputs.fold((0.0, 0.0), |sum, (input, ratio)| {
                    (sum.0 + input / TAU, sum.1 + input * ratio / 48_000.0)
                });
                let sample = sin(ratio(osc) * n as f32 / 48_000.0
                    + if algorithm.through_frequency { drift } else { phase });
                drift += pace;
                sample
            });
            waves[usize::from(osc)] = wave.collect();
        }
        // The note is tuned to 1 Hz. With pipes, the output passes through the DC blocker and is delayed by
        // the downsampler.
        let heard = rig.set("env1.attack=0 voice.tune=-36.3763").on(0).play(1.0);
        let (corner, delay, mut offset) =
            if algorithm.pipes.is_empty() { (0.0, 0, 0.0) } else { (5.0, 2, 0.0) };
        for (n, heard) in heard[delay..].iter().enumerate() {
            let expected =
                algorithm.carriers.iter().map(|&osc| waves[usize::from(osc)][n]).sum::<f32>() - offset;
            offset += expected * TAU * corner / RATE;
            assert_near(*heard, expected, 0.03);
        }
    }
}

#[test]
fn modulation_and_saturation_leave_no_offset() {
    let ladder = "osc1.warp=pulse filter1.type=ladder filter1.drive=12".to_owned();
    for patch in [
        route("pipe1", "osc1", "osc1.phase", 1.15),
        piped("osc1.ring", 1.0),
        piped("osc1.frequency", 2.0),
        ladder,
    ] {
        let tone = Rig::sine(&patch).on(69).wait(0.3).play(0.1);
        assert_near(tone.iter().sum::<f32>() / 4_800.0, 0.0, 5e-4);
    }
}

#[test]
fn only_patches_that_need_it_are_oversampled() {
    let factor =
        |rate: f32, patch: &str| Rig::new(sound_of(Wave::Saw), rate, patch).on(60).engine.voice_rate() / rate;
    let clean = "osc1.unison=9 filter1.type=lp24 filter1.to=filter2 filter2.type=comb voice.quality=high shaper1.type=tanh";
    assert_eq!(factor(RATE, clean), 1.0);
    for (quality, expected) in [("draft", 2.0), ("normal", 4.0), ("high", 8.0)] {
        assert_eq!(factor(RATE, &format!("osc1.warp=sync voice.quality={quality}")), expected);
        assert_eq!(factor(96_000.0, &format!("filter1.type=ladder voice.quality={quality}")), expected / 2.0);
    }
}

/// Prints the manual's table when run with `--nocapture`.
#[test]
fn aliases_stay_within_their_budgets() {
    let shaper = |kind: &str| format!("osc1.to=shaper1 shaper1.type={kind} shaper1.drive=12");
    let warp = |kind: &str| format!("osc1.warp={kind} osc1.warp_amount=0.6");
    let cases = [
        ("Sine into `tanh` at +12 dB", Wave::Sine, shaper("tanh"), [-100.0, -100.0, -100.0, -80.0]),
        ("Sine into `sine` at +12 dB", Wave::Sine, shaper("sine"), [-100.0; 4]),
        ("Sine into `clip` at +12 dB", Wave::Sine, shaper("clip"), [-130.0, -110.0, -100.0, -85.0]),
        ("Sine into `fold` at +12 dB", Wave::Sine, shaper("fold"), [-120.0, -95.0, -90.0, -60.0]),
        (
            "Sine into `crush` at 4 bits",
            Wave::Sine,
            shaper("crush") + " shaper1.drive=0",
            [-90.0, -85.0, -75.0, -40.0],
        ),
        (
            "Saw into `ladder` at +12 dB",
            Wave::Saw,
            "filter1.type=ladder filter1.drive=12 filter1.cutoff=5000".into(),
            [-90.0, -75.0, -75.0, -55.0],
        ),
        ("Sine FM 1:1, index 8", Wave::Sine, piped("osc1.phase", 8.0), [-100.0; 4]),
        (
            "Saw synced by a pipe at 2.7:1",
            Wave::Saw,
            piped("osc1.sync", 1.0) + "osc1.ratio=2.7",
            [-115.0, -100.0, -90.0, -80.0],
        ),
        ("Saw, `sync` warp", Wave::Saw, warp("sync"), [-120.0, -110.0, -100.0, -90.0]),
        ("Square, `pulse` warp", Wave::Square, warp("pulse"), [-115.0, -105.0, -100.0, -90.0]),
        ("Saw, `bend` warp", Wave::Saw, warp("bend"), [-120.0; 4]),
        ("Saw, `mirror` warp", Wave::Saw, warp("mirror"), [-110.0, -100.0, -90.0, -85.0]),
        ("Sine, `fold` warp", Wave::Sine, warp("fold"), [-100.0; 4]),
        ("Sine, `bits` warp", Wave::Sine, warp("bits"), [-90.0, -80.0, -55.0, -55.0]),
    ];
    let mut over = Vec::new();
    for (name, wave, patch, budgets) in cases {
        let aliases = |quality: &str| {
            let patch = format!("{patch} voice.quality={quality}");
            let master = |mut sound: wavedock_dsp::bake::Sound| {
                sound.tables[1] = Wave::Sine.table();
                sound
            };
            [60, 84, 96, 108].map(|key| {
                Spectrum::of(&Rig::new(master(sound_of(wave)), RATE, &patch).on(key).wait(0.5).play(0.5))
                    .worst_alias(hertz(key.into()))
            })
        };
        let figures = ["draft", "normal", "high"].map(aliases);
        println!(
            "| {name} | {} |",
            figures.map(|row| row.map(|alias| format!("{alias:.0}")).join(" / ")).join(" | ")
        );
        if figures[1].iter().zip(budgets).any(|(alias, budget)| *alias > budget) {
            over.push(name);
        }
    }
    assert_eq!(over, [""; 0]);
}
