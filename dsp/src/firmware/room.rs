//! What a profile has room for, by the names that `profile!` uses.

use crate::profile::{Count, Profile};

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

            /// A whole sentence, since a panic while compiling cannot put one together.
            pub(super) const fn complaint(self) -> &'static str {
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
