//! The size limits on everything that is read from a file. `docs/files.md` states the same figures.

/// The size of a preset's text. It is enough to embed a sample of the greatest length.
pub(crate) const PRESET_BYTES: u64 = 512 << 20;
/// The spaces and punctuation in a preset. They have their own limit, because each costs the TOML parser tens
/// of bytes of memory.
pub(crate) const PRESET_SEPARATORS: usize = 4_000_000;
pub(crate) const AUDIO_BYTES: u64 = 512 << 20;
/// The samples of all channels together: 11 minutes of stereo at 48 kHz.
pub(crate) const AUDIO_SAMPLES: usize = 1 << 26;
pub(crate) const SAMPLE_RATE: u32 = 6_144_000;
pub(crate) const FRAMES: usize = wavedock_dsp::bake::Wavetable::MAX_FRAMES;
pub(crate) const FRAME_SIZE: usize = 65_536;
pub(crate) const TABLE_SAMPLES: usize = 1 << 23;
pub(crate) const PARTIALS: usize = 65_536;
pub(crate) const TUNING_BYTES: u64 = 4 << 20;
pub(crate) const SCALE_DEGREES: usize = 100_000;
pub(crate) const FAVOURITES_BYTES: u64 = 64 << 20;
