//! The voice's filters: an input saturator, then state-variable sections, a ladder or a comb, then a dry/wet
//! mix.

mod comb;
mod design;
mod ladder;
#[cfg(feature = "std")]
mod response;
mod svf;

use comb::Comb;
use design::{Design, Settings, design};
use ladder::Ladder;
#[cfg(feature = "std")]
pub use response::FilterResponse;
use svf::Svf;

use super::ControlContext;
use crate::param::{FilterKey, Values};
use crate::primitives::{SampleRange, VoiceBlock, VoiceRamp, indices, splat_index};
use crate::simd::math::{db_to_gain, exp2, tanh};
use crate::simd::{Float, Isa, Width};

/// The audio that a filter processes in place.
pub(crate) struct FilterIo<'a, W: Width> {
    pub samples: SampleRange,
    /// A bit for each lane that has a voice.
    pub live: u32,
    /// One channel for a mono patch, or two for a stereo one.
    pub channels: &'a mut [VoiceBlock<W>],
    /// Audio-rate modulation from pipes: a multiplier of the cutoff for each sample.
    pub cutoff_mod: Option<&'a VoiceBlock<W>>,
}

/// Applies any audio-rate modulation to the prewarped cutoff `g`, and keeps the result below Nyquist.
#[inline(always)]
fn modulate_cutoff<I: Isa>(isa: I, g: I::F, cutoff_mod: Option<&VoiceBlock<I::Width>>, n: usize) -> I::F {
    match cutoff_mod {
        Some(cutoff_mod) => (g * isa.load(&cutoff_mod[n])).min(isa.splat(32.0)),
        None => g,
    }
}

/// Applies key tracking to a cutoff in hertz. Note 60 leaves it unchanged.
#[inline(always)]
fn key_tracked_cutoff<F: Float>(cutoff: F, keytrack: F, pitch: F) -> F {
    (cutoff * exp2(keytrack * (pitch - 60.0) * (1.0 / 12.0))).max(cutoff.splat(1.0))
}

/// The amount of the saturated input, from 0 to 1. It fades in over the first 6 dB of drive, so that a filter
/// without drive is exactly linear.
#[inline(always)]
fn saturation<F: Float>(decibels: F) -> F {
    (decibels * (1.0 / 6.0)).min(decibels.splat(1.0))
}

/// The structure that the filter currently runs.
#[derive(Clone, Copy, Default, PartialEq)]
enum Topology {
    #[default]
    Through,
    /// This many state-variable sections.
    Sections(u8),
    Ladder,
    Comb,
}

/// One filter of a group of voices.
#[derive(Clone, Copy, Default)]
pub(crate) struct Filter<W: Width> {
    topology: Topology,
    sections: [Svf<W>; 3],
    ladder: Ladder<W>,
    comb: Comb<W>,
    /// The linear gain into the saturator.
    drive: VoiceRamp<W>,
    saturation: VoiceRamp<W>,
    /// The amount of the unfiltered input in the output.
    dry: VoiceRamp<W>,
    /// Whether any lane needs the saturator in this block. It leaves the other lanes' samples exactly as they
    /// are.
    driven: bool,
    /// Whether any lane needs the dry signal in this block. The same holds for it.
    mixed: bool,
}

impl<W: Width> Filter<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, FilterKey, W>,
        control: &ControlContext<'_, W>,
        lines: &mut [f32],
    ) {
        use FilterKey::{Cutoff, Drive, Gain, Keytrack, Mix, Q, Vowel};
        let pass = &control.pass;
        let tracks = control.pitch_changed && values.is_on(Keytrack) || values.any_changed([Keytrack]);
        // The ladder and the comb maintain their state in `tune`, so they need it in every block.
        if tracks
            || matches!(self.topology, Topology::Ladder | Topology::Comb)
            || pass.needs_update(&values, [Cutoff, Q, Gain, Vowel])
        {
            self.tune(isa, values, control, lines);
        }
        if let Topology::Sections(count) = self.topology {
            for section in self.sections.iter_mut().take(count.into()) {
                section.clean_state(isa, pass);
            }
        }
        if pass.needs_update(&values, [Drive, Mix]) {
            let drive = values.vector(isa, Drive);
            self.drive.set_target(isa, pass, db_to_gain(drive));
            self.saturation.set_target(isa, pass, saturation(drive));
            self.dry.set_target(isa, pass, values.vector(isa, Mix).one_minus());
            self.driven = self.topology != Topology::Ladder && self.saturation.is_nonzero(isa);
            self.mixed = self.dry.is_nonzero(isa);
        }
    }

    /// Recomputes the coefficients.
    #[inline(always)]
    fn tune<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        values: Values<'_, FilterKey, W>,
        control: &ControlContext<'_, W>,
        lines: &mut [f32],
    ) {
        let pass = &control.pass;
        let cutoff = key_tracked_cutoff(
            values.vector(isa, FilterKey::Cutoff),
            values.vector(isa, FilterKey::Keytrack),
            isa.load(&control.pitch),
        );
        let settings = Settings {
            cutoff: cutoff * control.timing.voice_period,
            q: values.vector(isa, FilterKey::Q),
            gain: values.vector(isa, FilterKey::Gain),
            vowel: values.vector(isa, FilterKey::Vowel),
        };
        let design = design(values.choice(FilterKey::Type), settings);
        for (svf, &section) in self.sections.iter_mut().zip(design.sections()) {
            svf.control(isa, pass, section);
        }
        self.topology = match design {
            Design::Single(_) | Design::Series(_) | Design::Parallel(_) => {
                Topology::Sections(design.sections().len() as u8)
            }
            Design::Ladder { g, feedback } => {
                self.ladder.control(isa, pass, g, feedback, db_to_gain(values.vector(isa, FilterKey::Drive)));
                Topology::Ladder
            }
            Design::Comb { delay, feedback } if !lines.is_empty() => {
                self.comb.control(isa, control, delay, feedback, lines);
                Topology::Comb
            }
            Design::Through | Design::Comb { .. } => Topology::Through,
        };
    }

    /// Filters the audio in place. `spare` is working space for the dry signal, and `length` is that of each
    /// of the comb's `lines`.
    #[inline(always)]
    pub fn process<I: Isa<Width = W>>(
        &mut self,
        isa: I,
        mut io: FilterIo<'_, W>,
        spare: &mut [VoiceBlock<W>; 2],
        lines: &mut [f32],
        length: usize,
    ) {
        if self.topology == Topology::Through {
            return;
        }
        if self.mixed {
            for (dry, channel) in spare.iter_mut().zip(io.channels.iter()) {
                dry[indices(&io.samples)].copy_from_slice(&channel[indices(&io.samples)]);
            }
        }
        if self.driven {
            self.saturate(isa, &mut io);
        }
        match (self.topology, io.channels.len() > 1) {
            (Topology::Sections(count), false) => {
                svf::process::<I, 1>(isa, &mut self.sections[..count.into()], &mut io)
            }
            (Topology::Sections(count), true) => {
                svf::process::<I, 2>(isa, &mut self.sections[..count.into()], &mut io)
            }
            (Topology::Ladder, false) => self.ladder.process::<I, 1>(isa, &mut io),
            (Topology::Ladder, true) if Ladder::can_pack(&io) => self.ladder.process_packed(isa, &mut io),
            (Topology::Ladder, true) => self.ladder.process::<I, 2>(isa, &mut io),
            (Topology::Comb, _) if length > 0 => self.comb.process(isa, &mut io, lines, length),
            (Topology::Comb | Topology::Through, _) => {}
        }
        if self.mixed {
            for (dry, channel) in spare.iter().zip(io.channels) {
                self.dry.blend(isa, &io.samples, dry, channel);
            }
        }
    }

    #[inline(always)]
    fn saturate<I: Isa<Width = W>>(&self, isa: I, io: &mut FilterIo<'_, W>) {
        let drive = self.drive.line(isa);
        let amount = self.saturation.line(isa);
        for channel in io.channels.iter_mut() {
            for n in indices(&io.samples) {
                let time = splat_index(isa, n);
                let clean = isa.load(&channel[n]);
                clean.lerp(tanh(clean * drive.at(time)), amount.at(time)).store(&mut channel[n]);
            }
        }
    }

    /// Copies the left channel's state to the right, when a mono patch becomes stereo. A comb's delay line is
    /// too long to copy, so a patch with a comb is always stereo.
    pub fn copy_left_to_right(&mut self) {
        self.sections.iter_mut().for_each(|section| section.states[1] = section.states[0]);
        self.ladder.states[1] = self.ladder.states[0];
    }
}
