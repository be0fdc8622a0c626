//! Presets as constants, which take flash but no RAM.

use core::marker::PhantomData;

use super::Room;
use crate::assets::{Assets, LfoStep, Segment, Shape, Step, Table, Tuning};
use crate::param::{Param, lookup};
use crate::profile::Profile;

/// A parameter and its value. When it is built in a constant, an unknown name is a compile error.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    /// What to set.
    pub param: Param,
    /// What to set it to.
    pub value: f32,
}

impl Setting {
    /// A knob, a count or a switch, in its real unit: `Setting::number("filter1.cutoff", 800.0)`.
    ///
    /// # Panics
    /// If no parameter has this id.
    pub const fn number(id: &str, value: f32) -> Self {
        Self { param: Self::param(id), value }
    }

    /// A choice, by its name: `Setting::choice("filter1.type", "lp12")`.
    ///
    /// # Panics
    /// If no parameter has this id, or it has no such choice.
    pub const fn choice(id: &str, name: &str) -> Self {
        let param = Self::param(id);
        Self { param, value: lookup::choice(param, name).expect("the parameter has no choice of this name") }
    }

    /// The parameter with exactly this id, for a constant.
    ///
    /// # Panics
    /// If there is none.
    pub const fn param(id: &str) -> Param {
        lookup::param(id).expect("no parameter has this id")
    }
}

/// A baked preset. Lists are indexed by unit from 0, and may stop after the last that has anything.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Patch {
    /// The preset's name.
    pub name: &'static str,
    /// The capacities that a profile must have to play it.
    pub needs: &'static [(Room, usize)],
    /// The parameters that are not at their defaults.
    pub settings: &'static [Setting],
    /// Each oscillator's table.
    pub tables: &'static [Option<Table<'static>>],
    /// Each oscillator's wave sequence.
    pub sequences: &'static [&'static [Step<Table<'static>>]],
    /// Each envelope's drawn shape.
    pub envelope_shapes: &'static [Option<Shape<&'static [Segment]>>],
    /// Each LFO's drawn shape.
    pub lfo_shapes: &'static [Option<Shape<&'static [Segment]>>],
    /// Each LFO's steps.
    pub lfo_steps: &'static [&'static [LfoStep]],
    /// The pitch of each key, if not equal temperament at 440 Hz.
    pub tuning: Option<&'static Tuning>,
    /// The parameters whose docks average their mods rather than sum them.
    pub averaged: &'static [Param],
}

impl Patch {
    /// The newest format of wavetable coefficients. Older formats remain supported.
    pub const FORMAT: u32 = 1;

    /// An empty patch, for wavetables that were baked in this `format`.
    ///
    /// # Panics
    /// If that is newer than the [format](Self::FORMAT) that this engine reads.
    pub const fn new(format: u32, name: &'static str) -> Self {
        assert!(
            format <= Self::FORMAT,
            "this patch was baked by a newer Wavedock: update wavedock-dsp, or export it with this version"
        );
        Self {
            name,
            needs: &[],
            settings: &[],
            tables: &[],
            sequences: &[],
            envelope_shapes: &[],
            lfo_shapes: &[],
            lfo_steps: &[],
            tuning: None,
            averaged: &[],
        }
    }
}

impl Assets for Patch {
    fn table(&self, osc: usize) -> Option<Table<'_>> {
        *self.tables.get(osc)?
    }

    fn step(&self, osc: usize, index: usize) -> Option<Step<Table<'_>>> {
        self.sequences.get(osc)?.get(index).copied()
    }

    fn envelope_shape(&self, envelope: usize) -> Option<Shape<&[Segment]>> {
        *self.envelope_shapes.get(envelope)?
    }

    fn lfo_shape(&self, lfo: usize) -> Option<Shape<&[Segment]>> {
        *self.lfo_shapes.get(lfo)?
    }

    fn lfo_steps(&self, lfo: usize) -> &[LfoStep] {
        self.lfo_steps.get(lfo).copied().unwrap_or_default()
    }

    fn tuning(&self) -> Option<&Tuning> {
        self.tuning
    }

    fn averaged(&self) -> &[Param] {
        self.averaged
    }
}

/// Patches that are known to fit the profile `P`, in the order of their program numbers.
pub struct Bank<P> {
    patches: &'static [Patch],
    profile: PhantomData<fn() -> P>,
}

impl<P: Profile> Bank<P> {
    /// Checks the patches against the profile. When the bank is built in a `static`, a patch that does not
    /// fit is a compile error.
    ///
    /// # Panics
    /// If there are no patches, or one needs more than the profile has.
    pub const fn new(patches: &'static [Patch]) -> Self {
        assert!(!patches.is_empty(), "a bank needs a patch");
        let mut unchecked = patches;
        while let [patch, later @ ..] = unchecked {
            let mut needs = patch.needs;
            while let [(room, amount), others @ ..] = needs {
                assert!(*amount <= room.in_profile::<P>(), "{}", room.error_message());
                needs = others;
            }
            unchecked = later;
        }
        Self { patches, profile: PhantomData }
    }

    /// Its patches: at least one.
    pub const fn patches(&self) -> &'static [Patch] {
        self.patches
    }
}
