//! All that the editor needs of whatever plays the sound.

use wavedock_dsp::{Event, Param};
use wavedock_presets::Preset;

/// The editor's one way out. Every change is visible in [`preset`](Self::preset) at once.
pub trait Host {
    /// The whole sound as it is now.
    fn preset(&self) -> Preset;
    /// Changes to another sound.
    fn load(&mut self, preset: &Preset);
    /// Takes all but the parameters from `preset`, such as a table or a name, under the sounding notes.
    fn revise(&mut self, preset: &Preset);

    /// Starts a gesture.
    fn begin(&mut self, param: Param);
    /// Sets a parameter in its real unit, during a gesture.
    fn set(&mut self, param: Param, value: f32);
    /// Ends a gesture.
    fn end(&mut self, param: Param);

    /// Plays something from the on-screen keyboard.
    fn play(&mut self, event: Event);
    /// What has been played since the last call.
    fn activity(&mut self) -> Activity;

    /// The MIDI controller that moves a parameter.
    fn controller(&self, param: Param) -> Controller;
    /// Gives the next controller that moves to a parameter.
    fn learn(&mut self, param: Param);
    /// Stops waiting for a parameter's controller, or else frees the one that it has.
    fn unlearn(&mut self, param: Param);

    /// Something that went wrong and that the user has not yet been told, in plain words.
    fn take_problem(&mut self) -> Option<String>;
}

/// What the instrument is doing.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The largest sample on the left and on the right.
    pub peaks: [f32; 2],
    /// How many voices sound.
    pub voices: usize,
    /// A bit for each MIDI key that is down.
    pub keys: u128,
}

/// A parameter's MIDI controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controller {
    /// It has none.
    None,
    /// It will have the next that moves.
    Awaited,
    /// It has this one, on any channel.
    Number(u8),
}
