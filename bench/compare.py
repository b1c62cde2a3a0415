"""Sets this checkout against another, side by side in one run. bench/run --against COMMIT builds both, and starts this.

The speed of a shared machine changes from second to second, by more than most changes of the code. So both programs run
at once, and take turns of 20 ms in which the other is stopped. Neither starts a case before the other has ended the last.
A case that comes out over 3% slower is repeated, and the median of the repeats stands for it.
"""

from __future__ import annotations

import argparse
import json
import os
import re
import resource
import shlex
import signal
import statistics
import subprocess
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Side:
    source: Path
    build: Path

    @property
    def bench(self) -> Path:
        return self.build / "bench" / "ewlat_bench"

    def names(self, pattern: str) -> list[str]:
        listed = subprocess.run([self.bench, "--benchmark_list_tests", f"--benchmark_filter={pattern}"], check=True,
                                text=True, stdout=subprocess.PIPE).stdout
        return re.findall(r"^(\S+)/iterations", listed, re.MULTILINE)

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


class Runner:
    """A process of benchmarks that runs only during its turns."""

    def __init__(self, side: Side, names: list[str], folder: Path) -> None:
        folder.mkdir()
        self.log, self.report = folder / "log", folder / "report.json"
        self.given = [0.0] * (len(names) + 1)  # the seconds of its turns, for each case
        # A thread that waits must spin, so that the processor time of the first thread is the time of the case.
        environment = os.environ | {"EWLAT_BUILD": str(side.build), "OMP_WAIT_POLICY": "active"}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [side.bench, f"--benchmark_filter=^({'|'.join(names)})/iterations", f"--benchmark_out={self.report}"],
                stdout=log, stderr=log, env=environment, start_new_session=True)
        self.send(signal.SIGSTOP)

    def send(self, number: int) -> None:
        if self.process.poll() is None:
            os.killpg(self.process.pid, number)

    def cases_done(self) -> int:
        return self.log.read_text().count("/iterations")

    def take_turn(self) -> None:
        case, start = self.cases_done(), time.monotonic()
        self.send(signal.SIGCONT)
        time.sleep(0.02)
        self.send(signal.SIGSTOP)
        self.given[case] += time.monotonic() - start

    def milliseconds(self) -> list[float]:
        """For one sample of each case. A whole program is another process, and is timed by its turns."""
        if self.process.returncode != 0:
            raise SystemExit(f"error: the benchmarks failed:\n{self.log.read_text()[-2000:]}")
        return [1000 * given if case["name"].startswith("program/") else case["cpu_time"]
                for case, given in zip(json.loads(self.report.read_text())["benchmarks"], self.given)]


def side_by_side(sides: tuple[Side, Side], names: list[str]) -> list[tuple[float, float]]:
    with tempfile.TemporaryDirectory() as folder:
        runners = [Runner(side, names, Path(folder) / str(i)) for i, side in enumerate(sides)]
        try:
            while running := [runner for runner in runners if runner.process.poll() is None]:
                behind = min(runner.cases_done() for runner in running)
                for runner in running:
                    if runner.cases_done() == behind:
                        runner.take_turn()
        finally:
            for runner in runners:
                runner.send(signal.SIGKILL)
        return list(zip(runners[0].milliseconds(), runners[1].milliseconds()))


def compare_speed(theirs: Side, ours: Side, pattern: str, repeats: int) -> None:
    shared = set(ours.names(pattern))
    names = [name for name in theirs.names(pattern) if name in shared]
    if not names:
        raise SystemExit(f"error: the two have no benchmark in common that matches {pattern}")
    samples = {name: [times] for name, times in zip(names, side_by_side((theirs, ours), names))}
    slower = [name for name in names if repeats > 0 and samples[name][0][1] > 1.03 * samples[name][0][0]]
    samples |= {name: [] for name in slower}
    for _ in range(repeats if slower else 0):
        for name, times in zip(slower, side_by_side((theirs, ours), slower)):
            samples[name].append(times)

    print(f"{'milliseconds':40}{'theirs':>10}{'ours':>10}{'ratio':>8}{'runs':>6}")
    for name, pairs in samples.items():
        a, b = map(statistics.median, zip(*pairs))
        print(f"{name:40}{a:10.4g}{b:10.4g}{statistics.median(y / x for x, y in pairs):8.3f}{len(pairs):6}")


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
    parser.add_argument("--repeats", type=int, default=5, help="of a case that comes out slower (default: 5)")
    parser.add_argument("--builds", action="store_true", help="time the builds of small programs instead")
    options = parser.parse_args()
    theirs, ours = Side(*options.folders[:2]), Side(*options.folders[2:])
    if options.builds:
        compare_builds(theirs, ours)
    else:
        compare_speed(theirs, ours, options.benchmark_filter, options.repeats)


if __name__ == "__main__":
    main()
