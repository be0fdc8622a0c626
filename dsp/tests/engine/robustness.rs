//! Properties that must hold for any patch and any input.

use std::ops::DerefMut;
use std::sync::Arc;

use wavedock_dsp::assets::{Length, LfoStep, Loop, Segment, Shape, Step};
use wavedock_dsp::bake::{Recording, Sound, Wave};
use wavedock_dsp::param::{Form, Kind};
use wavedock_dsp::profile::{Boxed, Fixed, OneLane, Profile, Scalar};
use wavedock_dsp::{Beats, Engine, Event, Expression, InstructionSet, Instrument, Note, Notes, Param};

use crate::measure::*;
use crate::rig::*;

/// A profile with the desktop's capacities that runs scalar code, as a reference for the SIMD code.
struct OneByOne;

impl Profile for OneByOne {
    const VOICES: usize = 64;
    const OVERSAMPLING: usize = 8;
    const LINE: usize = 4_096;
    type Width = OneLane;
    type Instructions = Scalar;
    type Slots = Boxed<80>;
    type Groups = Boxed<80>;
    type Oscillators = Fixed<8>;
    type Unison = Fixed<16>;
    type Struck = Fixed<1>;
    type Filters = Fixed<2>;
    type Shapers = Fixed<2>;
    type Nodes = Fixed<12>;
    type Envelopes = Fixed<8>;
    type Lfos = Fixed<8>;
    type Macros = Fixed<8>;
    type Mods = Fixed<64>;
    type NoteOffsets = Fixed<32>;
    type Docks = Fixed<96>;
    type Pipes = Fixed<64>;
    type Channels = Fixed<16>;
    type Effects = Fixed<1>;
    type One = Boxed<1>;
}

#[derive(Clone, Copy)]
enum Action {
    Set(Param, f32),
    Send(Event),
    Wait(usize),
}

/// A sound and a script of things to do with it.
struct Performance {
    sound: Arc<Sound>,
    actions: Vec<Action>,
}

fn random_sound(dice: &mut Dice) -> Sound {
    let mut sound = Sound::default();
    let noise: Vec<_> = (0..2_000).map(|_| dice.share() - 0.5).collect();
    let recording =
        Recording::new(&noise[..1_000], Some(&noise[1_000..]), 22_050.0).with_loop(Some(100..700));
    for unit in 0..8 {
        sound.tables[unit] = dice.pick(Wave::ALL).table();
        sound.samples[unit] = Some(recording.clone());
        sound.sequences[unit] = (0..dice.below(4))
            .map(|step| {
                Step::new((step != 1).then(|| Wave::Basic.table()), Length::Seconds(dice.share() * 0.01))
            })
            .collect();
        let mut shape = Shape::new(
            (0..dice.below(5))
                .map(|_| Segment {
                    time: dice.pick(&[0.0, 1e-5, 0.004]),
                    level: dice.share(),
                    curve: dice.share(),
                })
                .collect(),
        );
        shape.sustain = dice.pick(&[None, Some(1), Some(40)]);
        shape.repeat = Some(Loop {
            first: dice.below(3) as u8,
            last: dice.below(4) as u8,
            times: dice.pick(&[None, Some(0), Some(3)]),
        });
        sound.envelope_shapes[unit] = Some(shape.clone());
        sound.lfo_shapes[unit] = Some(shape);
        sound.lfo_steps[unit] =
            (0..dice.below(3)).map(|_| LfoStep::new(dice.share(), -dice.share())).collect();
    }
    sound
}

impl Performance {
    /// A random patch, which is then played and edited at random. About a third of the parameters of the
    /// first few units of each kind get random values.
    fn random(seed: u64) -> Self {
        let mut dice = Dice(seed);
        let few = |param: &Param| {
            param.unit().index() < if matches!(param.unit().kind(), Kind::Mod | Kind::Pipe) { 6 } else { 3 }
        };
        let params: Vec<_> = Param::all().filter(few).collect();
        let is_near = |name: String| !name.contains(|digit| ('4'..='9').contains(&digit));
        let setting = |dice: &mut Dice, param: Param| match param.spec().form {
            Form::Choice if param.spec().max() > 20.0 => loop {
                let value = dice.below(param.spec().max() as usize + 1) as f32;
                if param.choice(value).is_some_and(|choice| is_near(choice.to_string())) {
                    break Action::Set(param, value);
                }
            },
            _ => Action::Set(param, param.spec().denormalize(1.2 * dice.share() - 0.1)),
        };
        let mut actions = Vec::new();
        for &param in &params {
            if dice.below(3) == 0 || ["from", "to"].contains(&param.spec().key) && dice.below(2) == 0 {
                actions.push(setting(&mut dice, param));
            }
        }
        actions.extend(
            settings("osc1.on=1 env1.delay=0 env1.attack=0.002 env1.stretch=1 master.limiter=1")
                .map(|(param, value)| Action::Set(param, value)),
        );
        for _ in 0..40 {
            let note =
                Note::new(dice.below(2) as u8, dice.pick(&[0, 30, 48, 55, 60, 64, 71, 80, 93, 110, 127]));
            let param = dice.pick(&params);
            actions.push(match dice.below(10) {
                0..4 => Action::Send(Event::NoteOn { note, velocity: dice.share() }),
                4 => Action::Send(Event::NoteOff { notes: note.into(), velocity: dice.share() }),
                5 => Action::Send(Event::Bend { channel: note.channel, value: dice.share() }),
                6 => Action::Send(Event::NoteOffset { notes: note.into(), param, offset: dice.share() }),
                _ if param.spec().key == "limiter" => continue,
                _ => setting(&mut dice, param),
            });
            actions.push(Action::Wait(dice.below(200)));
        }
        Self { sound: Arc::new(random_sound(&mut dice)), actions }
    }

    fn play<P: Profile>(
        &self,
        engine: &mut Instrument<Arc<Sound>, P, impl DerefMut<Target = [f32]>>,
        block: usize,
    ) -> Vec<f32> {
        let mut audio = Vec::new();
        for &action in &self.actions {
            match action {
                Action::Set(param, value) => engine.set(param, value),
                Action::Send(event) => engine.handle(event),
                Action::Wait(samples) => {
                    let [mut left, mut right] = [vec![0.0; samples], vec![0.0; samples]];
                    left.chunks_mut(block)
                        .zip(right.chunks_mut(block))
                        .for_each(|(left, right)| engine.render(left, right));
                    audio.extend(left.into_iter().chain(right));
                }
            }
        }
        audio
    }

    fn engine(&self, rate: f32) -> Engine<Arc<Sound>> {
        Engine::new(rate, Arc::clone(&self.sound))
    }
}

#[test]
fn random_patches_stay_finite_and_within_full_scale_at_any_rate() {
    let rates = [48_000.0, 44_100.0, 8_000.0, 384_000.0, 48_000.0, 0.0, -1.0, f32::NAN, f32::INFINITY];
    let heard = (0..180).filter(|&seed| {
        let performance = Performance::random(seed);
        let audio = performance.play(&mut performance.engine(rates[seed as usize % rates.len()]), 512);
        assert!(audio.iter().all(|sample| sample.abs() <= 1.0), "seed {seed}");
        peak(&audio) > 1e-4
    });
    assert!(heard.count() > 90);
}

#[test]
fn neither_the_block_size_nor_the_instruction_set_nor_a_reset_changes_a_sample() {
    for seed in 1_000..1_040 {
        let performance = Performance::random(seed);
        let mut engine = performance.engine(RATE);
        let reference = performance.play(&mut engine, 4_096);
        for block in [1, 19] {
            assert!(
                performance.play(&mut performance.engine(RATE), block) == reference,
                "seed {seed}, blocks of {block}"
            );
        }
        for set in InstructionSet::available() {
            let mut engine = performance.engine(RATE);
            engine.use_instruction_set(set);
            assert!(performance.play(&mut engine, 4_096) == reference, "seed {seed}, {}", set.name());
        }
        Param::all().for_each(|param| engine.set(param, param.default_value()));
        engine.reset();
        assert!(performance.play(&mut engine, 4_096) == reference, "seed {seed}, after a reset");
    }
}

#[test]
fn every_instruction_set_agrees_with_the_scalar_path() {
    let fm = route("pipe1", "osc2", "osc1.frequency", 2.0)
        + &route("pipe2", "osc2", "osc2.phase", 0.5)
        + "osc2.on=1 osc2.to=none";
    let swept = route("mod1", "lfo1", "osc1.position", 1.0)
        + &route("mod2", "env2", "filter1.cutoff", 30.0)
        + "osc1.unison=7 filter1.type=lp24";
    let others = [
        "osc1.warp=sync filter1.type=ladder",
        "osc1.source=noise osc1.color=pink filter1.type=comb",
        "osc1.source=string osc1.to=shaper1 shaper1.type=tanh",
        "osc1.source=sample filter1.type=vowel",
        "osc1.source=sequence chorus.on=1 reverb.on=1",
    ];
    for patch in others.into_iter().chain([&*fm, &*swept]) {
        let mut sound = random_sound(&mut Dice(1));
        sound.tables[..2].clone_from_slice(&[Wave::Basic.table(), Wave::Sine.table()]);
        sound.sequences[0] = vec![Step::new(Some(Wave::Saw.table()), Length::Seconds(0.003)); 2];
        let notes = (0..11).flat_map(|step| {
            [
                Action::Send(Event::NoteOn { note: Note::new(0, 40 + 5 * step), velocity: 0.8 }),
                Action::Wait(301),
            ]
        });
        let performance = Performance {
            sound: Arc::new(sound),
            actions: settings(patch).map(|(param, value)| Action::Set(param, value)).chain(notes).collect(),
        };
        let memory = vec![0.0; Instrument::<Arc<Sound>, OneByOne, Vec<f32>>::memory_needed(RATE)];
        let scalar = performance.play(
            &mut Instrument::<_, OneByOne, _>::with_memory(RATE, Arc::clone(&performance.sound), memory),
            64,
        );
        assert!(peak(&scalar) > 0.01, "{patch}");
        for set in InstructionSet::available() {
            let mut engine = performance.engine(RATE);
            engine.use_instruction_set(set);
            let errors: Vec<_> =
                performance.play(&mut engine, 64).iter().zip(&scalar).map(|(a, b)| a - b).collect();
            assert!(
                db(peak(&errors) / peak(&scalar)) < -100.0,
                "{patch} on {}: {}",
                set.name(),
                peak(&errors)
            );
        }
    }
}

#[test]
fn loops_of_too_much_gain_stay_bounded_without_the_limiter() {
    let loops = route("pipe1", "filter1", "filter1.in", 1.0)
        + &route("pipe2", "filter1", "osc1.phase", 5.0)
        + &route("pipe3", "osc1", "osc1.am", 1.0);
    assert!(
        (0.1..100.0)
            .contains(&peak(&Rig::saw(&format!("filter1.type=lp12 filter1.q=10 {loops}")).tone(48, 2.0)))
    );
}

#[test]
fn nonsense_events_and_values_do_no_harm() {
    let mut rig = Rig::saw("master.limiter=1 lfo1.sync=1 lfo1.mode=free delay.on=1 delay.sync=1");
    let notes = Notes::default();
    rig.set(&route("mod1", "lfo1", "osc1.pan", 1.0)).on(60);
    for value in [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, 1e30, -0.0] {
        let kinds = [Expression::Volume, Expression::Pan, Expression::Tuning, Expression::Pressure];
        let events = [
            Event::NoteOn { note: Note::new(200, 200), velocity: 1.0 },
            Event::NoteOn { note: Note::new(0, 64), velocity: value },
            Event::Control { channel: 0, number: 255, value },
            Event::Control { channel: 0, number: 1, value },
            Event::Bend { channel: 0, value },
            Event::Pressure { channel: 99, value },
            Event::CoarseTuning(value),
            Event::Tempo(value),
            Event::Position(Beats::from_f64(value.into())),
            Event::NoteOffset { notes, param: Param::from_id("osc1.ratio").unwrap(), offset: value },
        ];
        for event in events.into_iter().chain(kinds.map(|kind| Event::Expression { notes, kind, value })) {
            assert!(peak(&rig.send(event).play(0.003)) <= 1.0);
        }
    }
    rig.engine.set(Param::from_id("osc1.level").unwrap(), f32::NAN);
    assert_near(
        Spectrum::of(&rig.send(Event::SystemReset).set("delay.on=0 master.gain=-20").tone(69, 0.2)).pitch(),
        440.0,
        0.1,
    );
}

#[test]
fn a_release_ends_in_exact_zeros_with_no_denormal_on_the_way() {
    let mut rig = Rig::saw("filter1.type=ladder filter1.to=shaper1 shaper1.type=tanh shaper1.bias=0.5");
    let tail = rig.on(60).wait(0.1).off(60).play(0.2);
    assert!(
        tail.iter().all(|sample| !sample.is_subnormal())
            && peak(&tail[6_000..]) == 0.0
            && rig.engine.is_silent()
    );
}
