//! Test helpers: songs in a temporary folder, played through mock engines (probes) that log their events.

use std::sync::{Arc, Mutex};

use wavedock_dsp::Event;
use wavedock_presets::{Library, Preset};
use wavedock_score::{Action, Arrangement, Casting, Error, Mixer, Score, Song, Synth, Timing};

pub const RATE: u32 = 8_000;
/// The constant level that a probe outputs while a key is down. It is below the limiter's threshold.
pub const LEVEL: f32 = 0.25;

pub struct Folder(pub tempfile::TempDir);

impl Folder {
    pub fn with(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        for (name, text) in files {
            let path = folder.path().join(name);
            std::fs::create_dir_all(path.parent().unwrap()).unwrap();
            std::fs::write(path, text).unwrap();
        }
        Self(folder)
    }

    pub fn open(&self, name: &str) -> Result<Song, Error> {
        Song::open(self.0.path().join(name), &Library::factory(), None)
    }
}

pub fn notelist(text: &str) -> Result<Song, Error> {
    Folder::with(&[("a.nl", text)]).open("a.nl")
}

pub fn arrange(song: Song) -> Arrangement {
    song.arrange(&Library::factory(), &Casting::default()).unwrap()
}

/// A logged event, with its time in seconds and the name of the preset that received it.
pub type Entry = (f64, String, Event);

/// A mock engine that logs every event.
struct Probe {
    name: String,
    now: u32,
    down: Vec<wavedock_dsp::Note>,
    log: Arc<Mutex<Vec<Entry>>>,
}

impl Synth for Probe {
    fn handle(&mut self, event: Event) {
        match event {
            Event::NoteOn { note, .. } => self.down.push(note),
            Event::NoteOff { notes, .. } | Event::Choke { notes } => {
                self.down.retain(|&note| !notes.contains(note))
            }
            _ => {}
        }
        self.log.lock().unwrap().push((f64::from(self.now) / f64::from(RATE), self.name.clone(), event));
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        left.fill(LEVEL * f32::from(!self.is_silent()));
        right.copy_from_slice(left);
        self.now += left.len() as u32;
    }

    fn is_silent(&self) -> bool {
        self.down.is_empty()
    }
}

/// The audio and the event log of one render.
#[derive(Default)]
pub struct Take {
    pub mix: [Vec<f32>; 2],
    pub log: Vec<Entry>,
}

impl Take {
    pub fn of(arrangement: &Arrangement) -> Self {
        let log = Arc::new(Mutex::new(Vec::new()));
        let mut take = Self::default();
        let probe = |preset: &Preset| Probe {
            name: preset.info.name.clone(),
            now: 0,
            down: Vec::new(),
            log: log.clone(),
        };
        let mut mixer =
            Mixer::new::<Error>(arrangement, Timing::at(RATE), |preset| Ok(Box::new(probe(preset)))).unwrap();
        while mixer.advance() {
            for (all, chunk) in take.mix.iter_mut().zip(mixer.mix()) {
                all.extend(chunk);
            }
        }
        take.log = log.lock().unwrap().clone();
        take.log.sort_by(|a, b| a.0.total_cmp(&b.0));
        take
    }

    /// The time, the preset and the key of every note.
    pub fn starts(&self) -> Vec<(f64, &str, u8)> {
        let starts = self.log.iter().filter_map(|(seconds, name, event)| match event {
            Event::NoteOn { note, .. } => Some((*seconds, &**name, note.key)),
            _ => None,
        });
        starts.collect()
    }

    /// Asserts the left and right gains that the mixer applies to a probe at a given time.
    pub fn assert_gains(&self, seconds: f64, expected: [f32; 2]) {
        let gains = self.mix.each_ref().map(|channel| channel[(seconds * f64::from(RATE)) as usize] / LEVEL);
        assert!((0..2).all(|side| (gains[side] - expected[side]).abs() < 0.01), "{gains:?} at {seconds} s");
    }
}

pub fn score(messages: &[(f64, [u8; 3])]) -> Score {
    let event = |&(seconds, bytes)| wavedock_score::Event::new(seconds, Action::Midi(bytes));
    Score::from_events(messages.iter().map(event).collect())
}
