//! A dark panel to draw curves in, with draggable points.
//!
//! Plot coordinates run from 0 to 1, with x to the right and y upward. `Pos2` values are screen positions.

use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Id, Mesh, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::drag::sensitivity;
use super::focus::{is_active, show_focus};
use super::keys;
use crate::theme;

/// A plot whose background has been painted, and which is ready to be drawn in.
pub struct Plot {
    /// The whole panel.
    pub rect: Rect,
    /// The part of the panel that plot coordinates from 0 to 1 span.
    pub area: Rect,
    /// A painter that is clipped to the panel.
    pub painter: Painter,
}

/// Simplifies a polyline, so that it is cheaper to tessellate.
///
/// This is the Reumann-Witkam algorithm: a vertex is dropped while the line stays within 0.2 points of the
/// direction that it took from the last vertex kept. A vertex where the line doubles back is always kept.
pub fn simplify(mut points: Vec<Pos2>) -> Vec<Pos2> {
    const TOLERANCE_SQUARED: f32 = 0.04;
    let mut kept = points.len().min(1);
    // The direction of the current straight run, or zero at the start of one.
    let mut direction = Vec2::ZERO;
    for index in 1..points.len() {
        let anchor = points[kept - 1];
        let to_this = points[index] - anchor;
        let to_next = points.get(index + 1).map_or(to_this, |next| *next - anchor);
        if direction == Vec2::ZERO {
            direction = to_this;
        }
        let deviation = direction.rot90().dot(to_next);
        let leaves_run = deviation * deviation > TOLERANCE_SQUARED * direction.length_sq();
        let doubles_back = direction.dot(to_next - to_this) < 0.0;
        let is_last = index + 1 == points.len();
        if is_last || leaves_run || doubles_back {
            points[kept] = points[index];
            kept += 1;
            direction = Vec2::ZERO;
        }
    }
    points.truncate(kept);
    points
}

impl Plot {
    /// Paints the background of a plot that fills `rect`, with `margin` around its coordinates.
    pub fn new(ui: &Ui, rect: Rect, margin: Vec2) -> Self {
        ui.painter().rect_filled(rect, theme::ROUNDING + 1, theme::INSET);
        Self { rect, area: rect.shrink2(margin), painter: ui.painter_at(rect) }
    }

    /// Converts plot coordinates to a screen position.
    pub fn at(&self, x: f32, y: f32) -> Pos2 {
        self.area.lerp_inside(vec2(x, 1.0 - y))
    }

    /// Converts a screen position to plot coordinates, without clamping them.
    pub fn coordinates(&self, point: Pos2) -> Vec2 {
        vec2(point.x - self.area.left(), self.area.bottom() - point.y)
            / self.area.size().max(Vec2::splat(1.0))
    }

    /// Draws a vertical line across the whole panel.
    pub fn vline(&self, x: f32, color: Color32) {
        self.painter.vline(self.at(x, 0.0).x, self.rect.y_range(), Stroke::new(1.0, color));
    }

    /// Draws a horizontal line across the whole panel.
    pub fn hline(&self, y: f32, color: Color32) {
        self.painter.hline(self.rect.x_range(), self.at(0.0, y).y, Stroke::new(1.0, color));
    }

    /// Draws the lines that divide the plot into equal columns and rows.
    pub fn grid(&self, columns: usize, rows: usize) {
        for column in 1..columns {
            self.vline(column as f32 / columns as f32, theme::GRID);
        }
        for row in 1..rows {
            self.hline(row as f32 / rows as f32, theme::GRID);
        }
    }

    /// Writes a label on the x axis, just right of `x`, unless it would run off the panel.
    pub fn axis_label(&self, x: f32, text: &str) {
        let anchor = pos2(self.at(x, 0.0).x + 3.0, self.rect.bottom() - 1.0);
        if anchor.x + 6.0 * text.len() as f32 <= self.rect.right() {
            self.painter.text(anchor, Align2::LEFT_BOTTOM, text, theme::TINY, theme::FAINT);
        }
    }

    /// Writes a caption in a corner of the panel, or at its centre.
    pub fn caption(&self, align: Align2, text: &str) {
        let anchor = align.pos_in_rect(&self.rect.shrink2(vec2(7.0, 4.0)));
        self.painter.text(anchor, align, text, theme::CAPTION, theme::MUTED);
    }

    /// Turns a function from x to y into a polyline, by sampling it about every `spacing` points.
    pub fn sample(&self, spacing: f32, mut function: impl FnMut(f32) -> f32) -> Vec<Pos2> {
        let count = (self.area.width() / spacing).clamp(2.0, 1024.0) as u16;
        let point = |x| self.at(x, function(x).clamp(-0.2, 1.2));
        simplify((0..=count).map(|index| f32::from(index) / f32::from(count)).map(point).collect())
    }

    /// Fills between a polyline and the horizontal line at `baseline`, fading toward the baseline.
    pub fn fill(&self, points: &[Pos2], baseline: f32, color: Color32) {
        let base_y = self.at(0.0, baseline).y;
        let mut outline = Vec::with_capacity(points.len());
        for (index, &point) in points.iter().enumerate() {
            // Add a vertex wherever the line crosses the baseline, or the strip would twist there.
            if let Some(&previous) = points[..index].last()
                && (previous.y - base_y) * (point.y - base_y) < 0.0
            {
                outline.push(previous.lerp(point, (base_y - previous.y) / (point.y - previous.y)));
            }
            outline.push(point);
        }
        let edges = outline.into_iter().map(|point| [point, pos2(point.x, base_y)]);
        self.gradient_strip(edges, self.area.height(), color);
    }

    /// Fills a triangle strip. Each edge is a point on a curve and the matching point on its baseline.
    /// The colour is faint at the baseline, and reaches full strength `full_height` points from it.
    pub fn gradient_strip(&self, edges: impl Iterator<Item = [Pos2; 2]>, full_height: f32, color: Color32) {
        let mut mesh = Mesh::default();
        for (index, [point, base]) in (0..).zip(edges) {
            let strength = 0.15 + 0.85 * ((point.y - base.y).abs() / full_height).min(1.0);
            mesh.colored_vertex(point, color.gamma_multiply(strength));
            mesh.colored_vertex(base, color.gamma_multiply(0.15));
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        self.painter.add(mesh);
    }

    /// Draws a bright line with a halo.
    pub fn glow(&self, points: Vec<Pos2>, color: Color32) {
        let points = simplify(points);
        self.painter.line(points.clone(), Stroke::new(5.0, color.gamma_multiply(0.13)));
        self.painter.line(points, Stroke::new(1.8, color));
    }

    /// Draws a plot's main curve: a glowing line, filled to `baseline`.
    pub fn trace(&self, mut points: Vec<Pos2>, baseline: f32, color: Color32) {
        points.dedup();
        self.fill(&points, baseline, color.gamma_multiply(0.36));
        self.glow(points, color);
    }

    /// Marks the newest note's position with a dot on a vertical line.
    pub fn playhead(&self, point: Pos2, color: Color32) {
        self.painter.vline(
            point.x,
            self.area.y_range().expand(6.0),
            Stroke::new(1.0, color.gamma_multiply(0.6)),
        );
        self.painter.circle_filled(point, 7.0, color.gamma_multiply(0.3));
        self.painter.circle_filled(point, 3.5, Color32::WHITE);
    }

    /// Adds a draggable point, which is kept inside the panel. `name` is for screen readers, and must be
    /// unique in this `Ui` because the point's id is made from it.
    pub fn grip(&self, ui: &Ui, centre: Pos2, radius: f32, color: Color32, name: &str) -> Response {
        let centre = self.rect.shrink(3.0).clamp(centre);
        let rect = Rect::from_center_size(centre, Vec2::splat(2.0 * radius + 7.0));
        let response = ui
            .interact(rect, Self::grip_id(ui, name), Sense::click_and_drag())
            .on_hover_cursor(CursorIcon::Grab);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        let mut fill = theme::INSET;
        if is_active(&response) {
            self.painter.circle_filled(centre, radius + 5.0, color.gamma_multiply(0.25));
            fill = color;
        }
        self.painter.circle(centre, radius, fill, Stroke::new(1.5, color));
        show_focus(ui, &response);
        response
    }

    /// The id of the grip with this name.
    pub fn grip_id(ui: &Ui, name: &str) -> Id {
        ui.scope_id().with(name)
    }

    /// Makes the whole panel respond to clicks and drags. Call it before adding grips, so that they are
    /// on top.
    pub fn surface(&self, ui: &Ui, name: &str) -> Response {
        let response = ui.interact(self.rect, ui.scope_id().with(name), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        show_focus(ui, &response);
        response
    }

    /// Freehand drawing on a plot that is divided into `count` columns. Returns each column that the pointer
    /// crossed in this frame, with the y at which it crossed, so that a fast stroke leaves no gaps.
    pub fn drawn_by_pointer(&self, response: &Response, count: usize) -> Vec<(usize, f32)> {
        let is_drawing = response.dragged_by(egui::PointerButton::Primary) || response.clicked();
        if !is_drawing || count == 0 {
            return Vec::new();
        }
        let Some(pointer) = response.interact_pointer_pos() else { return Vec::new() };
        let from = self.coordinates(pointer - response.drag_delta());
        let to = self.coordinates(pointer);
        let column_at = |x: f32| ((x * count as f32) as usize).min(count - 1);
        let first = column_at(from.x);
        let last = column_at(to.x);
        let y_at = |column: usize| match first.abs_diff(last) {
            0 => to.y,
            span => egui::lerp(from.y..=to.y, column.abs_diff(first) as f32 / span as f32),
        };
        (first.min(last)..=first.max(last)).map(|column| (column, y_at(column).clamp(0.0, 1.0))).collect()
    }

    /// The keyboard's way to draw: left and right select a column, which is highlighted, and up and down
    /// change its y. `y_of` gives a column's current y. Returns the column and its new y if that changed.
    pub fn drawn_by_keys(
        &self,
        ui: &Ui,
        response: &Response,
        count: usize,
        y_of: impl Fn(usize) -> f32,
    ) -> Option<(usize, f32)> {
        if count == 0 || !response.has_focus() {
            return None;
        }
        let arrows = keys::arrows(ui, response);
        let column = ui.data_mut(|data| {
            let column = data.get_temp_mut_or(response.id.with("column"), 0usize);
            *column = column.saturating_add_signed(arrows.x as isize).min(count - 1);
            *column
        });
        let [left, right] = [column, column + 1].map(|edge| self.at(edge as f32 / count as f32, 0.0).x);
        let highlight = Rect::from_x_y_ranges(left..=right, self.rect.y_range());
        self.painter.rect_filled(highlight, 0, theme::TEXT.gamma_multiply(0.12));
        if arrows.y == 0.0 {
            return None;
        }
        Some((column, (y_of(column) + arrows.y * sensitivity(ui) / 16.0).clamp(0.0, 1.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simplifying_keeps_only_the_ends_and_the_corners() {
        let peak = (-50..=50i8).map(|x| pos2(x.into(), x.abs().into())).collect();
        assert_eq!(simplify(peak), [pos2(-50.0, 50.0), pos2(0.0, 0.0), pos2(50.0, 50.0)]);
        let spike = vec![pos2(0.0, 0.0), pos2(0.0, 9.0), pos2(0.0, 1.0)];
        assert_eq!(simplify(spike.clone()), spike);
    }
}
