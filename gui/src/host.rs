//! The interface between the editor and the plugin or app that plays the sound.

use std::path::PathBuf;

use wavedock_dsp::param::Kind;
use wavedock_dsp::{Event, Param};
use wavedock_presets::Preset;

use crate::session::Session;

/// Everything that the editor reads or changes outside itself.
///
/// Every change must be visible in [`preset`](Self::preset) immediately.
pub trait Host {
    /// The whole sound as it is now.
    fn preset(&self) -> Preset;
    /// Replaces the whole sound.
    fn load(&mut self, preset: &Preset);
    /// Copies everything but the parameters from `preset`, such as tables and names. Sounding notes carry on.
    fn revise(&mut self, preset: &Preset);

    /// Starts an automation gesture, such as a drag of a knob.
    fn begin(&mut self, param: Param);
    /// Sets a parameter in its plain (not normalized) unit, during a gesture.
    fn set(&mut self, param: Param, value: f32);
    /// Ends an automation gesture.
    fn end(&mut self, param: Param);

    /// Plays an event from the on-screen keyboard or wheels.
    fn play(&mut self, event: Event);
    /// What the engine has done since the last call.
    fn activity(&mut self) -> Activity;

    /// The MIDI controller that moves a parameter.
    fn controller(&self, param: Param) -> Controller;
    /// Starts MIDI learn: the next controller that moves is assigned to the parameter.
    fn learn(&mut self, param: Param);
    /// Cancels a parameter's MIDI learn if one is pending, and otherwise removes its assignment.
    fn unlearn(&mut self, param: Param);

    /// Whether MIDI's channel volume and pan (CC 7 and 10) act on the sound.
    fn obeys_volume_and_pan(&self) -> bool;
    /// Sets whether CC 7 and 10 act on the sound. This belongs to the instance, and is not saved in presets.
    fn obey_volume_and_pan(&mut self, obeys: bool);

    /// Stores a closing editor's session, for the next editor to resume.
    fn keep_session(&mut self, session: Session);
    /// Takes the session that the last editor stored, if any.
    fn take_session(&mut self) -> Option<Session>;

    /// Takes an error message that the user has not yet seen.
    fn take_problem(&mut self) -> Option<String>;

    /// The standalone app, or `None` in a plugin.
    fn app(&mut self) -> Option<&mut dyn App> {
        None
    }
}

/// The jobs that the standalone app takes over from a DAW: choosing devices and recording.
pub trait App {
    /// Lists the available devices of a kind. This may be slow.
    fn devices(&self, device: Device) -> Vec<String>;
    /// The name of the chosen device of a kind, if any.
    fn device(&self, device: Device) -> Option<String>;
    /// Switches to a device. `None` means the default audio output, or no MIDI input.
    fn choose(&mut self, device: Device, name: Option<String>);

    /// Whether the output is being written to a file.
    fn is_recording(&self) -> bool;
    /// Starts recording to a new file. The error is a message for the user.
    fn record(&mut self) -> Result<(), String>;
    /// Stops the recording if `now` is true or if it has failed, and returns its file or an error message.
    /// Returns `None` if no recording was stopped.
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

/// A snapshot of the engine, for the meters and the animated pictures.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Activity {
    /// The left and right peak levels since the last snapshot, where 1 is full scale.
    pub peaks: [f32; 2],
    /// How many voices sound.
    pub voices: usize,
    /// A bit for each MIDI key that is down.
    pub keys: u128,
    /// The MIDI key of the most recent note, while a voice sounds.
    pub newest_key: Option<u8>,
    /// Each modulated parameter, with its value in the newest voice. Empty in silence.
    pub sounding: Vec<(Param, f32)>,
    /// The latest [`SAMPLES`](Self::SAMPLES) of the output in mono, oldest first. Empty in silence.
    pub samples: Vec<f32>,
    /// The host's sample rate in hertz, once it is known.
    pub sample_rate: Option<f32>,
    /// The voices' sample rate in hertz, including oversampling, once it is known.
    pub voice_rate: Option<f32>,
    /// The host's tempo in beats a minute, if it has one.
    pub tempo: Option<f32>,
    /// The newest voice's position in each running envelope. The whole part is the segment's index, and the
    /// fraction is the progress through that segment.
    pub envelope_places: [Option<f32>; Kind::Env.count()],
    /// The newest voice's phase in each running LFO, from 0 to 1.
    pub lfo_phases: [Option<f32>; Kind::Lfo.count()],
    /// The newest voice's position in each oscillator's source. For a sample it is a frame number. For a
    /// sequence it is the step's index plus the progress through that step.
    pub source_places: [Option<f32>; Kind::Osc.count()],
    /// The compressor's gain reduction, in decibels.
    pub gain_reduction: f32,
    /// The CPU load: processing time as a fraction of real time.
    pub load: f32,
}

impl Activity {
    /// How many samples of the output the scope and the spectrum need.
    pub const SAMPLES: usize = 4096;
}

/// A parameter's MIDI controller.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Controller {
    /// No controller is assigned.
    None,
    /// MIDI learn is waiting for a controller to move.
    Awaited,
    /// This CC number is assigned, on any channel.
    Number(u8),
}
