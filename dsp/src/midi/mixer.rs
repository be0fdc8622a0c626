//! Channel volume (CC 7) and pan (CC 10), for an owner that has no mixer to apply them.
//!
//! A DAW's track fader sends CC 7, and a fader belongs after the effects: before them it would change how
//! hard a drive or a compressor works. But all channels share those effects. So the output takes the volume
//! of the loudest channel that has been played, and each voice takes only its own channel's shortfall from
//! that. With one channel, or one MPE zone, the whole change is then made after the effects.

use super::channel::{CHANNELS, Channel, cc};
use super::event::Event;
use super::zones::Channels;
use crate::simd::set_bits;

/// Splits each channel's volume into an output gain and a gain for each voice.
#[derive(Clone, Copy)]
pub(crate) struct ChannelMixer {
    is_on: bool,
    /// A bit for each channel that has played a note.
    channels_played: u16,
    output_gain: f32,
}

impl ChannelMixer {
    pub const OFF: Self = Self { is_on: false, channels_played: 0, output_gain: 1.0 };

    /// Turns the mixer on or off. While off, it gives unity gain and no pan.
    #[cfg(feature = "std")]
    pub fn switch(&mut self, is_on: bool, channels: &Channels) {
        self.is_on = is_on;
        self.update(channels);
    }

    /// Forgets what was played, but stays on or off.
    pub fn reset(&mut self) {
        *self = Self { is_on: self.is_on, ..Self::OFF };
    }

    /// Follows an event that `channels` have already taken.
    pub fn observe(&mut self, event: Event, channels: &Channels) {
        match event {
            Event::NoteOn { note, .. } if note.channel < CHANNELS => {
                self.channels_played |= 1 << note.channel
            }
            Event::Control { number: cc::VOLUME, .. } | Event::SystemReset => {}
            _ => return,
        }
        self.update(channels);
    }

    /// Recomputes the output gain.
    pub fn update(&mut self, channels: &Channels) {
        let volumes = set_bits(self.channels_played).map(|channel| strip(channels, channel as u8).volume());
        self.output_gain = if self.is_on { volumes.reduce(f32::max).unwrap_or(1.0) } else { 1.0 };
    }

    /// The linear gain to apply after the effects.
    pub fn output_gain(&self) -> f32 {
        self.output_gain
    }

    /// The linear gain and the pan offset of a voice on `channel`.
    pub fn voice_gain_and_pan(&self, channels: &Channels, channel: u8) -> (f32, f32) {
        if !self.is_on {
            return (1.0, 0.0);
        }
        let strip = strip(channels, channel);
        let gain = if self.output_gain > 0.0 { strip.volume() / self.output_gain } else { 0.0 };
        (gain, strip.pan())
    }
}

/// The channel whose volume and pan count for `channel`: in an MPE zone, the master.
fn strip(channels: &Channels, channel: u8) -> &Channel {
    &channels[channels.master_of(channel).unwrap_or(channel)]
}
