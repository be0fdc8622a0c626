//! State that survives closing the window: the undo history, and the library entry that the sound came from.

use std::collections::VecDeque;

use wavedock_dsp::Param;
use wavedock_presets::{Entry, Preset};

/// What a closing editor leaves with its [`Host`](crate::Host), for the next editor to resume.
pub struct Session {
    pub(crate) history: History,
    /// The library entry that was last opened or saved, and the sound's name at that time.
    pub(crate) browsed: Option<(Entry, String)>,
    /// The sound when the window closed. The next editor compares it with the host's, to detect a load.
    pub(crate) preset: Preset,
}

/// One step of undo or redo. Applying it swaps the sound with `other`, so an undo step becomes a redo step.
pub(crate) struct Step {
    /// The sound on the other side of the step: before it for undo, and after it for redo.
    pub other: Preset,
    /// The parameters that the step changed.
    pub params: Vec<Param>,
    /// Whether it changed a table, a shape or anything else that is not a parameter.
    pub revised: bool,
    /// Whether it replaced the whole sound.
    pub loaded: bool,
}

/// The undo and redo stacks, and what is needed to merge related edits into one step.
#[derive(Default)]
pub(crate) struct History {
    /// The step of the gesture that is under way.
    pub open: Option<Step>,
    /// The undo stack, newest last.
    pub past: VecDeque<Step>,
    /// The redo stack, next last.
    pub future: Vec<Step>,
    /// The time in seconds of the last step, if it was a nudge by the wheel or an arrow key.
    pub last_nudge: Option<f64>,
    /// The sound that the last step loaded, while further auditions may still join that step.
    pub audition: Option<Preset>,
    /// Whether the preset browser is open.
    pub is_browsing: bool,
}
