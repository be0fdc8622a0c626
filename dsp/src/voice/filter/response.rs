//! A filter's frequency response, from the same designs that make its sound.

use core::f32::consts::TAU;

use realfft::num_complex::Complex32;

use super::design::{Design, Section, Settings, design};
use super::{comb, ladder, saturation};
use crate::lanes::math::{gain_of, tan_pi};
use crate::param::{Choose, FilterKey, Key, Param};
use crate::profile::{Desktop, Profile};

/// The response of one filter to quiet signals, for drawing.
pub struct FilterResponse {
    design: Design<f32>,
    tick_rate: f32,
    drive: f32,
    mix: f32,
}

impl FilterResponse {
    /// For the filter with this index, given each parameter's value, the note's pitch for key
    /// tracking, and [`Engine::voice_rate`](crate::Engine::voice_rate).
    pub fn new(index: usize, value: impl Fn(Param) -> f32, pitch: f32, voice_rate: f32) -> Self {
        let knob = |key: FilterKey| value(key.of(index));
        let cutoff = super::tracked(knob(FilterKey::Cutoff), knob(FilterKey::Keytrack), pitch) / voice_rate;
        let settings = Settings {
            cutoff,
            q: knob(FilterKey::Q),
            gain: knob(FilterKey::Gain),
            vowel: knob(FilterKey::Vowel),
        };
        let design = design(Choose::from_value(knob(FilterKey::Type)), settings);
        Self { design, tick_rate: voice_rate, drive: knob(FilterKey::Drive), mix: knob(FilterKey::Mix) }
    }

    /// The linear gain at a frequency in hertz.
    pub fn gain(&self, hertz: f32) -> f32 {
        let frequency = (hertz / self.tick_rate).clamp(0.0, 0.499);
        let laplace = |g: f32| Complex32::new(0.0, tan_pi(frequency) / g);
        let of = |section: &Section<f32>| {
            let s = laplace(section.g);
            section.input + (section.band * s + section.low) / (s * s + section.k * s + 1.0)
        };
        let driven = 1.0 + (gain_of(self.drive) - 1.0) * saturation(self.drive);
        let wet = match self.design {
            Design::Through => return 1.0,
            Design::Single(ref section) => of(section) * driven,
            Design::Series(ref sections) => sections.iter().map(of).product::<Complex32>() * driven,
            Design::Parallel(ref sections) => sections.iter().map(of).sum::<Complex32>() * driven,
            Design::Ladder { g, feedback } => {
                gain_of(self.drive) * (1.0 + feedback * ladder::MAKE_UP)
                    / ((laplace(g) + 1.0).powu(4) + feedback)
            }
            Design::Comb { delay, feedback } => {
                let delay = comb::reachable(delay, Desktop::LINE);
                let whole = delay.floor();
                let angles = [2.0, 1.0, 0.0, -1.0].map(|older| -TAU * frequency * (whole + older));
                let part = |wave: fn(f32) -> f32| comb::catmull_rom(angles.map(wave), 1.0 - (delay - whole));
                driven * comb::input_gain(feedback)
                    / (1.0 - feedback * Complex32::new(part(f32::cos), part(f32::sin)))
            }
        };
        (1.0 - self.mix + self.mix * wet).norm()
    }
}
