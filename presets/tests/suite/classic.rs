//! Tests that each of the factory's classic instruments matches the formula of its synthesis method.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use wavedock_dsp::bake::Sound;
use wavedock_dsp::midi::Parser;
use wavedock_dsp::param::FilterKey;
use wavedock_dsp::{Engine, Key};
use wavedock_fft::num_complex::Complex64;
use wavedock_presets::{Library, Preset};

const RATE: f64 = 48_000.0;
/// The frequency of key 57, which the tests play unless they say otherwise.
const A3: f64 = 220.0;

/// A factory preset with its effects switched off, and with `settings` applied.
fn dry(name: &str, settings: &[(&str, &str)]) -> Preset {
    let mut preset = Library::factory().find(name).unwrap().load().unwrap();
    let plain = [("chorus.on", "off"), ("delay.on", "off"), ("reverb.on", "off")];
    preset.set_all(plain.iter().chain(settings).copied()).unwrap();
    preset
}

/// An engine that holds one key at full velocity.
fn press(preset: &Preset, key: u8) -> Engine<Arc<Sound>> {
    let mut engine = preset.engine(RATE as f32);
    let mut parser = Parser::new();
    for event in [0x90, key, 127].into_iter().filter_map(|byte| parser.push(byte)) {
        engine.handle(event);
    }
    engine
}

/// The sum of both channels of a loud note, held for three seconds.
fn play(preset: &Preset, key: u8) -> Vec<f64> {
    let mut left = vec![0.0; 3 * RATE as usize];
    let mut right = left.clone();
    press(preset, key).render(&mut left, &mut right);
    left.iter().zip(right).map(|(left, right)| f64::from(left + right)).collect()
}

/// The amplitude at one frequency, by a DFT with a Hann window that is `seconds` long and centred on
/// `moment`.
fn amplitude(audio: &[f64], hertz: f64, moment: f64, seconds: f64) -> f64 {
    let part = &audio[((moment - seconds / 2.0) * RATE) as usize..][..(seconds * RATE) as usize];
    let term = |(at, sample): (usize, &f64)| {
        let window = (PI * at as f64 / part.len() as f64).sin().powi(2);
        Complex64::from_polar(sample * window, TAU * hertz * at as f64 / RATE)
    };
    part.iter().enumerate().map(term).sum::<Complex64>().norm() * 4.0 / part.len() as f64
}

fn each_harmonic(amplitude: impl Fn(f64) -> f64) -> Vec<f64> {
    (1..=24).map(f64::from).map(amplitude).collect()
}

fn harmonics(audio: &[f64], moment: f64) -> Vec<f64> {
    each_harmonic(|number| amplitude(audio, A3 * number, moment, 0.05))
}

/// The amplitude of one harmonic of a wave, which is given as a function of the angle from 0 to 2π.
fn fourier(wave: impl Fn(f64) -> f64, number: f64) -> f64 {
    let angles = (0..4096).map(|point| TAU * (f64::from(point) + 0.5) / 4096.0);
    angles.map(|angle| Complex64::from_polar(wave(angle), number * angle)).sum::<Complex64>().norm() / 2048.0
}

fn saw(angle: f64) -> f64 {
    1.0 - angle.rem_euclid(TAU) / PI
}

fn square(angle: f64) -> f64 {
    saw(angle).signum()
}

fn lowpass(hertz: f64, cutoff: f64, q: f64) -> Complex64 {
    let s = Complex64::new(0.0, hertz / cutoff);
    (s * s + s / q + 1.0).inv()
}

/// Asserts that two lists match within `tolerance`, after each is scaled so that its largest value is 1.
#[track_caller]
fn assert_alike(heard: &[f64], expected: &[f64], tolerance: f64) {
    let [heard, expected] = [heard, expected].map(|list| {
        let largest = list.iter().copied().fold(0.0, f64::max);
        list.iter().map(|value| value / largest).collect::<Vec<_>>()
    });
    let is_near = heard.iter().zip(&expected).all(|(heard, expected)| (heard - expected).abs() < tolerance);
    assert!(is_near, "heard {heard:.3?}\nexpected {expected:.3?}");
}

#[test]
fn four_operators_has_the_bessel_sidebands_of_two_pairs() {
    let bessel = |order: f64, index: f64| {
        let angles = (0..64).map(|point| TAU * f64::from(point) / 64.0);
        angles.map(|angle| (order * angle - index * angle.sin()).cos()).sum::<f64>().abs() / 64.0
    };
    // With the modulator at three times the carrier, no two sidebands coincide, even those that reflect at 0
    // Hz.
    let pair = |carrier: f64, index: f64, number: f64| {
        let orders = (-8..=8).map(f64::from).filter(|order| (carrier * (1.0 + 3.0 * order)).abs() == number);
        orders.map(|order| bessel(order, index)).sum::<f64>()
    };
    let expected = each_harmonic(|number| pair(1.0, 2.4 * 0.5, number) + 0.4 * pair(3.0, 2.0 * 0.25, number));
    assert_alike(&harmonics(&play(&dry("Four Operators", &[]), 57), 2.0), &expected, 0.005);
}

#[test]
fn patch_cords_is_a_filter_in_a_loop_whose_cutoff_rests_at_the_ends_of_a_range() {
    let audio = play(&dry("Patch Cords", &[]), 57);
    let top = 700.0 * 1.5_f64.exp2();
    // The triangle peaks at 0.5 s and dips at 1.5 s. These times lie beside those, where the cutoff is steady
    // only if the range clamps it.
    for (moment, cutoff) in [(0.3, top), (0.7, top), (1.3, 700.0), (1.7, 700.0)] {
        let expected = each_harmonic(|number| {
            let merged = fourier(|angle| 0.6 * saw(angle) + 0.3 * square(2.0 * angle), number);
            let filter = lowpass(A3 * number, cutoff, 1.2);
            // The feedback delay is one oversampled sample, at twice the sample rate.
            let feedback = Complex64::from_polar(-0.45, -TAU * A3 * number / (2.0 * RATE));
            merged * (filter / (1.0 - feedback * filter)).norm()
        });
        assert_alike(&harmonics(&audio, moment), &expected, 0.01);
    }
}

#[test]
fn mosaic_plays_each_wave_for_its_milliseconds_and_starts_again() {
    let audio = play(&dry("Mosaic", &[("filter1.type", "off")]), 69);
    let triangle = |angle: f64| angle.sin().asin();
    let waves: [fn(f64) -> f64; 4] = [f64::sin, square, triangle, saw];
    let steps = [(8, Some(0)), (5, Some(1)), (6, Some(2)), (5, Some(3)), (6, Some(0)), (2, None)];
    let mut start = 32 * 48;
    for (milliseconds, wave) in steps.into_iter().cycle().take(60) {
        // The last millisecond fades into the next step.
        let part = start..start + (milliseconds - 1) * 48;
        let correlation = waves.map(|wave| {
            let pairs = || part.clone().map(|at| (audio[at], wave(TAU * 440.0 * at as f64 / RATE)));
            let sum = |term: fn((f64, f64)) -> f64| pairs().map(term).sum::<f64>();
            sum(|(a, b)| a * b) / (sum(|(a, _)| a * a) * sum(|(_, b)| b * b)).sqrt()
        });
        let best = (0..4).max_by(|&a, &b| correlation[a].total_cmp(&correlation[b]));
        assert_eq!(best.filter(|&best| correlation[best] > 0.95), wave, "at sample {start}: {correlation:?}");
        start += milliseconds * 48;
    }
}

#[test]
fn eight_partials_gives_each_sine_its_own_envelope() {
    /// A harmonic's number, its level, and the length in seconds and target level of each linear envelope
    /// segment.
    type Part = (f64, f64, &'static [(f64, f64)]);
    const PARTS: [Part; 8] = [
        (1.0, 1.0, &[(0.02, 1.0)]),
        (2.0, 0.6, &[(0.05, 1.0), (1.5, 0.4)]),
        (3.0, 0.5, &[(0.6, 1.0), (1.0, 0.3)]),
        (4.0, 0.4, &[(1.2, 1.0), (1.0, 0.5)]),
        (5.0, 0.35, &[(0.02, 1.0), (0.8, 0.1), (1.2, 0.6)]),
        (6.0, 0.3, &[(1.8, 1.0), (2.0, 0.3)]),
        (8.0, 0.25, &[(0.01, 1.0), (1.4, 0.1)]),
        (11.0, 0.2, &[(0.005, 1.0), (0.7, 0.05)]),
    ];
    let audio = play(&dry("Eight Partials", &[]), 57);
    for moment in [0.2, 1.0, 2.5] {
        let follow = |(level, left): (f64, f64), &(seconds, target): &(f64, f64)| {
            (level + (target - level) * (left / seconds).clamp(0.0, 1.0), left - seconds)
        };
        let expected = each_harmonic(|number| {
            let part = PARTS.iter().find(|part| part.0 == number);
            part.map_or(0.0, |(_, level, lines)| level * lines.iter().fold((0.0, moment), follow).0)
        });
        assert_alike(&harmonics(&audio, moment), &expected, 0.005);
    }
}

#[test]
fn saw_and_breath_is_a_saw_and_noise_under_a_filter_with_its_own_envelope() {
    // A hold stage keeps the envelope at its peak for long enough to measure.
    let audio = play(&dry("Saw and Breath", &[("env2.hold", "0.5")]), 57);
    for (moment, envelope) in [(0.3, 1.0_f64), (2.0, 0.25)] {
        let cutoff = 600.0 * ((36.0 * envelope - 3.0) / 12.0).exp2();
        let expected = each_harmonic(|number| lowpass(A3 * number, cutoff, 2.0).norm() / number);
        assert_alike(&harmonics(&audio, moment), &expected, 0.02);
    }
    let between = |audio: &[f64]| {
        (1..4).map(|gap| amplitude(audio, A3 * (f64::from(gap) + 0.5), 2.0, 0.5)).sum::<f64>()
    };
    assert!(between(&audio) > 10.0 * between(&play(&dry("Saw and Breath", &[("osc2.on", "off")]), 57)));
}

#[test]
fn three_stack_is_a_sine_of_a_sine_of_a_sine() {
    let wave = |x: f64| (x + 3.0 * 0.6 * (x + 0.3 * (3.0 * x).sin()).sin()).sin();
    let heard = harmonics(&play(&dry("Three Stack", &[]), 57), 2.0);
    assert_alike(&heard, &each_harmonic(|number| fourier(wave, number)), 0.005);
}

#[test]
fn tone_matrix_hears_tones_that_also_modulate_others() {
    let wave = |x: f64| {
        let second = 0.4 * (2.0 * x + x.sin()).sin();
        let eighth = 0.15 * (6.0 * x).sin();
        let first = 0.8 * (x + 2.0 * second + 0.1 * (7.0 * x).sin()).sin();
        let fourth = 0.3 * (3.0 * x + 1.5 * x.sin() + 2.0 * eighth).sin();
        let sixth = 0.2 * (4.0 * x + 0.8 * (5.0 * x).sin() + 4.0 * eighth).sin();
        first + second + fourth + sixth + eighth
    };
    let heard = harmonics(&play(&dry("Tone Matrix", &[]), 57), 2.0);
    assert_alike(&heard, &each_harmonic(|number| fourier(wave, number)), 0.005);
}

/// The formula from which Tape Reed's sample was made, at 12 kHz and 16 bits. It has 16 harmonics, each
/// beating against a weaker neighbour. They get duller over the first 250 ms, and then repeat every 250 ms.
fn reed(time: f64) -> f64 {
    let harmonic = |number: f64| {
        let level = 0.2 / number * (1.0 + 0.25 * (number - 1.0) * (1.0 - 4.0 * time).max(0.0).powi(2));
        let neighbour = A3 * number + 4.0 * (number / 6.0).ceil();
        level * ((TAU * A3 * number * time + number * number).sin() + 0.3 * (TAU * neighbour * time).sin())
    };
    (1..=16).map(f64::from).map(harmonic).sum()
}

#[test]
fn tape_reed_plays_its_recording_at_the_keys_speed_and_loops_it() {
    let preset = dry("Tape Reed", &[("filter1.type", "off")]);
    for (at, &sample) in preset.sample(0).unwrap().samples().iter().enumerate() {
        assert!((f64::from(sample) - reed(at as f64 / 12_000.0)).abs() < 1.0 / 32_768.0, "sample {at}");
    }
    for (key, speed) in [(57, 1.0), (69, 2.0)] {
        let audio = play(&preset, key);
        let expected: Vec<f64> = (0..audio.len()).map(|at| reed(speed * at as f64 / RATE)).collect();
        for moment in [0.04, 2.6] {
            let [heard, expected] = [&audio, &expected]
                .map(|audio| each_harmonic(|number| amplitude(audio, speed * A3 * number, moment, 0.05)));
            assert_alike(&heard, &expected, 0.01);
        }
    }
}

#[test]
fn pocket_organ_shapes_three_octaves_and_then_filters_them_at_ten_times_the_note() {
    // With the pans centred, both channels carry the same wave. With the vibrato delayed, its harmonics are
    // steady.
    let preset = dry("Pocket Organ", &[("osc2.pan", "0"), ("osc3.pan", "0"), ("lfo1.delay", "30")]);
    let morphed = |angle: f64| (saw(angle) + square(angle)) / 2.0;
    let wave = |x: f64| (5.0 * (morphed(2.0 * x) + 0.8 * (morphed(x) + morphed(4.0 * x)))).tanh();
    let expected = each_harmonic(|number| fourier(wave, number) * lowpass(number, 20.0, 0.7).norm());
    for (key, lowest) in [(45, A3 / 4.0), (57, A3 / 2.0)] {
        let audio = play(&preset, key);
        assert_alike(&each_harmonic(|number| amplitude(&audio, lowest * number, 2.0, 0.2)), &expected, 0.02);
    }
}

#[test]
fn each_pocket_filter_moves_in_a_line_between_two_multiples_of_the_note() {
    let patches = [
        ("Strings", 3.0, 500.0),
        ("Fuzz", 1000.0, 100.0),
        ("Organ", 100.0, 10.0),
        ("Reed", 3.0, 1.0),
        ("Chiptune", 700.0, 7.0),
    ];
    for (name, start, end) in patches {
        for envelope in [0.0, 0.5, 1.0] {
            let held = format!("[[0, {envelope}]]");
            let preset = dry(&format!("Pocket {name}"), &[("env2.segments", &held)]);
            // Key 9 is at 13.75 Hz, so a cutoff of a thousand times its pitch is still in range.
            let mut engine = press(&preset, 9);
            engine.render(&mut [0.0; 256], &mut [0.0; 256]);
            let cutoff = f64::from(engine.sounding(FilterKey::Cutoff.of(0)));
            let expected = 13.75 * (start + (end - start) * envelope);
            assert!((cutoff / expected - 1.0).abs() < 0.005, "{name}: {cutoff} Hz for {expected}");
        }
    }
}

#[test]
fn pocket_reed_has_a_detuned_copy_on_each_side_of_the_note() {
    let audio = play(&dry("Pocket Reed", &[("filter1.type", "off")]), 81);
    let heard = [-20.0, -10.0, 0.0, 10.0, 20.0]
        .map(|cents: f64| amplitude(&audio, 880.0 * (cents / 1200.0).exp2(), 2.0, 1.5));
    assert_alike(&heard, &[0.8, 0.0, 1.0, 0.0, 0.8], 0.02);
}
