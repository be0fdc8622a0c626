//! The [`Preset`] type: loading, saving and changing a sound, and making an engine that plays it.

mod assets;
mod player;

use std::path::Path;
use std::sync::Arc;

use wavedock_dsp::bake::Sound;
use wavedock_dsp::{Engine, Param};

use crate::format::{self, Files};
use crate::{Error, Result, Sample, Table, file, limits, text};
use assets::Assets;
use player::Mentioned;

/// The description of a preset that a browser shows. It may be any text, and is never used as a path.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Info {
    /// What it is called.
    pub name: String,
    /// Such as `Bass` or `Pad`.
    pub category: String,
    /// Who made it.
    pub author: String,
    /// A line on how it sounds or how to play it.
    pub description: String,
    /// Words to find it by.
    pub tags: Vec<String>,
}

/// A whole sound: a value for every parameter, and the tables, samples, shapes and tuning that go with them.
///
/// Every setter validates its input, so a saved preset always loads back equal. Cloning shares the audio.
/// The default, named `Init`, plays one saw.
#[derive(Clone, Debug, PartialEq)]
pub struct Preset {
    /// Its name and description.
    pub info: Info,
    values: Box<[f32]>,
    assets: Box<Assets>,
    mentioned: Mentioned,
}

impl Default for Preset {
    fn default() -> Self {
        Self {
            info: Info { name: "Init".to_owned(), ..Info::default() },
            values: Param::all().map(Param::default_value).collect(),
            assets: Box::default(),
            mentioned: Mentioned::default(),
        }
    }
}

impl Preset {
    /// Reads a preset file, and any files that it refers to. A preset without a name is named after its file.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        let text = text::read(path, limits::PRESET_BYTES, "a preset")?;
        let mut preset = Self::default();
        preset.info.name = file::stem(path);
        let files = Files::From(path.parent().unwrap_or(Path::new("")));
        format::read(&mut preset, &text, files).map_err(|error| error.in_file(path))?;
        Ok(preset)
    }

    /// Reads the text of a preset that embeds all it needs, as a host's state does. It opens no file.
    pub fn from_embedded(text: &str) -> Result<Self> {
        if text.trim().is_empty() {
            return Err(Error::invalid("the preset's text is empty, which that of a saved one never is"));
        }
        let mut preset = Self::default();
        format::read(&mut preset, text, Files::Forbidden)?;
        Ok(preset)
    }

    /// The preset as TOML: what differs from the defaults, with its tables, samples and tuning embedded.
    pub fn to_text(&self) -> String {
        format::write(self)
    }

    /// Writes [`to_text`](Self::to_text) to a file atomically, replacing any that is there.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        file::write_file(path, self.to_checked_text()?.as_bytes())
    }

    /// As [`to_text`](Self::to_text), but refuses a text so large that it could not be read back.
    pub fn to_checked_text(&self) -> Result<String> {
        let text = self.to_text();
        format::check_size(&text)?;
        Ok(text)
    }

    /// A parameter's value, in its real unit.
    pub fn get(&self, param: Param) -> f32 {
        self.values[param.index()]
    }

    /// Every parameter with its value.
    pub fn values(&self) -> impl Iterator<Item = (Param, f32)> {
        Param::all().zip(self.values.iter().copied())
    }

    /// Sets a parameter, clamped to its range. NaN, or a number that is not one of its choices, sets the
    /// default.
    pub fn set_value(&mut self, param: Param, value: f32) {
        let clamped = param.spec().clamp(value);
        let is_no_choice =
            param.spec().form == wavedock_dsp::param::Form::Choice && param.choice(clamped).is_none();
        self.values[param.index()] =
            if value.is_nan() || is_no_choice { param.default_value() } else { clamped };
    }

    /// Sets anything that a preset file can, from text: `("filter1.cutoff", "1.5 kHz")`,
    /// `("osc1.table", "waves/cello.wt")`, `("lfo1.steps", "[1, 0, -1]")`. On failure nothing changes.
    pub fn set(&mut self, id: &str, text: &str) -> Result<()> {
        self.set_all([(id, text)])
    }

    /// Sets several things as one file would, so that a `frame_size` may come before or after its `table`.
    /// If an id is given twice, the later value wins. On failure nothing changes.
    pub fn set_all<'a>(&mut self, settings: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<()> {
        let mut changed = self.clone();
        format::set(&mut changed, settings)?;
        *self = changed;
        Ok(())
    }

    /// Builds the band-limited tables, samples and shapes that the engine needs besides the parameters. Those
    /// that are already playing in this process are shared, so this is quick unless a table or a sample is
    /// new.
    pub fn sound(&self) -> Sound {
        let assets = &*self.assets;
        let mut sound = Sound::default();
        sound.tables = assets.tables.each_ref().map(Table::bake);
        sound.samples = assets.samples.each_ref().map(|sample| sample.as_ref().map(Sample::build));
        sound.sequences =
            assets.sequences.each_ref().map(|steps| steps.iter().map(|step| step.map(Table::bake)).collect());
        sound.envelope_shapes.clone_from(&assets.envelope_shapes);
        sound.lfo_shapes.clone_from(&assets.lfo_shapes);
        sound.lfo_steps.clone_from(&assets.lfo_steps);
        sound.tuning = assets.tuning.build();
        sound.averaged.clone_from(&assets.averaged);
        sound
    }

    /// A new engine that plays this preset, at a sample rate of `rate` hertz.
    pub fn engine(&self, rate: f32) -> Engine<Arc<Sound>> {
        let mut engine = Engine::new(rate, Arc::new(self.sound()));
        for (param, value) in self.values() {
            engine.set(param, value);
        }
        engine
    }

    /// If its tables, samples and shapes equal those of `other`, shares their memory. Comparing the
    /// two is then quick, where two copies of the same audio would be compared sample by sample.
    #[doc(hidden)]
    pub fn share_equal_assets(&mut self, other: &Self) {
        let mut assets = other.assets.clone();
        assets.tuning.clone_from(&self.assets.tuning);
        if assets == self.assets {
            self.assets = assets;
        }
    }

    /// Whether both have the same tables, samples, shapes and tuning, so that one [`sound`](Self::sound) serves both.
    pub fn has_same_assets(&self, other: &Self) -> bool {
        self.assets.sound_parts() == other.assets.sound_parts()
    }
}
