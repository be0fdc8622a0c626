//! Follows each voice's pitch through a table's band-limited levels.

use super::reader::level_for;
use crate::assets::{Level, Table};
use crate::grid::Ramp;
use crate::lanes::{Float, Isa, Lanes, Width};
use crate::voice::Control;

/// A level fades into the next over this share of the way between them. Meanwhile both are read.
const FADE: f32 = 0.09;

/// The two levels that each voice is between.
#[derive(Clone, Copy, Default)]
pub(super) struct Levels<W: Width> {
    index: Lanes<W, u32>,
    /// The first is right while the room is from its own harmonics up to the richer level's.
    harmonics: Lanes<W>,
    richer: Lanes<W>,
    /// How fast it fades as the room shrinks, and 1 if that is into a second rather than silence.
    steepness: Lanes<W>,
    followed: Lanes<W>,
    pub offsets: [Lanes<W, u32>; 2],
    pub bits: [Lanes<W, u32>; 2],
    /// The weights of the two.
    pub weights: [Ramp<W>; 2],
    /// Whether any lane hears the second.
    pub crossfading: bool,
    /// How many harmonics fit below the ceiling.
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

    /// Where one voice's first or second level is.
    #[inline(always)]
    pub fn of(&self, layer: usize, lane: usize) -> Level {
        Level { harmonics: 0, bits: self.bits[layer][lane] as u8, offset: self.offsets[layer][lane] }
    }

    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &Control<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
    ) {
        let (pass, timing) = (&control.pass, control.timing);
        let frequency = frequency.greater(isa.splat(1e-12));
        // Oversampled, a fundamental above hearing still plays, since it may be a modulator.
        let fundamental = frequency.dividing(0.45).lesser(isa.splat(1.1));
        self.room.aim(isa, pass, frequency.dividing(timing.ceiling * timing.tick).greater(fundamental));
        let (from, to) = (isa.load(&self.room.from), isa.load(&self.room.to));
        let room = from.lesser(to);
        if !pass.advance
            || I::F::any(room.below(isa.load(&self.harmonics)) | isa.load(&self.richer).below(room))
        {
            self.choose(table.levels());
        }
        let (harmonics, steepness) = (isa.load(&self.harmonics), isa.load(&self.steepness));
        let (from, to) = (
            ((from - harmonics) * steepness).within(0.0, 1.0),
            ((to - harmonics) * steepness).within(0.0, 1.0),
        );
        let [first, second] = &mut self.weights;
        from.store(&mut first.from);
        to.store(&mut first.to);
        (from.taken_from(1.0) * isa.load(&self.followed)).store(&mut second.from);
        (to.taken_from(1.0) * isa.load(&self.followed)).store(&mut second.to);
        self.crossfading = second.is_used(isa);
    }

    fn choose(&mut self, levels: &[Level]) {
        for lane in 0..W::LANES {
            let room = self.room.from[lane].lesser(self.room.to[lane]);
            let index = level_for(levels, room, self.index[lane] as usize);
            let (own, next, richer) =
                (&levels[index], levels.get(index + 1), levels.get(index.wrapping_sub(1)));
            (self.index[lane], self.harmonics[lane]) = (index as u32, own.harmonics.into());
            self.richer[lane] = richer.map_or(f32::INFINITY, |richer| richer.harmonics.into());
            let lost = own.harmonics.saturating_sub(next.map_or(0, |next| next.harmonics)).max(1);
            self.steepness[lane] = 1.0 / (FADE * f32::from(lost));
            self.followed[lane] = next.map_or(0.0, |_| 1.0);
            for (layer, level) in [own, next.unwrap_or(own)].into_iter().enumerate() {
                (self.offsets[layer][lane], self.bits[layer][lane]) = (level.offset, level.bits.into());
            }
        }
    }
}
