//! The control grid: values are worked out once a step, and ramp in between.
//!
//! A *tick* is one sample of the voices, which run at a multiple of the host's rate when the patch
//! needs it. Whatever varies within a step is a function of the tick's index alone, so the output
//! does not depend on where the host's blocks cut the step.

use core::ops::Range;

use crate::knobs::Values;
use crate::lanes::{Float, Isa, Lanes, Vectors, Width, inlined};
use crate::param::Key;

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

/// One run of the control code over a group of voices.
#[derive(Clone, Copy)]
pub(crate) struct Pass<W: Width> {
    /// Whether time moves on a step. If not, the pass only sets up the lanes that snap.
    pub advance: bool,
    /// The tick that it happens at.
    pub tick: usize,
    /// A bit for each lane with a voice in it.
    pub live: u32,
    /// A bit for each lane whose note starts here.
    pub started: u32,
    /// A bit for each lane that jumps to its new values.
    pub snapped: u32,
    snap: Lanes<W>,
}

impl<W: Width> Pass<W> {
    /// The pass at the start of every step.
    pub fn step(live: u32) -> Self {
        Self { advance: true, tick: 0, live, started: 0, snapped: 0, snap: Default::default() }
    }

    /// A pass in which some lanes jump to their values, and some of those start from nothing.
    pub fn jump(live: u32, snapped: u32, started: u32, tick: usize) -> Self {
        let mut snap = Lanes::<W>::default();
        // Where no voice goes on, the idle lanes jump too, so that they spoil no ramp's flatness.
        let lanes = if snapped == live { u32::MAX } else { snapped };
        snap.iter_mut().enumerate().for_each(|(lane, flag)| *flag = (lanes >> lane & 1) as f32);
        Self { advance: false, tick, live, started, snapped, snap }
    }

    /// A bit for each lane that the pass changes.
    #[inline(always)]
    pub fn touched(&self) -> u32 {
        if self.advance { self.live } else { self.snapped }
    }

    /// Whether what comes from these knobs has to be worked out again.
    #[inline(always)]
    pub fn needs<K: Key, const N: usize>(&self, values: &Values<'_, K, W>, keys: [K; N]) -> bool {
        !self.advance || values.move_any(keys)
    }

    /// Stores `value` in the lanes that the pass changes.
    #[inline(always)]
    pub fn write<I: Isa<Width = W>>(&self, isa: I, lanes: &mut Lanes<W>, value: I::F) {
        // No pass leaves every lane alone, so it changes an only one.
        if W::LANES == 1 || self.advance {
            value.store(lanes);
        } else {
            Float::select(isa.splat(0.5).below(isa.load(&self.snap)), value, isa.load(lanes)).store(lanes);
        }
    }

    /// Zeroes the state of the lanes that start, and of any that has died away or blown up.
    #[inline(always)]
    pub fn renew<I: Isa<Width = W>>(&self, isa: I, state: &mut Lanes<W>) {
        if self.advance {
            isa.load(state).settled().store(state);
        } else {
            let started = self.started;
            state
                .iter_mut()
                .enumerate()
                .for_each(|(lane, state)| *state = if started >> lane & 1 == 0 { *state } else { 0.0 });
        }
    }
}

/// Remembers a change until the ramps that it set are flat again.
#[derive(Clone, Copy, Default)]
pub(crate) struct Motion(u8);

impl Motion {
    /// Records whether something `changed` in this pass, and says whether its ramps need aiming.
    #[inline(always)]
    pub fn note<W: Width>(&mut self, pass: &Pass<W>, changed: bool) -> bool {
        if pass.advance {
            self.0 = self.0 >> 1 | u8::from(changed) << 1;
        }
        self.0 != 0 || !pass.advance
    }
}

/// A value for each voice that moves in a straight line across each step.
#[derive(Clone, Copy, Default)]
pub(crate) struct Ramp<W: Width> {
    pub from: Lanes<W>,
    pub to: Lanes<W>,
}

impl<W: Width> Ramp<W> {
    /// Sets where the ramp ends this step.
    #[inline(always)]
    pub fn aim<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>, value: I::F) {
        pass.write(isa, &mut self.from, if pass.advance { isa.load(&self.to) } else { value });
        pass.write(isa, &mut self.to, value);
    }

    /// How far each lane moves this step.
    #[inline(always)]
    pub fn rise<I: Isa<Width = W>>(&self, isa: I) -> I::F {
        isa.load(&self.to) - isa.load(&self.from)
    }

    /// Whether every lane stands still this step.
    #[inline(always)]
    pub fn is_flat(&self) -> bool {
        self.from
            .iter()
            .zip(self.to.iter())
            .fold(true, |flat, (from, to)| flat & (from.to_bits() == to.to_bits()))
    }

    /// Whether every lane stands at `value`.
    #[inline(always)]
    pub fn rests_at(&self, value: f32) -> bool {
        self.to.iter().fold(self.is_flat(), |rests, to| rests & (to.to_bits() == value.to_bits()))
    }

    /// Whether any lane is away from zero this step.
    #[inline(always)]
    pub fn is_used<I: Isa<Width = W>>(&self, isa: I) -> bool {
        I::F::any(isa.splat(0.0).below(isa.load(&self.from).magnitude() + isa.load(&self.to).magnitude()))
    }

    /// Moves `block` this share of the way to `other`.
    #[inline(always)]
    pub fn blend<I: Isa<Width = W>>(&self, isa: I, ticks: &Ticks, other: &Block<W>, block: &mut Block<W>) {
        let share = self.line(isa);
        for tick in each(ticks) {
            isa.load(&block[tick])
                .toward(isa.load(&other[tick]), share.at(time_of(isa, tick)))
                .store(&mut block[tick]);
        }
    }

    /// Multiplies `block` by it.
    #[inline(always)]
    pub fn scale<I: Isa<Width = W>>(&self, isa: I, ticks: &Ticks, block: &mut Block<W>) {
        let gain = self.line(isa);
        if self.is_flat() {
            for tick in each(ticks) {
                (isa.load(&block[tick]) * gain.start).store(&mut block[tick]);
            }
        } else {
            for tick in each(ticks) {
                (isa.load(&block[tick]) * gain.at(time_of(isa, tick))).store(&mut block[tick]);
            }
        }
    }

    /// The ramps of all voices.
    #[inline(always)]
    pub fn line<I: Isa<Width = W>>(&self, isa: I) -> Line<I::F> {
        Line::between(isa.load(&self.from), isa.load(&self.to))
    }

    /// The ramp of one voice, in every lane.
    #[inline(always)]
    pub fn line_of<V: Vectors>(&self, vectors: V, lane: usize) -> Line<V::F> {
        Line::between(vectors.splat(self.from[lane]), vectors.splat(self.to[lane]))
    }
}

/// A ramp, loaded.
#[derive(Clone, Copy)]
pub(crate) struct Line<F> {
    start: F,
    slope: F,
}

impl<F: Float> Line<F> {
    #[inline(always)]
    pub fn between(from: F, to: F) -> Self {
        Self { start: from, slope: (to - from) * (1.0 / STEP as f32) }
    }

    /// [`at`](Self::at), in a loop that has a second copy for when its ramps are `FLAT`.
    #[inline(always)]
    pub fn unless<const FLAT: bool>(self, tick: F) -> F {
        if FLAT { self.start } else { self.at(tick) }
    }

    /// The value at a tick, or at a tick for each lane.
    #[inline(always)]
    pub fn at(self, tick: F) -> F {
        self.start + self.slope * tick
    }
}
