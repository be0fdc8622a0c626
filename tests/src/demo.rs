//! The demo song: eight bars in D minor, with a bass, an arpeggio, a tune, the pedal, the wheel, a
//! bend and a closing ritardando.

use midly::{Format, Header, MetaMessage, MidiMessage, PitchBend, Smf, Timing, TrackEvent, TrackEventKind};

/// The factory preset that the song was written for.
pub const DEMO_PRESET: &str = "Paper Tines";

/// The length of a sixteenth note, in MIDI ticks.
const SIXTEENTH: u32 = 120;
const BAR: u32 = 16 * SIXTEENTH;

/// Each bar's bass note, and the chord above it.
const BARS: [(u8, [u8; 4]); 7] = [
    (38, [57, 62, 64, 65]),
    (34, [57, 58, 62, 65]),
    (41, [57, 60, 65, 67]),
    (36, [55, 60, 62, 64]),
    (43, [58, 62, 65, 69]),
    (34, [58, 62, 64, 65]),
    (33, [57, 61, 64, 67]),
];
const ARPEGGIO: [usize; 8] = [0, 2, 1, 3, 0, 3, 2, 1];
const LAST_CHORD: [u8; 6] = [38, 50, 57, 62, 64, 66];

/// The melody, as keys and their lengths in sixteenths.
#[rustfmt::skip]
const TUNE: [(u8, u32); 21] = [
    (69, 6), (74, 6), (76, 4),   (77, 10), (76, 2), (74, 4),   (72, 6), (77, 6), (79, 4),   (76, 16),
    (74, 6), (77, 6), (81, 4),   (82, 6), (81, 2), (77, 4), (74, 4),   (76, 6), (79, 6), (73, 4),   (74, 16),
];

#[derive(Default)]
struct Track(Vec<(u32, TrackEventKind<'static>)>);

impl Track {
    fn send(&mut self, tick: u32, channel: u8, message: MidiMessage) {
        self.0.push((tick, TrackEventKind::Midi { channel: channel.into(), message }));
    }

    fn note(&mut self, tick: u32, channel: u8, key: u8, velocity: u8, sixteenths: u32) {
        let key = key.into();
        let end = tick + sixteenths * SIXTEENTH - 20;
        self.send(tick, channel, MidiMessage::NoteOn { key, vel: velocity.into() });
        self.send(end, channel, MidiMessage::NoteOff { key, vel: 64.into() });
    }

    fn control(&mut self, tick: u32, channel: u8, number: u8, value: u8) {
        self.send(tick, channel, MidiMessage::Controller { controller: number.into(), value: value.into() });
    }

    fn tempo(&mut self, tick: u32, per_minute: u32) {
        self.0.push((tick, TrackEventKind::Meta(MetaMessage::Tempo((60_000_000 / per_minute).into()))));
    }
}

/// The song as a standard MIDI file.
pub fn demo_song() -> Vec<u8> {
    let mut track = Track::default();
    for (bar, tempo) in [(0, 116), (6, 104), (7, 88)] {
        track.tempo(bar * BAR, tempo);
    }
    for (start, (bass, chord)) in (0..).step_by(BAR as usize).zip(BARS) {
        for (sixteenth, length) in [(0, 6), (6, 6), (12, 4)] {
            track.note(start + sixteenth * SIXTEENTH, 0, bass, 88, length);
        }
        track.control(start + 10, 1, 64, 127);
        for (eighth, index) in (0..).zip(ARPEGGIO) {
            track.note(
                start + 2 * eighth * SIXTEENTH,
                1,
                chord[index],
                if eighth % 3 == 0 { 72 } else { 56 },
                1,
            );
        }
        track.control(start + BAR - 10, 1, 64, 0);
    }
    for key in LAST_CHORD {
        track.note(7 * BAR, 0, key, 64, 16);
    }
    let mut tick = 0;
    for (key, length) in TUNE {
        track.note(tick, 2, key, 100, length);
        tick += length * SIXTEENTH;
    }
    // The long note in the fourth bar bends up into pitch, and the mod wheel rises while it is held.
    for step in 0..=8u8 {
        let bend = PitchBend::from_int((i16::from(step) - 8) * 512);
        track.send(3 * BAR + u32::from(step) * 20, 2, MidiMessage::PitchBend { bend });
        track.control(3 * BAR + u32::from(step) * SIXTEENTH, 2, 1, step * 10);
    }
    track.0.push((8 * BAR, TrackEventKind::Meta(MetaMessage::EndOfTrack)));

    track.0.sort_by_key(|(tick, _)| *tick);
    let mut events = Vec::new();
    let mut previous_tick = 0;
    for (tick, kind) in track.0 {
        events.push(TrackEvent { delta: (tick - previous_tick).into(), kind });
        previous_tick = tick;
    }
    let header = Header::new(Format::SingleTrack, Timing::Metrical((4 * SIXTEENTH as u16).into()));
    let mut file = Vec::new();
    let song = Smf { header, tracks: vec![events] };
    song.write(&mut file).expect("a short song fits a MIDI file");
    file
}
