//! The bar above the status line: the pitch bend wheel, the mod wheel and the piano keyboard.

use egui::{Align2, Key, Rect, Response, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::Event;

use crate::host::Host;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::widgets::focus::show_focus;
use crate::widgets::keyboard::keyboard;
use crate::widgets::keys;
use crate::widgets::text::fitted_text;

const MOD_WHEEL_CC: u8 = 1;
const KEYBOARD_HELP: &str =
    "Click nearer the front to play louder. After Tab, the arrows choose a key and Enter plays it.";

/// The positions of the on-screen wheels.
#[derive(Default)]
pub struct PerformanceBar {
    /// From -1 to 1.
    bend: f32,
    /// From 0 to 1.
    modulation: f32,
}

impl PerformanceBar {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            self.bend_wheel(ui, cx);
            self.mod_wheel(ui, cx);
            let (response, held) = keyboard(ui, cx.model.activity.keys);
            cx.explain(&response, KEYBOARD_HELP);
            cx.model.set_screen_key(held);
        });
    }

    /// The pitch bend wheel, which springs back to the centre when it is released.
    fn bend_wheel<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let (response, dragged_to) = wheel(ui, "Bend", 0.5 + self.bend / 2.0);
        cx.explain(&response, "Bends the pitch while it is dragged, or while ↑ or ↓ is down.");
        // The count is not needed, but asking for it stops the arrows from moving the focus away.
        keys::vertical_arrows(ui, &response);
        let is_down = |key| response.has_focus() && ui.input(|input| input.key_down(key));
        let bend = match dragged_to {
            Some(normalized) => 2.0 * normalized - 1.0,
            None => f32::from(is_down(Key::ArrowUp)) - f32::from(is_down(Key::ArrowDown)),
        };
        if bend != self.bend {
            self.bend = bend;
            cx.model.host.play(Event::Bend { channel: 0, value: bend });
            ui.request_repaint();
        }
    }

    /// The mod wheel, which stays where it is left.
    fn mod_wheel<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let (response, dragged_to) = wheel(ui, "Mod", self.modulation);
        cx.explain(&response, "The mod wheel, which moves whatever Wheel is docked to.");
        let stepped_to = (self.modulation + keys::vertical_arrows(ui, &response) / 16.0).clamp(0.0, 1.0);
        let modulation = dragged_to.unwrap_or(stepped_to);
        if modulation != self.modulation {
            self.modulation = modulation;
            cx.model.host.play(Event::Control { channel: 0, number: MOD_WHEEL_CC, value: modulation });
            ui.request_repaint();
        }
    }
}

/// Draws a wheel at a normalized position, from 0 to 1. While it is dragged, also returns the new position.
fn wheel(ui: &mut Ui, name: &str, normalized: f32) -> (Response, Option<f32>) {
    let (rect, response) = ui.allocate_exact_size(vec2(70.0, ui.available_height()), Sense::drag());
    response.widget_info(|| WidgetInfo::slider(true, normalized.into(), format!("{name} wheel")));
    let (track, label) = rect.split_left_right_at_x(rect.left() + 28.0);
    let travel = track.bottom() - 6.0..=track.top() + 6.0;
    let mut dragged_to = None;
    if response.dragged()
        && let Some(pointer) = response.interact_pointer_pos()
    {
        dragged_to = Some(egui::remap_clamp(pointer.y, travel.clone(), 0.0..=1.0));
    }
    let thumb = pos2(track.center().x, egui::lerp(travel, dragged_to.unwrap_or(normalized)));
    ui.painter().rect_filled(track, theme::ROUNDING, theme::CONTROL);
    ui.painter().rect_filled(Rect::from_center_size(thumb, vec2(22.0, 6.0)), 2, theme::PLAYER);
    fitted_text(ui, label.translate(vec2(5.0, 0.0)), Align2::LEFT_CENTER, name, theme::CAPTION, theme::MUTED);
    show_focus(ui, &response);
    (response, dragged_to)
}
