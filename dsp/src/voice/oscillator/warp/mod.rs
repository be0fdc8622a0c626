//! Warps, which distort a wavetable's cycle: its phase before the table is read, or its value afterwards.
//!
//! Each warp is a file that implements [`WarpShape`], and a row in `with_shape!`.

mod bend;
mod bits;
mod fold;
mod mirror;
mod pulse;
mod sync;

use crate::param::Warp;
use crate::primitives::Timing;
use crate::simd::Float;

/// Evaluates `$body` with `$shape` standing for the [`WarpShape`] of `$warp`, and optionally with `$constant`
/// for `$warp` as a constant.
macro_rules! with_shape {
    ($warp:expr, $shape:ident => $body:expr) => {
        with_shape!($warp, $shape, _constant => $body)
    };
    ($warp:expr, $shape:ident, $constant:ident => $body:expr) => {
        with_shape!($warp, $shape, $constant => $body;
            Off: Unwarped,
            Sync: sync::HardSync,
            Pulse: pulse::Pulse,
            Bend: bend::Bend,
            Mirror: mirror::Mirror,
            Fold: fold::Fold,
            Bits: bits::BitCrush,
        )
    };
    ($warp:expr, $shape:ident, $constant:ident => $body:expr; $($variant:ident: $type:ty,)+) => {
        match $warp {
            $(Warp::$variant => {
                type $shape = $type;
                let $constant = Warp::$variant;
                $body
            })+
        }
    };
}

/// The radius over which a corner in the phase is rounded, as a fraction of the length of a reset's
/// crossfade.
const CORNER_RADIUS: f32 = 0.4;

/// The formulas of one warp. Each default leaves the wave unchanged. Implementations must be
/// `#[inline(always)]`, so that they are compiled with the caller's instruction set.
trait WarpShape {
    /// Whether an amount of zero leaves the wave exactly as it is, so that the warp can then be skipped.
    const IS_NEUTRAL_AT_ZERO: bool = true;

    /// What [`warp_value`](Self::warp_value) needs. It is not called if this is `None`.
    const VALUE_SHAPING: ValueShaping = ValueShaping::None;

    /// Converts the amount knob, from 0 to 1, to the `strength` that the other methods take. It runs at the
    /// control rate, and the result is ramped.
    #[inline(always)]
    fn strength<F: Float>(amount: F) -> F {
        amount
    }

    /// The factor by which the warp raises the wave's bandwidth. The mip level is chosen for a pitch that
    /// much higher than the note.
    ///
    /// `headroom` is the factor that the oversampled band can absorb. A warp that is fast in only part of its
    /// cycle can use it, through [`beyond_headroom`], to keep more harmonics.
    #[inline(always)]
    fn bandwidth_factor<F: Float>(strength: F, _headroom: f32) -> F {
        strength.splat(1.0)
    }

    /// The frequency in hertz above which the warped wave has nothing louder than -100 dB. It decides how
    /// far the oscillator is oversampled. The default is the safe one, which always gives the full voice rate.
    #[inline(always)]
    fn bandwidth<F: Float>(strength: F, _wave: Spectrum<F>) -> F {
        strength.splat(f32::INFINITY)
    }

    /// Maps the oscillator's phase to the phases at which the table is read. `fade_cycles` is the part of a
    /// cycle over which a discontinuity should be smoothed.
    #[inline(always)]
    fn warp_phase<F: Float>(phase: F::Bits, strength: F, _fade_cycles: F) -> Reads<F> {
        Reads::single(phase, strength)
    }

    /// Shapes the value that was read from the table. `previous` is that value one sample earlier.
    #[inline(always)]
    fn warp_value<F: Float>(value: F, _previous: F, _strength: F) -> F {
        value
    }
}

/// How a warp changes the values that are read from the table. Each step up takes more time.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum ValueShaping {
    None,
    /// It shapes each sample on its own.
    Memoryless,
    /// It needs the previous sample too, for anti-aliasing.
    WithPrevious,
}

/// The shape of [`Warp::Off`].
struct Unwarped;

impl WarpShape for Unwarped {
    #[inline(always)]
    fn bandwidth<F: Float>(_strength: F, wave: Spectrum<F>) -> F {
        wave.top
    }
}

/// The extent of the spectrum of the wave that a warp is applied to, in hertz.
#[derive(Clone, Copy)]
pub(super) struct Spectrum<F> {
    pub fundamental: F,
    /// The highest harmonic of the mip level that is read.
    pub top: F,
}

impl<F: Float> Spectrum<F> {
    /// The bandwidth of a smoothed jump or corner that comes once a cycle.
    ///
    /// Its harmonics rise in proportion to the fundamental, and fall at 24 dB an octave up there. So the
    /// bandwidth grows with the fourth root of the fundamental. `highest_fundamental` is the one at which
    /// it is 76 kHz, which is the most that a sample rate of 96 kHz has room for. It is taken from the warp's
    /// aliasing at that rate, at 6 dB an octave, with a few decibels to spare.
    #[inline(always)]
    fn discontinuity(self, highest_fundamental: f32) -> F {
        (self.fundamental * (1.0 / highest_fundamental)).sqrt().sqrt() * 76_000.0
    }
}

/// Two phases at which to read the table, and a crossfade between the results.
pub(super) struct Reads<F: Float> {
    pub phases: [F::Bits; 2],
    /// The weight of the second read, from 0 to 1.
    pub second_weight: F,
}

impl<F: Float> Reads<F> {
    /// A single read. `any` can be any vector, and only supplies the instruction set.
    #[inline(always)]
    fn single(phase: F::Bits, any: F) -> Self {
        Self { phases: [phase; 2], second_weight: any.splat(0.0) }
    }
}

/// The part of a warp's highest speed that the oversampled band cannot absorb. It is at least 1.
#[inline(always)]
fn beyond_headroom<F: Float>(speed: F, headroom: f32) -> F {
    (speed * (1.0 / headroom)).max(speed.splat(1.0))
}

/// The weight of the old wave after a phase reset. It falls from 1 to 0 along a smootherstep curve as
/// `progress` goes from 0 to 1. Spread over a few oversampled samples like this, a reset causes almost no
/// aliasing.
#[inline(always)]
pub(super) fn reset_fade<F: Float>(progress: F) -> F {
    let x = progress.clamp(0.0, 1.0).one_minus();
    x * x * x * (x * (x * 6.0 - 15.0) + 10.0)
}

/// See [`WarpShape::strength`].
#[inline(always)]
pub(super) fn strength<F: Float>(warp: Warp, amount: F) -> F {
    with_shape!(warp, Shape => Shape::strength(amount))
}

/// See [`WarpShape::bandwidth_factor`].
#[inline(always)]
pub(super) fn bandwidth_factor<F: Float>(warp: Warp, strength: F, timing: &Timing) -> F {
    let headroom = (0.4 * timing.voice_rate / timing.max_partial_hertz).max(1.0);
    with_shape!(warp, Shape => Shape::bandwidth_factor(strength, headroom))
}

/// Whether the warp does nothing at this strength. See [`WarpShape::IS_NEUTRAL_AT_ZERO`].
#[inline(always)]
pub(super) fn is_neutral(warp: Warp, strength: f32) -> bool {
    with_shape!(warp, Shape => warp == Warp::Off || Shape::IS_NEUTRAL_AT_ZERO && strength == Shape::strength(0.0))
}

/// See [`WarpShape::VALUE_SHAPING`].
#[inline(always)]
pub(super) fn value_shaping(warp: Warp) -> ValueShaping {
    with_shape!(warp, Shape => Shape::VALUE_SHAPING)
}

/// Calls `kernel` with the warp as a constant. A loop inside it is then compiled once for each warp, and does not
/// choose between them on every pass.
#[inline(always)]
pub(super) fn specialise(warp: Warp, mut kernel: impl FnMut(Warp)) {
    with_shape!(warp, _Shape, constant => kernel(constant))
}

/// See [`WarpShape::bandwidth`].
#[inline(always)]
pub(super) fn bandwidth<F: Float>(warp: Warp, strength: F, wave: Spectrum<F>) -> F {
    with_shape!(warp, Shape => Shape::bandwidth(strength, wave))
}

/// See [`WarpShape::warp_phase`].
#[inline(always)]
pub(super) fn warp_phase<F: Float>(warp: Warp, phase: F::Bits, strength: F, fade_cycles: F) -> Reads<F> {
    with_shape!(warp, Shape => Shape::warp_phase(phase, strength, fade_cycles))
}

/// See [`WarpShape::warp_value`].
#[inline(always)]
pub(super) fn warp_value<F: Float>(warp: Warp, value: F, previous: F, strength: F) -> F {
    with_shape!(warp, Shape => Shape::warp_value(value, previous, strength))
}

#[cfg(feature = "std")]
impl Warp {
    /// The warped value of `wave` at `phase`, for drawing. Phases and `amount` run from 0 to 1.
    pub fn at(self, amount: f32, phase: f32, wave: impl Fn(f32) -> f32) -> f32 {
        use crate::simd::Bits;
        use crate::simd::math::cycles_to_phase;

        let strength = strength(self, amount);
        let reads = warp_phase(self, cycles_to_phase(phase), strength, 1e-4);
        let [first, second] = reads.phases.map(|phase| wave(phase.to_fraction()));
        let value = first.lerp(second, reads.second_weight);
        warp_value(self, value, value, strength)
    }
}
