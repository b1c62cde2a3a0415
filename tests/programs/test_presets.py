"""The presets, the options that they set, colours, and what a quench says about its energy."""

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

    def test_each_sets_defaults_and_a_given_option_wins(self) -> None:
        (self.here / "mine.toml").write_text('preset = "paper"\ndt = 0.07\n')
        for line, expected in {
            "sphaleron --preset paper": ["1.0", "same", "0.05", "", "staggered"],
            "tachyonic --preset paper --yukawa 0.5": ["1.0", "same", "0.05", "false", "leapfrog"],
            "sphaleron": ["0.5", "opposite", "0.1", "", "staggered"],
            "tachyonic": ["0.5", "opposite", "0.1", "", "staggered"],
            "tachyonic --yukawa 0.5": ["0.5", "opposite", "0.1", "true", "staggered"],
            "tachyonic --yukawa 0.5 --scalars two-doublets": ["0.5", "opposite", "0.1", "true", "staggered"],
            "tachyonic --yukawa 0.5 --back-reaction false": ["0.5", "opposite", "0.1", "", "leapfrog"],
            "tachyonic --flavour standard-model": ["0.5", "opposite", "0.1", "true", "leapfrog"],
            "tachyonic --yukawa 0.5 --wilson-r 0.3 --singlet-wilson opposite --counterterm --integrator staggered mine.toml":
                ["0.3", "opposite", "0.07", "true", "staggered"],
        }.items():
            with self.subTest(line):
                self.assertEqual(self.chosen(*line.split(), *SMALL), expected)

    def test_a_massless_runs_file_with_a_mass_added_has_the_counterterm(self) -> None:
        (self.here / "massless.toml").write_text(self.call("tachyonic", *SMALL, "--dry-run").stdout)
        self.assertEqual(self.chosen("tachyonic", "massless.toml", "--yukawa", 0.5)[3], "true")

    @unittest.skipIf(SANITIZED, "slow")
    def test_with_none_a_small_sphaleron_shows_the_anomaly_and_the_summary_says_how_well(self) -> None:
        result = self.call("sphaleron", "--out", "a")
        table = self.table("a")
        for row in (len(table["N_f"]) // 2, -1):  # after each transition
            self.assertAlmostEqual(table["N_f"][row] / table["N_cs"][row], 1, delta=0.02)
            self.assertLess(table["N_f_err"][row], 0.01)
        share = table["N_f"][-1] / table["N_cs"][-1]
        self.assertIn(f"N_f is {100 * share:.4g}% of the anomaly", result.stdout)
        self.assertNotIn("warning", result.stderr)

    def test_a_run_repeats_and_resumes_with_all_new_options(self) -> None:
        words = ["tachyonic", *SMALL, *"--yukawa 0.3 --colours 3 --until 8 --measure-every 7".split()]
        self.call(*words, "--out", "whole")
        self.call("tachyonic", "whole/parameters.toml", "--out", "again")
        self.call(*words, "--time-limit", 0, "--out", "parts")
        for option, value in (("preset", "paper"), ("singlet-wilson", "same"), ("colours", 1), ("mirrored-sky", "false")):
            self.refused(["tachyonic", "--resume", "parts", f"--{option}", value], option.replace("-", "_"), "--resume")
        self.call("tachyonic", "--resume", "parts")
        for folder in ("again", "parts"):
            self.assertEqual(self.text(folder), self.text("whole"))

    @unittest.skipIf(SANITIZED, "slow")
    def test_it_reaches_the_reference_tables(self) -> None:
        for name, option in (("opposite_sphaleron", "--dirac plain"), ("improved_sphaleron", "--fermion-number filtered")):
            self.call(*"sphaleron --sites 6,4,4 --duration 4.2 --transitions 1 --yukawa 1 --sampling exact "
                       f"--integrator leapfrog --precision double --measure-every 20 --out {name} {option}".split())
            self.assert_close(self.table(name), parse_table((DATA / f"{name}.csv").read_text()), 1e-8)

    def test_a_heavy_quark_is_filtered_and_the_summary_says_what_that_missed(self) -> None:
        words = ["tachyonic", *SMALL, *"--masses-up 80 --colours 3 --until 8".split()]
        summary = self.call(*words, "--out", "whole").stdout
        table = self.table("whole")
        later = [bare - n_f for bare, n_f in zip(table["N_f_bare"], table["N_f"])][len(table["N_f"]) // 2:]
        self.assertIn(f"missed fast fermions worth {sum(later) / len(later):.2g} +- ", summary)
        self.assertRegex(summary, r"N_f - 2 N_cs is \S+ on average.*\n  B - L is")
        self.call(*words, "--time-limit", 0, "--out", "parts")
        for option, value in (("dirac", "plain"), ("fermion-number", "bare")):
            self.refused(["tachyonic", "--resume", "parts", f"--{option}", value], option.replace("-", "_"), "--resume")
        self.call("tachyonic", "--resume", "parts")
        self.assertEqual(self.text("parts"), self.text("whole"))
        for other in ("--fermion-number bare", "--preset paper"):
            self.call(*words, *other.split(), "--measure-every", 10, "--out", "bare", "--overwrite")
            self.assertNotIn("N_f_bare", self.table("bare"))

    def test_four_equal_masses_are_the_papers_family(self) -> None:
        words = SPHALERON
        self.call(*words, "--yukawa", 0.5, "--out", "uniform")
        self.call(*words, *(f"--masses-{kind}=87" for kind in ("up", "down", "electron", "neutrino")), "--out", "masses")
        self.assertEqual(self.text("masses"), self.text("uniform"))


class Colours(Case):
    def test_b_and_l_are_reported(self) -> None:
        words = [*SPHALERON, "--sampling", "exact", "--precision", "double", "--yukawa", 0.2]
        self.call(*words, "--out", "one")
        summary = self.call(*words, "--colours", 3, "--out", "three").stdout
        self.assertRegex(summary, r"\n  B +-?0\.\d+\n")
        one, three = self.table("one"), self.table("three")
        self.assertEqual(list(three), [*one, "B", "B_err", "L", "L_err"])
        self.assertGreater(max(one["N_f"]), 0.05)
        self.assert_close(three, {"B": one["N_f"], "L": one["N_f"], "N_f": [2 * n for n in one["N_f"]]}, 1e-11)
        self.assertEqual(read_run(self.here / "three").families, 2)
        self.refused([*words, "--colours", 2], "must be 1 or 3")


class Energy(Case):
    def test_a_tadpole_that_is_not_cancelled_is_measured(self) -> None:
        words = [*TACHYONIC, "--yukawa", 0.5, "--until", 1]
        self.assertRegex(self.call(*words, "--counterterm", "false").stdout, r"pulls on the Higgs field with [\d.]+% of mu")
        self.assertNotIn("tadpole", self.call(*words).stdout)

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_summary_gives_the_exchange_and_only_a_leak_is_called_noise(self) -> None:
        def quench(options: str) -> tuple[float, float, str]:
            result = self.call(*f"tachyonic --sites 8 --am-h 1.26 --until 12 --out a --overwrite {options}".split())
            way, amount, own = re.findall(r"fermions (gave|took) an energy of (\S+), .* of the (\S+) that", result.stdout)[0]
            return float(amount) * (1 if way == "took" else -1), float(own), result.stderr

        taken, own, warnings = quench("--preset paper --members 8")
        table = self.table("a")
        self.assertAlmostEqual(taken / table["energy_fermions"][-1], 1, 3)
        self.assertAlmostEqual(own / table["energy_bosons"][0], 1, 3)
        self.assertLess(taken, -0.1 * own)
        self.assertIn("likely cause is the ensemble's noise: use a wilson_r below 0.577", warnings)

        # A heavy family's vacuum falls by far more than would be called a leak. That is no gift, and the counterterm is no
        # energy of the bosons.
        taken, also_own, warnings = quench("--yukawa 0.5 --members 1024 --replicas 1")
        self.assertLess(self.table("a")["energy_fermions"][-1], -0.3 * own)
        self.assertAlmostEqual(also_own / own, 1, delta=0.01)
        self.assertTrue(0 < taken < own, taken)
        self.assertNotIn("likely cause", warnings)
        self.assertNotIn("the fermions", self.call(*TACHYONIC, "--back-reaction", "false").stdout)
