//! The effects rack inside the engine.

use std::sync::Arc;

use wavedock_dsp::{Engine, Event, Note};

use crate::measure::peak;
use crate::rig::Rig;

const RATE: usize = 48_000;
const RACK: &str = "drive.on=1 eq.on=1 eq.low_gain=3 compressor.on=1 phaser.on=1 flanger.on=1 chorus.on=1 \
                    delay.on=1 delay.time=0.05 reverb.on=1 reverb.decay=0.4";

/// An engine whose master section is at its defaults, unlike that of [`Rig::new`].
fn synth(patch: &str) -> Rig {
    let mut rig = Rig { engine: Engine::new(RATE as f32, Arc::default()), rate: RATE as f32 };
    rig.set(patch);
    rig
}

/// Renders the left channel, in buffers of `block` samples.
fn render(rig: &mut Rig, samples: usize, block: usize) -> Vec<f32> {
    let part = |start| {
        let [left, _] = rig.samples(block.min(samples - start));
        left
    };
    (0..samples).step_by(block).flat_map(part).collect()
}

/// Plays a short note that starts in the middle of a control block, and renders `after` more samples.
fn pluck(rig: &mut Rig, after: usize, block: usize) -> Vec<f32> {
    let note = Note::new(0, 57);
    let mut left = render(rig, 45, block);
    rig.send(Event::NoteOn { note, velocity: 1.0 });
    left.extend(render(rig, 1_000, block));
    rig.send(Event::NoteOff { notes: note.into(), velocity: 0.0 });
    left.extend(render(rig, after, block));
    left
}

#[test]
fn the_rack_repeats_across_sleep_block_sizes_and_resets() {
    let play = |rig: &mut Rig, block| {
        let first = pluck(rig, 3 * RATE, block);
        assert!(rig.engine.is_silent());
        [first, pluck(rig, RATE / 4, block)]
    };
    let mut rig = synth(RACK);
    let expected = play(&mut rig, 4_096);
    assert!(peak(&expected[1]) > 0.01 && play(&mut synth(RACK), 19) == expected);
    rig.engine.reset();
    assert!(play(&mut rig, 64) == expected);
}

#[test]
fn the_engine_stays_awake_between_echoes_and_no_longer_than_its_tail() {
    let mut rig = synth("delay.on=1 delay.time=1 delay.feedback=0.1");
    let foreseen = rig.engine.tail_seconds();
    let gap = pluck(&mut rig, RATE / 2, 256);
    assert!(peak(&gap[RATE / 4..]) == 0.0 && !rig.engine.is_silent());
    let tail = rig.engine.tail_seconds();
    assert!((7.0..9.0).contains(&tail) && tail == foreseen, "{tail}, {foreseen}");
    assert!(peak(&render(&mut rig, (tail * RATE as f32) as usize, 256)) > 0.01 && rig.engine.is_silent());
}

#[test]
fn a_synced_delay_follows_the_hosts_tempo() {
    let mut rig = synth("delay.on=1 delay.sync=1 delay.division=1/4 delay.mix=1");
    rig.send(Event::Tempo(150.0));
    let onset = |signal: Vec<f32>| signal.iter().position(|sample| sample.abs() > 1e-6).unwrap();
    assert_eq!(onset(pluck(&mut rig, RATE, 256)) - onset(pluck(&mut synth(""), 0, 256)), RATE * 2 / 5);
}

#[test]
fn a_mod_moves_an_effects_knob() {
    let modded = "delay.on=1 delay.time=0.1 macro1.value=1 mod1.from=macro1 mod1.to=delay.time mod1.depth=1";
    let [modded, direct] =
        [modded, "delay.on=1 delay.time=0.2"].map(|patch| pluck(&mut synth(patch), RATE, 256));
    let difference: Vec<f32> = modded.iter().zip(&direct).map(|(one, other)| one - other).collect();
    assert!(peak(&direct[RATE / 2..]) > 1e-3 && peak(&difference) < 1e-6);
}

#[test]
fn loading_a_preset_ends_the_old_tails() {
    let mut rig = synth(&format!("{RACK} delay.feedback=1 reverb.decay=30"));
    assert!(peak(&pluck(&mut rig, RATE / 2, 256)[RATE / 4..]) > 0.001);
    rig.engine.load(Arc::default());
    assert!(peak(&render(&mut rig, RATE / 2, 256)[RATE / 10..]) == 0.0 && rig.engine.is_silent());
}
