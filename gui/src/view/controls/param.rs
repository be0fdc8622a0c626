//! The control for any parameter: a knob, a switch or a drop-down list, as its row of the table says.

use egui::{Align, Layout, Rect, Response, Ui, UiBuilder, Vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Form, Key, Measure, ModKey, OscKey};

use super::handles::drop_target;
use super::slots::mod_slots;
use crate::host::{Controller, Host};
use crate::model::Model;
use crate::model::docked_mod::DockedMod;
use crate::model::names::full_name;
use crate::theme;
use crate::view::common::colors::{kind_color, source_color};
use crate::view::common::context::FrameContext;
use crate::widgets::buttons::switch;
use crate::widgets::drag::KnobEvent;
use crate::widgets::entry::Entry;
use crate::widgets::focus::is_active;
use crate::widgets::keys;
use crate::widgets::knob::{INLINE_KNOB_SIZE, KNOB_SIZE, Knob, ModArc};
use crate::widgets::picker::Picker;

/// Shows a parameter's control, with its context menu.
///
/// Without a `caption` it is one line high, for lists. Without a `size` it has its default one.
pub fn param_control<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    param: Param,
    caption: Option<&str>,
    size: Option<Vec2>,
) -> Response {
    let name = full_name(param);
    let value = cx.model.get(param);
    let mut entry = None;
    let response = match param.spec().form {
        Form::Switch => {
            let response =
                switch(ui, caption.unwrap_or(""), &name, value != 0.0, kind_color(param.unit().kind()));
            if response.clicked() {
                cx.model.set(param, 1.0 - value);
            }
            response
        }
        Form::Choice => {
            let text = cx.model.choice_text(param, value);
            let picker = Picker {
                name: &name,
                caption: caption.unwrap_or(""),
                text: &text,
                width: size.map(|size| size.x),
            };
            let (response, picked) = picker.show(ui, || cx.model.menu(param));
            if let Some(value) = picked {
                cx.model.choose(param, value);
            }
            response
        }
        _ => {
            let (response, knob_entry) = param_knob(ui, cx, param, &name, caption, size);
            entry = Some(knob_entry);
            response
        }
    };

    if is_active(&response) {
        cx.active_param = Some(param);
    }
    // A control that is waiting for MIDI learn is outlined, and has the status line unless another is active.
    if cx.model.host.controller(param) == Controller::Awaited {
        let outline = (1.5, theme::PLAYER);
        ui.painter().rect_stroke(response.rect, theme::ROUNDING, outline, egui::StrokeKind::Inside);
        if cx.active_param.is_none() {
            cx.active_param = Some(param);
        }
    }
    keys::context_menu(ui, &response).show(|ui| param_menu(ui, cx.model, param, entry));
    response
}

/// Shows a parameter's control so that it fills a cell of a list.
pub fn param_cell<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, param: Param, cell: Rect) {
    let layout = Layout::left_to_right(Align::Center);
    let mut ui = ui.new_child(UiBuilder::new().id_salt(param).max_rect(cell).layout(layout));
    param_control(&mut ui, cx, param, None, Some(cell.size()));
}

/// Shows a knob with its mods. Also returns the field in which its value is typed, for the menu to open.
fn param_knob<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    param: Param,
    name: &str,
    caption: Option<&str>,
    size: Option<Vec2>,
) -> (Response, Entry) {
    let spec = param.spec();
    let id = ui.scope_id().with(param);
    let is_active = ui.rect_contains_pointer(ui.max_rect()) || ui.memory(|memory| memory.has_focus(id));
    // A level in decibels can be negative too, but is bipolar only if its range is symmetric.
    let is_bipolar = spec.min() < 0.0 && (spec.measure != Measure::Decibels || spec.min() == -spec.max());
    let knob = Knob {
        id,
        name,
        caption,
        size: size.unwrap_or(if caption.is_some() { KNOB_SIZE } else { INLINE_KNOB_SIZE }),
        text: &knob_text(cx.model, param, is_active),
        normalized: spec.normalize(cx.model.get(param)),
        origin: if is_bipolar { spec.normalize(0.0) } else { 0.0 },
        step: (spec.form == Form::Count).then(|| (spec.max() - spec.min()).recip()),
        color: kind_color(param.unit().kind()),
        mod_arcs: &mod_arcs(cx, param),
        modulated: cx.model.modulated_value(param).map(|value| spec.normalize(value)),
    };
    let opacity = ui.opacity();
    if has_no_effect(cx, param) {
        ui.multiply_opacity(0.4);
    }
    let output = knob.show(ui);
    ui.set_opacity(opacity);
    if param.has_dock() {
        drop_target(ui, cx, &output.response, param, output.rect);
        mod_slots(ui, cx, param, output.dock);
    }
    for event in output.events {
        match event {
            KnobEvent::Grabbed => cx.model.begin_gesture(param),
            KnobEvent::Dragged { normalized, fine } => cx.model.drag_to(param, normalized, fine),
            KnobEvent::Stepped(normalized) => cx.model.set(param, spec.denormalize(normalized)),
            KnobEvent::Reset => cx.model.set(param, param.default_value()),
            KnobEvent::Typed(typed) => cx.model.set_from_text(param, &typed.text, &typed.original),
        }
    }
    (output.response, knob.entry())
}

/// The value under a knob. A mod's depth is shown in its target's unit, except while the knob is active:
/// typing starts from the text shown, and must be in the stored unit.
fn knob_text<H: Host>(model: &Model<H>, param: Param, is_active: bool) -> String {
    let slot = param.unit().index();
    if !is_active
        && param == ModKey::Depth.of(slot)
        && let Some(docked) = model.mod_in_slot(slot)
    {
        return model.depth_text(docked);
    }
    model.value_text(param)
}

/// An arc for each mod on a parameter that is not bypassed. If a source is highlighted, its arc comes first
/// and the others are dimmed.
fn mod_arcs<H: Host>(cx: &FrameContext<H>, param: Param) -> Vec<ModArc> {
    let arc = |docked: DockedMod| {
        let is_dimmed = cx.highlighted_source.is_some_and(|source| source != docked.source);
        let color = source_color(docked.source).gamma_multiply(if is_dimmed { 0.3 } else { 1.0 });
        ModArc { range: cx.model.mod_range(docked), color }
    };
    let mut mods: Vec<_> = cx.model.mods_on(param).filter(|docked| !docked.bypassed).collect();
    mods.sort_by_key(|docked| Some(docked.source) != cx.highlighted_source);
    mods.into_iter().map(arc).collect()
}

/// Whether turning a knob would change nothing at present, like Position in a table with one frame.
fn has_no_effect<H: Host>(cx: &mut FrameContext<H>, param: Param) -> bool {
    let osc = param.unit().index();
    if param == OscKey::Position.of(osc)
        && let Some(frames) = cx.cache.frames(cx.model.preset().table(osc))
        && frames.count() == 1
    {
        return true;
    }
    cx.model.is_dimmed(param)
}

/// The contents of a parameter's context menu. Only a knob has an `entry` to type in.
fn param_menu<H: Host>(ui: &mut Ui, model: &mut Model<H>, param: Param, entry: Option<Entry>) {
    keys::start_menu(ui, &full_name(param));
    if let Some(entry) = entry
        && ui.button("Type a value").clicked()
    {
        entry.open(ui, &model.value_text(param));
    }
    if ui.button("Reset").clicked() {
        model.set(param, param.default_value());
    }
    let controller = model.host.controller(param);
    if controller != Controller::Awaited && ui.button("MIDI learn").clicked() {
        model.host.learn(param);
    }
    let unlearn = match controller {
        Controller::None => None,
        Controller::Awaited => Some("Cancel MIDI learn".to_owned()),
        Controller::Number(number) => Some(format!("Forget CC {number}")),
    };
    if let Some(text) = unlearn
        && ui.button(text).clicked()
    {
        model.host.unlearn(param);
    }
    let averaged = model.is_averaged(param);
    let has_mods = model.mods_on(param).next().is_some();
    if (averaged || has_mods)
        && ui.button(if averaged { "Sum its mods" } else { "Average its mods" }).clicked()
    {
        model.set_averaged(param, !averaged);
    }
}
