//! The pages, and the layout of those that are only cards.

use egui::{Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::param::{ChannelKey, Key, Kind, Source};

use super::View;
use super::app::AppView;
use super::card::{Picture, SPACING, card, region, title};
use super::controls::Controls;
use super::dialogs::Dialog;
use crate::Host;
use crate::model::files::Import;
use crate::model::names::unit_name;
use crate::theme::{self, GAP, ROW};
use crate::widgets::buttons::{CROSS, icon_button};
use crate::widgets::knob::CELL;

/// The height of a card with one row of knobs.
const ONE_ROW: f32 = 8.0 + ROW + SPACING.y + CELL.y + theme::CARD_FOOT;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Page {
    #[default]
    Sound,
    Pipes,
    Effects,
    Docks,
    Global,
}

impl Page {
    pub const ALL: [(Self, &str); 5] = [
        (Self::Sound, "Sound"),
        (Self::Pipes, "Pipes"),
        (Self::Effects, "Effects"),
        (Self::Docks, "Docks"),
        (Self::Global, "Global"),
    ];
}

/// The two sides of a gap at `x`.
pub fn columns(area: Rect, x: f32) -> [Rect; 2] {
    [area.with_max_x(x.round() - GAP / 2.0), area.with_min_x(x.round() + GAP / 2.0)]
}

/// The two sides of a gap at `y`.
pub fn bands(area: Rect, y: f32) -> [Rect; 2] {
    [area.with_max_y(y.round() - GAP / 2.0), area.with_min_y(y.round() + GAP / 2.0)]
}

pub fn scrolled(ui: &mut Ui, name: &str, rect: Rect, contents: impl FnOnce(&mut Ui)) {
    ScrollArea::vertical().auto_shrink(false).show(&mut region(ui, name, rect), contents);
}

impl View {
    pub(super) fn page<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        match self.page {
            Page::Sound => controls.sound(ui, &mut self.modulators),
            Page::Pipes => controls.pipes(ui, &mut self.shows_matrix),
            Page::Effects => controls.rack(ui),
            Page::Docks => controls.mods(ui, &mut self.mapped_mod),
            Page::Global => controls.global(ui, &mut self.app),
        }
    }
}

impl<H: Host> Controls<'_, H> {
    fn sound(&mut self, ui: &mut Ui, shown: &mut [usize; 2]) {
        let area = ui.max_rect();
        let [top, bottom] = bands(area, area.bottom() - (0.345 * area.height()).clamp(194.0, 320.0));
        let middle = area.left() + 0.6 * area.width();
        let ([left, right], [envelope, lfo]) = (columns(top, middle), columns(bottom, middle));
        self.stack(ui, left, &[Kind::Osc]);
        self.stack(ui, right, &[Kind::Filter, Kind::Shaper]);
        self.modulator(&mut region(ui, "envelope", envelope), Kind::Env, &mut shown[0]);
        self.modulator(&mut region(ui, "lfo", lfo), Kind::Lfo, &mut shown[1]);
    }

    /// The units in use, over buttons that add more. One alone has a large picture.
    fn stack(&mut self, ui: &mut Ui, area: Rect, kinds: &[Kind]) {
        let has_spare = kinds.iter().any(|&kind| self.model.spare_unit(kind).is_some());
        let [list, buttons] =
            bands(area, area.bottom() + GAP / 2.0 - if has_spare { ROW + GAP } else { 0.0 });
        let units = self.model.units_in_use(kinds);
        scrolled(ui, kinds[0].id(), list, |ui| {
            // A shaper beside other units takes one row of knobs, and they share the rest.
            let shapers = units.iter().filter(|unit| unit.kind() == Kind::Shaper && units.len() > 1).count();
            let rest = list.height() + GAP - shapers as f32 * (ONE_ROW + GAP);
            let share = (rest / (units.len() - shapers).max(1) as f32 - GAP).floor();
            for &unit in &units {
                let picture = match unit.kind() {
                    Kind::Osc if units.len() > 1 => Picture::Beside((0.34 * list.width()).round()),
                    Kind::Shaper if units.len() > 1 => Picture::Beside((0.3 * list.width()).round()),
                    _ => Picture::Above { until: ui.cursor().top() + share },
                };
                self.titled_card(ui, unit, picture);
            }
            if units.is_empty() && kinds[0] == Kind::Filter {
                self.output(ui, list.bottom(), "No filter is on.");
            }
        });
        self.add_buttons(&mut region(ui, kinds[0].title(), buttons), kinds);
    }

    /// Fills the room down to `bottom` with the spectrum, if there is enough.
    pub fn output(&self, ui: &mut Ui, bottom: f32, remark: &str) {
        if bottom - ui.cursor().top() < 96.0 {
            return;
        }
        card(ui, |ui| {
            ui.horizontal(|ui| {
                title(ui, "Output", Kind::Master);
                ui.weak(remark);
            });
            let (_, room) =
                ui.allocate_space(vec2(ui.available_width(), bottom - ui.cursor().top() - theme::CARD_FOOT));
            self.spectrum(ui, room.with_max_y(bottom - 10.0));
        });
    }

    /// One envelope or LFO, under tabs for all. Each tab is a handle.
    fn modulator(&mut self, ui: &mut Ui, kind: Kind, shown: &mut usize) {
        let (area, Some(unit)) = (ui.max_rect(), kind.unit(*shown)) else { return };
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let picture = Picture::Above { until: ui.cursor().top() + area.height() };
            card(ui, |ui| {
                self.unit(ui, unit, picture, |controls, ui| {
                    title(ui, kind.title(), kind);
                    if let Some(index) = controls.tabs(ui, kind, Some(*shown)) {
                        *shown = index;
                        ui.request_repaint();
                    }
                });
            });
        });
    }

    /// A handle for each envelope or LFO. Gives the one that was clicked.
    pub fn tabs(&mut self, ui: &mut Ui, kind: Kind, shown: Option<usize>) -> Option<usize> {
        let (_, row) = ui.allocate_space(vec2(21.0 * kind.count() as f32 - 2.0, ROW));
        let clicked = kind.units().filter(|unit| {
            let index = unit.index();
            let source = if kind == Kind::Env { Source::Env(index as u8) } else { Source::Lfo(index as u8) };
            let rect = Rect::from_min_size(row.min + vec2(21.0 * index as f32, 0.0), vec2(19.0, ROW));
            self.chip(ui, rect, source, [&(index + 1).to_string(), &unit_name(*unit)], shown == Some(index))
                .clicked()
        });
        clicked.fold(None, |_, unit| Some(unit.index()))
    }

    fn global(&mut self, ui: &mut Ui, app: &mut AppView) {
        let height = ui.max_rect().height();
        scrolled(ui, "global", ui.max_rect(), |ui| {
            let bottom = ui.cursor().top() + height;
            app.devices(ui, self.model);
            Kind::Voice.units().for_each(|unit| self.titled_card(ui, unit, Picture::None));
            card(ui, |ui| self.tuning(ui));
            card(ui, |ui| {
                ui.horizontal(|ui| title(ui, "Velocity curve by MIDI channel", Kind::Channel));
                let knob = |channel| (ChannelKey::VelocityCurve.of(channel), format!("{}", channel + 1));
                self.knobs(ui, (0..Kind::Channel.count()).map(knob).collect());
            });
            Kind::Master.units().for_each(|unit| self.titled_card(ui, unit, Picture::None));
            self.output(ui, bottom, "");
        });
    }

    fn tuning(&mut self, ui: &mut Ui) {
        let tuning = self.model.preset().tuning().clone();
        ui.horizontal(|ui| {
            title(ui, "Tuning", Kind::Voice);
            let mut reference = tuning.reference();
            let field =
                egui::DragValue::new(&mut reference).speed(0.1).max_decimals(2).prefix("A = ").suffix(" Hz");
            if ui.add(field.update_while_editing(false)).accessible_name("Reference pitch").changed() {
                self.model.try_revise(|preset| preset.tuning_mut().set_reference(reference));
            }
            for (import, thing, name) in [
                (Import::Scale, "Scale", tuning.scale.as_ref().map(|scale| scale.name())),
                (Import::Keymap, "Keymap", tuning.keymap.as_ref().map(|keymap| keymap.name())),
            ] {
                let button =
                    ui.button(format!("{thing}: {}", name.unwrap_or("standard"))).accessible_name(thing);
                self.explain(&button, "Opens a Scala file.");
                if button.clicked() {
                    self.opened = Some(Dialog::files(import));
                }
                if name.is_some() && icon_button(ui, CROSS, &format!("Remove {thing}")).clicked() {
                    self.model.clear(import);
                }
            }
        });
        ui.add_space(theme::CARD_FOOT);
    }
}
