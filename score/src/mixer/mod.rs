//! Plays an arrangement's parts side by side, and mixes them.
//!
//! Threads only ever fill buffers of their own. Every sum is made afterwards, in the parts' order,
//! which is why the samples are the same at any thread count.

mod band;
mod lane;
mod rack;
mod strip;

use rayon::prelude::*;
use wavedock_presets::Preset;

use crate::player::{FADE_SECONDS, MAX_TAIL_SECONDS, sample};
use crate::{Arrangement, Player, Synth};
use band::Band;
use rack::Rack;
use strip::Faders;

pub(crate) use lane::{Lane, Move};
pub(crate) use strip::Strip;

/// The samples in a stretch: enough that threads seldom wait for each other, and few enough to stay in the cache.
const STRETCH: usize = 16_384;
/// The seconds over which a song's `tail` fades out whatever still sounds.
const CLOSING_FADE: f64 = 0.05;

type Stereo = [Vec<f32>; 2];

/// How a [`Mixer`] cuts up time.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Timing {
    /// Samples a second.
    pub rate: u32,
    /// The most samples asked of an engine at a time. The sound does not depend on it.
    pub block: usize,
    /// An exact length, lead-in included, in place of the song's own.
    pub seconds: Option<f64>,
}

impl Timing {
    /// The song's own length, at `rate` samples a second.
    pub fn at(rate: u32) -> Self {
        Self { rate, block: 512, seconds: None }
    }
}

struct Part<'a> {
    player: Player<'a>,
    band: Band,
    faders: Faders<'a>,
    audio: Stereo,
}

struct Effect<'a> {
    rack: Rack<'a>,
    faders: Faders<'a>,
    audio: Stereo,
}

/// A place in an [`Arrangement`], and the means to play on from it a stretch at a time. Its memory
/// does not grow with the length. The parts run on the current `rayon` pool.
pub struct Mixer<'a> {
    arrangement: &'a Arrangement,
    timing: Timing,
    parts: Vec<Part<'a>>,
    effects: Vec<Effect<'a>>,
    master: Option<Rack<'a>>,
    mix: Stereo,
    /// Of the present stretch.
    length: usize,
    /// The silence that is still to come.
    lead_in: u64,
    /// These three count samples from the end of the lead-in.
    now: u64,
    fade: u64,
    end: u64,
}

impl<'a> Mixer<'a> {
    /// Starts at the beginning. `synth` makes an engine for each preset, at the rate of `timing`.
    pub fn new<E>(
        arrangement: &'a Arrangement,
        timing: Timing,
        mut synth: impl FnMut(&Preset) -> Result<Box<dyn Synth + Send>, E>,
    ) -> Result<Self, E> {
        let (rate, silence) = (timing.rate, || [vec![0.0; STRETCH], vec![0.0; STRETCH]]);
        let samples = |seconds| sample(seconds, rate.into());
        let parts = arrangement.parts.iter().map(|part| {
            let player = Player::new(&part.score, rate);
            Ok(Part {
                player: if timing.seconds.is_some() { player.lasting(f64::INFINITY) } else { player },
                band: Band::new(part.presets.iter().map(&mut synth).collect::<Result<_, E>>()?),
                faders: Faders::new(&part.strip, rate),
                audio: silence(),
            })
        });
        let rack = |effects| Rack::new(effects, &arrangement.tempo, rate);
        let effects = arrangement.effects.iter().map(|effect| Effect {
            rack: rack(&effect.rack),
            faders: Faders::new(&effect.strip, rate),
            audio: silence(),
        });

        let (mut lead_in, last_note) = (samples(arrangement.lead_in), arrangement.last_note);
        let (fade, end) = match (timing.seconds.map(samples), arrangement.tail) {
            (Some(length), _) => {
                lead_in = lead_in.min(length);
                (u64::MAX, length - lead_in)
            }
            (None, Some(tail)) => (samples(last_note + tail - CLOSING_FADE), samples(last_note + tail)),
            // Set once the parts have ended.
            (None, None) => (u64::MAX, u64::MAX),
        };
        let (parts, effects, master) =
            (parts.collect::<Result<_, E>>()?, effects.collect(), arrangement.master.as_ref().map(rack));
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

    /// Plays the next stretch, unless the song has ended.
    pub fn advance(&mut self) -> bool {
        if self.lead_in > 0 {
            self.length = self.lead_in.min(STRETCH as u64) as usize;
            self.lead_in -= self.length as u64;
            return true;
        }
        self.length = 0;
        if self.now < self.end {
            let played = self.play_parts();
            self.play_effects();
            self.sum();
            if played < STRETCH && self.timing.seconds.is_none() && self.arrangement.tail.is_none() {
                self.look_for_the_end(played);
            }
            self.length = (self.end - self.now).min(STRETCH as u64) as usize;
            self.fade_out();
            self.now += self.length as u64;
        }
        self.length > 0
    }

    /// The left and right of the present stretch.
    pub fn mix(&self) -> [&[f32]; 2] {
        self.mix.each_ref().map(|channel| &channel[..self.length])
    }

    /// The same stretch of each of the [stems](Arrangement::stems).
    pub fn stems(&self) -> impl Iterator<Item = [&[f32]; 2]> {
        let stems =
            self.parts.iter().map(|part| &part.audio).chain(self.effects.iter().map(|effect| &effect.audio));
        stems.map(|audio| audio.each_ref().map(|channel| &channel[..self.length]))
    }

    /// Whether something would not die away by itself, and so was faded out.
    pub fn was_faded(&self) -> bool {
        self.arrangement.tail.is_none() && self.now > self.fade
            || self.parts.iter().any(|part| part.player.was_faded())
    }

    /// How far the mix's limiter has turned down the highest peak so far, in decibels. There is
    /// none if one preset plays everything, as that has a limiter of its own.
    pub fn gain_reduction(&self) -> Option<f32> {
        self.master.as_ref().map(|master| master.bus().limited())
    }

    /// Gives the most samples that any part had left, up to a stretch.
    fn play_parts(&mut self) -> usize {
        let (block, wanted) = (self.timing.block.max(1), (self.end - self.now).min(STRETCH as u64) as usize);
        let play = |Part { player, band, faders, audio }: &mut Part| {
            let [left, right] = &mut *audio;
            let blocks = left[..wanted].chunks_mut(block).zip(right[..wanted].chunks_mut(block));
            let played: usize = blocks.map(|(left, right)| player.play(band, left, right)).sum();
            audio.iter_mut().for_each(|channel| channel[played..].fill(0.0));
            faders.apply(audio);
            played
        };
        match &mut self.parts[..] {
            [alone] => play(alone),
            parts => parts.par_iter_mut().with_max_len(1).map(play).max().unwrap_or(0),
        }
    }

    fn play_effects(&mut self) {
        for (index, Effect { rack, faders, audio }) in self.effects.iter_mut().enumerate() {
            audio.iter_mut().for_each(|channel| channel.fill(0.0));
            self.parts.iter_mut().for_each(|part| part.faders.send(index, &part.audio, audio));
            rack.process(audio);
            faders.apply(audio);
        }
    }

    fn sum(&mut self) {
        for (side, mix) in self.mix.iter_mut().enumerate() {
            // Adding to this zero changes no bit, so a lone engine's samples pass exactly.
            mix.fill(-0.0);
            self.parts.iter().for_each(|part| add(mix, &part.audio[side]));
            self.effects.iter().for_each(|effect| add(mix, &effect.audio[side]));
            mix.iter_mut().for_each(|sample| *sample *= self.arrangement.level);
        }
        if let Some(master) = &mut self.master {
            master.process(&mut self.mix);
        }
    }

    /// The parts have ended, `played` samples into this stretch or before it.
    fn look_for_the_end(&mut self, played: usize) {
        if self.end == u64::MAX {
            let samples = |seconds| sample(seconds, self.timing.rate.into());
            self.fade = self.now + played as u64 + samples(MAX_TAIL_SECONDS);
            self.end = self.fade + samples(FADE_SECONDS);
        }
        if self
            .effects
            .iter()
            .map(|effect| &effect.rack)
            .chain(&self.master)
            .all(|rack| rack.bus().is_silent())
        {
            let last_sounds =
                self.mix.iter().filter_map(|channel| channel.iter().rposition(|&sample| sample != 0.0));
            let length = last_sounds.map(|last| last + 1).fold(played, usize::max);
            self.end = self.end.min(self.now + length as u64);
        }
    }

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
    sum.iter_mut().zip(more).for_each(|(sum, more)| *sum += more);
}
