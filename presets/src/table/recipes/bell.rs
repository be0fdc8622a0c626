//! Wavetables of bells and bars, with each mode moved to the nearest harmonic. Sweeping the position down
//! imitates their decay.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{amplitude_of, hash, in_random_phase, lerp};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("bell_church", 16, bell_church),
    Recipe::new("bell_glass", 16, bell_glass),
    Recipe::new("bell_bar", 16, bell_bar),
    Recipe::new("bell_bowl", 16, bell_bowl),
    Recipe::new("bell_gong", 16, bell_gong),
];

/// A frame from pairs of harmonic number and amplitude. The upper modes fade first as the position falls.
fn modal(modes: &[(f32, f32)], position: f32) -> Spectrum {
    let lowest = modes[0].0;
    in_random_phase(|number| {
        amplitude_of(modes.iter().copied(), number) * (lowest / number).powf(2.6 * (1.0 - position))
    })
}

/// A church bell: hum, prime, minor third, fifth, nominal and higher modes. The prime is harmonic 10, so play
/// it at a ratio of 1/10.
fn bell_church(position: f32) -> Spectrum {
    const MODES: [(f32, f32); 11] = [
        (5.0, 0.45),
        (10.0, 0.7),
        (12.0, 0.75),
        (15.0, 0.25),
        (20.0, 1.0),
        (25.0, 0.3),
        (30.0, 0.65),
        (41.0, 0.5),
        (54.0, 0.35),
        (68.0, 0.22),
        (83.0, 0.15),
    ];
    modal(&MODES, position)
}

/// A few high, widely spaced partials over a pure tone.
fn bell_glass(position: f32) -> Spectrum {
    modal(
        &[(1.0, 1.0), (3.0, 0.3), (7.0, 0.55), (12.0, 0.4), (19.0, 0.35), (27.0, 0.25), (37.0, 0.15)],
        position,
    )
}

/// A tuned bar, whose modes are at 1, 4 and 10 times its pitch.
fn bell_bar(position: f32) -> Spectrum {
    modal(&[(1.0, 1.0), (4.0, 0.8), (10.0, 0.45), (18.0, 0.15), (29.0, 0.06)], position)
}

/// A singing bowl. The lowest mode is harmonic 7, so play it at a ratio of 1/7.
fn bell_bowl(position: f32) -> Spectrum {
    modal(&[(7.0, 1.0), (19.0, 0.9), (36.0, 0.6), (57.0, 0.45), (82.0, 0.3), (111.0, 0.15)], position)
}

/// The dense modes of a plate, from harmonic 8 up. Played very low, it sounds like a gong or a cymbal.
fn bell_gong(position: f32) -> Spectrum {
    in_random_phase(|number| {
        let is_mode = number == 8.0 || number > 8.0 && hash(number + 300.0) < 0.24;
        f32::from(is_mode) * (8.0 / number).powf(lerp(2.4, 0.25, position))
    })
}
