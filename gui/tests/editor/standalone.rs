//! Features that only the standalone app has.

use egui::Key;
use wavedock_dsp::Event;

use crate::harness::Harness;
use crate::mock_host::MockApp;

#[test]
fn only_the_app_plays_from_the_computers_keys_and_leaves_none_down() {
    let mut harness = Harness::new();
    for is_app in [false, true] {
        *harness.app() = is_app.then(MockApp::default);
        // X raises the octave while A is held.
        for key in [Key::A, Key::X, Key::W] {
            harness.kittest.key_down(key);
            harness.kittest.run();
        }
        harness.kittest.key_up(Key::A);
        harness.kittest.key_up(Key::X);
        // In the app, W stays down until the editor closes.
        if !is_app {
            harness.kittest.key_up(Key::W);
        }
        harness.kittest.run();
    }
    harness.close();
    let played = |event: &Event| match *event {
        Event::NoteOn { note, .. } => (true, Some(note.key)),
        Event::NoteOff { notes, .. } => (false, notes.key),
        other => panic!("{other:?}"),
    };
    let expected = [(true, Some(60)), (true, Some(73)), (false, Some(60)), (false, Some(73))];
    assert_eq!(harness.host().played.iter().map(played).collect::<Vec<_>>(), expected);
}

#[test]
fn the_app_chooses_an_output_records_and_says_where() {
    let mut harness = Harness::new();
    assert!(!harness.shows("Record"));
    *harness.app() = Some(MockApp::default());
    harness.click("Global");
    harness.pick("Audio output", "Some Output");
    harness.click("Record");
    harness.click("Stop recording");
    assert!(harness.shows_text("take.wav"));
    assert_eq!(harness.app().as_ref().unwrap().output.as_deref(), Some("Some Output"));
}
