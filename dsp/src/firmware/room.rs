//! A profile's capacities as values, so that a patch can list what it needs.

use crate::param::{Capacity, Kind};
use crate::profile::Profile;
use crate::storage::Count;

/// Declares [`Room`]. Each row gives the variant, its name in `profile!`, and its value in a profile.
macro_rules! rooms {
    ($profile:ident; $($room:ident $name:literal = $amount:expr,)+) => {
        /// One of the capacities that [`profile!`](crate::profile!) sets.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        #[non_exhaustive]
        pub enum Room {
            $(#[doc = concat!("`", $name, "`")] $room,)+
        }

        impl Room {
            /// Every one, in the macro's order.
            pub const ALL: &'static [Self] = &[$(Self::$room),+];

            /// Its name in the macro.
            pub const fn name(self) -> &'static str {
                match self {
                    $(Self::$room => $name,)+
                }
            }

            /// How much of it a profile has. `true` is 1.
            pub const fn in_profile<$profile: Profile>(self) -> usize {
                match self {
                    $(Self::$room => $amount,)+
                }
            }

            /// The message for a patch that needs more. It is a whole literal, because a panic in `const`
            /// code cannot format one.
            pub(super) const fn error_message(self) -> &'static str {
                match self {
                    $(Self::$room => concat!("a patch in this bank needs more than the profile's `", $name, "`"),)+
                }
            }
        }
    };
}

rooms! {
    P;
    Voices "voices" = P::VOICES,
    Oscillators "oscillators" = P::Oscillators::N,
    Unison "unison" = P::Unison::N,
    Filters "filters" = P::Filters::N,
    Shapers "shapers" = P::Shapers::N,
    Envelopes "envelopes" = P::Envelopes::N,
    Lfos "lfos" = P::Lfos::N,
    Macros "macros" = P::Macros::N,
    Mods "mods" = P::Mods::N,
    Pipes "pipes" = P::Pipes::N,
    Line "line" = P::LINE,
    StruckSources "struck_sources" = P::STRUCK_SOURCES as usize,
    Effects "effects" = P::Effects::N,
    Cubic "cubic" = P::CUBIC as usize,
}

impl Room {
    /// The capacity that limits the units of a kind, if `profile!` lets a profile choose it.
    #[doc(hidden)]
    pub const fn of_kind(kind: Kind) -> Option<Self> {
        match kind.capacity() {
            Capacity::Oscillators => Some(Self::Oscillators),
            Capacity::Filters => Some(Self::Filters),
            Capacity::Shapers => Some(Self::Shapers),
            Capacity::Envelopes => Some(Self::Envelopes),
            Capacity::Lfos => Some(Self::Lfos),
            Capacity::Macros => Some(Self::Macros),
            Capacity::Mods => Some(Self::Mods),
            Capacity::Pipes => Some(Self::Pipes),
            Capacity::Effects => Some(Self::Effects),
            Capacity::Channels | Capacity::One => None,
        }
    }
}
