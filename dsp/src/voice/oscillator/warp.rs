//! Warps bend the phase before a table is read, or the wave after.

use crate::grid::Timing;
use crate::lanes::math::{exp2, phase_of, rounding, sine, stairs};
use crate::lanes::{Bits, Float};
use crate::param::Warp;

#[cfg(feature = "std")]
impl Warp {
    /// What it makes of a `wave` at `phase`, for drawing it. Phases and `amount` run from 0 to 1.
    pub fn at(self, amount: f32, phase: f32, wave: impl Fn(f32) -> f32) -> f32 {
        let strength = strength(self, amount);
        let Reads { phases, second } = before(self, phase_of(phase), strength, 1e-4);
        let [first, other] = phases.map(|phase| wave(phase.to_fraction()));
        let read = first + (other - first) * second;
        after(self, read, read, strength)
    }
}

/// The amount knob as the number that a warp works with.
#[inline(always)]
pub(super) fn strength<F: Float>(warp: Warp, amount: F) -> F {
    match warp {
        // Cycles in the time of one.
        Warp::Sync => exp2(amount * 4.0),
        // The first half's share of the cycle.
        Warp::Pulse => (amount * 0.45).taken_from(0.5),
        // Levels between 0 and 1.
        Warp::Bits => exp2(amount.taken_from(1.0) * 11.0),
        Warp::Off | Warp::Bend | Warp::Mirror | Warp::Fold => amount,
    }
}

/// How much higher than the note the table's level must be chosen for. Where a warp hurries
/// through only part of the cycle, the oversampled band has room for that part's harmonics.
#[inline(always)]
pub(super) fn brightening<F: Float>(warp: Warp, strength: F, timing: &Timing) -> F {
    let room = (0.4 * timing.tick_rate / timing.ceiling).max(1.0);
    let fastest = match warp {
        Warp::Sync => return strength,
        Warp::Pulse => strength.dividing(0.5),
        Warp::Bend => (strength + 1.0) * (strength + 1.0),
        Warp::Mirror => strength.like(2.0),
        Warp::Fold => strength * 7.0 + 1.0,
        Warp::Off | Warp::Bits => strength.like(1.0),
    };
    (fastest * (1.0 / room)).greater(strength.like(1.0))
}

/// Where to read the table, and a second place that is mixed in with some weight.
pub(super) struct Reads<F: Float> {
    pub phases: [F::Bits; 2],
    pub second: F,
}

/// A smooth fall from 1 to 0 that stands in for a jump, `age` of the way through. Spread over a few
/// oversampled ticks, a jump has next to nothing left to alias.
#[inline(always)]
pub(super) fn lingering<F: Float>(age: F) -> F {
    let left = age.within(0.0, 1.0).taken_from(1.0);
    left * left * left * (left * (left * 6.0 - 15.0) + 10.0)
}

/// `pace` is the cycles that pass while a jump lingers.
#[inline(always)]
pub(super) fn before<F: Float>(warp: Warp, phase: F::Bits, strength: F, pace: F) -> Reads<F> {
    let (x, reach) = (phase.to_fraction(), pace * 0.4);
    let only = crate::lanes::inlined!(|phase: F::Bits| Reads { phases: [phase; 2], second: x.like(0.0) });
    match warp {
        Warp::Sync => Reads {
            phases: [phase_of(x * strength), phase_of((x + 1.0) * strength)],
            second: lingering(x / pace),
        },
        Warp::Pulse => {
            let (narrow, wide) = (strength.dividing(0.5), strength.taken_from(1.0).dividing(0.5));
            let corners =
                rounding(x - x.nearest(), reach) - rounding(x - strength - (x - strength).nearest(), reach);
            only(phase_of((x * narrow).lesser((x - 1.0) * wide + 1.0) + corners * (narrow - wide) * 0.5))
        }
        Warp::Bend => {
            let depth = strength * (1.0 / core::f32::consts::TAU);
            let once = x + sine(x) * depth;
            only(phase_of(once + sine(once) * depth))
        }
        Warp::Mirror => {
            let folded = rounding(x - x.nearest(), reach) - rounding(x - 0.5, reach) - (x - 0.5).magnitude();
            Reads { phases: [phase, phase_of(folded * 2.0)], second: strength }
        }
        Warp::Off | Warp::Fold | Warp::Bits => only(phase),
    }
}

/// `before` is the wave a tick ago.
#[inline(always)]
pub(super) fn after<F: Float>(warp: Warp, wave: F, before: F, strength: F) -> F {
    match warp {
        Warp::Fold => {
            wave.toward(sine(wave * (strength * 1.75 + 0.25)), (strength * 8.0).lesser(wave.like(1.0)))
        }
        Warp::Bits => stairs(wave * strength, (wave - before).magnitude() * strength * 3.0) / strength,
        _ => wave,
    }
}
