//! A feedback delay, with plain, ping-pong and multi-tap modes.

mod head;

use head::ReadHead;

use super::effect::{Controls, Effect};
use super::parts::{BandFilter, DryWet};
use crate::param::{DelayKey, DelayType, Division, Key};
use crate::primitives::{
    Arena, BandShape, CONTROL_BLOCK, DelayLine, ModulatedTap, Ramp, SILENCE, SilenceDetector, Span,
    StereoBlock, feedback_tail, flush_denormal,
};
use crate::simd::{Float, Isa, inlined};

/// If the memory left holds less than this, the delay is left out.
const MIN_LINE_SECONDS: f32 = 0.01;
/// The feedback loop clips here, 30 dB above full scale, so that full feedback cannot build up without limit.
const CEILING: f32 = 32.0;

/// The delay: one line for each channel, read at the same delay time.
pub struct Delay {
    lines: [DelayLine; 2],
    /// The longest delay that the lines hold, in samples.
    max_delay: f32,
    kind: DelayType,
    taps: usize,
    head: ReadHead,
    feedback: Ramp,
    /// The low cut and the high cut, which are inside the feedback loop.
    cuts: [BandFilter; 2],
    mix: DryWet,
    silence: SilenceDetector,
}

impl Delay {
    /// The delay time that the parameters ask for, in samples.
    fn time(&self, controls: &Controls) -> f32 {
        if !controls.is_on(DelayKey::Sync) {
            return controls.get(DelayKey::Time) * controls.sample_rate;
        }
        let beats = controls.choice::<Division>(DelayKey::Division).beats(controls.choice(DelayKey::Feel));
        let mut samples = beats * 60.0 * controls.sample_rate / controls.tempo.max(1.0);
        // A synced time that does not fit is halved, which keeps it on the beat. Clamping it would not.
        while samples > self.max_delay + 0.5 && samples.is_finite() {
            samples *= 0.5;
        }
        samples
    }

    /// Reads the echoes, and writes the input plus feedback to the lines. `span` must be shorter than the
    /// delay.
    #[inline(always)]
    fn run_feedback_loop<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        audio: &StereoBlock,
        echoes: &mut StereoBlock,
        span: Span,
    ) {
        for (line, echo) in self.lines.iter().zip(echoes.iter_mut()) {
            self.head.read(isa, line, memory, 1, 1, echo, span);
        }
        let mut line_input = SILENCE;
        for at in span.vectors::<I>() {
            let feedback = self.feedback.vector(isa, at);
            let left = isa.load(&audio[0][at..]);
            let right = isa.load(&audio[1][at..]);
            let back = [isa.load(&echoes[0][at..]) * feedback, isa.load(&echoes[1][at..]) * feedback];
            let sums = match self.kind {
                DelayType::PingPong => [(left + right) * 0.5 + back[1], back[0]],
                DelayType::Plain | DelayType::MultiTap => [left + back[0], right + back[1]],
            };
            for (channel, sum) in line_input.iter_mut().zip(sums) {
                flush_denormal(sum.clamp(-CEILING, CEILING)).store(&mut channel[at..]);
            }
        }
        for cut in &mut self.cuts {
            cut.process(&mut line_input, span);
        }
        for (line, channel) in self.lines.iter().zip(&line_input) {
            line.write(memory, channel, span);
        }
        self.silence.observe(isa, &line_input, span);
    }

    /// Adds the earlier taps of a multi-tap delay, to alternate channels. The last tap is the echo that feeds
    /// back.
    #[inline(always)]
    fn add_taps<I: Isa>(&self, isa: I, memory: &mut [f32], echoes: &mut StereoBlock, span: Span) {
        for tap in 1..self.taps {
            let channel = &mut echoes[1 - tap % 2];
            for line in &self.lines {
                let mut block = [0.0; CONTROL_BLOCK];
                self.head.read(isa, line, memory, tap, self.taps, &mut block, span);
                for at in span.vectors::<I>() {
                    (isa.load(&channel[at..]) + isa.load(&block[at..]) * 0.5).store(&mut channel[at..]);
                }
            }
        }
    }
}

impl Effect for Delay {
    fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self> {
        let wanted = (DelayKey::Time.of(0).bounds().max * sample_rate) as usize;
        let longest = wanted.min(arena.max_delay_for(2));
        if (longest as f32) < MIN_LINE_SECONDS * sample_rate {
            return None;
        }
        Some(Self {
            lines: [(); 2].map(|()| arena.delay_line(longest)),
            max_delay: longest as f32,
            kind: DelayType::Plain,
            taps: 1,
            head: ReadHead::default(),
            feedback: Ramp::default(),
            cuts: Default::default(),
            mix: DryWet::default(),
            silence: SilenceDetector::default(),
        })
    }

    fn takes_remaining_memory() -> bool {
        true
    }
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        let tapped = controls.choice::<DelayType>(DelayKey::Type) == DelayType::MultiTap;
        [controls.get(DelayKey::Type), if tapped { controls.get(DelayKey::Taps) } else { 1.0 }]
    }

    fn begin_block(&mut self, controls: &Controls) {
        if controls.jump {
            self.kind = controls.choice(DelayKey::Type);
            self.taps = if self.kind == DelayType::MultiTap { controls.count(DelayKey::Taps) } else { 1 };
        }
        let time = self.time(controls).max(ModulatedTap::MIN_DELAY).min(self.max_delay);
        self.head.begin_block(controls, time, controls.choice(DelayKey::Change));
        self.feedback.set(controls.get(DelayKey::Feedback), controls.jump);
        self.cuts[0].set_cut(controls, BandShape::LowCut, DelayKey::LowCut);
        self.cuts[1].set_cut(controls, BandShape::HighCut, DelayKey::HighCut);
        // This gain gives all the taps together the power of one plain echo.
        let level = Float::sqrt(2.0 / (self.taps + 1) as f32);
        self.mix.set(controls.get(DelayKey::Mix), level, controls.get(DelayKey::Width), controls.jump);
        self.silence.advance();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut StereoBlock, span: Span) {
        isa.enter(inlined!(|| {
            let mut echoes = SILENCE;
            for chunk in span.chunks(ModulatedTap::max_chunk(self.head.range()[0])) {
                self.run_feedback_loop(isa, memory, audio, &mut echoes, chunk);
            }
            self.add_taps(isa, memory, &mut echoes, span);
            for line in &mut self.lines {
                line.advance(span);
            }
            self.mix.apply(isa, audio, &echoes, span);
        }));
    }

    fn clear(&mut self) {
        self.lines.iter_mut().for_each(DelayLine::clear);
        self.cuts.iter_mut().for_each(BandFilter::clear);
        self.silence = SilenceDetector::default();
    }

    fn is_quiet(&self) -> bool {
        self.silence.is_silent_for(self.head.range()[1]) && self.cuts.iter().all(BandFilter::is_quiet)
    }

    fn tail(&self) -> f32 {
        feedback_tail(self.head.range()[1] as f32, self.feedback.to)
            + self.cuts.iter().map(BandFilter::tail).sum::<f32>()
    }
}
