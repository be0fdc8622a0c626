//! The controllers of the sixteen MIDI channels, and MPE's zones.

use core::mem::MaybeUninit;
use core::ops::{Index, IndexMut, RangeInclusive};

use crate::in_place::in_place;
use crate::midi::fine_tuning;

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

const NO_RPN: [u8; 2] = [127; 2];
const BEND_RANGE: [u8; 2] = [0, 0];
const FINE_TUNING: [u8; 2] = [0, 1];
const COARSE_TUNING: [u8; 2] = [0, 2];
const MPE_ZONE: [u8; 2] = [0, 6];

#[derive(Clone)]
pub(crate) struct Channel {
    controllers: [u8; 128],
    pub bend: f32,
    pub pressure: f32,
    /// CC 74 as it was sent to this very channel. An MPE master's does not replace it.
    pub slide: Option<u8>,
    /// What MIDI has set, which overrides the preset.
    pub bend_range: Option<f32>,
    pub glide: Option<bool>,
    pub glide_time: Option<f32>,
    /// The key that the next note glides from.
    pub glide_from: Option<u8>,
    coarse_tuning: f32,
    fine_tuning: f32,
    rpn: [u8; 2],
}

impl Channel {
    fn new() -> Self {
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

    pub fn is_down(&self, pedal: u8) -> bool {
        self.raw(pedal) >= 64
    }

    /// Takes a controller. Returns the size that it asks this channel's MPE zone to have, if it does.
    pub fn control(&mut self, number: u8, value: u8) -> Option<u8> {
        self.controllers[usize::from(number & 127)] = value;
        let share = f32::from(value) / 127.0;
        match number {
            cc::GLIDE => self.glide = Some(value >= 64),
            cc::GLIDE_TIME => self.glide_time = Some(5.0 * share * share * share),
            cc::GLIDE_FROM => self.glide_from = Some(value),
            cc::RPN_HIGH => self.rpn[0] = value,
            cc::RPN_LOW => self.rpn[1] = value,
            cc::NRPN_HIGH | cc::NRPN_LOW => self.rpn = NO_RPN,
            cc::DATA if self.rpn == MPE_ZONE => return Some(value),
            cc::DATA => self.enter(value, 0),
            cc::DATA_FINE => self.enter(self.raw(cc::DATA), value),
            cc::RESET => self.reset_controllers(),
            _ => {}
        }
        None
    }

    fn enter(&mut self, high: u8, low: u8) {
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

    /// As MIDI's recommended practice RP-015 lists them: volume, pan and what RPNs set are kept.
    fn reset_controllers(&mut self) {
        for number in [cc::WHEEL, cc::SUSTAIN, cc::GLIDE, cc::SOSTENUTO, cc::SOFT] {
            self.controllers[usize::from(number)] = 0;
        }
        self.controllers[usize::from(cc::EXPRESSION)] = 127;
        (self.bend, self.pressure, self.glide, self.glide_from, self.rpn) = (0.0, 0.0, None, None, NO_RPN);
    }
}

pub(crate) struct Channels {
    channels: [Channel; CHANNELS as usize],
    /// The members of the lower and upper MPE zones, once a configuration message has set them.
    zones: Option<[u8; 2]>,
    /// The preset's switch, which stands for a lower zone of every channel.
    pub mpe: bool,
    pub coarse_tuning: f32,
    pub fine_tuning: f32,
}

impl Channels {
    pub fn new_in(place: &mut MaybeUninit<Self>) -> &mut Self {
        in_place!(place {
            zones: None,
            mpe: false,
            coarse_tuning: 0.0,
            fine_tuning: 0.0,
            ;
            channels: |place| crate::in_place::array(place, |_| Channel::new()),
        })
    }

    /// Forgets all that MIDI has said.
    pub fn reset(&mut self) {
        self.channels.fill(Channel::new());
        (self.zones, self.coarse_tuning, self.fine_tuning) = (None, 0.0, 0.0);
    }

    fn zones(&self) -> [u8; 2] {
        self.zones.unwrap_or([if self.mpe { 15 } else { 0 }, 0])
    }

    /// The master of the zone that `channel` is a member of.
    pub fn master_of(&self, channel: u8) -> Option<u8> {
        let [lower, upper] = self.zones();
        if (1..=lower).contains(&channel) {
            Some(0)
        } else {
            (15 - upper..15).contains(&channel).then_some(15)
        }
    }

    /// The master channel of the MPE zone that `channel` is part of, as a member or as that master.
    pub fn zone_of(&self, channel: u8) -> Option<u8> {
        let has_members = self.reach(channel).len() > 1;
        self.master_of(channel).or(has_members.then_some(channel))
    }

    /// The channels that a message reaches: its own, and for a master its whole zone.
    pub fn reach(&self, channel: u8) -> RangeInclusive<u8> {
        match (channel, self.zones()) {
            (0, [lower, _]) => 0..=lower,
            (15, [_, upper]) => 15 - upper..=15,
            _ => channel..=channel,
        }
    }

    /// MPE's configuration message: the newer zone wins any channel that both ask for.
    pub fn configure_zone(&mut self, master: u8, members: u8) {
        let (members, [lower, upper]) = (members.min(15), self.zones());
        let room = 14_u8.saturating_sub(members);
        self.zones = Some(match master {
            0 => [members, if members > 0 { upper.min(room) } else { upper }],
            15 => [if members > 0 { lower.min(room) } else { lower }, members],
            _ => return,
        });
        self.reach(master).for_each(|channel| self[channel].bend_range = None);
    }

    /// MPE gives all the members of a zone the bend range that any one of them is sent.
    pub fn share_bend_range(&mut self, channel: u8) {
        let (Some(master), range) = (self.master_of(channel), self[channel].bend_range) else { return };
        self.reach(master)
            .filter(|&member| member != master)
            .for_each(|member| self[member].bend_range = range);
    }

    /// The semitones that the wheels and tuning messages add to a note whose own wheel is at `bend`.
    pub fn transposition(&self, channel: u8, bend: f32, range: f32, member_range: f32) -> f32 {
        let shift = |channel: u8, bend: f32, range: f32| {
            let channel = &self[channel];
            bend * channel.bend_range.unwrap_or(range) + channel.coarse_tuning + channel.fine_tuning
        };
        let by_channel = match self.master_of(channel) {
            Some(master) => shift(master, self[master].bend, range) + shift(channel, bend, member_range),
            None => shift(channel, bend, range),
        };
        by_channel + self.coarse_tuning + self.fine_tuning
    }
}

impl Index<u8> for Channels {
    type Output = Channel;

    fn index(&self, channel: u8) -> &Channel {
        &self.channels[usize::from(channel % CHANNELS)]
    }
}

impl IndexMut<u8> for Channels {
    fn index_mut(&mut self, channel: u8) -> &mut Channel {
        &mut self.channels[usize::from(channel % CHANNELS)]
    }
}
