//! Mod slots: the small round controls under a knob, each of which shows and sets one mod's depth.

use std::f32::consts::TAU;

use egui::{
    Align2, Color32, Id, LayerId, Order, Popup, Pos2, Rect, Sense, Stroke, StrokeKind, Ui, Vec2, WidgetInfo,
    vec2,
};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, ModKey, ModMode};

use super::handles::{dragged_source, drop_target};
use crate::host::Host;
use crate::model::Model;
use crate::model::docked_mod::DockedMod;
use crate::theme;
use crate::view::common::colors::source_color;
use crate::view::common::context::{FrameContext, SlotTooltip};
use crate::widgets::drag::{KnobEvent, knob_events};
use crate::widgets::focus::{is_active, show_focus};
use crate::widgets::keys;

const SLOT_SIZE: f32 = 12.0;
/// The normalized change for one wheel notch or arrow press: a 48th of the full depth.
const DEPTH_STEP: f32 = 0.5 / 48.0;

/// Shows a slot for each mod on a parameter, side by side and centred in `rect`.
pub fn mod_slots<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, param: Param, rect: Rect) {
    let mods: Vec<_> = cx.model.mods_on(param).collect();
    let spacing = (rect.width() / mods.len() as f32).min(SLOT_SIZE + 2.0);
    let first = rect.center() - vec2(spacing * (mods.len() as f32 - 1.0) / 2.0, 0.0);
    for (index, docked) in mods.into_iter().enumerate() {
        let centre = first + vec2(spacing * index as f32, 0.0);
        slot(ui, cx, docked, Rect::from_center_size(centre, vec2(spacing, SLOT_SIZE)));
    }
}

fn slot<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, docked: DockedMod, rect: Rect) {
    let response = ui.interact(rect, ui.scope_id().with(("slot", docked.slot)), Sense::click_and_drag());
    let name = cx.model.mod_name(docked);
    let depth_text = cx.model.depth_text(docked);
    // The slot works as a bipolar knob, whose ends are minus and plus the full depth.
    let fraction = cx.model.get(docked.depth()) / docked.full_depth();
    response.widget_info(|| WidgetInfo::slider(true, fraction.into(), &name));
    for event in knob_events(ui, &response, 0.5 + fraction / 2.0, Some(DEPTH_STEP)) {
        match event {
            KnobEvent::Dragged { normalized, fine } => {
                cx.model.drag_depth(docked, 2.0 * normalized - 1.0, fine)
            }
            KnobEvent::Stepped(normalized) => {
                cx.model.set(docked.depth(), (2.0 * normalized - 1.0) * docked.full_depth())
            }
            KnobEvent::Reset => cx.model.remove_mod(docked),
            _ => {}
        }
    }

    let is_active = is_active(&response);
    let color = if docked.bypassed { theme::MUTED.gamma_multiply(0.6) } else { source_color(docked.source) };
    let radius = if is_active { 5.5 } else { 4.5 };
    paint_pie(ui, rect.center(), radius, fraction, color);
    if let Some(side_chain) = cx.model.mods_on(docked.depth()).next() {
        ui.painter().circle_stroke(
            rect.center(),
            radius + 2.0,
            Stroke::new(1.2, source_color(side_chain.source)),
        );
    }
    show_focus(ui, &response);
    drop_target(ui, cx, &response, docked.depth(), rect.expand(2.0));
    if is_active && dragged_source(ui).is_none() {
        cx.active_source = Some(docked.source);
        cx.hint =
            Some(format!("{name}: {depth_text}.  Drag for depth, double-click to remove, click for more."));
        let text = format!("{}  {depth_text}", cx.model.source_name(docked.source));
        cx.slot_tooltip = Some(SlotTooltip { slot_rect: rect, text, color });
    }
    let opens_menu = (response.clicked() && !response.double_clicked()) || response.secondary_clicked();
    Popup::menu(&response)
        .open_memory(opens_menu.then_some(egui::SetOpenCommand::Bool(true)))
        .show(|ui| slot_menu(ui, cx.model, docked, &name));
}

/// Paints a pie chart of `fraction`, from the top: clockwise if it is positive, and anticlockwise if not.
fn paint_pie(ui: &Ui, centre: Pos2, radius: f32, fraction: f32, color: Color32) {
    ui.painter().circle(centre, radius, color.gamma_multiply(0.2), Stroke::new(1.0, color));
    // The sector is an arc at half the radius, stroked as wide as the radius.
    let direction =
        |piece: u8| Vec2::angled(TAU * (fraction.clamp(-1.0, 1.0) * f32::from(piece) / 16.0 - 0.25));
    let arc = (0..=16).map(|piece| centre + radius / 2.0 * direction(piece));
    ui.painter().line(arc.collect(), Stroke::new(radius, color));
}

fn slot_menu<H: Host>(ui: &mut Ui, model: &mut Model<H>, docked: DockedMod, name: &str) {
    keys::start_menu(ui, &format!("Mod {}: {name}", docked.slot + 1));
    if ui.button(if docked.bypassed { "Switch on" } else { "Bypass" }).clicked() {
        model.set(ModKey::Bypass.of(docked.slot), f32::from(!docked.bypassed));
    }
    if ui.button(if docked.scales { "Add to the knob" } else { "Scale the knob" }).clicked() {
        // The two modes measure depth in different units, so keep the same fraction of the full depth.
        let switched = DockedMod { scales: !docked.scales, ..docked };
        let fraction = model.get(docked.depth()) / docked.full_depth();
        let mode = if switched.scales { ModMode::Scale } else { ModMode::Add };
        model.set(docked.depth(), fraction * switched.full_depth());
        model.set(ModKey::Mode.of(docked.slot), mode.value());
    }
    let side_chains: Vec<_> = model.mods_on(docked.depth()).collect();
    for side_chain in side_chains {
        let text = format!("Remove the side-chain from {}", model.source_name(side_chain.source));
        if ui.button(text).clicked() {
            model.remove_mod(side_chain);
        }
    }
    if ui.button("Remove").clicked() {
        model.remove_mod(docked);
    }
}

/// Paints the active slot's source and depth below it, unless a menu is open.
pub fn paint_slot_tooltip(ui: &Ui, tooltip: SlotTooltip) {
    if Popup::is_any_open(ui.ctx()) {
        return;
    }
    let painter = ui.ctx().layer_painter(LayerId::new(Order::Tooltip, Id::unique("slot tooltip")));
    let text = painter.layout_no_wrap(tooltip.text, theme::SMALL, tooltip.color);
    let rect =
        Align2::CENTER_TOP.anchor_size(tooltip.slot_rect.center_bottom() + vec2(0.0, 8.0), text.size());
    // Keep it inside the window's left edge.
    let rect = rect.translate(vec2((8.0 - rect.left()).max(0.0), 0.0));
    let outline = Stroke::new(1.0, theme::HOVER);
    painter.rect(rect.expand2(vec2(6.0, 3.0)), theme::ROUNDING, theme::BAR, outline, StrokeKind::Inside);
    painter.galley(rect.min, text, tooltip.color);
}
