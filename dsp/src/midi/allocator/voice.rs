//! The performance state of one voice: its note, velocity, glide and expressions. Its audio state is in a
//! voice group.

use crate::midi::channel::cc;
use crate::midi::event::{Expression, Note};
use crate::midi::zones::Channels;
use crate::param::Source;
use crate::profile::Profile;
use crate::simd::Bits;
use crate::storage::{Array, Count};

/// A voice's stage in life. The order matters: voice stealing takes the lowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum VoiceState {
    Idle,
    /// It was stolen or choked, and fades out within a few milliseconds.
    Fading,
    /// Its envelopes are in their release.
    Released,
    /// Its key is up, but a pedal holds it.
    Sustained,
    KeyDown,
}

/// Requests from the allocator that the voice bank has not acted on yet.
#[derive(Clone, Copy, Default, PartialEq)]
pub(crate) struct Cues {
    pub start: bool,
    pub retrigger: bool,
    pub release: bool,
}

/// The per-note controls that an MPE member channel carries.
#[derive(Clone, Copy)]
pub(super) struct MpeControls {
    bend: f32,
    pressure: f32,
    slide: Option<u8>,
}

/// The host's per-note expressions. See [`Expression`] for their ranges.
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
        let fraction = value.clamp(0.0, 1.0);
        match kind {
            Expression::Volume => self.volume = value.clamp(0.0, 4.0),
            Expression::Pan => self.pan = value.clamp(-1.0, 1.0),
            Expression::Tuning => self.tuning = value.clamp(-120.0, 120.0),
            Expression::Vibrato => self.vibrato = fraction,
            Expression::Expression => self.expression = Some(fraction),
            Expression::Brightness => self.slide = Some(fraction),
            Expression::Pressure => self.pressure = fraction,
        }
    }
}

/// One voice slot.
pub(crate) struct Voice<P: Profile> {
    pub note: Note,
    pub state: VoiceState,
    pub cues: Cues,
    /// The allocator's note count when this note started. The newest voice has the highest.
    pub order: u64,
    /// The seed of everything random in this note.
    pub seed: u32,
    /// From 0 to 1, after the velocity curve.
    pub velocity: f32,
    pub(super) release_velocity: f32,
    /// The current pitch of the glide, as a fractional MIDI note.
    pub pitch: f32,
    /// The pitch at which the glide ends.
    pub(super) target_pitch: f32,
    /// The speed of the glide, in semitones per second.
    pub(super) glide_rate: f32,
    /// Falls from 1 to 0 while the voice is fading.
    pub fade: f32,
    pub expressions: Expressions,
    /// The host's per-note parameter offsets, as fractions of each knob's travel.
    pub offsets: Array<P::NoteOffsets, f32>,
    /// Whether its key was down when the sostenuto pedal was pressed.
    pub(super) sostenuto: bool,
    /// Whether the host still has to be told when this note ends.
    pub(super) end_unreported: bool,
    /// Its MPE controls when the key came up. They are kept because the channel may be given to another note.
    pub(super) controls_at_release: Option<MpeControls>,
}

impl<P: Profile> Voice<P> {
    pub(super) fn idle() -> Self {
        Self {
            note: Note::new(0, 60),
            state: VoiceState::Idle,
            cues: Cues::default(),
            order: 0,
            seed: 0,
            velocity: 0.0,
            release_velocity: 0.0,
            pitch: 60.0,
            target_pitch: 60.0,
            glide_rate: 0.0,
            fade: 1.0,
            expressions: Expressions::AT_REST,
            offsets: P::NoteOffsets::array(|_| 0.0),
            sostenuto: false,
            end_unreported: false,
            controls_at_release: None,
        }
    }

    /// Whether it counts toward the polyphony.
    pub fn has_note(&self) -> bool {
        self.state > VoiceState::Fading
    }

    /// The note's own bend, pressure and slide: the channel's current ones, or those kept at release.
    pub(super) fn mpe_controls(&self, channels: &Channels) -> MpeControls {
        let channel = &channels[self.note.channel];
        let live = || MpeControls { bend: channel.bend, pressure: channel.pressure, slide: channel.slide };
        self.controls_at_release.unwrap_or_else(live)
    }

    /// The pressure of the note's channel. That of an MPE master is added to it, as its bend is.
    fn channel_pressure(&self, channels: &Channels) -> f32 {
        let zone = channels.master_of(self.note.channel).map_or(0.0, |master| channels[master].pressure);
        (self.mpe_controls(channels).pressure + zone).min(1.0)
    }

    /// CC 74 of the note's channel, from 0 to 1. MPE controllers rest at 64, so where both a note and its
    /// master have been sent one, the master's offsets the note's by its distance from 64.
    fn channel_slide(&self, channels: &Channels) -> f32 {
        let zone = channels.master_of(self.note.channel).and_then(|master| channels[master].slide);
        let value = match (self.mpe_controls(channels).slide, zone) {
            (Some(own), Some(zone)) => (own + zone).saturating_sub(64).min(127),
            (own, zone) => own.or(zone).unwrap_or(0),
        };
        f32::from(value) / 127.0
    }

    /// The semitones that bending and tuning add, given the preset's two bend ranges.
    #[inline]
    pub fn transposition(&self, channels: &Channels, range: f32, member_range: f32) -> f32 {
        let bend =
            self.controls_at_release.map_or(channels[self.note.channel].bend, |gestures| gestures.bend);
        channels.transposition(self.note.channel, bend, range, member_range) + self.expressions.tuning
    }

    pub fn is_gliding(&self) -> bool {
        self.pitch != self.target_pitch
    }

    /// Moves the pitch toward its target.
    #[inline]
    pub fn advance_glide(&mut self, seconds: f32) {
        let max_step = self.glide_rate * seconds;
        let remaining = self.target_pitch - self.pitch;
        self.pitch = if remaining.abs() <= max_step {
            self.target_pitch
        } else {
            self.pitch + max_step.copysign(remaining)
        };
    }

    /// The value of a modulation source that comes from MIDI or the host. Envelopes, LFOs and macros are read
    /// elsewhere, and give 0 here.
    pub fn source_value(&self, source: Source, channels: &Channels) -> f32 {
        let channel = &channels[self.note.channel];
        let own = &self.expressions;
        match source {
            Source::Velocity => self.velocity,
            Source::ReleaseVelocity => self.release_velocity,
            Source::Key => (self.pitch - 60.0) / 60.0,
            Source::Random => self.seed.to_fraction(),
            Source::Wheel => channel.controller(cc::WHEEL).max(own.vibrato),
            Source::Bend => {
                let zone = channels.master_of(self.note.channel).map_or(0.0, |master| channels[master].bend);
                (self.mpe_controls(channels).bend + zone).clamp(-1.0, 1.0)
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
