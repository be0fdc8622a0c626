//! What outlasts one window: the undo history, and where in the library the sound came from.

use std::collections::VecDeque;

use wavedock_dsp::Param;
use wavedock_presets::{Entry, Preset};

/// What a closing editor leaves with its [`Host`](crate::Host), for the next editor to resume.
pub struct Session {
    pub(crate) history: History,
    pub(crate) browsed: Option<(Entry, String)>,
    /// The sound when the window closed, by which the next editor sees whether the host has loaded another.
    pub(crate) preset: Preset,
}

/// One step of undo or redo. Applying it swaps the sound with `other`, which turns it into its own opposite.
pub(crate) struct Step {
    pub other: Preset,
    /// The parameters that the step changed.
    pub params: Vec<Param>,
    /// Whether it changed a table, a shape or anything else that is not a parameter.
    pub revised: bool,
    /// Whether it replaced the whole sound.
    pub loaded: bool,
}

#[derive(Default)]
pub(crate) struct History {
    /// The step of the gesture that is under way.
    pub open: Option<Step>,
    pub past: VecDeque<Step>,
    pub future: Vec<Step>,
    /// The time in seconds of the last step, if it was a nudge by the wheel or an arrow key.
    pub last_nudge: Option<f64>,
    /// The sound that the last step loaded, while further auditions may still join that step.
    pub audition: Option<Preset>,
    /// Whether the preset browser is open.
    pub is_browsing: bool,
}
