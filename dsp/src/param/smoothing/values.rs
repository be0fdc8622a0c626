//! The view through which a unit reads its parameters.

use core::marker::PhantomData;

use super::Knob;
use crate::param::{Choose, Key};
use crate::simd::{Isa, Lanes, Width};

/// The smoothed and modulated parameters of one unit, for one group of voices.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a, K, W: Width> {
    pub(super) knobs: &'a [Knob],
    pub(super) docked: &'a [Lanes<W>],
    pub(super) keys: PhantomData<K>,
}

impl<K: Key, W: Width> Values<'_, K, W> {
    /// The value before modulation. Switches, counts and choices have no other.
    #[inline(always)]
    pub fn unmodulated(&self, key: K) -> f32 {
        self.knobs.get(usize::from(key.row())).map_or(0.0, |knob| knob.value)
    }

    /// Whether any of these parameters may have changed recently. If not, coefficients computed from them are
    /// still valid.
    #[inline(always)]
    pub fn any_changed<const N: usize>(&self, keys: [K; N]) -> bool {
        let mut motion = 0;
        for key in keys {
            motion |= self.knobs.get(usize::from(key.row())).map_or(0, |knob| knob.change_flags);
        }
        motion != 0
    }

    #[inline(always)]
    pub fn is_on(&self, key: K) -> bool {
        self.unmodulated(key) != 0.0
    }

    #[inline(always)]
    pub fn choice<C: Choose>(&self, key: K) -> C {
        C::from_value(self.unmodulated(key))
    }

    /// The value for each voice, if the parameter is modulated.
    #[inline(always)]
    pub fn docked(&self, key: K) -> Option<&Lanes<W>> {
        self.docked.get(usize::from(self.knobs.get(usize::from(key.row()))?.dock))
    }

    /// The value for every voice, as a SIMD vector.
    #[inline(always)]
    pub fn vector<I: Isa<Width = W>>(&self, isa: I, key: K) -> I::F {
        match self.docked(key) {
            Some(lanes) => isa.load(lanes),
            None => isa.splat(self.unmodulated(key)),
        }
    }

    /// The value for the voice in one lane.
    #[inline(always)]
    pub fn lane(&self, key: K, lane: usize) -> f32 {
        self.docked(key).map_or(self.unmodulated(key), |lanes| lanes[lane])
    }
}
