//! What a unit reads its parameters through.

use core::marker::PhantomData;

use super::Knob;
use crate::lanes::{Isa, Lanes, Width};
use crate::param::{Choose, Key};

/// The parameters of one unit, with their mods, as a group of voices hears them.
#[derive(Clone, Copy)]
pub(crate) struct Values<'a, K, W: Width> {
    pub(super) knobs: &'a [Knob],
    pub(super) docked: &'a [Lanes<W>],
    pub(super) keys: PhantomData<K>,
}

impl<K: Key, W: Width> Values<'_, K, W> {
    /// The value before mods, which is all that a switch or a count has.
    #[inline(always)]
    pub fn plain(&self, key: K) -> f32 {
        self.knobs.get(usize::from(key.row())).map_or(0.0, |knob| knob.value)
    }

    /// Whether any of these may have changed lately. If not, what was worked out from them stands.
    #[inline(always)]
    pub fn move_any<const N: usize>(&self, keys: [K; N]) -> bool {
        let mut motion = 0;
        for key in keys {
            motion |= self.knobs.get(usize::from(key.row())).map_or(0, |knob| knob.motion);
        }
        motion != 0
    }

    #[inline(always)]
    pub fn is_on(&self, key: K) -> bool {
        self.plain(key) != 0.0
    }

    #[inline(always)]
    pub fn choice<C: Choose>(&self, key: K) -> C {
        C::from_value(self.plain(key))
    }

    /// Each voice's value, if they can differ.
    #[inline(always)]
    pub fn docked(&self, key: K) -> Option<&Lanes<W>> {
        self.docked.get(usize::from(self.knobs.get(usize::from(key.row()))?.dock))
    }

    /// Every voice's value.
    #[inline(always)]
    pub fn all<I: Isa<Width = W>>(&self, isa: I, key: K) -> I::F {
        match self.docked(key) {
            Some(lanes) => isa.load(lanes),
            None => isa.splat(self.plain(key)),
        }
    }

    /// One voice's value.
    #[inline(always)]
    pub fn of(&self, key: K, lane: usize) -> f32 {
        self.docked(key).map_or(self.plain(key), |lanes| lanes[lane])
    }
}
