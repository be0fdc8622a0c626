//! The window's size and zoom. Sizes throughout the crate are in egui points: pixels at a zoom of 100%.

/// The window's default width and height, in points.
pub const SIZE: [u16; 2] = [1200, 780];
/// The smallest size at which everything fits, in points. A smaller window scrolls.
pub const MIN_SIZE: [u16; 2] = [1140, 700];

/// The range of the egui context's zoom factor that the user can choose from.
pub const ZOOM: std::ops::RangeInclusive<f32> = 0.75..=2.0;
