//! The capacities of the firmware that a preset is built for.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::str::FromStr;

use wavedock_dsp::firmware::Room;
use wavedock_dsp::param::{Kind, Unit};
use wavedock_dsp::profile::{Desktop, Embedded};

use crate::error::quoted;
use crate::{Error, Result};

/// A firmware's profile, and its flash budget for each table. The default is the stock profile.
///
/// It parses from `embedded`, or from a list of differences from that profile, with the names that
/// [`profile!`](wavedock_dsp::profile!) uses: `oscillators=4, effects=true`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target {
    rooms: BTreeMap<Room, usize>,
    /// The most bytes that each table may take.
    pub table_bytes: usize,
    /// The most frames that a table keeps. A larger table is reduced to this many, evenly spaced.
    pub table_frames: Option<NonZeroUsize>,
}

impl Default for Target {
    fn default() -> Self {
        let rooms = Room::ALL.iter().map(|&room| (room, room.in_profile::<Embedded>())).collect();
        Self { rooms, table_bytes: 36 << 10, table_frames: None }
    }
}

impl Target {
    /// One capacity of the profile.
    pub(super) fn room(&self, room: Room) -> usize {
        self.rooms[&room]
    }

    /// How many units of a kind the profile has.
    pub(super) fn units(&self, kind: Kind) -> usize {
        Room::of_kind(kind).map_or(kind.count_in::<Embedded>(), |room| self.room(room))
    }

    pub(super) fn has(&self, unit: Unit) -> bool {
        unit.index() < self.units(unit.kind())
    }

    /// One capacity as `name=value`, the form that `--profile` takes.
    pub(super) fn describe(&self, room: Room) -> String {
        match self.room(room) {
            amount if is_switch(room) => format!("{}={}", room.name(), amount > 0),
            amount => format!("{}={amount}", room.name()),
        }
    }
}

impl FromStr for Target {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        let mut target = Self::default();
        let changes = text.split(',').map(str::trim);
        for change in changes.filter(|change| !change.is_empty() && !change.eq_ignore_ascii_case("embedded"))
        {
            let (name, amount) = change.split_once(['=', ':']).unwrap_or((change, ""));
            let Some(&room) = Room::ALL.iter().find(|room| room.name().eq_ignore_ascii_case(name.trim()))
            else {
                let names: Vec<_> = Room::ALL.iter().map(|room| room.name()).collect();
                return Err(Error::invalid(format!(
                    "a profile has no {}; write embedded, or NAME=AMOUNT for any of {}",
                    quoted(name),
                    names.join(", ")
                )));
            };
            target
                .rooms
                .insert(room, parse_amount(room, amount.trim()).map_err(|error| error.about(room.name()))?);
        }
        Ok(target)
    }
}

fn is_switch(room: Room) -> bool {
    matches!(room, Room::StruckSources | Room::Effects | Room::Cubic)
}

fn parse_amount(room: Room, text: &str) -> Result<usize> {
    let number = text.parse::<usize>().ok();
    if is_switch(room) {
        text.parse::<bool>().map(usize::from).map_err(|_| Error::invalid("write true or false"))
    } else if room == Room::Line {
        let length = number.filter(|&length| length == 0 || length >= 256 && length.is_power_of_two());
        length.ok_or_else(|| Error::invalid("write 0, or a power of two from 256"))
    } else {
        let least = if matches!(room, Room::Voices | Room::Unison | Room::Envelopes) { 1 } else { 0 };
        let most = room.in_profile::<Desktop>();
        let count = number.filter(|count| (least..=most).contains(count));
        count.ok_or_else(|| Error::invalid(format!("write a number from {least} to {most}")))
    }
}
