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
from collections import defaultdict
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


@dataclass(frozen=True)
class Job:
    """A run of a program. It ends with the option that takes its length."""

    words: str
    mh_dt: float
    steps: int

    def command(self, side: Side, steps: int) -> list[str]:
        program, *options = self.words.split()
        return [str(side.build / "examples" / program), *options, f"{steps * self.mh_dt:.6g}", "--measure-every", "10",
                "--preset", "precise", "--plot", "false"]


JOBS = {
    "quench": Job("tachyonic --members 256 --replicas 1 --until", 0.042, 80),
    "yukawa": Job("tachyonic --members 128 --replicas 1 --yukawa 0.5 --until", 0.042, 80),
    "riding": Job("sphaleron --sites 32 --members 512 --replicas 1 --transitions 1 --duration", 0.042, 100),
    "families": Job("tachyonic --masses-up 0.002,1.3,173 --masses-down 0.005,0.09,4.2 --ckm-angles 0.23,0.004,0.04 "
                    "--ckm-phase 1.15 --sites 16 --am-h 0.84 --members 192 --replicas 1 --until", 0.084, 100),
    "bosons": Job("tachyonic --sampling none --until", 0.042, 1500),
    "bosons-128": Job("tachyonic --sampling none --sites 128 --until", 0.042, 200),
    "baryogenesis": Job("asymmetry --seeds 2 --delta-cp 7 --am-h 0.75 --dt 0.15 --sampling none --boson-precision float "
                        "--until", 0.1125, 260),
}


class Stepped:
    """A process that runs only during its turns."""

    def __init__(self, command: list[str], build: Path, folder: Path) -> None:
        folder.mkdir()
        self.log = folder / "log"
        # A thread that waits must spin, so that the processor time of the first thread is the time of a case.
        environment = os.environ | {"EWLAT_BUILD": str(build), "OMP_WAIT_POLICY": "active"}
        with self.log.open("w") as log:
            self.process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log, env=environment, start_new_session=True)
        self.send(signal.SIGSTOP)
        self.given: defaultdict[int, float] = defaultdict(float)  # the seconds of its turns, for each case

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


def in_turns(commands: list[tuple[list[str], Path]], folder: Path) -> list[Stepped]:
    """Runs commands, each with its build, in the folders 0, 1, ... of `folder`."""
    runners = [Stepped(command, build, folder / str(i)) for i, (command, build) in enumerate(commands)]
    try:
        while running := [runner for runner in runners if runner.process.poll() is None]:
            behind = min(runner.cases_done() for runner in running)
            for runner in running:
                if runner.cases_done() == behind:
                    runner.take_turn()
    finally:
        for runner in runners:
            runner.send(signal.SIGKILL)
    for runner in runners:
        if runner.process.returncode != 0:
            raise SystemExit(f"error: {runner.process.args!r} failed:\n{runner.log.read_text()[-2000:]}")
    return runners


def side_by_side(sides: tuple[Side, Side], names: list[str]) -> list[tuple[float, float]]:
    """The milliseconds of one sample of each case. A whole program is another process, and is timed by its turns."""
    options = [f"--benchmark_filter=^({'|'.join(names)})/iterations", "--benchmark_out=report.json"]
    with tempfile.TemporaryDirectory() as folder:
        runners = in_turns([([str(side.bench), *options], side.build) for side in sides], Path(folder))
        theirs, ours = ([1000 * runner.given[i] if case["name"].startswith("program/") else case["cpu_time"]
                         for i, case in enumerate(json.loads(runner.log.with_name("report.json").read_text())["benchmarks"])]
                        for runner in runners)
    return list(zip(theirs, ours))


def compare_programs(theirs: Side, ours: Side, pattern: str) -> None:
    """The time of a step is the difference of a long and a short run, which leaves out the set-up."""
    def seconds(job: Job, steps: int) -> list[float]:
        with tempfile.TemporaryDirectory() as folder:
            runners = in_turns([(job.command(side, steps), side.build) for side in (theirs, ours)], Path(folder))
        return [runner.given[0] for runner in runners]

    print(f"{'milliseconds a step':40}{'theirs':>10}{'ours':>10}{'times faster':>14}")
    for name, job in JOBS.items():
        if re.search(pattern, name):
            a, b = (1000 * (long - short) / job.steps for long, short in zip(seconds(job, job.steps + 10), seconds(job, 10)))
            print(f"{name:40}{a:10.4g}{b:10.4g}{a / b:14.2f}", flush=True)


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
    parser.add_argument("--benchmark_filter", metavar="REGEX")
    parser.add_argument("--repeats", type=int, default=5, help="of a case that comes out slower (default: 5)")
    parser.add_argument("--builds", action="store_true", help="time the builds of small programs instead")
    parser.add_argument("--programs", action="store_true", help=f"time a step of whole programs instead: {', '.join(JOBS)}")
    options = parser.parse_args()
    theirs, ours = Side(*options.folders[:2]), Side(*options.folders[2:])
    if options.builds:
        compare_builds(theirs, ours)
    elif options.programs:
        compare_programs(theirs, ours, options.benchmark_filter or "")
    else:
        compare_speed(theirs, ours, options.benchmark_filter or "-^program/", options.repeats)


if __name__ == "__main__":
    main()
