//! What only the app has.

use std::path::PathBuf;

use egui::Key;
use wavedock_dsp::Event;
use wavedock_gui::{App, Device};

use crate::bench::Bench;

#[derive(Default)]
pub struct Studio {
    output: Option<String>,
    is_recording: bool,
}

impl App for Studio {
    fn devices(&self, device: Device) -> Vec<String> {
        vec![format!("Some {device:?}")]
    }
    fn device(&self, device: Device) -> Option<String> {
        self.output.clone().filter(|_| device == Device::Output)
    }
    fn choose(&mut self, _: Device, name: Option<String>) {
        self.output = name;
    }
    fn is_recording(&self) -> bool {
        self.is_recording
    }
    fn record(&mut self) -> Result<(), String> {
        self.is_recording = true;
        Ok(())
    }
    fn finish_recording(&mut self, now: bool) -> Option<Result<PathBuf, String>> {
        (now && std::mem::take(&mut self.is_recording)).then(|| Ok("take.wav".into()))
    }
}

fn studio(bench: &mut Bench) -> &mut Option<Studio> {
    &mut bench.screen.state_mut().as_mut().unwrap().host_mut().studio
}

#[test]
fn only_the_app_plays_from_the_computers_keys_and_leaves_none_down() {
    let mut bench = Bench::new();
    for app in [None, Some(Studio::default())] {
        *studio(&mut bench) = app;
        for key in [Key::A, Key::X, Key::W] {
            bench.screen.key_down(key);
            bench.screen.run();
        }
        [Key::A, Key::X].into_iter().for_each(|key| bench.screen.key_up(key));
        bench.screen.run();
        if studio(&mut bench).is_none() {
            bench.screen.key_up(Key::W);
            bench.screen.run();
        }
    }
    *bench.screen.state_mut() = None;
    let played = |event: &Event| match *event {
        Event::NoteOn { note, .. } => (true, Some(note.key)),
        Event::NoteOff { notes, .. } => (false, notes.key),
        other => panic!("{other:?}"),
    };
    let expected = [(true, Some(60)), (true, Some(73)), (false, Some(60)), (false, Some(73))];
    assert_eq!(bench.host().played.iter().map(played).collect::<Vec<_>>(), expected);
}

#[test]
fn the_app_chooses_an_output_records_and_says_where() {
    let mut bench = Bench::new();
    assert!(!bench.shows("Record"));
    *studio(&mut bench) = Some(Studio::default());
    bench.click("Global");
    bench.pick("Audio output", "Some Output");
    bench.click("Record");
    bench.click("Stop recording");
    assert!(bench.says("take.wav"));
    assert_eq!(studio(&mut bench).as_ref().unwrap().output.as_deref(), Some("Some Output"));
}
