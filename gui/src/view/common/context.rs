//! The context that is passed to everything that is drawn in a frame.

use std::path::PathBuf;

use egui::{Color32, Rect, Response};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Source, Unit};

use super::cache::PictureCache;
use crate::host::Host;
use crate::model::Model;
use crate::model::files::Import;
use crate::widgets::focus::is_active;

/// Access to the model for one frame, and the messages that controls leave for the window to act on at the
/// end of that frame.
pub struct FrameContext<'a, H: Host> {
    pub model: &'a mut Model<H>,
    pub cache: &'a mut PictureCache,
    /// The source whose targets are highlighted. It is the previous frame's `active_source`, because a
    /// target may be drawn before the handle.
    pub highlighted_source: Option<Source>,
    /// A file that is over the window, until something takes it.
    pub file: Option<DraggedFile>,

    /// The parameter whose control is hovered, dragged or focused. The status line shows its help.
    pub active_param: Option<Param>,
    /// The source whose handle or mod slot is hovered, dragged or focused.
    pub active_source: Option<Source>,
    /// Help for the status line, from a control that is not a parameter's.
    pub hint: Option<String>,
    pub slot_tooltip: Option<SlotTooltip>,
    pub dialog_request: Option<DialogRequest>,
}

/// A request to open a dialog, in place of any that is open.
#[derive(Clone, Copy)]
pub enum DialogRequest {
    /// Save the sound under a name.
    Save,
    /// Choose a file to import.
    OpenFile(Import),
    /// Edit an oscillator's wavetable.
    Table(Unit),
    /// Edit the steps of an oscillator's sequence or of an LFO.
    Steps(Unit),
    /// Show an envelope or an LFO at a large size.
    Enlarged(Unit),
}

/// A file that is being dragged over the window, or that has just been dropped on it.
pub struct DraggedFile {
    pub path: PathBuf,
    pub is_dropped: bool,
}

/// The label under the active mod slot. It is painted last, so that it lies above everything else.
pub struct SlotTooltip {
    pub slot_rect: Rect,
    pub text: String,
    pub color: Color32,
}

impl<'a, H: Host> FrameContext<'a, H> {
    pub fn new(
        model: &'a mut Model<H>,
        cache: &'a mut PictureCache,
        highlighted_source: Option<Source>,
    ) -> Self {
        Self {
            model,
            cache,
            highlighted_source,
            file: None,
            active_param: None,
            active_source: None,
            hint: None,
            slot_tooltip: None,
            dialog_request: None,
        }
    }

    /// Shows `help` in the status line while a control is hovered, dragged or focused.
    pub fn explain(&mut self, response: &Response, help: &str) {
        if is_active(response) {
            self.hint = Some(help.to_owned());
        }
    }

    /// Asks the window to open a dialog in the next frame.
    pub fn open_dialog(&mut self, request: DialogRequest) {
        self.dialog_request = Some(request);
    }
}
