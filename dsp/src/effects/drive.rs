//! A distortion effect: the waveshaper's curves, with 4× oversampling.

use core::f32::consts::FRAC_1_SQRT_2;

use super::effect::{Controls, Effect};
use super::parts::BandFilter;
use crate::param::{DriveKey, ShaperType};
use crate::primitives::{
    Arena, Band, BandShape, CONTROL_BLOCK, Decimator, GENTLE, Interpolator, MonoBlock, PerBlockFade, Ramp,
    SILENCE, STEEP, Span, StereoBlock, waveshape,
};
use crate::simd::math::{db_to_gain, exp2};
use crate::simd::{Float, Isa, inlined};

const OVERSAMPLING: usize = 4;
/// The length of the fade between the exact input and the oversampled path.
const ENGAGE_SECONDS: f32 = 0.02;
/// Removes the DC that a curve produces from an asymmetric wave.
const DC_BLOCKER: Band = Band { shape: BandShape::LowCut, hertz: 5.0, decibels: 0.0, q: FRAC_1_SQRT_2 };
/// How long the half-band filters ring, in samples.
const RINGING: f32 = 2_000.0;

/// One control block at the high rate, in polyphase form: the first of every four samples, then the second,
/// and so on.
type Oversampled = [MonoBlock; OVERSAMPLING];

/// Two half-band stages that raise the rate four times.
#[derive(Default)]
struct Upsampler(Interpolator<{ STEEP.len() }>, Interpolator<{ GENTLE.len() }>);

impl Upsampler {
    #[inline(always)]
    fn process(&mut self, sample: f32) -> [f32; OVERSAMPLING] {
        let [early, late] = self.0.process(&STEEP, sample);
        let [first, second] = self.1.process(&GENTLE, early);
        let [third, fourth] = self.1.process(&GENTLE, late);
        [first, second, third, fourth]
    }
}

/// Two half-band stages that bring the rate back down.
#[derive(Default)]
struct Downsampler(Decimator<{ GENTLE.len() }>, Decimator<{ STEEP.len() }>);

impl Downsampler {
    #[inline(always)]
    fn run(&mut self, phases: &Oversampled, output: &mut MonoBlock, span: Span) {
        for at in span.samples() {
            let early = self.0.process(&GENTLE, [phases[0][at], phases[1][at]]);
            let late = self.0.process(&GENTLE, [phases[2][at], phases[3][at]]);
            output[at] = self.1.process(&STEEP, [early, late]);
        }
    }
}

/// The resamplers of one channel. The dry signal is resampled too, so that it has the same phase delay as the
/// wet. Otherwise mixing them would act as a comb filter.
#[derive(Default)]
struct Resamplers {
    up: Upsampler,
    dry: Downsampler,
    wet: Downsampler,
}

impl Resamplers {
    /// Flushes decayed state, and returns whether all the filters are silent.
    fn flush(&mut self) -> bool {
        let up = self.up.0.flush() & self.up.1.flush();
        [&mut self.dry, &mut self.wet].into_iter().fold(up, |all, down| all & down.0.flush() & down.1.flush())
    }
}

/// The drive. Its `drive` and `output` ramps are linear gains.
#[derive(Default)]
pub struct Drive {
    kind: ShaperType,
    /// Closed while the mix is zero or the type is off, so that the input then passes through unchanged.
    engaged: PerBlockFade,
    drive: Ramp,
    bias: Ramp,
    /// The bit crusher's number of steps between 0 and 1.
    steps: Ramp,
    output: Ramp,
    mix: Ramp,
    resamplers: [Resamplers; 2],
    resamplers_silent: bool,
    /// The DC blocker and the high cut, on the wet signal.
    cuts: [BandFilter; 2],
}

impl Effect for Drive {
    fn new(_: f32, _: &mut Arena) -> Option<Self> {
        Some(Self::default())
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        [controls.get(DriveKey::Type), 0.0]
    }

    fn begin_block(&mut self, controls: &Controls) {
        let jump = controls.jump;
        let mix = controls.get(DriveKey::Mix);
        if jump {
            self.kind = controls.choice(DriveKey::Type);
        }
        self.engaged.advance(
            mix > 0.0 && self.kind != ShaperType::Off,
            controls.block_fraction(ENGAGE_SECONDS),
            jump,
        );
        if self.engaged.gain.is_flat_at(0.0) {
            self.clear();
        }
        self.drive.set(db_to_gain(controls.get(DriveKey::Drive)), jump);
        self.bias.set(controls.get(DriveKey::Bias), jump);
        self.steps.set(exp2(controls.get(DriveKey::Bits) - 1.0), jump);
        self.output.set(db_to_gain(controls.get(DriveKey::Gain)), jump);
        self.mix.set(mix, jump);
        self.cuts[0].set(controls, DC_BLOCKER);
        self.cuts[1].set_cut(controls, BandShape::HighCut, DriveKey::HighCut);
        self.resamplers_silent = self.resamplers[0].flush() & self.resamplers[1].flush();
    }

    fn process<I: Isa>(&mut self, isa: I, _: &mut [f32], audio: &mut StereoBlock, span: Span) {
        if self.engaged.gain.is_flat_at(0.0) {
            return;
        }
        isa.enter(inlined!(|| {
            let mut dry = SILENCE;
            let mut wet = SILENCE;
            for (index, channel) in self.resamplers.iter_mut().enumerate() {
                let mut phases = [[0.0; CONTROL_BLOCK]; OVERSAMPLING];
                for at in span.samples() {
                    for (phase, sample) in phases.iter_mut().zip(channel.up.process(audio[index][at])) {
                        phase[at] = sample;
                    }
                }
                channel.dry.run(&phases, &mut dry[index], span);
                for at in span.vectors::<I>() {
                    let drive = self.drive.vector(isa, at);
                    let bias = self.bias.vector(isa, at);
                    let steps = self.steps.vector(isa, at);
                    let output = self.output.vector(isa, at);
                    // The curve's output for the bias alone is subtracted, so that silence stays silent.
                    let bias_output = waveshape(self.kind, bias, steps);
                    for phase in &mut phases {
                        let shaped = waveshape(self.kind, isa.load(&phase[at..]) * drive + bias, steps);
                        ((shaped - bias_output) * output).store(&mut phase[at..]);
                    }
                }
                channel.wet.run(&phases, &mut wet[index], span);
            }
            for cut in &mut self.cuts {
                cut.process(&mut wet, span);
            }
            for ((channel, dry), wet) in audio.iter_mut().zip(&mut dry).zip(&wet) {
                self.mix.blend(isa, dry, wet, span);
                self.engaged.gain.blend(isa, channel, dry, span);
            }
        }));
    }

    fn clear(&mut self) {
        self.resamplers = Default::default();
        self.cuts.iter_mut().for_each(BandFilter::clear);
    }

    fn is_quiet(&self) -> bool {
        self.resamplers_silent && self.cuts.iter().all(BandFilter::is_quiet)
    }

    fn tail(&self) -> f32 {
        RINGING + self.cuts.iter().map(BandFilter::tail).sum::<f32>()
    }
}
