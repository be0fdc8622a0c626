//! The left of the window: the macros and the wheels.

use egui::accesskit::Role;
use egui::{Align2, CursorIcon, Rect, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::Event;
use wavedock_dsp::param::{Key, Kind, MacroKey};

use super::card::{card, title};
use super::controls::Controls;
use crate::model::names::unit_name;
use crate::widgets::entry::Entry;
use crate::widgets::fitted_text;
use crate::widgets::knob::CELL;
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    /// The eight macros. Clicking a name changes it.
    pub fn macros(&mut self, ui: &mut Ui) {
        card(ui, |ui| {
            ui.horizontal(|ui| title(ui, "Macros", Kind::Macro));
            ui.horizontal_wrapped(|ui| {
                ui.spacing_mut().item_spacing = vec2(0.0, 4.0);
                for unit in Kind::Macro.units() {
                    let (name, entry) = (self.model.macro_name(unit), Entry(ui.scope_id().with(unit)));
                    let caption = Some(if entry.is_open(ui) { "" } else { &name });
                    let dial = self.control(ui, MacroKey::Value.of(unit.index()), caption, None).rect;
                    let place = Rect::from_min_size(dial.min - vec2(0.0, 16.0), vec2(CELL.x, 16.0));
                    let label = format!("{} Name", unit_name(unit));
                    if entry.is_open(ui) {
                        entry
                            .show(ui, place, &label)
                            .into_iter()
                            .for_each(|name| self.model.rename_macro(unit, &name));
                    } else {
                        let response = ui.interact(place, entry.0.with("open"), Sense::click());
                        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &label));
                        if response.on_hover_cursor(CursorIcon::Text).clicked() {
                            entry.open(ui, &name);
                        }
                    }
                }
            });
        });
    }
}

/// Where the on-screen wheels stand.
#[derive(Default)]
pub struct Wheels {
    bend: f32,
    modulation: f32,
}

impl Wheels {
    pub fn show(&mut self, ui: &mut Ui, host: &mut impl Host) {
        let wheels = |ui: &mut Ui| {
            ui.spacing_mut().item_spacing.x = 0.0;
            let bend = wheel(ui, "Bend", 0.5 + self.bend / 2.0).map_or(0.0, |place| 2.0 * place - 1.0);
            (bend, wheel(ui, "Mod", self.modulation).unwrap_or(self.modulation))
        };
        let (bend, modulation) = card(ui, |ui| ui.horizontal_top(wheels).inner);
        if std::mem::replace(&mut self.bend, bend) != bend {
            host.play(Event::Bend { channel: 0, value: bend });
            ui.request_repaint();
        }
        if std::mem::replace(&mut self.modulation, modulation) != modulation {
            host.play(Event::Control { channel: 0, number: 1, value: modulation });
        }
    }
}

/// Draws a wheel at `place`, from 0 to 1, and gives where the pointer holds it.
fn wheel(ui: &mut Ui, name: &str, place: f32) -> Option<f32> {
    let (rect, response) = ui.allocate_exact_size(vec2(CELL.x, ui.available_height()), Sense::DRAG);
    response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, format!("{name} wheel")));
    let (slot, label) = rect.split_top_bottom_at_y(rect.bottom() - 18.0);
    let travel = slot.bottom() - 8.0..=slot.top() + 8.0;
    let pointer = response.interact_pointer_pos().filter(|_| response.dragged());
    let held = pointer.map(|pointer| egui::remap_clamp(pointer.y, travel.clone(), 0.0..=1.0));
    let thumb = pos2(slot.center().x, egui::lerp(travel, held.unwrap_or(place)));
    ui.painter().rect_filled(slot.shrink2(vec2(16.0, 0.0)), theme::ROUNDING, theme::BAR);
    ui.painter().rect_filled(Rect::from_center_size(thumb, vec2(24.0, 8.0)), 2, theme::PLAYER);
    fitted_text(ui, label, Align2::CENTER_BOTTOM, name, theme::CAPTION, theme::MUTED);
    held
}
