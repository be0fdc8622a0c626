//! The passes in which units work out their values.

use crate::knobs::Values;
use crate::lanes::{Float, Isa, Lanes, Width};
use crate::param::Key;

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
