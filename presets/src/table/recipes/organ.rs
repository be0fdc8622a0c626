//! Wavetables of organs. The position goes from a quiet registration to a full one.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{
    amplitude_of, exp_lerp, in_random_phase, in_sine_phase, lerp_rows, lowpass, multiple_of, odd, sine,
};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("drawbars", 13, drawbars),
    Recipe::new("principal", 13, principal),
    Recipe::new("reed_stop", 12, reed_stop),
    Recipe::new("combo_organ", 9, combo_organ),
];

/// A tonewheel organ with nine drawbars. The lowest is an octave below the note, so play it at a ratio of
/// 1/2.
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
    let levels = lerp_rows(&REGISTRATIONS, position).map(level);
    in_random_phase(|number| amplitude_of(HARMONICS.into_iter().zip(levels), number))
}

/// An open pipe, joined in turn by its octaves and the fifths of a mixture.
fn principal(position: f32) -> Spectrum {
    const RANKS: [f32; 7] = [1.0, 2.0, 4.0, 3.0, 8.0, 6.0, 12.0];
    in_random_phase(|number| {
        let rank = |(order, pitch): (usize, f32)| {
            let drawn = (6.0 * position + 1.0 - order as f32).clamp(0.0, 1.0);
            drawn * multiple_of(pitch, number) * (pitch / number).powf(2.2) / pitch.powf(0.4)
        };
        RANKS.into_iter().enumerate().map(rank).sum()
    })
}

/// A free reed, as in a harmonium, in a swell box that opens.
fn reed_stop(position: f32) -> Spectrum {
    let cutoff = exp_lerp(4.0, 26.0, position);
    in_random_phase(|number| {
        (0.25 + sine(number * 0.14).abs()) * lowpass(number, cutoff, 1.0) / number.powf(0.8)
    })
}

/// A transistor organ: square waves in octaves, through a low-pass filter that opens.
fn combo_organ(position: f32) -> Spectrum {
    in_sine_phase(|number| {
        let rank = |pitch: f32| multiple_of(pitch, number) * odd(number / pitch) * pitch / number;
        let ranks = rank(1.0) + 0.8 * rank(2.0) + position * (0.7 * rank(4.0) + 0.5 * rank(8.0));
        ranks * lowpass(number, exp_lerp(5.0, 50.0, position), 0.7)
    })
}
