//! The `wavedock` command: parses the arguments, runs a subcommand, and turns its error into an exit status.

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
    // A closed pipe is not an error: a reader such as `head` may stop early.
    if error.downcast_ref::<io::Error>().is_some_and(|error| error.kind() == io::ErrorKind::BrokenPipe) {
        return ExitCode::SUCCESS;
    }
    terminal::fail(&error);
    if let Some(interrupted) = error.downcast_ref::<Interrupted>() {
        ExitCode::from(interrupted.exit_code())
    } else if error.is::<BadUsage>() {
        ExitCode::from(BadUsage::EXIT_CODE)
    } else {
        ExitCode::from(1)
    }
}

fn completions(shell: clap_complete::Shell) -> anyhow::Result<()> {
    // The script goes to memory first, because the generator panics if it writes to a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Command::command(), "wavedock", &mut script);
    terminal::print(&String::from_utf8(script)?)
}
