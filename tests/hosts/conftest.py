"""The built product, and what the command makes of the phrase that each host plays."""

import os
import subprocess
from dataclasses import dataclass
from pathlib import Path

import mido
import numpy as np
import pytest
from numpy.typing import NDArray
from scipy.io import wavfile

Audio = NDArray[np.float32]

RATE = 48_000
SECONDS = 3
# The start and length in seconds, the key and the velocity. Each is on a whole sample and a whole tick.
NOTES = [(0.25, 1.5, 45, 110), (0.5, 0.25, 64, 60), (1.0, 1.0, 69, 127)]
FROZEN = Path(__file__).parent.parent / "frozen" / "1"

# With no display named, DawDreamer tries :0, and Xlib ends the process if that has no window manager.
os.environ["DISPLAY"] = "none"


def read_wav(path: Path) -> Audio:
    rate, samples = wavfile.read(path)
    assert rate == RATE
    return np.asarray(samples.T, dtype=np.float32)


def assert_same(found: Audio, expected: Audio) -> None:
    """Sample for sample, but for the rounding of a host's knob."""
    assert found.shape == expected.shape == (2, SECONDS * RATE)
    peak = np.abs(expected).max()
    assert peak > 0.05
    assert np.abs(found - expected).max() < 1e-4 * peak


@dataclass
class Product:
    vst3: Path
    command: Path
    folder: Path

    def render(self, preset: Path, *settings: str) -> Audio:
        song, output = self.folder / "phrase.mid", self.folder / "expected.wav"
        presses = [(start, key, velocity) for start, _, key, velocity in NOTES]
        releases = [(start + length, key, 0) for start, length, key, _ in NOTES]
        track, now = mido.MidiTrack(), 0.0
        for seconds, key, velocity in sorted(presses + releases):
            track.append(mido.Message("note_on", note=key, velocity=velocity, time=round(960 * (seconds - now))))
            now = seconds
        mido.MidiFile(ticks_per_beat=480, tracks=[track]).save(song)
        options = [f"--rate={RATE}", f"--seconds={SECONDS}", "--bits=32", *(f"--set={text}" for text in settings)]
        subprocess.run([self.command, "render", song, "-p", preset, "-o", output, *options], check=True)
        return read_wav(output)

    def export(self, preset: Path, output: Path) -> Path:
        output.parent.mkdir(parents=True, exist_ok=True)
        subprocess.run([self.command, "export", preset, "--to", "vstpreset", "-o", output], check=True)
        return output


@pytest.fixture
def product(tmp_path: Path) -> Product:
    """`cargo xtask test --hosts` builds it, and says where it is."""
    return Product(Path(os.environ["WAVEDOCK_VST3"]), Path(os.environ["WAVEDOCK_COMMAND"]), tmp_path)
