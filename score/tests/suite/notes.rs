//! Tests of the parser for lines of note names.

use wavedock_score::{Action, Score};

/// The time, key and velocity of each note-on.
fn starts(text: &str) -> Vec<(f64, u8, u8)> {
    let score = Score::from_notes(text).unwrap();
    let start = |event: &wavedock_score::Event| match event.action {
        Action::Midi([0x90, key, velocity]) => Some((event.seconds, key, velocity)),
        _ => None,
    };
    score.events().iter().filter_map(start).collect()
}

#[test]
fn names_give_their_keys() {
    let keys: Vec<u8> = starts("C4 a4, F#3 bb2 E♭5 G C-1 G9 61").iter().map(|start| start.1).collect();
    assert_eq!(keys, [60, 69, 54, 46, 75, 79, 0, 127, 61]);
}

#[test]
fn chords_rests_lengths_and_velocities() {
    assert_eq!(starts("C4+E4:2@30 -:1/2 G4"), [(0.0, 60, 30), (0.0, 64, 30), (1.25, 67, 100)]);
}

#[test]
fn a_repeated_note_ends_before_it_starts_again() {
    let score = Score::from_notes("C4 C4").unwrap();
    let statuses: Vec<u8> = score.events().iter().map(|event| event.action.bytes()[0]).collect();
    assert_eq!(statuses, [0x90, 0x80, 0x90, 0x80]);
}

#[test]
fn a_bad_step_is_quoted() {
    for step in ["H4", "A9", "128", "C4:0", "C4:1/0", "C4:nan", "C4@0", "C4+", "é", "C999"] {
        assert!(Score::from_notes(&format!("C4 {step}")).unwrap_err().to_string().contains(step));
    }
    assert!(Score::from_notes(" - ").is_err());
}
