//! The Global page: how notes are played and tuned, the master section, and the app's devices.

use egui::Ui;
use wavedock_dsp::param::{ChannelKey, Key, Kind};

use super::app::AppView;
use super::card::{Picture, card, title};
use super::controls::Controls;
use super::dialogs::Dialog;
use super::layout::{columns, region, scrolled};
use crate::model::files::Import;
use crate::widgets::buttons::{CROSS, icon_button, switch};
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    pub fn global(&mut self, ui: &mut Ui, app: &mut AppView) {
        let height = ui.max_rect().height();
        scrolled(ui, "global", ui.max_rect(), |ui| {
            let bottom = ui.cursor().top() + height;
            app.devices(ui, self.model);
            let row = ui.available_rect_before_wrap();
            let mut filled = row.with_max_y(row.top());
            for (kind, place) in
                [Kind::Voice, Kind::Master].into_iter().zip(columns(row, row.right() - 280.0))
            {
                let ui = &mut region(ui, kind.id(), place);
                kind.units().for_each(|unit| self.titled_card(ui, unit, Picture::None));
                filled |= ui.min_rect();
            }
            ui.advance_cursor_after_rect(filled);
            let row = ui.available_rect_before_wrap();
            let [tuning, midi] = columns(row, row.right() - 280.0);
            let tuning = &mut region(ui, "tuning", tuning);
            card(tuning, |ui| self.tuning(ui));
            let midi = &mut region(ui, "midi", midi);
            card(midi, |ui| self.midi_options(ui));
            ui.advance_cursor_after_rect(tuning.min_rect() | midi.min_rect());
            card(ui, |ui| {
                ui.horizontal(|ui| title(ui, "Velocity curve by MIDI channel", Kind::Channel));
                let knob = |channel| (ChannelKey::VelocityCurve.of(channel), format!("{}", channel + 1));
                self.knobs(ui, (0..Kind::Channel.count()).map(knob).collect());
            });
            self.output(ui, bottom, "");
        });
    }

    fn midi_options(&mut self, ui: &mut Ui) {
        ui.horizontal(|ui| {
            title(ui, "MIDI", Kind::Voice);
            let obeys = self.model.host.obeys_volume_and_pan();
            let response = switch(ui, "Volume and pan", "MIDI volume and pan", obeys, theme::ACCENT);
            self.explain(
                &response,
                "Obeys CC 7 and CC 10, which the faders of some hosts and keyboards send.",
            );
            if response.clicked() {
                self.model.host.obey_volume_and_pan(!obeys);
            }
        });
        ui.add_space(theme::CARD_FOOT);
    }

    fn tuning(&mut self, ui: &mut Ui) {
        let tuning = self.model.preset().tuning().clone();
        ui.horizontal(|ui| {
            title(ui, "Tuning", Kind::Voice);
            let mut reference = tuning.reference();
            let field =
                egui::DragValue::new(&mut reference).speed(0.1).max_decimals(2).prefix("A = ").suffix(" Hz");
            if ui.add(field.update_while_editing(false)).accessible_name("Reference pitch").changed() {
                self.model.try_revise(|preset| preset.tuning_mut().set_reference(reference));
            }
            for (import, thing, name) in [
                (Import::Scale, "Scale", tuning.scale.as_ref().map(|scale| scale.name())),
                (Import::Keymap, "Keymap", tuning.keymap.as_ref().map(|keymap| keymap.name())),
            ] {
                let button =
                    ui.button(format!("{thing}: {}", name.unwrap_or("standard"))).accessible_name(thing);
                self.explain(&button, "Opens a Scala file.");
                if button.clicked() {
                    self.opened = Some(Dialog::files(import));
                }
                if name.is_some() && icon_button(ui, CROSS, &format!("Remove {thing}")).clicked() {
                    self.model.clear(import);
                }
            }
        });
        ui.add_space(theme::CARD_FOOT);
    }
}
