//! Files that are dragged onto the window.

use std::path::PathBuf;

use egui::{Align2, Rect, Stroke, StrokeKind, Ui};
use wavedock_dsp::param::Unit;

use super::controls::Controls;
use super::{Page, View};
use crate::model::files::Import;
use crate::widgets::fitted_text;
use crate::{Host, theme};

/// What can be dropped anywhere. Audio needs an oscillator.
const ANYWHERE: [Import; 3] = [Import::Preset, Import::Scale, Import::Keymap];

pub struct Offered {
    pub path: PathBuf,
    /// It has been let go.
    pub is_dropped: bool,
}

impl Offered {
    fn import(&self) -> Option<Import> {
        ANYWHERE.into_iter().find(|import| import.suits(&self.path))
    }
}

impl View {
    /// Offers the frame's controls the file that is over the window, and turns to the oscillators for audio.
    pub(super) fn offer_file<H: Host>(&mut self, ui: &Ui, controls: &mut Controls<H>) {
        let hovered = || ui.input(|input| input.raw.hovered_files.last()?.path.clone());
        let dropped = self.dropped.take().map(|path| Offered { path, is_dropped: true });
        controls.file = dropped.or_else(|| hovered().map(|path| Offered { path, is_dropped: false }));
        if controls.file.as_ref().is_some_and(|file| file.import().is_none()) && self.dialog.is_none() {
            (self.page, self.browser.is_open) = (Page::Sound, false);
        }
    }
}

impl<H: Host> Controls<'_, H> {
    /// While audio is over the window, an oscillator's card has a half for each way to play it.
    pub fn catch_audio(&mut self, ui: &Ui, osc: Unit, card: Rect) {
        if self.file.as_ref().is_none_or(|file| file.import().is_some()) {
            return;
        }
        ui.painter().rect_filled(card, 2 * theme::ROUNDING, theme::BAR.gamma_multiply(0.88));
        let (left, right) = card.split_left_right_at_fraction(0.5);
        for (half, import) in [(left, Import::Table(osc)), (right, Import::Sample(osc))] {
            let is_over = ui.rect_contains_pointer(half);
            let color = if is_over { theme::ACCENT } else { theme::MUTED };
            let fill = color.gamma_multiply(if is_over { 0.16 } else { 0.03 });
            ui.painter().rect(half.shrink(6.0), 6, fill, Stroke::new(1.0, color), StrokeKind::Inside);
            fitted_text(
                ui,
                half,
                Align2::CENTER_CENTER,
                &format!("Play it as a {}", import.noun()),
                theme::TITLE,
                color,
            );
            if let Some(file) = self.file.take_if(|file| file.is_dropped && is_over) {
                self.open_dropped(import, &file);
            }
        }
    }

    /// Deals with a dropped file that nothing else has taken.
    pub fn catch_the_rest(&mut self) {
        let Some(file) = self.file.take_if(|file| file.is_dropped) else { return };
        match file.import() {
            Some(import) => self.open_dropped(import, &file),
            None => self.model.complain(
                "Drop audio or a wavetable on an oscillator, and a preset or a Scala file anywhere.",
            ),
        }
    }

    fn open_dropped(&mut self, import: Import, file: &Offered) {
        match self.model.import(import, &file.path, None) {
            Ok(()) => self.model.problem = None,
            Err(error) => self.model.complain(format!("The {} was not loaded: {error}", import.noun())),
        }
    }
}
