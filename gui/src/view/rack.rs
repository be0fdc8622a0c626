//! The Effects page: the rack in its order, which dragging changes.

use egui::accesskit::Role;
use egui::{CursorIcon, DragAndDrop, Sense, Stroke, Ui, WidgetInfo, vec2};
use wavedock_dsp::param::Unit;

use super::card::{Picture, card, title};
use super::controls::Controls;
use super::layout::{bands, region, scrolled};
use crate::Host;
use crate::model::names::{full_name, unit_name};
use crate::model::units::{effects, param_of};
use crate::theme::{self, GAP, ROW};
use crate::widgets::buttons::{GRIP, paint_icon};
use crate::widgets::{keys, show_focus};

impl<H: Host> Controls<'_, H> {
    pub fn rack(&mut self, ui: &mut Ui) {
        let (kinds, area) = (effects(), ui.max_rect());
        let units = self.model.units_in_use(&kinds);
        let room = if units.len() < kinds.len() { ROW + GAP } else { 0.0 };
        let [buttons, list] = bands(area, area.top() + room - GAP / 2.0);
        self.add_buttons(&mut region(ui, "add", buttons), &kinds);
        scrolled(ui, "rack", list, |ui| {
            for (index, &unit) in units.iter().enumerate() {
                let top = ui.cursor().top();
                let picture = Picture::Beside((0.33 * list.width()).round());
                card(ui, |ui| {
                    self.unit(ui, unit, picture, |controls, ui| {
                        let steps = controls.grip(ui, unit, index);
                        let neighbour =
                            index.checked_add_signed(-steps as isize).and_then(|index| units.get(index));
                        neighbour.into_iter().for_each(|&other| controls.model.reorder(unit, other));
                        title(ui, &unit_name(unit), unit.kind());
                    });
                });
                let rect = list.with_min_y(top).with_max_y(ui.cursor().top());
                let carried = DragAndDrop::payload::<Unit>(ui.ctx()).filter(|carried| **carried != unit);
                if let Some(carried) = carried.filter(|_| ui.rect_contains_pointer(rect)) {
                    let y =
                        if units[..index].contains(&carried) { rect.bottom() - GAP - 1.0 } else { top + 1.0 };
                    ui.painter().hline(rect.x_range(), y, Stroke::new(3.0, theme::ACCENT));
                    if ui.input(|input| input.pointer.any_released()) {
                        self.model.reorder(*carried, unit);
                    }
                }
            }
            self.output(ui, list.bottom(), if units.is_empty() { "No effect is on." } else { "" });
        });
    }

    /// What an effect is dragged by. Gives how many places the arrow keys move it up.
    fn grip(&mut self, ui: &mut Ui, unit: Unit, index: usize) -> f32 {
        let (rect, response) = ui.allocate_exact_size(vec2(16.0, ROW), Sense::drag());
        let name = param_of(unit, "slot").map(full_name).unwrap_or_default();
        response.widget_info(|| WidgetInfo {
            value: Some(index as f64),
            ..WidgetInfo::labeled(Role::Slider, true, &name)
        });
        response.dnd_set_drag_payload(unit);
        paint_icon(
            ui,
            rect,
            GRIP,
            if response.hovered() || response.dragged() { theme::ACCENT } else { theme::MUTED },
        );
        show_focus(ui, &response);
        self.explain(
            &response,
            "Drag it onto another effect to change their order. The sound runs downward.",
        );
        keys::steps(ui, &response.on_hover_cursor(CursorIcon::Grab))
    }
}
