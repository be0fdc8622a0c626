//! The noise source. Its colours are white noise through sums of one-pole low-passes, and differences of
//! those.
//!
//! The filters are tuned in hertz, so a colour has the same spectrum at every rate. All colours have about
//! the same power at 48 kHz.

use core::f32::consts::SQRT_2;

use crate::param::{NoiseColor, OscKey, Values};
use crate::primitives::{
    SampleRange, VoiceBlock, indices, one_pole_lowpass, random, svf_coefficients, svf_process,
};
use crate::simd::math::tan_pi;
use crate::simd::{Bits, Float, Isa, Lanes, Width, lanes_in};
use crate::voice::ControlContext;

/// The rate at which the colours' gains were balanced.
const REFERENCE_RATE: f32 = 48_000.0;
/// The cutoff in hertz and the gain of each low-pass. Poles that are two octaves apart, each with half the
/// gain of the one before, add up to a slope of -3 dB an octave.
const PINK: [(f32, f32); POLES] =
    [(12.0, 1.0), (48.0, 0.5), (192.0, 0.25), (768.0, 0.125), (3_072.0, 0.0625), (12_288.0, 0.031_25)];
/// The gain of the unfiltered noise, which stands in for all the poles above the last.
const PINK_WHITE: f32 = 0.031_25;
const POLES: usize = 6;
/// Above this voice rate the noise is low-passed to the audible band. Otherwise most of its power would be
/// ultrasonic, and would still drive a shaper.
const BAND_LIMIT_RATE: f32 = 60_000.0;

/// The noise source of one oscillator of a voice group.
#[derive(Clone, Copy, Default)]
pub(super) struct Noise<W: Width> {
    color: NoiseColor,
    /// Each voice's random counter, which is hashed to get white noise.
    counter: Lanes<W, u32>,
    /// For held and interpolated noise, the progress from one random value to the next, from 0 to 1.
    phase: Lanes<W>,
    /// How much the phase advances in each sample.
    increment: Lanes<W>,
    poles: [Lanes<W>; POLES],
    /// The previous sample, for the first difference that turns pink into blue and white into violet.
    last: Lanes<W>,
    /// The states of the two state-variable sections that limit the bandwidth.
    band_limit_states: [[Lanes<W>; 2]; 2],
    /// The voice rate that the coefficients were computed for.
    voice_rate: f32,
    pole_coefficients: [f32; POLES],
    band_limit: Option<[f32; 3]>,
    gain: f32,
}

impl<W: Width> Noise<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &ControlContext<'_, W>,
    ) {
        let pass = &control.pass;
        let color = values.choice(OscKey::Color);
        if (color, control.timing.voice_rate) != (self.color, self.voice_rate) {
            self.tune(color, control.timing.voice_rate);
        }
        (values.vector(isa, OscKey::NoiseRate) * control.timing.voice_period)
            .min(isa.splat(1.0))
            .store(&mut self.increment);
        for state in self
            .poles
            .iter_mut()
            .chain(self.band_limit_states.as_flattened_mut())
            .chain([&mut self.last, &mut self.phase])
        {
            pass.clean_state(isa, state);
        }
        lanes_in::<W>(pass.started).for_each(|lane| self.counter[lane] = control.seeds[lane]);
    }

    /// Computes the coefficients for a colour and a voice rate.
    fn tune(&mut self, color: NoiseColor, voice_rate: f32) {
        let g = |hertz: f32| tan_pi((hertz / voice_rate).min(0.49));
        let ratio = voice_rate / REFERENCE_RATE;
        self.color = color;
        self.voice_rate = voice_rate;
        self.pole_coefficients = PINK.map(|(hertz, _)| g(hertz) / (1.0 + g(hertz)));
        self.band_limit = (voice_rate > BAND_LIMIT_RATE).then(|| svf_coefficients(g(24_000.0), SQRT_2));
        // The square root keeps the spectral density the same at any rate. A first difference shrinks as the
        // rate rises, so blue and violet need the ratio once more.
        self.gain = Float::sqrt(ratio)
            * match color {
                NoiseColor::Pink => 5.35,
                NoiseColor::Red => 26.0,
                NoiseColor::Blue => 9.4 * ratio,
                NoiseColor::Violet => 0.5 * ratio,
                _ => 0.7,
            };
    }

    #[inline(always)]
    pub fn play<I: Isa<Width = W>>(&mut self, isa: I, samples: &SampleRange, output: &mut VoiceBlock<W>) {
        let mut counter = isa.load_bits(&self.counter);
        let one = isa.splat_bits(1);
        for n in indices(samples) {
            let white = random::bipolar(random::hash(counter));
            let sample = if matches!(self.color, NoiseColor::Held | NoiseColor::Interpolated) {
                let phase = isa.load(&self.phase);
                let next = phase + isa.load(&self.increment);
                let wraps = next.truncate_to_int();
                (next - wraps.signed_to_float()).store(&mut self.phase);
                let ahead = random::bipolar(random::hash(counter.wrapping_add(one)));
                counter = counter.wrapping_add(wraps);
                if self.color == NoiseColor::Held { white } else { white.lerp(ahead, phase) }
            } else {
                counter = counter.wrapping_add(one);
                self.colored(isa, white)
            };
            sample.store(&mut output[n]);
        }
        counter.store(&mut self.counter);
    }

    /// Filters one sample of white noise.
    #[inline(always)]
    fn colored<I: Isa<Width = W>>(&mut self, isa: I, white: I::F) -> I::F {
        let (poles, mut sum) = match self.color {
            NoiseColor::Pink | NoiseColor::Blue => (POLES, white * PINK_WHITE),
            NoiseColor::Red => (1, isa.splat(0.0)),
            _ => (0, white),
        };
        for ((state, coefficient), (_, weight)) in
            self.poles.iter_mut().zip(self.pole_coefficients).zip(PINK).take(poles)
        {
            let mut pole = isa.load(state);
            sum += one_pole_lowpass(&mut pole, isa.splat(coefficient), white) * weight;
            pole.store(state);
        }
        if matches!(self.color, NoiseColor::Blue | NoiseColor::Violet) {
            let last = isa.load(&self.last);
            sum.store(&mut self.last);
            sum = sum - last;
        }
        if let Some([a1, a2, a3]) = self.band_limit {
            for stored in &mut self.band_limit_states {
                let mut state = [isa.load(&stored[0]), isa.load(&stored[1])];
                sum = svf_process(&mut state, [isa.splat(a1), isa.splat(a2), isa.splat(a3)], sum)[1];
                state[0].store(&mut stored[0]);
                state[1].store(&mut stored[1]);
            }
        }
        sum * self.gain
    }
}
