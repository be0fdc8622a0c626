"""Tests the API check in .ci/api on a small crate: which edits it refuses, and which it allows."""

import importlib
import json
import os
import subprocess
import sys
import unittest
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[2] / ".ci/api"))
listing = importlib.import_module("listing")

RELEASED = """
mod inner {
    #[derive(Clone)]
    pub struct Voice<T> { pub gain: f32, state: T }
    impl<T: Copy> Voice<T> {
        pub const LIMIT: usize = 8;
        pub const fn same(self, key: u8) -> Self { self }
    }
}
pub use inner::Voice;
pub fn play(voice: &Voice<u8>) {}
pub struct Note { pub key: u8 }
pub enum Wave { Sine, Saw(f32) }
#[non_exhaustive]
pub enum Event { On }
pub trait Synth { fn render(&self); }
mod sealed { pub trait Sealed {} }
pub trait Key: sealed::Sealed { fn index(&self); }
#[doc(hidden)]
pub fn internal() {}
#[macro_export]
macro_rules! profile { (voices: $voices:expr) => {}; }
"""

# Each case is a text to replace, its replacement, and part of a promise that the edit breaks.
BREAKING = [
    ("pub fn play", "fn play", "fn demo::play"),
    ("pub fn play", "#[doc(hidden)] pub fn play", "fn demo::play"),
    ("pub use inner::Voice;", "use inner::Voice;", "struct demo::Voice"),
    ("self, key: u8", "self, key: u16", "::same("),
    ("pub const fn", "pub fn", "is const"),
    ("T: Copy", "T: Copy + Send", "::same("),
    ("LIMIT: usize", "LIMIT: u32", "::LIMIT: usize"),
    ("gain: f32", "gain: f64", "Voice.gain"),
    ("pub key: u8", "pub key: u8, pub velocity: u8", "literal demo::Note"),
    ("pub key: u8", "pub key: u8, velocity: u8", "literal demo::Note"),
    ("Sine,", "Sine, Square,", "enum demo::Wave has exactly"),
    ("Sine,", "Sine, #[doc(hidden)] Square,", "enum demo::Wave has exactly"),
    ("pub enum Wave", "#[non_exhaustive] pub enum Wave", "enum demo::Wave has exactly"),
    ("Saw(f32)", "Saw(f32, f32)", "literal demo::Wave::Saw"),
    ("#[derive(Clone)]", "", "impl std::clone::Clone"),
    ("state: T", "state: T, shared: std::rc::Rc<u8>", "impl std::marker::Send"),
    ("fn render(&self);", "fn render(&self); fn stop(&self);", "Synth requires"),
    ("pub trait Synth", "pub trait Synth: Send", "Synth requires"),
    ("(voices: $voices:expr)", "(voices: $voices:expr, lfos: $lfos:expr)", "macro demo::profile!"),
]

# Each case is a list of replacements that break nobody.
COMPATIBLE = [
    [("pub fn play", "pub fn stop() {} pub const fn play")],
    [("inner", "moved")],
    [("Voice", "Slot"), ("pub use inner::Slot;", "pub use inner::{Slot, Slot as Voice};")],
    [("Voice", "Slot"), ("pub use inner::Slot;", "pub use inner::Slot; #[deprecated] pub type Voice<T> = Slot<T>;")],
    [("pub use inner::Voice;", "pub use inner::*;")],
    [("impl<T: Copy> Voice<T>", "impl<S> Voice<S> where S: Copy"), ("key: u8) -> Self", "note: u8) -> Voice<S>")],
    [("state: T", "state: T, pub pan: f32")],
    [("{ On }", "{ On, Off }")],
    [("fn render(&self);", "fn render(&self) {} fn stop(&self) {}")],
    [("fn index(&self);", "fn index(&self); fn name(&self);")],
    [("pub fn internal", "pub fn renamed")],
    [("$voices:expr) => {};", "$count:expr) => {}; (lfos: $lfos:expr) => {};")],
]


def promises(source: str, released: set[str]) -> set[str]:
    command = ["rustdoc", "-", "--crate-name=demo", "--edition=2024", "--cap-lints=allow"]
    command += ["-Zunstable-options", "--output-format=json", "--output=-"]
    environment = os.environ | {"RUSTC_BOOTSTRAP": "1"}
    output = subprocess.run(command, input=source, env=environment, stdout=subprocess.PIPE, text=True, check=True)
    return listing.Crate(json.loads(output.stdout), released, []).promises()


class ApiCheck(unittest.TestCase):
    def setUp(self) -> None:
        self.released = promises(RELEASED, set())

    def broken_by(self, edits: list[tuple[str, str]]) -> list[str]:
        source = RELEASED
        for old, new in edits:
            self.assertIn(old, source)
            source = source.replace(old, new)
        return listing.broken(self.released, promises(source, self.released))

    def test_a_breaking_change_is_named(self) -> None:
        for old, new, promise in BREAKING:
            with self.subTest(old=old, new=new):
                self.assertIn(promise, "\n".join(self.broken_by([(old, new)])))

    def test_a_compatible_change_passes(self) -> None:
        for edits in COMPATIBLE:
            with self.subTest(edits=edits):
                self.assertEqual(self.broken_by(edits), [])


if __name__ == "__main__":
    unittest.main()
