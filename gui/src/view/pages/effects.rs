//! The Effects page: the effects in processing order, which dragging changes.

use egui::accesskit::Role;
use egui::{CursorIcon, DragAndDrop, Rect, Sense, Stroke, Ui, WidgetInfo, vec2};
use wavedock_dsp::param::Unit;

use crate::host::Host;
use crate::model::Model;
use crate::model::names::{full_name, unit_name};
use crate::model::params::param_of;
use crate::model::units::effects;
use crate::theme::{self, GAP, ROW};
use crate::view::cards::add::add_buttons;
use crate::view::cards::frame::{card, title};
use crate::view::cards::output::output_card;
use crate::view::cards::unit::{PictureLayout, unit_contents};
use crate::view::common::context::FrameContext;
use crate::view::common::layout::{region, scrolled, split_at_y};
use crate::widgets::focus::show_focus;
use crate::widgets::icons::{GRIP, paint_icon};
use crate::widgets::keys;

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let area = ui.max_rect();
    let kinds = effects();
    let rack = cx.model.units_in_use(&kinds);
    let buttons_height = if rack.len() < kinds.len() { ROW + GAP } else { 0.0 };
    let [buttons, list] = split_at_y(area, area.top() + buttons_height - GAP / 2.0);
    add_buttons(&mut region(ui, "add", buttons), cx.model, &kinds);
    scrolled(ui, "rack", list, |ui| {
        let layout = PictureLayout::Beside { width: (0.33 * list.width()).round() };
        for (index, &unit) in rack.iter().enumerate() {
            let top = ui.cursor().top();
            card(ui, |ui| {
                unit_contents(ui, cx, unit, layout, |ui, cx| {
                    order_grip(ui, cx, &rack, index);
                    title(ui, &unit_name(unit), unit.kind());
                });
            });
            let rect = list.with_min_y(top).with_max_y(ui.cursor().top());
            drop_zone(ui, cx.model, &rack, index, rect);
        }
        let remark = if rack.is_empty() { "No effect is on." } else { "" };
        output_card(ui, &cx.cache.analyser, list.bottom(), remark);
    });
}

/// The grip that the effect at `index` is dragged by. The up and down arrows move the effect too.
fn order_grip<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, rack: &[Unit], index: usize) {
    let unit = rack[index];
    let (rect, response) = ui.allocate_exact_size(vec2(16.0, ROW), Sense::drag());
    let name = param_of(unit, "slot").map(full_name).unwrap_or_default();
    response.widget_info(|| WidgetInfo {
        value: Some(index as f64),
        ..WidgetInfo::labeled(Role::Slider, true, &name)
    });
    response.dnd_set_drag_payload(unit);
    let color = if response.hovered() || response.dragged() { theme::ACCENT } else { theme::MUTED };
    paint_icon(ui, rect, GRIP, color);
    show_focus(ui, &response);
    cx.explain(&response, "Drag it onto another effect to change their order. The sound runs downward.");
    let steps_up = keys::vertical_arrows(ui, &response.on_hover_cursor(CursorIcon::Grab));
    if let Some(target) = index.checked_add_signed(-steps_up as isize)
        && target < rack.len()
    {
        cx.model.move_effect(unit, rack[target]);
    }
}

/// Lets another effect be dropped on the one at `index`, whose card is `rect`. A line shows where it will go.
fn drop_zone<H: Host>(ui: &Ui, model: &mut Model<H>, rack: &[Unit], index: usize, rect: Rect) {
    let Some(dragged) = DragAndDrop::payload::<Unit>(ui.ctx()) else { return };
    if *dragged == rack[index] || !ui.rect_contains_pointer(rect) {
        return;
    }
    let comes_from_above = rack[..index].contains(&dragged);
    let y = if comes_from_above { rect.bottom() - GAP - 1.0 } else { rect.top() + 1.0 };
    ui.painter().hline(rect.x_range(), y, Stroke::new(3.0, theme::ACCENT));
    if ui.input(|input| input.pointer.any_released()) {
        model.move_effect(*dragged, rack[index]);
    }
}
