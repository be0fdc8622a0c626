//! The Docks page: every mod in a list, and the mapping of the one that is chosen.

use egui::accesskit::Role;
use egui::{Align, Align2, Layout, Rect, ScrollArea, Sense, Stroke, Ui, UiBuilder, WidgetInfo, vec2};
use wavedock_dsp::Param;
use wavedock_dsp::param::{Key, Kind, ModKey, Unit};

use super::card::{card, title};
use super::controls::{Controls, color_of_source};
use super::layout::{bands, cells, headings, inside, is_near_view, region};
use crate::model::names::unit_name;
use crate::widgets::buttons::{CROSS, icon_button, switch};
use crate::widgets::knob::INLINE;
use crate::widgets::plot::Plot;
use crate::widgets::{fitted_text, show_focus};
use crate::{Host, theme};

const HEADINGS: [&str; 9] = ["", "", "From", "Mapping", "To", "Mode", "Depth", "Bypass", "Average"];

impl<H: Host> Controls<'_, H> {
    pub fn docks(&mut self, ui: &mut Ui, chosen: &mut usize) {
        let (area, units) = (ui.max_rect(), self.model.units_in_use(&[Kind::Mod]));
        let mapped = units.iter().find(|unit| unit.index() == *chosen).or(units.first()).copied();
        let [list, mapping] =
            bands(area, area.bottom() + if mapped.is_some() { -117.0 } else { theme::GAP / 2.0 });
        card(&mut region(ui, "list", list), |ui| {
            ui.take_available_height();
            ui.horizontal(|ui| {
                title(ui, "Mods", Kind::Mod);
                self.add_button(ui, Kind::Mod, vec2(72.0, theme::ROW));
                for kind in [Kind::Env, Kind::Lfo] {
                    ui.add_space(16.0);
                    ui.weak(kind.title());
                    self.tabs(ui, kind, None);
                }
            });
            if units.is_empty() {
                ui.weak("A mod lets any source move any knob. Drag a source's handle onto a knob, or add one here.");
                return;
            }
            let spare = (ui.available_width() - 446.0).max(200.0);
            let widths =
                [22.0, 18.0, (0.36 * spare).round(), 56.0, (0.64 * spare).round(), 70.0, 120.0, 44.0, 50.0];
            headings(ui, widths, HEADINGS);
            ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 3.0;
                for &unit in &units {
                    let cells = cells(ui, INLINE.y, widths);

                    let ui = &mut region(ui, &unit.to_string(), cells[0].union(cells[8]));
                    if is_near_view(ui, cells[0]) && self.mod_row(ui, unit, cells, mapped == Some(unit)) {
                        *chosen = unit.index();
                        ui.request_repaint();
                    }
                }
            });
        });
        if let Some(unit) = mapped {
            card(&mut region(ui, "mapping", mapping), |ui| self.mapping(ui, unit));
        }
    }

    /// True if its mapping was clicked.
    fn mod_row(&mut self, ui: &mut Ui, unit: Unit, cells: [Rect; 9], is_chosen: bool) -> bool {
        let [remove, number, from, mapping, to, mode, depth, bypass, average] = cells;
        let (slot, name, source) = (unit.index(), unit_name(unit), self.model.source_of(unit));
        let color = source.map_or(theme::MUTED, color_of_source);
        if source.is_some() && source == self.lit {
            ui.painter().rect_filled(ui.max_rect(), theme::ROUNDING, color.gamma_multiply(0.1));
        }
        if icon_button(&mut inside(ui, remove), CROSS, &format!("Remove {name}")).clicked() {
            self.model.remove(unit);
        }
        fitted_text(ui, number, Align2::CENTER_CENTER, &(slot + 1).to_string(), theme::BODY, color);
        for (key, cell) in [
            (ModKey::From, from),
            (ModKey::To, to),
            (ModKey::Mode, mode),
            (ModKey::Depth, depth),
            (ModKey::Bypass, bypass),
        ] {
            self.cell(ui, key.of(slot), cell);
        }
        if let Some(docked) = self.model.docked_in(slot) {
            let averaged = self.model.is_averaged(docked.target);
            let response =
                switch(&mut inside(ui, average), "", &format!("{name} Average"), averaged, theme::ACCENT);
            self.explain(&response, "Makes this mod's dock give the mean of its mods, instead of their sum.");
            if response.clicked() {
                self.model.set_averaged(docked.target, !averaged);
            }
        }
        let well = mapping.shrink2(vec2(0.0, 2.0));
        self.mapping_picture(ui, unit, well);
        let response = ui.interact(well, ui.scope_id().with("mapping"), Sense::click());
        response
            .widget_info(|| WidgetInfo::selected(Role::Button, true, is_chosen, format!("{name} Mapping")));
        if is_chosen || response.hovered() {
            ui.painter().rect_stroke(
                well,
                theme::ROUNDING,
                Stroke::new(1.0, color),
                egui::StrokeKind::Inside,
            );
        }
        show_focus(ui, &response);
        self.explain(&response, "How the source is shaped before it is used. Click to change it below.");
        response.clicked()
    }

    /// A control that fills a cell of a list.
    pub fn cell(&mut self, ui: &mut Ui, param: Param, cell: Rect) {
        let layout = Layout::left_to_right(Align::Center);
        let mut ui = ui.new_child(UiBuilder::new().id_salt(param).max_rect(cell).layout(layout));
        self.control(&mut ui, param, None, Some(cell.size()));
    }

    fn mapping(&mut self, ui: &mut Ui, unit: Unit) {
        ui.horizontal(|ui| {
            title(ui, &format!("Mapping of {}", unit_name(unit)), Kind::Mod);
            self.model
                .docked_in(unit.index())
                .into_iter()
                .for_each(|docked| _ = ui.weak(self.model.mod_name(docked)));
        });
        ui.horizontal_top(|ui| {
            let (_, well) = ui.allocate_space(vec2(180.0, 72.0));
            self.mapping_picture(ui, unit, well);
            let keys = [ModKey::Curve, ModKey::InMin, ModKey::InMax, ModKey::OutMin, ModKey::OutMax];
            self.knobs(
                ui,
                keys.map(|key| key.of(unit.index())).map(|param| (param, param.spec().name.into())).into(),
            );
        });
    }

    fn mapping_picture(&self, ui: &Ui, unit: Unit, well: Rect) {
        let (plot, source) = (Plot::new(ui, well, vec2(4.0, 4.0)), self.model.source_of(unit));
        let least = if source.is_some_and(|source| source.is_bipolar()) { -1.0 } else { 0.0 };
        let height = |x| 0.5 + 0.5 * self.model.mapped(unit.index(), egui::lerp(least..=1.0, x));
        plot.level(0.5, theme::GRID);
        plot.trace(plot.sampled(3.0, height), 0.5, source.map_or(theme::MUTED, color_of_source));
    }
}
