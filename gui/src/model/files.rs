//! Finding and importing the files that a sound can hold.

use std::path::{Path, PathBuf};

use wavedock_dsp::param::{Choose, Key, OscKey, OscSource, Unit};
use wavedock_presets::{EXTENSION, Keymap, Preset, Sample, Scale, Table};

use super::state::Model;
use crate::host::Host;

/// What to import a file as, and where in the sound it goes.
#[derive(Clone, Copy)]
pub enum Import {
    /// An oscillator's wavetable.
    Table(Unit),
    /// An oscillator's sample.
    Sample(Unit),
    /// The wavetable of the step with this index in an oscillator's sequence.
    Step(Unit, usize),
    /// A Scala scale.
    Scale,
    /// A Scala keyboard mapping.
    Keymap,
    Preset,
}

/// One row of the file dialog's list.
pub struct FolderEntry {
    pub path: PathBuf,
    pub is_folder: bool,
}

impl Import {
    /// What this kind of file is called in messages.
    pub fn noun(self) -> &'static str {
        match self {
            Self::Table(_) | Self::Step(..) => "wavetable",
            Self::Sample(_) => "sample",
            Self::Scale => "scale",
            Self::Keymap => "keymap",
            Self::Preset => "preset",
        }
    }

    fn extensions(self) -> &'static [&'static str] {
        match self {
            Self::Table(_) | Self::Step(..) => &["wav", "wt", "wavetable", "aif", "aiff", "aifc", "flac"],
            Self::Sample(_) => &["wav", "aif", "aiff", "aifc", "flac"],
            Self::Scale => &["scl"],
            Self::Keymap => &["kbm"],
            Self::Preset => &[EXTENSION],
        }
    }

    /// Whether a file has one of this kind's extensions.
    pub fn accepts(self, path: &Path) -> bool {
        let Some(extension) = path.extension() else { return false };
        self.extensions().iter().any(|accepted| extension.eq_ignore_ascii_case(accepted))
    }

    /// Lists a folder's subfolders and then its files of this kind, each by name. Hidden entries are left
    /// out.
    pub fn list(self, folder: &Path) -> Result<Vec<FolderEntry>, String> {
        let entries = std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let mut found = Vec::new();
        for entry in entries.flatten() {
            let is_hidden = entry.file_name().as_encoded_bytes().starts_with(b".");
            let path = entry.path();
            let is_folder = path.is_dir();
            if !is_hidden && (is_folder || self.accepts(&path)) {
                found.push(FolderEntry { path, is_folder });
            }
        }
        found.sort_by_cached_key(|entry| (!entry.is_folder, entry.path.to_string_lossy().to_lowercase()));
        Ok(found)
    }
}

impl<H: Host> Model<H> {
    /// Imports a file into the sound, which is unchanged if that fails.
    ///
    /// `frame_size` is a wavetable's samples per frame, and overrides what the file says.
    pub fn import(
        &mut self,
        import: Import,
        path: &Path,
        frame_size: Option<usize>,
    ) -> wavedock_presets::Result<()> {
        let mut preset = self.preset.clone();
        match import {
            Import::Table(osc) => {
                let table = Table::open(path, frame_size)?;
                let is_stepped = matches!(&table, Table::Frames { frames, .. } if frames.is_stepped());
                preset.set_table(osc.index(), table);
                preset.set_value(OscKey::Stepped.of(osc.index()), f32::from(is_stepped));
                preset.set_value(OscKey::Source.of(osc.index()), OscSource::Wavetable.value());
            }
            Import::Sample(osc) => {
                preset.set_sample(osc.index(), Some(Sample::open(path)?))?;
                preset.set_value(OscKey::Source.of(osc.index()), OscSource::Sample.value());
            }
            Import::Step(osc, index) => {
                let table = Table::open(path, frame_size)?;
                let mut steps = preset.sequence(osc.index()).to_vec();
                if let Some(step) = steps.get_mut(index) {
                    step.table = Some(table);
                }
                preset.set_sequence(osc.index(), steps)?;
            }
            Import::Scale => preset.tuning_mut().scale = Some(Scale::open(path)?),
            Import::Keymap => preset.tuning_mut().keymap = Some(Keymap::open(path)?),
            Import::Preset => {
                self.load(Preset::open(path)?);
                return Ok(());
            }
        }
        for (param, value) in preset.values() {
            self.set(param, value);
        }
        self.revise(|current| *current = preset);
        Ok(())
    }

    /// Restores the standard scale for `Import::Scale`, and otherwise the standard keymap.
    pub fn reset_tuning(&mut self, import: Import) {
        self.revise(|preset| match import {
            Import::Scale => preset.tuning_mut().scale = None,
            _ => preset.tuning_mut().keymap = None,
        });
    }
}
