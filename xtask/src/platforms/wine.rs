//! A Wine installation of our own, in a folder under `target/`, with a virtual screen and Windows' Python.

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};

use anyhow::{Context, Result};

use crate::system;
use crate::workspace::run;

/// Rust's standard library asks this DLL for random bytes, and Wine 8 lacks it.
const BCRYPT_PRIMITIVES: &str = "
#include <windows.h>
#include <ntsecapi.h>
__declspec(dllexport) BOOL WINAPI ProcessPrng(PBYTE bytes, SIZE_T count) { return RtlGenRandom(bytes, count); }
";
const PYTHON_VERSION: &str = "3.11";

pub struct Wine {
    folder: PathBuf,
    /// Wine's screen. Even a plugin with no editor needs one, because nice-plug makes a hidden window.
    xvfb: Child,
    display: String,
}

impl Wine {
    pub fn new(folder: PathBuf) -> Result<Self> {
        system::provide(system::WINE)?;
        system::provide(system::MINGW)?;
        fs::create_dir_all(folder.join("home"))?;
        // The server picks a free display, and prints its number when it is ready.
        let options = ["-displayfd", "1", "-screen", "0", "1920x1200x24", "-nolisten", "tcp", "-noreset"];
        let mut xvfb =
            Command::new("Xvfb").args(options).stdout(Stdio::piped()).stderr(Stdio::null()).spawn()?;
        let mut number = String::new();
        BufReader::new(xvfb.stdout.take().context("Xvfb has no output")?).read_line(&mut number)?;
        let wine = Self { folder, xvfb, display: format!(":{}", number.trim()) };
        run(wine.command(Path::new("wineboot")).arg("--init"))?;
        // Wine 8 starts as Windows 7, on which Python does not run.
        run(wine.command(Path::new("winecfg")).args(["-v", "win10"]))?;
        let library = "prefix/drive_c/windows/system32/bcryptprimitives.dll";
        if !wine.file(library).exists() {
            let source = "bcryptprimitives.c";
            fs::write(wine.file(source), BCRYPT_PRIMITIVES)?;
            let options = ["-shared", source, "-ladvapi32", "-o", library];
            run(Command::new("x86_64-w64-mingw32-gcc").args(options).current_dir(&wine.folder))?;
        }
        Ok(wine)
    }

    /// The path of a file in Wine's folder.
    pub fn file(&self, name: &str) -> PathBuf {
        self.folder.join(name)
    }

    /// A command that runs a Windows program.
    pub fn command(&self, program: &Path) -> Command {
        let mut wine = self.with_environment("wine");
        wine.arg(program);
        wine
    }

    fn with_environment(&self, program: &str) -> Command {
        let mut command = Command::new(program);
        // Wine links its Documents into the home folder, so it is given a home of its own.
        command.env("WINEPREFIX", self.file("prefix")).env("HOME", self.file("home"));
        // Without these overrides it offers to download .NET and a browser engine.
        command.env("WINEDLLOVERRIDES", "mscoree=;mshtml=").env("WINEDEBUG", "-all");
        command.env("DISPLAY", &self.display);
        for name in ["WAYLAND_DISPLAY", "XDG_CONFIG_HOME", "WAVEDOCK_PRESETS"] {
            command.env_remove(name);
        }
        command
    }

    /// Installs conda-forge's Python for Windows with the Windows wheels of some packages, unless it has
    /// them already. Returns the interpreter's path.
    pub fn install_python(&self, requirements: &Path) -> Result<PathBuf> {
        let folder = self.file("python");
        let installed = folder.join("requirements.txt");
        if fs::read(&installed).ok() != Some(fs::read(requirements)?) {
            eprintln!("Setting up {}", folder.display());
            _ = fs::remove_dir_all(&folder);
            let mut mamba = Command::new("micromamba");
            mamba.args(["create", "--yes", "--quiet", "--platform", "win-64"]);
            mamba.args(["--override-channels", "--channel", "conda-forge"]);
            mamba.arg("--root-prefix").arg(self.file("mamba")).arg("--prefix").arg(&folder);
            run(mamba.arg(format!("python={PYTHON_VERSION}")))
                .context("Python for Windows is installed with micromamba, which must be on the PATH")?;

            // Linux's pip can fetch and unpack another system's wheels.
            system::provide(system::PYTHON)?;
            run(Command::new("python3").args(["-m", "venv"]).arg(self.file("pip")))?;
            let mut pip = Command::new(self.file("pip/bin/python"));
            pip.args(["-m", "pip", "install", "--quiet", "--no-compile", "--only-binary", ":all:"]);
            pip.args(["--platform", "win_amd64", "--python-version", PYTHON_VERSION]);
            run(pip.arg("--target").arg(folder.join("Lib/site-packages")).arg("-r").arg(requirements))?;
            fs::copy(requirements, installed)?;
        }
        Ok(folder.join("python.exe"))
    }

    pub fn documents(&self) -> Result<PathBuf> {
        let mut users = fs::read_dir(self.file("prefix/drive_c/users"))?.flatten();
        let user = users.find(|user| user.file_name() != "Public").context("Wine made no user")?;
        Ok(user.path().join("Documents"))
    }
}

impl Drop for Wine {
    fn drop(&mut self) {
        // This ends only the programs of our own prefix, before their screen goes away.
        _ = self.with_environment("wineserver").arg("--kill").status();
        _ = self.xvfb.kill();
        _ = self.xvfb.wait();
    }
}

/// Wine shows Linux's root folder as drive Z.
pub fn windows_path(path: &Path) -> String {
    format!("Z:{}", path.display()).replace('/', "\\")
}
