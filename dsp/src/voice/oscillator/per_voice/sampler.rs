//! The sample source: plays a recording at any pitch, with a crossfaded loop. It reads a mipmap through a
//! polyphase windowed-sinc interpolator.

use super::{Status, VoiceContext, VoiceSource};
use crate::assets::{KERNEL_PHASES, KERNEL_TAPS, Sample, SampleMipLevel};
use crate::param::{Looping, OscKey, Play};
use crate::primitives::{CONTROL_BLOCK, Row, vector_starts};
use crate::simd::math::{CYCLE, pitch_to_hertz, smoothstep};
use crate::simd::{Bits, Float, Isa, Width, inlined};

/// The shortest loop, in frames.
const MIN_LOOP_FRAMES: u32 = 4;

/// One voice's playback state. Positions are in frames of the original recording, in fixed point with 32
/// fractional bits.
#[derive(Clone, Copy, Default)]
pub(super) struct Sampler {
    position: u64,
    /// The mip level of the previous block.
    level: Option<u8>,
    /// Whether it is a one-shot that has not reached its end.
    pub delays_release: bool,
}

/// The loop's start, end and crossfade length, in fixed-point frames.
struct LoopRegion {
    start: u64,
    end: u64,
    crossfade: u64,
}

fn to_fixed_point(frames: f32) -> u64 {
    (frames * CYCLE) as u64
}

impl LoopRegion {
    /// The loop that the parameters ask for, or `None` if the sample does not loop.
    fn of<W: Width>(context: &VoiceContext<'_, W>, sample: &Sample<'_>) -> Option<Self> {
        let (first, last) = match (context.values.choice(OscKey::Play), context.values.choice(OscKey::Loop)) {
            (Play::OneShot, _) | (_, Looping::Off) => None,
            (_, Looping::Auto) => sample.repeat,
            (_, Looping::On) => sample.repeat.or(Some((0, sample.frames))),
        }?;
        let frame = |key| first + ((context.knob(key) * (last - first) as f32) as u32).min(last - first);
        let a = frame(OscKey::LoopStart);
        let b = frame(OscKey::LoopEnd);
        let start = a.min(b);
        let end = a.max(b).max(a.min(b) + MIN_LOOP_FRAMES);
        let wanted = ((context.knob(OscKey::Crossfade) * sample.rate) as u32).min((end - start) / 2);
        // The loop's end fades into the audio just before its start, and there may not be enough of that. A
        // file's own loop then gets a shorter fade, because its length may set its pitch. Any other loop
        // starts later instead.
        let (start, crossfade) =
            if sample.repeat.is_some() { (start, wanted.min(start)) } else { (start.max(wanted), wanted) };
        let [start, end, crossfade] = [start, end, crossfade].map(|frames| u64::from(frames) << 32);
        Some(Self { start, end, crossfade })
    }
}

/// The read position and the gain for each sample of a control block.
struct PlayHead {
    positions: [u64; CONTROL_BLOCK],
    weights: Row,
}

impl VoiceSource for Sampler {
    fn start<W: Width>(context: &VoiceContext<'_, W>, _: &mut [f32]) -> Option<Self> {
        let sample = context.sample?;
        let position = to_fixed_point(context.knob(OscKey::Start) * sample.frames as f32);
        let mut sampler = Self { position, level: None, delays_release: true };
        sampler.update_release(context, sample);
        Some(sampler)
    }

    #[inline(always)]
    fn play<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        _: &mut [f32],
        rows: [&mut Row; 2],
    ) -> Status {
        let Some(sample) = context.sample else { return Status::Lost };
        self.render(isa, context, sample, rows);
        Status::Playing
    }

    fn delays_release(&self) -> bool {
        self.delays_release
    }

    /// The frame that is playing.
    #[cfg(feature = "std")]
    fn position(&self) -> Option<f32> {
        Some((self.position >> 32) as f32)
    }
}

impl Sampler {
    /// Recomputes whether the voice's release must wait for the sample to end.
    fn update_release<W: Width>(&mut self, context: &VoiceContext<'_, W>, sample: &Sample<'_>) {
        let one_shot = context.values.choice::<Play>(OscKey::Play) == Play::OneShot;
        self.delays_release = one_shot && self.position >> 32 < sample.frames.into();
    }

    /// Renders to the end of the control block, as mid and side.
    #[inline(always)]
    fn render<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        sample: &Sample<'_>,
        rows: [&mut Row; 2],
    ) {
        let speed = (context.frequency / pitch_to_hertz(sample.root_note) * sample.rate).min(1e6);
        let heads = self.advance(context, sample, to_fixed_point(speed));
        self.update_release(context, sample);
        let max_bandwidth = context.timing.max_partial_hertz * context.timing.voice_period / speed;
        let level = sample
            .levels
            .iter()
            .position(|level| level.bandwidth <= max_bandwidth)
            .unwrap_or(sample.levels.len()) as u8;
        let before = self.level.replace(level).unwrap_or(level);

        let mut channels = [Row::default(); 2];
        // When the mip level changes, the old one crossfades into the new one across this block. Each layer
        // is a level with its start and end weights.
        let layers = [(level, if before == level { 1.0 } else { 0.0 }, 1.0), (before, 1.0, 0.0)];
        for &(level, from, to) in &layers[..1 + usize::from(before != level)] {
            let Some(level) = sample.levels.get(usize::from(level)) else { continue };
            for head in heads.iter().filter(|head| head.weights.0.iter().any(|&weight| weight != 0.0)) {
                for (channel, row) in channels.iter_mut().enumerate().take(1 + usize::from(sample.stereo)) {
                    for at in vector_starts::<I>(&(context.offset..CONTROL_BLOCK)) {
                        let weight = isa.load(&head.weights.0[at..])
                            * (isa.count_from(at) * ((to - from) / CONTROL_BLOCK as f32) + from);
                        let sum = isa.load(&row.0[at..])
                            + resample(isa, sample, level, channel, &head.positions[at..]) * weight;
                        sum.store(&mut row.0[at..]);
                    }
                }
            }
        }
        let [mid, side] = rows;
        for n in 0..CONTROL_BLOCK {
            let left = channels[0].0[n];
            let right = channels[usize::from(sample.stereo)].0[n];
            mid.0[n] = 0.5 * (left + right);
            side.0[n] = 0.5 * (right - left);
        }
    }

    /// Advances to the end of the block. Returns the main play head, and a second one, a loop's length
    /// earlier, that the loop's end crossfades into.
    fn advance<W: Width>(
        &mut self,
        context: &VoiceContext<'_, W>,
        sample: &Sample<'_>,
        increment: u64,
    ) -> [PlayHead; 2] {
        let [mut main, mut earlier] =
            [(); 2].map(|()| PlayHead { positions: [0; CONTROL_BLOCK], weights: Row::default() });
        let repeat = LoopRegion::of(context, sample);
        let end = u64::from(sample.frames) << 32;
        for n in context.offset..CONTROL_BLOCK {
            let mut fade = 0.0;
            if let Some(LoopRegion { start, end, crossfade }) = repeat {
                if self.position >= end {
                    self.position = start + (self.position - end) % (end - start);
                }
                if end - self.position < crossfade {
                    fade = smoothstep(1.0 - (end - self.position) as f32 / crossfade as f32);
                    earlier.positions[n] = self.position - (end - start);
                    earlier.weights.0[n] = fade;
                }
            }
            if self.position < end || repeat.is_some() {
                main.positions[n] = self.position.min(end);
                main.weights.0[n] = 1.0 - fade;
                self.position += increment;
            }
        }
        [main, earlier]
    }
}

/// Interpolates one channel at a vector of positions. Each position's dot product is vectorised over the
/// kernel's taps, and a transpose then sums all the products at once.
#[inline(always)]
fn resample<I: Isa>(
    isa: I,
    sample: &Sample<'_>,
    level: &SampleMipLevel,
    channel: usize,
    positions: &[u64],
) -> I::F {
    let data = &sample.data[level.offset + channel * level.stride..][..level.stride];
    let mut products = [isa.splat(0.0); 8];
    for (product, &position) in products.iter_mut().zip(positions).take(I::Width::LANES) {
        let position = ((u128::from(position) * u128::from(level.scale)) >> 32) as u64;
        let taps = &data[((position >> 32) as usize).min(level.stride - KERNEL_TAPS)..][..KERNEL_TAPS];
        let phase = (position as u32 >> (32 - KERNEL_PHASES.ilog2())) as usize;
        let between = isa.splat(((position as u32) << KERNEL_PHASES.ilog2()).to_fraction());
        for tap in (0..KERNEL_TAPS).step_by(I::Width::LANES) {
            let kernel = isa
                .load(&sample.kernel[phase][tap..])
                .lerp(isa.load(&sample.kernel[phase + 1][tap..]), between);
            *product += isa.load(&taps[tap..]) * kernel;
        }
    }
    let mut sum = isa.splat(0.0);
    isa.transpose(inlined!(|n: usize| products[n]), inlined!(|_: usize, part: I::F| sum += part));
    sum
}
