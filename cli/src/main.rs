//! The `wavedock` command.

mod export;
mod firmware;
mod inspect;
mod interrupt;
mod params;
mod patch;
mod presets;
mod render;
mod terminal;
mod usage;

use std::io;
use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use interrupt::Interrupted;
use usage::BadUsage;

/// A wavetable synthesizer: render music with its sounds, and list, inspect and convert its files.
#[derive(Parser)]
#[command(name = "wavedock", version, max_term_width = 110)]
enum Command {
    /// Play MIDI files, Notelist scores, song files or a few notes into WAV files or a stream
    Render(Box<render::Args>),
    /// List the factory's presets and your own
    Presets(presets::Args),
    /// List the parameters that presets and --set take
    Params(params::Args),
    /// Say what a file holds, or why it cannot be read
    Inspect(inspect::Args),
    /// Write a preset as a self-contained file, for a VST3 host, for firmware, or as its wavetable
    Export(export::Args),
    /// Print a script that makes a shell complete this command
    Completions {
        /// The shell that it is for
        shell: clap_complete::Shell,
    },
}

fn main() -> ExitCode {
    let result = match Command::parse() {
        Command::Render(args) => render::run(&args),
        Command::Presets(args) => presets::run(&args),
        Command::Params(args) => params::run(&args),
        Command::Inspect(args) => inspect::run(&args),
        Command::Export(args) => export::run(&args),
        Command::Completions { shell } => completions(shell),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    // A reader that has had enough, such as `head`, is no fault.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    terminal::fail(&error);
    let otherwise = if error.is::<BadUsage>() { BadUsage::EXIT_CODE } else { 1 };
    ExitCode::from(error.downcast_ref().map_or(otherwise, Interrupted::exit_code))
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<()> {
    // Written to memory first, as the generator panics at a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "wavedock", &mut script);
    terminal::print(&String::from_utf8(script)?)
}
