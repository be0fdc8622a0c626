"""Plays the Windows VST3 in DawDreamer. `cargo xtask platforms windows` runs this under Wine.

Usage: play.py VST3 VSTPRESET PHRASE.mid OUTPUT.wav

It writes the phrase as a MIDI file too, so that Linux's command can render the same notes.
"""

import struct
import sys
import tempfile
from pathlib import Path

import dawdreamer
import mido
import numpy as np

RATE = 48_000
SECONDS = 3
# The start and length in seconds, the key and the velocity. Each is on a whole sample and a whole tick.
NOTES = [(0.25, 1.5, 45, 110), (0.5, 0.25, 64, 60), (1.0, 1.0, 69, 127)]
TICKS_PER_SECOND = 960


def write_phrase(path: str) -> None:
    presses = [(start, key, velocity) for start, _, key, velocity in NOTES]
    releases = [(start + length, key, 0) for start, length, key, _ in NOTES]
    track = mido.MidiTrack()
    now = 0.0
    for seconds, key, velocity in sorted(presses + releases):
        ticks = round(TICKS_PER_SECOND * (seconds - now))
        track.append(mido.Message("note_on", note=key, velocity=velocity, time=ticks))
        now = seconds
    mido.MidiFile(ticks_per_beat=TICKS_PER_SECOND // 2, tracks=[track]).save(path)


def write_wav(path: str, audio: np.ndarray) -> None:
    """Writes stereo 32-bit floats, which the standard library's `wave` cannot."""
    data = audio.T.astype("<f4").tobytes()
    form = struct.pack("<4sIHHIIHH", b"fmt ", 16, 3, 2, RATE, RATE * 8, 8, 32)
    body = b"WAVE" + form + struct.pack("<4sI", b"data", len(data)) + data
    Path(path).write_bytes(struct.pack("<4sI", b"RIFF", len(body)) + body)


def main(vst3: str, preset: str, phrase: str, output: str) -> None:
    engine = dawdreamer.RenderEngine(RATE, 128)
    first = engine.make_plugin_processor("first", vst3)
    assert first.load_vst3_preset(preset), "the preset was refused"

    # The sound reaches the instance that plays it only through the host's saved state.
    synth = engine.make_plugin_processor("synth", vst3)
    with tempfile.TemporaryDirectory() as folder:
        state = str(Path(folder) / "state")
        first.save_state(state)
        synth.load_state(state)

    for start, length, key, velocity in NOTES:
        synth.add_midi_note(key, velocity, start, length)
    engine.load_graph([(synth, [])])
    engine.render(SECONDS)
    write_phrase(phrase)
    write_wav(output, engine.get_audio())


if __name__ == "__main__":
    main(*sys.argv[1:])
