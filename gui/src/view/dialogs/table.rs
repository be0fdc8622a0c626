//! The table editor: draw a frame or its partials, and morph between key frames.

use egui::accesskit::Role;
use egui::{Align2, Button, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use wavedock_dsp::bake::Partial;
use wavedock_dsp::param::{Key, OscKey, Unit};
use wavedock_presets::Frames;

use super::heading;
use crate::model::Model;
use crate::model::frames::{Frame, is_end, is_kept, morph, partials, set_partials};
use crate::model::materials::table_name;
use crate::model::names::unit_name;
use crate::view::controls::Controls;
use crate::view::pictures::{along, peak};
use crate::widgets::buttons::{either, switch};
use crate::widgets::picker::Picker;
use crate::widgets::plot::Plot;
use crate::widgets::show_focus;
use crate::{Host, theme};

const WIDTH: f32 = 768.0;
/// How many partials are shown at once.
const PARTIALS: u32 = 64;
/// How many stretches of the wave the arrow keys can set.
const STRETCHES: usize = 32;

pub struct TableEditor {
    osc: Unit,
    frame: usize,
    /// False until the dialog is first drawn. It then starts on the frame that the oscillator plays.
    has_opened: bool,
    /// The frame as it is being drawn. It is baked once, when the pointer lets go.
    stroke: Option<Vec<f32>>,
    /// The lowest partial that is shown.
    lowest: u32,
    shows_phases: bool,
    /// The frame that the strip last scrolled to.
    followed: Option<usize>,
}

impl TableEditor {
    pub fn new(osc: Unit) -> Self {
        Self {
            osc,
            frame: 0,
            has_opened: false,
            stroke: None,
            lowest: 1,
            shows_phases: false,
            followed: None,
        }
    }

    /// True once it is finished with.
    pub fn show<H: Host>(&mut self, ui: &mut Ui, controls: &mut Controls<H>) -> bool {
        let (osc, model) = (self.osc.index(), &mut *controls.model);
        let Some(frames) = controls.pictures.frames(model.preset().table(osc)) else { return true };
        if !self.has_opened {
            self.has_opened = true;
            self.frame = (model.get(OscKey::Position.of(osc)) * (frames.count() - 1) as f32).round() as usize;
        }
        self.frame = self.frame.min(frames.count() - 1);
        let (frame, size) = (self.frame, frames.size());
        ui.set_width(WIDTH);
        let title = format!("{} table: {}", unit_name(self.osc), table_name(model.preset().table(osc)));
        let done = heading(ui, &title, |_| {});

        let was_drawing = self.stroke.is_some();
        let mut cycle =
            self.stroke.take().unwrap_or_else(|| frames.samples()[frame * size..][..size].to_vec());
        if wave(ui, &mut cycle) | self.partials(ui, &mut cycle) {
            self.stroke = Some(cycle);
            ui.request_repaint();
        } else if was_drawing {
            model.edit_cycle(self.osc, &frames, frame, |old| *old = cycle);
        }
        self.strip(ui, model, &frames);
        ui.horizontal(|ui| self.tools(ui, model, &frames));
        done && self.stroke.is_none()
    }

    /// True while it is being drawn in. Levels are drawn as square roots, so that weak ones can be seen and set.
    fn partials(&mut self, ui: &mut Ui, cycle: &mut Vec<f32>) -> bool {
        ui.horizontal(|ui| {
            let range = |lowest: u32| format!("{lowest} to {}", lowest + PARTIALS - 1);
            let ranges = (1..=(cycle.len() as u32 / 2).clamp(1, 1024)).step_by(PARTIALS as usize);
            let picker = Picker {
                name: "Partials shown",
                caption: "Partials",
                text: &range(self.lowest),
                width: None,
            };
            self.lowest = picker
                .show(ui, || ranges.map(|lowest| (lowest, range(lowest))).collect())
                .1
                .unwrap_or(self.lowest);
            either(ui, ["Levels", "Phases"], &mut self.shows_phases);
        });
        let (_, well) = ui.allocate_space(vec2(WIDTH, 130.0));
        let (mut plot, mut shown) =
            (Plot::new(ui, well, vec2(6.0, 8.0)), partials(cycle, self.lowest..self.lowest + PARTIALS));
        plot.area.max.y -= 8.0;
        let height = |partial: &Partial| {
            if self.shows_phases { (partial.phase + 0.5).rem_euclid(1.0) } else { partial.amplitude.sqrt() }
        };
        let (surface, count) = (plot.surface(ui, "Partials"), shown.len());
        let mut drawn = plot.swept(&surface, count);
        drawn.extend(plot.stepped(ui, &surface, count, |index| height(&shown[index])));
        for &(index, height) in &drawn {
            match self.shows_phases {
                true => shown[index].phase = height.min(0.999) - 0.5,
                false => shown[index].amplitude = height * height,
            }
        }
        if !drawn.is_empty() {
            set_partials(cycle, &shown);
        }
        let base = if self.shows_phases { 0.5 } else { 0.0 };
        for (index, partial) in shown.iter().enumerate() {
            let [left, right] = [index, index + 1].map(|edge| edge as f32 / count as f32);
            if index % 8 == 0 {
                plot.upright(left, theme::GRID);
                plot.mark(left, &partial.number.to_string());
            }
            let bar = Rect::from_two_pos(plot.at(left, base), plot.at(right, height(partial).min(1.05)));
            let color = theme::ACCENT.gamma_multiply(if partial.amplitude > 0.0 { 0.85 } else { 0.25 });
            plot.painter.rect_filled(bar.expand2(vec2(-1.5, 0.75)), 1, color);
        }
        !drawn.is_empty()
    }

    /// Every frame in small. Choosing one also moves the oscillator there, so that it is heard.
    fn strip<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, frames: &Frames) {
        ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
            ui.horizontal(|ui| {
                for (index, cycle) in frames.samples().chunks(frames.size()).enumerate() {
                    let (rect, response) = ui.allocate_exact_size(vec2(58.0, 44.0), Sense::click());
                    let is_chosen = index == self.frame;
                    response.widget_info(|| {
                        WidgetInfo::selected(Role::Button, true, is_chosen, format!("Frame {}", index + 1))
                    });
                    if ui.is_rect_visible(rect) {
                        let (plot, scale) = (Plot::new(ui, rect, vec2(4.0, 6.0)), 0.5 / peak(cycle).max(1.0));
                        let color = if is_kept(frames, index) { theme::ENVELOPE } else { theme::ACCENT };
                        plot.painter.line(
                            plot.sampled(1.0, |x| 0.5 + scale * along(cycle, x)),
                            Stroke::new(1.0, color),
                        );
                        let outline = Stroke::new(if is_chosen { 1.0 } else { 0.0 }, theme::TEXT);
                        ui.painter().rect_stroke(rect, theme::ROUNDING, outline, StrokeKind::Inside);
                    }
                    show_focus(ui, &response);
                    if is_chosen && !ui.is_sizing_pass() && self.followed.replace(index) != Some(index) {
                        response.scroll_to_me(None);
                    }
                    if response.clicked() {
                        self.frame = index;
                        let position = index as f32 / (frames.count() - 1).max(1) as f32;
                        model.change(OscKey::Position.of(self.osc.index()), position);
                    }
                }
            });
        });
    }

    fn tools<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, frames: &Frames) {
        let (frame, count) = (self.frame, frames.count());
        ui.weak(format!("Frame {} of {count}", frame + 1));
        self.key_frame_tools(ui, model, frames);
        if ui.button("Duplicate").clicked() {
            model.edit_frames(self.osc, frames, |frames| {
                let copy = Frame { cycle: frames[frame].cycle.clone(), is_key: false };
                frames.insert(frame + 1, copy);
            });
            self.frame += 1;
        }
        if ui.add_enabled(count > 1, Button::new("Delete")).clicked() {
            model.edit_frames(self.osc, frames, |frames| {
                frames.remove(frame);
            });
        }
        if ui.button("Clear").clicked() {
            model.edit_cycle(self.osc, frames, frame, |cycle| cycle.fill(0.0));
        }
        if ui.button("Normalize").clicked() {
            model.edit_cycle(self.osc, frames, frame, |cycle| {
                let peak = peak(cycle).max(1e-3);
                for sample in cycle {
                    *sample /= peak;
                }
            });
        }
    }

    /// The buttons that mark key frames and morph between them.
    fn key_frame_tools<H: Host>(&self, ui: &mut Ui, model: &mut Model<H>, frames: &Frames) {
        let (frame, count) = (self.frame, frames.count());
        let is_key = is_kept(frames, frame);
        let mark = ui.add_enabled_ui(!is_end(frame, count), |ui| {
            switch(ui, "Key frame", "Key frame", is_key, theme::ENVELOPE)
        });
        if mark.inner.on_disabled_hover_text("The first and last frames are always key frames.").clicked() {
            model.edit_frames(self.osc, frames, |frames| frames[frame].is_key = !is_key);
        }

        let has_inner_keys = (1..count - 1).any(|index| frames.is_key_frame(index));
        let unmark = ui
            .add_enabled(has_inner_keys, Button::new("Unmark all"))
            .on_hover_text("Leaves only the first and last frames as key frames.");
        if unmark.clicked() {
            model.edit_frames(self.osc, frames, |frames| {
                for frame in frames {
                    frame.is_key = false;
                }
            });
        }

        let can_morph = (0..count).any(|index| !is_kept(frames, index));
        let button = ui
            .add_enabled(can_morph, Button::new("Morph between key frames"))
            .on_hover_text("Replaces every other frame with a crossfade of the key frames around it.")
            .on_disabled_hover_text(
                "Every frame is a key frame. Unmark or duplicate frames for Morph to replace.",
            );
        if button.clicked() {
            model.edit_frames(self.osc, frames, |frames| morph(frames));
        }
    }
}

/// True while it is being drawn in.
fn wave(ui: &mut Ui, cycle: &mut [f32]) -> bool {
    let (_, well) = ui.allocate_space(vec2(WIDTH, 220.0));
    let plot = Plot::new(ui, well, vec2(0.0, 22.0));
    let (surface, length) =
        (plot.surface(ui, "Wave").on_hover_cursor(egui::CursorIcon::Crosshair), cycle.len());
    let (mut drawn, stretches) = (plot.swept(&surface, length), STRETCHES.min(length));
    let stretch = |index: usize| index * length / stretches..(index + 1) * length / stretches;
    if let Some((index, height)) =
        plot.stepped(ui, &surface, stretches, |index| 0.5 + cycle[stretch(index).start] / 2.0)
    {
        drawn.extend(stretch(index).map(|index| (index, height)));
    }
    drawn.iter().for_each(|&(index, height)| cycle[index] = 2.0 * height - 1.0);
    plot.grid(8, 4);
    plot.trace(plot.sampled(1.0, |x| 0.5 + 0.5 * along(cycle, x)), 0.5, theme::ACCENT);
    plot.note(Align2::RIGHT_TOP, "Draw the wave here, or its partials below");
    !drawn.is_empty()
}
