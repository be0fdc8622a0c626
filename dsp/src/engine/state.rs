//! The states through which the scheduler and the voice bank make changes without clicks. They are drawn in
//! `docs/architecture.md`.

/// What is sounding, which decides how soon a change can be made.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Activity {
    /// No voice or effect tail is sounding. Changes apply at once, and a control block only advances the
    /// clock.
    Asleep,
    /// A new preset has just replaced one that was faded out, so nothing is sounding. This state ends before
    /// the next sample is rendered.
    JustLoaded,
    /// No voice is sounding, but an effect or the limiter has a tail. The voices' wiring can change at once.
    TailsOnly,
    /// A voice is sounding, or is still ringing in the downsampler.
    Voices,
}

impl Activity {
    /// The state at the start of a control block, in an engine that was awake.
    pub fn observed(voices_sound: bool, tails_sound: bool) -> Self {
        match (voices_sound, tails_sound) {
            (true, _) => Self::Voices,
            (false, true) => Self::TailsOnly,
            (false, false) => Self::Asleep,
        }
    }

    /// A new preset has taken over, and all voices and tails have been cleared.
    pub fn preset_loaded(&mut self) {
        if *self != Self::Asleep {
            *self = Self::JustLoaded;
        }
    }

    /// Samples are about to be rendered.
    pub fn start_rendering(&mut self, note_starts: bool) {
        *self = if note_starts || *self == Self::Voices { Self::Voices } else { Self::TailsOnly };
    }

    /// What a listener can hear in this state.
    pub fn audible(self) -> Audible {
        match self {
            Self::Asleep | Self::JustLoaded => Audible::Nothing,
            Self::TailsOnly => Audible::Tails,
            Self::Voices => Audible::Voices,
        }
    }
}

/// What can be heard at the moment when the wiring changes.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Audible {
    /// Anything may jump.
    Nothing,
    /// The voices are silent or faded out, so their graph may change freely. Mods must still fade, because
    /// they can move an effect's parameters.
    Tails,
    /// Only changes that do not click are allowed.
    Voices,
}

/// A change that is waiting for a fade-out.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Pending {
    Nothing,
    /// New wiring, wavetables or samples. The voices fade out, and then carry on.
    Rewiring,
    /// A new preset. The voices and the tails fade out, and then the held notes start again. Meanwhile the
    /// parameters and the wiring are frozen, so that the old preset fades out as it was.
    Load,
}

impl Pending {
    /// Asks for a rewiring. A pending load already includes one.
    pub fn request_rewiring(&mut self) {
        if *self == Self::Nothing {
            *self = Self::Rewiring;
        }
    }

    pub fn request_load(&mut self) {
        *self = Self::Load;
    }

    /// Returns the change, which the caller must now make.
    pub fn take(&mut self) -> Self {
        core::mem::replace(self, Self::Nothing)
    }
}

/// What is to become of the effects' tails.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Tails {
    /// They ring out naturally.
    Ringing,
    /// "All sound off" or a MIDI reset has arrived. They are fading out, and will then be cleared.
    Silencing,
}

/// How well the voice graph and the modulation matrix match the parameters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wiring {
    Current,
    /// The graph is correct, but still has stereo, oversampling or a DC blocker that it no longer needs.
    /// Dropping those would click, so they stay until the voices are inaudible.
    Oversized,
    /// Something that the wiring depends on has changed.
    Stale,
}

impl Wiring {
    pub fn invalidate(&mut self) {
        *self = Self::Stale;
    }

    pub fn needs_rebuild(self, audible: Audible) -> bool {
        match self {
            Self::Current => false,
            Self::Oversized => audible != Audible::Voices,
            Self::Stale => true,
        }
    }

    pub fn rebuilt(&mut self, is_oversized: bool) {
        *self = if is_oversized { Self::Oversized } else { Self::Current };
    }
}
