//! An oscillator: one of five sources, then its level and pan.

mod free;
mod levels;
mod noise;
mod piped;
mod reader;
mod sampler;
mod sequence;
mod string;
mod struck;
mod unison;
mod warp;
mod wavetable;

use noise::Noise;
use struck::{Strike, Struck};
use wavetable::Wavetable;

use super::Control;
use super::dc::DcBlocker;
use super::signal::Signal;
use crate::grid::{Block, Ramp, Row, STEP, Ticks, each, interleave, time_of};
use crate::knobs::Values;
use crate::lanes::math::{exp2, hertz_of};
use crate::lanes::{Float, Isa, Lanes, Width, inlined};
use crate::param::{OscKey, OscSource, Warp};
use crate::profile::{Array, Count};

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

/// Room for an oscillator to work in.
#[derive(Default)]
pub(crate) struct Room<W: Width> {
    rows: [Lanes<W, Row>; 2],
    spots: [reader::Spot<W>; STEP],
}

/// Where a source writes. Left is `mid - side` and right `mid + side`.
struct Output<'a, W: Width> {
    mid: &'a mut Block<W>,
    side: &'a mut Block<W>,
    room: &'a mut Room<W>,
}

/// One oscillator of a group of voices.
pub(crate) struct Oscillator<W: Width, U: Count, S: Count> {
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
    struck: Array<S, Struck<W>>,
}

impl<W: Width, U: Count, S: Count> Oscillator<W, U, S> {
    pub fn new() -> Self {
        let (frequency, source, level, pan, wide, blockers, noise) = Default::default();
        let (wavetable, struck) = (Wavetable::new(), S::array(|_| Struck::default()));
        Self { frequency, source, level, pan, wide, blockers, wavetable, noise, struck }
    }

    /// Whether a one-shot sample keeps a voice from being released.
    pub fn holds(&self, lane: usize) -> bool {
        self.source == OscSource::Sample && self.struck.iter().any(|struck| struck.holds(lane))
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
            _ => {
                if let Some(struck) = self.struck.first_mut() {
                    isa.enter(inlined!(|| struck.control(isa, osc, values, control, lines, &self.frequency)));
                    self.wide = struck.wide;
                }
            }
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

    /// Writes the mono channel and, if `panned`, left and right.
    #[inline(always)]
    pub fn play<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        call: Call<'_, W>,
        signal: &mut Signal<W>,
        room: &mut Room<W>,
    ) {
        let Call { table, inputs, ticks, live, panned } = call;
        let [mid, left, side] = &mut signal.0;
        let mut output = Output { mid, side, room };
        let wavetable = &mut self.wavetable;
        match (self.source, &table, self.struck.first()) {
            (OscSource::Wavetable, Some(table), _) => {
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
            (OscSource::Wavetable, None, _)
            | (OscSource::String | OscSource::Sample | OscSource::Sequence, _, None) => {
                mid[each(&ticks)].fill(Default::default())
            }
            (OscSource::Noise, ..) => isa.enter(inlined!(|| self.noise.play(isa, &ticks, mid))),
            (_, _, Some(struck)) => {
                for (rows, block) in
                    struck.rows.iter().zip([&mut *mid, &mut *side]).take(1 + usize::from(self.wide))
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
