//! Choosing, saving and tidying presets.

use wavedock_presets::{Entry, ErrorKind, IfExists, Info, Library, Preset};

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

    pub fn library(&self) -> &Library {
        &self.library
    }

    /// Takes in presets that were saved or changed elsewhere.
    pub fn refresh_library(&mut self) {
        self.library.refresh();
        if let Some(problem) = self.library.problems().first() {
            self.problem = Some(format!("A preset is missing from the list: {problem}"));
        }
    }

    /// The preset in the library that the sound came from.
    pub fn current_entry(&self) -> Option<&Entry> {
        let browsed = self.browsed.as_ref().filter(|(_, name)| name == self.preset_name());
        let named = || self.library.entries().iter().filter(|entry| entry.info().name == self.preset_name());
        browsed.map(|(entry, _)| entry).or_else(|| named().max_by_key(|entry| entry.path().is_some()))
    }

    /// The preset in the library that has the sound's name, or else Init. It is read once for each name.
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

    /// Whether the sound differs from the preset of its name. The player's settings count only if it sets them.
    pub fn is_unsaved(&mut self) -> bool {
        let mut saved = self.saved_preset().clone().with_player_settings_of(&self.preset);
        saved.info.clone_from(&self.preset.info);
        saved != self.preset
    }

    /// Whether the preset of the sound's name holds any of the player's settings, which saving should then keep.
    pub fn saves_player_settings(&mut self) -> bool {
        self.saved_preset().sets_player_settings()
    }

    /// A preset that cannot be read leaves the sound as it was.
    pub fn open_preset(&mut self, entry: &Entry) {
        self.problem = match entry.load() {
            Ok(preset) => {
                self.load(preset.clone());
                self.saved = Some(preset);
                None
            }
            Err(error) => Some(format!("{} was not loaded: {error}", entry.info().name)),
        };
        // Browsing goes on from here either way, or a broken preset would block the way.
        self.browsed = Some((entry.clone(), self.preset.info.name.clone()));
        self.edited = true;
    }

    /// Changes to another sound, keeping the player's settings that it does not set itself.
    pub fn load(&mut self, preset: Preset) {
        let preset = preset.with_player_settings_of(&self.preset);
        self.step().loaded = true;
        self.browsed = None;
        self.host.load(&preset);
        self.preset = preset;
    }

    pub fn step_preset(&mut self, step: isize) {
        let (entries, current) = (self.library.entries(), self.current_entry());
        let next = match entries.iter().position(|entry| Some(entry) == current) {
            Some(index) => index as isize + step,
            None => step.min(0),
        };
        if let Some(next) = next.checked_rem_euclid(entries.len() as isize) {
            self.open_preset(&entries[next as usize].clone());
        }
    }

    /// Saves over the user's own preset. False if the sound is not known to have come from one: a
    /// host's sound may only share its name.
    pub fn save_in_place(&mut self) -> bool {
        let is_own =
            |(entry, _): &(Entry, _)| entry.path().is_some() && entry.info().name == self.preset_name();
        if !self.browsed.as_ref().is_some_and(is_own) {
            return false;
        }
        let with_player_settings = self.saves_player_settings();
        let saving = self.save_preset(self.preset.info.clone(), IfExists::Replace, with_player_settings);
        if let Err(SaveError::Failed(cause)) = saving {
            self.complain(format!("{} was not saved: {cause}", self.preset_name()));
        }
        true
    }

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

    /// Gives the sound the name of its file. That is no edit, and no step to undo.
    fn adopt(&mut self, entry: Entry, info: Info) {
        (self.browsed, self.problem, self.edited) = (Some((entry, info.name.clone())), None, true);
        self.preset.info = info;
        self.host.revise(&self.preset);
    }

    pub fn rename_preset(&mut self, entry: &Entry, name: &str) {
        match self.library.rename(entry, name) {
            Ok(entry) => self.adopt(entry.clone(), entry.info().clone()),
            Err(error) => self.problem = Some(format!("{} was not renamed: {error}", entry.info().name)),
        }
    }

    /// The sound plays on, unsaved.
    pub fn delete_preset(&mut self, entry: &Entry) {
        let failure = self.library.delete(entry).err();
        self.problem = failure.map(|error| format!("{} was not deleted: {error}", entry.info().name));
        (self.browsed, self.saved, self.edited) = (None, None, true);
    }

    pub fn toggle_favourite(&mut self, entry: &Entry) {
        let failure = self.library.set_favourite(entry, !entry.is_favourite()).err();
        (self.problem, self.edited) =
            (failure.map(|error| format!("The favourite was not kept: {error}")), true);
    }
}
