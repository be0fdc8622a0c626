//! All that the editor needs of whatever plays the sound.

use std::path::PathBuf;

use wavedock_dsp::param::Kind;
use wavedock_dsp::{Event, Param};
use wavedock_presets::Preset;

use crate::session::Session;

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

    /// Whether MIDI's channel volume and pan (CC 7 and 10) act on the sound.
    fn obeys_volume_and_pan(&self) -> bool;
    /// Changes that. It is a setting of the instance, and no preset holds it.
    fn obey_volume_and_pan(&mut self, obeys: bool);

    /// Keeps what a closing editor leaves for the next one.
    fn keep_session(&mut self, session: Session);
    /// What the last editor left, if there was one.
    fn take_session(&mut self) -> Option<Session>;

    /// Something that went wrong and that the user has not yet been told, in plain words.
    fn take_problem(&mut self) -> Option<String>;

    /// The standalone app, if that is what plays the sound.
    fn app(&mut self) -> Option<&mut dyn App> {
        None
    }
}

/// What the standalone app does that a DAW would otherwise.
pub trait App {
    /// The devices that there are to choose from. It may be slow.
    fn devices(&self, device: Device) -> Vec<String>;
    /// The one that was chosen, if any.
    fn device(&self, device: Device) -> Option<String>;
    /// Changes to another; with none, to the default output or to no MIDI input.
    fn choose(&mut self, device: Device, name: Option<String>);

    /// Whether the output is being written to a file.
    fn is_recording(&self) -> bool;
    /// Starts a new file, or says in plain words why not.
    fn record(&mut self) -> Result<(), String>;
    /// Ends a recording if it has failed, or if told to `now`, and gives its file or what went wrong.
    fn finish_recording(&mut self, now: bool) -> Option<Result<PathBuf, String>>;
}

/// A kind of device that the app uses one of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Device {
    /// A sound card's output.
    Output,
    /// A MIDI input.
    MidiInput,
}

/// What the instrument is doing.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The largest sample on the left and on the right.
    pub peaks: [f32; 2],
    /// How many voices sound.
    pub voices: usize,
    /// A bit for each MIDI key that is down.
    pub keys: u128,
    /// The key that was struck last, while a voice sounds.
    pub newest_key: Option<u8>,
    /// Each knob that has a mod, and its value for the newest voice; nothing in silence.
    pub sounding: Vec<(Param, f32)>,
    /// The latest [`SAMPLES`](Self::SAMPLES) of the output in mono, oldest first; nothing in silence.
    pub samples: Vec<f32>,
    /// The host's sample rate, once it is known.
    pub sample_rate: Option<f32>,
    /// The rate that the voices run at, once it is known.
    pub voice_rate: Option<f32>,
    /// The host's tempo in beats a minute, if it has one.
    pub tempo: Option<f32>,
    /// Where the newest voice is in each envelope that runs: a segment's index and the share of it gone.
    pub envelope_places: [Option<f32>; Kind::Env.count()],
    /// Where it is in the cycle of each LFO that runs, from 0 to 1.
    pub lfo_phases: [Option<f32>; Kind::Lfo.count()],
    /// Where it is in each oscillator's source: a sample's frame, or a step's index and the share of it gone.
    pub source_places: [Option<f32>; Kind::Osc.count()],
    /// How far the compressor is turning the sound down, in decibels.
    pub gain_reduction: f32,
    /// The share of real time that making the sound takes.
    pub load: f32,
}

impl Activity {
    /// How much of the output the scope and the spectrum need.
    pub const SAMPLES: usize = 4096;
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
