//! The built-in wavetables: the engine's basic waves, and the tables that the recipes generate.

use wavedock_dsp::bake::{Spectrum, Wave};

use super::recipes::{self, Recipe};

/// One of the tables that Wavedock comes with. The default is the saw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct BuiltIn {
    /// Counts through the engine's basic waves first, and then through the recipes.
    index: usize,
}

impl BuiltIn {
    /// Every built-in table, in menu order.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Wave::ALL.len() + recipes::all().count()).map(|index| Self { index })
    }

    /// The table with this name, in any letter case.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().find(|table| table.name().eq_ignore_ascii_case(name))
    }

    /// The name that presets use.
    pub fn name(self) -> &'static str {
        match self.wave() {
            Some(wave) => wave.name(),
            None => self.recipe().1.name,
        }
    }

    /// The heading that a menu shows it under.
    pub fn family(self) -> &'static str {
        if self.wave().is_some() { "basic" } else { self.recipe().0 }
    }

    pub(super) fn wave(self) -> Option<Wave> {
        Wave::ALL.get(self.index).copied()
    }

    /// The family's name and the recipe. The table must not be a basic wave.
    fn recipe(self) -> (&'static str, &'static Recipe) {
        recipes::all().nth(self.index - Wave::ALL.len()).expect("only `all` makes an index")
    }

    pub(super) fn spectra(self) -> Vec<Spectrum> {
        match self.wave() {
            Some(wave) => wave.frames(),
            None => self.recipe().1.spectra(),
        }
    }
}
