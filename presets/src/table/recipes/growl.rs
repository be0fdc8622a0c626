//! Wavetables for growling basses, made to be swept. Each keeps a strong fundamental.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{exp_lerp, from_wave, in_random_phase, lerp, lowpass, modulated, saw, sine, square};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("growl_fold", 48, growl_fold),
    Recipe::new("growl_throat", 48, growl_throat),
    Recipe::new("growl_comb", 48, growl_comb),
    Recipe::new("growl_fm", 48, growl_fm),
    Recipe::new("growl_rasp", 32, growl_rasp),
];

/// Two sines through a wavefolder with rising gain.
fn growl_fold(position: f32) -> Spectrum {
    from_wave(|phase| {
        let wave = sine(phase) + 0.35 * sine(2.0 * phase + 0.1);
        sine(wave * lerp(0.15, 1.9, position)) + 0.6 * sine(phase)
    })
}

/// Two formants that move towards each other, overdriven.
fn growl_throat(position: f32) -> Spectrum {
    let low = exp_lerp(3.0, 11.0, position);
    let high = exp_lerp(30.0, 17.0, position);
    from_wave(|phase| {
        let formants = (sine(low * phase) + 0.7 * position * sine(high * phase)) * sine(phase / 2.0).powi(2);
        (2.2 * (formants + 0.55 * sine(phase))).tanh()
    })
}

/// A bright saw through a comb filter whose peaks move up.
fn growl_comb(position: f32) -> Spectrum {
    let spacing = exp_lerp(3.0, 17.0, position);
    in_random_phase(|number| {
        let teeth = sine(number / spacing / 2.0).powi(4) * lowpass(number, 60.0, 0.7);
        f32::from(number == 1.0) + 1.3 * teeth / number.powf(0.6)
    })
}

/// A saturated sine that is phase modulated by a second FM pair.
fn growl_fm(position: f32) -> Spectrum {
    from_wave(|phase| {
        let modulator = modulated(2.0 * phase, 2.0 * position * sine(7.0 * phase));
        (2.0 * modulated(phase, 4.0 * position * modulator)).tanh() + 0.7 * sine(phase)
    })
}

/// A sine with a burst of buzz on one half of its cycle, like a torn loudspeaker.
fn growl_rasp(position: f32) -> Spectrum {
    from_wave(|phase| {
        let buzz = saw(13.0 * phase) + 0.6 * position * square(29.0 * phase);
        (1.5 * sine(phase) - 2.2 * position * buzz * sine(phase).max(0.0)).tanh()
    })
}
