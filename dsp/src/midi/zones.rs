//! The sixteen MIDI channels together, and their division into MPE zones.

use core::mem::MaybeUninit;
use core::ops::{Index, IndexMut, RangeInclusive};

use super::channel::{CHANNELS, Channel};
use crate::storage::in_place;

/// The state of every channel, and the settings that apply across channels.
pub(crate) struct Channels {
    channels: [Channel; CHANNELS as usize],
    /// The number of member channels in the lower and upper MPE zones, once a configuration message has set
    /// them.
    zones: Option<[u8; 2]>,
    /// The preset's MPE switch. Until a configuration message arrives, it makes all channels one lower zone.
    pub mpe: bool,
    /// The master coarse and fine tuning, in semitones.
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
            channels: |place| crate::storage::array(place, |_| Channel::new()),
        })
    }

    /// Resets everything that MIDI messages have set.
    pub fn reset(&mut self) {
        self.channels.fill(Channel::new());
        self.zones = None;
        self.coarse_tuning = 0.0;
        self.fine_tuning = 0.0;
    }

    fn zones(&self) -> [u8; 2] {
        self.zones.unwrap_or([if self.mpe { 15 } else { 0 }, 0])
    }

    /// The master channel of the zone in which `channel` is a member, if there is one.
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
        let has_members = self.affected_by(channel).len() > 1;
        self.master_of(channel).or(has_members.then_some(channel))
    }

    /// The channels that a message on `channel` affects: the whole zone for a master, and otherwise only that
    /// channel.
    pub fn affected_by(&self, channel: u8) -> RangeInclusive<u8> {
        match (channel, self.zones()) {
            (0, [lower, _]) => 0..=lower,
            (15, [_, upper]) => 15 - upper..=15,
            _ => channel..=channel,
        }
    }

    /// Handles an MPE configuration message. If the two zones would overlap, the other one shrinks.
    pub fn configure_zone(&mut self, master: u8, members: u8) {
        let members = members.min(15);
        let [lower, upper] = self.zones();
        let room = 14_u8.saturating_sub(members);
        self.zones = Some(match master {
            0 => [members, if members > 0 { upper.min(room) } else { upper }],
            15 => [if members > 0 { lower.min(room) } else { lower }, members],
            _ => return,
        });
        self.affected_by(master).for_each(|channel| self[channel].bend_range = None);
    }

    /// Copies a member channel's bend range to the other members of its zone, as MPE requires.
    pub fn share_bend_range(&mut self, channel: u8) {
        let Some(master) = self.master_of(channel) else { return };
        let range = self[channel].bend_range;
        self.affected_by(master)
            .filter(|&member| member != master)
            .for_each(|member| self[member].bend_range = range);
    }

    /// The semitones that pitch wheels and tuning messages add to a note on `channel`. `bend` is the note's
    /// own wheel position. `range` and `member_range` are the preset's bend ranges for ordinary channels and
    /// for MPE members.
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
