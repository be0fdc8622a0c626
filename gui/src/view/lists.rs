//! Pipes and mods, as plain lists: a row for each slot in use, and a column for each key.

use egui::{Align, Align2, Layout, ScrollArea, Ui, UiBuilder, vec2};
use wavedock_dsp::Algorithm;
use wavedock_dsp::param::{Form, Kind, Spec, Unit};

use super::card::{card, title};
use super::controls::{Controls, color_of_source};
use crate::model::names::unit_name;
use crate::widgets::buttons::{CROSS, icon_button};
use crate::widgets::fitted_text;
use crate::widgets::knob::INLINE;
use crate::widgets::picker::Picker;
use crate::{Host, theme};

const NUMBER: f32 = 26.0;

fn width(spec: &Spec) -> f32 {
    match (spec.form, spec.key) {
        (Form::Choice, "to") => 180.0,
        (Form::Choice, "from") => 120.0,
        (Form::Choice, _) => 68.0,
        (Form::Switch, _) => 42.0,
        (_, "depth" | "amount") => INLINE.x,
        _ => 80.0,
    }
}

/// An algorithm's pipes and carriers in a line, such as `Wye: 2 > 1, 3 > 1; heard: 1`.
fn describe(algorithm: &Algorithm) -> String {
    let pipes: Vec<_> =
        algorithm.pipes.iter().map(|(from, to)| format!("{} > {}", from + 1, to + 1)).collect();
    let heard: Vec<_> = algorithm.carriers.iter().map(|osc| (osc + 1).to_string()).collect();
    let pipes = if pipes.is_empty() { "no pipes".to_owned() } else { pipes.join(", ") };
    format!("{}:  {pipes};  heard: {}", algorithm.name, heard.join(", "))
}

impl<H: Host> Controls<'_, H> {
    pub fn pipes(&mut self, ui: &mut Ui) {
        let about = "A pipe carries one unit's sound into another: FM, ring modulation, sync and feedback.";
        self.list(ui, Kind::Pipe, "Pipes", about, |controls, ui| {
            let picker =
                Picker { name: "FM algorithm", caption: "", text: "Apply an FM algorithm", width: None };
            let algorithms =
                || Algorithm::ALL.iter().map(|algorithm| (*algorithm, describe(algorithm))).collect();
            if let (_, Some(algorithm)) = picker.show(ui, algorithms) {
                algorithm.settings().for_each(|(param, value)| controls.model.change(param, value));
            }
        });
    }

    pub fn mods(&mut self, ui: &mut Ui) {
        let about = "A mod lets any source move any knob, another mod's depth included.";
        self.list(ui, Kind::Mod, "Docks", about, |_, _| {});
    }

    fn list(
        &mut self,
        ui: &mut Ui,
        kind: Kind,
        name: &str,
        about: &str,
        tools: impl FnOnce(&mut Self, &mut Ui),
    ) {
        card(ui, |ui| {
            ui.take_available_height();
            ui.horizontal(|ui| {
                title(ui, name, kind);
                self.add_button(ui, kind, vec2(72.0, theme::ROW));
                tools(self, ui);
            });
            let units = self.model.units_in_use(&[kind]);
            if units.is_empty() {
                ui.weak(about);
                return;
            }
            ScrollArea::both().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing = vec2(4.0, 2.0);
                ui.horizontal(|ui| {
                    ui.allocate_space(vec2(NUMBER + 4.0 + theme::ROW, 0.0));
                    for spec in kind.specs() {
                        let (_, cell) = ui.allocate_space(vec2(width(spec), theme::ROW));
                        fitted_text(
                            ui,
                            cell.translate(vec2(3.0, 0.0)),
                            Align2::LEFT_CENTER,
                            spec.name,
                            theme::SMALL,
                            theme::MUTED,
                        );
                    }
                });
                units.into_iter().for_each(|unit| self.row(ui, unit));
            });
        });
    }

    fn row(&mut self, ui: &mut Ui, unit: Unit) {
        let line = Layout::left_to_right(Align::Center);
        ui.push_id(unit, |ui| {
            ui.allocate_ui_with_layout(vec2(0.0, INLINE.y), line, |ui| {
                if icon_button(ui, CROSS, &format!("Remove {}", unit_name(unit))).clicked() {
                    self.model.remove(unit);
                }
                let (_, cell) = ui.allocate_space(vec2(NUMBER, INLINE.y));
                let color = self.model.source_of(unit).map_or(theme::MUTED, color_of_source);
                fitted_text(
                    ui,
                    cell,
                    Align2::CENTER_CENTER,
                    &(unit.index() + 1).to_string(),
                    theme::BODY,
                    color,
                );
                for param in unit.params() {
                    let (_, cell) = ui.allocate_space(vec2(width(param.spec()), INLINE.y));
                    let mut ui = ui.new_child(UiBuilder::new().id_salt(param).max_rect(cell).layout(line));
                    self.control(&mut ui, param, None, Some(cell.width()));
                }
            });
        });
    }
}
