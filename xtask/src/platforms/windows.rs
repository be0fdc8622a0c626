//! Runs the Windows package under Wine, and compares what it plays with what Linux plays.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};

use super::wine::{Wine, windows_path};
use crate::package;
use crate::target::{Target, WINDOWS};
use crate::workspace::{Workspace, run};

/// The two systems' mathematics libraries round differently, so wavetables differ in their last bits.
const MAX_DIFFERENCE_DB: f32 = -80.0;
/// The scripts that host the VST3, and the list of their packages.
const SCRIPTS: &str = "tests/wine";

pub fn check(workspace: &Workspace) -> Result<()> {
    // Wine and Python come first, so that a missing tool is reported before the long builds.
    let wine = Wine::new(workspace.target().join("wine"))?;
    let python = wine.install_python(&workspace.root().join(SCRIPTS).join("requirements.txt"))?;
    let package = package::gather(workspace, Target::Cross(WINDOWS))?;
    workspace.bundle(Target::Host)?;
    let check = Check { workspace, wine: &wine, package: &package, python: &python };
    check.clap()?;
    check.command()?;
    check.vst3()?;
    check.editor()
}

struct Check<'a> {
    workspace: &'a Workspace,
    wine: &'a Wine,
    /// The folder that the Windows archive is made from.
    package: &'a Path,
    python: &'a Path,
}

impl Check<'_> {
    fn clap(&self) -> Result<()> {
        let linux = self.wine.file("clap-linux.wav");
        let windows = self.wine.file("clap-windows.wav");
        let mut play = self.wine.command(&self.workspace.programs(Target::Cross(WINDOWS), "play")[0]);
        play.arg(windows_path(&self.package.join("Wavedock.clap")));
        run(play.arg("--output").arg(windows_path(&windows)))?;
        let mut play = Command::new(self.workspace.program("play"));
        run(play.arg(self.workspace.bundled("clap")).arg("--output").arg(&linux))?;
        compare("The CLAP", &linux, &windows)
    }

    fn command(&self) -> Result<()> {
        let linux = self.wine.file("song-linux.wav");
        let windows = self.wine.file("song-windows.wav");
        let command = self.package.join("wavedock.exe");
        let song = self.package.join("examples/lantern.toml");
        let render = ["render", "--bits", "32", "--output"];
        run(self.wine.command(&command).args(render).arg(windows_path(&windows)).arg(windows_path(&song)))?;
        run(Command::new(self.workspace.program("wavedock")).args(render).arg(&linux).arg(&song))?;
        compare("The command", &linux, &windows)?;

        let presets = self.wine.documents()?.join("Wavedock/Presets");
        fs::create_dir_all(&presets)?;
        fs::write(presets.join("mine.wavedock"), "format = 1\r\nname = \"Made on Windows\"\r\n")?;
        let listing = self.wine.command(&command).arg("presets").output()?.stdout;
        let listing = String::from_utf8_lossy(&listing);
        ensure!(listing.contains("Made on Windows"), "{} is not read", presets.display());
        println!("The command lists a preset in Documents\\Wavedock\\Presets.");
        Ok(())
    }

    /// DawDreamer loads a preset, saves and restores its state, and plays a phrase.
    fn vst3(&self) -> Result<()> {
        let linux = self.wine.file("vst3-linux.wav");
        let windows = self.wine.file("vst3-windows.wav");
        let phrase = self.wine.file("phrase.mid");
        let preset = self.workspace.root().join("tests/frozen/1/saved/tables");
        let files = [preset.with_extension("vstpreset"), phrase.clone(), windows.clone()];
        self.run_script("play.py", &files)?;

        let mut render = Command::new(self.workspace.program("wavedock"));
        render.arg("render").arg(phrase).arg("--preset").arg(preset.with_extension("wavedock"));
        run(render.args(["--rate=48000", "--seconds=3", "--bits=32", "--output"]).arg(&linux))?;
        compare("The VST3 in DawDreamer", &linux, &windows)
    }

    /// Checks the editor's keys in DawDreamer, and its size and picture in a host that asks for less.
    fn editor(&self) -> Result<()> {
        let screenshot = self.wine.file("editor.bmp");
        self.run_script("editor.py", &[self.wine.file("editor.state")])?;
        self.run_script("frame.py", std::slice::from_ref(&screenshot))?;
        println!("A picture of the editor is in {}", screenshot.display());
        Ok(())
    }

    /// Runs one of the scripts on the VST3, with some more files as its arguments.
    fn run_script(&self, name: &str, files: &[PathBuf]) -> Result<()> {
        let mut python = self.wine.command(self.python);
        python.arg("-B").arg(windows_path(&self.workspace.root().join(SCRIPTS).join(name)));
        python.arg(windows_path(&self.package.join("Wavedock.vst3")));
        // The output is captured, because Python does not start under Wine if it is redirected to a file.
        let output = python.args(files.iter().map(|file| windows_path(file))).output()?;
        print!("{}", String::from_utf8_lossy(&output.stdout));
        ensure!(output.status.success(), "{name} failed:\n{}", String::from_utf8_lossy(&output.stderr));
        Ok(())
    }
}

fn compare(what: &str, linux: &Path, windows: &Path) -> Result<()> {
    let linux = samples(linux)?;
    let windows = samples(windows)?;
    ensure!(linux.len() == windows.len(), "{what} played {} samples, not {}", windows.len(), linux.len());
    let peak = linux.iter().fold(0.0, |peak, sample| sample.abs().max(peak));
    let worst = linux.iter().zip(&windows).map(|(a, b)| (a - b).abs()).max_by(f32::total_cmp).unwrap_or(0.0);
    let decibels = 20.0 * (worst / peak).log10();
    println!("{what} differs from Linux's by {decibels:.0} dB at most, over {} samples.", linux.len());
    ensure!(decibels <= MAX_DIFFERENCE_DB, "that is more than {MAX_DIFFERENCE_DB} dB");
    Ok(())
}

/// Reads a 32-bit float WAV that we wrote, in which the data chunk comes last.
fn samples(wav: &Path) -> Result<Vec<f32>> {
    let bytes = fs::read(wav)?;
    let data = bytes.windows(4).position(|id| id == b"data").context("no data in the WAV")?;
    Ok(bytes[data + 8..].as_chunks().0.iter().copied().map(f32::from_le_bytes).collect())
}
