//! Finding and importing the files that a sound can hold.

use std::path::{Path, PathBuf};

use wavedock_dsp::param::{Choose, Key, OscKey, OscSource, Unit};
use wavedock_presets::{EXTENSION, Keymap, Preset, Sample, Scale, Table};

use super::Model;
use crate::Host;

/// What a file is wanted as.
#[derive(Clone, Copy)]
pub enum Import {
    Table(Unit),
    Sample(Unit),
    /// The table of a step of an oscillator's sequence.
    Step(Unit, usize),
    Scale,
    Keymap,
    Preset,
}

impl Import {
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

    /// Whether a file's name says that it is of this kind.
    pub fn suits(self, path: &Path) -> bool {
        path.extension()
            .is_some_and(|own| self.extensions().iter().any(|wanted| own.eq_ignore_ascii_case(wanted)))
    }

    /// A folder's folders and then its files of this kind, each with whether it is a folder.
    pub fn list(self, folder: &Path) -> Result<Vec<(PathBuf, bool)>, String> {
        let entries = std::fs::read_dir(folder).map_err(|error| format!("{}: {error}", folder.display()))?;
        let shown = entries.flatten().filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
        let mut found: Vec<_> = shown.map(|entry| (entry.path(), entry.path().is_dir())).collect();
        found.retain(|(path, is_folder)| *is_folder || self.suits(path));
        found.sort_by_cached_key(|(path, is_folder)| (!is_folder, path.to_string_lossy().to_lowercase()));
        Ok(found)
    }
}

impl<H: Host> Model<H> {
    /// A file that cannot be read leaves the sound as it was. A table's `frame_size` beats its file's.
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
                let (table, mut steps) =
                    (Table::open(path, frame_size)?, preset.sequence(osc.index()).to_vec());
                steps.get_mut(index).into_iter().for_each(|step| step.table = Some(table.clone()));
                preset.set_sequence(osc.index(), steps)?;
            }
            Import::Scale => preset.tuning_mut().scale = Some(Scale::open(path)?),
            Import::Keymap => preset.tuning_mut().keymap = Some(Keymap::open(path)?),
            Import::Preset => return Preset::open(path).map(|preset| self.load(preset)),
        }
        preset.values().for_each(|(param, value)| self.change(param, value));
        self.revise(|current| *current = preset);
        Ok(())
    }

    /// Goes back to the standard scale or keymap.
    pub fn clear(&mut self, import: Import) {
        self.revise(|preset| match import {
            Import::Scale => preset.tuning_mut().scale = None,
            _ => preset.tuning_mut().keymap = None,
        });
    }
}
