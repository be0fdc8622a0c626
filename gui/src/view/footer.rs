//! The bottom of the window: the wheels, the keyboard and the status line.

use egui::{Align, Align2, Key, Layout, Rect, Response, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::Event;

use super::controls::Controls;
use crate::model::names::full_name;
use crate::widgets::keyboard::keyboard;
use crate::widgets::picker::Picker;
use crate::widgets::{fitted_text, keys, show_focus};
use crate::{Controller, Host, ZOOM, theme};

/// The zoom's list, under `button` or else under one of its own.
pub fn zoom(ui: &mut Ui, button: Option<&Response>) {
    let percent = |zoom: f32| format!("{:.0}%", 100.0 * zoom);
    let zooms = [0.75, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0].into_iter().filter(|zoom| ZOOM.contains(zoom));
    let picker =
        Picker { name: "Zoom", caption: "", text: &percent(ui.ctx().zoom_factor()), width: Some(66.0) };
    let items = || zooms.map(|zoom| (zoom, percent(zoom))).collect();
    let picked = match button {
        Some(button) => picker.under(button, items),
        None => picker.show(ui, items).1,
    };
    picked.into_iter().for_each(|zoom| ui.ctx().set_zoom_factor(zoom));
}

/// Help for what is under the pointer, the voices and their cost, and the zoom.
pub fn status<H: Host>(ui: &mut Ui, controls: &mut Controls<H>) {
    let line = ui.max_rect();
    let buttons = ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.spacing_mut().button_padding.y = 0.0;
        zoom(ui, None);
        super::app::record_button(ui, controls.model);
        ui.cursor().right() - 6.0
    });
    let (help, count) = line.with_max_x(buttons.inner).split_left_right_at_x(buttons.inner - 124.0);
    let (voices, load) = (controls.model.activity.voices, 100.0 * controls.model.activity.load);
    let cost = format!("{voices} {}  ·  CPU {load:.0}%", if voices == 1 { "voice" } else { "voices" });
    fitted_text(ui, count, Align2::RIGHT_CENTER, &cost, theme::SMALL, theme::MUTED);

    let (text, color) = match controls.pointed_at.map(|param| (param, controls.model.host.controller(param)))
    {
        Some((param, Controller::Awaited)) => {
            (format!("Move a MIDI controller to give it {}.", full_name(param)), theme::PLAYER)
        }
        _ if let Some(hint) = &controls.hint => (hint.clone(), theme::TEXT),
        Some((param, Controller::Number(number))) => {
            (format!("{} (CC {number}):  {}", full_name(param), param.spec().help), theme::TEXT)
        }
        Some((param, Controller::None)) => {
            (format!("{}:  {}", full_name(param), param.spec().help), theme::TEXT)
        }
        None => {
            let hint = "Drag an envelope's or an LFO's number, or a macro's name, onto any knob. Shift is fine, double-click resets, right-click learns MIDI.";
            (hint.to_owned(), theme::MUTED)
        }
    };
    fitted_text(ui, help, Align2::LEFT_CENTER, &text, theme::SMALL, color);
}

/// Where the on-screen wheels stand.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Wheels {
    bend: f32,
    modulation: f32,
}

impl Wheels {
    pub fn with_keys<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) {
        let Self { mut bend, mut modulation } = *self;
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = 4.0;
            let (response, held) = wheel(ui, "Bend", 0.5 + bend / 2.0);
            controls.explain(&response, "Bends the pitch while it is dragged, or while ↑ or ↓ is down.");
            keys::steps(ui, &response);
            let down = |key| f32::from(response.has_focus() && ui.input(|input| input.key_down(key)));
            bend = held.map_or(down(Key::ArrowUp) - down(Key::ArrowDown), |place| 2.0 * place - 1.0);

            let (response, held) = wheel(ui, "Mod", modulation);
            controls.explain(&response, "The mod wheel, which moves whatever Wheel is docked to.");
            modulation = held.unwrap_or((modulation + keys::steps(ui, &response) / 16.0).clamp(0.0, 1.0));

            let (response, held) = keyboard(ui, controls.model.activity.keys);
            controls.explain(&response, "Click nearer the front to play louder. After Tab, the arrows choose a key and Enter plays it.");
            controls.model.hold_key(held);
        });
        let (before, host) = (std::mem::replace(self, Self { bend, modulation }), &mut controls.model.host);
        if before.bend != bend {
            host.play(Event::Bend { channel: 0, value: bend });
        }
        if before.modulation != modulation {
            host.play(Event::Control { channel: 0, number: 1, value: modulation });
        }
        if before != *self {
            ui.request_repaint();
        }
    }
}

/// Draws a wheel at `place`, from 0 to 1, and gives where the pointer holds it.
fn wheel(ui: &mut Ui, name: &str, place: f32) -> (Response, Option<f32>) {
    let (rect, response) = ui.allocate_exact_size(vec2(70.0, ui.available_height()), Sense::drag());
    response.widget_info(|| WidgetInfo::slider(true, place.into(), format!("{name} wheel")));
    let (slot, label) = rect.split_left_right_at_x(rect.left() + 28.0);
    let travel = slot.bottom() - 6.0..=slot.top() + 6.0;
    let pointer = response.interact_pointer_pos().filter(|_| response.dragged());
    let held = pointer.map(|pointer| egui::remap_clamp(pointer.y, travel.clone(), 0.0..=1.0));
    let thumb = pos2(slot.center().x, egui::lerp(travel, held.unwrap_or(place)));
    ui.painter().rect_filled(slot, theme::ROUNDING, theme::CONTROL);
    ui.painter().rect_filled(Rect::from_center_size(thumb, vec2(22.0, 6.0)), 2, theme::PLAYER);
    fitted_text(ui, label.translate(vec2(5.0, 0.0)), Align2::LEFT_CENTER, name, theme::CAPTION, theme::MUTED);
    show_focus(ui, &response);
    (response, held)
}
