//! MIDI controllers in VST3, which has no events for them.
//!
//! A host sends each controller as a hidden parameter. nice-plug declares those with the highest ids: for each
//! channel in turn its 128 controllers, then its pressure, then its pitch wheel.

use vst3::Steinberg::Vst::ParamID;
use wavedock_dsp::Event;

use crate::audio::block::pitch_bend;

const PRESSURE: u8 = 128;
const PITCH_BEND: u8 = 129;
const PER_CHANNEL: u32 = PITCH_BEND as u32 + 1;
const END_ID: ParamID = 1 << 31;
const FIRST_ID: ParamID = END_ID - 16 * PER_CHANNEL;

#[derive(Clone, Copy)]
pub struct Controller {
    /// From 0 to 15.
    pub channel: u8,
    /// A MIDI controller number, or above 127 one of VST3's two for pressure and pitch bend.
    pub number: u8,
}

impl Controller {
    /// The controller that a parameter stands for, if any.
    pub fn from_id(id: ParamID) -> Option<Self> {
        if !(FIRST_ID..END_ID).contains(&id) {
            return None;
        }
        let index = id - FIRST_ID;
        Some(Self { channel: (index / PER_CHANNEL) as u8, number: (index % PER_CHANNEL) as u8 })
    }

    /// The parameter's name. pedalboard probes every parameter as it loads a plugin, which would take a
    /// minute, but it skips those whose names begin with "MIDI CC ".
    pub fn name(self) -> String {
        let channel = self.channel + 1;
        match self.number {
            PRESSURE => format!("MIDI CC Pressure, channel {channel}"),
            PITCH_BEND => format!("MIDI CC Pitch Bend, channel {channel}"),
            number => format!("MIDI CC {number}, channel {channel}"),
        }
    }

    /// The normalised value that General MIDI gives it at first, which the engine starts with too.
    /// Hosts such as Ardour send what they read here back to the plugin, and that must change nothing.
    pub fn resting_value(self) -> f64 {
        match self.number {
            7 => 100.0 / 127.0,
            10 => 64.0 / 127.0,
            11 => 1.0,
            PITCH_BEND => 0.5,
            _ => 0.0,
        }
    }

    /// The event of a move to a normalised value.
    pub fn event(self, value: f32) -> Option<Event> {
        let Self { channel, number } = self;
        match number {
            PRESSURE => Some(Event::Pressure { channel, value }),
            PITCH_BEND => pitch_bend(channel, value),
            _ => Some(Event::Control { channel, number, value }),
        }
    }
}
