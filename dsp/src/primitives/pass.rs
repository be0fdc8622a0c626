//! Control passes: the runs of control-rate code in which units compute their coefficients.

use crate::param::{Key, Values};
use crate::simd::{Float, Isa, Lanes, Width};

/// One run of the control-rate code over a group of voices.
///
/// A *regular* pass starts every control block. It advances time and gives each ramp a new target. A *snap*
/// pass happens when a note starts or the wiring changes, possibly in the middle of a block. It makes some
/// lanes jump to their values, and leaves the others untouched.
#[derive(Clone, Copy)]
pub(crate) struct ControlPass<W: Width> {
    /// True for a regular pass, and false for a snap pass.
    pub is_regular: bool,
    /// The index in the control block of the sample at which the pass happens.
    pub offset: usize,
    /// A bit for each lane that has a voice.
    pub live: u32,
    /// A bit for each lane whose note starts in this pass.
    pub started: u32,
    /// A bit for each lane that jumps to its new values.
    pub snapped: u32,
    /// 1 in the lanes that jump and 0 in the others, for SIMD selects.
    snap_mask: Lanes<W>,
}

impl<W: Width> ControlPass<W> {
    /// The pass that starts a control block.
    pub fn regular(live: u32) -> Self {
        Self { is_regular: true, offset: 0, live, started: 0, snapped: 0, snap_mask: Default::default() }
    }

    /// A pass in which the `snapped` lanes jump to their values. The `started` lanes also clear their state.
    pub fn snap(live: u32, snapped: u32, started: u32, n: usize) -> Self {
        let mut snap_mask = Lanes::<W>::default();
        // If every live lane jumps, the idle lanes jump too. Their stale ramps would otherwise keep the group
        // off the fast path for flat ramps.
        let lanes = if snapped == live { u32::MAX } else { snapped };
        snap_mask.iter_mut().enumerate().for_each(|(lane, flag)| *flag = (lanes >> lane & 1) as f32);
        Self { is_regular: false, offset: n, live, started, snapped, snap_mask }
    }

    /// A bit for each lane that the pass changes.
    #[inline(always)]
    pub fn touched(&self) -> u32 {
        if self.is_regular { self.live } else { self.snapped }
    }

    /// Whether values derived from these parameters must be recomputed in this pass.
    #[inline(always)]
    pub fn needs_update<K: Key, const N: usize>(&self, values: &Values<'_, K, W>, keys: [K; N]) -> bool {
        !self.is_regular || values.any_changed(keys)
    }

    /// Stores `value` in the lanes that the pass changes.
    #[inline(always)]
    pub fn write<I: Isa<Width = W>>(&self, isa: I, lanes: &mut Lanes<W>, value: I::F) {
        // Every pass changes at least one lane, so scalar code needs no mask.
        if W::LANES == 1 || self.is_regular {
            value.store(lanes);
        } else {
            Float::select(isa.splat(0.5).less_than(isa.load(&self.snap_mask)), value, isa.load(lanes))
                .store(lanes);
        }
    }

    /// Maintains a filter's state. A regular pass zeroes the lanes that have decayed or blown up, and a snap
    /// pass zeroes those whose notes start.
    #[inline(always)]
    pub fn clean_state<I: Isa<Width = W>>(&self, isa: I, state: &mut Lanes<W>) {
        if self.is_regular {
            isa.load(state).sanitize_and_flush().store(state);
        } else {
            for (lane, state) in state.iter_mut().enumerate() {
                *state = if self.started >> lane & 1 == 0 { *state } else { 0.0 };
            }
        }
    }
}

/// Remembers a change for two control blocks: one in which ramps move to the new value, and one in which they
/// must be made flat again.
#[derive(Clone, Copy, Default)]
pub(crate) struct ChangeHistory(u8);

impl ChangeHistory {
    /// Records whether the value `changed` in this pass. Returns whether the ramps that follow it need new
    /// targets.
    #[inline(always)]
    pub fn record<W: Width>(&mut self, pass: &ControlPass<W>, changed: bool) -> bool {
        if pass.is_regular {
            self.0 = self.0 >> 1 | u8::from(changed) << 1;
        }
        self.0 != 0 || !pass.is_regular
    }
}
