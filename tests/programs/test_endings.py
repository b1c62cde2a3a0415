"""How a run ends: its summary, its closing warnings, and errors that one rank meets alone."""

import os
import re
import unittest

from harness import SANITIZED, TACHYONIC, Case, mpirun, needs_mpi

# What the program `trial` says of each fault, and its status.
FAULTS = {"lattice": ("a field on sites = 1024,1024,1024 needs", 1), "allocation": ("out of memory", 1),
          "standard": ("a lone mistake", 1), "unknown": ("an exception of unknown type", 1),
          "input": ("a lone refusal", 2), "write": ("a lone failure to write", 1), "breakdown": ("a lone breakdown", 3)}


class Summary(Case):
    def test_names_may_be_long_or_quoted(self) -> None:
        for words, ending in ((["--out", "a"], "sphaleron finished"), (["--resume", "a"], "already finished")):
            result = self.call("trial", *words)
            self.assertIn(ending, result.stdout)
            lines = result.stdout.splitlines()[1:-1]
            self.assertEqual([line.strip().rsplit(maxsplit=1) for line in lines],
                             [["mH_t", "5"], ["E(k=0,1)", "10"], ["a_name_of_far_more_than_17_letters", "15"],
                              ['the "last"', "nan"]])
            self.assertEqual(len({line.rindex(" ") for line in lines}), 1)
            self.assertIn("warning: E ends at 10\n", result.stderr)


class LoneErrors(Case):
    def meet(self, words: list[object], fault: str, rank: int) -> None:
        message, status = FAULTS[fault]
        with self.subTest(fault=fault, rank=rank):
            result = self.call(*words, status=status, timeout=60,
                               env=os.environ | {"TRIAL_FAULT": fault, "TRIAL_RANK": str(rank)})
            self.assertEqual(result.stderr.count(f"error: {message}"), 1, result.stderr)

    def test_one_process(self) -> None:
        for fault in FAULTS:
            self.meet(["trial"], fault, 0)

    @needs_mpi
    def test_all_ranks_end(self) -> None:
        self.assertIn("a_name_of_far_more", self.call(*mpirun(2, "trial"), timeout=60).stdout)
        for fault, rank in [*((fault, 1) for fault in FAULTS), ("lattice", 0), ("input", 0)]:
            self.meet(mpirun(2, "trial"), fault, rank)


class EnergyBalance(Case):
    BOSONS = "tachyonic --sites 8 --am-h 1.2 --sampling none".split()
    FERMIONS = "tachyonic --sites 6 --am-h 2 --members 8 --replicas 2".split()

    def check(self, words: list[object], folder: str, warns: bool, *columns: str) -> None:
        """The run must warn, with the drift of the sum of these columns, or else have kept it within 5%."""
        errors = self.call(*words, folder).stderr
        table = self.table(folder)
        conserved = [sum(row) for row in zip(*(table[column] for column in columns))]
        percent = 100 * max(abs(energy - conserved[0]) for energy in conserved) / max(table["energy_bosons"])
        self.assertEqual(percent > 5, warns)
        said = re.findall(r"warning: (.*) should be constant, but has drifted by (\S+)% .* smaller dt", errors)
        self.assertEqual(said, [(" + ".join(columns), f"{percent:.3g}")] * warns)

    def test_a_coarse_step_warns_however_the_run_ends(self) -> None:
        coarse = [*self.BOSONS, "--dt", 0.5]
        self.check([*coarse, "--out"], "whole", True, "energy_bosons")
        self.check(["tachyonic", "--resume"], "whole", True, "energy_bosons")
        self.call(*coarse, "--until", 20, "--checkpoint-every", 1000, "--out", "parts")
        self.check(["tachyonic", "--until", 40, "--time-limit", 0, "--resume"], "parts", True, "energy_bosons")
        self.assertLess(self.table("parts")["mH_t"][-1], 30)
        self.check(["tachyonic", "--resume"], "parts", True, "energy_bosons")
        self.check([*self.BOSONS, "--dt", 0.2, "--out"], "fine", False, "energy_bosons")

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_fermions_count_only_if_they_act_back(self) -> None:
        both = ("energy_bosons", "energy_fermions")
        self.check([*self.FERMIONS, "--dt", 0.25, "--dirac", "plain", "--out"], "coarse", True, *both)
        self.check([*self.FERMIONS, "--dt", 0.05, "--out"], "fine", False, *both)
        self.check([*TACHYONIC, "--out"], "usual", False, *both)
        self.check([*self.FERMIONS, "--back-reaction", "false", "--yukawa", 0.5, "--out"], "riding", False, "energy_bosons")
        # The wrong sum would have warned in these two.
        for folder in ("fine", "riding"):
            table = self.table(folder)
            self.assertGreater(max(map(abs, table["energy_fermions"])), 0.06 * max(table["energy_bosons"]))
