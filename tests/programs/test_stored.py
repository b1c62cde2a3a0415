"""Files of each format: they resume, grow and plot."""

import re
import shutil
import unittest
from pathlib import Path

import h5py

from harness import DATA, ROOT, SANITIZED, Case, parse_table

ASYMMETRY = ["asymmetry", "--out", "asymmetry",
             *"--sites 4,3,3 --am-h 2.5 --until 4 --precision double --measure-every 16 --members 8 --yukawa 0.2".split()]


class Stored(Case):
    """Works in a copy of the samples of one format."""

    samples: Path
    empty_modes: tuple[str, ...] = ()  # the frequencies of spectra in which some shells hold no quanta

    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(self.samples, self.here, dirs_exist_ok=True)

    def assert_unbroken(self, folder: str, sample: str) -> None:
        for file in (self.samples / sample).glob("expected*.csv"):
            name = "observables.csv" if file.stem == "expected" else file.name.removeprefix("expected_")
            ours, expected = self.table(folder, name), parse_table(file.read_text())
            for column in expected.keys() & self.empty_modes:
                for row, n in enumerate(expected[re.sub("omega_|e_over_", "n_", column)]):
                    if n < 1e-12:  # the frequency is then the ratio of two rounding errors
                        ours[column][row] = expected[column][row]
            self.assert_close(ours, expected, 1e-9)

    def assert_each_repeats_and_resumes(self, **folders_of_program: str) -> None:
        programs = {folder: program for program, folders in folders_of_program.items() for folder in folders.split()}
        self.assertCountEqual(programs, [file.parent.name for file in self.samples.glob("*/observables.csv")])
        for folder, program in programs.items():
            with self.subTest(folder):
                self.call(program, f"{folder}/parameters.toml", "--out", f"{folder}-again", "--time-limit", "none")
                self.assert_unbroken(f"{folder}-again", folder)
                self.assertRegex(self.call(program, "--resume", folder).stderr, "resumed at step [1-9]")
                self.assert_unbroken(folder, folder)


class Format1(Stored):
    samples = DATA / "format-1"

    def test_each_kind_of_run_repeats_and_resumes(self) -> None:
        self.assert_each_repeats_and_resumes(sphaleron="sphaleron prescribed", tachyonic="tachyonic bosons riding pairs passes")

    def test_the_second_of_three_passes_goes_on_through_new_checkpoints(self) -> None:
        with h5py.File(self.here / "passes" / "checkpoint.h5") as file:
            self.assertEqual([file[f"fermions/{end}_field"][0] for end in ("first", "end")], [8, 16])
        self.assertIn("24 fermion fields", self.call("tachyonic", "--resume", "passes", "--dry-run").stdout)
        for _ in range(6):
            self.assertIn("stopped", self.call("tachyonic", "--resume", "passes", "--time-limit", 0).stdout)
        self.call("tachyonic", "--resume", "passes")
        self.assert_unbroken("passes", "passes")

    def test_asymmetry_keeps_its_seeds_and_adds_one(self) -> None:
        self.assertIn("4 runs already done", self.call(*ASYMMETRY, "--seeds", 3).stderr)
        for table in self.samples.glob("asymmetry/*/observables.csv"):
            self.assertEqual((self.here / table.relative_to(self.samples)).read_bytes(), table.read_bytes())
        expected = parse_table((self.samples / "asymmetry" / "expected.csv").read_text())
        self.assert_close(parse_table((self.here / "asymmetry" / "runs.csv").read_text()), expected, 1e-9)

    def test_the_snapshot_and_the_folders_plot(self) -> None:
        plot = ROOT / "examples" / "plot"
        self.call(plot, "snapshot.h5")
        self.assert_picture("snapshot.png")
        for folder in ("sphaleron", "prescribed", "riding", "pairs", "asymmetry/seed-1"):
            self.call(plot, folder)
            self.assert_picture(f"{folder}/observables.png")
        self.call(plot, "tachyonic", "bosons", "asymmetry/seed-2-mirror")
        self.assert_picture("overlay.png")


class Format2(Stored):
    samples = DATA / "format-2"
    empty_modes = ("omega_w_transverse",)

    def test_each_kind_of_run_repeats_and_resumes(self) -> None:
        shutil.copy(self.here / "start" / "stored_start.h5", self.here / "start.h5")
        self.assert_each_repeats_and_resumes(sphaleron="sphaleron",
                                             tachyonic="defaults doublets masses passes precise singlet start thermal top")

    def test_a_scan_keeps_its_settings_and_gains_a_seed(self) -> None:
        self.call(*ASYMMETRY, "--out", "scan", "--scan", "delta_cp=1,2", "--seeds", 2)
        self.assert_close(self.table("scan/delta_cp-2", "runs.csv"), self.table("scan", "expected.csv"), 1e-9)

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_saddle_repeats(self) -> None:
        self.call("saddle", "saddle/parameters.toml", "--out", "again")
        self.assert_close(self.table("again", "saddle.csv"), self.table("saddle", "saddle.csv"), 1e-6)

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_folders_plot(self) -> None:
        for target, picture in {"top": "top/particles.png", "doublets": "doublets/observables.png", "scan": "scan/scan.png",
                                "saddle": "saddle/saddle.png"}.items():
            self.call(ROOT / "examples" / "plot", target)
            self.assert_picture(picture)


class Format3(Stored):
    samples = DATA / "format-3"
    empty_modes = ("omega_w_transverse", "omega_z_transverse", "omega_photon", "e_over_w_longitudinal", "e_over_z_longitudinal")

    def test_each_kind_of_run_repeats_and_resumes(self) -> None:
        self.assert_each_repeats_and_resumes(sphaleron="sphaleron", bubbles="bubbles", tachyonic="defaults passes top warm")

    def test_asymmetry_keeps_its_seed_and_gains_one(self) -> None:
        self.assertIn("2 runs already done", self.call(*ASYMMETRY, "--delta-cp", 1, "--seeds", 2).stderr)
        self.assert_close(self.table("asymmetry", "runs.csv"), self.table("asymmetry", "expected.csv"), 1e-9)


class Format4(Stored):
    samples = DATA / "format-4"

    def test_a_thermal_run_repeats_and_resumes(self) -> None:
        self.assert_each_repeats_and_resumes(tachyonic="thermal")

    def test_a_limit_keeps_its_seed_and_gains_one(self) -> None:
        words = "asymmetry --sites 3 --spacings 3,2.25 --dt 0.08 --until 4 --sampling none --delta-cp 1 --seeds 2 --out limit"
        self.assertEqual(self.call(*words.split()).stderr.count("2 runs already done"), 2)
        self.assert_close(self.table("limit", "runs.csv"), self.table("limit", "expected.csv"), 1e-9)
