//! Plays a score through a synth, each event on its sample.

use std::ops::{Deref, DerefMut};

use wavedock_dsp::assets::Assets;
use wavedock_dsp::midi::Parser;
use wavedock_dsp::profile::Profile;
use wavedock_dsp::{Beats, Event, Instrument};

use crate::{Action, Score};

/// Silence is looked for on a grid of its own, so that a render's length does not depend on its blocks.
const GRID: u64 = 256;
/// A delay that feeds back for ever is faded out this long after the score.
pub(crate) const MAX_TAIL_SECONDS: f64 = 120.0;
pub(crate) const FADE_SECONDS: f64 = 1.0;

/// What a [`Player`] plays: an engine, or anything that stands in for one.
pub trait Synth {
    /// Takes an event, which applies from the next sample rendered.
    fn handle(&mut self, event: Event);
    /// Overwrites two channels of equal length with the next samples.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);
    /// Whether nothing sounds, nor will before the next event.
    fn is_silent(&self) -> bool;
}

impl<A: Deref<Target: Assets + Sized>, P: Profile, M: DerefMut<Target = [f32]>> Synth
    for Instrument<A, P, M>
{
    fn handle(&mut self, event: Event) {
        Instrument::handle(self, event);
    }

    fn render(&mut self, left: &mut [f32], right: &mut [f32]) {
        Instrument::render(self, left, right);
    }

    fn is_silent(&self) -> bool {
        Instrument::is_silent(self)
    }
}

/// A place in a score, and the means to play on from it.
#[derive(Debug)]
pub struct Player<'a> {
    events: &'a [crate::Event],
    parser: Parser,
    rate: f64,
    now: u64,
    end: u64,
    /// Absent if the length is forced.
    ending: Option<Ending>,
}

/// The moments, in samples, that lead to a natural end.
#[derive(Clone, Copy, Debug)]
struct Ending {
    last_note: u64,
    /// After the last event, when any key or pedal that is still down is let go.
    release: u64,
    fade: u64,
}

impl<'a> Player<'a> {
    /// Plays at `rate` samples a second until the last note's tail has died away.
    pub fn new(score: &'a Score, rate: u32) -> Self {
        let rate = f64::from(rate);
        let last_message = score.events().iter().rfind(|event| !matches!(event.action, Action::Tempo { .. }));
        let release = last_message.map_or(0.0, |event| event.seconds).max(score.seconds());
        let fade = release + MAX_TAIL_SECONDS;
        let [last_note, release, fade, end] =
            [score.seconds(), release, fade, fade + FADE_SECONDS].map(|seconds| sample(seconds, rate));
        let ending = Some(Ending { last_note, release, fade });
        Self { events: score.events(), parser: Parser::new(), rate, now: 0, end, ending }
    }

    /// Plays for exactly this long instead, and lets go of no note that the score leaves down.
    #[must_use]
    pub fn lasting(self, seconds: f64) -> Self {
        Self { end: sample(seconds, self.rate), ending: None, ..self }
    }

    /// How much has been played, in seconds.
    pub fn seconds(&self) -> f64 {
        self.now as f64 / self.rate
    }

    /// Whether the sound would not die away by itself, and so was faded out.
    pub fn was_faded(&self) -> bool {
        self.ending.is_some_and(|ending| self.now > ending.fade)
    }

    /// Plays on into two channels of equal length, and says how many samples of each it wrote: fewer
    /// than they hold only at the end. The synth is also told the tempo and the position.
    pub fn play(&mut self, synth: &mut impl Synth, left: &mut [f32], right: &mut [f32]) -> usize {
        let mut written = 0;
        while written < left.len() && self.now < self.end {
            let next_event = self.send_due_events(synth);
            let mut stop = next_event.min(self.end).min(self.now + (left.len() - written) as u64);
            if let Some(ending) = self.ending {
                stop = stop.min(self.advance_ending(ending, synth));
            }
            let stretch = written..written + (stop - self.now) as usize;
            if !stretch.is_empty() {
                synth.render(&mut left[stretch.clone()], &mut right[stretch.clone()]);
                self.fade(&mut left[stretch.clone()]);
                self.fade(&mut right[stretch.clone()]);
            }
            (written, self.now) = (stretch.end, stop);
        }
        written
    }

    /// Plays to the end, into memory: left and right.
    pub fn play_all(mut self, synth: &mut impl Synth) -> [Vec<f32>; 2] {
        let (mut audio, mut left, mut right) = ([Vec::new(), Vec::new()], [0.0; 512], [0.0; 512]);
        while let count @ 1.. = self.play(synth, &mut left, &mut right) {
            audio[0].extend(&left[..count]);
            audio[1].extend(&right[..count]);
        }
        audio
    }

    /// Gives the sample of the next event that is not yet due.
    fn send_due_events(&mut self, synth: &mut impl Synth) -> u64 {
        if self.now == 0 {
            send_tempo(synth, 120.0, 0.0);
        }
        while let Some((event, later)) = self.events.split_first() {
            let due = sample(event.seconds, self.rate);
            if due > self.now {
                return due;
            }
            if let Action::Tempo { bpm, beat } = event.action {
                send_tempo(synth, bpm, beat);
            }
            event.action.parse(&mut self.parser).for_each(|event| synth.handle(event));
            self.events = later;
        }
        u64::MAX
    }

    /// Gives the next sample at which the ending has something to do.
    fn advance_ending(&mut self, ending: Ending, synth: &mut impl Synth) -> u64 {
        if self.now == ending.release {
            // The sustain and sostenuto pedals, then "all notes off".
            for (number, channel) in
                [64, 66, 123].into_iter().flat_map(|number| (0..16).map(move |c| (number, c)))
            {
                synth.handle(Event::Control { channel, number, value: 0.0 });
            }
        }
        if self.now >= ending.last_note && self.now.is_multiple_of(GRID) && synth.is_silent() {
            self.end = self.now;
            return self.now;
        }
        let next_look =
            (self.now + 1).max(ending.last_note).checked_next_multiple_of(GRID).unwrap_or(u64::MAX);
        if self.now < ending.release { next_look.min(ending.release) } else { next_look }
    }

    fn fade(&self, channel: &mut [f32]) {
        if let Some(Ending { fade, .. }) =
            self.ending.filter(|ending| self.now + channel.len() as u64 > ending.fade)
        {
            for (sample, now) in channel.iter_mut().zip(self.now..) {
                *sample *= ((self.end - now) as f32 / (self.end - fade) as f32).min(1.0);
            }
        }
    }
}

pub(crate) fn sample(seconds: f64, rate: f64) -> u64 {
    (seconds * rate).round() as u64
}

fn send_tempo(synth: &mut impl Synth, bpm: f64, beat: f64) {
    synth.handle(Event::Tempo(bpm as f32));
    synth.handle(Event::Position(Beats::from_f64(beat)));
}
