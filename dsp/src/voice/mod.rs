//! The sound of the voices: oscillators, through filters and shapers as the graph pipes them, to
//! the amplifier and the downsampler.

mod amplifier;
mod dc;
mod downsampler;
mod filter;
mod graph;
mod group;
mod oscillator;
mod pan;
mod path;
mod performance;
pub(crate) mod shaper;
mod signal;

use core::marker::PhantomData;
use core::mem::MaybeUninit;

pub(crate) use downsampler::Downsampler;
#[cfg(feature = "std")]
pub use filter::FilterResponse;
pub(crate) use graph::Graph;
pub(crate) use group::{Group, Update};
pub(crate) use path::Setup;
use signal::Signal;

use crate::assets::Assets;
use crate::grid::{Block, Pass, Timing};
use crate::in_place::in_place;
use crate::lanes::{Lanes, Width};
use crate::param::{Node, PanLaw};
use crate::profile::{Array, Count, Profile};

/// What a unit's control code knows of its group.
pub(crate) struct Control<'a, W: Width> {
    pass: Pass<W>,
    timing: &'a Timing,
    tempo: f32,
    assets: &'a dyn Assets,
    /// As MIDI notes.
    pitch: Lanes<W>,
    /// Different for each note and each unit.
    seeds: Lanes<W, u32>,
    /// The length of a delay line.
    line: usize,
    law: PanLaw,
    /// Whether the lanes that start do so under notes that were already sounding.
    resumed: bool,
    pitch_moves: bool,
}

/// Room for one group's sound on its way, which the groups take turns to use.
pub(crate) struct Scratch<P: Profile> {
    signals: Array<P::Nodes, Signal<P::Width>>,
    work: Signal<P::Width>,
    spare: [Block<P::Width>; 3],
    room: oscillator::Room<P::Width>,
}

impl<P: Profile> Scratch<P> {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        in_place!(place {
            work: Signal::default(),
            spare: Default::default(),
            room: oscillator::Room::new(),
            ;
            signals: |place| P::Nodes::array_in(place, |_| Signal::default()),
        })
    }
}

/// The points repeated after a delay line's end, so that a read never wraps.
const LINE_GUARD: usize = 32;

const fn line_stride(length: usize) -> usize {
    length + LINE_GUARD
}

/// One group's delay lines: for each voice, one for each oscillator and two for each filter.
pub(crate) struct Lines<'a, P>(&'a mut [f32], PhantomData<P>);

impl<'a, P: Profile> Lines<'a, P> {
    const SET: usize = if P::LINE == 0 { 0 } else { line_stride(P::LINE) * P::Width::LANES };
    const GROUP: usize = Self::SET * (P::Oscillators::N + 2 * P::Filters::N);
    /// The floats that all the groups need.
    pub const TOTAL: usize = Self::GROUP * P::Groups::N;

    /// A group's share of `memory`, or no lines at all if that is too short.
    pub fn of_group(memory: &'a mut [f32], group: usize) -> Self {
        Self(memory.get_mut(group * Self::GROUP..(group + 1) * Self::GROUP).unwrap_or_default(), PhantomData)
    }

    #[inline(always)]
    fn of(&mut self, node: Node) -> &mut [f32] {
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
