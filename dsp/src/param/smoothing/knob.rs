//! The smoothing of one parameter.

use crate::param::{Form, Key, Kind, OscKey, Param, VoiceKey};

/// The time constant of parameter smoothing. Two one-pole filters run in series, so that a value starts to
/// move gradually, with no corner.
pub(crate) const SMOOTHING_SECONDS: f32 = 0.002;
/// The value of [`Knob::dock`] for a parameter that nothing modulates.
pub(crate) const NO_DOCK: u8 = u8::MAX;

/// How a parameter reaches a new setting while voices sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Transition {
    /// It changes at once. The code that reads it must hide the jump.
    Immediate,
    /// It is smoothed. An oscillator's on switch is too, which fades the oscillator in and out.
    Smooth,
    /// It is smoothed eight times more slowly, so that unison copies fade in or out one after another.
    SmoothSlowly,
    /// It changes the wiring, so it waits until the voices have been faded out.
    AfterFadeOut,
}

impl Transition {
    pub(super) fn of(param: Param) -> Self {
        let kind = param.unit().kind();
        let index = param.unit().index();
        let affects_wiring =
            matches!(kind, Kind::Osc | Kind::Filter | Kind::Shaper | Kind::Pipe | Kind::Master);
        match param.bounds().form {
            Form::Knob => Self::Smooth,
            Form::Choice if affects_wiring || param == VoiceKey::Quality.of(0) => Self::AfterFadeOut,
            _ if param == OscKey::On.of(index) => Self::Smooth,
            _ if param == OscKey::Unison.of(index) => Self::SmoothSlowly,
            _ => Self::Immediate,
        }
    }
}

/// The engine's state for one parameter.
#[derive(Clone, Copy)]
pub(crate) struct Knob {
    /// The smoothed value that the sound uses, before modulation.
    pub value: f32,
    /// The value that was last set, which is the target of the smoothing.
    pub setting: f32,
    /// The output of the first of the two smoothing filters.
    first_pole: f32,
    /// The index of the dock that holds each voice's modulated value, or [`NO_DOCK`].
    pub dock: u8,
    pub(super) transition: Transition,
    /// [`DOCKED`], plus a short history of [`CHANGED`] bits. It is zero when the value is certainly constant,
    /// so that units can skip recomputing coefficients.
    pub(super) change_flags: u8,
}

/// Set while the parameter is modulated, and so may change in any control block.
pub(super) const DOCKED: u8 = 0b1000;
/// Set when the value changes, and shifted down once a control block. A change thus stays visible until the
/// ramps that follow it are flat again.
pub(super) const CHANGED: u8 = 0b100;

impl Knob {
    pub(super) const fn new(value: f32, transition: Transition) -> Self {
        Self { value, setting: value, first_pole: value, dock: NO_DOCK, transition, change_flags: 0 }
    }

    /// Jumps to the setting.
    pub(super) fn snap(&mut self) {
        self.value = self.setting;
        self.first_pole = self.setting;
    }

    pub(super) fn is_settled(&self) -> bool {
        self.value == self.setting && self.first_pole == self.setting
    }

    pub(super) fn changed_recently(&self) -> bool {
        self.change_flags & !DOCKED != 0
    }

    /// Advances the smoothing by one control block. Returns whether the value has just settled at zero.
    pub(super) fn smooth(&mut self, coefficient: f32) -> bool {
        self.change_flags = self.change_flags & DOCKED | (self.change_flags & !DOCKED) >> 1;
        if self.is_settled() {
            return false;
        }
        self.change_flags |= CHANGED;
        let coefficient = match self.transition {
            Transition::Smooth => coefficient,
            Transition::SmoothSlowly => coefficient / 8.0,
            Transition::Immediate | Transition::AfterFadeOut => return false,
        };
        let before = (self.value, self.first_pole);
        self.first_pole += (self.setting - self.first_pole) * coefficient;
        self.value += (self.first_pole - self.value) * coefficient;
        let remaining = (self.setting - self.value).abs() + (self.setting - self.first_pole).abs();
        // It ends when it is close enough, or when rounding keeps it from getting any closer.
        let arrives =
            remaining <= 1e-5 * self.setting.abs().max(0.1) || (self.value, self.first_pole) == before;
        if arrives {
            self.snap();
        }
        arrives && self.setting == 0.0
    }
}
