//! A four-pole ladder filter with zero-delay feedback (TPT), as in Vadim Zavalishin's "The Art of VA Filter
//! Design".
//!
//! The linear feedback loop is solved exactly, and the result is then saturated. With no unit delay in the
//! loop, the filter self-oscillates at exactly its cutoff.

use super::{FilterIo, modulate_cutoff};
use crate::primitives::{ControlPass, Line, VoiceRamp, indices, splat_index};
use crate::simd::math::tanh;
use crate::simd::{Float, Isa, Lanes, Width, inlined};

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

    /// Filters one or two channels, each in a vector of its own.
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
            let coefficients = Coefficients::new(g, feedback.at(time), drive.at(time));
            for (channel, poles) in channels.iter_mut().zip(&mut states) {
                coefficients.process(poles, isa.load(&channel[n])).store(&mut channel[n]);
            }
        }
        for (state, stored) in states.as_flattened().iter().zip(self.states.as_flattened_mut()) {
            state.store(stored);
        }
    }

    /// Whether [`process_packed`](Self::process_packed) can take this input: it is stereo, has no cutoff pipe,
    /// and all of its voices are in the lower half of the lanes.
    #[inline(always)]
    pub fn can_pack(io: &FilterIo<'_, W>) -> bool {
        W::LANES > 1 && io.channels.len() == 2 && io.cutoff_mod.is_none() && io.live >> (W::LANES / 2) == 0
    }

    /// Filters the left channel in the lower half of one vector and the right channel in the upper half. The
    /// samples are those of [`process`](Self::process), for half the arithmetic.
    #[inline(always)]
    pub fn process_packed<I: Isa<Width = W>>(&mut self, isa: I, io: &mut FilterIo<'_, W>) {
        let [left, right] = io.channels else { return };
        let in_both_halves = inlined!(|ramp: &VoiceRamp<W>| {
            Line::between(pack(isa, &ramp.from, &ramp.from), pack(isa, &ramp.to, &ramp.to))
        });
        let g = in_both_halves(&self.g);
        let feedback = in_both_halves(&self.feedback);
        let drive = in_both_halves(&self.drive);
        let [left_states, right_states] = &mut self.states;
        let mut poles = [isa.splat(0.0); 4];
        for (index, pole) in poles.iter_mut().enumerate() {
            *pole = pack(isa, &left_states[index], &right_states[index]);
        }
        for n in indices(&io.samples) {
            let time = splat_index(isa, n);
            let coefficients = Coefficients::new(g.at(time), feedback.at(time), drive.at(time));
            let output = coefficients.process(&mut poles, pack(isa, &left[n], &right[n]));
            unpack::<I>(output, &mut left[n], &mut right[n]);
        }
        for (index, &pole) in poles.iter().enumerate() {
            unpack::<I>(pole, &mut left_states[index], &mut right_states[index]);
        }
    }
}

/// The lower halves of two vectors, side by side.
#[inline(always)]
fn pack<I: Isa>(isa: I, low: &Lanes<I::Width>, high: &Lanes<I::Width>) -> I::F {
    isa.join_low_halves(isa.load(low), isa.load(high))
}

/// The reverse of [`pack`]. Each half is written to both halves of its destination.
#[inline(always)]
fn unpack<I: Isa>(packed: I::F, low: &mut Lanes<I::Width>, high: &mut Lanes<I::Width>) {
    let [lower, upper] = I::repeat_halves(packed);
    lower.store(low);
    upper.store(high);
}

/// The ladder's coefficients for one sample.
struct Coefficients<F> {
    /// Each one-pole stage outputs `input_gain × input + state_gain × state`.
    input_gain: F,
    state_gain: F,
    input_gain_squared: F,
    /// The gains into the saturator, of the input and of the states' part in the output.
    drive: F,
    loop_gain: F,
}

impl<F: Float> Coefficients<F> {
    #[inline(always)]
    fn new(g: F, feedback: F, drive: F) -> Self {
        let state_gain = (g + 1.0).recip();
        let input_gain = g * state_gain;
        let square = input_gain * input_gain;
        // This solves the feedback loop for the current sample.
        let scale = g.splat(1.0 / HEADROOM) / (feedback * square * square + 1.0);
        Self {
            input_gain,
            state_gain,
            input_gain_squared: square,
            drive: drive * scale,
            loop_gain: state_gain * feedback * scale,
        }
    }

    /// Filters one sample.
    ///
    /// Every sample waits for the saturator of the one before it, so the work after the saturator is kept short.
    /// Each stage's output is split into what the states contribute, which is ready early, and what the
    /// saturator does, which is then one multiplication away.
    #[inline(always)]
    fn process(&self, poles: &mut [F; 4], input: F) -> F {
        let &Self { input_gain, state_gain, input_gain_squared: square, .. } = self;
        let in_first_two = poles[0] * input_gain + poles[1];
        let in_last_two = poles[2] * input_gain + poles[3];
        let saturated = tanh(
            (input * self.drive - in_last_two * self.loop_gain) - in_first_two * (square * self.loop_gain),
        );

        // A pole's next state is twice its output, less its state.
        let from_states = [
            poles[0],
            in_first_two,
            in_first_two * input_gain + poles[2],
            in_first_two * square + in_last_two,
        ];
        let first_gain = input_gain * (2.0 * HEADROOM);
        let second_gain = square * (2.0 * HEADROOM);
        let saturator_gains = [first_gain, second_gain, first_gain * square, second_gain * square];
        let last_state = poles[3];
        for ((pole, from_states), gain) in poles.iter_mut().zip(from_states).zip(saturator_gains) {
            *pole = saturated * gain + (from_states * (state_gain + state_gain) - *pole);
        }
        (poles[3] + last_state) * 0.5
    }
}
