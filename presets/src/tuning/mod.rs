//! Microtuning: a Scala scale, a keyboard mapping and a concert pitch, which together give each key's
//! frequency.

mod keymap;
mod scala;
mod scale;

use crate::Result;
use crate::value::Quantity;

pub use keymap::Keymap;
pub(crate) use scala::Source;
pub use scale::Scale;

/// What pitch each key plays. The default is twelve equal steps to the octave, with A4 at 440 Hz.
#[derive(Clone, Debug, PartialEq)]
pub struct Tuning {
    /// The pitches of one period. Without it, twelve equal steps.
    pub scale: Option<Scale>,
    /// Which key plays which degree. Without it, degree 0 is middle C at 261.63 Hz.
    pub keymap: Option<Keymap>,
    pub(crate) reference: f32,
}

impl Default for Tuning {
    fn default() -> Self {
        Self { scale: None, keymap: None, reference: Self::STANDARD_REFERENCE }
    }
}

impl Tuning {
    pub(crate) const STANDARD_REFERENCE: f32 = 440.0;

    /// The concert pitch in Hz. Every key's frequency is multiplied by this over 440.
    pub fn reference(&self) -> f32 {
        self.reference
    }

    /// Sets the concert pitch, from 110 to 1,760 Hz.
    pub fn set_reference(&mut self, hz: f32) -> Result<()> {
        self.reference = Quantity::REFERENCE.check(hz)?;
        Ok(())
    }

    /// The engine's table of pitches, or `None` for the standard tuning, which needs none.
    pub(crate) fn build(&self) -> Option<wavedock_dsp::assets::Tuning> {
        if *self == Self::default() {
            return None;
        }
        let frequencies = self.frequencies();
        Some(wavedock_dsp::assets::Tuning::from_hertz(|key| {
            frequencies[usize::from(key)].map(|hz| hz as f32)
        }))
    }

    /// The frequency of each MIDI key in Hz, or `None` if the key is silent.
    pub fn frequencies(&self) -> [Option<f64>; 128] {
        let equal: [f64; 12] = std::array::from_fn(|index| 100.0 * (index + 1) as f64);
        let scale = self.scale.as_ref().map_or(&equal[..], Scale::cents);
        let linear = Keymap::linear();
        let keymap = self.keymap.as_ref().unwrap_or(&linear);
        let shift = f64::from(self.reference) / f64::from(Self::STANDARD_REFERENCE);
        std::array::from_fn(|key| {
            keymap.frequency(key as i32, scale).map(|hz| hz * shift).filter(|hz| hz.is_normal())
        })
    }
}
