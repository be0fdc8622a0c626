//! The forms in which plugin hosts store a preset. The plugin and `wavedock export` share these definitions.

use crate::Preset;

/// The plugin's VST3 class id. Projects and `.vstpreset` files find the plugin by it, so it never changes.
pub const VST3_CLASS_ID: [u8; 16] = *b"WavedockSynth001";

/// The field of the plugin's state that holds [`Preset::to_text`]. It alone defines the sound: loading a
/// state sets every parameter from it.
#[doc(hidden)]
pub const STATE_FIELD: &str = "preset";

/// A state that the plugin loads as this preset, in nice-plug's JSON.
pub fn state(preset: &Preset) -> Vec<u8> {
    let fields = serde_json::json!({ STATE_FIELD: preset.to_text() });
    let state = serde_json::json!({ "version": env!("CARGO_PKG_VERSION"), "params": {}, "fields": fields });
    state.to_string().into_bytes()
}

/// A `.vstpreset` file: a header, the component's [`state`], and a chunk list that points to that state.
pub fn vstpreset(preset: &Preset) -> Vec<u8> {
    const HEADER_BYTES: u64 = 48;
    let class_id: String = VST3_CLASS_ID.iter().map(|byte| format!("{byte:02X}")).collect();
    let state = state(preset);
    let one = 1u32.to_le_bytes();
    let size = state.len() as u64;
    let header: [&[u8]; 4] = [b"VST3", &one, class_id.as_bytes(), &(HEADER_BYTES + size).to_le_bytes()];
    let list: [&[u8]; 5] = [b"List", &one, b"Comp", &HEADER_BYTES.to_le_bytes(), &size.to_le_bytes()];
    [header.concat(), state, list.concat()].concat()
}
