"""Starts the programs, and reads the folders that they write."""

from __future__ import annotations

import csv
import json
import math
import os
import statistics
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

EXAMPLES = Path(__file__).resolve().parents[2]


class Failure(Exception):
    """Ends a script with this message and status."""

    def __init__(self, message: str, status: int = 2) -> None:
        super().__init__(message)
        self.status = status


def find_program(name: str) -> Path:
    """The program that is installed beside the script, or else that of the checkout's build."""
    build = Path(os.environ.get("EWLAT_BUILD", EXAMPLES.parent / "build"))
    for place in (Path(sys.argv[0]).resolve().with_name(f"ewlat-{name}"), build / "examples" / name):
        if place.is_file():
            return place
    raise Failure(f"the program {name} is not built: start this script through examples/run")


def parse_parameters(text: str) -> dict[str, str]:
    """The values in a parameters.toml as a program wrote it, as text."""
    pairs = (line.partition(" = ") for line in text.splitlines() if not line.startswith("#"))
    return {key: value.strip('"') for key, found, value in pairs if found}


def with_defaults(stored: dict[str, str]) -> dict[str, str]:
    """A run's parameters, with the programs' default for each that the scripts read and the run did not store."""
    couplings = {key: value for key, value in stored.items() if key.startswith(("masses_", "g_", "y_"))}
    families = 3 if stored.get("flavour") == "standard-model" else 1
    for key, value in couplings.items():
        length = value.count(",") + 1 if key.startswith("masses_") else value.count("[") - 1
        families = length // 2 if key.startswith("y_") else length
    defaults = {"sites": "[32, 32, 32]", "am_h": "0.42", "yukawa": "0.0", "families": str(families),
                "flavour": "custom" if couplings else "uniform", "sampling": "probing", "replicas": "2",
                "fermion_seed": stored.get("seed", "1")}
    if stored.get("program") == "tachyonic":
        defaults |= {"until": "40.0", "back_reaction": "true"}
    known = defaults | stored
    # Probing rounds 512 down to a power of two for each family.
    return {"members": "384" if (known["sampling"], known["families"]) == ("probing", "3") else "512"} | known


def stored_parameters(folder: Path) -> dict[str, str]:
    """Those of the run in a folder, or none if it has no parameters.toml."""
    file = folder / "parameters.toml"
    stored = parse_parameters(file.read_text(encoding="utf-8")) if file.is_file() else {}
    return with_defaults(stored) if stored else {}


@dataclass(frozen=True)
class Run:
    """A run's table, by column, and its parameters if they are there."""

    folder: Path
    columns: dict[str, list[float]]
    parameters: dict[str, str]

    @staticmethod
    def load(path: Path) -> Run:
        """From a run's folder, or from its table."""
        table = path / "observables.csv" if path.is_dir() else path
        try:
            lines = table.read_text(encoding="utf-8-sig").splitlines()
            names, *rows = csv.reader(lines)
            # A run that was killed may have left half a row.
            numbers = [[float(cell) for cell in row] for row in rows if len(row) == len(names)]
        except OSError as error:
            raise Failure(f"{table} cannot be read: {error.strerror}") from error
        except (ValueError, csv.Error) as error:
            raise Failure(f"{table} is not a table of observables: {error}") from error
        if "mH_t" not in names or not numbers:
            raise Failure(f"{table} has no rows with a column mH_t")
        columns = {name: [row[i] for row in numbers] for i, name in enumerate(names)}
        return Run(table.parent, columns, stored_parameters(table.parent))

    def __getitem__(self, column: str) -> list[float]:
        return self.columns[column]

    @property
    def families(self) -> int:
        """The families of the lattice, each of which gets N_cs from the anomaly. Three colours double them."""
        return int(self.parameters.get("families", 1)) * (2 if self.parameters.get("colours") == "3" else 1)


def mean_and_error(values: list[float]) -> tuple[float, float]:
    error = statistics.stdev(values) / math.sqrt(len(values)) if len(values) > 1 else math.nan
    return statistics.fmean(values), error


def check(program: str, arguments: Sequence[str]) -> dict[str, str]:
    """The parameters that these arguments give. The program refuses bad ones."""
    result = subprocess.run([find_program(program), *arguments, "--dry-run"], capture_output=True, text=True)
    if result.returncode != 0:
        raise Failure(result.stderr.strip().removeprefix("error: "), result.returncode)
    return parse_parameters(result.stdout)


def run_pairs(arguments: Sequence[str], folder: Path) -> None:
    """Runs asymmetry into a folder, which keeps what is done."""
    result = subprocess.run([find_program("asymmetry"), *arguments, "--out", str(folder), "--plot", "false"],
                            stdout=subprocess.DEVNULL)
    if result.returncode != 0:
        raise Failure(f"the runs in {folder} did not finish; the same command goes on with them", result.returncode)


def run_once(program: str, arguments: Sequence[str], folder: Path) -> Run:
    """Runs a program into a folder, and notes the cost there. A finished run is kept, and a stopped one goes on.

    The program refuses a folder whose run has other parameters.
    """
    cost_file = folder / "cost.json"
    started = (folder / "parameters.toml").is_file()
    cost = json.loads(cost_file.read_text()) if started and cost_file.is_file() else {}
    place = ["--resume" if started else "--out", str(folder)]
    if cost.get("finished"):
        if check(program, [*arguments, *place]).get("until") == stored_parameters(folder).get("until"):
            print(f"{folder}: already done", file=sys.stderr)
            return Run.load(folder)

    begin = time.monotonic()
    child = subprocess.Popen([find_program(program), *arguments, *place, "--plot", "false"],
                             stdout=subprocess.PIPE, text=True)
    summary = child.stdout.read() if child.stdout else ""
    _, status, usage = os.wait4(child.pid, 0)
    child.returncode = os.waitstatus_to_exitcode(status)
    finished = child.returncode == 0 and "--resume" not in summary
    if folder.is_dir() and child.returncode != 2:
        cost_file.write_text(json.dumps({
            "finished": finished,
            "seconds": cost.get("seconds", 0) + time.monotonic() - begin,
            "cpu_seconds": cost.get("cpu_seconds", 0) + usage.ru_utime + usage.ru_stime,
            "gigabytes": max(cost.get("gigabytes", 0), usage.ru_maxrss * 1024 / 1e9),
        }))
    if not finished:
        raise Failure(f"the run in {folder} did not finish; the same command goes on with it", max(child.returncode, 1))
    return Run.load(folder)
