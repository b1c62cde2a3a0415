"""Seeded nonsense in all that the programs parse. Each ends in a run or in a clear refusal, and never in a crash or a hang.
A checkpoint that is taken gives the numbers of the sound one."""

import functools
import random
import re
import shutil
from collections.abc import Callable
from pathlib import Path

import h5py
import numpy

from harness import DATA, ROOT, SPHALERON, TACHYONIC, Case, Words

PIECES = ["0", "1", "-1", "2", "7", "0.5", "1e308", "1e-320", "-0", "nan", "inf", "9223372036854775807", "99999999999999999999",
          "1/0", "1/3", "0x10", "i", "1+2i", "+", "-", ",", ",,", ";", "=", "[", "]", "[[", "]]", '"', "'", '"""', "#", "//", "{",
          "}", ".", " ", "\t", "\n", "\r", "\\", "true", "/mH", "1-9", "9-1", "é", "−", "\ufeff", "%s", "1" * 400]
NUMBERS = [0, -1, 0.5, 3, 1e9, 1e18, 1e300, numpy.nan, numpy.inf]


class Fuzz(Case):
    def setUp(self) -> None:
        super().setUp()
        self.dice = random.Random(17)
        self.endings: set[int] = set()

    def survives(self, words: Words, what: object) -> bool:
        """Says whether the program took its input."""
        result = self.call(*words, status=None, timeout=120)
        context = f"{what!r}: {result.stderr[-2000:]}"
        self.assertIn(result.returncode, (0, 2, 3), context)
        self.assertEqual(len(re.findall(r"^error: \S", result.stderr, re.MULTILINE)), int(result.returncode != 0), context)
        self.assertNotRegex(result.stderr, "Sanitizer|runtime error|HDF5-DIAG|std::|basic_string|vector::|map::at", context)
        self.endings.add(result.returncode)
        return result.returncode == 0

    def tearDown(self) -> None:
        self.assertLessEqual({0, 2}, self.endings, "the inputs must reach both a run and a refusal")

    def garbled(self, text: str) -> str:
        for _ in range(self.dice.choice([1, 1, 2, 4])):
            start = self.dice.randrange(len(text) + 1)
            text = text[:start] + self.dice.choice(PIECES) + text[start + self.dice.choice([0, 0, 1, 3]):]
        return text

    def test_parameter_files(self) -> None:
        files = [(ROOT / "examples" / "parameters" / f"{name}.toml").read_text() for name in ("masses", "matrices")]
        files = [re.sub(r"(?m)^(#|program).*\n", "", text) for text in files] + [self.call(*TACHYONIC, "--dry-run").stdout]
        for _ in range(120):
            data = self.garbled(self.dice.choice(files)).encode()
            data = data[:self.dice.choice([len(data)] * 5 + [self.dice.randrange(len(data))])]
            (self.here / "p.toml").write_bytes(data)
            self.survives(["tachyonic", "p.toml", "--sites", 6, "--members", 48, "--dry-run"], data)

    def test_lists_and_matrices(self) -> None:
        values = {"sites": "6,5,4", "seeds": "1,4,9-12", "scan": "delta_cp=1,2.5", "masses-up": "0.1,1,170", "until": "3/2",
                  "g-down": "0.1,0;0.02+0.01i,0.3", "ckm-angles": "0.1,0.2,0.3", "measure-every": "0.5/mH", "members": "48",
                  "spectra-every": "10", "cool": "2", "wilson-r": "0.5", "replicas": "3", "memory": "2", "ranks": "4"}
        for _ in range(200):
            key = self.dice.choice(list(values))
            option = f"--{key}={self.garbled(values[key]) if self.dice.random() < 0.8 else self.dice.choice(PIECES)}"
            self.survives(["asymmetry", "--sites", 6, "--members", 48, option, "--dry-run"], option)

    def changed(self, path: Path) -> str:
        """Changes one array of a file as h5py would, and says how."""
        with h5py.File(path, "r+") as file:
            names: list[str] = []
            file.visititems(lambda name, item: names.append(name) if isinstance(item, h5py.Dataset) else None)
            name = self.dice.choice([name for name in names if not name.startswith("parameters/") or self.dice.random() < 0.1])
            old, number = file[name][...], self.dice.choice(NUMBERS)
            first = numpy.where(numpy.arange(old.size).reshape(old.shape) == 0, number, old)
            makers: dict[str, Callable[[], object]] = {
                "gone": lambda: None, "group": lambda: file.create_group(name),
                "a number": lambda: file.create_dataset(name, data=first),
                "all numbers": lambda: file.create_dataset(name, data=numpy.full(old.shape, number)),
                "shorter": lambda: file.create_dataset(name, data=old[:-1]),
                "turned": lambda: file.create_dataset(name, data=old.T),
                "scalar": lambda: file.create_dataset(name, data=number),
                "text": lambda: file.create_dataset(name, data=["text"] * len(old)),
                "vast": lambda: file.create_dataset(name, (2 ** 40, *old.shape[1:]), "f8", chunks=(1, *old.shape[1:])),
                "link": lambda: file.__setitem__(name, h5py.SoftLink("/" + name)),
                "attribute": lambda: file.create_dataset(name, data=old).attrs.create(
                    "nonzero_bytes", self.dice.choice(["text", [], [1, 2, 3], number])),
            }
            how = self.dice.choice([*makers, "a number", "a number"])
            del file[name]
            makers[how]()
        return f"{name}: {how}, {number}"

    def test_checkpoints(self) -> None:
        self.call(*TACHYONIC, "--until", 4, "--time-limit", 0, "--out", "coupled")
        self.call(*SPHALERON, "--sites", 10, "--members", 64, "--memory", 0.021, "--checkpoint-every", 40, "--out", "passes")
        stored = sorted(path.parent for path in DATA.glob("format-*/*/checkpoint.h5")
                        if path.with_name("parameters.toml").exists())

        def table_after_resuming(source: Path, change: Callable[[Path], str]) -> tuple[str | None, str]:
            shutil.rmtree(self.here / "copy", ignore_errors=True)
            shutil.copytree(source, self.here / "copy")
            program = re.findall(r'program = "(\w+)"', self.text("copy", "parameters.toml"))[0]
            how = change(self.here / "copy" / "checkpoint.h5")
            return self.text("copy") if self.survives([program, "--resume", "copy"], how) else None, how

        expected = functools.cache(lambda source: table_after_resuming(source, str)[0])
        for _ in range(120):
            source = self.dice.choice([self.here / "coupled", self.here / "passes", self.dice.choice(stored)])
            table, how = table_after_resuming(source, self.changed)
            if table is not None:
                self.assertEqual(table, expected(source), f"{source.name}, {how}")

    def test_starts(self) -> None:
        words = [*TACHYONIC, "--sampling", "none", "--until", 1]
        self.call(*words, "--snapshot-every", 100, "--snapshot-fields", "--out", "source")
        for _ in range(80):
            shutil.copy(max((self.here / "source" / "snapshots").glob("*.h5")), self.here / "start.h5")
            self.survives([*words, "--start", "start.h5", "--out", "a", "--overwrite"], self.changed(self.here / "start.h5"))
