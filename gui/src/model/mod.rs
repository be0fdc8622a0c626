//! What the editor knows and does, with no egui types.

mod browser;
pub mod materials;
pub mod names;
mod relevance;
pub mod units;

use wavedock_dsp::param::{Choose, Key, Kind, Measure, ModKey};
use wavedock_dsp::{Event, Note, Param};
use wavedock_presets::{Entry, Library, Preset, value};

use crate::{Activity, Host};
pub use browser::SaveError;
use names::{choice_name, full_name};
use units::Docked;

pub struct Model<H: Host> {
    pub host: H,
    pub activity: Activity,
    /// Shown until it is dismissed.
    pub problem: Option<String>,
    /// The host's sound at the start of the frame, with the frame's own edits.
    preset: Preset,
    docked: Vec<Docked>,
    library: Library,
    /// The entry last opened or saved, and the sound's name then: the host may load another since.
    browsed: Option<(Entry, String)>,
    /// The knob that is being dragged.
    gesture: Option<Param>,
    /// The on-screen key that is down.
    key: Option<Note>,
    /// What has been drawn may be out of date.
    edited: bool,
}

impl<H: Host> Model<H> {
    pub fn new(host: H, library: Library) -> Self {
        Self {
            preset: host.preset(),
            host,
            activity: Activity::default(),
            problem: None,
            docked: Vec::new(),
            library,
            browsed: None,
            gesture: None,
            key: None,
            edited: false,
        }
    }

    /// Takes in whatever the host, automation and the player did since the last frame.
    pub fn refresh(&mut self) {
        self.preset = self.host.preset();
        self.activity = self.host.activity();
        self.problem = self.host.take_problem().or(self.problem.take());
        self.docked = self.find_docked();
    }

    pub fn take_edited(&mut self) -> bool {
        std::mem::take(&mut self.edited)
    }

    pub fn get(&self, param: Param) -> f32 {
        self.preset.get(param)
    }

    pub fn text(&self, param: Param) -> String {
        value::format(param, self.get(param))
    }

    pub fn matters(&self, param: Param) -> bool {
        relevance::matters(param, &self.preset)
    }

    /// A choice's values and their names. A mod is offered only the knobs that are on show.
    pub fn menu(&self, param: Param) -> Vec<(f32, String)> {
        let targets = param == ModKey::To.of(param.unit().index());
        let on_show = |target: Param| {
            self.is_in_use(target.unit()) && self.matters(target) && target.unit().kind() != Kind::Channel
        };
        let offered = |&value: &f32| !targets || Option::<Param>::from_value(value).is_none_or(on_show);
        let values = param.choices().map(|choice| choice.value()).filter(offered);
        values.map(|value| (value, choice_name(param, value))).collect()
    }

    /// Sets a parameter, as a gesture of its own.
    pub fn change(&mut self, param: Param, value: f32) {
        if self.get(param) != value {
            self.grab(param);
            self.set(param, value);
            self.release();
        }
    }

    pub fn type_value(&mut self, param: Param, text: &str) {
        self.edited = true;
        match value::parse(param, text) {
            Ok(value) => {
                self.problem = None;
                self.change(param, value);
            }
            Err(error) => self.problem = Some(format!("{}: {error}", full_name(param))),
        }
    }

    pub fn grab(&mut self, param: Param) {
        self.release();
        self.gesture = Some(param);
        self.host.begin(param);
    }

    /// Moves the grabbed knob to a place from 0 to 1. Semitones are whole unless the drag is fine.
    pub fn drag(&mut self, place: f32, fine: bool) {
        let Some(param) = self.gesture else { return };
        let value = param.spec().denormalize(place);
        let whole = param.spec().measure == Measure::Semitones && !fine;
        // Adding zero turns the negative zero that rounding can give into a plain one.
        self.set(param, if whole { value.round() + 0.0 } else { value });
    }

    pub fn release(&mut self) {
        if let Some(param) = self.gesture.take() {
            self.host.end(param);
        }
    }

    fn set(&mut self, param: Param, value: f32) {
        self.host.set(param, value);
        self.preset.set_value(param, value);
        self.edited = true;
    }

    /// Makes this key, at this velocity, the only one that is down on the screen.
    pub fn hold_key(&mut self, held: Option<(u8, u8)>) {
        let note = held.map(|(key, _)| Note::new(0, key));
        if note == self.key {
            return;
        }
        // The new key goes down first, so that a glide across the keyboard is legato.
        if let Some((note, (_, velocity))) = note.zip(held) {
            self.host.play(Event::NoteOn { note, velocity: f32::from(velocity) / 127.0 });
        }
        if let Some(old) = std::mem::replace(&mut self.key, note) {
            self.host.play(Event::NoteOff { notes: old.into(), velocity: 0.5 });
        }
        self.edited = true;
    }
}

impl<H: Host> Drop for Model<H> {
    fn drop(&mut self) {
        self.release();
        self.hold_key(None);
    }
}
