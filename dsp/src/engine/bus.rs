//! An effects bus: the rack and the limiter without any voices, for a mixer's sends and its output.

use std::vec::Vec;

use super::limiter::Limiter;
use crate::effects::Rack;
use crate::midi::{Beats, Clock};
use crate::param::{Key, MasterKey, Param};
use crate::primitives::CONTROL_BLOCK;
use crate::profile::{Desktop, Profile};
use crate::simd::{Dispatch, InstructionSet, Isa, SimdTask};

/// The engine's effects and limiter, for audio that comes from elsewhere. It reads only the effects'
/// parameters and `master.limiter`. Once it is built, no method allocates.
///
/// ```
/// let mut bus = wavedock_dsp::Bus::new(48_000.0);
/// let (mut left, mut right) = ([0.5, 2.0], [0.5, 0.0]);
/// bus.process(&mut left, &mut right);
/// assert!(left[0] == 0.5 && left[1] < 1.0 && bus.limited() > 6.0);
/// ```
pub struct Bus {
    /// The value of every parameter. They are not smoothed.
    values: Vec<f32>,
    rack: Rack<Desktop>,
    memory: Vec<f32>,
    limiter: Limiter,
    clock: Clock,
    instructions: InstructionSet,
    /// The index of the next sample in the control block.
    offset: usize,
    /// Whether the first control block, in which parameters apply without ramps, has begun.
    started: bool,
    /// The highest peak so far, before and after the limiter.
    peaks: [f32; 2],
}

impl Bus {
    /// A bus with every effect off and the limiter on.
    pub fn new(sample_rate: f32) -> Self {
        let sample_rate = super::clamp_sample_rate(sample_rate);
        let memory = std::vec![0.0; Rack::<Desktop>::memory_needed(sample_rate)];
        Self {
            values: Param::all().map(Param::default_value).collect(),
            rack: Rack::new(sample_rate, memory.len()),
            memory,
            limiter: Limiter::new(sample_rate),
            clock: Clock::new(sample_rate),
            instructions: InstructionSet::best(),
            offset: 0,
            started: false,
            peaks: [0.0; 2],
        }
    }

    /// Sets a parameter, in its real unit. The value is clamped to its range, and NaN is ignored.
    pub fn set(&mut self, param: Param, value: f32) {
        if !value.is_nan() {
            self.values[param.index()] = param.bounds().clamp(value);
        }
    }

    /// Sets the tempo that synced effects follow, in beats per minute.
    pub fn set_tempo(&mut self, tempo: f32) {
        self.clock.set_tempo(tempo);
    }

    /// Sets the song position of the next sample. Between calls, the bus counts beats itself.
    pub fn set_position(&mut self, position: Beats) {
        self.clock.locate(position, (CONTROL_BLOCK - self.offset) % CONTROL_BLOCK);
    }

    /// Processes as many samples as the shorter slice holds, in place. The output does not depend on how the
    /// time is divided into calls.
    pub fn process(&mut self, left: &mut [f32], right: &mut [f32]) {
        let length = left.len().min(right.len());
        self.instructions.run(ProcessJob {
            bus: self,
            left: &mut left[..length],
            right: &mut right[..length],
        });
    }

    /// Whether all tails have ended, so that a silent input gives a silent output.
    pub fn is_silent(&self) -> bool {
        self.rack.is_silent()
    }

    /// How far the limiter has turned down the highest peak so far, in decibels.
    pub fn limited(&self) -> f32 {
        let [before, after] = self.peaks;
        if before > after { 20.0 * (before / after).log10() } else { 0.0 }
    }
}

/// One call to [`Bus::process`], packaged so that it can be run with any instruction set.
struct ProcessJob<'a> {
    bus: &'a mut Bus,
    left: &'a mut [f32],
    right: &'a mut [f32],
}

impl SimdTask<<Desktop as Profile>::Width> for ProcessJob<'_> {
    fn run<I: Isa<Width = <Desktop as Profile>::Width>>(self, isa: I) {
        let Self { bus, left, right } = self;
        let mut start = 0;
        while start < left.len() {
            if bus.offset == 0 {
                bus.clock.advance();
                let jump = !core::mem::replace(&mut bus.started, true);
                bus.rack.begin_block(
                    &|param| bus.values[param.index()],
                    bus.clock.tempo,
                    bus.clock.block_start(),
                    jump,
                );
            }
            let end = left.len().min(start + CONTROL_BLOCK - bus.offset);
            bus.rack.process(isa, &mut bus.memory, &mut left[start..end], &mut right[start..end], bus.offset);
            bus.offset = (bus.offset + end - start) % CONTROL_BLOCK;
            start = end;
        }
        if bus.values[MasterKey::Limiter.of(0).index()] != 0.0 {
            bus.peaks[0] = peak(bus.peaks[0], left, right);
            bus.limiter.process(true, left, right);
            bus.peaks[1] = peak(bus.peaks[1], left, right);
        }
    }
}

fn peak(so_far: f32, left: &[f32], right: &[f32]) -> f32 {
    left.iter().chain(right).fold(so_far, |peak, sample| peak.max(sample.abs()))
}
