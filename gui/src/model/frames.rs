//! Editing a wavetable: its frames, their partials, and the morph between key frames.

use wavedock_dsp::bake::{Partial, Spectrum};
use wavedock_dsp::param::Unit;
use wavedock_presets::{Frames, Table};

use super::Model;
use crate::Host;

/// The strengths of a cycle's first partials.
pub fn strengths(cycle: &[f32], count: usize) -> Vec<f32> {
    let mut strengths = vec![0.0; count];
    for partial in Spectrum::from_cycle(cycle).partials() {
        strengths
            .get_mut(partial.number as usize - 1)
            .into_iter()
            .for_each(|strength| *strength = partial.amplitude);
    }
    strengths
}

/// Gives some partials, counted from 0, new strengths. One that was silent starts as a sine.
pub fn set_strengths(cycle: &mut Vec<f32>, changes: &[(usize, f32)]) {
    let mut partials: Vec<_> =
        Spectrum::from_cycle(cycle).partials().filter(|partial| partial.amplitude > 1e-5).collect();
    for &(index, amplitude) in changes {
        let number = index as u32 + 1;
        match partials.iter_mut().find(|partial| partial.number == number) {
            Some(partial) => partial.amplitude = amplitude,
            None => partials.push(Partial { number, amplitude, phase: 0.0 }),
        }
    }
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
            _ => format!("{}, edited", self.table_name(osc)),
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
    fn a_new_partial_is_a_sine_of_its_strength() {
        let mut cycle = vec![0.0; 64];
        set_strengths(&mut cycle, &[(1, 0.5)]);
        assert!((cycle[8] - 0.5).abs() < 1e-5 && (strengths(&cycle, 4)[1] - 0.5).abs() < 1e-5);
    }
}
