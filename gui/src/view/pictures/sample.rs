//! A sample's picture: its waveform overview, its start and loop markers, and its root key.

use std::ops::RangeInclusive;

use egui::{Align, Align2, Color32, Layout, Popup, Rect, Stroke, Ui};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, Looping, OscKey, Play, Unit};

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::common::waveform::value_at;
use crate::widgets::buttons::icon_button;
use crate::widgets::drag::moved_point;
use crate::widgets::icons::DOWN;
use crate::widgets::keyboard::key_name;
use crate::widgets::keys;
use crate::widgets::picker::Picker;
use crate::widgets::plot::Plot;
use crate::widgets::text::fitted_text;

/// A vertical line that is dragged to set a position in the sample.
struct Marker {
    param: Param,
    /// The x coordinates that the parameter's values of 0 and 1 stand for.
    x_range: RangeInclusive<f32>,
    grip_y: f32,
    color: Color32,
}

impl Marker {
    fn show<H: Host>(self, ui: &Ui, cx: &mut FrameContext<H>, plot: &Plot) {
        let x = egui::lerp(self.x_range.clone(), cx.model.get(self.param));
        plot.painter.line_segment([plot.at(x, 0.0), plot.at(x, 1.0)], Stroke::new(1.0, self.color));
        let name = format!("{} {} marker", unit_name(self.param.unit()), self.param.spec().name);
        let centre = plot.at(x, self.grip_y);
        let grip = plot.grip(ui, centre, 4.0, self.color, &name);
        cx.explain(&grip, self.param.spec().help);
        if let Some(point) = moved_point(ui, &grip, centre) {
            let value = egui::remap_clamp(plot.coordinates(point).x, self.x_range, 0.0..=1.0);
            cx.model.set_in_gesture(self.param, value);
        }
    }
}

pub fn show<H: Host>(ui: &Ui, cx: &mut FrameContext<H>, unit: Unit, plot: &Plot) {
    let osc = unit.index();
    let Some(sample) = cx.model.preset().sample(osc).cloned() else {
        plot.caption(Align2::CENTER_CENTER, "Drop a sample here,\nor click the folder.");
        return;
    };
    let peaks = cx.cache.overview(osc, &sample);
    for scale in [0.48, -0.48] {
        let outline = plot.sample(1.0, |x| 0.5 + scale * value_at(peaks, x));
        plot.fill(&outline, 0.5, theme::ACCENT);
        plot.painter.line(outline, Stroke::new(1.0, theme::ACCENT));
    }

    let length = sample.length() as f32;
    let mut markers =
        vec![Marker { param: OscKey::Start.of(osc), x_range: 0.0..=1.0, grip_y: 1.0, color: theme::TEXT }];
    let loops = match Looping::from_value(cx.model.get(OscKey::Loop.of(osc))) {
        Looping::Auto => sample.loop_range().is_some(),
        looping => looping == Looping::On,
    };
    if loops && cx.model.get(OscKey::Play.of(osc)) == Play::Gated.value() {
        // The loop's knobs are fractions of the file's own loop, or of the whole sample if it has none.
        let file_loop = sample.loop_range().unwrap_or(0..sample.length());
        let x_range = file_loop.start as f32 / length..=file_loop.end as f32 / length;
        let ends = [OscKey::LoopStart.of(osc), OscKey::LoopEnd.of(osc)];
        let [from, to] = ends.map(|param| egui::lerp(x_range.clone(), cx.model.get(param)));
        let band = Rect::from_two_pos(plot.at(from, 0.0), plot.at(to, 1.0));
        plot.painter.rect_filled(band, 0, theme::PLAYER.gamma_multiply(0.1));
        for param in ends {
            markers.push(Marker { param, x_range: x_range.clone(), grip_y: 0.0, color: theme::PLAYER });
        }
    }
    for marker in markers {
        marker.show(ui, cx, plot);
    }
    if let Some(frame) = cx.model.activity.source_places[osc]
        && frame < length
    {
        plot.playhead(plot.at(frame / length, 0.5), theme::TEXT);
    }
}

/// The sample's part of the oscillator's toolbar. From right to left: a menu, the root key, and the name.
pub fn toolbar<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, osc: usize) {
    let Some(sample) = cx.model.preset().sample(osc).cloned() else { return };
    let name = format!("Oscillator {} sample", osc + 1);
    let key = sample.root().round();
    Popup::menu(&icon_button(ui, DOWN, &format!("{name} menu"))).show(|ui| {
        keys::start_menu(ui, sample.name());
        if sample.loop_range().is_some() && ui.button("Forget the file's loop").clicked() {
            cx.model.edit_sample(osc, |sample| sample.with_loop(None).map(Some));
        }
        if ui.button("Remove the sample").clicked() {
            cx.model.edit_sample(osc, |_| Ok(None));
        }
    });
    ui.add_space(3.0);
    let picker =
        Picker { name: &format!("{name} root"), caption: "Root", text: &key_name(key as u8), width: None };
    let (response, picked) = picker.show(ui, || (0..128).map(|key| (key, key_name(key))).collect());
    cx.explain(&response, "The key on which the sample plays at its own speed. C4 is middle C.");
    if let Some(picked) = picked {
        // Keep the root's fractional part, which is the file's fine tuning.
        let root = (f32::from(picked) + sample.root() - key).clamp(0.0, 127.0);
        cx.model.edit_sample(osc, |sample| sample.with_root(root).map(Some));
    }
    ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
        let rect = ui.available_rect_before_wrap().shrink2(egui::vec2(5.0, 0.0));
        fitted_text(ui, rect, Align2::LEFT_CENTER, sample.name(), theme::BODY, theme::TEXT);
    });
}
