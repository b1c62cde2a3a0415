"""Starts the programs, and keeps what they have done."""

from __future__ import annotations

import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from pathlib import Path

from ewlat import Parameters, Run, read_parameters, read_run
from ewlat.parameters import parse_parameters

EXAMPLES = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """Ends a script with this message and status."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


def find_program(name: str) -> Path:
    """The program that is built beside the script."""
    place = Path(sys.argv[0]).resolve().with_name(name)
    if not place.is_file():
        raise Failure(f"the program {name} is not built: start this script through examples/run")
    return place


def load_run(path: Path) -> Run:
    """One that has rows to draw."""
    run = read_run(path)
    if len(run.observables.get("mH_t", [])) == 0:
        raise Failure(f"{path} has no rows with a column mH_t")
    return run


def mean_and_error(values: list[float]) -> tuple[float, float]:
    error = statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else math.nan
    return statistics.fmean(values), error


def check(program: str, arguments: Sequence[str]) -> Parameters:
    """The parameters that these arguments give. The program refuses bad ones."""
    result = subprocess.run([find_program(program), *arguments, "--dry-run"], capture_output=True, text=True)
    if result.returncode != 0:
        raise Failure(result.stderr.strip().removeprefix("error: "), result.returncode)
    return parse_parameters(result.stdout)


def run_and_count(program: str, arguments: Sequence[str]) -> tuple[int, str, dict[str, float]]:
    """The status of a program, what it printed, and what it cost."""
    begin = time.monotonic()
    child = subprocess.Popen([find_program(program), *arguments], stdout=subprocess.PIPE, text=True)
    printed = child.stdout.read() if child.stdout else ""
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    return child.returncode, printed, {"seconds": time.monotonic() - begin, "cpu_seconds": usage.ru_utime + usage.ru_stime,
                                       "gigabytes": usage.ru_maxrss * 1024 / 1e9}


def add_cost(folder: Path, more: dict[str, float], **notes: object) -> None:
    """Adds to the cost.json of a folder."""
    file = folder / "cost.json"
    cost = json.loads(file.read_text()) if file.is_file() else {}
    file.write_text(json.dumps({**notes, **{key: cost.get(key, 0) + more[key] for key in ("seconds", "cpu_seconds")},
                                "gigabytes": max(cost.get("gigabytes", 0), more["gigabytes"])}))


def run_pairs(arguments: Sequence[str], folder: Path) -> None:
    """Runs asymmetry into a folder, which keeps what is done."""
    status, _, cost = run_and_count("asymmetry", [*arguments, "--out", str(folder), "--plot", "false"])
    if status != 2:
        add_cost(folder, cost)
    if status != 0:
        raise Failure(f"the runs in {folder} did not finish; the same command goes on with them", status)


def run_saddle(arguments: Sequence[str], folder: Path) -> None:
    """Runs saddle into a folder, unless that has its result for the same lattice."""
    wanted, stored = check("saddle", arguments), read_parameters(folder)
    done = all((folder / name).is_file() for name in ("saddle.csv", "cost.json"))
    if done and all(stored.get(key) == wanted[key] for key in ("sites", "am_h", "mh_over_mw", "g2", "sin2_theta_w")):
        return print(f"{folder}: already done", file=sys.stderr)
    status, _, cost = run_and_count("saddle", [*arguments, "--out", str(folder), "--plot", "false"])
    if status != 0:
        raise Failure(f"saddle gave no result in {folder}", status)
    add_cost(folder, cost)


def run_example(program: str, arguments: Sequence[str], table: Path) -> None:
    """Keeps what a small program prints as a table in a folder, unless that has it for the same arguments."""
    folder = table.parent
    cost_file = folder / "cost.json"
    if cost_file.is_file():
        stored = json.loads(cost_file.read_text()).get("arguments")
        if stored != list(arguments):
            raise Failure(f"{folder} holds another run, with the arguments {stored}: give another --out")
        return print(f"{folder}: already done", file=sys.stderr)
    folder.mkdir(parents=True, exist_ok=True)
    print(f"{program} in {folder}", file=sys.stderr)
    status, printed, cost = run_and_count(program, arguments)
    if status != 0:
        raise Failure(f"{program} gave no result in {folder}", max(status, 1))
    table.write_text(printed)
    add_cost(folder, cost, arguments=list(arguments))


def run_once(program: str, arguments: Sequence[str], folder: Path) -> Run:
    """Runs a program into a folder, and notes the cost there. A finished run is kept, and a stopped one goes on.

    The program refuses a folder whose run has other parameters.
    """
    cost_file = folder / "cost.json"
    started = (folder / "parameters.toml").is_file()
    cost = json.loads(cost_file.read_text()) if started and cost_file.is_file() else {}
    place = ["--resume" if started else "--out", str(folder)]
    if cost.get("finished"):
        if check(program, [*arguments, *place]).get("until") == read_parameters(folder).get("until"):
            print(f"{folder}: already done", file=sys.stderr)
            return load_run(folder)

    status, summary, more = run_and_count(program, [*arguments, *place, "--plot", "false"])
    finished = status == 0 and "--resume" not in summary
    if folder.is_dir() and status != 2:
        add_cost(folder, more, finished=finished)
    if not finished:
        raise Failure(f"the run in {folder} did not finish; the same command goes on with it", max(status, 1))
    return load_run(folder)
