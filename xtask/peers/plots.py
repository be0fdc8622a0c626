"""Draws the plots of docs/performance.md."""

import csv
from collections.abc import Mapping
from pathlib import Path

from matplotlib.figure import Figure
from spectrum import AUDIBLE_HZ, Spectrum
from work import BLOCK, RATE

COLOURS = {"Wavedock": "#0b7285", "Vital": "#9c36b5", "Dexed": "#5c940d", "ZynAddSubFX": "#e8590c", "Faust": "#868e96"}
SPECTRUM_KEY = 84


def save(figure: Figure, path: Path) -> None:
    for axes in figure.axes:
        axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, dpi=100, metadata={"Software": None})


def cpu(costs: Mapping[str, Mapping[str, float]], path: Path) -> None:
    figure = Figure((10, 0.8 * len(costs)), layout="constrained")
    figure.supxlabel("nanoseconds for each voice and sample; less is better", fontsize="medium")
    rows = (len(costs) + 1) // 2
    for place, (work, cost) in enumerate(costs.items(), start=1):
        axes = figure.add_subplot(rows, 2, place)
        bars = axes.barh(list(cost), list(cost.values()), color=[COLOURS[name] for name in cost])
        axes.bar_label(bars, fmt="%.1f", padding=3)
        axes.set(title=work.replace("`", ""), xticks=[], ylim=(2.6, -0.6))
        axes.margins(x=0.12)
    save(figure, path)


def aliasing(spectra: Mapping[str, Mapping[int, Spectrum]], path: Path) -> None:
    figure = Figure((10, 6.4), layout="constrained")
    panels = figure.subplot_mosaic([["keys"] * len(spectra), list(spectra)], height_ratios=(3, 2))
    for name, by_key in spectra.items():
        aliases = [spectrum.worst_alias() for spectrum in by_key.values()]
        panels["keys"].plot(list(by_key), aliases, ".-", label=name, color=COLOURS[name])
        shown = by_key[SPECTRUM_KEY]
        panels[name].plot(shown.hertz / 1e3, shown.decibels, linewidth=0.5, color=COLOURS[name])
        panels[name].set(title=f"{name}, note {SPECTRUM_KEY}", xlabel="kHz")
        panels[name].set(xlim=(0, AUDIBLE_HZ[1] / 1e3), ylim=(-170, 5))
    panels["keys"].set(title="A saw's worst alias; lower is better", xlabel="MIDI note", ylabel="dB")
    panels["keys"].grid(alpha=0.3)
    panels["keys"].legend(frameon=False, loc="center left", bbox_to_anchor=(1, 0.5))
    save(figure, path)


def music(data: Path, path: Path) -> None:
    """Plots the time of every block of `cargo xtask bench music`."""
    with data.open(newline="") as file:
        blocks = list(csv.DictReader(file))
    seconds = [index * BLOCK / RATE for index in range(len(blocks))]
    times = [float(block["microseconds"]) for block in blocks]
    ratios = [time / float(block["usual"]) for time, block in zip(times, blocks, strict=True)]

    figure = Figure((10, 4.8), layout="constrained")
    above, below = figure.subplots(2, sharex=True)
    above.plot(seconds, times, linewidth=0.5, color=COLOURS["Wavedock"])
    above.set(title=f"Every block of the piece; the deadline is {1e6 * BLOCK / RATE:,.0f} µs", ylabel="µs")
    below.plot(seconds, ratios, linewidth=0.5, color=COLOURS["Wavedock"])
    below.axhline(3, linestyle="--", linewidth=1, color=COLOURS["Faust"])
    below.set(xlabel="seconds, with a new preset every two", ylabel="× its usual time")
    for axes in (above, below):
        axes.set_ylim(bottom=0)
    save(figure, path)
