//! Wavetables of FM (phase modulation) between sines. The modulation index rises with the position.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{from_wave, lerp, modulated, sine};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("fm_unison", 24, fm_unison),
    Recipe::new("fm_octave", 24, fm_octave),
    Recipe::new("fm_twelfth", 24, fm_twelfth),
    Recipe::new("fm_tine", 16, fm_tine),
    Recipe::new("fm_stack", 32, fm_stack),
    Recipe::new("fm_feedback", 16, fm_feedback),
];

/// A modulator at the carrier's pitch, which goes from mellow to brassy.
fn fm_unison(position: f32) -> Spectrum {
    from_wave(|phase| modulated(phase, 6.0 * position * sine(phase)))
}

/// A modulator an octave up: odd harmonics only.
fn fm_octave(position: f32) -> Spectrum {
    from_wave(|phase| modulated(phase, 5.0 * position * sine(2.0 * phase)))
}

/// A modulator a twelfth up: every third harmonic is missing.
fn fm_twelfth(position: f32) -> Spectrum {
    from_wave(|phase| modulated(phase, 5.0 * position * sine(3.0 * phase)))
}

/// An electric piano: two operator pairs, with modulators at 1 and at 14 times the pitch.
fn fm_tine(position: f32) -> Spectrum {
    from_wave(|phase| {
        modulated(phase, 1.8 * position * sine(phase))
            + 0.6 * modulated(phase, 1.6 * position * position * sine(14.0 * phase))
    })
}

/// Three operators in series, at 5, 1 and 1 times the pitch, which sounds like a slapped string.
fn fm_stack(position: f32) -> Spectrum {
    from_wave(|phase| modulated(phase, 3.5 * position * modulated(phase, 2.2 * position * sine(5.0 * phase))))
}

/// A sine with feedback, which tends towards a saw. The feedback equation is solved by damped iteration.
fn fm_feedback(position: f32) -> Spectrum {
    from_wave(|phase| (0..24).fold(0.0, |wave, _| lerp(wave, modulated(phase, position * wave), 0.7)))
}
