"""Renders with the other synthesizers, each set as close as it allows to the patches in xtask/tools/patches.

Faust and ZynAddSubFX run inside DawDreamer, whose cost is included. The bindings of Vital and Dexed play
one note at a time.
"""

import copy
import struct
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement, fromstring, tostring

import dawdreamer
import numpy as np
from work import BLOCK, CHORD, RATE, SECONDS, Synth, Take, timed

FAUST_VOICE = """
import("stdfaust.lib");
freq = hslider("freq", 440, 8, 13000, 0.000001);
gate = button("gate");
amp = en.adsr(0.005, 1, 1, 0.1, gate) * hslider("gain", 0.5, 0, 1, 0.001) * 0.1;
"""
FAUST_SUPERSAW = """
pitch = freq * (1 + 0.01 * os.lf_triangle(2));
stack(k) = par(i, 8, os.sawtooth(pitch * 2 ^ (((i - 3.5) * 5 + k) / 1200))) :> _, _;
cutoff = 523 * (1 + 8 * en.adsr(0.005, 1, 0.5, 0.1, gate));
lowpass = fi.svf.lp(cutoff, 0.7) : fi.svf.lp(cutoff, 1.3);
process = stack(0), stack(1) :> par(i, 2, lowpass * amp);
"""
FAUST_EFFECTS = """
chorus(c) = _ <: _, par(i, 4, de.fdelay(2048, 400 + 100 * i + 80 * os.osc(0.3 + 0.1 * i + c)) / 4) :> _;
echo = + ~ (@(12000) : fi.lowpass(1, 6000) * 0.5);
reverb = _, _ <: _, _, (re.zita_rev1_stereo(20, 200, 6000, 2, 2, 48000) : par(i, 2, *(0.25))) :> _, _;
effect = chorus(0), chorus(0.05) : echo, echo : reverb;
"""
FAUST = {
    "constant": "process = gate * 0.01 <: _, _; effect = _, _;",
    "saw": "process = os.sawtooth(freq) * amp <: _, _; effect = _, _;",
    "plain": "process = os.sawtooth(freq) : fi.svf.lp(2093, 1) * amp <: _, _; effect = _, _;",
    "supersaw": FAUST_SUPERSAW + "effect = _, _;",
    "full": FAUST_SUPERSAW + FAUST_EFFECTS,
}

ZYN = "/usr/lib/vst/ZynAddSubFX.so"
ZYN_HEADER_BYTES = 156  # of an .fxb; the chunk's big-endian length and the chunk follow
ZYN_SAW = 4
ZYN_CUTOFFS = {"saw": 20_000, "plain": 2_093}
ZYN_EFFECTS = {  # chorus, echo and reverb, by type number
    3: (64, 64, 50, 0, 0, 90, 40, 85, 64, 119, 0, 0),
    2: (67, 64, 35, 64, 30, 59, 0),
    1: (80, 64, 63, 24, 0, 0, 0, 85, 5, 83, 1, 64, 20),
}


def hosted(engine: Any, processor: Any) -> Synth:
    engine.load_graph([(processor, [])])

    def render() -> Any:
        engine.render(SECONDS)
        return engine.get_audio()

    def play(keys: Sequence[int]) -> Take:
        # Let the previous notes die away first. Their tails would count as aliases, or as voices.
        processor.clear_midi()
        engine.render(1)
        for key in keys:
            processor.add_midi_note(key, 100, 0.0, SECONDS - 0.01)
        return timed(render)

    return play


def faust(patch: str) -> Synth:
    """Call this before the other peers are loaded: they turn on flush-to-zero, which aborts Faust's compiler."""
    engine = dawdreamer.RenderEngine(RATE, BLOCK)
    processor = engine.make_faust_processor("faust")
    processor.num_voices = len(CHORD)
    processor.set_dsp_string(FAUST_VOICE + FAUST[patch])
    processor.compile()
    return hosted(engine, processor)


def child(node: Element, path: str) -> Element:
    found = node.find(path)
    if found is None:
        raise KeyError(path)
    return found


def put(node: Element, path: str, **values: object) -> None:
    for name, value in values.items():
        parameter = child(node, f"{path}/*[@name='{name}']")
        parameter.set("value", str(value))
        parameter.attrib.pop("exact_value", None)


def edit_zyn_part(part: Element, patch: str) -> None:
    put(part, ".", key_limit=32)
    synth = child(part, ".//ADD_SYNTH_PARAMETERS")
    put(synth, "VOICE/OSCIL", base_function=ZYN_SAW)
    if patch in ZYN_CUTOFFS:
        put(synth, "FILTER_PARAMETERS/FILTER", basefreq=ZYN_CUTOFFS[patch])
        return
    put(synth, "FILTER_PARAMETERS/FILTER", basefreq=1000, stages=1)
    put(synth, "FILTER_PARAMETERS/FILTER_ENVELOPE", A_val=40, D_val=100)
    put(synth, "FREQUENCY_PARAMETERS/FREQUENCY_LFO", intensity=40)
    put(synth, "VOICE", unison_size=8)
    child(synth, "VOICE[@id='1']")[:] = copy.deepcopy(list(child(synth, "VOICE[@id='0']")))
    if patch == "full":
        for slot, (kind, values) in enumerate(ZYN_EFFECTS.items()):
            effect = child(part, f".//INSTRUMENT_EFFECT[@id='{slot}']/EFFECT")
            put(effect, ".", type=kind)
            parameters = SubElement(effect, "EFFECT_PARAMETERS")
            for index, value in enumerate(values):
                SubElement(SubElement(parameters, "par_no", id=str(index)), "par", name="par", value=str(value))


def zyn(patch: str) -> Synth:
    engine = dawdreamer.RenderEngine(RATE, BLOCK)
    processor = engine.make_plugin_processor("zyn", ZYN)
    with tempfile.TemporaryDirectory() as folder:
        state = Path(folder) / "state.fxb"
        processor.save_state(str(state))
        bank = state.read_bytes()
        key, text, rest = bank[ZYN_HEADER_BYTES + 4 :].split(b"\0", 2)
        start = text.index(b"<ZynAddSubFX-data ")
        root = fromstring(text[start:])
        edit_zyn_part(child(root, ".//PART"), patch)
        chunk = b"\0".join((key, text[:start] + tostring(root), rest))
        state.write_bytes(bank[:ZYN_HEADER_BYTES] + struct.pack(">I", len(chunk)) + chunk)
        processor.load_preset(str(state))
    return hosted(engine, processor)


def dexed() -> Synth:
    """The DX7's first algorithm with feedback. Dexed renders its voices one after another, so a chord is the sum
    of its notes."""
    from dexed import DexedSynth, Patch

    patch = Patch()
    patch.algorithm = 0
    patch.feedback = 6
    for operator in patch.op:
        operator.output_level = 80
    synth = DexedSynth(RATE)
    synth.load_patch(patch)

    def play_one(key: int) -> Take:
        return timed(lambda: [synth.render(key, 100, SECONDS + 1.0, float(SECONDS))])

    def play(keys: Sequence[int]) -> Take:
        takes = [play_one(key) for key in keys]
        return Take(np.sum([take.left for take in takes], axis=0), sum(take.cpu_seconds for take in takes))

    return play
