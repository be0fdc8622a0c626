//! A wavetable in perspective, with the frame that sounds as its warp leaves it.

use egui::{Align, Align2, CursorIcon, Layout, Pos2, Stroke, Ui};
use wavedock_dsp::param::{Choose, Key, OscKey, Unit, Warp};
use wavedock_presets::Frames;

use super::peak;
use crate::model::materials::{table_menu, table_name};
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::widgets::buttons::{LEFT, RIGHT, icon_button};
use crate::widgets::picker::Picker;
use crate::widgets::plot::{Plot, thinned};
use crate::widgets::turn::{self, Turn};
use crate::{Host, theme};

/// A table's cycle at a position from 0 to 1, as `count` points scaled to fit between -1 and 1.
pub fn cycle(frames: &Frames, position: f32, count: usize) -> Vec<f32> {
    let (place, size) = (position * (frames.count() - 1) as f32, frames.size());
    let frame = |index: usize| &frames.samples()[index.min(frames.count() - 1) * size..][..size];
    let (near, far, blend) = (frame(place as usize), frame(place as usize + 1), place.fract());
    // Each point is the mean of its stretch, which calms the ringing beside an edge.
    let point = |index: usize| {
        let stretch = index * size / count..((index + 1) * size).div_ceil(count);
        let length = stretch.len() as f32;
        let [near, far] = [near, far].map(|frame| frame[stretch.clone()].iter().sum::<f32>());
        egui::lerp(near..=far, blend) / length
    };
    let mut wave: Vec<_> = (0..count).map(point).collect();
    // Both ends stand where the cycle joins itself, so that an edge there is drawn.
    let seam = (wave[0] + wave[count - 1]) / 2.0;
    (wave[0], wave[count - 1]) = (seam, seam);
    let scale = peak(&wave).max(1.0);
    wave.into_iter().map(|value| value / scale).collect()
}

/// Each value of a wave with its place across, from 0 to 1.
pub fn spread(wave: &[f32]) -> impl Iterator<Item = (f32, f32)> {
    wave.iter().enumerate().map(|(index, &value)| (index as f32 / (wave.len() - 1) as f32, value))
}

impl<H: Host> Controls<'_, H> {
    pub(super) fn table_picker(&mut self, ui: &mut Ui, unit: Unit) {
        let (name, text) =
            (format!("{} Table", unit_name(unit)), table_name(self.model.preset().table(unit.index())));
        let width = (ui.available_width() - 2.0 * theme::ROW).clamp(40.0, 170.0);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            if icon_button(ui, LEFT, &format!("Previous {name}")).clicked() {
                self.model.step_table(unit, -1);
            }
            let picker = Picker { name: &name, caption: "", text: &text, width: Some(width) };
            if let (_, Some(table)) = picker.show(ui, table_menu) {
                self.model.set_table(unit, table);
            }
            if icon_button(ui, RIGHT, &format!("Next {name}")).clicked() {
                self.model.step_table(unit, 1);
            }
        });
    }

    pub(super) fn table(&mut self, ui: &Ui, unit: Unit, plot: &Plot) {
        let (osc, position) = (unit.index(), OscKey::Position.of(unit.index()));
        let Some(frames) = self.pictures.frames(self.model.preset().table(osc)) else { return };
        let count = (plot.area.width() / 1.5).clamp(64.0, 320.0) as usize;
        if frames.count() == 1 {
            let flat = |wave: &[f32]| spread(wave).map(|(x, value)| plot.at(x, 0.5 + 0.47 * value)).collect();
            plot.grid(8, 4);
            plot.painter.line(
                flat(&cycle(&frames, 0.0, count)),
                Stroke::new(1.0, theme::ACCENT.gamma_multiply(0.25)),
            );
            return plot.trace(flat(&self.warped(osc, &frames, 0.0, count)), 0.5, theme::ACCENT);
        }

        let surface = plot.surface(ui, &format!("{} Frames", unit_name(unit)));
        self.explain(&surface, "The table's frames, first in front. Drag up and down to move through them.");
        for turn in turn::turns(
            ui,
            &surface.on_hover_cursor(CursorIcon::ResizeVertical),
            self.model.get(position),
            None,
        ) {
            match turn {
                Turn::Dragged { position: place, fine } => self.model.drag(position, place, fine),
                Turn::Stepped(place) => self.model.change(position, place),
                _ => {}
            }
        }

        let project = |(x, value): (f32, f32), depth: f32| -> Pos2 {
            let size = 1.0 / (1.0 + 0.3 * depth);
            let far = depth * size * 1.3;
            plot.at(0.4 * far + 0.78 * size * x, 0.3 + 0.5 * far - 0.06 * x * size + 0.27 * size * value)
        };
        let ghosts = (plot.area.height() / 6.0).clamp(8.0, 28.0) as u8;
        for depth in (0..=ghosts).rev().map(|ghost| f32::from(ghost) / f32::from(ghosts)) {
            // The far frames turn blue, as far hills do.
            let color = theme::ACCENT.lerp_to_gamma(theme::PLAYER, depth).gamma_multiply(0.42 - 0.2 * depth);
            let points =
                spread(&cycle(&frames, depth, count / 2)).map(|point| project(point, depth)).collect();
            plot.painter.line(thinned(points), Stroke::new(1.0, color));
        }
        let (mut depth, last) = (self.model.live(position), (frames.count() - 1) as f32);
        if self.model.get(OscKey::Stepped.of(osc)) != 0.0 {
            depth = (depth * last).round() / last;
        }
        let wave = self.warped(osc, &frames, depth, count);
        let uprights = spread(&wave).map(|(x, value)| [value, 0.0].map(|value| project((x, value), depth)));
        plot.sheet(uprights, 0.2 * plot.area.height(), theme::ACCENT.gamma_multiply(0.55));
        plot.glow(
            spread(&wave).map(|point| project(point, depth)).collect(),
            theme::ACCENT.lerp_to_gamma(theme::TEXT, 0.45),
        );
        plot.note(Align2::RIGHT_BOTTOM, &format!("{} / {}", (depth * last).round() + 1.0, frames.count()));
    }

    fn warped(&self, osc: usize, frames: &Frames, position: f32, count: usize) -> Vec<f32> {
        let warp = Warp::from_value(self.model.get(OscKey::Warp.of(osc)));
        let (amount, wave) = (self.model.live(OscKey::WarpAmount.of(osc)), cycle(frames, position, count));
        if warp == Warp::Off {
            return wave;
        }
        let read = |phase: f32| {
            let place = phase * (count - 1) as f32;
            let index = (place as usize).min(count - 2);
            egui::lerp(wave[index]..=wave[index + 1], place - index as f32)
        };
        spread(&wave).map(|(phase, _)| warp.at(amount, phase.clamp(1e-3, 0.999), read)).collect()
    }
}
