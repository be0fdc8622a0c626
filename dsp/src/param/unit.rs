//! The kinds of unit (oscillator, filter, delay and so on), and storage with one entry for each parameter.

use core::fmt;
use core::mem::MaybeUninit;

use super::choice::displays_as;
use super::table::*;
use super::{Bounds, Param, Spec};
use crate::profile::{Profile, max};
use crate::storage::{Array, Count, Sealed, in_place};

/// An enum of the parameters of one kind of unit. For example, `OscKey::Level.of(0)` is `osc1.level`.
pub trait Key: Copy + Sealed {
    /// The kind of unit that has these keys.
    const KIND: Kind;

    /// This key's row among [`Kind::specs`].
    fn row(self) -> u8;

    /// The parameter of the unit with this index, counted from 0. An index past the last unit
    /// gives the last unit's.
    #[inline(always)]
    fn of(self, index: usize) -> Param {
        let index = index.min(Self::KIND.count() - 1) as u8;
        Param { unit: Unit { kind: Self::KIND, index }, key: self.row() }
    }
}

/// The count in a [`Profile`] that limits the units of a kind. The variants are named after the profile's
/// associated types.
#[derive(Clone, Copy)]
pub(crate) enum Capacity {
    Macros,
    Oscillators,
    Filters,
    Shapers,
    Envelopes,
    Lfos,
    Effects,
    Pipes,
    Mods,
    Channels,
    /// Every profile has exactly one such unit.
    One,
}

/// Declares the kinds of unit. Each row gives the variant, its field in [`PerParam`], its id, its title, how
/// many the desktop has, its [`Key`] enum and its [`Capacity`].
macro_rules! kinds {
    ($($kind:ident: $field:ident, $id:literal, $title:literal, $count:expr, $key:ident, $capacity:ident;)+) => {
        /// A kind of unit.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Kind {
            $(#[doc = concat!("`", $id, "`")] $kind,)+
        }

        impl Kind {
            /// Every kind, in the order of the table.
            pub const ALL: &'static [Self] = &[$(Self::$kind),+];

            /// The start of its units' ids, such as `osc`.
            pub const fn id(self) -> &'static str {
                match self {
                    $(Self::$kind => $id,)+
                }
            }

            /// Its name for people, such as `Oscillator`.
            pub const fn title(self) -> &'static str {
                match self {
                    $(Self::$kind => $title,)+
                }
            }

            /// How many of them the desktop profile has.
            #[inline(always)]
            pub const fn count(self) -> usize {
                match self {
                    $(Self::$kind => $count,)+
                }
            }

            /// How many of them the profile `P` has.
            pub const fn count_in<P: Profile>(self) -> usize {
                match self {
                    $(Self::$kind => P::$capacity::N,)+
                }
            }

            /// The count in a profile that limits them.
            pub(crate) const fn capacity(self) -> Capacity {
                match self {
                    $(Self::$kind => Capacity::$capacity,)+
                }
            }

            /// The descriptions of the parameters that each unit of this kind has.
            pub const fn specs(self) -> &'static [Spec] {
                match self {
                    $(Self::$kind => $key::SPECS,)+
                }
            }

            pub(super) const fn bounds(self) -> &'static [Bounds] {
                match self {
                    $(Self::$kind => $key::BOUNDS,)+
                }
            }

            /// How many parameters each unit has.
            pub(super) const fn rows(self) -> usize {
                match self {
                    $(Self::$kind => $key::ROWS,)+
                }
            }
        }

        $(impl Sealed for $key {})+

        $(impl Key for $key {
            const KIND: Kind = Kind::$kind;

            #[inline(always)]
            fn row(self) -> u8 {
                self as u8
            }
        })+

        /// One `T` for each parameter that the profile has. Units that it lacks take no memory.
        pub(crate) struct PerParam<P: Profile, T> {
            $($field: Array<P::$capacity, [T; $key::ROWS]>,)+
        }

        impl<P: Profile, T> PerParam<P, T> {
            pub fn new_in(place: &mut MaybeUninit<Self>, fill: T) -> &mut Self
            where
                T: Copy,
            {
                in_place!(place {
                    ;
                    $($field: |place| P::$capacity::array_in(place, |_| [fill; _]),)+
                })
            }

            /// The entries of one unit. The slice is empty if the profile lacks the unit.
            #[inline(always)]
            pub fn unit(&self, kind: Kind, index: usize) -> &[T] {
                match kind {
                    $(Kind::$kind => self.$field.get(index).map_or(&[], |unit| unit),)+
                }
            }

            pub fn unit_mut(&mut self, kind: Kind, index: usize) -> &mut [T] {
                match kind {
                    $(Kind::$kind => self.$field.get_mut(index).map_or(&mut [], |unit| unit),)+
                }
            }

            #[inline(always)]
            pub fn get(&self, param: Param) -> Option<&T> {
                self.unit(param.unit.kind, param.unit.index()).get(usize::from(param.key))
            }

            pub fn get_mut(&mut self, param: Param) -> Option<&mut T> {
                self.unit_mut(param.unit.kind, param.unit.index()).get_mut(usize::from(param.key))
            }
        }
    };
}

kinds! {
    Macro: macros, "macro", "Macro", max::MACROS, MacroKey, Macros;
    Osc: oscillators, "osc", "Oscillator", max::OSCILLATORS, OscKey, Oscillators;
    Filter: filters, "filter", "Filter", max::FILTERS, FilterKey, Filters;
    Shaper: shapers, "shaper", "Shaper", max::SHAPERS, ShaperKey, Shapers;
    Env: envelopes, "env", "Envelope", max::ENVELOPES, EnvKey, Envelopes;
    Lfo: lfos, "lfo", "LFO", max::LFOS, LfoKey, Lfos;
    Voice: voice, "voice", "Voice", 1, VoiceKey, One;
    Drive: drive, "drive", "Drive", 1, DriveKey, Effects;
    Eq: eq, "eq", "EQ", 1, EqKey, Effects;
    Compressor: compressor, "compressor", "Compressor", 1, CompressorKey, Effects;
    Phaser: phaser, "phaser", "Phaser", 1, PhaserKey, Effects;
    Flanger: flanger, "flanger", "Flanger", 1, FlangerKey, Effects;
    Chorus: chorus, "chorus", "Chorus", 1, ChorusKey, Effects;
    Delay: delay, "delay", "Delay", 1, DelayKey, Effects;
    Reverb: reverb, "reverb", "Reverb", 1, ReverbKey, Effects;
    Master: master, "master", "Master", 1, MasterKey, One;
    Pipe: pipes, "pipe", "Pipe", max::PIPES, PipeKey, Pipes;
    Mod: mods, "mod", "Mod", max::MODS, ModKey, Mods;
    Channel: channels, "channel", "MIDI channel", max::CHANNELS, ChannelKey, Channels;
}

impl Kind {
    /// The unit with this index, counted from 0.
    pub const fn unit(self, index: usize) -> Option<Unit> {
        if index < self.count() { Some(Unit { kind: self, index: index as u8 }) } else { None }
    }

    /// Every unit of this kind.
    pub fn units(self) -> impl Iterator<Item = Unit> + Clone {
        (0..self.count()).filter_map(move |index| self.unit(index))
    }

    /// Whether it is one of the effects that follow the voices.
    pub const fn is_effect(self) -> bool {
        matches!(self.capacity(), Capacity::Effects)
    }

    /// The index of each kind's first parameter, followed by the total number of parameters.
    pub(super) const STARTS: &'static [u16; Self::ALL.len() + 1] = &{
        let mut starts = [0; Self::ALL.len() + 1];
        let mut at = 0;
        while at < Self::ALL.len() {
            starts[at + 1] = starts[at] + (Self::ALL[at].count() * Self::ALL[at].rows()) as u16;
            at += 1;
        }
        starts
    };
}

/// One unit, such as `osc2` or `master`. It displays as its id.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Unit {
    kind: Kind,
    index: u8,
}

impl Unit {
    /// Every unit of the desktop profile.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        Kind::ALL.iter().flat_map(|kind| kind.units())
    }

    /// Every unit of the profile `P`.
    pub(crate) fn all_in<P: Profile>() -> impl Iterator<Item = Self> {
        Kind::ALL
            .iter()
            .flat_map(|&kind| (0..kind.count_in::<P>() as u8).map(move |index| Self { kind, index }))
    }

    /// The unit with this id, in any letter case.
    pub fn from_id(id: &str) -> Option<Self> {
        let stem = id.trim_end_matches(|letter: char| letter.is_ascii_digit());
        let kind = Kind::ALL.iter().find(|kind| kind.id().eq_ignore_ascii_case(stem))?;
        kind.units().find(|unit| displays_as(unit, id))
    }

    /// Its kind.
    pub const fn kind(self) -> Kind {
        self.kind
    }

    /// Its index among the units of its kind, counted from 0.
    pub const fn index(self) -> usize {
        self.index as usize
    }

    /// Its parameters.
    pub fn params(self) -> impl Iterator<Item = Param> + Clone {
        (0..self.kind.rows()).map(move |key| Param { unit: self, key: key as u8 })
    }
}

impl fmt::Display for Unit {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str(self.kind.id())?;
        if self.kind.count() > 1 { write!(out, "{}", self.index + 1) } else { Ok(()) }
    }
}
