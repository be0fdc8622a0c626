//! The sidebar on the left: the macros, and handles for the performance sources.

use egui::{Rect, RichText, Ui, Vec2, vec2};
use wavedock_dsp::param::{Key, Kind, MacroKey, Source, Unit};

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::cards::frame::{card, title};
use crate::view::common::context::FrameContext;
use crate::view::common::layout::scrolled;
use crate::view::controls::handles::Handle;
use crate::view::controls::param::param_control;
use crate::widgets::entry::Entry;
use crate::widgets::knob::{KNOB_SIZE, LABEL_HEIGHT};

/// The width of two knobs in a card, and the gap to the window's edge.
pub const WIDTH: f32 = 2.0 * KNOB_SIZE.x + 20.0 + theme::GAP;

/// The performance sources that have a handle, with their labels. The rest, such as controllers by number,
/// are chosen on the Docks page.
const PERFORMANCE_SOURCES: [(Source, &str); 10] = [
    (Source::Velocity, "Velocity"),
    (Source::Key, "Key"),
    (Source::Wheel, "Wheel"),
    (Source::Bend, "Bend"),
    (Source::Pressure, "Pressure"),
    (Source::Slide, "Slide"),
    (Source::Random, "Random"),
    (Source::ReleaseVelocity, "Lift"),
    (Source::Expression, "Expr."),
    (Source::Constant, "Constant"),
];

pub fn show<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let area = ui.max_rect();
    scrolled(ui, "sidebar", area, |ui| {
        ui.spacing_mut().item_spacing.y = theme::GAP;
        // The four rows of macros share the height that the titles and the second card leave.
        let row_height = ((area.height() - 234.0) / 4.0).clamp(KNOB_SIZE.y + 3.0, 120.0).floor();
        card(ui, |ui| macros(ui, cx, row_height));
        card(ui, |ui| {
            let remaining = area.bottom() - ui.cursor().top() - theme::CARD_BOTTOM_MARGIN;
            ui.set_min_height(remaining.clamp(0.0, area.height()));
            performance_sources(ui, cx);
        });
    });
}

/// The macros, two to a row. A tall row first enlarges its knobs a little, and then pads them.
fn macros<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, row_height: f32) {
    ui.horizontal(|ui| title(ui, "Macros", Kind::Macro));
    let size = vec2(KNOB_SIZE.x, (row_height - 3.0).min(KNOB_SIZE.y + 12.0));
    ui.spacing_mut().item_spacing = Vec2::ZERO;
    let padding = row_height - size.y;
    let units: Vec<_> = Kind::Macro.units().collect();
    for row in units.chunks(2) {
        ui.add_space((padding / 2.0).ceil() + 2.0);
        ui.horizontal(|ui| {
            for &unit in row {
                macro_knob(ui, cx, unit, size);
            }
        });
        ui.add_space((padding / 2.0).floor() - 2.0);
    }
}

/// A macro's knob. The name above it is the macro's handle, and clicking it renames the macro.
fn macro_knob<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, size: Vec2) {
    let text = cx.model.macro_name(unit);
    let name = format!("{} Name", unit_name(unit));
    let entry = Entry(ui.scope_id().with(unit));
    // The empty caption leaves room for the handle.
    let dial = param_control(ui, cx, MacroKey::Value.of(unit.index()), Some(""), Some(size)).rect;
    let top_left = dial.min - vec2(-1.5, LABEL_HEIGHT + 4.0);
    let rect = Rect::from_min_size(top_left, vec2(KNOB_SIZE.x - 3.0, LABEL_HEIGHT + 2.0));
    if entry.is_open(ui) {
        if let Some(typed) = entry.show(ui, rect, &name) {
            cx.model.rename_macro(unit, &typed.text);
        }
    } else {
        let source = Source::Macro(unit.index() as u8);
        let handle = Handle { source, text: &text, name: &name, is_selected: false };
        if handle.show(ui, cx, rect).clicked() {
            entry.open(ui, &text);
        }
    }
}

/// The handles of velocity, the wheels and so on, two to a row.
fn performance_sources<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    ui.horizontal(|ui| ui.label(RichText::new("Playing").font(theme::TITLE).color(theme::PLAYER)));
    let cell_size = vec2(KNOB_SIZE.x, 29.0);
    let (_, area) = ui.allocate_space(cell_size * vec2(2.0, PERFORMANCE_SOURCES.len().div_ceil(2) as f32));
    for (index, (source, text)) in PERFORMANCE_SOURCES.into_iter().enumerate() {
        let top_left = area.min + cell_size * vec2((index % 2) as f32, (index / 2) as f32);
        let name = format!("{} source", cx.model.source_name(source));
        let handle = Handle { source, text, name: &name, is_selected: false };
        handle.show(ui, cx, Rect::from_min_size(top_left, cell_size).shrink(2.0));
    }
}
