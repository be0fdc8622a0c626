//! Finds the slowest blocks of a busy piece, which are what cause dropouts, and reports what happened in
//! them.

mod piece;

use std::fmt::Write;

use anyhow::Result;
use wavedock_presets::Preset;
use wavedock_tests::Message;

use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, RATE, Timing, Trial};
use piece::POLYPHONY;

/// The fewest blocks that a mean is taken from. If a voice count has fewer, nearby voice counts are included.
const MIN_BLOCKS: usize = 30;
/// The number of blocks after a change of preset during which the old one is still fading out.
const FADE_BLOCKS: usize = 2;

#[derive(Default)]
struct Block {
    nanoseconds: f64,
    scene: usize,
    /// The block's index within its scene.
    index: usize,
    /// The number of notes that sounded at any time in the block.
    voices: usize,
    notes_on: usize,
    notes_off: usize,
    steals: usize,
    /// The mean time of the blocks with the same preset and voice count, in nanoseconds.
    usual: f64,
}

impl Block {
    fn ratio(&self) -> f64 {
        self.nanoseconds / self.usual
    }

    /// The most significant thing that happened in the block.
    fn event(&self) -> &'static str {
        match self {
            Self { scene: 0, index: 0, .. } => "the first call",
            Self { scene: 1.., index: 0, .. } => "a new preset arriving",
            Self { scene: 1.., index: ..=FADE_BLOCKS, .. } => "a new preset starting",
            Self { steals: 1.., .. } => "stealing",
            Self { notes_on: 1.., .. } => "notes starting",
            Self { notes_off: 1.., .. } => "notes released",
            _ => "automation only",
        }
    }
}

pub fn worst_blocks(bench: &Bench, presets: &[Preset]) -> Result<Table> {
    let trial = piece::compose(presets)?;
    let timing = bench.time(std::slice::from_ref(&trial))?.remove(0);
    let mut blocks = describe(&trial, &timing);
    set_usual_times(&mut blocks);

    let mut data = "microseconds,usual,voices,event\n".to_owned();
    for block in &blocks {
        let time = block.nanoseconds / 1e3;
        let usual = block.usual / 1e3;
        writeln!(data, "{time:.2},{usual:.2},{},{}", block.voices, block.event())?;
    }
    bench.write_result("music.csv", &data)?;

    blocks.sort_by(|a, b| b.ratio().total_cmp(&a.ratio()));
    let mut times: Vec<f64> = blocks.iter().map(|block| block.nanoseconds).collect();
    times.sort_by(|a, b| b.total_cmp(a));
    let deadline = BLOCK as f64 * 1e9 / f64::from(RATE);
    let mut table = Table::new(["block", "time", "of the deadline", "against the mean at its voice count"]);
    let thousandth = blocks.len() / 1000;
    for (name, rank) in [("median", blocks.len() / 2), ("99.9th percentile", thousandth), ("worst", 0)] {
        let time = times[rank];
        let ratio = blocks[rank].ratio();
        let figures = [
            format!("{:.0} µs", time / 1e3),
            format!("{:.1}%", 100.0 * time / deadline),
            format!("{ratio:.2}×"),
        ];
        let limit = (rank == thousandth).then(|| Limit::at_most(ratio, 3.0, "×"));
        table.row([name.to_owned()].into_iter().chain(figures), limit);
    }

    let total = |count: fn(&Block) -> usize| blocks.iter().map(count).sum::<usize>();
    let notes = total(|block| block.notes_on);
    let steals = total(|block| block.steals);
    let changes = trial.scenes.len() - 1;
    table.note(format!(
        "{} blocks, {notes} notes of which {steals} stole a voice, {changes} changes of preset.",
        blocks.len()
    ));
    let mut events: Vec<&str> = blocks[..=thousandth].iter().map(Block::event).collect();
    events.sort_unstable();
    let counts: Vec<String> =
        events.chunk_by(|a, b| a == b).map(|same| format!("{} ({})", same[0], same.len())).collect();
    table.note(format!(
        "The {} blocks furthest above their means held: {}.",
        events.len(),
        counts.join(", ")
    ));
    for block in &blocks[..3] {
        let preset = &trial.scenes[block.scene].preset.info.name;
        let event = block.event();
        let ratio = block.ratio();
        let time = block.nanoseconds / 1e3;
        let voices = block.voices;
        table.note(format!("{ratio:.1}×, {time:.0} µs: {event}, {preset}, {voices} voices."));
    }
    Ok(table)
}

/// Pairs each block's time with what happened in it. Voices are counted as a host would count them, from the
/// note-ons that it sent and the note ends that the plugin reported.
fn describe(trial: &Trial, timing: &Timing) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut sounding = 0usize;
    let mut times = timing.nanoseconds.iter();
    for (number, (scene, take)) in trial.scenes.iter().zip(&timing.takes).enumerate() {
        for (index, &nanoseconds) in times.by_ref().take(scene.frames / BLOCK).enumerate() {
            let mut block = Block { nanoseconds, scene: number, index, ..Block::default() };
            let at = |block: usize| scene.messages.partition_point(|(frame, _)| *frame < block * BLOCK);
            for (_, message) in &scene.messages[at(index)..at(index + 1)] {
                if let Message::On(..) = message {
                    block.notes_on += 1;
                    block.steals += usize::from(sounding >= POLYPHONY);
                    sounding += 1;
                }
                block.notes_off += usize::from(matches!(message, Message::Off(_)));
            }
            block.voices = sounding;
            sounding = sounding
                .saturating_sub(take.ended.iter().filter(|(frame, _)| frame / BLOCK == index).count());
            blocks.push(block);
        }
    }
    blocks
}

/// Sets each block's `usual` time. While a preset fades out, the higher of the two presets' means is used.
fn set_usual_times(blocks: &mut [Block]) {
    let scenes: Vec<&[Block]> = blocks.chunk_by(|a, b| a.scene == b.scene).collect();
    let usual = |block: &Block| {
        let own = mean_near(scenes[block.scene], block.voices);
        if block.scene > 0 && block.index < FADE_BLOCKS {
            own.max(mean_near(scenes[block.scene - 1], block.voices))
        } else {
            own
        }
    };
    let means: Vec<f64> = blocks.iter().map(usual).collect();
    for (block, mean) in blocks.iter_mut().zip(means) {
        block.usual = mean;
    }
}

/// The mean time of a scene's blocks with about this many voices.
fn mean_near(scene: &[Block], voices: usize) -> f64 {
    let within = |reach: usize| scene.iter().filter(move |block| block.voices.abs_diff(voices) <= reach);
    let reach = (0..).find(|&reach| within(reach).count() >= MIN_BLOCKS.min(scene.len())).unwrap_or(0);
    within(reach).map(|block| block.nanoseconds).sum::<f64>() / within(reach).count() as f64
}

#[test]
fn a_spike_at_a_rare_voice_count_is_not_its_own_mean() {
    let block = |index, voices, nanoseconds| Block { index, voices, nanoseconds, ..Block::default() };
    let mut blocks: Vec<Block> = (0..99).map(|index| block(index, 16, 1.0)).collect();
    blocks.push(block(99, 17, 101.0));
    set_usual_times(&mut blocks);
    assert_eq!((blocks[0].ratio(), blocks[99].ratio()), (1.0, 101.0 / 2.0));
}
