//! Icons. They are drawn as lines, so they are sharp at any zoom and need no font.

use egui::{Color32, Rect, Stroke, Ui, vec2};

/// A list of polylines. Coordinates run from about -1 to 1, with y pointing down.
pub type Icon = &'static [&'static [(f32, f32)]];

pub const LEFT: Icon = &[&[(0.5, -1.0), (-0.5, 0.0), (0.5, 1.0)]];
pub const RIGHT: Icon = &[&[(-0.5, -1.0), (0.5, 0.0), (-0.5, 1.0)]];
pub const DOWN: Icon = &[&[(-0.8, -0.4), (0.0, 0.4), (0.8, -0.4)]];
pub const UP: Icon = &[&[(-0.9, 0.0), (0.0, -0.9), (0.9, 0.0)], &[(0.0, -0.9), (0.0, 1.1)]];
pub const GRIP: Icon =
    &[&[(-1.1, -0.9), (1.1, -0.9)], &[(-1.1, 0.0), (1.1, 0.0)], &[(-1.1, 0.9), (1.1, 0.9)]];
#[rustfmt::skip]
pub const UNDO: Icon = &[
    &[(-0.5, -1.3), (-1.3, -0.5), (-0.5, 0.3)],
    &[(-1.3, -0.5), (0.5, -0.5), (1.05, -0.25), (1.3, 0.35), (1.05, 0.95), (0.5, 1.2), (-0.3, 1.2)],
];
#[rustfmt::skip]
pub const REDO: Icon = &[
    &[(0.5, -1.3), (1.3, -0.5), (0.5, 0.3)],
    &[(1.3, -0.5), (-0.5, -0.5), (-1.05, -0.25), (-1.3, 0.35), (-1.05, 0.95), (-0.5, 1.2), (0.3, 1.2)],
];
pub const PENCIL: Icon = &[&[(-1.2, 1.2), (-1.0, 0.3), (0.6, -1.3), (1.3, -0.6), (-0.3, 1.0), (-1.2, 1.2)]];
pub const FOLDER: Icon =
    &[&[(-1.3, 1.0), (-1.3, -1.0), (-0.4, -1.0), (0.0, -0.5), (1.3, -0.5), (1.3, 1.0), (-1.3, 1.0)]];
#[rustfmt::skip]
pub const STAR: Icon = &[&[
    (0.0, -1.3), (0.35, -0.45), (1.25, -0.4), (0.55, 0.2), (0.8, 1.1), (0.0, 0.6),
    (-0.8, 1.1), (-0.55, 0.2), (-1.25, -0.4), (-0.35, -0.45), (0.0, -1.3),
]];
pub const ENLARGE: Icon = &[
    &[(0.2, -1.1), (1.1, -1.1), (1.1, -0.2)],
    &[(-0.2, 1.1), (-1.1, 1.1), (-1.1, 0.2)],
    &[(-1.1, 1.1), (1.1, -1.1)],
];
pub const WAVE: Icon = &[&[(-1.3, 0.0), (-0.65, -1.0), (0.65, 1.0), (1.3, 0.0)]];
pub const CROSS: Icon = &[&[(-0.8, -0.8), (0.8, 0.8)], &[(-0.8, 0.8), (0.8, -0.8)]];

/// Paints an icon at the centre of `rect`. Its size does not depend on the rectangle's.
pub fn paint_icon(ui: &Ui, rect: Rect, icon: Icon, color: Color32) {
    for line in icon {
        let points = line.iter().map(|&(x, y)| rect.center() + 4.5 * vec2(x, y));
        ui.painter().line(points.collect(), Stroke::new(1.5, color));
    }
}
