//! Follows each voice's pitch through a table's band-limited levels.

use super::reader::{faded, level_for};
use crate::assets::Table;
use crate::grid::Ramp;
use crate::lanes::{Float, Isa, Lanes, Width, lanes_in};
use crate::voice::Control;

/// The two levels that each voice is between.
#[derive(Clone, Copy, Default)]
pub(super) struct Levels<W: Width> {
    index: Lanes<W, u32>,
    harmonics: Lanes<W>,
    pub offsets: [Lanes<W, u32>; 2],
    pub bits: [Lanes<W, u32>; 2],
    /// The weights of the two.
    pub weights: [Ramp<W>; 2],
    /// Whether any lane hears the second.
    pub crossfading: bool,
    room: Ramp<W>,
}

impl<W: Width> Levels<W> {
    /// Whether the crossfade moves too little for its steps to be heard: under -40 dB, on top
    /// harmonics that are themselves quiet.
    #[inline(always)]
    pub fn is_slow(&self) -> bool {
        let Ramp { from, to } = &self.weights[0];
        from.iter().zip(to.iter()).all(|(from, to)| (to - from).abs() < 0.01)
    }

    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &Control<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
    ) {
        let (pass, timing, levels) = (&control.pass, control.timing, table.levels());
        let frequency = frequency.greater(isa.splat(1e-12));
        // Oversampled, a fundamental above hearing still plays, since it may be a modulator.
        let fundamental = frequency.dividing(0.45).lesser(isa.splat(1.1));
        self.room.aim(isa, pass, frequency.dividing(timing.ceiling * timing.tick).greater(fundamental));
        let mut audible = Lanes::<W>::default();
        for lane in lanes_in::<W>(pass.live) {
            let index =
                level_for(levels, self.room.from[lane].lesser(self.room.to[lane]), self.index[lane] as usize);
            let next = levels.get(index + 1);
            (self.index[lane], self.harmonics[lane]) = (index as u32, levels[index].harmonics.into());
            for (layer, level) in [&levels[index], next.unwrap_or(&levels[index])].into_iter().enumerate() {
                (self.offsets[layer][lane], self.bits[layer][lane]) = (level.offset, level.bits.into());
            }
            audible[lane] = if next.is_some() { 1.0 } else { 0.0 };
        }
        // A lane that has never played still needs shifts that make sense.
        for bits in &mut self.bits {
            bits.iter_mut().for_each(|bits| *bits = (*bits).max(2));
        }
        let harmonics = isa.load(&self.harmonics).greater(isa.splat(1.0));
        let (from, to) =
            (faded(harmonics, isa.load(&self.room.from)), faded(harmonics, isa.load(&self.room.to)));
        let [first, second] = &mut self.weights;
        from.taken_from(1.0).store(&mut first.from);
        to.taken_from(1.0).store(&mut first.to);
        (from * isa.load(&audible)).store(&mut second.from);
        (to * isa.load(&audible)).store(&mut second.to);
        self.crossfading = second.is_used(isa);
    }
}
