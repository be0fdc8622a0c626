//! Tests of the MIDI file reader, on files that are written out byte by byte.

use wavedock_score::{Action, Score};

const END: [u8; 4] = [0, 0xff, 0x2f, 0];
/// Middle C for 96 ticks.
const NOTE: [u8; 8] = [0, 0x90, 60, 100, 96, 0x80, 60, 0];
/// A tempo event for 60 beats a minute.
const SLOW: [u8; 7] = [0, 0xff, 0x51, 3, 0x0f, 0x42, 0x40];

fn chunk(name: &[u8], body: &[u8]) -> Vec<u8> {
    [name, &(body.len() as u32).to_be_bytes(), body].concat()
}

fn file(format: u8, division: [u8; 2], tracks: &[&[u8]]) -> Vec<u8> {
    let mut bytes = chunk(b"MThd", &[0, format, 0, tracks.len() as u8, division[0], division[1]]);
    bytes.extend(tracks.iter().flat_map(|track| chunk(b"MTrk", &[track, &END[..]].concat())));
    bytes
}

/// The note count and the length in seconds of a file, which must give no warning.
fn notes_and_seconds(bytes: &[u8]) -> (usize, f64) {
    let score = Score::from_midi(bytes).unwrap();
    assert_eq!(score.warnings(), [""; 0]);
    (score.note_count(), score.seconds())
}

#[test]
fn tracks_play_together_under_one_tempo_map() {
    for format in [0, 1] {
        assert_eq!(notes_and_seconds(&file(format, [0, 96], &[&NOTE, &NOTE])), (2, 0.5));
        assert_eq!(notes_and_seconds(&file(format, [0, 96], &[&NOTE, &SLOW])), (1, 1.0));
    }
}

#[test]
fn format_2_tracks_play_in_turn_each_at_its_own_tempo() {
    assert_eq!(notes_and_seconds(&file(2, [0, 96], &[&[&SLOW[..], &NOTE].concat(), &NOTE])), (2, 1.5));
}

#[test]
fn a_tempo_change_knows_its_beat() {
    let score = Score::from_midi(&file(0, [0, 48], &[&[&NOTE[..], &SLOW].concat()])).unwrap();
    let change = score.events().last().unwrap();
    assert_eq!((change.seconds, &change.action), (1.0, &Action::Tempo { bpm: 60.0, beat: 2.0 }));
}

#[test]
fn many_tempo_changes_gather_no_error() {
    // 300,000 ticks of a third of 100,001 µs each.
    let mut track = [0, 0xff, 0x51, 3, 0x01, 0x86, 0xa1, 1, 0xff, 0x01, 0].repeat(300_000);
    track.extend([0, 0x90, 60, 1, 0, 60, 0]);
    assert_eq!(notes_and_seconds(&file(0, [0, 3], &[&track])), (1, 10_000.1));
}

#[test]
fn smpte_time_ignores_the_tempo() {
    let track = [&SLOW[..], &NOTE].concat();
    assert_eq!(notes_and_seconds(&file(0, [(-24i8).cast_unsigned(), 2], &[&track])), (1, 2.0));
    assert_eq!(
        notes_and_seconds(&file(0, [(-29i8).cast_unsigned(), 4], &[&track])),
        (1, 24.0 * 1001.0 / 30_000.0)
    );
}

#[test]
fn running_status_survives_meta_and_system_exclusive_events() {
    let track =
        [0, 0x90, 60, 100, 0, 0xff, 1, 1, b'x', 48, 60, 0, 0, 0xf0, 2, 1, 0xf7, 0, 62, 200, 48, 62, 0];
    let score = Score::from_midi(&file(0, [0, 96], &[&track])).unwrap();
    let sent: Vec<&[u8]> = score.events().iter().map(|event| event.action.bytes()).collect();
    assert_eq!(sent, [[0x90, 60, 100], [0x90, 60, 0], [0xf0, 1, 0xf7], [0x90, 62, 127], [0x90, 62, 0]]);
}

#[test]
fn wrappers_and_unknown_chunks_are_passed_over() {
    let mut plain = file(0, [0, 96], &[&NOTE]);
    plain.splice(14..14, chunk(b"XFIH", b"MTrk and more"));
    let rmid = [b"RIFF\0\0\0\0RMIDdata", &(plain.len() as u32).to_le_bytes()[..], &plain].concat();
    let mac_binary = [&[0; 128][..], &plain].concat();
    for bytes in [plain, rmid, mac_binary] {
        assert_eq!(notes_and_seconds(&bytes), (1, 0.5));
    }
}

#[test]
fn the_score_ends_with_its_last_note_unless_one_is_left_hanging() {
    let late_text = [0x83, 0, 0xff, 1, 0];
    assert_eq!(notes_and_seconds(&file(0, [0, 96], &[&[&NOTE[..], &late_text].concat()])), (1, 0.5));
    assert_eq!(notes_and_seconds(&file(0, [0, 96], &[&[&NOTE[..4], &late_text].concat()])), (1, 2.0));
}

#[test]
fn a_file_cut_anywhere_plays_what_it_has_and_warns() {
    let whole = file(1, [0, 96], &[&NOTE.repeat(3), &NOTE]);
    for length in 22..whole.len() {
        let score = Score::from_midi(&whole[..length]).unwrap();
        assert!(score.warnings()[0].contains("cut short"), "{length}");
        assert!(score.note_count() >= ((length - 18) / 8).min(3), "{length}");
    }
}

#[test]
fn what_cannot_be_played_is_explained() {
    let cases: [(&[u8], &str); 5] = [
        (b"", "empty"),
        (b"not a song", "not a MIDI file"),
        (b"MThd\0\0\0\x06\0", "header"),
        (&file(3, [0, 96], &[&NOTE]), "format 3"),
        (&file(0, [0, 0], &[&NOTE]), "0 ticks"),
    ];
    for (bytes, cause) in cases {
        assert!(Score::from_midi(bytes).unwrap_err().to_string().contains(cause), "{cause}");
    }
}

#[test]
fn mutated_files_give_an_error_or_an_ordered_score() {
    let sysex = [0, 0xf0, 3, 1, 2, 0xf7, 0, 0xc0, 5];
    let whole = file(2, [0, 96], &[&[&SLOW[..], &NOTE, &sysex, &NOTE].concat(), &NOTE]);
    let mut random = fastrand::Rng::with_seed(1);
    let mut read = 0;
    for _ in 0..50_000 {
        let mut bytes = whole.clone();
        for _ in 0..random.usize(1..6) {
            bytes[random.usize(..whole.len())] = [0, 0xff, random.u8(..)][random.usize(..3)];
        }
        bytes.truncate(random.usize(..whole.len() * 3));
        if let Ok(score) = Score::from_midi(&bytes) {
            assert!(score.seconds().is_finite());
            assert!(score.events().is_sorted_by_key(|event| event.seconds));
            read += 1;
        }
    }
    assert!(read > 500, "only {read} were read");
}
