//! Wavetables that imitate analog oscillators and filters.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{exp_lerp, from_wave, in_sine_phase, lerp, lerp_rows, lowpass, multiple_of, odd, sine};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("soft_saw", 24, soft_saw),
    Recipe::new("saw_square", 8, saw_square),
    Recipe::new("skewed_triangle", 24, skewed_triangle),
    Recipe::new("driven_sine", 16, driven_sine),
    Recipe::new("saw_octaves", 9, saw_octaves),
    Recipe::new("resonant_saw", 48, resonant_saw),
    Recipe::new("resonant_square", 48, resonant_square),
];

/// A saw through a low-pass filter that opens, starting from nearly a sine.
fn soft_saw(position: f32) -> Spectrum {
    in_sine_phase(|number| lowpass(number, exp_lerp(1.2, 200.0, position), 0.6) / number)
}

/// A saw that loses its even harmonics.
fn saw_square(position: f32) -> Spectrum {
    in_sine_phase(|number| lerp(1.0, odd(number), position) / number)
}

/// A triangle that is skewed until it becomes a saw.
fn skewed_triangle(position: f32) -> Spectrum {
    let rise = exp_lerp(0.5, 0.004, position);
    in_sine_phase(|number| sine(number * rise / 2.0) / (number * number))
}

/// A sine through tanh saturation, with rising drive and a little asymmetry.
fn driven_sine(position: f32) -> Spectrum {
    from_wave(|phase| (exp_lerp(0.4, 24.0, position) * (sine(phase) + 0.3 * position)).tanh())
}

/// A saw that is joined by one an octave up, then by one two octaves up.
fn saw_octaves(position: f32) -> Spectrum {
    let [second, fourth] = lerp_rows(&[[0.0, 0.0], [0.9, 0.0], [0.9, 0.9]], position);
    in_sine_phase(|number| {
        (1.0 + 2.0 * second * multiple_of(2.0, number) + 4.0 * fourth * multiple_of(4.0, number)) / number
    })
}

/// A saw through a resonant low-pass filter whose cutoff rises.
fn resonant_saw(position: f32) -> Spectrum {
    in_sine_phase(|number| lowpass(number, exp_lerp(2.0, 48.0, position), 7.0) / number)
}

/// A square through a resonant low-pass filter whose cutoff rises.
fn resonant_square(position: f32) -> Spectrum {
    in_sine_phase(|number| odd(number) * lowpass(number, exp_lerp(2.5, 48.0, position), 6.0) / number)
}
