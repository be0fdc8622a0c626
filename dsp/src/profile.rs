//! Capacities, fixed at compile time.

use core::ops::{Deref, DerefMut};

use crate::lanes::{Dispatch, Width};
pub use crate::lanes::{OneLane, Scalar};

/// A number of things, and the array that holds them.
pub trait Count: 'static {
    /// The number.
    const N: usize;
    /// `N` of `T`.
    type Array<T>: DerefMut<Target = [T]>;
    /// Makes each element from its index.
    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T>;
}

pub(crate) type Array<C, T> = <C as Count>::Array<T>;

/// `N` things, held in place.
pub struct Fixed<const N: usize>;

/// The array of [`Fixed`].
#[derive(Clone, Copy)]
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
}

/// `N` things, held on the heap, so that a big engine never passes through the stack.
#[cfg(feature = "std")]
pub struct Boxed<const N: usize>;

#[cfg(feature = "std")]
impl<const N: usize> Count for Boxed<N> {
    const N: usize = N;
    type Array<T> = std::boxed::Box<[T]>;

    fn array<T>(make: impl FnMut(usize) -> T) -> Self::Array<T> {
        (0..N).map(make).collect()
    }
}

/// How much of everything an engine has room for. No count may pass the desktop's.
pub trait Profile: 'static {
    /// The most voices that sound at once.
    const VOICES: usize;
    /// The most ticks of the voices for each sample: 1, 2, 4 or 8.
    const OVERSAMPLING: usize;
    /// The length of each string's and comb's delay line: a power of two from 256, or 0 for none.
    const LINE: usize;

    /// The width of its vectors.
    type Width: Width;
    /// What picks its instructions.
    type Instructions: Dispatch<Width = Self::Width>;
    /// The voices, and spare ones for the stolen to fade out in: whole groups.
    type Slots: Count;
    /// The slots, divided by the width.
    type Groups: Count;
    /// Oscillators in a voice.
    type Oscillators: Count;
    /// Unison copies of an oscillator.
    type Unison: Count;
    /// Filters in a voice.
    type Filters: Count;
    /// Shapers in a voice.
    type Shapers: Count;
    /// The oscillators, filters and shapers together.
    type Nodes: Count;
    /// Envelopes in a voice: at least one.
    type Envelopes: Count;
    /// LFOs in a voice.
    type Lfos: Count;
    /// Macros.
    type Macros: Count;
    /// Mods.
    type Mods: Count;
    /// Parameters that notes can offset at once.
    type NoteOffsets: Count;
    /// The mods and the note offsets together.
    type Docks: Count;
    /// Pipes.
    type Pipes: Count;
    /// MIDI channels with a velocity curve of their own.
    type Channels: Count;
    /// 1 for the whole effects rack, or 0 for none of it.
    type Effects: Count;
    /// Always 1. The engine itself is held in one of these.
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

    type Width = crate::lanes::EightLanes;
    type Instructions = crate::InstructionSet;
    type Slots = Boxed<80>;
    type Groups = Boxed<10>;
    type Oscillators = Boxed<8>;
    type Unison = Fixed<16>;
    type Filters = Fixed<2>;
    type Shapers = Fixed<2>;
    type Nodes = Boxed<12>;
    type Envelopes = Fixed<8>;
    type Lfos = Fixed<8>;
    type Macros = Fixed<8>;
    type Mods = Fixed<64>;
    type NoteOffsets = Fixed<32>;
    type Docks = Fixed<96>;
    type Pipes = Fixed<64>;
    type Channels = Fixed<16>;
    type Effects = Fixed<1>;
    type One = Boxed<1>;
}
