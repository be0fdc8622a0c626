//! The Global page: the voice settings, the master section, tuning, MIDI options, and the app's devices.

use egui::Ui;
use wavedock_dsp::param::{ChannelKey, Key, Kind};

use crate::host::{App, Device, Host};
use crate::model::files::Import;
use crate::theme;
use crate::view::cards::frame::{card, title};
use crate::view::cards::knobs::show_knobs;
use crate::view::cards::output::output_card;
use crate::view::cards::unit::{PictureLayout, unit_card};
use crate::view::common::context::{DialogRequest, FrameContext};
use crate::view::common::layout::{region, scrolled, split_at_x};
use crate::widgets::buttons::{icon_button, switch};
use crate::widgets::icons::CROSS;
use crate::widgets::picker::Picker;

/// The width of the column that holds the Master and MIDI cards.
const RIGHT_COLUMN_WIDTH: f32 = 280.0;

#[derive(Default)]
pub struct GlobalPage {
    /// The names in the device list that was last opened. Listing devices is too slow to do in every frame.
    device_names: Vec<String>,
}

impl GlobalPage {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let height = ui.max_rect().height();
        scrolled(ui, "global", ui.max_rect(), |ui| {
            let bottom = ui.cursor().top() + height;
            if let Some(app) = cx.model.host.app() {
                card(ui, |ui| self.devices(ui, app));
            }
            two_columns(ui, ["voice", "master"], |left, right| {
                for unit in Kind::Voice.units() {
                    unit_card(left, cx, unit, PictureLayout::None);
                }
                for unit in Kind::Master.units() {
                    unit_card(right, cx, unit, PictureLayout::None);
                }
            });
            two_columns(ui, ["tuning", "midi"], |left, right| {
                card(left, |ui| tuning(ui, cx));
                card(right, |ui| midi_options(ui, cx));
            });
            card(ui, |ui| {
                ui.horizontal(|ui| title(ui, "Velocity curve by MIDI channel", Kind::Channel));
                let knob = |channel| (ChannelKey::VelocityCurve.of(channel), format!("{}", channel + 1));
                show_knobs(ui, cx, (0..Kind::Channel.count()).map(knob).collect());
            });
            output_card(ui, &cx.cache.analyser, bottom, "");
        });
    }

    /// The standalone app's audio output and MIDI input.
    fn devices(&mut self, ui: &mut Ui, app: &mut dyn App) {
        ui.horizontal(|ui| {
            title(ui, "Devices", Kind::Master);
            self.device_picker(ui, app, Device::Output, "Audio output", "Default");
            self.device_picker(ui, app, Device::MidiInput, "MIDI input", "None");
            ui.weak("Keys A to L play. Z and X change octave.");
        });
        ui.add_space(theme::CARD_BOTTOM_MARGIN);
    }

    /// The list of one kind of device. Its first item, which chooses no device by name, reads `unset_text`.
    fn device_picker(
        &mut self,
        ui: &mut Ui,
        app: &mut dyn App,
        device: Device,
        name: &str,
        unset_text: &str,
    ) {
        let text = app.device(device).unwrap_or(unset_text.to_owned());
        let picker = Picker { name, caption: name, text: &text, width: Some(270.0) };
        let (button, picked) = picker.show(ui, || {
            let mut items = vec![(None, unset_text.to_owned())];
            items.extend(self.device_names.iter().map(|name| (Some(name.clone()), name.clone())));
            items
        });
        if let Some(choice) = picked {
            app.choose(device, choice);
        } else if button.clicked() {
            self.device_names = app.devices(device);
        }
    }
}

/// Lays out a row of two columns with these names, and moves the cursor below the taller one.
fn two_columns(ui: &mut Ui, names: [&str; 2], contents: impl FnOnce(&mut Ui, &mut Ui)) {
    let row = ui.available_rect_before_wrap();
    let [left, right] = split_at_x(row, row.right() - RIGHT_COLUMN_WIDTH);
    let mut left = region(ui, names[0], left);
    let mut right = region(ui, names[1], right);
    contents(&mut left, &mut right);
    ui.advance_cursor_after_rect(left.min_rect().union(right.min_rect()));
}

fn midi_options<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    ui.horizontal(|ui| {
        title(ui, "MIDI", Kind::Voice);
        let obeys = cx.model.host.obeys_volume_and_pan();
        let response = switch(ui, "Volume and pan", "MIDI volume and pan", obeys, theme::ACCENT);
        cx.explain(&response, "Obeys CC 7 and CC 10, which the faders of some hosts and keyboards send.");
        if response.clicked() {
            cx.model.host.obey_volume_and_pan(!obeys);
        }
    });
    ui.add_space(theme::CARD_BOTTOM_MARGIN);
}

/// The reference pitch, and the Scala scale and keymap.
fn tuning<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    let tuning = cx.model.preset().tuning().clone();
    ui.horizontal(|ui| {
        title(ui, "Tuning", Kind::Voice);
        let mut reference = tuning.reference();
        let field =
            egui::DragValue::new(&mut reference).speed(0.1).max_decimals(2).prefix("A = ").suffix(" Hz");
        if ui.add(field.update_while_editing(false)).accessible_name("Reference pitch").changed() {
            cx.model.try_revise(|preset| preset.tuning_mut().set_reference(reference));
        }
        for (import, label, name) in [
            (Import::Scale, "Scale", tuning.scale.as_ref().map(|scale| scale.name())),
            (Import::Keymap, "Keymap", tuning.keymap.as_ref().map(|keymap| keymap.name())),
        ] {
            let button = ui.button(format!("{label}: {}", name.unwrap_or("standard"))).accessible_name(label);
            cx.explain(&button, "Opens a Scala file.");
            if button.clicked() {
                cx.open_dialog(DialogRequest::OpenFile(import));
            }
            if name.is_some() && icon_button(ui, CROSS, &format!("Remove {label}")).clicked() {
                cx.model.reset_tuning(import);
            }
        }
    });
    ui.add_space(theme::CARD_BOTTOM_MARGIN);
}
