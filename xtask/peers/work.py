"""The settings and the notes that every synthesizer plays, and the result of one render."""

import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

RATE = 48_000
BLOCK = 128
SECONDS = 4
CHORD = tuple(range(36, 84, 3))

Signal = NDArray[np.float64]


@dataclass(frozen=True)
class Take:
    """The left channel of some held notes, and the CPU time that rendering both channels took."""

    left: Signal
    cpu_seconds: float

    def heard(self) -> "Take":
        """Returns the take, after checking that it is still sounding in its last second."""
        if not np.abs(self.left[-RATE:]).max() > 1e-4:
            raise RuntimeError("a synthesizer fell silent, so its figures would mean nothing")
        return self

    def nanoseconds_per_sample(self) -> float:
        return 1e9 * self.cpu_seconds / self.left.size


Synth = Callable[[Sequence[int]], Take]
"""A synthesizer with a patch loaded. Call it with the keys to hold."""


def timed(render: Callable[[], Any]) -> Take:
    """Times a render, which returns a sequence of channels."""
    start = time.process_time()
    audio = render()
    spent = time.process_time() - start
    return Take(np.asarray(audio[0], np.float64), spent)
