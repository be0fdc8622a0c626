//! The voice's filters, measured against their analogue prototypes.

use std::f32::consts::PI;

use wavedock_dsp::FilterResponse;
use wavedock_dsp::param::FilterType;
use wavedock_fft::num_complex::Complex32;

use crate::measure::*;
use crate::rig::*;

const HARMONICS: [f32; 7] = [1.0, 4.0, 8.0, 9.0, 13.0, 30.0, 90.0];

/// Measures the filter's gain at each of [`HARMONICS`], using a quiet saw at 110 Hz.
fn gains(patch: &str) -> (Rig, [f32; 7]) {
    let mut rig = Rig::saw(&format!("osc1.level=0.002 {patch}"));
    let spectrum = Spectrum::of(&rig.on(45).wait(0.5).play(0.3));
    (rig, HARMONICS.map(|harmonic| spectrum.level(110.0 * harmonic) * harmonic * PI / 0.004))
}

#[test]
fn filters_follow_their_analogue_prototypes() {
    type Prototype = fn(Complex32, f32, f32) -> Complex32;
    let prototypes: [(&str, Prototype); _] = [
        ("lp6", |s, _, _| 1.0 / (s + 1.0)),
        ("hp6", |s, _, _| s / (s + 1.0)),
        ("lp12", |s, q, _| 1.0 / (s * s + s / q + 1.0)),
        ("hp12", |s, q, _| s * s / (s * s + s / q + 1.0)),
        ("bp12", |s, q, _| s / q / (s * s + s / q + 1.0)),
        ("bp24", |s, q, _| (s / q / (s * s + s / q + 1.0)).powu(2)),
        ("resonator", |s, q, _| s / (10.0 * q) / (s * s + s / (10.0 * q) + 1.0)),
        ("notch", |s, q, _| (s * s + 1.0) / (s * s + s / q + 1.0)),
        // An all-pass changes only the phase, which shows in the magnitude once the dry signal is mixed in.
        ("allpass filter1.mix=0.5", |s, q, _| 0.5 + 0.5 * (s * s - s / q + 1.0) / (s * s + s / q + 1.0)),
        ("peak", |s, q, a| (s * s + s * a / q + 1.0) / (s * s + s / (a * q) + 1.0)),
        ("low_shelf", |s, q, a| a * (s * s + s * a.sqrt() / q + a) / (a * s * s + s * a.sqrt() / q + 1.0)),
        ("high_shelf", |s, q, a| a * (a * s * s + s * a.sqrt() / q + 1.0) / (s * s + s * a.sqrt() / q + a)),
    ];
    let warped = |hertz: f32| (PI * hertz / RATE).tan();
    for (kind, prototype) in prototypes {
        let (_, heard) = gains(&format!("filter1.type={kind} filter1.q=2 filter1.gain=9"));
        for (harmonic, heard) in HARMONICS.into_iter().zip(heard) {
            let s = Complex32::new(0.0, warped(110.0 * harmonic) / warped(1_000.0));
            assert_near(db(heard), db(prototype(s, 2.0, 10_f32.powf(9.0 / 40.0)).norm()), 0.02);
        }
    }
    for (kind, power) in [("lp24", 8), ("hp24", -8)] {
        for (harmonic, heard) in HARMONICS.into_iter().zip(gains(&format!("filter1.type={kind}")).1) {
            assert_near(
                db(heard),
                -10.0 * (1.0 + (warped(110.0 * harmonic) / warped(1_000.0)).powi(power)).log10(),
                0.05,
            );
        }
    }
}

#[test]
fn the_reported_response_is_the_measured_one() {
    for kind in FilterType::ALL {
        for more in ["", "filter1.mix=0.6 filter1.drive=4 filter1.keytrack=0.5 filter1.vowel=0.4"] {
            let (rig, heard) =
                gains(&format!("filter1.type={} filter1.q=3 filter1.cutoff=830 {more}", kind.name()));
            let response =
                FilterResponse::new(0, |param| rig.engine.get(param), 45.0, rig.engine.voice_rate());
            for (harmonic, heard) in HARMONICS.into_iter().zip(heard) {
                let error = db(heard / response.gain(110.0 * harmonic));
                assert!(error.abs() < 0.1, "{kind:?} {more} at harmonic {harmonic}: {error} dB");
            }
        }
    }
}

#[test]
fn full_key_tracking_keeps_the_cutoff_on_the_note() {
    for key in [36, 60, 96] {
        let tone = Rig::sine("filter1.type=lp24 filter1.cutoff=261.6256 filter1.q=3 filter1.keytrack=1")
            .tone(key, 0.2);
        assert_near(peak(&tone), 3.0, 0.01);
    }
}

#[test]
fn the_ladder_oscillates_in_tune_with_no_input() {
    for key in [36, 60, 84, 108] {
        let mut rig = Rig::sine(
            "osc1.on=0 filter1.type=ladder filter1.cutoff=261.6256 filter1.q=30 filter1.keytrack=1",
        );
        let tone = rig.on(key).wait(1.0).play(0.5);
        assert!(peak(&tone) > 0.2);
        assert_near(cents(Spectrum::of(&tone).pitch(), hertz(key.into())), 0.0, 1.0);
    }
}

#[test]
fn the_combs_ring_at_whole_and_at_half_multiples() {
    // With a cutoff of 440 Hz, harmonic 4 is on a peak of the positive comb, and harmonic 30 is midway
    // between two peaks.
    let feedback = 10.0 / (10.0 + 0.5_f32.sqrt());
    let tooth = 1.0 / (1.0 - feedback).sqrt();
    let gap = (1.0 - feedback).sqrt() / (1.0 + feedback);
    for (kind, on_multiple, between) in [("comb", tooth, gap), ("comb_negative", gap, tooth)] {
        let (_, heard) = gains(&format!("filter1.type={kind} filter1.cutoff=440 filter1.q=10"));
        assert_near(db(heard[1] / on_multiple), 0.0, 0.1);
        assert_near(db(heard[5] / between), 0.0, 0.3);
    }
}

#[test]
fn every_type_stays_bounded_under_the_fastest_sweep() {
    for kind in FilterType::ALL {
        let sweep =
            route("mod1", "lfo1", "filter1.cutoff", 128.0) + &route("mod2", "lfo2", "filter1.q", 39.0);
        let patch = format!(
            "filter1.type={} filter1.q=20 lfo1.shape=square lfo1.rate=200 lfo2.rate=173 {sweep}",
            kind.name()
        );
        let level = peak(&Rig::saw(&patch).tone(50, 1.0));
        assert!((0.01..100.0).contains(&level), "{kind:?}: {level}");
    }
}
