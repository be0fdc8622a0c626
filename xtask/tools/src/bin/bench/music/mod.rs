//! The worst blocks of a busy piece, which are what makes a dropout, and what happened in them.

mod piece;

use std::fmt::Write;

use anyhow::Result;
use wavedock_presets::Preset;
use wavedock_tests::Message;

use crate::table::{Limit, Table};
use crate::trial::{BLOCK, Bench, RATE, Timing, Trial};
use piece::POLYPHONY;

/// The fewest blocks that a mean is taken from. Where a voice count is rarer, its neighbours join in.
const FEWEST: usize = 30;
/// For these blocks after a change of preset, the old one is still fading out.
const FADE_BLOCKS: usize = 2;

#[derive(Default)]
struct Block {
    nanoseconds: f64,
    scene: usize,
    /// Its place in the scene.
    index: usize,
    /// The notes that sounded at some time in it.
    voices: usize,
    notes_on: usize,
    notes_off: usize,
    steals: usize,
    /// The mean time of blocks with its preset and its voice count.
    usual: f64,
}

impl Block {
    fn ratio(&self) -> f64 {
        self.nanoseconds / self.usual
    }

    /// The weightiest thing that happened in it.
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
    compare(&mut blocks);

    let mut data = "microseconds,usual,voices,event\n".to_owned();
    for block in &blocks {
        let (time, usual) = (block.nanoseconds / 1e3, block.usual / 1e3);
        writeln!(data, "{time:.2},{usual:.2},{},{}", block.voices, block.event())?;
    }
    bench.keep("music.csv", &data)?;

    blocks.sort_by(|a, b| b.ratio().total_cmp(&a.ratio()));
    let mut times: Vec<f64> = blocks.iter().map(|block| block.nanoseconds).collect();
    times.sort_by(|a, b| b.total_cmp(a));
    let deadline = BLOCK as f64 * 1e9 / f64::from(RATE);
    let mut table = Table::new(["block", "time", "of the deadline", "against the mean at its voice count"]);
    let thousandth = blocks.len() / 1000;
    for (name, rank) in [("median", blocks.len() / 2), ("99.9th percentile", thousandth), ("worst", 0)] {
        let (time, ratio) = (times[rank], blocks[rank].ratio());
        let figures = [
            format!("{:.0} µs", time / 1e3),
            format!("{:.1}%", 100.0 * time / deadline),
            format!("{ratio:.2}×"),
        ];
        let limit = (rank == thousandth).then(|| Limit::at_most(ratio, 3.0, "×"));
        table.row([name.to_owned()].into_iter().chain(figures), limit);
    }

    let total = |count: fn(&Block) -> usize| blocks.iter().map(count).sum::<usize>();
    let (notes, steals, changes) =
        (total(|block| block.notes_on), total(|block| block.steals), trial.scenes.len() - 1);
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
        let (preset, event) = (&trial.scenes[block.scene].preset.info.name, block.event());
        let (ratio, time, voices) = (block.ratio(), block.nanoseconds / 1e3, block.voices);
        table.note(format!("{ratio:.1}×, {time:.0} µs: {event}, {preset}, {voices} voices."));
    }
    Ok(table)
}

/// Counts voices as a host does, from the notes that it sent and those that the plugin said had ended.
fn describe(trial: &Trial, timing: &Timing) -> Vec<Block> {
    let (mut blocks, mut sounding, mut times) = (Vec::new(), 0usize, timing.nanoseconds.iter());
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

fn compare(blocks: &mut [Block]) {
    let scenes: Vec<&[Block]> = blocks.chunk_by(|a, b| a.scene == b.scene).collect();
    let usual = |block: &Block| {
        let own = mean_near(scenes[block.scene], block.voices);
        match block.scene.checked_sub(1).filter(|_| block.index < FADE_BLOCKS) {
            Some(fading) => own.max(mean_near(scenes[fading], block.voices)),
            None => own,
        }
    };
    let means: Vec<f64> = blocks.iter().map(usual).collect();
    blocks.iter_mut().zip(means).for_each(|(block, mean)| block.usual = mean);
}

fn mean_near(scene: &[Block], voices: usize) -> f64 {
    let within = |reach: usize| scene.iter().filter(move |block| block.voices.abs_diff(voices) <= reach);
    let reach = (0..).find(|&reach| within(reach).count() >= FEWEST.min(scene.len())).unwrap_or(0);
    within(reach).map(|block| block.nanoseconds).sum::<f64>() / within(reach).count() as f64
}

#[test]
fn a_spike_at_a_rare_voice_count_is_not_its_own_mean() {
    let block = |index, voices, nanoseconds| Block { index, voices, nanoseconds, ..Block::default() };
    let mut blocks: Vec<Block> = (0..99).map(|index| block(index, 16, 1.0)).collect();
    blocks.push(block(99, 17, 101.0));
    compare(&mut blocks);
    assert_eq!((blocks[0].ratio(), blocks[99].ratio()), (1.0, 101.0 / 2.0));
}
