"""Sets this checkout against another, side by side in one run. bench/run --against COMMIT builds both, and starts this.

The two take turns at each group of benchmarks, so that both see the same machine. Each keeps its best time. A group
with a case that is over 3% slower gets further turns, on both sides alike.
"""

from __future__ import annotations

import argparse
import json
import re
import resource
import shlex
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Side:
    source: Path
    build: Path

    def bench(self, *arguments: str) -> str:
        command = [str(self.build / "bench" / "ewlat_bench"), *arguments]
        return subprocess.run(["env", f"EWLAT_BUILD={self.build}", *command], check=True, text=True,
                              stdout=subprocess.PIPE, stderr=subprocess.DEVNULL).stdout

    def names(self, pattern: str) -> list[str]:
        listed = self.bench("--benchmark_list_tests", f"--benchmark_filter={pattern}")
        return re.findall(r"^(\S+)/iterations", listed, re.MULTILINE)

    def times(self, names: list[str]) -> dict[str, float]:
        """The best nanoseconds for a unit of each."""
        with tempfile.NamedTemporaryFile("r") as out:
            self.bench(f"--benchmark_filter=^({'|'.join(names)})/iterations", f"--benchmark_out={out.name}")
            return {case["name"].partition("/iterations")[0]: case["best ns"] for case in json.load(out)["benchmarks"]}

    def build_seconds(self, program: Path, precompiled: bool) -> float:
        """The processor time to compile and link a program, with the flags of a Release build and ewlat::native."""
        commands = json.loads((self.build / "compile_commands.json").read_text())
        words = shlex.split(next(entry["command"] for entry in commands if "ewlat_bench" in entry["command"]))
        system = [part for flag, folder in zip(words, words[1:]) if flag == "-isystem" for part in (flag, folder)]
        library = ["-DEWLAT_PRECOMPILED", str(self.build / "libewlat_precompiled.a")] if precompiled else []
        with tempfile.TemporaryDirectory() as folder:
            before = resource.getrusage(resource.RUSAGE_CHILDREN)
            subprocess.run([words[0], "-std=c++20", "-O3", "-DNDEBUG", "-fopenmp", "-march=native", "-ffp-contract=fast",
                            f"-I{self.source / 'include'}", *system, str(program), *library, "-o", f"{folder}/program"],
                           check=True)
            after = resource.getrusage(resource.RUSAGE_CHILDREN)
        return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def compare_speed(theirs: Side, ours: Side, pattern: str, most_turns: int) -> None:
    shared = set(theirs.names(pattern))
    groups: dict[str, list[str]] = {}
    for name in ours.names(pattern):
        if name in shared:
            groups.setdefault(name.rpartition("/")[0], []).append(name)
    print(f"{'best ns':40}{'theirs':>10}{'ours':>10}{'ratio':>8}{'turns':>7}")
    for names in groups.values():
        best: dict[Side, dict[str, float]] = {theirs: {}, ours: {}}
        turns = dict.fromkeys(names, 0)
        open_cases = names
        for turn in range(most_turns):
            for side in (theirs, ours) if turn % 2 == 0 else (ours, theirs):
                for name, time in side.times(open_cases).items():
                    best[side][name] = min(time, best[side].get(name, time))
            turns.update(dict.fromkeys(open_cases, turn + 1))
            open_cases = [name for name in names if best[ours][name] > 1.03 * best[theirs][name]]
            if not open_cases:
                break
        for name in names:
            a, b = best[theirs][name], best[ours][name]
            print(f"{name:40}{a:10.4g}{b:10.4g}{b / a:8.3f}{turns[name]:7}", flush=True)


def compare_builds(theirs: Side, ours: Side) -> None:
    print(f"{'processor seconds to build':30}{'theirs':>10}{'ours':>10}{'precompiled':>13}")
    for name in ("anomaly", "own_potential", "own_stencil"):
        old, new = (side.source / "examples" / "library" / f"{name}.cpp" for side in (theirs, ours))
        print(f"{name:30}{theirs.build_seconds(old, False):10.1f}{ours.build_seconds(new, False):10.1f}"
              f"{ours.build_seconds(new, True):13.1f}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="bench/run --against COMMIT", description=__doc__)
    parser.add_argument("folders", type=Path, nargs=4, help=argparse.SUPPRESS)
    parser.add_argument("--benchmark_filter", default="-^program/", metavar="REGEX")
    parser.add_argument("--turns", type=int, default=6, help="the most for one case (default: 6)")
    parser.add_argument("--builds", action="store_true", help="time the builds of small programs instead")
    options = parser.parse_args()
    theirs, ours = Side(*options.folders[:2]), Side(*options.folders[2:])
    if options.builds:
        compare_builds(theirs, ours)
    else:
        compare_speed(theirs, ours, options.benchmark_filter, max(1, options.turns))


if __name__ == "__main__":
    main()
