//! The wavetable editor: draw a frame's wave or its partials, and morph between key frames.

use egui::accesskit::Role;
use egui::{Align2, Button, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use wavedock_dsp::bake::Partial;
use wavedock_dsp::param::{Key, OscKey, Unit};
use wavedock_presets::Frames;

use super::heading::heading;
use crate::host::Host;
use crate::model::Model;
use crate::model::assets::table_name;
use crate::model::frames::{Frame, is_end, is_kept, morph, partials, set_partials};
use crate::model::names::unit_name;
use crate::theme;
use crate::view::common::context::FrameContext;
use crate::view::common::waveform::{peak, value_at};
use crate::widgets::buttons::{switch, tab_pair};
use crate::widgets::focus::show_focus;
use crate::widgets::picker::Picker;
use crate::widgets::plot::Plot;

const WIDTH: f32 = 768.0;
/// How many partials are shown at once.
const VISIBLE_PARTIALS: u32 = 64;
/// How many equal sections the wave is divided into, for drawing with the arrow keys.
const KEYBOARD_SECTIONS: usize = 32;

pub struct TableEditor {
    osc: Unit,
    /// The index of the frame that is being edited.
    frame: usize,
    /// False until the dialog is first drawn. It then starts on the frame that the oscillator plays.
    has_opened: bool,
    /// The frame's wave while the user is drawing. It goes into the table only when the stroke ends, because
    /// the engine band-limits the whole table after each change.
    draft: Option<Vec<f32>>,
    /// The number of the lowest partial that is shown.
    lowest_partial: u32,
    /// Whether the partials' bars show phases, rather than levels.
    shows_phases: bool,
    /// The frame that the row of thumbnails last scrolled to.
    scrolled_to: Option<usize>,
}

impl TableEditor {
    pub fn new(osc: Unit) -> Self {
        Self {
            osc,
            frame: 0,
            has_opened: false,
            draft: None,
            lowest_partial: 1,
            shows_phases: false,
            scrolled_to: None,
        }
    }

    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) -> bool {
        let osc = self.osc.index();
        let model = &mut *cx.model;
        let Some(frames) = cx.cache.frames(model.preset().table(osc)) else { return true };
        if !self.has_opened {
            self.has_opened = true;
            self.frame = (model.get(OscKey::Position.of(osc)) * (frames.count() - 1) as f32).round() as usize;
        }
        self.frame = self.frame.min(frames.count() - 1);
        ui.set_width(WIDTH);
        let title = format!("{} table: {}", unit_name(self.osc), table_name(model.preset().table(osc)));
        let is_done = heading(ui, &title, |_| {});

        let was_drawing = self.draft.is_some();
        let stored = &frames.samples()[self.frame * frames.size()..][..frames.size()];
        let mut cycle = self.draft.take().unwrap_or_else(|| stored.to_vec());
        let is_drawing_wave = wave_plot(ui, &mut cycle);
        ui.horizontal(|ui| self.partial_options(ui, cycle.len()));
        let is_drawing_partials = self.partials_plot(ui, &mut cycle);
        if is_drawing_wave || is_drawing_partials {
            self.draft = Some(cycle);
            ui.request_repaint();
        } else if was_drawing {
            model.edit_cycle(self.osc, &frames, self.frame, |stored| *stored = cycle);
        }
        ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
            ui.horizontal(|ui| self.thumbnails(ui, model, &frames));
        });
        ui.horizontal(|ui| self.tools(ui, model, &frames));
        is_done && self.draft.is_none()
    }

    /// Chooses which partials are shown, and whether as levels or as phases.
    fn partial_options(&mut self, ui: &mut Ui, frame_size: usize) {
        let range_name = |lowest: u32| format!("{lowest} to {}", lowest + VISIBLE_PARTIALS - 1);
        let highest = (frame_size as u32 / 2).clamp(1, 1024);
        let ranges = (1..=highest).step_by(VISIBLE_PARTIALS as usize);
        let items = || ranges.map(|lowest| (lowest, range_name(lowest))).collect();
        let text = range_name(self.lowest_partial);
        let picker = Picker { name: "Partials shown", caption: "Partials", text: &text, width: None };
        if let (_, Some(lowest)) = picker.show(ui, items) {
            self.lowest_partial = lowest;
        }
        tab_pair(ui, ["Levels", "Phases"], &mut self.shows_phases);
    }

    /// Shows a cycle's partials as bars to draw on. Returns true while the user is drawing.
    ///
    /// Levels are on a square-root scale, so that weak ones can be seen and set. Phases run from -0.5 to
    /// 0.5 cycles.
    fn partials_plot(&self, ui: &mut Ui, cycle: &mut Vec<f32>) -> bool {
        let (_, rect) = ui.allocate_space(vec2(WIDTH, 130.0));
        let mut plot = Plot::new(ui, rect, vec2(6.0, 8.0));
        // Leave room under the bars for the axis labels.
        plot.area.max.y -= 8.0;
        let mut shown = partials(cycle, self.lowest_partial..self.lowest_partial + VISIBLE_PARTIALS);
        let count = shown.len();
        let y_of = |partial: &Partial| {
            if self.shows_phases { (partial.phase + 0.5).rem_euclid(1.0) } else { partial.amplitude.sqrt() }
        };

        let surface = plot.surface(ui, "Partials");
        let mut drawn = plot.drawn_by_pointer(&surface, count);
        if let Some(by_keys) = plot.drawn_by_keys(ui, &surface, count, |index| y_of(&shown[index])) {
            drawn.push(by_keys);
        }
        for &(index, y) in &drawn {
            if self.shows_phases {
                // Stop just short of the top, which would wrap round to the bottom.
                shown[index].phase = y.min(0.999) - 0.5;
            } else {
                shown[index].amplitude = y * y;
            }
        }
        if !drawn.is_empty() {
            set_partials(cycle, &shown);
        }

        let baseline = if self.shows_phases { 0.5 } else { 0.0 };
        for (index, partial) in shown.iter().enumerate() {
            let [left, right] = [index, index + 1].map(|edge| edge as f32 / count as f32);
            if index % 8 == 0 {
                plot.vline(left, theme::GRID);
                plot.axis_label(left, &partial.number.to_string());
            }
            let bar = Rect::from_two_pos(plot.at(left, baseline), plot.at(right, y_of(partial).min(1.05)));
            let color = theme::ACCENT.gamma_multiply(if partial.amplitude > 0.0 { 0.85 } else { 0.25 });
            plot.painter.rect_filled(bar.expand2(vec2(-1.5, 0.75)), 1, color);
        }
        !drawn.is_empty()
    }

    /// A thumbnail of every frame. Selecting one also moves the oscillator's position there, so that it
    /// is heard.
    fn thumbnails<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, frames: &Frames) {
        for (index, cycle) in frames.samples().chunks(frames.size()).enumerate() {
            let (rect, response) = ui.allocate_exact_size(vec2(58.0, 44.0), Sense::click());
            let is_selected = index == self.frame;
            response.widget_info(|| {
                WidgetInfo::selected(Role::Button, true, is_selected, format!("Frame {}", index + 1))
            });
            if ui.is_rect_visible(rect) {
                let plot = Plot::new(ui, rect, vec2(4.0, 6.0));
                let scale = 0.5 / peak(cycle).max(1.0);
                let color = if is_kept(frames, index) { theme::ENVELOPE } else { theme::ACCENT };
                plot.painter
                    .line(plot.sample(1.0, |x| 0.5 + scale * value_at(cycle, x)), Stroke::new(1.0, color));
                if is_selected {
                    ui.painter().rect_stroke(
                        rect,
                        theme::ROUNDING,
                        Stroke::new(1.0, theme::TEXT),
                        StrokeKind::Inside,
                    );
                }
            }
            show_focus(ui, &response);
            if is_selected && !ui.is_sizing_pass() && self.scrolled_to != Some(index) {
                self.scrolled_to = Some(index);
                response.scroll_to_me(None);
            }
            if response.clicked() {
                self.frame = index;
                let position = index as f32 / (frames.count() - 1).max(1) as f32;
                model.set(OscKey::Position.of(self.osc.index()), position);
            }
        }
    }

    /// The buttons that act on the selected frame.
    fn tools<H: Host>(&mut self, ui: &mut Ui, model: &mut Model<H>, frames: &Frames) {
        let frame = self.frame;
        let count = frames.count();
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
        let frame = self.frame;
        let count = frames.count();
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

/// Shows a cycle's wave, to draw on. Returns true while the user is drawing.
fn wave_plot(ui: &mut Ui, cycle: &mut [f32]) -> bool {
    let (_, rect) = ui.allocate_space(vec2(WIDTH, 220.0));
    let plot = Plot::new(ui, rect, vec2(0.0, 22.0));
    let surface = plot.surface(ui, "Wave").on_hover_cursor(egui::CursorIcon::Crosshair);
    let length = cycle.len();
    let mut drawn = plot.drawn_by_pointer(&surface, length);
    let sections = KEYBOARD_SECTIONS.min(length);
    let samples_in = |section: usize| section * length / sections..(section + 1) * length / sections;
    let y_of_section = |section| 0.5 + cycle[samples_in(section).start] / 2.0;
    if let Some((section, y)) = plot.drawn_by_keys(ui, &surface, sections, y_of_section) {
        drawn.extend(samples_in(section).map(|index| (index, y)));
    }
    for &(index, y) in &drawn {
        cycle[index] = 2.0 * y - 1.0;
    }
    plot.grid(8, 4);
    plot.trace(plot.sample(1.0, |x| 0.5 + 0.5 * value_at(cycle, x)), 0.5, theme::ACCENT);
    plot.caption(Align2::RIGHT_TOP, "Draw the wave here, or its partials below");
    !drawn.is_empty()
}
