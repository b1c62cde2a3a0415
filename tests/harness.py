"""Runs the programs as a user does, in a folder that goes with the test."""

from __future__ import annotations

import csv
import math
import os
import shutil
import subprocess
import tempfile
import time
import unittest
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[1]
BUILD = Path(os.environ.get("EWLAT_BUILD", ROOT / "build"))
DATA = ROOT / "tests" / "data"
CACHE = (BUILD / "CMakeCache.txt").read_text()
SANITIZED = "-fsanitize" in CACHE

PROGRAMS = ("sphaleron", "tachyonic", "bubbles", "asymmetry", "saddle")
# Runs of a fraction of a second.
SPHALERON = "sphaleron --sites 6 --transitions 1 --duration 2.1 --members 16 --replicas 2".split()
TACHYONIC = "tachyonic --sites 7,6,5 --am-h 2 --dt 0.08 --until 8 --members 16 --replicas 2".split()

Table = dict[str, list[float]]
Words = Sequence[object]


def parse_table(text: str) -> Table:
    names, *rows = csv.reader(text.splitlines())
    return {name: [float(row[i]) for row in rows] for i, name in enumerate(names)}


def command_of(words: Words) -> list[str]:
    """With a leading program name replaced by its path in the build. Such a program draws only if it is told to."""
    built = (BUILD / folder / str(words[0]) for folder in ("examples", "tests"))
    quick = ["--plot=false"] if words[0] in PROGRAMS else []
    return [str(next((path for path in built if path.is_file()), words[0])), *quick, *map(str, words[1:])]


MPICH = "MPI_mpich_LIBRARY:FILEPATH=/" in CACHE


def mpirun(ranks: int, *words: object) -> list[object]:
    if MPICH:
        return [shutil.which("mpiexec.mpich") or "mpiexec", "-launcher", "fork", "-n", ranks, *command_of(words)]
    as_root = ["--allow-run-as-root"] if os.geteuid() == 0 else []
    return ["mpirun", *as_root, "--oversubscribe", "--mca", "btl", "self,vader", "--mca", "mpi_yield_when_idle", 1,
            "-n", ranks, *command_of(words)]


needs_mpi = unittest.skipUnless((MPICH or shutil.which("ompi_info") and "MPI_mpi_LIBRARY:FILEPATH=/" in CACHE) and not SANITIZED,
                                "needs a build with Open MPI or MPICH, which leak by design, and so without sanitizers")


class Case(unittest.TestCase):
    def setUp(self) -> None:
        scratch = tempfile.TemporaryDirectory(prefix="ewlat test ")
        self.addCleanup(scratch.cleanup)
        self.here = Path(scratch.name)

    def call(self, *words: object, status: int | None = 0, **options: Any) -> subprocess.CompletedProcess[str]:
        result = subprocess.run(command_of(words), capture_output=True, text=True, errors="replace",
                                **{"cwd": self.here, "timeout": 900, **options})
        if status is not None:
            self.assertEqual(result.returncode, status, f"{words}\n{result.stdout[-3000:]}\n{result.stderr[-3000:]}")
        return result

    def launch(self, *words: object) -> subprocess.Popen[str]:
        child = subprocess.Popen(command_of(words), cwd=self.here, text=True, stdout=subprocess.PIPE,
                                 stderr=subprocess.PIPE)
        self.addCleanup(child.communicate)
        self.addCleanup(child.kill)
        return child

    def wait_for(self, condition: Callable[[], object], child: subprocess.Popen[str]) -> None:
        deadline = time.monotonic() + 120
        while not condition():
            self.assertIsNone(child.poll(), "the program ended first")
            self.assertLess(time.monotonic(), deadline)
            time.sleep(0.001)

    def refused(self, words: Words, *mentions: str, **options: Any) -> str:
        """The call must end with status 2, say all of `mentions`, and leave the folder as it was."""
        def contents() -> dict[Path, bytes | None]:
            return {path: path.read_bytes() if path.is_file() else None for path in self.here.rglob("*")}

        before = contents()
        message = self.call(*words, status=2, **options).stderr
        for mention in mentions:
            self.assertIn(mention, message)
        self.assertEqual(contents(), before)
        return message

    def text(self, folder: str, name: str = "observables.csv") -> str:
        return (self.here / folder / name).read_text()

    def table(self, folder: str, name: str = "observables.csv") -> Table:
        return parse_table(self.text(folder, name))

    def assert_close(self, ours: Table, expected: Table, tolerance: float) -> None:
        for column, values in expected.items():
            self.assertEqual(len(ours[column]), len(values), column)
            for a, b in zip(ours[column], values):
                if not (math.isnan(a) and math.isnan(b)):
                    self.assertLessEqual(abs(a - b), tolerance, column)

    def assert_picture(self, path: Path | str) -> None:
        picture = (self.here / path).read_bytes()
        self.assertTrue(picture.startswith(b"\x89PNG") and len(picture) > 10_000, path)
