//! Renders an arrangement's parts in parallel, and mixes them.
//!
//! Each part is rendered into its own buffer. The buffers are summed afterwards, always in the order of the
//! parts, so the samples are the same at any thread count.

mod automation;
mod multi_synth;
mod rack;
mod strip;

use rayon::prelude::*;
use wavedock_presets::Preset;

use crate::player::{FADE_SECONDS, MAX_TAIL_SECONDS, sample};
use crate::{Arrangement, Player, Synth};
use multi_synth::MultiSynth;
use rack::Rack;
use strip::StripProcessor;

pub(crate) use automation::{Automation, FaderMove};
pub(crate) use strip::Strip;

/// The samples in a chunk, which is what [`Mixer::advance`] renders at once. It is long enough that threads
/// seldom wait for each other, and short enough to stay in the cache.
const CHUNK: usize = 16_384;
/// The length of the fade-out at the end of a song file's fixed `tail`, in seconds.
const CLOSING_FADE_SECONDS: f64 = 0.05;

type Stereo = [Vec<f32>; 2];

/// The sample rate, block size and length of a [`Mixer`]'s render.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// The sample rate, in hertz.
    pub rate: u32,
    /// The largest block that an engine is asked to render, in samples. The sound does not depend on it.
    pub block: usize,
    /// An exact length in seconds, including the lead-in, which overrides the song's own.
    pub seconds: Option<f64>,
}

impl Timing {
    /// Renders the song at its own length, at a sample rate in hertz.
    pub fn at(rate: u32) -> Self {
        Self { rate, block: 512, seconds: None }
    }
}

/// A part while it plays. `audio` holds its current chunk, after the fader and the pan.
struct Part<'a> {
    player: Player<'a>,
    synth: MultiSynth,
    strip: StripProcessor<'a>,
    audio: Stereo,
}

/// A send effect while it plays. `audio` holds its current chunk, after the return's fader and pan.
struct Effect<'a> {
    rack: Rack<'a>,
    strip: StripProcessor<'a>,
    audio: Stereo,
}

/// Renders an [`Arrangement`] one chunk at a time, so its memory does not grow with the song's length. The
/// parts run on the current `rayon` thread pool.
pub struct Mixer<'a> {
    arrangement: &'a Arrangement,
    timing: Timing,
    parts: Vec<Part<'a>>,
    effects: Vec<Effect<'a>>,
    master: Option<Rack<'a>>,
    mix: Stereo,
    /// The length of the current chunk, in samples.
    length: usize,
    /// The samples of lead-in silence that are still to be output.
    lead_in: u64,
    /// The playback position, in samples after the lead-in.
    now: u64,
    /// Where the final fade-out starts, on the same scale. `u64::MAX` if there is none, or it is not known
    /// yet.
    fade: u64,
    /// Where the render ends, on the same scale. `u64::MAX` until that is known.
    end: u64,
}

impl<'a> Mixer<'a> {
    /// Starts at the beginning. `synth` makes an engine for each preset, at the sample rate of `timing`.
    pub fn new<E>(
        arrangement: &'a Arrangement,
        timing: Timing,
        mut synth: impl FnMut(&Preset) -> Result<Box<dyn Synth + Send>, E>,
    ) -> Result<Self, E> {
        let rate = timing.rate;
        let silence = || [vec![0.0; CHUNK], vec![0.0; CHUNK]];
        let samples = |seconds| sample(seconds, rate.into());
        let parts = arrangement.parts.iter().map(|part| {
            let player = Player::new(&part.score, rate);
            Ok(Part {
                player: if timing.seconds.is_some() { player.lasting(f64::INFINITY) } else { player },
                synth: MultiSynth::new(part.presets.iter().map(&mut synth).collect::<Result<_, E>>()?),
                strip: StripProcessor::new(&part.strip, rate),
                audio: silence(),
            })
        });
        let rack = |effects| Rack::new(effects, &arrangement.tempo, rate);
        let effects = arrangement.effects.iter().map(|effect| Effect {
            rack: rack(&effect.rack),
            strip: StripProcessor::new(&effect.strip, rate),
            audio: silence(),
        });

        let mut lead_in = samples(arrangement.lead_in);
        let last_note = arrangement.last_note;
        let (fade, end) = match (timing.seconds.map(samples), arrangement.tail) {
            (Some(length), _) => {
                lead_in = lead_in.min(length);
                (u64::MAX, length - lead_in)
            }
            (None, Some(tail)) => {
                (samples(last_note + tail - CLOSING_FADE_SECONDS), samples(last_note + tail))
            }
            // `find_end` sets both once the parts have ended.
            (None, None) => (u64::MAX, u64::MAX),
        };
        let parts = parts.collect::<Result<_, E>>()?;
        let effects = effects.collect();
        let master = arrangement.master.as_ref().map(rack);
        Ok(Self {
            arrangement,
            timing,
            parts,
            effects,
            master,
            mix: silence(),
            length: 0,
            lead_in,
            now: 0,
            fade,
            end,
        })
    }

    /// Renders the next chunk. Returns false once the song has ended.
    pub fn advance(&mut self) -> bool {
        if self.lead_in > 0 {
            self.length = self.lead_in.min(CHUNK as u64) as usize;
            self.lead_in -= self.length as u64;
            return true;
        }
        self.length = 0;
        if self.now < self.end {
            let played = self.play_parts();
            self.play_effects();
            self.sum();
            if played < CHUNK && self.timing.seconds.is_none() && self.arrangement.tail.is_none() {
                self.find_end(played);
            }
            self.length = (self.end - self.now).min(CHUNK as u64) as usize;
            self.fade_out();
            self.now += self.length as u64;
        }
        self.length > 0
    }

    /// The left and right channels of the current chunk of the mix.
    pub fn mix(&self) -> [&[f32]; 2] {
        self.mix.each_ref().map(|channel| &channel[..self.length])
    }

    /// The current chunk of each of the [stems](Arrangement::stems).
    pub fn stems(&self) -> impl Iterator<Item = [&[f32]; 2]> {
        let stems =
            self.parts.iter().map(|part| &part.audio).chain(self.effects.iter().map(|effect| &effect.audio));
        stems.map(|audio| audio.each_ref().map(|channel| &channel[..self.length]))
    }

    /// Whether a sound did not die away by itself, and had to be faded out.
    pub fn was_faded(&self) -> bool {
        self.arrangement.tail.is_none() && self.now > self.fade
            || self.parts.iter().any(|part| part.player.was_faded())
    }

    /// The master limiter's largest gain reduction so far, in decibels. It is `None` if one preset plays
    /// everything, because that preset's own limiter is then used.
    pub fn gain_reduction(&self) -> Option<f32> {
        self.master.as_ref().map(|master| master.bus().limited())
    }

    /// Renders a chunk of every part. Returns the most samples that any part played before it ended.
    fn play_parts(&mut self) -> usize {
        let block = self.timing.block.max(1);
        let wanted = (self.end - self.now).min(CHUNK as u64) as usize;
        let play = |Part { player, synth, strip, audio }: &mut Part| {
            let [left, right] = &mut *audio;
            let blocks = left[..wanted].chunks_mut(block).zip(right[..wanted].chunks_mut(block));
            let played: usize = blocks.map(|(left, right)| player.play(synth, left, right)).sum();
            left[played..].fill(0.0);
            right[played..].fill(0.0);
            strip.apply(audio);
            played
        };
        match &mut self.parts[..] {
            [alone] => play(alone),
            parts => parts.par_iter_mut().with_max_len(1).map(play).max().unwrap_or(0),
        }
    }

    /// Sums the parts' sends into each effect, and runs it.
    fn play_effects(&mut self) {
        for (index, Effect { rack, strip, audio }) in self.effects.iter_mut().enumerate() {
            for channel in audio.iter_mut() {
                channel.fill(0.0);
            }
            for part in &mut self.parts {
                part.strip.send(index, &part.audio, audio);
            }
            rack.process(audio);
            strip.apply(audio);
        }
    }

    /// Sums the parts and the effect returns, then applies the master level and effects.
    fn sum(&mut self) {
        for (side, mix) in self.mix.iter_mut().enumerate() {
            // Negative zero is the identity of floating-point addition, so a single engine's samples pass bit
            // for bit.
            mix.fill(-0.0);
            for part in &self.parts {
                add(mix, &part.audio[side]);
            }
            for effect in &self.effects {
                add(mix, &effect.audio[side]);
            }
            for sample in mix {
                *sample *= self.arrangement.level;
            }
        }
        if let Some(master) = &mut self.master {
            master.process(&mut self.mix);
        }
    }

    /// Called once the parts have ended, at most `played` samples into this chunk. Ends the render when the
    /// effects are silent too, and schedules a fade-out in case they never are.
    fn find_end(&mut self, played: usize) {
        if self.end == u64::MAX {
            let samples = |seconds| sample(seconds, self.timing.rate.into());
            self.fade = self.now + played as u64 + samples(MAX_TAIL_SECONDS);
            self.end = self.fade + samples(FADE_SECONDS);
        }
        let mut racks = self.effects.iter().map(|effect| &effect.rack).chain(&self.master);
        if racks.all(|rack| rack.bus().is_silent()) {
            let last_sounds =
                self.mix.iter().filter_map(|channel| channel.iter().rposition(|&sample| sample != 0.0));
            let length = last_sounds.map(|last| last + 1).fold(played, usize::max);
            self.end = self.end.min(self.now + length as u64);
        }
    }

    /// Applies the final linear fade-out to the mix and to every stem.
    fn fade_out(&mut self) {
        let Self { now, fade, end, length, .. } = *self;
        if now + length as u64 <= fade {
            return;
        }
        let parts = self.parts.iter_mut().map(|part| &mut part.audio);
        let effects = self.effects.iter_mut().map(|effect| &mut effect.audio);
        for channel in parts.chain(effects).chain([&mut self.mix]).flatten() {
            for (sample, now) in channel[..length].iter_mut().zip(now..) {
                *sample *= ((end - now) as f32 / (end - fade) as f32).min(1.0);
            }
        }
    }
}

fn add(sum: &mut [f32], more: &[f32]) {
    for (sum, more) in sum.iter_mut().zip(more) {
        *sum += more;
    }
}
