//! An oscillator: a source, followed by its level and pan.
//!
//! Wavetables and noise are rendered for a whole voice group at once. Strings, samples and sequences are
//! rendered for each voice separately, in `per_voice`.

mod noise;
mod per_voice;
mod reader;
mod warp;
mod wavetable;

use noise::Noise;
use per_voice::PerVoiceSources;
use wavetable::Wavetable;
pub(super) use wavetable::{OperatorVoice, SelfFeedback};

use super::ControlContext;
use super::signal::Signal;
use crate::param::{OscKey, OscSource, Values};
use crate::primitives::{
    CONTROL_BLOCK, DcBlocker, SampleRange, Timing, VoiceBlock, VoiceRamp, indices, interleave,
};
use crate::simd::math::pitch_to_hertz;
use crate::simd::{Float, Isa, Lanes, Width, inlined};
use crate::storage::{Array, Count};

/// The audio-rate modulation that pipes bring to an oscillator.
pub(crate) struct Inputs<'a, W: Width> {
    /// Phase modulation, in cycles.
    pub phase: Option<&'a VoiceBlock<W>>,
    /// Linear frequency modulation, in cycles per sample.
    pub frequency: Option<&'a VoiceBlock<W>>,
    /// The signal whose upward zero crossings trigger hard sync.
    pub sync: Option<&'a VoiceBlock<W>>,
    /// How far a sync resets the phase, from 0 (not at all) to 1 (fully).
    pub sync_amount: Lanes<W>,
    /// A multiplier from amplitude and ring modulation.
    pub gain: Option<&'a VoiceBlock<W>>,
    /// A sine operator's feedback into its own phase, if its kernel is to apply that.
    pub self_feedback: Option<SelfFeedback<W>>,
    /// Whether the oscillator is in a feedback loop, and so may be rendered one sample at a time.
    pub in_feedback_loop: bool,
}

impl<W: Width> Inputs<'_, W> {
    /// Whether anything moves the phase at the audio rate.
    #[inline(always)]
    fn move_phase(&self) -> bool {
        self.in_feedback_loop || self.phase.or(self.frequency).or(self.sync).is_some()
    }
}

/// The working buffers of the wavetable kernels.
pub(crate) struct OscillatorScratch<W: Width> {
    /// For the kernel that is vectorised over time. Scalar profiles leave it out.
    over_time: Array<W::IfSimd, wavetable::TimeScratch<W>>,
    /// For the kernel that is vectorised over voices.
    positions: [reader::ReadPosition<W>; CONTROL_BLOCK],
}

impl<W: Width> OscillatorScratch<W> {
    pub fn new() -> Self {
        Self { over_time: W::IfSimd::array(|_| wavetable::TimeScratch::new()), positions: Default::default() }
    }
}

/// The buffers that a source writes, in mid/side form: left is `mid - side`, and right is `mid + side`.
struct Output<'a, W: Width> {
    mid: &'a mut VoiceBlock<W>,
    side: &'a mut VoiceBlock<W>,
    /// Present if no mono output is needed. A source may then skip the mid/side form, and write left here and
    /// right to `side`.
    left: Option<&'a mut VoiceBlock<W>>,
    scratch: &'a mut OscillatorScratch<W>,
}

/// The channels that a source has written.
#[derive(Clone, Copy, PartialEq)]
enum Written {
    Mid,
    MidAndSide,
    LeftAndRight,
}

impl Written {
    fn mid_side_if(has_side: bool) -> Self {
        if has_side { Self::MidAndSide } else { Self::Mid }
    }
}

/// The state of the selected source.
enum Generator<W: Width, U: Count> {
    Wavetable(Wavetable<W, U>),
    Noise(Noise<W>),
    /// The state is in [`Oscillator::per_voice`], outside this enum, so that a profile can leave it out.
    PerVoice,
}

impl<W: Width, U: Count> Generator<W, U> {
    /// Switches to `source`. If that is already playing, its state is kept.
    fn select(&mut self, source: OscSource) {
        match source {
            OscSource::Wavetable => {
                if !matches!(self, Self::Wavetable(_)) {
                    *self = Self::Wavetable(Wavetable::new());
                }
            }
            OscSource::Noise => {
                if !matches!(self, Self::Noise(_)) {
                    *self = Self::Noise(Noise::default());
                }
            }
            per_voice::per_voice_source!() => *self = Self::PerVoice,
        }
    }
}

/// One oscillator of a voice group. `U` is the profile's unison count, and `S` is 1 if it has per-voice
/// sources.
pub(crate) struct Oscillator<W: Width, U: Count, S: Count> {
    /// In cycles per sample, at the end of this control block.
    pub frequency: Lanes<W>,
    generator: Generator<W, U>,
    per_voice: Array<S, PerVoiceSources<W>>,
    /// For the mid and side channels.
    dc_blockers: [DcBlocker<W>; 2],
    level: VoiceRamp<W>,
    pan: [VoiceRamp<W>; 2],
    /// Whether the level differs from 1 in this block.
    scaled: bool,
    /// Whether both pan gains are 1 in this block.
    centred: bool,
}

impl<W: Width, U: Count, S: Count> Oscillator<W, U, S> {
    pub fn new() -> Self {
        Self {
            frequency: Default::default(),
            generator: Generator::PerVoice,
            per_voice: S::array(|_| PerVoiceSources::default()),
            dc_blockers: Default::default(),
            level: VoiceRamp::default(),
            pan: Default::default(),
            scaled: false,
            centred: false,
        }
    }

    /// Whether a one-shot sample is still playing in this voice, which postpones its release.
    pub fn delays_release(&self, lane: usize) -> bool {
        matches!(self.generator, Generator::PerVoice)
            && self.per_voice.iter().any(|per_voice_state| per_voice_state.delays_release(lane))
    }

    /// Whether it plays a single sine, with no unison or warp.
    #[inline(always)]
    pub fn is_sine_operator(&self) -> bool {
        matches!(&self.generator, Generator::Wavetable(wavetable) if wavetable.is_sine_operator())
    }

    /// One voice of it, to be rendered on its own, if it is a sine operator.
    #[inline(always)]
    pub fn operator_voice(&self, lane: usize) -> Option<OperatorVoice> {
        let Generator::Wavetable(wavetable) = &self.generator else { return None };
        wavetable.operator_voice(&self.level, lane)
    }

    /// Call this after rendering `samples` of every [`operator_voice`](Self::operator_voice).
    #[inline(always)]
    pub fn finish_operator<I: Isa<Width = W>>(&mut self, isa: I, samples: &SampleRange) {
        if let Generator::Wavetable(wavetable) = &mut self.generator {
            wavetable.finish(isa, samples);
        }
    }

    /// Fills in the left and right channels of `signal` from its mono channel.
    #[inline(always)]
    pub fn pan_mono<I: Isa<Width = W>>(&self, isa: I, samples: &SampleRange, signal: &mut Signal<W>) {
        let [mono, left, right] = &mut signal.0;
        for (block, pan) in [left, right].into_iter().zip(&self.pan) {
            block[indices(samples)].copy_from_slice(&mono[indices(samples)]);
            if !self.centred {
                pan.scale(isa, samples, block);
            }
        }
    }

    /// A voice's position in its sample or sequence, for the editor.
    #[cfg(feature = "std")]
    pub fn source_position(&self, lane: usize) -> Option<f32> {
        if !matches!(self.generator, Generator::PerVoice) {
            return None;
        }
        self.per_voice.first()?.position(lane)
    }

    /// Updates the frequency, level and pan, and then the source. `lines` holds a delay line for each lane.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        osc: usize,
        values: Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = W>,
    {
        let pass = &control.pass;
        let frequency_changed = control.pitch_changed
            || values.any_changed([OscKey::Tune, OscKey::Ratio, OscKey::Fixed, OscKey::Frequency]);
        if frequency_changed {
            let (base, pitch) = match values.is_on(OscKey::Fixed) {
                true => (values.vector(isa, OscKey::Frequency) * (1.0 / 440.0), isa.splat(69.0)),
                false => (values.vector(isa, OscKey::Ratio), isa.load(&control.pitch)),
            };
            pass.write(
                isa,
                &mut self.frequency,
                base * pitch_to_hertz(pitch + values.vector(isa, OscKey::Tune)) * control.timing.voice_period,
            );
        }
        if pass.needs_update(&values, [OscKey::Level, OscKey::On, OscKey::Pan]) {
            self.level.set_target(
                isa,
                pass,
                values.vector(isa, OscKey::Level) * values.unmodulated(OscKey::On),
            );
            let [left, right] = control.pan_law.gains(values.vector(isa, OscKey::Pan));
            self.pan[0].set_target(isa, pass, left);
            self.pan[1].set_target(isa, pass, right);
            self.scaled = !self.level.is_flat_at(1.0);
            self.centred = self.pan[0].is_flat_at(1.0) && self.pan[1].is_flat_at(1.0);
        }
        if !pass.is_regular {
            self.generator.select(values.choice(OscKey::Source));
            self.dc_blockers.iter_mut().for_each(|blocker| blocker.control(isa, pass, control.timing));
        }
        match (&mut self.generator, self.per_voice.first_mut()) {
            (Generator::Wavetable(wavetable), _) => {
                if let Some(table) = control.assets.table(osc) {
                    wavetable.control(
                        isa,
                        &values,
                        control,
                        &table,
                        isa.load(&self.frequency),
                        frequency_changed,
                    );
                }
            }
            (Generator::Noise(noise), _) => isa.enter(inlined!(|| noise.control(isa, &values, control))),
            // The constant condition keeps this code from being compiled for a profile that lacks it.
            (Generator::PerVoice, Some(per_voice_state)) if const { S::N > 0 } => {
                isa.enter(inlined!(|| per_voice_state.control(
                    isa,
                    osc,
                    values,
                    control,
                    lines,
                    &self.frequency
                )))
            }
            (Generator::PerVoice, _) => {}
        }
    }

    /// Renders into `signal`: its left and right channels if the request is stereo, and its mono channel if
    /// that is needed.
    #[inline(always)]
    pub fn play<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        request: PlayRequest<'_, W>,
        signal: &mut Signal<W>,
        scratch: &mut OscillatorScratch<W>,
    ) {
        let PlayRequest { ref table, ref inputs, ref samples, live, stereo, modulates, .. } = request;
        let [mid, left, side] = &mut signal.0;
        let mut needs_level = self.scaled;
        let written = match (&mut self.generator, table, self.per_voice.first()) {
            (Generator::Wavetable(wavetable), Some(_), _)
                if const { W::LANES > 1 } && wavetable.is_sine_operator() && inputs.sync.is_none() =>
            {
                isa.enter(inlined!(|| wavetable.play_operator(isa, &request, &self.level, mid)));
                needs_level = false;
                Written::Mid
            }
            (Generator::Wavetable(wavetable), Some(table), _) => {
                let mut output = Output { mid, side, left: (stereo && !modulates).then_some(left), scratch };
                let written = wavetable.play(isa, table, &request, &mut output);
                // A synced or warped cycle is no longer symmetric, so it has a DC offset.
                if wavetable.is_warped_or_synced(inputs) {
                    if written == Written::Mid {
                        self.dc_blockers[0].process(isa, samples, mid);
                    } else {
                        DcBlocker::process_pair(&mut self.dc_blockers, isa, samples, [mid, side]);
                    }
                }
                written
            }
            (Generator::Noise(noise), ..) => {
                isa.enter(inlined!(|| noise.play(isa, samples, mid)));
                Written::Mid
            }
            (Generator::PerVoice, _, Some(per_voice_state)) => {
                for (rows, block) in per_voice_state
                    .rows
                    .iter()
                    .zip([&mut *mid, &mut *side])
                    .take(1 + usize::from(per_voice_state.stereo))
                {
                    interleave(isa, rows, live, samples, block);
                }
                Written::mid_side_if(per_voice_state.stereo)
            }
            (Generator::Wavetable(_), None, _) | (Generator::PerVoice, _, None) => {
                mid[indices(samples)].fill(Default::default());
                Written::Mid
            }
        };

        if needs_level || inputs.gain.is_some() {
            let first = if written == Written::LeftAndRight { &mut *left } else { &mut *mid };
            let channels = if stereo && written != Written::Mid { 2 } else { 1 };
            for block in [first, &mut *side].into_iter().take(channels) {
                if needs_level {
                    self.level.scale(isa, samples, block);
                }
                if let Some(gain) = inputs.gain {
                    for n in indices(samples) {
                        (isa.load(&block[n]) * isa.load(&gain[n])).store(&mut block[n]);
                    }
                }
            }
        }
        if stereo {
            if written == Written::Mid {
                side[indices(samples)].fill(Default::default());
            }
            if written != Written::LeftAndRight {
                // Convert mid and side to left and right. The right channel takes the side's buffer.
                for n in indices(samples) {
                    let middle = isa.load(&mid[n]);
                    let spread = isa.load(&side[n]);
                    (middle - spread).store(&mut left[n]);
                    (middle + spread).store(&mut side[n]);
                }
            }
            if !self.centred {
                for (block, pan) in [left, side].into_iter().zip(&self.pan) {
                    pan.scale(isa, samples, block);
                }
            }
        }
    }
}

/// The inputs for rendering part of a control block.
pub(crate) struct PlayRequest<'a, W: Width> {
    pub table: Option<crate::assets::Table<'a>>,
    pub inputs: Inputs<'a, W>,
    pub samples: SampleRange,
    /// A bit for each lane that has a voice.
    pub live: u32,
    /// Whether the left and right channels are needed.
    pub stereo: bool,
    /// Whether a modulation input reads the oscillator, so that the mono channel is needed even in stereo.
    pub modulates: bool,
    /// Whether the output is later multiplied or distorted, and so must be free of ultrasonic aliases too.
    pub feeds_nonlinearity: bool,
    pub timing: &'a Timing,
}
