//! Noise. Its colours are sums of one-pole low-passes, set in hertz so that they are the same at
//! every rate, and each has about the same power at 48 kHz.

use core::f32::consts::SQRT_2;

use crate::grid::{Block, Ticks, each};
use crate::knobs::Values;
use crate::lanes::math::tan_pi;
use crate::lanes::{Bits, Float, Isa, Lanes, Width, lanes_in};
use crate::param::{NoiseColor, OscKey};
use crate::random;
use crate::voice::Control;
use crate::voice::filter::svf;

const REFERENCE_RATE: f32 = 48_000.0;
/// Poles two octaves apart, each half as loud, fall 3 dB an octave. The white noise that is added
/// stands for all the poles above these.
const PINK: [(f32, f32); POLES] =
    [(12.0, 1.0), (48.0, 0.5), (192.0, 0.25), (768.0, 0.125), (3_072.0, 0.0625), (12_288.0, 0.031_25)];
const PINK_WHITE: f32 = 0.031_25;
const POLES: usize = 6;
/// Above this rate the noise is kept to the audible band, or a shaper would hear mostly the rest.
const BAND_LIMIT_RATE: f32 = 60_000.0;

#[derive(Clone, Copy, Default)]
pub(super) struct Noise<W: Width> {
    color: NoiseColor,
    counter: Lanes<W, u32>,
    /// For held and interpolated noise: the way to the next value, and how much of it a tick covers.
    place: Lanes<W>,
    pace: Lanes<W>,
    poles: [Lanes<W>; POLES],
    last: Lanes<W>,
    band: [[Lanes<W>; 2]; 2],
    /// The rate that the coefficients are for.
    tick_rate: f32,
    shares: [f32; POLES],
    band_limit: Option<[f32; 3]>,
    gain: f32,
}

impl<W: Width> Noise<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: &Values<'_, OscKey, W>,
        control: &Control<'_, W>,
    ) {
        let (pass, color) = (&control.pass, values.choice(OscKey::Color));
        if (color, control.timing.tick_rate) != (self.color, self.tick_rate) {
            self.tune(color, control.timing.tick_rate);
        }
        (values.all(isa, OscKey::NoiseRate) * control.timing.tick)
            .lesser(isa.splat(1.0))
            .store(&mut self.pace);
        for state in
            self.poles.iter_mut().chain(self.band.as_flattened_mut()).chain([&mut self.last, &mut self.place])
        {
            pass.renew(isa, state);
        }
        lanes_in::<W>(pass.started).for_each(|lane| self.counter[lane] = control.seeds[lane]);
    }

    fn tune(&mut self, color: NoiseColor, tick_rate: f32) {
        let g = |hertz: f32| tan_pi((hertz / tick_rate).min(0.49));
        let ratio = tick_rate / REFERENCE_RATE;
        (self.color, self.tick_rate) = (color, tick_rate);
        self.shares = PINK.map(|(hertz, _)| g(hertz) / (1.0 + g(hertz)));
        self.band_limit = (tick_rate > BAND_LIMIT_RATE).then(|| svf::coefficients(g(24_000.0), SQRT_2));
        // The same density at any rate, and for a difference the same slope.
        self.gain = ratio.root()
            * match color {
                NoiseColor::Pink => 5.35,
                NoiseColor::Red => 26.0,
                NoiseColor::Blue => 9.4 * ratio,
                NoiseColor::Violet => 0.5 * ratio,
                _ => 0.7,
            };
    }

    #[inline(always)]
    pub fn play<I: Isa<Width = W>>(&mut self, isa: I, ticks: &Ticks, output: &mut Block<W>) {
        let (mut counter, one) = (isa.load_bits(&self.counter), isa.splat_bits(1));
        for tick in each(ticks) {
            let white = random::bipolar(random::hash(counter));
            let sample = if matches!(self.color, NoiseColor::Held | NoiseColor::Interpolated) {
                let place = isa.load(&self.place);
                let next = place + isa.load(&self.pace);
                let wraps = next.to_signed();
                (next - wraps.signed_to_float()).store(&mut self.place);
                let ahead = random::bipolar(random::hash(counter.plus(one)));
                counter = counter.plus(wraps);
                if self.color == NoiseColor::Held { white } else { white.toward(ahead, place) }
            } else {
                counter = counter.plus(one);
                self.colored(isa, white)
            };
            sample.store(&mut output[tick]);
        }
        counter.store(&mut self.counter);
    }

    #[inline(always)]
    fn colored<I: Isa<Width = W>>(&mut self, isa: I, white: I::F) -> I::F {
        let (poles, mut sum) = match self.color {
            NoiseColor::Pink | NoiseColor::Blue => (POLES, white * PINK_WHITE),
            NoiseColor::Red => (1, isa.splat(0.0)),
            _ => (0, white),
        };
        for ((state, share), (_, weight)) in self.poles.iter_mut().zip(self.shares).zip(PINK).take(poles) {
            let step = (white - isa.load(state)) * share;
            let low = isa.load(state) + step;
            (low + step).store(state);
            sum += low * weight;
        }
        if matches!(self.color, NoiseColor::Blue | NoiseColor::Violet) {
            let last = isa.load(&self.last);
            sum.store(&mut self.last);
            sum = sum - last;
        }
        if let Some([a1, a2, a3]) = self.band_limit {
            for stored in &mut self.band {
                let mut state = [isa.load(&stored[0]), isa.load(&stored[1])];
                sum = svf::tick(&mut state, [isa.splat(a1), isa.splat(a2), isa.splat(a3)], sum)[1];
                state[0].store(&mut stored[0]);
                state[1].store(&mut stored[1]);
            }
        }
        sum * self.gain
    }
}
