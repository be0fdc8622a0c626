//! Envelopes: their curves, timing, loops and retriggering.

use wavedock_dsp::assets::{Loop, Segment, Shape};
use wavedock_dsp::bake::Wave;

use crate::measure::*;
use crate::rig::*;

/// Freezes a sine at its peak, so that the output equals the amplitude envelope.
const STILL: &str = "osc1.fixed=1 osc1.frequency=0.1 osc1.tune=-72 osc1.phase=0.25 ";

/// The documented formula of an envelope's curve.
fn bent(x: f32, amount: f32) -> f32 {
    (-8.0 * amount * x).exp_m1() / (-8.0 * amount).exp_m1()
}

#[test]
fn every_stage_follows_its_curve_from_the_notes_own_sample() {
    let knobs = "env1.delay=0.01 env1.attack=0.02 env1.hold=0.01 env1.decay=0.04 env1.sustain=0.4 env1.release=0.05 env1.attack_curve=-0.5";
    let mut rig = Rig::sine(&format!("{STILL} {knobs}"));
    assert_eq!(peak(&rig.samples(13)[0]), 0.0);
    for (index, level) in rig.on(60).play(0.1).into_iter().enumerate() {
        let expected = match (index + 1) as f32 / RATE {
            ..0.01 => 0.0,
            time @ ..0.03 => bent((time - 0.01) / 0.02, -0.5),
            ..0.04 => 1.0,
            time => 1.0 - 0.6 * bent(((time - 0.04) / 0.04).min(1.0), 0.7),
        };
        assert_near(level, expected, 2e-4);
    }
    let release = rig.off(60).play(0.06);
    for (index, level) in release[..2_400].iter().enumerate() {
        assert_near(*level, 0.4 * (1.0 - bent((index + 1) as f32 / 2_400.0, 0.7)), 2e-4);
    }
    assert!(release[2_390] > 0.0 && peak(&release[2_399..]) == 0.0 && rig.engine.is_silent());
}

#[test]
fn a_long_release_ends_on_time_at_a_high_rate() {
    let mut rig = Rig::new(sound_of(Wave::Sine), 384_000.0, "env1.release=20");
    assert!(peak(&rig.on(60).wait(0.1).off(60).wait(19.9).play(0.02)) > 0.0);
    assert_eq!(peak(&rig.wait(0.08).play(0.01)), 0.0);
}

#[test]
fn a_retrigger_sets_out_from_where_the_envelope_is() {
    let mut rig = Rig::sine(&format!("{STILL} env1.attack=0.1 env1.attack_curve=0 env1.release=1"));
    let before = *rig.on(60).wait(0.2).off(60).play(0.1003).last().unwrap();
    let after = rig.on(60).play(0.1);
    assert_near(after[0], before, 2e-4);
    assert_near(after[2_399], (before + 1.0) / 2.0, 2e-4);
    assert_eq!(rig.engine.sounding_voices(), 1);
}

/// An engine whose amplitude envelope is five straight segments of 10 ms each.
fn drawn(sustain: Option<u8>, repeat: Option<Loop>) -> Rig {
    let mut shape =
        Shape::new([1.0, 0.2, 0.8, 0.5, 0.0].map(|level| Segment { time: 0.01, level, curve: 0.0 }).to_vec());
    shape.sustain = sustain;
    shape.repeat = repeat;
    let mut sound = sound_of(Wave::Sine);
    sound.envelope_shapes[0] = Some(shape);
    Rig::new(sound, RATE, &format!("{STILL} env1.type=drawn"))
}

/// Checks the level at the end of each 10 ms segment.
#[track_caller]
fn assert_corners(rig: &mut Rig, corners: &[f32]) {
    corners.iter().for_each(|&corner| assert_near(rig.play(0.01)[479], corner, 0.01));
}

#[test]
fn a_drawn_shape_loops_a_set_number_of_times_and_sustains() {
    let mut rig = drawn(Some(3), Some(Loop { first: 1, last: 2, times: Some(2) }));
    assert_corners(rig.on(60), &[1.0, 0.2, 0.8, 0.2, 0.8, 0.5, 0.5, 0.5]);
    assert_corners(rig.off(60), &[0.0, 0.0]);
    assert!(rig.engine.is_silent());
}

#[test]
fn an_endless_loop_runs_until_release() {
    let mut rig = drawn(None, Some(Loop { first: 1, last: 2, times: None }));
    assert_corners(rig.on(60), &[1.0, 0.2, 0.8, 0.2, 0.8, 0.2, 0.8, 0.2]);
    assert_corners(rig.off(60), &[0.5, 0.0]);
}

#[test]
fn a_shape_with_nothing_to_wait_for_plays_through_whatever_the_key_does() {
    assert_corners(drawn(None, None).on(60).off(60), &[1.0, 0.2, 0.8, 0.5, 0.0]);
}

#[test]
fn velocity_can_set_the_attack_of_its_own_note() {
    let patch = format!(
        "{STILL} voice.velocity=0 env1.attack=0.04 env1.attack_curve=0 {}",
        route("mod1", "velocity", "env1.attack", -2.0)
    );
    assert_near(Rig::sine(&patch).wait(0.0101).on(60).play(0.005)[239], 0.5, 1e-3);
}
