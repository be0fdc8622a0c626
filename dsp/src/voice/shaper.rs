//! Waveshapers.

use super::dc::DcBlocker;
use crate::grid::{Block, Pass, Ramp, Ticks, Timing, each, time_of};
use crate::knobs::Values;
use crate::lanes::math::{exp2, gain_of, sine, tanh, zigzag};
use crate::lanes::{Float, Isa, Width};
use crate::param::{ShaperKey, ShaperType};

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

/// One shaper of a group of voices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Shaper<W: Width> {
    kind: ShaperType,
    drive: Ramp<W>,
    bias: Ramp<W>,
    /// What the curve makes of the bias alone, so that silence stays silent.
    rest: Ramp<W>,
    steps: Ramp<W>,
    mix: Ramp<W>,
    blockers: [DcBlocker<W>; 2],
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
        let (bias, steps) = (values.all(isa, ShaperKey::Bias), exp2(values.all(isa, ShaperKey::Bits) - 1.0));
        self.drive.aim(isa, pass, gain_of(values.all(isa, ShaperKey::Drive)));
        self.bias.aim(isa, pass, bias);
        self.rest.aim(isa, pass, transfer(self.kind, bias, steps));
        self.steps.aim(isa, pass, steps);
        self.mix.aim(isa, pass, values.all(isa, ShaperKey::Mix));
        for blocker in &mut self.blockers {
            blocker.control(isa, pass, timing);
        }
    }

    /// Shapes one or two channels in place.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        ticks: &Ticks,
        channels: &mut [Block<W>],
        wet: &mut Block<W>,
    ) {
        if self.kind == ShaperType::Off {
            return;
        }
        let (drive, bias, rest) = (self.drive.line(isa), self.bias.line(isa), self.rest.line(isa));
        let (steps, mix) = (self.steps.line(isa), self.mix.line(isa));
        for (channel, blocker) in channels.iter_mut().zip(&mut self.blockers) {
            for tick in each(ticks) {
                let time = time_of(isa, tick);
                let driven = isa.load(&channel[tick]) * drive.at(time) + bias.at(time);
                (transfer(self.kind, driven, steps.at(time)) - rest.at(time)).store(&mut wet[tick]);
            }
            blocker.process(isa, ticks, wet);
            for tick in each(ticks) {
                isa.load(&channel[tick])
                    .toward(isa.load(&wet[tick]), mix.at(time_of(isa, tick)))
                    .store(&mut channel[tick]);
            }
        }
    }

    /// Gives the right channel the left's past, when a mono patch turns stereo.
    pub fn widen(&mut self) {
        self.blockers[1] = self.blockers[0];
    }
}
