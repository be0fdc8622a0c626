"""Renders with Wavedock for the comparison. The whole process is timed, including its start-up and its output."""

import resource
import subprocess
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from work import BLOCK, RATE, Synth, Take

PATCHES = Path(__file__).parent.parent / "tools/patches"
# The patches that are made of several files. Any other is the one file of its name.
COMPOSITE = {"full": ["supersaw.wavedock", "effects.toml"]}


def children_seconds() -> float:
    """The CPU time that finished child processes have used so far."""
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def wavedock(command: Path, patch: str, seconds: int, folder: Path) -> Synth:
    preset = folder / f"{patch}.wavedock"
    files = COMPOSITE.get(patch, [f"{patch}.wavedock"])
    preset.write_text("".join((PATCHES / name).read_text() for name in files))

    def play(keys: Sequence[int]) -> Take:
        notes = f"{'+'.join(map(str, keys))}:{4 * seconds}"
        options = ["--notes", notes, "--preset", preset, "--rate", RATE, "--block", BLOCK, "--seconds", seconds]
        arguments = [command, "render", *options, "--bits", 32, "--quiet", "--output", "-"]
        start = children_seconds()
        done = subprocess.run([str(word) for word in arguments], stdout=subprocess.PIPE, check=True)
        spent = children_seconds() - start
        return Take(np.frombuffer(done.stdout, "<f4")[::2].astype(np.float64), spent)

    return play
