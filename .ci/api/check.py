"""Checks that the libraries still offer the API that was released, which is listed in tests/frozen/api.

With --record, it writes those lists from a checkout of a release instead.
"""

import argparse
import difflib
import json
import os
import subprocess
import sys
from pathlib import Path

from listing import Crate, broken
from signatures import Json

ROOT = Path(__file__).resolve().parents[2]
LISTS = ROOT / "tests/frozen/api"
# The version of rustdoc's JSON that this was written for, which is Rust 1.95's.
JSON_FORMAT = 57

# Each list's name, and the package and cargo flags that it is made from. A package comes after those that it uses.
LIBRARIES = {
    "dsp": ("wavedock-dsp", []),
    "dsp-no-std": ("wavedock-dsp", ["--no-default-features"]),
    "presets": ("wavedock-presets", []),
    "score": ("wavedock-score", []),
}


def document(checkout: Path, package: str, flags: list[str]) -> Json:
    """Runs rustdoc on one package. Its JSON output is unstable, so a stable compiler needs RUSTC_BOOTSTRAP."""
    # A folder of its own, because setting RUSTC_BOOTSTRAP makes cargo rebuild some dependencies.
    target = checkout.resolve() / "target/api"
    output = target / "doc" / f"{package.replace('-', '_')}.json"
    # Both builds of the engine write this file, so one that is left over may be the other's.
    output.unlink(missing_ok=True)
    command = ["cargo", "rustdoc", "--quiet", "--locked", "--lib", "-p", package, *flags, "--target-dir", str(target)]
    command += ["--", "-Zunstable-options", "--output-format=json", "--cap-lints=allow"]
    if subprocess.run(command, cwd=checkout, env=os.environ | {"RUSTC_BOOTSTRAP": "1"}, check=False).returncode:
        sys.exit(f"rustdoc failed on {package}, so its API was not checked.")
    return json.loads(output.read_text(encoding="utf-8"))


def report(name: str, released: set[str], current: set[str]) -> bool:
    """Prints each broken promise beside the new line that is most like it. Returns whether all were kept."""
    lost = broken(released, current)
    for line in lost:
        print(f"{name}: removed or changed:\n  was: {line}")
        for similar in difflib.get_close_matches(line, current - released, n=1, cutoff=0.8):
            print(f"  now: {similar}")
    print(f"{name}: {len(released) - len(lost)} of {len(released)} promises kept, {len(current - released)} new")
    return not lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--record", metavar="CHECKOUT", type=Path, help="a checkout of the release to record")
    checkout = parser.parse_args().record

    all_kept = True
    dependencies: list[Crate] = []
    for name, (package, flags) in LIBRARIES.items():
        path = LISTS / f"{name}.txt"
        released = set() if checkout else set(path.read_text(encoding="utf-8").splitlines())
        rustdoc = document(checkout or ROOT, package, flags)
        version = rustdoc["format_version"]
        advice = (
            f"This rustdoc writes JSON format {version}, and .ci/api was written for format {JSON_FORMAT}. "
            "Run it with RUSTUP_TOOLCHAIN=1.95, or adapt it."
        )
        try:
            crate = Crate(rustdoc, released, list(dependencies))
            current = crate.promises()
        except (AttributeError, LookupError, TypeError, ValueError) as error:
            if version == JSON_FORMAT:
                raise
            sys.exit(f"The API of {package} could not be read ({error!r}). {advice}")
        if not flags:
            dependencies.append(crate)

        if checkout:
            path.write_text("".join(f"{line}\n" for line in sorted(current)), encoding="utf-8")
        elif not report(name, released, current):
            all_kept = False
            if version != JSON_FORMAT:
                print(f"The difference may come from the compiler. {advice}")
    if not all_kept:
        sys.exit("The released API has changed. See docs/compatibility.md for what must be kept.")


if __name__ == "__main__":
    main()
