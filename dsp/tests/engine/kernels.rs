//! The wavetable oscillator picks its kernel and its rate by the note, the warp and the number of voices. None of
//! those choices may be audible.

use wavedock_dsp::bake::Wave;
use wavedock_dsp::{Event, Expression, Notes};

use crate::measure::*;
use crate::rig::*;

/// The peak of the audible difference between two signals, in dB relative to the peak of the first.
fn audible_difference(expected: &[f32], found: &[f32]) -> f32 {
    let difference: Vec<f32> = expected.iter().zip(found).map(|(expected, found)| expected - found).collect();
    db(band_peak(&difference, 0.0, 18_000.0) / peak(expected))
}

#[test]
fn warps_stay_pure_on_the_low_notes_that_are_rendered_at_a_lower_rate() {
    let mut impure = Vec::new();
    for rate in [44_100.0, 48_000.0] {
        for (warp, wave) in [
            ("sync", Wave::Saw),
            ("sync", Wave::Sine),
            ("pulse", Wave::Square),
            ("pulse", Wave::Sine),
            ("mirror", Wave::Saw),
            ("bend", Wave::Saw),
            ("bend", Wave::Sine),
            ("fold", Wave::Sine),
        ] {
            for (key, amount) in [(27, 0.15), (36, 0.55), (43, 0.02), (50, 0.3), (57, 0.45)] {
                let patch = format!("osc1.warp={warp} osc1.warp_amount={amount}");
                let tone = Rig::new(sound_of(wave), rate, &patch).on(key).wait(0.5).play(1.0);
                let alias = Spectrum::at_rate(&tone, rate).worst_alias(hertz(key.into()));
                if alias > -100.0 {
                    impure.push(format!("{wave:?} {patch}, key {key} at {rate} Hz: {alias} dB"));
                }
            }
        }
    }
    assert_eq!(impure, [""; 0]);
}

/// One plain copy always runs at the voice rate. Four copies in step are the same wave at twice the level, and are
/// rendered at a lower rate and upsampled.
#[test]
fn an_upsampled_stack_is_the_same_wave_at_the_same_time_from_its_first_sample() {
    let stack = "osc1.unison=4 osc1.detune=0 osc1.scatter=0 osc1.width=0 osc1.blend=1 osc1.level=0.5";
    let vibrato = route("mod1", "lfo1", "osc1.tune", 1.0);
    let ladder = "filter1.type=ladder filter1.drive=9 filter1.cutoff=8000";
    let beside_a_warp = "osc2.on=1 osc2.warp=bits osc2.level=0.01";
    for (patch, limit) in [(ladder, -90.0), (beside_a_warp, -55.0), (&format!("{ladder} {vibrato}"), -70.0)] {
        for quality in ["draft", "normal", "high"] {
            let play = |extra: &str| {
                Rig::saw(&format!("{patch} {extra} voice.quality={quality}")).wait(0.0031).on(52).play(0.2)
            };
            let difference = audible_difference(&play(""), &play(stack));
            assert!(difference < limit, "{patch} at {quality}: {difference} dB");
        }
    }
}

#[test]
fn a_change_of_rate_under_a_bend_or_a_moving_warp_does_not_click() {
    // A glide over three octaves takes these warped sines through all three rates, and back again.
    for (warp, amount) in [("fold", 0.3), ("bend", 0.8)] {
        let mut rig = Rig::sine(&format!("osc1.warp={warp} osc1.warp_amount={amount} voice.glide=1.5"));
        rig.set("voice.mode=legato").on(72).wait(0.5);
        let sweep = [rig.on(110).play(1.6), rig.on(72).play(1.6)].concat();
        // Each harmonic moves by little within a window, so whatever lies below the fundamental is a click.
        for window in sweep.chunks_exact(4096).flat_map(|window| [&window[..2048], &window[1024..3072]]) {
            let spectrum = Spectrum::of(window);
            assert!(db(spectrum.level(250.0)) < -90.0, "{warp}: {} dB", db(spectrum.level(250.0)));
        }
    }
    // A pitch that jumps sends the voice to the full rate and back.
    let mut rig = Rig::sine("osc1.warp=bend osc1.warp_amount=0.1");
    let before = rig.on(40).wait(0.3).play(0.01);
    let jump = Event::Expression { notes: Notes::default(), kind: Expression::Tuning, value: 12.0 };
    assert!(click(&[before, rig.send(jump).play(0.2)].concat()) < -80.0);
}

/// A voice is vectorised over time while it has few neighbours, and over voices in a full group.
#[test]
fn a_chord_is_the_sum_of_its_notes_whichever_kernel_renders_them() {
    let modulator = "osc2.on=1 osc2.to=none osc2.ratio=0.7 osc1.scatter=0";
    let keys = [40, 47, 52, 59, 64, 71, 76, 83];
    for (wave, input, extra) in [
        (Wave::Sine, "osc1.phase", ""),
        (Wave::Sine, "osc1.phase", "osc1.unison=3"),
        (Wave::Basic, "osc1.phase", "osc1.position=0.5"),
        (Wave::Saw, "osc1.frequency", "osc1.unison=2"),
        (Wave::Saw, "osc1.sync", "osc1.unison=3"),
        (Wave::Saw, "osc1.sync", "osc1.warp=bend osc1.warp_amount=0.4"),
    ] {
        let patch = format!("{modulator} {} {extra}", route("pipe1", "osc2", input, 1.0));
        let play = |keys: &[u8]| {
            let mut rig = Rig::new(sound_of(wave), RATE, &patch);
            keys.iter().for_each(|&key| _ = rig.on(key));
            rig.play(0.1)
        };
        let chord = play(&keys);
        let mut sum = vec![0.0; chord.len()];
        for key in keys {
            sum.iter_mut().zip(play(&[key])).for_each(|(sum, sample)| *sum += sample);
        }
        let difference = audible_difference(&chord, &sum);
        assert!(difference < -100.0, "{wave:?} {patch}: {difference} dB");
    }
}
