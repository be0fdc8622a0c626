//! Runs the `wavedock` command and the firmware's compiler.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

use anyhow::{Context, Result, ensure};

const TARGET: &str = "thumbv7em-none-eabihf";

/// The table options, which are passed to `wavedock` unchecked.
#[derive(clap::Args)]
pub struct Tables {
    /// The flash that each wavetable may take, in KiB [default: 36, or 16 for the Daisy]
    #[arg(long, value_name = "KIB")]
    pub table_size: Option<String>,
    /// Keep only this many of a wavetable's frames
    #[arg(long, value_name = "N")]
    table_frames: Option<String>,
}

impl Tables {
    pub fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        if let Some(size) = &self.table_size {
            flags.push(format!("--table-size={size}"));
        }
        if let Some(frames) = &self.table_frames {
            flags.push(format!("--table-frames={frames}"));
        }
        flags
    }
}

pub struct Project {
    /// The folder that this program and `wavedock` were built into.
    programs: PathBuf,
}

impl Project {
    pub fn find() -> Result<Self> {
        let project = Self { programs: env::current_exe()?.with_file_name("") };
        fs::create_dir_all(project.output())?;
        Ok(project)
    }

    pub fn firmware(&self) -> PathBuf {
        Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name("").with_file_name("firmware")
    }

    /// The folder for everything that is generated: `target/embedded`.
    pub fn output(&self) -> PathBuf {
        self.programs.with_file_name("embedded")
    }

    pub fn wavedock(&self) -> Command {
        Command::new(self.programs.join("wavedock").with_extension(env::consts::EXE_EXTENSION))
    }

    /// Exports the presets as the `bank.rs` that the firmware called `program` includes.
    pub fn export_bank(&self, program: &str, presets: &[OsString], tables: &Tables) -> Result<()> {
        let folder = self.output().join(program);
        fs::create_dir_all(&folder)?;
        let mut bank = String::from("[\n");
        for (number, preset) in presets.iter().enumerate() {
            let mut export = self.wavedock();
            export.args(["export", "--to=firmware", "--output=-"]).args(tables.flags()).arg("--").arg(preset);
            bank += String::from_utf8(run(&mut export)?)?.trim_end();
            bank += &format!(", // Program {number}\n");
        }
        bank += "]\n";
        // An unchanged file is not written again, because that would trigger a rebuild.
        let file = folder.join("bank.rs");
        if !fs::read_to_string(&file).is_ok_and(|old| old == bank) {
            fs::write(file, bank)?;
        }
        Ok(())
    }

    /// Builds the firmware called `program`, and returns the path of its ELF file.
    pub fn build(&self, program: &str, flags: &[&str]) -> Result<PathBuf> {
        let package = format!("wavedock-{program}");
        let folder = self.output().join("build");
        // `cargo xtask` sets this variable to select Debian's compiler if rustup could not add the target.
        let debian = env::var_os("WAVEDOCK_DEBIAN_RUST").is_some();
        let own = env::var_os("CARGO").unwrap_or_else(|| "cargo".into());
        let mut cargo = Command::new(if debian { "/usr/bin/cargo".into() } else { own });
        cargo
            .args(["build", "--release", "--package", &package])
            .args(flags)
            .arg("--target-dir")
            .arg(&folder);
        if debian {
            cargo.args(["-Zbuild-std=core", "--ignore-rust-version"]);
            cargo.env("RUSTC", "/usr/bin/rustc").env("RUSTC_BOOTSTRAP", "1");
            cargo.env("CARGO_TARGET_THUMBV7EM_NONE_EABIHF_LINKER", "ld.lld");
        }
        // Flags that are meant for the desktop would replace the firmware's own.
        cargo.env_remove("RUSTFLAGS").env_remove("CARGO_ENCODED_RUSTFLAGS");
        run(cargo.current_dir(self.firmware()).env("WAVEDOCK_BAKED", self.output()))?;
        Ok(folder.join(TARGET).join("release").join(package))
    }
}

/// Runs a program and returns its standard output. Its standard error goes to the terminal.
pub fn run(command: &mut Command) -> Result<Vec<u8>> {
    let program = Path::new(command.get_program()).file_stem().unwrap_or_default().display().to_string();
    let output =
        command.stderr(std::io::stderr()).output().with_context(|| format!("could not start {program}"))?;
    ensure!(output.status.success(), "{program} failed ({})", output.status);
    Ok(output.stdout)
}
