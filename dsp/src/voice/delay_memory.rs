//! The layout of the delay lines that plucked strings and comb filters use.

use core::marker::PhantomData;

use crate::param::Node;
use crate::profile::Profile;
use crate::simd::Width;
use crate::storage::Count;

/// The number of samples from a line's start that are mirrored after its end, so that a read never has to
/// wrap.
pub(super) const LINE_GUARD: usize = 32;

/// The distance from one delay line to the next, in floats.
pub(super) const fn line_stride(length: usize) -> usize {
    length + LINE_GUARD
}

/// The delay lines of one voice group. Each voice has one for each oscillator, and two (left and right) for
/// each filter.
pub(crate) struct DelayMemory<'a, P>(&'a mut [f32], PhantomData<P>);

impl<'a, P: Profile> DelayMemory<'a, P> {
    /// The floats in a set of lines: one line for each lane.
    const SET: usize = if P::LINE == 0 { 0 } else { line_stride(P::LINE) * P::Width::LANES };
    /// The floats that one group needs.
    const GROUP: usize = Self::SET * (P::Oscillators::N + 2 * P::Filters::N);
    /// The floats that all the groups need.
    pub const TOTAL: usize = Self::GROUP * P::Groups::N;

    /// One group's part of `memory`. If the memory is too short, the group gets no lines.
    pub fn of_group(memory: &'a mut [f32], group: usize) -> Self {
        Self(memory.get_mut(group * Self::GROUP..(group + 1) * Self::GROUP).unwrap_or_default(), PhantomData)
    }

    /// The lines of one oscillator or filter.
    #[inline(always)]
    pub(super) fn of_node(&mut self, node: Node) -> &mut [f32] {
        if P::LINE == 0 {
            return &mut [];
        }
        let (first, sets) = match node {
            Node::Osc(osc) => (usize::from(osc), 1),
            Node::Filter(filter) => (P::Oscillators::N + 2 * usize::from(filter), 2),
            Node::Shaper(_) => (0, 0),
        };
        self.0.get_mut(first * Self::SET..(first + sets) * Self::SET).unwrap_or_default()
    }
}
