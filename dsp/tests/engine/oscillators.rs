//! The wavetable oscillator: its aliasing, tuning, morphing, unison and pan.

use std::f32::consts::{PI, TAU};

use wavedock_dsp::bake::{Partial, Sound, Wave, Wavetable};

use crate::measure::*;
use crate::rig::*;

#[test]
fn a_saw_is_pure_and_keeps_every_harmonic_on_every_key() {
    let mut worst = [f32::MIN; 2];
    for key in 24..=108 {
        let spectrum = Spectrum::of(&Rig::saw("").tone(key, 1.0));
        let fundamental = hertz(key.into());
        let range = usize::from(key >= 60);
        worst[range] = worst[range].max(spectrum.worst_alias(fundamental));
        let top = (19_000.0 / fundamental).floor();
        for harmonic in [1.0, (top / 2.0).floor(), top] {
            assert_near(db(spectrum.level(harmonic * fundamental) * harmonic * PI / 2.0), 0.0, 0.02);
        }
    }
    println!("saw: worst alias {:.0} dB below note 60, {:.0} dB from it up", worst[0], worst[1]);
    assert!(worst[0] < -100.0 && worst[1] < -115.0, "{worst:?}");
}

#[test]
fn every_rate_is_in_tune_and_clean() {
    for rate in [8_000.0, 11_025.0, 22_050.0, 44_100.0, 96_000.0, 192_000.0, 384_000.0] {
        let spectrum = Spectrum::at_rate(&Rig::new(Sound::default(), rate, "").tone(69, 0.5), rate);
        assert_near(cents(spectrum.pitch(), 440.0), 0.0, 0.1);
        assert_near(spectrum.level(440.0), 2.0 / PI, 1e-3);
        assert!(spectrum.worst_alias(440.0) < -115.0, "{rate}");
    }
}

#[test]
fn a_sweep_through_the_levels_leaves_no_step_between_the_harmonics() {
    // As the pitch rises from 10 to 13.5 kHz, the second harmonic fades out. Anything below 7 kHz is an
    // artefact of that.
    let mut rig = Rig::saw(&format!(
        "osc1.tune=12 env2.attack=2 env2.attack_curve=0 {}",
        route("mod1", "env2", "osc1.tune", 7.0)
    ));
    assert!(db(band_peak(&rig.tone(111, 2.0), 0.0, 7_000.0)) < -90.0);
}

#[test]
fn the_phase_knob_sets_where_a_sine_starts() {
    let tone = Rig::sine("env1.attack=0 osc1.phase=0.3").wait(0.001).on(69).play(0.1);
    for (index, sample) in tone.iter().enumerate() {
        assert_near(*sample, (TAU * (0.3 + 440.0 * index as f32 / RATE)).sin(), 2e-4);
    }
}

#[test]
fn a_random_phase_differs_between_notes_and_repeats_after_a_reset() {
    let mut rig = Rig::sine("env1.attack=0 osc1.random_phase=1");
    let firsts = |rig: &mut Rig| {
        [(); 2].map(|()| {
            let first = rig.on(60).play(0.01)[0];
            rig.off(60).wait(0.2);
            first
        })
    };
    let before = firsts(&mut rig);
    assert!((before[0] - before[1]).abs() > 0.01);
    rig.engine.reset();
    assert_eq!(firsts(&mut rig), before);
}

#[test]
fn position_blends_neighbouring_frames_unless_stepped() {
    // Between the saw and the square, only the saw has a second harmonic.
    for (patch, saw) in
        [("osc1.position=0.75", 0.75), ("osc1.position=0.75 osc1.stepped=1", 1.0), ("osc1.position=1", 0.0)]
    {
        let spectrum = Spectrum::of(&Rig::new(sound_of(Wave::Basic), RATE, patch).tone(57, 0.3));
        assert_near(spectrum.level(440.0), saw / PI, 1e-3);
        assert_near(spectrum.level(220.0), (2.0 * saw + 4.0 * (1.0 - saw)) / PI, 1e-3);
    }
}

#[test]
fn ratio_tune_and_a_fixed_frequency_set_the_pitch() {
    for (patch, expected) in
        [("osc1.ratio=1.5 osc1.tune=-12", 330.0), ("osc1.fixed=1 osc1.frequency=1234 voice.tune=5", 1_234.0)]
    {
        assert_near(Spectrum::of(&Rig::sine(patch).tone(69, 0.3)).pitch(), expected, 0.05);
    }
}

#[test]
fn unison_spreads_its_copies_by_detune_blend_and_width_at_constant_power() {
    let [left, right] =
        Rig::sine("osc1.unison=3 osc1.detune=100 osc1.blend=0.5 osc1.width=1").on(81).wait(0.1).stereo(1.0);
    let levels = |side: &[f32]| [80.0, 81.0, 82.0].map(|key| Spectrum::of(side).level(hertz(key)));
    let unit = 0.5_f32.sqrt();
    for (heard, expected) in
        [levels(&left), levels(&right)].concat().into_iter().zip([unit, unit, 0.0, 0.0, unit, unit])
    {
        assert_near(heard, expected, 1e-3);
    }
    for copies in 2..=16 {
        let sides = Rig::sine(&format!("osc1.unison={copies} osc1.detune=100")).on(105).stereo(1.0);
        assert_near(rms(&sides.concat()), unit, 0.03);
        assert_near(db(rms(&sides[0]) / rms(&sides[1])), 0.0, 0.5);
    }
}

#[test]
fn the_pan_laws_follow_their_formulas() {
    let sine = [(PI * 0.375).sin(), (PI * 0.125).sin()];
    let sqrt = [0.75_f32.sqrt(), 0.5];
    let scaled = |gains: [f32; 2]| gains.map(|gain| gain * 0.5_f32.sqrt());
    for (law, gains) in [
        ("linear", [0.75, 0.25]),
        ("sine", sine),
        ("sqrt", sqrt),
        ("sine_scaled", scaled(sine)),
        ("sqrt_scaled", scaled(sqrt)),
    ] {
        for knob in ["osc1.pan", "voice.pan"] {
            let sides = Rig::sine(&format!("master.gain=0 master.pan_law={law} {knob}=-0.5"))
                .on(69)
                .wait(0.1)
                .stereo(0.1);
            sides.iter().zip(gains).for_each(|(side, gain)| assert_near(peak(side), gain, 1e-3));
        }
    }
}

#[test]
fn a_table_of_partials_plays_them_with_their_lanczos_factors() {
    let partials =
        [(1, 1.0), (3, 0.5), (7, 0.25)].map(|(number, amplitude)| Partial { number, amplitude, phase: 0.1 });
    let mut sound = Sound::default();
    sound.tables[0] = Wavetable::new(&[wavedock_dsp::bake::Spectrum::from_partials(&partials, true)]).into();
    let spectrum = Spectrum::of(&Rig::new(sound, RATE, "").tone(57, 0.3));
    for Partial { number, amplitude, .. } in partials {
        let angle = PI * number as f32 / 8.0;
        assert_near(spectrum.level(220.0 * number as f32), amplitude * angle.sin() / angle, 1e-4);
    }
}

#[test]
fn the_built_in_waves_have_their_shapes() {
    let cycle = |wave: Wave| wave.frames()[0].to_cycle(4_096);
    for (wave, at_an_eighth) in [
        (Wave::Saw, 0.75),
        (Wave::Ramp, 0.25),
        (Wave::Square, 1.0),
        (Wave::Triangle, 0.5),
        (Wave::SmoothSquare, 1.0),
        (Wave::Sine3Bit, 2.5 / 3.5),
    ] {
        assert_near(cycle(wave)[512], at_an_eighth, 0.01);
    }
    // The RMS error of a quantiser is its step size divided by the square root of 12.
    for (wave, levels) in [(Wave::Sine3Bit, 8.0), (Wave::Sine4Bit, 16.0_f32)] {
        let error: Vec<_> = cycle(wave).iter().zip(cycle(Wave::Sine)).map(|(a, b)| a - b).collect();
        assert_near(rms(&error) * (levels - 1.0) * 3.0_f32.sqrt(), 1.0, 0.1);
    }
}
