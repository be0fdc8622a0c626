use wavedock_dsp::bake::{Spectrum, Wave};

use super::recipes::{self, Recipe};

/// One of the tables that Wavedock comes with. The default is the saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BuiltIn {
    /// The engine's own waves come first, then the recipes.
    index: usize,
}

impl BuiltIn {
    /// Every one, in the order that a menu shows them.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Wave::ALL.len() + recipes::all().count()).map(|index| Self { index })
    }

    /// The one with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|table| table.name().eq_ignore_ascii_case(name))
    }

    /// The name that presets use.
    pub fn name(self) -> &'static str {
        self.wave().map_or_else(|| self.recipe().1.name, Wave::name)
    }

    /// The heading that a menu shows it under.
    pub fn family(self) -> &'static str {
        self.wave().map_or_else(|| self.recipe().0, |_| "basic")
    }

    pub(super) fn wave(self) -> Option<Wave> {
        Wave::ALL.get(self.index).copied()
    }

    /// The family and the recipe of one that is not a wave.
    fn recipe(self) -> (&'static str, &'static Recipe) {
        recipes::all().nth(self.index - Wave::ALL.len()).expect("only `all` makes an index")
    }

    pub(super) fn spectra(self) -> Vec<Spectrum> {
        self.wave().map_or_else(|| self.recipe().1.spectra(), Wave::frames)
    }
}
