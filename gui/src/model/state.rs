//! The model's fields, and the methods that read them.

use wavedock_dsp::{Note, Param};
use wavedock_presets::{Entry, Library, Preset, value};

use super::docked_mod::DockedMod;
use super::relevance;
use crate::host::{Activity, Host};
use crate::session::History;

/// The editor's copy of the sound, and everything else that it knows apart from the layout.
pub struct Model<H: Host> {
    pub host: H,
    /// The engine's state at the start of the frame.
    pub activity: Activity,
    /// An error message, shown in a banner until it is dismissed.
    pub problem: Option<String>,
    /// A message that is not an error, shown in the same banner.
    pub notice: Option<String>,
    /// The host's sound at the start of the frame, plus the edits made during the frame.
    pub(super) preset: Preset,
    /// The mods that had both a source and a target at the start of the frame.
    pub(super) mods: Vec<DockedMod>,
    pub(super) library: Library,
    /// The library entry that was last opened or saved, and the sound's name at that time. If the name has
    /// changed, the host has loaded another sound since.
    pub(super) browsed: Option<(Entry, String)>,
    /// A cached copy of the sound as it is in the library, for detecting unsaved edits.
    pub(super) saved: Option<Preset>,
    /// The parameters whose automation gestures have begun and not yet ended.
    pub(super) open_gestures: Vec<Param>,
    pub(super) history: History,
    /// The note that is held on the on-screen keyboard.
    pub(super) screen_note: Option<Note>,
    /// A bit for each MIDI key that is held on the computer's keyboard.
    pub(super) computer_keys: u128,
    /// Set when something changes during a frame, since part of that frame may already have been drawn.
    pub(super) needs_repaint: bool,
}

impl<H: Host> Model<H> {
    /// Shows an error message, and asks for another frame in case the banner has already been drawn.
    pub fn report_problem(&mut self, problem: impl Into<String>) {
        self.problem = Some(problem.into());
        self.needs_repaint = true;
    }

    /// Whether another frame is needed. Asking clears the request.
    pub fn take_needs_repaint(&mut self) -> bool {
        std::mem::take(&mut self.needs_repaint)
    }

    /// The host's sample rate in hertz, or 48 kHz until it is known.
    pub fn sample_rate(&self) -> f32 {
        self.activity.sample_rate.unwrap_or(48_000.0)
    }

    /// The length of a beat at the host's tempo, or at 120 BPM if it has none.
    pub fn seconds_per_beat(&self) -> f32 {
        60.0 / self.activity.tempo.unwrap_or(120.0)
    }

    /// The MIDI key of the newest note, or middle C in silence.
    pub fn pitch(&self) -> f32 {
        self.activity.newest_key.unwrap_or(60).into()
    }

    pub fn preset(&self) -> &Preset {
        &self.preset
    }

    /// A parameter's plain value, before modulation.
    pub fn get(&self, param: Param) -> f32 {
        self.preset.get(param)
    }

    /// A parameter's value after modulation in the newest voice. `None` in silence, or if it has no mods.
    pub fn modulated_value(&self, param: Param) -> Option<f32> {
        self.activity.sounding.iter().find(|(target, _)| *target == param).map(|&(_, value)| value)
    }

    /// The modulated value if there is one, and otherwise the knob's own.
    pub fn live_value(&self, param: Param) -> f32 {
        self.modulated_value(param).unwrap_or_else(|| self.get(param))
    }

    /// A parameter's value with its unit, as shown under its knob.
    pub fn value_text(&self, param: Param) -> String {
        value::format(param, self.get(param))
    }

    /// Whether a parameter applies with its unit's current settings. If not, its control is hidden.
    pub fn is_relevant(&self, param: Param) -> bool {
        relevance::is_relevant(param, &self.preset)
    }

    /// Whether a parameter has no effect at present, but is dimmed rather than hidden.
    pub fn is_dimmed(&self, param: Param) -> bool {
        relevance::is_dimmed(param, &self.preset)
    }
}
