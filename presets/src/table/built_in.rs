use wavedock_dsp::bake::{Spectrum, Wave};

use super::recipes::RECIPES;

/// One of the tables that Wavedock comes with. The default is the saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BuiltIn {
    /// The engine's own waves come first, then the recipes.
    index: usize,
}

impl BuiltIn {
    /// Every one, in the order that a menu shows them.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Wave::ALL.len() + RECIPES.len()).map(|index| Self { index })
    }

    /// The one with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|table| table.name().eq_ignore_ascii_case(name))
    }

    /// The name that presets use.
    pub fn name(self) -> &'static str {
        self.wave().map_or_else(|| RECIPES[self.index - Wave::ALL.len()].name, Wave::name)
    }

    /// The heading that a menu shows it under.
    pub fn family(self) -> &'static str {
        self.wave().map_or_else(|| RECIPES[self.index - Wave::ALL.len()].family, |_| "basic")
    }

    pub(super) fn wave(self) -> Option<Wave> {
        Wave::ALL.get(self.index).copied()
    }

    pub(super) fn spectra(self) -> Vec<Spectrum> {
        self.wave().map_or_else(|| RECIPES[self.index - Wave::ALL.len()].spectra(), Wave::frames)
    }
}
