//! A mod (one row of the modulation matrix) as the editor reads it from the parameters.

use wavedock_dsp::Param;
use wavedock_dsp::param::{Choose, Key, Kind, Measure, ModKey, ModMode, Source};
use wavedock_presets::Preset;

/// A mod that has both a source and a target.
#[derive(Clone, Copy)]
pub struct DockedMod {
    /// The mod's index among all the mods.
    pub slot: usize,
    pub source: Source,
    pub target: Param,
    pub bypassed: bool,
    /// Whether the mod multiplies its target, rather than adding to it.
    pub scales: bool,
}

impl DockedMod {
    /// Every mod in a sound that has both a source and a target.
    pub(super) fn all_in(preset: &Preset) -> Vec<Self> {
        let read = |slot| {
            let get = |key: ModKey| preset.get(key.of(slot));
            Some(Self {
                slot,
                source: Option::from_value(get(ModKey::From))?,
                target: Option::from_value(get(ModKey::To))?,
                bypassed: get(ModKey::Bypass) != 0.0,
                scales: get(ModKey::Mode) == ModMode::Scale.value(),
            })
        };
        (0..Kind::Mod.count()).filter_map(read).collect()
    }

    /// The parameter that holds the mod's depth.
    pub fn depth(self) -> Param {
        ModKey::Depth.of(self.slot)
    }

    /// The largest depth that is useful on this target, which is as far as the mod's slot can be dragged.
    /// It is in semitones for a frequency, doublings for a time, and otherwise in the target's unit.
    pub fn full_depth(self) -> f32 {
        if self.scales {
            return 1.0;
        }
        let spec = self.target.spec();
        match spec.measure {
            Measure::Hertz => 96.0,
            Measure::Seconds | Measure::Stretch => 8.0,
            Measure::Number => (spec.max() - spec.min()).min(16.0),
            Measure::Semitones | Measure::Decibels => 48.0,
            _ => spec.max() - spec.min(),
        }
    }
}
