//! The player's settings: MPE, its bend range and the tuning reference.
//!
//! They suit a controller or a song rather than a sound, so an instrument keeps them through a change of
//! preset, unless the new preset sets them itself. A preset sets one by mentioning it, even at its default.

use wavedock_dsp::param::VoiceKey;
use wavedock_dsp::{Key, Param};

use super::Preset;

/// The ids of the player's settings that a preset's text mentioned.
///
/// This is no part of the sound, so it makes no difference to whether two presets are equal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Mentioned(Vec<String>);

impl PartialEq for Mentioned {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

const REFERENCE_ID: &str = "tuning.reference";

fn player_params() -> [Param; 2] {
    [VoiceKey::Mpe.of(0), VoiceKey::MpeBendRange.of(0)]
}

impl Preset {
    /// Records that the text being read has this id, if it is one of the player's settings.
    pub(crate) fn note_mention(&mut self, id: String) {
        let is_players = id == REFERENCE_ID || Param::from_id(&id).is_some_and(is_player_param);
        if is_players && !self.mentions(&id) {
            self.mentioned.0.push(id);
        }
    }

    fn mentions(&self, id: &str) -> bool {
        self.mentioned.0.iter().any(|mentioned| mentioned == id)
    }

    /// Whether a parameter must be written: it is not at its default, or is a player's setting that was mentioned.
    pub(crate) fn sets(&self, param: Param) -> bool {
        self.get(param) != param.default_value()
            || is_player_param(param) && self.mentions(&param.to_string())
    }

    pub(crate) fn sets_reference(&self) -> bool {
        self.tuning().reference() != crate::Tuning::STANDARD_REFERENCE || self.mentions(REFERENCE_ID)
    }

    /// Whether this preset sets any of the player's settings.
    #[doc(hidden)]
    pub fn sets_player_settings(&self) -> bool {
        self.sets_reference() || player_params().into_iter().any(|param| self.sets(param))
    }

    /// This preset as it plays after `previous`: with the player's settings that it does not set taken from there.
    #[doc(hidden)]
    pub fn with_player_settings_of(mut self, previous: &Self) -> Self {
        for param in player_params() {
            if !self.sets(param) {
                self.set_value(param, previous.get(param));
            }
        }
        if !self.sets_reference() {
            self.tuning_mut().reference = previous.tuning().reference();
        }
        self
    }

    /// The sound alone, which leaves the player's settings as they are when it is loaded.
    #[doc(hidden)]
    pub fn without_player_settings(mut self) -> Self {
        for param in player_params() {
            self.set_value(param, param.default_value());
        }
        self.tuning_mut().reference = crate::Tuning::STANDARD_REFERENCE;
        self.mentioned = Mentioned::default();
        self
    }
}

fn is_player_param(param: Param) -> bool {
    player_params().contains(&param)
}
