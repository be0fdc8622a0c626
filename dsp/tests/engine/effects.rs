//! The effects rack inside the engine.

use std::sync::Arc;

use wavedock_dsp::bake::Sound;
use wavedock_dsp::{Engine, Event, Note};

use crate::measure::peak;
use crate::rig::settings;

const RATE: usize = 48_000;
const RACK: &str = "drive.on=1 eq.on=1 eq.low_gain=3 compressor.on=1 phaser.on=1 flanger.on=1 chorus.on=1 \
                    delay.on=1 delay.time=0.05 reverb.on=1 reverb.decay=0.4";

type Synth = Engine<Arc<Sound>>;

fn synth(patch: &str) -> Synth {
    let mut engine = Engine::new(RATE as f32, Arc::default());
    settings(patch).for_each(|(param, value)| engine.set(param, value));
    engine
}

/// The left side of the next samples.
fn render(engine: &mut Synth, samples: usize, block: usize) -> Vec<f32> {
    let mut left = vec![0.0; samples];
    for part in left.chunks_mut(block) {
        engine.render(part, &mut vec![0.0; part.len()]);
    }
    assert!(left.iter().all(|sample| sample.is_finite()));
    left
}

/// A short note that starts within a step, and what follows it.
fn pluck(engine: &mut Synth, after: usize, block: usize) -> Vec<f32> {
    let note = Note::new(0, 57);
    let mut left = render(engine, 45, block);
    engine.handle(Event::NoteOn { note, velocity: 1.0 });
    left.extend(render(engine, 1_000, block));
    engine.handle(Event::NoteOff { notes: note.into(), velocity: 0.0 });
    left.extend(render(engine, after, block));
    left
}

#[test]
fn the_rack_repeats_across_sleep_block_sizes_and_resets() {
    let play = |engine: &mut Synth, block| {
        let first = pluck(engine, 3 * RATE, block);
        assert!(engine.is_silent());
        [first, pluck(engine, RATE / 4, block)]
    };
    let mut engine = synth(RACK);
    let expected = play(&mut engine, 4_096);
    assert!(peak(&expected[1]) > 0.01 && play(&mut synth(RACK), 19) == expected);
    engine.reset();
    assert!(play(&mut engine, 64) == expected);
}

#[test]
fn the_engine_stays_awake_between_echoes_and_no_longer_than_its_tail() {
    let mut engine = synth("delay.on=1 delay.time=1 delay.feedback=0.1");
    let foreseen = engine.tail_seconds();
    let gap = pluck(&mut engine, RATE / 2, 256);
    assert!(peak(&gap[RATE / 4..]) == 0.0 && !engine.is_silent());
    let tail = engine.tail_seconds();
    assert!((7.0..9.0).contains(&tail) && tail == foreseen, "{tail}, {foreseen}");
    assert!(peak(&render(&mut engine, (tail * RATE as f32) as usize, 256)) > 0.01 && engine.is_silent());
}

#[test]
fn a_synced_delay_follows_the_hosts_tempo() {
    let mut engine = synth("delay.on=1 delay.sync=1 delay.division=1/4 delay.mix=1");
    engine.handle(Event::Tempo(150.0));
    let onset = |signal: Vec<f32>| signal.iter().position(|sample| sample.abs() > 1e-6).unwrap();
    assert_eq!(onset(pluck(&mut engine, RATE, 256)) - onset(pluck(&mut synth(""), 0, 256)), RATE * 2 / 5);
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
    let mut engine = synth(&format!("{RACK} delay.feedback=1 reverb.decay=30"));
    assert!(peak(&pluck(&mut engine, RATE / 2, 256)[RATE / 4..]) > 0.001);
    engine.load(Arc::default());
    assert!(peak(&render(&mut engine, RATE / 2, 256)[RATE / 10..]) == 0.0 && engine.is_silent());
}
