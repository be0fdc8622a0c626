//! The effects' EQ band and cut filter: a stereo state-variable filter that can be swept, and is bypassed
//! while it is flat.

use core::f32::consts::LN_10;

use crate::effects::effect::Controls;
use crate::param::Key;
use crate::primitives::{
    Band, BandShape, IncrementalSvf, MatchedSection, PerBlockFade, Ramp, SILENCE_THRESHOLD, Span,
    StereoBlock, TAIL_DECIBELS, flush_denormal,
};

/// The length of the fade when a cut is switched in or out.
const ENGAGE_SECONDS: f32 = 0.02;
/// Slightly below Butterworth's 0.707, so that rounding cannot make a peak that a feedback loop would
/// amplify.
const CUT_Q: f32 = 0.7;

/// One second-order band, for both channels.
#[derive(Clone, Copy, Default)]
pub struct BandFilter {
    /// The settings that `section` was designed for.
    band: Band,
    section: MatchedSection,
    /// Fades between bypass and the filter.
    engaged: PerBlockFade,
    /// The prewarped corner, the damping, and the output's weights for the input, the band-pass and the
    /// low-pass.
    coefficients: [Ramp; 5],
    /// The two integrators, each for both channels.
    state: [[f32; 2]; 2],
}

impl BandFilter {
    /// Starts a block as a low or high cut, tuned by the parameter `key`. At the open end of that parameter's
    /// range, it is bypassed.
    pub fn set_cut(&mut self, controls: &Controls, shape: BandShape, key: impl Key) {
        let hertz = controls.get(key);
        let bounds = key.of(0).bounds();
        let is_active =
            if shape == BandShape::LowCut { hertz > 1.001 * bounds.min } else { hertz < 0.999 * bounds.max };
        self.engaged.advance(is_active, controls.block_fraction(ENGAGE_SECONDS), controls.jump);
        self.tune(controls, Band { shape, hertz, decibels: 0.0, q: CUT_Q });
    }

    /// Starts a block with these settings.
    pub fn set(&mut self, controls: &Controls, band: Band) {
        // No slow fade is needed, because a band's gain moves away from 0 dB gradually.
        self.engaged.advance(!band.is_flat(), 1.0, controls.jump);
        self.tune(controls, band);
    }

    /// Redesigns the filter if the band has changed, and sets the coefficients' ramps.
    fn tune(&mut self, controls: &Controls, band: Band) {
        if self.is_idle() {
            self.clear();
            return;
        }
        if band != self.band {
            self.band = band;
            self.section = band.section(controls.sample_rate);
        }
        let MatchedSection { corner, damping, high, band, low } = self.section;
        let values = |amount: f32| {
            [
                corner,
                damping,
                1.0 + amount * (high - 1.0),
                amount * (band - high * damping),
                amount * (low - high),
            ]
        };
        let starting = self.engaged.gain.from == 0.0;
        for ((ramp, idle), value) in
            self.coefficients.iter_mut().zip(values(0.0)).zip(values(self.engaged.gain.to))
        {
            if starting {
                ramp.to = idle;
            }
            ramp.set(value, controls.jump);
        }
        self.state = self.state.map(|pair| pair.map(flush_denormal));
    }

    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.engaged.gain.is_flat_at(0.0)
    }

    pub fn clear(&mut self) {
        self.state = Default::default();
    }

    pub fn is_quiet(&self) -> bool {
        self.state.as_flattened().iter().all(|value| value.abs() < SILENCE_THRESHOLD)
    }

    /// How long its slowest pole rings, in samples.
    pub fn tail(&self) -> f32 {
        let MatchedSection { corner, damping, .. } = self.section;
        let decay_per_sample = 2.0 * corner / (1.0 + corner * corner) * (0.5 * damping).min(1.0 / damping);
        if self.is_idle() { 0.0 } else { TAIL_DECIBELS / 20.0 * LN_10 / decay_per_sample }
    }

    #[inline(always)]
    pub fn process(&mut self, audio: &mut StereoBlock, span: Span) {
        if self.is_idle() {
            return;
        }
        let mut state = self.state;
        if self.coefficients.iter().all(|ramp| ramp.from == ramp.to) {
            let svf = IncrementalSvf::new(self.coefficients.map(|ramp| ramp.to));
            for at in span.samples() {
                svf.process(&mut state, audio, at);
            }
        } else {
            for at in span.samples() {
                IncrementalSvf::new(self.coefficients.map(|ramp| ramp.sample(at)))
                    .process(&mut state, audio, at);
            }
        }
        self.state = state;
    }
}
