//! Notes, their ids and expressions, and MIDI.

use clack_extensions::voice_info::PluginVoiceInfo;
use clack_host::events::event_types::NoteExpressionType as Kind;
use wavedock_tests::Message::{Choke, Expression, Modulation, Off, On, Value};

use crate::common::*;
use crate::{a4, pitch, settled};

#[test]
fn a_note_starts_on_its_sample_and_in_tune_at_any_rate() {
    let mut host = playing(&sine_with("osc1.phase=0.25 env1.attack=0"));
    for (rate, start) in [(48_000, 0), (44_100, 300), (96_000, 511), (8_000, 77)] {
        host.activate(rate, 256).unwrap();
        let left = host.play(&[(start, On(1, 69))], rate as usize).unwrap().left;
        assert_eq!(left.iter().position(|&sample| sample != 0.0), Some(start), "at {rate} Hz");
        assert_near(pitch(&left[1000..]) * f64::from(rate) / f64::from(RATE), 440.0, 0.01);
    }
}

#[test]
fn each_note_id_ends_once_when_its_sound_does() {
    let mut host = playing(&sine_with("env1.release=0.2"));
    let start = [(0, On(1, 60)), (0, On(2, 60)), (0, On(3, 64)), (1000, Off(2)), (2000, Choke(3))];
    let take = host.play(&start, SECOND / 2).unwrap();
    let [(choked, 3), (released, 2)] = take.ended[..] else { panic!("{:?}", take.ended) };
    assert!((2000..3000).contains(&choked), "{choked}");
    assert_near(released as f64, 1000.0 + 0.2 * SECOND as f64, 512.0);
    assert!(peak(&take.left[SECOND * 2 / 5..]) > 0.01, "the other note on that key still sounds");
    assert_eq!(
        host.play(&[(0, Off(1))], SECOND / 2).unwrap().ended.iter().map(|end| end.1).collect::<Vec<_>>(),
        [1]
    );
}

#[test]
fn stolen_notes_end_too() {
    for settings in ["voice.polyphony=2", "voice.mode=mono", "voice.mode=legato"] {
        let ons = (0..200).map(|id| (id as usize * 3, On(id, 20 + id as u8 % 90)));
        let messages: Vec<_> = ons.chain((0..200).map(|id| (1000, Off(id)))).collect();
        let take = playing(&sine_with(settings)).play(&messages, SECOND / 2).unwrap();
        let mut ended: Vec<_> = take.ended.iter().map(|end| end.1).collect();
        ended.sort_unstable();
        assert_eq!(ended, (0..200).collect::<Vec<_>>(), "{settings}");
    }
}

#[test]
fn the_host_is_told_how_many_voices_there_are() {
    for (settings, count) in [("voice.polyphony=5", 5), ("voice.mode=legato", 1)] {
        let mut host = playing(&sine_with(settings));
        host.play(&[], 1).unwrap();
        let info = host.extension::<PluginVoiceInfo>().unwrap().get(&host.handle()).unwrap();
        assert_eq!((info.voice_count, info.voice_capacity), (count, 64));
    }
}

#[test]
fn tuning_volume_and_pan_reach_one_note_alone() {
    let mut host = playing(&sine_with(""));
    let both = settled(&mut host, [On(1, 69), On(2, 57)]);
    let full = level(&both, 440.0);

    let left = settled(&mut host, [Expression(1, Kind::Tuning, 3.5), Expression(1, Kind::Volume, 0.5)]);
    assert_near(level(&left, a4(3.5)) / full, 0.5, 0.005);
    assert_near(level(&left, 220.0) / full, 1.0, 0.005);

    let left = settled(&mut host, [Expression(2, Kind::Pan, 1.0)]);
    assert_near(level(&left, a4(3.5)) / full, 0.5, 0.005);
    assert_near(level(&left, 220.0) / full, 0.0, 0.005);
}

#[test]
fn the_other_expressions_are_sources_for_mods() {
    let sources = [
        (Kind::Pressure, "pressure"),
        (Kind::Brightness, "slide"),
        (Kind::Vibrato, "wheel"),
        (Kind::Expression, "expression"),
    ];
    for (kind, source) in sources {
        let mut host = playing(&sine_with(&format!("mod1.from={source} mod1.to=osc1.tune mod1.depth=12")));
        assert_near(pitch(&settled(&mut host, [On(7, 69), Expression(7, kind, 0.25)])), a4(3.0), 0.05);
    }
}

#[test]
fn polyphonic_modulation_offsets_one_note_from_wherever_the_knob_is() {
    let (mut host, knob) = (playing(&sine_with("osc1.level=0.5")), param("osc1.level"));
    let full = 2.0 * level(&settled(&mut host, [On(1, 69), On(2, 57)]), 440.0);
    let mut levels = |message| {
        let left = settled(&mut host, [message]);
        [440.0, 220.0].map(|hertz| (level(&left, hertz) / full * 100.0).round())
    };
    assert_eq!(levels(Modulation(Some(1), knob, 0.25)), [75.0, 50.0]);
    assert_eq!(levels(Value(knob, 0.2)), [45.0, 20.0]);
    assert_eq!(levels(Modulation(Some(1), knob, -0.1)), [10.0, 20.0]);
    assert_eq!(levels(Off(2)), [10.0, 0.0]);
    assert_eq!(levels(On(3, 57)), [10.0, 20.0]);
    // A note's amount includes that of all notes.
    levels(Modulation(None, knob, 0.3));
    assert_eq!(levels(Modulation(Some(1), knob, 0.4)), [60.0, 50.0]);
}

#[test]
fn midi_bends_sustains_and_tunes() {
    let mut host = playing(&sine_with(""));
    let mut pitch_after =
        |messages: &[&[u8]]| pitch(&settled(&mut host, messages.iter().map(|bytes| midi(bytes))));
    assert_near(pitch_after(&[&[0x93, 69, 100], &[0xB3, 64, 127], &[0x83, 69, 0]]), 440.0, 0.01);
    assert_near(pitch_after(&[&[0xE3, 127, 127]]), a4(2.0), 0.01);
    assert_near(pitch_after(&[&[0xB3, 101, 0], &[0xB3, 100, 0], &[0xB3, 6, 7]]), a4(7.0), 0.01);
    assert_near(pitch_after(&[&[0xE3, 0, 64]]), 440.0, 0.01);
    assert_near(pitch_after(&[&[0xF0, 0x7F, 0x7F, 4, 4, 0, 59, 0xF7]]), a4(-5.0), 0.01);
    let foreign = [&[0xF0][..], &[0x41; 5000], &[0xF7]].concat();
    assert_near(pitch_after(&[&foreign]), a4(-5.0), 0.01);
    assert_eq!(peak(&settled(&mut host, [midi(&[0xB3, 64, 0])])), 0.0);
}

#[test]
fn mpe_bends_each_note_by_its_channel() {
    let mut host = playing(&sine_with(""));
    let zone = [[0xB0, 101, 0], [0xB0, 100, 6], [0xB0, 6, 15]];
    // A quarter of the way up is an octave, at MPE's range of 48 semitones.
    let notes = [[0x91, 69, 100], [0x92, 57, 100], [0xE1, 0, 80]];
    let left = settled(&mut host, zone.iter().chain(&notes).map(|bytes| midi(bytes)));
    assert_near(level(&left, 880.0) / level(&left, 220.0), 1.0, 0.01);
}
