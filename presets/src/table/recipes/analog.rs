//! What an analog oscillator and its filter make.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{along, blend, every, lowpass, odd, sine, sines, sweep, traced};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("soft_saw", 24, soft_saw),
    Recipe::new("saw_square", 8, saw_square),
    Recipe::new("skewed_triangle", 24, skewed_triangle),
    Recipe::new("driven_sine", 16, driven_sine),
    Recipe::new("saw_octaves", 9, saw_octaves),
    Recipe::new("resonant_saw", 48, resonant_saw),
    Recipe::new("resonant_square", 48, resonant_square),
];

/// A saw that opens from nearly a sine.
fn soft_saw(position: f32) -> Spectrum {
    sines(|number| lowpass(number, sweep(1.2, 200.0, position), 0.6) / number)
}

/// A saw that loses its even harmonics.
fn saw_square(position: f32) -> Spectrum {
    sines(|number| blend(1.0, odd(number), position) / number)
}

/// A triangle that leans until it is a saw.
fn skewed_triangle(position: f32) -> Spectrum {
    let rise = sweep(0.5, 0.004, position);
    sines(|number| sine(number * rise / 2.0) / (number * number))
}

/// A sine into an ever hotter, slightly lopsided amplifier.
fn driven_sine(position: f32) -> Spectrum {
    traced(|phase| (sweep(0.4, 24.0, position) * (sine(phase) + 0.3 * position)).tanh())
}

/// A saw that is joined by one an octave up, then by one two octaves up.
fn saw_octaves(position: f32) -> Spectrum {
    let [second, fourth] = along(&[[0.0, 0.0], [0.9, 0.0], [0.9, 0.9]], position);
    sines(|number| (1.0 + 2.0 * second * every(2.0, number) + 4.0 * fourth * every(4.0, number)) / number)
}

/// A saw under a rising, ringing low-pass filter.
fn resonant_saw(position: f32) -> Spectrum {
    sines(|number| lowpass(number, sweep(2.0, 48.0, position), 7.0) / number)
}

/// A square under a rising, ringing low-pass filter.
fn resonant_square(position: f32) -> Spectrum {
    sines(|number| odd(number) * lowpass(number, sweep(2.5, 48.0, position), 6.0) / number)
}
