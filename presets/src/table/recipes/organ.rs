//! Organs, from a quiet registration to a full one.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{along, among, every, lowpass, odd, scattered, sine, sines, sweep};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("drawbars", 13, drawbars),
    Recipe::new("principal", 13, principal),
    Recipe::new("reed_stop", 12, reed_stop),
    Recipe::new("combo_organ", 9, combo_organ),
];

/// Nine tone wheels. The lowest is an octave below the note, so play it at a ratio of 1/2.
fn drawbars(position: f32) -> Spectrum {
    const HARMONICS: [f32; 9] = [1.0, 3.0, 2.0, 4.0, 6.0, 8.0, 10.0, 12.0, 16.0];
    const REGISTRATIONS: [[f32; 9]; 5] = [
        [5.0, 0.0, 8.0, 3.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [8.0, 7.0, 8.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0],
        [8.0, 7.0, 8.0, 7.0, 4.0, 3.0, 0.0, 0.0, 2.0],
        [8.0, 6.0, 8.0, 6.0, 5.0, 7.0, 2.0, 4.0, 7.0],
        [8.0; 9],
    ];
    // A drawbar's steps are 3 dB apart.
    let level = |stop: f32| ((stop - 8.0) / 2.0).exp2() * stop.min(1.0);
    let levels = along(&REGISTRATIONS, position).map(level);
    scattered(|number| among(HARMONICS.into_iter().zip(levels), number))
}

/// An open pipe, joined in turn by its octaves and the fifths of a mixture.
fn principal(position: f32) -> Spectrum {
    const RANKS: [f32; 7] = [1.0, 2.0, 4.0, 3.0, 8.0, 6.0, 12.0];
    scattered(|number| {
        let rank = |(order, pitch): (usize, f32)| {
            let drawn = (6.0 * position + 1.0 - order as f32).clamp(0.0, 1.0);
            drawn * every(pitch, number) * (pitch / number).powf(2.2) / pitch.powf(0.4)
        };
        RANKS.into_iter().enumerate().map(rank).sum()
    })
}

/// A free reed, as in a harmonium, whose box opens.
fn reed_stop(position: f32) -> Spectrum {
    let box_edge = sweep(4.0, 26.0, position);
    scattered(|number| (0.25 + sine(number * 0.14).abs()) * lowpass(number, box_edge, 1.0) / number.powf(0.8))
}

/// A transistor organ's square waves, an octave apart, whose tone opens.
fn combo_organ(position: f32) -> Spectrum {
    sines(|number| {
        let rank = |pitch: f32| every(pitch, number) * odd(number / pitch) * pitch / number;
        let ranks = rank(1.0) + 0.8 * rank(2.0) + position * (0.7 * rank(4.0) + 0.5 * rank(8.0));
        ranks * lowpass(number, sweep(5.0, 50.0, position), 0.7)
    })
}
