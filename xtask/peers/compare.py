"""`cargo xtask bench --peers`: compares CPU use and aliasing with other synthesizers, measured in turns in one run."""

import argparse
import tempfile
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

import peers
import plots
from ours import wavedock
from spectrum import Spectrum
from vital import vital
from work import CHORD, SECONDS, Synth

ROUNDS = 20
OUR_SECONDS = 30  # long enough that the time to start the process hardly counts
KEYS = range(24, 109, 3)
SHOWN_KEYS = (24, 36, 48, 60, 72, 84, 96, 108)

Costs = dict[str, float]
Spectra = dict[str, dict[int, Spectrum]]


@dataclass(frozen=True)
class Comparison:
    """One row of the CPU comparison. `limit` is the lead that is required, and `aim` the lead that is wanted."""

    patch: str
    keys: Sequence[int]
    rivals: Sequence[str]
    limit: float
    aim: float

    @property
    def name(self) -> str:
        notes = f"{len(self.keys)} notes" if len(self.keys) > 1 else f"note {self.keys[0]}"
        return f"`{self.patch}`, {notes}"


HOSTED = ("ZynAddSubFX", "Faust")
COMPARISONS = (
    Comparison("plain", CHORD, HOSTED, limit=3, aim=8),
    Comparison("supersaw", CHORD, HOSTED, limit=3, aim=4.5),
    Comparison("full", CHORD, HOSTED, limit=2.5, aim=4),
    Comparison("supersaw", (60,), ["Vital"], limit=8, aim=20),
    Comparison("sync", (48,), ["Vital"], limit=2, aim=4),
    Comparison("sync", (72,), ["Vital"], limit=1, aim=4),
    Comparison("bend", (48,), ["Vital"], limit=2, aim=4),
    Comparison("fm_stack", (48,), ["Vital"], limit=2, aim=4),
    Comparison("ladder_stack", (48,), ["Vital"], limit=3, aim=5),
    Comparison("fm6", (48,), ["Dexed"], limit=0.33, aim=1),
    Comparison("fm6", CHORD, ["Dexed"], limit=1.33, aim=2.5),
)
# The patches whose aliasing is compared with Vital's, and their notes.
DISTORTED = {"sync_saw": "Saw, synced at 5.3:1", "fm_sine": "Sine FM 1:1, index 8"}
DISTORTED_KEYS = (36, 48, 60, 84, 96, 108)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    return "".join(f"| {' | '.join(cells)} |\n" for cells in (header, ["---"] * len(header), *rows))


def least_costs(synths: Mapping[str, Synth], keys: Sequence[int]) -> Costs:
    """Each synthesizer's lowest cost over several rounds, in nanoseconds per voice and sample."""
    rounds = [
        {name: play(keys).heard().nanoseconds_per_sample() for name, play in synths.items()} for _ in range(ROUNDS)
    ]
    return {name: min(costs[name] for costs in rounds) / len(keys) for name in synths}


def lead(costs: Costs) -> float:
    """How many times faster Wavedock is than the fastest of the others."""
    return min(cost for name, cost in costs.items() if name != "Wavedock") / costs["Wavedock"]


def cpu_table(results: Mapping[str, Costs], overhead: Costs, with_goals: bool) -> str:
    """The CPU comparison. The terminal's table shows the goals, and the manual's does not."""

    def row(comparison: Comparison) -> list[str]:
        costs = results[comparison.name]
        figures = [f"{costs[name]:.1f}" if name in costs else "" for name in plots.COLOURS]
        cells = [comparison.name, *figures, f"{lead(costs):.1f}×"]
        if with_goals:
            cells += [
                f"{goal}×, {'met' if lead(costs) >= goal else 'MISSED'}" for goal in (comparison.limit, comparison.aim)
            ]
        return cells

    header = ["ns for each voice and sample", *plots.COLOURS, "lead"]
    if with_goals:
        header += ["limit", "aim"]
    note = (
        f"The host's overhead is part of these figures: a Faust voice that only outputs a constant costs "
        f"{overhead['Faust']:.1f} ns,\nand ZynAddSubFX with no note held costs {overhead['ZynAddSubFX']:.1f} ns "
        "for each of the 16 voices."
    )
    return f"{table(header, map(row, COMPARISONS))}\n{note}\n"


def aliasing_table(spectra: Spectra) -> str:
    aliases = {name: {key: by_key[key].worst_alias() for key in KEYS} for name, by_key in spectra.items()}
    purest = {key: min(aliases, key=lambda name: aliases[name][key]) for key in KEYS}

    def row(name: str) -> list[str]:
        figures = [("**{:.0f}**" if purest[key] == name else "{:.0f}").format(aliases[name][key]) for key in SHOWN_KEYS]
        brightness = [f"{spectra[name][key].bright_to() / 1e3:.1f}" for key in (36, 60)]
        return [name, *figures, f"{max(aliases[name].values()):.0f}", f"{' / '.join(brightness)} kHz"]

    header = ["dB, on note", *map(str, SHOWN_KEYS), "worst", "bright to, on 36 / 60"]
    ahead = {name: [str(key) for key in KEYS if purest[key] == name] for name in aliases if name != "Wavedock"}
    notes = [f"{name} aliases least on notes {', '.join(keys)}." for name, keys in ahead.items() if keys]
    return f"{table(header, map(row, aliases))}\n{' '.join(notes) or 'No peer aliases less on any of the notes.'}\n"


def distorted_table(command: Path, folder: Path) -> str:
    """Measures the aliasing of sync and FM in Wavedock and in Vital."""
    rows = []
    for patch, description in DISTORTED.items():
        for name, play in {"Wavedock": wavedock(command, patch, SECONDS, folder), "Vital": vital(patch)}.items():
            spectra = [Spectrum(play([key]).heard().left, key) for key in DISTORTED_KEYS]
            rows.append(
                [description, name, *(f"{spectrum.worst_alias() - spectrum.loudest():.0f}" for spectrum in spectra)]
            )
    return table(["dB, on note", "", *map(str, DISTORTED_KEYS)], rows)


def headline(results: Mapping[str, Costs], spectra: Spectra) -> str:
    """The README's table of figures."""

    def lead_on(patch: str, keys: Sequence[int]) -> float:
        return lead(results[next(each.name for each in COMPARISONS if (each.patch, each.keys) == (patch, keys))])

    worst = {name: max(spectrum.worst_alias() for spectrum in by_key.values()) for name, by_key in spectra.items()}
    own = worst.pop("Wavedock")
    hosted = "lighter than the faster of ZynAddSubFX and Faust, their host's cost included"
    sync = f"{lead_on('sync', (48,)):.1f}× lighter than Vital on C3, and {lead_on('sync', (72,)):.1f}× on C5"
    fm = f"{lead_on('fm6', CHORD):.1f}× lighter than Dexed for 16 notes; {1 / lead_on('fm6', (48,)):.1f}× its cost for one"
    rows = [
        ("16 notes of 16 saws each, through a swept filter", f"{lead_on('supersaw', CHORD):.1f}× {hosted}"),
        ("The same with chorus, delay and reverb", f"{lead_on('full', CHORD):.1f}× lighter than those two"),
        ("One such note, without effects", f"{lead_on('supersaw', (60,)):.0f}× lighter than Vital"),
        ("One note of 16 saws with a moving sync warp", sync),
        ("One note of 16 saws with FM", f"{lead_on('fm_stack', (48,)):.1f}× lighter than Vital"),
        ("Six-operator FM with feedback", fm),
        ("A saw's worst alias, C1 to C8", f"{own:.0f} dB; the best peer has {min(worst.values()):.0f} dB"),
    ]
    return table(["work", "measured side by side"], rows)


def measure(command: Path, folder: Path) -> tuple[dict[str, Costs], Costs, Spectra]:
    """Returns the costs of each row, the host's overhead for each peer, and the spectra of each synthesizer's saw."""
    faust = {patch: peers.faust(patch) for patch in peers.FAUST}
    rivals: dict[str, Callable[[str], Synth]] = {
        "Vital": vital,
        "Dexed": lambda _: peers.dexed(),
        "ZynAddSubFX": peers.zyn,
        "Faust": faust.__getitem__,
    }
    results = {}
    for comparison in COMPARISONS:
        synths = {"Wavedock": wavedock(command, comparison.patch, OUR_SECONDS, folder)}
        synths |= {name: rivals[name](comparison.patch) for name in comparison.rivals}
        results[comparison.name] = least_costs(synths, comparison.keys)
    overhead = least_costs({"Faust": faust["constant"]}, CHORD)
    unplayed = peers.zyn("plain")
    overhead["ZynAddSubFX"] = min(unplayed([]).nanoseconds_per_sample() for _ in range(ROUNDS)) / len(CHORD)

    saws = {
        "Wavedock": wavedock(command, "saw", SECONDS, folder),
        "Vital": vital("saw"),
        "ZynAddSubFX": peers.zyn("saw"),
        "Faust": faust["saw"],
    }
    spectra = {name: {key: Spectrum(play([key]).heard().left, key) for key in KEYS} for name, play in saws.items()}
    return results, overhead, spectra


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", type=Path, help="a release build of wavedock")
    parser.add_argument("results", type=Path, help="the folder for tables and plots")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        results, overhead, spectra = measure(options.command, Path(folder))
        distorted = distorted_table(options.command, Path(folder))

    aliasing = aliasing_table(spectra)
    print(f"\n{cpu_table(results, overhead, with_goals=True)}\n{aliasing}\n{distorted}", end="")
    (options.results / "distorted.md").write_text(distorted, encoding="utf-8")
    (options.results / "peers.md").write_text(cpu_table(results, overhead, with_goals=False), encoding="utf-8")
    (options.results / "aliasing.md").write_text(aliasing, encoding="utf-8")
    (options.results / "headline.md").write_text(headline(results, spectra), encoding="utf-8")
    plots.cpu(results, options.results / "peers.png")
    plots.aliasing(spectra, options.results / "aliasing.png")
    if (blocks := options.results / "music.csv").exists():
        plots.music(blocks, options.results / "music.png")
    print(f"\nThe plots are in {options.results}")


if __name__ == "__main__":
    main()
