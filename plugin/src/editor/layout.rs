//! The window's size and zoom, and how they are fitted to a screen.
//!
//! The editor is laid out in points. A point is `zoom` logical pixels, and a logical pixel is as many
//! physical pixels as the system's scale factor says.

use baseview::dpi::LogicalSize;
use wavedock_gui::{MIN_SIZE, ZOOM};

use crate::shared::patch::Patch;

/// The width and height, in logical pixels, that are left free for the window's borders, its title bar
/// and the toolbar that most hosts put above an editor.
const FRAME: [f64; 2] = [16.0, 72.0];
/// The longest side, in logical pixels, where the screen's size is unknown.
const MAX_SIDE: f64 = 8192.0;
/// A zoom that does not fit is lowered to a multiple of 5%.
const ZOOM_STEPS_PER_UNIT: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    pub zoom: f32,
    /// The width and height in points.
    pub size: [u16; 2],
}

impl Layout {
    /// The layout that is saved with the project. It may come from another machine, so `fit` it before use.
    pub fn load(patch: &Patch) -> Self {
        Self { zoom: patch.editor_zoom.load(), size: patch.editor_size.load() }
    }

    pub fn store(self, patch: &Patch) {
        patch.editor_zoom.store(self.zoom);
        patch.editor_size.store(self.size);
    }

    pub fn of_window(size: LogicalSize<f64>, zoom: f32) -> Self {
        let points = |pixels: f64| (pixels / f64::from(zoom)).round() as u16;
        Self { zoom, size: [points(size.width), points(size.height)] }
    }

    pub fn window_size(self) -> LogicalSize<f64> {
        self.size.map(|points| (f64::from(points) * f64::from(self.zoom)).round()).into()
    }

    /// The nearest layout that shows the whole editor within a screen's work area.
    ///
    /// The window shrinks first. The zoom is lowered only if the editor's minimum size still does not fit.
    /// On a screen that is too small even at the lowest zoom, the window fills it and the editor scrolls.
    pub fn fit(self, work_area: Option<LogicalSize<f64>>) -> Self {
        let available = match work_area {
            Some(area) => [area.width - FRAME[0], area.height - FRAME[1]],
            None => [MAX_SIDE; 2],
        };
        let max_zoom = f64::min(available[0] / f64::from(MIN_SIZE[0]), available[1] / f64::from(MIN_SIZE[1]));
        let mut zoom = self.zoom;
        if zoom > max_zoom as f32 {
            let lowered = (max_zoom * ZOOM_STEPS_PER_UNIT).floor() / ZOOM_STEPS_PER_UNIT;
            zoom = f32::max(lowered as f32, *ZOOM.start());
        }
        let size = std::array::from_fn(|axis| {
            // In `f32`, like the zoom, so that a size that fits exactly is not rounded down by a point.
            let max_points = (available[axis] as f32 / zoom).max(1.0) as u16;
            self.size[axis].max(MIN_SIZE[axis]).min(max_points)
        });
        Self { zoom, size }
    }

    /// The smallest window that the user may make at this zoom.
    pub fn min_window_size(self, work_area: Option<LogicalSize<f64>>) -> LogicalSize<f64> {
        Self { size: MIN_SIZE, ..self }.fit(work_area).window_size()
    }
}

#[cfg(test)]
mod tests {
    use wavedock_gui::SIZE;

    use super::*;

    fn screen(width: u32, height: u32) -> Option<LogicalSize<f64>> {
        Some(LogicalSize::new(width, height).cast())
    }

    #[test]
    fn the_minimum_size_follows_the_zoom() {
        for (zoom, expected) in [(0.75, [855.0, 525.0]), (1.0, [1140.0, 700.0]), (2.0, [2280.0, 1400.0])] {
            let layout = Layout { zoom, size: [0, 0] };
            assert_eq!(layout.min_window_size(screen(3840, 2160)), expected.into());
            assert_eq!(layout.fit(None).window_size(), expected.into());
        }
    }

    #[test]
    fn the_window_shrinks_before_the_zoom_is_lowered() {
        let fit = |zoom| Layout { zoom, size: SIZE }.fit(screen(1920, 1080));
        // The frame leaves 1008 pixels of height, which is 1.44 times the minimum of 700.
        assert_eq!(fit(1.25), Layout { zoom: 1.25, size: SIZE });
        assert_eq!(fit(1.35), Layout { zoom: 1.35, size: [1200, 746] });
        assert_eq!(fit(2.0), Layout { zoom: 1.4, size: [1200, 720] });
    }

    #[test]
    fn no_layout_outgrows_a_screen_and_only_a_tiny_screen_crops_the_editor() {
        for (width, height) in (600..4000).step_by(97).flat_map(|w| (400..2200).map(move |h| (w, h))) {
            for (zoom, size) in [(0.75, [0, 0]), (1.1, SIZE), (2.0, SIZE), (2.0, [u16::MAX; 2])] {
                let layout = Layout { zoom, size }.fit(screen(width, height));
                let window = layout.window_size();
                assert!(window.width + FRAME[0] <= width.into() && window.height + FRAME[1] <= height.into());
                assert!(ZOOM.contains(&layout.zoom) && layout.zoom <= zoom);
                let is_whole = layout.size[0] >= MIN_SIZE[0] && layout.size[1] >= MIN_SIZE[1];
                assert_eq!(is_whole, width >= 855 + 16 && height >= 525 + 72, "{layout:?} {width} {height}");
            }
        }
    }
}
