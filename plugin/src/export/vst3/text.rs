//! VST3's UTF-16 strings.

use vst3::Steinberg::Vst::{String128, TChar};

/// `text` with a terminating zero, cut short if it does not fit.
pub fn encode(text: &str) -> String128 {
    let mut encoded: String128 = [0; 128];
    for (slot, unit) in encoded[..127].iter_mut().zip(text.encode_utf16()) {
        *slot = unit;
    }
    encoded
}

/// Up to the terminating zero, and no more than a `String128` holds.
///
/// # Safety
///
/// `text` points at a string that ends in zero, or at a whole `String128`.
pub unsafe fn decode(text: *const TChar) -> String {
    // SAFETY: the caller's promise. Reading stops at the zero.
    let units = (0..128).map(|index| unsafe { *text.add(index) }).take_while(|&unit| unit != 0);
    String::from_utf16_lossy(&units.collect::<Vec<_>>())
}
