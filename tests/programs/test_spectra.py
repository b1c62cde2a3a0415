"""The spectra that the programs write, the module that reads a run, and their pictures."""

import random
import re
import shutil
import sys
import time
import unittest
from xml.etree import ElementTree

import h5py
import numpy

from harness import DATA, ROOT, SANITIZED, SPHALERON, TACHYONIC, Case

sys.path.append(str(ROOT / "examples" / "python"))
import ewlat  # noqa: E402

FILES = ("observables.csv", "spectra.csv", "particles.csv", "particle_totals.csv")
MEASURED = "--measure-every 8 --spectra-every 9 --particles-every 20 --particle-bin 0.8".split()
PLOT = ROOT / "examples" / "plot"


class Spectra(Case):
    def texts(self, folder: str) -> list[str]:
        return [self.text(folder, name) for name in FILES]

    def test_measuring_leaves_the_table_and_stopping_leaves_the_spectra(self) -> None:
        in_passes = [*SPHALERON, "--sites", 8, "--members", 128, "--memory", 0.0185]
        self.assertRegex(self.call(*in_passes, *MEASURED, "--dry-run").stdout, r"in \d+ passes")
        for i, words in enumerate([in_passes, TACHYONIC, [*TACHYONIC, "--yukawa", 0.2]]):
            with self.subTest(words):
                self.call(*words, *MEASURED[:2], "--out", f"plain{i}")
                self.call(*words, *MEASURED, "--out", f"whole{i}")
                self.assertEqual(self.text(f"whole{i}"), self.text(f"plain{i}"))
                self.assertEqual(len(self.table(f"whole{i}", "particle_totals.csv")["temperature_err"]), 4)
                self.call(*words, *MEASURED, "--out", f"parts{i}", "--time-limit", 0)
                for _ in range(5):
                    self.call(words[0], "--resume", f"parts{i}", "--time-limit", 0)
                self.call(words[0], "--resume", f"parts{i}")
                self.assertEqual(self.texts(f"parts{i}"), self.texts(f"whole{i}"))

    def test_no_row_is_doubled_or_missing_after_kills_or_a_later_end(self) -> None:
        words = [*TACHYONIC, *MEASURED, "--checkpoint-every", 30]
        end = 40 if SANITIZED else 160
        self.call(*words, "--until", end, "--out", "whole")
        self.call(*words, "--out", "parts")  # its last step is no multiple of any period
        dice = random.Random(1)
        table = self.here / "parts" / "spectra.csv"
        for _ in range(4):
            size = table.stat().st_size
            child = self.launch("tachyonic", "--resume", "parts", "--until", end)
            self.wait_for(lambda: table.stat().st_size > size or child.poll() is not None, child)
            time.sleep(dice.uniform(0, 0.03))
            child.kill()
            child.wait()
        (self.here / "parts" / "particles.csv").unlink()
        self.call("tachyonic", "--resume", "parts", "--until", end)
        self.assertEqual(self.texts("parts"), self.texts("whole"))
        self.refused(["tachyonic", "--resume", "parts", "--spectra-every", 5], "spectra_every", "--resume")
        self.call(*TACHYONIC, "--out", "parts", "--overwrite")
        self.assertEqual([name for name in FILES if (self.here / "parts" / name).exists()], [FILES[0]])

    def test_a_period_may_be_a_time(self) -> None:
        (self.here / "times.toml").write_text('spectra_every = "0.8/mH"\ncheckpoint_every = "1/2 / m_H"\n')
        shown = self.call(*TACHYONIC, "times.toml", "--measure-every", "1e-9/mH", "--snapshot-every", "0/mH",
                          "--particles-every", "3.2/MH", "--dry-run").stdout
        for line in ("spectra_every = 5", "checkpoint_every = 3", "measure_every = 1", "snapshot_every = 0",
                     "particles_every = 20", "# spectra: 11,", "# particles: 4 spectra"):
            self.assertIn("\n" + line, shown)
        for option, value in [("measure-every", "0/mH"), ("spectra-every", "-1/mH"), ("spectra-every", "1e300/mH"),
                              ("spectra-every", "x/mH"), ("spectra-every", "0.5"), ("spectra-every", "0.5/mW")]:
            self.refused([*TACHYONIC, f"--{option}", value], option)

    def test_what_cannot_be_counted_is_said(self) -> None:
        self.refused([*TACHYONIC, "--sampling", "none", "--particles-every", 5], "needs fermions")
        self.refused([*TACHYONIC, "--particle-bin", 0.1], "--particles-every")
        for width in (0, 1e-9, 100):
            self.refused([*TACHYONIC, "--particles-every", 5, "--particle-bin", width], "particle_bin")
        words = [*SPHALERON, "--particles-every", 5, "--dry-run"]
        top = ["--y-right", "1,0;0,0", "--y-left", "0,0;0,0", "--members", 64]
        self.assertNotIn("warning", self.call(*"sphaleron --sites 6 --dt 0.1 --transitions 0 --duration 2.1 --members 16 "
                                              "--particles-every 5 --dry-run".split()).stderr)
        self.assertIn("particles only", self.call(*words, *top, "--mirrored-sky", "false").stdout)
        self.assertNotIn("particles only", self.call(*words, *top).stdout)
        self.assertIn("edge of the sea", self.call(*words, "--particle-bin", 2).stderr)


class Reading(Case):
    def test_one_call_reads_a_run(self) -> None:
        self.call(*TACHYONIC, *MEASURED, "--scalars", "two-doublets", "--lambda-5", "0.1+0.05i", "--m-charged", 0.7,
                  "--snapshot-every", 25, "--snapshot-fields", "--out", "a")
        run = ewlat.read_run(self.here / "a")
        p = run.parameters
        self.assertEqual((p["sites"], p["dt"], p["back_reaction"], p["lambda_5"]), ([7, 6, 5], 0.08, True, 0.1 + 0.05j))
        self.assertEqual(list(run["N_cs"]), self.table("a")["N_cs"])
        self.assertEqual((run.spectra["n_higgs_2"].shape[0], run.particles["states"].shape[0]), (7, 4))
        self.assertEqual([snapshot["step"] for snapshot in run.snapshots], [0, 25, 50])
        last = run.snapshots[-1]
        self.assertEqual((last["U_x"].shape, last["mH_t"]), ((5, 6, 7, 4), run.spectra["mH_t"][-1, 0]))
        parseval = numpy.sum(run.spectra["modes"][-1] * run.spectra["power_rho_2"][-1])
        self.assertAlmostEqual(parseval / numpy.sum(last["rho_2"] ** 2), 1, 10)

        grid = ElementTree.parse(last.path.with_suffix(".xdmf")).find("Domain/Grid")
        self.assertEqual(grid.find("Topology").get("Dimensions"), "5 6 7")
        arrays = [item.text.split(":/") for item in grid.findall("Attribute/DataItem")]
        self.assertEqual(arrays, [[last.path.name, name] for name in (
            "rho", "rho_2", "energy_density", "topological_charge_density", "fermion_number_density")])

        # As a kill may leave it.
        table = self.here / "a" / "spectra.csv"
        table.write_text(table.read_text()[:-5])
        self.assertEqual(ewlat.read_run(self.here / "a").spectra["k"].shape[0], 6)
        with self.assertRaisesRegex(ewlat.ReadError, "nowhere"):
            ewlat.read_run(self.here / "nowhere")

    def test_so_it_does_every_folder_of_asymmetry(self) -> None:
        words = ["asymmetry", *TACHYONIC[1:], *"--sampling none --scalars two-doublets --delta-12 4 --seeds 2 --out scan".split()]
        self.call(*words, "--scan", "lambda_6=0.01+0.02i,-0.04i")
        scan = ewlat.read_run(self.here / "scan")
        self.assertEqual((list(scan["lambda_6"][::4]), scan.parameters["delta_12"]), ([0.01 + 0.02j, -0.04j], 4))
        self.assertNotIn("lambda_6", scan.parameters)
        point = ewlat.read_run(scan.parts[1])
        self.assertEqual((point.eta, len(point.parts)), ((scan["mean"][3], scan["error"][3]), 4))
        self.assertEqual(point["N_cs"][-1], float(f"{ewlat.read_table(point.folder / 'asymmetry.csv')['mean'][1]:.14g}"))
        self.assertEqual(ewlat.read_run(point.parts[1])["N_cs"][-1], point.tables["runs"]["N_cs"][1])
        self.call(PLOT, "scan")
        self.assert_picture("scan/scan.png")

    def test_a_snapshot_that_is_open_elsewhere_is_read(self) -> None:
        shutil.copy(DATA / "format-1" / "snapshot.h5", self.here)
        for locking in (None, False):
            with h5py.File(self.here / "snapshot.h5", locking=locking) as file:
                self.assertTrue(numpy.array_equal(ewlat.Snapshot(file.filename)["rho"], file["rho"]))

    def test_gev_and_the_fermions_masses_follow_from_the_vacuum_that_was_found(self) -> None:
        for name, terms in {
            "inert": "--m11-squared 0.5 --m22-squared -0.5 --lambda-2 0.5",
            "mixed": "--m11-squared 0.1 --m22-squared -0.9 --m12-squared 0.2+0.1i --lambda-5 0.1i --lambda-7 0.03",
        }.items():
            words = [*TACHYONIC, "--scalars", "two-doublets", *terms.split()]
            said = self.call(*words, "--until", 0, "--out", name).stderr
            v = float(re.findall(r"m_W is (\S+) times", said)[0]) * 3  # the model's is 3
            self.assertAlmostEqual(ewlat.read_run(self.here / name).gev * v / 246.22, 1, delta=0.005)
            # The fermions' energy has the bound 6/(2 − r) + √2 m.
            limit = float(self.refused([*words, "--yukawa", 3 / v, "--dt", 0.16], "overshoots").split()[-1])
            self.assertAlmostEqual(1 / limit - 4, 3, delta=0.02)

    def test_the_bosons_totals_are_those_of_a_cool_thermal_state(self) -> None:
        self.call(*"tachyonic --sampling none --sites 8 --am-h 1 --mh-over-mw 1 --temperature 0.002 "
                  "--until 10 --spectra-every 5 --out a".split())
        run = ewlat.read_run(self.here / "a")
        totals = {name: values.mean() for name, values in run.boson_totals.items()}
        for kind, states in {"higgs": 1, "w_transverse": 6, "w_longitudinal": 3}.items():
            self.assertAlmostEqual(totals[f"energy_{kind}"] / (states * 8 ** 3 * 0.002), 1, delta=0.15)  # 3 errors of the Higgs
            self.assertAlmostEqual(totals[f"energy_{kind}"] / totals[f"number_{kind}"], 2.5, delta=0.15)  # the harmonic mean of ω
        energy = sum(value for name, value in totals.items() if "energy" in name)
        self.assertAlmostEqual(energy / run["energy_bosons"][0], 1, delta=0.02)

    def test_a_run_of_release_1_is_read(self) -> None:
        shutil.copytree(DATA / "format-1" / "tachyonic", self.here / "old")
        run = ewlat.read_run(str(self.here / "old"))
        self.assertEqual((run.parameters["program"], run.spectra, run.snapshots), ("tachyonic", {}, []))
        self.assertEqual(list(run["N_f"]), self.table("old")["N_f"])
        self.assertEqual(ewlat.Snapshot(DATA / "format-1" / "snapshot.h5")["rho"].ndim, 3)

    @unittest.skipIf(SANITIZED, "slow")
    def test_pictures_in_three_formats(self) -> None:
        self.call(*TACHYONIC, *MEASURED, "--scalars", "singlet", "--dt", 0.04, "--replicas", 1, "--out", "a")
        self.call(PLOT, "a")
        self.call(PLOT, "a", "--format", "pdf")
        for name in ("observables", "spectra", "particles"):
            self.assert_picture(f"a/{name}.png")
            self.assertTrue((self.here / "a" / f"{name}.pdf").read_bytes().startswith(b"%PDF"))
        self.call(PLOT, "a", "--only", "spectra", "-o", "mine.svg")
        self.assertIn("Higgs", (self.here / "mine.svg").read_text())
        self.refused([PLOT, "a", "-o", "mine.doc"], "pdf")
        self.call(*SPHALERON, "--transitions", 0, *MEASURED, "--out", "vacuum")
        self.assertEqual(self.call(PLOT, "vacuum").stdout.count("plot: "), 3)
