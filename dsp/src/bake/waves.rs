//! The built-in wavetables.

use core::f32::consts::{PI, TAU};
use std::sync::{Arc, OnceLock};
use std::vec;
use std::vec::Vec;

use super::{Partial, Spectrum, Wavetable};
use crate::param::{LfoShape, choice};

choice! {
    /// A built-in wavetable. Each starts by rising through zero, so that any two mix in phase.
    Wave {
        Saw = "saw",
        Sine = "sine",
        Triangle = "triangle",
        Square = "square",
        /// Morphs through sine, triangle, saw and square.
        Basic = "basic",
        /// The saw backwards: it rises slowly and drops.
        Ramp = "ramp",
        SmoothSquare = "smooth_square",
        SmoothSaw = "smooth_saw",
        SmoothRamp = "smooth_ramp",
        Sine3Bit = "sine_3bit",
        Sine4Bit = "sine_4bit",
        Sine8Bit = "sine_8bit",
    }
}

impl Wave {
    /// The table, baked on first use and shared by the whole process.
    pub fn table(self) -> Arc<Wavetable> {
        static BAKED: [OnceLock<Arc<Wavetable>>; Wave::ALL.len()] = [const { OnceLock::new() }; _];
        Arc::clone(BAKED[self as usize].get_or_init(|| Arc::new(Wavetable::new(&self.frames()))))
    }

    /// The spectra of its frames.
    pub fn frames(self) -> Vec<Spectrum> {
        let sign = |odd: bool| if odd { 1.0 } else { -1.0 };
        vec![match self {
            Self::Basic => {
                return [Self::Sine, Self::Triangle, Self::Saw, Self::Square].map(Self::frames).concat();
            }
            Self::Sine => sine_series(|number| if number == 1 { 1.0 } else { 0.0 }),
            Self::Saw => sine_series(|number| 2.0 / (PI * number as f32)),
            Self::Ramp => sine_series(|number| sign(number % 2 == 1) * 2.0 / (PI * number as f32)),
            Self::Square => sine_series(|number| (number % 2) as f32 * 4.0 / (PI * number as f32)),
            Self::Triangle => sine_series(|number| {
                (number % 2) as f32 * sign(number % 4 == 1) * 8.0 / (PI * number as f32).powi(2)
            }),
            Self::SmoothSquare => from_waveform(|phase| LfoShape::SmoothSquare.at(phase)),
            Self::SmoothSaw => from_waveform(|phase| LfoShape::SmoothSaw.at((phase + 0.95).fract())),
            Self::SmoothRamp => from_waveform(|phase| LfoShape::SmoothRamp.at((phase + 0.45).fract())),
            Self::Sine3Bit => quantized_sine(3),
            Self::Sine4Bit => quantized_sine(4),
            Self::Sine8Bit => quantized_sine(8),
        }]
    }
}

/// A frame of 1,024 sine harmonics, whose amplitudes are a function of the harmonic number.
fn sine_series(amplitude: impl Fn(u32) -> f32) -> Spectrum {
    let partial = |number| Partial { number, amplitude: amplitude(number), phase: 0.0 };
    Spectrum::from_partials(&(1..=1024).map(partial).collect::<Vec<_>>(), false)
}

/// A frame made by sampling one cycle of `wave` very finely. `wave` takes a phase from 0 to 1.
fn from_waveform(wave: impl Fn(f32) -> f32) -> Spectrum {
    const POINTS: usize = 1 << 15;
    Spectrum::from_cycle(&(0..POINTS).map(|point| wave(point as f32 / POINTS as f32)).collect::<Vec<_>>())
}

/// A sine that is quantised to `2^bits` evenly spaced values from -1 to 1.
fn quantized_sine(bits: u32) -> Spectrum {
    let half = ((1 << bits) - 1) as f32 / 2.0;
    from_waveform(|phase| (((TAU * phase).sin() * half).floor() + 0.5) / half)
}
