//! `wavedock export`: writes a preset as a self-contained file, a `.vstpreset`, a wavetable or firmware
//! source.

use std::io::Write;
use std::path::{Path, PathBuf};

use anyhow::Result;
use wavedock_dsp::param::Kind;
use wavedock_presets::{EXTENSION, firmware, host, write_file};

use crate::firmware::Tables;
use crate::interrupt::SignalWatch;
use crate::usage::BadUsage;
use crate::{patch, terminal};

#[derive(clap::Args)]
pub struct Args {
    /// A preset's name or file; Init is the empty one
    preset: PathBuf,
    #[command(flatten)]
    changes: patch::Changes,
    /// What to write [default: what the output's extension says]
    #[arg(long, ignore_case = true)]
    to: Option<Format>,
    /// The oscillator whose table --to wavetable writes
    #[arg(long, value_name = "N", default_value_t = 1)]
    #[arg(value_parser = clap::value_parser!(u8).range(1..=Kind::Osc.count() as i64))]
    osc: u8,
    /// The file to write, or - for standard output
    #[arg(short, long, value_name = "FILE")]
    output: PathBuf,
    #[command(flatten)]
    tables: Tables,
    /// How the firmware's profile differs from the stock one: oscillators=4,effects=true [default: embedded]
    #[arg(long)]
    profile: Option<firmware::Target>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    /// A .wavedock file with its tables, samples and tuning embedded
    Preset,
    /// A .vstpreset file that VST3 hosts load into the plugin
    Vstpreset,
    /// A .wav file of one oscillator's table, with Serum's frame marker
    Wavetable,
    /// A .rs file that firmware includes in its flash
    Firmware,
}

impl Format {
    /// The format that a file's extension implies.
    fn of_file(path: &Path) -> Option<Self> {
        match &*path.extension()?.to_str()?.to_lowercase() {
            EXTENSION => Some(Self::Preset),
            "vstpreset" => Some(Self::Vstpreset),
            "wav" => Some(Self::Wavetable),
            "rs" => Some(Self::Firmware),
            _ => None,
        }
    }
}

pub fn run(args: &Args) -> Result<()> {
    let format = args.to.or_else(|| Format::of_file(&args.output));
    let missing_format =
        || BadUsage("say what to write with --to preset, vstpreset, wavetable or firmware".to_owned());
    let format = format.ok_or_else(missing_format)?;
    BadUsage::unless(
        matches!(format, Format::Firmware) || !(args.tables.are_given() || args.profile.is_some()),
        "--profile, --table-size and --table-frames are for --to firmware",
    )?;
    let preset = patch::load(&args.preset, &args.changes)?;
    let bytes = match format {
        Format::Preset => preset.to_checked_text()?.into_bytes(),
        Format::Vstpreset => host::vstpreset(&preset),
        Format::Wavetable => preset.table(usize::from(args.osc) - 1).to_frames()?.to_wav(),
        Format::Firmware => {
            args.tables.build(&preset, args.profile.clone().unwrap_or_default())?.to_rust().into_bytes()
        }
    };
    if args.output != Path::new("-") {
        // From here on Ctrl-C is held back, so that the short write finishes and leaves no partial file.
        SignalWatch::over(&args.output)?;
        return Ok(write_file(&args.output, &bytes)?);
    }
    match format {
        Format::Preset | Format::Firmware => terminal::print(&String::from_utf8_lossy(&bytes)),
        _ => Ok(terminal::binary_stdout()?.write_all(&bytes)?),
    }
}
