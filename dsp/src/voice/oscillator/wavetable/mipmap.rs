//! Mipmap selection: picks each voice's band-limited level of a wavetable, and crossfades between levels as
//! the pitch moves.

use crate::assets::{Level, Table};
use crate::primitives::VoiceRamp;
use crate::simd::{Float, Isa, Lanes, Width};
use crate::voice::ControlContext;
use crate::voice::oscillator::reader::find_mip_level;

/// The fraction of the distance between two levels over which they crossfade. Both must be read meanwhile, so
/// it is short.
const FADE_ZONE: f32 = 0.09;
/// The seconds that a voice in the fade zone takes to settle on the duller level, or to leave it again.
const SETTLING_SECONDS: f32 = 0.25;

/// The two mip levels that each voice plays: the richest one that does not alias, and the next duller one.
#[derive(Clone, Copy, Default)]
pub(super) struct MipSelector<W: Width> {
    /// The index of the first level.
    index: Lanes<W, u32>,
    /// The first level's harmonic count. It stays selected while `harmonic_limit` is between this and
    /// `richer`.
    pub harmonics: Lanes<W>,
    /// The harmonic count of the next richer level.
    richer: Lanes<W>,
    /// How much the first level's weight changes for each harmonic of `harmonic_limit`.
    steepness: Lanes<W>,
    /// 1 if there is a duller level to fade into, or 0 if the first level fades into silence.
    has_next: Lanes<W>,
    /// Where each of the two levels starts, and its size as a power of two.
    pub offsets: [Lanes<W, u32>; 2],
    pub bits: [Lanes<W, u32>; 2],
    /// The crossfade weights of the two levels.
    pub weights: [VoiceRamp<W>; 2],
    /// Whether the second level has any weight in any lane.
    pub crossfading: bool,
    /// How many harmonics fit below the highest partial allowed.
    harmonic_limit: VoiceRamp<W>,
    /// How far each voice has settled on the second level, from 0 to 1. See [`settle`](Self::settle).
    settled: VoiceRamp<W>,
    /// Whether any voice is still on its way there or back, so that `control` must run in the next block too.
    pub is_settling: bool,
}

impl<W: Width> MipSelector<W> {
    /// Whether the crossfade moves slowly enough to be updated only once a block. Its steps are then below
    /// -40 dB, and affect only the top harmonics, which are quiet themselves.
    #[inline(always)]
    pub fn is_slow(&self) -> bool {
        let VoiceRamp { from, to } = &self.weights[0];
        from.iter().zip(to.iter()).all(|(from, to)| (to - from).abs() < 0.01)
    }

    /// The location of one voice's first (0) or second (1) level.
    #[inline(always)]
    pub fn level(&self, layer: usize, lane: usize) -> Level {
        Level { harmonics: 0, bits: self.bits[layer][lane] as u8, offset: self.offsets[layer][lane] }
    }

    /// Updates the levels and their weights for a `frequency` in cycles per sample.
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &ControlContext<'_, W>,
        table: &Table<'_>,
        frequency: I::F,
        is_warped: bool,
    ) {
        let pass = &control.pass;
        let timing = control.timing;
        let may_settle = I::CUBIC && !is_warped && !control.ultrasound_matters;
        let frequency = frequency.max(isa.splat(1e-12));
        // With oversampling, an ultrasonic fundamental still plays, because it may be a modulator.
        let fundamental = (isa.splat(0.45) / frequency).min(isa.splat(1.1));
        let audible_harmonics = isa.splat(timing.max_partial_hertz * timing.voice_period) / frequency;
        self.harmonic_limit.set_target(isa, pass, audible_harmonics.max(fundamental));
        let from = isa.load(&self.harmonic_limit.from);
        let to = isa.load(&self.harmonic_limit.to);
        let limit = from.min(to);
        if !pass.is_regular
            || I::F::any(limit.less_than(isa.load(&self.harmonics)) | isa.load(&self.richer).less_than(limit))
        {
            self.choose(table.levels(), may_settle);
        }
        let harmonics = isa.load(&self.harmonics);
        let steepness = isa.load(&self.steepness);
        let position = (to - harmonics) * steepness;
        let mut from = ((from - harmonics) * steepness).clamp(0.0, 1.0);
        let mut to = position.clamp(0.0, 1.0);
        if I::CUBIC {
            self.settle(isa, control, position, may_settle);
            from *= isa.load(&self.settled.from).one_minus();
            to *= isa.load(&self.settled.to).one_minus();
        }
        let [first, second] = &mut self.weights;
        from.store(&mut first.from);
        to.store(&mut first.to);
        (from.one_minus() * isa.load(&self.has_next)).store(&mut second.from);
        (to.one_minus() * isa.load(&self.has_next)).store(&mut second.to);
        self.crossfading = second.is_nonzero(isa);
    }

    /// Moves a voice that lingers in the fade zone over to the duller level. A held note or a vibrato there would
    /// otherwise read two levels for as long as it sounds. `position` runs from 0 to 1 across the zone, towards the
    /// richer level.
    ///
    /// The two levels differ only above 19 kHz, except in a chip's smaller tables. A warp, a shaper or a pipe can
    /// bring that difference down to where it is heard. In those cases the crossfade is kept.
    #[inline(always)]
    fn settle<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        control: &ControlContext<'_, W>,
        position: I::F,
        may_settle: bool,
    ) {
        let pass = &control.pass;
        let allowed = if may_settle { isa.load(&self.has_next) } else { isa.splat(0.0) };
        let goal = I::F::select(position.less_than(isa.splat(1.0)), allowed, isa.splat(0.0));
        let step = control.timing.block_seconds() / SETTLING_SECONDS;
        let last = isa.load(&self.settled.to);
        // A falling pitch must get its richer level in good time, so it has it by the width of one more zone.
        let most = (isa.splat(2.0) - position).clamp(0.0, 1.0);
        let next = goal.max(last - step).min(last + step).min(most);
        // A new note has no past to be continuous with, so it starts at its goal.
        self.settled.set_target(isa, pass, if pass.is_regular { next } else { goal });
        self.is_settling = I::F::any(isa.splat(0.0).less_than((goal - isa.load(&self.settled.from)).abs()));
    }

    /// Selects the two levels for every lane.
    fn choose(&mut self, levels: &[Level], may_settle: bool) {
        for lane in 0..W::LANES {
            let limit = Float::min(self.harmonic_limit.from[lane], self.harmonic_limit.to[lane]);
            let index = find_mip_level(levels, limit, self.index[lane] as usize);
            let own = &levels[index];
            let next = levels.get(index + 1);
            let richer = levels.get(index.wrapping_sub(1));
            if self.index[lane] != index as u32 {
                // A voice that moves to the next richer level was playing the duller one alone, so it starts out
                // settled.
                let is_richer = index as u32 + 1 == self.index[lane];
                self.settled.to[lane] = if may_settle && is_richer { 1.0 } else { 0.0 };
            }
            self.index[lane] = index as u32;
            self.harmonics[lane] = own.harmonics.into();
            self.richer[lane] = richer.map_or(f32::INFINITY, |richer| richer.harmonics.into());
            let lost = own.harmonics.saturating_sub(next.map_or(0, |next| next.harmonics)).max(1);
            self.steepness[lane] = 1.0 / (FADE_ZONE * f32::from(lost));
            self.has_next[lane] = next.map_or(0.0, |_| 1.0);
            for (layer, level) in [own, next.unwrap_or(own)].into_iter().enumerate() {
                self.offsets[layer][lane] = level.offset;
                self.bits[layer][lane] = level.bits.into();
            }
        }
    }
}
