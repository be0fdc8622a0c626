//! The standalone app: the plugin on a sound card and a MIDI input, with a recorder.
//!
//! nice-plug reads its devices once, from the command line's arguments. To change a device, the app closes
//! its window and starts the plugin again in the same process, with the state that it had.

mod recorder;
mod settings;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};

use cpal::traits::{DeviceTrait, HostTrait};
use nice_plug::prelude::{Params, nice_export_standalone_with_args};
use signal_hook::consts::{SIGINT, SIGTERM};
use wavedock_gui::Device;

use crate::Wavedock;
use crate::link::Link;
use crate::patch::Patch;
use recorder::Recorder;
use settings::Settings;

const SYSTEM_BACKEND: &str = cfg_select! {
    target_os = "macos" => "core-audio",
    windows => "wasapi",
    _ => "alsa",
};

/// The state that outlives a restart of the plugin. It is global because nice-plug creates the plugin
/// itself, and has no way to pass it anything.
#[derive(Default)]
struct Handover {
    settings: Settings,
    /// The devices in use. They differ from those in `settings` if an argument names another device, or if
    /// the saved one has been unplugged.
    output: Option<String>,
    midi_input: Option<String>,
    /// Messages for the next window to show.
    problems: Vec<String>,
    must_restart: bool,
    /// Why the window could not be opened, or closed unasked.
    window_failure: Option<String>,
}

fn handover() -> MutexGuard<'static, Handover> {
    static HANDOVER: LazyLock<Mutex<Handover>> = LazyLock::new(Mutex::default);
    HANDOVER.lock().unwrap_or_else(PoisonError::into_inner)
}

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Makes Ctrl+C and SIGTERM close the window, which completes a recording and saves the sound. A second
/// signal ends the app at once. nice-plug installs its own Ctrl+C handler, so this must be called after it starts.
fn listen_for_signals() {
    for signal in [SIGINT, SIGTERM] {
        // If the system refuses, the window can still be closed by hand.
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 1, INTERRUPTED.clone());
        let _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
    }
}

pub(crate) fn must_close() -> bool {
    INTERRUPTED.load(Relaxed) || handover().must_restart
}

/// Makes `run` end with this message. Trying another audio backend would not help.
pub(crate) fn report_window_failure(message: &str) {
    handover().window_failure = Some(message.to_owned());
}

/// Takes an option out of the arguments, written either as `--name value` or as `--name=value`.
fn take_option(arguments: &mut Vec<String>, name: &str) -> Option<String> {
    let index = arguments.iter().position(|argument| argument.split('=').next() == Some(name))?;
    if let Some((_, value)) = arguments[index].split_once('=') {
        let value = value.to_owned();
        arguments.remove(index);
        return Some(value);
    }
    let value = arguments.get(index + 1)?.clone();
    arguments.drain(index..=index + 1);
    Some(value)
}

/// Runs the app until its window is closed. Returns false, having printed why, if it could not run.
pub fn run(mut arguments: Vec<String>) -> bool {
    let backend = take_option(&mut arguments, "--backend").or_else(|| take_option(&mut arguments, "-b"));
    let mut backend = backend.filter(|backend| backend != "auto");
    let path = Settings::path();
    let settings = path.as_deref().map_or(Ok(Settings::default()), Settings::open);
    *handover() = first_handover(&mut arguments, settings);
    loop {
        // The backend that an argument names applies only until the user chooses another device.
        let has_run = match backend.take() {
            Some(backend) => run_plugin(&arguments, &backend),
            None => run_plugin_on_any_backend(&arguments),
        };
        if !has_run {
            return false;
        }
        let mut handover = handover();
        if let Some(path) = &path
            && let Err(error) = handover.settings.save(path)
        {
            eprintln!("The app's settings were not kept: {error}");
        }
        if let Some(message) = handover.window_failure.take() {
            eprintln!("{message}");
            #[cfg(windows)]
            crate::editor::show_error_unless_in_terminal(&message);
            return false;
        }
        if INTERRUPTED.load(Relaxed) || !std::mem::take(&mut handover.must_restart) {
            return true;
        }
    }
}

/// Runs the plugin until its window closes. Returns false if the backend or a device could not be opened.
fn run_plugin(arguments: &[String], backend: &str) -> bool {
    let mut arguments = arguments.to_vec();
    arguments.push(format!("--backend={backend}"));
    if let Some(name) = device_in_use(Device::Output) {
        arguments.push(format!("--output-device={name}"));
    }
    if let Some(name) = device_in_use(Device::MidiInput) {
        arguments.push(format!("--midi-input={name}"));
    }
    nice_export_standalone_with_args::<Wavedock, _>(arguments)
}

/// Tries JACK, unless an output has been chosen, then the system's own backend, and then runs silently.
fn run_plugin_on_any_backend(arguments: &[String]) -> bool {
    let output = device_in_use(Device::Output);
    if output.is_none() && run_plugin(arguments, "jack") {
        return true;
    }
    if run_plugin(arguments, SYSTEM_BACKEND) {
        return true;
    }
    let what = match output {
        Some(name) => format!("Neither \"{name}\" nor its MIDI input"),
        None => "No sound card".to_owned(),
    };
    let problem =
        format!("{what} could be opened, so nothing will be heard. Choose an output on the Global page.");
    handover().problems.push(problem);
    run_plugin(arguments, "dummy")
}

/// Chooses the devices that the arguments name, or else those of the last run if they are still plugged in.
fn first_handover(arguments: &mut Vec<String>, settings: Result<Settings, String>) -> Handover {
    let mut handover = Handover::default();
    match settings {
        Ok(settings) => handover.settings = settings,
        Err(problem) => handover.problems.push(problem),
    }
    let if_present =
        |device, name: &Option<String>| name.clone().filter(|name| device_names(device).contains(name));
    // nice-plug listens to no MIDI input unless one is named, but a keyboard should play without being chosen.
    let first_input =
        || device_names(Device::MidiInput).into_iter().find(|name| !name.starts_with("Midi Through"));
    let saved_input = || match handover.settings.midi_input.as_deref() {
        Some("") => None,
        _ => if_present(Device::MidiInput, &handover.settings.midi_input).or_else(first_input),
    };
    handover.midi_input = take_option(arguments, "--midi-input").or_else(saved_input);
    handover.output = take_option(arguments, "--output-device")
        .or_else(|| if_present(Device::Output, &handover.settings.output));
    handover
}

fn device_in_use(device: Device) -> Option<String> {
    match device {
        Device::Output => handover().output.clone(),
        Device::MidiInput => handover().midi_input.clone(),
    }
}

fn device_names(device: Device) -> Vec<String> {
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

/// Restores the saved state into a new instance's patch, and gives it any messages to show.
pub(crate) fn resume(patch: &Patch) {
    let mut handover = handover();
    if let Some(state) = &handover.settings.state {
        patch.deserialize_fields(state);
    }
    let problems = handover.problems.drain(..).chain(patch.take_problem());
    patch.document().problem = problems.reduce(|all, next| format!("{all} {next}"));
}

/// The editor's access to the app's devices and recorder, for as long as one window is open.
pub(crate) struct App {
    patch: Arc<Patch>,
    link: Arc<Link>,
    recorder: Option<Recorder>,
}

impl App {
    pub fn new(patch: Arc<Patch>, link: Arc<Link>) -> Self {
        static SIGNALS: Once = Once::new();
        SIGNALS.call_once(listen_for_signals);
        Self { patch, link, recorder: None }
    }
}

impl Drop for App {
    fn drop(&mut self) {
        handover().settings.state = Some(self.patch.serialize_fields());
    }
}

impl wavedock_gui::App for App {
    fn devices(&self, device: Device) -> Vec<String> {
        device_names(device)
    }

    fn device(&self, device: Device) -> Option<String> {
        device_in_use(device)
    }

    fn choose(&mut self, device: Device, name: Option<String>) {
        let mut handover = handover();
        handover.must_restart = true;
        match device {
            Device::Output => {
                handover.settings.output = name.clone();
                handover.output = name;
            }
            Device::MidiInput => {
                handover.settings.midi_input = Some(name.clone().unwrap_or_default());
                handover.midi_input = name;
            }
        }
    }

    fn is_recording(&self) -> bool {
        self.recorder.as_ref().is_some_and(Recorder::is_running)
    }

    fn record(&mut self) -> Result<(), String> {
        let home = dirs::home_dir().unwrap_or_default();
        let music = dirs::audio_dir().unwrap_or(home.join("Music"));
        let folder = if music.is_dir() { music } else { home };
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
