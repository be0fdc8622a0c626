//! The window's layout: a header, the macros and sources, one page, and the keyboard.

mod app;
mod browser;
mod card;
mod controls;
mod dialogs;
mod docks;
mod dropping;
mod footer;
mod global;
mod handles;
mod header;
mod layout;
mod pictures;
mod pipes;
mod rack;
mod rail;
mod sound;

use egui::{CentralPanel, Frame, Key, Margin, Modifiers, Panel, Ui};
use wavedock_dsp::param::Source;

use crate::Host;
use crate::model::Model;
use crate::theme::{self, GAP};
use crate::widgets::keys;
use crate::widgets::knob::CELL;
use crate::widgets::meter::Meter;
use crate::widgets::turn::note_scrolling;
use controls::Controls;
use dialogs::Dialog;
pub use pictures::Pictures;

/// Two knobs in a card, and the margin before it.
const RAIL: f32 = 2.0 * CELL.x + 20.0 + GAP;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
enum Page {
    #[default]
    Sound,
    Pipes,
    Effects,
    Docks,
    Global,
}

impl Page {
    const ALL: [(Self, &str); 5] = [
        (Self::Sound, "Sound"),
        (Self::Pipes, "Pipes"),
        (Self::Effects, "Effects"),
        (Self::Docks, "Docks"),
        (Self::Global, "Global"),
    ];
}

/// What only the screen remembers.
#[derive(Default)]
pub struct View {
    page: Page,
    /// The envelope and the LFO that are shown.
    modulators: [usize; 2],
    shows_matrix: bool,
    mapped_mod: usize,
    lit: Option<Source>,
    meter: Meter,
    wheels: footer::Wheels,
    app: app::AppView,
    browser: browser::Browser,
    dialog: Option<Dialog>,
    pub dropped: Option<std::path::PathBuf>,
}

impl View {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, pictures: &mut Pictures) {
        let seconds = ui.input(|input| input.stable_dt);
        pictures.analyser.listen(&model.activity.samples, model.sample_rate(), seconds);
        // Before any control takes the events.
        let is_nudge = keys::is_nudging(ui);
        shortcuts(ui, model);
        if model.host.app().is_some() {
            self.app.play_keys(ui, model);
        }
        model.set_browsing(self.browser.is_open);
        let mut controls = Controls::new(model, pictures, self.lit);
        self.offer_file(ui, &mut controls);
        self.panels(ui, &mut controls);
        controls.catch_the_rest();
        if std::mem::replace(&mut self.lit, controls.pointed_source) != self.lit {
            ui.request_repaint();
        }

        note_scrolling(ui);
        // A gesture lasts while the pointer is down, even if its control has vanished.
        if !ui.input(|input| input.pointer.any_down()) {
            model.settle(ui.input(|input| input.time), is_nudge);
        }
        if model.take_edited() {
            ui.request_repaint();
        }
    }

    fn page<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        match self.page {
            Page::Sound => controls.sound(ui, &mut self.modulators),
            Page::Pipes => controls.pipes(ui, &mut self.shows_matrix),
            Page::Effects => controls.rack(ui),
            Page::Docks => controls.docks(ui, &mut self.mapped_mod),
            Page::Global => controls.global(ui, &mut self.app),
        }
    }

    fn panels<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        let bar = Frame::new().fill(theme::BAR).inner_margin(Margin::symmetric(12, 0));
        let fixed = |panel: Panel, size, frame| {
            panel.exact_size(size).resizable(false).show_separator_line(false).frame(frame)
        };
        fixed(Panel::top("header"), 46.0, bar).show(ui, |ui| self.header(ui, controls));
        header::problem(ui, controls.model);
        // The status line is laid out before the page, and written after it.
        let mut status =
            fixed(Panel::bottom("status"), 28.0, bar).show(ui, |ui| layout::inside(ui, ui.max_rect())).inner;
        let keys = bar.inner_margin(Margin { left: 8, right: 7, top: 6, bottom: 0 });
        fixed(Panel::bottom("keyboard"), 52.0, keys).show(ui, |ui| self.wheels.with_keys(ui, controls));

        let ground = Frame::new().fill(theme::GROUND).inner_margin(GAP);
        let rail = ground.inner_margin(Margin { right: 0, ..ground.inner_margin });
        fixed(Panel::left("macros"), RAIL, rail).show(ui, |ui| controls.rail(ui));
        CentralPanel::default().frame(ground).show(ui, |ui| {
            ui.spacing_mut().item_spacing = egui::Vec2::splat(GAP);
            if self.browser.is_open {
                ui.push_id("browser", |ui| self.browser.show(ui, controls, self.dialog.is_none()));
            } else {
                ui.push_id(self.page, |ui| self.page(ui, controls));
            }
        });

        self.dialog.take_if(|dialog| dialog.show(ui, controls));
        if let Some(dialog) = controls.opened.take() {
            self.dialog = Some(dialog);
            ui.request_repaint();
        }
        controls.paint_carried(ui);
        controls.paint_readout(ui);
        footer::status(&mut status, controls);
    }
}

fn shortcuts<H: Host>(ui: &Ui, model: &mut Model<H>) {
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
