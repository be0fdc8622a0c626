//! Microtuning: a pitch for each MIDI key.

/// A frequency for each MIDI key, or silence.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    pitches: [Option<f32>; 128],
}

impl Tuning {
    /// Builds a tuning from each key's frequency in hertz. A key without a positive frequency is silent.
    pub fn from_hertz(mut hertz: impl FnMut(u8) -> Option<f32>) -> Self {
        let pitch = |hertz: f32| 69.0 + 12.0 * libm::log2f(hertz / 440.0);
        Self {
            pitches: core::array::from_fn(|key| {
                hertz(key as u8).map(pitch).filter(|pitch| pitch.is_finite())
            }),
        }
    }

    /// Builds a tuning from what [`pitch`](Self::pitch) returns for each key. Firmware stores it in this
    /// form.
    pub const fn from_pitches(mut pitches: [Option<f32>; 128]) -> Self {
        let mut key = 0;
        while key < pitches.len() {
            if matches!(pitches[key], Some(pitch) if !pitch.is_finite()) {
                pitches[key] = None;
            }
            key += 1;
        }
        Self { pitches }
    }

    /// The key's pitch as a fractional MIDI note number in equal temperament, or `None` if the key is silent.
    pub fn pitch(&self, key: u8) -> Option<f32> {
        *self.pitches.get(usize::from(key))?
    }
}
