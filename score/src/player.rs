//! Plays a score through a synth, with sample-accurate events.

use std::ops::{Deref, DerefMut};

use wavedock_dsp::assets::Assets;
use wavedock_dsp::midi::Parser;
use wavedock_dsp::profile::Profile;
use wavedock_dsp::{Beats, Event, Instrument};

use crate::{Action, Score};

/// The synth is checked for silence at multiples of this many samples, so that a render's length does not
/// depend on the block size.
const SILENCE_CHECK_INTERVAL: u64 = 256;
/// A tail that never dies away, such as a delay at full feedback, is faded out this long after the score
/// ends.
pub(crate) const MAX_TAIL_SECONDS: f64 = 120.0;
pub(crate) const FADE_SECONDS: f64 = 1.0;

/// What a [`Player`] plays: an engine, or anything that behaves like one.
pub trait Synth {
    /// Takes an event, which applies from the next sample rendered.
    fn handle(&mut self, event: Event);
    /// Overwrites two channels of equal length with the next samples.
    fn render(&mut self, left: &mut [f32], right: &mut [f32]);
    /// Whether the output is silent, and will stay so until the next event.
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

/// Plays a score through a [`Synth`], one block at a time.
#[derive(Debug)]
pub struct Player<'a> {
    /// The events that have not been sent yet.
    events: &'a [crate::Event],
    parser: Parser,
    rate: f64,
    /// The playback position, in samples.
    now: u64,
    /// The sample at which playback stops at the latest.
    end: u64,
    /// `None` if the caller has set an exact length.
    ending: Option<Ending>,
}

/// The times, in samples, that control how a score ends by itself.
#[derive(Clone, Copy, Debug)]
struct Ending {
    /// The end of the last note. Playback stops at the first silence after it.
    last_note: u64,
    /// The time of the last event, when any key or pedal that is still down is released.
    release: u64,
    /// The start of the fade-out, in case silence never comes.
    fade: u64,
}

impl<'a> Player<'a> {
    /// Plays at a sample rate of `rate` hertz, until the last note's tail has died away.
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

    /// Plays for exactly this long instead. Notes that the score never releases stay held.
    #[must_use]
    pub fn lasting(self, seconds: f64) -> Self {
        Self { end: sample(seconds, self.rate), ending: None, ..self }
    }

    /// How much has been played, in seconds.
    pub fn seconds(&self) -> f64 {
        self.now as f64 / self.rate
    }

    /// Whether the sound did not die away by itself, and had to be faded out.
    pub fn was_faded(&self) -> bool {
        self.ending.is_some_and(|ending| self.now > ending.fade)
    }

    /// Renders the next block into two channels of equal length. Returns how many samples it wrote, which is
    /// less than their length only at the end. The synth also receives the tempo and the song position.
    pub fn play(&mut self, synth: &mut impl Synth, left: &mut [f32], right: &mut [f32]) -> usize {
        let mut written = 0;
        while written < left.len() && self.now < self.end {
            let next_event = self.send_due_events(synth);
            let mut stop = next_event.min(self.end).min(self.now + (left.len() - written) as u64);
            if let Some(ending) = self.ending {
                stop = stop.min(self.advance_ending(ending, synth));
            }
            let range = written..written + (stop - self.now) as usize;
            if !range.is_empty() {
                synth.render(&mut left[range.clone()], &mut right[range.clone()]);
                self.fade(&mut left[range.clone()]);
                self.fade(&mut right[range.clone()]);
            }
            written = range.end;
            self.now = stop;
        }
        written
    }

    /// Plays to the end, and returns the left and right channels.
    pub fn play_all(mut self, synth: &mut impl Synth) -> [Vec<f32>; 2] {
        let mut audio = [Vec::new(), Vec::new()];
        let mut left = [0.0; 512];
        let mut right = [0.0; 512];
        while let count @ 1.. = self.play(synth, &mut left, &mut right) {
            audio[0].extend(&left[..count]);
            audio[1].extend(&right[..count]);
        }
        audio
    }

    /// Sends the events that are due. Returns the sample of the next event, or `u64::MAX` if there is none.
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
            for parsed in event.action.parse(&mut self.parser) {
                synth.handle(parsed);
            }
            self.events = later;
        }
        u64::MAX
    }

    /// Releases held notes, or stops at silence, if it is time to. Returns the sample at which to call it
    /// again.
    fn advance_ending(&mut self, ending: Ending, synth: &mut impl Synth) -> u64 {
        if self.now == ending.release {
            // Lift the sustain and sostenuto pedals, then send "all notes off".
            for number in [64, 66, 123] {
                for channel in 0..16 {
                    synth.handle(Event::Control { channel, number, value: 0.0 });
                }
            }
        }
        if self.now >= ending.last_note
            && self.now.is_multiple_of(SILENCE_CHECK_INTERVAL)
            && synth.is_silent()
        {
            self.end = self.now;
            return self.now;
        }
        let next_check = (self.now + 1)
            .max(ending.last_note)
            .checked_next_multiple_of(SILENCE_CHECK_INTERVAL)
            .unwrap_or(u64::MAX);
        if self.now < ending.release { next_check.min(ending.release) } else { next_check }
    }

    /// Applies the final linear fade-out to samples that start at the playback position.
    fn fade(&self, channel: &mut [f32]) {
        if let Some(Ending { fade, .. }) = self.ending
            && self.now + channel.len() as u64 > fade
        {
            for (sample, now) in channel.iter_mut().zip(self.now..) {
                *sample *= ((self.end - now) as f32 / (self.end - fade) as f32).min(1.0);
            }
        }
    }
}

/// The sample that is nearest to a time.
pub(crate) fn sample(seconds: f64, rate: f64) -> u64 {
    (seconds * rate).round() as u64
}

fn send_tempo(synth: &mut impl Synth, bpm: f64, beat: f64) {
    synth.handle(Event::Tempo(bpm as f32));
    synth.handle(Event::Position(Beats::from_f64(beat)));
}
