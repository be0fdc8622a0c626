//! Keeps a panic in the editor from the host. The sound lives elsewhere, so a new editor can take over.

use egui::{CentralPanel, Context, FullOutput, RawInput, Ui};

use crate::guard::{contained, guarded};

/// An editor that fails within this many frames of the last failure will only go on failing.
const TRIAL: u32 = 8;

/// An editor, and the egui context that it draws in. Neither is trusted after a panic.
pub struct Guard<E> {
    pub context: Context,
    editor: Option<E>,
    /// What went wrong last, and how many frames have been drawn since.
    failure: Option<(String, u32)>,
    has_given_up: bool,
}

impl<E> Guard<E> {
    pub fn new(zoom: f32) -> Self {
        let context = Context::default();
        context.set_zoom_factor(zoom);
        wavedock_gui::install_theme(&context);
        Self { context, editor: None, failure: None, has_given_up: false }
    }

    /// One frame. `open` makes an editor when there is none, and is given what to tell the user.
    /// After a panic there is nothing to paint, and another frame should follow.
    pub fn frame(
        &mut self,
        input: RawInput,
        mut open: impl FnMut(Option<String>) -> E,
        mut show: impl FnMut(&mut E, &mut Ui),
    ) -> Result<Option<FullOutput>, String> {
        let (cause, zoom) = (self.failure.as_ref().map(|(cause, _)| cause), self.context.zoom_factor());
        let words = |advice| cause.map(|cause| format!("The editor failed ({cause}). {advice}"));
        let draw = |ui: &mut Ui| {
            if self.has_given_up {
                let text = words("The sound is unharmed. Close this window and open it to try again.");
                CentralPanel::default()
                    .show(ui, |ui| ui.centered_and_justified(|ui| text.map(|text| ui.label(text))));
            } else {
                let advice =
                    "It has started again: the sound is unharmed, but earlier steps cannot be undone.";
                show(self.editor.get_or_insert_with(|| open(words(advice))), ui);
            }
        };
        match contained(|| self.context.run_ui(input, draw)) {
            Ok(output) => {
                self.failure.iter_mut().for_each(|(_, frames)| *frames = frames.saturating_add(1));
                Ok(Some(output))
            }
            Err(cause) if self.has_given_up => Err(cause),
            Err(cause) => {
                let has_given_up = self.failure.as_ref().is_some_and(|(_, frames)| *frames < TRIAL);
                // Dropping the old editor ends its gestures and lets go of its keys.
                let mut next = Self::new(zoom);
                (next.failure, next.has_given_up) = (Some((cause, 0)), has_given_up);
                *self = next;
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

    /// Holds what it was told to say, and fails once more as it is dropped.
    struct Frail(Option<String>);

    impl Drop for Frail {
        fn drop(&mut self) {
            panic!("again");
        }
    }

    /// What a frame says, or nothing if it could not be drawn.
    fn frame(guard: &mut Guard<Frail>, fails: bool) -> Option<String> {
        let show = |editor: &mut Frail, ui: &mut Ui| {
            ui.horizontal(|ui| {
                ui.label(editor.0.clone().unwrap_or("all is well".into()));
                ui.data_mut(|_| assert!(!fails, "a slip"));
            });
        };
        let mut output = guard.frame(RawInput::default(), Frail, show).unwrap()?;
        output.textures_delta.clear();
        output.shapes.iter().find_map(|clipped| match &clipped.shape {
            egui::Shape::Text(text) => Some(text.galley.text().to_owned()),
            _ => None,
        })
    }

    #[test]
    fn after_a_panic_a_new_editor_says_why_at_the_same_zoom() {
        let mut guard = Guard::new(1.5);
        assert_eq!(frame(&mut guard, false).unwrap(), "all is well");
        for _ in 0..2 {
            assert_eq!(frame(&mut guard, true), None);
            for _ in 0..TRIAL {
                let text = frame(&mut guard, false).unwrap();
                assert!(text.contains("a slip") && text.contains("started again"), "{text}");
            }
        }
        assert_eq!(guard.context.zoom_factor(), 1.5);
    }

    #[test]
    fn an_editor_that_keeps_failing_gives_way_to_a_message() {
        let mut guard = Guard::new(1.0);
        assert_eq!([frame(&mut guard, true), frame(&mut guard, true)], [None, None]);
        assert!(frame(&mut guard, true).unwrap().contains("Close this window"));
    }
}
