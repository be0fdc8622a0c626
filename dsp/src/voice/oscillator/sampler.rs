//! Plays a recording at any pitch, with a crossfaded loop.

use super::Strike;
use crate::assets::{KERNEL_PHASES, KERNEL_TAPS, Sample, SampleLevel};
use crate::grid::{Row, STEP, windows};
use crate::lanes::math::{CYCLE, ease, hertz_of};
use crate::lanes::{Bits, Float, Isa, Width, inlined};
use crate::param::{Looping, OscKey, Play};

/// The shortest loop, in frames.
const SHORTEST: u32 = 4;

/// Places are in frames of the original, with 32 fractional bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Sampler {
    place: u64,
    level: Option<u8>,
    /// Whether it is a one-shot that has yet to end.
    pub holds: bool,
}

/// A loop, in places.
struct Repeat {
    start: u64,
    end: u64,
    crossfade: u64,
}

fn place_of(frames: f32) -> u64 {
    (frames * CYCLE) as u64
}

impl Repeat {
    fn of<W: Width>(strike: &Strike<'_, W>, sample: &Sample<'_>) -> Option<Self> {
        let (first, last) = match (strike.values.choice(OscKey::Play), strike.values.choice(OscKey::Loop)) {
            (Play::OneShot, _) | (_, Looping::Off) => None,
            (_, Looping::Auto) => sample.repeat,
            (_, Looping::On) => sample.repeat.or(Some((0, sample.frames))),
        }?;
        let frame = |key| first + ((strike.knob(key) * (last - first) as f32) as u32).min(last - first);
        let (a, b) = (frame(OscKey::LoopStart), frame(OscKey::LoopEnd));
        let (start, end) = (a.min(b), a.max(b).max(a.min(b) + SHORTEST));
        let wanted = ((strike.knob(OscKey::Crossfade) * sample.rate) as u32).min((end - start) / 2);
        // The fade is from what leads up to the start. Where too little does, a file's own loop keeps
        // its length, which may be its pitch, and any other gives up some.
        let (start, crossfade) =
            if sample.repeat.is_some() { (start, wanted.min(start)) } else { (start.max(wanted), wanted) };
        let [start, end, crossfade] = [start, end, crossfade].map(|frames| u64::from(frames) << 32);
        Some(Self { start, end, crossfade })
    }
}

/// Where each tick of a step reads, and how loudly.
struct Path {
    places: [u64; STEP],
    weights: Row,
}

impl Sampler {
    pub fn start<W: Width>(strike: &Strike<'_, W>, sample: &Sample<'_>) -> Self {
        Self { place: place_of(strike.knob(OscKey::Start) * sample.frames as f32), level: None, holds: true }
            .holding(strike, sample)
    }

    /// The frame that plays.
    #[cfg(feature = "std")]
    pub fn frame(&self) -> f32 {
        (self.place >> 32) as f32
    }

    fn holding<W: Width>(self, strike: &Strike<'_, W>, sample: &Sample<'_>) -> Self {
        let one_shot = strike.values.choice::<Play>(OscKey::Play) == Play::OneShot;
        Self { holds: one_shot && self.place >> 32 < sample.frames.into(), ..self }
    }

    /// Writes the middle and, for a stereo sample, the side.
    #[inline(always)]
    pub fn play<I: Isa>(
        &mut self,
        isa: I,
        strike: &Strike<'_, I::Width>,
        sample: &Sample<'_>,
        rows: [&mut Row; 2],
    ) {
        let frames_a_tick = (strike.frequency / hertz_of(sample.root) * sample.rate).min(1e6);
        let paths = self.walk(strike, sample, place_of(frames_a_tick));
        *self = self.holding(strike, sample);
        let room = strike.timing.ceiling * strike.timing.tick / frames_a_tick;
        let level =
            sample.levels.iter().position(|level| level.bandwidth <= room).unwrap_or(sample.levels.len())
                as u8;
        let before = self.level.replace(level).unwrap_or(level);

        let mut channels = [Row::default(); 2];
        // A change of level fades across the step.
        let layers = [(level, if before == level { 1.0 } else { 0.0 }, 1.0), (before, 1.0, 0.0)];
        for &(level, from, to) in &layers[..1 + usize::from(before != level)] {
            let Some(level) = sample.levels.get(usize::from(level)) else { continue };
            for path in paths.iter().filter(|path| path.weights.0.iter().any(|&weight| weight != 0.0)) {
                for (channel, row) in channels.iter_mut().enumerate().take(1 + usize::from(sample.stereo)) {
                    for at in windows::<I>(&(strike.tick..STEP)) {
                        let weight = isa.load(&path.weights.0[at..])
                            * (isa.count_from(at) * ((to - from) / STEP as f32) + from);
                        let sum = isa.load(&row.0[at..])
                            + resample(isa, sample, level, channel, &path.places[at..]) * weight;
                        sum.store(&mut row.0[at..]);
                    }
                }
            }
        }
        let [mid, side] = rows;
        for tick in 0..STEP {
            let (left, right) = (channels[0].0[tick], channels[usize::from(sample.stereo)].0[tick]);
            (mid.0[tick], side.0[tick]) = (0.5 * (left + right), 0.5 * (right - left));
        }
    }

    /// The places of this step, and those a loop earlier that its end fades into.
    fn walk<W: Width>(&mut self, strike: &Strike<'_, W>, sample: &Sample<'_>, pace: u64) -> [Path; 2] {
        let [mut main, mut earlier] = [(); 2].map(|()| Path { places: [0; STEP], weights: Row::default() });
        let (repeat, end) = (Repeat::of(strike, sample), u64::from(sample.frames) << 32);
        for tick in strike.tick..STEP {
            let mut faded = 0.0;
            if let Some(Repeat { start, end, crossfade }) = repeat {
                if self.place >= end {
                    self.place = start + (self.place - end) % (end - start);
                }
                if end - self.place < crossfade {
                    faded = ease(1.0 - (end - self.place) as f32 / crossfade as f32);
                    (earlier.places[tick], earlier.weights.0[tick]) = (self.place - (end - start), faded);
                }
            }
            if self.place < end || repeat.is_some() {
                (main.places[tick], main.weights.0[tick]) = (self.place.min(end), 1.0 - faded);
                self.place += pace;
            }
        }
        [main, earlier]
    }
}

/// One channel at a vector of places. The kernel's taps fill the lanes, and a transpose sums them.
#[inline(always)]
fn resample<I: Isa>(
    isa: I,
    sample: &Sample<'_>,
    level: &SampleLevel,
    channel: usize,
    places: &[u64],
) -> I::F {
    let data = &sample.data[level.offset + channel * level.stride..][..level.stride];
    let mut products = [isa.splat(0.0); 8];
    for (product, &place) in products.iter_mut().zip(places).take(I::Width::LANES) {
        let place = ((u128::from(place) * u128::from(level.scale)) >> 32) as u64;
        let taps = &data[((place >> 32) as usize).min(level.stride - KERNEL_TAPS)..][..KERNEL_TAPS];
        let phase = (place as u32 >> (32 - KERNEL_PHASES.ilog2())) as usize;
        let between = isa.splat(((place as u32) << KERNEL_PHASES.ilog2()).to_fraction());
        for tap in (0..KERNEL_TAPS).step_by(I::Width::LANES) {
            let kernel = isa
                .load(&sample.kernel[phase][tap..])
                .toward(isa.load(&sample.kernel[phase + 1][tap..]), between);
            *product += isa.load(&taps[tap..]) * kernel;
        }
    }
    let mut sum = isa.splat(0.0);
    isa.transpose(inlined!(|tick: usize| products[tick]), inlined!(|_: usize, part: I::F| sum += part));
    sum
}
