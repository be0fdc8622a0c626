//! The wave sequence source: plays a list of steps, each a wavetable or noise, and crossfades from each to
//! the next.

use super::{Status, VoiceContext, VoiceSource};
use crate::assets::{Length, MAX_STEPS, Step, Table};
use crate::param::{Looping, OscKey};
use crate::primitives::{CONTROL_BLOCK, Row, random};
use crate::simd::math::{cycles_to_phase, exp2, smoothstep};
use crate::simd::{Bits, Float, Isa, Width};
use crate::voice::oscillator::reader::{TableReader, fade_out_amount, find_mip_level};

const MIN_STEP_SECONDS: f32 = 0.001;
const MIN_FADE_SECONDS: f32 = 0.000_5;

/// One voice's position in a wave sequence.
#[derive(Clone, Copy, Default)]
pub(super) struct Sequencer {
    /// The current step.
    index: u8,
    /// The time since the step began, in whole samples at the host's rate.
    elapsed: u32,
    /// The rest of that time. It is kept apart so that rounding cannot make the sequence drift.
    fraction: f32,
    /// The phases of this step's wave and the next one's. They are equal when a crossfade begins.
    phases: [u32; 2],
    /// The random counter for noise steps.
    counter: u32,
    /// The step's index plus the fraction of it that has been played, for the editor.
    pub position: f32,
}

impl VoiceSource for Sequencer {
    fn start<W: Width>(context: &VoiceContext<'_, W>, _: &mut [f32]) -> Option<Self> {
        let phase =
            context.knob(OscKey::Phase) + context.knob(OscKey::RandomPhase) * context.seed.to_fraction();
        Some(Self { phases: [cycles_to_phase(phase); 2], counter: context.seed, ..Self::default() })
    }

    #[inline(always)]
    fn play<I: Isa>(
        &mut self,
        isa: I,
        context: &VoiceContext<'_, I::Width>,
        _: &mut [f32],
        [mid, _]: [&mut Row; 2],
    ) -> Status {
        self.render(isa, context, mid);
        Status::Playing
    }

    #[cfg(feature = "std")]
    fn position(&self) -> Option<f32> {
        Some(self.position)
    }
}

impl Sequencer {
    /// Renders to the end of the control block, in one piece for each step that falls within it.
    #[inline(always)]
    fn render<I: Isa>(&mut self, isa: I, context: &VoiceContext<'_, I::Width>, row: &mut Row) {
        let repeats = context.values.choice::<Looping>(OscKey::Loop) != Looping::Off;
        let find = |index: u8| {
            if usize::from(index) < MAX_STEPS { context.assets.step(context.osc, index.into()) } else { None }
        };
        // The step at an index, or the first step if the sequence has ended and repeats.
        let find_or_wrap = |index: u8| match find(index) {
            Some(step) => Some((index, step)),
            None if repeats => Some((0, find(0)?)),
            None => None,
        };
        let rate = context.timing.sample_rate;
        let factor = context.timing.oversampling as f32;
        *row = Row::default();
        let mut n = context.offset;
        while n < CONTROL_BLOCK {
            let Some((index, step)) = find_or_wrap(self.index) else { return };
            let next = find_or_wrap(index + 1);
            let seconds = match step.length {
                Length::Seconds(seconds) => seconds,
                Length::Synced(division, feel) => division.beats(feel) * 60.0 / context.tempo,
            };
            // `length` is in the host's samples. `remaining` and `fade` are in samples at the voice rate.
            let length = Float::clamp(seconds, MIN_STEP_SECONDS, 3_600.0) * rate;
            let remaining = ((length - self.elapsed as f32) - self.fraction) * factor;
            let fade = (step.crossfade * length).max(MIN_FADE_SECONDS * rate).min(length) * factor;
            let samples = (libm::ceilf(remaining) as usize).clamp(1, CONTROL_BLOCK - n);
            self.position = f32::from(index) + (self.elapsed as f32 / length).min(0.999);
            let fading = remaining - fade < samples as f32;

            let incoming = if fading { next.map(|(_, step)| step) } else { None };
            let mut waves = [StepWave::of(isa, context, Some(step)), StepWave::of(isa, context, incoming)];
            for offset in (0..samples).step_by(I::Width::LANES) {
                let time = isa.count_from(offset);
                let weight = smoothstep((time + (fade - remaining)) * (1.0 / fade));
                let mut sum = isa.splat(0.0);
                for ((wave, phase), weight) in
                    waves.iter_mut().zip(self.phases).zip([weight.one_minus(), weight])
                {
                    if wave.level != 0.0 {
                        sum += wave.at(isa, phase, self.counter, time.truncate_to_int()) * weight;
                    }
                }
                sum.store(&mut row.0[n + offset..]);
            }
            n += samples;
            row.0[n..].fill(0.0);

            let phase = |wave: usize| {
                self.phases[wave].wrapping_add(waves[wave].increment.wrapping_mul(samples as u32))
            };
            self.phases = [phase(0), phase(usize::from(fading))];
            self.counter = self.counter.wrapping_add(samples as u32);
            // If the step has ended, the time by which it overran is carried into the next.
            let over = samples as f32 - remaining;
            let passed = if over < 0.0 {
                self.fraction + samples as f32 / factor
            } else {
                self.index = next.map_or(index + 1, |next| next.0);
                self.elapsed = 0;
                self.phases[0] = self.phases[1];
                over.min(1.0) / factor
            };
            self.elapsed += passed as u32;
            self.fraction = passed - (passed as u32) as f32;
        }
    }
}

/// The sound of one step.
struct StepWave<'a, I: Isa> {
    /// The reader, the wavetable position in frames, and the number of frames. It is `None` for noise.
    table: Option<(TableReader<'a, I>, f32, usize)>,
    /// The phase increment per sample.
    increment: u32,
    level: f32,
}

impl<'a, I: Isa> StepWave<'a, I> {
    /// Prepares a step for playing. `None` gives silence.
    #[inline(always)]
    fn of(isa: I, context: &VoiceContext<'_, I::Width>, step: Option<Step<Table<'a>>>) -> Self {
        let Some(step) = step else { return Self { table: None, increment: 0, level: 0.0 } };
        let frequency = Float::clamp(context.frequency * exp2(step.pitch / 12.0), 1e-12, 0.99);
        let increment = cycles_to_phase(frequency);
        let level = Float::clamp(step.level, 0.0, 1.0);
        let Some(table) = step.table else {
            return Self {
                table: None,
                increment,
                level: level * 0.7 * Float::sqrt(context.timing.voice_rate / 48_000.0),
            };
        };
        let harmonic_limit = context.timing.max_partial_hertz * context.timing.voice_period / frequency;
        let mip_level = table.levels()[find_mip_level(table.levels(), harmonic_limit, 0)];
        let frame = Float::clamp(step.position, 0.0, 1.0) * (table.frames() - 1) as f32;
        let audible = if harmonic_limit < 2.0 { 1.0 - fade_out_amount(1.0, harmonic_limit) } else { 1.0 };
        Self {
            table: Some((TableReader::new(isa, &table, mip_level), frame, table.frames())),
            increment,
            level: level * audible,
        }
    }

    /// The wave at a vector of sample offsets from `phase`, or from `counter` for noise.
    #[inline(always)]
    fn at(&self, isa: I, phase: u32, counter: u32, samples: I::U) -> I::F {
        let phase = samples.wrapping_mul(isa.splat_bits(self.increment)).wrapping_add(isa.splat_bits(phase));
        let wave = match self.table {
            Some((reader, frame, frames)) => reader.read(phase, isa.splat(frame), frames),
            None => random::bipolar(random::hash(samples.wrapping_add(isa.splat_bits(counter)))),
        };
        wave * self.level
    }
}
