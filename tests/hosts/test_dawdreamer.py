"""The VST3 in DawDreamer, which is a JUCE host."""

import threading
from collections.abc import Callable
from typing import Any

import dawdreamer
import numpy as np
import pytest
from conftest import FROZEN, NOTES, RATE, SECONDS, Audio, Product, assert_same


def play(product: Product, prepare: Callable[[Any], object], seconds: float = SECONDS) -> Audio:
    """Makes an instance, plays it on another thread as a DAW does, saves its state and destroys it."""
    engine = dawdreamer.RenderEngine(RATE, 128)
    synth = engine.make_plugin_processor("synth", str(product.vst3))
    prepare(synth)
    for start, length, key, velocity in NOTES:
        synth.add_midi_note(key, velocity, start, length)
    engine.load_graph([(synth, [])])
    audio_thread = threading.Thread(target=engine.render, args=[seconds])
    audio_thread.start()
    audio_thread.join()
    synth.save_state(str(product.folder / "state"))
    return np.asarray(engine.get_audio(), dtype=np.float32)


def index_of(synth: Any, name: str) -> int:
    return next(index for index in range(synth.get_plugin_parameter_size()) if synth.get_parameter_name(index) == name)


@pytest.mark.parametrize("name", ["tables", "sources", "tuning"])
def test_an_exported_preset_is_changed_saved_and_recalled(product: Product, name: str) -> None:
    preset = FROZEN / "saved" / f"{name}.wavedock"
    exported = product.export(preset, product.folder / "sound.vstpreset")

    def load_and_change(synth: Any) -> None:
        assert synth.load_vst3_preset(str(exported))
        synth.set_parameter(index_of(synth, "Voice Level"), 0.5)

    expected = product.render(preset, "voice.level=0.5")
    assert_same(play(product, load_and_change), expected)
    assert_same(play(product, lambda synth: synth.load_state(str(product.folder / "state"))), expected)


def test_instances_come_and_go_under_automation(product: Product) -> None:
    random = np.random.default_rng(0)

    def load(synth: Any) -> None:
        assert synth.load_vst3_preset(str(FROZEN / "saved" / "sources.vstpreset"))

    play(product, load, 0.1)

    def recall_and_automate(synth: Any) -> None:
        synth.load_state(str(product.folder / "state"))
        for index in range(8):
            synth.set_automation(index, random.random(RATE, dtype=np.float32))

    for _ in range(50):
        audio = play(product, recall_and_automate, 0.3)
        assert np.isfinite(audio).all()
        assert np.abs(audio).max() > 0.01
