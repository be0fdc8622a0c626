//! The trapezoidal state-variable filter, after Andrew Simper's papers for Cytomic.
//!
//! Its cutoff and damping ramp, and its coefficients are derived from them at every tick, so it is
//! a valid filter at every instant of any sweep.

use super::design::Section;
use super::{Io, swept};
use crate::grid::{Pass, Ramp, each, time_of};
use crate::lanes::{Float, Isa, Lanes, Width};

/// One tick of the two integrators. Returns the band-pass and low-pass outputs. These are the means
/// of the states before and after, which keeps them out of the chain that each tick waits on.
#[inline(always)]
pub(crate) fn tick<F: Float>(state: &mut [F; 2], [a1, a2, a3]: [F; 3], input: F) -> [F; 2] {
    let ([band, low], rest) = (*state, input - state[1]);
    *state = [a1 * band + a2 * rest, (low + a2 * band) + a3 * rest];
    [(band + state[0]) * 0.5, (low + state[1]) * 0.5]
}

#[inline(always)]
pub(crate) fn coefficients<F: Float>(g: F, k: F) -> [F; 3] {
    let scale = (g * (g + k) + 1.0).dividing(2.0);
    [scale - 1.0, g * scale, g * scale * g]
}

/// One section, for two channels.
#[derive(Clone, Copy, Default)]
pub(super) struct Svf<W: Width> {
    g: Ramp<W>,
    k: Ramp<W>,
    mix: [Ramp<W>; 3],
    /// Whether it is a low-pass of steady Q, the usual case, which needs less arithmetic.
    low_pass: bool,
    pub states: [[Lanes<W>; 2]; 2],
}

impl<W: Width> Svf<W> {
    #[inline(always)]
    pub fn control<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>, section: Section<I::F>) {
        if !pass.advance {
            // An integrator's state runs half a tick ahead, so a new rate must move it.
            for [band, low] in &mut self.states {
                let moved = isa.load(low) + (isa.load(&self.g.to) - section.g) * isa.load(band);
                pass.write(isa, low, moved);
            }
        }
        self.g.aim(isa, pass, section.g);
        self.k.aim(isa, pass, section.k);
        self.mix[0].aim(isa, pass, section.input);
        self.mix[1].aim(isa, pass, section.band);
        self.mix[2].aim(isa, pass, section.low);
        self.low_pass = self.k.is_flat()
            && self.mix[0].rests_at(0.0)
            && self.mix[1].rests_at(0.0)
            && self.mix[2].rests_at(1.0);
    }

    #[inline(always)]
    pub fn renew<I: Isa<Width = W>>(&mut self, isa: I, pass: &Pass<W>) {
        for state in self.states.as_flattened_mut() {
            pass.renew(isa, state);
        }
    }
}

/// Runs up to two sections in series, or three in parallel. They share one loop with the channels,
/// because each alone would wait on its own feedback. A microcontroller waits either way.
#[inline(always)]
pub(super) fn process<I: Isa, const CHANNELS: usize>(
    isa: I,
    sections: &mut [Svf<I::Width>],
    io: &mut Io<'_, I::Width>,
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

#[inline(always)]
fn series<I: Isa, const SECTIONS: usize, const CHANNELS: usize>(
    isa: I,
    sections: &mut [Svf<I::Width>; SECTIONS],
    io: &mut Io<'_, I::Width>,
) {
    if io.sweep.is_none() && sections.iter().all(|section| section.low_pass) {
        run::<I, SECTIONS, CHANNELS, true>(isa, sections, io);
    } else {
        run::<I, SECTIONS, CHANNELS, false>(isa, sections, io);
    }
}

#[inline(always)]
fn run<I: Isa, const SECTIONS: usize, const CHANNELS: usize, const LOW_PASS: bool>(
    isa: I,
    sections: &mut [Svf<I::Width>; SECTIONS],
    io: &mut Io<'_, I::Width>,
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
    for at in each(&io.ticks) {
        let (time, mut signal, mut sum) = (time_of(isa, at), [zero; CHANNELS], [zero; CHANNELS]);
        for channel in 0..CHANNELS {
            signal[channel] = isa.load(&channels[channel][at]);
        }
        for ([g, k, input, band, low], states) in lines.iter().zip(&mut states) {
            let coefficients = coefficients(
                swept(isa, g.at(time), io.sweep.filter(|_| !LOW_PASS), at),
                k.unless::<LOW_PASS>(time),
            );
            for channel in 0..CHANNELS {
                let outputs = tick(&mut states[channel], coefficients, signal[channel]);
                let output = if LOW_PASS {
                    outputs[1]
                } else {
                    input.at(time) * signal[channel] + band.at(time) * outputs[0] + low.at(time) * outputs[1]
                };
                if SECTIONS == 3 { sum[channel] += output } else { signal[channel] = output }
            }
        }
        for channel in 0..CHANNELS {
            if SECTIONS == 3 { sum[channel] } else { signal[channel] }.store(&mut channels[channel][at]);
        }
    }
    for (section, states) in sections.iter_mut().zip(states) {
        for (stored, state) in section.states.as_flattened_mut().iter_mut().zip(states.as_flattened()) {
            state.store(stored);
        }
    }
}
