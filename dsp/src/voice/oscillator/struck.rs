//! The sources that have a beginning: strings, samples and sequences. Each voice is at a place of
//! its own, so they play a voice at a time, with time in the lanes and a whole step ahead.

use super::sampler::Sampler;
use super::sequence::Sequencer;
use super::string::PluckedString;
use crate::assets::Assets;
use crate::grid::{Row, Timing};
use crate::knobs::Values;
use crate::lanes::{Isa, Lanes, Width, lanes_in};
use crate::param::{OscKey, OscSource};
use crate::voice::{Control, line_stride};

/// What a string, a sample or a sequence needs to play one voice to the end of the step.
pub(super) struct Strike<'a, W: Width> {
    pub values: Values<'a, OscKey, W>,
    pub assets: &'a dyn Assets,
    pub timing: &'a Timing,
    pub tempo: f32,
    pub osc: usize,
    pub lane: usize,
    pub seed: u32,
    pub tick: usize,
    /// In cycles a tick.
    pub frequency: f32,
}

impl<W: Width> Strike<'_, W> {
    #[inline(always)]
    pub fn knob(&self, key: OscKey) -> f32 {
        self.values.of(key, self.lane)
    }
}

/// One voice's place in a source that has a beginning.
#[derive(Clone, Copy, Default)]
enum Playing {
    #[default]
    Nothing,
    String(PluckedString),
    Sample(Sampler),
    Sequence(Sequencer),
}

#[derive(Clone, Copy, Default)]
pub(super) struct Struck<W: Width> {
    voices: Lanes<W, Playing>,
    /// Each voice's middle and side, to the end of the step.
    pub rows: [Lanes<W, Row>; 2],
    /// Whether there is a side.
    pub wide: bool,
}

impl<W: Width> Struck<W> {
    /// Whether a one-shot sample keeps a voice from being released.
    pub fn holds(&self, lane: usize) -> bool {
        matches!(self.voices[lane], Playing::Sample(Sampler { holds: true, .. }))
    }

    #[cfg(feature = "std")]
    pub fn place(&self, lane: usize) -> Option<f32> {
        match &self.voices[lane] {
            Playing::Sample(sampler) => Some(sampler.frame()),
            Playing::Sequence(sequencer) => Some(sequencer.place),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn control<I>(
        &mut self,
        isa: I,
        osc: usize,
        values: Values<'_, OscKey, W>,
        control: &Control<'_, W>,
        lines: &mut [f32],
        frequencies: &Lanes<W>,
    ) where
        I: Isa<Width = W>,
    {
        let Control { pass, timing, tempo, assets, .. } = control;
        let source = values.choice(OscKey::Source);
        let sample = assets.sample(osc).filter(|_| source == OscSource::Sample);
        self.wide = sample.is_some_and(|sample| sample.stereo);
        for lane in lanes_in::<W>(if pass.advance { pass.live } else { pass.started }) {
            let (seed, frequency) = (control.seeds[lane], frequencies[lane]);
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
                self.voices[lane] = match (source, &sample) {
                    (OscSource::String, _) => Playing::String(PluckedString::pluck(&strike, line)),
                    (OscSource::Sequence, _) => Playing::Sequence(Sequencer::start(&strike)),
                    (_, Some(sample)) => Playing::Sample(Sampler::start(&strike, sample)),
                    (_, None) => Playing::Nothing,
                };
                if pass.tick == 0 {
                    // The step's own pass comes next.
                    continue;
                }
            }
            let [mids, sides] = &mut self.rows;
            match (&mut self.voices[lane], &sample) {
                (Playing::String(string), _) => string.play(isa, &strike, line, &mut mids[lane]),
                (Playing::Sequence(sequencer), _) => sequencer.play(isa, &strike, &mut mids[lane]),
                (Playing::Sample(sampler), Some(sample)) => {
                    sampler.play(isa, &strike, sample, [&mut mids[lane], &mut sides[lane]])
                }
                (struck, _) => (*struck, mids[lane], sides[lane]) = Default::default(),
            }
        }
    }
}
