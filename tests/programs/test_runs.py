"""What the programs write."""

import math
import re
import unittest

import h5py

from harness import DATA, ROOT, SANITIZED, SPHALERON, TACHYONIC, Case, command_of, parse_table

COLUMNS = ["mH_t", "higgs2", "N_cs", "N_cs_clover", "N_w", "N_w_smooth", "N_f", "N_f_err"]


class Results(Case):
    @unittest.skipIf(SANITIZED, "slow")
    def test_the_options_reach_the_reference_table(self) -> None:
        self.call(*"sphaleron --preset paper --sites 6 --dt 0.1 --duration 4.2 --wilson-r 0.5 --yukawa 0.25 --transitions -1 "
                   "--sampling exact --integrator leapfrog --precision double --measure-every 20 --out a".split())
        self.assert_close(self.table("a"), parse_table((DATA / "sphaleron_yukawa.csv").read_text()), 1e-8)

    def test_columns_rows_and_summary(self) -> None:
        result = self.call(*SPHALERON, "--measure-every", 20, "--replicas", 1)
        (folder,) = (self.here / "runs").iterdir()
        table = self.table(str(folder))
        self.assertEqual(list(table), COLUMNS)
        self.assertEqual(table["mH_t"], [0, 0.84, 1.68, 2.1])
        self.assertTrue(all(map(math.isnan, table["N_f_err"])))
        self.assertIn(f"results: runs/{folder.name}", result.stdout)
        self.assertIn("left", result.stderr)

        self.call(*TACHYONIC, "--precision", "double", "--out", "quench")
        self.assertEqual(list(self.table("quench")), [*COLUMNS, "energy_bosons", "energy_fermions", "gauss"])
        self.assertLess(max(self.table("quench")["gauss"]), 1e-11)

    def test_results_are_replaced_only_on_request(self) -> None:
        self.call(*SPHALERON, "--out", "a", "--checkpoint-every", 20)
        first = self.text("a")
        (self.here / "a" / "notes.txt").write_text("mine")
        self.refused([*SPHALERON, "--out", "a"], "--overwrite")
        self.refused([*SPHALERON, "--out", "a", "--overwrite", "--dt", 1], "dt")
        self.refused([*SPHALERON, "--out", "a/notes.txt/b"], "is a file")
        self.call(*SPHALERON, "--out", "a", "--overwrite", "--seed", 2)
        self.assertNotEqual(self.text("a"), first)
        self.assertFalse((self.here / "a" / "checkpoint.h5").exists())
        self.assertEqual((self.here / "a" / "notes.txt").read_text(), "mine")

    def test_one_higgs_start_serves_all_kinds_of_run(self) -> None:
        for name, options in {"alone": "--sampling none", "riding": "--back-reaction false", "coupled": "",
                              "other": "--fermion-seed 5", "mirror": "--sampling none --cp-mirror"}.items():
            self.call(*TACHYONIC, *options.split(), "--out", name)
        alone = self.table("alone")
        self.assertEqual(self.table("riding")["N_cs"], alone["N_cs"])
        self.assertEqual(self.table("other")["higgs2"][0], alone["higgs2"][0])
        self.assertNotEqual(self.table("other")["N_cs"], self.table("coupled")["N_cs"])
        self.assert_close(self.table("mirror"), {"higgs2": alone["higgs2"], "N_cs": [-n for n in alone["N_cs"]]}, 1e-12)

    def test_all_ways_to_give_couplings_agree(self) -> None:
        (self.here / "g.toml").write_text('g_up = [[0.5]]\ng_down = [["0.25"]]\ng_electron = [[[0.125, 0]]]\n')
        for name, options in {"masses": "--masses-up 87 --masses-down 43.5 --masses-electron 21.75", "g": "g.toml",
                              "y": "--y-right 0.5,0;0,0.25+0i --y-left 1/8,0;0,0"}.items():
            self.call(*SPHALERON, *options.split(), "--out", name)
            self.assertEqual(self.text(name), self.text("masses"))

        measured = [*TACHYONIC, "--flavour", "standard-model", "--members", 24, "--until", 1, "--precision", "double"]
        self.call(*measured, "--out", "measured")
        self.call("tachyonic", "measured/parameters.toml", "--out", "again")
        self.assertEqual(self.text("again"), self.text("measured"))

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_ckm_phase_reaches_the_fermions(self) -> None:
        # With the measured masses and angles its effect is at the level of rounding. The counterterm would magnify that.
        mixed = [*TACHYONIC, *"--masses-up 10,70,150 --masses-down 20,60,120 --ckm-angles 0.5,0.6,0.7 --members 24 "
                              "--until 4 --precision double --counterterm false".split()]
        for name, phase in (("real", 0), ("turned", 2 * math.pi), ("complex", 1)):
            self.call(*mixed, "--ckm-phase", phase, "--out", name)
        real = self.table("real")
        self.assert_close(self.table("turned"), real, 1e-10)
        for column in ("N_f", "energy_fermions"):
            self.assertGreater(max(abs(a - b) for a, b in zip(self.table("complex")[column], real[column])), 1e-6, column)

    def test_a_breakdown_keeps_its_rows(self) -> None:
        result = self.call(*"tachyonic --sites 8 --sampling none --am-h 1.9 --dt 0.5 --until 500 --out a "
                            "--measure-every 1".split(), status=3)
        step = int(re.findall(r"broke down at step (\d+)", result.stderr)[0])
        self.assertEqual(len(self.table("a")["mH_t"]), step)
        self.assertTrue(all(math.isfinite(value) for column in self.table("a").values() for value in column))

    @unittest.skipIf(SANITIZED, "the sanitizer takes memory of its own")
    def test_the_memory_is_as_predicted(self) -> None:
        for words in ("sphaleron --members 64 --duration 0.3", "sphaleron --members 64 --duration 0.3 --memory 0.2",
                      "tachyonic --sites 24 --members 64 --yukawa 0.1 --until 0.1",
                      "tachyonic --sites 64 --sampling none --until 0.1",
                      "tachyonic --sites 64 --sampling none --until 0.1 --spectra-every 100",
                      "tachyonic --sites 64 --sampling none --until 0.1 --spectra-every 1 --sin2-theta-w 0.2",
                      "tachyonic --sites 64 --sampling none --until 0.1 --cool 0.1",
                      "tachyonic --sites 64 --sampling none --until 0 --scalars singlet --delta-cp 1 --boson-precision float",
                      "tachyonic --sites 48 --sampling none --until 0 --snapshot-every 1",
                      "tachyonic --sites 48 --sampling none --until 0 --snapshot-every 1 --snapshot-fields --out fields",
                      "tachyonic --start fields/snapshots/step_000000000.h5 --sampling none --until 0",
                      "tachyonic --start fields/snapshots/step_000000000.h5 --sampling none --until 0 --boson-precision float",
                      "tachyonic --sites 24 --sampling none --until 0 --temperature 0.5 --dt 0.3",
                      "sphaleron --sites 24 --members 128 --duration 0.3 --measure-every 1",
                      "sphaleron --members 16 --duration 0.01 --particles-every 100 --particle-bin 3"):
            program, *options = words.split()
            # A child of the shell, since one of Python would begin with Python's peak as its own.
            result = self.call("sh", "-c", '"$@"; exit', "sh", *command_of([program, "--measure-every", 100, *options]))
            predicted = float(re.findall(r"memory: (\S+) GB", result.stderr)[0])
            self.assertAlmostEqual(float(re.findall(r"using (\S+) GB", result.stdout)[0]) / predicted, 1, delta=0.15)


class Pictures(Case):
    def test_snapshots_and_their_slices(self) -> None:
        self.call(*TACHYONIC, "--snapshot-every", 20, "--out", "a")
        files = sorted((self.here / "a" / "snapshots").glob("*.h5"))
        self.assertEqual([int(file.stem[5:]) for file in files], [0, 20, 40, 50])
        table = self.table("a")
        with h5py.File(files[-1]) as file:
            self.assertEqual(file["fermion_number_density"].shape, (5, 6, 7))
            self.assertAlmostEqual(file["fermion_number_density"][...].sum(), table["N_f"][-1], 4)
            self.assertAlmostEqual(file["rho"][...].mean() / 4.5, table["higgs2"][-1], 10)
            self.assertAlmostEqual(file["energy_density"][...].sum() / table["energy_bosons"][-1], 1, delta=0.1)
        self.call(ROOT / "examples" / "plot", files[-1], "--axis", "x")
        self.assert_picture(files[-1].with_suffix(".png"))

    def test_plots_and_overlays(self) -> None:
        self.call(*SPHALERON, "--out", "a", "--replicas", 1)
        self.call(*TACHYONIC, "--out", "b", "--sampling", "none")
        for arguments, picture in [(["a"], "a/observables.png"), (["b/observables.csv"], "b/observables.png"),
                                   (["a", "b"], "overlay.png")]:
            self.call(ROOT / "examples" / "plot", *arguments)
            self.assert_picture(picture)
        self.refused([ROOT / "examples" / "plot", "absent"], "absent")


class Asymmetry(Case):
    def test_cp_pairs_cancel_without_fermions_and_finished_runs_are_kept(self) -> None:
        words = ["asymmetry", *TACHYONIC[1:], "--sampling", "none", "--out", "scan"]
        self.call(*words, "--seeds", 2)
        self.assertIn("4 runs already done", self.call(*words, "--seeds", 3).stderr)
        runs = parse_table((self.here / "scan" / "runs.csv").read_text())
        self.assertEqual(runs["seed"], [1, 1, 2, 2, 3, 3])
        self.assertGreater(min(map(abs, runs["N_cs"])), 1e-9)
        means = dict(line.split(",")[:2] for line in (self.here / "scan" / "asymmetry.csv").read_text().splitlines())
        self.assertLess(abs(float(means["N_cs"])), 1e-13)
        self.refused([*words, "--g2", 0.5], "g2")
