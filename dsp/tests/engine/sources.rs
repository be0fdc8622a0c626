//! The oscillator sources other than wavetables: noise, strings, samples and wave sequences.

use std::f64::consts::TAU;

use wavedock_dsp::Event;
use wavedock_dsp::assets::{Length, Step};
use wavedock_dsp::bake::{Recording, Sound, Wave};
use wavedock_dsp::param::{Division, Feel};

use crate::measure::*;
use crate::rig::*;

#[test]
fn noise_has_its_slope_and_level_at_any_rate() {
    for (color, slope) in [("white", 0.0), ("pink", -3.01), ("red", -6.02), ("blue", 3.01), ("violet", 6.02)]
    {
        let densities = [48_000.0, 192_000.0].map(|rate| {
            let noise = Rig::new(Sound::default(), rate, &format!("osc1.source=noise osc1.color={color}"))
                .tone(60, 8.0);
            assert!(rate > RATE || (0.3..0.5).contains(&rms(&noise)), "{color}: {}", rms(&noise));

            let spectrum = Spectrum::at_rate(&noise, rate);
            [250.0, 1_000.0, 8_000.0].map(|hertz| spectrum.density(hertz))
        });
        for [low, middle, high] in densities {
            assert_near((high - low) / 5.0, slope, 0.3);
            assert_near(middle, densities[0][1], 1.0);
        }
    }
}

#[test]
fn held_noise_steps_at_its_rate_and_interpolated_noise_joins_the_steps() {
    let noise = |color: &str| {
        Rig::sine(&format!("osc1.source=noise osc1.color={color} osc1.noise_rate=375")).tone(60, 1.0)
    };
    let held = noise("held");
    let joined = noise("interpolated");
    assert!((374..=375).contains(&held.windows(2).filter(|pair| pair[0] != pair[1]).count()));
    for middle in (64..40_000).step_by(128) {
        assert_near(joined[middle], (held[middle] + held[middle + 128]) / 2.0, 0.02);
    }
}

#[test]
fn the_string_is_in_tune_across_the_keyboard_at_any_damping_and_bends() {
    for (rate, damping) in [(44_100.0, 1.0), (48_000.0, 0.0), (96_000.0, 0.5)] {
        for key in (21..=108).step_by(3) {
            let mut rig =
                Rig::new(Sound::default(), rate, &format!("osc1.source=string osc1.damping={damping}"));
            for (bend, semitones) in [(64, 0.0), (0, -2.0)] {
                let expected = hertz(f32::from(key) + semitones);
                let tone =
                    if bend == 64 { rig.on(key) } else { rig.midi(&[0xE0, 0, bend]) }.wait(0.05).play(0.6);
                assert_near(
                    cents(
                        Spectrum::at_rate(&tone, rate).pitch_within(expected / 1.1, expected * 1.1),
                        expected,
                    ),
                    0.0,
                    0.5,
                );
            }
        }
    }
}

#[test]
fn the_strings_knobs_set_its_decay_and_tone() {
    let fall = |key: u8, patch: &str, harmonic: f32| {
        let mut rig = Rig::sine(&format!("osc1.source=string osc1.decay=2 {patch}"));
        let [early, late] = [rig.on(key).play(0.5), rig.play(0.5)]
            .map(|part| db(Spectrum::of(&part).level(harmonic * hertz(key.into()))));
        (early, early - late)
    };
    for key in [40, 69, 100] {
        assert_near(fall(key, "osc1.damping=1", 1.0).1, 15.0, 0.3);
    }
    assert_near(fall(57, "osc1.damping=0", 12.0).1, 15.0, 0.3);
    assert!(fall(57, "osc1.damping=0.5", 12.0).1 > 35.0);
    assert!(fall(57, "osc1.brightness=1", 20.0).0 > fall(57, "osc1.brightness=0", 20.0).0 + 15.0);
}

fn sines(frequencies: &[f64], rate: f64, seconds: f64) -> Vec<f32> {
    (0..(rate * seconds) as usize)
        .map(|n| {
            frequencies.iter().map(|hertz| 0.5 * (TAU * hertz * n as f64 / rate).sin()).sum::<f64>() as f32
        })
        .collect()
}

fn sampler(recording: Recording, patch: &str) -> Rig {
    let mut sound = Sound::default();
    sound.samples[0] = Some(recording);
    Rig::new(sound, RATE, &format!("osc1.source=sample {patch}"))
}

#[test]
fn a_sample_is_transposed_from_its_root_without_aliases() {
    let recording =
        Recording::new(&sines(&[1_000.0, 9_000.0, 17_000.0], 44_100.0, 6.0), None, 44_100.0).with_root(65.0);
    let mut worst = f32::MIN;
    for key in (29..=101).step_by(2) {
        let spectrum = Spectrum::of(&sampler(recording.clone(), "").tone(key, 0.4));
        let ratio = ((f32::from(key) - 65.0) / 12.0).exp2();
        for partial in [1_000.0, 9_000.0, 17_000.0]
            .map(|hertz| hertz * ratio)
            .into_iter()
            .filter(|hertz| *hertz < 17_500.0)
        {
            assert_near(spectrum.level(partial), 0.5, 0.005);
        }
        worst = worst.max(spectrum.worst_alias(1_000.0 * ratio));
    }
    println!("sample: worst alias {worst:.0} dB");
    assert!(worst < -90.0, "{worst}");
}

#[test]
fn a_stereo_sample_keeps_its_sides_and_its_start() {
    let left = sines(&[300.0], 48_000.0, 1.0);
    let right = sines(&[710.0], 48_000.0, 1.0);
    let heard = sampler(Recording::new(&left, Some(&right), RATE), "env1.attack=0 osc1.start=0.25")
        .wait(0.0101)
        .on(60)
        .stereo(0.1);
    for (heard, source) in heard.iter().zip([left, right]) {
        heard.iter().zip(&source[12_000..]).for_each(|(a, b)| assert_near(*a, *b, 1e-3));
    }
}

#[test]
fn a_loop_that_does_not_fit_the_wave_is_crossfaded() {
    let recording = Recording::new(&sines(&[317.0], 48_000.0, 0.3), None, RATE);
    for (recording, patch) in
        [(recording.clone().with_loop(Some(3_000..9_000)), ""), (recording, "osc1.loop=on osc1.loop_end=0.8")]
    {
        let tone = sampler(recording.clone(), patch).tone(62, 1.0);
        assert!(click(&tone) < -60.0 && peak(&tone[40_000..]) > 0.49);
        assert!(click(&sampler(recording, &format!("{patch} osc1.crossfade=0")).tone(62, 1.0)) > -30.0);
    }
}

#[test]
fn a_one_shot_outlasts_its_key_and_a_gated_sample_does_not() {
    let recording = Recording::new(&sines(&[317.0], 48_000.0, 0.5), None, RATE).with_loop(Some(0..9_000));
    for (play, level) in [("one_shot", 0.5), ("gated", 0.0)] {
        let mut rig = sampler(recording.clone(), &format!("osc1.play={play}"));
        assert_near(peak(&rig.on(60).wait(0.01).off(60).wait(0.4).play(0.05)), level, 1e-3);
        assert!(rig.wait(0.2).engine.is_silent());
    }
}

#[test]
fn a_sequence_plays_each_step_for_its_time_and_does_not_drift() {
    let step = |wave: Option<Wave>, length| Step::new(wave.map(Wave::table), length);
    let mut steps = [
        step(Some(Wave::Sine), Length::Seconds(0.100_01)),
        step(Some(Wave::Sine), Length::Synced(Division::Sixteenth, Feel::Straight)),
        step(None, Length::Seconds(0.05)),
    ];
    steps[1].pitch = 7.0;
    steps[1].level = 0.5;
    steps[1].crossfade = 0.2;
    let mut sound = Sound::default();
    sound.sequences[0] = steps.to_vec();
    let mut rig = Rig::new(sound.clone(), RATE, "osc1.source=sequence");
    let lap = rig.send(Event::Tempo(150.0)).on(69).wait(100.0 * 0.250_01).play(0.25);
    assert_near(Spectrum::of(&lap[..4_700]).level(440.0), 1.0, 1e-3);
    assert_near(Spectrum::of(&lap[4_800..8_600]).level(hertz(76.0)), 0.5, 1e-3);
    assert!(click(&lap[4..8_640]) < -40.0 && click(&lap[8_640..8_900]) > -30.0);
    assert_near(rms(&lap[9_600..11_900]), 0.7 / 3_f32.sqrt(), 0.02);
    assert_eq!(
        peak(&Rig::new(sound, RATE, "osc1.source=sequence osc1.loop=off").on(69).wait(0.28).play(0.3)),
        0.0
    );
}
