"""--sin2-theta-w in each program."""

import shutil
import sys
import xml.etree.ElementTree as xml

import h5py
import numpy

from harness import DATA, ROOT, SPHALERON, TACHYONIC, Case, mpirun, needs_mpi

sys.path.append(str(ROOT / "examples" / "python"))
from ewlat import read_run  # noqa: E402

ANGLE = ["--sin2-theta-w", 0.223]
QUENCH = [*TACHYONIC, *ANGLE, "--precision", "double", "--measure-every", 10]
COLUMNS = ["N_cs_Y", "energy_magnetic", "helicity"]


class Hypercharge(Case):
    def test_a_quench_has_its_columns_spectra_snapshots_and_pictures(self) -> None:
        said = self.call(*QUENCH, "--cool", 1, "--spectra-every", 25, "--particles-every", 50, "--snapshot-every", 25,
                         "--out", "run", "--plot", "true").stdout
        self.assertIn("N_f - (N_cs - N_cs_Y) is", said)
        run = read_run(self.here / "run")
        self.assertLessEqual({*COLUMNS, "N_cs_Y_cooled"}, set(run.observables))
        self.assertLess(run["gauss"].max(), 1e-12)
        for name in ("energy_magnetic", "helicity"):
            self.assertAlmostEqual((run.spectra["modes"] * run.spectra[name])[-1].sum(), run[name][-1], 8)
        self.assertGreater(run.boson_totals["energy_photon"][-1], 0)

        # The mean over four plaquettes has no divergence, by central differences.
        field = run.snapshots[-1]["magnetic_field"]
        self.assertEqual(field.shape, (5, 6, 7, 3))
        self.assertGreater(abs(field).max(), 0.01)
        self.assertLess(abs(sum(numpy.roll(field[..., i], 1, 2 - i) - numpy.roll(field[..., i], -1, 2 - i)
                                for i in range(3))).max(), 1e-12)
        (vector,) = xml.parse(run.snapshots[-1].path.with_suffix(".xdmf")).findall(".//Attribute[@AttributeType='Vector']")
        self.assertEqual((vector.get("Name"), vector[0].get("Dimensions")), ("magnetic_field", "5 6 7 3"))
        self.call("ewlat-plot", run.snapshots[-1].path, "-o", "slice.png")
        for picture in ("run/observables.png", "run/spectra.png", "run/particles.png", "slice.png"):
            self.assert_picture(picture)

    def test_a_stopped_run_goes_on_to_the_last_digit(self) -> None:
        for i, words in enumerate([QUENCH, [*QUENCH, "--back-reaction", "false", "--boson-precision", "float", "--delta-cp", 1],
                                   [*QUENCH, "--sampling", "none"], [*SPHALERON, *ANGLE]]):
            with self.subTest(words):
                self.call(*words, "--out", f"whole{i}")
                self.call(*words, "--out", f"parts{i}", "--time-limit", 0)
                self.refused([words[0], "--resume", f"parts{i}", "--sin2-theta-w", 0.3], "sin2_theta_w")
                self.assertIn("resumed at", self.call(words[0], "--resume", f"parts{i}").stderr)
                self.assertEqual(self.text(f"parts{i}"), self.text(f"whole{i}"))

    @needs_mpi
    def test_ranks_change_nothing(self) -> None:
        self.call(*QUENCH, "--out", "one")
        self.call(*mpirun(3, *QUENCH, "--time-limit", 0, "--out", "many"))
        self.call(*mpirun(2, "tachyonic", "--resume", "many"))
        self.assert_close(self.table("many"), self.table("one"), 1e-8)

    def test_a_snapshot_goes_on_with_its_angle(self) -> None:
        self.call(*QUENCH, "--sampling", "none", "--snapshot-every", 30, "--snapshot-fields", "--out", "whole")
        start = ["tachyonic", "--start", "whole/snapshots/step_000000030.h5", "--until", 8, "--measure-every", 10]
        self.call(*start, "--sampling", "none", "--out", "rest")
        self.assert_close(self.table("rest"), {name: self.table("whole")[name][3:] for name in COLUMNS}, 1e-8)
        self.refused([*start, "--sampling", "none", "--sin2-theta-w", 0], "hypercharge", "sin2_theta_w is 0")
        with h5py.File(self.here / str(start[2]), "r+") as file:
            del file["B_y"]
        self.refused([*start, "--sampling", "none"], "no dataset B_y")

    def test_a_heat_bath_warms_the_photon(self) -> None:
        self.call(*QUENCH, "--sampling", "none", "--temperature", 0.02, "--out", "warm")
        table = self.table("warm")
        self.assertLess(max(table["gauss"]), 1e-12)
        # Two polarisations have T/2 each.
        self.assertAlmostEqual(numpy.mean(table["energy_magnetic"]) / (7 * 6 * 5 * 0.04), 1, delta=0.25)

    def test_asymmetry_averages_its_columns(self) -> None:
        self.call("asymmetry", *TACHYONIC[1:], *ANGLE, "--sampling", "none", "--seeds", 2, "--out", "pairs", "--plot", "true")
        history = self.table("pairs", "history.csv")
        self.assertLess(max(map(abs, history["helicity"] + history["N_cs_Y"])), 1e-9)
        self.assertAlmostEqual(history["energy_magnetic"][-1], sum(self.table("pairs", "runs.csv")["energy_magnetic"]) / 4)
        self.assertGreater(history["energy_magnetic"][-1], 0.1)
        self.assert_picture("pairs/asymmetry.png")

    def test_the_saddle_keeps_it_for_its_decay(self) -> None:
        self.call("saddle", "--sites", 14, "--am-h", 0.778, *ANGLE, "--out", "saddle")
        self.call("tachyonic", "--start", "saddle/saddle.h5", "--sampling", "none", "--until", 0, "--out", "decay")
        table = self.table("decay")
        self.assertGreater(table["energy_magnetic"][0], 0.1)
        self.assertLess(abs(table["N_cs_Y"][0]), 1e-6)  # the sphaleron is even under parity

    def test_the_standard_model_has_it_unless_the_run_is_older(self) -> None:
        def angle(*words: object) -> str:
            return self.call(*words, "--dry-run").stdout.split("sin2_theta_w = ")[1].split()[0]

        self.assertEqual(angle("tachyonic"), "0.0")
        self.assertEqual(angle(*SPHALERON[:3], "--flavour", "standard-model"), "0.223")
        self.assertEqual(angle(*SPHALERON[:3], "--flavour", "standard-model", "--sin2-theta-w", 0), "0.0")
        (self.here / "own.toml").write_text('sites = 6\nflavour = "standard-model"\n')
        self.assertEqual(angle("sphaleron", "own.toml"), "0.223")
        (self.here / "old.toml").write_text('program = "sphaleron"\nversion = "1.1.0"\nsites = 6\nflavour = "standard-model"\n')
        self.assertEqual(angle("sphaleron", "old.toml"), "0.0")
        shutil.copytree(DATA / "format-2" / "top", self.here / "stored")
        self.assertIn("sin2_theta_w", self.call("tachyonic", "--resume", "stored", *ANGLE, status=2).stderr)

    def test_bad_input_is_named(self) -> None:
        for options, words in (("--sin2-theta-w 1", "sin2_theta_w"), ("--sin2-theta-w -0.2", "sin2_theta_w"),
                               ("--sin2-theta-w 0.2 --g-up 0.1 --g-down-hat 0.1", "down_hat"),
                               ("--sin2-theta-w 0.2 --y-right 1,0;0,0 --y-left 0,0;0.1,0", "lower left block of Y_L"),
                               ("--sin2-theta-w 0.2 --members 4", "at least 8")):
            for program in (SPHALERON, TACHYONIC):
                self.refused([*program, *options.split()], words)
        self.refused(["saddle", "--sin2-theta-w", 2], "sin2_theta_w")
