//! Modulation where it happens: handles to drag, and the slots that they leave under a knob.

use std::f32::consts::TAU;

use egui::accesskit::Role;
use egui::{
    Align2, CursorIcon, DragAndDrop, Id, LayerId, Order, Popup, Rect, Response, Sense, Stroke, StrokeKind,
    Ui, Vec2, WidgetInfo, vec2,
};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, ModKey, ModMode, Source};

use super::controls::{Controls, color_of_source};
use crate::model::docks::Docked;
use crate::widgets::buttons::text_size;
use crate::widgets::knob::Ring;
use crate::widgets::turn::{self, Turn};
use crate::widgets::{fitted_text, is_attended, keys, show_focus};
use crate::{Host, theme};

const SLOT: f32 = 12.0;

pub fn carried(ui: &Ui) -> Option<Source> {
    DragAndDrop::payload::<Source>(ui.ctx()).map(|source| *source)
}

impl<H: Host> Controls<'_, H> {
    /// Makes a control the handle of a source.
    pub fn handle(&mut self, response: &Response, source: Source) {
        response.dnd_set_drag_payload(source);
        if response.hovered() || response.has_focus() {
            self.pointed_source = Some(source);
            self.hint =
                Some(format!("Drag {} onto a knob to move that knob.", self.model.source_name(source)));
        }
        response.clone().on_hover_cursor(CursorIcon::Grab);
    }

    /// A handle that is a small label, brighter while its source moves something.
    pub fn chip(
        &mut self,
        ui: &Ui,
        rect: Rect,
        source: Source,
        [text, name]: [&str; 2],
        chosen: bool,
    ) -> Response {
        let response = ui.interact(rect, ui.scope_id().with(("handle", source)), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, chosen, name));
        let (color, is_read) = (color_of_source(source), self.model.is_read(source));
        let (fill, ink) = match (chosen, is_read || response.hovered()) {
            (true, _) => (color, theme::BAR),
            (false, true) => (theme::CARD.lerp_to_gamma(color, 0.22), color),
            (false, false) => (theme::CONTROL, theme::MUTED),
        };
        ui.painter().rect_filled(rect, theme::ROUNDING, fill);
        let font = if rect.height() < 18.0 { theme::CAPTION } else { theme::SMALL };
        let font = if text_size(ui, text, font.clone()).x > rect.width() - 4.0 { theme::TINY } else { font };
        fitted_text(ui, rect.shrink2(vec2(1.0, 0.0)), Align2::CENTER_CENTER, text, font, ink);
        show_focus(ui, &response);
        self.handle(&response, source);
        response
    }

    /// The source that is being dragged follows the pointer.
    pub fn paint_carried(&mut self, ui: &Ui) {
        let Some((source, pointer)) = carried(ui).zip(ui.ctx().pointer_latest_pos()) else { return };
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("carried")));
        let text = painter.layout_no_wrap(self.model.source_name(source), theme::SMALL, theme::BAR);
        let rect = Rect::from_min_size(pointer + vec2(14.0, 12.0), text.size());
        painter.rect_filled(rect.expand2(vec2(7.0, 3.0)), theme::ROUNDING, color_of_source(source));
        painter.galley(rect.min, text, theme::BAR);
        self.pointed_source = Some(source);
        self.hint = Some(
            "Drop it on a knob, or on a slot to side-chain. Hold it over a page's name to go there.".into(),
        );
    }

    pub fn rings(&self, param: Param) -> Vec<Ring> {
        let ring = |docked: Docked| {
            let dimmed = self.lit.is_some_and(|lit| lit != docked.source);
            let color = color_of_source(docked.source).gamma_multiply(if dimmed { 0.3 } else { 1.0 });
            Ring { reach: self.model.reach(docked), color }
        };
        let mut mods: Vec<_> = self.model.mods_on(param).filter(|docked| !docked.bypassed).collect();
        mods.sort_by_key(|docked| Some(docked.source) != self.lit);
        mods.into_iter().map(ring).collect()
    }

    /// Takes a source that is dropped on a control, and lights the control while its source is pointed at.
    pub fn target(&mut self, ui: &Ui, response: &Response, param: Param, cell: Rect) {
        let is_over = response.contains_pointer();
        if let Some(source) = carried(ui).or(self.lit) {
            let is_moved = self.model.mods_on(param).any(|docked| docked.source == source);
            let (fill, line) = match (is_moved, carried(ui).is_some()) {
                (_, true) if is_over => (0.2, 1.0),
                (true, _) => (0.12, 0.7),
                (false, true) => (0.04, 0.15),
                (false, false) => (0.0, 0.0),
            };
            let [fill, line] = [fill, line].map(|share| color_of_source(source).gamma_multiply(share));
            ui.painter().rect(
                cell.shrink2(vec2(1.0, 0.0)),
                6,
                fill,
                Stroke::new(1.0, line),
                StrokeKind::Inside,
            );
        }
        if let Some(source) = response.dnd_release_payload::<Source>() {
            self.model.dock(*source, param);
        }
    }

    /// A slot for each mod on a knob, side by side in `place`.
    pub fn slots(&mut self, ui: &Ui, param: Param, place: Rect) {
        let mods: Vec<_> = self.model.mods_on(param).collect();
        let pitch = (place.width() / mods.len() as f32).min(SLOT + 2.0);
        let first = place.center() - vec2(pitch * (mods.len() as f32 - 1.0) / 2.0, 0.0);
        for (index, docked) in mods.into_iter().enumerate() {
            let centre = first + vec2(pitch * index as f32, 0.0);
            self.slot(ui, docked, Rect::from_center_size(centre, vec2(pitch, SLOT)));
        }
    }

    fn slot(&mut self, ui: &Ui, docked: Docked, rect: Rect) {
        let response = ui.interact(rect, ui.scope_id().with(("slot", docked.slot)), Sense::click_and_drag());
        let (name, text) = (self.model.mod_name(docked), self.model.depth_text(docked));
        let share = self.model.get(docked.depth()) / docked.full_depth();
        response.widget_info(|| WidgetInfo::slider(true, share.into(), &name));
        for turn in turn::turns(ui, &response, 0.5 + share / 2.0, Some(0.5 / 48.0)) {
            match turn {
                Turn::Dragged { position, fine } => self.model.drag_depth(docked, 2.0 * position - 1.0, fine),
                Turn::Stepped(position) => {
                    self.model.change(docked.depth(), (2.0 * position - 1.0) * docked.full_depth())
                }
                Turn::Reset => self.model.remove_mod(docked),
                _ => {}
            }
        }

        let is_active = is_attended(&response);
        let color =
            if docked.bypassed { theme::MUTED.gamma_multiply(0.6) } else { color_of_source(docked.source) };
        let (centre, radius) = (rect.center(), if is_active { 5.5 } else { 4.5 });
        ui.painter().circle(centre, radius, color.gamma_multiply(0.2), Stroke::new(1.0, color));
        let turned =
            |piece: u8| Vec2::angled(TAU * (share.clamp(-1.0, 1.0) * f32::from(piece) / 16.0 - 0.25));
        let pie = (0..=16).map(|piece| centre + radius / 2.0 * turned(piece));
        ui.painter().line(pie.collect(), Stroke::new(radius, color));
        if let Some(chain) = self.model.mods_on(docked.depth()).next() {
            ui.painter().circle_stroke(centre, radius + 2.0, Stroke::new(1.2, color_of_source(chain.source)));
        }
        show_focus(ui, &response);
        self.target(ui, &response, docked.depth(), rect.expand(2.0));
        if is_active && carried(ui).is_none() {
            self.pointed_source = Some(docked.source);
            self.hint =
                Some(format!("{name}: {text}.  Drag for depth, double-click to remove, click for more."));
            self.readout = Some((rect, format!("{}  {text}", self.model.source_name(docked.source)), color));
        }
        let opened = response.clicked() && !response.double_clicked() || response.secondary_clicked();
        Popup::menu(&response)
            .open_memory(opened.then_some(egui::SetOpenCommand::Bool(true)))
            .show(|ui| self.slot_menu(ui, docked, &name));
    }

    fn slot_menu(&mut self, ui: &mut Ui, docked: Docked, name: &str) {
        keys::start_menu(ui, &format!("Mod {}: {name}", docked.slot + 1));
        if ui.button(if docked.bypassed { "Switch on" } else { "Bypass" }).clicked() {
            self.model.change(ModKey::Bypass.of(docked.slot), f32::from(!docked.bypassed));
        }
        if ui.button(if docked.scales { "Add to the knob" } else { "Scale the knob" }).clicked() {
            let (turned, depth) =
                (Docked { scales: !docked.scales, ..docked }, self.model.get(docked.depth()));
            let mode = if turned.scales { ModMode::Scale } else { ModMode::Add };
            self.model.change(docked.depth(), depth / docked.full_depth() * turned.full_depth());
            self.model.change(ModKey::Mode.of(docked.slot), mode.value());
        }
        for chain in self.model.mods_on(docked.depth()).collect::<Vec<_>>() {
            if ui
                .button(format!("Remove the side-chain from {}", self.model.source_name(chain.source)))
                .clicked()
            {
                self.model.remove_mod(chain);
            }
        }
        if ui.button("Remove").clicked() {
            self.model.remove_mod(docked);
        }
    }

    /// What the slot under the pointer holds, above everything else.
    pub fn paint_readout(&self, ui: &Ui) {
        let Some((slot, text, color)) = self.readout.clone().filter(|_| !Popup::is_any_open(ui.ctx())) else {
            return;
        };
        let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("readout")));
        let text = painter.layout_no_wrap(text, theme::SMALL, color);
        let mut rect = Align2::CENTER_TOP.anchor_size(slot.center_bottom() + vec2(0.0, 8.0), text.size());
        rect = rect.translate(vec2((8.0 - rect.left()).max(0.0), 0.0));
        let outline = Stroke::new(1.0, theme::HOVER);
        painter.rect(rect.expand2(vec2(6.0, 3.0)), theme::ROUNDING, theme::BAR, outline, StrokeKind::Inside);
        painter.galley(rect.min, text, color);
    }
}
