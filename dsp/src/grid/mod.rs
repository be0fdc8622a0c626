//! The control grid: values are worked out once a step, and ramp in between.
//!
//! A *tick* is one sample of the voices, which run at a multiple of the host's rate when the patch
//! needs it. Whatever varies within a step is a function of the tick's index alone, so the output
//! does not depend on where the host's blocks cut the step.

mod pass;
mod ramp;

use core::ops::Range;

pub(crate) use pass::{Motion, Pass};
pub(crate) use ramp::{Line, Ramp};

use crate::lanes::{Float, Isa, Lanes, Vectors, Width, inlined};

/// The ticks in a step of the voices, and the samples in a step of the effects.
pub(crate) const STEP: usize = 32;

/// Ticks within one step.
pub(crate) type Ticks = Range<usize>;

/// A step of sound with a voice in each lane.
pub(crate) type Block<W> = [Lanes<W>; STEP];

/// A step of one voice's sound, with room for a vector that starts at its last tick.
#[derive(Clone, Copy)]
#[cfg_attr(feature = "std", repr(align(32)))]
pub(crate) struct Row(pub [f32; STEP + if cfg!(feature = "std") { 8 } else { 0 }]);

impl Default for Row {
    fn default() -> Self {
        Self([0.0; _])
    }
}

/// The starts of the aligned vectors that cover `ticks`.
#[inline(always)]
pub(crate) fn windows<I: Vectors>(ticks: &Ticks) -> impl Iterator<Item = usize> + use<I> {
    let lanes = I::Width::LANES;
    (ticks.start / lanes..ticks.end.min(STEP).div_ceil(lanes)).map(move |window| window * lanes)
}

/// `ticks`, in a form that the compiler can see stays inside a block.
#[inline(always)]
pub(crate) fn each(ticks: &Ticks) -> Ticks {
    ticks.start..ticks.end.min(STEP)
}

/// A tick's index as a float in every lane. A load is cheaper than a conversion.
#[inline(always)]
pub(crate) fn time_of<I: Isa>(isa: I, tick: usize) -> I::F {
    const TIMES: [f32; STEP] = {
        let (mut times, mut tick) = ([0.0; STEP], 0);
        while tick < STEP {
            times[tick] = tick as f32;
            tick += 1;
        }
        times
    };
    isa.splat(TIMES[tick % STEP])
}

/// Turns a row for each voice into a block. Only the `live` lanes of it mean anything.
#[inline(always)]
pub(crate) fn interleave<I: Isa>(
    isa: I,
    rows: &Lanes<I::Width, Row>,
    live: u32,
    ticks: &Ticks,
    block: &mut Block<I::Width>,
) {
    if I::Width::LANES > 1 && live.is_power_of_two() {
        let row = &rows[live.trailing_zeros() as usize % I::Width::LANES].0;
        for tick in each(ticks) {
            isa.splat(row[tick]).store(&mut block[tick]);
        }
        return;
    }
    for at in windows::<I>(ticks) {
        isa.transpose(
            inlined!(|lane: usize| isa.load(&rows[lane].0[at..])),
            inlined!(|tick: usize, lanes: I::F| lanes.store(&mut block[at + tick])),
        );
    }
}

/// The rates that the voices run at.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    /// The host's samples a second.
    pub sample_rate: f32,
    /// Ticks for each sample: a power of two.
    pub factor: usize,
    /// Ticks a second.
    pub tick_rate: f32,
    /// The length of a tick in seconds.
    pub tick: f32,
    /// The highest partial to play, in hertz. Past half the rate it folds back above 20 kHz.
    pub ceiling: f32,
    /// The [lag](Self::lag) that hides the steps of MIDI controllers and an LFO's jumps.
    pub follow: f32,
    /// The ticks over which a sync's jump is spread.
    pub linger: f32,
}

impl Timing {
    pub fn new(sample_rate: f32, factor: usize) -> Self {
        let tick_rate = sample_rate * factor as f32;
        let ceiling = (sample_rate - 20_300.0).max(sample_rate / 2.0).min(27_000.0);
        let timing = Self {
            sample_rate,
            factor,
            tick_rate,
            tick: 1.0 / tick_rate,
            ceiling,
            follow: 0.0,
            linger: (42e-6 * tick_rate).max(2.0),
        };
        Self { follow: timing.lag(0.003), ..timing }
    }

    /// The length of a step in seconds.
    pub fn step(&self) -> f32 {
        self.tick * STEP as f32
    }

    /// The share of the way that a lag with this time constant covers in a step.
    pub fn lag(&self, seconds: f32) -> f32 {
        self.step() / (self.step() + seconds)
    }
}
