//! Test helpers that run the command in a temporary folder, which also holds its user presets.

use std::fs;
use std::path::PathBuf;
use std::process::Command;

/// A temporary working folder for the command.
pub struct Sandbox(tempfile::TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, bytes: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// The sorted names of everything in the folder, including hidden files.
    pub fn files(&self) -> Vec<String> {
        self.files_in("")
    }

    pub fn files_in(&self, folder: &str) -> Vec<String> {
        let items = fs::read_dir(self.path(folder)).unwrap();
        let mut names: Vec<String> =
            items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Builds a command from arguments that are separated by spaces. A `~` stands for a space inside an
    /// argument.
    pub fn command(&self, line: &str) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_wavedock"));
        command.args(line.split(' ').map(|word| word.replace('~', " ")));
        command.current_dir(self.0.path()).env("WAVEDOCK_PRESETS", self.path("presets"));
        command
    }

    /// Runs the command, asserts its exit status, and returns its standard output and standard error.
    pub fn run(&self, line: &str, code: i32) -> (Vec<u8>, String) {
        let output = self.command(line).output().unwrap();
        let errors = String::from_utf8(output.stderr).unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {errors}");
        (output.stdout, errors)
    }

    pub fn output(&self, line: &str) -> Vec<u8> {
        self.run(line, 0).0
    }

    pub fn text(&self, line: &str) -> String {
        String::from_utf8(self.output(line)).unwrap()
    }

    pub fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_slice(&self.output(&format!("{line} --json"))).unwrap()
    }

    pub fn assert_refuses(&self, line: &str, code: i32, cause: &str) {
        let (_, message) = self.run(line, code);
        assert!(message.contains(cause), "{line}: {message}");
    }
}

/// A MIDI file of one track, at 96 ticks to the beat.
pub fn midi_file(events: &[u8]) -> Vec<u8> {
    let length = (events.len() as u32 + 4).to_be_bytes();
    [b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk", &length[..], events, &[0, 0xff, 0x2f, 0]].concat()
}

/// The MIDI events of the note A4, held for one beat.
pub const NOTE: [u8; 8] = [0, 0x90, 69, 100, 96, 0x80, 69, 64];

pub fn floats(bytes: &[u8]) -> Vec<f32> {
    bytes.as_chunks().0.iter().map(|&bytes| f32::from_le_bytes(bytes)).collect()
}
