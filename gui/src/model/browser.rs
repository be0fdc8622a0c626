//! Choosing and saving presets.

use wavedock_presets::{Entry, ErrorKind, IfExists};

use super::Model;
use crate::Host;

pub enum SaveError {
    /// The user has a preset of that name, and must be asked.
    Exists,
    Failed(String),
}

impl<H: Host> Model<H> {
    pub fn preset_name(&self) -> &str {
        &self.preset.info.name
    }

    /// Every preset's place in the library, and its line in a menu.
    pub fn preset_menu(&self) -> Vec<(usize, String)> {
        let line = |entry: &Entry| {
            let (info, owner) = (entry.info(), if entry.path().is_some() { " (yours)" } else { "" });
            let separator = if info.category.is_empty() { "" } else { " / " };
            format!("{}{separator}{}{owner}", info.category, info.name)
        };
        self.library.entries().iter().map(line).enumerate().collect()
    }

    /// Takes in presets that were saved or changed elsewhere.
    pub fn refresh_library(&mut self) {
        self.library.refresh();
        if let Some(problem) = self.library.problems().first() {
            self.problem = Some(format!("A preset is missing from the list: {problem}"));
        }
    }

    /// A preset that cannot be read leaves the sound as it was.
    pub fn open_preset(&mut self, index: usize) {
        let Some(entry) = self.library.entries().get(index) else { return };
        self.problem = match entry.load() {
            Ok(preset) => {
                self.host.load(&preset);
                self.preset = preset;
                None
            }
            Err(error) => Some(format!("{} was not loaded: {error}", entry.info().name)),
        };
        // Browsing goes on from here either way, or a broken preset would block the way.
        self.browsed = Some((entry.clone(), self.preset.info.name.clone()));
        self.edited = true;
    }

    pub fn step_preset(&mut self, step: isize) {
        let entries = self.library.entries();
        let browsed =
            self.browsed.as_ref().filter(|(_, name)| name == self.preset_name()).map(|(entry, _)| entry);
        let current = browsed.or_else(|| self.library.find(self.preset_name()).ok());
        let next = match entries.iter().position(|entry| Some(entry) == current) {
            Some(index) => index as isize + step,
            None => step.min(0),
        };
        if let Some(next) = next.checked_rem_euclid(entries.len() as isize) {
            self.open_preset(next as usize);
        }
    }

    pub fn save_preset(&mut self, name: &str, replace: bool) -> Result<(), SaveError> {
        let mut preset = self.preset.clone();
        name.clone_into(&mut preset.info.name);
        match self.library.save(&preset, if replace { IfExists::Replace } else { IfExists::Refuse }) {
            Ok(entry) => {
                (self.browsed, self.problem) = (Some((entry, name.to_owned())), None);
                self.revise(|current| *current = preset);
                Ok(())
            }
            Err(error) if error.kind() == ErrorKind::Exists => Err(SaveError::Exists),
            Err(error) => Err(SaveError::Failed(error.to_string())),
        }
    }
}
