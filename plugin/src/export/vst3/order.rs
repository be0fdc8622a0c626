//! The order in which a block's inputs take effect.
//!
//! VST3 gives each controller a queue of its own, apart from the notes, so the order of the messages that share
//! a sample is lost. This puts them back in the order that a MIDI sender would have used.

use super::controllers::Controller;

/// Inputs are sorted by this, field by field.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Order {
    pub frame: usize,
    pub stage: Stage,
    /// The input's place in the host's lists, which makes every order unique.
    pub index: u32,
}

/// The order of the inputs that share a sample.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Automation,
    /// Resets come before the controllers that they would otherwise wipe out.
    SystemExclusive,
    ChannelMode,
    /// A registered or non-registered parameter, which takes several controllers to set.
    Rpn {
        /// MPE's master channels come first, since setting up a zone resets its members.
        is_after_masters: bool,
        channel: u8,
        /// Counts the RPNs that this channel sets on this sample.
        round: u32,
        part: RpnPart,
    },
    Controller,
    /// Notes and their expressions.
    Note,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum RpnPart {
    SelectNonRegistered,
    SelectRegistered,
    DataCoarse,
    DataFine,
    /// The null number, 127, with which a sender guards the parameter that it has just set.
    Deselect,
}

/// Gives a stage to each point of one controller's queue.
pub struct ControllerStages {
    controller: Controller,
    frame: usize,
    /// How many points on that frame have had a part in an RPN, not counting those that deselect.
    rounds: u32,
}

impl ControllerStages {
    pub fn new(controller: Controller) -> Self {
        Self { controller, frame: 0, rounds: 0 }
    }

    /// The stage of the queue's next point. The nth selection on a sample goes with the nth data entry.
    pub fn next(&mut self, frame: usize, value: f32) -> Stage {
        let Controller { channel, number } = self.controller;
        let is_null = value > 126.5 / 127.0;
        let part = match number {
            98..=101 if is_null => RpnPart::Deselect,
            98 | 99 => RpnPart::SelectNonRegistered,
            100 | 101 => RpnPart::SelectRegistered,
            6 => RpnPart::DataCoarse,
            38 | 96 | 97 => RpnPart::DataFine,
            120..=127 => return Stage::ChannelMode,
            _ => return Stage::Controller,
        };
        if frame != self.frame {
            self.frame = frame;
            self.rounds = 0;
        }
        if part != RpnPart::Deselect {
            self.rounds += 1;
        }
        Stage::Rpn { is_after_masters: !matches!(channel, 0 | 15), channel, round: self.rounds.max(1), part }
    }
}
