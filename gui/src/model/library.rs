//! The preset library: loading, saving, renaming and deleting presets.

use wavedock_presets::{Entry, ErrorKind, IfExists, Info, Library, Preset};

use super::state::Model;
use crate::host::Host;

/// Why a preset was not saved.
pub enum SaveError {
    /// The user already has a preset of that name, and must confirm replacing it.
    Exists,
    /// Any other failure, with a message for the user.
    Failed(String),
}

impl<H: Host> Model<H> {
    pub fn preset_name(&self) -> &str {
        &self.preset.info.name
    }

    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Rescans the library, to find presets that were saved or changed by another program or instance.
    pub fn refresh_library(&mut self) {
        self.library.refresh();
        if let Some(problem) = self.library.problems().first() {
            self.problem = Some(format!("A preset is missing from the list: {problem}"));
        }
    }

    /// The library entry that the sound came from. If that is not known, it is an entry with the same name,
    /// preferring the user's presets to the factory's.
    pub fn current_entry(&self) -> Option<&Entry> {
        if let Some((entry, name)) = &self.browsed
            && name == self.preset_name()
        {
            return Some(entry);
        }
        let same_name = self.library.entries().iter().filter(|entry| entry.info().name == self.preset_name());
        same_name.max_by_key(|entry| entry.path().is_some())
    }

    /// The saved version of the sound, or Init if it has none. It is cached until the sound's name changes.
    fn saved_preset(&mut self) -> &Preset {
        let name = &self.preset.info.name;
        let saved = self.saved.take().filter(|saved| saved.info.name == *name).unwrap_or_else(|| {
            let mut saved = self.current_entry().and_then(|entry| entry.load().ok()).unwrap_or_default();
            saved.info.name.clone_from(name);
            saved.share_equal_assets(&self.preset);
            saved
        });
        self.saved.insert(saved)
    }

    /// Whether the sound differs from its saved version. The player's settings, such as MPE, are compared
    /// only if the saved version sets them.
    pub fn is_unsaved(&mut self) -> bool {
        let mut saved = self.saved_preset().clone().with_player_settings_of(&self.preset);
        saved.info.clone_from(&self.preset.info);
        saved != self.preset
    }

    /// Whether the saved version sets any of the player's settings. If so, saving again should keep them.
    pub fn saves_player_settings(&mut self) -> bool {
        self.saved_preset().sets_player_settings()
    }

    /// Loads a library entry. If it cannot be read, the user is told why and the sound is unchanged.
    pub fn open_preset(&mut self, entry: &Entry) {
        self.problem = match entry.load() {
            Ok(preset) => {
                self.load(preset.clone());
                self.saved = Some(preset);
                None
            }
            Err(error) => Some(format!("{} was not loaded: {error}", entry.info().name)),
        };
        // Remember the entry even if it failed to load, so that Next and Previous can step past a broken
        // preset.
        self.browsed = Some((entry.clone(), self.preset.info.name.clone()));
        self.needs_repaint = true;
    }

    /// Replaces the sound, keeping the player's settings that it does not set itself.
    pub fn load(&mut self, preset: Preset) {
        let preset = preset.with_player_settings_of(&self.preset);
        self.open_step().loaded = true;
        self.browsed = None;
        self.host.load(&preset);
        self.preset = preset;
    }

    /// Opens the next preset (`step` is 1) or the previous one (-1), wrapping at the ends of the library.
    pub fn step_preset(&mut self, step: isize) {
        let entries = self.library.entries();
        let current = self.current_entry();
        let next = match entries.iter().position(|entry| Some(entry) == current) {
            Some(index) => index as isize + step,
            // From a sound that is not in the library, Next goes to the first preset and Previous to the
            // last.
            None => step.min(0),
        };
        if let Some(next) = next.checked_rem_euclid(entries.len() as isize) {
            self.open_preset(&entries[next as usize].clone());
        }
    }

    /// Overwrites the user's preset that the sound was opened from or last saved to.
    ///
    /// Returns false, and saves nothing, if there is no such preset. A matching name is not enough, because
    /// a sound that the host restored may share its name with an unrelated preset.
    pub fn save_in_place(&mut self) -> bool {
        let is_own =
            |(entry, _): &(Entry, _)| entry.path().is_some() && entry.info().name == self.preset_name();
        if !self.browsed.as_ref().is_some_and(is_own) {
            return false;
        }
        let with_player_settings = self.saves_player_settings();
        let saving = self.save_preset(self.preset.info.clone(), IfExists::Replace, with_player_settings);
        if let Err(SaveError::Failed(cause)) = saving {
            self.report_problem(format!("{} was not saved: {cause}", self.preset_name()));
        }
        true
    }

    /// Saves the sound among the user's presets, with the name and other details in `info`.
    pub fn save_preset(
        &mut self,
        info: Info,
        if_exists: IfExists,
        with_player_settings: bool,
    ) -> Result<(), SaveError> {
        let mut preset = self.preset.clone();
        preset.info = info;
        if !with_player_settings {
            preset = preset.without_player_settings();
        }
        match self.library.save(&preset, if_exists) {
            Ok(entry) => {
                self.saved = Some(preset.clone());
                self.adopt(entry, preset.info);
                Ok(())
            }
            Err(error) if error.kind() == ErrorKind::Exists => Err(SaveError::Exists),
            Err(error) => Err(SaveError::Failed(error.to_string())),
        }
    }

    /// Links the sound to the entry that it was saved or renamed to, and takes that entry's name and details.
    /// This is not recorded for undo.
    fn adopt(&mut self, entry: Entry, info: Info) {
        self.browsed = Some((entry, info.name.clone()));
        self.problem = None;
        self.needs_repaint = true;
        self.preset.info = info;
        self.host.revise(&self.preset);
    }

    /// Renames the user's preset that is playing, and the sound with it.
    pub fn rename_preset(&mut self, entry: &Entry, name: &str) {
        match self.library.rename(entry, name) {
            Ok(entry) => self.adopt(entry.clone(), entry.info().clone()),
            Err(error) => self.problem = Some(format!("{} was not renamed: {error}", entry.info().name)),
        }
    }

    /// Moves a user's preset to the trash. The sound keeps playing, and counts as unsaved.
    pub fn delete_preset(&mut self, entry: &Entry) {
        let failure = self.library.delete(entry).err();
        self.problem = failure.map(|error| format!("{} was not deleted: {error}", entry.info().name));
        self.browsed = None;
        self.saved = None;
        self.needs_repaint = true;
    }

    pub fn toggle_favourite(&mut self, entry: &Entry) {
        let failure = self.library.set_favourite(entry, !entry.is_favourite()).err();
        self.problem = failure.map(|error| format!("The favourite was not kept: {error}"));
        self.needs_repaint = true;
    }
}
