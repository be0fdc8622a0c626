//! A wavetable that is stored as samples, because it was imported or drawn.

use std::path::Path;
use std::sync::Arc;

use super::import;
use crate::audio::{self, Audio};
use crate::packed::Packed;
use crate::{Error, Result, file, limits};

/// A wavetable as cycles of equal length, laid end to end. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Frames {
    pub(crate) samples: Arc<Packed>,
    size: usize,
    stepped: bool,
    /// The indices of the key frames, in rising order. `None` means that every frame is a key frame.
    key_frames: Option<Arc<[usize]>>,
}

impl Frames {
    /// Splits `samples` into frames of `size`, dropping any remainder. A `stepped` table jumps from one frame
    /// to the next instead of interpolating.
    pub fn new(mut samples: Vec<f32>, size: usize, stepped: bool) -> Result<Self> {
        Self::check_shape(samples.len(), size)?;
        samples.truncate(samples.len() / size * size);
        audio::check_range(&samples)?;
        Ok(Self { samples: Packed::new(samples, 1), size, stepped, key_frames: None })
    }

    pub(crate) fn from_packed(samples: Arc<Packed>, size: usize, stepped: bool) -> Result<Self> {
        Self::check_shape(samples.len(), size)?;
        if !samples.len().is_multiple_of(size) {
            return Err(Error::invalid(format!(
                "{} samples do not divide into frames of {size}",
                samples.len()
            )));
        }
        Ok(Self { samples, size, stepped, key_frames: None })
    }

    fn check_shape(length: usize, size: usize) -> Result<()> {
        if !(2..=limits::FRAME_SIZE).contains(&size) {
            let cause = format!("a frame size of {size} is outside 2 to {}", limits::FRAME_SIZE);
            return Err(Error::invalid(cause));
        }
        match length / size {
            0 => Err(Error::invalid(format!("{length} samples do not fill one frame of {size}"))),
            1..=limits::FRAMES if length <= limits::TABLE_SAMPLES => Ok(()),
            count => Err(Error::too_large(format!(
                "{count} frames of {size} samples; a table holds at most {} frames and {} samples",
                limits::FRAMES,
                limits::TABLE_SAMPLES
            ))),
        }
    }

    /// Imports a WAV, AIFF, FLAC, Surge `.wt` or Anthem `.wavetable` file, whatever its extension.
    ///
    /// A `frame_size` overrides the file's own. A recording without one is cut into frames at its detected
    /// pitch.
    pub fn open(path: impl AsRef<Path>, frame_size: Option<usize>) -> Result<Self> {
        let path = path.as_ref();
        let bytes = file::read(path, limits::AUDIO_BYTES, "a wavetable")?;
        Self::from_bytes(&bytes, frame_size).map_err(|error| error.in_file(path))
    }

    /// Whether a file that starts with these bytes (twelve are enough) is a table rather than audio.
    pub fn is_table(start: &[u8]) -> bool {
        start.starts_with(import::SURGE_MARK) || start.starts_with(import::ANTHEM_MARK)
    }

    /// As [`open`](Self::open), from a file's bytes.
    pub fn from_bytes(bytes: &[u8], frame_size: Option<usize>) -> Result<Self> {
        import::read(bytes, frame_size)
    }

    /// As [`open`](Self::open), from decoded audio.
    pub fn from_audio(audio: &Audio, frame_size: Option<usize>) -> Result<Self> {
        audio.check()?;
        import::cut(audio, frame_size)
    }

    /// A floating-point WAV file with Serum's frame marker. It imports back with the same samples, frame size
    /// and stepping.
    pub fn to_wav(&self) -> Vec<u8> {
        audio::table_wav(&self.samples, self.size, self.stepped)
    }

    /// How many frames there are; at least one.
    pub fn count(&self) -> usize {
        self.samples.len() / self.size
    }

    /// How many samples each frame has.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Every frame, end to end.
    pub fn samples(&self) -> &[f32] {
        &self.samples
    }

    /// Whether it is meant to jump from frame to frame. Importing it with [`Preset::set`](crate::Preset::set)
    /// sets the oscillator's `stepped` switch to match.
    pub fn is_stepped(&self) -> bool {
        self.stepped
    }

    /// Whether a frame is a key frame: one that the table editor's Morph keeps, and interpolates from.
    /// Every frame is one until the user says otherwise, so that Morph cannot overwrite an imported table.
    #[doc(hidden)]
    pub fn is_key_frame(&self, frame: usize) -> bool {
        self.key_frames.as_ref().is_none_or(|keys| keys.binary_search(&frame).is_ok())
    }

    /// The same table, in which the key frames are those whose index `is_key` accepts. It sounds the same.
    #[doc(hidden)]
    #[must_use]
    pub fn with_key_frames(mut self, is_key: impl Fn(usize) -> bool) -> Self {
        let keys: Arc<[usize]> = (0..self.count()).filter(|&frame| is_key(frame)).collect();
        self.key_frames = if keys.len() == self.count() { None } else { Some(keys) };
        self
    }

    /// The indices of the key frames, or `None` if every frame is one.
    pub(crate) fn key_frames(&self) -> Option<&[usize]> {
        self.key_frames.as_deref()
    }
}
