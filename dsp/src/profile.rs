//! Capacities, fixed at compile time.

use core::mem::MaybeUninit;
use core::ops::{Deref, DerefMut};

use crate::lanes::{Dispatch, Width};
#[doc(hidden)]
pub use crate::lanes::{OneLane, Scalar};
use crate::sealed::Sealed;

/// A number of things, and the array that holds them.
#[doc(hidden)]
pub trait Count: 'static + Sealed {
    /// The number.
    const N: usize;
    /// `N` of `T`.
    type Array<T>: DerefMut<Target = [T]>;
    /// Makes each element from its index.
    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T>;
    /// Likewise, with no more than one element on the stack at a time.
    fn array_in<T>(
        place: &mut MaybeUninit<Self::Array<T>>,
        make: impl FnMut(usize) -> T,
    ) -> &mut Self::Array<T> {
        place.write(Self::array(make))
    }
}

impl<const N: usize> Sealed for Fixed<N> {}
#[cfg(feature = "std")]
impl<const N: usize> Sealed for Boxed<N> {}

pub(crate) type Array<C, T> = <C as Count>::Array<T>;

/// `N` things, held in place.
#[doc(hidden)]
pub struct Fixed<const N: usize>;

/// The array of [`Fixed`].
#[derive(Clone, Copy)]
#[doc(hidden)]
pub struct InPlace<T, const N: usize>([T; N]);

impl<T: Copy + Default, const N: usize> Default for InPlace<T, N> {
    fn default() -> Self {
        Self([T::default(); N])
    }
}

impl<T, const N: usize> Deref for InPlace<T, N> {
    type Target = [T];

    #[inline(always)]
    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T, const N: usize> DerefMut for InPlace<T, N> {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}

impl<const N: usize> Count for Fixed<N> {
    const N: usize = N;
    type Array<T> = InPlace<T, N>;

    fn array<T>(make: impl FnMut(usize) -> T) -> InPlace<T, N> {
        InPlace(core::array::from_fn(make))
    }

    #[allow(unsafe_code, reason = "see `in_place`")]
    fn array_in<T>(
        place: &mut MaybeUninit<InPlace<T, N>>,
        make: impl FnMut(usize) -> T,
    ) -> &mut InPlace<T, N> {
        // SAFETY: the array is the only field, and is filled before the whole is used.
        unsafe {
            crate::in_place::array(crate::in_place::place_of(&raw mut (*place.as_mut_ptr()).0), make);
            place.assume_init_mut()
        }
    }
}

/// `N` things, held on the heap, so that a big engine never passes through the stack.
#[cfg(feature = "std")]
#[doc(hidden)]
pub struct Boxed<const N: usize>;

#[cfg(feature = "std")]
impl<const N: usize> Count for Boxed<N> {
    const N: usize = N;
    type Array<T> = std::boxed::Box<[T]>;

    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T> {
        (0..N).map(make).collect()
    }
}

/// How much of everything an engine has room for. Declare one only with
/// [`profile!`](crate::profile!): the hidden items that it fills in may change in any release.
pub trait Profile: 'static {
    /// The most voices that sound at once.
    const VOICES: usize;
    /// The most ticks of the voices for each sample: 1, 2, 4 or 8.
    const OVERSAMPLING: usize;
    /// The length of each string's and comb's delay line: a power of two from 256, or 0 for none.
    const LINE: usize;

    /// Whether oscillators can be strings, samples and sequences. If not, those are silent.
    const STRUCK_SOURCES: bool = Self::Struck::N > 0;

    /// Whether tables are read with a cubic spline. Straight lines cost half, and need bigger tables.
    const CUBIC: bool = <Self::Instructions as Dispatch>::CUBIC;

    /// The width of its vectors.
    #[doc(hidden)]
    type Width: Width;
    /// What picks its instructions.
    #[doc(hidden)]
    type Instructions: Dispatch<Width = Self::Width>;
    /// The voices, and spare ones for the stolen to fade out in: whole groups.
    #[doc(hidden)]
    type Slots: Count;
    /// The slots, divided by the width.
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
    /// Parameters that notes can offset at once.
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

/// Room for everything that a preset can hold, in eight lanes.
#[cfg(feature = "std")]
pub struct Desktop;

#[cfg(feature = "std")]
impl Profile for Desktop {
    const VOICES: usize = 64;
    const OVERSAMPLING: usize = 8;
    const LINE: usize = 4096;

    type Width = crate::lanes::ManyLanes<8>;
    type Instructions = crate::InstructionSet;
    type Slots = Boxed<80>;
    type Groups = Boxed<10>;
    type Oscillators = Boxed<8>;
    type Unison = Fixed<16>;
    type Struck = Fixed<1>;
    type Filters = Fixed<2>;
    type Shapers = Fixed<2>;
    type Nodes = Boxed<12>;
    type Envelopes = Fixed<8>;
    type Lfos = Fixed<8>;
    type Macros = Fixed<8>;
    type Mods = Boxed<64>;
    type NoteOffsets = Fixed<32>;
    type Docks = Fixed<96>;
    type Pipes = Boxed<64>;
    type Channels = Fixed<16>;
    type Effects = Boxed<1>;
    type One = Fixed<1>;
}

/// Declares a [`Profile`] for a microcontroller: one lane, no heap and no oversampling. What is
/// left out costs neither RAM nor time. No count may pass the desktop's.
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

/// Stops the build of a profile that the engine cannot run.
#[doc(hidden)]
pub const fn check<P: Profile>() {
    use crate::param::Kind;
    assert!(P::VOICES >= 1 && P::VOICES <= 64, "a profile has 1 to 64 voices");
    assert!(P::Unison::N >= 1 && P::Unison::N <= 16, "a profile has 1 to 16 unison copies");
    assert!(P::Envelopes::N >= 1, "a profile needs the amplitude envelope");
    assert!(
        P::LINE == 0 || P::LINE >= 256 && P::LINE.is_power_of_two(),
        "a line is 0 or a power of two from 256"
    );
    let mut kind = 0;
    while kind < Kind::ALL.len() {
        assert!(
            Kind::ALL[kind].count_in::<P>() <= Kind::ALL[kind].count(),
            "a profile has no more of a unit than the desktop"
        );
        kind += 1;
    }
}

profile! {
    /// The stock profile for a Cortex-M4 or M7.
    pub struct Embedded {
        voices: 8, oscillators: 2, unison: 3, filters: 1, shapers: 1, envelopes: 3, lfos: 2,
        macros: 4, mods: 8, pipes: 4, line: 0, struck_sources: false, effects: false, cubic: false,
    }
}
