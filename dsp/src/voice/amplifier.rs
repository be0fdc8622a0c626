//! The last stage of each voice (its VCA): applies the amplitude envelope, velocity, level and pan, and sums
//! the voices.

use super::ControlContext;
use super::performance::Performance;
use super::signal::{MONO, Signal};
use crate::param::{Values, VoiceKey};
use crate::primitives::{DcBlocker, Row, SampleRange, VoiceRamp, vector_starts};
use crate::simd::math::smoothstep;
use crate::simd::{Float, Isa, Lanes, Width, inlined, lanes_in};

/// The amplifier of one voice group.
#[derive(Clone, Copy, Default)]
pub(crate) struct Amplifier<W: Width> {
    /// One for each channel, used only if the graph can produce DC.
    pub dc_blockers: [DcBlocker<W>; 2],
    /// The left and right gains, apart from the envelope.
    gains: [VoiceRamp<W>; 2],
}

impl<W: Width> Amplifier<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, VoiceKey, W>,
        control: &ControlContext<'_, W>,
        performance: &Performance<W>,
        gain_changed: bool,
    ) {
        let pass = &control.pass;
        if !pass.is_regular {
            self.dc_blockers.iter_mut().for_each(|blocker| blocker.control(isa, pass, control.timing));
        }
        if !gain_changed && !values.any_changed([VoiceKey::Level, VoiceKey::Pan]) {
            return;
        }
        let gain = isa.load(&performance.loudness)
            * smoothstep(isa.load(&performance.fade))
            * values.vector(isa, VoiceKey::Level)
            * control.pan_law.centre_gain();
        let [left, right] = control
            .pan_law
            .gains((values.vector(isa, VoiceKey::Pan) + isa.load(&performance.pan)).clamp(-1.0, 1.0));
        self.gains[0].set_target(isa, pass, gain * left);
        self.gains[1].set_target(isa, pass, gain * right);
    }

    /// Adds the live voices to the left and right rows of `bus`.
    #[inline(always)]
    pub fn mix<I: Isa<Width = W>>(&self, isa: I, mix: MixInput<'_, W>, bus: &mut [Row; 2]) {
        if self.gains[0].is_flat() && self.gains[1].is_flat() {
            self.add::<I, true>(isa, mix, bus)
        } else {
            self.add::<I, false>(isa, mix, bus)
        }
    }

    /// Transposes the audio so that each vector holds consecutive samples of one voice, and accumulates
    /// those. `FLAT` means that the gains are constant in this block.
    #[inline(always)]
    fn add<I: Isa<Width = W>, const FLAT: bool>(&self, isa: I, mix: MixInput<'_, W>, bus: &mut [Row; 2]) {
        let MixInput { sound, envelopes, stereo, live, samples } = mix;
        let channels = if stereo { [&sound.0[1], &sound.0[2]] } else { [&sound.0[MONO]; 2] };
        // With a local copy, the compiler knows that writing to the bus cannot change the gains.
        let gains = self.gains;
        let [left, right] = bus;
        for at in vector_starts::<I>(&samples) {
            let time = isa.count_from(at);
            let mut rows = [[isa.splat(0.0); 8]; 2];
            // Scalar code has nothing to transpose, so reading a mono signal twice is cheaper than a branch.
            let sides = if stereo || W::LANES == 1 { 2 } else { 1 };
            for side in 0..sides {
                isa.transpose(
                    inlined!(|n: usize| isa.load(&channels[side][at + n])),
                    inlined!(|lane: usize, row: I::F| rows[side][lane] = row),
                );
            }
            let mut sums = (isa.load(&left.0[at..]), isa.load(&right.0[at..]));
            for lane in lanes_in::<W>(if W::LANES == 1 { 1 } else { live }) {
                let envelope = isa.load(&envelopes[lane].0[at..]);
                sums.0 += rows[0][lane] * envelope * gains[0].line_of(isa, lane).at_unless_flat::<FLAT>(time);
                sums.1 += rows[sides - 1][lane]
                    * envelope
                    * gains[1].line_of(isa, lane).at_unless_flat::<FLAT>(time);
            }
            sums.0.store(&mut left.0[at..]);
            sums.1.store(&mut right.0[at..]);
        }
    }
}

/// The audio of one voice group, ready to be mixed.
pub(crate) struct MixInput<'a, W: Width> {
    pub sound: &'a Signal<W>,
    /// Each voice's amplitude envelope.
    pub envelopes: &'a Lanes<W, Row>,
    pub stereo: bool,
    /// A bit for each lane that has a voice.
    pub live: u32,
    pub samples: SampleRange,
}
