//! The most that a file may hold. `docs/files.md` states the same figures.

/// Enough for a preset that embeds a sample of the greatest length.
pub(crate) const PRESET_BYTES: u64 = 512 << 20;
/// Parsing costs tens of bytes of memory for each separator, so they have a limit of their own.
pub(crate) const PRESET_SEPARATORS: usize = 4_000_000;
pub(crate) const AUDIO_BYTES: u64 = 512 << 20;
/// Over all channels: 11 minutes of stereo at 48 kHz.
pub(crate) const AUDIO_SAMPLES: usize = 1 << 26;
pub(crate) const SAMPLE_RATE: u32 = 6_144_000;
pub(crate) const FRAMES: usize = wavedock_dsp::bake::Wavetable::MAX_FRAMES;
pub(crate) const FRAME_SIZE: usize = 65_536;
pub(crate) const TABLE_SAMPLES: usize = 1 << 23;
pub(crate) const PARTIALS: usize = 65_536;
pub(crate) const TUNING_BYTES: u64 = 4 << 20;
pub(crate) const SCALE_DEGREES: usize = 100_000;
pub(crate) const FAVOURITES_BYTES: u64 = 64 << 20;
