//! LFOs: their shapes, modes and tempo sync.

use std::f32::consts::TAU;

use wavedock_dsp::assets::{LfoStep, Segment, Shape};
use wavedock_dsp::bake::Sound;
use wavedock_dsp::{Beats, Event};

use crate::measure::*;
use crate::rig::*;

fn rig_with(sound: Sound, patch: &str) -> Rig {
    Rig::new(sound, RATE, &(route("mod1", "lfo1", "osc1.tune", 1.0) + patch))
}

fn rig(patch: &str) -> Rig {
    rig_with(Sound::default(), patch)
}

/// Checks the LFO against a function of time every 20 ms, which is a whole number of control blocks.
#[track_caller]
fn assert_follows(rig: &mut Rig, seconds: f32, expected: impl Fn(f32) -> f32) {
    for time in (1..=(seconds * 50.0) as usize).map(|point| point as f32 / 50.0) {
        assert_near(rig.wait(0.02).sounding("osc1.tune"), expected(time), 2e-3);
    }
}

#[test]
fn the_shapes_follow_their_formulas() {
    type Formula = fn(f32) -> f32;
    let smooth_saw: Formula = |x| match x {
        ..0.9 => 1.0 - x / 0.45,
        ..0.95 => 400.0 * (x - 0.9).powi(2) - 1.0,
        _ => 1.0 - 400.0 * (x - 1.0).powi(2),
    };
    let shapes: [(&str, Formula); 7] = [
        ("sine", |x| (TAU * x).sin()),
        ("triangle", |x| (TAU * x).sin().asin() * 4.0 / TAU),
        ("saw", |x| 1.0 - 2.0 * x),
        ("ramp", |x| 2.0 * x - 1.0),
        ("square", |x| (0.5 - x).signum()),
        ("smooth_square", |x| (0.5 - x).signum() * (1.0 - (0.75 + (x % 0.5 - 0.25).abs()).powi(50))),
        ("smooth_saw", smooth_saw),
    ];
    for (shape, formula) in shapes {
        assert_follows(rig(&format!("lfo1.shape={shape} lfo1.phase=0.11")).on(60), 1.5, |time| {
            formula((time + 0.11).fract())
        });
    }
    assert_follows(rig("lfo1.shape=smooth_ramp").on(60), 0.99, |time| -smooth_saw(time));
}

#[test]
fn random_shapes_hold_or_glide_between_the_same_values() {
    let values = |shape: &str| {
        let mut rig = rig(&format!("lfo1.shape={shape} lfo1.rate=10"));
        rig.on(60).wait(0.002);
        [(); 40].map(|()| {
            let value = rig.sounding("osc1.tune");
            rig.wait(0.05);
            value
        })
    };
    let held = values("random");
    let smooth = values("smooth_random");
    assert!(rms(&held) > 0.3);
    for cycle in (0..38).step_by(2) {
        assert!(held[cycle] == held[cycle + 1] && held[cycle] != held[cycle + 2]);
        assert_near(smooth[cycle + 1], (held[cycle] + held[cycle + 2]) / 2.0, 0.07);
    }
}

#[test]
fn delay_fade_and_one_shot() {
    assert_follows(rig("lfo1.shape=ramp lfo1.mode=one_shot lfo1.rate=4").on(60), 1.0, |time| {
        (8.0 * time - 1.0).min(1.0)
    });
    assert_follows(rig("lfo1.shape=square lfo1.delay=0.1 lfo1.fade=0.2").on(60), 0.5, |time| {
        let x = ((time - 0.1) / 0.2).clamp(0.0, 1.0);
        x * x * (3.0 - 2.0 * x)
    });
}

#[test]
fn a_free_lfo_runs_through_silence() {
    assert_follows(rig("lfo1.mode=free").wait(0.3).on(60), 0.5, |time| (TAU * (time + 0.3)).sin());
}

#[test]
fn sync_follows_the_tempo_and_when_free_the_position() {
    for (feel, beats) in [("straight", 0.5), ("dotted", 0.75), ("triplet", 1.0 / 3.0)] {
        for (mode, start) in [("retrigger", 0.0), ("free", 1_001.2)] {
            let mut rig = rig(&format!("lfo1.sync=1 lfo1.division=1/8 lfo1.feel={feel} lfo1.mode={mode}"));
            rig.send(Event::Tempo(90.0)).send(Event::Position(Beats::from_f64(1_001.2))).on(60);
            assert_follows(&mut rig, 1.0, |time| {
                (TAU * ((start + 1.5 * f64::from(time)) / beats).fract() as f32).sin()
            });
        }
    }
}

#[test]
fn drawn_shapes_and_steps_fill_one_cycle() {
    let mut sound = Sound::default();
    sound.lfo_shapes[0] = Some(Shape::new(
        [(3.0, 1.0), (1.0, -0.5)].map(|(time, level)| Segment { time, level, curve: 0.0 }).to_vec(),
    ));
    let mut wavy = LfoStep::new(0.2, 0.2);
    wavy.cycles = 3.0;
    wavy.depth = 0.5;
    sound.lfo_steps[0] = vec![LfoStep::new(-1.0, 0.2), wavy];
    assert_follows(rig_with(sound.clone(), "lfo1.shape=drawn").on(60), 0.99, |x| {
        (2.0 * x - 0.5).min(5.5 - 6.0 * x)
    });
    let steps = |x: f32| if x < 0.5 { 2.4 * x - 1.0 } else { 0.2 + 0.5 * (TAU * 6.0 * (x - 0.5)).sin() };
    assert_follows(rig_with(sound, "lfo1.shape=steps").on(60), 0.99, steps);
}

#[test]
fn an_lfo_advances_once_however_many_docks_read_it() {
    let others = route("mod2", "lfo1", "osc1.pan", 1.0) + &route("mod3", "lfo1", "filter1.q", 1.0);
    assert_follows(rig(&format!("{others} shaper1.type=tanh osc1.to=shaper1")).on(60), 1.0, |time| {
        (TAU * time).sin()
    });
}
