//! A unit's card, generated from the parameter table: a header with its lists and switches, its picture, and
//! its knobs.

use egui::{Align, Layout, Rect, Ui, vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Kind, Unit};

use super::frame::{SPACING, card, title};
use super::knobs::{KnobGrid, show_knobs};
use crate::host::Host;
use crate::model::Model;
use crate::model::names::unit_name;
use crate::model::params::is_power_switch;
use crate::model::units::can_be_removed;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::common::layout::region;
use crate::view::controls::param::param_control;
use crate::view::pictures::unit_picture;
use crate::widgets::buttons::icon_button;
use crate::widgets::icons::CROSS;

/// Where a card puts its picture.
#[derive(Clone, Copy)]
pub enum PictureLayout {
    /// The card has no picture.
    None,
    /// To the left of the knobs. An oscillator's picture also takes any width that the knobs leave.
    Beside { width: f32 },
    /// Above the knobs, and tall enough for the card to end at the screen position `card_bottom`.
    Above { card_bottom: f32 },
}

/// A unit's visible parameters, grouped by where their controls go.
#[derive(Default)]
struct CardParams {
    /// The lists and then the switches, on the first line.
    header: Vec<Param>,
    /// The knobs, with their captions.
    knobs: Vec<(Param, String)>,
    /// The lists and switches to the right of the knobs.
    side: Vec<Param>,
}

impl CardParams {
    fn of<H: Host>(model: &Model<H>, unit: Unit) -> Self {
        let mut params = Self::default();
        for param in unit.params() {
            let spec = param.spec();
            // An effect's `slot` has no control either: it is set by dragging the card.
            if !model.is_relevant(param) || is_power_switch(param) || spec.key == "slot" {
                continue;
            }
            if matches!(spec.form, Form::Knob | Form::Count) {
                params.knobs.push((param, knob_caption(param)));
            } else if unit.kind() == Kind::Lfo && spec.key != "shape" {
                // An LFO's header is full of tabs, so its timing controls go beside its knobs.
                params.side.push(param);
            } else {
                params.header.push(param);
            }
        }
        params.header.sort_by_key(|param| param.spec().form != Form::Choice);
        if unit.kind() == Kind::Eq {
            // Move the last knob, Output, to the end of the first row, so that no band is split between rows.
            let half = params.knobs.len() / 2;
            params.knobs[half..].rotate_right(1);
        }
        params
    }
}

/// The label above a knob.
fn knob_caption(param: Param) -> String {
    match (param.unit().kind(), param.spec().name) {
        // "Attack curve" becomes "A curve", so that an envelope's knobs can be evenly spaced.
        (Kind::Env, name) if name.ends_with(" curve") => format!("{} curve", &name[..1]),
        (Kind::Osc, "Amount") => "Warp".to_owned(),
        (_, name) => name.to_owned(),
    }
}

/// Shows a unit's card, titled with its name.
pub fn unit_card<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit, layout: PictureLayout) {
    card(ui, |ui| unit_contents(ui, cx, unit, layout, |ui, _| title(ui, &unit_name(unit), unit.kind())));
}

/// Shows the contents of a unit's card, without the frame. `heading` draws the start of the header.
pub fn unit_contents<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    layout: PictureLayout,
    heading: impl FnOnce(&mut Ui, &mut FrameContext<H>),
) {
    let params = CardParams::of(cx.model, unit);
    ui.push_id(unit, |ui| {
        header(ui, cx, unit, &params.header, heading);
        body(ui, cx, unit, params, layout);
    });
}

/// The card's first line, which wraps if it must: the heading, lists and switches, and the remove button.
fn header<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    params: &[Param],
    heading: impl FnOnce(&mut Ui, &mut FrameContext<H>),
) {
    ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
        if can_be_removed(unit) && icon_button(ui, CROSS, &format!("Remove {}", unit_name(unit))).clicked() {
            cx.model.remove_unit(unit);
        }
        let line = Layout::left_to_right(Align::Center).with_main_wrap(true);
        ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), line, |ui| {
            heading(ui, cx);
            for &param in params {
                list_or_switch(ui, cx, param);
            }
        });
    });
}

/// Everything below the header: the picture, the knobs, and the controls beside them.
fn body<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    params: CardParams,
    layout: PictureLayout,
) {
    let top_left = ui.cursor().min;
    let width = ui.available_width();
    let side_width = match params.side.len() {
        0 => 0.0,
        1 | 2 => 96.0,
        _ => 128.0,
    };
    let (picture, grid, grid_top_left) = match layout {
        PictureLayout::None => {
            show_knobs(ui, cx, params.knobs);
            return;
        }
        PictureLayout::Beside { width: mut picture_width } => {
            let is_oscillator = unit.kind() == Kind::Osc;
            let min_rows = if is_oscillator { 2 } else { 1 };
            let grid = KnobGrid::new(ui, params.knobs, width - picture_width - SPACING.x, min_rows);
            if is_oscillator {
                picture_width = picture_width.max(width - grid.width() - SPACING.x);
            }
            let picture = Rect::from_min_size(top_left, vec2(picture_width, grid.height() - 4.0));
            (picture, grid, picture.right_top() + vec2(SPACING.x, 0.0))
        }
        PictureLayout::Above { card_bottom } => {
            let grid = KnobGrid::new(ui, params.knobs, width - side_width, 1);
            let height = card_bottom - top_left.y - grid.height() - SPACING.y - theme::CARD_BOTTOM_MARGIN;
            let picture = Rect::from_min_size(top_left, vec2(width, height.floor().max(48.0)));
            let indent = ((width - side_width - grid.width()) / 2.0).max(0.0).floor();
            (picture, grid, picture.left_bottom() + vec2(indent, SPACING.y))
        }
    };
    unit_picture(ui, cx, unit, picture);
    let controls =
        Rect::from_min_size(grid_top_left, vec2(top_left.x + width - grid_top_left.x, grid.height()));
    grid.show(&mut region(ui, "knobs", controls), cx);
    let side = controls.with_min_x(controls.right() - side_width).translate(vec2(0.0, 2.0));
    region(ui, "side", side).horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
        for param in params.side {
            list_or_switch(ui, cx, param);
        }
    });
    ui.advance_cursor_after_rect(controls.union(picture));
}

/// Shows a list or a switch. A list whose value explains itself, such as a filter's type, has no caption.
fn list_or_switch<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, param: Param) {
    let explains_itself =
        matches!(param.spec().key, "type" | "source" | "shape" | "mode" | "division" | "feel");
    let caption = if explains_itself { "" } else { param.spec().name };
    param_control(ui, cx, param, Some(caption), None);
}
