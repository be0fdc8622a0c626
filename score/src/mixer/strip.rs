//! The level, pan and sends of one part or one effect.

use super::Stereo;
use super::lane::{Lane, Reader, STEP};

#[derive(Clone, Debug)]
pub struct Strip {
    /// A linear gain, which `fader` scales.
    pub level: f32,
    pub fader: Lane,
    pub pan: Lane,
    /// Linear gains after the fader and the pan, one for each effect in order, as far as there are any.
    pub sends: Vec<Lane>,
}

impl Default for Strip {
    fn default() -> Self {
        Self { level: 1.0, fader: Lane::still(1.0), pan: Lane::still(0.0), sends: Vec::new() }
    }
}

/// A strip as it is played.
pub struct Faders<'a> {
    level: f32,
    fader: Reader<'a>,
    pan: Reader<'a>,
    sends: Vec<Reader<'a>>,
    /// For each step of the last stretch, whether the sample before it was silent.
    after_silence: Vec<bool>,
    was_silent: bool,
}

impl<'a> Faders<'a> {
    pub fn new(strip: &'a Strip, rate: u32) -> Self {
        let reader = |lane| Reader::new(lane, rate);
        let (fader, pan, sends) =
            (reader(&strip.fader), reader(&strip.pan), strip.sends.iter().map(reader).collect());
        Self { level: strip.level, fader, pan, sends, after_silence: Vec::new(), was_silent: true }
    }

    /// The pan keeps the power the same, and leaves the centre exactly as it is.
    pub fn apply(&mut self, [left, right]: &mut Stereo) {
        self.after_silence.clear();
        for (left, right) in left.as_chunks_mut::<STEP>().0.iter_mut().zip(right.as_chunks_mut::<STEP>().0) {
            let jump =
                std::mem::replace(&mut self.was_silent, left[STEP - 1] == 0.0 && right[STEP - 1] == 0.0);
            self.after_silence.push(jump);
            let (fader, pan) = (self.fader.step(jump), self.pan.step(jump));
            for (channel, side) in [(left, -1.0), (right, 1.0)] {
                let gains =
                    [0, 1].map(|end| self.level * fader[end] * (1.0 + side * pan[end]).max(0.0).sqrt());
                if gains != [1.0; 2] {
                    channel.iter_mut().zip(ramp(gains)).for_each(|(sample, gain)| *sample *= gain);
                }
            }
        }
    }

    /// Adds the stretch that was last [applied](Self::apply) to an effect's input.
    pub fn send(&mut self, effect: usize, audio: &Stereo, input: &mut Stereo) {
        let Some(send) = self.sends.get_mut(effect) else { return };
        for (step, &jump) in self.after_silence.iter().enumerate() {
            let gains = send.step(jump);
            for (audio, input) in audio.iter().zip(&mut *input).filter(|_| gains != [0.0; 2]) {
                let (audio, input) =
                    (&audio.as_chunks::<STEP>().0[step], &mut input.as_chunks_mut::<STEP>().0[step]);
                for ((input, sample), gain) in input.iter_mut().zip(audio).zip(ramp(gains)) {
                    *input += sample * gain;
                }
            }
        }
    }
}

fn ramp([from, to]: [f32; 2]) -> [f32; STEP] {
    let slope = (to - from) / STEP as f32;
    std::array::from_fn(|index| from + slope * (index + 1) as f32)
}
