//! Files that are dragged onto the window. Audio is dropped on an oscillator, and other files anywhere.

use egui::{Align2, Rect, Stroke, StrokeKind, Ui};
use wavedock_dsp::param::Unit;

use crate::host::Host;
use crate::model::Model;
use crate::model::files::Import;
use crate::theme;
use crate::view::common::context::{DraggedFile, FrameContext};
use crate::widgets::text::fitted_text;

/// What a file is imported as, if it is of a kind that can be dropped anywhere.
fn global_import(file: &DraggedFile) -> Option<Import> {
    [Import::Preset, Import::Scale, Import::Keymap].into_iter().find(|import| import.accepts(&file.path))
}

/// Whether a file that needs an oscillator is over the window. Any unknown kind of file is taken for audio.
pub fn is_dragging_audio<H: Host>(cx: &FrameContext<H>) -> bool {
    cx.file.as_ref().is_some_and(|file| global_import(file).is_none())
}

/// While audio is over the window, covers an oscillator's card with two drop zones: wavetable and sample.
pub fn oscillator_drop_zones<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, osc: Unit, card: Rect) {
    if !is_dragging_audio(cx) {
        return;
    }
    ui.painter().rect_filled(card, 2 * theme::ROUNDING, theme::BAR.gamma_multiply(0.88));
    let (left, right) = card.split_left_right_at_fraction(0.5);
    for (half, import) in [(left, Import::Table(osc)), (right, Import::Sample(osc))] {
        let is_over = ui.rect_contains_pointer(half);
        let color = if is_over { theme::ACCENT } else { theme::MUTED };
        let fill = color.gamma_multiply(if is_over { 0.16 } else { 0.03 });
        ui.painter().rect(half.shrink(6.0), 6, fill, Stroke::new(1.0, color), StrokeKind::Inside);
        let text = format!("Play it as a {}", import.noun());
        fitted_text(ui, half, Align2::CENTER_CENTER, &text, theme::TITLE, color);
        if is_over && let Some(file) = cx.file.take_if(|file| file.is_dropped) {
            open(cx.model, import, &file);
        }
    }
}

/// Opens a dropped file that no oscillator or dialog has taken. Call it after they have all been shown.
pub fn open_unclaimed_file<H: Host>(cx: &mut FrameContext<H>) {
    let Some(file) = cx.file.take_if(|file| file.is_dropped) else { return };
    match global_import(&file) {
        Some(import) => open(cx.model, import, &file),
        None => cx.model.report_problem(
            "Drop audio or a wavetable on an oscillator, and a preset or a Scala file anywhere.",
        ),
    }
}

fn open<H: Host>(model: &mut Model<H>, import: Import, file: &DraggedFile) {
    match model.import(import, &file.path, None) {
        Ok(()) => model.problem = None,
        Err(error) => model.report_problem(format!("The {} was not loaded: {error}", import.noun())),
    }
}
