//! A filter's frequency response, computed from the same coefficients as its sound.

use core::f32::consts::TAU;

use wavedock_fft::num_complex::Complex32;

use super::design::{Design, Settings, SvfSection, design};
use super::{comb, ladder, saturation};
use crate::param::{Choose, FilterKey, Key, Param};
use crate::primitives::catmull_rom;
use crate::profile::{Desktop, Profile};
use crate::simd::math::{db_to_gain, tan_pi};

/// The small-signal frequency response of one filter, for drawing.
pub struct FilterResponse {
    design: Design<f32>,
    voice_rate: f32,
    /// In decibels.
    drive: f32,
    mix: f32,
}

impl FilterResponse {
    /// The response of the filter with this index. `value` returns each parameter's value, `pitch` is the
    /// MIDI note for key tracking, and `voice_rate` comes from
    /// [`Engine::voice_rate`](crate::Engine::voice_rate).
    pub fn new(index: usize, value: impl Fn(Param) -> f32, pitch: f32, voice_rate: f32) -> Self {
        let knob = |key: FilterKey| value(key.of(index));
        let cutoff =
            super::key_tracked_cutoff(knob(FilterKey::Cutoff), knob(FilterKey::Keytrack), pitch) / voice_rate;
        let settings = Settings {
            cutoff,
            q: knob(FilterKey::Q),
            gain: knob(FilterKey::Gain),
            vowel: knob(FilterKey::Vowel),
        };
        let design = design(Choose::from_value(knob(FilterKey::Type)), settings);
        Self { design, voice_rate, drive: knob(FilterKey::Drive), mix: knob(FilterKey::Mix) }
    }

    /// The linear gain at a frequency in hertz.
    pub fn gain(&self, hertz: f32) -> f32 {
        let frequency = (hertz / self.voice_rate).clamp(0.0, 0.499);
        let laplace = |g: f32| Complex32::new(0.0, tan_pi(frequency) / g);
        let response_of = |section: &SvfSection<f32>| {
            let s = laplace(section.g);
            section.input + (section.band * s + section.low) / (s * s + section.k * s + 1.0)
        };
        let driven = 1.0 + (db_to_gain(self.drive) - 1.0) * saturation(self.drive);
        let wet = match self.design {
            Design::Through => return 1.0,
            Design::Single(ref section) => response_of(section) * driven,
            Design::Series(ref sections) => sections.iter().map(response_of).product::<Complex32>() * driven,
            Design::Parallel(ref sections) => sections.iter().map(response_of).sum::<Complex32>() * driven,
            Design::Ladder { g, feedback } => {
                db_to_gain(self.drive) * (1.0 + feedback * ladder::MAKE_UP)
                    / ((laplace(g) + 1.0).powu(4) + feedback)
            }
            Design::Comb { delay, feedback } => {
                let delay = comb::clamp_delay(delay, Desktop::LINE);
                let whole = delay.floor();
                // The interpolator is linear in its four taps, so interpolating their phasors gives the
                // delay's response.
                let angles = [2.0, 1.0, 0.0, -1.0].map(|older| -TAU * frequency * (whole + older));
                let part = |wave: fn(f32) -> f32| catmull_rom(angles.map(wave), 1.0 - (delay - whole));
                driven * comb::input_gain(feedback)
                    / (1.0 - feedback * Complex32::new(part(f32::cos), part(f32::sin)))
            }
        };
        (1.0 - self.mix + self.mix * wet).norm()
    }
}
