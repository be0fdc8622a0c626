//! An oscillator: one of five sources, then its level and pan.

mod free;
mod levels;
mod noise;
mod piped;
mod reader;
mod sampler;
mod sequence;
mod string;
mod unison;
mod warp;
mod wavetable;

use noise::Noise;
use sampler::Sampler;
use sequence::Sequencer;
use string::PluckedString;
use wavetable::Wavetable;

use super::dc::DcBlocker;
use super::signal::Signal;
use super::{Control, line_stride};
use crate::assets::Assets;
use crate::grid::{Block, Ramp, Row, STEP, Ticks, Timing, each, interleave, time_of};
use crate::knobs::Values;
use crate::lanes::math::{exp2, hertz_of};
use crate::lanes::{Float, Isa, Lanes, Width, inlined, set_bits};
use crate::param::{OscKey, OscSource, Warp};
use crate::profile::Count;

/// What pipes bring to an oscillator.
pub(crate) struct Inputs<'a, W: Width> {
    /// In cycles.
    pub phase: Option<&'a Block<W>>,
    /// In cycles a tick.
    pub frequency: Option<&'a Block<W>>,
    pub sync: Option<&'a Block<W>>,
    /// How far a sync pulls the phase back, from 0 to 1.
    pub pull: Lanes<W>,
    pub gain: Option<&'a Block<W>>,
    /// The ticks over which a jump is spread.
    pub linger: f32,
    /// Whether it is in a loop, and so played a tick at a time.
    pub looped: bool,
}

/// Room to locate a run of table reads in.
pub(crate) type Spots<W> = [reader::Spot<W>; STEP];

/// Where a source writes. Left is `mid - side` and right `mid + side`.
struct Output<'a, W: Width> {
    mid: &'a mut Block<W>,
    side: &'a mut Block<W>,
    rows: &'a mut [Lanes<W, Row>; 2],
    spots: &'a mut Spots<W>,
}

/// What a string, a sample or a sequence needs to play one voice to the end of the step.
struct Strike<'a, W: Width> {
    values: Values<'a, OscKey, W>,
    assets: &'a dyn Assets,
    timing: &'a Timing,
    tempo: f32,
    osc: usize,
    lane: usize,
    seed: u32,
    tick: usize,
    /// In cycles a tick.
    frequency: f32,
}

impl<W: Width> Strike<'_, W> {
    #[inline(always)]
    fn knob(&self, key: OscKey) -> f32 {
        self.values.of(key, self.lane)
    }
}

/// One voice's place in a source that has a beginning.
#[derive(Clone, Copy, Default)]
enum Struck {
    #[default]
    Nothing,
    String(PluckedString),
    Sample(Sampler),
    Sequence(Sequencer),
}

/// One oscillator of a group of voices.
pub(crate) struct Oscillator<W: Width, U: Count> {
    /// In cycles a tick, where this step ends.
    pub frequency: Lanes<W>,
    source: OscSource,
    level: Ramp<W>,
    pan: [Ramp<W>; 2],
    /// Whether the source has a side this step.
    wide: bool,
    blockers: [DcBlocker<W>; 2],
    wavetable: Wavetable<W, U>,
    noise: Noise<W>,
    struck: Lanes<W, Struck>,
    /// Each voice's middle and side. Struck sources write the whole step here ahead of time.
    rows: [Lanes<W, Row>; 2],
}

impl<W: Width, U: Count> Oscillator<W, U> {
    pub fn new() -> Self {
        let (frequency, source, level, pan, wide, blockers, noise, struck, rows) = Default::default();
        Self {
            frequency,
            source,
            level,
            pan,
            wide,
            blockers,
            wavetable: Wavetable::new(),
            noise,
            struck,
            rows,
        }
    }

    /// Whether a one-shot sample keeps a voice from being released.
    pub fn holds(&self, lane: usize) -> bool {
        self.source == OscSource::Sample
            && matches!(self.struck[lane], Struck::Sample(Sampler { holds: true, .. }))
    }

    /// `lines` has a delay line for each lane.
    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        osc: usize,
        values: Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = W>,
    {
        let (pass, tune) = (&control.pass, values.all(isa, OscKey::Tune));
        let hertz = if values.is_on(OscKey::Fixed) {
            values.all(isa, OscKey::Frequency) * exp2(tune * (1.0 / 12.0))
        } else {
            values.all(isa, OscKey::Ratio) * hertz_of(isa.load(&control.pitch) + tune)
        };
        let frequency = hertz * control.timing.tick;
        pass.write(isa, &mut self.frequency, frequency);

        let mut level = values.all(isa, OscKey::Level) * values.plain(OscKey::On);
        (self.source, self.wide) = (values.choice(OscKey::Source), false);
        match self.source {
            OscSource::Wavetable => {
                if let Some(table) = control.assets.table(osc) {
                    level *= self.wavetable.control(isa, &values, control, &table, frequency);
                    self.wide = self.wavetable.count > 1;
                }
            }
            OscSource::Noise => isa.enter(inlined!(|| self.noise.control(isa, &values, control))),
            _ => isa.enter(inlined!(|| self.strike(isa, osc, values, control, lines))),
        }
        self.level.aim(isa, pass, level);
        if control.stereo {
            let [left, right] = control.law.gains(values.all(isa, OscKey::Pan));
            self.pan[0].aim(isa, pass, left);
            self.pan[1].aim(isa, pass, right);
        }
        for blocker in &mut self.blockers {
            blocker.control(isa, pass, &control.timing);
        }
    }

    #[inline(always)]
    fn strike<I>(
        &mut self,
        isa: I,
        osc: usize,
        values: Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        lines: &mut [f32],
    ) where
        I: Isa<Width = W>,
    {
        let Control { pass, timing, tempo, assets, .. } = control;
        let sample = assets.sample(osc).filter(|_| self.source == OscSource::Sample);
        self.wide = sample.is_some_and(|sample| sample.stereo);
        for lane in set_bits(if pass.advance { pass.live } else { pass.started }) {
            let (seed, frequency) = (control.seeds[lane], self.frequency[lane]);
            let strike = Strike {
                values,
                assets: *assets,
                timing,
                tempo: *tempo,
                osc,
                lane,
                seed,
                tick: pass.tick,
                frequency,
            };
            let line = lines.chunks_exact_mut(line_stride(control.line)).nth(lane).unwrap_or_default();
            if !pass.advance {
                self.struck[lane] = match (self.source, &sample) {
                    (OscSource::String, _) => Struck::String(PluckedString::pluck(&strike, line)),
                    (OscSource::Sequence, _) => Struck::Sequence(Sequencer::start(&strike)),
                    (_, Some(sample)) => Struck::Sample(Sampler::start(&strike, sample)),
                    (_, None) => Struck::Nothing,
                };
                if pass.tick == 0 {
                    // The step's own pass comes next.
                    continue;
                }
            }
            let [mids, sides] = &mut self.rows;
            match (&mut self.struck[lane], &sample) {
                (Struck::String(string), _) => string.play(isa, &strike, line, &mut mids[lane]),
                (Struck::Sequence(sequencer), _) => sequencer.play(isa, &strike, &mut mids[lane]),
                (Struck::Sample(sampler), Some(sample)) => {
                    sampler.play(isa, &strike, sample, [&mut mids[lane], &mut sides[lane]])
                }
                (struck, _) => (*struck, mids[lane], sides[lane]) = Default::default(),
            }
        }
    }

    /// Writes the mono channel and, if `panned`, left and right.
    #[inline(always)]
    pub fn play<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        call: Call<'_, W>,
        signal: &mut Signal<W>,
        spots: &mut Spots<W>,
    ) {
        let Call { table, inputs, ticks, live, panned } = call;
        let [mid, left, side] = &mut signal.0;
        let mut output = Output { mid, side, rows: &mut self.rows, spots };
        let wavetable = &mut self.wavetable;
        match (self.source, &table) {
            (OscSource::Wavetable, Some(table)) => {
                if wavetable.warp != Warp::Off || inputs.sync.is_some() {
                    isa.enter(inlined!(|| wavetable.play_warped(isa, table, &inputs, &ticks, &mut output)));
                    for (blocker, block) in self.blockers.iter_mut().zip([&mut *mid, &mut *side]) {
                        blocker.process(isa, &ticks, block);
                    }
                } else if inputs.looped || inputs.phase.or(inputs.frequency).is_some() {
                    if table.frames() > 1 {
                        isa.enter(inlined!(|| wavetable.play_modulated::<I, true>(
                            isa,
                            table,
                            &inputs,
                            &ticks,
                            &mut output
                        )));
                    } else {
                        wavetable.play_modulated::<I, false>(isa, table, &inputs, &ticks, &mut output);
                    }
                } else {
                    isa.enter(inlined!(|| wavetable.play_free(isa, table, live, &ticks, &mut output)));
                }
                if ticks.end == STEP {
                    wavetable.end_step(isa);
                }
            }
            (OscSource::Wavetable, None) => mid[each(&ticks)].fill(Default::default()),
            (OscSource::Noise, _) => isa.enter(inlined!(|| self.noise.play(isa, &ticks, mid))),
            _ => {
                for (rows, block) in
                    self.rows.iter().zip([&mut *mid, &mut *side]).take(1 + usize::from(self.wide))
                {
                    interleave(isa, rows, &ticks, block);
                }
            }
        }

        let level = self.level.line(isa);
        for block in [&mut *mid, &mut *side].into_iter().take(1 + usize::from(self.wide && panned)) {
            for tick in each(&ticks) {
                (isa.load(&block[tick]) * level.at(time_of(isa, tick))).store(&mut block[tick]);
            }
            if let Some(gain) = inputs.gain {
                for tick in each(&ticks) {
                    (isa.load(&block[tick]) * isa.load(&gain[tick])).store(&mut block[tick]);
                }
            }
        }
        if panned {
            let pans = [self.pan[0].line(isa), self.pan[1].line(isa)];
            if !self.wide {
                side[each(&ticks)].fill(Default::default());
            }
            for tick in each(&ticks) {
                let (time, middle, spread) =
                    (time_of(isa, tick), isa.load(&mid[tick]), isa.load(&side[tick]));
                ((middle - spread) * pans[0].at(time)).store(&mut left[tick]);
                ((middle + spread) * pans[1].at(time)).store(&mut side[tick]);
            }
        }
    }
}

/// One request for an oscillator's sound.
pub(crate) struct Call<'a, W: Width> {
    pub table: Option<crate::assets::Table<'a>>,
    pub inputs: Inputs<'a, W>,
    pub ticks: Ticks,
    pub live: u32,
    pub panned: bool,
}
