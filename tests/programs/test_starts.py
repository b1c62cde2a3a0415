"""Starts from a file and from a heat bath, cooling, and the program saddle."""

import re
import shutil
import sys
import unittest
from collections.abc import Callable

import h5py
import numpy

from harness import DATA, ROOT, SANITIZED, TACHYONIC, Case

sys.path.append(str(ROOT / "examples" / "python"))
import ewlat  # noqa: E402

BOSONS = "tachyonic --sampling none --am-h 1 --dt 0.05 --until 1 --measure-every 5".split()
SHAPE = (3, 4, 5)


def fields() -> dict[str, numpy.ndarray]:
    """Numbers that a float holds exactly, in runs that compress, and links to the rounding of a float."""
    random = numpy.random.default_rng(1)
    arrays = {name: random.integers(-4, 5, (*SHAPE, 4)) / 8 for name in ("Phi", "Pi")}
    for axis in "xyz":
        links = random.normal(size=(*SHAPE, 4)) + [3, 0, 0, 0]
        arrays[f"U_{axis}"] = (links / numpy.linalg.norm(links, axis=-1, keepdims=True)).astype("f4").astype("f8")
        arrays[f"E_{axis}"] = random.integers(-1, 2, (*SHAPE, 3)) / 4
    return arrays


class Files(Case):
    def write(self, arrays: dict[str, object], name: str = "start.h5", **how: object) -> str:
        with h5py.File(self.here / name, "w") as file:
            for key, values in arrays.items():
                if values is not None:
                    file.create_dataset(key, data=values, **how)
        return name

    def test_any_way_of_writing_gives_the_same_run(self) -> None:
        result = self.call(*BOSONS, "--start", self.write(fields() | {"seed": 3, "notes": "mine"}), "--out", "plain")
        self.assertRegex(result.stderr, r"moves its momenta by [\d.]+%")
        self.assertIn("sites = [5, 4, 3]", self.text("plain", "parameters.toml"))
        self.assertLess(max(self.table("plain")["gauss"]), 1e-13)
        for i, how in enumerate([{"dtype": "<f4"}, {"dtype": ">f8"}, {"dtype": ">f4", "compression": "gzip", "shuffle": True},
                                 {"compression": "lzf"}, {"compression": "lzf", "chunks": (2, 3, 2, 3), "fletcher32": True}]):
            with self.subTest(how):
                self.call(*BOSONS, "--start", self.write(fields(), 'my "own" \\ start.h5', **how), "--out", i)
                self.assertEqual(self.text(str(i)), self.text("plain"))
        self.call("tachyonic", "0/parameters.toml", "--out", "again")
        self.assertEqual(self.text("again"), self.text("plain"))

    def test_a_wrong_file_is_refused_with_the_dataset_and_the_cure(self) -> None:
        good = fields()
        holed = good["E_y"].copy()
        holed[2, 1, 4, 0] = numpy.inf
        for change, *mentions in [
            ({"Pi": None}, "no dataset Pi"), ({"Phi": None, "phi": good["Phi"]}, "no dataset Phi", "phi"),
            ({"Phi": good["Phi"].T}, "Phi has the shape (4, 5, 4, 3)", "(z, y, x, 4)"),
            ({"Pi": good["Pi"][1:]}, "Pi has the shape (2, 4, 5, 4)", "(3, 4, 5, 4)"),
            ({"E_x": good["U_x"]}, "E_x", "(3, 4, 5, 3)"), ({"U_z": None}, "U_z", "all three"),
            ({"Phi": good["Phi"] + 0j}, "Phi must hold real numbers"), ({"Phi": 1.0}, "Phi has the shape ()"),
            ({"Phi": None, "Phi/x": good["Phi"]}, "Phi is no dataset"),
            ({"E_y": holed}, "E_y is not finite", "(2, 1, 4)"), ({"U_y": 1.01 * good["U_y"]}, "U_y are not unitary", "Divide"),
            ({"Ux": good["U_x"]}, "Ux is no field"), ({"S_1": good["Phi"][..., 0]}, "S_1 is no field", "scalars"),
            ({"fermion_vacuum": [1, 2]}, "fermion_vacuum must be one number"),
        ]:
            with self.subTest(mentions):
                self.refused([*BOSONS, "--start", self.write(good | change)], "start.h5", *mentions)

        self.write(good)
        self.refused([*BOSONS, "--start", "start.h5", "--sites", 8], "sites = 5,4,3")
        self.assertIn("ground state", self.call(*BOSONS, "--start", "start.h5", "--sampling", "probing", "--dry-run").stdout)
        self.refused([*BOSONS, "--start", "start.h5", "--temperature", 1], "conflicts")
        self.refused(["asymmetry", "--start", "start.h5"], "not to asymmetry")
        self.refused([*BOSONS, "--start", "absent.h5"], "absent.h5 does not exist")
        (self.here / "cut.h5").write_bytes((self.here / "start.h5").read_bytes()[:3000])
        self.refused([*BOSONS, "--start", "cut.h5"], "truncated")
        (self.here / "text.h5").write_text("Phi = 1")
        self.refused([*BOSONS, "--start", "text.h5"], "no HDF5 file")
        self.call(*BOSONS, "--sites", 4, "--snapshot-every", 100, "--checkpoint-every", 100, "--out", "a")
        self.refused([*BOSONS, "--start", "a/checkpoint.h5"], "is a checkpoint")
        self.refused([*BOSONS, "--start", "a/snapshots/step_000000000.h5"], "--snapshot-fields")

    def test_a_size_past_the_limits_is_not_read(self) -> None:
        for sides, mention in [((2**40, 4, 4), "out of range"), ((4096, 4096, 4096), "too large"), ((1024,) * 3, "of memory")]:
            with h5py.File(self.here / "huge.h5", "w") as file:
                for name in ("Phi", "Pi"):
                    file.create_dataset(name, (*sides, 4), "f8", chunks=(1, 4, 4, 4))
            self.refused([*BOSONS, "--start", "huge.h5", "--memory", 4], mention)

    def test_a_resumed_run_needs_no_file(self) -> None:
        unit_links = {name: values for name, values in fields().items() if not name.startswith("U")}
        singlet = {"S_1": fields()["Phi"][..., 0], "S_dot_1": fields()["Pi"][..., :1]}
        for i, (arrays, more) in enumerate([(fields() | singlet, ["--scalars", "singlet", "--cp-mirror"]),
                                            (unit_links, ["--sampling", "probing", "--members", 16])]):
            words = [*BOSONS, *more, "--start", self.write(arrays)]
            self.call(*words, "--out", f"whole{i}")
            self.call(*words, "--time-limit", 0, "--out", f"stopped{i}")
            (self.here / "start.h5").unlink()
            for folder, lost in ((f"unsaved{i}", "checkpoint.h5"), (f"bare{i}", "stored_start.h5")):
                shutil.copytree(self.here / f"stopped{i}", self.here / folder, ignore=shutil.ignore_patterns(lost))
            for folder in (f"stopped{i}", f"unsaved{i}", f"bare{i}"):
                self.call("tachyonic", "--resume", folder)
                self.assertEqual(self.text(folder), self.text(f"whole{i}"))

    def test_a_snapshot_goes_on_as_its_run(self) -> None:
        for i, theory in enumerate([
            "--quench-time 5 --delta-cp 0.5 --g2 0.5 --mh-over-mw 1.7",
            "--scalars singlet --m-singlet 0.3 --theta-c1 2 --theta-c2 1",
            "--scalars two-doublets --lambda-5 0.1+0.05i --xi 0.5 --m-charged 0.7 --delta-12 1 --quench-time 5",
            "--scalars two-doublets --m11-squared 0.2 --m22-squared -0.5 --m12-squared 0.1+0.1i",
        ]):
            with self.subTest(theory):
                words = ["--sampling", "none", "--until", 8, "--measure-every", 5, "--n-cs-every", 5]
                self.call(*TACHYONIC, *words, *theory.split(), "--snapshot-every", 25, "--snapshot-fields", "--out", f"a{i}")
                words += ["--start", f"a{i}/snapshots/step_000000025.h5"]
                self.assertIn("obeys Gauss's law", self.call("tachyonic", *words, "--out", f"b{i}").stderr)
                rest = {column: values[5:] for column, values in self.table(f"a{i}").items()}
                self.assert_close(self.table(f"b{i}"), rest, 1e-8)
        shown = self.call("tachyonic", *words[:2], *words[-2:], "--g2", 0.4, "--dry-run").stdout
        for line in ("\nuntil = 44.0\n", "\ng2 = 0.4\n", "g2 = 0.4 replaces its 0.44"):
            self.assertIn(line, shown)
        self.call("tachyonic", *words, "--start-time", 0, "--out", "anew")
        self.assertEqual(self.table("anew")["mH_t"][0], 0)
        self.refused(["tachyonic", *words, "--until", 3], "begins at m_H t = 4")

    def test_missing_numbers_are_not_read_as_zeros(self) -> None:
        good = fields()
        self.call(*BOSONS, "--start", self.write(good, "source.h5"), "--out", "plain")

        def virtual(file: h5py.File, source: str, name: str = "Phi", layers: int = 3) -> None:
            layout = h5py.VirtualLayout(good["Phi"].shape, "f8")
            layout[:layers] = h5py.VirtualSource(source, name, good["Phi"].shape)[:layers]
            file.create_virtual_dataset("Phi", layout)

        def first_layer_only(file: h5py.File) -> None:
            file.create_dataset("Phi", good["Phi"].shape, "f8", chunks=(2, 4, 5, 4), compression="gzip")[0] = 1

        def with_phi(make: Callable[[h5py.File], object]) -> list[object]:
            with h5py.File(self.here / self.write(good | {"Phi": None}), "r+") as file:
                make(file)
            return [*BOSONS, "--start", "start.h5"]

        self.call(*with_phi(lambda file: virtual(file, "source.h5")), "--out", "virtual")
        self.assertEqual(self.text("virtual"), self.text("plain"))
        for make, mention in [
            (lambda file: virtual(file, "lost.h5"), "lost.h5 is missing"),
            (lambda file: virtual(file, "source.h5", "phi"), "phi in"),
            (lambda file: virtual(file, "source.h5", layers=2), "do not cover"),
            (lambda file: virtual(file, "."), "its own source"),
            (lambda file: file.create_dataset("Phi", good["Phi"].shape, "f8"), "never written"),
            (first_layer_only, "never written"),
        ]:
            self.refused(with_phi(make), "start: Phi ", mention)
        grouped = {(f"links/{name}" if name[0] == "U" else name): values for name, values in good.items()}
        self.refused([*BOSONS, "--start", self.write(grouped)], "links/U_x lies in a group")

    def test_a_file_of_a_newer_hdf5_is_read_or_the_cause_is_named(self) -> None:
        result = self.call(*BOSONS, "--start", DATA / "start-of-hdf5-2.h5", status=None)
        self.assertTrue(result.returncode == 0 or "A newer HDF5 wrote it" in result.stderr, result.stderr)


class Thermal(Case):
    def test_a_warm_run_stays_warm_and_resumes(self) -> None:
        words = [*BOSONS, "--sites", 6, "--dt", 0.1, "--temperature", 0.1, "--until", 4, "--cool", 20]
        self.assertIn("beta_L = 90", self.call(*words, "--out", "whole").stderr)
        table = self.table("whole")
        self.assertAlmostEqual(table["energy_bosons"][-1] / (6**3 * 0.1), 10, delta=1)
        self.assertLess(max(table["gauss"]), 1e-13)
        self.assertLess(numpy.std(table["N_cs_cooled"]), numpy.std(table["N_cs"]))
        self.assertEqual(set(table["N_w_cooled"]), {0})
        self.call(*words, "--until", 2, "--checkpoint-every", 100, "--out", "parts")
        for _ in range(3):  # each stops in the cooling of its second row
            self.assertIn("stopped", self.call("tachyonic", "--resume", "parts", "--until", 4, "--time-limit", 0).stdout)
        self.call("tachyonic", "--resume", "parts")
        self.assertEqual(self.text("parts"), self.text("whole"))
        for more, mention in [(["--temperature", 1e4], "need dt <"),
                              (["--temperature", 0], "temperature"), (["--cool", -1], "cool"), (["--p-mirror"], "mirror")]:
            self.refused([*words, *more], mention)

    def test_two_doublets_are_warmed_in_their_true_vacuum(self) -> None:
        self.call(*"tachyonic --sampling none --scalars two-doublets --lambda-1 0.26 --lambda-2 0.26 --lambda-3 2 "
                  "--m11-squared=-0.35 --m22-squared=-0.5 --sites 8 --temperature 0.01 --until 0.1 --out a".split())
        self.assertLess(self.table("a")["higgs2"][-1], 0.02)
        self.assertAlmostEqual(self.table("a")["higgs2_2_subtracted"][-1], 0.5 / 0.26 * 8 / 9, delta=0.05)  # −m₂₂²/λ₂ over v²/2

    def test_cooling_only_adds_two_columns(self) -> None:
        self.call(*TACHYONIC, "--out", "plain")
        self.call(*TACHYONIC, "--cool", 0.5, "--out", "cooled")
        rows = [row.rsplit(",", 2) for row in self.text("cooled").splitlines()]
        self.assertEqual(rows[0][1:], ["N_cs_cooled", "N_w_cooled"])
        self.assertEqual([row[0] for row in rows], self.text("plain").splitlines())


class Saddle(Case):
    SMALL = "--sites 16 --am-h 0.778".split()

    def test_no_saddle_gives_no_number(self) -> None:
        for lattice, cause in (("--sites 6 --am-h 0.6", "box is only"), ("--sites 8 --am-h 3", "coarse")):
            result = self.call("saddle", *lattice.split(), "--out", "none", status=1)
            self.assertRegex(result.stderr, f"error: the flow found no saddle point.*{cause}")
            self.assertEqual((result.stdout, list(self.here.iterdir())), ("", []))
        for words, mention in [("--sites 3", "too small"), ("--dt 0.1", "not to saddle"), ("--push 2", "push"),
                               ("--am-h 0", "am_h"), ("--sites 512 --memory 1", "memory")]:
            self.refused(["saddle", *words.split()], mention)
        self.assertIn("mh_over_mw = 1.556", self.call("saddle", "--dry-run").stdout)

    @unittest.skipIf(SANITIZED, "slow")
    def test_its_field_is_a_start(self) -> None:
        self.call(ROOT / "examples" / "run", "saddle", *self.SMALL, "--push", -0.01, "--out", "top")
        self.assert_picture("top/saddle.png")
        self.refused(["saddle", "top/parameters.toml", "--out", "top"], "already holds")
        result = self.table("top", "saddle.csv")
        self.assertAlmostEqual(result["energy_tev"][0] / result["energy"][0], 9.08 / 1.916, delta=0.005)

        run = ewlat.read_run(self.here / "top")
        self.assertEqual((list(run["energy"]), run.snapshots[0]["g2"]), (result["energy"], 0.4264))
        self.assertEqual(list(run.tables["saddle_profile"]["higgs"]), self.table("top", "saddle_profile.csv")["higgs"])

        self.call(*"tachyonic --start top/saddle.h5 --sampling none --until 12 --cool 30 --measure-every 999 --out fall".split())
        fall = self.table("fall")
        self.assertAlmostEqual(fall["energy_bosons"][0] / (8 * numpy.pi * 0.5 / 0.4264), result["energy"][0], delta=1e-3)
        self.assertAlmostEqual(fall["N_cs_cooled"][-1], -0.5, delta=0.03)

    @unittest.skipIf(SANITIZED, "slow")
    def test_its_path_has_the_anomaly(self) -> None:
        words = "sphaleron --mh-over-mw 1.556 --path saddle --transitions 1 --duration 12".split()
        # The true sphaleron is small, and at am_W = 0.5 the lattice takes a fifth off its N_f.
        result = self.call(*words, *"--sites 24 --am-h 0.6 --members 256 --out fine".split())
        path = self.table("fine")
        self.assertEqual(path["N_w"][-1], 1)
        self.assertAlmostEqual(path["N_f"][-1], 1, delta=0.15)
        used, predicted = map(float, re.findall(r"(?:using|memory:) (\S+) GB", result.stdout + result.stderr))
        self.assertAlmostEqual(used / predicted, 1, delta=0.15)

        words += [*self.SMALL, "--members", "16"]
        self.call(*words, "--out", "path")
        child = self.launch(*words, "--checkpoint-every", 1, "--out", "parts")
        self.wait_for((self.here / "parts" / "checkpoint.h5").exists, child)
        child.terminate()
        child.wait()
        self.assertIn("resumed at", self.call("sphaleron", "--resume", "parts", "--checkpoint-every", 0).stderr)
        self.assertEqual(self.text("parts"), self.text("path"))
        self.refused([*words, "--radius", 3], "its own size")
