//! A stereo state-variable filter that can be swept, and costs nothing while it is out of use.

use core::f32::consts::LN_10;

use super::{Band, Fade, QUIET, Ramp, Section, Shape, Span, Stereo, TAIL_DECIBELS, flushed};
use crate::effects::effect::Controls;
use crate::param::Key;

const ENGAGE_SECONDS: f32 = 0.02;
/// Just short of flat, so that no rounding makes a peak that a feedback loop could build on.
const CUT_Q: f32 = 0.7;

#[derive(Clone, Copy, Default)]
pub struct Filter {
    band: Band,
    section: Section,
    engaged: Fade,
    /// The corner, the damping, and the output's shares of the input, band-pass and low-pass.
    coefficients: [Ramp; 5],
    /// The two integrators, each for both sides.
    state: [[f32; 2]; 2],
}

impl Filter {
    /// Makes this a cut that `key` tunes, and that is open at the far end of the knob.
    pub fn set_cut(&mut self, controls: &Controls, shape: Shape, key: impl Key) {
        let (hertz, bounds) = (controls.get(key), key.of(0).bounds());
        let closed =
            if shape == Shape::LowCut { hertz > 1.001 * bounds.min } else { hertz < 0.999 * bounds.max };
        self.engaged.step(closed, controls.pace(ENGAGE_SECONDS), controls.jump);
        self.tune(controls, Band { shape, hertz, decibels: 0.0, q: CUT_Q });
    }

    pub fn set(&mut self, controls: &Controls, band: Band) {
        // A band leaves flatness gradually by itself.
        self.engaged.step(!band.is_flat(), 1.0, controls.jump);
        self.tune(controls, band);
    }

    fn tune(&mut self, controls: &Controls, band: Band) {
        if self.is_idle() {
            return self.clear();
        }
        if band != self.band {
            (self.band, self.section) = (band, band.section(controls.sample_rate));
        }
        let Section { corner, damping, high, band, low } = self.section;
        let values = |share: f32| {
            [
                corner,
                damping,
                1.0 + share * (high - 1.0),
                share * (band - high * damping),
                share * (low - high),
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
        self.state = self.state.map(|pair| pair.map(flushed));
    }

    #[inline(always)]
    fn is_idle(&self) -> bool {
        self.engaged.gain.is_at(0.0)
    }

    pub fn clear(&mut self) {
        self.state = Default::default();
    }

    pub fn is_quiet(&self) -> bool {
        self.state.as_flattened().iter().all(|value| value.abs() < QUIET)
    }

    /// How long its slowest pole rings, in samples.
    pub fn tail(&self) -> f32 {
        let Section { corner, damping, .. } = self.section;
        let nepers_a_sample = 2.0 * corner / (1.0 + corner * corner) * (0.5 * damping).min(1.0 / damping);
        if self.is_idle() { 0.0 } else { TAIL_DECIBELS / 20.0 * LN_10 / nepers_a_sample }
    }

    #[inline(always)]
    pub fn process(&mut self, audio: &mut Stereo, span: Span) {
        if self.is_idle() {
            return;
        }
        let mut state = self.state;
        if self.coefficients.iter().all(|ramp| ramp.from == ramp.to) {
            let kernel = Kernel::new(self.coefficients.map(|ramp| ramp.to));
            for at in span.samples() {
                kernel.run(&mut state, audio, at);
            }
        } else {
            for at in span.samples() {
                Kernel::new(self.coefficients.map(|ramp| ramp.sample(at))).run(&mut state, audio, at);
            }
        }
        self.state = state;
    }
}

/// Trapezoidal integrators, solved for how far each moves in a sample. Small moves keep their
/// precision at low corners, and neither integrator waits for the other.
struct Kernel {
    leak: f32,
    once: f32,
    twice: f32,
    shares: [f32; 3],
}

impl Kernel {
    #[inline(always)]
    fn new([corner, damping, input, band, low]: [f32; 5]) -> Self {
        let once = 2.0 * corner / (1.0 + corner * (corner + damping));
        // An integrator's output is the mean of its old and its new state.
        Self {
            leak: once * (corner + damping),
            once,
            twice: once * corner,
            shares: [input, 0.5 * band, 0.5 * low],
        }
    }

    #[inline(always)]
    fn run(&self, [bands, lows]: &mut [[f32; 2]; 2], audio: &mut Stereo, at: usize) {
        for side in 0..2 {
            let (input, band, low) = (audio[side][at], bands[side], lows[side]);
            bands[side] = (band - self.leak * band) + self.once * (input - low);
            lows[side] = (low + self.once * band) + self.twice * (input - low);
            audio[side][at] = self.shares[0] * input
                + self.shares[1] * (band + bands[side])
                + self.shares[2] * (low + lows[side]);
        }
    }
}
