//! Wavetables of voices. A table's formants move with the note, so each is only realistic near one pitch.

use wavedock_dsp::bake::Spectrum;

use super::Recipe;
use super::tools::{gaussian, in_random_phase, lerp, lerp_rows, lowpass};

pub(super) const RECIPES: &[Recipe] = &[
    Recipe::new("vowels", 33, vowels),
    Recipe::new("choir", 16, choir),
    Recipe::new("overtone_chant", 33, overtone_chant),
    Recipe::new("talk_box", 32, talk_box),
];

/// A source-filter voice model: a glottal source at `pitch`, through four formant resonators. All are in
/// hertz.
fn voice(pitch: f32, formants: [f32; 4], bandwidth: f32) -> Spectrum {
    in_random_phase(|number| {
        let hertz = number * pitch;
        let resonator = |formant: f32| lowpass(hertz, formant, formant / (bandwidth + formant / 40.0));
        // Corrects for the formants above the fourth, which lift the treble in a real vocal tract.
        let higher = 1.0 + (hertz / 1_400.0).powi(2) + (hertz / 2_900.0).powi(6);
        formants.map(resonator).iter().product::<f32>() * higher / number
    })
}

/// The vowels A, E, I, O and U in a low voice, near C3.
fn vowels(position: f32) -> Spectrum {
    const VOWELS: [[f32; 4]; 5] = [
        [730.0, 1_090.0, 2_440.0, 3_400.0],
        [480.0, 1_900.0, 2_500.0, 3_500.0],
        [280.0, 2_250.0, 3_000.0, 3_600.0],
        [480.0, 820.0, 2_450.0, 3_300.0],
        [310.0, 720.0, 2_240.0, 3_300.0],
    ];
    voice(131.0, lerp_rows(&VOWELS, position), 80.0)
}

/// High voices that open from "oo" to "ah", near C4.
fn choir(position: f32) -> Spectrum {
    let formants =
        lerp_rows(&[[350.0, 750.0, 2_700.0, 3_600.0], [800.0, 1_200.0, 2_850.0, 3_700.0]], position);
    voice(262.0, formants, 170.0)
}

/// A drone with one whistling overtone, which climbs from the fifth to the thirteenth.
fn overtone_chant(position: f32) -> Spectrum {
    let whistle = lerp(5.0, 13.0, position);
    in_random_phase(|number| lowpass(number, 4.0, 1.2) / number + 0.9 * gaussian(number, whistle, 0.6))
}

/// A talk box that says "yow", near C2.
fn talk_box(position: f32) -> Spectrum {
    const MOUTH: [[f32; 4]; 4] = [
        [260.0, 2_200.0, 2_900.0, 3_700.0],
        [650.0, 1_650.0, 2_500.0, 3_600.0],
        [700.0, 1_000.0, 2_500.0, 3_500.0],
        [300.0, 650.0, 2_300.0, 3_400.0],
    ];
    voice(65.0, lerp_rows(&MOUTH, position), 45.0)
}
