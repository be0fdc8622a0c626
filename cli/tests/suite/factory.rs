//! Tests of how the factory presets sound: their levels, their DC offsets and their response to controls.

use std::f32::consts::PI;
use std::thread;

use wavedock_dsp::Key;
use wavedock_dsp::midi::Parser;
use wavedock_dsp::param::{Kind, MacroKey};
use wavedock_fft::Planner32;
use wavedock_presets::{Library, Preset};

const RATE: usize = 44_100;
/// The target RMS level in dBFS, over the loudest 100 ms of a chord at full velocity.
const LEVEL: f32 = -17.0;
/// The [`Take::distance`] at which a change counts as clearly audible. It is what 2 dB of gain gives.
const AUDIBLE: f32 = 0.12;

/// A stereo render of a chord that is held for two seconds, and of half a second of its release.
struct Take([Vec<f32>; 2]);

impl Take {
    fn new(preset: &Preset, velocity: u8, wheel: u8) -> Self {
        let mut engine = preset.engine(RATE as f32);
        let mut parser = Parser::new();
        let mut left = vec![0.0; RATE * 5 / 2];
        let mut right = left.clone();
        for (velocity, part) in [(velocity, 0..2 * RATE), (0, 2 * RATE..left.len())] {
            let bytes = [0xb0, 1, wheel, 0x90, 48, velocity, 60, velocity, 67, velocity];
            for event in bytes.into_iter().filter_map(|byte| parser.push(byte)) {
                engine.handle(event);
            }
            engine.render(&mut left[part.clone()], &mut right[part]);
        }
        Self([left, right])
    }

    /// The RMS level of the loudest 100 ms, in dBFS.
    fn level(&self) -> f32 {
        let energy = |part: &[f32]| part.iter().map(|sample| sample * sample).sum::<f32>();
        let [left, right] = self.0.each_ref().map(|channel| channel.chunks(RATE / 10).map(energy));
        let loudest = left.zip(right).map(|(left, right)| left + right).fold(0.0, f32::max);
        10.0 * (loudest / (RATE / 5) as f32).log10()
    }

    /// The larger DC offset of the two channels.
    fn dc_offset(&self) -> f32 {
        let mean = |channel: &Vec<f32>| channel.iter().sum::<f32>() / channel.len() as f32;
        self.0.iter().map(|channel| mean(channel).abs()).fold(0.0, f32::max)
    }

    /// A spectrogram of the square roots of the magnitudes, which roughly follow loudness. It ignores phase.
    fn loudnesses(&self) -> Vec<f32> {
        const SIZE: usize = 2048;
        let fft = Planner32::default().forward(SIZE);
        let window: Vec<f32> = (0..SIZE).map(|at| (PI * at as f32 / SIZE as f32).sin().powi(2)).collect();
        let mut bins = fft.make_output_vec();
        let mut all = Vec::new();
        for part in self.0.iter().flat_map(|channel| channel.chunks_exact(SIZE)) {
            let mut part: Vec<f32> =
                part.iter().zip(&window).map(|(sample, weight)| sample * weight).collect();
            fft.process(&mut part, &mut bins).unwrap();
            all.extend(bins.iter().map(|bin| bin.norm_sqr().sqrt().sqrt()));
        }
        all
    }

    /// The Euclidean distance between this take's spectrogram and `others`, relative to the size of `others`.
    fn distance(&self, others: &[f32]) -> f32 {
        let apart: f32 =
            self.loudnesses().iter().zip(others).map(|(own, other)| (own - other) * (own - other)).sum();
        (apart / others.iter().map(|other| other * other).sum::<f32>()).sqrt()
    }
}

fn faults(preset: &Preset) -> Vec<String> {
    let mut faults = Vec::new();
    let mut require = |holds: bool, what: &str, value: f32| {
        if !holds {
            faults.push(format!("{}: {what} is {value}", preset.info.name));
        }
    };
    // Holding the built tables keeps them cached, so that each take does not build them again.
    let _tables = preset.sound();
    let plain = Take::new(preset, 127, 0);
    require((plain.level() - LEVEL).abs() < 4.5, "the level", plain.level());
    require(plain.dc_offset() < 0.002, "the DC offset", plain.dc_offset());

    let mut changes =
        vec![("velocity", Take::new(preset, 50, 0)), ("the wheel", Take::new(preset, 127, 127))];
    for index in (0..Kind::Macro.count()).filter(|&index| !preset.macro_name(index).is_empty()) {
        let mut turned = preset.clone();
        let knob = MacroKey::Value.of(index);
        turned.set_value(knob, f32::from(preset.get(knob) < 0.5));
        changes.push((preset.macro_name(index), Take::new(&turned, 127, 0)));
    }
    let macros = changes.len() - 2;
    require(macros >= 4, "the number of named macros", macros as f32);
    let loudnesses = plain.loudnesses();
    for (control, take) in changes {
        let distance = take.distance(&loudnesses);
        require(distance > AUDIBLE, &format!("the effect of {control}"), distance);
        require(take.level() < LEVEL + 10.0, &format!("the level with {control}"), take.level());
    }
    faults
}

#[test]
fn every_factory_preset_is_level_free_of_dc_and_answers_velocity_the_wheel_and_four_macros() {
    let presets: Vec<Preset> =
        Library::factory().entries().iter().map(|entry| entry.load().unwrap()).collect();
    let per_thread = presets.len().div_ceil(thread::available_parallelism().map_or(1, usize::from));
    let faults: Vec<String> = thread::scope(|scope| {
        let check = |some: &[Preset]| some.iter().flat_map(faults).collect::<Vec<_>>();
        let workers: Vec<_> =
            presets.chunks(per_thread).map(|some| scope.spawn(move || check(some))).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

/// Renders one second of one key, which is released after `held` samples. Returns the left channel.
fn hit(preset: &Preset, key: u8, held: usize) -> Vec<f32> {
    let mut engine = preset.engine(RATE as f32);
    let mut parser = Parser::new();
    let mut left = vec![0.0; RATE];
    let mut right = left.clone();
    for (velocity, part) in [(100, 0..held), (0, held..RATE)] {
        for event in [0x90, key, velocity].into_iter().filter_map(|byte| parser.push(byte)) {
            engine.handle(event);
        }
        engine.render(&mut left[part.clone()], &mut right[part]);
    }
    left
}

#[test]
fn a_one_shot_sounds_the_same_however_short_its_note() {
    let library = Library::factory();
    let one_shots: Vec<_> =
        library.entries().iter().filter(|entry| entry.info().tags.contains(&"one-shot".into())).collect();
    assert!(one_shots.len() >= 12);
    for entry in one_shots {
        let preset = entry.load().unwrap();
        assert!(hit(&preset, 60, 44) == hit(&preset, 60, RATE), "{}", preset.info.name);
    }
}

#[test]
fn the_drum_kit_has_its_drums_on_the_general_midi_keys() {
    let kit = Library::factory().find("Drum Kit").unwrap().load().unwrap();
    // Estimates the frequency from the zero crossings in the first 100 ms.
    let hertz =
        |key| 5 * hit(&kit, key, 44)[..RATE / 10].windows(2).filter(|pair| pair[0] * pair[1] < 0.0).count();
    let samples = |key| hit(&kit, key, 44).iter().rposition(|sample| sample.abs() > 0.003).unwrap();
    let (kick, snare, closed_hat, open_hat, crash) = (36, 38, 42, 46, 49);
    assert!(hertz(kick) < 200 && hertz(snare) > 1_000 && hertz(closed_hat) > 7_000);
    assert!(2 * samples(closed_hat) < samples(open_hat) && samples(open_hat) < samples(crash));
    let toms = [41, 45, 50].map(hertz);
    assert!(toms.is_sorted_by(|lower, higher| lower < higher), "{toms:?}");
}
