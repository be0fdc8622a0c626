//! Wavetables: built in, made of partials, or imported.

mod built_in;
mod frames;
mod import;
mod partials;
mod pitch;
mod recipes;

use std::path::Path;
use std::sync::{Arc, Mutex, Weak};

use wavedock_dsp::bake::{Spectrum, Wavetable};

use crate::pool::lock;
use crate::{Result, file};

pub use built_in::BuiltIn;
pub use frames::Frames;
pub use partials::Partials;

/// A wavetable as a preset holds it. Cloning it is cheap. The default is the saw.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Table {
    /// One that Wavedock comes with, stored by name.
    BuiltIn(BuiltIn),
    /// An additive table, whose frames are sums of sines.
    Partials(Partials),
    /// Imported or drawn cycles, which the preset embeds.
    Frames {
        /// The name to show, such as that of its file.
        name: String,
        /// The cycles.
        frames: Frames,
    },
}

impl Default for Table {
    fn default() -> Self {
        Self::BuiltIn(BuiltIn::default())
    }
}

impl Table {
    /// Imports a file as [`Frames::open`] does, and names the table after it.
    pub fn open(path: impl AsRef<Path>, frame_size: Option<usize>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self::Frames { name: file::stem(path), frames: Frames::open(path, frame_size)? })
    }

    /// The name to show.
    pub fn name(&self) -> &str {
        match self {
            Self::BuiltIn(table) => table.name(),
            Self::Partials(_) => "partials",
            Self::Frames { name, .. } => name,
        }
    }

    /// The harmonics of each frame.
    pub fn spectra(&self) -> Vec<Spectrum> {
        match self {
            Self::BuiltIn(table) => table.spectra(),
            Self::Partials(partials) => partials.spectra(),
            Self::Frames { frames, .. } => Spectrum::from_cycles(frames.samples(), frames.size()),
        }
    }

    /// The frames as samples, to draw or to export. An imported table keeps its frame size, and any other
    /// gets 2,048.
    pub fn to_frames(&self) -> Result<Frames> {
        const SIZE: usize = import::USUAL_FRAME_SIZE;
        match self {
            Self::Frames { frames, .. } => Ok(frames.clone()),
            _ => Frames::new(
                self.spectra().iter().flat_map(|frame| frame.to_cycle(SIZE)).collect(),
                SIZE,
                false,
            ),
        }
    }

    /// Builds the band-limited mip levels that the engine plays. They are cached, so the whole process shares
    /// one copy for as long as anything holds it.
    pub fn bake(&self) -> Arc<Wavetable> {
        /// Each table has its own lock, so that building one does not block a thread that wants another.
        type Slot = Arc<Mutex<Weak<Wavetable>>>;
        static SLOTS: Mutex<Vec<(Table, Slot)>> = Mutex::new(Vec::new());

        // A slot's key keeps the table's samples alive, so unused slots are removed on every call.
        lock(&SLOTS).retain(|(_, slot)| Arc::strong_count(slot) > 1 || lock(slot).strong_count() > 0);
        let key = match self {
            // Neither the name nor the key frames affect the sound, so they are left out of the cache's key.
            Self::Frames { frames, .. } => {
                Self::Frames { name: String::new(), frames: frames.clone().with_key_frames(|_| true) }
            }
            Self::BuiltIn(table) if let Some(wave) = table.wave() => return wave.table(),
            other => other.clone(),
        };
        let slot = {
            let mut slots = lock(&SLOTS);
            let index = slots.iter().position(|(other, _)| *other == key).unwrap_or_else(|| {
                slots.push((key, Slot::default()));
                slots.len() - 1
            });
            Arc::clone(&slots[index].1)
        };
        let mut known = lock(&slot);
        let baked = known.upgrade().unwrap_or_else(|| Arc::new(Wavetable::new(&self.spectra())));
        *known = Arc::downgrade(&baked);
        baked
    }
}
