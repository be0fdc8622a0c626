//! The Pipes page: the voice's routing as a graph or a matrix, the pipes as a list, and the FM algorithms.

mod algorithm;
mod badge;
mod graph;
mod matrix;

use egui::{Rect, ScrollArea, Ui, vec2};
use wavedock_dsp::Algorithm;
use wavedock_dsp::param::{Key, Kind, PipeKey};

use crate::host::Host;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::cards::add::add_button;
use crate::view::cards::frame::{card, title};
use crate::view::common::context::FrameContext;
use crate::view::common::layout::{cells, headings, is_near_view, region, row_in, split_at_x, split_at_y};
use crate::view::controls::param::param_cell;
use crate::widgets::buttons::{icon_button, tab_pair};
use crate::widgets::icons::CROSS;
use crate::widgets::knob::INLINE_KNOB_SIZE;

#[derive(Default)]
pub struct PipesPage {
    /// Whether the routing is shown as a matrix, rather than as a graph.
    shows_matrix: bool,
}

impl PipesPage {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let area = ui.max_rect();
        let [top, algorithms] = split_at_y(area, area.bottom() - 120.0);
        let [routing, list] = split_at_x(top, top.right() - 330.0);
        card(&mut region(ui, "graph", routing), |ui| self.routing(ui, cx, routing));
        card(&mut region(ui, "list", list), |ui| pipe_list(ui, cx));
        card(&mut region(ui, "algorithms", algorithms), |ui| algorithm_row(ui, cx));
    }

    fn routing<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>, card_rect: Rect) {
        ui.horizontal(|ui| {
            title(ui, "Signal path", Kind::Pipe);
            tab_pair(ui, ["Graph", "Matrix"], &mut self.shows_matrix);
            ui.add_space(8.0);
            for kind in [Kind::Osc, Kind::Filter, Kind::Shaper] {
                add_button(ui, cx.model, kind, vec2(88.0, theme::ROW));
            }
        });
        let viewport = ui.available_rect_before_wrap().with_max_y(card_rect.bottom() - 10.0);
        ui.take_available_height();
        ui.painter().rect_filled(viewport, theme::ROUNDING + 1, theme::INSET);
        let scroll_area = ScrollArea::both().id_salt(self.shows_matrix).auto_shrink(false);
        scroll_area.show(&mut region(ui, "viewport", viewport), |ui| {
            if self.shows_matrix {
                matrix::show(ui, cx, viewport);
            } else {
                graph::show(ui, cx, viewport.size());
            }
        });
    }
}

fn pipe_list<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    ui.take_available_height();
    ui.horizontal(|ui| {
        title(ui, "Pipes", Kind::Pipe);
        add_button(ui, cx.model, Kind::Pipe, vec2(72.0, theme::ROW));
    });
    let pipes = cx.model.units_in_use(&[Kind::Pipe]);
    if pipes.is_empty() {
        ui.weak("A pipe carries one unit's sound into another: FM, ring modulation, sync and feedback. Drag from a unit's output, on its right, to any input.");
        return;
    }
    let widths = [14.0, 72.0, 114.0, 90.0];
    headings(ui, widths, ["", "From", "To", "Amount"]);
    ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        for pipe in pipes {
            let [remove, from, to, amount] = cells(ui, INLINE_KNOB_SIZE.y, widths);
            let ui = &mut region(ui, &pipe.to_string(), remove);
            if !is_near_view(ui, remove) {
                continue;
            }
            let name = format!("Remove {}", unit_name(pipe));
            if icon_button(&mut row_in(ui, remove), CROSS, &name).clicked() {
                cx.model.remove_unit(pipe);
            }
            param_cell(ui, cx, PipeKey::From.of(pipe.index()), from);
            param_cell(ui, cx, PipeKey::To.of(pipe.index()), to);
            param_cell(ui, cx, PipeKey::Amount.of(pipe.index()), amount);
        }
    });
}

fn algorithm_row<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>) {
    const SPACING: f32 = 4.0;
    ui.take_available_height();
    ui.horizontal(|ui| title(ui, "FM algorithms", Kind::Pipe));
    let width = (ui.available_width() + SPACING) / Algorithm::ALL.len() as f32 - SPACING;
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = SPACING;
        for algorithm in Algorithm::ALL.iter() {
            algorithm::button(ui, cx, algorithm, vec2(width.floor().max(8.0), 70.0));
        }
    });
}
