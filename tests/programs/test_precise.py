"""The preset, the options that it sets, colours, and what a quench says about its energy."""

import re
import sys
import unittest

from harness import DATA, ROOT, SANITIZED, SPHALERON, TACHYONIC, Case, parse_table

sys.path.append(str(ROOT / "examples" / "python"))
from ewlat import read_run  # noqa: E402
from ewlat.parameters import parse_parameters  # noqa: E402

SMALL = "--sites 6 --am-h 1.6 --members 32".split()


class Preset(Case):
    def chosen(self, *words: object) -> list[str]:
        parameters = parse_parameters(self.call(*words, "--dry-run").stdout)
        return [str(parameters.get(key, "")).lower() for key in ("wilson_r", "singlet_wilson", "dt", "counterterm", "integrator")]

    def test_it_sets_defaults_and_a_given_option_wins(self) -> None:
        (self.here / "mine.toml").write_text('preset = "precise"\ndt = 0.07\n')
        for line, expected in {
            "sphaleron": ["1.0", "same", "0.05", "", "staggered"],
            "tachyonic --yukawa 0.5": ["1.0", "same", "0.05", "false", "leapfrog"],
            "sphaleron --preset precise": ["0.5", "opposite", "0.1", "", "staggered"],
            "tachyonic --preset precise": ["0.5", "opposite", "0.1", "false", "staggered"],
            "tachyonic --preset precise --yukawa 0.5": ["0.5", "opposite", "0.1", "true", "staggered"],
            "tachyonic --preset precise --yukawa 0.5 --back-reaction false": ["0.5", "opposite", "0.1", "false", "leapfrog"],
            "tachyonic --preset precise --flavour standard-model": ["0.5", "opposite", "0.1", "true", "leapfrog"],
            "tachyonic --yukawa 0.5 --wilson-r 0.3 --singlet-wilson same --counterterm false --integrator leapfrog mine.toml":
                ["0.3", "same", "0.07", "false", "leapfrog"],
        }.items():
            with self.subTest(line):
                self.assertEqual(self.chosen(*line.split(), *SMALL), expected)

    def test_a_run_repeats_and_resumes_with_all_new_options(self) -> None:
        words = ["tachyonic", *SMALL, *"--preset precise --yukawa 0.3 --colours 3 --until 8 --measure-every 7".split()]
        self.call(*words, "--out", "whole")
        self.call("tachyonic", "whole/parameters.toml", "--out", "again")
        self.call(*words, "--time-limit", 0, "--out", "parts")
        for option, value in (("preset", "paper"), ("singlet-wilson", "same"), ("colours", 1), ("mirrored-sky", "false")):
            self.refused(["tachyonic", "--resume", "parts", f"--{option}", value], option.replace("-", "_"), "--resume")
        self.call("tachyonic", "--resume", "parts")
        for folder in ("again", "parts"):
            self.assertEqual(self.text(folder), self.text("whole"))

    @unittest.skipIf(SANITIZED, "slow")
    def test_it_reaches_the_reference_table(self) -> None:
        self.call(*"sphaleron --preset precise --sites 6,4,4 --duration 4.2 --transitions 1 --yukawa 1 --sampling exact "
                   "--integrator leapfrog --precision double --measure-every 20 --out a".split())
        self.assert_close(self.table("a"), parse_table((DATA / "opposite_sphaleron.csv").read_text()), 1e-8)

    def test_four_equal_masses_are_the_papers_family(self) -> None:
        words = [*SPHALERON, "--singlet-wilson", "opposite"]
        self.call(*words, "--yukawa", 0.5, "--out", "uniform")
        self.call(*words, *(f"--masses-{kind}=87" for kind in ("up", "down", "electron", "neutrino")), "--out", "masses")
        self.assertEqual(self.text("masses"), self.text("uniform"))


class Colours(Case):
    def test_b_and_l_are_reported(self) -> None:
        words = [*SPHALERON, "--sites", 4, "--sampling", "exact", "--precision", "double", "--yukawa", 0.2]
        self.call(*words, "--out", "one")
        summary = self.call(*words, "--colours", 3, "--out", "three").stdout
        self.assertRegex(summary, r"\n  B +0\.\d+\n")
        one, three = self.table("one"), self.table("three")
        self.assertEqual(list(three), [*one, "B", "B_err", "L", "L_err"])
        self.assertGreater(max(one["N_f"]), 0.05)
        self.assert_close(three, {"B": one["N_f"], "L": one["N_f"], "N_f": [2 * n for n in one["N_f"]]}, 1e-11)
        self.assertEqual(read_run(self.here / "three").families, 2)
        self.refused([*words, "--colours", 2], "must be 1 or 3")


class Energy(Case):
    def test_back_reaction_warns_of_fermions_that_outrun_light(self) -> None:
        for options, warned in {"": True, "--wilson-r 0.58": True, "--wilson-r 0.57": False, "--preset precise": False,
                                "--back-reaction false": False, "--sampling exact": False}.items():
            with self.subTest(options):
                warnings = self.call(*TACHYONIC, *options.split(), "--dry-run").stderr
                self.assertEqual("--preset precise" in warnings, warned)
        self.assertNotIn("errors grow", self.call(*TACHYONIC, "--dt", 0.1, "--dry-run").stderr)

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_summary_gives_the_exchange_and_only_a_leak_is_called_noise(self) -> None:
        def quench(options: str) -> tuple[float, float, str]:
            result = self.call(*f"tachyonic --sites 8 --am-h 1.26 --until 12 --out a --overwrite {options}".split())
            way, amount, own = re.findall(r"fermions (gave|took) an energy of (\S+), .* of the (\S+) that", result.stdout)[0]
            return float(amount) * (1 if way == "took" else -1), float(own), result.stderr

        taken, own, warnings = quench("--members 8")
        table = self.table("a")
        self.assertAlmostEqual(taken / table["energy_fermions"][-1], 1, 3)
        self.assertAlmostEqual(own / table["energy_bosons"][0], 1, 3)
        self.assertLess(taken, -0.1 * own)
        self.assertIn("likely cause is the ensemble's noise", warnings)

        # A heavy family's vacuum falls by far more than would be called a leak. That is no gift, and the counterterm is no
        # energy of the bosons.
        taken, also_own, warnings = quench("--preset precise --yukawa 0.5 --members 1024 --replicas 1")
        self.assertLess(self.table("a")["energy_fermions"][-1], -0.3 * own)
        self.assertAlmostEqual(also_own / own, 1, delta=0.01)
        self.assertTrue(0 < taken < own, taken)
        self.assertNotIn("likely cause", warnings)
        self.assertNotIn("the fermions", self.call(*TACHYONIC, "--back-reaction", "false").stdout)
