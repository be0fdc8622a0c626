//! Runs a voice filter's state-variable (TPT) sections.
//!
//! The cutoff and the damping are ramped, and the coefficients are derived from them at every sample. Ramping
//! the coefficients themselves could pass through unstable filters during a fast sweep.

use super::design::SvfSection;
use super::{FilterIo, modulate_cutoff};
use crate::primitives::{ControlPass, VoiceRamp, indices, splat_index, svf_coefficients, svf_process};
use crate::simd::{Float, Isa, Lanes, Width};

/// One stereo section for a voice group. See [`SvfSection`] for its coefficients.
#[derive(Clone, Copy, Default)]
pub(super) struct Svf<W: Width> {
    g: VoiceRamp<W>,
    k: VoiceRamp<W>,
    /// The output's weights for the input, the band-pass and the low-pass.
    mix: [VoiceRamp<W>; 3],
    /// Whether it is a low-pass with a constant Q. That common case has a faster loop.
    is_plain_lowpass: bool,
    /// The band-pass and low-pass integrators, for each channel.
    pub states: [[Lanes<W>; 2]; 2],
}

impl<W: Width> Svf<W> {
    /// Sets the targets of the coefficients.
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(&mut self, isa: I, pass: &ControlPass<W>, section: SvfSection<I::F>) {
        if !pass.is_regular {
            // A trapezoidal integrator's state is half a sample ahead of its output. If the voice rate has
            // changed, so has that half sample, and the state must be corrected to avoid a click.
            for [band, low] in &mut self.states {
                let moved = isa.load(low) + (isa.load(&self.g.to) - section.g) * isa.load(band);
                pass.write(isa, low, moved);
            }
        }
        self.g.set_target(isa, pass, section.g);
        self.k.set_target(isa, pass, section.k);
        self.mix[0].set_target(isa, pass, section.input);
        self.mix[1].set_target(isa, pass, section.band);
        self.mix[2].set_target(isa, pass, section.low);
        self.is_plain_lowpass = self.k.is_flat()
            && self.mix[0].is_flat_at(0.0)
            && self.mix[1].is_flat_at(0.0)
            && self.mix[2].is_flat_at(1.0);
    }

    #[inline(always)]
    pub fn clean_state<I: Isa<Width = W>>(&mut self, isa: I, pass: &ControlPass<W>) {
        for state in self.states.as_flattened_mut() {
            pass.clean_state(isa, state);
        }
    }
}

/// Runs one section, two in series, or three in parallel.
///
/// With SIMD, all sections and channels share one sample loop, so that the processor can overlap their
/// feedback latencies. A microcontroller gains nothing from that, so it runs sections in series one at a
/// time.
#[inline(always)]
pub(super) fn process<I: Isa, const CHANNELS: usize>(
    isa: I,
    sections: &mut [Svf<I::Width>],
    io: &mut FilterIo<'_, I::Width>,
) {
    if let Some(three) = sections.first_chunk_mut() {
        run::<I, 3, CHANNELS, false>(isa, three, io);
    } else if const { I::Width::LANES > 1 }
        && let Some(two) = sections.first_chunk_mut()
    {
        series::<I, 2, CHANNELS>(isa, two, io);
    } else {
        for section in sections {
            series::<I, 1, CHANNELS>(isa, core::array::from_mut(section), io);
        }
    }
}

/// Runs sections in series, with the faster loop if they are all plain low-passes.
#[inline(always)]
fn series<I: Isa, const SECTIONS: usize, const CHANNELS: usize>(
    isa: I,
    sections: &mut [Svf<I::Width>; SECTIONS],
    io: &mut FilterIo<'_, I::Width>,
) {
    if io.cutoff_mod.is_none() && sections.iter().all(|section| section.is_plain_lowpass) {
        run::<I, SECTIONS, CHANNELS, true>(isa, sections, io);
    } else {
        run::<I, SECTIONS, CHANNELS, false>(isa, sections, io);
    }
}

/// The sample loop. Three sections run in parallel, and fewer in series.
#[inline(always)]
fn run<I: Isa, const SECTIONS: usize, const CHANNELS: usize, const LOW_PASS: bool>(
    isa: I,
    sections: &mut [Svf<I::Width>; SECTIONS],
    io: &mut FilterIo<'_, I::Width>,
) {
    let Some(channels) = io.channels.first_chunk_mut::<CHANNELS>() else { return };
    let zero = isa.splat(0.0);
    let mut lines = [[sections[0].g.line(isa); 5]; SECTIONS];
    let mut states = [[[zero; 2]; CHANNELS]; SECTIONS];
    for (index, Svf { g, k, mix: [input, band, low], states: stored, .. }) in sections.iter().enumerate() {
        lines[index] = [g.line(isa), k.line(isa), input.line(isa), band.line(isa), low.line(isa)];
        for (state, stored) in states[index].iter_mut().zip(stored) {
            *state = [isa.load(&stored[0]), isa.load(&stored[1])];
        }
    }
    for n in indices(&io.samples) {
        let cutoff_mod = if LOW_PASS { None } else { io.cutoff_mod };
        let time = splat_index(isa, n);
        let mut signal = [zero; CHANNELS];
        let mut sum = [zero; CHANNELS];
        for channel in 0..CHANNELS {
            signal[channel] = isa.load(&channels[channel][n]);
        }
        for ([g, k, input, band, low], states) in lines.iter().zip(&mut states) {
            let coefficients = svf_coefficients(
                modulate_cutoff(isa, g.at(time), cutoff_mod, n),
                k.at_unless_flat::<LOW_PASS>(time),
            );
            for channel in 0..CHANNELS {
                let outputs = svf_process(&mut states[channel], coefficients, signal[channel]);
                let output = if LOW_PASS {
                    outputs[1]
                } else {
                    input.at(time) * signal[channel] + band.at(time) * outputs[0] + low.at(time) * outputs[1]
                };
                if SECTIONS == 3 { sum[channel] += output } else { signal[channel] = output }
            }
        }
        for channel in 0..CHANNELS {
            if SECTIONS == 3 { sum[channel] } else { signal[channel] }.store(&mut channels[channel][n]);
        }
    }
    for (section, states) in sections.iter_mut().zip(states) {
        for (stored, state) in section.states.as_flattened_mut().iter_mut().zip(states.as_flattened()) {
            state.store(stored);
        }
    }
}
