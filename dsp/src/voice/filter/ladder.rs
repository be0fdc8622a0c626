//! A four-pole ladder filter with zero-delay feedback (TPT), as in Vadim Zavalishin's "The Art of VA Filter
//! Design".
//!
//! The linear feedback loop is solved exactly, and the result is then saturated. With no unit delay in the
//! loop, the filter self-oscillates at exactly its cutoff.

use super::{FilterIo, modulate_cutoff};
use crate::primitives::{ControlPass, VoiceRamp, indices, splat_index};
use crate::simd::math::tanh;
use crate::simd::{Float, Isa, Lanes, Width};

/// The level at which the loop saturates.
const HEADROOM: f32 = 2.0;
/// Feedback lowers the pass band's level. This fraction of the loss is made up at the input.
pub(super) const MAKE_UP: f32 = 0.5;

/// The ladder filter of one voice group.
#[derive(Clone, Copy, Default)]
pub(super) struct Ladder<W: Width> {
    /// The prewarped cutoff.
    g: VoiceRamp<W>,
    feedback: VoiceRamp<W>,
    /// The linear input gain, including the make-up gain.
    drive: VoiceRamp<W>,
    /// The state of the four poles, for each channel.
    pub states: [[Lanes<W>; 4]; 2],
}

impl<W: Width> Ladder<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        pass: &ControlPass<W>,
        g: I::F,
        feedback: I::F,
        drive: I::F,
    ) {
        self.g.set_target(isa, pass, g);
        self.feedback.set_target(isa, pass, feedback);
        self.drive.set_target(isa, pass, drive * (feedback * MAKE_UP + 1.0));
        for states in &mut self.states {
            let mut energy = isa.splat(0.0);
            for state in states.iter_mut() {
                pass.clean_state(isa, state);
                energy += isa.load(state).abs();
            }
            // In an analogue circuit, noise starts the self-oscillation. A digital loop that is exactly
            // silent needs a small kick.
            let stalled = energy.less_than(isa.splat(1e-6)) & isa.splat(4.0).less_than(feedback);
            let pushed = Float::select(stalled, isa.splat(0.05), isa.load(&states[0]));
            pass.write(isa, &mut states[0], pushed);
        }
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>, const CHANNELS: usize>(&mut self, isa: I, io: &mut FilterIo<'_, W>) {
        let Some(channels) = io.channels.first_chunk_mut::<CHANNELS>() else { return };
        let g = self.g.line(isa);
        let feedback = self.feedback.line(isa);
        let drive = self.drive.line(isa);
        let mut states = [[isa.splat(0.0); 4]; CHANNELS];
        for (state, stored) in states.as_flattened_mut().iter_mut().zip(self.states.as_flattened()) {
            *state = isa.load(stored);
        }
        for n in indices(&io.samples) {
            let time = splat_index(isa, n);
            let g = modulate_cutoff(isa, g.at(time), io.cutoff_mod, n);
            let feedback = feedback.at(time);
            // Each one-pole stage outputs `input_gain × input + state_gain × state`.
            let state_gain = (g + 1.0).recip();
            let input_gain = g * state_gain;
            let square = input_gain * input_gain;
            let scale = isa.splat(1.0 / HEADROOM) / (feedback * square * square + 1.0);
            for (channel, poles) in channels.iter_mut().zip(&mut states) {
                // The part of the feedback that comes from the states alone.
                let from_states = ((poles[0] * input_gain + poles[1]) * square
                    + (poles[2] * input_gain + poles[3]))
                    * (state_gain * feedback);
                let mut signal =
                    tanh((isa.load(&channel[n]) * drive.at(time) - from_states) * scale) * HEADROOM;
                for pole in poles {
                    signal = input_gain * signal + state_gain * *pole;
                    *pole = signal + signal - *pole;
                }
                signal.store(&mut channel[n]);
            }
        }
        for (state, stored) in states.as_flattened().iter().zip(self.states.as_flattened_mut()) {
            state.store(stored);
        }
    }
}
