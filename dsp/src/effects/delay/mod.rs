//! Echoes: plain, ping-pong or multi-tap.

mod head;

use head::Head;

use super::effect::{Controls, Effect};
use super::parts::{
    Arena, Filter, Hush, Mix, Ramp, Ring, SILENCE, STEP, Shape, Span, Stereo, Sweep, flushed, ring_out,
};
use crate::lanes::{Float, Isa, inlined};
use crate::param::{DelayKey, DelayType, Division, Key};

/// With room for less than this, there is no delay.
const LEAST_SECONDS: f32 = 0.01;
/// Keeps full feedback from piling up without end. It is 30 dB over full scale.
const CEILING: f32 = 32.0;

pub struct Delay {
    rings: [Ring; 2],
    /// The longest time that the rings hold, in samples.
    longest: f32,
    kind: DelayType,
    taps: usize,
    head: Head,
    feedback: Ramp,
    cuts: [Filter; 2],
    mix: Mix,
    hush: Hush,
}

impl Delay {
    /// Takes as much of the arena as its longest time needs, or all that is left.
    pub fn new(sample_rate: f32, arena: &mut Arena) -> Option<Self> {
        let wanted = (DelayKey::Time.of(0).bounds().max * sample_rate) as usize;
        let longest = wanted.min(arena.room_for(2));
        (longest as f32 >= LEAST_SECONDS * sample_rate).then(|| Self {
            rings: [(); 2].map(|()| arena.ring(longest)),
            longest: longest as f32,
            kind: DelayType::Plain,
            taps: 1,
            head: Head::default(),
            feedback: Ramp::default(),
            cuts: Default::default(),
            mix: Mix::default(),
            hush: Hush::default(),
        })
    }

    /// The time asked for, in samples.
    fn time(&self, controls: &Controls) -> f32 {
        if !controls.is_on(DelayKey::Sync) {
            return controls.get(DelayKey::Time) * controls.sample_rate;
        }
        let beats = controls.choice::<Division>(DelayKey::Division).beats(controls.choice(DelayKey::Feel));
        let mut samples = beats * 60.0 * controls.sample_rate / controls.tempo.max(1.0);
        // Half the time is still on the beat, which the longest time would not be.
        while samples > self.longest + 0.5 && samples.is_finite() {
            samples *= 0.5;
        }
        samples
    }

    /// Reads the echoes of `span`, which is shorter than the time, and feeds the rings.
    #[inline(always)]
    fn circulate<I: Isa>(
        &mut self,
        isa: I,
        memory: &mut [f32],
        audio: &Stereo,
        echoes: &mut Stereo,
        span: Span,
    ) {
        for (ring, echo) in self.rings.iter().zip(echoes.iter_mut()) {
            self.head.read(isa, (ring, memory), (1, 1), echo, span);
        }
        let mut fed = SILENCE;
        for at in span.vectors::<I>() {
            let feedback = self.feedback.vector(isa, at);
            let (left, right) = (isa.load(&audio[0][at..]), isa.load(&audio[1][at..]));
            let back = [isa.load(&echoes[0][at..]) * feedback, isa.load(&echoes[1][at..]) * feedback];
            let sums = match self.kind {
                DelayType::PingPong => [(left + right) * 0.5 + back[1], back[0]],
                DelayType::Plain | DelayType::MultiTap => [left + back[0], right + back[1]],
            };
            for (side, sum) in fed.iter_mut().zip(sums) {
                flushed(sum.within(-CEILING, CEILING)).store(&mut side[at..]);
            }
        }
        for cut in &mut self.cuts {
            cut.process(&mut fed, span);
        }
        for (ring, side) in self.rings.iter().zip(&fed) {
            ring.write(memory, side, span);
        }
        self.hush.listen(isa, &fed, span);
    }

    /// Adds the taps before the last, which is the echo that feeds back.
    #[inline(always)]
    fn add_taps<I: Isa>(&self, isa: I, memory: &mut [f32], echoes: &mut Stereo, span: Span) {
        for tap in 1..self.taps {
            let side = &mut echoes[1 - tap % 2];
            for ring in &self.rings {
                let mut block = [0.0; STEP];
                self.head.read(isa, (ring, memory), (tap, self.taps), &mut block, span);
                for at in span.vectors::<I>() {
                    (isa.load(&side[at..]) + isa.load(&block[at..]) * 0.5).store(&mut side[at..]);
                }
            }
        }
    }
}

impl Effect for Delay {
    fn structure(&self, controls: &Controls) -> [f32; 2] {
        let tapped = controls.choice::<DelayType>(DelayKey::Type) == DelayType::MultiTap;
        [controls.get(DelayKey::Type), if tapped { controls.get(DelayKey::Taps) } else { 1.0 }]
    }

    fn step(&mut self, controls: &Controls) {
        if controls.jump {
            self.kind = controls.choice(DelayKey::Type);
            self.taps = if self.kind == DelayType::MultiTap { controls.count(DelayKey::Taps) } else { 1 };
        }
        let time = self.time(controls).max(Sweep::SHORTEST).min(self.longest);
        self.head.step(controls, time, controls.choice(DelayKey::Change));
        self.feedback.set(controls.get(DelayKey::Feedback), controls.jump);
        self.cuts[0].set_cut(controls, Shape::LowCut, DelayKey::LowCut);
        self.cuts[1].set_cut(controls, Shape::HighCut, DelayKey::HighCut);
        // The taps together have the power of one plain echo.
        let level = (2.0 / (self.taps + 1) as f32).root();
        self.mix.set(controls.get(DelayKey::Mix), level, controls.get(DelayKey::Width), controls.jump);
        self.hush.step();
    }

    fn process<I: Isa>(&mut self, isa: I, memory: &mut [f32], audio: &mut Stereo, span: Span) {
        isa.enter(inlined!(|| {
            let mut echoes = SILENCE;
            for part in span.parts(Sweep::lead(self.head.range()[0])) {
                self.circulate(isa, memory, audio, &mut echoes, part);
            }
            self.add_taps(isa, memory, &mut echoes, span);
            for ring in &mut self.rings {
                ring.finish(span);
            }
            self.mix.apply(isa, audio, &echoes, span);
        }));
    }

    fn clear(&mut self) {
        self.rings.iter_mut().for_each(Ring::clear);
        self.cuts.iter_mut().for_each(Filter::clear);
        self.hush = Hush::default();
    }

    fn is_quiet(&self) -> bool {
        self.hush.has_lasted(self.head.range()[1]) && self.cuts.iter().all(Filter::is_quiet)
    }

    fn tail(&self) -> f32 {
        ring_out(self.head.range()[1] as f32, self.feedback.to)
            + self.cuts.iter().map(Filter::tail).sum::<f32>()
    }
}
