//! The Pipes page: the voice as a graph or a matrix, the FM algorithms, and the pipes as a list.

mod graph;

use egui::accesskit::Role;
use egui::{Align2, Rect, Response, ScrollArea, Sense, Stroke, Ui, Vec2, WidgetInfo, vec2};
use wavedock_dsp::Algorithm;
use wavedock_dsp::param::{Key, Kind, Node, PipeKey, Port};

use super::card::{card, region, title};
use super::controls::Controls;
use super::mods::{cells, headings, inside};
use super::pages::{bands, columns};
use crate::model::names::{spelled, unit_name};
use crate::model::pipes::{Cable, ports_of};
use crate::widgets::buttons::{CROSS, icon_button, tab};
use crate::widgets::knob::{self, INLINE, Turn};
use crate::widgets::plot::Plot;
use crate::widgets::{fitted_text, show_focus};
use crate::{Host, theme};

fn cable_name(from: Node, to: Port) -> String {
    format!("{} to {}", spelled(&from.to_string()), spelled(&to.to_string()))
}

impl<H: Host> Controls<'_, H> {
    pub fn pipes(&mut self, ui: &mut Ui, shows_matrix: &mut bool) {
        let area = ui.max_rect();
        let [top, algorithms] = bands(area, area.bottom() - 120.0);
        let [graph, list] = columns(top, top.right() - 346.0);
        card(&mut region(ui, "graph", graph), |ui| {
            ui.horizontal(|ui| {
                title(ui, "Signal path", Kind::Pipe);
                for (name, is_matrix) in [("Graph", false), ("Matrix", true)] {
                    if tab(ui, name, name, theme::BODY, *shows_matrix == is_matrix, theme::ACCENT).clicked() {
                        *shows_matrix = is_matrix;
                    }
                }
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
                    if *shows_matrix { self.matrix(ui) } else { self.graph(ui, well.size()) }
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
        let (units, widths) = (self.model.units_in_use(&[Kind::Pipe]), [16.0, 78.0, 130.0, 82.0]);
        if units.is_empty() {
            ui.weak("A pipe carries one unit's sound into another: FM, ring modulation, sync and feedback. Drag from a unit's output, on its right, to any input.");
            return;
        }
        headings(ui, widths, ["", "From", "To", "Amount"]);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            for unit in units {
                let [remove, rest @ ..] = cells(ui, INLINE.y, widths);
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

    /// An algorithm's picture: modulators above what they modulate, and the carriers filled.
    fn algorithm(&mut self, ui: &mut Ui, algorithm: &Algorithm, size: Vec2) {
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, algorithm.name));
        let (plot, count) = (Plot::new(ui, rect, vec2(2.0, 10.0)), usize::from(algorithm.operators));
        let mut heights = vec![0u8; count];
        for &(from, to) in algorithm.pipes.iter().cycle().take(count * algorithm.pipes.len()) {
            heights[usize::from(from)] = heights[usize::from(from)].max(heights[usize::from(to)] + 1);
        }
        let tallest = f32::from(heights.iter().copied().max().unwrap_or(0));
        let centre = |osc: u8| {
            let height = heights[usize::from(osc)];
            let beside = |among: &[u8]| among.iter().filter(|&&other| other == height).count() as f32;
            let x = (beside(&heights[..osc.into()]) + 0.5) / beside(&heights);
            plot.at(x, 0.5 + (f32::from(height) - tallest / 2.0) / tallest.max(2.0))
        };
        let is_applied = algorithm.settings().all(|(param, value)| self.model.get(param) == value);
        let color = if is_applied || response.hovered() { theme::ACCENT } else { theme::MUTED };
        for &(from, to) in algorithm.pipes {
            plot.painter.line_segment([centre(from), centre(to)], Stroke::new(1.0, color));
        }
        for osc in 0..algorithm.operators {
            let (fill, ink) = if algorithm.carriers.contains(&osc) {
                (color, theme::BAR)
            } else {
                (theme::CONTROL, theme::TEXT)
            };
            plot.painter.rect_filled(Rect::from_center_size(centre(osc), vec2(10.0, 12.0)), 2, fill);
            plot.painter.text(centre(osc), Align2::CENTER_CENTER, osc + 1, theme::TINY, ink);
        }
        show_focus(ui, &response);
        self.explain(
            &response,
            &format!("{}: replaces the pipes. The filled oscillators are heard.", algorithm.name),
        );
        if response.clicked() {
            algorithm.settings().for_each(|(param, value)| self.model.change(param, value));
        }
    }

    /// A column for each unit's output, and a row for each input.
    fn matrix(&mut self, ui: &mut Ui) {
        const CELL: Vec2 = vec2(62.0, 24.0);
        let (nodes, cables) = self.model.graph();
        let ports: Vec<_> = nodes.iter().copied().map(Some).chain([None]).flat_map(ports_of).collect();
        let (_, area) = ui.allocate_space(CELL * vec2(nodes.len() as f32 + 2.2, ports.len() as f32 + 1.5));
        let cell = |column: usize, row: usize| {
            Rect::from_min_size(area.min + CELL * vec2(column as f32, row as f32 + 0.2), CELL).shrink(1.5)
        };
        for (column, node) in nodes.iter().enumerate() {
            fitted_text(
                ui,
                cell(column + 2, 0),
                Align2::CENTER_CENTER,
                &spelled(&node.to_string()),
                theme::SMALL,
                theme::TEXT,
            );
        }
        for (row, &to) in (1..).zip(&ports) {
            let label = cell(0, row).union(cell(1, row)).shrink2(vec2(6.0, 0.0));
            fitted_text(
                ui,
                label,
                Align2::RIGHT_CENTER,
                &spelled(&to.to_string()),
                theme::SMALL,
                theme::MUTED,
            );
            for (column, &from) in (2..).zip(&nodes) {
                let rect = cell(column, row);
                if let Some(&cable) = cables.iter().find(|cable| (cable.from, cable.to) == (from, to)) {
                    self.badge(ui, cable, rect);
                } else if ui.is_rect_visible(rect) {
                    let response = ui.interact(rect, ui.scope_id().with((from, to)), Sense::click());
                    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, cable_name(from, to)));
                    ui.painter().rect_filled(
                        rect,
                        3,
                        if response.hovered() { theme::HOVER } else { theme::CARD },
                    );
                    show_focus(ui, &response);
                    self.explain(&response, "Click to connect them.");
                    if response.clicked() {
                        self.model.connect(from, to);
                    }
                }
            }
        }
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
            let text = format!("{:.2}", self.model.get(amount));
            fitted_text(ui, rect, Align2::CENTER_CENTER, &text, theme::CAPTION, theme::TEXT);
            self.explain(&response, &format!("{name}. Drag for the amount, double-click to remove."));
            self.target(ui, &response, amount, rect.expand(3.0));
            for turn in knob::turns(ui, &response, amount.spec().normalize(self.model.get(amount)), None) {
                match turn {
                    Turn::Dragged { position, fine } => self.model.drag(amount, position, fine),
                    Turn::Stepped(position) => self.model.nudge(amount, amount.spec().denormalize(position)),
                    _ => {}
                }
            }
        } else {
            self.explain(&response, &format!("{name}: the unit's own route. Double-click to remove."));
        }
        if response.double_clicked() {
            self.model.disconnect(cable);
        }
        response
    }
}
