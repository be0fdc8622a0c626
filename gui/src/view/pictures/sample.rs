//! A sample: its outline, its start and its loop, and the key that it belongs to.

use egui::{Align, Align2, Layout, Popup, Rect, Stroke, Ui};
use wavedock_dsp::param::{Choose, Key, Looping, OscKey, Play, Unit};

use super::along;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::widgets::buttons::{DOWN, icon_button};
use crate::widgets::keyboard::key_name;
use crate::widgets::picker::Picker;
use crate::widgets::plot::Plot;
use crate::widgets::{fitted_text, keys, moved_to};
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    pub(super) fn sample(&mut self, ui: &Ui, unit: Unit, plot: &Plot) {
        let osc = unit.index();
        let Some(sample) = self.model.preset().sample(osc).cloned() else {
            return plot.note(Align2::CENTER_CENTER, "Drop a sample here,\nor click the folder.");
        };
        let peaks = self.pictures.peaks(osc, &sample);
        for side in [0.48, -0.48] {
            let outline = plot.sampled(1.0, |x| 0.5 + side * along(peaks, x));
            plot.shade(&outline, 0.5, theme::ACCENT);
            plot.painter.line(outline, Stroke::new(1.0, theme::ACCENT));
        }
        let (own, length) = (sample.loop_range().unwrap_or(0..sample.length()), sample.length() as f32);
        let within = own.start as f32 / length..=own.end as f32 / length;
        let mut markers = vec![(OscKey::Start, 0.0..=1.0, 1.0, theme::TEXT)];
        let loops = match Looping::from_value(self.model.get(OscKey::Loop.of(osc))) {
            Looping::Auto => sample.loop_range().is_some(),
            looping => looping == Looping::On,
        };
        if loops && self.model.get(OscKey::Play.of(osc)) == Play::Gated.value() {
            let ends = [OscKey::LoopStart, OscKey::LoopEnd];
            let [from, to] = ends.map(|key| egui::lerp(within.clone(), self.model.get(key.of(osc))));
            plot.painter.rect_filled(
                Rect::from_two_pos(plot.at(from, 0.0), plot.at(to, 1.0)),
                0,
                theme::PLAYER.gamma_multiply(0.1),
            );
            markers.extend(ends.map(|key| (key, within.clone(), 0.0, theme::PLAYER)));
        }
        for (key, range, height, color) in markers {
            let (param, x) = (key.of(osc), egui::lerp(range.clone(), self.model.get(key.of(osc))));
            plot.painter.line_segment([plot.at(x, 0.0), plot.at(x, 1.0)], Stroke::new(1.0, color));
            let name = format!("{} {} marker", unit_name(unit), param.spec().name);
            let grip = plot.grip(ui, ui.scope_id().with(&name), plot.at(x, height), 4.0, color, &name);
            self.explain(&grip, param.spec().help);
            if let Some(point) = moved_to(ui, &grip, plot.at(x, height)) {
                self.model.hold(param, egui::remap_clamp(plot.place(point).x, range, 0.0..=1.0));
            }
        }
        if let Some(frame) = self.model.activity.source_places[osc].filter(|&frame| frame < length) {
            plot.playhead(plot.at(frame / length, 0.5), theme::TEXT);
        }
    }

    /// From the right: a menu, the root key, and the name.
    pub(super) fn sample_bar(&mut self, ui: &mut Ui, osc: usize) {
        let Some(sample) = self.model.preset().sample(osc).cloned() else { return };
        let (name, key) = (format!("Oscillator {} sample", osc + 1), sample.root().round());
        Popup::menu(&icon_button(ui, DOWN, &format!("{name} menu"))).show(|ui| {
            keys::start_menu(ui, sample.name());
            if sample.loop_range().is_some() && ui.button("Forget the file's loop").clicked() {
                self.model.edit_sample(osc, |sample| sample.with_loop(None).map(Some));
            }
            if ui.button("Remove the sample").clicked() {
                self.model.edit_sample(osc, |_| Ok(None));
            }
        });
        ui.add_space(3.0);
        let picker = Picker {
            name: &format!("{name} root"),
            caption: "Root",
            text: &key_name(key as u8),
            width: None,
        };
        let (response, picked) = picker.show(ui, || (0..128).map(|key| (key, key_name(key))).collect());
        self.explain(&response, "The key on which the sample plays at its own speed. C4 is middle C.");
        if let Some(picked) = picked {
            // A file may also say how far its note is out of tune, which still holds.
            let root = (f32::from(picked) + sample.root() - key).clamp(0.0, 127.0);
            self.model.edit_sample(osc, |sample| sample.with_root(root).map(Some));
        }
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            let room = ui.available_rect_before_wrap().shrink2(egui::vec2(5.0, 0.0));
            fitted_text(ui, room, Align2::LEFT_CENTER, sample.name(), theme::BODY, theme::TEXT);
        });
    }
}
