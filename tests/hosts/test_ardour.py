"""The VST3 in Ardour, without its window: scan, add to a track, change, save, reopen and export."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from conftest import FROZEN, NOTES, RATE, SECONDS, Product, assert_same, read_wav

HERE = Path(__file__).parent


def find_ardour() -> str:
    """Its programs and folders carry its major version."""
    names = (f"ardour{version}" for version in (9, 8, 7))
    return next((name for name in names if shutil.which(f"{name}-lua")), None) or pytest.fail("Ardour is missing")


@pytest.mark.filterwarnings("ignore:Chunk")
@pytest.mark.parametrize("name", ["sources", "tuning"])
def test_a_reopened_session_exports_what_the_command_renders(product: Product, name: str) -> None:
    ardour, home, preset = find_ardour(), product.folder / "home", FROZEN / "saved" / f"{name}.wavedock"
    libraries, installed = Path("/usr/lib") / ardour, home / ".vst3" / product.vst3.name
    shutil.copytree(product.vst3, installed)
    exported = product.export(preset, home / ".vst3" / "presets" / "Wavedock" / "Wavedock" / "Frozen.vstpreset")

    # Ardour's Lua cannot import a MIDI file, so a script on the track plays the notes.
    scripts = home / ".config" / ardour / "scripts"
    scripts.mkdir(parents=True)
    events = [(start, key, velocity) for start, _, key, velocity in NOTES]
    events += [(start + length, key, 0) for start, length, key, _ in NOTES]
    rows = ", ".join(f"{{{round(seconds * RATE)}, {key}, {velocity}}}" for seconds, key, velocity in sorted(events))
    (scripts / "phrase.lua").write_text(f"local events = {{{rows}}}\n{(HERE / 'phrase.lua').read_text()}")

    def run(*command: str | Path) -> None:
        environment = {"HOME": str(home), "PATH": os.environ["PATH"], "LD_LIBRARY_PATH": str(libraries)}
        subprocess.run(command, env=environment, stdin=subprocess.DEVNULL, check=True, timeout=300)

    session, output = product.folder / "song", product.folder / "export.wav"
    run(libraries / "ardour-vst3-scanner", "--force", installed)
    run(f"{ardour}-lua", HERE / "session.lua", session, str(RATE), str(SECONDS))
    saved = session / "song.ardour"
    saved.write_text(saved.read_text().replace("IsRangeMarker", "IsSessionRange"))
    # The session alone must hold the sound, with its samples and tables.
    exported.unlink()
    run(f"{ardour}-export", "--bitdepth", "float", "--output", output, session, "song")
    found, expected = read_wav(output), product.render(preset, "voice.level=0.5")
    # The script sees the transport as it is heard, which is late by the sound card's latency.
    latency = np.argmax(found[0] != 0) - np.argmax(expected[0] != 0)
    assert 0 <= latency <= 1024
    assert_same(np.roll(found, -latency, axis=1), expected)
