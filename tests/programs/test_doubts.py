"""The one list of a run's doubts, and the options that make a run mean the same on every lattice."""

import sys

import h5py
from harness import ROOT, SPHALERON, TACHYONIC, Case

sys.path.append(str(ROOT / "examples" / "python"))
import ewlat  # noqa: E402

BOSONS = [*TACHYONIC, "--sampling", "none"]
FROM_SNAPSHOT = "tachyonic --start whole/snapshots/step_000000025.h5 --sampling none --until 8 --out later".split()


class Doubts(Case):
    def test_they_are_foretold_kept_drawn_and_read(self) -> None:
        for name, words, cause in (("coarse", TACHYONIC, "too coarse for N_w"), ("heavy", [*SPHALERON, "--yukawa", 3], "am = "),
                                   ("leaky", "tachyonic --sites 12 --am-h 0.84 --members 8 --until 1".split(), "likely to leak")):
            lines = self.call(*words, "--dry-run").stdout.splitlines()
            foretold = [line.removeprefix("# doubt: ") for line in lines if line.startswith("# doubt: ")]
            self.assertIn(cause, "".join(foretold))
            warnings = self.call(*words, "--out", name).stderr
            self.assertEqual(ewlat.read_run(self.here / name).doubts, foretold)
            self.assertEqual([warnings.count(f"warning: {doubt}\n") for doubt in foretold], [1] * len(foretold))
        self.call(ROOT / "examples" / "plot", "leaky", "--format", "svg")
        self.assertIn("likely to leak", self.text("leaky", "observables.svg"))

    def test_a_sound_run_has_an_empty_list(self) -> None:
        self.call("tachyonic", "--sampling", "none", "--until", 0.2, "--out", "sound")
        self.assertEqual(self.text("sound", "doubts.txt"), "")
        self.assertNotIn("doubt", self.call("tachyonic", "--memory", 100, "--dry-run").stdout)

    def test_what_a_run_finds_is_added_also_after_a_resume(self) -> None:
        words = [*BOSONS, "--dt", 0.44, "--until", 40, "--out"]
        self.call(*words, "whole")
        self.assertIn("has drifted", self.text("whole", "doubts.txt"))
        self.call(*words, "parts", "--time-limit", 0)
        self.call("tachyonic", "--resume", "parts")
        self.assertEqual(self.text("parts", "doubts.txt"), self.text("whole", "doubts.txt"))
        self.call(*BOSONS, "--dt", 0.3, "--delta-cp", 300, "--out", "broken", status=3)
        self.assertIn("broke down", self.text("broken", "doubts.txt"))

    def test_a_file_of_that_name_that_no_run_wrote_stays(self) -> None:
        (self.here / "mine").mkdir()
        (self.here / "mine" / "doubts.txt").write_text("my own")
        self.refused([*BOSONS, "--out", "mine", "--overwrite"], "doubts.txt")


class Matching(Case):
    def test_a_thermal_run_keeps_its_masses_through_a_checkpoint_and_a_snapshot(self) -> None:
        words = [*BOSONS, *"--temperature 0.3 --yukawa 0.5 --delta-cp 2 --theta-zero 0.4 --measure-every 5".split()]
        self.call(*words, "--snapshot-every", 25, "--snapshot-fields", "--out", "whole")
        whole = self.table("whole")
        self.assertAlmostEqual(whole["higgs2"][0] - whole["higgs2_subtracted"][0], 2 * (0.252731 + 0.08**2 / 4) * 0.6 / 4.5, 9)
        self.call(*words, "--until", 4, "--checkpoint-every", 100, "--out", "parts")
        self.call("tachyonic", "--resume", "parts", "--until", 8)
        self.assertEqual(self.text("parts"), self.text("whole"))
        self.call(*FROM_SNAPSHOT)
        for column in ("higgs2_subtracted", "energy_bosons", "N_cs_clover"):
            self.assertAlmostEqual(self.table("later")[column][-1], whole[column][-1], delta=1e-3)

        self.assertIn("something else on each lattice", self.call(*words, "--preset", "paper", "--out", "bare").stderr)
        self.assertNotIn("higgs2_subtracted", self.table("bare"))

    def test_a_snapshot_without_a_zero_of_theta_goes_on_as_it_did(self) -> None:
        self.call(*BOSONS, "--delta-cp", 2, "--theta-zero", 0, "--snapshot-every", 25, "--snapshot-fields", "--out", "whole")
        with h5py.File(self.here / "whole" / "snapshots" / "step_000000025.h5", "r+") as file:
            del file["theta_zero"]
        self.call(*FROM_SNAPSHOT)
        self.assertAlmostEqual(self.table("later")["higgs2"][-1], self.table("whole")["higgs2"][-1], 9)
        self.refused([*BOSONS, "--theta-zero", 3], "theta_zero")

    def test_the_magnetic_field_of_a_quench_starts_small(self) -> None:
        for kind in ("regular", "unitary"):
            self.call(*BOSONS, "--sin2-theta-w", 0.223, "--g2", 0.04, "--magnetic-field", kind, "--until", 0.2, "--out", kind)
        self.assertLess(self.table("regular")["energy_magnetic"][0], 1e-3 * self.table("unitary")["energy_magnetic"][0])
