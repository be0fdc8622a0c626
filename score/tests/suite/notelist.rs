//! Tests of what Notelist's statements play. A quarter note lasts one second unless a test sets the tempo.

use wavedock_dsp::{Event, Expression, Param};
use wavedock_presets::{Library, Preset};
use wavedock_score::Song;

use crate::common::{Folder, Take, arrange, notelist};

fn take(text: &str) -> Take {
    Take::of(&arrange(notelist(text).unwrap()))
}

/// Plays a score, and lists each note as `key@start-end`, with times in seconds.
fn played(text: &str) -> String {
    let log = take(text).log;
    let note = |(start, _, event): &(f64, String, Event)| {
        let Event::NoteOn { note, .. } = *event else { return None };
        let ends = |event: &Event| matches!(event, Event::NoteOff { notes, .. } if notes.contains(note));
        Some(format!("{}@{start}-{}", note.key, log.iter().find(|entry| ends(&entry.2))?.0))
    };
    log.iter().filter_map(note).collect::<Vec<_>>().join(" ")
}

fn in_voice(text: &str) -> String {
    played(&format!("voice 1 begin {text} end"))
}

fn expressions(text: &str, wanted: Expression) -> Vec<(f64, f32)> {
    let value = |(seconds, _, event)| match event {
        Event::Expression { kind, value, .. } if kind == wanted => Some((seconds, value)),
        _ => None,
    };
    take(text).log.into_iter().filter_map(value).collect()
}

/// Runs a score, and returns the output of its `write` statements.
fn written(text: &str) -> String {
    notelist(text).unwrap().messages().collect::<Vec<_>>().join(" ")
}

#[test]
fn notes_groups_chords_and_rests_keep_their_time() {
    for (text, notes) in [
        ("C4, %4, 100; R; D, 0.5; 52;", "60@0-1 62@2-2.5 64@2.5-3"),
        ("{C4, D, E}, {%8, %2}; G;", "60@0-0.5 62@0.5-2.5 64@2.5-4.5 67@4.5-6.5"),
        ("C4, 1, {50, 60};", "60@0-1 60@1-2"),
        ("C4, 1, 50, {1, 2}; {D4 E}, 1, 50, {1, 2, 3};", "60@0-1 60@1-2 62@2-3 64@3-4"),
        ("[C4, E, G], {1, 3, 2}; note C5;", "60@0-1 64@0-3 67@0-2 72@3-5"),
        ("sus {C4, E, G}, {4, 0, 1}; C5, 1;", "60@0-4 64@0-4 67@1-4 72@4-5"),
        ("tie {C4, E, G}, {4, 1, 1}; C5, 1;", "60@0-4 72@4-5"),
        (
            "tempo 8, 120; C4, {W, h., Q, Ei, S, T};",
            "60@0-4 60@4-7 60@7-8 60@8-8.5 60@8.5-8.75 60@8.75-8.875",
        ),
        ("{c#4, db, Fx, Bd, bb3, A}, 0;", "61@0-0 61@0-0 67@0-0 69@0-0 58@0-0 57@0-0"),
        ("middlec 6; C6; transpose -12; C6 + 7; R;", "60@0-1 55@1-2"),
        ("double 12, 50; C4; double off; D;", "60@0-1 72@0-1 62@1-2"),
        ("artic add 0.5; C4; artic fixed %8; D; artic off; E;", "60@0-1.5 62@1-1.5 64@2-3"),
        ("artic percent, param; {C4, D}, 2, 100, {25, 50};", "60@0-0.5 62@2-3"),
        ("time 3; C4; time curtime + 1; {curpit + 2, curpit + 4}, curdur;", "60@3-4 62@5-6 64@6-7"),
    ] {
        assert_eq!(in_voice(text), notes, "{text}");
    }
}

#[test]
fn voices_keep_their_own_time_and_meet_at_marks() {
    let text = "voice 1 C4, 2; voice 2 E4; voice 1 mark \"x\"; voice 2 begin sync \"X\"; G4; end voice 1 D4;";
    assert_eq!(played(text), "60@0-2 64@0-1 67@2-3 62@2-4");
}

#[test]
fn loops_conditions_and_sequences_unfold() {
    let nested = "loop 2 begin repeat (2) write count; write \"c\" :: count; end write count;";
    assert_eq!(written(nested), "0 1 c0 0 1 c1 0");
    let steps = "var n; while n < 3 do begin if n = 1 then write \"one\"; else write n; set n = n + 1; end";
    assert_eq!(written(steps), "0 one 2");
    let text = "voice 1 loop 2 play \"up\"; seq \"up\" begin C4; transpose 2; end";
    assert_eq!(played(text), "60@0-1 62@1-2");
}

#[test]
fn operators_bind_as_the_language_says() {
    for (expression, value) in [
        ("5 * 4 + 2", "22"),
        ("2 * 3 ^ 2", "36"),
        ("-(1 + 2) / 2", "-1.5"),
        ("C4", "48"),
        ("1 + 1 # \"a\" :: 1 < 2", "2a1"),
        ("\"3\" * 2", "6"),
        ("1 < 2 & 2 <> 2 or not 0", "1"),
        ("0.1 + 0.2 == 0.3", "1"),
        ("\"a\\\"\" ' a comment\n", "a\""),
    ] {
        assert_eq!(written(&format!("WRITE {expression};")), value, "{expression}");
    }
}

#[test]
fn generators_run_from_start_to_end_and_stay_there() {
    let series = |init: &str| written(&format!("init 3 {init}; loop 4 write fgen(3, 1);"));
    assert_eq!(series("line 50, 100, 2"), "50 75 100 100");
    assert_eq!(series("exp 1, 8, 3"), "1 2 4 8");
    assert_eq!(series("log 1, 8, 3"), "1 5 7 8");
    assert_eq!(series("exp 0, 5, 2"), format!("0 {:.5} 5 5", 6f64.sqrt() - 1.0));
    assert!(series("rand 2, 3, 1").split(' ').all(|value| value.starts_with("2.")));
}

#[test]
fn random_numbers_repeat_until_the_seed_changes() {
    let folder = Folder::with(&[("a.nl", "loop 50 write rand(-4, 4);")]);
    let numbers = |seed| -> Vec<f64> {
        let song = Song::open(folder.0.path().join("a.nl"), &Library::factory(), seed).unwrap();
        song.messages().map(|number| number.parse().unwrap()).collect()
    };
    assert!(numbers(None) == numbers(None) && numbers(None) != numbers(Some(1)));
    assert!(numbers(None).iter().all(|number| number.abs() <= 4.0));
}

#[test]
fn volumes_are_linear_gains_and_a_tie_bends_one_note() {
    let text = "voice 1 begin vol 50; tie {C4, G, R}, {3, 1, 1}, {100, 50}; double 12, 20; C4, 1, 80; end";
    assert_eq!(
        expressions(text, Expression::Volume),
        [(0.0, 0.5), (1.0, 0.25), (2.0, 0.0), (3.0, 0.4), (3.0, 0.1)]
    );
    assert_eq!(expressions(text, Expression::Tuning), [(0.0, 0.0), (1.0, 7.0), (2.0, 7.0)]);
    assert_eq!(expressions("voice 1 C10;", Expression::Tuning), [(0.0, 5.0)]);
}

#[test]
fn a_map_gives_each_note_its_own_values() {
    let text = "map \"init\" {\"filter1.cutoff\":10, \"osc1.tune\":0.1}, \"nothing\", 18, \"osc1.pan\";
        voice 1 begin instr \"Init\"; artic percent param; {C4, D}, 1, 100, 90, {50, 70}; param 4, -1; E; end";
    let song = notelist(text).unwrap();
    assert_eq!(song.warnings().len(), 2);
    let value = |(seconds, _, event): (f64, String, Event)| {
        let Event::NoteOffset { notes, param, offset } = event else { return None };
        let start = param.spec().normalize(Preset::default().get(param));
        Some((seconds, notes.id?, param, param.spec().denormalize(start + offset).round()))
    };
    let values: Vec<_> = Take::of(&arrange(song)).log.into_iter().filter_map(value).collect();
    let [cutoff, tune, pan] =
        ["filter1.cutoff", "osc1.tune", "osc1.pan"].map(|id| Param::from_id(id).unwrap());
    assert_eq!(
        values[..4],
        [(0.0, 0, cutoff, 500.0), (0.0, 0, tune, 5.0), (1.0, 1, cutoff, 700.0), (1.0, 1, tune, 7.0)]
    );
    assert_eq!(values[4..], [(2.0, 2, cutoff, 700.0), (2.0, 2, tune, 7.0), (2.0, 2, pan, -1.0)]);
}

#[test]
fn an_unknown_instrument_warns_once_and_plays_on() {
    let text = "voice 1 begin instr \"slow glass\"; C4; instr \"Slow Glas\"; D; channel 2; E; end";
    let arrangement = arrange(notelist(text).unwrap());
    assert!(matches!(arrangement.warnings(), [one] if one.contains("did you mean \"Slow Glass\"")));
    assert_eq!(
        Take::of(&arrangement).starts(),
        [(0.0, "Slow Glass", 60), (1.0, "Felt Piano", 62), (2.0, "Felt Piano", 64)]
    );
}

#[test]
fn synced_sounds_follow_the_tempo_of_their_notes() {
    let log = take("tempo 2, 30; voice 1 begin C4; tempo 4, 90; D; end").log;
    let tempos = log
        .iter()
        .filter_map(|entry| if let Event::Tempo(bpm) = entry.2 { Some((entry.0, bpm)) } else { None });
    assert!(tempos.collect::<Vec<_>>().ends_with(&[(0.0, 60.0), (1.0, 90.0)]));
}

#[test]
fn includes_are_found_from_the_file_that_names_them() {
    let main = "var n; include \"bits\\one.nl\"; write n;";
    let folder =
        Folder::with(&[("a.nl", main), ("bits/one.nl", "include \"../two.nl\";"), ("two.nl", "set n = 2;")]);
    let song = folder.open("a.nl").unwrap();
    assert_eq!((song.messages().collect::<Vec<_>>(), song.files().len()), (vec!["2"], 3));
}

#[test]
fn a_score_from_a_word_processor_reads_the_same() {
    assert_eq!(written("\u{feff}‘ a comment\r\nwrite\u{a0}“é” :: −1;\r\n"), "é-1");
}
