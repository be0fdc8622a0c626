//! Waveshapers.

use super::dc::DcBlocker;
use crate::grid::{Block, Pass, Ramp, Ticks, Timing, each, time_of};
use crate::knobs::Values;
use crate::lanes::math::{exp2, gain_of, rough_tanh, rounding, sine, stairs, tanh, zigzag};
use crate::lanes::{Float, Isa, Lanes, Width, inlined};
use crate::param::{ShaperKey, ShaperType};

/// The tick rate below which there is no room for overtones.
const SPLIT_BELOW: f32 = 60_000.0;

/// A shaper's curve. `steps` is how many levels the crusher keeps between 0 and 1.
#[inline(always)]
pub(crate) fn transfer<F: Float>(kind: ShaperType, x: F, steps: F) -> F {
    match kind {
        ShaperType::Off => x,
        ShaperType::Tanh => tanh(x),
        ShaperType::Sine => sine(x * (1.0 / core::f32::consts::TAU)),
        ShaperType::Clip => x.within(-1.0, 1.0),
        ShaperType::Fold => zigzag(x * 0.25) * 4.0,
        ShaperType::Crush => (x.within(-1.0, 1.0) * steps).nearest() / steps,
    }
}

impl ShaperType {
    /// The curve at `x`, for drawing it. `bits` is the crusher's resolution.
    pub fn at(self, x: f32, bits: f32) -> f32 {
        transfer(self, x, exp2(bits - 1.0))
    }
}

/// The curve with its corners and stairs rounded off, over a `reach` that follows the signal's speed.
#[inline(always)]
fn rounded<F: Float>(kind: ShaperType, x: F, steps: F, reach: F) -> F {
    let (sharp, corner) = (transfer(kind, x, steps), reach.within(1e-6, 1.0));
    match kind {
        ShaperType::Clip => sharp - (rounding(x.magnitude() - 1.0, corner) * 0.5).signed_like(x),
        ShaperType::Fold => sharp - rounding(sharp.magnitude() - 1.0, corner).signed_like(sharp),
        ShaperType::Crush => stairs(x.within(-1.0, 1.0) * steps, reach * steps) / steps,
        ShaperType::Off | ShaperType::Tanh | ShaperType::Sine => sharp,
    }
}

/// The state of one channel.
#[derive(Clone, Copy, Default)]
struct Channel<W: Width> {
    last: Lanes<W>,
    low: Lanes<W>,
    blocker: DcBlocker<W>,
}

/// One shaper of a group of voices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shaper<W: Width> {
    kind: ShaperType,
    drive: Ramp<W>,
    bias: Ramp<W>,
    /// What the curve makes of the bias alone, so that silence stays silent.
    rest: Ramp<W>,
    steps: Ramp<W>,
    dry: Ramp<W>,
    mixed: bool,
    /// Whether the drive stands still and there is no bias.
    plain: bool,
    /// The ticks that a corner is rounded over, each way.
    rounding: f32,
    /// Without oversampling, only the band whose overtones fit under half the rate is shaped, and
    /// the rest goes round, as Rademan does it. This is that band's one-pole coefficient.
    split: Option<Lanes<W>>,
    channels: [Channel<W>; 2],
}

impl<W: Width> Shaper<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, ShaperKey, W>,
        pass: &Pass<W>,
        timing: &Timing,
    ) {
        self.kind = values.choice(ShaperKey::Type);
        if self.kind == ShaperType::Off {
            return;
        }
        for Channel { last, low, blocker } in &mut self.channels {
            pass.renew(isa, last);
            pass.renew(isa, low);
            blocker.control(isa, pass, timing);
        }
        if !pass.needs(&values, [ShaperKey::Drive, ShaperKey::Bias, ShaperKey::Bits, ShaperKey::Mix]) {
            return;
        }
        let (drive, bias) = (gain_of(values.all(isa, ShaperKey::Drive)), values.all(isa, ShaperKey::Bias));
        let steps = exp2(values.all(isa, ShaperKey::Bits) - 1.0);
        self.drive.aim(isa, pass, drive);
        self.bias.aim(isa, pass, bias);
        self.rest.aim(isa, pass, transfer(self.kind, bias, steps));
        self.steps.aim(isa, pass, steps);
        self.dry.aim(isa, pass, values.all(isa, ShaperKey::Mix).taken_from(1.0));
        (self.mixed, self.plain) = (self.dry.is_used(isa), self.drive.is_flat() && self.bias.rests_at(0.0));
        self.rounding = (timing.factor as f32 * 0.75).greater(1.0);
        self.split = None;
        if timing.factor == 1 && timing.tick_rate < SPLIT_BELOW {
            // A curve driven by g has strong overtones up to about the (1 + 2g)th.
            let g = (drive * 2.0 + 1.0).dividing(core::f32::consts::FRAC_PI_2);
            (g / (g + 1.0)).store(self.split.insert(Default::default()));
        }
    }

    /// Shapes one or two channels in place.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        ticks: &Ticks,
        blocks: &mut [Block<W>],
        dry: &mut Block<W>,
    ) {
        let mixed = self.mixed;
        for (index, block) in
            blocks.iter_mut().enumerate().take(if self.kind == ShaperType::Off { 0 } else { 2 })
        {
            if mixed {
                dry[each(ticks)].copy_from_slice(&block[each(ticks)]);
            }
            // The usual case gets loops of its own, with no choice left in them.
            match (self.kind, self.plain, self.split) {
                (ShaperType::Tanh, true, None) => {
                    self.shape::<I, true>(isa, (ShaperType::Tanh, None), index, ticks, block)
                }
                (ShaperType::Tanh, true, split @ Some(_)) => {
                    self.shape::<I, true>(isa, (ShaperType::Tanh, split), index, ticks, block)
                }
                (kind, _, split) => self.shape::<I, false>(isa, (kind, split), index, ticks, block),
            }
            if mixed {
                self.dry.blend(isa, ticks, dry, block);
            }
        }
    }

    #[inline(always)]
    fn shape<I: Isa<Width = W>, const PLAIN: bool>(
        &mut self,
        isa: I,
        (kind, split): (ShaperType, Option<Lanes<W>>),
        channel: usize,
        ticks: &Ticks,
        block: &mut Block<W>,
    ) {
        let (drive, bias, rest, steps) =
            (self.drive.line(isa), self.bias.line(isa), self.rest.line(isa), self.steps.line(isa));
        let (channel, split) =
            (&mut self.channels[channel], split.as_ref().map(inlined!(|share: &Lanes<W>| isa.load(share))));
        let (mut last, mut low, mut blocker) =
            (isa.load(&channel.last), isa.load(&channel.low), channel.blocker);
        for tick in each(ticks) {
            let (time, input) = (time_of(isa, tick), isa.load(&block[tick]));
            let mut band = input;
            if let Some(share) = split {
                let step = (input - low) * share;
                band = low + step;
                low = band + step;
            }
            let driven = if PLAIN {
                band * drive.unless::<PLAIN>(time)
            } else {
                band * drive.at(time) + bias.at(time)
            };
            let shaped = if PLAIN && !I::CUBIC {
                rough_tanh(driven)
            } else {
                rounded(kind, driven, steps.at(time), (driven - last).magnitude() * self.rounding)
            };
            last = driven;
            (blocker.tick(isa, if PLAIN { shaped } else { shaped - rest.at(time) }) + (input - band))
                .store(&mut block[tick]);
        }
        last.store(&mut channel.last);
        low.store(&mut channel.low);
        channel.blocker = blocker;
    }

    /// Gives the right channel the left's past, when a mono patch turns stereo.
    pub fn widen(&mut self) {
        self.channels[1] = self.channels[0];
    }
}
