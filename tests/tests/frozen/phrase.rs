//! The test phrase that every frozen sound plays, rendered through the engine, the CLAP or the VST3.

use std::path::Path;

use wavedock_dsp::InstructionSet;
use wavedock_dsp::midi::Parser;
use wavedock_presets::{Library, Preset};
use wavedock_score::{Casting, Error, Mixer, Song, Timing};
use wavedock_tests::Host;

use crate::common::*;
use crate::vst3::Vst3;

const FRAMES: usize = 5 * SECOND / 2;
/// The frame, key and velocity of each note-on, with velocity 0 for a note-off. The mod wheel is half way up.
const KEYS: [(usize, u8, u8); 8] = [
    (0, 45, 110),
    (14_000, 64, 60),
    (26_000, 61, 127),
    (38_000, 61, 0),
    (40_000, 79, 90),
    (60_000, 79, 0),
    (72_000, 64, 0),
    (76_000, 45, 0),
];
const WHEEL: u8 = 64;

fn messages() -> impl Iterator<Item = (usize, [u8; 3])> {
    let key = |(frame, key, velocity)| (frame, [if velocity > 0 { 0x90 } else { 0x80 }, key, velocity]);
    [(0, [0xB0, 1, WHEEL])].into_iter().chain(KEYS.map(key))
}

pub fn on_engine(preset: &Preset, set: InstructionSet) -> [Vec<f32>; 2] {
    render(preset, set, messages(), FRAMES)
}

pub fn render(
    preset: &Preset,
    set: InstructionSet,
    messages: impl IntoIterator<Item = (usize, [u8; 3])>,
    frames: usize,
) -> [Vec<f32>; 2] {
    let mut engine = preset.engine(RATE as f32);
    let mut done = 0;
    let mut left = vec![0.0; frames];
    let mut right = vec![0.0; frames];
    engine.use_instruction_set(set);
    for (frame, bytes) in messages {
        engine.render(&mut left[done..frame], &mut right[done..frame]);
        engine.handle(Parser::message(&bytes).unwrap());
        done = frame;
    }
    engine.render(&mut left[done..], &mut right[done..]);
    [left, right]
}

pub fn on_clap(host: &mut Host) -> [Vec<f32>; 2] {
    let messages: Vec<_> = messages().map(|(frame, bytes)| (frame, midi(&bytes))).collect();
    let take = host.play(&messages, FRAMES).unwrap();
    [take.left, take.right]
}

pub fn on_vst3(plugin: &Vst3) -> [Vec<f32>; 2] {
    let keys = KEYS.map(|(frame, key, velocity)| (frame, key, f32::from(velocity) / 127.0));
    plugin.activate();
    plugin.play(&keys, &[(plugin.controller(1), f64::from(WHEEL) / 127.0)], FRAMES).audio
}

/// Renders a song file, which has its own notes. It must load without a warning.
pub fn song(file: &Path) -> [Vec<f32>; 2] {
    let library = Library::factory();
    let song = Song::open(file, &library, None).unwrap();
    assert_eq!(song.warnings(), [""; 0]);
    let arrangement = song.arrange(&library, &Casting::default()).unwrap();
    let mixer = Mixer::new::<Error>(&arrangement, Timing::at(RATE), |preset| {
        Ok(Box::new(preset.engine(RATE as f32)))
    });
    let mut mixer = mixer.unwrap();
    let mut audio = [Vec::new(), Vec::new()];
    while mixer.advance() {
        for (all, chunk) in audio.iter_mut().zip(mixer.mix()) {
            all.extend_from_slice(chunk);
        }
    }
    audio
}
