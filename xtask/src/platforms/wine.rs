//! Runs the Windows package under Wine, and compares what it plays with what Linux plays.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use crate::target::{Target, WINDOWS};
use crate::workspace::{Workspace, run};
use crate::{package, system};

/// The two systems' mathematics libraries round differently, so tables differ in their last bits.
const MOST_DIFFERENCE_DB: f32 = -80.0;
/// Rust's standard library asks this DLL for random bytes, and Wine 8 lacks it.
const BCRYPT_PRIMITIVES: &str = "
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
";

pub fn windows(workspace: &Workspace) -> Result<()> {
    let target = Target::Cross(WINDOWS);
    let package = package::gather(workspace, target)?;
    workspace.bundle(Target::Host)?;
    let wine = Wine::new(workspace.target().join("wine"))?;
    let (here, there) = (wine.folder.join("linux.wav"), wine.folder.join("windows.wav"));

    let play = workspace.programs(target, "play").remove(0);
    run(wine.command(&play).arg(dos(&package.join("Wavedock.clap"))).arg("--output").arg(dos(&there)))?;
    run(Command::new(workspace.program("play")).arg(workspace.bundled("clap")).arg("--output").arg(&here))?;
    compare("The CLAP", &here, &there)?;

    let (command, song) = (package.join("wavedock.exe"), package.join("examples/lantern.toml"));
    let render = ["render", "--bits", "32", "--output"];
    run(wine.command(&command).args(render).arg(dos(&there)).arg(dos(&song)))?;
    run(Command::new(workspace.program("wavedock")).args(render).arg(&here).arg(&song))?;
    compare("The command", &here, &there)?;

    let presets = wine.documents()?.join("Wavedock/Presets");
    fs::create_dir_all(&presets)?;
    fs::write(presets.join("mine.wavedock"), "format = 1\r\nname = \"Made on Windows\"\r\n")?;
    let listing = wine.command(&command).arg("presets").output()?.stdout;
    ensure!(
        String::from_utf8_lossy(&listing).contains("Made on Windows"),
        "{} is not read",
        presets.display()
    );
    println!("The command lists a preset in Documents\\Wavedock\\Presets.");
    Ok(())
}

struct Wine {
    folder: PathBuf,
}

impl Wine {
    fn new(folder: PathBuf) -> Result<Self> {
        system::provide(system::WINE)?;
        fs::create_dir_all(folder.join("home"))?;
        let wine = Self { folder };
        run(wine.command(Path::new("wineboot")).arg("--init"))?;
        let (source, library) =
            ("bcryptprimitives.c", "prefix/drive_c/windows/system32/bcryptprimitives.dll");
        if !wine.folder.join(library).exists() {
            fs::write(wine.folder.join(source), BCRYPT_PRIMITIVES)?;
            let options = ["-shared", source, "-ladvapi32", "-o", library];
            run(Command::new("x86_64-w64-mingw32-gcc").args(options).current_dir(&wine.folder))?;
        }
        Ok(wine)
    }

    /// Wine links its Documents into the home folder, so it is given a home of its own.
    fn command(&self, program: &Path) -> Command {
        let mut wine = Command::new("wine");
        wine.arg(program).env("WINEPREFIX", self.folder.join("prefix")).env("HOME", self.folder.join("home"));
        // Without these overrides it offers to download .NET and a browser engine.
        wine.env("WINEDLLOVERRIDES", "mscoree=;mshtml=").env("WINEDEBUG", "-all");
        wine.env_remove("XDG_CONFIG_HOME").env_remove("WAVEDOCK_PRESETS");
        wine
    }

    fn documents(&self) -> Result<PathBuf> {
        let mut users = fs::read_dir(self.folder.join("prefix/drive_c/users"))?.flatten();
        let user = users.find(|user| user.file_name() != "Public").context("Wine made no user")?;
        Ok(user.path().join("Documents"))
    }
}

fn dos(path: &Path) -> String {
    format!("Z:{}", path.display()).replace('/', "\\")
}

fn compare(what: &str, linux: &Path, windows: &Path) -> Result<()> {
    let (linux, windows) = (samples(linux)?, samples(windows)?);
    ensure!(linux.len() == windows.len(), "{what} played {} samples, not {}", windows.len(), linux.len());
    let peak = linux.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    let worst = linux.iter().zip(&windows).map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap_or(0.0);
    let decibels = 20.0 * (worst / peak).log10();
    println!("{what} differs from Linux's by {decibels:.0} dB at most, over {} samples.", linux.len());
    ensure!(decibels <= MOST_DIFFERENCE_DB, "that is more than {MOST_DIFFERENCE_DB} dB");
    Ok(())
}

/// Of a 32-bit WAV that we wrote, which ends with its data.
fn samples(wav: &Path) -> Result<Vec<f32>> {
    let bytes = fs::read(wav)?;
    let data = bytes.windows(4).position(|id| id == b"data").context("no data in the WAV")?;
    Ok(bytes[data + 8..].as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
}
