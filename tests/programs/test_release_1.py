"""The programs of tests/release-1 still compile, and print what release 1 printed."""

import math
import unittest

from harness import ROOT, SANITIZED, Case, mpirun, needs_mpi, parse_table

PINNED = ROOT / "tests" / "release-1"
# By kind: (absolute, relative). Another SIMD width or compiler changes only the rounding.
TOLERANCES = {"double": (1e-11, 1e-9), "float": (1e-5, 1e-6), "bytes": (0, 0.15)}
# The examples' fermions are floats on larger lattices, where N_f differs by 1e-5 between SSE2 and AVX2.
COLUMN_TOLERANCES = {"N_f": (5e-5, 5e-5), "N_f_err": (5e-5, 0), "condensate": TOLERANCES["float"]}
# For their other columns: the fermions of own_potential act on the bosons, and own_stencil prints six digits.
EXAMPLE_TOLERANCES = {"own_potential": (1e-8, 1e-6), "own_stencil": (0, 1e-5)}


@unittest.skipIf(SANITIZED, "slow")
class Release1(Case):
    def assert_numbers(self, ours: list[float], expected: list[float], tolerance: tuple[float, float], what: str) -> None:
        self.assertEqual(len(ours), len(expected), what)
        for a, b in zip(ours, expected):
            if not (math.isnan(a) and math.isnan(b)):
                self.assertLessEqual(abs(a - b), tolerance[0] + tolerance[1] * abs(b), f"{what}: {ours}, not {expected}")

    def assert_lines(self, topic: str, output: str) -> None:
        ours = [line.split() for line in output.splitlines()]
        expected = [line.split() for line in (PINNED / "expected" / f"{topic}.txt").read_text().splitlines()]
        self.assertEqual([line[:2] for line in ours], [line[:2] for line in expected])
        for (label, kind, *values), (_, _, *wanted) in zip(ours, expected):
            with self.subTest(topic=topic, label=label):
                if kind == "text":
                    self.assertEqual(values, wanted)
                else:
                    self.assert_numbers([*map(float, values)], [*map(float, wanted)], TOLERANCES[kind], label)

    def test_topics(self) -> None:
        topics = sorted(file.stem for file in (PINNED / "expected").glob("*.txt") if file.stem != "mpi")
        self.assertEqual(len(topics), 7)
        for topic in topics:
            with self.subTest(topic):
                self.assert_lines(topic, self.call("release_1", topic).stdout)

    @needs_mpi
    def test_mpi(self) -> None:
        self.assert_lines("mpi", self.call(*mpirun(2, "release_1", "mpi")).stdout)

    def test_examples(self) -> None:
        files = sorted((PINNED / "expected").glob("*.csv"))
        self.assertEqual(len(files), 6)
        for file in files:
            with self.subTest(file.stem):
                ours, expected = parse_table(self.call("release_1", file.stem).stdout), parse_table(file.read_text())
                self.assertEqual(list(ours), list(expected))
                usual = EXAMPLE_TOLERANCES.get(file.stem, TOLERANCES["double"])
                for column, values in expected.items():
                    self.assert_numbers(ours[column], values, COLUMN_TOLERANCES.get(column, usual), column)
