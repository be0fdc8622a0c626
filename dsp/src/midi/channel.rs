//! The state of one MIDI channel: its controllers, pitch wheel, pressure and registered parameters (RPNs).

use super::parser::fine_tuning;

pub(crate) const CHANNELS: u8 = 16;

/// Controller numbers.
pub(crate) mod cc {
    pub const WHEEL: u8 = 1;
    pub const GLIDE_TIME: u8 = 5;
    pub const DATA: u8 = 6;
    pub const VOLUME: u8 = 7;
    pub const PAN: u8 = 10;
    pub const EXPRESSION: u8 = 11;
    pub const DATA_FINE: u8 = 38;
    pub const SUSTAIN: u8 = 64;
    pub const GLIDE: u8 = 65;
    pub const SOSTENUTO: u8 = 66;
    pub const SOFT: u8 = 67;
    pub const SLIDE: u8 = 74;
    pub const GLIDE_FROM: u8 = 84;
    pub const NRPN_LOW: u8 = 98;
    pub const NRPN_HIGH: u8 = 99;
    pub const RPN_LOW: u8 = 100;
    pub const RPN_HIGH: u8 = 101;
    pub const ALL_SOUND_OFF: u8 = 120;
    pub const RESET: u8 = 121;
    pub const ALL_NOTES_OFF: u8 = 123;
}

/// Registered parameter numbers, as their high and low bytes.
const NO_RPN: [u8; 2] = [127; 2];
const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const MPE_ZONE: [u8; 2] = [0, 6];

/// The state of one MIDI channel.
#[derive(Clone)]
pub(crate) struct Channel {
    /// The last value of each controller, from 0 to 127.
    controllers: [u8; 128],
    /// The pitch wheel, from -1 to 1.
    pub bend: f32,
    /// Channel pressure, from 0 to 1.
    pub pressure: f32,
    /// The last CC 74 sent to this channel itself. One sent to its MPE master does not replace it.
    pub slide: Option<u8>,
    /// The bend range in semitones, if MIDI has set one. Like the next two fields, it overrides the preset.
    pub bend_range: Option<f32>,
    /// The portamento switch (CC 65).
    pub glide: Option<bool>,
    /// The portamento time (CC 5), in seconds.
    pub glide_time: Option<f32>,
    /// The key that the next note glides from (CC 84).
    pub glide_from: Option<u8>,
    /// The channel's coarse and fine tuning, in semitones.
    pub coarse_tuning: f32,
    pub fine_tuning: f32,
    /// The registered parameter that data entry currently changes.
    rpn: [u8; 2],
}

impl Channel {
    pub fn new() -> Self {
        let mut controllers = [0; 128];
        for (number, value) in [(cc::VOLUME, 100), (cc::PAN, 64), (cc::EXPRESSION, 127)] {
            controllers[usize::from(number)] = value;
        }
        Self {
            controllers,
            bend: 0.0,
            pressure: 0.0,
            slide: None,
            bend_range: None,
            glide: None,
            glide_time: None,
            glide_from: None,
            coarse_tuning: 0.0,
            fine_tuning: 0.0,
            rpn: NO_RPN,
        }
    }

    fn raw(&self, number: u8) -> u8 {
        self.controllers[usize::from(number & 127)]
    }

    /// A controller, from 0 to 1.
    pub fn controller(&self, number: u8) -> f32 {
        f32::from(self.raw(number)) / 127.0
    }

    /// The gain that CC 7 asks for: General MIDI's square law, with unity at its default of 100.
    pub fn volume(&self) -> f32 {
        let ratio = f32::from(self.raw(cc::VOLUME)) / 100.0;
        ratio * ratio
    }

    /// The position that CC 10 asks for, from -1 (left) to 1. Both 0 and 1 are hard left.
    pub fn pan(&self) -> f32 {
        ((f32::from(self.raw(cc::PAN)) - 64.0) / 63.0).max(-1.0)
    }

    /// Whether the pedal with this controller number is pressed.
    pub fn is_down(&self, pedal: u8) -> bool {
        self.raw(pedal) >= 64
    }

    /// Handles a control change. If it completes an MPE configuration message, returns the number of member
    /// channels asked for.
    pub fn control(&mut self, number: u8, value: u8) -> Option<u8> {
        self.controllers[usize::from(number & 127)] = value;
        let fraction = f32::from(value) / 127.0;
        match number {
            cc::GLIDE => self.glide = Some(value >= 64),
            cc::GLIDE_TIME => self.glide_time = Some(5.0 * fraction * fraction * fraction),
            cc::GLIDE_FROM => self.glide_from = Some(value),
            cc::RPN_HIGH => self.rpn[0] = value,
            cc::RPN_LOW => self.rpn[1] = value,
            cc::NRPN_HIGH | cc::NRPN_LOW => self.rpn = NO_RPN,
            cc::DATA if self.rpn == MPE_ZONE => return Some(value),
            cc::DATA => self.data_entry(value, 0),
            cc::DATA_FINE => self.data_entry(self.raw(cc::DATA), value),
            cc::RESET => self.reset_controllers(),
            _ => {}
        }
        None
    }

    /// Sets the selected registered parameter.
    fn data_entry(&mut self, high: u8, low: u8) {
        match self.rpn {
            BEND_RANGE => self.bend_range = Some(f32::from(high) + f32::from(low) / 100.0),
            FINE_TUNING => self.fine_tuning = fine_tuning(high, low),
            COARSE_TUNING => self.coarse_tuning = f32::from(high) - 64.0,
            _ => {}
        }
    }

    /// Returns every control to its default, for a channel that enters or leaves an MPE zone. Volume and
    /// pan are kept because they belong to the mix, and so is the selected RPN, which may be the zone's.
    pub fn reset_for_new_role(&mut self) {
        let mut fresh = Self::new();
        for number in [cc::VOLUME, cc::PAN] {
            fresh.controllers[usize::from(number)] = self.raw(number);
        }
        fresh.rpn = self.rpn;
        *self = fresh;
    }

    /// Handles "reset all controllers" as MIDI's recommended practice RP-015 describes. Volume, pan and the
    /// values of registered parameters are kept.
    fn reset_controllers(&mut self) {
        for number in [cc::WHEEL, cc::SUSTAIN, cc::GLIDE, cc::SOSTENUTO, cc::SOFT] {
            self.controllers[usize::from(number)] = 0;
        }
        self.controllers[usize::from(cc::EXPRESSION)] = 127;
        self.bend = 0.0;
        self.pressure = 0.0;
        self.glide = None;
        self.glide_from = None;
        self.rpn = NO_RPN;
    }
}
