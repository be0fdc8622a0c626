//! The Docks page: the modulation matrix as a list of mods, and the mapping of the selected one.

use egui::accesskit::Role;
use egui::{Align2, Rect, ScrollArea, Sense, Stroke, StrokeKind, Ui, WidgetInfo, vec2};
use wavedock_dsp::param::{Key, Kind, ModKey, Unit};

use crate::host::Host;
use crate::model::Model;
use crate::model::names::unit_name;
use crate::theme;
use crate::view::cards::add::add_button;
use crate::view::cards::frame::{card, title};
use crate::view::cards::knobs::show_knobs;
use crate::view::common::colors::source_color;
use crate::view::common::context::FrameContext;
use crate::view::common::layout::{cells, headings, is_near_view, region, row_in, split_at_y};
use crate::view::controls::handles::modulator_tabs;
use crate::view::controls::param::param_cell;
use crate::widgets::buttons::{icon_button, switch};
use crate::widgets::focus::show_focus;
use crate::widgets::icons::CROSS;
use crate::widgets::knob::INLINE_KNOB_SIZE;
use crate::widgets::plot::Plot;
use crate::widgets::text::fitted_text;

/// The list's columns. The first two are the remove button and the mod's number.
const HEADINGS: [&str; 9] = ["", "", "From", "Mapping", "To", "Mode", "Depth", "Bypass", "Average"];
/// The height that the mapping's card takes from the list.
const MAPPING_HEIGHT: f32 = 117.0;

#[derive(Default)]
pub struct DocksPage {
    /// The index of the mod whose mapping was last clicked.
    selected_mod: usize,
}

impl DocksPage {
    pub fn show<H: Host>(&mut self, ui: &mut Ui, cx: &mut FrameContext<H>) {
        let area = ui.max_rect();
        let mods = cx.model.units_in_use(&[Kind::Mod]);
        let selected = mods.iter().find(|unit| unit.index() == self.selected_mod).or(mods.first()).copied();
        let divider = if selected.is_some() {
            area.bottom() - MAPPING_HEIGHT
        } else {
            area.bottom() + theme::GAP / 2.0
        };
        let [list, mapping] = split_at_y(area, divider);
        card(&mut region(ui, "list", list), |ui| self.list(ui, cx, &mods, selected));
        if let Some(unit) = selected {
            card(&mut region(ui, "mapping", mapping), |ui| mapping_card(ui, cx, unit));
        }
    }

    fn list<H: Host>(
        &mut self,
        ui: &mut Ui,
        cx: &mut FrameContext<H>,
        mods: &[Unit],
        selected: Option<Unit>,
    ) {
        ui.take_available_height();
        ui.horizontal(|ui| {
            title(ui, "Mods", Kind::Mod);
            add_button(ui, cx.model, Kind::Mod, vec2(72.0, theme::ROW));
            for kind in [Kind::Env, Kind::Lfo] {
                ui.add_space(16.0);
                ui.weak(kind.title());
                modulator_tabs(ui, cx, kind, None);
            }
        });
        if mods.is_empty() {
            ui.weak(
                "A mod lets any source move any knob. Drag a source's handle onto a knob, or add one here.",
            );
            return;
        }
        // From and To share the width that the fixed columns leave.
        let spare = (ui.available_width() - 446.0).max(200.0);
        let widths =
            [22.0, 18.0, (0.36 * spare).round(), 56.0, (0.64 * spare).round(), 70.0, 120.0, 44.0, 50.0];
        headings(ui, widths, HEADINGS);
        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            for &unit in mods {
                let cells = cells(ui, INLINE_KNOB_SIZE.y, widths);
                let ui = &mut region(ui, &unit.to_string(), cells[0].union(cells[8]));
                if is_near_view(ui, cells[0]) && mod_row(ui, cx, unit, cells, selected == Some(unit)) {
                    self.selected_mod = unit.index();
                    ui.request_repaint();
                }
            }
        });
    }
}

/// Shows one mod's row. Returns true if its mapping was clicked.
fn mod_row<H: Host>(
    ui: &mut Ui,
    cx: &mut FrameContext<H>,
    unit: Unit,
    cells: [Rect; 9],
    is_selected: bool,
) -> bool {
    let [remove, number, from, mapping, to, mode, depth, bypass, average] = cells;
    let slot = unit.index();
    let name = unit_name(unit);
    let source = cx.model.source_of(unit);
    let color = source.map_or(theme::MUTED, source_color);
    if source.is_some() && source == cx.highlighted_source {
        ui.painter().rect_filled(ui.max_rect(), theme::ROUNDING, color.gamma_multiply(0.1));
    }
    if icon_button(&mut row_in(ui, remove), CROSS, &format!("Remove {name}")).clicked() {
        cx.model.remove_unit(unit);
    }
    fitted_text(ui, number, Align2::CENTER_CENTER, &(slot + 1).to_string(), theme::BODY, color);
    param_cell(ui, cx, ModKey::From.of(slot), from);
    param_cell(ui, cx, ModKey::To.of(slot), to);
    param_cell(ui, cx, ModKey::Mode.of(slot), mode);
    param_cell(ui, cx, ModKey::Depth.of(slot), depth);
    param_cell(ui, cx, ModKey::Bypass.of(slot), bypass);
    if let Some(docked) = cx.model.mod_in_slot(slot) {
        let averaged = cx.model.is_averaged(docked.target);
        let response =
            switch(&mut row_in(ui, average), "", &format!("{name} Average"), averaged, theme::ACCENT);
        cx.explain(&response, "Makes this mod's dock give the mean of its mods, instead of their sum.");
        if response.clicked() {
            cx.model.set_averaged(docked.target, !averaged);
        }
    }

    let thumbnail = mapping.shrink2(vec2(0.0, 2.0));
    mapping_curve(ui, cx.model, unit, thumbnail);
    let response = ui.interact(thumbnail, ui.scope_id().with("mapping"), Sense::click());
    response.widget_info(|| WidgetInfo::selected(Role::Button, true, is_selected, format!("{name} Mapping")));
    if is_selected || response.hovered() {
        ui.painter().rect_stroke(thumbnail, theme::ROUNDING, Stroke::new(1.0, color), StrokeKind::Inside);
    }
    show_focus(ui, &response);
    cx.explain(&response, "How the source is shaped before it is used. Click to change it below.");
    response.clicked()
}

/// The curve and the knobs of a mod's mapping.
fn mapping_card<H: Host>(ui: &mut Ui, cx: &mut FrameContext<H>, unit: Unit) {
    ui.horizontal(|ui| {
        title(ui, &format!("Mapping of {}", unit_name(unit)), Kind::Mod);
        if let Some(docked) = cx.model.mod_in_slot(unit.index()) {
            ui.weak(cx.model.mod_name(docked));
        }
    });
    ui.horizontal_top(|ui| {
        let (_, rect) = ui.allocate_space(vec2(180.0, 72.0));
        mapping_curve(ui, cx.model, unit, rect);
        let keys = [ModKey::Curve, ModKey::InMin, ModKey::InMax, ModKey::OutMin, ModKey::OutMax];
        let params = keys.into_iter().map(|key| key.of(unit.index()));
        show_knobs(ui, cx, params.map(|param| (param, param.spec().name.to_owned())).collect());
    });
}

/// Plots a mapping's output, from -1 to 1, against the whole range of its source.
fn mapping_curve<H: Host>(ui: &Ui, model: &Model<H>, unit: Unit, rect: Rect) {
    let plot = Plot::new(ui, rect, vec2(4.0, 4.0));
    let source = model.source_of(unit);
    let source_min = if source.is_some_and(|source| source.is_bipolar()) { -1.0 } else { 0.0 };
    let y = |x| 0.5 + 0.5 * model.apply_mapping(unit.index(), egui::lerp(source_min..=1.0, x));
    plot.hline(0.5, theme::GRID);
    plot.trace(plot.sample(3.0, y), 0.5, source.map_or(theme::MUTED, source_color));
}
