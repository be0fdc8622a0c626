//! The standalone app: the plugin on a sound card and a MIDI input, with a recorder.
//!
//! nice-plug takes its devices once, from the arguments. To change one, the window closes and the
//! plugin starts again in the same process, with the state that it had.

mod recorder;

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use cpal::traits::{DeviceTrait, HostTrait};
use nice_plug::prelude::{Params, nice_export_standalone_with_args};
use wavedock_gui::Device;

use crate::Wavedock;
use crate::link::Link;
use crate::patch::Patch;
use recorder::Recorder;

const SYSTEM_BACKEND: &str = cfg_select! {
    target_os = "macos" => "core-audio",
    windows => "wasapi",
    _ => "alsa",
};

/// What one start of the plugin leaves for the next. nice-plug makes the plugin, and passes it nothing.
struct Handover {
    output: Option<String>,
    midi_input: Option<String>,
    state: Option<BTreeMap<String, String>>,
    problem: Option<String>,
    restarts: bool,
}

fn handover() -> MutexGuard<'static, Handover> {
    static HANDOVER: Mutex<Handover> =
        Mutex::new(Handover { output: None, midi_input: None, state: None, problem: None, restarts: false });
    HANDOVER.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Takes an option out of the arguments, written either as `--name value` or as `--name=value`.
fn take_option(arguments: &mut Vec<String>, name: &str) -> Option<String> {
    let index = arguments.iter().position(|argument| argument.split('=').next() == Some(name))?;
    match arguments[index].split_once('=').map(|(_, value)| value.to_owned()) {
        Some(value) => arguments.drain(index..=index).next().and(Some(value)),
        None if index + 1 < arguments.len() => arguments.drain(index..=index + 1).nth(1),
        None => None,
    }
}

/// Runs the app until its window is closed. False if it could not start.
pub fn run(mut arguments: Vec<String>) -> bool {
    let mut backend = take_option(&mut arguments, "--backend").or_else(|| take_option(&mut arguments, "-b"));
    backend.take_if(|backend| backend == "auto");
    handover().output = take_option(&mut arguments, "--output-device");
    // nice-plug listens to no MIDI input unless one is named, but a keyboard should just play.
    let is_loopback = |name: &String| name.starts_with("Midi Through");
    let first_input = || list(Device::MidiInput).into_iter().find(|name| !is_loopback(name));
    handover().midi_input = take_option(&mut arguments, "--midi-input").or_else(first_input);
    loop {
        let (output, input) = (chosen(Device::Output), chosen(Device::MidiInput));
        let start = |backend: &str| {
            let options = [
                ("backend", Some(backend)),
                ("output-device", output.as_deref()),
                ("midi-input", input.as_deref()),
            ];
            let options =
                options.into_iter().filter_map(|(name, value)| Some(format!("--{name}={}", value?)));
            nice_export_standalone_with_args::<Wavedock, _>(arguments.iter().cloned().chain(options))
        };
        let silently = || {
            let cause = output
                .as_ref()
                .map_or("No sound card".to_owned(), |name| format!("Neither \"{name}\" nor its MIDI input"));
            handover().problem = Some(format!(
                "{cause} could be opened, so nothing will be heard. Choose an output on the Global page."
            ));
            start("dummy")
        };
        let ran = match backend.take() {
            Some(backend) => start(&backend),
            None => output.is_none() && start("jack") || start(SYSTEM_BACKEND) || silently(),
        };
        if !ran || !std::mem::take(&mut handover().restarts) {
            return ran;
        }
    }
}

fn chosen(device: Device) -> Option<String> {
    match device {
        Device::Output => handover().output.clone(),
        Device::MidiInput => handover().midi_input.clone(),
    }
}

fn list(device: Device) -> Vec<String> {
    let mut names: Vec<String> = match device {
        Device::Output => (cpal::default_host().output_devices().into_iter().flatten())
            .filter_map(|device| Some(device.description().ok()?.name().to_owned()))
            .collect(),
        Device::MidiInput => midir::MidiInput::new("Wavedock")
            .map(|midi| midi.ports().iter().filter_map(|port| midi.port_name(port).ok()).collect())
            .unwrap_or_default(),
    };
    names.dedup();
    names
}

/// Gives a new patch what the start before left for it.
pub(crate) fn resume(patch: &Patch) {
    let mut handover = handover();
    handover.state.iter().for_each(|state| patch.deserialize_fields(state));
    patch.document().problem = handover.problem.take();
}

/// The app, as one window sees it.
pub(crate) struct App {
    patch: Arc<Patch>,
    link: Arc<Link>,
    recorder: Option<Recorder>,
}

impl App {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>) -> Self {
        Self { patch, link, recorder: None }
    }

    pub fn must_restart() -> bool {
        handover().restarts
    }
}

impl wavedock_gui::App for App {
    fn devices(&self, device: Device) -> Vec<String> {
        list(device)
    }

    fn device(&self, device: Device) -> Option<String> {
        chosen(device)
    }

    fn choose(&mut self, device: Device, name: Option<String>) {
        let mut handover = handover();
        (handover.state, handover.restarts) = (Some(self.patch.serialize_fields()), true);
        match device {
            Device::Output => handover.output = name,
            Device::MidiInput => handover.midi_input = name,
        }
    }

    fn is_recording(&self) -> bool {
        self.recorder.as_ref().is_some_and(Recorder::is_running)
    }

    fn record(&mut self) -> Result<(), String> {
        let home = std::env::home_dir().unwrap_or_default();
        let folder = Some(home.join("Music")).filter(|music| music.is_dir()).unwrap_or(home);
        self.recorder = Some(Recorder::start(self.link.clone(), &folder)?);
        Ok(())
    }

    fn finish_recording(&mut self, now: bool) -> Option<Result<PathBuf, String>> {
        self.recorder.take_if(|recorder| now || !recorder.is_running())?.finish()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_option_is_taken_in_either_spelling() {
        let mut arguments = ["app", "--a", "one", "--ab=x", "--b=t=o", "--c"].map(String::from).to_vec();
        let taken = ["--a", "--b", "--c", "--d"].map(|name| take_option(&mut arguments, name));
        assert_eq!(taken, [Some("one".into()), Some("t=o".into()), None, None]);
        assert_eq!(arguments, ["app", "--ab=x", "--c"]);
    }
}
