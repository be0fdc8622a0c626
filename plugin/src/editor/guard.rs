//! Keeps a panic in the editor from reaching the host. The sound is stored elsewhere, so a new editor
//! can take over.

use egui::{CentralPanel, Context, FullOutput, RawInput, Ui};

use crate::guard::{contained, guarded};

/// An editor that panics again within this many frames is not restarted, because it would keep failing.
const TRIAL_FRAMES: u32 = 8;

/// An editor, and the egui context that it draws in. Both are replaced after a panic.
pub struct Guard<E> {
    pub context: Context,
    editor: Option<E>,
    last_failure: Option<Failure>,
}

struct Failure {
    cause: String,
    frames_since: u32,
    /// Whether the window shows only a message from now on.
    is_final: bool,
}

impl Failure {
    fn message(&self) -> String {
        let advice = if self.is_final {
            "The sound is unharmed. Close this window and open it to try again."
        } else {
            "It has started again, and the sound is unharmed."
        };
        format!("The editor failed ({}). {advice}", self.cause)
    }
}

impl<E> Guard<E> {
    pub fn new() -> Self {
        let context = Context::default();
        wavedock_gui::install_theme(&context);
        Self { context, editor: None, last_failure: None }
    }

    /// Runs one frame. `open` makes an editor when there is none, and is given any message for the user.
    ///
    /// After a panic this returns `Ok(None)`: there is nothing to paint, and another frame should follow.
    /// It returns an error only if even the final message cannot be drawn.
    pub fn frame(
        &mut self,
        input: RawInput,
        mut open: impl FnMut(Option<String>) -> E,
        mut show: impl FnMut(&mut E, &mut Ui),
    ) -> Result<Option<FullOutput>, String> {
        let draw = |ui: &mut Ui| match &self.last_failure {
            Some(failure) if failure.is_final => {
                CentralPanel::default()
                    .show(ui, |ui| ui.centered_and_justified(|ui| ui.label(failure.message())));
            }
            failure => {
                show(self.editor.get_or_insert_with(|| open(failure.as_ref().map(Failure::message))), ui)
            }
        };
        match contained(|| self.context.run_ui(input, draw)) {
            Ok(output) => {
                if let Some(failure) = &mut self.last_failure {
                    failure.frames_since = failure.frames_since.saturating_add(1);
                }
                Ok(Some(output))
            }
            Err(cause) if self.last_failure.as_ref().is_some_and(|last| last.is_final) => Err(cause),
            Err(cause) => {
                let is_final =
                    self.last_failure.as_ref().is_some_and(|last| last.frames_since < TRIAL_FRAMES);
                // Dropping the old editor ends its gestures and releases its notes.
                *self = Self::new();
                self.last_failure = Some(Failure { cause, frames_since: 0, is_final });
                Ok(None)
            }
        }
    }
}

impl<E> Drop for Guard<E> {
    fn drop(&mut self) {
        guarded(|| drop(self.editor.take()));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Holds the message that it was opened with, and panics once more when it is dropped.
    struct FailingEditor(Option<String>);

    impl Drop for FailingEditor {
        fn drop(&mut self) {
            panic!("again");
        }
    }

    /// The text in a frame, or `None` if the frame could not be drawn.
    fn frame(guard: &mut Guard<FailingEditor>, fails: bool) -> Option<String> {
        let show = |editor: &mut FailingEditor, ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.label(editor.0.clone().unwrap_or("all is well".into()));
                ui.data_mut(|_| assert!(!fails, "a slip"));
            });
        };
        let mut output = guard.frame(RawInput::default(), FailingEditor, show).unwrap()?;
        output.textures_delta.clear();
        output.shapes.iter().find_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => Some(text.galley.text().to_owned()),
            _ => None,
        })
    }

    #[test]
    fn after_a_panic_a_new_editor_says_why() {
        let mut guard = Guard::new();
        assert_eq!(frame(&mut guard, false).unwrap(), "all is well");
        for _ in 0..2 {
            assert_eq!(frame(&mut guard, true), None);
            for _ in 0..TRIAL_FRAMES {
                let text = frame(&mut guard, false).unwrap();
                assert!(text.contains("a slip") && text.contains("started again"), "{text}");
            }
        }
    }

    #[test]
    fn an_editor_that_keeps_failing_gives_way_to_a_message() {
        let mut guard = Guard::new();
        assert_eq!([frame(&mut guard, true), frame(&mut guard, true)], [None, None]);
        assert!(frame(&mut guard, true).unwrap().contains("Close this window"));
    }
}
