//! Maps each General MIDI program and drum key to the factory preset that plays it.

use std::ops::RangeInclusive;
use std::sync::LazyLock;

use wavedock_dsp::Key;
use wavedock_dsp::param::ReverbKey;
use wavedock_presets::{Library, Preset};

use crate::Error;
use crate::mixer::Strip;
use crate::song::Effect;

/// Each row gives a first program number, counted from 1, and the preset that plays the programs from there
/// up to the next row.
#[rustfmt::skip]
const PROGRAMS: &[(u8, &str)] = &[
    (1, "Felt Piano"), (5, "Paper Tines"), (6, "Glass Tines"), (7, "Harpsichord"), (8, "Clavinet Funk"),
    (9, "Sugar Plum"), (10, "Music Box"), (12, "Vibes"), (13, "Rosewood"), (15, "Tower Bell"), (16, "Hammered Wire"),
    (17, "Drawbars"), (20, "Chapel Pipes"), (21, "Parlour Harmonium"), (22, "Squeezebox"),
    (25, "Nylon Guitar"), (26, "Steel Guitar"), (30, "Fuzz Guitar"), (32, "Steel Guitar"),
    (33, "Upright Bass"), (34, "Finger Bass"), (37, "Thumb Slap"), (39, "Rubber Bass"),
    (41, "Bowed Solo"), (45, "Tremolo Desk"), (46, "Pizzicato"), (47, "Harp"), (48, "Timpani"),
    (49, "String Section"), (53, "Choir"), (56, "Brass Section"),
    (57, "Brass Section"), (59, "Soft Horn"), (60, "Harmon Mute"), (61, "Soft Horn"), (62, "Brass Section"),
    (63, "Amber Brass"),
    (65, "Cane Reed"), (69, "Double Reed"), (72, "Cane Reed"),
    (73, "Breath Flute"), (76, "Pan Pipes"), (78, "Breath Flute"),
    (81, "Plain Lead"), (83, "Steam Calliope"), (84, "Plain Lead"),
    (89, "Warm Blanket"), (91, "Poly Eighty"), (92, "Cloister"), (93, "Bowed Glass"), (95, "Warm Blanket"),
    (97, "Stardust"),
    (105, "Silk Road"), (109, "Kalimba"), (110, "Double Reed"), (111, "Bowed Solo"), (112, "Double Reed"),
    (113, "Music Box"), (114, "Steel Pan"), (116, "Rosewood"), (117, "Timpani"), (118, "Tom"), (120, "Shoreline"),
    (121, "Shoreline"), (124, "Night Field"), (125, "Shoreline"), (126, "Rotor"), (127, "Shoreline"), (128, "Snare"),
];

/// How one key of the drum channel is played.
#[derive(Clone, Copy)]
pub struct Drum {
    pub preset: &'static str,
    /// The MIDI key that the preset is played on.
    pub key: u8,
    /// A linear gain.
    pub gain: f32,
    /// From -1 (left) to 1 (right), as the audience sees the kit.
    pub pan: f32,
}

const fn drum(preset: &'static str, key: u8, gain: f32, pan: f32) -> Drum {
    Drum { preset, key, gain, pan }
}

const KIT: &str = "Drum Kit";
/// The General MIDI drum keys that the `Drum Kit` preset covers. It sets their levels and pans itself.
const KIT_KEYS: RangeInclusive<u8> = 35..=66;
const FIRST_DRUM: u8 = 27;
/// The closed, pedal and open hi-hat. They form a choke group: each one cuts off the others.
pub const HI_HAT: [u8; 3] = [42, 44, 46];

/// The General MIDI 2 drum keys that the kit lacks, 27 to 34 and 67 to 87, each played by a similar preset.
const OTHER_DRUMS: [Drum; 29] = [
    drum("Rim", 60, 0.5, 0.0),           // High Q
    drum("Clap", 60, 0.6, 0.0),          // Slap
    drum("Shaker", 60, 0.6, -0.1),       // Scratch push
    drum("Shaker", 60, 0.6, -0.1),       // Scratch pull
    drum("Rim", 60, 0.6, 0.0),           // Sticks
    drum("Rim", 60, 0.4, 0.0),           // Square click
    drum("Rim", 60, 0.5, 0.0),           // Metronome click
    drum("Music Box", 96, 0.5, 0.0),     // Metronome bell
    drum("Cowbell", 67, 0.5, -0.55),     // High agogo
    drum("Cowbell", 62, 0.5, -0.55),     // Low agogo
    drum("Shaker", 60, 0.6, -0.55),      // Cabasa
    drum("Shaker", 60, 0.6, -0.6),       // Maracas
    drum("Breath Flute", 98, 0.4, 0.55), // Short whistle
    drum("Breath Flute", 95, 0.4, 0.55), // Long whistle
    drum("Shaker", 60, 0.6, 0.45),       // Short guiro
    drum("Shaker", 60, 0.7, 0.45),       // Long guiro
    drum("Rosewood", 99, 0.6, 0.3),      // Claves
    drum("Rosewood", 84, 0.6, 0.55),     // High wood block
    drum("Rosewood", 79, 0.6, 0.55),     // Low wood block
    drum("Tom", 82, 0.4, -0.3),          // Muted cuica
    drum("Tom", 68, 0.4, -0.3),          // Open cuica
    drum("Music Box", 105, 0.25, -0.6),  // Muted triangle
    drum("Music Box", 105, 0.4, -0.6),   // Open triangle
    drum("Shaker", 60, 0.6, 0.45),       // Shaker
    drum("Shaker", 60, 0.7, 0.55),       // Jingle bell
    drum("Music Box", 100, 0.4, 0.6),    // Bell tree
    drum("Rim", 60, 0.6, -0.45),         // Castanets
    drum("Tom", 50, 0.6, -0.3),          // Muted surdo
    drum("Tom", 48, 0.9, -0.3),          // Open surdo
];

/// The name of the preset for a program number, counted from 0 as MIDI sends it.
pub fn program(number: u8) -> &'static str {
    PROGRAMS[PROGRAMS.partition_point(|&(first, _)| first - 1 <= number) - 1].1
}

/// The drum on a key of the drum channel, if there is one.
pub fn drum_on(key: u8) -> Option<Drum> {
    if KIT_KEYS.contains(&key) {
        return Some(drum(KIT, key, 1.0, 0.0));
    }
    let keys = (FIRST_DRUM..).filter(|key| !KIT_KEYS.contains(key));
    OTHER_DRUMS.into_iter().zip(keys).find(|&(_, own)| own == key).map(|(drum, _)| drum)
}

/// Loads a factory preset. The user's library is not searched, so a MIDI file sounds the same for everyone.
pub fn load(name: &str) -> Result<Preset, Error> {
    static FACTORY: LazyLock<Library> = LazyLock::new(Library::factory);
    Ok(FACTORY.find(name)?.load()?)
}

/// The send reverb that all General MIDI channels share. It replaces the reverb of each preset.
pub fn shared_reverb() -> Effect {
    let mut rack = Preset::default();
    super::disable_limiter(&mut rack);
    for (key, value) in [(ReverbKey::On, 1.0), (ReverbKey::Mix, 1.0), (ReverbKey::Decay, 1.9)] {
        rack.set_value(key.of(0), value);
    }
    Effect { name: "Reverb".to_owned(), rack, strip: Strip::default() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_program_and_drum_has_a_preset_in_the_bank() {
        assert!(PROGRAMS.is_sorted_by(|a, b| a.0 < b.0));
        for name in (0..128).map(program).chain((0..128).filter_map(drum_on).map(|drum| drum.preset)) {
            assert_eq!(load(name).unwrap().info.name, name);
        }
    }

    #[test]
    fn the_tables_line_up_with_the_standard() {
        assert_eq!([0, 33, 46, 73].map(program), ["Felt Piano", "Finger Bass", "Harp", "Breath Flute"]);
        let preset = |key| drum_on(key).map_or("", |drum| drum.preset);
        assert_eq!(
            [26, 34, 35, 66, 67, 87, 88].map(preset),
            ["", "Music Box", KIT, KIT, "Cowbell", "Tom", ""]
        );
    }
}
