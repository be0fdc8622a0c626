//! Tests of General MIDI playback, which is used when no preset is named for a MIDI file.

use wavedock_dsp::Event;
use wavedock_presets::{Library, Preset};
use wavedock_score::{Casting, Song};

use crate::common::{Take, arrange, score};

fn song(messages: &[(f64, [u8; 3])]) -> Song {
    score(messages).into()
}

#[test]
fn programs_choose_presets_and_a_held_note_outlasts_its_program() {
    let take = Take::of(&arrange(song(&[
        (0.0, [0x90, 60, 100]),
        (1.0, [0xc0, 73, 0]),
        (2.0, [0x90, 72, 100]),
        (3.0, [0x80, 60, 0]),
        (4.0, [0x80, 72, 0]),
    ])));
    assert_eq!(take.starts(), [(0.0, "Felt Piano", 60), (2.0, "Breath Flute", 72)]);
    let ends_the_piano = |(at, name, event): &(f64, String, Event)| {
        *at == 3.0 && name == "Felt Piano" && matches!(event, Event::NoteOff { .. })
    };
    assert!(take.log.iter().any(ends_the_piano));
}

#[test]
fn channel_ten_plays_drums_and_a_closed_hat_cuts_off_an_open_one() {
    let hits = [(0.0, 36), (1.0, 46), (2.0, 42), (3.0, 87), (4.0, 5)].map(|(at, key)| (at, [0x99, key, 100]));
    let take = Take::of(&arrange(song(&hits)));
    assert_eq!(
        take.starts(),
        [(0.0, "Drum Kit", 36), (1.0, "Drum Kit", 46), (2.0, "Drum Kit", 42), (3.0, "Tom", 48)]
    );
    let chokes = |(at, name, event): &(f64, String, Event)| {
        *at == 2.0 && name == "Drum Kit" && matches!(event, Event::Choke { notes } if notes.id == Some(46))
    };
    assert!(take.log.iter().any(chokes));
}

#[test]
fn volume_expression_and_pan_follow_the_standards_curves_without_a_click() {
    let take = Take::of(&arrange(song(&[
        (0.0, [0xb0, 91, 0]),
        (0.0, [0x90, 60, 100]),
        (1.0, [0xb0, 7, 127]),
        (2.0, [0xb0, 11, 64]),
        (3.0, [0xb0, 121, 0]),
        (3.0, [0xb0, 10, 0]),
        (4.0, [0x80, 60, 0]),
    ])));
    let gain = |value: f32| 10f32.powf(40.0 * (value / 127.0).log10() / 20.0);
    take.assert_gains(0.0, [gain(100.0); 2]);
    take.assert_gains(1.5, [1.0; 2]);
    take.assert_gains(2.5, [gain(64.0); 2]);
    take.assert_gains(3.5, [2f32.sqrt(), 0.0]);
    assert!(take.mix[0][..31_000].windows(2).all(|pair| (pair[1] - pair[0]).abs() < 0.01));
}

#[test]
fn a_part_overrides_one_channel_and_a_lone_preset_plays_them_all() {
    let messages = [(0.0, [0x92, 60, 100]), (1.0, [0x99, 38, 100])];
    let mut casting = Casting::default();
    casting.parts = ["10", "7"].map(|channel| (channel.to_owned(), Preset::default())).into();
    let arrangement = song(&messages).arrange(&Library::factory(), &casting).unwrap();
    assert_eq!(Take::of(&arrangement).starts(), [(0.0, "Felt Piano", 60), (1.0, "Init", 38)]);
    assert_eq!(arrangement.stems().collect::<Vec<_>>(), ["03 Felt Piano", "10 Init", "Reverb"]);
    assert!(matches!(arrangement.warnings(), [one] if one.contains("\"7\"")));

    casting.parts.clear();
    casting.preset = Some(Preset::default());
    let arrangement = song(&messages).arrange(&Library::factory(), &casting).unwrap();
    assert_eq!(arrangement.stems().count(), 1);
    Take::of(&arrangement).assert_gains(0.5, [1.0; 2]);
}
