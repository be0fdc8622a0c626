//! Generates the benchmark's seeded piece: chords, a bass and runs with the pedal down, which force voice
//! stealing.

use anyhow::Result;
use fastrand::Rng;
use wavedock_presets::Preset;
use wavedock_tests::Message;

use crate::patches::{self, edited};
use crate::trial::{BLOCK, SECOND, Scene, Trial};

pub const POLYPHONY: usize = 16;
/// Each bar changes the preset. That is more than a thousandth of the blocks, so the changes show in the
/// 99.9th percentile.
const BARS: usize = 24;
const BAR: usize = 2 * SECOND;
const SIXTEENTH: usize = BAR / 16;
const SCALE: [u8; 7] = [0, 2, 3, 5, 7, 8, 10];

/// Makes the piece, with one preset for each bar. It cycles through `presets`, or else through a random
/// selection of the factory's.
pub fn compose(presets: &[Preset]) -> Result<Trial> {
    let mut random = Rng::with_seed(1);
    let mut presets = presets.to_vec();
    if presets.is_empty() {
        presets = patches::factory()?;
        presets.retain(|preset| !["Drums", "Effects"].contains(&preset.info.category.as_str()));
        random.shuffle(&mut presets);
    }
    let messages = perform(&mut random);
    let scene = |(bar, preset): (usize, &Preset)| {
        let preset = edited(preset, &format!("voice.mode=poly voice.polyphony={POLYPHONY}"))?;
        let due = messages.iter().filter(|(frame, _)| frame / BAR == bar);
        let due = due.map(|(frame, message)| (frame % BAR, message.clone()));
        Ok(Scene::chord(&preset, 0, BAR).with(due).automated(BLOCK))
    };
    let scenes = (0..BARS).zip(presets.iter().cycle()).map(scene).collect::<Result<_>>()?;
    Ok(Trial { block: BLOCK, scenes })
}

fn perform(random: &mut Rng) -> Vec<(usize, Message)> {
    let mut messages = vec![(0, Message::Tempo(120.0))];
    let mut next_id = 0;
    let mut root = 0;
    for step in 0..BARS * 16 {
        let start = step * SIXTEENTH;
        let mut control = |frame, bytes: [u8; 3]| messages.push((frame, Message::Midi(bytes.to_vec())));
        control(start, [0xb0, 1, (step % 32 * 3) as u8]);
        control(start, [0xe0, 0, 60 + (step % 8) as u8]);
        // The harmony and the pedal change on the second beat, so that notes are still held when the preset
        // changes.
        if step % 16 == 4 {
            root = random.usize(..7);
            control(start, [0xb0, 64, 0]);
            control(start + SIXTEENTH / 2, [0xb0, 64, 127]);
        }
        let mut notes = vec![(root + 21 + random.usize(..10), 1)];
        if step % 2 == 0 {
            notes.push((root + 7 * random.usize(..2), 2));
        }
        if step % 4 == 0 {
            notes.extend([0, 2, 4, 6, 8].map(|third| (root + 14 + third + step / 4 % 2, 6)));
        }
        for (degree, sixteenths) in notes {
            let id = next_id;
            next_id += 1;
            let key = 33 + 12 * (degree / 7) as u8 + SCALE[degree % 7];
            // Chords are quantised, which puts all their notes into one block.
            let frame = start + if sixteenths == 1 { random.usize(..SIXTEENTH / 8) } else { 0 };
            messages.push((frame, Message::On(id, key)));
            messages.push((start + sixteenths * SIXTEENTH - 1, Message::Off(id)));
        }
    }
    messages
}
