//! An additive wavetable, which is stored as a list of partials for each frame.

use std::sync::Arc;

use wavedock_dsp::bake::{Partial, Spectrum};

use crate::value::Quantity;
use crate::{Error, Result, limits};

/// A wavetable whose frames are sums of sines. Cloning it is cheap.
#[derive(Clone, Debug, PartialEq)]
pub struct Partials {
    frames: Arc<[Vec<Partial>]>,
    sigma: bool,
}

impl Partials {
    /// Takes up to 1,024 frames of partials numbered up to 1,024, and 65,536 partials in all. With `sigma`,
    /// each is scaled by its Lanczos sigma factor, which reduces the Gibbs ripple beside a sharp edge.
    pub fn new(frames: Vec<Vec<Partial>>, sigma: bool) -> Result<Self> {
        if frames.is_empty() {
            return Err(Error::invalid("a table needs at least one frame"));
        }
        if frames.len() > limits::FRAMES || frames.iter().map(Vec::len).sum::<usize>() > limits::PARTIALS {
            let cause =
                format!("a table holds at most {} frames and {} partials", limits::FRAMES, limits::PARTIALS);
            return Err(Error::too_large(cause));
        }
        for partial in frames.iter().flatten() {
            Quantity::HARMONIC.check(partial.number as f32)?;
            Quantity::AMPLITUDE.check(partial.amplitude)?;
            Quantity::PHASE.check(partial.phase)?;
        }
        Ok(Self { frames: frames.into(), sigma })
    }

    /// The partials of each frame.
    pub fn frames(&self) -> &[Vec<Partial>] {
        &self.frames
    }

    /// Whether the Lanczos factors apply.
    pub fn sigma(&self) -> bool {
        self.sigma
    }

    pub(super) fn spectra(&self) -> Vec<Spectrum> {
        self.frames.iter().map(|frame| Spectrum::from_partials(frame, self.sigma)).collect()
    }
}
