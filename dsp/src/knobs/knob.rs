//! One parameter on its way to its setting.

use crate::param::{Form, Key, Kind, OscKey, Param, VoiceKey};

/// A knob follows its setting through two lags of this many seconds, and so sets off without a corner.
pub(crate) const SMOOTHING: f32 = 0.002;
pub(crate) const NO_DOCK: u8 = u8::MAX;

/// How a parameter gets to a new setting while voices sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Change {
    /// At once; whatever reads it hides the jump.
    Jump,
    /// Smoothly. An oscillator's switch does too, and so fades it.
    Glide,
    /// Slowly enough that each unison copy fades in or out in its turn.
    Creep,
    /// While the voices are faded out, because it changes their wiring.
    Duck,
}

impl Change {
    pub(super) fn of(param: Param) -> Self {
        let (kind, index) = (param.unit().kind(), param.unit().index());
        let wires = matches!(kind, Kind::Osc | Kind::Filter | Kind::Shaper | Kind::Pipe | Kind::Master);
        match param.bounds().form {
            Form::Knob => Self::Glide,
            Form::Choice if wires || param == VoiceKey::Quality.of(0) => Self::Duck,
            _ if param == OscKey::On.of(index) => Self::Glide,
            _ if param == OscKey::Unison.of(index) => Self::Creep,
            _ => Self::Jump,
        }
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Knob {
    /// What the sound uses, before mods.
    pub value: f32,
    /// What was last set.
    pub setting: f32,
    /// The first lag.
    lead: f32,
    /// Where each voice's modulated value is kept, or [`NO_DOCK`].
    pub dock: u8,
    pub(super) change: Change,
    /// Bits for having a dock, and for having changed in this step and in the last.
    pub(super) motion: u8,
}

pub(super) const DOCKED: u8 = 0b1000;
/// Shifted down at each step, so a change counts until the ramps that it set are flat again.
pub(super) const CHANGED: u8 = 0b100;

impl Knob {
    pub(super) const fn at(value: f32, change: Change) -> Self {
        Self { value, setting: value, lead: value, dock: NO_DOCK, change, motion: 0 }
    }

    pub(super) fn arrive(&mut self) {
        (self.value, self.lead) = (self.setting, self.setting);
    }

    pub(super) fn is_settled(&self) -> bool {
        self.value == self.setting && self.lead == self.setting
    }

    pub(super) fn is_stirred(&self) -> bool {
        self.motion & !DOCKED != 0
    }

    /// Moves on a step. Returns whether it came to rest at zero.
    pub(super) fn glide(&mut self, share: f32) -> bool {
        self.motion = self.motion & DOCKED | (self.motion & !DOCKED) >> 1;
        if self.is_settled() {
            return false;
        }
        self.motion |= CHANGED;
        let share = match self.change {
            Change::Glide => share,
            Change::Creep => share / 8.0,
            Change::Jump | Change::Duck => return false,
        };
        let before = (self.value, self.lead);
        self.lead += (self.setting - self.lead) * share;
        self.value += (self.lead - self.value) * share;
        let left = (self.setting - self.value).abs() + (self.setting - self.lead).abs();
        let arrives = left <= 1e-5 * self.setting.abs().max(0.1) || (self.value, self.lead) == before;
        if arrives {
            self.arrive();
        }
        arrives && self.setting == 0.0
    }
}
