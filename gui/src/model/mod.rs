//! What the editor knows and does, with no egui types.

pub mod analyser;
pub mod arrangement;
mod browser;
pub mod docks;
pub mod files;
pub mod frames;
mod history;
pub mod materials;
pub mod names;
pub mod pipes;
mod playing;
mod relevance;
pub mod sequence;
pub mod shapes;
pub mod units;

use wavedock_dsp::param::{Choose, Key, Kind, Measure, ModKey};
use wavedock_dsp::{Note, Param};
use wavedock_presets::{Entry, Library, Preset, value};

use crate::session::{History, Session};
use crate::{Activity, Host};
pub use browser::SaveError;
use docks::Docked;
use names::{choice_name, full_name};

pub struct Model<H: Host> {
    pub host: H,
    pub activity: Activity,
    /// Shown until it is dismissed.
    pub problem: Option<String>,
    /// Good news, shown likewise.
    pub notice: Option<String>,
    /// The host's sound at the start of the frame, with the frame's own edits.
    preset: Preset,
    docked: Vec<Docked>,
    library: Library,
    /// The entry last opened or saved, and the sound's name then: the host may load another since.
    browsed: Option<(Entry, String)>,
    /// The sound as its preset has it.
    saved: Option<Preset>,
    /// The knobs that are being dragged.
    gesture: Vec<Param>,
    history: History,
    /// The on-screen key that is down.
    key: Option<Note>,
    /// A bit for each note that the computer's keyboard holds.
    typed: u128,
    /// What has been drawn may be out of date.
    edited: bool,
}

impl<H: Host> Model<H> {
    /// Resumes the session of the last editor, if the host has kept one.
    pub fn new(mut host: H, library: Library) -> Self {
        let new_session = |preset| Session { history: History::default(), browsed: None, preset };
        let Session { history, browsed, preset } =
            host.take_session().unwrap_or_else(|| new_session(host.preset()));
        Self {
            preset,
            host,
            activity: Activity::default(),
            problem: None,
            notice: None,
            typed: 0,
            docked: Vec::new(),
            library,
            browsed,
            saved: None,
            gesture: Vec::new(),
            history,
            key: None,
            edited: false,
        }
    }

    /// Takes in whatever the host, automation and the player did since the last frame.
    pub fn refresh(&mut self) {
        let before = std::mem::replace(&mut self.preset, self.host.preset());
        // The host has loaded a sound of its own, which the steps do not fit.
        if before.info != self.preset.info || !before.has_same_assets(&self.preset) {
            (self.history, self.browsed) = (History::default(), None);
        }
        self.activity = self.host.activity();
        self.problem = self.host.take_problem().or(self.problem.take());
        self.docked = self.find_docked();
    }

    /// Shows a problem, even if the frame has been drawn.
    pub fn complain(&mut self, problem: impl Into<String>) {
        (self.problem, self.edited) = (Some(problem.into()), true);
    }

    pub fn take_edited(&mut self) -> bool {
        std::mem::take(&mut self.edited)
    }

    pub fn sample_rate(&self) -> f32 {
        self.activity.sample_rate.unwrap_or(48_000.0)
    }

    pub fn seconds_per_beat(&self) -> f32 {
        60.0 / self.activity.tempo.unwrap_or(120.0)
    }

    /// The newest note, or middle C in silence.
    pub fn pitch(&self) -> f32 {
        self.activity.newest_key.unwrap_or(60).into()
    }

    pub fn preset(&self) -> &Preset {
        &self.preset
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

    pub fn is_dimmed(&self, param: Param) -> bool {
        relevance::is_dimmed(param, &self.preset)
    }

    /// A choice's values and their names. A mod is offered only the knobs that are on show.
    pub fn menu(&self, param: Param) -> Vec<(f32, String)> {
        let targets = param == ModKey::To.of(param.unit().index());
        let on_show = |target: Param| {
            self.is_in_use(target.unit()) && self.matters(target) && target.unit().kind() != Kind::Channel
        };
        let offered = |&value: &f32| !targets || Option::<Param>::from_value(value).is_none_or(on_show);
        let values = param.choices().map(|choice| choice.value()).filter(offered);
        values.map(|value| (value, self.choice_text(param, value))).collect()
    }

    /// A macro that has a name goes by it too.
    pub fn choice_text(&self, param: Param, value: f32) -> String {
        let (name, is_source) = (choice_name(param, value), param == ModKey::From.of(param.unit().index()));
        match Option::from_value(value).filter(|_| is_source).map(|source| self.source_name(source)) {
            Some(own) if own != name => format!("{name}: {own}"),
            _ => name,
        }
    }

    /// Sets a parameter, as a gesture of its own.
    pub fn change(&mut self, param: Param, value: f32) {
        if self.get(param) != value {
            self.hold(param, value);
            self.release();
        }
    }

    /// Sets a parameter from text that was typed over `shown`, whose unit a bare number takes.
    pub fn type_value(&mut self, param: Param, text: &str, shown: &str) {
        self.edited = true;
        match value::parse_as_shown(param, text, shown) {
            Ok(value) => {
                self.problem = None;
                self.change(param, value);
            }
            Err(error) => self.problem = Some(format!("{}: {error}", full_name(param))),
        }
    }

    pub fn grab(&mut self, param: Param) {
        if !self.gesture.contains(&param) {
            self.gesture.push(param);
            self.host.begin(param);
        }
    }

    /// Moves a knob to a place from 0 to 1. Semitones are whole unless the drag is fine.
    pub fn drag(&mut self, param: Param, place: f32, fine: bool) {
        let value = param.spec().denormalize(place);
        let whole = param.spec().measure == Measure::Semitones && !fine;
        // Adding zero turns the negative zero that rounding can give into a plain one.
        self.hold(param, if whole { value.round() + 0.0 } else { value });
    }

    /// Sets a parameter, in a gesture that lasts until the pointer lets go.
    pub fn hold(&mut self, param: Param, value: f32) {
        let touched = &mut self.step().params;
        if !touched.contains(&param) {
            touched.push(param);
        }
        self.grab(param);
        self.preset.set_value(param, value);
        self.host.set(param, self.preset.get(param));
    }

    pub fn release(&mut self) {
        self.gesture.drain(..).for_each(|param| self.host.end(param));
    }
}

impl<H: Host> Drop for Model<H> {
    fn drop(&mut self) {
        self.settle(0.0, false);
        self.hold_key(None);
        self.hold_typed(0);
        // The next window starts its clock again, with the browser closed.
        self.history.last_nudge = None;
        self.set_browsing(false);
        self.host.keep_session(Session {
            history: std::mem::take(&mut self.history),
            browsed: self.browsed.take(),
            preset: self.preset.clone(),
        });
    }
}
