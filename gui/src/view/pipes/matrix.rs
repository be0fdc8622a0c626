//! The same cables as a grid.

use egui::accesskit::Role;
use egui::{Align2, Rect, Sense, Ui, Vec2, WidgetInfo, vec2};

use super::cable_name;
use crate::model::names::spelled;
use crate::model::pipes::ports_of;
use crate::view::controls::Controls;
use crate::widgets::{fitted_text, show_focus};
use crate::{Host, theme};

impl<H: Host> Controls<'_, H> {
    /// A column for each unit's output, and a row for each input.
    pub(super) fn matrix(&mut self, ui: &mut Ui) {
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
                } else if ui.is_rect_visible(rect.expand2(2.0 * CELL)) {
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
}
