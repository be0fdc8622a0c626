//! A dark well to draw curves in. Places in it run from 0 to 1, rightward and upward.

use egui::accesskit::Role;
use egui::{
    Align2, Color32, CursorIcon, Id, Mesh, Painter, Pos2, Rect, Response, Sense, Stroke, Ui, Vec2,
    WidgetInfo, pos2, vec2,
};

use super::{is_attended, keys, show_focus, turn};
use crate::theme;

pub struct Plot {
    pub well: Rect,
    /// What places are measured in.
    pub area: Rect,
    pub painter: Painter,
}

/// A line without the points that lie within a fifth of a point of a straight run, which are most of them.
pub fn thinned(mut points: Vec<Pos2>) -> Vec<Pos2> {
    let (mut kept, mut run) = (points.len().min(1), Vec2::ZERO);
    for index in 1..points.len() {
        let (way, is_last) = (points[index] - points[kept - 1], index + 1 == points.len());
        run = if run == Vec2::ZERO { way } else { run };
        let next = points.get(index + 1).map_or(way, |next| *next - points[kept - 1]);
        let aside = run.rot90().dot(next);
        if is_last || aside * aside > 0.04 * run.length_sq() || run.dot(next - way) < 0.0 {
            (points[kept], kept, run) = (points[index], kept + 1, Vec2::ZERO);
        }
    }
    points.truncate(kept);
    points
}

impl Plot {
    pub fn new(ui: &Ui, well: Rect, margin: Vec2) -> Self {
        ui.painter().rect_filled(well, theme::ROUNDING + 1, theme::WELL);
        Self { well, area: well.shrink2(margin), painter: ui.painter_at(well) }
    }

    pub fn at(&self, x: f32, y: f32) -> Pos2 {
        self.area.lerp_inside(vec2(x, 1.0 - y))
    }

    /// The inverse of `at`. It goes on beyond the edges.
    pub fn place(&self, point: Pos2) -> Vec2 {
        vec2(point.x - self.area.left(), self.area.bottom() - point.y)
            / self.area.size().max(Vec2::splat(1.0))
    }

    pub fn upright(&self, x: f32, color: Color32) {
        self.painter.vline(self.at(x, 0.0).x, self.well.y_range(), Stroke::new(1.0, color));
    }

    pub fn level(&self, y: f32, color: Color32) {
        self.painter.hline(self.well.x_range(), self.at(0.0, y).y, Stroke::new(1.0, color));
    }

    pub fn grid(&self, columns: usize, rows: usize) {
        (1..columns).for_each(|column| self.upright(column as f32 / columns as f32, theme::GRID));
        (1..rows).for_each(|row| self.level(row as f32 / rows as f32, theme::GRID));
    }

    /// A small label beside an upright line.
    pub fn mark(&self, x: f32, text: &str) {
        let place = pos2(self.at(x, 0.0).x + 3.0, self.well.bottom() - 1.0);
        if place.x + 6.0 * text.len() as f32 <= self.well.right() {
            self.painter.text(place, Align2::LEFT_BOTTOM, text, theme::TINY, theme::FAINT);
        }
    }

    pub fn note(&self, corner: Align2, text: &str) {
        let place = corner.pos_in_rect(&self.well.shrink2(vec2(7.0, 4.0)));
        self.painter.text(place, corner, text, theme::CAPTION, theme::MUTED);
    }

    /// A function of the place across, about every `spacing` points.
    pub fn sampled(&self, spacing: f32, mut height: impl FnMut(f32) -> f32) -> Vec<Pos2> {
        let count = (self.area.width() / spacing).clamp(2.0, 1024.0) as u16;
        let point = |x| self.at(x, height(x).clamp(-0.2, 1.2));
        thinned((0..=count).map(|index| f32::from(index) / f32::from(count)).map(point).collect())
    }

    /// Shades from a line to the height `base`, fading toward the base.
    pub fn shade(&self, points: &[Pos2], base: f32, color: Color32) {
        let base = self.at(0.0, base).y;
        // Where the line crosses the base, so must the shade.
        let crossing = |&[a, b]: &[Pos2; 2]| {
            ((a.y - base) * (b.y - base) < 0.0).then(|| a.lerp(b, (base - a.y) / (b.y - a.y)))
        };
        let rest = points.array_windows().flat_map(|pair| crossing(pair).into_iter().chain([pair[1]]));
        let uprights =
            points.first().copied().into_iter().chain(rest).map(|point| [point, pos2(point.x, base)]);
        self.sheet(uprights, self.area.height(), color);
    }

    /// Shades between the points of a line and their feet. It is at full strength `reach` above them.
    pub fn sheet(&self, uprights: impl Iterator<Item = [Pos2; 2]>, reach: f32, color: Color32) {
        let mut mesh = Mesh::default();
        for (index, [point, foot]) in (0..).zip(uprights) {
            let strength = 0.15 + 0.85 * ((point.y - foot.y).abs() / reach).min(1.0);
            mesh.colored_vertex(point, color.gamma_multiply(strength));
            mesh.colored_vertex(foot, color.gamma_multiply(0.15));
            if index > 0 {
                mesh.add_triangle(2 * index - 2, 2 * index - 1, 2 * index);
                mesh.add_triangle(2 * index - 1, 2 * index, 2 * index + 1);
            }
        }
        self.painter.add(mesh);
    }

    /// A bright line with a halo.
    pub fn glow(&self, points: Vec<Pos2>, color: Color32) {
        let points = thinned(points);
        self.painter.line(points.clone(), Stroke::new(5.0, color.gamma_multiply(0.13)));
        self.painter.line(points, Stroke::new(1.8, color));
    }

    /// Such a line over its shade.
    pub fn trace(&self, mut points: Vec<Pos2>, base: f32, color: Color32) {
        points.dedup();
        self.shade(&points, base, color.gamma_multiply(0.36));
        self.glow(points, color);
    }

    /// Where the newest note is.
    pub fn playhead(&self, point: Pos2, color: Color32) {
        self.painter.vline(
            point.x,
            self.area.y_range().expand(6.0),
            Stroke::new(1.0, color.gamma_multiply(0.6)),
        );
        self.painter.circle_filled(point, 7.0, color.gamma_multiply(0.3));
        self.painter.circle_filled(point, 3.5, Color32::WHITE);
    }

    /// A point to drag.
    pub fn grip(&self, ui: &Ui, id: Id, centre: Pos2, radius: f32, color: Color32, name: &str) -> Response {
        let centre = self.well.shrink(3.0).clamp(centre);
        let rect = Rect::from_center_size(centre, Vec2::splat(2.0 * radius + 7.0));
        let response = ui.interact(rect, id, Sense::click_and_drag()).on_hover_cursor(CursorIcon::Grab);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));
        let is_active = is_attended(&response);
        if is_active {
            self.painter.circle_filled(centre, radius + 5.0, color.gamma_multiply(0.25));
        }
        self.painter.circle(
            centre,
            radius,
            if is_active { color } else { theme::WELL },
            Stroke::new(1.5, color),
        );
        show_focus(ui, &response);
        response
    }

    /// The whole well, as something to click and drag on. What is added later lies above it.
    pub fn surface(&self, ui: &Ui, name: &str) -> Response {
        let response = ui.interact(self.well, ui.scope_id().with(name), Sense::click_and_drag());
        response.widget_info(|| WidgetInfo::labeled(Role::Canvas, true, name));
        show_focus(ui, &response);
        response
    }

    /// The cells of a row of `count` that a drag has crossed in this frame, with its height in each.
    pub fn swept(&self, response: &Response, count: usize) -> Vec<(usize, f32)> {
        let is_drawing = response.dragged_by(egui::PointerButton::Primary) || response.clicked();
        let Some(pointer) = response.interact_pointer_pos().filter(|_| is_drawing && count > 0) else {
            return Vec::new();
        };
        let [from, to] = [pointer - response.drag_delta(), pointer].map(|point| self.place(point));
        let [first, last] = [from, to].map(|place| ((place.x * count as f32) as usize).min(count - 1));
        let height = |cell: usize| match first.abs_diff(last) {
            0 => to.y,
            span => egui::lerp(from.y..=to.y, cell.abs_diff(first) as f32 / span as f32),
        };
        (first.min(last)..=first.max(last)).map(|cell| (cell, height(cell).clamp(0.0, 1.0))).collect()
    }

    /// The same by the keys: right and left pick a cell, and up and down give it a new height.
    pub fn stepped(
        &self,
        ui: &Ui,
        response: &Response,
        count: usize,
        height: impl Fn(usize) -> f32,
    ) -> Option<(usize, f32)> {
        let (arrows, last) =
            (keys::arrows(ui, response), count.checked_sub(1).filter(|_| response.has_focus())?);
        let cell = ui.data_mut(|data| {
            let cell = data.get_temp_mut_or(response.id.with("cell"), 0usize);
            *cell = cell.saturating_add_signed(arrows.x as isize).min(last);
            *cell
        });
        let [left, right] = [cell, cell + 1].map(|edge| self.at(edge as f32 / count as f32, 0.0).x);
        self.painter.rect_filled(
            Rect::from_x_y_ranges(left..=right, self.well.y_range()),
            0,
            theme::TEXT.gamma_multiply(0.12),
        );
        (arrows.y != 0.0)
            .then(|| (cell, (height(cell) + arrows.y * turn::fineness(ui) / 16.0).clamp(0.0, 1.0)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thinning_keeps_only_the_ends_and_the_corners() {
        let peak = (-50..=50i8).map(|x| pos2(x.into(), x.abs().into())).collect();
        assert_eq!(thinned(peak), [pos2(-50.0, 50.0), pos2(0.0, 0.0), pos2(50.0, 50.0)]);
        let spike = vec![pos2(0.0, 0.0), pos2(0.0, 9.0), pos2(0.0, 1.0)];
        assert_eq!(thinned(spike.clone()), spike);
    }
}
