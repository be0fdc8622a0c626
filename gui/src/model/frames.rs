//! Editing a wavetable: its frames, their partials, and the morph between key frames.

use std::ops::Range;

use wavedock_dsp::bake::{Partial, Spectrum};
use wavedock_dsp::param::Unit;
use wavedock_presets::{Frames, Table};

use super::assets::table_name;
use super::state::Model;
use crate::host::Host;

/// A cycle's partials (harmonics) with these numbers. A silent one has a phase of zero, so raising it
/// adds a sine.
pub fn partials(cycle: &[f32], numbers: Range<u32>) -> Vec<Partial> {
    let mut wanted: Vec<_> =
        numbers.clone().map(|number| Partial { number, amplitude: 0.0, phase: 0.0 }).collect();
    for partial in audible(cycle).into_iter().filter(|partial| numbers.contains(&partial.number)) {
        wanted[(partial.number - numbers.start) as usize] = partial;
    }
    wanted
}

/// A cycle's partials that are above -100 dB. Those below are rounding noise, with meaningless phases.
fn audible(cycle: &[f32]) -> Vec<Partial> {
    Spectrum::from_cycle(cycle).partials().filter(|partial| partial.amplitude > 1e-5).collect()
}

/// Replaces some of a cycle's partials, and resynthesises it.
pub fn set_partials(cycle: &mut Vec<f32>, changed: &[Partial]) {
    let mut partials = audible(cycle);
    partials.retain(|partial| changed.iter().all(|other| other.number != partial.number));
    partials.extend_from_slice(changed);
    *cycle = Spectrum::from_partials(&partials, false).to_cycle(cycle.len());
}

/// One frame of a table that is being edited.
#[derive(Clone)]
pub struct Frame {
    pub cycle: Vec<f32>,
    /// Whether it is marked as a key frame, which [`morph`] keeps.
    pub is_key: bool,
}

/// Whether [`morph`] keeps a frame of this table. It always keeps the first and the last, marked or not.
pub fn is_kept(frames: &Frames, index: usize) -> bool {
    frames.is_key_frame(index) || is_end(index, frames.count())
}

/// Whether a frame is the first or the last of `count`.
pub fn is_end(index: usize, count: usize) -> bool {
    index == 0 || index + 1 == count
}

/// Replaces each frame between two key frames with a linear crossfade of those two.
pub fn morph(frames: &mut [Frame]) {
    let count = frames.len();
    let keys: Vec<_> = (0..count).filter(|&index| frames[index].is_key || is_end(index, count)).collect();
    for &[first, last] in keys.array_windows() {
        for index in first + 1..last {
            let fraction = (index - first) as f32 / (last - first) as f32;
            let pairs = frames[first].cycle.iter().zip(&frames[last].cycle);
            frames[index].cycle = pairs.map(|(from, to)| from + (to - from) * fraction).collect();
        }
    }
}

impl<H: Host> Model<H> {
    /// Replaces an oscillator's table with an edited copy of `table`, which the preset then embeds. The key
    /// frames are part of the table, so they are saved and undone with it.
    pub fn edit_frames(&mut self, osc: Unit, table: &Frames, edit: impl FnOnce(&mut Vec<Frame>)) {
        let mut frames = Vec::new();
        for (index, cycle) in table.samples().chunks(table.size()).enumerate() {
            frames.push(Frame { cycle: cycle.to_vec(), is_key: table.is_key_frame(index) });
        }
        edit(&mut frames);
        let name = match self.preset.table(osc.index()) {
            Table::Frames { name, .. } => name.clone(),
            table => format!("{}, edited", table_name(table)),
        };
        self.try_revise(|preset| {
            let samples = frames.iter().flat_map(|frame| &frame.cycle).copied().collect();
            let edited = Frames::new(samples, table.size(), table.is_stepped())?
                .with_key_frames(|index| frames[index].is_key);
            preset.set_table(osc.index(), Table::Frames { name, frames: edited });
            Ok(())
        });
    }

    /// Edits the wave of one frame, and marks it as a key frame so that [`morph`] keeps the edit.
    pub fn edit_cycle(&mut self, osc: Unit, table: &Frames, index: usize, edit: impl FnOnce(&mut Vec<f32>)) {
        self.edit_frames(osc, table, |frames| {
            edit(&mut frames[index].cycle);
            frames[index].is_key = true;
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_morph_runs_straight_from_key_to_key() {
        let values = [0.0, 9.0, 1.0, 9.0, 9.0, 9.0, -1.0];
        let mut frames = values.map(|value| Frame { cycle: vec![value], is_key: false });
        frames[2].is_key = true;
        morph(&mut frames);
        assert_eq!(frames.map(|frame| frame.cycle[0]), [0.0, 0.5, 1.0, 0.5, 0.0, -0.5, -1.0]);
    }

    #[test]
    fn a_partial_takes_its_amplitude_and_phase_and_leaves_the_others() {
        let mut cycle = vec![0.0; 64];
        set_partials(&mut cycle, &[Partial { number: 2, amplitude: 0.5, phase: 0.0 }]);
        set_partials(&mut cycle, &[Partial { number: 4, amplitude: 0.25, phase: 0.25 }]);
        // An eighth of the way in, the sine is at its top and the cosine at its bottom.
        assert!((cycle[0] - 0.25).abs() < 1e-5 && (cycle[8] - 0.25).abs() < 1e-5);
        let [third, fourth] = partials(&cycle, 3..5)[..] else { panic!() };
        assert!(
            third.amplitude == 0.0
                && (fourth.amplitude - 0.25).abs() < 1e-5
                && (fourth.phase - 0.25).abs() < 1e-5
        );
    }
}
