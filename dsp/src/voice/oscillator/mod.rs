//! An oscillator: one of five sources, then its level and pan.

mod free;
mod levels;
mod noise;
mod piped;
mod reader;
mod sampler;
mod sequence;
mod still;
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
use crate::grid::{Block, Ramp, STEP, Ticks, each, interleave};
use crate::knobs::Values;
use crate::lanes::math::hertz_of;
use crate::lanes::{Float, Isa, Lanes, Width, inlined};
use crate::param::{OscKey, OscSource};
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
pub(crate) struct Room<W: Width> {
    free: Array<W::Several, free::Room<W>>,
    spots: [reader::Spot<W>; STEP],
}

impl<W: Width> Room<W> {
    pub fn new() -> Self {
        Self { free: W::Several::array(|_| free::Room::new()), spots: Default::default() }
    }
}

/// Where a source writes. Left is `mid - side` and right `mid + side`.
struct Output<'a, W: Width> {
    mid: &'a mut Block<W>,
    side: &'a mut Block<W>,
    /// If only left and right are wanted, a source may write the left here and the right in `side`.
    left: Option<&'a mut Block<W>>,
    room: &'a mut Room<W>,
}

/// What a source has written.
#[derive(Clone, Copy, PartialEq)]
enum Written {
    Mid,
    MidAndSide,
    LeftAndRight,
}

impl Written {
    fn wide_if(wide: bool) -> Self {
        if wide { Self::MidAndSide } else { Self::Mid }
    }
}

/// The state of whichever source plays.
enum Generator<W: Width, U: Count> {
    Wavetable(Wavetable<W, U>),
    Noise(Noise<W>),
    /// Kept apart, so that a profile can leave it out.
    Struck,
}

impl<W: Width, U: Count> Generator<W, U> {
    fn turn_into(&mut self, source: OscSource) {
        match (&*self, source) {
            (Self::Wavetable(_), OscSource::Wavetable) | (Self::Noise(_), OscSource::Noise) => {}
            (_, OscSource::Wavetable) => *self = Self::Wavetable(Wavetable::new()),
            (_, OscSource::Noise) => *self = Self::Noise(Noise::default()),
            _ => *self = Self::Struck,
        }
    }
}

/// One oscillator of a group of voices.
pub(crate) struct Oscillator<W: Width, U: Count, S: Count> {
    /// In cycles a tick, where this step ends.
    pub frequency: Lanes<W>,
    generator: Generator<W, U>,
    struck: Array<S, Struck<W>>,
    blockers: [DcBlocker<W>; 2],
    level: Ramp<W>,
    pan: [Ramp<W>; 2],
    /// Whether the level does anything, and whether the pan does not.
    scaled: bool,
    centred: bool,
}

impl<W: Width, U: Count, S: Count> Oscillator<W, U, S> {
    pub fn new() -> Self {
        let (frequency, blockers, level, pan, scaled, centred) = Default::default();
        Self {
            frequency,
            generator: Generator::Struck,
            struck: S::array(|_| Struck::default()),
            blockers,
            level,
            pan,
            scaled,
            centred,
        }
    }

    /// Whether a one-shot sample keeps a voice from being released.
    pub fn holds(&self, lane: usize) -> bool {
        matches!(self.generator, Generator::Struck) && self.struck.iter().any(|struck| struck.holds(lane))
    }

    #[cfg(feature = "std")]
    pub fn place(&self, lane: usize) -> Option<f32> {
        self.struck
            .iter()
            .find_map(|struck| struck.place(lane))
            .filter(|_| matches!(self.generator, Generator::Struck))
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
        let pass = &control.pass;
        let moves = control.pitch_moves
            || values.move_any([OscKey::Tune, OscKey::Ratio, OscKey::Fixed, OscKey::Frequency]);
        if moves {
            let (base, pitch) = match values.is_on(OscKey::Fixed) {
                true => (values.all(isa, OscKey::Frequency) * (1.0 / 440.0), isa.splat(69.0)),
                false => (values.all(isa, OscKey::Ratio), isa.load(&control.pitch)),
            };
            pass.write(
                isa,
                &mut self.frequency,
                base * hertz_of(pitch + values.all(isa, OscKey::Tune)) * control.timing.tick,
            );
        }
        if pass.needs(&values, [OscKey::Level, OscKey::On, OscKey::Pan]) {
            self.level.aim(isa, pass, values.all(isa, OscKey::Level) * values.plain(OscKey::On));
            let [left, right] = control.law.gains(values.all(isa, OscKey::Pan));
            self.pan[0].aim(isa, pass, left);
            self.pan[1].aim(isa, pass, right);
            (self.scaled, self.centred) =
                (!self.level.rests_at(1.0), self.pan[0].rests_at(1.0) && self.pan[1].rests_at(1.0));
        }
        if !pass.advance {
            self.generator.turn_into(values.choice(OscKey::Source));
            self.blockers.iter_mut().for_each(|blocker| blocker.control(isa, pass, control.timing));
        }
        match (&mut self.generator, self.struck.first_mut()) {
            (Generator::Wavetable(wavetable), _) => {
                if let Some(table) = control.assets.table(osc) {
                    wavetable.control(isa, &values, control, &table, (isa.load(&self.frequency), moves));
                }
            }
            (Generator::Noise(noise), _) => isa.enter(inlined!(|| noise.control(isa, &values, control))),
            (Generator::Struck, Some(struck)) => {
                isa.enter(inlined!(|| struck.control(isa, osc, values, control, lines, &self.frequency)))
            }
            (Generator::Struck, None) => {}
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
        let Call { table, inputs, ticks, live, panned, modulates } = call;
        let [mid, left, side] = &mut signal.0;
        let written = match (&mut self.generator, &table, self.struck.first()) {
            (Generator::Wavetable(wavetable), Some(table), _) => {
                let mut output = Output { mid, side, left: (panned && !modulates).then_some(left), room };
                let written = wavetable.play(isa, table, &inputs, (live, &ticks), &mut output);
                // A cycle that is cut short or lopsided has an offset.
                if wavetable.jumps(&inputs) {
                    for (blocker, block) in self.blockers.iter_mut().zip([&mut *mid, &mut *side]) {
                        blocker.process(isa, &ticks, block);
                    }
                }
                written
            }
            (Generator::Noise(noise), ..) => {
                isa.enter(inlined!(|| noise.play(isa, &ticks, mid)));
                Written::Mid
            }
            (Generator::Struck, _, Some(struck)) => {
                for (rows, block) in
                    struck.rows.iter().zip([&mut *mid, &mut *side]).take(1 + usize::from(struck.wide))
                {
                    interleave(isa, rows, live, &ticks, block);
                }
                Written::wide_if(struck.wide)
            }
            _ => {
                mid[each(&ticks)].fill(Default::default());
                Written::Mid
            }
        };

        if self.scaled || inputs.gain.is_some() {
            let first = if written == Written::LeftAndRight { &mut *left } else { &mut *mid };
            for block in
                [first, &mut *side].into_iter().take(1 + usize::from(written != Written::Mid && panned))
            {
                if self.scaled {
                    self.level.scale(isa, &ticks, block);
                }
                if let Some(gain) = inputs.gain {
                    for tick in each(&ticks) {
                        (isa.load(&block[tick]) * isa.load(&gain[tick])).store(&mut block[tick]);
                    }
                }
            }
        }
        if panned {
            if written == Written::Mid {
                side[each(&ticks)].fill(Default::default());
            }
            for tick in if written == Written::LeftAndRight { 0..0 } else { each(&ticks) } {
                let (middle, spread) = (isa.load(&mid[tick]), isa.load(&side[tick]));
                (middle - spread).store(&mut left[tick]);
                (middle + spread).store(&mut side[tick]);
            }
            for (block, pan) in [left, side].into_iter().zip(&self.pan).take(if self.centred { 0 } else { 2 })
            {
                pan.scale(isa, &ticks, block);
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
    /// Whether left and right are wanted, and whether mono is as well.
    pub panned: bool,
    pub modulates: bool,
}
