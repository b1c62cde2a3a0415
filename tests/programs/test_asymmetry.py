"""The options of baryogenesis in tachyonic, and the program asymmetry."""

import csv
import math
import os
import re
import signal
import statistics
import unittest

import h5py
from harness import ROOT, SANITIZED, TACHYONIC, Case, mpirun, needs_mpi, parse_table

BOSONS = [*TACHYONIC[1:], "--sampling", "none"]
ASYMMETRY = ["asymmetry", *BOSONS, "--delta-cp", 3]
SINGLET = "--scalars singlet --m-singlet 0.5 --theta-c1 3 --theta-c2 -1".split()
DOUBLETS = "--scalars two-doublets --lambda-5 0.1+0.05i --lambda-6 -0.04i --xi 0.5 --delta-12 4 --quench-time 1".split()


class Scalars(Case):
    def test_every_model_runs_from_its_own_parameter_file_and_resumes_to_the_last_digit(self) -> None:
        for name, options, column in (("higgs", ["--quench-time", 2, "--delta-cp", 1, "--boson-precision", "float"], "higgs2"),
                                      ("singlet", [*SINGLET, "--yukawa", 0.05], "singlet"),
                                      ("doublets", [*DOUBLETS, "--yukawa", 0.05, "--p-mirror"], "higgs2_2")):
            with self.subTest(name):
                self.call(*TACHYONIC, *options, "--until", 3.2, "--out", name)
                self.assertGreater(max(self.table(name)[column]), 0.01)
                self.assertLess(max(self.table(name)["gauss"]), 1e-4)
                self.call("tachyonic", f"{name}/parameters.toml", "--out", "again", "--overwrite", "--until", 1.44,
                          "--checkpoint-every", 100)
                self.call("tachyonic", "--resume", "again", "--until", 3.2)
                self.assertEqual(self.text("again"), self.text(name))
        self.refused(["tachyonic", "--resume", "again", "--delta-12", 5], "delta_12")

    def test_a_slow_quench_loses_energy_at_the_known_rate_and_is_not_warned_of(self) -> None:
        result = self.call("tachyonic", *BOSONS, "--dt", 0.02, "--quench-time", 6, "--out", "slow")
        self.assertNotIn("drifted", result.stderr)
        table = self.table("slow")
        during = [higgs2 for time, higgs2 in zip(table["mH_t"], table["higgs2"]) if time <= 6]
        # 2μ² times the mean of Σρ over the quench, with μ² = 2, v²/2 = 4.5, and 210 sites.
        mean = (sum(during) - (during[0] + during[-1]) / 2) / (len(during) - 1)
        self.assertAlmostEqual((table["energy_bosons"][0] - table["energy_bosons"][-1]) / (4 * 4.5 * 210 * mean), 1, delta=0.01)

    def test_either_doublet_gives_the_fermions_the_same_mass(self) -> None:
        # The largest stable dt depends on that mass.
        limits = {self.refused([*TACHYONIC, "--yukawa", 1, "--dt", 0.16, *more], "overshoots").split()[-1]
                  for more in ([], ["--scalars", "two-doublets", "--yukawa-doublet", 1], ["--scalars", "two-doublets"])}
        self.assertEqual(len(limits), 1)

    def test_snapshots_hold_the_further_scalars(self) -> None:
        for options, dataset, column, unit in ((SINGLET, "S_1", "singlet", 1), (DOUBLETS, "rho_2", "higgs2_2", 4.5)):
            self.call("tachyonic", *BOSONS, *options, "--snapshot-every", 50, "--out", dataset)
            with h5py.File(self.here / dataset / "snapshots" / "step_000000050.h5") as file:
                self.assertAlmostEqual(file[dataset][...].mean() / unit, self.table(dataset)[column][-1], 10)
        self.call(ROOT / "examples" / "plot", "rho_2/snapshots/step_000000050.h5", "-o", "slice.png")
        self.assert_picture("slice.png")

    def test_bad_scalars_are_refused_by_name(self) -> None:
        two = ["--scalars", "two-doublets"]
        for options, *words in (
                ([*two, "--lambda-3", -1], "unbounded"), ([*two, "--lambda-3", 3, "--m-charged", 0.1], "not the lowest"),
                ([*two, "--lambda-4", 0.3, "--lambda-3", 0, "--m11-squared", -1, "--m22-squared", -1], "electric charge"),
                ([*two, "--m11-squared", -1, "--xi", 1], "xi", "mass terms"), ([*two, "--lambda-5", "1+"], "lambda_5"),
                ([*two, "--m11-squared", -1, "--m22-squared", 1, "--yukawa", 0.1], "yukawa_doublet"),
                (["--delta-12", 1], "--scalars two-doublets"),
                ([*two, "--lambda-p", 1], "--scalars singlet"), (["--scalars", "singlet", "--lambda-p", -1], "unbounded"),
                (["--scalars", "singlet", "--quench-time", 1], "m_singlet"), (["--cp-mirror", "--p-mirror"], "one image"),
                (["--sampling", "none", "--delta-cp", 1, "--dt", 0.4], "CP-odd", "dt < 0.35")):
            with self.subTest(options):
                self.refused([*TACHYONIC, *options], *words)


class Asymmetry(Case):
    def rows(self, path: str) -> list[dict[str, str]]:
        return list(csv.DictReader((self.here / path).read_text().splitlines()))

    def means(self, folder: str) -> dict[str, tuple[float, float]]:
        return {row["observable"]: (float(row["mean"]), float(row["error"])) for row in self.rows(f"{folder}/asymmetry.csv")}

    def left_over(self, folder: str, column: str) -> float:
        """The mean over the pairs, against the size of one run's value."""
        return abs(self.means(folder)[column][0] / self.table(f"{folder}/seed-1")[column][-1])

    def results(self, folder: str) -> list[str]:
        return [(self.here / folder / name).read_text() for name in ("asymmetry.csv", "runs.csv", "history.csv")]

    def test_each_run_is_that_of_tachyonic_and_the_means_are_those_of_the_pairs(self) -> None:
        result = self.call(*ASYMMETRY, "--seeds", "2,5-6", "--out", "many")
        self.assertNotIn("forbids", result.stdout + result.stderr)
        self.call("tachyonic", *ASYMMETRY[1:], "--seed", 5, "--cp-mirror", "--out", "one")
        self.assertEqual(self.text("many/seed-5-mirror"), self.text("one"))
        runs = parse_table((self.here / "many" / "runs.csv").read_text())
        self.assertEqual((runs["seed"], runs["cp_mirror"]), ([2, 2, 5, 5, 6, 6], [0, 1] * 3))
        pairs = [(a + b) / 2 for a, b in zip(runs["N_cs"][::2], runs["N_cs"][1::2])]
        means = self.means("many")
        self.assertAlmostEqual(means["N_cs"][0], statistics.fmean(pairs), 12)
        self.assertAlmostEqual(means["N_cs"][1], 1.3213 * math.sqrt((2 * statistics.variance(pairs) + 0.25) / 6), 4)
        # η is 1.285e-3 N_w in a volume of (24/m_H)³.
        self.assertAlmostEqual(means["eta"][1] / means["N_w"][1] / (1.285e-3 * 24**3 / (210 * 2**3)), 1, 3)

    def test_without_cp_violation_it_says_so_and_mirrored_fermions_cancel(self) -> None:
        for name, options in (("riding", ["--back-reaction", "false"]), ("coupled", ["--yukawa", 0.05])):
            words = ["asymmetry", *TACHYONIC[1:], *options, "--precision", "double", "--until", 4, "--seeds", 1]
            self.assertIn("symmetry: P forbids", self.call(*words, "--out", name).stderr)
            self.assertLess(self.left_over(name, "N_f") + self.left_over(name, "N_cs"), 1e-7)
        self.call(*words, "--mirror-fermions", "false", "--out", "plain")
        self.assertGreater(self.left_over("plain", "N_f"), 0.01)

    def test_two_doublets_take_p_pairs_which_cancel_for_any_phase(self) -> None:
        words = ["asymmetry", *BOSONS, *DOUBLETS[:8], "--seeds", 2]
        summary = self.call(*words, "--out", "p").stdout
        self.assertIn("2 P pairs", summary)
        self.assertNotIn("N_f", summary)  # there are no fermions
        self.assertLess(self.left_over("p", "N_cs"), 1e-7)
        self.assertGreater(self.means("p")["N_w"][1], 0.5)
        self.call(*words, "--pair", "cp", "--out", "cp")
        self.assertGreater(self.left_over("cp", "N_cs"), 1e-4)
        self.refused([*words, "--pair", "cp", "--out", "p"], "cp_mirror")

    def test_a_folder_keeps_what_is_finished_and_never_mixes(self) -> None:
        self.call(*ASYMMETRY, "--seeds", 3, "--out", "whole", "--threads", 1)
        self.call(*ASYMMETRY, "--seeds", 2, "--out", "parts", "--threads", 3)
        for more, word in ((["--g2", 2, "--seeds", "7-8"], "g2"), (["--until", 7], "until"),
                           (["--scalars", "singlet"], "scalars"), (["--scan", "g2=1,2"], "without a scan"),
                           (["--seed", 1], "--seed"), (["--seeds", "3-2"], "seeds")):
            self.refused([*ASYMMETRY, *more, "--out", "parts"], word)
        self.refused(["asymmetry", *BOSONS, "--out", "parts"], "delta_cp = 3")
        self.refused([*ASYMMETRY, "--out", "parts/seed-1"], "single run")
        table = self.here / "parts" / "seed-2" / "observables.csv"
        table.write_bytes(table.read_bytes()[:-3])
        self.assertIn("3 runs already done", self.call(*ASYMMETRY, "--seeds", 3, "--out", "parts").stderr)
        self.assertEqual(self.results("parts"), self.results("whole"))
        self.call(*ASYMMETRY, "--seeds", 1, "--out", "parts", "--until", 16)
        self.assertTrue(self.text("parts/seed-1").startswith(self.text("whole/seed-1")))

    def test_a_stop_or_a_kill_loses_no_finished_run(self) -> None:
        words = [*ASYMMETRY, "--until", 8 if SANITIZED else 80, "--seeds", 12, "--out"]
        self.call(*words, "whole")
        self.assertIn("time limit", self.call(*words, "broken", "--time-limit", 0).stdout)
        for number, run in ((signal.SIGTERM, "seed-2"), (signal.SIGKILL, "seed-4")):
            child = self.launch(*words, "broken", "--threads", 1)
            self.wait_for((self.here / "broken" / run / "observables.csv").exists, child)
            child.send_signal(number)
            self.assertEqual(child.wait(), 1 if number == signal.SIGTERM else -number)
        self.assertGreaterEqual(int(re.findall(r"(\d+) runs already done", self.call(*words, "broken").stderr)[0]), 6)
        self.assertEqual(self.results("broken"), self.results("whole"))

    def test_a_scan_checks_every_value_first_and_is_drawn(self) -> None:
        words = ["asymmetry", *BOSONS, "--seeds", 2, "--out", "scan"]
        for scan, word in (("dt=0.05,5", "dt = 5"), ("delta-cp", "delta_cp=1,2,4"), ("delta=1", "delta"),
                           ("seed=1,2", "physics"), ("g2=1,1.0", "twice"), ("am-h=1", "conflicts")):
            self.refused([*(word for word in words if scan[:2] != "dt" or word not in ("--dt", "0.08")), "--scan", scan], word)
        self.assertEqual(list(self.here.iterdir()), [])
        self.call(*words, "--scan", "delta-cp=-1/2,3")
        self.call(*ASYMMETRY, "--seeds", 2, "--out", "single")
        rows = self.rows("scan/scan.csv")
        self.assertEqual([row.pop("delta_cp") for row in rows], ["-0.5"] * 4 + ["3"] * 4)
        self.assertEqual(rows[4:], self.rows("single/asymmetry.csv"))
        self.refused([*words, "--scan", "delta_cp=5", "--g2", 1], "g2")
        self.refused(words, "a scan of delta_cp")
        self.call(ROOT / "examples" / "plot", "scan")
        self.assert_picture("scan/scan.png")
        self.assert_picture("scan/delta_cp-3/asymmetry.png")

    def test_a_dry_run_writes_nothing_and_prints_a_file_that_repeats_it(self) -> None:
        text = self.call("asymmetry", *BOSONS, *DOUBLETS, "--seeds", "3-4", "--scan", "g2=1,2", "--dry-run").stdout
        self.assertEqual(list(self.here.iterdir()), [])
        self.assertIn("4 runs still to make", text)
        (self.here / "file.toml").write_text(text)
        again = self.call("asymmetry", "file.toml", "--dry-run").stdout
        self.assertEqual(again.partition("#")[0], text.partition("#")[0])

    def test_no_eta_is_given_where_none_can_be_measured_and_its_doubts_are_in_its_file(self) -> None:
        for more, cause, has_eta in ((["--delta-cp", 0], "P forbids", False), (["--am-h", 0.5], "too small for a winding", False),
                                     ([], "too coarse", True), (["--until", 3], "not settled", True)):
            result = self.call(*ASYMMETRY, *more, "--seeds", 4, "--out", cause)
            row = self.rows(f"{cause}/asymmetry.csv")[-1]
            self.assertIn(cause, row["doubts"])
            self.assertEqual((math.isfinite(float(row["mean"])), "  eta " in result.stdout), (has_eta, has_eta))
            self.assertIn("but is doubtful" if has_eta else "there is no eta", result.stdout)
        self.refused(["asymmetry", "--memory", 1000], "core-hours", "--seeds", "P forbids")

    def test_a_doublet_that_stays_zero_has_no_say_in_eta(self) -> None:
        words = [*ASYMMETRY, *"--scalars two-doublets --lambda-1 0.5 --lambda-2 0.5 --sites 10 --until 16 --seeds 4".split()]
        self.call(*words, "--m11-squared", 0.5, "--m22-squared", -0.5, "--out", "second")
        self.call(*words, "--m11-squared", -0.5, "--m22-squared", 0.5, "--out", "first")
        self.assert_close(self.table("second", "runs.csv"), self.table("first", "runs.csv"), 1e-7)
        self.assertTrue(any(self.table("first", "runs.csv")["N_w"]))
        self.assertIn("may wind falsely", self.call(*words, "--leading-doublet", 1, "--dry-run").stderr)

    def test_a_file_names_single_seeds_in_a_list(self) -> None:
        (self.here / "a.toml").write_text("seeds = [7]\nseed = 20\n")
        self.assertIn("line 2: seed is not used", self.call(*ASYMMETRY, "a.toml", "--out", "a").stderr)
        self.assertEqual(self.table("a", "runs.csv")["seed"], [7, 7])

    def test_it_warns_of_a_box_without_windings_and_of_windings_that_still_change(self) -> None:
        self.assertIn("sites = 22 or more", self.call("asymmetry", "--sites", 16, "--dry-run").stderr)
        self.assertNotIn("too small", self.call("asymmetry", "--sites", 22, "--dry-run").stderr)
        self.assertIn("not settled", self.call(*ASYMMETRY, "--until", 3, "--seeds", 4, "--out", "early").stderr)

    @unittest.skipIf(SANITIZED, "slow")
    def test_baryogenesis_runs_and_draws(self) -> None:
        self.call(ROOT / "examples" / "run", "baryogenesis", "--sites", 15, "--quench-time", 0, "--until", 12, "--seeds", 2,
                  "--out", "small")
        self.assert_picture("small/asymmetry.png")
        history = parse_table((self.here / "small" / "history.csv").read_text())
        # A rising θ pushes N_cs down.
        self.assertLess(next(n_cs for time, n_cs in zip(history["mH_t"], history["N_cs"]) if time > 5), 0)

    @unittest.skipIf(SANITIZED, "it holds freed memory back")
    def test_the_memory_does_not_grow_with_the_runs(self) -> None:
        def peak(seeds: int) -> int:
            child = self.launch(*"asymmetry --sampling none --scalars two-doublets --boson-precision float".split(),
                                "--delta-cp", 7, "--until", 1.5, "--threads", 1, "--seeds", seeds, "--out", seeds)
            _, status, usage = os.wait4(child.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss

        self.assertLess(peak(24), 1.3 * peak(2))

    @needs_mpi
    def test_ranks_change_no_digit(self) -> None:
        words = ["asymmetry", *TACHYONIC[1:], *DOUBLETS, "--until", 2, "--seeds", 2, "--out"]
        self.call(*words, "alone")
        self.assertEqual(self.call(*mpirun(3, *words, "ranks")).stdout.count("eta is"), 1)
        self.assertEqual(self.results("ranks"), self.results("alone"))
        self.assertEqual(self.call(*mpirun(2, *words, "ranks", "--g2", 1), status=2).stderr.count("error: "), 1)
