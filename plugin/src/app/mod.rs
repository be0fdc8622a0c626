//! The standalone app's own parts: its sound card and MIDI input, its settings and its recorder.

mod recorder;
mod settings;

use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};

use cpal::traits::{DeviceTrait, HostTrait};
use nice_plug::prelude::Params;
use signal_hook::consts::{SIGINT, SIGTERM};
use wavedock_gui::Device;

use crate::shared::link::Link;
use crate::shared::patch::Patch;
use recorder::Recorder;
pub use settings::Settings;

/// The state that outlives a restart of the plugin. It is global because nice-plug creates the plugin
/// itself, and has no way to pass it anything.
#[derive(Default)]
pub struct Handover {
    pub settings: Settings,
    /// The devices in use. They differ from those in `settings` if an argument names another device, or if
    /// the saved one has been unplugged.
    pub output: Option<String>,
    pub midi_input: Option<String>,
    /// Messages for the next window to show.
    pub problems: Vec<String>,
    pub must_restart: bool,
    /// Why the window could not be opened, or closed unasked.
    pub window_failure: Option<String>,
}

pub fn handover() -> MutexGuard<'static, Handover> {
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

pub fn is_interrupted() -> bool {
    INTERRUPTED.load(Relaxed)
}

pub fn must_close() -> bool {
    is_interrupted() || handover().must_restart
}

/// Makes the app end with this message. Trying another audio backend would not help.
pub fn report_window_failure(message: &str) {
    handover().window_failure = Some(message.to_owned());
}

pub fn device_in_use(device: Device) -> Option<String> {
    match device {
        Device::Output => handover().output.clone(),
        Device::MidiInput => handover().midi_input.clone(),
    }
}

pub fn device_names(device: Device) -> Vec<String> {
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
pub fn resume(patch: &Patch) {
    let mut handover = handover();
    if let Some(state) = &handover.settings.state {
        patch.deserialize_fields(state);
    }
    let problems = handover.problems.drain(..).chain(patch.take_problem());
    patch.document().problem = problems.reduce(|all, next| format!("{all} {next}"));
}

/// The editor's access to the app's devices and recorder, for as long as one window is open.
pub struct App {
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
