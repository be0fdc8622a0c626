//! The standalone app: the plugin, on a sound card and a MIDI input.

use std::process::ExitCode;

use nice_plug::prelude::nice_export_standalone_with_args;
use wavedock_plugin::Wavedock;

fn main() -> ExitCode {
    let mut arguments: Vec<String> = std::env::args().collect();
    // nice-plug listens to no MIDI input unless one is named, but a keyboard should just play.
    if !arguments.iter().any(|argument| argument.starts_with("--midi-input"))
        && let Some(name) = first_midi_input()
    {
        arguments.push(format!("--midi-input={name}"));
    }
    if nice_export_standalone_with_args::<Wavedock, _>(arguments) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}

/// The first input that is not ALSA's ever-present loopback.
fn first_midi_input() -> Option<String> {
    let midi = midir::MidiInput::new("Wavedock").ok()?;
    midi.ports()
        .iter()
        .filter_map(|port| midi.port_name(port).ok())
        .find(|name| !name.starts_with("Midi Through"))
}
