//! Undo and redo. A step restores only what it changed, so it does not disturb other parameters' automation.

use super::state::Model;
use crate::host::Host;
use crate::session::Step;

/// The depth of the undo stack.
const MAX_UNDO_STEPS: usize = 200;
/// Nudges of one knob that follow each other within this many seconds are one step.
const NUDGE_PAUSE: f64 = 0.6;

impl<H: Host> Model<H> {
    /// The undo step that is being recorded, which is started if there is none. Call it before making an
    /// edit, because a new step takes a snapshot of the sound.
    pub(super) fn open_step(&mut self) -> &mut Step {
        self.needs_repaint = true;
        self.history.open.get_or_insert_with(|| Step {
            other: self.preset.clone(),
            params: Vec::new(),
            revised: false,
            loaded: false,
        })
    }

    /// Tells the history whether the preset browser is open. Each visit to it is a step of its own.
    pub fn set_browsing(&mut self, is_browsing: bool) {
        if self.history.is_browsing != is_browsing {
            self.history.is_browsing = is_browsing;
            self.history.audition = None;
        }
    }

    /// Tells the host that every open automation gesture has ended.
    pub(super) fn end_gestures(&mut self) {
        for param in self.open_gestures.drain(..) {
            self.host.end(param);
        }
    }

    /// Ends the open gestures, and pushes the open step on the undo stack if it changed anything.
    ///
    /// `now` is in seconds. A nudge is an edit made with the mouse wheel or an arrow key.
    pub fn finish_step(&mut self, now: f64, is_nudge: bool) {
        self.end_gestures();
        let Some(step) = self.history.open.take() else { return };
        if step.other == self.preset {
            return;
        }
        let is_nudge = is_nudge && !step.loaded;
        let continues_audition = self.continues_audition(&step);
        let joins_last_step = continues_audition || (is_nudge && self.continues_nudge(&step, now));

        let history = &mut self.history;
        history.last_nudge = is_nudge.then_some(now);
        history.audition = (step.loaded || continues_audition).then(|| self.preset.clone());
        if !joins_last_step {
            history.past.push_back(step);
            if history.past.len() > MAX_UNDO_STEPS {
                history.past.pop_front();
            }
        }
        history.future.clear();
        self.needs_repaint = true;
    }

    /// Whether a step continues a run of auditioning presets. The run is merged into one step, because
    /// otherwise auditioning enough presets would push an unsaved sound out of the history.
    ///
    /// In the browser that is everything after the first load. Outside it, it is a load that replaces a
    /// preset which was itself just loaded and not changed, so that nothing is lost by skipping it.
    fn continues_audition(&self, step: &Step) -> bool {
        let Some(audition) = &self.history.audition else { return false };
        self.history.is_browsing || (step.loaded && step.other == *audition)
    }

    /// Whether a nudge follows soon after another on the same control.
    fn continues_nudge(&self, step: &Step, now: f64) -> bool {
        let is_soon = self.history.last_nudge.is_some_and(|then| now - then < NUDGE_PAUSE);
        let is_same_control = |last: &Step| last.params == step.params && last.revised == step.revised;
        is_soon && self.history.past.back().is_some_and(is_same_control)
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
            self.apply(&mut step);
            self.history.future.push(step);
        }
    }

    pub fn redo(&mut self) {
        if self.history.open.is_none()
            && let Some(mut step) = self.history.future.pop()
        {
            self.apply(&mut step);
            self.history.past.push_back(step);
        }
    }

    /// Restores what a step changed, and stores the current sound in it so that it can be reversed.
    fn apply(&mut self, step: &mut Step) {
        let mut wanted = std::mem::replace(&mut step.other, self.preset.clone());
        if step.loaded {
            self.browsed = None;
            self.host.load(&wanted);
        } else {
            if step.revised {
                // Saving under another name is not a step, so the name is not restored.
                wanted.info = self.preset.info.clone();
                self.host.revise(&wanted);
            }
            for &param in &step.params {
                self.host.begin(param);
                self.host.set(param, wanted.get(param));
                self.host.end(param);
            }
        }
        self.preset = self.host.preset();
        self.history.last_nudge = None;
        self.history.audition = None;
        self.needs_repaint = true;
    }
}
