//! Drag-and-drop modulation: the handles that sources are dragged by, and the targets that they are
//! dropped on.

use egui::accesskit::Role;
use egui::{
    Align2, CursorIcon, DragAndDrop, Id, LayerId, Order, Rect, Response, Sense, Stroke, StrokeKind, Ui,
    WidgetInfo, vec2,
};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Kind, Source};

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::colors::source_color;
use crate::view::common::context::FrameContext;
use crate::widgets::focus::show_focus;
use crate::widgets::text::{fitted_text, text_size};

/// A small label by which a source is dragged. It is brighter while the source modulates something.
pub struct Handle<'a> {
    pub source: Source,
    pub text: &'a str,
    /// The full name, for screen readers.
    pub name: &'a str,
    /// Whether it is also the selected tab.
    pub is_selected: bool,
}

impl Handle<'_> {
    pub fn show<H: Host>(&self, ui: &Ui, cx: &mut FrameContext<H>, rect: Rect) -> Response {
        let source = self.source;
        let response = ui.interact(rect, ui.scope_id().with(("handle", source)), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::selected(Role::Button, true, self.is_selected, self.name));
        let color = source_color(source);
        let (fill, text_color) = if self.is_selected {
            (color, theme::BAR)
        } else if cx.model.is_source_used(source) || response.hovered() {
            (theme::CARD.lerp_to_gamma(color, 0.22), color)
        } else {
            (theme::CONTROL, theme::MUTED)
        };
        ui.painter().rect_filled(rect, theme::ROUNDING, fill);
        let mut font = if rect.height() < 18.0 { theme::CAPTION } else { theme::SMALL };
        if text_size(ui, self.text, font.clone()).x > rect.width() - 4.0 {
            font = theme::TINY;
        }
        fitted_text(ui, rect.shrink2(vec2(1.0, 0.0)), Align2::CENTER_CENTER, self.text, font, text_color);
        show_focus(ui, &response);

        response.dnd_set_drag_payload(source);
        if response.hovered() || response.has_focus() {
            cx.active_source = Some(source);
            cx.hint = Some(format!("Drag {} onto a knob to move that knob.", cx.model.source_name(source)));
        }
        response.on_hover_cursor(CursorIcon::Grab)
    }
}

/// A row of numbered handles, one for each envelope or LFO. Returns the index of the one that was clicked.
pub fn modulator_tabs<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    kind: Kind,
    selected: Option<usize>,
) -> Option<usize> {
    let (_, row) = ui.allocate_space(vec2(21.0 * kind.count() as f32 - 2.0, theme::ROW));
    let mut clicked = None;
    for unit in kind.units() {
        let index = unit.index();
        let handle = Handle {
            source: if kind == Kind::Env { Source::Env(index as u8) } else { Source::Lfo(index as u8) },
            text: &(index + 1).to_string(),
            name: &unit_name(unit),
            is_selected: selected == Some(index),
        };
        let rect = Rect::from_min_size(row.min + vec2(21.0 * index as f32, 0.0), vec2(19.0, theme::ROW));
        if handle.show(ui, cx, rect).clicked() {
            clicked = Some(index);
        }
    }
    clicked
}

/// The source whose handle is being dragged.
pub fn dragged_source(ui: &Ui) -> Option<Source> {
    DragAndDrop::payload::<Source>(ui.ctx()).map(|source| *source)
}

/// Paints the name of the source that is being dragged, beside the pointer.
pub fn paint_dragged_source<H: Host>(ui: &Ui, cx: &mut FrameContext<H>) {
    let Some(source) = dragged_source(ui) else { return };
    let Some(pointer) = ui.ctx().pointer_latest_pos() else { return };
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("dragged source")));
    let text = painter.layout_no_wrap(cx.model.source_name(source), theme::SMALL, theme::BAR);
    let rect = Rect::from_min_size(pointer + vec2(14.0, 12.0), text.size());
    painter.rect_filled(rect.expand2(vec2(7.0, 3.0)), theme::ROUNDING, source_color(source));
    painter.galley(rect.min, text, theme::BAR);
    cx.active_source = Some(source);
    cx.hint =
        Some("Drop it on a knob, or on a slot to side-chain. Hold it over a page's name to go there.".into());
}

/// Makes a control a modulation target: dropping a source on it adds a mod to `param`.
///
/// `rect` is highlighted while any source is dragged, or while one that modulates `param` is pointed at.
pub fn drop_target<H: Host>(
    ui: &Ui,
    cx: &mut FrameContext<H>,
    response: &Response,
    param: Param,
    rect: Rect,
) {
    let dragged = dragged_source(ui);
    if let Some(source) = dragged.or(cx.highlighted_source) {
        let (fill_opacity, outline_opacity) = if dragged.is_some() && response.contains_pointer() {
            (0.2, 1.0)
        } else if cx.model.mods_on(param).any(|docked| docked.source == source) {
            (0.12, 0.7)
        } else if dragged.is_some() {
            (0.04, 0.15)
        } else {
            (0.0, 0.0)
        };
        let fill = source_color(source).gamma_multiply(fill_opacity);
        let outline = Stroke::new(1.0, source_color(source).gamma_multiply(outline_opacity));
        ui.painter().rect(rect.shrink2(vec2(1.0, 0.0)), 6, fill, outline, StrokeKind::Inside);
    }
    if let Some(source) = response.dnd_release_payload::<Source>() {
        cx.model.add_mod(*source, param);
    }
}
