//! Undo and redo. A step puts back only what it touched, so automation of anything else is left alone.

use std::collections::VecDeque;

use wavedock_dsp::Param;
use wavedock_presets::Preset;

use super::Model;
use crate::Host;

const MOST_STEPS: usize = 200;
/// Nudges of one knob that follow each other within this many seconds are one gesture.
const PAUSE: f64 = 0.6;

/// Taking a step swaps the sound with `other`, which turns it into its own opposite.
pub struct Step {
    other: Preset,
    pub params: Vec<Param>,
    pub revised: bool,
    pub loaded: bool,
}

#[derive(Default)]
pub struct History {
    /// The gesture that is under way.
    open: Option<Step>,
    past: VecDeque<Step>,
    future: Vec<Step>,
    last_nudge: Option<f64>,
}

impl<H: Host> Model<H> {
    /// The step that an edit belongs to. Ask for it before making the edit.
    pub(super) fn step(&mut self) -> &mut Step {
        self.edited = true;
        self.history.open.get_or_insert_with(|| Step {
            other: self.preset.clone(),
            params: Vec::new(),
            revised: false,
            loaded: false,
        })
    }

    /// Ends the gesture, at a time in seconds. A nudge is one made with the wheel or an arrow key.
    pub fn settle(&mut self, now: f64, is_nudge: bool) {
        self.release();
        let history = &mut self.history;
        let Some(step) = history.open.take().filter(|step| step.other != self.preset) else { return };
        let is_nudge = is_nudge && !step.loaded;
        let last_nudge = std::mem::replace(&mut history.last_nudge, is_nudge.then_some(now));
        let continues = is_nudge
            && last_nudge.is_some_and(|then| now - then < PAUSE)
            && history
                .past
                .back()
                .is_some_and(|last| last.params == step.params && last.revised == step.revised);
        if !continues {
            history.past.push_back(step);
            history.past.drain(..history.past.len().saturating_sub(MOST_STEPS));
        }
        history.future.clear();
        self.edited = true;
    }

    pub fn can_undo(&self) -> bool {
        !self.history.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.history.future.is_empty()
    }

    pub fn undo(&mut self) {
        if self.history.open.is_none()
            && let Some(mut step) = self.history.past.pop_back()
        {
            self.take(&mut step);
            self.history.future.push(step);
        }
    }

    pub fn redo(&mut self) {
        if self.history.open.is_none()
            && let Some(mut step) = self.history.future.pop()
        {
            self.take(&mut step);
            self.history.past.push_back(step);
        }
    }

    fn take(&mut self, step: &mut Step) {
        let mut wanted = std::mem::replace(&mut step.other, self.preset.clone());
        if step.loaded {
            self.browsed = None;
            self.host.load(&wanted);
        } else {
            if step.revised {
                // Saving under another name is no step, and is not undone.
                wanted.info = self.preset.info.clone();
                self.host.revise(&wanted);
            }
            for &param in &step.params {
                self.host.begin(param);
                self.host.set(param, wanted.get(param));
                self.host.end(param);
            }
        }
        (self.preset, self.history.last_nudge, self.edited) = (self.host.preset(), None, true);
    }
}
