"""Renders with Vital, set as close as it allows to the patches in xtask/tools/patches."""

import base64
import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from work import RATE, SECONDS, Synth, Take, timed

SYNC, BEND, FM_FROM_OSCILLATOR_2 = 1, 4, 7  # Vital's numbers for its phase distortions
LADDER = 2
FRAME_LENGTH = 2048

STACK = {"osc_1_unison_voices": 16}
MODULATOR = {"osc_2_on": 1, "osc_2_level": 0}


def sync_amount(ratio: float) -> float:
    """Vital's sync ratio is 2^(8a - 4) for an amount of a."""
    return (math.log2(ratio) + 4) / 8


def fm_amount(index: float) -> float:
    """Vital's modulation index is 12πa² radians for an amount of a."""
    return math.sqrt(index / (12 * math.pi))


def warped(kind: int, amount: float) -> dict[str, float]:
    return {"osc_1_distortion_type": kind, "osc_1_distortion_amount": amount}


# Vital's initial patch is a plain saw, and these are the changes to it.
CONTROLS: dict[str, dict[str, float]] = {
    "saw": {},
    "supersaw": {
        "osc_1_unison_voices": 8,
        "osc_2_on": 1,
        "osc_2_unison_voices": 8,
        "osc_2_destination": 0,
        "filter_1_on": 1,
        "filter_1_style": 1,
        "filter_1_cutoff": 72,
        "env_2_sustain": 0.5,
        "modulation_1_amount": 0.3,
        "modulation_2_amount": 0.2,
        "modulation_2_bipolar": 1,
    },
    "sync": {**STACK, **warped(SYNC, 0.6), "modulation_1_amount": 0.2},
    "bend": {**STACK, **warped(BEND, 0.6), "modulation_1_amount": 0.2},
    "fm_stack": {**STACK, **MODULATOR, **warped(FM_FROM_OSCILLATOR_2, fm_amount(2))},
    "ladder_stack": {
        **STACK,
        "filter_1_on": 1,
        "filter_1_model": LADDER,
        "filter_1_drive": 9,
        "modulation_1_amount": 0.1,
    },
    "sync_saw": warped(SYNC, sync_amount(2 ** (4 * 0.6))),
    "fm_sine": {**MODULATOR, **warped(FM_FROM_OSCILLATOR_2, fm_amount(8)), "osc_1_random_phase": 0},
}
MODULATIONS = {
    "supersaw": [("env_2", "filter_1_cutoff"), ("lfo_1", "voice_tune")],
    "sync": [("lfo_1", "osc_1_distortion_amount")],
    "bend": [("lfo_1", "osc_1_distortion_amount")],
    "ladder_stack": [("lfo_1", "filter_1_cutoff")],
}
# The oscillators, from 0, that play a sine in place of the saw.
SINES = {"fm_stack": [1], "fm_sine": [0, 1]}


def load_sines(synth: Any, oscillators: Sequence[int]) -> None:
    preset = json.loads(synth.to_json())
    cycle = np.sin(2 * np.pi * np.arange(FRAME_LENGTH) / FRAME_LENGTH).astype("<f4")
    for index in oscillators:
        keyframe = preset["settings"]["wavetables"][index]["groups"][0]["components"][0]["keyframes"][0]
        keyframe["wave_data"] = base64.b64encode(cycle.tobytes()).decode()
    if not synth.load_json(json.dumps(preset)):
        raise RuntimeError("Vital refused its own patch with a sine in it")


def vital(patch: str) -> Synth:
    import vita  # Not at the top: see `peers.faust`.

    synth = vita.Synth()
    synth.set_sample_rate(RATE)
    if patch in SINES:
        load_sines(synth, SINES[patch])
    for source, target in MODULATIONS.get(patch, []):
        synth.connect_modulation(source, target)
    controls = synth.get_controls()
    for name, value in CONTROLS[patch].items():
        controls[name].set(float(value))

    def play(keys: Sequence[int]) -> Take:
        (key,) = keys
        return timed(lambda: synth.render(key, 0.8, SECONDS + 1.0, float(SECONDS)))

    return play
