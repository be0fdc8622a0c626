//! The same cables as a grid.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, WidgetInfo, pos2, vec2};
use wavedock_dsp::param::{Node, Port};

use super::cable_name;
use crate::model::names::spelled;
use crate::model::pipes::ports_of;
use crate::view::controls::Controls;
use crate::widgets::{fitted_text, is_attended, show_focus};
use crate::{Host, theme};

/// The room for an input's name.
const LABEL: f32 = 108.0;
const ROW: f32 = 22.0;

impl<H: Host> Controls<'_, H> {
    /// A column for each unit's output, and a row for each input.
    pub(super) fn matrix(&mut self, ui: &mut Ui, well: Rect) {
        let (nodes, cables) = self.model.graph();
        let ports: Vec<_> = nodes.iter().copied().map(Some).chain([None]).flat_map(ports_of).collect();
        let size = vec2(((well.width() - LABEL - 14.0) / nodes.len().max(1) as f32).floor().min(96.0), ROW);
        let (_, area) =
            ui.allocate_space(vec2(LABEL + size.x * nodes.len() as f32, ROW * (ports.len() as f32 + 1.5)));
        let cell = |column: usize, top: f32| {
            Rect::from_min_size(pos2(area.left() + LABEL + size.x * column as f32, top), size).shrink(1.5)
        };
        for (row, &to) in ports.iter().enumerate() {
            let top = area.top() + ROW * (row as f32 + 1.2);
            // A line parts each unit's inputs from the last one's.
            if row > 0 && ports[row - 1].node() != to.node() {
                ui.painter().hline(area.x_range().shrink(2.0), top, (1.0, theme::HOVER));
            }
            let label = Rect::from_min_size(pos2(area.left(), top), vec2(LABEL - 6.0, ROW));
            fitted_text(
                ui,
                label,
                Align2::RIGHT_CENTER,
                &spelled(&to.to_string()),
                theme::SMALL,
                theme::MUTED,
            );
            for (column, &from) in nodes.iter().enumerate() {
                let rect = cell(column, top);
                if let Some(&cable) = cables.iter().find(|cable| (cable.from, cable.to) == (from, to)) {
                    self.badge(ui, cable, rect);
                } else if ui.is_rect_visible(rect.expand(2.0 * ROW)) {
                    self.crossing(ui, rect, from, to);
                }
            }
        }
        // The outputs' names stay in view.
        ui.painter().rect_filled(well.with_max_y(well.top() + 1.2 * ROW), theme::ROUNDING + 1, theme::WELL);
        for (column, node) in nodes.iter().enumerate() {
            let (place, name) = (cell(column, well.top() + 3.0).expand(1.5), spelled(&node.to_string()));
            fitted_text(ui, place, Align2::CENTER_CENTER, &name, theme::CAPTION, theme::TEXT);
        }
    }

    /// Where there is no cable yet.
    fn crossing(&mut self, ui: &Ui, rect: Rect, from: Node, to: Port) {
        let response = ui.interact(rect, ui.scope_id().with((from, to)), Sense::click());
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, cable_name(from, to)));
        ui.painter().rect_filled(rect, 3, if response.hovered() { theme::HOVER } else { theme::CARD });
        show_focus(ui, &response);
        if is_attended(&response) {
            self.hint = Some(format!("{}. Click to connect them.", cable_name(from, to)));
        }
        if response.clicked() {
            self.model.connect(from, to);
        }
    }
}
