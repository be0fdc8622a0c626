//! The Pipes page: the voice as a graph or a matrix, the FM algorithms, and the pipes as a list.

mod algorithm;
mod graph;
mod matrix;

use egui::accesskit::Role;
use egui::{Align2, Rect, Response, ScrollArea, Sense, Stroke, Ui, WidgetInfo, vec2};
use wavedock_dsp::Algorithm;
use wavedock_dsp::param::{Key, Kind, Node, PipeKey, Port};

use super::card::{card, title};
use super::controls::Controls;
use super::layout::{bands, cells, columns, headings, inside, is_near_view, region};
use crate::model::names::{spelled, unit_name};
use crate::model::pipes::Cable;
use crate::widgets::buttons::{CROSS, either, icon_button};
use crate::widgets::knob::INLINE;
use crate::widgets::turn::{self, Turn};
use crate::widgets::{fitted_text, keys, show_focus};
use crate::{Host, theme};

fn cable_name(from: Node, to: Port) -> String {
    format!("{} to {}", spelled(&from.to_string()), spelled(&to.to_string()))
}

impl<H: Host> Controls<'_, H> {
    pub fn pipes(&mut self, ui: &mut Ui, shows_matrix: &mut bool) {
        let area = ui.max_rect();
        let [top, algorithms] = bands(area, area.bottom() - 120.0);
        let [graph, list] = columns(top, top.right() - 330.0);
        card(&mut region(ui, "graph", graph), |ui| {
            ui.horizontal(|ui| {
                title(ui, "Signal path", Kind::Pipe);
                either(ui, ["Graph", "Matrix"], shows_matrix);
                ui.add_space(8.0);
                for kind in [Kind::Osc, Kind::Filter, Kind::Shaper] {
                    self.add_button(ui, kind, vec2(88.0, theme::ROW));
                }
            });
            let well = ui.available_rect_before_wrap().with_max_y(graph.bottom() - 10.0);
            ui.take_available_height();
            ui.painter().rect_filled(well, theme::ROUNDING + 1, theme::WELL);
            ScrollArea::both().id_salt(*shows_matrix).auto_shrink(false).show(
                &mut region(ui, "well", well),
                |ui| {
                    if *shows_matrix { self.matrix(ui, well) } else { self.graph(ui, well.size()) }
                },
            );
        });
        card(&mut region(ui, "list", list), |ui| self.pipe_list(ui));
        card(&mut region(ui, "algorithms", algorithms), |ui| {
            ui.take_available_height();
            ui.horizontal(|ui| title(ui, "FM algorithms", Kind::Pipe));
            let width = (ui.available_width() + 4.0) / Algorithm::ALL.len() as f32 - 4.0;
            ui.horizontal(|ui| {
                ui.spacing_mut().item_spacing.x = 4.0;
                Algorithm::ALL
                    .iter()
                    .for_each(|algorithm| self.algorithm(ui, algorithm, vec2(width.floor().max(8.0), 70.0)));
            });
        });
    }

    fn pipe_list(&mut self, ui: &mut Ui) {
        ui.take_available_height();
        ui.horizontal(|ui| {
            title(ui, "Pipes", Kind::Pipe);
            self.add_button(ui, Kind::Pipe, vec2(72.0, theme::ROW));
        });
        let (units, widths) = (self.model.units_in_use(&[Kind::Pipe]), [14.0, 72.0, 114.0, 90.0]);
        if units.is_empty() {
            ui.weak("A pipe carries one unit's sound into another: FM, ring modulation, sync and feedback. Drag from a unit's output, on its right, to any input.");
            return;
        }
        headings(ui, widths, ["", "From", "To", "Amount"]);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for unit in units {
                let [remove, rest @ ..] = cells(ui, INLINE.y, widths);
                let ui = &mut region(ui, &unit.to_string(), remove);
                if !is_near_view(ui, remove) {
                    continue;
                }
                if icon_button(&mut inside(ui, remove), CROSS, &format!("Remove {}", unit_name(unit)))
                    .clicked()
                {
                    self.model.remove(unit);
                }
                for (key, cell) in [PipeKey::From, PipeKey::To, PipeKey::Amount].into_iter().zip(rest) {
                    self.cell(ui, key.of(unit.index()), cell);
                }
            }
        });
    }

    /// What a cable is handled by: it shows the amount, and is dragged like a knob.
    fn badge(&mut self, ui: &Ui, cable: Cable, rect: Rect) -> Response {
        let (name, id) =
            (cable_name(cable.from, cable.to), ui.scope_id().with((cable.from, cable.to, cable.amount)));
        let response = ui.interact(rect, id, Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Slider, true, &name));
        let color = if cable.amount.is_some() { theme::ACCENT } else { theme::MUTED };
        let fill = theme::WELL.lerp_to_gamma(color, if response.hovered() { 0.4 } else { 0.2 });
        ui.painter().rect(rect, 8, fill, Stroke::new(1.0, color), egui::StrokeKind::Inside);
        show_focus(ui, &response);
        if let Some(amount) = cable.amount {
            let value = self.model.get(amount);
            let text = format!("{value:.*}", if (0.0..9.995).contains(&value) { 2 } else { 1 });
            fitted_text(ui, rect, Align2::CENTER_CENTER, &text, theme::CAPTION, theme::TEXT);
            self.explain(&response, &format!("{name}. Drag for the amount, double-click to remove."));
            self.target(ui, &response, amount, rect.expand(3.0));
            for turn in turn::turns(ui, &response, amount.spec().normalize(self.model.get(amount)), None) {
                match turn {
                    Turn::Dragged { position, fine } => self.model.drag(amount, position, fine),
                    Turn::Stepped(position) => self.model.change(amount, amount.spec().denormalize(position)),
                    _ => {}
                }
            }
        } else {
            self.explain(&response, &format!("{name}: the unit's own route. Double-click to remove."));
        }
        if keys::is_cleared(ui, &response) {
            self.model.disconnect(cable);
        }
        response
    }
}
