//! Exports presets for firmware, builds the firmware, and runs it on an emulator. `cargo xtask` starts this
//! program once it has set up the compiler, the emulator and the `wavedock` command.

mod cues;
mod emulator;
mod image;
mod measure;
mod project;

use std::ffi::OsString;
use std::fs;
use std::process::ExitCode;

use anyhow::Result;
use clap::Parser;

use image::Image;
use project::{Project, Tables};

#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Play a song on an emulated Cortex-M4, write a WAV, and report what it took
    Embedded(measure::Args),
    /// Build the firmware for a Daisy Seed
    Daisy(DaisyArgs),
}

#[derive(clap::Args)]
struct DaisyArgs {
    /// Names or files, in the order of their program numbers [default: firmware/daisy/presets]
    #[arg(num_args = ..=128)]
    presets: Vec<OsString>,
    /// The board's revision, by its codec: AK4556, WM8731 or PCM3060
    #[arg(long, default_value = "seed_1_2", value_parser = ["seed", "seed_1_1", "seed_1_2"])]
    board: String,
    #[command(flatten)]
    tables: Tables,
}

fn main() -> ExitCode {
    let command = Command::parse();
    let done = Project::find().and_then(|project| match command {
        Command::Embedded(args) => measure::run(&project, &args),
        Command::Daisy(args) => daisy(&project, args),
    });
    let Err(error) = done else { return ExitCode::SUCCESS };
    eprintln!("error: {error:#}");
    ExitCode::FAILURE
}

fn daisy(project: &Project, DaisyArgs { mut presets, board, mut tables }: DaisyArgs) -> Result<()> {
    const FLASH_BYTES: usize = 128 << 10;
    let output = project.output().join("daisy.bin");
    // The old file is removed first, so that after a failed build nobody flashes it by mistake.
    _ = fs::remove_file(&output);
    if presets.is_empty() {
        let files = fs::read_dir(project.firmware().join("daisy/presets"))?;
        presets = files.map(|file| Ok(file?.path().into())).collect::<Result<_>>()?;
        presets.sort();
    }
    tables.table_size.get_or_insert_with(|| "16".to_owned());
    project.export_bank("daisy", &presets, &tables)?;
    let built =
        project.build("daisy", &["--no-default-features", "--features", &board]).map_err(|error| {
            error
                .context("if FLASH has overflowed, use fewer different tables or give a smaller --table-size")
        })?;
    let image = Image::open(&built)?;
    fs::write(&output, &image.flash)?;
    println!(
        "{}: {} programs in {} of {FLASH_BYTES} bytes",
        output.display(),
        presets.len(),
        image.flash.len()
    );
    println!("Flash it with: dfu-util -a 0 -s 0x08000000:leave -D {}", output.display());
    Ok(())
}
