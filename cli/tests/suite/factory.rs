//! How the factory's presets sound.

use wavedock_dsp::Key;
use wavedock_dsp::param::MacroKey;
use wavedock_presets::{Library, Preset};
use wavedock_score::{Player, Score};

const RATE: u32 = 16_000;

/// The left channel of a loud chord and its release.
fn play(preset: &Preset) -> Vec<f32> {
    let chord = Score::from_notes("C3+C4+G4:3@127").unwrap();
    let [left, _] = Player::new(&chord, RATE).lasting(2.0).play_all(&mut preset.engine(RATE as f32));
    left
}

/// That of the loudest tenth of a second, in decibels.
fn level(audio: &[f32]) -> f32 {
    let power = |part: &[f32]| part.iter().map(|sample| sample * sample).sum::<f32>() / part.len() as f32;
    10.0 * audio.chunks(RATE as usize / 10).map(power).fold(0.0, f32::max).log10()
}

#[test]
fn every_factory_preset_is_level_matched_and_has_four_macros_that_matter() {
    for entry in Library::factory().entries() {
        let (preset, name) = (entry.load().unwrap(), &entry.info().name);
        let plain = play(&preset);
        assert!((level(&plain) + 17.0).abs() < 4.0, "{name}: {} dB", level(&plain));
        for index in 0..4 {
            let (mut turned, knob) = (preset.clone(), MacroKey::Value.of(index));
            turned.set_value(knob, f32::from(preset.get(knob) < 0.5));
            let change: Vec<f32> =
                play(&turned).iter().zip(&plain).map(|(turned, plain)| turned - plain).collect();
            assert!(!preset.macro_name(index).is_empty(), "{name}: {knob}");
            assert!(level(&change) > level(&plain) - 20.0, "{name}: {knob}");
        }
    }
}
