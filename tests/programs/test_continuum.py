"""The continuum limit of the program asymmetry."""

import shutil
import sys

import numpy
from harness import DATA, ROOT, Case, mpirun, needs_mpi

sys.path.append(str(ROOT / "examples" / "python"))
import ewlat  # noqa: E402

PHYSICS = "asymmetry --sampling none --delta-cp 3 --dt 0.08 --until 8".split()
LIMIT = [*PHYSICS, "--sites", 6, "--spacings", "2,1.5,1"]
FILES = ("asymmetry.csv", "spacings.csv", "runs.csv", "history.csv", "doubts.txt")


class Limit(Case):
    def results(self, folder: str) -> list[str]:
        return [self.text(folder, name) for name in FILES]

    def lattices(self, *words: object) -> list[tuple[float, int]]:
        """The spacing and the sites of each, from a dry run."""
        lines = [line.split() for line in self.call(*words, "--dry-run").stdout.splitlines() if line.startswith("# work: at")]
        return [(float(line[5].strip(",")), round(int(line[-2]) ** (1 / 3))) for line in lines]

    def test_it_is_the_default_and_follows_the_masses(self) -> None:
        bosons = PHYSICS[:5]
        self.assertEqual(self.lattices(*bosons), [(1, 24), (0.75, 32), (0.5, 48)])
        self.assertEqual(self.lattices(*bosons, "--mh-over-mw", 0.5), [(0.5, 48), (0.375, 64), (0.25, 96)])
        self.assertEqual(self.lattices(*bosons, "--spacings", "0.6,0.8"), [(0.8, 30), (0.6, 40)])
        self.assertEqual(self.lattices(*bosons, "--barrier", 0.7), [(1, 66), (0.75, 88), (0.5, 132)])
        self.assertNotIn("doubt", self.call(*bosons, "--dry-run").stdout)
        for one in (["--sites", 32], ["--am-h", 0.75], ["--preset", "paper"], ["--scan", "sites=32,40"]):
            self.assertIn("# doubt: eta is that of one lattice", self.call(*bosons, *one, "--dry-run").stdout)

    def test_each_lattice_is_a_folder_of_its_own_and_the_limit_is_their_fit(self) -> None:
        self.call(*LIMIT, "--seeds", 8, "--out", "limit", "--plot", "true")
        self.assert_picture("limit/asymmetry.png")
        self.call(*PHYSICS, "--sites", 8, "--am-h", 1.5, "--seeds", 4, "--measure-every", "1.44/mH", "--out", "one")
        self.assertEqual(self.text("limit/spacing-1.5", "asymmetry.csv"), self.text("one", "asymmetry.csv"))

        run = ewlat.read_run(self.here / "limit")
        runs, each = run.tables["runs"], run.tables["spacings"]
        self.assertEqual((run.parameters["spacings"], list(each["pairs"][each["observable"] == "eta"])), ([2, 1.5, 1], [8, 4, 2]))
        # Generalised least squares, from the whole covariance.
        seeds, u, means = runs["seed"][::2], runs["am_h"][::2] ** 2 / 4, (runs["N_cs"][::2] + runs["N_cs"][1::2]) / 2
        weighted = numpy.linalg.solve(numpy.exp(-abs(u - u[:, None])) * (seeds == seeds[:, None]), design := numpy.c_[u ** 0, u])
        limit, slope = numpy.linalg.solve(design.T @ weighted, weighted.T @ means)
        self.assertGreater(abs(slope), 1e-4)
        self.assertAlmostEqual(run["N_cs"][-1], limit, 12)
        self.assertAlmostEqual(each["fit"][each["observable"] == "N_cs"][0], limit + slope, 12)
        self.assertTrue(any("should each be at most 1" in doubt for doubt in run.doubts))

    def test_a_folder_gains_seeds_and_spacings_and_never_mixes(self) -> None:
        self.call(*LIMIT, "--seeds", 6, "--out", "whole", "--threads", 1)
        self.assertIn("time limit", self.call(*LIMIT, "--seeds", 6, "--out", "parts", "--time-limit", 0).stdout)
        self.call(*LIMIT, "--spacings", "2,1.5", "--seeds", 3, "--out", "parts")
        self.refused([*LIMIT, "--spacings", "2,1", "--out", "parts"], "am_h = 1.5", "leave out")
        self.refused([*LIMIT, "--g2", 1, "--out", "parts"], "g2")
        self.refused([*LIMIT, "--sites", 12, "--out", "parts"], "sites")
        self.refused([*PHYSICS, "--sites", 6, "--out", "parts"], "holds a continuum limit")
        self.refused([*LIMIT, "--out", "parts/spacing-2"], "one lattice")
        self.refused([*LIMIT, "--scan", "g2=1,2", "--out", "parts"], "without a scan")
        self.assertIn("6 runs already done", self.call(*LIMIT, "--seeds", 6, "--out", "parts").stderr)
        self.assertEqual(self.results("parts"), self.results("whole"))

    def test_bad_spacings_are_refused_by_name(self) -> None:
        for more, word in ((["--spacings", "1,0"], "positive"), (["--spacings", "1,1"], "same lattice"),
                           (["--sites", "7,6,5"], "common factor"), (["--spacings", "fine"], "spacings")):
            self.refused([*LIMIT, *more], word)

    def test_a_scan_takes_the_limit_at_each_value(self) -> None:
        self.call(*LIMIT, "--scan", "g2=1,4e-1", "--seeds", 2, "--out", "scan", "--plot", "true")
        self.call(*LIMIT, "--g2", 1, "--seeds", 2, "--out", "single")
        self.assertEqual(self.results("scan/g2-1"), self.results("single"))
        self.assert_picture("scan/scan.png")
        scan = ewlat.read_run(self.here / "scan")
        self.assertEqual([part.name for part in scan.parts], ["g2-0.4", "g2-1"])
        self.assertTrue(any("at most 1" in doubt for doubt in scan.doubts))

    def test_its_dry_run_prints_a_file_that_repeats_it(self) -> None:
        for words in (PHYSICS, [*LIMIT, "--cool", 1, "--spectra-every", "2/mH"], [*PHYSICS, "--bubbles", 4]):
            text = self.call(*words, "--dry-run").stdout
            (self.here / "file.toml").write_text(text)
            self.assertEqual(self.call("asymmetry", "file.toml", "--dry-run").stdout.partition("# memory")[0],
                             text.partition("# memory")[0])

    def test_the_cooling_has_one_length_on_all_lattices(self) -> None:
        self.call(*LIMIT, "--cool", 0.5, "--until", 0.5, "--seeds", 1, "--out", "cooled")
        self.assertEqual(ewlat.read_parameters(self.here / "cooled" / "spacing-1" / "seed-1")["cool"], 2)

    def test_a_folder_of_one_lattice_goes_on_without_an_option_about_the_lattice(self) -> None:
        words = [*PHYSICS, "--until", 0.2, "--out", "one"]
        self.call(*words, "--am-h", 0.75, "--theta-zero", 0, "--seeds", 1)
        self.assertIn("2 runs already done", self.call(*words, "--seeds", 2).stderr)
        self.assertEqual(ewlat.read_parameters(self.here / "one" / "seed-2")["theta_zero"], 0)

    def test_python_finds_the_doubts_of_an_older_folder(self) -> None:
        shutil.copytree(DATA / "format-3" / "asymmetry", self.here / "old")
        self.assertIn("too coarse", ewlat.read_run(self.here / "old").doubts[0])

    @needs_mpi
    def test_ranks_change_no_digit(self) -> None:
        self.call(*LIMIT, "--seeds", 5, "--out", "alone")
        self.call(*mpirun(3, *LIMIT, "--seeds", 5, "--out", "ranks"))
        self.assertEqual(self.results("ranks"), self.results("alone"))
