//! Conversions for macOS that call no system function, so that they are tested on every system.

use baseview::dpi::{LogicalPosition, PhysicalPosition};
use keyboard_types::Modifiers;

/// Converts a position in an `NSWindow`, where y runs upwards, to one in our view, where y runs downwards.
/// `view_top_left` is in the window's coordinates. A host's toolbar or sidebar moves it.
pub fn window_to_view(
    position: PhysicalPosition<f64>,
    view_top_left: LogicalPosition<f64>,
    scale: f64,
) -> PhysicalPosition<f64> {
    let corner = view_top_left.to_physical::<f64>(scale);
    PhysicalPosition::new(position.x - corner.x, corner.y - position.y)
}

/// The modifiers as `UCKeyTranslate` takes them: Carbon's modifier flags, shifted right by eight bits.
pub fn carbon_modifiers(held: Modifiers) -> u32 {
    let in_bit_order =
        [Modifiers::META, Modifiers::SHIFT, Modifiers::CAPS_LOCK, Modifiers::ALT, Modifiers::CONTROL];
    in_bit_order
        .into_iter()
        .enumerate()
        .map(|(bit, modifier)| u32::from(held.contains(modifier)) << bit)
        .sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_drop_is_measured_from_the_top_left_of_the_view() {
        // A view 780 high sits 10 from the left of a Retina window, above a status bar 30 high.
        let convert =
            |x, y| window_to_view(PhysicalPosition::new(x, y), LogicalPosition::new(10.0, 810.0), 2.0);
        assert_eq!(convert(20.0, 1620.0), PhysicalPosition::new(0.0, 0.0));
        assert_eq!(convert(620.0, 60.0), PhysicalPosition::new(600.0, 1560.0));
    }

    #[test]
    fn modifiers_have_carbons_bits() {
        // Carbon's `shiftKey` is 0x200, `alphaLock` 0x400 and `optionKey` 0x800.
        assert_eq!(carbon_modifiers(Modifiers::SHIFT | Modifiers::ALT), (0x200 | 0x800) >> 8);
        assert_eq!(carbon_modifiers(Modifiers::CAPS_LOCK | Modifiers::NUM_LOCK), 0x400 >> 8);
    }
}
