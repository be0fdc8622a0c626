//! A unit's card: its name, its choices and switches, then its knobs.

use egui::{Align, Layout, RichText, Ui, Vec2, vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Form, Key, Kind, OscKey, OscSource, Unit};

use super::controls::{Controls, color_of};
use crate::model::materials::table_menu;
use crate::model::names::unit_name;
use crate::model::units::{can_be_removed, is_power_switch};
use crate::widgets::buttons::{CROSS, empty_slot, icon_button, text_size};
use crate::widgets::knob::CELL;
use crate::widgets::picker::Picker;
use crate::{Host, theme};

const NARROWEST: f32 = 48.0;

/// An empty card that fills the width.
pub fn card<R>(ui: &mut Ui, contents: impl FnOnce(&mut Ui) -> R) -> R {
    let filled = |ui: &mut Ui| {
        ui.take_available_width();
        ui.spacing_mut().item_spacing = vec2(6.0, 6.0);
        contents(ui)
    };
    theme::card().show(ui, filled).inner
}

pub fn title(ui: &mut Ui, text: &str, kind: Kind) {
    ui.label(RichText::new(text).font(theme::TITLE).color(color_of(kind)));
    ui.add_space(4.0);
}

fn is_knob(param: Param) -> bool {
    matches!(param.spec().form, Form::Knob | Form::Count)
}

impl<H: Host> Controls<'_, H> {
    /// The cards of those units of these kinds that are in use.
    pub fn cards(&mut self, ui: &mut Ui, kinds: &[Kind]) {
        for unit in self.model.units_in_use(kinds) {
            card(ui, |ui| self.unit(ui, unit, |ui| title(ui, &unit_name(unit), unit.kind())));
        }
    }

    /// A card's contents. `heading` starts its first line.
    pub fn unit(&mut self, ui: &mut Ui, unit: Unit, heading: impl FnOnce(&mut Ui)) {
        let shown = unit.params().filter(|&param| self.model.matters(param) && !is_power_switch(param));
        let (knobs, others): (Vec<_>, Vec<_>) = shown.partition(|&param| is_knob(param));
        ui.push_id(unit, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                if can_be_removed(unit)
                    && icon_button(ui, CROSS, &format!("Remove {}", unit_name(unit))).clicked()
                {
                    self.model.remove(unit);
                }
                let line = Layout::left_to_right(Align::Center).with_main_wrap(true);
                ui.allocate_ui_with_layout(vec2(ui.available_width(), theme::ROW), line, |ui| {
                    heading(ui);
                    for param in others {
                        let says_it_all = matches!(
                            param.spec().key,
                            "type" | "source" | "shape" | "mode" | "division" | "feel"
                        );
                        self.control(ui, param, Some(if says_it_all { "" } else { param.spec().name }), None);
                        self.material(ui, param);
                    }
                });
            });
            self.knobs(ui, knobs.into_iter().map(|param| (param, param.spec().name.to_owned())).collect());
        });
    }

    /// Knobs as wide as their captions need. They are squeezed into one row if that takes little,
    /// and otherwise wrap.
    pub fn knobs(&mut self, ui: &mut Ui, knobs: Vec<(Param, String)>) {
        let caption = |text| text_size(ui, text, theme::CAPTION).x + 4.0;
        let least: Vec<f32> = knobs.iter().map(|(_, text)| caption(text).max(NARROWEST)).collect();
        let usual = |least: f32| (least + 4.0).max(CELL.x);
        let [tight, loose] = [least.iter().sum::<f32>(), least.iter().copied().map(usual).sum()];
        let room = ui.available_width() - 1.0;
        let ease = if room < tight { 1.0 } else { ((room - tight) / (loose - tight)).min(1.0) };
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = vec2(0.0, 6.0);
            for ((param, caption), least) in knobs.into_iter().zip(least) {
                self.control(ui, param, Some(&caption), Some(egui::lerp(least..=usual(least), ease)));
            }
        });
    }

    /// What goes with a choice but is no parameter: an oscillator's table, or word of what is missing.
    fn material(&mut self, ui: &mut Ui, choice: Param) {
        let unit = choice.unit();
        if choice == OscKey::Source.of(unit.index()) && self.model.get(choice) == OscSource::Wavetable.value()
        {
            let (name, text) = (format!("{} Table", unit_name(unit)), self.model.table_name(unit));
            let picker = Picker { name: &name, caption: "", text: &text, width: None };
            if let (_, Some(table)) = picker.show(ui, table_menu) {
                self.model.set_table(unit, table);
            }
        } else if let Some(lack) = self.model.lack(choice) {
            ui.label(RichText::new(lack).font(theme::SMALL).color(theme::WARNING));
        }
    }

    /// A button that puts a kind's next unit in use, while it has one to spare.
    pub fn add_button(&mut self, ui: &mut Ui, kind: Kind, size: Vec2) {
        if let Some(unit) = self.model.spare_unit(kind)
            && empty_slot(ui, size, &format!("+ {}", kind.title())).clicked()
        {
            self.model.add(unit);
        }
    }
}
