//! The voice's waveshapers: drive and bias, a transfer curve, a DC blocker and a dry/wet mix.

use crate::param::{ShaperKey, ShaperType, Values};
use crate::primitives::{
    ControlPass, DcBlocker, SampleRange, Timing, VoiceBlock, VoiceRamp, indices, one_pole_lowpass,
    splat_index, waveshape, waveshape_antialiased,
};
use crate::simd::math::{db_to_gain, exp2, fast_tanh};
use crate::simd::{Float, Isa, Lanes, Width, inlined};

/// The voice rate, in hertz, below which there is too little room for harmonics, and the input is band-split.
const SPLIT_BELOW: f32 = 60_000.0;

/// The state of one channel.
#[derive(Clone, Copy, Default)]
struct Channel<W: Width> {
    /// The previous input to the curve, which tells how fast the signal moves.
    last: Lanes<W>,
    /// The state of the band-splitting low-pass.
    low: Lanes<W>,
    blocker: DcBlocker<W>,
}

/// One shaper of a group of voices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shaper<W: Width> {
    kind: ShaperType,
    drive: VoiceRamp<W>,
    bias: VoiceRamp<W>,
    /// The curve's output for the bias alone. It is subtracted, so that silence stays silent.
    bias_output: VoiceRamp<W>,
    /// The bit crusher's number of steps between 0 and 1.
    steps: VoiceRamp<W>,
    dry: VoiceRamp<W>,
    /// Whether any lane needs the dry signal in this block.
    mixed: bool,
    /// Whether the drive is constant and there is no bias, which allows a faster loop.
    is_plain: bool,
    /// The number of samples on each side of a corner over which it is rounded.
    corner_samples: f32,
    /// The coefficient of the band-splitting low-pass, which is used when there is no oversampling. Only the
    /// low band, whose harmonics fit below Nyquist, is shaped. The rest bypasses the curve. The method is
    /// Rademan's.
    band_split: Option<Lanes<W>>,
    channels: [Channel<W>; 2],
}

impl<W: Width> Shaper<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, ShaperKey, W>,
        pass: &ControlPass<W>,
        timing: &Timing,
    ) {
        self.kind = values.choice(ShaperKey::Type);
        if self.kind == ShaperType::Off {
            return;
        }
        for Channel { last, low, blocker } in &mut self.channels {
            pass.clean_state(isa, last);
            pass.clean_state(isa, low);
            blocker.control(isa, pass, timing);
        }
        if !pass.needs_update(&values, [ShaperKey::Drive, ShaperKey::Bias, ShaperKey::Bits, ShaperKey::Mix]) {
            return;
        }
        let drive = db_to_gain(values.vector(isa, ShaperKey::Drive));
        let bias = values.vector(isa, ShaperKey::Bias);
        let steps = exp2(values.vector(isa, ShaperKey::Bits) - 1.0);
        self.drive.set_target(isa, pass, drive);
        self.bias.set_target(isa, pass, bias);
        self.bias_output.set_target(isa, pass, waveshape(self.kind, bias, steps));
        self.steps.set_target(isa, pass, steps);
        self.dry.set_target(isa, pass, values.vector(isa, ShaperKey::Mix).one_minus());
        self.mixed = self.dry.is_nonzero(isa);
        self.is_plain = self.drive.is_flat() && self.bias.is_flat_at(0.0);
        self.corner_samples = Float::max(timing.oversampling as f32 * 0.75, 1.0);
        self.band_split = None;
        if timing.oversampling == 1 && timing.voice_rate < SPLIT_BELOW {
            // With a gain of `d`, a curve has strong harmonics up to about number `1 + 2d`. The cutoff is
            // Nyquist divided by that number.
            let g = isa.splat(core::f32::consts::FRAC_PI_2) / (drive * 2.0 + 1.0);
            (g / (g + 1.0)).store(self.band_split.insert(Default::default()));
        }
    }

    /// Shapes one or two channels in place. `dry` is working space.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        samples: &SampleRange,
        blocks: &mut [VoiceBlock<W>],
        dry: &mut VoiceBlock<W>,
    ) {
        if self.kind == ShaperType::Off {
            return;
        }
        let mixed = self.mixed;
        for (index, block) in blocks.iter_mut().enumerate().take(2) {
            if mixed {
                dry[indices(samples)].copy_from_slice(&block[indices(samples)]);
            }
            // A plain tanh is the common case. Passing its settings as constants gives it loops without
            // branches.
            match (self.kind, self.is_plain, self.band_split) {
                (ShaperType::Tanh, true, None) => {
                    self.shape::<I, true>(isa, ShaperType::Tanh, None, index, samples, block)
                }
                (ShaperType::Tanh, true, split @ Some(_)) => {
                    self.shape::<I, true>(isa, ShaperType::Tanh, split, index, samples, block)
                }
                (kind, _, split) => self.shape::<I, false>(isa, kind, split, index, samples, block),
            }
            if mixed {
                self.dry.blend(isa, samples, dry, block);
            }
        }
    }

    /// The sample loop for one channel.
    #[inline(always)]
    fn shape<I: Isa<Width = W>, const PLAIN: bool>(
        &mut self,
        isa: I,
        kind: ShaperType,
        split: Option<Lanes<W>>,
        channel: usize,
        samples: &SampleRange,
        block: &mut VoiceBlock<W>,
    ) {
        let drive = self.drive.line(isa);
        let bias = self.bias.line(isa);
        let bias_output = self.bias_output.line(isa);
        let steps = self.steps.line(isa);
        let channel = &mut self.channels[channel];
        let split = split.as_ref().map(inlined!(|coefficient: &Lanes<W>| isa.load(coefficient)));
        let mut last = isa.load(&channel.last);
        let mut low = isa.load(&channel.low);
        let mut blocker = channel.blocker;
        for n in indices(samples) {
            let time = splat_index(isa, n);
            let input = isa.load(&block[n]);
            let mut band = input;
            if let Some(coefficient) = split {
                band = one_pole_lowpass(&mut low, coefficient, input);
            }
            let driven = if PLAIN {
                band * drive.at_unless_flat::<PLAIN>(time)
            } else {
                band * drive.at(time) + bias.at(time)
            };
            let shaped = if PLAIN && !I::CUBIC {
                fast_tanh(driven)
            } else {
                waveshape_antialiased(
                    kind,
                    driven,
                    steps.at(time),
                    (driven - last).abs() * self.corner_samples,
                )
            };
            last = driven;
            (blocker.process_sample(isa, if PLAIN { shaped } else { shaped - bias_output.at(time) })
                + (input - band))
                .store(&mut block[n]);
        }
        last.store(&mut channel.last);
        low.store(&mut channel.low);
        channel.blocker = blocker;
    }

    /// Copies the left channel's state to the right, when a mono patch becomes stereo.
    pub fn copy_left_to_right(&mut self) {
        self.channels[1] = self.channels[0];
    }
}
