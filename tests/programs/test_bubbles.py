"""The program bubbles, an asymmetry from collisions, and fermions that start warm."""

import sys
import unittest

from harness import ROOT, SANITIZED, SPHALERON, TACHYONIC, Case, mpirun, needs_mpi, parse_table

sys.path.append(str(ROOT / "examples" / "python"))
import ewlat  # noqa: E402

LATTICE = "--sites 20 --am-h 1.8 --dt 0.1".split()
BUBBLES = ["bubbles", *LATTICE, "--bubbles", 2, "--until", 27]
WARM = [*TACHYONIC, "--fermion-temperature", 0.25, "--until", 3]


class Bubbles(Case):
    def test_they_grow_and_fill_the_box(self) -> None:
        result = self.call(*BUBBLES, "--out", "a", "--plot", "true")
        self.assertIn("higgs = 0.9585 at its centre", result.stderr)
        table, bubble = self.table("a"), self.table("a", "bubble.csv")
        self.assertTrue(table["higgs2"][0] < 0.1 and table["higgs2"][-1] > 0.7)
        self.assertLess(max(table["gauss"]), 1e-12)
        self.assertEqual(list(bubble), ["radius", "higgs"])
        self.assertAlmostEqual(next(r for r, f in zip(*bubble.values()) if f < 0.9585 / 2), 7.4, 6)
        slices = ewlat.read_run(self.here / "a").slices["higgs2"]
        self.assertEqual(slices.shape, (4, 20, 20))
        self.assertAlmostEqual(slices[0, 10, 10], 0.9585**2, delta=0.05)
        self.assert_picture("a/observables.png")

    def test_a_run_goes_on_and_repeats_from_its_file(self) -> None:
        words = [*BUBBLES, "--until", 12, "--members", 8, "--replicas", 1, "--back-reaction", "false"]
        self.call(*words, "--out", "whole")
        self.call(*words, "--until", 6, "--checkpoint-every", 20, "--measure-every", 1, "--out", "parts")
        self.call("bubbles", "--resume", "parts", "--until", 12)
        self.call("bubbles", "whole/parameters.toml", "--out", "again")
        self.assertGreater(max(map(abs, self.table("whole")["N_f"])), 0)
        for name in ("observables.csv", "slices.csv", "bubble.csv"):
            self.assertEqual({self.text(folder, name) for folder in ("parts", "again")}, {self.text("whole", name)})

    def test_heavy_fermions_start_in_the_ground_state(self) -> None:
        plan = self.call(*BUBBLES, "--yukawa", 0.2, "--dry-run").stdout
        self.assertIn("fermion_temperature = 0.0151", plan)
        self.assertRegex(plan, r"stands for the ground state. That is as much work as about \d+ steps")
        self.assertNotIn("fermion_temperature", self.call(*BUBBLES, "--members", 8, "--dry-run").stdout)

    def test_what_cannot_be_is_refused_with_its_cause(self) -> None:
        for more, mention in [(["--barrier", 0.5], "no barrier"), (["--barrier", 1], "true vacuum"),
                              (["--am-h", 3], "does not resolve"), (["--bubbles", 3], "At most 2 fit"),
                              (["--bubbles", 0], "bubbles = 0"), (["--am-h", 1], "Each side needs 23"),
                              (["--quench-time", 1], "not to bubbles"), (["--fermion-temperature", -1], "fermion_temperature"),
                              (["--fermion-temperature", 1, "--sampling", "none"], "needs fermions")]:
            with self.subTest(more):
                self.refused([*BUBBLES, *more], mention)
        self.refused(["asymmetry", "--bubbles", 2, "--scalars", "singlet"], "belongs to a quench")
        self.refused(["asymmetry", "--bubbles", 2, "--cool", 0], "cooled winding")

    def test_an_asymmetry_comes_from_the_cooled_winding(self) -> None:
        words = ["asymmetry", *LATTICE, "--bubbles", 2, "--until", 27, "--seeds", 2]
        self.assertIn("forbids", self.call(*words, "--out", "even").stdout)
        runs = self.table("even", "runs.csv")
        self.assertGreater(abs(runs["N_cs"][0]), 1e-4)
        self.assertAlmostEqual(runs["N_cs"][0], -runs["N_cs"][1], 8)

        self.call(*words, "--delta-cp", 7, "--out", "odd", "--plot", "true")
        run = ewlat.read_run(self.here / "odd")
        self.assertEqual(list(run.tables["asymmetry"]["observable"]), ["N_w_cooled", "N_cs", "N_f", "eta"])
        self.assertGreater(run.eta[1], 0)
        self.assert_picture("odd/asymmetry.png")
        again = self.call("asymmetry", "odd/seed-1/parameters.toml", "--seeds", 2, "--out", "odd")
        self.assertIn("4 runs already done", again.stderr)
        self.refused(["asymmetry", *LATTICE, "--seeds", 2, "--out", "odd"], "bubbles")
        self.call("asymmetry", *LATTICE, "--until", 1, "--seeds", 1, "--scan", "barrier=0.7,0.705", "--out", "scan")
        self.assertIn("barrier = 0.705", self.text("scan/barrier-0.705/seed-1", "parameters.toml"))


class Warm(Case):
    def test_the_particles_have_the_temperature_that_was_asked_for(self) -> None:
        self.call(*SPHALERON, "--transitions", 0, "--sampling", "exact", "--sites", 4, "--fermion-temperature", 1,
                  "--particles-every", 1, "--particle-bin", 0.2, "--out", "a")
        self.assertAlmostEqual(self.table("a", "particle_totals.csv")["temperature"][0], 0.42, delta=0.004)

    def test_a_run_goes_on_and_keeps_its_temperature(self) -> None:
        self.call(*WARM, "--out", "whole")
        self.call(*WARM, "--until", 1.6, "--measure-every", 1, "--checkpoint-every", 5, "--out", "parts")
        self.refused(["tachyonic", "--resume", "parts", "--fermion-temperature", 1], "cannot be changed")
        self.call("tachyonic", "--resume", "parts", "--until", 3)
        self.assertEqual(self.text("parts"), self.text("whole"))
        self.assertIn("while starting the fermions", self.call(*WARM, "--time-limit", 0, "--out", "early").stdout)
        self.call("tachyonic", "--resume", "early")
        self.assertEqual(self.text("early"), self.text("whole"))

    def test_hot_bosons_take_fermions_with_a_warning(self) -> None:
        result = self.call(*TACHYONIC, "--temperature", 0.1, "--until", 1, "--precision", "double", "--out", "a")
        self.assertIn("heat the fermions without end", result.stderr)
        self.assertIn("stands for the ground state", result.stderr)
        self.assertLess(max(self.table("a")["gauss"]), 1e-11)

    @needs_mpi
    def test_ranks_change_nothing(self) -> None:
        for i, words in enumerate([[*WARM, "--precision", "double"], [*BUBBLES, "--until", 2]]):
            self.call(*words, "--out", f"one{i}")
            self.call(*mpirun(3, *words, "--out", f"many{i}"))
            self.assert_close(self.table(f"many{i}"), self.table(f"one{i}"), 1e-10)

    @unittest.skipIf(SANITIZED, "slow")
    def test_the_small_program_of_the_wall(self) -> None:
        source = (ROOT / "examples" / "library" / "wall.cpp").read_text()
        self.assertLess(source.count("\n"), 100)
        self.assertNotIn("detail", source)
        table = parse_table(self.call("wall", 1.5, 0.75, 1, 6).stdout)
        charge, place = max(zip(table["chiral_charge_over_T3"], table["ahead_of_wall"]))
        self.assertTrue(charge > 0.01 and abs(place) < 3, (charge, place))
        self.refused(["wall", 1, 2], "usage")
