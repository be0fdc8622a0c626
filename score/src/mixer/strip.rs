//! A mixer channel strip: the level, pan and sends of one part or one effect return.

use super::Stereo;
use super::automation::{Automation, CONTROL_BLOCK, Smoother};

/// The settings and the automation of a channel strip.
#[derive(Clone, Debug)]
pub struct Strip {
    /// A fixed linear gain, which is multiplied by `fader`.
    pub level: f32,
    pub fader: Automation,
    /// From -1 (left) to 1 (right).
    pub pan: Automation,
    /// The post-fader, post-pan send to each effect, as a linear gain. Effects past the end of the list get
    /// nothing.
    pub sends: Vec<Automation>,
}

impl Default for Strip {
    fn default() -> Self {
        Self {
            level: 1.0,
            fader: Automation::constant(1.0),
            pan: Automation::constant(0.0),
            sends: Vec::new(),
        }
    }
}

/// Applies a [`Strip`] to audio, with smoothing.
pub struct StripProcessor<'a> {
    level: f32,
    fader: Smoother<'a>,
    pan: Smoother<'a>,
    sends: Vec<Smoother<'a>>,
    /// For each control block of the latest chunk, whether the sample just before it was silent.
    after_silence: Vec<bool>,
    was_silent: bool,
}

impl<'a> StripProcessor<'a> {
    pub fn new(strip: &'a Strip, rate: u32) -> Self {
        let smoother = |automation| Smoother::new(automation, rate);
        Self {
            level: strip.level,
            fader: smoother(&strip.fader),
            pan: smoother(&strip.pan),
            sends: strip.sends.iter().map(smoother).collect(),
            after_silence: Vec::new(),
            was_silent: true,
        }
    }

    /// Applies the level and the pan to a chunk. The pan law is constant power, with unity gain in the
    /// centre.
    pub fn apply(&mut self, [left, right]: &mut Stereo) {
        self.after_silence.clear();
        for (left, right) in
            left.as_chunks_mut::<CONTROL_BLOCK>().0.iter_mut().zip(right.as_chunks_mut::<CONTROL_BLOCK>().0)
        {
            let after_silence = self.was_silent;
            self.was_silent = left[CONTROL_BLOCK - 1] == 0.0 && right[CONTROL_BLOCK - 1] == 0.0;
            self.after_silence.push(after_silence);
            let fader = self.fader.next_block(after_silence);
            let pan = self.pan.next_block(after_silence);
            for (channel, side) in [(left, -1.0), (right, 1.0)] {
                let gains =
                    [0, 1].map(|end| self.level * fader[end] * (1.0 + side * pan[end]).max(0.0).sqrt());
                if gains != [1.0; 2] {
                    for (sample, gain) in channel.iter_mut().zip(ramp(gains)) {
                        *sample *= gain;
                    }
                }
            }
        }
    }

    /// Adds `audio`, the chunk that [`apply`](Self::apply) last processed, to an effect's input at the send's
    /// gain.
    pub fn send(&mut self, effect: usize, audio: &Stereo, input: &mut Stereo) {
        let Some(send) = self.sends.get_mut(effect) else { return };
        for (block, &after_silence) in self.after_silence.iter().enumerate() {
            let gains = send.next_block(after_silence);
            if gains == [0.0; 2] {
                continue;
            }
            for (audio, input) in audio.iter().zip(&mut *input) {
                let audio = &audio.as_chunks::<CONTROL_BLOCK>().0[block];
                let input = &mut input.as_chunks_mut::<CONTROL_BLOCK>().0[block];
                for ((input, sample), gain) in input.iter_mut().zip(audio).zip(ramp(gains)) {
                    *input += sample * gain;
                }
            }
        }
    }
}

/// A linear ramp over one control block, whose last sample reaches `to`.
fn ramp([from, to]: [f32; 2]) -> [f32; CONTROL_BLOCK] {
    let slope = (to - from) / CONTROL_BLOCK as f32;
    std::array::from_fn(|index| from + slope * (index + 1) as f32)
}
