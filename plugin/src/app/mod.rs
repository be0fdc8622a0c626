//! The standalone app: the plugin on a sound card and a MIDI input, with a recorder.
//!
//! nice-plug takes its devices once, from the arguments. To change one, the window closes and the
//! plugin starts again in the same process, with the state that it had.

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

/// What one start of the plugin leaves for the next. nice-plug makes the plugin, and passes it nothing.
#[derive(Default)]
struct Handover {
    settings: Settings,
    /// The devices in use, which the arguments or an unplugged cable make differ from the settings'.
    output: Option<String>,
    midi_input: Option<String>,
    problems: Vec<String>,
    restarts: bool,
}

fn handover() -> MutexGuard<'static, Handover> {
    static HANDOVER: LazyLock<Mutex<Handover>> = LazyLock::new(Mutex::default);
    HANDOVER.lock().unwrap_or_else(PoisonError::into_inner)
}

static INTERRUPTED: LazyLock<Arc<AtomicBool>> = LazyLock::new(Arc::default);

/// Makes Ctrl+C and a request to terminate close the window, which completes a recording and keeps
/// the sound. A second one ends the app at once. nice-plug swallows Ctrl+C, so this must come after its start.
fn listen_for_signals() {
    for signal in [SIGINT, SIGTERM] {
        // Where the system refuses, the window can still be closed by hand.
        let _ = signal_hook::flag::register_conditional_shutdown(signal, 1, INTERRUPTED.clone());
        let _ = signal_hook::flag::register(signal, INTERRUPTED.clone());
    }
}

pub(crate) fn must_close() -> bool {
    INTERRUPTED.load(Relaxed) || handover().restarts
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
    let path = Settings::path();
    *handover() =
        first_handover(&mut arguments, path.as_deref().map_or(Ok(Settings::default()), Settings::open));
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
            let silence = format!(
                "{cause} could be opened, so nothing will be heard. Choose an output on the Global page."
            );
            handover().problems.push(silence);
            start("dummy")
        };
        let ran = match backend.take() {
            Some(backend) => start(&backend),
            None => output.is_none() && start("jack") || start(SYSTEM_BACKEND) || silently(),
        };
        if let Some(Err(error)) = path.as_ref().filter(|_| ran).map(|path| handover().settings.save(path)) {
            eprintln!("The app's settings were not kept: {error}");
        }
        if !ran || INTERRUPTED.load(Relaxed) || !std::mem::take(&mut handover().restarts) {
            return ran;
        }
    }
}

/// The arguments' devices come first, then those of the last run if they are still there.
fn first_handover(arguments: &mut Vec<String>, settings: Result<Settings, String>) -> Handover {
    let (problems, settings) =
        (Vec::from_iter(settings.as_ref().err().cloned()), settings.unwrap_or_default());
    let present = |device, name: &Option<String>| name.clone().filter(|name| list(device).contains(name));
    // nice-plug listens to no MIDI input unless one is named, but a keyboard should just play.
    let first_input = || list(Device::MidiInput).into_iter().find(|name| !name.starts_with("Midi Through"));
    let last_input = || match settings.midi_input.as_deref() {
        Some("") => None,
        _ => present(Device::MidiInput, &settings.midi_input).or_else(first_input),
    };
    let output =
        take_option(arguments, "--output-device").or_else(|| present(Device::Output, &settings.output));
    let midi_input = take_option(arguments, "--midi-input").or_else(last_input);
    Handover { settings, output, midi_input, problems, restarts: false }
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
    handover.settings.state.iter().for_each(|state| patch.deserialize_fields(state));
    let problems = handover.problems.drain(..).chain(patch.take_problem());
    patch.document().problem = problems.reduce(|all, next| format!("{all} {next}"));
}

/// The app, as one window sees it.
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
        list(device)
    }

    fn device(&self, device: Device) -> Option<String> {
        chosen(device)
    }

    fn choose(&mut self, device: Device, name: Option<String>) {
        let mut handover = handover();
        handover.restarts = true;
        match device {
            Device::Output => (handover.settings.output, handover.output) = (name.clone(), name),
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
        let folder = Some(dirs::audio_dir().unwrap_or(home.join("Music")))
            .filter(|music| music.is_dir())
            .unwrap_or(home);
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
