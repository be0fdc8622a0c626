//! Editing a wavetable: its frames, their partials, and the morph between key frames.

use std::ops::Range;

use wavedock_dsp::bake::{Partial, Spectrum};
use wavedock_dsp::param::Unit;
use wavedock_presets::{Frames, Table};

use super::Model;
use super::materials::table_name;
use crate::Host;

/// A cycle's partials with these numbers. One that is silent is a sine.
pub fn partials(cycle: &[f32], numbers: Range<u32>) -> Vec<Partial> {
    let mut wanted: Vec<_> =
        numbers.clone().map(|number| Partial { number, amplitude: 0.0, phase: 0.0 }).collect();
    for partial in audible(cycle).into_iter().filter(|partial| numbers.contains(&partial.number)) {
        wanted[(partial.number - numbers.start) as usize] = partial;
    }
    wanted
}

fn audible(cycle: &[f32]) -> Vec<Partial> {
    Spectrum::from_cycle(cycle).partials().filter(|partial| partial.amplitude > 1e-5).collect()
}

/// Replaces some of a cycle's partials.
pub fn set_partials(cycle: &mut Vec<f32>, changed: &[Partial]) {
    let mut partials = audible(cycle);
    partials.retain(|partial| changed.iter().all(|other| other.number != partial.number));
    partials.extend_from_slice(changed);
    *cycle = Spectrum::from_partials(&partials, false).to_cycle(cycle.len());
}

/// Replaces every frame that is no key with a blend of the keys on either side. The ends are always keys.
pub fn morph(cycles: &mut [Vec<f32>], is_key: &[bool]) {
    let keys: Vec<_> =
        (0..cycles.len()).filter(|&index| is_key[index] || index == 0 || index + 1 == cycles.len()).collect();
    for &[first, last] in keys.array_windows() {
        for index in first + 1..last {
            let share = (index - first) as f32 / (last - first) as f32;
            cycles[index] = cycles[first]
                .iter()
                .zip(&cycles[last])
                .map(|(from, to)| from + (to - from) * share)
                .collect();
        }
    }
}

impl<H: Host> Model<H> {
    /// Makes an oscillator's table the preset's own: `frames`, as `edit` leaves them.
    pub fn edit_frames(&mut self, osc: Unit, frames: &Frames, edit: impl FnOnce(&mut Vec<Vec<f32>>)) {
        let mut cycles: Vec<_> = frames.samples().chunks(frames.size()).map(<[f32]>::to_vec).collect();
        edit(&mut cycles);
        let name = match self.preset.table(osc.index()) {
            Table::Frames { name, .. } => name.clone(),
            table => format!("{}, edited", table_name(table)),
        };
        self.try_revise(|preset| {
            let frames = Frames::new(cycles.concat(), frames.size(), frames.is_stepped())?;
            preset.set_table(osc.index(), Table::Frames { name, frames });
            Ok(())
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_morph_runs_straight_from_key_to_key() {
        let mut cycles = [0.0, 9.0, 1.0, 9.0, 9.0, 9.0, -1.0].map(|value| vec![value]);
        morph(&mut cycles, &[false, false, true, false, false, false, false]);
        assert_eq!(cycles.concat(), [0.0, 0.5, 1.0, 0.5, 0.0, -0.5, -1.0]);
    }

    #[test]
    fn a_partial_takes_its_strength_and_phase_and_leaves_the_others() {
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
