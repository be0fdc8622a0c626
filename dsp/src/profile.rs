//! Profiles: the engine's capacities, fixed at compile time.

use crate::simd::{Dispatch, Width};
#[doc(hidden)]
pub use crate::simd::{OneLane, Scalar};
#[cfg(feature = "std")]
#[doc(hidden)]
pub use crate::storage::Boxed;
#[doc(hidden)]
pub use crate::storage::{Count, Fixed, InPlace};

/// The most units of each kind that any profile can have, which is what the desktop has.
pub(crate) mod max {
    pub const OSCILLATORS: usize = 8;
    pub const FILTERS: usize = 2;
    pub const SHAPERS: usize = 2;
    pub const ENVELOPES: usize = 8;
    pub const LFOS: usize = 8;
    pub const MACROS: usize = 8;
    pub const MODS: usize = 64;
    pub const PIPES: usize = 64;
    pub const CHANNELS: usize = 16;
}

/// The capacities of an engine. Declare one only with
/// [`profile!`](crate::profile!): the hidden items that it fills in may change in any release.
pub trait Profile: 'static {
    /// The most voices that sound at once.
    const VOICES: usize;
    /// The highest oversampling factor of the voices: 1, 2, 4 or 8.
    const OVERSAMPLING: usize;
    /// The length of each string's and comb filter's delay line, in samples: a power of two from 256, or 0
    /// for none.
    const LINE: usize;

    /// Whether oscillators can play strings, samples and sequences. If not, those sources are silent.
    const STRUCK_SOURCES: bool = Self::Struck::N > 0;

    /// Whether wavetables are read with cubic interpolation. Linear interpolation costs half as much, but
    /// needs bigger tables for the same quality.
    const CUBIC: bool = <Self::Instructions as Dispatch>::CUBIC;

    /// The width of its SIMD vectors.
    #[doc(hidden)]
    type Width: Width;
    /// The dispatcher that chooses its instruction set.
    #[doc(hidden)]
    type Instructions: Dispatch<Width = Self::Width>;
    /// Voice slots: the voices, plus spares in which stolen voices fade out. It is a multiple of the width.
    #[doc(hidden)]
    type Slots: Count;
    /// Voice groups: the slots divided by the width.
    #[doc(hidden)]
    type Groups: Count;
    /// Oscillators in a voice.
    #[doc(hidden)]
    type Oscillators: Count;
    /// Unison copies of an oscillator.
    #[doc(hidden)]
    type Unison: Count;
    /// 1 with [struck sources](Self::STRUCK_SOURCES), or else 0.
    #[doc(hidden)]
    type Struck: Count;
    /// Filters in a voice.
    #[doc(hidden)]
    type Filters: Count;
    /// Shapers in a voice.
    #[doc(hidden)]
    type Shapers: Count;
    /// The oscillators, filters and shapers together.
    #[doc(hidden)]
    type Nodes: Count;
    /// Envelopes in a voice: at least one.
    #[doc(hidden)]
    type Envelopes: Count;
    /// LFOs in a voice.
    #[doc(hidden)]
    type Lfos: Count;
    /// Macros.
    #[doc(hidden)]
    type Macros: Count;
    /// Mods.
    #[doc(hidden)]
    type Mods: Count;
    /// Parameters that can have per-note offsets (polyphonic modulation from the host) at the same time.
    #[doc(hidden)]
    type NoteOffsets: Count;
    /// The mods and the note offsets together.
    #[doc(hidden)]
    type Docks: Count;
    /// Pipes.
    #[doc(hidden)]
    type Pipes: Count;
    /// MIDI channels with a velocity curve of their own.
    #[doc(hidden)]
    type Channels: Count;
    /// 1 for the whole effects rack, or 0 for none of it.
    #[doc(hidden)]
    type Effects: Count;
    /// Always 1.
    #[doc(hidden)]
    type One: Count;
}

/// The profile with room for everything that a preset can hold. It uses eight-lane SIMD.
#[cfg(feature = "std")]
pub struct Desktop;

#[cfg(feature = "std")]
impl Profile for Desktop {
    const VOICES: usize = 64;
    const OVERSAMPLING: usize = 8;
    const LINE: usize = 4096;

    type Width = crate::simd::ManyLanes<8>;
    type Instructions = crate::simd::InstructionSet;
    type Slots = Boxed<80>;
    type Groups = Boxed<10>;
    type Oscillators = Boxed<{ max::OSCILLATORS }>;
    type Unison = Fixed<16>;
    type Struck = Fixed<1>;
    type Filters = Fixed<{ max::FILTERS }>;
    type Shapers = Fixed<{ max::SHAPERS }>;
    type Nodes = Boxed<{ max::OSCILLATORS + max::FILTERS + max::SHAPERS }>;
    type Envelopes = Fixed<{ max::ENVELOPES }>;
    type Lfos = Fixed<{ max::LFOS }>;
    type Macros = Fixed<{ max::MACROS }>;
    type Mods = Boxed<{ max::MODS }>;
    type NoteOffsets = Fixed<32>;
    type Docks = Fixed<{ max::MODS + 32 }>;
    type Pipes = Boxed<{ max::PIPES }>;
    type Channels = Fixed<{ max::CHANNELS }>;
    type Effects = Boxed<1>;
    type One = Fixed<1>;
}

/// Declares a [`Profile`] for a microcontroller: scalar code, no heap and no oversampling.
/// Whatever is left out costs neither RAM nor time. No count may exceed the desktop's.
///
/// `line` is the length of the delay line that each string and comb takes from the instrument's
/// memory: a power of two from 256, or 0 for neither. `struck_sources` brings in strings, samples
/// and sequences. See [`Profile::CUBIC`] for `cubic`.
///
/// ```
/// wavedock_dsp::profile! {
///     /// A four-voice groove box.
///     pub struct GrooveBox {
///         voices: 4, oscillators: 2, unison: 1, filters: 1, shapers: 0, envelopes: 2, lfos: 1,
///         macros: 2, mods: 6, pipes: 1, line: 1024, struck_sources: true, effects: true,
///         cubic: true,
///     }
/// }
/// ```
#[macro_export]
macro_rules! profile {
    ($(#[$doc:meta])* $visibility:vis struct $name:ident {
        voices: $voices:expr, oscillators: $oscillators:expr, unison: $unison:expr, filters: $filters:expr,
        shapers: $shapers:expr, envelopes: $envelopes:expr, lfos: $lfos:expr, macros: $macros:expr,
        mods: $mods:expr, pipes: $pipes:expr, line: $line:expr, struck_sources: $struck:expr,
        effects: $effects:expr, cubic: $cubic:expr $(,)?
    }) => {
        $(#[$doc])*
        $visibility struct $name;

        const _: () = {
            use $crate::profile::{Fixed, OneLane, Profile, Scalar};

            impl Profile for $name {
                const VOICES: usize = $voices;
                const OVERSAMPLING: usize = 1;
                const LINE: usize = $line;

                type Width = OneLane;
                type Instructions = Scalar<{ $cubic }>;
                type Slots = Fixed<{ $voices + usize::div_ceil($voices, 4) }>;
                type Groups = Self::Slots;
                type Oscillators = Fixed<{ $oscillators }>;
                type Unison = Fixed<{ $unison }>;
                type Struck = Fixed<{ $struck as usize }>;
                type Filters = Fixed<{ $filters }>;
                type Shapers = Fixed<{ $shapers }>;
                type Nodes = Fixed<{ $oscillators + $filters + $shapers }>;
                type Envelopes = Fixed<{ $envelopes }>;
                type Lfos = Fixed<{ $lfos }>;
                type Macros = Fixed<{ $macros }>;
                type Mods = Fixed<{ $mods }>;
                type NoteOffsets = Fixed<0>;
                type Docks = Self::Mods;
                type Pipes = Fixed<{ $pipes }>;
                type Channels = Fixed<0>;
                type Effects = Fixed<{ $effects as usize }>;
                type One = Fixed<1>;
            }

            $crate::profile::check::<$name>();
        };
    };
}

/// Fails the build if the engine cannot run the profile.
#[doc(hidden)]
pub const fn check<P: Profile>() {
    assert!(P::VOICES >= 1 && P::VOICES <= 64, "a profile has 1 to 64 voices");
    assert!(P::Unison::N >= 1 && P::Unison::N <= 16, "a profile has 1 to 16 unison copies");
    assert!(P::Envelopes::N >= 1, "a profile needs the amplitude envelope");
    assert!(
        P::LINE == 0 || P::LINE >= 256 && P::LINE.is_power_of_two(),
        "a line is 0 or a power of two from 256"
    );
    assert!(
        P::Oscillators::N <= max::OSCILLATORS
            && P::Filters::N <= max::FILTERS
            && P::Shapers::N <= max::SHAPERS
            && P::Envelopes::N <= max::ENVELOPES
            && P::Lfos::N <= max::LFOS
            && P::Macros::N <= max::MACROS
            && P::Mods::N <= max::MODS
            && P::Pipes::N <= max::PIPES
            && P::Channels::N <= max::CHANNELS
            && P::Effects::N <= 1,
        "a profile has no more of a unit than the desktop"
    );
}

profile! {
    /// The stock profile for a Cortex-M4 or M7.
    pub struct Embedded {
        voices: 8, oscillators: 2, unison: 3, filters: 1, shapers: 1, envelopes: 3, lfos: 2,
        macros: 4, mods: 8, pipes: 4, line: 0, struck_sources: false, effects: false, cubic: false,
    }
}
