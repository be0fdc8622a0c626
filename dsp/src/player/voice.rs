//! One note as it is being played, apart from its sound.

use super::channel::{Channels, cc};
use crate::event::{Expression, Note};
use crate::lanes::Bits;
use crate::param::Source;
use crate::profile::{Array, Count, Profile};

/// From the least alive to the most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum State {
    Idle,
    /// Stolen or choked, and gone in a few milliseconds.
    Fading,
    Released,
    /// Its key is up, but a pedal is down.
    Pedalled,
    Down,
}

/// What the sound has yet to hear of.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Cues {
    pub start: bool,
    pub retrigger: bool,
    pub release: bool,
}

/// What an MPE member channel says of its note.
#[derive(Clone, Copy)]
pub(super) struct Gestures {
    bend: f32,
    pressure: f32,
    slide: Option<u8>,
}

/// The host's per-note expressions.
#[derive(Clone, Copy)]
pub(crate) struct Expressions {
    pub volume: f32,
    pub pan: f32,
    pub tuning: f32,
    pub pressure: f32,
    vibrato: f32,
    expression: Option<f32>,
    slide: Option<f32>,
}

impl Expressions {
    pub const AT_REST: Self = Self {
        volume: 1.0,
        pan: 0.0,
        tuning: 0.0,
        pressure: 0.0,
        vibrato: 0.0,
        expression: None,
        slide: None,
    };

    pub fn set(&mut self, kind: Expression, value: f32) {
        let share = value.clamp(0.0, 1.0);
        match kind {
            Expression::Volume => self.volume = value.clamp(0.0, 4.0),
            Expression::Pan => self.pan = value.clamp(-1.0, 1.0),
            Expression::Tuning => self.tuning = value.clamp(-120.0, 120.0),
            Expression::Vibrato => self.vibrato = share,
            Expression::Expression => self.expression = Some(share),
            Expression::Brightness => self.slide = Some(share),
            Expression::Pressure => self.pressure = share,
        }
    }
}

pub(crate) struct Voice<P: Profile> {
    pub note: Note,
    pub state: State,
    pub cues: Cues,
    /// Counts up with every key, so the greatest is the newest.
    pub order: u64,
    pub seed: u32,
    /// After the velocity curve.
    pub velocity: f32,
    pub(super) release_velocity: f32,
    /// Where the glide has got to and where it ends, as MIDI notes, and its semitones a second.
    pub pitch: f32,
    pub(super) goal: f32,
    pub(super) glide: f32,
    /// From 1 down to 0 while it is fading.
    pub fade: f32,
    pub expressions: Expressions,
    pub offsets: Array<P::NoteOffsets, f32>,
    /// Whether the sostenuto pedal caught it.
    pub(super) caught: bool,
    /// Whether the host has still to be told that its note ended.
    pub(super) owes_end: bool,
    /// As they were when the key came up: the channel may go to another note.
    pub(super) frozen: Option<Gestures>,
}

impl<P: Profile> Voice<P> {
    pub(super) fn idle() -> Self {
        Self {
            note: Note::new(0, 60),
            state: State::Idle,
            cues: Cues::default(),
            order: 0,
            seed: 0,
            velocity: 0.0,
            release_velocity: 0.0,
            pitch: 60.0,
            goal: 60.0,
            glide: 0.0,
            fade: 1.0,
            expressions: Expressions::AT_REST,
            offsets: P::NoteOffsets::array(|_| 0.0),
            caught: false,
            owes_end: false,
            frozen: None,
        }
    }

    /// Whether it counts toward the polyphony.
    pub fn has_note(&self) -> bool {
        self.state > State::Fading
    }

    pub(super) fn gestures(&self, channels: &Channels) -> Gestures {
        let channel = &channels[self.note.channel];
        let live = || Gestures { bend: channel.bend, pressure: channel.pressure, slide: channel.slide };
        self.frozen.unwrap_or_else(live)
    }

    /// The pressure of the note's channel. That of an MPE master is added to it, as its bend is.
    fn channel_pressure(&self, channels: &Channels) -> f32 {
        let zone = channels.master_of(self.note.channel).map_or(0.0, |master| channels[master].pressure);
        (self.gestures(channels).pressure + zone).min(1.0)
    }

    /// CC 74 of the note's channel, from 0 to 1. MPE controllers rest at 64, so where both a note and its
    /// master have been sent one, the master's offsets the note's by its distance from 64.
    fn channel_slide(&self, channels: &Channels) -> f32 {
        let zone = channels.master_of(self.note.channel).and_then(|master| channels[master].slide);
        let value = match (self.gestures(channels).slide, zone) {
            (Some(own), Some(zone)) => (own + zone).saturating_sub(64).min(127),
            (own, zone) => own.or(zone).unwrap_or(0),
        };
        f32::from(value) / 127.0
    }

    /// The semitones that bending and tuning add, given the preset's two bend ranges.
    #[inline]
    pub fn transposition(&self, channels: &Channels, range: f32, member_range: f32) -> f32 {
        let bend = self.frozen.map_or(channels[self.note.channel].bend, |gestures| gestures.bend);
        channels.transposition(self.note.channel, bend, range, member_range) + self.expressions.tuning
    }

    pub fn is_gliding(&self) -> bool {
        self.pitch != self.goal
    }

    #[inline]
    pub fn glide_for(&mut self, seconds: f32) {
        let reach = self.glide * seconds;
        let left = self.goal - self.pitch;
        self.pitch = if left.abs() <= reach { self.goal } else { self.pitch + reach.copysign(left) };
    }

    /// A source that comes from the player rather than from a unit.
    pub fn reading(&self, source: Source, channels: &Channels) -> f32 {
        let (channel, own) = (&channels[self.note.channel], &self.expressions);
        match source {
            Source::Velocity => self.velocity,
            Source::ReleaseVelocity => self.release_velocity,
            Source::Key => (self.pitch - 60.0) / 60.0,
            Source::Random => self.seed.to_fraction(),
            Source::Wheel => channel.controller(cc::WHEEL).max(own.vibrato),
            Source::Bend => {
                let zone = channels.master_of(self.note.channel).map_or(0.0, |master| channels[master].bend);
                (self.gestures(channels).bend + zone).clamp(-1.0, 1.0)
            }
            Source::Pressure => self.channel_pressure(channels).max(own.pressure),
            Source::ChannelPressure => self.channel_pressure(channels),
            Source::KeyPressure => own.pressure,
            Source::Slide => own.slide.unwrap_or(self.channel_slide(channels)),
            Source::Expression => own.expression.unwrap_or(channel.controller(cc::EXPRESSION)),
            Source::Cc(number) => channel.controller(number),
            Source::Constant => 1.0,
            Source::Env(_) | Source::Lfo(_) | Source::Macro(_) => 0.0,
        }
    }
}
