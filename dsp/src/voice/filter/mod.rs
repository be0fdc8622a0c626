//! The voice's filters: drive, then one of three circuits, then the mix.

mod comb;
mod design;
mod ladder;
#[cfg(feature = "std")]
mod response;
pub(crate) mod svf;

use comb::Comb;
use design::{Design, Settings, design};
use ladder::Ladder;
#[cfg(feature = "std")]
pub use response::FilterResponse;
use svf::Svf;

use super::Control;
use crate::grid::{Block, Ramp, Ticks, each, time_of};
use crate::knobs::Values;
use crate::lanes::math::{exp2, gain_of, tanh};
use crate::lanes::{Float, Isa, Width};
use crate::param::FilterKey;

/// The sound that a filter works on, in place.
pub(crate) struct Io<'a, W: Width> {
    pub ticks: Ticks,
    /// One or two.
    pub channels: &'a mut [Block<W>],
    /// A factor on the cutoff at every tick.
    pub sweep: Option<&'a Block<W>>,
}

#[inline(always)]
fn swept<I: Isa>(isa: I, g: I::F, sweep: Option<&Block<I::Width>>, tick: usize) -> I::F {
    match sweep {
        Some(sweep) => (g * isa.load(&sweep[tick])).lesser(isa.splat(32.0)),
        None => g,
    }
}

#[inline(always)]
fn tracked<F: Float>(cutoff: F, keytrack: F, pitch: F) -> F {
    (cutoff * exp2(keytrack * (pitch - 60.0) * (1.0 / 12.0))).greater(cutoff.like(1.0))
}

/// How much of the saturated input is heard: it fades in over the drive's first 6 dB.
#[inline(always)]
fn saturation<F: Float>(decibels: F) -> F {
    (decibels * (1.0 / 6.0)).lesser(decibels.like(1.0))
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Circuit {
    #[default]
    Through,
    Sections(u8),
    Ladder,
    Comb,
}

/// One filter of a group of voices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filter<W: Width> {
    circuit: Circuit,
    sections: [Svf<W>; 3],
    ladder: Ladder<W>,
    comb: Comb<W>,
    drive: Ramp<W>,
    saturation: Ramp<W>,
    dry: Ramp<W>,
    /// Whether any lane needs them this step. Both leave the others' samples exactly alone.
    driven: bool,
    mixed: bool,
}

impl<W: Width> Filter<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, FilterKey, W>,
        control: &Control<'_, W>,
        lines: &mut [f32],
    ) {
        use FilterKey::{Cutoff, Drive, Gain, Keytrack, Mix, Q, Vowel};
        let pass = &control.pass;
        let tracks = control.pitch_moves && values.is_on(Keytrack) || values.move_any([Keytrack]);
        // A ladder and a comb have more to do in a step than follow their knobs.
        if tracks
            || matches!(self.circuit, Circuit::Ladder | Circuit::Comb)
            || pass.needs(&values, [Cutoff, Q, Gain, Vowel])
        {
            self.tune(isa, values, control, lines);
        }
        if let Circuit::Sections(count) = self.circuit {
            for section in self.sections.iter_mut().take(count.into()) {
                section.renew(isa, pass);
            }
        }
        if pass.needs(&values, [Drive, Mix]) {
            let drive = values.all(isa, Drive);
            self.drive.aim(isa, pass, gain_of(drive));
            self.saturation.aim(isa, pass, saturation(drive));
            self.dry.aim(isa, pass, values.all(isa, Mix).taken_from(1.0));
            self.driven = self.circuit != Circuit::Ladder && self.saturation.is_used(isa);
            self.mixed = self.dry.is_used(isa);
        }
    }

    #[inline(always)]
    fn tune<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, FilterKey, W>,
        control: &Control<'_, W>,
        lines: &mut [f32],
    ) {
        let pass = &control.pass;
        let cutoff = tracked(
            values.all(isa, FilterKey::Cutoff),
            values.all(isa, FilterKey::Keytrack),
            isa.load(&control.pitch),
        );
        let settings = Settings {
            cutoff: cutoff * control.timing.tick,
            q: values.all(isa, FilterKey::Q),
            gain: values.all(isa, FilterKey::Gain),
            vowel: values.all(isa, FilterKey::Vowel),
        };
        let design = design(values.choice(FilterKey::Type), settings);
        for (svf, &section) in self.sections.iter_mut().zip(design.sections()) {
            svf.control(isa, pass, section);
        }
        self.circuit = match design {
            Design::Single(_) | Design::Series(_) | Design::Parallel(_) => {
                Circuit::Sections(design.sections().len() as u8)
            }
            Design::Ladder { g, feedback } => {
                self.ladder.control(isa, pass, g, feedback, gain_of(values.all(isa, FilterKey::Drive)));
                Circuit::Ladder
            }
            Design::Comb { delay, feedback } if !lines.is_empty() => {
                self.comb.control(isa, control, delay, feedback, lines);
                Circuit::Comb
            }
            Design::Through | Design::Comb { .. } => Circuit::Through,
        };
    }

    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        mut io: Io<'_, W>,
        spare: &mut [Block<W>; 2],
        lines: &mut [f32],
        length: usize,
    ) {
        if self.circuit == Circuit::Through {
            return;
        }
        if self.mixed {
            for (dry, channel) in spare.iter_mut().zip(io.channels.iter()) {
                dry[each(&io.ticks)].copy_from_slice(&channel[each(&io.ticks)]);
            }
        }
        if self.driven {
            self.saturate(isa, &mut io);
        }
        match (self.circuit, io.channels.len() > 1) {
            (Circuit::Sections(count), false) => {
                svf::process::<I, 1>(isa, &mut self.sections[..count.into()], &mut io)
            }
            (Circuit::Sections(count), true) => {
                svf::process::<I, 2>(isa, &mut self.sections[..count.into()], &mut io)
            }
            (Circuit::Ladder, false) => self.ladder.process::<I, 1>(isa, &mut io),
            (Circuit::Ladder, true) => self.ladder.process::<I, 2>(isa, &mut io),
            (Circuit::Comb, _) if length > 0 => self.comb.process(isa, &mut io, lines, length),
            (Circuit::Comb | Circuit::Through, _) => {}
        }
        if self.mixed {
            for (dry, channel) in spare.iter().zip(io.channels) {
                self.dry.blend(isa, &io.ticks, dry, channel);
            }
        }
    }

    #[inline(always)]
    fn saturate<I: Isa<Width = W>>(&self, isa: I, io: &mut Io<'_, W>) {
        let (drive, share) = (self.drive.line(isa), self.saturation.line(isa));
        for channel in io.channels.iter_mut() {
            for tick in each(&io.ticks) {
                let (time, clean) = (time_of(isa, tick), isa.load(&channel[tick]));
                clean.toward(tanh(clean * drive.at(time)), share.at(time)).store(&mut channel[tick]);
            }
        }
    }

    /// Gives the right channel the left's past, when a mono patch turns stereo. A patch with a comb
    /// is always stereo, because its past is too long to copy.
    pub fn widen(&mut self) {
        self.sections.iter_mut().for_each(|section| section.states[1] = section.states[0]);
        self.ladder.states[1] = self.ladder.states[0];
    }
}
