//! The top layer of the view: the window's panels, and the order in which a frame is drawn.
//!
//! The header is at the top, the keyboard and the status line are at the bottom, and the sidebar is on the
//! left. The current page fills the rest.

mod banner;
mod computer_keys;
mod header;
mod navigation;
mod performance;
mod sidebar;
mod status;
mod zoom;

use std::path::PathBuf;

use egui::{CentralPanel, Frame, Key, Margin, Modifiers, Panel, Ui};
use wavedock_dsp::param::Source;

use crate::host::Host;
use crate::model::Model;
use crate::theme::{self, GAP};
use crate::view::common::cache::PictureCache;
use crate::view::common::context::{DraggedFile, FrameContext};
use crate::view::common::layout::row_in;
use crate::view::controls::file_drop::{is_dragging_audio, open_unclaimed_file};
use crate::view::controls::handles::paint_dragged_source;
use crate::view::controls::slots::paint_slot_tooltip;
use crate::view::dialogs::Dialog;
use crate::widgets::drag::record_scrolling;
use crate::widgets::keys;
use crate::widgets::meter::Meter;
use computer_keys::ComputerKeys;
use navigation::{Navigation, Page};
use performance::PerformanceBar;

/// The view's own state, such as which page is open. None of it is part of the sound, or is saved.
#[derive(Default)]
pub struct Window {
    navigation: Navigation,
    dialog: Option<Dialog>,
    meter: Meter,
    performance: PerformanceBar,
    computer_keys: ComputerKeys,
    /// The source that was active in the last frame, whose targets are highlighted in this one.
    highlighted_source: Option<Source>,
    /// A file that was dropped since the last frame.
    pub dropped_file: Option<PathBuf>,
}

impl Window {
    /// Draws one frame, and applies the user's input to the model.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, cache: &mut PictureCache) {
        let elapsed = ui.input(|input| input.stable_dt);
        cache.analyser.update(&model.activity.samples, model.sample_rate(), elapsed);
        // This must be read before any control consumes the events.
        let is_nudge = keys::is_nudging(ui);
        undo_shortcuts(ui, model);
        if model.host.app().is_some() {
            self.computer_keys.play(ui, model);
        }
        model.set_browsing(self.navigation.browser.is_open);

        let mut cx = FrameContext::new(model, cache, self.highlighted_source);
        cx.file = self.take_dragged_file(ui);
        // Audio can be dropped only on an oscillator or in the file dialog, so bring the oscillators into
        // view.
        if is_dragging_audio(&cx) && self.dialog.is_none() {
            self.navigation.go_to(Page::Sound);
        }
        let mut status_line = self.show_panels(ui, &mut cx);
        self.show_overlays(ui, &mut cx);
        status::show(&mut status_line, &mut cx);
        open_unclaimed_file(&mut cx);
        if self.highlighted_source != cx.active_source {
            self.highlighted_source = cx.active_source;
            ui.request_repaint();
        }

        record_scrolling(ui);
        // A gesture lasts as long as a button is down, even if its control has disappeared meanwhile.
        if !ui.input(|input| input.pointer.any_down()) {
            model.finish_step(ui.input(|input| input.time), is_nudge);
        }
        if model.take_needs_repaint() {
            ui.request_repaint();
        }
    }

    /// The file that was just dropped, or else the one that is being dragged over the window.
    fn take_dragged_file(&mut self, ui: &Ui) -> Option<DraggedFile> {
        if let Some(path) = self.dropped_file.take() {
            return Some(DraggedFile { path, is_dropped: true });
        }
        let path = ui.input(|input| input.raw.hovered_files.last()?.path.clone())?;
        Some(DraggedFile { path, is_dropped: false })
    }

    /// Shows every panel but the status line, and returns the empty `Ui` for that. It is filled in last,
    /// because it describes whichever control turns out to be active.
    fn show_panels<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) -> Ui {
        let bar = Frame::new().fill(theme::BAR).inner_margin(Margin::symmetric(12, 0));
        let fixed = |panel: Panel, size, frame| {
            panel.exact_size(size).resizable(false).show_separator_line(false).frame(frame)
        };
        fixed(Panel::top("header"), 46.0, bar)
            .show(ui, |ui| header::show(ui, cx, &mut self.navigation, &mut self.meter));
        banner::show(ui, cx.model);
        let status_line =
            fixed(Panel::bottom("status"), 28.0, bar).show(ui, |ui| row_in(ui, ui.max_rect())).inner;
        let keyboard = bar.inner_margin(Margin { left: 8, right: 7, top: 6, bottom: 0 });
        fixed(Panel::bottom("keyboard"), 52.0, keyboard).show(ui, |ui| self.performance.show(ui, cx));

        let page = Frame::new().fill(theme::BACKGROUND).inner_margin(GAP);
        let side = page.inner_margin(Margin { right: 0, ..page.inner_margin });
        fixed(Panel::left("macros"), sidebar::WIDTH, side).show(ui, |ui| sidebar::show(ui, cx));
        CentralPanel::default().frame(page).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
            self.navigation.show_current(ui, cx, self.dialog.is_none());
        });
        status_line
    }

    /// Shows what lies above the panels: the open dialog, a dragged source, and a mod slot's tooltip.
    fn show_overlays<H: Host>(&mut self, ui: &Ui, cx: &mut FrameContext<H>) {
        if let Some(dialog) = &mut self.dialog {
            let is_done = dialog.show(ui, cx);
            if is_done {
                self.dialog = None;
            }
        }
        if let Some(request) = cx.dialog_request.take() {
            self.dialog = Some(Dialog::open(request, cx.model));
            ui.request_repaint();
        }
        paint_dragged_source(ui, cx);
        if let Some(tooltip) = cx.slot_tooltip.take() {
            paint_slot_tooltip(ui, tooltip);
        }
    }
}

/// Handles the undo and redo keys, unless a text field has the focus and needs them itself.
fn undo_shortcuts<H: Host>(ui: &Ui, model: &mut Model<H>) {
    let pressed = |modifiers, key| ui.input_mut(|input| input.consume_key(modifiers, key));
    if ui.ctx().text_edit_focused() {
        return;
    }
    if pressed(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z) || pressed(Modifiers::COMMAND, Key::Y) {
        model.redo();
    } else if pressed(Modifiers::COMMAND, Key::Z) {
        model.undo();
    }
}
