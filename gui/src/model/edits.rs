//! The basic edits: setting a parameter, and revising anything else in the sound.
//!
//! Each one is recorded for undo and passed on to the host.

use wavedock_dsp::Param;
use wavedock_dsp::param::Measure;
use wavedock_presets::{Preset, value};

use super::names::full_name;
use super::state::Model;
use crate::host::Host;

/// Rounds to a whole number. Adding zero turns -0 into 0, which would otherwise be displayed with its sign.
pub(super) fn round_to_whole(value: f32) -> f32 {
    value.round() + 0.0
}

impl<H: Host> Model<H> {
    /// Sets a parameter in a complete gesture, unless it already has that value.
    pub fn set(&mut self, param: Param, value: f32) {
        if self.get(param) != value {
            self.set_in_gesture(param, value);
            self.end_gestures();
        }
    }

    /// Sets a parameter from typed text. `shown` is the text that it replaced, and supplies the unit if the
    /// user typed a bare number.
    pub fn set_from_text(&mut self, param: Param, text: &str, shown: &str) {
        self.needs_repaint = true;
        match value::parse_as_shown(param, text, shown) {
            Ok(value) => {
                self.problem = None;
                self.set(param, value);
            }
            Err(error) => self.problem = Some(format!("{}: {error}", full_name(param))),
        }
    }

    /// Begins a parameter's automation gesture, unless it is already open.
    pub fn begin_gesture(&mut self, param: Param) {
        if !self.open_gestures.contains(&param) {
            self.open_gestures.push(param);
            self.host.begin(param);
        }
    }

    /// Drags a parameter to a normalized value, from 0 to 1. Pitches snap to semitones unless `fine` is set.
    pub fn drag_to(&mut self, param: Param, normalized: f32, fine: bool) {
        let value = param.spec().denormalize(normalized);
        let snaps = param.spec().measure == Measure::Semitones && !fine;
        self.set_in_gesture(param, if snaps { round_to_whole(value) } else { value });
    }

    /// Sets a parameter, and leaves its gesture open until the pointer is released.
    pub fn set_in_gesture(&mut self, param: Param, value: f32) {
        let changed_params = &mut self.open_step().params;
        if !changed_params.contains(&param) {
            changed_params.push(param);
        }
        self.begin_gesture(param);
        self.preset.set_value(param, value);
        self.host.set(param, self.preset.get(param));
    }

    /// Edits a part of the sound that is not a parameter, such as a table or a macro's name.
    pub(super) fn revise(&mut self, edit: impl FnOnce(&mut Preset)) {
        self.open_step().revised = true;
        edit(&mut self.preset);
        self.host.revise(&self.preset);
    }

    /// Like `revise`, for an edit that can fail and then changes nothing. The user is shown the error.
    pub fn try_revise(&mut self, edit: impl FnOnce(&mut Preset) -> wavedock_presets::Result<()>) {
        let mut result = Ok(());
        self.revise(|preset| result = edit(preset));
        self.problem = result.err().map(|error| error.to_string());
    }
}
