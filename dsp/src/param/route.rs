//! The endpoints of mods and pipes. Units are numbered from 0 in code, and from 1 in their names.

use core::fmt;

use super::{Choose, Kind, Param};
use crate::storage::Sealed;

/// Declares an enum of endpoints, and numbers its values consecutively so that a choice parameter can hold
/// one. Variants before the `;` are numbered families, such as `lfo1` to `lfo8`. Those after it are single
/// names.
macro_rules! routes {
    (
        $(#[$doc:meta])* $name:ident {
            $($(#[$family_doc:meta])* $family:ident($count:expr, from $first:literal) = $pattern:literal,)*
            ; $($(#[$single_doc:meta])* $single:ident = $id:literal,)*
        }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum $name {
            $($(#[$family_doc])* $family(u8),)*
            $($(#[$single_doc])* $single,)*
        }

        impl $name {
            const SINGLES: &'static [Self] = &[$(Self::$single),*];
            pub(crate) const COUNT: usize = Self::SINGLES.len() $(+ $count)*;

            /// For each name or pattern, in the order of their values: its text, how many it stands for, and
            /// the first number.
            pub(super) const SPELLINGS: &'static [(&'static str, usize, usize)] =
                &[$(($id, 1, 0),)* $(($pattern, $count, $first),)*];

            /// Every one that the desktop profile has.
            pub fn all() -> impl Iterator<Item = Self> + Clone {
                (0..Self::COUNT).filter_map(Self::from_code)
            }

            fn from_code(code: usize) -> Option<Self> {
                let Some(code) = code.checked_sub(Self::SINGLES.len()) else {
                    return Some(Self::SINGLES[code]);
                };
                let _rest = code;
                $(
                    let Some(_rest) = _rest.checked_sub($count) else {
                        return Some(Self::$family(_rest as u8));
                    };
                )*
                None
            }
        }

        impl Sealed for Option<$name> {}

        impl Choose for Option<$name> {
            fn from_value(value: f32) -> Self {
                $name::from_code((value as usize).checked_sub(1)?)
            }

            fn value(self) -> f32 {
                $name::all().position(|route| Some(route) == self).map_or(0.0, |code| code as f32 + 1.0)
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
                match *self {
                    $(Self::$family(index) => write!(out, $pattern, usize::from(index) + $first),)*
                    $(Self::$single => out.write_str($id),)*
                }
            }
        }
    };
}

routes! {
    /// What a mod reads. A source runs from 0 to 1 unless it [is bipolar](Self::is_bipolar).
    Source {
        /// An envelope.
        Env(Kind::Env.count(), from 1) = "env{}",
        /// An LFO, from -1 to 1.
        Lfo(Kind::Lfo.count(), from 1) = "lfo{}",
        /// A macro knob.
        Macro(Kind::Macro.count(), from 1) = "macro{}",
        /// A MIDI controller on the note's channel.
        Cc(128, from 0) = "cc{}",
        ;
        /// How hard the key was struck.
        Velocity = "velocity",
        /// How fast the key was let go; 0 until it is.
        ReleaseVelocity = "release_velocity",
        /// The key's distance from note 60, in units of 60 semitones.
        Key = "key",
        /// A random value, drawn once for each note.
        Random = "random",
        /// The modulation wheel, or the note's vibrato expression if that is greater.
        Wheel = "wheel",
        /// The pitch wheel, from -1 to 1.
        Bend = "bend",
        /// The greater of channel pressure and key pressure.
        Pressure = "pressure",
        /// Channel pressure alone.
        ChannelPressure = "channel_pressure",
        /// Key pressure alone.
        KeyPressure = "key_pressure",
        /// Controller 74, or the note's brightness expression.
        Slide = "slide",
        /// Controller 11, or the note's expression.
        Expression = "expression",
        /// Always 1.
        Constant = "constant",
    }
}

impl Source {
    /// Whether it swings below zero.
    pub fn is_bipolar(self) -> bool {
        matches!(self, Self::Lfo(_) | Self::Key | Self::Bend)
    }
}

routes! {
    /// A unit of the voice whose sound a pipe can carry.
    Node {
        /// An oscillator, after its level.
        Osc(Kind::Osc.count(), from 1) = "osc{}",
        /// A filter.
        Filter(Kind::Filter.count(), from 1) = "filter{}",
        /// A shaper.
        Shaper(Kind::Shaper.count(), from 1) = "shaper{}",
        ;
    }
}

routes! {
    /// An input that a pipe can end at.
    Port {
        /// Phase modulation of a wavetable; the amount is the index.
        Phase(Kind::Osc.count(), from 1) = "osc{}.phase",
        /// Linear frequency modulation of a wavetable, through zero; the amount is the index.
        Frequency(Kind::Osc.count(), from 1) = "osc{}.frequency",
        /// Multiplies the oscillator by `1 + amount × signal`.
        Amplitude(Kind::Osc.count(), from 1) = "osc{}.am",
        /// Multiplies the oscillator by `1 - amount + amount × signal`.
        Ring(Kind::Osc.count(), from 1) = "osc{}.ring",
        /// Hard sync: resets a wavetable's phase whenever the signal rises through zero. An amount below 1
        /// resets it only partly.
        Sync(Kind::Osc.count(), from 1) = "osc{}.sync",
        /// A filter's audio input.
        FilterIn(Kind::Filter.count(), from 1) = "filter{}.in",
        /// A filter's cutoff: four octaves each way at full amount.
        Cutoff(Kind::Filter.count(), from 1) = "filter{}.cutoff",
        /// A shaper's audio input.
        ShaperIn(Kind::Shaper.count(), from 1) = "shaper{}.in",
        ;
        /// The voice's output.
        Out = "out",
    }
}

impl Port {
    /// The unit that the port belongs to, or `None` for the voice's output.
    pub fn node(self) -> Option<Node> {
        match self {
            Self::Phase(osc)
            | Self::Frequency(osc)
            | Self::Amplitude(osc)
            | Self::Ring(osc)
            | Self::Sync(osc) => Some(Node::Osc(osc)),
            Self::FilterIn(filter) | Self::Cutoff(filter) => Some(Node::Filter(filter)),
            Self::ShaperIn(shaper) => Some(Node::Shaper(shaper)),
            Self::Out => None,
        }
    }
}

impl Sealed for Option<Param> {}

/// The target of a mod.
impl Choose for Option<Param> {
    fn from_value(value: f32) -> Self {
        Param::from_index((value as usize).checked_sub(1)?).filter(|param| param.has_dock())
    }

    fn value(self) -> f32 {
        self.map_or(0.0, |param| param.index() as f32 + 1.0)
    }
}
