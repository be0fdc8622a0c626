//! The patch as nice-plug's parameter list, and as the state that a host saves in a project.

use std::collections::BTreeMap;
use std::sync::atomic::Ordering;

use nice_plug::plugin::ParamValue;
use nice_plug::prelude::{ParamPtr, Params, PluginState};
use wavedock_dsp::Param;
use wavedock_presets::Preset;
use wavedock_presets::host::STATE_FIELD;

use super::patch::Patch;
use crate::guard::{contained, guarded};

const LEARN_FIELD: &str = "midi_learn";
const VOLUME_AND_PAN_FIELD: &str = "midi_volume_and_pan";
const SIZE_FIELD: &str = "editor_size";
const ZOOM_FIELD: &str = "editor_zoom";
/// This field is never saved. It only carries the normalised values from `set_normalized_values_aside` to `restore`.
const NORMALIZED_FIELD: &str = "normalized_values";

type Fields = BTreeMap<String, String>;

/// Where a host says that a state comes from. A state that it says nothing about counts as a project's.
#[derive(Clone, Copy, PartialEq)]
pub enum Origin {
    /// It replaces everything.
    Project,
    /// It replaces the sound, and those of the player's settings that it sets.
    Preset,
}

/// Moves the knobs' normalised values out of nice-plug's list and into a field for `restore`.
///
/// nice-plug saves them beside the preset, and would apply them even if the preset is refused. They are still
/// needed, because several normalised values can mean one real value, and a host expects to read back exactly
/// the one that it set.
pub fn set_normalized_values_aside(state: &mut PluginState) {
    let saved = std::mem::take(&mut state.params);
    let normalized = |param: Param| match saved.get(&param.to_string()) {
        Some(ParamValue::F32(normalized)) => normalized.to_string(),
        _ => String::new(),
    };
    state.fields.insert(NORMALIZED_FIELD.into(), Param::all().map(normalized).collect::<Vec<_>>().join(","));
}

// SAFETY: the pointers lead into a boxed slice that never changes while the patch lives.
#[expect(unsafe_code)]
unsafe impl Params for Patch {
    fn param_map(&self) -> Vec<(String, ParamPtr, String)> {
        let entry = |param: Param| {
            let pointer = self.values.control(param)?.pointer();
            Some((param.to_string(), pointer, wavedock_gui::unit_name(param.unit())))
        };
        Param::all().filter_map(entry).collect()
    }

    fn serialize_fields(&self) -> Fields {
        guarded(|| self.fields()).unwrap_or_else(|| {
            self.document().failed = true;
            Fields::new()
        })
    }

    fn deserialize_fields(&self, fields: &Fields) {
        if let Err(cause) = contained(|| self.restore(fields)).flatten() {
            self.refuse(&cause);
            self.document().refused.insert(fields.clone()).remove(NORMALIZED_FIELD);
        }
    }
}

impl Patch {
    /// Runs nice-plug's `save`, and says whether what it wrote is whole.
    pub fn saving(&self, save: impl FnOnce() -> bool) -> bool {
        self.document().failed = false;
        save() && !self.document().failed
    }

    /// Runs nice-plug's `restore`, and says whether the sound was taken.
    pub fn restoring(&self, origin: Origin, restore: impl FnOnce() -> bool) -> bool {
        self.document().failed = false;
        self.document().is_restoring_preset = origin == Origin::Preset;
        if !restore() {
            self.refuse("it is cut short or damaged");
        }
        !self.document().failed
    }

    /// Records a failure for the host, and its cause for the editor.
    fn refuse(&self, cause: &str) {
        let mut document = self.document();
        document.problem = Some(format!("The host's saved sound was not loaded: {cause}"));
        document.failed = true;
    }

    fn fields(&self) -> Fields {
        let preset = self.preset();
        // Opening and saving a project from a newer version must not wipe its sound.
        if preset == Preset::default()
            && let Some(refused) = &self.document().refused
        {
            return refused.clone();
        }
        let [width, height] = self.editor_size.load();
        let fields = [
            (STATE_FIELD, preset.to_text()),
            (LEARN_FIELD, self.learn.to_text()),
            (VOLUME_AND_PAN_FIELD, self.obeys_volume_and_pan.load(Ordering::Relaxed).to_string()),
            (SIZE_FIELD, format!("{width}x{height}")),
            (ZOOM_FIELD, self.editor_zoom.load().to_string()),
        ];
        fields.into_iter().map(|(name, text)| (name.to_owned(), text)).collect()
    }

    /// Reads everything before it changes anything, so that a state that is refused leaves the sound as it was.
    fn restore(&self, fields: &Fields) -> Result<(), String> {
        let text = fields.get(STATE_FIELD).ok_or("it holds no preset")?;
        let mut preset = Preset::from_embedded(text).map_err(|error| error.to_string())?;
        let bindings = self.learn.parse(fields.get(LEARN_FIELD).map_or("", String::as_str))?;
        // Every state that the plugin saves has the MIDI learn field, and one from `wavedock export` does not.
        let is_project = fields.contains_key(LEARN_FIELD) && !self.document().is_restoring_preset;

        if !is_project {
            preset = preset.with_player_settings_of(&self.preset());
        }
        self.load(preset);
        let positions = fields.get(NORMALIZED_FIELD).map_or("", String::as_str).split(',');
        for (param, normalized) in Param::all().zip(positions) {
            if let Ok(normalized) = normalized.parse() {
                self.values.prefer_normalized(param, normalized);
            }
        }
        if is_project || !bindings.is_empty() {
            self.learn.replace(&bindings);
        }
        if is_project {
            // A project from before this setting existed was mixed with CC 7 and CC 10 ignored.
            let obeys = fields.get(VOLUME_AND_PAN_FIELD).is_some_and(|text| text == "true");
            self.obeys_volume_and_pan.store(obeys, Ordering::Relaxed);
        }
        if !self.document().is_restoring_preset {
            self.restore_window(fields);
        }
        Ok(())
    }

    fn restore_window(&self, fields: &Fields) {
        // A zoom or a size that makes no sense is not worth refusing a sound for.
        let zoom = fields.get(ZOOM_FIELD).and_then(|text| text.parse().ok());
        if let Some(zoom) = zoom.filter(|zoom| wavedock_gui::ZOOM.contains(zoom)) {
            self.editor_zoom.store(zoom);
        }
        if let Some((width, height)) = fields.get(SIZE_FIELD).and_then(|text| text.split_once('x'))
            && let (Ok(width), Ok(height)) = (width.parse(), height.parse())
        {
            self.editor_size.store([width, height]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_zoom_is_restored_unless_it_makes_no_sense() {
        let (patch, restored) = (Patch::default(), Patch::default());
        for zoom in [1.5, 0.0, f32::NAN] {
            patch.editor_zoom.store(zoom);
            restored.deserialize_fields(&patch.serialize_fields());
            assert_eq!(restored.editor_zoom.load(), 1.5);
        }
    }

    #[test]
    fn a_refusal_waits_for_the_editor_and_names_its_cause() {
        let patch = Patch::default();
        for (text, cause) in [("format = 999", "newer"), ("format = 1\n[osc1]\nlevle = 1", "levle")] {
            patch.deserialize_fields(&[(STATE_FIELD.into(), text.into())].into());
            let problem = patch.take_problem().unwrap();
            assert!(problem.contains("not loaded") && problem.contains(cause), "{problem}");
            assert_eq!(patch.take_problem(), None);
        }
        assert!(!patch.restoring(Origin::Project, || false));
        assert!(patch.take_problem().unwrap().contains("damaged"));
    }
}
