//! Starts the standalone app on an audio backend, and starts it again when the user chooses another device.
//!
//! nice-plug reads its devices once, from the command line's arguments. To change a device, the app closes
//! its window and starts the plugin again in the same process, with the state that it had.

use nice_plug::prelude::nice_export_standalone_with_args;
use wavedock_gui::Device;

use crate::app::{Handover, Settings, device_in_use, device_names, handover, is_interrupted};
use crate::wrapped::Wavedock;

const SYSTEM_BACKEND: &str = cfg_select! {
    target_os = "macos" => "core-audio",
    windows => "wasapi",
    _ => "alsa",
};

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
        if is_interrupted() || !std::mem::take(&mut handover.must_restart) {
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
