//! A cable's badge: the control that stands for it in both the graph and the matrix.

use egui::accesskit::Role;
use egui::{Align2, Rect, Response, Sense, Stroke, Ui, WidgetInfo};
use wavedock_dsp::param::{Node, Port};

use crate::host::Host;
use crate::model::names::display_name;
use crate::model::pipes::Cable;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::controls::handles::drop_target;
use crate::widgets::drag::{KnobEvent, knob_events};
use crate::widgets::focus::show_focus;
use crate::widgets::keys;
use crate::widgets::text::fitted_text;

/// A cable's description, such as `Osc 2 to Osc 1 phase`.
pub fn cable_name(from: Node, to: Port) -> String {
    format!("{} to {}", display_name(&from.to_string()), display_name(&to.to_string()))
}

/// Shows a badge, which a double-click removes with its cable. A pipe's badge also works as its amount's
/// knob.
pub fn badge<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, cable: Cable, rect: Rect) -> Response {
    let name = cable_name(cable.from, cable.to);
    let id = ui.scope_id().with((cable.from, cable.to, cable.amount));
    let response = ui.interact(rect, id, Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, &name));
    let color = if cable.amount.is_some() { theme::ACCENT } else { theme::MUTED };
    let fill = theme::INSET.lerp_to_gamma(color, if response.hovered() { 0.4 } else { 0.2 });
    ui.painter().rect(rect, 8, fill, Stroke::new(1.0, color), egui::StrokeKind::Inside);
    show_focus(ui, &response);
    if let Some(amount) = cable.amount {
        let value = cx.model.get(amount);
        // A minus sign or a second whole digit leaves room for only one decimal.
        let decimals = if (0.0..9.995).contains(&value) { 2 } else { 1 };
        fitted_text(
            ui,
            rect,
            Align2::CENTER_CENTER,
            &format!("{value:.decimals$}"),
            theme::CAPTION,
            theme::TEXT,
        );
        cx.explain(&response, &format!("{name}. Drag for the amount, double-click to remove."));
        drop_target(ui, cx, &response, amount, rect.expand(3.0));
        for event in knob_events(ui, &response, amount.spec().normalize(value), None) {
            match event {
                KnobEvent::Dragged { normalized, fine } => cx.model.drag_to(amount, normalized, fine),
                KnobEvent::Stepped(normalized) => cx.model.set(amount, amount.spec().denormalize(normalized)),
                _ => {}
            }
        }
    } else {
        cx.explain(&response, &format!("{name}: the unit's own route. Double-click to remove."));
    }
    if keys::is_cleared(ui, &response) {
        cx.model.disconnect(cable);
    }
    response
}
