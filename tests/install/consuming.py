"""Builds the consumer project outside the checkout."""

import json
import os
import shlex
import shutil
from pathlib import Path

from harness import BUILD, ROOT, Case, parse_table

SHARED = "--sites 5,4,7 --am-h 2.2 --yukawa 0.2 --members 16 --replicas 3 --dt 0.08 --measure-every 10".split()
# For each run of the consumer: the same run of the programs, and the tolerance of its precision.
SAME_RUNS = {"riding": ("sphaleron --transitions 1 --duration 11", 1e-5),
             "bosonic": ("tachyonic --until 7 --sampling none", 1e-9),
             "coupled": ("tachyonic --until 7", 1e-5),
             "coupled-double": ("tachyonic --until 7 --precision double --integrator leapfrog", 1e-9)}


def compiler() -> list[str]:
    """The compiler of the programs, with their include folders."""
    entries = json.loads((BUILD / "compile_commands.json").read_text())
    words = shlex.split(next(entry["command"] for entry in entries if "ewlat_front_end" in entry["command"]))
    folders = [word for before, word in zip(words, words[1:]) if "-isystem" in (before, word) or word.startswith("-I")]
    return [words[0], "-std=c++20", "-fsyntax-only", *folders, "-x", "c++"]


class ConsumerCase(Case):
    def install(self) -> Path:
        prefix = self.here / "installed"
        self.call("cmake", "--install", BUILD, "--prefix", prefix)
        return prefix

    def configure(self, *definitions: str) -> str:
        """Returns the command that will compile the consumer."""
        shutil.copytree(ROOT / "tests" / "install" / "consumer", self.here / "consumer", dirs_exist_ok=True)
        self.configured = self.call("cmake", "-S", "consumer", "-B", "build", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                                    "-DCMAKE_BUILD_TYPE=Release", "-DCMAKE_CXX_FLAGS_RELEASE=-O1",
                                    *(f"-D{definition}" for definition in definitions)).stdout
        return (self.here / "build" / "compile_commands.json").read_text()

    def build(self, *definitions: str) -> str:
        commands = self.configure(*definitions)
        self.call("cmake", "--build", "build")
        return commands

    def check_run(self, *emulator: str, threads: int = 2) -> None:
        for kind, (words, tolerance) in SAME_RUNS.items():
            with self.subTest(kind):
                result = self.call(*emulator, self.here / "build" / "consumer", kind, env=os.environ | {"OMP_NUM_THREADS": "2"})
                self.assertIn(f"threads: {threads}", result.stderr)
                self.call(*words.split(), *SHARED, "--out", kind, "--overwrite")
                ours = parse_table(result.stdout)
                self.assertGreater(len(ours["N_cs"]), 4)
                self.assert_close(self.table(kind), ours, tolerance)
